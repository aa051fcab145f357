// Core terms as a person would write them into a proof.

import type { Context } from '../elaborate/context.ts';
import { someHead } from '../core/inspect.ts';
import type { Typed } from '../core/quote.ts';
import { modeOf } from '../core/roles.ts';
import { Display } from '../elaborate/display/display.ts';
import { isSetAside, isUnknown } from '../elaborate/holes.ts';
import { withBraces } from '../elaborate/implicit.ts';
import { viewOf } from '../elaborate/rules/intersection.ts';
import { legibleTerm, legibleType } from '../elaborate/display/legible.ts';
import { restore } from '../elaborate/infer/restore.ts';
import type { Unifier } from '../elaborate/infer/unify.ts';
import { attempt, withBudget } from '../kernel/budget.ts';
import { convertible, whnf } from '../kernel/convert.ts';
import { evaluate } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import { type Head, is } from '../kernel/value.ts';
import { refuse, unlessMisfit } from './refusal.ts';
import * as build from '../syntax/build.ts';
import { NOTATION } from '../syntax/notation.ts';
import type { Argument, Expr } from '../syntax/tree.ts';
import { flatten, holesOf, mapChildren } from '../syntax/walk.ts';
import { type Implied, implying, isBuilt, scaffold } from './scaffold.ts';

export function write(context: Context, term: Term, explicit = false): Expr {
  if (someHead(term, (head) => isUnknown(head) && !(head.hole && isSetAside(head.hole)))) {
    refuse('unfinished', 'The goal speaks of a hole that is still open. Fill that one first.');
  }
  return withNumerals(new Display(context, { explicit, isSource: true }).expr(term));
}

/** What the top-level `name` means, under another name if a variable hides that one. */
export const writeGlobal = (context: Context, name: string): Expr =>
  context.lookupLocal(name)
    ? write(context, context.scope.lookup(name)!.typed.term)
    : build.name(name);

/** With braces on each implicit argument that a tactic put in, which tidying may then take out. */
export function braced(context: Context, expr: Expr, bound: readonly string[] = []): Expr {
  const { head } = flatten(expr);
  const isBound = head.kind === 'name' && bound.includes(head.text);
  const visit = (part: Expr): Expr => {
    let isSame = true;
    const result = mapChildren(part, (child, names) => {
      const isFunction = part.kind === 'apply' && child === part.fn;
      const next = isFunction
        ? visit(child)
        : braced(context, child, names.length > 0 ? [...bound, ...names] : bound);
      isSame &&= next === child;
      return next;
    });
    const isGiven = result.kind === 'apply' && result.argument.kind === 'given' && isBuilt(result);
    return isGiven && holesOf(result.argument).length === 0
      ? scaffold(result)
      : isSame
        ? part
        : result;
  };
  return visit(isBound ? expr : withBraces(context, expr));
}

/** `suc 3` is `4`, and `suc (suc zero)` is `2`. */
function withNumerals(expr: Expr): Expr {
  const folded = mapChildren(expr, withNumerals);
  const isSuccessor = (e: Expr): e is Expr & { kind: 'apply' } =>
    e.kind === 'apply' &&
    e.mode === 'plain' &&
    e.fn.kind === 'name' &&
    e.fn.text === NOTATION.successor;
  if (!isSuccessor(folded)) return folded;
  const { argument } = folded;
  if (argument.kind === 'numeral') return build.numeral(BigInt(argument.digits) + 1n);
  const isOne =
    isSuccessor(argument) &&
    argument.argument.kind === 'name' &&
    argument.argument.text === NOTATION.zero;
  return isOne ? build.numeral(2) : folded;
}

interface Viewed extends Typed {
  readonly expr: Expr;
}

/** A term, then its views as far as its type is an intersection. */
export function* viewsOf(context: Context, whole: Viewed, depth = 3): Generator<Viewed> {
  yield whole;
  const iota = whnf(whole.type, context.opacity);
  if (depth === 0 || !is(iota, 'iota')) return;

  for (const index of [1, 2] as const) {
    const view = { expr: build.view(whole.expr, index), ...viewOf(whole.term, iota, index) };
    yield* viewsOf(context, view, depth - 1);
  }
}

