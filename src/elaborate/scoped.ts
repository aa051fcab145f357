// Remembering what depends on the definitions in scope, and on which of them may be unfolded.

import { withBudget } from '../kernel/budget.ts';
import { withEarliestOrders } from '../kernel/definitions.ts';
import type { Context } from './context.ts';

type Remembered = Pick<Context, 'scope' | 'opacity'> & { readonly value: unknown };

const STEPS_UNBILLED = 30_000_000;

/** For work whose result outlives a declaration: nothing may show who asked first, or when. */
export const unbilled = <T>(work: () => T): T =>
  withBudget(STEPS_UNBILLED, () => withEarliestOrders(work));

const newCaches = (): Map<object, Remembered>[] => [new Map(), new Map()];

/** For goals, and for the declaration that is being checked, which would otherwise displace them. */
let caches = newCaches();

/** For work that interrupts other work, and must leave what that remembers in place. */
export function withOwnCaches<T>(work: () => T): T {
  const outer = caches;
  caches = newCaches();
  try {
    return work();
  } finally {
    caches = outer;
  }
}

/** One value for a scope and an opacity. Only the latest is kept, so the history holds none. */
export function scoped<T>(make: (context: Context) => T): (context: Context) => T {
  return (context) => {
    const { scope, opacity } = context;
    const latest = caches[Number(scope.isRecording)]!;
    let known = latest.get(make);
    if (known?.scope !== scope || known.opacity !== opacity)
      latest.set(make, (known = { scope, opacity, value: make(context) }));
    return known.value as T;
  };
}
