// The terminal as a grid that is repainted row by row, and a source of keys.

import { writeSync } from 'node:fs';
import { Keyboard } from './keyboard.ts';
import type { Key } from './sequences.ts';

export type { Key };

export interface Cursor {
  readonly row: number;
  readonly column: number;
}

// The alternate screen, bracketed paste, and no wrapping at the margin.
const ENTER = '\x1b[?1049h\x1b[?2004h\x1b[?7l';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?2004l\x1b[?25h\x1b[?1049l';

export class Terminal {
  active = false;
  private painted: readonly string[] = [];
  private cursor = '';
  private keyboard: Keyboard | undefined;

  get size(): { columns: number; rows: number } {
    return { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
  }

  enter(): void {
    this.active = true;
    this.keyboard?.reset();
    process.stdin.setRawMode(true).resume();
    process.stdout.write(ENTER);
    this.forget();
  }

  leave(): void {
    if (!this.active) return;
    this.active = false;
    try {
      writeSync(process.stdout.fd, LEAVE);
      process.stdin.setRawMode(false).pause();
    } catch {
      // The terminal has been closed, and there is nothing left to restore.
    }
  }

  /** Makes the next paint a full one. */
  forget(): void {
    this.painted = [];
  }

  /** Writes only the rows that changed, over the old ones and in one piece, so nothing flickers. */
  paint(frame: readonly string[], cursor: Cursor | undefined): void {
    if (!this.active) return;
    const rows = Array.from({ length: this.size.rows }, (_, i) => frame[i] ?? '');
    const changed = rows.map((row, i) =>
      row === this.painted[i] ? '' : `\x1b[${i + 1};1H\x1b[2K${row}\x1b[0m`,
    );
    const place = cursor ? `\x1b[${cursor.row + 1};${cursor.column + 1}H\x1b[?25h` : '';
    if (changed.some(Boolean) || place !== this.cursor)
      process.stdout.write(`\x1b[?2026h\x1b[?25l${changed.join('')}${place}\x1b[?2026l`);
    [this.painted, this.cursor] = [rows, place];
  }

  onKey(listener: (key: Key) => void): void {
    const keyboard = (this.keyboard = new Keyboard(listener));
    let timer: NodeJS.Timeout | undefined;
    process.stdin.setEncoding('utf8').on('data', (input: string) => {
      clearTimeout(timer);
      const wait = keyboard.feed(input);
      if (wait !== undefined) timer = setTimeout(() => keyboard.pause(), wait);
    });
  }
}
