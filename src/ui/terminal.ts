// The terminal as a grid that is repainted row by row, and a source of keys. Ink 6 has no alternate
// screen and no hook for pastes or resizing, and it clears the terminal for a full-height frame.

import { writeSync } from 'node:fs';
import { Keyboard } from './keyboard.ts';
import type { Key } from './sequences.ts';

export interface Cursor {
  readonly row: number;
  readonly column: number;
}

// The alternate screen, bracketed paste, and no wrapping at the margin.
const ENTER = '\x1b[?1049h\x1b[?2004h\x1b[?7l';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?2004l\x1b[?25h\x1b[?1049l';

export class Terminal {
  active = false;
  private frame: readonly string[] = [];
  private cursor = '';
  private painted = { rows: this.frame, cursor: '' };
  private planned: NodeJS.Immediate | undefined;
  private keyboard: Keyboard | undefined;

  get size(): { columns: number; rows: number } {
    return { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
  }

  enter(): void {
    this.active = true;
    this.keyboard?.reset();
    process.stdin.setRawMode(true).resume();
    process.stdout.write(ENTER);
    this.repaint();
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

  readonly show = (frame: string): void => {
    this.frame = frame.split('\n');
    this.planPaint();
  };

  readonly placeCursor = (cursor: Cursor | undefined): void => {
    this.cursor = cursor ? `\x1b[${cursor.row + 1};${cursor.column + 1}H\x1b[?25h` : '';
    this.planPaint();
  };

  /** Paints every row again. */
  repaint(): void {
    this.painted.rows = [];
    this.planPaint();
  }

  /** React may commit several times before it settles; only the last frame is painted. */
  private planPaint(): void {
    this.planned ??= setImmediate(() => this.paint());
  }

  /** Writes only the rows that changed, over the old ones and in one piece, so nothing flickers. */
  private paint(): void {
    this.planned = undefined;
    if (!this.active) return;
    const { frame, cursor, painted } = this;
    const rows = Array.from({ length: this.size.rows }, (_, i) => frame[i] ?? '');
    const changed = rows.map((row, i) =>
      row === painted.rows[i] ? '' : `\x1b[${i + 1};1H\x1b[2K${row}\x1b[0m`,
    );
    if (changed.some(Boolean) || cursor !== painted.cursor)
      process.stdout.write(`\x1b[?2026h\x1b[?25l${changed.join('')}${cursor}\x1b[?2026l`);
    this.painted = { rows, cursor };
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
