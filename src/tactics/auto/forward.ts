// Forward reasoning: a hypothesis yields a new fact, or is transported along equations to the goal.

import { applicationOf, headOf } from '../../core/applications.ts';
import { apps, isTypeTerm } from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { declare, typeApps } from '../../core/substitute.ts';
import type { Context } from '../../elaborate/context.ts';
import { datatypeOf, declaredType, isEmptyType } from '../../elaborate/datatypes/view.ts';
import { shapeOf } from '../../elaborate/unfolding.ts';
import type { Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import { freshName } from '../../meta/names.ts';
import { scaffold } from '../../meta/scaffold.ts';
import { computesAlike } from '../../meta/unfolding/calls.ts';
import { endOf } from '../../rewriting/chains.ts';
import { against, along } from '../../rewriting/congruence.ts';
import { claimShapeOf, type Fact, statementOf } from '../../rewriting/lemmas.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import { type Backward, below } from './backward.ts';
import { keyOf, type Prover, type State } from './state.ts';

export function forward(
  search: Prover & { backward: Backward },
  state: State,
  goal: Term,
  depth: number,
  main: boolean,
): Expr | undefined {
  const { context } = state;
  const { unifier } = search.problem;
  const isKnown = (claim: Term): boolean =>
    state.facts.some(({ type }) => computesAlike(type, claim, context.opacity));
  for (const fact of state.facts) {
    const variable = fact.variable!;
    if (state.spent.has(variable) || !helps(context, fact, goal, depth)) continue;
    const { variables, premises, conclusion } = statementOf(context, fact);
    // A plain implication is used up by its conclusion, so there is no choice to go back on.
    const isPlain = variables.length === premises.length;
    const left = isPlain || isEmptyType(context, conclusion) ? depth : depth - 1;
    if (left < 0) continue;
    const isErased = !context.mayUse(variable);
    const { mark } = unifier;
    for (const { later, claim } of search.backward.consequences(
      isErased ? state.erased : state,
      fact,
      below(depth),
      goal,
    )) {
      if (isKnown(claim)) continue;
      const name = freshName(context, 'h');
      const inner = state.remember(
        `forward ${keyOf(claim)} ${isErased} ${isPlain && variable.order}`,
        () => state.next(context.bind(declare(name, claim, isErased)), isPlain ? [variable] : []),
      );
      const rest = search.prove(inner, goal, left, main && isPlain);
      if (!rest && !isPlain) continue;
      const proof = rest && scaffold(build.local(name, undefined, later(), rest, isErased));
      unifier.undo(mark);
      return proof;
    }
  }
  return undefined;
}

/** Whether neither rewriting nor working back from the goal would get the same out of it. */
function helps(context: Context, fact: Fact, goal: Term, depth: number): boolean {
  const { variables, premises, conclusion } = statementOf(context, fact);
  if (variables.length === 0) return false;
  if (claimShapeOf(context, conclusion).tag === 'equation')
    return premises.length > 0 || isEmptyType(context, goal) || depth > 1;
  const isUsable = context.mayUse(fact.variable!);
  if (isEmptyType(context, conclusion)) return !isUsable || !isEmptyType(context, goal);
  if (!isUsable) return false;
  const datatype = datatypeOf(context, conclusion);
  if (!datatype) return shapeOf(context, conclusion).tag === 'iota';
  return datatype.isIndexed || !(datatype.isRecursive || datatype.isEnumeration);
}

/** Holds the terms of a type together, so that they can be rewritten as one. */
const TUPLE = new Head('tuple');

/** Proves a goal such as `P (add n zero)` from a fact about equal terms. */
export function transported(
  search: Prover,
  state: State,
  goal: Term,
  depth: number,
): Expr | undefined {
  const { context, completion } = state;
  const { fn, args } = applicationOf(erase(goal));
  if (fn.tag !== 'ref' || args.every(isTypeTerm)) return undefined;
  const packed = (all: readonly Term[]): Term =>
    search.problem.terms.normal(
      apps(
        TUPLE.term,
        all.filter((part) => !isTypeTerm(part)),
      ),
    );
  const frame = (tuple: Term): Term => {
    const parts = applicationOf(tuple).args;
    return typeApps(
      fn,
      args.map((part) => (isTypeTerm(part) ? part : parts.shift()!)),
    );
  };

  const ours = packed(args);
  for (const fact of state.usableFacts.filter(({ type }) => headOf(type) === fn.head)) {
    const theirs = packed(applicationOf(erase(fact.type)).args);
    const join =
      computesAlike(frame(theirs), fact.type, context.opacity) &&
      completion.connect(ours, theirs, Math.min(depth, 2));
    if (join)
      return along(context, join.left, frame, against(context, join.right, frame, fact.expr));
  }
  // Any other name for a type is seen through, and its equations are met one by one.
  const isAtom = declaredType(context, goal) !== undefined || (depth > 0 && !fn.head.definition);
  const chain = isAtom ? completion.normalise(ours) : [];
  const rest = chain.length > 0 ? search.prove(state, frame(endOf(ours, chain)), depth) : undefined;
  return rest && along(context, chain, frame, rest);
}
