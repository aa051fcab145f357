// Expanding notation into the names that it stands for.

import type { Term } from '../kernel/term.ts';
import { NOTATION } from '../syntax/notation.ts';
import type { ArgumentMode, Expr, ExprOf, Span } from '../syntax/tree.ts';
import type { Context } from './context.ts';
import { fail } from './failure.ts';
import { nestChain } from './sorts.ts';

export type TypeNotation = '≠' | 'Σ' | '×' | '+';

/** A place where notation was expanded, so that what it meant there can be examined. */
export interface NotationUse {
  readonly symbol: TypeNotation | 'numeral';
  readonly span: Span;
  readonly context: Context;
}

/** Numerals are unary, so each one is a term this deep. */
const LARGEST_NUMERAL = 100_000;

const named = (text: string, { start, end }: Span): Expr => ({ kind: 'name', text, start, end });

function applied(fn: Expr, mode: ArgumentMode, argument: Expr): Expr {
  return { kind: 'apply', fn, mode, argument, start: fn.start, end: fn.end };
}

function nameFor(symbol: TypeNotation, span: Span, context: Context | undefined): Expr {
  context?.job.notation.push({ symbol, span, context });
  return named(NOTATION[symbol], span);
}

/** What a `Σ`, `×`, `+` or `≠` abbreviates; any other expression is returned as it is. */
export function expandNotation(written: Expr, context?: Context): Expr {
  const expr = context && written.kind === 'chain' ? nestChain(context, written, 'type') : written;
  if (expr.kind === 'binder' && expr.symbol === 'Σ' && expr.classifier) {
    const sigma = applied(nameFor('Σ', expr, context), 'type', expr.classifier);
    return applied(sigma, 'type', { ...expr, symbol: 'λ' });
  }
  if (expr.kind !== 'infix') return expr;
  const { operator, left, right } = expr;
  if (operator === '≠') {
    return {
      ...expr,
      operator: '➔',
      left: { ...expr, operator: '≃' },
      right: nameFor('≠', expr, context),
    };
  }
  if (operator !== '×' && operator !== '+') return expr;
  return applied(applied(nameFor(operator, expr, context), 'type', left), 'type', right);
}

type Marked = Term & { readonly numeral?: number };

/** The numeral that this very term was written as. */
export const numeralOf = (term: Marked): number | undefined => term.numeral;

export const markNumeral = (term: Term, { value }: ExprOf<'numeral'>): Marked =>
  value > 0 ? { ...term, numeral: value } : term;

export function expandNumeral(expr: ExprOf<'numeral'>, context: Context): Expr {
  if (expr.value > LARGEST_NUMERAL) {
    fail(
      'limit',
      expr,
      `Numerals are unary, and go up to ${LARGEST_NUMERAL.toLocaleString('en')}.`,
    );
  }
  context.job.notation.push({ symbol: 'numeral', span: expr, context });
  const successor = named(NOTATION.successor, expr);
  let numeral = named(NOTATION.zero, expr);
  for (let i = 0; i < expr.value; i++) numeral = applied(successor, 'plain', numeral);
  return numeral;
}
