// Matching erased terms as they are written, with nothing computed.

import { looseOf } from '../core/build.ts';
import { sameTerm } from '../core/inspect.ts';
import { asSuccessor, literalOf } from '../core/numerals.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';

export type Bindings = Map<Head, Term>;

export function matchPattern(
  pattern: Term,
  term: Term,
  variables: readonly Head[],
): Bindings | undefined {
  const bindings: Bindings = new Map();
  const visit = (p: Term, t: Term): boolean => {
    if (p.tag === 'app' && p.fn === literalOf(t)?.naturals.suc.term) t = asSuccessor(t);
    if (p.tag === 'app')
      return t.tag === 'app' && visit(p.fn, t.fn) && visit(p.argument, t.argument);
    if (p.tag === 'lam') return t.tag === 'lam' && visit(p.body, t.body);
    if (p.tag !== 'ref' || !variables.includes(p.head)) return sameTerm(p, t);
    const known = bindings.get(p.head);
    if (known) return sameTerm(known, t);
    bindings.set(p.head, t);
    return looseOf(t) === 0;
  };
  return visit(pattern, term) ? bindings : undefined;
}
