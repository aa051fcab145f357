// Remembering what depends on the definitions in scope, and on which of them may be unfolded.

import type { Context } from './context.ts';

/** One value for a scope and an opacity. Only the latest is kept, so the history holds none. */
export function scoped<T>(make: (context: Context) => T): (context: Context) => T {
  let latest: (Pick<Context, 'scope' | 'opacity'> & { readonly value: T }) | undefined;
  return (context) => {
    const { scope, opacity } = context;
    if (latest?.scope !== scope || latest.opacity !== opacity)
      latest = { scope, opacity, value: make(context) };
    return latest.value;
  };
}
