// Typable terms can diverge, so all reduction is paid for from one budget.
//
// Invariant: what work costs does not depend on what ran under any other budget. So a budget has a
// number, it updates only the values that bear that number, and all else that it remembers is in
// tables that end with it.

/** Says nothing of whether the terms under comparison are equal. */
export class OutOfFuel extends Error {}

/** Only terms with infinite normal forms are likely to nest this deep, and the stack ends soon after. */
export const MAX_DEPTH = 200_000;

/** A comparison has passed `MAX_DEPTH`, which no larger budget would change. */
export class TooDeep extends OutOfFuel {}

const POLL_INTERVAL = 4096;

// An object's field holds a large count without allocating; a variable would not.
const meter = { spent: 0, limit: 0, nextCheck: 0, budget: 0 };
let poll: (() => void) | undefined;
let budgetsOpened = 0;

let tables: unknown[] = [];
let tableCount = 0;

export const currentBudget = (): number => meter.budget;

/** A table of which each budget has its own, made when it first asks. */
export function perBudget<T>(make: () => T): () => T {
  const slot = tableCount++;
  return () => (tables[slot] ??= make()) as T;
}

/** Reused, since trials run out often and a stack trace is dear. */
const exhausted = new OutOfFuel();

export const stepsSpent = (): number => meter.spent;
export const stepsLeft = (): number => meter.limit - meter.spent;

/** A step is about the time and memory of one application. */
export function spend(steps = 1): void {
  if ((meter.spent += steps) > meter.nextCheck) checkBudget();
}

function checkBudget(): void {
  if (meter.spent > meter.limit) throw exhausted;
  meter.nextCheck = Math.min(meter.limit, meter.spent + POLL_INTERVAL);
  poll?.();
}

function limited<T>(steps: number, work: () => T): T {
  const outerLimit = meter.limit;
  meter.limit = meter.spent + steps;
  meter.nextCheck = Math.min(meter.limit, meter.nextCheck);
  try {
    return work();
  } finally {
    meter.limit = outerLimit;
    meter.nextCheck = Math.min(outerLimit, meter.nextCheck);
  }
}

/** Runs `work` on a new budget. `onPoll` is called now and then, and cancels by throwing. */
export function withBudget<T>(steps: number, work: () => T, onPoll?: () => void): T {
  const outer = { poll, tables, spent: meter.spent, budget: meter.budget };
  poll = onPoll ?? poll;
  tables = [];
  meter.budget = ++budgetsOpened;
  try {
    return limited(steps, work);
  } finally {
    ({ poll, tables } = outer);
    meter.budget = outer.budget;
    meter.spent = meter.nextCheck = outer.spent;
  }
}

/** Runs `work` on a part of the current budget; `undefined` means that the part ran out. */
export function attempt<T>(steps: number, work: () => T): T | undefined {
  if (steps >= stepsLeft()) return work();
  try {
    return limited(steps, work);
  } catch (error) {
    if (error === exhausted) return undefined;
    throw error;
  }
}
