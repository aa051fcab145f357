// Trying a term in a goal without touching the document.

import { someHead } from '../core/inspect.ts';
import { quote } from '../core/quote.ts';
import { expectEqual } from '../elaborate/expect.ts';
import { Abandoned, Failure, unlessThrown } from '../elaborate/failure.ts';
import { type Hole, isPlaceholder, KIND } from '../elaborate/holes.ts';
import { checkKind, checkType } from '../elaborate/rules/classifiers.ts';
import { check } from '../elaborate/rules/terms.ts';
import { untyped } from '../elaborate/rules/untyped.ts';
import { isKindExpr } from '../elaborate/shapes.ts';
import { delay } from '../kernel/evaluate.ts';
import { is, nextOrder } from '../kernel/value.ts';
import { isMisfit, unlessMisfit } from '../meta/refusal.ts';
import { spelledOut } from '../meta/scaffold.ts';
import { sameTree } from '../syntax/same-tree.ts';
import { type Expr, nowhere, type Span } from '../syntax/tree.ts';
import { holesOf } from '../syntax/walk.ts';

/** What a filling has to meet. */
export interface Demand extends Pick<Hole, 'context' | 'classifier' | 'erasure'> {
  readonly isType: boolean;
}

export interface Trial {
  /** Those that the term leaves, in order. */
  readonly holes: readonly Hole[];
  /** Whether something was let pass, being stuck on a hole. */
  readonly isProvisional: boolean;
  /** The order of the oldest variable that the term can bind. */
  readonly since: number;
}

/** Throws a `Failure` placed in `term`. */
export function trial({ context: given, classifier, erasure, isType }: Demand, term: Expr): Trial {
  const context = given.restart();
  const since = nextOrder();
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
  const { holes, provisional } = context.job;
  if (holes.length > 1) {
    const places = new Map<Span, number>(holesOf(term).map((hole, i) => [hole, i]));
    holes.sort((a, b) => places.get(a.span)! - places.get(b.span)!);
  }
  return { holes, isProvisional: provisional, since };
}

/** Whether the goal's type has a part that inference left open. */
export const isVague = ({ classifier }: Hole): boolean =>
  classifier !== undefined && someHead(quote(classifier), isPlaceholder);

/**
 * With more to go by, what an earlier step left to inference may be inferred otherwise. So where
 * `check` fails or gives something vague, it is tried with those arguments written out.
 */
export function sturdily<T>(
  tree: Expr,
  check: (tree: Expr) => T,
  isPoor: (result: T) => boolean,
): T {
  const inFull = (): T | undefined => {
    const sturdy = spelledOut(tree);
    return sameTree(sturdy, tree) ? undefined : unlessMisfit(() => check(sturdy));
  };
  try {
    const result = check(tree);
    return (isPoor(result) ? inFull() : undefined) ?? result;
  } catch (error) {
    const result = isMisfit(error) && inFull();
    if (result) return result;
    // Its place is in no one step.
    throw error instanceof Failure ? new Failure(error.code, nowhere, error.message) : error;
  }
}
