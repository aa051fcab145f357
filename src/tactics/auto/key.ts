// Types as keys for what the search remembers.

import { erase } from '../../core/erase.ts';
import { subtermsOf } from '../../core/inspect.ts';
import { spend } from '../../kernel/budget.ts';
import type { Term } from '../../kernel/term.ts';

/** The same for types that differ only in annotations and bound names. */
export function keyOf(type: Term): string {
  const parts: (string | number)[] = [];
  for (const part of subtermsOf(erase(type))) {
    if (part.tag === 'ref') parts.push(part.head.order);
    else if (part.tag === 'var') parts.push(`#${part.index}`);
    else parts.push(part.tag === 'pi' && part.erased ? 'all' : part.tag);
  }
  spend(4 * parts.length);
  return parts.join(' ');
}
