// Where the cursor of the source view can go. It rests on words and symbols, never between them.

import { clamp } from './layout.ts';
import type { Reading } from './state.ts';

const WORD = /[\p{L}\p{N}_?][\p{L}\p{N}\p{M}_']*(?:-[\p{L}\p{N}\p{M}_']+)*|\S/gu;
const LONGEST_WORD = 200;

/** The first word or symbol from `offset` on. */
export function wordFrom(text: string, offset: number): { start: number; end: number } | undefined {
  WORD.lastIndex = offset;
  const found = WORD.exec(text);
  return found ? { start: found.index, end: WORD.lastIndex } : undefined;
}

export function wordAfter({ text, offset }: Reading): number | undefined {
  const here = wordFrom(text, offset);
  return here?.start === offset ? wordFrom(text, here.end)?.start : here?.start;
}

export function wordBefore({ text, offset }: Reading): number | undefined {
  const before = text.slice(0, offset).trimEnd();
  WORD.lastIndex = Math.max(0, before.length - LONGEST_WORD);
  return [...before.matchAll(WORD)].at(-1)?.index;
}

/** The start of the text on another line, which in a script is its step. */
export function lineAway({ text, lines, offset }: Reading, by: number): number {
  const last = lines.locate(text.length - 1).line;
  const { start, end } = lines.spanOf(1 + clamp(lines.locate(offset).line + by - 1, last - 1));
  return start + Math.max(0, text.slice(start, end).search(/\S/));
}

export function adjacent(sorted: number[], offset: number, by: -1 | 1): number | undefined {
  return by > 0 ? sorted.find((at) => at > offset) : sorted.findLast((at) => at < offset);
}

/** It wraps around, and minds case only if the query has a capital. */
export function matchFrom(
  text: string,
  query: string,
  from: number,
  by: -1 | 1,
): number | undefined {
  if (query === '') return undefined;
  const flags = query === query.toLowerCase() ? 'gi' : 'g';
  const pattern = new RegExp(query.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), flags);
  const starts = Array.from(text.matchAll(pattern), ({ index }) => index);
  return adjacent(starts, from - by, by) ?? starts.at(by > 0 ? 0 : -1);
}
