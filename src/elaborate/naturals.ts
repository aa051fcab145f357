// The library's natural numbers: terms to and from `bigint`.

import { app } from '../core/build.ts';
import { headsIn } from '../core/inspect.ts';
import { memo } from '../core/memo.ts';
import { LARGEST_SPELT, LARGEST_UNARY, literalOf, literals } from '../core/numerals.ts';
import { classifierOf, termOf } from '../core/quote.ts';
import { convertsWithin } from '../core/values.ts';
import { define } from '../kernel/definitions.ts';
import { type Term, unannotated } from '../kernel/term.ts';
import { Head } from '../kernel/value.ts';
import { NOTATION } from '../syntax/notation.ts';
import type { Context } from './context.ts';
import { unbilled } from './scoped.ts';

const BINARY = ['toNat', 'doubled', 'noDigits', 'digit1', 'digit2'] as const;
type Binary = Readonly<Record<(typeof BINARY)[number], Head>>;

const STEPS_TO_CONFIRM = 100_000;

/** The definitions that hold the digits of a number. */
export const spellings = new WeakMap<Head, bigint>();

export class Naturals {
  private readonly numerals = new Map<bigint, Term>();
  private readonly spelt = new Map<bigint, Term>();

  constructor(
    readonly zero: Head,
    readonly suc: Head,
    readonly binary: Binary,
  ) {}

  /** The term that the numeral for `value` stands for. Equal large ones are one object. */
  write(value: bigint): Term {
    if (value <= LARGEST_UNARY)
      return value === 0n ? this.zero.term : app(this.suc.term, this.write(value - 1n));
    return memo(this.numerals, value, () => {
      const body = app(this.binary.toNat.term, this.digits(value));
      const head = unbilled(() => define('numeral', classifierOf(this.zero), body));
      literals.set(head, { value, naturals: this });
      return head.term;
    });
  }

  /** `value` as a `Bin`. */
  digits(value: bigint): Term {
    return memo(this.spelt, value, () => {
      const { noDigits, digit1, digit2 } = this.binary;
      const spell = (): Term =>
        [...(value + 1n).toString(2).slice(1)].reduce(
          (higher, bit) => app((bit === '0' ? digit1 : digit2).term, higher),
          noDigits.term,
        );
      const head = unbilled(() => define('digits', classifierOf(noDigits), spell()));
      spellings.set(head, value);
      return head.term;
    });
  }

  /** The number that `term` is as it stands: successors of zero, or of a large numeral. */
  read(term: Term): bigint | undefined {
    let count = 0n;
    for (term = unannotated(term); term.tag === 'app' && term.fn === this.suc.term; count++)
      term = unannotated(term.argument);
    if (term === this.zero.term) return count;
    const isConverted = term.tag === 'app' && term.fn === this.binary.toNat.term;
    const rest =
      isConverted && term.tag === 'app' ? spellingOf(term.argument) : literalOf(term)?.value;
    return rest === undefined ? undefined : rest + count;
  }

  /** Whether numerals stand for these numbers here. */
  areMeantIn(context: Context): boolean {
    return [this.zero, this.suc].every(
      (head) =>
        !context.lookupLocal(head.name) &&
        context.lookupGlobal(head.name)?.definition.head === head,
    );
  }
}

export const spellingOf = (term: Term): bigint | undefined =>
  term.tag === 'ref' ? spellings.get(term.head) : undefined;

/** Scripts rely on what tactics do, so in a file without this import they try arithmetic last. */
export const prefersArithmetic = ({ scope }: Context): boolean =>
  !!scope.lookup('Data.Nat.Arith.dividesIffModEqZero');

/** Whether a number goes by its digits here, and not by its successors. */
export const isLarge = (context: Context, value: bigint): boolean =>
  value > LARGEST_SPELT || (value > LARGEST_UNARY && prefersArithmetic(context));

const known = new WeakMap<Head, Naturals | undefined>();

/** Nothing unless the binary numbers are imported, however indirectly, as they are by `Prelude`. */
export function naturalsIn({ scope }: Context): Naturals | undefined {
  const find = (name: string): Head | undefined =>
    scope.lookup(`Data.Nat.Binary.${name}`)?.definition.head;
  const toNat = find('toNat');
  if (!toNat?.definition) return undefined;
  return memo(known, toNat, () => {
    const heads = BINARY.map((name) => [name, find(name)] as const);
    const binary = Object.fromEntries(heads) as Binary;
    return heads.every(([, head]) => head) ? unbilled(() => confirmed(binary)) : undefined;
  });
}

/** Anyone may give a module that name, and what a numeral means must not rest on it. */
function confirmed(binary: Binary): Naturals | undefined {
  const { toNat, doubled, noDigits, digit1, digit2 } = binary;
  const used = headsIn(termOf(toNat.definition!));
  const [zero, suc] = [NOTATION.zero, NOTATION.successor].map((name) =>
    used.find((head) => head.name === name),
  );
  if (!zero || !suc) return undefined;
  const x = new Head('x');
  const nested = (...heads: Head[]): Term =>
    heads.map(({ term }) => term).reduceRight((argument, fn) => app(fn, argument));
  const laws = [
    [nested(doubled, zero), zero.term],
    [nested(doubled, suc, x), nested(suc, suc, doubled, x)],
    [nested(toNat, noDigits), zero.term],
    [nested(toNat, digit1, x), nested(suc, doubled, toNat, x)],
    [nested(toNat, digit2, x), nested(suc, suc, doubled, toNat, x)],
  ] as const;
  const holds = laws.every(([a, b]) => convertsWithin(STEPS_TO_CONFIRM, a, b, null));
  return holds ? new Naturals(zero, suc, binary) : undefined;
}
