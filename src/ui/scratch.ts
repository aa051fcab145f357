// The file in which an editor works on a document that has none. It is deleted only when it holds
// nothing that the document has not had.

import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, rmdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stateFolder } from '../io/paths.ts';
import { readTextIfAny } from '../io/read.ts';
import { writeText } from '../io/write.ts';

const NAME = 'Untitled.ced';

export class Scratch {
  private static readonly all: Scratch[] = [];
  private readonly folder = newFolder();
  readonly file = join(this.folder, NAME);
  /** Whether an editor has it, and may yet save to it. */
  isInUse = false;

  /** `text` is what the document held when the two last agreed. */
  private constructor(private text: string) {
    writeText(this.file, text);
  }

  /** The last file again if it is of this text, since it may have edits that were not taken in. */
  static of(text: string): Scratch {
    const last = Scratch.all.at(-1);
    if (last?.text === text && existsSync(last.file)) return last;
    // Not sooner: an editor that did not wait may still save to one.
    if (!last) process.on('exit', () => Scratch.all.forEach((each) => each.close()));
    const made = new Scratch(text);
    Scratch.all.push(made);
    return made;
  }

  /** Notes that the document now holds the file's `text`. */
  taken(text: string): void {
    this.text = text;
  }

  private close(): void {
    if (!existsSync(this.folder)) return;
    if (!this.isInUse && readTextIfAny(this.file) === this.text)
      for (const spent of [this.file, `${this.file}~`]) rmSync(spent, { force: true });
    // The editor may have saved under another name, or died and left its swap file.
    const kept = readdirSync(this.folder).map((name) => join(this.folder, name));
    if (kept.length === 0) rmdirSync(this.folder);
    else process.stderr.write(`What you wrote in the editor is kept in ${kept.join(', ')}\n`);
  }
}

/** Beside the recovery copies if possible, since the temporary folder may not outlast a restart. */
function newFolder(): string {
  try {
    const edits = join(stateFolder(), 'edits');
    mkdirSync(edits, { recursive: true, mode: 0o700 });
    return mkdtempSync(join(edits, 'edit-'));
  } catch {
    return mkdtempSync(join(tmpdir(), 'ogonek-'));
  }
}
