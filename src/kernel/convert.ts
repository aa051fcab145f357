// Conversion: βη on the erasures of terms, β on types and kinds.
//
// Invariant: `true` and `false` are both final. Which side unfolds, what is guessed and what is
// remembered decide only the cost, and a comparison that cannot tell throws `OutOfFuel`.

import { attempt, MAX_DEPTH, perBudget, spend, stepsLeft, stepsSpent, TooDeep } from './budget.ts';
import { apply, type Binder, bodyOf, domainOf, force, sidesOf } from './evaluate.ts';
import { delay, ownThunk, reduce, reduceUnshared, unfold } from './evaluate.ts';
import { isKind, type Term } from './term.ts';
import { Closure, type Env, Head, is, Neutral, rankOf, type Thunk, type Value } from './value.ts';
import { sameAsWritten } from './written.ts';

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
  a === b || new Comparison(opacity).thunks(a, b, true);

/** After this many single unfoldings, two terms are unlikely to meet at a shared head. */
const PATIENCE = 1000;
const FIRST_ALLOWANCE = 4000;

/** Closed terms found equal at some cost, so that typing does not repeat the elaborator's work. */
const equalTerms = perBudget(() => new WeakMap<Term, Term>());
const WORTH_KEEPING = 10_000;

class Comparison {
  private depth = 0;
  private guessing = false;
  private allowance = FIRST_ALLOWANCE;
  /** Steps that abandoned guesses may still waste. */
  private spare = stepsLeft() / 4;

  constructor(readonly opacity: Opacity) {}

  /** Terms `inType` are first compared as written. Doing so for their parts would be quadratic. */
  thunks(a: Thunk, b: Thunk, inType: boolean): boolean {
    const known = this.recall(a, b);
    if (known !== undefined) return known;
    const closed = isClosedTerm(a) && isClosedTerm(b);
    if (closed && this.opacity === null && equalTerms().get(a.term) === b.term) return true;
    if (++this.depth > MAX_DEPTH) throw new TooDeep();
    const before = stepsSpent();
    const equal = (inType && sameAsWritten(a, b)) || this.values(force(a), force(b));
    this.depth--;
    if (equal && closed && stepsSpent() - before > WORTH_KEEPING) equalTerms().set(a.term, b.term);
    ownThunk(a).verdict = { other: b, equal, by: this };
    ownThunk(b).verdict = { other: a, equal, by: this };
    return equal;
  }

  /** Equality lasts wherever as much is visible; a difference may not outlast this comparison. */
  private recall(a: Thunk, b: Thunk): boolean | undefined {
    if (a === b) return true;
    const verdict = ownThunk(a).verdict;
    if (verdict?.other !== b) return undefined;
    if (verdict.by === this) return verdict.equal;
    const visible = this.opacity === null || this.opacity === verdict.by.opacity;
    return verdict.equal && visible ? true : undefined;
  }

  values(first: Value, second: Value): boolean {
    // Optimised code would keep old parameters alive, and with them all that has been compared.
    let [a, b] = [first, second];
    for (let unfoldings = 0; a !== b;) {
      spend(4);
      if (isLambda(a) || isLambda(b)) {
        if (!isTerm(a) || !isTerm(b)) return false;
        if (isLambda(a) && isLambda(b) && isSameClosure(a, b)) return true;
        const { thunk } = new Head('x');
        a = apply(a, thunk);
        b = apply(b, thunk);
        continue;
      }

      // Unfolding the head of higher rank lets the heads meet.
      const left = isFolded(a, this.opacity) ? rankOf(a.head) : -1;
      const right = isFolded(b, this.opacity) ? rankOf(b.head) : -1;
      if (left >= 0 || right >= 0) {
        const eager = ++unfoldings > PATIENCE || left < 0 || right < 0;
        if (left === right && !eager && this.guess(a as Neutral, b as Neutral)) return true;
        if (left >= right) a = this.advance(a as Neutral, eager);
        if (right >= left) b = this.advance(b as Neutral, eager);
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
      a = next(a.argument!);
      b = next(b.argument!);
    }
    return true;
  }

  private advance(folded: Neutral, eager: boolean): Value {
    const { isType, opaque } = folded.head;
    const runs = eager && !isType && !opaque && mayReduce(this.opacity);
    return runs ? reduce(folded) : unfold(folded);
  }

  private spines(a: Neutral, b: Neutral): boolean {
    if (!a.fn || !b.fn) return a.fn === b.fn;
    return this.spines(a.fn, b.fn) && this.thunks(a.argument!, b.argument!, a.head.isType);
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
      return this.thunks(ours[0], theirs[0], true) && this.thunks(ours[1], theirs[1], true);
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
