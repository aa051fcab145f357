// Where two versions of a text differ.

import type { Span } from './tree.ts';

const BLOCK = 1024;

/** The least stretch of `old` outside which it agrees with `text`. */
export function changedSpan(old: string, text: string): Span {
  const growth = text.length - old.length;
  const shortest = Math.min(text.length, old.length);
  const isSameBlock = (at: number, oldAt: number): boolean =>
    text.slice(at, at + BLOCK) === old.slice(oldAt, oldAt + BLOCK);
  // Comparing a block at a time is many times faster than a loop.
  let start = 0;
  while (start + BLOCK <= shortest && isSameBlock(start, start)) start += BLOCK;
  while (start < shortest && text.charCodeAt(start) === old.charCodeAt(start)) start++;
  const earliestEnd = old.length - shortest + start;
  let end = old.length;
  while (end - BLOCK >= earliestEnd && isSameBlock(end - BLOCK + growth, end - BLOCK)) end -= BLOCK;
  while (end > earliestEnd && text.charCodeAt(end - 1 + growth) === old.charCodeAt(end - 1)) end--;
  return { start, end };
}

/** What to put in place of a span. */
export interface Patch extends Span {
  readonly text: string;
}

const NO_CHANGE: Patch = { start: 0, end: 0, text: '' };

export function patchBetween(old: string, text: string): Patch {
  if (old === text) return NO_CHANGE;
  const { start, end } = changedSpan(old, text);
  return { start, end, text: detached(text.slice(start, end + text.length - old.length)) };
}

export function patched(old: string, { start, end, text }: Patch): string {
  return start === end && text === '' ? old : old.slice(0, start) + text + old.slice(end);
}

/** V8 copies a shorter slice of a string, and makes a longer one a view of the whole. */
const SHORTEST_VIEW = 13;

/** A copy of a slice, which does not keep alive the version of the text that it was cut from. */
export const detached = (slice: string): string =>
  slice.length < SHORTEST_VIEW ? slice : ` ${slice}`.slice(1);
