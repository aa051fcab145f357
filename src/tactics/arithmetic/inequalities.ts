// Pugh's Omega test: whether linear inequalities have a solution in the natural numbers. Each
// monomial is a variable. The answer is a model, or a certificate made of sums, cuts and splits.

import { once } from '../../core/memo.ts';
import { spend } from '../../kernel/budget.ts';
import * as poly from './polynomial.ts';
import { type Model, ONE, type Polynomial } from './polynomial.ts';

/** That `claim` is at least zero. */
export interface Fact {
  readonly claim: Polynomial;
  /** The sum that gives it, when divided and rounded. */
  readonly cut?: { readonly sum: Sum; readonly divisor: bigint };
}

/** Positive multiples of facts. That each variable is at least zero goes without saying. */
export type Sum = ReadonlyMap<Fact, bigint>;

export type Certificate =
  /** It has no positive coefficient, and a negative constant. */
  | { readonly sum: Sum }
  /** A fact and its complement, each with its refutation. */
  | { readonly cases: readonly [Fact, Certificate][] };

/** Why a row holds: `sum` is at most `scale` times `claim`, term by term. */
interface Reason {
  readonly claim: Polynomial;
  readonly sum: Sum;
  readonly scale: bigint;
}

/** The constant and then the coefficients, which a change of variables alters. It keeps the reason. */
interface Row {
  readonly vector: readonly bigint[];
  /** Few rows are part of the certificate, so this waits until it is asked for. */
  readonly reason: () => Reason;
  /** The rows that it is a sum of, since the last equation was solved. */
  readonly origins?: readonly number[];
}

/** A value for each column, the first being 1. */
type Point = bigint[];

/** Only the `exact` search always tells. The `real` shadow may not; the `dark` one only finds points. */
type Mode = 'exact' | 'real' | 'dark';
type Answer = Certificate | Point | undefined;

export function solve(facts: readonly Fact[]): Certificate | { readonly model: Model } {
  const columns = [...new Set([ONE, ...facts.flatMap(({ claim }) => [...claim.keys()])])];
  const rowOf = (reason: Reason): Row => ({
    vector: columns.map((x) => reason.claim.get(x) ?? 0n),
    reason: () => reason,
  });
  const signs = columns.slice(1).map((x) => ({ claim: poly.variable(x), sum: NONE, scale: 1n }));
  const answer = decided([...signs, ...facts.map(assuming)].map(rowOf));
  return isPoint(answer) ? { model: new Map(columns.map((x, i) => [x, answer[i] ?? 0n])) } : answer;
}

const NONE: Sum = new Map();

const isPoint = (answer: Answer): answer is Point => Array.isArray(answer);

const assuming = (fact: Fact): Reason => ({
  claim: fact.claim,
  sum: new Map([[fact, 1n]]),
  scale: 1n,
});

const decided = (rows: readonly Row[]): Certificate | Point => solved(rows, 'exact')!;

/** `depth` counts the variables that have been eliminated since the rows got their `origins`. */
function solved(given: readonly Row[], mode: Mode, depth = 0): Answer {
  const tightest = new Map<string, Row>();
  for (const [i, each] of given.entries()) {
    const row = { ...tightened(each), origins: depth === 0 ? [i] : each.origins! };
    const { vector } = row;
    if (vector.every((k, x) => x === 0 || k === 0n)) {
      if (vector[0]! >= 0n) continue;
      return mode === 'dark' ? undefined : { sum: withoutNeedlessCuts(row.reason().sum) };
    }
    const key = vector.slice(1).join();
    const other = tightest.get(key) ?? row;
    const origins = row.origins.filter((j) => other.origins!.includes(j));
    tightest.set(key, { ...(vector[0]! < other.vector[0]! ? row : other), origins });
  }
  const rows = [...tightest.values()];
  if (rows.length === 0) return [1n];

  const equations: Equation[] = [];
  for (const row of rows) {
    const opposite = tightest.get(negated(row.vector).slice(1).join());
    const width = opposite ? row.vector[0]! + opposite.vector[0]! : 1n;
    if (width < 0n) return solved([added(row, 1n, opposite!, 1n)], mode);
    if (width === 0n) equations.push([row, opposite!]);
  }
  const equation = least(equations, ([row]) => abs(row.vector[pivotOf(row)]!));
  if (equation) return byEquation(rows, equation, mode);

  const bounds = least(boundsIn(rows), costOf)!;
  const { x, lower, upper } = bounds;
  if (mode === 'exact' && !isExact(bounds)) return solved(rows, 'real') ?? inGreyShadow(rows);
  const shadow = rows.filter(({ vector }) => vector[x] === 0n);
  for (const a of lower)
    for (const b of upper) {
      spend();
      const origins = [...new Set([...a.origins!, ...b.origins!])];
      // By Chernikov's rule, the other rows imply one with more origins.
      if (mode !== 'dark' && origins.length > depth + 2) continue;
      const row = without(x, a, b);
      const room = mode === 'dark' ? (a.vector[x]! - 1n) * (-b.vector[x]! - 1n) : 0n;
      shadow.push({ ...row, vector: lessened(row.vector, room), origins });
    }
  // The exact search may drop no row, since it rounds.
  const answer = solved(shadow, mode, mode === 'exact' ? 0 : depth + 1);
  return isPoint(answer) ? extended(answer, x, rows) : answer;
}

