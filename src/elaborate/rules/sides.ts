// The sides of an equation need no types, so a slip in a statement would go unnoticed. Without
// braces, they are expected to have one type all the same.

import { attempt } from '../../kernel/budget.ts';
import type { Expr, ExprOf } from '../../syntax/tree.ts';
import { type Context, isComplete } from '../context.ts';
import { Abandoned, Failure } from '../failure.ts';
import { check, infer } from './terms.ts';

/** An equation that takes longer to type is given the benefit of the doubt. */
const STEPS_TO_TYPE = 200_000;

export function warnOfUntypedSide(context: Context, { left, right }: ExprOf<'infix'>): void {
  /** Nothing if `second` has the type of `first`, or if that cannot be told. */
  const faultOf = (first: Expr, second: Expr): Failure | undefined => {
    const scratch = context.restart().erased();
    try {
      attempt(STEPS_TO_TYPE, () => check(scratch, second, infer(scratch, first).type));
      return undefined;
    } catch (error) {
      if (error instanceof Abandoned) return undefined;
      if (error instanceof Failure) return isComplete(scratch) ? error : undefined;
      throw error;
    }
  };
  const forward = faultOf(left, right);
  const backward = forward && faultOf(right, left);
  if (!backward) return;
  const fault = [forward, backward].find(({ code }) => code !== 'cannot-infer');
  if (!fault) return;
  const advice = 'Write the equation in braces if that is meant.';
  const message = `The sides of this equation are not terms of one type. ${advice}\n${fault.message}`;
  context.warn('untyped-side', fault.span, message);
}
