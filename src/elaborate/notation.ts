// Library notation means whichever `Sigma`, `Product`, `Sum`, `Empty`, `zero` and `suc` are in
// scope.

import type { Term } from '../kernel/term.ts';
import type { ArgumentMode, Expr, ExprOf, Span } from '../syntax/tree.ts';
import { fail } from './failure.ts';

export const OPERATOR_NAMES = { '×': 'Product', '+': 'Sum' } as const;

/** Numerals are unary, so each one is a term this deep. */
const LARGEST_NUMERAL = 100_000;

const named = (text: string, { start, end }: Span): Expr => ({ kind: 'name', text, start, end });

function applied(fn: Expr, mode: ArgumentMode, argument: Expr): Expr {
  return { kind: 'apply', fn, mode, argument, start: fn.start, end: fn.end };
}

/** What a `Σ`, `×`, `+` or `≠` abbreviates; any other expression is returned as it is. */
export function expandNotation(expr: Expr): Expr {
  if (expr.kind === 'binder' && expr.symbol === 'Σ' && expr.classifier) {
    const sigma = applied(named('Sigma', expr), 'type', expr.classifier);
    return applied(sigma, 'type', { ...expr, symbol: 'λ' });
  }
  if (expr.kind !== 'infix') return expr;
  const { operator, left, right } = expr;
  if (operator === '≠') {
    return {
      ...expr,
      operator: '➔',
      left: { ...expr, operator: '≃' },
      right: named('Empty', expr),
    };
  }
  if (operator !== '×' && operator !== '+') return expr;
  return applied(applied(named(OPERATOR_NAMES[operator], expr), 'type', left), 'type', right);
}

const numerals = new WeakMap<Term, number>();

/** The numeral that this very term was written as. */
export const numeralOf = (term: Term): number | undefined => numerals.get(term);

export function markNumeral(term: Term, { value }: ExprOf<'numeral'>): Term {
  if (value > 0) numerals.set(term, value);
  return term;
}

export function expandNumeral(expr: ExprOf<'numeral'>): Expr {
  if (expr.value > LARGEST_NUMERAL) {
    fail(
      'limit',
      expr,
      `Numerals are unary, and go up to ${LARGEST_NUMERAL.toLocaleString('en')}.`,
    );
  }
  const successor = named('suc', expr);
  let numeral = named('zero', expr);
  for (let i = 0; i < expr.value; i++) numeral = applied(successor, 'plain', numeral);
  return numeral;
}
