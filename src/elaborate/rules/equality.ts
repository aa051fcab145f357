// β, ς, ε, φ and δ.

import { delay, evaluate } from '../../kernel/evaluate.ts';
import { separable } from '../../kernel/separate.ts';
import { equation } from '../../kernel/typing.ts';
import type { Thunk, Value } from '../../kernel/value.ts';
import type { ExprOf } from '../../syntax/tree.ts';
import { checkType, STAR } from './classifiers.ts';
import type { Context } from '../context.ts';
import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { annotate, termOf, type Typed } from '../../core/quote.ts';
import { headNormal, unfoldHead, unfoldsVisible } from '../../core/reduce.ts';
import { expectEqual, expectEquation, expectSame, showType } from '../expect.ts';
import { fail } from '../failure.ts';
import { restsOnPending } from '../holes.ts';
import { check, elaborate, infer } from './terms.ts';
import { untyped } from './untyped.ts';

export function elaborateBeta(context: Context, expr: ExprOf<'beta'>, expected?: Value): Typed {
  const subject = expr.subject && delay(untyped(context.erased(), expr.subject));
  const stated = subject && equation(subject, subject);
  const term = core.beta(expr.witness && untyped(context, expr.witness));
  if (expected) {
    const sides = expectEquation(context, expected, expr, 'The type expected of β');
    expectEqual(context, sides, expr, 'The two sides do not compute to the same term.');
    if (stated) expectSame(context, stated, expected, expr);
    return { term, type: expected };
  }
  if (!stated) return fail('cannot-infer', expr, 'Nothing here says what β proves. Write β<t>.');
  return { term: annotate(term, stated), type: stated };
}

/** A rule whose premise and conclusion are equations, each made from the other by `turn`. */
function reshaping(
  context: Context,
  expr: ExprOf<'symmetry' | 'epsilon'>,
  expected: Value | undefined,
  turn: (left: Thunk, right: Thunk) => Value,
): Typed {
  if (expected) {
    const sides = expectEquation(context, expected, expr, 'The type expected here');
    return { term: check(context, expr.proof, turn(...sides)), type: expected };
  }
  const { term, type } = infer(context, expr.proof);
  return {
    term,
    type: turn(...expectEquation(context, type, expr.proof, 'The type of this term')),
  };
}

export function elaborateSymmetry(
  context: Context,
  expr: ExprOf<'symmetry'>,
  expected?: Value,
): Typed {
  const { term, type } = reshaping(context, expr, expected, (left, right) => equation(right, left));
  return { term: core.symmetry(term), type };
}

/** ε changes only how an equation is written, so it leaves nothing in the core term. */
export function elaborateEpsilon(
  context: Context,
  expr: ExprOf<'epsilon'>,
  expected?: Value,
): Typed {
  const reduce = expr.headOnly ? unfoldHead : headNormal;
  const reduced = (side: Thunk): Thunk =>
    delay(reduce(erase(termOf(side)), unfoldsVisible(context.opacity)));
  return reshaping(context, expr, expected, (left, right) =>
    equation(
      expr.side === 'right' ? left : reduced(left),
      expr.side === 'left' ? right : reduced(right),
    ),
  );
}

export function elaboratePhi(context: Context, expr: ExprOf<'phi'>, expected?: Value): Typed {
  const { term, type } = elaborate(context.erased(), expr.typed, expected);
  const erasure = untyped(context, expr.erasure);
  const proof = check(context.erased(), expr.proof, equation(delay(term), delay(erasure)));
  return { term: core.phi(proof, term, erasure), type };
}

/** The result need not be inferable if it has the expected type. */
export function inferDelta(context: Context, expr: ExprOf<'delta'>, expected?: Value): Typed {
  const stated = expr.type && checkType(context, expr.type, STAR);
  const proof = infer(context.erased(), expr.proof);
  const sides = expectEquation(context, proof.type, expr.proof, 'The type of this term');
  context.job.at = expr;
  if (!separable(...sides, context.opacity)) {
    if (!sides.some((side) => restsOnPending(termOf(side)))) {
      const message = 'δ needs an equation whose sides can be told apart, and these cannot:';
      fail('not-a-contradiction', expr.proof, `${message}\n  ${showType(context, proof.type)}`);
    }
    context.job.provisional = true;
  }
  const term = core.delta(proof.term);
  if (expected && !stated) return { term, type: expected };
  const type = stated ?? core.FALSEHOOD;
  return { term: core.chi(type, term, !stated), type: evaluate(type) };
}
