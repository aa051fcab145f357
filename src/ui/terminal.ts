// The terminal as a grid that is repainted row by row, and a source of keys.

import { writeSync } from 'node:fs';
import { type Interface, type Key as NodeKey, emitKeypressEvents } from 'node:readline';

/** A named key such as `ctrl+a` or `up`, or typed or pasted `text`. */
export interface Key {
  readonly name: string;
  readonly text?: string;
}

export interface Cursor {
  readonly row: number;
  readonly column: number;
}

// The alternate screen, bracketed paste, and no wrapping at the margin.
const ENTER = '\x1b[?1049h\x1b[?2004h\x1b[?7l';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?2004l\x1b[?25h\x1b[?1049l';
const [PASTE_START, PASTE_END] = ['\x1b[200~', '\x1b[201~'];

export class Terminal {
  active = false;
  private painted: readonly string[] = [];
  private cursor = '';

  get size(): { columns: number; rows: number } {
    return { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
  }

  enter(): void {
    this.active = true;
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
    let pasted: string | undefined;
    let previous = '';
    emitKeypressEvents(process.stdin, { escapeCodeTimeout: 40 } as unknown as Interface);
    process.stdin.on('keypress', (_: unknown, key: NodeKey) => {
      const sequence = key.sequence ?? '';
      if (sequence === PASTE_START) pasted = '';
      else if (sequence === PASTE_END) {
        listener({ name: 'paste', text: (pasted ?? '').replace(/\r\n?/g, '\n') });
        pasted = undefined;
      } else if (pasted !== undefined) pasted += sequence;
      else if (sequence !== '\n' || previous !== '\r') listener(decode(key));
      previous = sequence;
    });
  }
}

function decode({ sequence = '', name = '', ctrl, meta, shift }: NodeKey): Key {
  if (/^\P{Cc}+$/u.test(sequence)) return { name: sequence, text: sequence };
  if (name === 'escape') return { name };
  const modifiers = `${ctrl ? 'ctrl+' : ''}${meta ? 'alt+' : ''}${shift ? 'shift+' : ''}`;
  return { name: modifiers + (name === 'return' ? 'enter' : name) };
}
