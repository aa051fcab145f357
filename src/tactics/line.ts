// A line of tactics on a document: it runs in memory, and then the text is written.

import { Worksite } from '../document/fill.ts';
import type { Proof } from '../document/proof.ts';
import type { OpenGoal } from '../modules/module.ts';
import type { Run } from './run.ts';
import type { Script } from './script.ts';
import { type GoalId, ProofState } from './state.ts';

/** The proof of a goal's declaration, in memory. */
export function workOn(
  proof: Proof,
  goal: OpenGoal,
): { state: ProofState; id: GoalId; site: Worksite } {
  const site = new Worksite(proof, goal);
  return {
    state: ProofState.of(site.draft, site.ids, site.tree),
    id: site.ids.get(goal.hole)!,
    site,
  };
}

/** Gives `proof` itself if the line leaves it as it is. */
export function runLine(proof: Proof, goal: OpenGoal, script: Script, run: Run): Proof {
  const { state: before, id, site } = workOn(proof, goal);
  const { state } = run.script(before, id, script);
  return state.isAt(before) ? proof : site.filled((tree) => state.instantiated(tree));
}
