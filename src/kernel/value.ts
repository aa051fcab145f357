import { currentBudget } from './budget.ts';
import type { Code } from './compile.ts';
import { isKind, type Term, type TermOf } from './term.ts';

/** A term or type evaluated as far as its outermost form. */
export type Value = Closure | Neutral;

export type Canonical = TermOf<'lam' | 'family' | 'pi' | 'iota' | 'equation' | 'star'>;

/** The values of the bound variables, innermost first. */
export type Env = { readonly thunk: Thunk; readonly rest: Env } | null;

export const extend = (rest: Env, thunk: Thunk): Env => ({ thunk, rest });

export function lookup(env: Env, index: number): Thunk | undefined {
  for (; env !== null; env = env.rest) if (index-- === 0) return env.thunk;
  return undefined;
}

export class Closure<T extends Canonical = Canonical> {
  constructor(
    readonly term: T,
    readonly env: Env,
    /** A `λ` runs as this, and its `env` is laid out for this, not for `term`. */
    readonly code?: Code,
  ) {}
}

/** A head alone, or `fn argument`. With a defined head it is that definition, still folded. */
export class Neutral {
  /** Only this budget may fill in the two fields below. */
  readonly budget = currentBudget();
  /** The head unfolded once. */
  unfolded: Value | undefined = undefined;
  /** The head unfolded until no transparent one is left. */
  reduced: Thunk | undefined = undefined;

  constructor(
    readonly head: Head,
    readonly fn: Neutral | undefined,
    readonly argument: Thunk | undefined,
  ) {
    if (argument) argument.shared = true;
  }
}

/**
 * An argument, evaluated at most once. One that was written keeps its `term` and `env`, to be read
 * back. One that the machine made has `code` in place of a term, and is overwritten by its result.
 * Invariant: no update changes what it stands for, and a `value`, once set, stays.
 */
export class Thunk {
  /** Only this budget may update it. */
  readonly budget = currentBudget();
  value: Value | undefined = undefined;
  /** The outcome of the last comparison that it took part in. */
  verdict: { other: Thunk; equal: boolean; by: { opacity: unknown } } | undefined = undefined;

  constructor(
    readonly term: Term,
    public env: Env,
    /** A reference count of one bit. A wrong one would repeat work, but change no result. */
    public shared = true,
    public code?: Code,
  ) {}
}

/** The orders below this are for `withEarliestOrders`. */
export const EARLY_ORDERS = 2 ** 20;

let headsMade = EARLY_ORDERS;

/** Later heads have an `order` of at least this. */
export const nextOrder = (): number => headsMade;

/** Sets aside `count` orders, for definitions that are checked later, and gives the first. */
export const reserveOrders = (count: number): number => (headsMade += count) - count;

/** A variable or a definition. Two heads are the same only if they are one object. */
export class Head {
  readonly classifier: Value | undefined;
  readonly isType: boolean;
  readonly erased: boolean;
  readonly opaque: boolean;
  definition: Thunk | undefined;
  /** For a checked definition: greater than the height of all that it mentions. */
  readonly height: number | undefined;
  /** This head as a term, as a value and as an argument. */
  readonly term: Term = { tag: 'ref', head: this };
  readonly value = new Neutral(this, undefined, undefined);
  readonly thunk = new Thunk(this.term, null);

  constructor(
    readonly name: string,
    traits: Partial<
      Pick<Head, 'classifier' | 'isType' | 'erased' | 'opaque' | 'definition' | 'height'>
    > = {},
    readonly order = headsMade++,
  ) {
    this.classifier = traits.classifier;
    this.isType = traits.isType ?? false;
    this.erased = traits.erased ?? false;
    this.opaque = traits.opaque ?? false;
    this.definition = traits.definition;
    this.height = traits.height;
    this.thunk.value = this.value;
  }
}

/**
 * Of two definitions, the one of higher rank unfolds first, as it may mention the other. Any choice
 * is sound. Heights, unlike orders, are the same in whatever order files were loaded.
 */
export const rankOf = ({ height, order }: Head): number => height ?? ABOVE_ALL_HEIGHTS + order;

const ABOVE_ALL_HEIGHTS = 2 ** 24;

export function is<K extends Canonical['tag']>(
  value: Value,
  tag: K,
): value is Closure<Extract<Canonical, { tag: K }>> {
  return value instanceof Closure && value.term.tag === tag;
}

export const isKindValue = (value: Value): value is Closure =>
  value instanceof Closure && isKind(value.term);
