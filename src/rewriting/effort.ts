// The bound on a search.

import { spend } from '../kernel/budget.ts';

/** The search has done all the work that it may. */
export class Exhausted extends Error {}

/** Counts the search's own moves. Unlike reduction steps, they do not depend on what is cached. */
export class Effort {
  constructor(private left: number) {}

  spend(amount: number): void {
    spend();
    if ((this.left -= amount) < 0) throw new Exhausted();
  }
}
