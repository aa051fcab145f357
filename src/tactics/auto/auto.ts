import { attempt } from '../../kernel/budget.ts';
import { refuse } from '../../proof/refusal.ts';
import { tidy, withoutInferable } from '../../proof/tidy.ts';
import type { Expr } from '../../syntax/tree.ts';
import { holesOf } from '../../syntax/walk.ts';
import type { Goal } from '../tactic.ts';
import { Effort, Exhausted } from './effort.ts';
import { Search } from './search.ts';
import { Shared } from './shared.ts';
import { State } from './state.ts';

const EFFORT = 120_000;
/** A bound on reduction too, for goals whose terms are dear to compute. */
const STEPS = 30_000_000;
const DEEPEST = 8;

export function auto(goal: Goal): Expr {
  const found = search(goal, EFFORT);
  if (found) return found;
  const advice = 'Take a step by hand, or prove a lemma first: auto uses those in scope.';
  return refuse('no-proof', `auto found no proof of\n  ${goal.show()}\n${advice}`);
}

export function search(goal: Goal, allowed: number): Expr | undefined {
  const { type, erasure } = goal;
  const effort = new Effort(allowed);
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
    const proof = attempt((STEPS * allowed) / EFFORT, () => deepen(false));
    return proof && tidy(proof, (other) => goal.check(other));
  } catch (error) {
    if (error instanceof Exhausted) return undefined;
    throw error;
  }
}