/** Thinner slabs than this are looked for before the dark shadow is, which has more rows. */
const THIN = 64n;

/**
 * Where the dark shadow has no point, some row is bounded above as well. This finds one with few
 * values, and makes an equation of each.
 */
function inGreyShadow(rows: readonly Row[]): Certificate | Point {
  for (let bound = 1n; ; bound *= 2n) {
    const point = bound === THIN ? solved(rows, 'dark') : undefined;
    if (point) return point;
    for (const row of rows) {
      const answer = split(
        row,
        bound,
        (above) => solved([...rows, above], 'real'),
        (below) => inSlices([...rows, below], row, 0n, bound - 1n),
      );
      if (answer) return answer;
    }
  }
}

/** A row and its negation. */
type Equation = readonly [Row, Row];

/** Euclid's algorithm on the columns gives the equation a unit coefficient, and changes no cut. */
function byEquation(rows: readonly Row[], [row, opposite]: Equation, mode: Mode): Answer {
  const x = pivotOf(row);
  const pivot = row.vector[x]!;
  if (abs(pivot) === 1n) {
    const substituted = (each: Row): Row =>
      each.vector[x] === 0n
        ? each
        : without(x, each, each.vector[x]! * pivot < 0n ? row : opposite);
    const answer = solved(rows.map(substituted), mode);
    return isPoint(answer) ? extended(answer, x, [row, opposite]) : answer;
  }
  const quotients = row.vector.map((k, i) => (i === 0 || i === x ? 0n : k / pivot));
  const changed = rows.map(({ vector, reason }) => ({
    vector: vector.map((k, i) => k - quotients[i]! * vector[x]!),
    reason,
  }));
  const answer = solved(changed, mode);
  if (isPoint(answer)) answer[x] = (answer[x] ?? 0n) - valueAt(answer, quotients);
  return answer;
}

/** `rows` confine the value of `row` to a range. Halving that often spares most of its values. */
function inSlices(rows: readonly Row[], row: Row, low: bigint, high: bigint): Answer {
  if (low === high) return decided(rows);
  const middle = (low + high + 1n) / 2n;
  return (
    solved(rows, 'real') ??
    split(
      row,
      middle,
      (above) => inSlices([...rows, above], row, middle, high),
      (below) => inSlices([...rows, below], row, low, middle - 1n),
    )
  );
}

type Branch = (assumed: Row) => Answer;

/** On whether the value of `row` reaches `bound`. */
function split(row: Row, bound: bigint, above: Branch, below: Branch): Answer {
  const claim = poly.minus(row.reason().claim, poly.constant(bound));
  const vector = lessened(row.vector, bound);
  const cases: [Fact, Certificate][] = [];
  for (const [branch, fact, side] of [
    [above, { claim }, vector],
    [below, { claim: poly.complement(claim) }, lessened(negated(vector), 1n)],
  ] as const) {
    const answer = branch({ vector: side, reason: () => assuming(fact) });
    if (!answer || isPoint(answer)) return answer;
    cases.push([fact, answer]);
  }
  return { cases };
}

interface Bounds {
  readonly x: number;
  readonly lower: readonly Row[];
  readonly upper: readonly Row[];
}

const boundsIn = (rows: readonly Row[]): Bounds[] =>
  rows[0]!.vector.flatMap((_, x) => {
    const lower = rows.filter(({ vector }) => vector[x]! > 0n);
    const upper = rows.filter(({ vector }) => vector[x]! < 0n);
    return x > 0 && lower.length + upper.length > 0 ? [{ x, lower, upper }] : [];
  });

/** Whether the real shadow is the dark one. */
const isExact = ({ x, lower, upper }: Bounds): boolean =>
  [lower, upper].some((side) => side.every(({ vector }) => abs(vector[x]!) === 1n));

