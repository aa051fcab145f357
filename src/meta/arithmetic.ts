// The library's operations on numbers, as `BigInt` computes them. Nothing rests on these but `:eval`.

import { applicationOf } from '../core/applications.ts';
import { app, apps } from '../core/build.ts';
import { memo } from '../core/memo.ts';
import { LARGEST_SPELT, literalOf } from '../core/numerals.ts';
import { convertsWithin } from '../core/values.ts';
import type { Context } from '../elaborate/context.ts';
import { isLarge, naturalsIn, prefersArithmetic } from '../elaborate/naturals.ts';
import { unbilled } from '../elaborate/scoped.ts';
import { spend } from '../kernel/budget.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { NOTATION } from '../syntax/notation.ts';

export interface Operation {
  readonly module: string;
  readonly arity: 1 | 2;
  readonly compute: (m: bigint, n: bigint) => bigint | boolean;
}

const bitsOf = (n: bigint): number => (n < 2n ** 64n ? 0 : 4 * n.toString(16).length);

/** A result that could not be held runs out of fuel first. */
function product(m: bigint, n: bigint): bigint {
  spend((bitsOf(m) + bitsOf(n)) >> 6);
  return m * n;
}

function power(m: bigint, n: bigint): bigint {
  if (m <= 1n) return n === 0n ? 1n : m;
  spend(Number(n) * m.toString(2).length);
  return m ** n;
}

function gcd(m: bigint, n: bigint): bigint {
  for (; m > 0n; spend()) [m, n] = [n % m, m];
  return n;
}

const [NAT, ORDER, OTHERS] = ['Data.Nat', 'Data.Nat.Order', 'Data.Nat.Operations'];

const OPERATIONS = new Map<string, Operation>([
  ['suc', { module: NAT, arity: 1, compute: (m) => m + 1n }],
  ['pred', { module: NAT, arity: 1, compute: (m) => (m > 0n ? m - 1n : m) }],
  ['add', { module: NAT, arity: 2, compute: (m, n) => m + n }],
  ['mul', { module: NAT, arity: 2, compute: product }],
  ['sub', { module: ORDER, arity: 2, compute: (m, n) => (m > n ? m - n : 0n) }],
  ['leq', { module: ORDER, arity: 2, compute: (m, n) => m <= n }],
  ['eqNat', { module: ORDER, arity: 2, compute: (m, n) => m === n }],
  ['div', { module: OTHERS, arity: 2, compute: (m, n) => (n > 0n ? m / n : n) }],
  ['mod', { module: OTHERS, arity: 2, compute: (m, n) => (n > 0n ? m % n : m) }],
  ['pow', { module: OTHERS, arity: 2, compute: power }],
  ['min', { module: OTHERS, arity: 2, compute: (m, n) => (m < n ? m : n) }],
  ['max', { module: OTHERS, arity: 2, compute: (m, n) => (m < n ? n : m) }],
  ['gcd', { module: OTHERS, arity: 2, compute: gcd }],
]);

export const headNamed = ({ scope }: Context, fullName: string): Head | undefined =>
  scope.lookup(fullName)?.definition.head;

/** A module of the user's may have the name of the library's, and another `div`. */
const SAMPLES = [
  [0n, 0n],
  [3n, 0n],
  [2n, 3n],
  [5n, 2n],
  [2n, 2n],
] as const;
const STEPS_FOR_A_SAMPLE = 100_000;
const tested = new WeakMap<Head, boolean>();

export function operationOf(context: Context, head: Head): Operation | undefined {
  const operation = OPERATIONS.get(head.name);
  if (!operation || headNamed(context, `${operation.module}.${head.name}`) !== head)
    return undefined;
  const [zero, suc] = [NOTATION.zero, NOTATION.successor].map((x) =>
    headNamed(context, `${NAT}.${x}`),
  );
  const truths = [false, true].map((holds) => truthValue(context, holds));
  const written = (n: bigint | boolean): Term =>
    typeof n === 'boolean' ? truths[Number(n)]! : n ? app(suc!.term, written(n - 1n)) : zero!.term;
  const agrees = (sample: readonly [bigint, bigint]): boolean => {
    const call = apps(head.term, sample.slice(0, operation.arity).map(written));
    return convertsWithin(STEPS_FOR_A_SAMPLE, call, written(operation.compute(...sample)), null);
  };
  if (!zero || !suc || !truths.every(Boolean)) return undefined;
  return memo(tested, head, () => unbilled(() => SAMPLES.every(agrees))) ? operation : undefined;
}

