// Trying a term in a goal without touching the document.

import { checkKind, checkType } from '../elaborate/rules/classifiers.ts';
import { expectEqual } from '../elaborate/expect.ts';
import { Abandoned, unlessThrown } from '../elaborate/failure.ts';
import { type Hole, KIND, restoringNotes } from '../elaborate/holes.ts';
import { isKindExpr } from '../elaborate/shapes.ts';
import { check } from '../elaborate/rules/terms.ts';
import { untyped } from '../elaborate/rules/untyped.ts';
import { delay } from '../kernel/evaluate.ts';
import { is } from '../kernel/value.ts';
import type { OpenGoal } from '../modules/module.ts';
import type { Expr } from '../syntax/tree.ts';
import { holesOf } from '../syntax/walk.ts';

/** What a filling has to meet. */
export interface Demand extends Pick<Hole, 'context' | 'classifier' | 'erasure'> {
  readonly isType: boolean;
}

/** The holes that `term` would leave, in order. Throws a `Failure` placed in `term`. */
export function trial({ context: given, classifier, erasure, isType }: Demand, term: Expr): Hole[] {
  const context = given.restart();
  if (!classifier) untyped(context, term);
  // Only the whole declaration can tell whether a kind will do in place of a type.
  else if (classifier === KIND || (is(classifier, 'star') && isKindExpr(term)))
    unlessThrown(
      (error) => error instanceof Abandoned,
      () => checkKind(context, term),
    );
  else if (isType) checkType(context, term, classifier);
  else {
    const checked = check(context, term, classifier);
    if (erasure) {
      const complaint = 'This cannot have the erasure that the goal must have.';
      const labels = ['must erase to', 'erases to'];
      expectEqual(context, [delay(erasure), delay(checked)], term, complaint, labels);
    }
  }
  const written = holesOf(term);
  const place = ({ span }: Hole): number => written.findIndex((hole) => hole === span);
  return context.job.holes.sort((a, b) => place(a) - place(b));
}

/** Takes back what `work` notes on the holes of the goal's definition. */
export const leavingNoTrace = <T>(goal: OpenGoal | undefined, work: () => T): T =>
  restoringNotes(goal?.declaration.outcome.holes ?? [], work);
