// What can be read off an expression without looking up any name.

import type { Argument, Expr, ExprOf } from '../syntax/tree.ts';

/** The function at the left end of an application, and its arguments in order. */
export function flatten(expr: Expr): { head: Expr; args: Argument[] } {
  const args: Argument[] = [];
  for (; expr.kind === 'apply'; expr = expr.fn)
    args.push({ mode: expr.mode, value: expr.argument });
  return { head: expr, args: args.reverse() };
}

export function isKindExpr(expr: Expr): boolean {
  const domains: (Expr | undefined)[] = [];
  for (;;) {
    if (expr.kind === 'binder' && expr.symbol === 'Π') {
      domains.push(expr.classifier);
      expr = expr.body;
    } else if (expr.kind === 'infix' && expr.operator === '➔') {
      domains.push(expr.left);
      expr = expr.right;
    } else if (expr.kind === 'apply') expr = expr.fn;
    // In a type, neither Π nor ➔ ranges over types.
    else if (expr.kind === 'hole') return domains.some((domain) => domain && isKindExpr(domain));
    else return expr.kind === 'star' || (expr.kind === 'name' && /(^|\.)𝒌/u.test(expr.text));
  }
}

export const isLambda = (expr: Expr): expr is ExprOf<'binder'> =>
  expr.kind === 'binder' && (expr.symbol === 'λ' || expr.symbol === 'Λ');

/** Whether inference has a chance with `expr`. */
export function isSelfTyped(expr: Expr): boolean {
  switch (expr.kind) {
    case 'binder':
      return expr.classifier !== undefined && isSelfTyped(expr.body);
    case 'beta':
      return expr.subject !== undefined;
    case 'match':
      return expr.motive !== undefined;
    case 'symmetry':
    case 'epsilon':
      return isSelfTyped(expr.proof);
    case 'rho':
    case 'let':
    case 'opacity':
      return isSelfTyped(expr.body);
    case 'phi':
      return isSelfTyped(expr.typed);
    case 'pair':
      return expr.guide !== undefined || (isSelfTyped(expr.first) && isSelfTyped(expr.second));
    case 'hole':
    case 'theta':
      return false;
    default:
      return true;
  }
}