export const truthValue = (context: Context, holds: boolean): Term | undefined =>
  headNamed(context, `Base.Bool.${holds}`)?.term;

/** What an erased term is by the names in it, for which the binary numbers need not be checked. */
export function apparentValue(term: Term): bigint | undefined {
  const isNamed = (part: Term, name: string): boolean =>
    part.tag === 'ref' && part.head.name === name;
  let count = 0n;
  for (; term.tag === 'app' && isNamed(term.fn, NOTATION.successor); term = term.argument)
    if (++count > LARGEST_SPELT) return undefined;
  if (isNamed(term, NOTATION.zero)) return count;
  const literal = literalOf(term);
  return literal && literal.value + count;
}

export interface Calculation {
  readonly name: string;
  readonly operands: readonly bigint[];
  readonly result: bigint | boolean;
  /** The greatest of the numbers. */
  readonly size: bigint;
  readonly term: () => Term;
}

/** An erased call of an operation on numbers, if one of them or the result is large. */
export function calculation(context: Context, call: Term): Calculation | undefined {
  const { fn, args } = applicationOf(call);
  if (fn.tag !== 'ref' || OPERATIONS.get(fn.head.name)?.arity !== args.length) return undefined;
  const operands = args.map(apparentValue);
  if (!operands.every((each) => each !== undefined)) return undefined;
  const { name } = fn.head;
  const result = OPERATIONS.get(name)!.compute(operands[0]!, operands[1]!);
  const size = operands.reduce((a, b) => (a < b ? b : a), BigInt(result));
  const isFolded = args.some(literalOf) || isLarge(context, size);
  const naturals = isFolded && operationOf(context, fn.head) && naturalsIn(context);
  if (!naturals || args.some((each) => naturals.read(each) === undefined)) return undefined;
  const term = (): Term =>
    typeof result === 'bigint' ? naturals.write(result) : truthValue(context, result)!;
  return { name, operands, result, size, term };
}

const closedness = new WeakMap<Term, boolean>();

/** Whether a term is made of numbers and operations alone. */
function isClosed(term: Term): boolean {
  if (!closedness.has(term)) {
    const { fn, args } = applicationOf(term);
    const isCall = fn.tag === 'ref' && OPERATIONS.get(fn.head.name)?.arity === args.length;
    closedness.set(term, isCall ? args.every(isClosed) : apparentValue(term) !== undefined);
  }
  return closedness.get(term)!;
}

/**
 * Whether a call, whose operands are computed, is not to be taken apart: `1000 + x` would become a
 * thousand successors, and `20 * 10 ^ 9` twenty sums. Without `Data.Nat.Arith`, scripts may rely on
 * the successors of a number up to `largestCounted`.
 */
export function staysFolded(
  context: Context,
  head: Head,
  args: readonly Term[],
  largestCounted: bigint,
): boolean {
  const counted = COUNTED_OPERAND.get(head.name);
  if (counted === undefined || args.length !== 2) return false;
  const count = apparentValue(args[counted]!) ?? 0n;
  const isFolded = !!literalOf(args[counted]!) || isLarge(context, count);
  const isLong = isFolded && (count > largestCounted || prefersArithmetic(context));
  const waits = args.every(isClosed) && args.some((x) => apparentValue(x) === undefined);
  const inner = applicationOf(args[1]!);
  const scales =
    head.name === 'mul' &&
    inner.fn === head.term &&
    inner.args.some(literalOf) &&
    isClosed(args[0]!);
  return (isLong || waits || scales) && !!operationOf(context, head);
}

const COUNTED_OPERAND = new Map(Object.entries({ add: 0, mul: 0, sub: 1, pow: 1 }));
