// Constructors for trees that are built, not parsed. Use as `import * as build`.

import { NOTATION } from './notation.ts';
import {
  type Argument,
  type ArgumentMode,
  type Expr,
  type ExprOf,
  type Guide,
  type Name,
  nowhere,
  type Span,
} from './tree.ts';

export const identifier = (text: string): Name => ({ text, ...nowhere });

export const name = (text: string): Expr => ({ kind: 'name', ...nowhere, text });

export const star = (): Expr => ({ kind: 'star', ...nowhere });

export const hole = (name?: string): ExprOf<'hole'> => ({ kind: 'hole', ...nowhere, name });

export const numeral = (value: number | bigint): Expr => ({
  kind: 'numeral',
  ...nowhere,
  digits: String(value),
});

export function binder(
  symbol: ExprOf<'binder'>['symbol'],
  name: string,
  classifier: Expr | undefined,
  body: Expr,
): Expr {
  return { kind: 'binder', ...nowhere, symbol, name: identifier(name), classifier, body };
}

export const lambda = (name: string, body: Expr): Expr => binder('λ', name, undefined, body);

export function infix(operator: ExprOf<'infix'>['operator'], left: Expr, right: Expr): Expr {
  return { kind: 'infix', ...nowhere, operator, left, right };
}

const placed = (text: string, { start, end }: Span): Expr => ({ kind: 'name', start, end, text });

export function negation(left: Expr, at = nowhere): Expr {
  const right = placed(NOTATION['≠'], at);
  return { kind: 'infix', ...nowhere, operator: '➔', left, right, isNegation: true };
}

export function conditional(
  test: Expr,
  yes: Expr,
  no: Expr,
  places = [nowhere, nowhere],
): ExprOf<'cases'> {
  const clauses = [yes, no].map((body, i) => {
    const pattern = placed(i === 0 ? NOTATION.true : NOTATION.false, places[i]!);
    return { start: pattern.start, end: body.end, patterns: [pattern], body };
  });
  return { kind: 'cases', ...nowhere, scrutinees: [test], clauses, form: 'if' };
}

export const sequence = (kind: 'tuple' | 'list', items: readonly Expr[]): Expr => ({
  kind,
  ...nowhere,
  items,
});

export function apply(fn: Expr, argument: Expr, mode: ArgumentMode = 'plain'): Expr {
  return { kind: 'apply', ...nowhere, fn, mode, argument };
}

export const given = (value: Expr): Expr => ({ kind: 'given', ...nowhere, value });

export function applyAll(fn: Expr, args: readonly Argument[]): Expr {
  return args.reduce((head, { mode, value }) => apply(head, value, mode), fn);
}

/** `fn` applied to ordinary arguments. */
export const call = (fn: Expr, args: readonly Expr[]): Expr =>
  args.reduce((head, argument) => apply(head, argument), fn);

export function beta(witness?: Expr, subject?: Expr): Expr {
  return { kind: 'beta', ...nowhere, subject, witness };
}

export const guide = (name: string, type: Expr): Guide => ({ name: identifier(name), type });

export function rho(
  proof: Expr,
  body: Expr,
  { deep = false, occurrences, guide }: Partial<ExprOf<'rho'>> = {},
): Expr {
  return { kind: 'rho', ...nowhere, deep, occurrences, proof, guide, body };
}

export function phi(proof: Expr, typed: Expr, erasure: Expr): Expr {
  return { kind: 'phi', ...nowhere, proof, typed, erasure };
}

export const symmetry = (proof: Expr): Expr => ({ kind: 'symmetry', ...nowhere, proof });

export function delta(type: Expr | undefined, proof: Expr): Expr {
  return { kind: 'delta', ...nowhere, type, proof };
}

export function chi(type: Expr | undefined, body: Expr): Expr {
  return { kind: 'chi', ...nowhere, type, body };
}

export function pair(first: Expr, second: Expr, guide?: Guide): Expr {
  return { kind: 'pair', ...nowhere, first, second, proof: undefined, guide };
}

export const view = (pair: Expr, index: number): Expr => ({
  kind: 'view',
  ...nowhere,
  pair,
  index,
});

/** A `match` with one clause. */
export function cases(scrutinee: Expr, pattern: Expr, body: Expr): Expr {
  const clauses = [{ ...nowhere, patterns: [pattern], body }];
  return { kind: 'cases', ...nowhere, scrutinees: [scrutinee], clauses };
}

/** `[name : classifier = value] - body` */
export function local(
  name: string,
  classifier: Expr | undefined,
  value: Expr,
  body: Expr,
  erased = false,
): Expr {
  return { kind: 'let', ...nowhere, erased, name: identifier(name), classifier, value, body };
}
