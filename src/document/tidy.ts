// Tactics add annotations, as scaffolding, to keep goals readable and steps reliable. Once a term
// has no holes, each one that it checks without is removed. What the user wrote is left alone.

import { attempt } from '../kernel/budget.ts';
import { Rejection } from '../kernel/context.ts';
import { isScaffold, settled } from '../meta/scaffold.ts';
import type { Expr, ExprOf } from '../syntax/tree.ts';
import { childrenOf, mapChildren } from '../syntax/walk.ts';
import { isMisfit } from '../meta/refusal.ts';
import { inlined, namesIn, replaceFirst, reversed, sizeOf } from '../meta/trees.ts';

const STEPS_FOR_A_TRIAL = 500_000;
/** Trials times nodes: a large term is tidied in part rather than slowly. */
const EFFORT = 12_000;

/** `check` throws if a term will not do. */
export function tidy(tree: Expr, check: (tree: Expr) => void): Expr {
  if (!firstScaffold(tree)) return tree;
  let trials = Math.max(3, EFFORT / sizeOf(tree));
  const accepts = (candidate: Expr): boolean => {
    trials--;
    try {
      return attempt(STEPS_FOR_A_TRIAL, () => (check(candidate), true)) ?? false;
    } catch (error) {
      if (isMisfit(error) || error instanceof Rejection) return false;
      throw error;
    }
  };
  const inferred = withoutInferable(tree);
  if (sizeOf(inferred) < sizeOf(tree) && accepts(inferred)) tree = inferred;
  for (let site = firstScaffold(tree); site && trials > 0; site = firstScaffold(tree)) {
    const [whole, part] = [tree, site];
    const plainer = plainerForms(part).find((form) => accepts(replaceFirst(whole, part, form)));
    tree = replaceFirst(whole, part, plainer ?? settled(part));
  }
  return allSettled(tree);
}

const allSettled = (expr: Expr): Expr =>
  mapChildren(isScaffold(expr) ? settled(expr) : expr, allSettled);

/** Plainest first. */
function plainerForms(expr: Expr): Expr[] {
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
      const { recursion } = expr;
      const recurs =
        recursion &&
        [...namesIn(expr)].some((name) => name.replace(/^\w+\//, '') === recursion.text);
      const plain = recursion && !recurs ? [{ ...expr, recursion: undefined }] : [];
      return [...plain, ...(expr.motive ? [settled({ ...expr, motive: undefined })] : [])];
    }
    case 'let': {
      const body = inlined(expr.body, expr.name.text, expr.value);
      return body ? [body] : [];
    }
    default:
      return [];
  }
}

export function withoutInferable(expr: Expr): Expr {
  if (expr.kind === 'apply' && isScaffold(expr)) return withoutInferable(expr.fn);
  return mapChildren(expr, withoutInferable);
}

function firstScaffold(expr: Expr): Expr | undefined {
  if (isScaffold(expr)) return expr;
  for (const child of childrenOf(expr)) {
    const found = firstScaffold(child);
    if (found) return found;
  }
  return undefined;
}
