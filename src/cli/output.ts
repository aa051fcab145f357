// Standard output and exit codes, for everything but the full screen.

import { fstatSync, writeFileSync } from 'node:fs';
import { withoutForeignBytes } from '../io/encoding.ts';
import { type Look, ansi, glyphs, lookFor, shown } from '../ui/look.ts';
import { type Line, fitting } from '../ui/text.ts';

export const EXIT = { ok: 0, error: 1, usage: 2, holes: 3 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** A wrong call. */
export class UsageError extends Error {}

/** A failure reaches the stream's `error` listeners. */
export function writeOut(text: string): void {
  const { stdout } = process;
  if (!fstatSync(stdout.fd).isFile()) return void stdout.write(text);
  // Node's own stream takes a write to a file for done when the disk had room for only a part.
  try {
    writeFileSync(stdout.fd, text);
  } catch (error) {
    stdout.emit('error', error);
  }
}

const FRAME_MS = 100;

export class Output {
  readonly look: Look;
  private spinner: NodeJS.Timeout | undefined;
  private activity = '';
  private nextFrame = 0;
  private isSpinnerShown = false;

  constructor(ascii: boolean) {
    this.look = lookFor(process.stdout, ascii);
  }

  text(text: string): void {
    if (text !== '') this.write(shown(text, this.look));
  }

  /** The spans must already have been through `shown`. */
  lines(lines: readonly Line[]): void {
    if (lines.length > 0) this.write(lines.map((line) => ansi(line, this.look)).join('\n'));
  }

  /** One line, with the control characters that JSON leaves raw escaped too. */
  json(value: unknown): void {
    const escape = (unit: string): string =>
      `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
    const raw = this.look.ascii ? /[\x7f-\uffff]/g : /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;
    // Many parsers refuse a lone surrogate, which a quoted comment may hold.
    const wellFormed = (_: string, part: unknown): unknown =>
      typeof part === 'string' ? withoutForeignBytes(part) : part;
    this.write(JSON.stringify(value, wellFormed).replace(raw, escape));
  }

  /** On a terminal, shows a spinner with `activity` once the work has taken a moment. */
  progress(activity: string): void {
    this.activity = activity;
    if (!process.stderr.isTTY || process.env['TERM'] === 'dumb' || this.spinner) return;
    this.nextFrame = performance.now() + 3 * FRAME_MS;
    this.spinner = setInterval(() => this.spin(), FRAME_MS / 2).unref();
  }

  /** Work that holds up this thread's timers calls this itself. */
  spin(): void {
    const now = this.spinner ? performance.now() : -1;
    if (now < this.nextFrame) return;
    this.nextFrame = now + FRAME_MS;
    const frames = glyphs(this.look).spinner;
    const frame = frames[Math.floor(now / FRAME_MS) % frames.length];
    const line = `${frame} ${shown(this.activity, this.look).replaceAll('\n', ' ')}`;
    process.stderr.write(`\r${fitting(line, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.isSpinnerShown = true;
  }

  endProgress(): void {
    clearInterval(this.spinner);
    this.spinner = undefined;
    this.hideSpinner();
  }

  private hideSpinner(): void {
    if (this.isSpinnerShown) process.stderr.write('\r\x1b[K');
    this.isSpinnerShown = false;
  }

  private write(text: string): void {
    this.hideSpinner();
    writeOut(`${text}\n`);
  }
}
