// The goals of a document as plain data.

import type { Hole } from '../elaborate/holes.ts';
import type { Scope } from '../elaborate/scope.ts';
import { describeGoal, labelOf, type Goal, type GoalStyle } from '../modules/goals.ts';
import { isError } from '../modules/module.ts';
import { holds } from '../syntax/tree.ts';
import type { Proof } from './proof.ts';
import { repairOf } from './repair.ts';

interface Described {
  readonly goal: Goal;
  readonly key: string;
  readonly scope: Scope;
  /** The holes of its definition and the first one's number, if it speaks of any. */
  readonly numbering: readonly [holes: readonly Hole[], first: string | undefined] | undefined;
}

/** A step leaves most holes as they were, though it may number them afresh. */
const described = new WeakMap<Hole, Described>();

export function describeGoals(proof: Proof, style: GoalStyle): Goal[] {
  const key = `${style.width} ${style.explicit}`;
  const goals = proof.goals.map((open) => {
    const { scope } = open.context;
    const { holes } = open.declaration.outcome;
    const first = holes.find(({ name }) => name === undefined);
    const numbering = [holes, first && open.context.labelOf(first)] as const;
    const known = described.get(open.hole);
    const isRenumbered = known?.numbering?.some((part, i) => part !== numbering[i]);
    if (known?.key === key && known.scope === scope && !isRenumbered)
      return { ...known.goal, name: labelOf(open) };
    const goal = describeGoal(open, style);
    const speaksOfHoles = JSON.stringify({ ...goal, name: '' }).includes('?');
    described.set(open.hole, {
      goal,
      key,
      scope,
      numbering: speaksOfHoles ? numbering : undefined,
    });
    return goal;
  });
  const { problems, text } = proof.module;
  const failures = problems.filter(({ isOfStep }) => isOfStep);
  return proof.goals.map((open, i) => {
    const problem = failures.find((each) => holds(open, each));
    if (!problem) return goals[i]!;
    const step = text.slice(open.start, open.end).replace(/\r\n?/g, '\n');
    const isNext = problem === problems.find((each) => isError(each) && each.remedy);
    const repair = isNext && repairOf(proof.module, problem)?.title;
    return {
      ...goals[i]!,
      failed: {
        step,
        message: problem.message,
        ...(repair && { repair }),
        ...(!isError(problem) && { waits: true }),
      },
    };
  });
}