/** An elimination that is exact comes before any that is not, and then the fewest new rows. */
const costOf = (bounds: Bounds): bigint =>
  BigInt(bounds.lower.length * bounds.upper.length) + (isExact(bounds) ? 0n : 1n << 32n);

/** The point with the value of `x` nearest to zero that `rows` allow, if they allow any. */
function extended(point: Point, x: number, rows: readonly Row[]): Point | undefined {
  point[x] = 0n;
  for (const { vector } of rows) {
    const [k, value] = [vector[x]!, valueAt(point, vector)];
    if (value < 0n && k !== 0n) point[x] -= (k > 0n ? 1n : -1n) * floorOf(value, abs(k));
  }
  return rows.every(({ vector }) => valueAt(point, vector) >= 0n) ? point : undefined;
}

const without = (x: number, a: Row, b: Row): Row =>
  added(a, abs(b.vector[x]!), b, abs(a.vector[x]!));

function added(a: Row, j: bigint, b: Row, k: bigint): Row {
  spend(STEPS_FOR_A_COLUMN * a.vector.length);
  const reason = once((): Reason => {
    const [p, q] = [a.reason(), b.reason()];
    const scale = (p.scale * q.scale) / gcd(p.scale, q.scale);
    const sum = poly.plus(scaled(p.sum, j * scale, p.scale), q.sum, (k * scale) / q.scale);
    const common = [...sum.values()].reduce(gcd, scale);
    const claim = poly.plus(scaled(p.claim, j, 1n), q.claim, k);
    return { claim, sum: scaled(sum, 1n, common), scale: scale / common };
  });
  return { vector: a.vector.map((each, i) => j * each + k * b.vector[i]!), reason };
}

const STEPS_FOR_A_COLUMN = 4;

/** Divided by the common factor of its coefficients. That is a cut, if the constant is rounded. */
function tightened(row: Row): Row {
  const common = row.vector.slice(1).reduce(gcd, 0n);
  if (common <= 1n) return row;
  const reason = once((): Reason => {
    const { claim: whole, sum, scale } = row.reason();
    const [claim, divisor] = [scaled(whole, 1n, common), scale * common];
    const isExact = row.vector[0]! % common === 0n;
    return isExact ? { claim, sum, scale: divisor } : assuming({ claim, cut: { sum, divisor } });
  });
  return { vector: row.vector.map((k) => floorOf(k, common)), reason };
}

/** The search rounds wherever it can, but each cut that stays is more for the kernel to check. */
function withoutNeedlessCuts(sum: Sum): Sum {
  for (const [fact, k] of sum) {
    if (!fact.cut) continue;
    const others = new Map([...sum].filter(([each]) => each !== fact));
    const plain = poly.plus(scaled(others, fact.cut.divisor, 1n), fact.cut.sum, k);
    const total = poly.combination([...plain].map(([{ claim }, factor]) => [claim, factor]));
    if ((total.get(ONE) ?? 0n) < 0n) return withoutNeedlessCuts(plain);
  }
  return scaled(sum, 1n, [...sum.values()].reduce(gcd, 0n));
}

/** Times `numerator / denominator`, rounded down. */
const scaled = <K>(
  terms: ReadonlyMap<K, bigint>,
  numerator: bigint,
  denominator: bigint,
): Map<K, bigint> =>
  poly.plus(
    new Map(),
    new Map([...terms].map(([x, k]) => [x, floorOf(k * numerator, denominator)])),
  );

/** The column with the least coefficient that is not zero. */
const pivotOf = ({ vector }: Row): number =>
  least(
    [...vector.keys()].filter((i) => i > 0 && vector[i] !== 0n),
    (i) => abs(vector[i]!),
  )!;

const valueAt = (point: Point, vector: readonly bigint[]): bigint =>
  vector.reduce((sum, k, i) => sum + k * (point[i] ?? 0n), 0n);

const lessened = (vector: readonly bigint[], by: bigint): bigint[] =>
  vector.with(0, vector[0]! - by);
const negated = (vector: readonly bigint[]): bigint[] => vector.map((k) => -k);
const abs = (k: bigint): bigint => (k < 0n ? -k : k);
const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? abs(a) : gcd(b, a % b));
const floorOf = (a: bigint, positive: bigint): bigint =>
  a / positive - (a % positive < 0n ? 1n : 0n);

function least<T>(items: readonly T[], cost: (item: T) => bigint): T | undefined {
  const costs = items.map(cost);
  return items[costs.reduce((best, each, i) => (each < costs[best]! ? i : best), 0)];
}
