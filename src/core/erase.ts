// Erasure, on terms.

import { spend } from '../kernel/budget.ts';
import { type Term, unannotated } from '../kernel/term.ts';
import { Head } from '../kernel/value.ts';
import { letIn } from './build.ts';
import { instantiate, mapChildren } from './substitute.ts';

/** Stands for an erased variable; a checked term's erasure has none. */
const absent = new Head('_').term;

/**
 * The pure λ-term, with `let` kept; in a type, erases each term. What is pure is returned as is.
 */
export function erase(term: Term): Term {
  spend();
  switch (term.tag) {
    case 'erasedLam':
      return instantiate(erase(term.body), absent);
    case 'let':
      if (term.erased) return instantiate(erase(term.body), absent);
      return letIn(false, term.name, undefined, erase(term.value), erase(term.body));
    case 'delta':
    case 'erasedApp':
    case 'pair':
    case 'view':
    case 'beta':
    case 'rho':
    case 'phi':
    case 'symmetry':
    case 'chi':
      return erase(unannotated(term));
    default:
      return mapChildren(term, 0, erase);
  }
}
