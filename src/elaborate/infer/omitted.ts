// Erased term arguments that an application leaves out, as `sym e` leaves out the sides of `e`.
// They are read off the types of the other arguments, or off the expected type.

import { expanded, expandHead } from '../../core/abbreviations.ts';
import { type Applied, spineOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { sameTerm, someHead, usesBound } from '../../core/inspect.ts';
import { asSuccessor } from '../../core/numerals.ts';
import { isMeta, typed, type Typed } from '../../core/quote.ts';
import { type Pi, variableFor } from '../../core/values.ts';
import { convertibleThunks, whnf } from '../../kernel/convert.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { bodyOf, delay } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import { checkErased } from '../../kernel/typing.ts';
import { type Head, is, type Value } from '../../kernel/value.ts';
import type { Argument } from '../../syntax/tree.ts';
import { type Context, isComplete } from '../context.ts';
import { Abandoned, unlessThrown } from '../failure.ts';
import { isPending } from '../holes.ts';
import { countKept } from '../sorts.ts';
import { kernelAccepts } from './matcher.ts';

/**
 * Whether `args` skip the erased parameter of `pi`. With more of them than there are relevant
 * parameters, it is likelier that a `-` was forgotten, and that is the better complaint.
 */
export function isOmitted(context: Context, pi: Pi, args: readonly Argument[]): boolean {
  return usesBound(pi.term.body) && hasRoomFor(context, pi, args);
}

/** Whether there is a relevant parameter for each of `args` that survives erasure. */
export function hasRoomFor(context: Context, pi: Pi, args: readonly Argument[]): boolean {
  let unplaced = countKept(context, args);
  for (let type: Value = pi; unplaced > 0 && is(type, 'pi');) {
    if (!type.term.erased) unplaced--;
    type = whnf(bodyOf(type, variableFor(type).thunk), context.opacity);
  }
  return unplaced === 0;
}

/**
 * What each of `metas` stands opposite, where a pattern and its target are alike around it,
 * or come to be so if it `computes`.
 */
export function findOmitted(
  context: Context,
  metas: readonly Head[],
  pairs: readonly (readonly [pattern: Term, target: Term])[],
  computes = false,
): Map<Head, Term> {
  const found = new Map<Head, Term>();
  if (metas.length === 0) return found;
  const locals = [...context.variables(), ...(context.job.leftOpen ?? [])];
  const isForeign = (head: Head): boolean =>
    !isGlobal(head) && !isPending(head) && !locals.includes(head);
  const isOpen = (head: Head): boolean => isMeta(head) && !head.definition;

  const walk = (pattern: Term, target: Term): void => {
    if (pattern.tag === 'ref' && metas.includes(pattern.head)) {
      if (!found.has(pattern.head) && !someHead(target, isForeign)) found.set(pattern.head, target);
      return;
    }
    const ours = spineOf(erase(pattern));
    if (ours.fn.tag === 'ref' && ours.args.length === 0) {
      if (ours.fn !== pattern) walk(ours.fn, target);
      return;
    }
    // The part of the pattern before its first open argument must be what the target applies.
    const first = ours.args.findIndex(({ argument }) => someHead(argument, isOpen));
    const rest = ours.args.slice(first);
    const opposite = keptArguments(asSuccessor(target)).slice(-rest.length);
    if (first < 0 || someHead(ours.fn, isOpen)) return;
    const isAlike =
      opposite.length === rest.length &&
      convertibleThunks(delay(rest[0]!.node.fn), delay(opposite[0]!.node.fn), context.opacity);
    if (isAlike) return rest.forEach(({ argument }, i) => walk(argument, opposite[i]!.argument));
    if (!computes) return;
    const erased = erase(expanded(target));
    const computed = context.compute(erased);
    if (!sameTerm(computed, erased)) walk(pattern, computed);
  };
  for (const [pattern, target] of pairs) walk(pattern, target);
  return found;
}

/** The arguments in the erasure of `term`. Abbreviations within them stay as they are. */
function keptArguments(term: Term): Applied[] {
  if (core.isAbridged(term)) {
    const { fn, args } = spineOf(expandHead(term));
    if (fn.tag === 'ref') return args.filter(({ erased }) => !erased);
  }
  return spineOf(erase(expanded(term))).args;
}

/**
 * A typed term with the erasure of `term`, which may be the untyped side of an equation.
 * If any type will do and the term has none of its own, `β{term}` serves.
 */
export function retype(context: Context, term: Term, type: Value | undefined): Typed | undefined {
  const own = term.tag === 'ref' && term.head.classifier;
  // Erasure has dropped the type arguments of a constant such as `nil`.
  if (own && !(type && is(own, 'pi') && own.term.erased)) return { term, type: own };
  if (!type)
    return elaborateAgain(context, term, type) ?? typed(core.beta(erase(expanded(term))), core.TOP);
  if (kernelAccepts(context, term, (kernel) => checkErased(kernel, term, type)))
    return { term, type };
  return elaborateAgain(context, term, type);
}

function elaborateAgain(context: Context, term: Term, type: Value | undefined): Typed | undefined {
  const scratch = context.restart().erased();
  const found = unlessThrown(
    (error) => error instanceof Abandoned,
    () => scratch.reread(expanded(term), type),
  );
  if (!found || !isComplete(scratch)) return undefined;
  // A name that was displayed may mean something else here.
  return convertibleThunks(delay(found.term), delay(term), context.opacity) ? found : undefined;
}
