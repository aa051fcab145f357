// Using a hypothesis whose conclusion helps as a new fact: an equation, a pair, a sum, falsehood.

import type { Context } from '../../elaborate/context.ts';
import { declare } from '../../core/substitute.ts';
import { datatypeOf, isEmptyType } from '../../elaborate/datatypes/view.ts';
import { shapeOf } from '../../elaborate/unfolding.ts';
import type { Term } from '../../kernel/term.ts';
import { scaffold } from '../../meta/scaffold.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import { computesAlike } from '../../meta/unfolding/calls.ts';
import { freshName } from '../../meta/names.ts';
import { keyOf } from './key.ts';
import { claimShapeOf, type Fact, statementOf } from '../../rewriting/lemmas.ts';
import type { Search } from './search.ts';
import type { State } from './state.ts';

export function forward(
  search: Search,
  state: State,
  goal: Term,
  depth: number,
  main: boolean,
): Expr | undefined {
  const { context } = state;
  const { unifier } = search.shared;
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
      depth - 1,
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
