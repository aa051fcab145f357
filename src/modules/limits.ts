// The bounds on a piece of work, and how running into one is reported.

import { getHeapSpaceStatistics } from 'node:v8';
import { Failure } from '../elaborate/failure.ts';
import { OutOfFuel, withBudget } from '../kernel/budget.ts';
import { Rejection } from '../kernel/context.ts';
import type { Span } from '../syntax/tree.ts';

/** Steps for one declaration or one command. */
export const DEFAULT_FUEL = 30_000_000;

/**
 * A term that keeps growing is stopped by this before its steps run out. It scales with the fuel.
 */
const DEFAULT_HEAP_GROWTH = 700e6;
const POLLS_PER_HEAP_CHECK = 128;

/** V8 ends the whole process when an array must grow past 900 MB, so work stops short of that. */
const MOST_IN_LARGE_OBJECTS = 850e6;

function bytesInLargeObjects(): number {
  return getHeapSpaceStatistics()
    .filter(({ space_name }) => space_name.includes('large_object'))
    .reduce((sum, { space_used_size }) => sum + space_used_size, 0);
}

export class Cancelled extends Error {}

/** Runs `work` on a budget of its own. Throws `OutOfFuel` or `Cancelled`. */
export function metered<T>(
  fuel: number,
  isCancelled: (() => boolean) | undefined,
  work: () => T,
): T {
  let polls = 0;
  let leastHeap = Infinity;
  return withBudget(fuel, work, () => {
    if (isCancelled?.()) throw new Cancelled();
    if (++polls % POLLS_PER_HEAP_CHECK !== 0) return;
    const { heapUsed } = process.memoryUsage();
    leastHeap = Math.min(leastHeap, heapUsed);
    if (heapUsed - leastHeap > DEFAULT_HEAP_GROWTH * Math.max(1, fuel / DEFAULT_FUEL))
      throw new OutOfFuel();
    if (fuel > DEFAULT_FUEL && bytesInLargeObjects() > MOST_IN_LARGE_OBJECTS)
      throw new RangeError('too large');
  });
}

/** What the user is told of an error thrown by elaboration. Any other error is thrown on. */
export function asFailure(error: unknown, at: Span, fuel: number): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof OutOfFuel) {
    const message =
      `Computation here did not end within its budget of ${fuel.toLocaleString('en')} steps.\n` +
      'A term may have no normal form. If it only needs longer, raise the budget with --fuel.';
    return new Failure('out-of-fuel', at, message);
  }
  if (error instanceof RangeError) {
    return new Failure('limit', at, 'A term here is too large or too deeply nested to work with.');
  }
  if (error instanceof Rejection) {
    const message =
      `The kernel refused what was inferred here: ${error.message}.\n` +
      'Writing the type arguments and motives out may help. Please report this as a bug.';
    return new Failure('kernel', at, message);
  }
  throw error;
}
