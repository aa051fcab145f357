// Polynomials with integer coefficients, over atoms that are known by their numbers.

import { spend } from '../../kernel/budget.ts';

/** The numbers of its factors, in order and with spaces between. */
export type Monomial = string;

/** No coefficient is zero. */
export type Polynomial = ReadonlyMap<Monomial, bigint>;

/** The monomial of the constant term. */
export const ONE: Monomial = '';

export const factorsOf = (monomial: Monomial): number[] =>
  monomial === ONE ? [] : monomial.split(' ').map(Number);

export const constant = (value: bigint): Polynomial => new Map(value === 0n ? [] : [[ONE, value]]);

export const variable = (monomial: Monomial): Polynomial => new Map([[monomial, 1n]]);

/** Nothing if it has an atom. */
export const constantIn = (p: Polynomial): bigint | undefined =>
  p.size > (p.has(ONE) ? 1 : 0) ? undefined : (p.get(ONE) ?? 0n);

/** The sum of multiples of some maps, whatever their keys are. */
export function combination<K>(
  parts: Iterable<readonly [ReadonlyMap<K, bigint>, bigint]>,
): Map<K, bigint> {
  const sum = new Map<K, bigint>();
  for (const [terms, factor] of parts) {
    spend(terms.size);
    for (const [key, k] of terms) {
      const total = (sum.get(key) ?? 0n) + factor * k;
      if (total === 0n) sum.delete(key);
      else sum.set(key, total);
    }
  }
  return sum;
}

/** `p + k * q` */
export const plus = <K>(
  p: ReadonlyMap<K, bigint>,
  q: ReadonlyMap<K, bigint>,
  k = 1n,
): Map<K, bigint> =>
  combination([
    [p, 1n],
    [q, k],
  ]);

export const minus = (p: Polynomial, q: Polynomial): Polynomial => plus(p, q, -1n);

/** What is at least zero just when `p` is not. */
export const complement = (p: Polynomial): Polynomial => minus(constant(-1n), p);

export function times(p: Polynomial, q: Polynomial): Polynomial {
  const product = (a: Monomial, b: Monomial): Monomial => {
    spend(a.length + b.length);
    return [...factorsOf(a), ...factorsOf(b)].sort((i, j) => i - j).join(' ');
  };
  return combination(
    [...p].map(([a, k]) => [new Map([...q].map(([b, l]) => [product(a, b), l])), k]),
  );
}

/** The terms with positive coefficients. */
export const positivePart = (p: Polynomial): Polynomial =>
  new Map([...p].filter(([, k]) => k > 0n));

/** The other terms, with their signs turned. */
export const negativePart = (p: Polynomial): Polynomial => minus(positivePart(p), p);

/** A number for each monomial, which is zero for those that it lacks. */
export type Model = ReadonlyMap<Monomial, bigint>;

export const valueIn = (model: Model, p: Polynomial): bigint =>
  [...p].reduce((sum, [x, k]) => sum + k * (x === ONE ? 1n : (model.get(x) ?? 0n)), 0n);
