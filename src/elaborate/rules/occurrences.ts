// Finding the occurrences of a term in a type, and putting another in their place.

import { attempt } from '../../kernel/budget.ts';
import { convertibleThunks, isFolded, type Opacity, whnf } from '../../kernel/convert.ts';
import { delay, domainOf, evaluate, unfold } from '../../kernel/evaluate.ts';
import { isKind, type Term, type TermOf } from '../../kernel/term.ts';
import { type Head, is, type Thunk } from '../../kernel/value.ts';
import { functionOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { mentions, sameNode, someHead } from '../../core/inspect.ts';
import { isUncountable } from '../../core/numerals.ts';
import { quote } from '../../core/quote.ts';
import { headNormal, mapParts, passesOn, unfoldsVisible } from '../../core/reduce.ts';
import { SharedThunks } from '../../core/shared-thunks.ts';
import {
  abstract,
  declare,
  instantiate,
  mapOpened,
  replace,
  typeApp,
  variableOf,
} from '../../core/substitute.ts';
import { kindOf, unfoldingRank } from '../../core/values.ts';

/**
 * A marked type has the variable `hole` at each occurrence. A term argument with an occurrence is
 * a `φ` with this proof, which holds both the typed original and the erased pattern.
 */
const MARK = core.beta();

const marked = (original: Term, pattern: Term): Term => core.phi(MARK, original, pattern, true);

const STEPS_BESIDE_NUMERALS = 100_000;

interface MarkOptions {
  readonly hole: Head;
  readonly opacity: Opacity;
  /** Whether to look inside head normal forms. */
  readonly deep: boolean;
  /** Which occurrences to mark, counted from 1; all if left out. */
  readonly occurrences?: readonly number[] | undefined;
}

/** Marks the outermost subterms that are convertible with `sought`. */
export class Marker {
  /** How many occurrences were seen, marked or not. */
  found = 0;
  readonly unfolded = new Set<Head>();
  private marks = 0;
  /** Telling two huge numerals apart would take all the fuel. */
  private isHurried: boolean | undefined = undefined;
  private readonly thunks = new SharedThunks();

  constructor(
    private readonly sought: Thunk,
    private readonly search: MarkOptions,
  ) {}

  type(type: Term): Term {
    if (isKind(type)) return type;
    this.isHurried ??= someHead(type, isUncountable);
    if (!this.search.deep) return this.parts(type);
    return this.unlessUnmarked(type, () =>
      this.parts(quote(whnf(evaluate(type), this.search.opacity))),
    );
  }

  private parts(type: Term): Term {
    if (type.tag === 'equation') {
      return core.equation(this.term(erase(type.left)), this.term(erase(type.right)));
    }
    if (type.tag !== 'typeApp') return mapOpened(type, (part) => this.type(part));
    const fn = this.parts(type.fn);
    const { argument } = type;
    if (core.isTypeTerm(argument)) return typeApp(fn, this.type(argument));
    const pattern = this.unlessUnmarked(argument, () => this.term(erase(argument)));
    return typeApp(fn, pattern === argument ? argument : marked(argument, pattern));
  }

  /** For an erased term. */
  private term(term: Term, isApplied = false): Term {
    const { hole, opacity, deep, occurrences } = this.search;
    const compare = (): boolean => convertibleThunks(this.thunks.of(term), this.sought, opacity);
    const isSought = this.isHurried ? attempt(STEPS_BESIDE_NUMERALS, compare) : compare();
    if (isSought && !(isApplied && !deep && passesOn(term, opacity))) {
      this.found++;
      if (occurrences && !occurrences.includes(this.found)) return term;
      this.marks++;
      return hole.term;
    }
    return this.unlessUnmarked(term, () => {
      const shape = deep && !isApplied ? headNormal(term, this.unfolds) : term;
      if (shape.tag === 'let') return this.term(instantiate(shape.body, shape.value));
      const visit = (part: Term): Term => this.term(part, shape.tag === 'app' && part === shape.fn);
      return mapParts(shape, visit);
    });
  }

  private readonly unfolds = (head: Head): boolean => {
    const isVisible = unfoldsVisible(this.search.opacity)(head);
    if (isVisible) this.unfolded.add(head);
    return isVisible;
  };

  /** What has no mark stays as it was written. */
  private unlessUnmarked(original: Term, mark: () => Term): Term {
    const before = this.marks;
    const result = mark();
    return this.marks === before ? original : result;
  }
}

/** Marks `type` where `guide`, an untyped pattern for it, has the hole in place of `source`. */
export function markByGuide(type: Term, guide: Term, source: Term, search: MarkOptions): Term {
  const { hole, opacity } = search;
  const inPart = (part: Term, pattern: Term): Term => markByGuide(part, pattern, source, search);
  if (!mentions(guide, hole)) return type;
  if (!core.isTypeTerm(guide) && !isKind(guide)) return marked(type, guide);
  if (guide.tag === 'equation') return guide;
  const [a, b] = [evaluate(type), evaluate(guide)];
  if (!sameNode(type, guide) || !sameNode(functionOf(type), functionOf(guide))) {
    const left = unfoldingRank(a, opacity);
    const right = unfoldingRank(b, opacity);
    if (left > right && isFolded(a, opacity)) return inPart(quote(unfold(a)), guide);
    return isFolded(b, opacity) ? inPart(type, quote(unfold(b))) : guide;
  }
  if (type.tag === 'typeApp' && guide.tag === 'typeApp') {
    // The arguments of a definition can differ although the two types are convertible.
    const sameArguments = (s: Term, t: Term): boolean =>
      s.tag !== 'typeApp' ||
      t.tag !== 'typeApp' ||
      (sameArguments(s.fn, t.fn) &&
        convertibleThunks(delay(s.argument), delay(replace(t.argument, hole, source)), opacity));
    if (isFolded(a, opacity) && isFolded(b, opacity) && !sameArguments(type, guide)) {
      return inPart(quote(unfold(a)), quote(unfold(b)));
    }
    return typeApp(inPart(type.fn, guide.fn), inPart(type.argument, guide.argument));
  }
  if (!('domain' in type && 'domain' in guide)) return guide;
  const variable = variableOf(type);
  const domain = inPart(type.domain, guide.domain);
  const body = inPart(
    instantiate(type.body, variable.term),
    instantiate(guide.body, variable.term),
  );
  return core.rebound(type, domain, abstract(body, variable));
}

/** A marked type as the body of a guide. */
export const guideOf = (type: Term, hole: Head): Term => abstract(erase(type), hole);

/**
 * A marked type with `target` for the hole, given a proof that what was marked equals `target`.
 * Casts keep it well kinded, so that it can be an inferred argument: each changed argument gets a
 * `φ`, and a term whose type changed gets a `ρ`.
 */
export function rewritten(type: Term, hole: Head, proof: Term, target: Term): Term {
  const reversed = core.symmetry(proof);
  const cast = (term: Term, itsType: Term, by: Term): Term =>
    mentions(itsType, hole)
      ? core.phi(core.beta(), core.rho(by, guideOf(itsType, hole), term), erase(term), true)
      : term;

  const repairArgument = (argument: Term, domain: Term): Term => {
    if (argument.tag !== 'phi' || !isMark(argument)) return cast(argument, domain, reversed);
    const claim = core.equation(erase(argument.typed), argument.erasure);
    const same = core.rho(reversed, guideOf(claim, hole), core.beta());
    return core.phi(same, cast(argument.typed, domain, reversed), argument.erasure, true);
  };

  const repair = (part: Term): Term => {
    if (!mentions(part, hole)) return part;
    if (part.tag === 'typeApp') {
      const fn = repair(part.fn);
      if (core.isTypeTerm(part.argument)) return typeApp(fn, repair(part.argument));
      const kind = kindOf(evaluate(fn));
      if (!is(kind, 'pi')) return part;
      return typeApp(fn, repairArgument(part.argument, quote(domainOf(kind))));
    }
    if (!('domain' in part)) return part;
    const domain = repair(part.domain);
    const variable = declare(part.name, domain);
    const original = variable.isType ? variable.term : cast(variable.term, domain, proof);
    return core.rebound(part, domain, abstract(repair(instantiate(part.body, original)), variable));
  };

  return replace(repair(type), hole, target);
}

const isMark = (term: TermOf<'phi'>): boolean => term.proof === MARK;
