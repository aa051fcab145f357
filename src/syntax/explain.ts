// Says in words why a token cannot be read.

import { FOREIGN_BYTE } from '../io/encoding.ts';
import type { Expectation } from './earley.ts';
import type { Token } from './lexer.ts';
import { LineIndex } from './lines.ts';
import { usualOperators } from './spellings.ts';

/** How to speak of token types that are not their own spelling. */
export type Descriptions = Readonly<Record<string, string>>;

const descriptions: Descriptions = {
  name: 'a name',
  qualified: 'a name',
  kindName: 'a name',
  number: 'a number',
  path: 'the name of a module',
  infix: 'an operator',
  dash: '`-`',
  equation: '`{`',
  witness: '`{`',
  relation: '`≃`',
  '.': 'a full stop',
  end: 'nothing more',
};

/** What can begin an expression, or carry on one that is already whole. */
const beginnings = 'name qualified kindName number ★ ● ( ⦃ {^ equation [ β ς ε μ σ match λ Λ'.split(
  ' ',
);
const prefixes = 'Π ∀ ι Σ ∃ ¬ if { let letPattern open close ρ χ δ φ θ by'.split(' ');
const continuations = '➔ ➾ + × ≃ ≠ infix - · view witness <'.split(' ');

const closers = new Set([')', ']', '}', '^}', '⦄', '>']);
const operandEnds = new Set(['name', 'qualified', 'number', '●', ')', ']']);
const openers = new Set(['(', '[', '{', '{^', '<', 'equation', 'witness']);
const reserved = /^(?:module|import|public|as|data|opaque|open|close|[λΛΠιβρφςδχθμε])$/u;

export interface Stuck {
  readonly source: string;
  /** Whether `source` is a part of a file, so that its lines are not the file's. */
  readonly isExcerpt: boolean;
  /** The tokens that were read. */
  readonly before: readonly Token[];
  /** Undefined at the end of the text. */
  readonly found: Token | undefined;
  readonly expectations: readonly Expectation[];
  readonly descriptions?: Descriptions | undefined;
}

export function explain(stuck: Stuck): string {
  const { found, source } = stuck;
  if (found?.type === 'unclosedComment')
    return 'this comment has no closing `-}`, so it hides the rest of the text';
  const expected = `expected ${describeExpected(stuck)}`;
  const last = stuck.before.at(-1);
  const tex = texOperatorIn(stuck);
  if (tex)
    return `${quote(tex)} is read as a λ; write ${usualOperators.get(tex)!} for the operator`;
  if (!found) return expected + (last ? ` after ${quote(source.slice(last.start, last.end))}` : '');
  const written = source.slice(found.start, found.end);
  const what = found.type === 'stray' ? describeCharacter(written) : quote(written);
  const hint = hintFor(stuck, found);
  return `${expected}, but found ${what}${hint ? `; ${hint}` : ''}`;
}

/** A word such as `\le` that follows an operand. */
function texOperatorIn({ source, before, found }: Stuck): string | undefined {
  const tokens = found ? [...before, found] : before;
  return tokens
    .filter(({ type }, i) => type === 'λ' && operandEnds.has(tokens[i - 1]?.type ?? ''))
    .map(({ start }) => /^\\\w+(?![\w.])/.exec(source.slice(start, start + 20))?.[0] ?? '')
    .find((word) => usualOperators.has(word));
}

function describeExpected(stuck: Stuck): string {
  const types = new Set(stuck.expectations.map(({ type }) => type));
  if (types.has('module')) return 'a definition, an import or a module header';
  const phrases = new Set<string>();
  // These carry on what is seldom meant to be carried on, and would only crowd the list.
  for (const type of ['with', 'remember']) types.delete(type);
  if (types.has(')') || types.has(']')) for (const type of [';', ',']) types.delete(type);
  const drop = (group: readonly string[]): void => {
    for (const type of group) types.delete(type);
  };
  if (types.has('★')) {
    // After a whole expression, what ends it says more than all that could extend it.
    const whole = types.has('·');
    if (!whole) phrases.add('an expression');
    if (types.has('Π')) drop(prefixes);
    drop(beginnings);
    if (whole) drop(continuations);
  }
  if (types.has('number') && types.has('[')) {
    // After a whole pattern, too, what ends it says the most.
    if (!types.has('·')) phrases.add('a pattern');
    drop(['name', 'qualified', 'number', '(', '[', '-', '·', '+', 'infix']);
  }
  for (const type of types) {
    const phrase = stuck.descriptions?.[type] ?? descriptions[type] ?? `\`${type}\``;
    if (type === '◂' && types.has(':')) continue;
    phrases.add(closers.has(type) ? phrase + whatItCloses(stuck, type) : phrase);
  }
  // Words first, then closing brackets, then other symbols.
  const rank = (phrase: string): number => (phrase[0] !== '`' ? 0 : phrase.endsWith('`') ? 2 : 1);
  const list = [...phrases].sort((a, b) => rank(a) - rank(b));
  const last = list.pop() ?? 'an argument';
  return list.length > 0 ? `${list.join(', ')} or ${last}` : last;
}

