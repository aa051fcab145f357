// The goals that stood where the inductions around a goal now stand. A case is an instance of such
// a goal, and can be the harder to prove: its hypothesis may be too weak, or on the wrong variable.

import { mentions } from '../../core/inspect.ts';
import { classifierOf, quantify } from '../../core/quote.ts';
import { isGeneratedName } from '../../core/roles.ts';
import { substitute } from '../../core/substitute.ts';
import { isRecursive, schemeOf } from '../../elaborate/datatypes/eliminators.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { unlessMisfit } from '../../meta/refusal.ts';
import { namesIn, replaceNodes } from '../../meta/trees.ts';
import { lambdasFor } from '../../meta/write.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import { childrenOf, holesOf } from '../../syntax/walk.ts';
import type { Goal } from '../goal.ts';

/** The innermost first. Each is found by checking the definition with a hole in that place. */
export function* goalsBeforeInductions(goal: Goal): Generator<Goal> {
  const { state } = goal;
  const tree = state.instantiated();
  for (const induction of inductionsIn(goal, tree)) {
    const place = build.hole();
    const before = replaceNodes(tree, new Map([[induction, place]]));
    const hole = unlessMisfit(() => state.draft.check(before))?.holes.find((x) => x.span === place);
    if (hole) yield goal.at(hole);
  }
}

/** Those around the goal, each with all its arguments. */
function inductionsIn(goal: Goal, expr: Expr): Expr[] {
  const parts: Expr[] = [];
  let head = expr;
  for (; head.kind === 'apply'; head = head.fn) parts.push(head.argument);
  const part = [...parts, ...childrenOf(head)].find((each) =>
    holesOf(each).some((hole) => hole === goal.id),
  );
  if (!part) return [];
  return [...inductionsIn(goal, part), ...(isInduction(goal, head) ? [expr] : [])];
}

function isInduction(goal: Goal, head: Expr): boolean {
  if (head.kind === 'match') return true;
  if (head.kind !== 'name' && head.kind !== 'view') return false;
  const scheme = unlessMisfit(() => schemeOf(goal.context, goal.infer(head).type));
  return scheme !== undefined && isRecursive(scheme);
}

/** `outer` and its proof, over the variables that they need, as a lemma for the case `goal`. */
export function asLemma(outer: Goal, proof: Expr, goal: Goal): { claim: Term; proof: Expr } {
  const variables = outer.context.variables();
  const withDependencies = (isChosen: (x: Head) => boolean): Head[] =>
    variables.reduceRight<Head[]>(
      (later, x) =>
        isChosen(x) || later.some((y) => y.classifier && mentions(classifierOf(y), x))
          ? [x, ...later]
          : later,
      [],
    );
  // What a module or a match binds cannot be bound again, and the case has it in the same place.
  const fixed = withDependencies((x) => goal.parameters.includes(x) || isGeneratedName(x.name));
  const own = goal.context.variables();
  const renaming = new Map(fixed.map((x) => [x, own[variables.indexOf(x)]!.term]));
  const used = namesIn(proof);
  const bound = withDependencies(
    (x) => mentions(outer.type, x) || (used.has(x.name) && outer.context.lookupLocal(x.name) === x),
  ).filter((x) => !fixed.includes(x));
  return {
    claim: substitute(quantify(bound, outer.type), renaming),
    proof: lambdasFor(bound, proof),
  };
}
