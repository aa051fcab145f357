// Trying a term in a goal without touching the document.

import { checkType } from '../elaborate/classifiers.ts';
import { expectEqual } from '../elaborate/expect.ts';
import type { Hole } from '../elaborate/holes.ts';
import { check } from '../elaborate/terms.ts';
import { untyped } from '../elaborate/untyped.ts';
import { delay } from '../kernel/evaluate.ts';
import type { OpenGoal } from '../modules/module.ts';
import type { Expr } from '../syntax/tree.ts';

/** The holes that `term` would leave, in order. Throws a `Failure` placed in `term`. */
export function trial(goal: OpenGoal, term: Expr): Hole[] {
  const { classifier, erasure, head } = goal.hole;
  const context = goal.context.restart();
  return leavingNoTrace(goal, () => {
    if (!classifier) untyped(context, term);
    else if (head.isType) checkType(context, term, classifier);
    else {
      const checked = check(context, term, classifier);
      if (erasure) {
        const complaint = 'This cannot have the erasure that the goal must have.';
        const labels = ['must erase to', 'erases to'];
        expectEqual(context, [delay(erasure), delay(checked)], term, complaint, labels);
      }
    }
    return context.job.holes;
  });
}

/** Elaboration notes on each hole what waits for it. What `work` notes is taken back. */
export function leavingNoTrace<T>({ declaration }: OpenGoal, work: () => T): T {
  const notes = declaration.outcome.holes.map((hole) => {
    return { hole, erasure: hole.erasure, conditions: hole.conditions.length };
  });
  try {
    return work();
  } finally {
    for (const { hole, erasure, conditions } of notes) {
      hole.erasure = erasure;
      hole.conditions.length = conditions;
    }
  }
}
