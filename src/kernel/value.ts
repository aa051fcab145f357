import type { Term, TermOf } from './term.ts';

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
  ) {}
}

/** A head alone, or `fn argument`. With a defined head it is that definition, still folded. */
export class Neutral {
  /** The head unfolded once. */
  unfolded: Value | undefined = undefined;
  /** The head unfolded until no transparent one is left. */
  reduced: Thunk | undefined = undefined;

  constructor(
    readonly head: Head,
    readonly fn: Neutral | undefined,
    readonly argument: Thunk | undefined,
  ) {}
}

/** The outcome of comparing a thunk with `other`. */
export interface Verdict {
  readonly other: Thunk;
  readonly equal: boolean;
  readonly by: { readonly opacity: unknown };
}

/** An argument, evaluated at most once. */
export class Thunk {
  value: Value | undefined = undefined;
  verdict: Verdict | undefined = undefined;

  constructor(
    readonly term: Term,
    public env: Env,
    /** Whether `env` outlives evaluation, so that the term can still be read as it was written. */
    readonly written: boolean,
  ) {}
}

export interface HeadTraits {
  readonly classifier?: Value | undefined;
  readonly isType?: boolean;
  readonly erased?: boolean;
  readonly opaque?: boolean;
  readonly definition?: Thunk | undefined;
}

let headsMade = 0;

/** Later heads have an `order` of at least this. */
export const nextOrder = (): number => headsMade;

/** A variable or a definition. Two heads are the same only if they are one object. */
export class Head {
  readonly order = headsMade++;
  readonly classifier: Value | undefined;
  readonly isType: boolean;
  readonly erased: boolean;
  readonly opaque: boolean;
  definition: Thunk | undefined;
  /** This head as a term, as a value and as an argument. */
  readonly term: Term = { tag: 'ref', head: this };
  readonly value = new Neutral(this, undefined, undefined);
  readonly thunk = new Thunk(this.term, null, true);

  constructor(
    readonly name: string,
    traits: HeadTraits = {},
  ) {
    this.classifier = traits.classifier;
    this.isType = traits.isType ?? false;
    this.erased = traits.erased ?? false;
    this.opaque = traits.opaque ?? false;
    this.definition = traits.definition;
    this.thunk.value = this.value;
  }
}

export function is<K extends Canonical['tag']>(
  value: Value,
  tag: K,
): value is Closure<Extract<Canonical, { tag: K }>> {
  return value instanceof Closure && value.term.tag === tag;
}
