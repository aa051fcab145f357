// Tactics put up annotations to keep goals readable and steps sure. Once a term is whole, each one
// that it can do without is taken down. What the user wrote is left alone.

import { attempt } from '../kernel/budget.ts';
import { Rejection } from '../kernel/context.ts';
import * as build from '../syntax/build.ts';
import type { Argument, Expr, ExprOf } from '../syntax/tree.ts';
import { childrenOf, mapChildren } from '../syntax/walk.ts';
import { isMisfit } from './refusal.ts';

type Marked = Expr & { readonly scaffold?: boolean; readonly implied?: readonly Argument[] };

/** Marks a `χ`, a `ρ`, a local definition, a type argument or a match's motive and recursion as dispensable. */
export const scaffold = (expr: Expr): Expr => ({ ...expr, scaffold: true }) as Marked;

/** Notes the arguments that were left out before an application's last, in case they are missed. */
export const implying = (call: Expr, implied: readonly Argument[]): Expr =>
  implied.length > 0 ? ({ ...call, implied } as Marked) : call;

/** The tree with those arguments put in, as scaffolding. */
export function spelledOut(expr: Expr): Expr {
  const { implied = [], ...bare } = mapChildren(expr, spelledOut) as Marked;
  if (bare.kind !== 'apply') return bare;
  const fn = implied.reduce(
    (inner, { mode, value }) => scaffold(build.apply(inner, value, mode)),
    bare.fn,
  );
  return { ...bare, fn };
}

const settled = (expr: Expr): Expr => ({ ...expr, scaffold: false }) as Marked;
const isScaffold = (expr: Expr): boolean => (expr as Marked).scaffold === true;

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
    const plainer = plainerForms(part).find((form) => accepts(swapped(whole, part, form)));
    tree = swapped(whole, part, plainer ?? settled(part));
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
      const inlined = substituted(expr.body, expr.name.text, expr.value);
      return inlined ? [inlined] : [];
    }
    default:
      return [];
  }
}

export const reversed = (proof: Expr): Expr =>
  proof.kind === 'symmetry' ? proof.proof : build.symmetry(proof);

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

const sizeOf = (expr: Expr): number => childrenOf(expr).reduce((sum, e) => sum + sizeOf(e), 1);

/** Only the first occurrence, since a subtree may be shared. */
function swapped(root: Expr, target: Expr, replacement: Expr): Expr {
  let done = false;
  const visit = (expr: Expr): Expr => {
    if (done) return expr;
    done = expr === target;
    return done ? replacement : mapChildren(expr, visit);
  };
  return visit(root);
}

export function namesIn(expr: Expr, found = new Set<string>()): Set<string> {
  if (expr.kind === 'name') found.add(expr.text);
  for (const child of childrenOf(expr)) namesIn(child, found);
  return found;
}

const isCallOf = (expr: Expr, name: string): boolean =>
  expr.kind === 'apply' ? isCallOf(expr.fn, name) : expr.kind === 'name' && expr.text === name;

/** Leaves no new redex. Nothing if a binder would capture a name of `value`. */
function substituted(body: Expr, name: string, value: Expr): Expr | undefined {
  const free = namesIn(value);
  let captured = false;
  const visit = (expr: Expr, bound: readonly string[]): Expr => {
    if (bound.includes(name)) return expr;
    if (bound.some((each) => free.has(each)) && namesIn(expr).has(name)) captured = true;
    if (expr.kind === 'name' && expr.text === name) return value;
    const result = mapChildren(expr, visit);
    if (result.kind !== 'apply' || result.fn.kind !== 'binder' || !isCallOf(expr, name))
      return result;
    const reduced = substituted(result.fn.body, result.fn.name.text, result.argument);
    captured ||= !reduced;
    return reduced ?? result;
  };
  const result = visit(body, []);
  return captured ? undefined : result;
}
