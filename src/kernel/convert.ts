// Conversion: βη on the erasures of terms, β on types and kinds.

import { attempt, MAX_DEPTH, spend, stepsLeft, stepsSpent, TooDeep } from './budget.ts';
import { apply, type Binder, bodyOf, domainOf, force, sidesOf } from './evaluate.ts';
import { delay, reduce, reduceUnshared, unfold } from './evaluate.ts';
import { isKind, type Term } from './term.ts';
import { Closure, type Env, Head, is, Neutral, type Thunk, type Value } from './value.ts';

/**
 * The definitions whose opacity is the reverse of what was declared. Hiding a definition only
 * makes fewer terms equal, so typing passes `null`, which hides nothing.
 */
export type Opacity = ReadonlySet<Head> | null;

export const isFolded = (value: Value, opacity: Opacity): value is Neutral =>
  value instanceof Neutral &&
  value.head.definition !== undefined &&
  (opacity === null || value.head.opaque === opacity.has(value.head));

export function whnf(value: Value, opacity: Opacity): Value {
  while (isFolded(value, opacity)) value = unfold(value);
  return value;
}

export const convertible = (a: Value, b: Value, opacity: Opacity): boolean =>
  a === b || new Comparison(opacity).values(a, b);

export const convertibleThunks = (a: Thunk, b: Thunk, opacity: Opacity): boolean =>
  a === b || new Comparison(opacity).thunks(a, b);

/** After this many single unfoldings, two terms are unlikely to meet at a shared head. */
const PATIENCE = 1000;
const FIRST_ALLOWANCE = 4000;

/** Closed terms found equal at some cost, so that typing does not repeat the elaborator's work. */
const equalTerms = new WeakMap<Term, Term>();
const WORTH_KEEPING = 10_000;

class Comparison {
  private depth = 0;
  private guessing = false;
  private allowance = FIRST_ALLOWANCE;
  /** Steps that abandoned guesses may still waste. */
  private spare = stepsLeft() / 4;

  constructor(readonly opacity: Opacity) {}

  thunks(a: Thunk, b: Thunk): boolean {
    const known = this.recall(a, b);
    if (known !== undefined) return known;
    const closed = isClosedTerm(a) && isClosedTerm(b);
    if (closed && this.opacity === null && equalTerms.get(a.term) === b.term) return true;
    if (++this.depth > MAX_DEPTH) throw new TooDeep();
    const before = stepsSpent();
    const equal = this.values(force(a), force(b));
    this.depth--;
    if (equal && closed && stepsSpent() - before > WORTH_KEEPING) equalTerms.set(a.term, b.term);
    a.verdict = { other: b, equal, by: this };
    b.verdict = { other: a, equal, by: this };
    return equal;
  }

  /** Equality lasts wherever as much is visible; a difference may not outlast this comparison. */
  private recall(a: Thunk, b: Thunk): boolean | undefined {
    if (a === b) return true;
    const verdict = a.verdict;
    if (verdict?.other !== b) return undefined;
    if (verdict.by === this) return verdict.equal;
    const visible = this.opacity === null || this.opacity === verdict.by.opacity;
    return verdict.equal && visible ? true : undefined;
  }

