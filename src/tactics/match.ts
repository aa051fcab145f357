// Matching erased terms as they are written, with nothing computed.

import { looseOf } from '../elaborate/core/build.ts';
import { childrenOf, sameTerm } from '../elaborate/core/substitute.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';

export type Bindings = Map<Head, Term>;

export function match(pattern: Term, term: Term, variables: readonly Head[]): Bindings | undefined {
  const bindings: Bindings = new Map();
  const visit = (p: Term, t: Term): boolean => {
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

/** Outermost first, from left to right. */
export function* subtermsOf(term: Term): Generator<Term> {
  const pending = [term];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    pending.push(...childrenOf(next).reverse());
  }
}

export function someSubterm(term: Term, test: (part: Term) => boolean): boolean {
  return test(term) || childrenOf(term).some((child) => someSubterm(child, test));
}
