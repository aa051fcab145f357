// ρ in all its forms.

import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { someHead } from '../../core/inspect.ts';
import { literals, speltDownTo } from '../../core/numerals.ts';
import { quote, termOf, type Typed } from '../../core/quote.ts';
import { headNormal, unfoldsNothing } from '../../core/reduce.ts';
import { mapOpened, replace } from '../../core/substitute.ts';
import { isFolded } from '../../kernel/convert.ts';
import { evaluate, unfold } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import { checkGuide } from '../../kernel/typing.ts';
import { Head, type Thunk, type Value } from '../../kernel/value.ts';
import type { ExprOf, Guide } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { show } from '../display/display.ts';
import { expectEquation, mismatch, showType } from '../expect.ts';
import { fail, Failure } from '../failure.ts';
import { placeholder, restsOnPending } from '../holes.ts';
import { agree, kernelAccepts } from '../infer/matcher.ts';
import { isWellKinded } from '../infer/motive.ts';
import { naturalsIn } from '../naturals.ts';
import { STAR } from './classifiers.ts';
import { guideOf, markByGuide, Marker, rewritten } from './occurrences.ts';
import { check, infer } from './terms.ts';
import { untypedGuide } from './untyped.ts';

/** The side to rewrite does not occur at all, as against too few times. */
export class NoOccurrence extends Failure {}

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
  const result = rewritten(type, hole, forward, erase(termOf(target)));
  context.job.rewrites.push({ type: result, at: expr.proof });
  const after = evaluate(result);
  const term = core.rho(
    proof.term,
    guideOf(type, hole),
    body?.term ?? check(context, expr.body, after),
  );
  return { term, type: expected ?? after };
}

/** After the kernel's refusal: fails at a rewrite that left an ill-kinded type, if there is one. */
export function blameRewrites(context: Context): void {
  const faulty = context.job.rewrites.find(({ type }) => !isWellKinded(context, type, STAR));
  if (!faulty) return;
  const message =
    'This rewrite leaves a type that is not well kinded, so the kernel refused it as an inferred argument:\n' +
    `  ${show(context, faulty.type)}\nRewrite fewer occurrences, with ρ<…> or a guide.`;
  fail('kind-mismatch', faulty.at, message);
}

function followGuide(context: Context, written: Guide, type: Value, source: Thunk): MarkedType {
  const { variable: hole, type: guide } = untypedGuide(context, written);
  if (!kernelAccepts(context, guide, (kernel) => checkGuide(kernel, guide))) {
    fail('kind-mismatch', written.type, 'This guide is not a type of kind ★.');
  }
  const sought = erase(termOf(source));
  const instance = evaluate(replace(guide, hole, sought));
  context.job.at = written.type;
  if (!agree(context, instance, type)) {
    const complaint = `With ${show(context, sought)} for ${hole.name}, the guide must give the type to rewrite.`;
    mismatch(context, instance, type, written.type, complaint);
  }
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
  for (const form of formsOf(context, type, source)) {
    const marker = new Marker(source, { hole, opacity: context.opacity, deep, occurrences });
    const marked = marker.type(form);
    for (const head of marker.unfolded) context.job.unfolded.add(head);
    if (marker.found >= needed && !occurrences?.includes(0)) return { hole, type: marked };
    most = Math.max(most, marker.found);
  }
  const sought = erase(termOf(source));
  if (restsOnPending(sought) || restsOnPending(quote(type))) {
    return { hole, type: placeholder(context, true).term };
  }
  const shown = show(context, sought);
  const problem =
    most === 0
      ? `There is nothing to rewrite: ${shown} does not occur in`
      : `Occurrences count from 1, and ${shown} occurs only ${most === 1 ? 'once' : `${most} times`} in`;
  const advice =
    most === 0 && !deep
      ? '\nρ+ also looks inside what the terms compute to; a guide, inside kinds.'
      : '';
  const message = `${problem}\n  ${showType(context, type)}${advice}`;
  throw new (most === 0 ? NoOccurrence : Failure)('nothing-to-rewrite', expr.proof, message);
}

/**
 * The type as written, then with its head unfolded, then without β-redexes. Versions of Cedille
 * differ in which of these they search. Last, a number is sought inside large numerals.
 */
function* formsOf(context: Context, type: Value, source: Thunk): Generator<Term> {
  yield quote(type);
  while (isFolded(type, context.opacity)) yield quote((type = unfold(type)));
  const withoutRedexes = (part: Term): Term => {
    if (part.tag !== 'equation')
      return core.isTypeTerm(part) ? mapOpened(part, withoutRedexes) : part;
    return mapOpened(part, (side) => headNormal(erase(side), unfoldsNothing));
  };
  yield withoutRedexes(quote(type));
  if (!someHead(quote(type), (head) => literals.has(head))) return;
  const least = naturalsIn(context)?.read(erase(termOf(source)));
  if (least !== undefined) yield speltDownTo(quote(type), least);
}
