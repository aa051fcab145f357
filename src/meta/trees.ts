// Small operations on the surface trees that tactics build.

import * as build from '../syntax/build.ts';
import type { Expr, ExprOf } from '../syntax/tree.ts';
import { childrenOf, mapChildren } from '../syntax/walk.ts';

/** The proof of the same equation, read the other way. */
export const reversed = (proof: Expr): Expr =>
  proof.kind === 'symmetry' ? proof.proof : build.symmetry(proof);

export const sizeOf = (expr: Expr): number =>
  childrenOf(expr).reduce((sum, e) => sum + sizeOf(e), 1);

export function namesIn(expr: Expr, found = new Set<string>()): Set<string> {
  if (expr.kind === 'name') found.add(expr.text);
  for (const child of childrenOf(expr)) namesIn(child, found);
  return found;
}

export { replaceNodes, usesOf } from '../syntax/walk.ts';

/** Whether it is a `μ` that uses a name that it binds for its recursion. */
export function isRecursive(match: ExprOf<'match'>): boolean {
  const { recursion } = match;
  const isOwn = (name: string): boolean => name.replace(/^\w+\//, '') === recursion?.text;
  return recursion !== undefined && [...namesIn(match)].some(isOwn);
}

/** With nodes of its own, since a node is known by its identity. */
const copyOf = (expr: Expr): Expr => ({ ...mapChildren(expr, copyOf) });

export const calleeOf = (expr: Expr): Expr => (expr.kind === 'apply' ? calleeOf(expr.fn) : expr);

function isCallOf(expr: Expr, name: string): boolean {
  const callee = calleeOf(expr);
  return callee.kind === 'name' && callee.text === name;
}

/** `body` with `value` for `name`, and no new redex. Nothing if a binder would capture a name. */
export function inlined(body: Expr, name: string, value: Expr): Expr | undefined {
  const free = namesIn(value);
  let captured = false;
  const visit = (expr: Expr, bound: readonly string[]): Expr => {
    if (bound.includes(name)) return expr;
    if (bound.some((each) => free.has(each)) && namesIn(expr).has(name)) captured = true;
    if (expr.kind === 'name' && expr.text === name) return copyOf(value);
    const result = mapChildren(expr, visit);
    if (result.kind !== 'apply' || result.fn.kind !== 'binder' || !isCallOf(expr, name))
      return result;
    const reduced = inlined(result.fn.body, result.fn.name.text, result.argument);
    captured ||= !reduced;
    return reduced ?? result;
  };
  const result = visit(body, []);
  return captured ? undefined : result;
}
