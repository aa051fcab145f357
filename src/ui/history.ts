// The lines that were entered, in this session and earlier ones.

import { appendFileSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { readText } from '../io/read.ts';
import { writeText } from '../io/write.ts';

const LIMIT = 2000;

/** The file has one JSON string a line, and is only added to, so that sessions can share it. */
export class History {
  private readonly entries: string[] = [];
  /** While earlier entries are being recalled: which one, and the line that was being typed. */
  private visit: { index: number; draft: string } | undefined;

  constructor(private readonly file: string) {
    quietly(() => {
      const lines = readText(file).text.trimEnd().split('\n');
      for (const line of lines.slice(-LIMIT))
        if (line.startsWith('"')) quietly(() => this.entries.push(JSON.parse(line) as string));
      if (lines.length > 2 * LIMIT) writeText(file, `${lines.slice(-LIMIT).join('\n')}\n`);
    });
  }

  add(entry: string): void {
    this.rewind();
    if (entry === this.entries.at(-1)) return;
    this.entries.push(entry);
    quietly(() => {
      mkdirSync(dirname(this.file), { recursive: true, mode: 0o700 });
      appendFileSync(this.file, `${JSON.stringify(entry)}\n`, { mode: 0o600 });
    });
  }

  rewind(): void {
    this.visit = undefined;
  }

  /** The entry before or after the one being shown; past the last comes the draft. */
  step(step: -1 | 1, current: string): string {
    const { index, draft } = this.visit ?? { index: this.entries.length, draft: current };
    const next = index + step;
    if (next < 0 || next > this.entries.length) return current;
    this.visit = next < this.entries.length ? { index: next, draft } : undefined;
    return this.entries[next] ?? draft;
  }

  /** Distinct entries that contain `query`, latest first. */
  search(query: string): string[] {
    return [...new Set(this.entries.filter((entry) => entry.includes(query)).reverse())];
  }
}

/** History is a convenience: a folder that cannot be written must not stop a proof. */
function quietly(work: () => unknown): void {
  try {
    work();
  } catch {
    return;
  }
}
