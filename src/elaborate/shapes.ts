// What can be read off an expression without looking up any name.

import type { DatatypeSyntax, Expr, ExprOf, Name, Parameter } from '../syntax/tree.ts';
import { childrenOf } from '../syntax/walk.ts';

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
    case 'cases':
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

/** `result` under a quantifier for each parameter. In a type, only `∀` ranges over types. */
export function quantified(parameters: readonly Parameter[], result: Expr): Expr {
  const isType = !isKindExpr(result);
  return parameters.reduceRight((body: Expr, { name, erased, classifier, start }): Expr => {
    const symbol = isType && (erased || isKindExpr(classifier)) ? '∀' : 'Π';
    return {
      kind: 'binder',
      start,
      end: Math.max(body.end, classifier.end),
      symbol,
      name,
      classifier,
      body,
    };
  }, result);
}

/** The fields of a record that are named, survive erasure, and have a type that can be stated. */
export function projectionsOf({ constructors }: DatatypeSyntax): Name[] {
  const fields = constructors.length === 1 ? constructors[0]!.fields : [];
  const hidden = new Set<string>();
  const isHidden = (expr: Expr): boolean =>
    expr.kind === 'name' ? hidden.has(expr.text) : childrenOf(expr).some(isHidden);
  return fields.flatMap(({ name, erased, classifier }) => {
    if (name.text !== '_' && !erased && !isKindExpr(classifier) && !isHidden(classifier))
      return name;
    hidden.add(name.text);
    return [];
  });
}
