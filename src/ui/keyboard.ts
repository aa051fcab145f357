// Turns the terminal's input, in whatever pieces it arrives, into keys and pastes. Ink's
// `useInput` cannot tell a paste from typing, and would run each pasted line.

/* eslint-disable no-control-regex */

import { ESC, type Key, firstSequence, keyOf, plainText } from './sequences.ts';

const [PASTE_START, PASTE_END] = ['\x1b[200~', '\x1b[201~'];
/** How long to wait for more of what may be a whole key already, such as Esc. */
const KEY_WAIT_MS = 40;
/** How long to wait for more of what is surely unfinished. */
const REST_WAIT_MS = 500;
/** Sequences that nobody types, and so are known even when their end comes after the wait. */
const UNMISTAKABLE = /^\x1b(?:\[\d[\d;:]*~|\[[\d;:<?>]{3,}(?:[A-Za-z]|$)$|[[O][A-DFHP-SZ]$)/;

export class Keyboard {
  /** Input that is not yet passed on. */
  private pending = '';
  /** The start of a sequence that was waited for in vain. */
  private overdue = '';
  /** A paste has `stalled` when its input has paused: the end mark is late, or lost. */
  private state: 'keys' | 'pasting' | 'stalled' = 'keys';
  private previous = '';

  constructor(private readonly listener: (key: Key) => void) {}

  /** Returns the milliseconds after which to call `pause`, if no more input has come by then. */
  feed(input: string): number | undefined {
    if (this.state !== 'keys' && this.breaksPaste(input)) this.reset();
    if (UNMISTAKABLE.test(this.overdue + input)) this.pending = this.overdue + this.pending;
    this.overdue = '';
    if (this.state === 'stalled') this.resumePaste(input);
    this.pending += input;
    while (this.pending !== '' && (this.state === 'keys' ? this.takeKey() : this.takePaste()));
    if (this.state !== 'keys') return REST_WAIT_MS;
    if (this.pending === '') return undefined;
    return this.pending.length <= 2 && this.pending !== `${ESC}[` ? KEY_WAIT_MS : REST_WAIT_MS;
  }

  /** Passes on what has come so far. */
  pause(): void {
    if (this.state === 'keys') {
      [this.overdue, this.pending] = [this.pending, ''];
      if (this.overdue !== '') this.press(this.overdue);
      return;
    }
    const cut = this.pending.lastIndexOf(ESC);
    const isMarkBegun = cut >= 0 && PASTE_END.startsWith(this.pending.slice(cut));
    this.paste(isMarkBegun ? cut : this.pending.length);
    this.state = 'stalled';
  }

  /** Passes on what has come so far, and expects no more of it. */
  reset(): void {
    this.pause();
    [this.state, this.pending, this.overdue, this.previous] = ['keys', '', '', ''];
  }

  /** The rest of a slow paste comes in bulk, and must not run. A person types one key at a time. */
  private breaksPaste(input: string): boolean {
    if (/^\x03+$/.test(input)) return true;
    if (this.state !== 'stalled' || this.continuesMark(input)) return false;
    return input[0] === '\x03' || firstSequence(input).sequence === input;
  }

  private continuesMark(input: string): boolean {
    return PASTE_END.startsWith((this.pending + input).slice(0, PASTE_END.length));
  }

  private resumePaste(input: string): void {
    if (!this.continuesMark(input)) this.pending = '';
    this.state = 'pasting';
  }

  private takeKey(): boolean {
    const { sequence, isOpen } = firstSequence(this.pending);
    if (isOpen) return false;
    this.pending = this.pending.slice(sequence.length);
    if (sequence === PASTE_START) [this.state, this.previous] = ['pasting', ''];
    else this.press(sequence);
    return true;
  }

  private takePaste(): boolean {
    const end = this.pending.indexOf(PASTE_END);
    if (end < 0) return false;
    this.paste(end);
    [this.state, this.previous] = ['keys', ''];
    this.pending = this.pending.slice(PASTE_END.length);
    return true;
  }

  private press(sequence: string): void {
    const key = sequence === '\n' && this.previous === '\r' ? undefined : keyOf(sequence);
    this.previous = sequence;
    if (key) this.listener(key);
  }

  private paste(length: number): void {
    const piece = this.pending.slice(0, length);
    this.pending = this.pending.slice(length);
    const text = plainText(this.previous === '\r' ? piece.replace(/^\n/, '') : piece);
    this.previous = piece.at(-1) ?? this.previous;
    if (text !== '') this.listener({ name: 'paste', text });
  }
}
