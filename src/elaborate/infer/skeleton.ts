// The typed applications that erase to a given one. Its erasure is their skeleton: only the erased
// arguments and the views are left to find.

import * as core from '../../core/build.ts';
import { usesBound } from '../../core/inspect.ts';
import { instantiate } from '../../core/substitute.ts';
import type { Term, TermOf } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { shapeOf } from '../unfolding.ts';
import type { Unifier } from './unify.ts';

const MOST_STEPS = 32;

/** An argument, which is an unknown until it is supplied. */
export interface Slot {
  readonly unknown: Head;
  /** What it must erase to, if it is kept. */
  readonly erasure: Term | undefined;
  /** Whether it is a type, or later types mention it. */
  readonly isInferable: boolean;
}

export interface Skeleton {
  readonly term: Term;
  readonly type: Term;
  /** The arguments and the views so far. */
  readonly steps: readonly (Slot | 1 | 2)[];
}

export const slotsOf = ({ steps }: Skeleton): Slot[] =>
  steps.filter((step) => typeof step === 'object');

/** With one more argument. */
export function extended(
  unifier: Unifier,
  { term, steps }: Skeleton,
  pi: TermOf<'pi'>,
  erasure?: Term,
): Skeleton {
  const unknown = unifier.bind(pi);
  const argument = erasure ?? unknown.term;
  return {
    term: (pi.erased ? core.erasedApp : core.app)(term, argument),
    type: instantiate(pi.body, argument),
    steps: [...steps, { unknown, erasure, isInferable: unknown.isType || usesBound(pi.body) }],
  };
}

/** Each way to give `start` the arguments `args`, with erased ones and views among them. */
export function* skeletons(
  context: Context,
  unifier: Unifier,
  start: Skeleton,
  args: readonly Term[],
): Generator<Skeleton> {
  if (args.length === 0) yield start;
  if (start.steps.length > MOST_STEPS) return;
  const shape = shapeOf(context, start.type);
  if (shape.tag === 'iota') {
    for (const index of [1, 2] as const) {
      const type = index === 1 ? shape.domain : instantiate(shape.body, core.view(start.term, 1));
      const viewed = { term: core.view(start.term, index), type, steps: [...start.steps, index] };
      yield* skeletons(context, unifier, viewed, args);
    }
  }
  if (shape.tag !== 'pi' || (!shape.erased && args.length === 0)) return;
  const next = extended(unifier, start, shape, shape.erased ? undefined : args[0]);
  yield* skeletons(context, unifier, next, args.slice(shape.erased ? 0 : 1));
}

/** Each way to supply all of `slots`, by their unknowns. */
export function* supplies<T>(
  [slot, ...rest]: readonly Slot[],
  supply: (slot: Slot) => Iterable<T>,
  given: ReadonlyMap<Head, T> = new Map(),
): Generator<ReadonlyMap<Head, T>> {
  if (!slot) return yield given;
  for (const way of supply(slot))
    yield* supplies(rest, supply, new Map(given).set(slot.unknown, way));
}
