// ρ in all its forms.

import { isFolded } from '../kernel/convert.ts';
import { evaluate, unfold } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import { checkGuide } from '../kernel/typing.ts';
import { Head, type Thunk, type Value } from '../kernel/value.ts';
import type { ExprOf, Guide } from '../syntax/tree.ts';
import type { Context } from './context.ts';
import * as core from './core/build.ts';
import { erase } from './core/erase.ts';
import { quote, termOf, type Typed } from './core/quote.ts';
import { headNormal, unfoldsNothing } from './core/reduce.ts';
import { mapOpened, replace } from './core/substitute.ts';
import { show } from './display.ts';
import { expectEquation, expectSame, kernelAccepts, showType } from './expect.ts';
import { fail } from './failure.ts';
import { restsOnPending, unknown } from './holes.ts';
import { guideOf, markByGuide, Marker, rewritten } from './rewrite.ts';
import { check, infer } from './terms.ts';
import { untypedGuide } from './untyped.ts';

interface MarkedType {
  readonly hole: Head;
  readonly type: Term;
}

/** Checking rewrites the expected type left to right; inferring, the body's type right to left. */
export function elaborateRho(context: Context, expr: ExprOf<'rho'>, expected?: Value): Typed {
  const proof = infer(context.erased(), expr.proof);
  const [left, right] = expectEquation(context, proof.type, expr.proof, 'The type of this term');
  const body = expected ? undefined : infer(context, expr.body);
  const [source, target] = body ? [right, left] : [left, right];
  const before = expected ?? body!.type;

  context.job.at = expr;
  const { hole, type } = expr.guide
    ? followGuide(context, expr.guide, before, source)
    : findOccurrences(context, expr, before, source);
  const forward = body ? core.symmetry(proof.term) : proof.term;
  const after = evaluate(rewritten(type, hole, forward, erase(termOf(target))));
  const term = core.rho(
    proof.term,
    guideOf(type, hole),
    body?.term ?? check(context, expr.body, after),
  );
  return { term, type: expected ?? after };
}

function followGuide(context: Context, written: Guide, type: Value, source: Thunk): MarkedType {
  const { variable: hole, type: guide } = untypedGuide(context, written);
  if (!kernelAccepts(guide, (kernel) => checkGuide(kernel, guide))) {
    fail('kind-mismatch', written.type, 'This guide is not a type of kind ★.');
  }
  const sought = erase(termOf(source));
  expectSame(context, evaluate(replace(guide, hole, sought)), type, written.type);
  const search = { hole, opacity: context.opacity, deep: false };
  return { hole, type: markByGuide(quote(type), guide, sought, search) };
}

function findOccurrences(
  context: Context,
  expr: ExprOf<'rho'>,
  type: Value,
  source: Thunk,
): MarkedType {
  const { deep, occurrences } = expr;
  const hole = new Head('x');
  const needed = Math.max(1, ...(occurrences ?? []));
  let most = 0;
  for (const form of formsOf(context, type)) {
    const marker = new Marker(source, { hole, opacity: context.opacity, deep, occurrences });
    const marked = marker.type(form);
    if (marker.found >= needed && !occurrences?.includes(0)) return { hole, type: marked };
    most = Math.max(most, marker.found);
  }
  const sought = erase(termOf(source));
  if (restsOnPending(sought) || restsOnPending(quote(type))) {
    return { hole, type: unknown(context, true).term };
  }
  const shown = show(context, sought);
  const problem =
    most === 0
      ? `There is nothing to rewrite: ${shown} does not occur in`
      : `Occurrences count from 1, and ${shown} occurs only ${most === 1 ? 'once' : `${most} times`} in`;
  const advice = most === 0 && !deep ? '\nρ+ also looks inside what the terms compute to.' : '';
  return fail(
    'nothing-to-rewrite',
    expr.proof,
    `${problem}\n  ${showType(context, type)}${advice}`,
  );
}

/** The type as written, then with its head unfolded, then without β-redexes: Cedille's versions differ. */
function* formsOf(context: Context, type: Value): Generator<Term> {
  yield quote(type);
  while (isFolded(type, context.opacity)) yield quote((type = unfold(type)));
  const withoutRedexes = (part: Term): Term => {
    if (part.tag !== 'equation')
      return core.isTypeTerm(part) ? mapOpened(part, withoutRedexes) : part;
    return mapOpened(part, (side) => headNormal(erase(side), unfoldsNothing));
  };
  yield withoutRedexes(quote(type));
}
