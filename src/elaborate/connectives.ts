// `∧`, `∨`, `↔` and `∃` are definitions with no name, each for the library's type that is in scope.
// So a goal shows which was written, and whatever unfolds a type sees through them.

import * as core from '../core/build.ts';
import { memo, memoized } from '../core/memo.ts';
import { families, quantify, quote } from '../core/quote.ts';
import { declare, typeApps } from '../core/substitute.ts';
import { convertible } from '../kernel/convert.ts';
import { define } from '../kernel/definitions.ts';
import { evaluate } from '../kernel/evaluate.ts';
import { star, type Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { NOTATION } from '../syntax/notation.ts';
import { Entry } from './scope.ts';
import { unbilled } from './scoped.ts';

export type Connective = '∧' | '∨' | '↔' | '∃';

/** What `∃` is looked up as. No text can spell it, and so no operator hides it. */
export const EXISTS = '∃/';

const MEANINGS = {
  '∧': { name: 'And', target: NOTATION['×'] },
  '∨': { name: 'Or', target: NOTATION['+'] },
  '↔': { name: 'Iff', target: NOTATION['×'] },
  '∃': { name: 'Exists', target: NOTATION.Σ },
};

const SYMBOLS = new Map<string, Connective>([
  ['∧', '∧'],
  ['∨', '∨'],
  ['↔', '↔'],
  ['<->', '↔'],
  [EXISTS, '∃'],
]);

const symbols = new WeakMap<Head, Connective>();
const madeFor = memoized((_: Head) => new Map<Connective, Head | undefined>());

export const connectiveOf = (head: Head | undefined): Connective | undefined =>
  head && symbols.get(head);

/** The name whose meaning a connective takes. */
export function targetOf(text: string): string | undefined {
  const symbol = SYMBOLS.get(text);
  return symbol && MEANINGS[symbol].target;
}

/** The connective for `target`, unless that has the wrong kind. */
export function connective(text: string, target: Entry | undefined): Entry | undefined {
  const [symbol, head] = [SYMBOLS.get(text)!, target?.definition.head];
  if (!target || !head) return undefined;
  const alias = memo(madeFor(head), symbol, () => unbilled(() => defined(symbol, target)));
  return alias && new Entry({ ...target.definition, name: alias.name, head: alias }, target.args);
}

function defined(symbol: Connective, { definition }: Entry): Head | undefined {
  const { parameters } = definition;
  const { term, type } = new Entry(definition, core.termsOf(parameters)).typed;
  const first = declare('A', star);
  const second = declare('B', symbol === '∃' ? core.arrow(first.term, star) : star);
  if (!convertible(type, evaluate(quantify([first, second], star, true)), null)) return undefined;
  const [a, b] = [first.term, second.term];
  const parts: Term[] = symbol === '↔' ? [core.arrow(a, b), core.arrow(b, a)] : [a, b];
  const body = families([...parameters, first, second], typeApps(term, parts));
  const head = define(MEANINGS[symbol].name, quantify(parameters, quote(type), true), body);
  symbols.set(head, symbol);
  return head;
}

type Marked = Term & { readonly isNegation?: boolean };

/** `¬ A` is an arrow, to a copy of `Empty` that says so. */
export const markNegation = (empty: Term): Marked => ({ ...empty, isNegation: true });

export const endsNegation = (term: Marked): boolean => term.isNegation === true;