  values(first: Value, second: Value): boolean {
    // Optimised code would keep old parameters alive, and with them all that has been compared.
    let [a, b] = [first, second];
    // The same two terms, before any unfolding.
    let origins = [a, b];
    for (let unfoldings = 0; a !== b;) {
      spend(4);
      if (isLambda(a) || isLambda(b)) {
        if (!isTerm(a) || !isTerm(b)) return false;
        if (isLambda(a) && isLambda(b) && isSameClosure(a, b)) return true;
        const { thunk } = new Head('x');
        origins = origins.map((each) => (each instanceof Neutral ? apply(each, thunk) : each));
        a = apply(a, thunk);
        b = apply(b, thunk);
        continue;
      }

      // A definition mentions only earlier ones, so unfolding the later head lets the heads meet.
      const left = isFolded(a, this.opacity) ? a.head.order : -1;
      const right = isFolded(b, this.opacity) ? b.head.order : -1;
      if (left >= 0 || right >= 0) {
        const eager = ++unfoldings > PATIENCE || left < 0 || right < 0;
        if (left === right && !eager && this.guess(a as Neutral, b as Neutral)) return true;
        if (left >= right) a = this.advance(a as Neutral, eager, origins[0]);
        if (right >= left) b = this.advance(b as Neutral, eager, origins[1]);
        continue;
      }

      if (a instanceof Closure || b instanceof Closure) {
        return a instanceof Closure && b instanceof Closure && this.closures(a, b);
      }
      if (a.head !== b.head) return false;
      if (a.head.isType || !a.fn || !b.fn) return this.spines(a, b);
      // Numerals nest in their last argument: a loop needs neither stack nor the part already seen.
      if (!this.spines(a.fn, b.fn)) return false;
      const known = this.recall(a.argument!, b.argument!);
      if (known !== undefined) return known;
      const next = unfoldings > PATIENCE && mayReduce(this.opacity) ? reduceUnshared : force;
      origins = [];
      a = next(a.argument!);
      b = next(b.argument!);
    }
    return true;
  }

  private advance(folded: Neutral, eager: boolean, origin: Value | undefined): Value {
    const { isType, opaque } = folded.head;
    const runs = eager && !isType && !opaque && mayReduce(this.opacity);
    return runs ? reduce(folded, origin) : unfold(folded);
  }

  private spines(a: Neutral, b: Neutral): boolean {
    if (!a.fn || !b.fn) return a.fn === b.fn;
    return this.spines(a.fn, b.fn) && this.thunks(a.argument!, b.argument!);
  }

  /** Equal arguments settle it, but the definition may ignore one that diverges: hence a limit. */
  private guess(a: Neutral, b: Neutral): boolean {
    if (a.head !== b.head) return false;
    if (this.guessing) return this.spines(a, b);
    const { depth } = this;
    const before = stepsSpent();
    this.guessing = true;
    const equal = attempt(Math.min(this.allowance, Math.floor(this.spare / 4)), () =>
      this.spines(a, b),
    );
    this.guessing = false;
    if (equal !== undefined) return equal;
    this.depth = depth;
    this.spare -= stepsSpent() - before;
    this.allowance *= 2;
    return false;
  }

  private closures(a: Closure, b: Closure): boolean {
    if (isSameClosure(a, b)) return true;
    if (is(a, 'equation') && is(b, 'equation')) {
      const [ours, theirs] = [sidesOf(a), sidesOf(b)];
      return this.thunks(ours[0], theirs[0]) && this.thunks(ours[1], theirs[1]);
    }
    const [s, t] = [a.term, b.term];
    if (s.tag !== t.tag) return false;
    if (!('domain' in s && 'domain' in t)) return s.tag === 'star';
    if (s.tag === 'pi' && t.tag === 'pi' && s.erased !== t.erased) return false;
    if (!this.values(domainOf(a as Binder), domainOf(b as Binder))) return false;
    const { thunk } = new Head(s.name, { isType: isKind(s.domain) });
    return this.values(bodyOf(a as Binder, thunk), bodyOf(b as Binder, thunk));
  }
}

/** The machine knows only declared opacity, so it cannot run ahead under `open` or `close`. */
const mayReduce = (opacity: Opacity): boolean => !opacity?.size;

const isLambda = (value: Value): value is Closure & { code: object } =>
  value instanceof Closure && value.code !== undefined;

const isTerm = (value: Value): boolean =>
  value instanceof Neutral ? !value.head.isType : isLambda(value);

/** Whether a thunk's value is sure to come from its `term` alone. */
const isClosedTerm = (thunk: Thunk): boolean =>
  thunk.env === null && !thunk.code && (!thunk.value || thunk === delay(thunk.term));

const isSameClosure = (a: Closure, b: Closure): boolean =>
  a.term === b.term && a.code === b.code && isSameEnv(a.env, b.env);

const isSameEnv = (a: Env, b: Env): boolean =>
  a === b || (a?.thunk === b?.thunk && isSameEnv(a!.rest, b!.rest));
