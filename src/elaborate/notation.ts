// Expanding notation into the names that it stands for.

import { classifierOf, type Typed } from '../core/quote.ts';
import type { Term } from '../kernel/term.ts';
import { Neutral, type Value } from '../kernel/value.ts';
import { NOTATION } from '../syntax/notation.ts';
import { CONNECTIVES } from '../syntax/operators.ts';
import type { ArgumentMode, Expr, ExprOf, Span } from '../syntax/tree.ts';
import { EXISTS } from './connectives.ts';
import type { Context } from './context.ts';
import { fail } from './failure.ts';
import { isLarge, naturalsIn } from './naturals.ts';
import { nestChain } from './sorts.ts';

export type TypeNotation = '≠' | 'Σ' | '×' | '+';

/** A place where notation was expanded, so that what it meant there can be examined. */
export interface NotationUse {
  readonly symbol: TypeNotation | 'numeral';
  readonly span: Span;
  readonly context: Context;
}

/** Without the library's binary numbers, a numeral is a term this deep. */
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
  if (written.kind === 'chain' && context) {
    for (const symbol of written.operators)
      if (CONNECTIVES.has(symbol.text) && !context.lookupGlobal(symbol.text))
        nameFor(symbol.text === '∨' ? '+' : '×', symbol, context);
  }
  if (expr.kind === 'binder' && expr.symbol === 'Σ' && expr.classifier) {
    const name = nameFor('Σ', expr, context);
    const sigma = applied(expr.isExists ? named(EXISTS, expr) : name, 'type', expr.classifier);
    return applied(sigma, 'type', { ...expr, symbol: 'λ', isExists: undefined });
  }
  if (expr.kind !== 'infix') return expr;
  if (expr.isNegation) nameFor('≠', expr, context);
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

export const markNumeral = (term: Term, { digits }: ExprOf<'numeral'>): Marked =>
  digits === '0' ? term : { ...term, numeral: Number(digits) };

/** A large numeral of the library's numbers; or, where a `Bin` is expected, its digits. */
export function binaryNumeral(
  context: Context,
  { digits }: ExprOf<'numeral'>,
  expected?: Value,
): Typed | undefined {
  const value = BigInt(digits);
  const wanted = expected instanceof Neutral && expected.head.name === 'Bin' && expected.head;
  const naturals = wanted || isLarge(context, value) ? naturalsIn(context) : undefined;
  if (!naturals) return undefined;
  const { zero, binary } = naturals;
  const isBinary = wanted && wanted.term === classifierOf(binary.noDigits);
  if (isBinary) return { term: naturals.digits(value), type: wanted.value };
  if (!isLarge(context, value) || !naturals.areMeantIn(context)) return undefined;
  return { term: naturals.write(value), type: zero.classifier! };
}

export function expandNumeral(expr: ExprOf<'numeral'>, context: Context): Expr {
  if (Number(expr.digits) > LARGEST_NUMERAL) {
    fail(
      'limit',
      expr,
      `Numerals are unary here, and go up to ${LARGEST_NUMERAL.toLocaleString('en')}. Those for the Nat of Prelude may have any size.`,
    );
  }
  context.job.notation.push({ symbol: 'numeral', span: expr, context });
  const successor = named(NOTATION.successor, expr);
  let numeral = named(NOTATION.zero, expr);
  for (let i = 0; i < Number(expr.digits); i++) numeral = applied(successor, 'plain', numeral);
  return numeral;
}
