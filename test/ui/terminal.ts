// Runs the built program in a pseudo-terminal, and reads its screen as a terminal would show it.

import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pty from '@lydell/node-pty';
import xterm from '@xterm/headless';

export const program = fileURLToPath(new URL('../../dist/ogonek.js', import.meta.url));

export const keys = {
  enter: '\r',
  tab: '\t',
  shiftTab: '\x1b[Z',
  escape: '\x1b',
  backspace: '\x7f',
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  pageUp: '\x1b[5~',
  pageDown: '\x1b[6~',
  f1: '\x1bOP',
  f8: '\x1b[19~',
  ctrl: (letter) => String.fromCharCode(letter.charCodeAt(0) - 96),
  paste: (text) => `\x1b[200~${text}\x1b[201~`,
};

const PATIENCE_MS = 120_000;

export class Screen {
  /** Everything that the program has written. */
  raw = '';
  exitCode;
  listeners = new Set<() => void>();

  constructor(
    folder,
    args = [],
    { columns = 80, rows = 24, env = {}, name = 'xterm-256color' } = {},
  ) {
    const { NO_COLOR: _noColor, VISUAL: _visual, ...inherited } = process.env;
    this.terminal = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
    this.child = pty.spawn(process.execPath, [program, ...args], {
      name,
      cols: columns,
      rows,
      cwd: folder.path,
      env: { ...inherited, XDG_STATE_HOME: join(folder.path, '.state'), ...env },
    });
    const notify = () => [...this.listeners].forEach((listener) => listener());
    this.child.onData((data) => {
      this.raw += data;
      this.terminal.write(data, notify);
    });
    this.exited = new Promise((resolve) =>
      this.child.onExit(({ exitCode }) =>
        this.terminal.write('', () => {
          resolve((this.exitCode = exitCode));
          notify();
        }),
      ),
    );
  }

  get lines() {
    const buffer = this.terminal.buffer.active;
    return Array.from({ length: this.terminal.rows }, (_, row) =>
      buffer
        .getLine(buffer.viewportY + row)
        .translateToString(true)
        .trimEnd(),
    );
  }

  get text() {
    return this.lines.join('\n');
  }

  get isFullScreen() {
    return this.terminal.buffer.active.type === 'alternate';
  }

  /** The row that the cursor is on, without its prompt. */
  get input() {
    return this.lines[this.terminal.buffer.active.cursorY].slice(2);
  }

  /** The row and column at which `text` starts. */
  find(text) {
    const row = this.lines.findIndex((line) => line.includes(text));
    return { row, column: row < 0 ? -1 : this.lines[row].indexOf(text) };
  }

  /** The cell `offset` characters into `text`. */
  cell(text, offset = 0) {
    const { row, column } = this.find(text);
    return this.terminal.buffer.active.getLine(row).getCell(column + offset);
  }

  send(...texts) {
    this.child.write(texts.join(''));
  }

  enter(...lines) {
    this.send(...lines.map((line) => `${line}\r`));
  }

  resize(columns, rows) {
    this.terminal.resize(columns, rows);
    this.child.resize(columns, rows);
  }

  /** Waits until a whole frame meets every condition: a string, a pattern or a function. */
  see(...conditions) {
    const holds = (condition) =>
      typeof condition === 'function'
        ? condition(this)
        : typeof condition === 'string'
          ? this.text.includes(condition)
          : condition.test(this.text);
    return new Promise<void>((resolve, reject) => {
      const end = (error?) => {
        clearTimeout(timer);
        this.listeners.delete(look);
        if (error) reject(new Error(`${error} ${conditions.join(', ')}:\n${this.text}`));
        else resolve();
      };
      const look = () => {
        if (!this.terminal.modes.synchronizedOutputMode && conditions.every(holds)) end();
        else if (this.exitCode !== undefined) end('The program ended without showing');
      };
      const timer = setTimeout(
        () => end('Never saw'),
        Number(process.env.PATIENCE_MS ?? PATIENCE_MS),
      );
      this.listeners.add(look);
      look();
    });
  }

  gone(text) {
    return this.see(() => !this.text.includes(text));
  }

  seeInput(text) {
    return this.see(() => this.input === text);
  }

  async kill(signal = 'SIGKILL') {
    if (this.exitCode === undefined) this.child.kill(signal);
    return this.exited;
  }
}
