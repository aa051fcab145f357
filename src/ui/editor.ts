// The input line: readline's edits, and backslash words that turn into symbols. Ink has no
// text field.

import { commandOf } from '../protocol/entries.ts';
import { backslashWords, shortcuts } from '../syntax/spellings.ts';

export interface Editor {
  readonly text: string;
  /** A UTF-16 offset. */
  readonly cursor: number;
  /** What Ctrl-Y brings back. */
  readonly killed: string;
  /** The word that the last key turned into a symbol. */
  readonly converted?: { word: string; symbol: string } | undefined;
}

/** Where a key takes the cursor. */
export type Motion = (editor: Editor) => number;

export const emptyEditor: Editor = { text: '', cursor: 0, killed: '' };

const back =
  (pattern: RegExp): Motion =>
  ({ text, cursor }) =>
    cursor - (pattern.exec(text.slice(Math.max(0, cursor - 400), cursor))?.[0].length ?? 0);
const forward =
  (pattern: RegExp): Motion =>
  ({ text, cursor }) =>
    cursor + (pattern.exec(text.slice(cursor))?.[0].length ?? 0);

export const motions = {
  left: back(/[^]\p{M}*$/u),
  right: forward(/^[^]\p{M}*/u),
  wordLeft: back(/[\p{L}\p{N}]*[^\p{L}\p{N}]*$/u),
  wordRight: forward(/^[^\p{L}\p{N}]*[\p{L}\p{N}]*/u),
  spaceLeft: back(/\S*\s*$/),
  lineStart: ({ text, cursor }) => text.slice(0, cursor).lastIndexOf('\n') + 1,
  lineEnd: forward(/^[^\n]*/),
} satisfies Record<string, Motion>;

export function withText(editor: Editor, text: string): Editor {
  return { text, cursor: text.length, killed: editor.killed };
}

export function moveTo({ text, killed }: Editor, cursor: number): Editor {
  return { text, cursor, killed };
}

/** Replaces what lies between the cursor and `other`. */
export function replaceTo({ text, cursor, killed }: Editor, other: number, by: string): Editor {
  const [start, end] = [Math.min(cursor, other), Math.max(cursor, other)];
  return { text: text.slice(0, start) + by + text.slice(end), cursor: start + by.length, killed };
}

export function insert(editor: Editor, text: string): Editor {
  return replaceTo(editor, editor.cursor, text);
}

export function killTo(editor: Editor, other: number): Editor {
  const killed = editor.text.substring(editor.cursor, other) || editor.killed;
  return { ...replaceTo(editor, other, ''), killed };
}

export function transpose(editor: Editor): Editor {
  const at =
    editor.cursor === motions.lineEnd(editor) ? editor : moveTo(editor, motions.right(editor));
  const middle = motions.left(at);
  const start = motions.left(moveTo(at, middle));
  return replaceTo(at, start, at.text.slice(middle, at.cursor) + at.text.slice(start, middle));
}

/** The cursor on the line above or below, if the text has one. */
export function verticalMove(editor: Editor, step: -1 | 1): Editor | undefined {
  const start = motions.lineStart(editor);
  const across = step < 0 ? start - 1 : motions.lineEnd(editor) + 1;
  if (across < 0 || across > editor.text.length) return undefined;
  const there = moveTo(editor, across);
  const column = [...editor.text.slice(start, editor.cursor)].length;
  const line = [...editor.text.slice(motions.lineStart(there), motions.lineEnd(there))];
  return moveTo(editor, motions.lineStart(there) + line.slice(0, column).join('').length);
}

/** The backslash word that ends at the cursor, with its backslash. */
export function wordAtCursor({ text, cursor }: Editor): string | undefined {
  if (/^:(?:load|save|record|replay)$/.test(commandOf(text)?.name ?? '')) return undefined;
  return /(?<!\/)\\(?:[A-Za-z]*|_\d?|[^\s\\])$/.exec(
    text.slice(Math.max(0, cursor - 20), cursor),
  )?.[0];
}

/**
 * Inserts a typed character. A word turns into its symbol as soon as it can be no other word, and
 * turns back if it goes on: `\top. t` is a λ, as it would be in a file.
 */
export function type(editor: Editor, character: string): Editor {
  const { converted } = editor;
  if (converted && /[a-z]/.test(character))
    return replaceTo(editor, editor.cursor - converted.symbol.length, converted.word + character);
  if (!/[\p{L}\p{N}_']/u.test(character)) return insert(convert(editor), character);
  const typed = insert(editor, character);
  const word = wordAtCursor(typed);
  const mayGoOn = word && startingWith(word).some((other) => other.word !== word);
  return mayGoOn ? typed : convert(typed);
}

function convert(editor: Editor): Editor {
  const word = wordAtCursor(editor);
  const symbol = word && backslashWords.get(word.slice(1));
  if (!word || !symbol) return editor;
  return { ...replaceTo(editor, editor.cursor - word.length, symbol), converted: { word, symbol } };
}

/** What Tab makes of a backslash word: its symbol alone, or else those of all that start with it. */
export function symbolsFor(word: string): { word: string; symbol: string }[] {
  const exact = shortcuts.get(word.slice(1)) ?? backslashWords.get(word.slice(1));
  return exact ? [{ word, symbol: exact }] : startingWith(word);
}

function startingWith(start: string): { word: string; symbol: string }[] {
  return [...backslashWords]
    .map(([word, symbol]) => ({ word: `\\${word}`, symbol }))
    .filter(({ word }) => word.startsWith(start));
}
