// Names that both Core and ogonek can read: an ASCII letter, then letters, digits and `_'-`.

import { backslashWords } from '../syntax/spellings.ts';

const KEYWORDS = new Set('module import public as data opaque open close let in match'.split(' '));

const wordOf = new Map(
  [...backslashWords].map(([word, symbol]) => [symbol, word] as const).reverse(),
);

/** `α₁` is `alpha1`, `é` is `e`, and `Is/Nat` is `Is-Nat`. */
export function spell(name: string): string {
  const ascii = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w'-]/gu, (symbol) =>
      symbol < '\x7f' ? '-' : (wordOf.get(symbol) ?? `u${symbol.codePointAt(0)!.toString(16)}`),
    )
    // Before `>` or `}`, a last hyphen would be read as part of another token.
    .replace(/-$/, '_');
  if (!/^[a-zA-Z]/.test(ascii)) return ascii === '_' ? 'x' : `x${ascii}`;
  return KEYWORDS.has(ascii) ? `${ascii}'` : ascii;
}

/** `name`, or else the first of `name'2`, `name'3`, … that is not taken. */
export function unlike(name: string, isTaken: (name: string) => boolean): string {
  let candidate = name;
  for (let i = 2; isTaken(candidate); i++) candidate = `${name}'${i}`;
  return candidate;
}
