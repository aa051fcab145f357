// Parsing a file again after an edit.

import { changedSpan } from '../syntax/difference.ts';
import { parseDeclarations } from '../syntax/parse.ts';
import type { Declaration } from '../syntax/tree.ts';
import type { Parsed } from './module.ts';

const placed = (syntax: Declaration, offset = 0): Parsed => ({
  syntax,
  offset,
  start: syntax.start + offset,
  end: syntax.end + offset,
});

const isFaulty = (each: Parsed): boolean => !each.waits && each.syntax.kind === 'unparsed';

function moved(each: Parsed, by: number): Parsed {
  if (!each.waits) return placed(each.syntax, each.offset + by);
  const [start, end, offset] = [each.start + by, each.end + by, each.offset + by];
  return {
    start,
    end,
    offset,
    waits: true,
    get syntax() {
      return each.syntax;
    },
  };
}

interface Version {
  readonly text: string;
  readonly declarations: readonly Parsed[];
}

/** Parses only around the edit. A declaration whose text is unchanged keeps its very tree. */
export function reparse(text: string, previous?: Version): Parsed[] {
  if (!previous) return parseDeclarations(text).map((syntax) => placed(syntax));
  const { text: old, declarations } = previous;
  if (text === old) return [...declarations];
  const growth = text.length - old.length;
  const { start: prefix, end: oldEnd } = changedSpan(old, text);

  // Where a declaration ends can depend on what follows it, so one more is read on each side.
  let first = declarations.findIndex(({ end }) => end >= prefix);
  first = Math.max((first < 0 ? declarations.length : first) - 1, 0);
  while (first > 0 && isFaulty(declarations[first - 1]!)) first--;
  const lineEnd = old.indexOf('\n', oldEnd);
  let last = lineEnd < 0 ? -1 : declarations.findIndex(({ start }) => start > lineEnd);
  last = last < 0 ? declarations.length : last + 1;
  while (last < declarations.length && isFaulty(declarations[last]!)) last++;

  const from = declarations[first - 1]?.end ?? 0;
  const parseUpTo = (to: number): Parsed[] =>
    parseDeclarations(text, from, to).map((syntax) => placed(syntax));
  let middle = parseUpTo((declarations[last]?.start ?? old.length) + growth);
  if (last < declarations.length && middle.some(isFaulty)) {
    last = declarations.length;
    middle = parseUpTo(text.length);
  }

  const earlier = new Map(
    declarations
      .slice(first, last)
      .filter(({ waits }) => !waits)
      .map((each) => [old.slice(each.start, each.end), each.syntax]),
  );
  const reused = middle.map((each) => {
    const source = text.slice(each.start, each.end);
    const same = earlier.get(source);
    earlier.delete(source);
    return same && same.kind !== 'unparsed' && !isFaulty(each)
      ? placed(same, each.start - same.start)
      : each;
  });
  const after = declarations.slice(last).map((each) => moved(each, growth));
  return declarations.slice(0, first).concat(reused, after);
}
