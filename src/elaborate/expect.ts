// Demands on types, and the errors when they are not met.

import * as core from '../core/build.ts';
import { erase } from '../core/erase.ts';
import { quote, termOf } from '../core/quote.ts';
import { whnf } from '../kernel/convert.ts';
import { evaluate, sidesOf } from '../kernel/evaluate.ts';
import { isKind, type Term, type TermOf } from '../kernel/term.ts';
import { type Closure, is, type Thunk, type Value } from '../kernel/value.ts';
import type { Span } from '../syntax/tree.ts';
import type { Context } from './context.ts';
import { contrast } from './display/contrast.ts';
import { show } from './display/display.ts';
import { refolded } from './display/refold.ts';
import { fail } from './failure.ts';
import { isStuck, placeholder } from './holes.ts';
import { agree, agreeTerms } from './infer/matcher.ts';
import { abstractMotive } from './infer/motive.ts';

export const showType = (context: Context, type: Value): string =>
  show(context, refolded(context, quote(type)));

/** The sides of an equation type. `role` says what the type belongs to. */
export function expectEquation(
  context: Context,
  type: Value,
  at: Span,
  role: string,
): [Thunk, Thunk] {
  const shape = whnf(type, context.opacity);
  if (is(shape, 'equation')) return sidesOf(shape);
  if (isStuck(shape)) return [placeholder(context, false).thunk, placeholder(context, false).thunk];
  return fail('not-an-equation', at, `${role} is not an equation:\n  ${showType(context, type)}`);
}

export function expectIntersection(
  context: Context,
  type: Value,
  at: Span,
  role: string,
): Closure<TermOf<'iota'>> {
  let shape = whnf(type, context.opacity);
  if (isStuck(shape)) {
    shape = evaluate(
      core.binder('iota', '_', placeholder(context, true).term, placeholder(context, true).term),
    );
  }
  if (is(shape, 'iota')) return shape;
  return fail(
    'not-an-intersection',
    at,
    `${role} is not an intersection:\n  ${showType(context, type)}`,
  );
}

/** A function type whose parts are not known yet. */
export function unknownFunction(context: Context, erased: boolean, domain?: Term): Value {
  const from = domain ?? placeholder(context, true).term;
  return evaluate(core.arrow(from, placeholder(context, true).term, erased));
}

export function expectSame(context: Context, found: Value, expected: Value, at: Span): void {
  context.job.at = at;
  if (!agree(context, found, expected)) mismatch(context, found, expected, at);
}

export function mismatch(
  context: Context,
  found: Value,
  expected: Value,
  at: Span,
  complaint?: string,
): never {
  const wanted = quote(expected);
  const what = isKind(wanted) ? 'kind' : 'type';
  const rows = contrast(context, ['expected', wanted], ['found', quote(found)]);
  return fail(`${what}-mismatch`, at, `${complaint ?? `This has the wrong ${what}.`}\n${rows}`);
}

/** Demands that two terms have convertible erasures. */
export function expectEqual(
  context: Context,
  [left, right]: [Thunk, Thunk],
  at: Span,
  complaint: string,
  labels = ['left', 'right'],
): void {
  context.job.at = at;
  if (agreeTerms(context, left, right)) return;
  const rows = contrast(
    context,
    [labels[0]!, erase(termOf(left))],
    [labels[1]!, erase(termOf(right))],
  );
  fail('not-equal', at, `${complaint}\n${rows}`);
}

/** A type of kind `kind` that gives back `goal` when it is applied to `subjects`. */
export function inferMotive(
  context: Context,
  kind: Value,
  subjects: readonly Term[],
  goal: Term,
  at: Span,
): Term {
  const { motive, fits } = abstractMotive(context, kind, subjects, goal);
  return fits ? motive : illKinded(context, motive, at);
}

export function illKinded(context: Context, motive: Term, at: Span): never {
  const advice = 'Something else in the goal depends on what is abstracted. Give the motive.';
  return fail(
    'bad-motive',
    at,
    `The motive inferred here is not well kinded:\n  ${show(context, motive)}\n${advice}`,
  );
}
