// The expression that a query is about.

import { erase } from '../core/erase.ts';
import { quote } from '../core/quote.ts';
import { keeping } from '../core/telescope.ts';
import type { Context } from '../elaborate/context.ts';
import { unlessUninferable } from '../elaborate/failure.ts';
import type { Sort } from '../elaborate/names.ts';
import { checkKind, inferKind } from '../elaborate/rules/classifiers.ts';
import { infer } from '../elaborate/rules/terms.ts';
import { untyped } from '../elaborate/rules/untyped.ts';
import { countKept, sortOf } from '../elaborate/sorts.ts';
import { shapeOf } from '../elaborate/unfolding.ts';
import type { Term } from '../kernel/term.ts';
import { refuse } from '../meta/refusal.ts';
import { parseExpr } from '../syntax/parse.ts';
import type { Expr } from '../syntax/tree.ts';
import { flatten } from '../syntax/walk.ts';
import type { CommandCall } from './command.ts';

export interface Subject {
  /** The focused goal's, if there is one. Nothing is kept, so erased variables may be used. */
  readonly context: Context;
  readonly expr: Expr;
  readonly sort: Sort;
}

export function subjectOf({ line, from, argument, proof }: CommandCall): Subject {
  if (argument === '') refuse('usage', `Give an expression, as in \`${line.trim()} add 1 2\`.`);
  const expr = parseExpr(line, from);
  const context = proof.context.erased();
  return { context, expr, sort: sortOf(context, expr) ?? 'term' };
}

/** A type or a kind. */
export const classifierFrom = ({ context, expr, sort }: Subject): Term =>
  sort === 'kind' ? checkKind(context, expr) : inferKind(context, expr).term;

interface Program {
  readonly erasure: Term;
  /** As far as it is known. It only guides how a result is shown. */
  readonly type: Term | undefined;
}

/** A type error is reported, but a term whose type cannot be inferred runs all the same. */
export function programFrom({ context, expr }: Subject): Program {
  const found = unlessUninferable(() => infer(context, expr));
  if (found) return { erasure: erase(found.term), type: quote(found.type) };
  return { erasure: untyped(context, expr), type: resultType(context, expr) };
}

/** What a function returns, whatever its arguments: `length nil` is some `Nat`. */
function resultType(context: Context, expr: Expr): Term | undefined {
  const { head, args } = flatten(expr);
  const type = args.length > 0 ? unlessUninferable(() => infer(context, head))?.type : undefined;
  const expose = (rest: Term): Term => shapeOf(context, rest);
  return type && keeping(quote(type), countKept(context, args), { expose })?.result;
}
