// Goals that ask for an identity function, such as `IdMapping F`. They need no search: the proof
// follows the shape of the type.

import { headOf } from '../../../core/applications.ts';
import { attempt } from '../../../kernel/budget.ts';
import type { Head } from '../../../kernel/value.ts';
import { refuse, unlessMisfit } from '../../../meta/refusal.ts';
import type { Expr } from '../../../syntax/tree.ts';
import type { Goal } from '../../goal.ts';
import { type CastType, castTypeOf, type Claim, claimOf } from './casts.ts';
import { Lifter, Obstacle } from './lifter.ts';

const STEPS = 8_000_000;

/**
 * The lifted cast if the goal asks for one, and otherwise what `search` finds. A hypothesis may
 * prove what the shape does not, so an obstacle is reported only once the search has failed too.
 */
export function byLiftingOr(goal: Goal, search: () => Expr | undefined): Expr | undefined {
  const { context } = goal;
  let casts: CastType | undefined;
  const isCastType = (former: Head): boolean => !!(casts = castTypeOf(context, former));
  const claim = attempt(STEPS, () => claimOf(context, goal.type, isCastType));
  if (!claim) return search();
  let lifted: Expr | undefined;
  try {
    lifted = attempt(STEPS, () => byLifting(goal, casts!, claim));
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
    // Between unrelated types, the place where their encodings part explains nothing.
    if (headOf(claim.from) === headOf(claim.to))
      return search() ?? refuse('no-proof', `auto found no proof, because ${error.message}`);
  }
  return lifted ?? search();
}

function byLifting(goal: Goal, casts: CastType, claim: Claim): Expr | undefined {
  const lifter = new Lifter(goal.context, casts);
  for (const explicit of [false, true]) {
    const proof = unlessMisfit(() => goal.first([lifter.prove(claim, explicit)]));
    if (proof) return proof;
  }
  return undefined;
}
