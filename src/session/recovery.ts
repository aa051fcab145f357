// Keeps a copy of unsaved work on disk, to offer back after a crash or a closed terminal.

import { createHash } from 'node:crypto';
import {
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import type { Snapshot } from './protocol.ts';

export interface Abandoned {
  file: string;
  snapshot: Snapshot;
  time: Date;
}

export class Recovery {
  private file: string | undefined;
  private text: string | undefined;

  /** Work on a document with no file belongs to `directory`. */
  constructor(
    private readonly folder: string,
    private readonly directory: string,
  ) {}

  /** Throws if the copy cannot be written. */
  keep(snapshot: Snapshot): void {
    const file = join(this.folder, `${this.prefix(snapshot.path)}${process.pid}.json`);
    if (file === this.file && snapshot.text === this.text) return;
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    writeFileSync(`${file}.new`, JSON.stringify(snapshot), { mode: 0o600 });
    renameSync(`${file}.new`, file);
    if (file !== this.file) this.clear();
    [this.file, this.text] = [file, snapshot.text];
  }

  /** Leaves the copy on disk, to be offered when its document is next opened. */
  release(): void {
    this.file = undefined;
  }

  clear(): void {
    if (this.file) rmSync(this.file, { force: true });
    this.file = undefined;
  }

  /** The latest work on `path` whose process has ended. */
  abandoned(path: string | undefined): Abandoned | undefined {
    const prefix = this.prefix(path);
    return attempt(() => readdirSync(this.folder))
      ?.filter((name) => name.startsWith(prefix) && name.endsWith('.json'))
      .filter((name) => !isRunning(parseInt(name.slice(prefix.length))))
      .flatMap((name) => attempt(() => read(join(this.folder, name))) ?? [])
      .sort((a, b) => b.time.getTime() - a.time.getTime())[0];
  }

  discard({ file }: Abandoned): void {
    if (file !== this.file) rmSync(file, { force: true });
  }

  private prefix(path: string | undefined): string {
    return `${createHash('sha256')
      .update(path ?? this.directory)
      .digest('hex')
      .slice(0, 16)}-`;
  }
}

function read(file: string): Abandoned | undefined {
  const snapshot = JSON.parse(readFileSync(file, 'utf8')) as Snapshot;
  if (typeof snapshot.text !== 'string' || typeof snapshot.savedText !== 'string') return undefined;
  return { file, snapshot, time: statSync(file).mtime };
}

function isRunning(pid: number): boolean {
  // A copy under this process's own number was released, or is from an earlier holder of it.
  return pid !== process.pid && attempt(() => process.kill(pid, 0)) === true;
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
