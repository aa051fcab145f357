// `auto`: the search, deepened until it finds a proof or its effort runs out.

import { declare } from '../../core/substitute.ts';
import { convertsWithin } from '../../core/values.ts';
import { attempt, OutOfFuel, stepsLeft, withBudget } from '../../kernel/budget.ts';
import type { Head } from '../../kernel/value.ts';
import { printExpr } from '../../print/print.ts';
import { refuse, unlessMisfit } from '../../meta/refusal.ts';
import { tidy, withoutInferable } from '../../document/tidy.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import { holesOf } from '../../syntax/walk.ts';
import { hypothesisFor } from '../basic.ts';
import type { Goal } from '../goal.ts';
import { freshName } from '../../meta/names.ts';
import { write } from '../../meta/write.ts';
import { counterexampleTo } from './counterexample.ts';
import { Effort, Exhausted } from '../../rewriting/effort.ts';
import { asLemma, goalsBeforeInductions } from './enclosing.ts';
import { byLiftingOr } from './mapping/mapping.ts';
import { introduced, omissions, spentRecursions } from './relevance.ts';
import { Search } from './search.ts';
import { Problem, State } from './state.ts';

const EFFORT = 70_000;
/** A bound on reduction too, for goals whose terms are dear to compute. */
const STEPS = 8_000_000;
const DEEPEST = 8;
const MOST_OMISSIONS = 12;

export function auto(goal: Goal): Expr {
  const found = byLiftingOr(goal, () => proofOf(goal) ?? fromBeforeInduction(goal));
  if (found) return tidy(found, (other) => goal.check(other));
  const advice = 'Take a step by hand, or prove a lemma first: auto uses those in scope.';
  return refuse('no-proof', `auto found no proof of\n  ${goal.show()}\n${advice}`);
}

/** Throws a `Refusal` if the goal turns out to be false. */
function proofOf(goal: Goal): Expr | undefined {
  return searchFor(goal) ?? afresh(() => byHypothesis(goal)) ?? withFewerHypotheses(goal);
}

/** A further try has a budget of its own, so that what was tried before it makes no difference. */
function afresh<T>(work: () => T): T | undefined {
  try {
    return withBudget(stepsLeft(), () => unlessMisfit(work));
  } catch (error) {
    if (error instanceof OutOfFuel) return undefined;
    throw error;
  }
}

function byHypothesis(goal: Goal): Expr | undefined {
  const { inner, around } = introduced(goal);
  const found = inner === goal ? undefined : hypothesisFor(inner);
  return hypothesisFor(goal) ?? (found && goal.first([around(found)]));
}

function withFewerHypotheses(goal: Goal): Expr | undefined {
  const { inner, around } = introduced(goal);
  for (const omitted of omissions(inner).slice(0, MOST_OMISSIONS)) {
    const proof = afresh(() => {
      const found = searchFor(inner, omitted);
      return found && goal.first([around(found)]);
    });
    if (proof) return proof;
  }
  return undefined;
}

function fromBeforeInduction(goal: Goal): Expr | undefined {
  const { context, type } = goal;
  const name = freshName(context, 'lemma');
  for (const outer of goalsBeforeInductions(goal)) {
    const proof = afresh(() => {
      const found = proofOf(outer);
      if (!found) return undefined;
      const { claim, proof } = asLemma(outer, found, goal);
      const rest = proofOf(goal.within(context.bind(declare(name, claim)), type));
      const stated = (explicit: boolean): Expr =>
        build.local(name, write(context, claim, explicit), proof, rest!);
      return rest && goal.first([stated(false), stated(true)]);
    });
    if (proof) return proof;
  }
  return undefined;
}

function expectNoCounterexample(goal: Goal, state: State, effort: Effort): void {
  const found = attempt(STEPS / 8, () =>
    counterexampleTo(goal.context, state.variables.toReversed(), goal.type, effort),
  );
  if (!found) return;
  const values = [...found.values].map(
    ([{ name }, value]) => `${name} = ${printExpr(write(found.context, value))}`,
  );
  const when = values.length > 0 ? ` for ${values.join(', ')}` : '';
  refuse('no-proof', `auto found no proof, because the goal is false${when}:\n  ${goal.show()}`);
}

function searchFor(goal: Goal, omitted: readonly Head[] = []): Expr | undefined {
  const { type, erasure } = goal;
  const ignored = new Set([...omitted, ...spentRecursions(goal.context)]);
  // The kernel computes far faster than the search can.
  const { shape, context } = goal;
  const isComputed =
    shape.tag === 'equation' &&
    !erasure &&
    convertsWithin(STEPS / 2, shape.left, shape.right, context.opacity);
  if (isComputed) return build.beta();
  const deepen = (checksEachStep: boolean): Expr | undefined => {
    const effort = new Effort(EFFORT);
    const problem = new Problem(goal, effort, ignored, checksEachStep);
    const prover = new Search(problem);
    const state = new State(problem, goal.context);
    for (let depth = 0; depth <= DEEPEST; depth++) {
      const proof = erasure
        ? prover.first(prover.erasing.solve(state, type, erasure, depth), (each) =>
            goal.accepts(each),
          )
        : prover.prove(state, type, depth, true);
      if (!proof && depth === 0) expectNoCounterexample(goal, state, effort);
      if (!proof) continue;
      // The search matches untyped terms, so now and then it finds what is no proof.
      const sound = [proof, withoutInferable(proof)].find(
        (each) => holesOf(each).length === 0 && goal.accepts(each),
      );
      return sound ?? (checksEachStep ? undefined : deepen(true));
    }
    return undefined;
  };
  try {
    return attempt(STEPS, () => deepen(false));
  } catch (error) {
    if (error instanceof Exhausted) return undefined;
    throw error;
  }
}
