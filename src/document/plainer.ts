// What might stand in place of a tactic's scaffolding. Only checking can tell whether it will do.

import { isBuilt, isScaffold, settled } from '../meta/scaffold.ts';
import { inlined, isRecursive, reversed, sizeOf, usesOf } from '../meta/trees.ts';
import * as build from '../syntax/build.ts';
import { NOTATION } from '../syntax/notation.ts';
import type { Expr, ExprOf } from '../syntax/tree.ts';
import { flatten, mapChildren } from '../syntax/walk.ts';

/** Plainest first. */
export function plainerForms(expr: Expr): Expr[] {
  if (!isScaffold(expr)) return expr.kind === 'apply' ? contracted(expr) : [];
  switch (expr.kind) {
    case 'chi': {
      const { body } = expr;
      const hidesRewrite = body.kind === 'rho' && !body.deep && !body.guide && !body.occurrences;
      return hidesRewrite ? [body, { ...body, deep: true }] : [body];
    }
    case 'rho': {
      const bare = settled({ ...expr, guide: undefined }) as ExprOf<'rho'>;
      const direct = expr.body.kind === 'beta' ? [expr.proof, reversed(expr.proof)] : [];
      if (!expr.guide) return direct;
      const picked = [1, 2].map((place) => ({ ...bare, occurrences: [place] }));
      return [expr.body, ...direct, bare, { ...bare, deep: true }, ...picked];
    }
    case 'apply':
      return [expr.fn];
    case 'match': {
      const plain = expr.recursion && !isRecursive(expr) ? [{ ...expr, recursion: undefined }] : [];
      return [...plain, ...(expr.motive ? [settled({ ...expr, motive: undefined })] : [])];
    }
    case 'let': {
      const { name, classifier, value } = expr;
      const isWorthAName = classifier && sizeOf(value) > 5 && usesOf(expr.body, name.text) > 1;
      const body = !isWorthAName && inlined(expr.body, name.text, value);
      return body ? [body] : [];
    }
    default:
      return [];
  }
}

/** `(χ T - λ x. b) a`, which `revert` and `generalize` write, as `b` with `a` for `x`. */
function contracted(call: Expr): Expr[] {
  const { head, args } = flatten(call);
  if (head.kind !== 'chi' || !isScaffold(head)) return [];
  let body: Expr | undefined = head.body;
  for (const [i, { value }] of args.entries()) {
    if (body.kind !== 'binder') return [build.applyAll(body, args.slice(i))];
    body = inlined(body.body, body.name.text, value);
    if (!body) return [];
  }
  return [body];
}

export function withoutInferable(expr: Expr): Expr {
  if (expr.kind === 'apply' && isScaffold(expr)) return withoutInferable(expr.fn);
  return mapChildren(expr, withoutInferable);
}

/** Without the local definitions that only clear a name, or that nothing uses. */
export function withoutUnused(root: Expr): Expr {
  const pruned = (expr: Expr, free: Set<string>): Expr => {
    if (expr.kind === 'name') free.add(expr.text);
    const within = (child: Expr, bound: readonly string[]): Expr => {
      if (bound.length === 0) return pruned(child, free);
      const outer = bound.filter((name) => free.delete(name));
      const result = pruned(child, free);
      for (const name of bound) free.delete(name);
      for (const name of outer) free.add(name);
      return result;
    };
    if (expr.kind !== 'let' || !isScaffold(expr)) return mapChildren(expr, within);
    const { name, classifier, value } = expr;
    if (value.kind === 'name' && value.text === name.text && !classifier)
      return pruned(expr.body, free);
    const wasFree = free.delete(name.text);
    const body = pruned(expr.body, free);
    const isUsed = free.delete(name.text);
    if (wasFree) free.add(name.text);
    if (!isUsed) return body;
    return {
      ...expr,
      classifier: classifier && pruned(classifier, free),
      value: pruned(value, free),
      body,
    };
  };
  return pruned(root, new Set());
}

/** The last touches, which leave the same term: tuples for the pairs that tactics built. */
export function polished(expr: Expr): Expr {
  const result = mapChildren(expr, polished);
  if (result.kind === 'symmetry' && result.proof.kind === 'symmetry' && isBuilt(result))
    return result.proof.proof;
  const { head, args } = flatten(result);
  const isPair = head.kind === 'name' && head.text === NOTATION.pair && isBuilt(head);
  if (!isPair || args.length !== 2 || args.some(({ mode }) => mode !== 'plain')) return result;
  const [first, rest] = [args[0]!.value, args[1]!.value];
  return build.sequence('tuple', [first, ...(rest.kind === 'tuple' ? rest.items : [rest])]);
}