function whatItCloses({ before, source, isExcerpt }: Stuck, closer: string): string {
  let depth = 0;
  const opener = before.findLast(({ type }) => {
    if (closers.has(type)) depth++;
    return openers.has(type) && depth-- === 0;
  });
  if (!opener || closer === '>') return '';
  if (isExcerpt) return ` to close the ${quote(opener.text)}`;
  const { line, column } = linesOf(source).locate(opener.start);
  return ` to close the ${quote(opener.text)} at ${String(line)}:${String(column)}`;
}

let lines: { source: string; index: LineIndex } | undefined;

/** A file may have thousands of errors, so its lines are found once. */
function linesOf(source: string): LineIndex {
  if (lines?.source !== source) lines = { source, index: new LineIndex(source) };
  return lines.index;
}

function quote(text: string): string {
  const characters = Array.from(text.slice(0, 100));
  return `\`${characters.length > 40 ? `${characters.slice(0, 40).join('')}…` : text}\``;
}

function describeCharacter(text: string): string {
  if (text.length > 2) return quote(text);
  if (FOREIGN_BYTE.test(text)) return 'a byte that is not UTF-8';
  const code = `U+${text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
  return /[\p{C}\p{M}\p{Z}]/u.test(text) ? `the character ${code}` : `${quote(text)} (${code})`;
}

function hintFor({ source, before, expectations }: Stuck, found: Token): string | undefined {
  const expects = (type: string): boolean => expectations.some((e) => e.type === type);
  // The full stop of `λx.` may have ended a declaration, so this looks at the text itself.
  const nearby = source.slice(Math.max(0, (before[0]?.start ?? found.start) - 40), found.end);
  const joined = /(?<![\p{L}\d])([λΛΠι])[a-zA-Z][\w']*(?=\.| ?:$)/u.exec(nearby.slice(-200));
  if (joined) return `${quote(joined[0])} is one name, so put a space after ${joined[1]!}`;
  if (found.type === 'qualified' && expects('name') && !expects('qualified')) {
    return 'a new name cannot contain `.` or `/`';
  }
  if (found.type === 'underscored') return 'a name cannot begin with `_`';
  if (expects('★') && !expects('·') && found.type !== '{' && prefixes.includes(found.type))
    return 'here it needs parentheses';
  if (expects('name') && !expects('·') && reserved.test(found.type)) {
    return `${quote(found.text)} is reserved and cannot be a name`;
  }
  if (found.type === ',' && expects('.') && before.some(({ type }) => /^[∀Πιλ]$/u.test(type))) {
    return "a binder's variables end with a full stop";
  }
  const opener = before.findLast(({ type }) => type === '[' || type === '(');
  if (found.type === ',' && opener?.type === '[' && !expects('.'))
    return 'a list is written with semicolons, as `[a; b; c]`';
  if (found.type === '➾' && expects('➔') && !expects('★'))
    return 'a clause is written `| pattern ➔ term`, or with `->`';
  if (found.type === '=' && before.at(-1)?.type === ':')
    return 'a definition is written `name = term.`';
  const mistakenForLet = expects('dash') && before.at(-1)?.type === '}' && !expects('·');
  if ((found.type === '=' && expects('relation')) || mistakenForLet) {
    return 'an equation is written with `≃` or `==`';
  }
  if (expects('·') && /^[ρφχδθ∀Πι]$/u.test(found.type))
    return 'as an argument it needs parentheses';
  return undefined;
}
