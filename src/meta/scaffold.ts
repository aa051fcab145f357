// Marks on the trees that tactics write, for the parts that a finished term may do without.

import type { Split } from '../elaborate/datatypes/split.ts';
import * as build from '../syntax/build.ts';
import type { Argument, Expr, Span } from '../syntax/tree.ts';
import { mapChildren } from '../syntax/walk.ts';

/** An argument that was left out, which is written only if it is missed. Nothing if it cannot be. */
export type Implied = () => Argument | undefined;

type Marked = Expr & {
  readonly scaffold?: boolean;
  readonly implied?: readonly Implied[];
  readonly split?: Split | undefined;
};

/** Marks the name of an eliminator whose call may be written as a `match`. */
export const splitting = (fn: Expr, split: Split | undefined): Expr => ({ ...fn, split }) as Marked;
export const splitOf = (fn: Expr): Split | undefined => (fn as Marked).split;

/**
 * Marks as dispensable a `χ`, a `ρ`, a local definition, a type argument, or a match's motive
 * and recursion.
 */
export const scaffold = (expr: Expr): Expr => ({ ...expr, scaffold: true }) as Marked;

/** Notes the arguments that were left out before an application's last, in case they are missed. */
export const implying = (call: Expr, implied: readonly Implied[]): Expr =>
  implied.length > 0 ? ({ ...call, implied } as Marked) : call;

/** The tree with those arguments put in, as scaffolding. */
export function spelledOut(expr: Expr): Expr {
  if (expr.kind === 'hole') return expr;
  const { implied = [], ...bare } = mapChildren(expr, spelledOut) as Marked;
  if (bare.kind !== 'apply') return bare;
  const fn = implied
    .flatMap((argument) => argument() ?? [])
    .reduce((inner, { mode, value }) => scaffold(build.apply(inner, value, mode)), bare.fn);
  return { ...bare, fn };
}

/** Whether a tactic made the node. One that the user typed has a place. */
export const isBuilt = ({ end }: Span): boolean => end === 0;

export const settled = (expr: Expr): Expr => ({ ...expr, scaffold: false }) as Marked;
export const isScaffold = (expr: Expr): boolean => (expr as Marked).scaffold === true;

export const allSettled = (expr: Expr): Expr =>
  mapChildren(isScaffold(expr) ? settled(expr) : expr, allSettled);
