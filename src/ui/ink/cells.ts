// Stands in for `string-width` and `@alcalzone/ansi-tokenize` inside Ink (see scripts/ink.js). They
// segment the whole screen into graphemes for every frame, which takes longer than a key may.

/* eslint-disable no-control-regex */

import { textWidth } from '../text.ts';

const STYLE = /\x1b\[[\d;]*m/g;
/** A character with its combining marks, after the codes that style it; the last takes the rest. */
const CELL = /(?:\x1b\[[\d;]*m)*[^\x1b][\p{Mn}\p{Me}\p{Cf}]*(?:(?:\x1b\[[\d;]*m)+$)?/gu;

export default function stringWidth(text: string): number {
  return textWidth(text.replace(STYLE, ''));
}

export const tokenize = (line: string): string[] => line.match(CELL) ?? [];

/** A style stays in the cell where it starts, so styled boxes must not overlap. */
export function styledCharsFromTokens(cells: string[]): { value: string }[] {
  return cells.map((value) => ({ value }));
}

export function styledCharsToString(cells: { value: string }[]): string {
  return cells.map(({ value }) => value).join('');
}
