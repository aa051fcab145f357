// The sides of an equation need no types, so a slip in a statement would go unnoticed. Without
// braces, they are expected to have one type all the same.

import { attempt } from '../../kernel/budget.ts';
import { whnf } from '../../kernel/convert.ts';
import { bodyOf } from '../../kernel/evaluate.ts';
import { is, type Value } from '../../kernel/value.ts';
import { variableFor } from '../../core/values.ts';
import { type Expr, type ExprOf, nowhere } from '../../syntax/tree.ts';
import { type Context, isComplete } from '../context.ts';
import { Abandoned, Failure, unlessFaulty } from '../failure.ts';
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
  const cause = context.job.warnings.get(fault.span.start);
  context.warn('untyped-side', fault.span, cause?.message ?? message);
}

/** Where terms are untyped, `a - b` is accepted whatever `a` is, and means `a`. */
export function warnOfSubtraction(context: Context, { fn, argument }: ExprOf<'apply'>): void {
  if (argument.end === nowhere.end || !readsAsSubtraction(context, fn, argument)) return;
  const message =
    'This is no subtraction: a - marks an erased argument, which is dropped here. ' +
    'To subtract, write ∸, which Data.Nat.Arith has.';
  context.warn('misleading-notation', argument, message);
}

function readsAsSubtraction(context: Context, fn: Expr, argument: Expr): boolean {
  const isSpaced = argument.start - fn.end >= ' - '.length;
  if (!isSpaced && argument.kind !== 'numeral' && fn.kind === 'apply') return false;
  const verdict = attempt(STEPS_TO_TYPE, () => {
    const scratch = context.restart().erased();
    const type = unlessFaulty(() => infer(scratch, fn).type);
    // With no type to go by, only how it is written tells.
    if (!type)
      return (
        argument.kind === 'numeral' ||
        (isSpaced && isAtom(fn.kind === 'apply' ? fn.argument : fn) && isAtom(argument))
      );
    return isComplete(scratch) && !takesErasedTerm(type);
  });
  return verdict ?? false;
}

/** Anything else has parentheses, which widen the gap as a space does. */
const isAtom = ({ kind }: Expr): boolean => kind === 'name' || kind === 'numeral';

/** After the type arguments, which may be left out. */
function takesErasedTerm(type: Value): boolean {
  const shape = whnf(type, null);
  if (!is(shape, 'pi')) return false;
  const variable = variableFor(shape);
  return variable.isType ? takesErasedTerm(bodyOf(shape, variable.thunk)) : shape.term.erased;
}
