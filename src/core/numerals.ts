// A large numeral is one definition, `toNat` of its binary digits, which stays folded. It converts
// with the successors that it stands for, but only in as many steps as it is large.

import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { app } from './build.ts';
import { mapChildren } from './substitute.ts';

/** Up to here a numeral is spelt out in successors. */
export const LARGEST_UNARY = 64n;

/** And up to here in a file without `Data.Nat.Arith`, whose proofs may rely on seeing them. */
export const LARGEST_SPELT = 256n;

/** Up to here the kernel may be left to count through a number. */
export const LARGEST_COUNTED = 10_000n;

export interface Literal {
  readonly value: bigint;
  readonly naturals: { readonly zero: Head; readonly suc: Head; write(value: bigint): Term };
}

export const literals = new WeakMap<Head, Literal>();

export const literalOf = (term: Term): Literal | undefined =>
  term.tag === 'ref' ? literals.get(term.head) : undefined;

export const isUncountable = (head: Head): boolean =>
  (literals.get(head)?.value ?? 0n) > LARGEST_COUNTED;

/** A large numeral as the successor of the one before, if that is cheap to confirm; else `term`. */
export function asSuccessor(term: Term): Term {
  const literal = literalOf(term);
  if (!literal || literal.value > LARGEST_COUNTED) return term;
  return app(literal.naturals.suc.term, literal.naturals.write(literal.value - 1n));
}

/** `term` with each large numeral that is a little above `least` as successors of that. */
export function speltDownTo(term: Term, least: bigint): Term {
  const above = (literalOf(term)?.value ?? 0n) - least;
  const shown = above > 0n && above <= LARGEST_SPELT ? asSuccessor(term) : term;
  return mapChildren(shown, 0, (part) => speltDownTo(part, least));
}

/** Whether an erased term equals a large numeral, if it shows that, and `β` can confirm it. */
export function equalsNumeral(term: Term, numeral: Term): boolean | undefined {
  const { value, naturals } = literalOf(numeral)!;
  let count = 0n;
  for (; term.tag === 'app' && term.fn === naturals.suc.term; term = term.argument) count++;
  const rest = term === naturals.zero.term ? 0n : literalOf(term)?.value;
  if (rest === undefined) return count > value ? false : undefined;
  return count + rest > LARGEST_COUNTED && value > LARGEST_COUNTED
    ? undefined
    : count + rest === value;
}
