// Typable terms can diverge, so all reduction is paid for from one budget.

/** Says nothing of whether the terms under comparison are equal. */
export class OutOfFuel extends Error {}

/** Only terms with infinite normal forms are likely to nest this deep, and the stack ends soon after. */
export const MAX_DEPTH = 200_000;

/** A comparison has passed `MAX_DEPTH`, which no larger budget would change. */
export class TooDeep extends OutOfFuel {}

const POLL_INTERVAL = 4096;

// An object's field holds a large count without allocating; a variable would not.
const meter = { spent: 0, limit: 0, nextCheck: 0 };
let poll: (() => void) | undefined;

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
  const [outerPoll, outerSpent] = [poll, meter.spent];
  poll = onPoll ?? poll;
  try {
    return limited(steps, work);
  } finally {
    poll = outerPoll;
    meter.spent = meter.nextCheck = outerSpent;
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