/** What was matched in an erasure may need views, casts and erased arguments to have its type. */
function writeSolution(context: Context, unifier: Unifier, unknown: Head, explicit: boolean): Expr {
  const [term, type] = [unifier.resolve(unknown.term), unifier.typeOf(unknown)];
  if (unknown.isType && !explicit) return writeType(context, term);
  const expr = write(context, term, explicit);
  if (unknown.isType) return expr;
  if (term.tag === 'ref' && term.head.classifier) {
    const wanted = evaluate(type);
    for (const view of viewsOf(context, { expr, term, type: term.head.classifier })) {
      if (convertible(view.type, wanted, context.opacity)) return view.expr;
    }
  }
  const unknowns = unifier.openIn(type);
  if (unknowns.length === 0) {
    const legible = legibleTerm(context, term, type) ?? term;
    return legible === term ? expr : write(context, legible, explicit);
  }
  const restored = restore(context, term, type, { unknowns, accepts: () => true });
  return restored ? write(context, restored) : expr;
}

/** For a type whose terms have been computed or matched, and so erased. */
export const writeType = (context: Context, type: Term): Expr =>
  write(context, legibleType(context, type));

const STEPS_TO_WRITE = 5_000_000;

/** A motive is as large as the goal, and seldom missed. Whoever misses it may have no budget open. */
const impliedType =
  (context: Context, type: Term): Implied =>
  () => {
    const written = (): Expr | undefined => unlessMisfit(() => writeType(context, type));
    const value = withBudget(2 * STEPS_TO_WRITE, () => attempt(STEPS_TO_WRITE, written));
    return value && { mode: 'type', value };
  };

/** `λ` or `Λ`, as the variable is erased or not. */
export const lambdaFor = (
  { erased }: Pick<Head, 'erased'>,
  name: string,
  body: Expr,
  classifier?: Expr,
): Expr => build.binder(erased ? 'Λ' : 'λ', name, classifier, body);

export const lambdasFor = (
  variables: readonly Pick<Head, 'name' | 'erased'>[],
  body: Expr,
  names?: readonly string[],
): Expr => variables.reduceRight((inner, x, i) => lambdaFor(x, names?.[i] ?? x.name, inner), body);

export const argumentFor = (x: Head): Argument => ({ mode: modeOf(x), value: build.name(x.name) });

/** How much of what the elaborator could infer is written out, from nothing to everything. */
export const DETAILS = ['none', 'terms', 'types', 'all'] as const;
export type Detail = (typeof DETAILS)[number];

/**
 * `fn` applied to the solutions of `unknowns`. `given` may supply an argument itself; any other
 * that is still open is a hole. An argument that could be inferred is marked as dispensable.
 */
export function writeCall(
  context: Context,
  unifier: Unifier,
  fn: Expr,
  unknowns: readonly Head[],
  detail: Detail,
  given: (unknown: Head) => Expr | undefined = () => undefined,
): Expr {
  const level = DETAILS.indexOf(detail);
  const slots = unknowns.map((unknown) => {
    const isKnown = unifier.openIn(unknown.term).length === 0;
    return { unknown, isKnown, mode: modeOf(unknown), supplied: given(unknown) };
  });
  // An argument goes to the first parameter of its mode, so none before it may be left out.
  const alike = (i: number, step: number): typeof slots => {
    const found: typeof slots = [];
    for (let j = i; slots[j] && slots[j]!.mode !== 'plain'; j += step) {
      if (slots[j]!.mode === slots[i]!.mode) found.push(slots[j]!);
    }
    return found;
  };
  let implied: Implied[] = [];
  return slots.reduce((applied, { unknown, isKnown, mode, supplied }, i) => {
    const written = (): Expr => writeSolution(context, unifier, unknown, level > 2);
    const isNeeded =
      mode === 'plain' ||
      alike(i, 1).some((slot) => slot.supplied || (mode === 'erased' && !slot.isKnown));
    const isPlaced = alike(i, -1).every((slot) => slot.isKnown);
    const isShown = mode === 'erased' ? level > 0 : level > 2 || (level > 1 && isPlaced);
    if (!isNeeded && !isShown) {
      if (isPlaced && unknown.isType)
        implied.push(impliedType(context, unifier.resolve(unknown.term)));
      else if (isPlaced) {
        const value = unlessMisfit(written);
        implied.push(() => value && { mode, value });
      }
      return applied;
    }
    const call = implying(
      build.apply(applied, supplied ?? (isKnown ? written() : build.hole()), mode),
      implied,
    );
    implied = [];
    return isNeeded || !isKnown ? call : scaffold(call);
  }, fn);
}
