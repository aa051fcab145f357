// The goals of a document as plain data.

import type { Hole } from '../elaborate/holes.ts';
import type { Scope } from '../elaborate/scope.ts';
import { describeGoal, type Goal, type GoalStyle } from '../modules/report.ts';
import type { Proof } from './proof.ts';

const described = new WeakMap<Hole, { key: string; scope: Scope; goal: Goal }>();

export function describeGoals(proof: Proof, style: GoalStyle): Goal[] {
  return proof.goals.map((open) => {
    // A goal may speak of the other holes of its definition, which are numbered in a row.
    const first = open.declaration.outcome.holes.find(({ name }) => name === undefined);
    const key = `${first && open.context.labelOf(first)} ${style.width} ${style.explicit}`;
    const { scope } = open.context;
    const known = described.get(open.hole);
    if (known?.key === key && known.scope === scope) return known.goal;
    const goal = describeGoal(open, style);
    described.set(open.hole, { key, scope, goal });
    return goal;
  });
}
