// Typable terms can diverge, so all reduction is paid for from one budget.

/** Says nothing of whether the terms under comparison are equal. */
export class OutOfFuel extends Error {}

const POLL_INTERVAL = 4096;

// An object's field holds a large count without allocating; a variable would not.
const meter = { spent: 0, limit: 0, nextCheck: 0 };
let poll: (() => void) | undefined;

/** Reused, since trials run out often and a stack trace is dear. */
const trialOver = new OutOfFuel();
let inTrial = false;

export const stepsSpent = (): number => meter.spent;
export const stepsLeft = (): number => meter.limit - meter.spent;

export function spend(): void {
  if (++meter.spent > meter.nextCheck) checkBudget();
}

function checkBudget(): void {
  if (meter.spent > meter.limit) throw inTrial ? trialOver : new OutOfFuel();
  meter.nextCheck = Math.min(meter.limit, meter.spent + POLL_INTERVAL);
  poll?.();
}

function limited<T>(steps: number, trial: boolean, work: () => T): T {
  const outerLimit = meter.limit;
  const outerTrial = inTrial;
  meter.limit = meter.spent + steps;
  meter.nextCheck = Math.min(meter.limit, meter.nextCheck);
  inTrial = trial;
  try {
    return work();
  } finally {
    meter.limit = outerLimit;
    meter.nextCheck = Math.min(outerLimit, meter.nextCheck);
    inTrial = outerTrial;
  }
}

/** Runs `work` on a new budget. `onPoll` is called now and then, and cancels by throwing. */
export function withBudget<T>(steps: number, work: () => T, onPoll?: () => void): T {
  const outerPoll = poll;
  const outerSpent = meter.spent;
  poll = onPoll ?? poll;
  try {
    return limited(steps, false, work);
  } finally {
    poll = outerPoll;
    meter.spent = meter.nextCheck = outerSpent;
  }
}

/** Runs `work` on a part of the current budget; `undefined` means that the part ran out. */
export function attempt<T>(steps: number, work: () => T): T | undefined {
  if (steps >= stepsLeft()) return work();
  try {
    return limited(steps, true, work);
  } catch (error) {
    if (error === trialOver) return undefined;
    throw error;
  }
}
