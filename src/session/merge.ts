// Combines two sets of changes to one text, line by line.

import diff from 'fast-diff';

/** Items `start` up to `end` of the old sequence give way to `items`. */
export interface Change {
  start: number;
  end: number;
  items: string[];
}

export function changes(before: readonly string[], after: readonly string[]): Change[] {
  // The library compares characters, so each distinct item stands for one, short of the surrogates.
  const codes = new Map<string, string>();
  const encode = (item: string): string => {
    if (!codes.has(item)) codes.set(item, String.fromCharCode(codes.size));
    return codes.get(item)!;
  };
  const [from, to] = [before.map(encode).join(''), after.map(encode).join('')];
  if (codes.size > 0xd800) return [{ start: 0, end: before.length, items: [...after] }];

  const found: Change[] = [];
  let [old, fresh] = [0, 0];
  for (const [operation, { length }] of diff(from, to)) {
    if (operation !== diff.EQUAL) {
      if (found.at(-1)?.end !== old) found.push({ start: old, end: old, items: [] });
      const change = found.at(-1)!;
      if (operation === diff.DELETE) change.end += length;
      else change.items = change.items.concat(after.slice(fresh, fresh + length));
    }
    if (operation !== diff.INSERT) old += length;
    if (operation !== diff.DELETE) fresh += length;
  }
  return found;
}

/** Undefined if both sides changed the same line in different ways. */
export function merge(base: string, mine: string, theirs: string): string | undefined {
  const lines = (text: string): string[] => text.split(/\r\n|\r|\n/);
  const original = lines(base);
  const all = [...changes(original, lines(theirs)), ...changes(original, lines(mine))];
  all.sort((a, b) => a.start - b.start || a.end - b.end);

  const pieces: string[][] = [];
  let last: Change | undefined;
  for (const change of all) {
    if (JSON.stringify(change) === JSON.stringify(last)) continue;
    if (last && change.start < last.end) return undefined;
    pieces.push(original.slice(last?.end ?? 0, change.start), change.items);
    last = change;
  }
  pieces.push(original.slice(last?.end ?? 0));
  return pieces.flat().join(/\r\n|\r|\n/.exec(theirs)?.[0] ?? '\n');
}
