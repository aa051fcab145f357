// Pairs and views.

import { bodyOf, delay, domainOf, evaluate } from '../../kernel/evaluate.ts';
import type { Term, TermOf } from '../../kernel/term.ts';
import { type Closure, Head, Neutral, type Value } from '../../kernel/value.ts';
import { NOTATION } from '../../syntax/notation.ts';
import { headOf } from '../../core/applications.ts';
import { codomainOf } from '../../core/inspect.ts';
import type { ExprOf, Guide } from '../../syntax/tree.ts';
import { checkType, STAR } from './classifiers.ts';
import type { Context } from '../context.ts';
import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { annotate, classifierOf, intersection, quote, type Typed } from '../../core/quote.ts';
import { expectEqual, expectIntersection, expectSame } from '../expect.ts';
import { fail, Failure } from '../failure.ts';
import { check, elaborate, infer } from './terms.ts';

export function elaboratePair(context: Context, expr: ExprOf<'pair'>, expected?: Value): Typed {
  try {
    return elaborateHalves(context, expr, expected);
  } catch (error) {
    if (!(error instanceof Failure) || !expected || !isList(context, expected)) throw error;
    const advice = 'A list is written with semicolons, as [a; b]: [a, b] makes an intersection.';
    return fail(error.code, expr, `${advice}\n${error.message}`);
  }
}

/** Whether `type` is named as that of the empty list is. */
function isList({ scope }: Context, type: Value): boolean {
  const nil = scope.lookup(NOTATION.nil)?.definition.head;
  return !!nil && type instanceof Neutral && headOf(codomainOf(classifierOf(nil))) === type.head;
}

function elaborateHalves(context: Context, expr: ExprOf<'pair'>, expected?: Value): Typed {
  let iota =
    expected && expectIntersection(context, expected, expr, 'The type expected of this pair');
  const first = elaborate(context, expr.first, iota && domainOf(iota));
  if (expr.guide) {
    const guided = guidedType(context, first.type, expr.guide);
    if (expected) expectSame(context, guided, expected, expr.guide.type);
    iota = expectIntersection(context, guided, expr, 'The guide');
  }
  const firstThunk = delay(annotate(first.term, first.type));
  const second = elaborate(context.erased(), expr.second, iota && bodyOf(iota, firstThunk));

  let secondTerm: Term = second.term;
  if (expr.proof) {
    const claim = evaluate(core.equation(erase(first.term), erase(second.term)));
    const proof = check(context.erased(), expr.proof, claim);
    secondTerm = core.phi(core.symmetry(proof), second.term, erase(first.term));
  } else {
    const complaint = 'The two halves of a pair must erase to the same term.';
    expectEqual(context, [firstThunk, delay(second.term)], expr, complaint, ['first', 'second']);
  }
  const term = core.pair(first.term, secondTerm);
  if (expected) return { term, type: expected };
  const type = iota ?? evaluate(core.binder('iota', '_', quote(first.type), quote(second.type)));
  return { term: annotate(term, type), type };
}

function guidedType(context: Context, domain: Value, { name, type }: Guide): Value {
  const variable = new Head(name.text, { classifier: domain });
  return evaluate(intersection(variable, checkType(context.bind(variable), type, STAR)));
}

export function inferView(context: Context, expr: ExprOf<'view'>): Typed {
  const { index } = expr;
  if (index !== 1 && index !== 2) {
    return fail('not-an-intersection', expr, 'An intersection has only the views .1 and .2.');
  }
  const { term, type } = infer(context, expr.pair);
  const iota = expectIntersection(context, type, expr.pair, 'The type of this term');
  return viewOf(term, iota, index);
}

/** `term.1` or `term.2`, where `term` has the type `iota`. */
export function viewOf(term: Term, iota: Closure<TermOf<'iota'>>, index: 1 | 2): Typed {
  const type = index === 1 ? domainOf(iota) : bodyOf(iota, delay(core.view(term, 1)));
  return { term: core.view(term, index), type };
}
