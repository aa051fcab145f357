// The bound on a search.

import { spend } from '../kernel/budget.ts';

/** The search has done all the work that it may. */
export class Exhausted extends Error {}

/** Counts the search's own moves. Unlike reduction steps, they do not depend on what is cached. */
export class Effort {
  constructor(public left: number) {}

  spend(amount: number): void {
    spend();
    if ((this.left -= amount) < 0) throw new Exhausted();
  }

  /** Runs `work` on at most `amount` of what is left. Nothing if that runs out. */
  within<T>(amount: number, work: () => T): T | undefined {
    const rest = Math.max(0, this.left - amount);
    this.left -= rest;
    try {
      return work();
    } catch (error) {
      if (error instanceof Exhausted) return undefined;
      throw error;
    } finally {
      this.left += rest;
    }
  }
}
