// `auto`: the search, deepened until it finds a proof or its effort runs out.

import { convertsWithin } from '../../elaborate/core/values.ts';
import { attempt } from '../../kernel/budget.ts';
import { printExpr } from '../../print/print.ts';
import { refuse } from '../../proof/refusal.ts';
import { tidy, withoutInferable } from '../../proof/tidy.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import { holesOf } from '../../syntax/walk.ts';
import type { Goal } from '../goal.ts';
import { write } from '../write.ts';
import { counterexampleTo } from './counterexample.ts';
import { Effort, Exhausted } from './effort.ts';
import { Search } from './search.ts';
import { Shared } from './shared.ts';
import { State } from './state.ts';

const EFFORT = 70_000;
/** A bound on reduction too, for goals whose terms are dear to compute. */
const STEPS = 8_000_000;
const DEEPEST = 8;

export function auto(goal: Goal): Expr {
  const found = searchFor(goal, EFFORT);
  if (found) return found;
  const advice = 'Take a step by hand, or prove a lemma first: auto uses those in scope.';
  return refuse('no-proof', `auto found no proof of\n  ${goal.show()}\n${advice}`);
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

/** Throws a `Refusal` if the goal turns out to be false. */
export function searchFor(goal: Goal, allowed: number): Expr | undefined {
  const { type, erasure } = goal;
  const steps = (STEPS * allowed) / EFFORT;
  const effort = new Effort(allowed);
  // The kernel computes far faster than the search can.
  const { shape, context } = goal;
  const isComputed =
    shape.tag === 'equation' &&
    !erasure &&
    convertsWithin(steps / 2, shape.left, shape.right, context.opacity);
  if (isComputed) return build.beta();
  const deepen = (wary: boolean): Expr | undefined => {
    const shared = new Shared(goal, effort);
    const prover = new Search(shared, wary);
    const state = new State(shared, goal.context);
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
      return sound ?? (wary ? undefined : deepen(true));
    }
    return undefined;
  };
  try {
    const proof = attempt(steps, () => deepen(false));
    return proof && tidy(proof, (other) => goal.check(other));
  } catch (error) {
    if (error instanceof Exhausted) return undefined;
    throw error;
  }
}
