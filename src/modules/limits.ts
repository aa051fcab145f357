// The bounds on a piece of work, and how running into one is reported.

import { getHeapSpaceStatistics } from 'node:v8';
import { type ErrorCode, Failure } from '../elaborate/failure.ts';
import { MAX_DEPTH, OutOfFuel, TooDeep, withBudget } from '../kernel/budget.ts';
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

/** The heap has grown by more than the `bytes` that the budget allows. */
class OutOfMemory extends OutOfFuel {
  constructor(readonly bytes: number) {
    super();
  }
}

class TooMuchPending extends RangeError {}

let isStackShallow = false;

/** On the main thread a full stack says nothing of the input, so it ends `work` wherever it is met. */
export function withShallowStack<T>(work: () => T): T {
  isStackShallow = true;
  try {
    return work();
  } finally {
    isStackShallow = false;
  }
}

/** Whether `error` says that the input is too large or too deep. */
export const isOverflow = (error: unknown): error is RangeError =>
  error instanceof RangeError && !isStackShallow;

/** Runs `work` on a budget of its own. Throws `OutOfFuel`, `RangeError` or `Cancelled`. */
export function metered<T>(
  fuel: number,
  isCancelled: (() => boolean) | undefined,
  work: () => T,
): T {
  const mostGrowth = DEFAULT_HEAP_GROWTH * Math.max(1, fuel / DEFAULT_FUEL);
  let polls = 0;
  let leastHeap = Infinity;
  return withBudget(fuel, work, () => {
    if (isCancelled?.()) throw new Cancelled();
    if (++polls % POLLS_PER_HEAP_CHECK !== 0) return;
    const { heapUsed } = process.memoryUsage();
    leastHeap = Math.min(leastHeap, heapUsed);
    if (heapUsed - leastHeap > mostGrowth) throw new OutOfMemory(mostGrowth);
    if (fuel > DEFAULT_FUEL && bytesInLargeObjects() > MOST_IN_LARGE_OBJECTS)
      throw new TooMuchPending();
  });
}

const figure = (n: number): string => Math.round(n).toLocaleString('en');

const FIXED =
  'This limit is fixed. A term may have no normal form; if it has one, take smaller steps, with a lemma for each.';

/** The limit that `error` stands for. Recordings expect `out-of-fuel` for steps, memory and depth alike. */
function limitMet(error: unknown, fuel: number): [code: ErrorCode, message: string] | undefined {
  if (error instanceof TooDeep)
    return [
      'out-of-fuel',
      `A comparison here went more than ${figure(MAX_DEPTH)} arguments deep.\n${FIXED}`,
    ];
  if (error instanceof OutOfMemory) {
    return [
      'out-of-fuel',
      `Computation here needed more than its ${figure(error.bytes / 1e6)} MB of memory.\n` +
        'A term may grow without end. If it only needs more room, that grows in step with ' +
        `--fuel above ${figure(Math.max(fuel, DEFAULT_FUEL))}.`,
    ];
  }
  if (error instanceof OutOfFuel) {
    return [
      'out-of-fuel',
      `Computation here did not end within its budget of ${figure(fuel)} steps.\n` +
        'A term may have no normal form. If it only needs longer, raise the budget with --fuel.',
    ];
  }
  if (!isOverflow(error)) return undefined;
  const what =
    error instanceof TooMuchPending
      ? `Computation here has more than ${figure(MOST_IN_LARGE_OBJECTS / 1e6)} MB of work pending.`
      : /call stack/.test(error.message)
        ? "A term here is too deeply nested for the checker's stack."
        : 'A term here is too large to work with.';
  return ['limit', `${what}\n${FIXED}`];
}

/** What the user is told of an error thrown by elaboration. Any other error is thrown on. */
export function asFailure(error: unknown, at: Span, fuel: number): Failure {
  if (error instanceof Failure) return error;
  const limit = limitMet(error, fuel);
  if (limit) return new Failure(limit[0], at, limit[1]);
  if (error instanceof Rejection) {
    const message =
      `The kernel refused what was inferred here: ${error.message}.\n` +
      'Writing the type arguments and motives out may help. Please report this as a bug.';
    return new Failure('kernel', at, message);
  }
  throw error;
}
