// Simplifying a type with the rewriter, and proving it, or the premise of a lemma, by that.

import { headOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { functions } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { mentions } from '../../core/inspect.ts';
import { classifierOf } from '../../core/quote.ts';
import { modeOf } from '../../core/roles.ts';
import { abstract, declare, instantiate, mapChildren, substitute } from '../../core/substitute.ts';
import { prefixesOf } from '../../core/telescope.ts';
import type { Context } from '../../elaborate/context.ts';
import { Unifier } from '../../elaborate/infer/unify.ts';
import { prefersArithmetic } from '../../elaborate/naturals.ts';
import { isFalseEquation } from '../../elaborate/patterns/no-confusion.ts';
import { isKind, type Term, type TermOf } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import type { Bindings } from '../../meta/match.ts';
import { freshNameFor } from '../../meta/names.ts';
import { refuse } from '../../meta/refusal.ts';
import { computesAlike } from '../../meta/unfolding/calls.ts';
import { testedBy } from '../../meta/unfolding/guards.ts';
import { lambdaFor, writeCall } from '../../meta/write.ts';
import { printExpr } from '../../print/print.ts';
import { against, along } from '../../rewriting/congruence.ts';
import { claimShapeOf, type Fact, premisesAmong, statementOf } from '../../rewriting/lemmas.ts';
import { decidedOpening } from '../../rewriting/opening.ts';
import {
  lengthOf,
  type Link,
  type Premises,
  type Reduction,
  Rewriter,
  type Rule,
} from '../../rewriting/rewriter.ts';
import { isWellTyped } from '../../rewriting/rules.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import { byOmega } from '../arithmetic/omega.ts';
import { isPartOfPattern, recursiveFunctionsOf } from '../recursive-calls.ts';
import { waysToProve } from './connectives.ts';
import { linksOf } from './derivation.ts';
import type { SimpSet } from './lemmas.ts';
import { byDigits, calculating, gathering, refuterByDigits } from './numerals.ts';

/** Lemmas that get past one of these would go on for ever. */
const MOST_REWRITES = 10_000;
const MOST_NESTED_REWRITES = 500;
const MOST_GROWTH = 20_000;
/** How far the premises of premises are followed, as in Lean. */
const DEEPEST_PREMISE = 2;

/** Proves a premise of a lemma. `simplifier` knows the context, and the facts that may be used. */
type PremiseProver = (simplifier: Simplifier, premise: Term) => Expr | undefined;

/** Tried in this order. */
const PREMISE_PROVERS: readonly PremiseProver[] = [
  (simplifier, premise) => simplifier.prove(premise),
  ({ context, decides }, premise) => (decides ? byOmega(context, premise) : undefined),
];

/** A simpler type, and how a proof of either becomes a proof of the other. */
export interface Equivalent {
  readonly type: Term;
  readonly toOld: (proof: Expr) => Expr;
  readonly toNew: (proof: Expr) => Expr;
}

export class Simplifier {
  private readonly rewriter: Rewriter;
  private forPremises: Simplifier | undefined;

  constructor(
    readonly context: Context,
    readonly set: SimpSet,
    /** Whether each match is typed, which is slower. */
    private readonly isTyped: boolean,
    readonly facts: readonly Fact[] = set.facts,
    private readonly depth = 0,
    private readonly work = { rewrites: 0 },
  ) {
    this.rewriter = new Rewriter(set.terms, {
      rulesFor: (head) => set.rulesFor(head),
      rulesAt: (term) => [
        ...calculating(context, term),
        ...(set.isOnly ? [] : gathering(context, term)),
      ],
      discharge: (fact, bindings) => this.premisesOf(fact, bindings),
      unfold: (term) => this.opened(term),
      allows: (rule, growth, nesting) =>
        (++work.rewrites <= MOST_REWRITES &&
          nesting <= MOST_NESTED_REWRITES &&
          growth <= MOST_GROWTH) ||
        endless(rule),
    });
  }

  /** Its type is `given` itself if nothing changes. */
  type(given: Term): Equivalent {
    const { terms } = this.set;
    const slots = new Map<Head, Term>();
    const withSlots = (part: Term): Term => {
      if (isKind(part) || part.tag === 'var') return part;
      if (core.isTypeTerm(part)) return mapChildren(part, 0, withSlots);
      // A rewrite cannot speak of a variable that the type binds.
      if (core.looseOf(part) > 0) return mapChildren(erase(part), 0, withSlots);
      const slot = new Head('_');
      slots.set(slot, part);
      return slot.term;
    };
    const computed = terms.unfolder.type(given);
    const skeleton = withSlots(computed);
    const links: Link[] = [];
    let isChanged = false;
    for (const [slot, part] of slots) {
      const reduction = this.rewriter.normalise(terms.normal(erase(part)));
      if (reduction.right === reduction.left) continue;
      isChanged = true;
      const around = erase(substitute(skeleton, new Map(slots).set(slot, slot.term)));
      for (const { frame, proof } of linksOf(reduction, terms))
        links.push({ proof, frame: (x) => substitute(around, new Map([[slot, frame(x)]])) });
      slots.set(slot, reduction.right);
    }
    const type = isChanged ? terms.unfolder.type(substitute(skeleton, slots)) : computed;
    const { context } = this;
    return {
      type,
      toOld: (body) => along(context, links, (x) => x, body),
      toNew: (body) => against(context, links, (x) => x, body),
    };
  }

  /** No `ρ` can speak of a bound variable, so the proofs are wrapped in a `λ` for each. */
  underBinders(type: Term): Equivalent {
    const { context } = this;
    const pi = claimShapeOf(context, type);
    if (pi.tag !== 'pi') return this.type(type);
    const name = freshNameFor(context, pi);
    const variable = declare(name, pi.domain, pi.erased);
    const inner = this.under(variable);
    const rest = instantiate(pi.body, variable.term);
    const isPremise = !variable.isType && !mentions(rest, variable);
    const domain = isPremise ? inner.underBinders(pi.domain) : undefined;
    const body = inner.underBinders(rest);
    const wrap =
      (outward: 'toOld' | 'toNew', inward: 'toOld' | 'toNew') =>
      (fn: Expr): Expr => {
        const argument = domain?.[inward](build.name(name)) ?? build.name(name);
        return lambdaFor(pi, name, body[outward](build.apply(fn, argument, modeOf(variable))));
      };
    if (body.type === rest && (domain?.type ?? pi.domain) === pi.domain)
      return { type, toOld: (proof) => proof, toNew: (proof) => proof };
    return {
      type: mapChildren(pi, 0, (_, depth) =>
        depth > 0 ? abstract(body.type, variable) : (domain?.type ?? pi.domain),
      ),
      toOld: wrap('toOld', 'toNew'),
      toNew: wrap('toNew', 'toOld'),
    };
  }

  /** A proof of `type`, if simplifying makes it trivial. */
  prove(type: Term, simplified?: Equivalent): Expr | undefined {
    const direct = this.byFact(type);
    if (direct) return direct;
    const { type: simpler, toOld } = simplified ?? this.type(type);
    const proof = (simpler !== type && this.byFact(simpler)) || this.trivially(simpler);
    return proof && toOld(proof);
  }

  /** The same, with a variable and perhaps one more fact. */
  private under(variable: Head, facts = this.facts): Simplifier {
    const { context, set, isTyped, depth, work } = this;
    return new Simplifier(context.bind(variable), set, isTyped, facts, depth, work);
  }

  /** A listed function that starts with a test unfolds once the test is decided. */
  private opened(left: Term): Reduction | undefined {
    const { terms, definitions, isThorough } = this.set;
    if (!definitions.includes(headOf(left)!)) return undefined;
    const normalise = (term: Term): Reduction => this.rewriter.normalise(terms.normal(term));
    const mayWait = isThorough || !!functions.get(headOf(left)!)?.byMeasure;
    const opened = decidedOpening(this.context, terms.unfolder, left, normalise, mayWait);
    if (opened) return { ...opened, right: terms.normal(opened.right) };
    const tested = testedBy(terms.unfolder, left);
    const part = tested && normalise(tested.test);
    if (!part || !(isThorough || terms.unfolder.isValue(part.right))) return undefined;
    const path = [{ frame: tested.match, part, length: lengthOf(part) }];
    return { left, right: terms.normal(tested.match(part.right)), path };
  }

  /** Proofs of the lemma's premises; nothing if it may not be used. */
  private premisesOf(lemma: Fact, bindings: Bindings): Premises | undefined {
    const { context } = this;
    const { variables, premises } = statementOf(context, lemma);
    if (this.isCircular(lemma, [...bindings.values()])) return undefined;
    if (this.isTyped && !isWellTyped(context, this.set.terms, lemma, bindings)) return undefined;
    if (premises.length === 0) return new Map();
    const unifier = new Unifier(context);
    for (const variable of variables) unifier.open(variable);
    for (const [variable, value] of bindings) unifier.unify(variable.term, value);
    return this.discharged(unifier, premises);
  }

  /** A proof by clauses may cite itself only on something smaller. */
  private isCircular({ expr, variable }: Fact, args: readonly Term[]): boolean {
    const { context } = this;
    if (expr.kind !== 'name' || !recursiveFunctionsOf(context).includes(variable!)) return false;
    return !args.some((argument) => isPartOfPattern(context, erase(argument)));
  }

  private discharged(unifier: Unifier, premises: readonly Head[]): Premises | undefined {
    const proofs = new Map<Head, Expr>();
    for (const premise of premises) {
      const type = unifier.typeOf(premise);
      if (this.depth === DEEPEST_PREMISE || unifier.openIn(type).length > 0) return undefined;
      const { context, set, isTyped, facts, depth, work } = this;
      this.forPremises ??= new Simplifier(context, set, isTyped, facts, depth + 1, work);
      let proof: Expr | undefined;
      for (const prover of PREMISE_PROVERS) proof ??= prover(this.forPremises, type);
      if (!proof) return undefined;
      proofs.set(premise, proof);
    }
    return proofs;
  }

  /** An instance of a lemma. Equations are left to rewriting, unless they are hypotheses. */
  private byFact(type: Term): Expr | undefined {
    const { context } = this;
    const expose = (rest: Term): Term => claimShapeOf(context, rest);
    for (const fact of this.facts) {
      if (!fact.variable && statementOf(context, fact).conclusion.tag === 'equation') continue;
      const unifier = new Unifier(context);
      for (const { variables, result } of prefixesOf(fact.type, { expose, bind: unifier.bind })) {
        if (!unifier.unify(result, type)) continue;
        const args = variables.map(({ term }) => unifier.resolve(term));
        if (this.isCircular(fact, args)) break;
        const open = variables.filter((x) => unifier.isOpen(x));
        const premises = premisesAmong(open, [...variables.map(classifierOf), result]);
        const proofs = premises.length === open.length && this.discharged(unifier, premises);
        if (!proofs) break;
        return writeCall(context, unifier, fact.expr, variables, 'types', (x) => proofs.get(x));
      }
    }
    return undefined;
  }

  /** Whether it decides claims of arithmetic, which a script may expect to be left. */
  get decides(): boolean {
    return this.set.isThorough || prefersArithmetic(this.context);
  }

  private trivially(type: Term): Expr | undefined {
    const { context } = this;
    const shape = claimShapeOf(context, type);
    if (shape.tag === 'pi') return this.introducing(shape);
    if (shape.tag !== 'equation')
      return byDigits(context, type, this.decides) ?? this.constructed(type);
    if (shape !== type) return this.prove(shape);
    return computesAlike(shape.left, shape.right, context.opacity) ? build.beta() : undefined;
  }

  private introducing(pi: TermOf<'pi'>): Expr | undefined {
    const variable = declare(freshNameFor(this.context, pi), pi.domain, pi.erased);
    const expr = build.name(variable.name);
    const refute = refuterByDigits(this.context, pi.domain, this.decides);
    if (refute) return lambdaFor(pi, variable.name, refute(expr));
    if (isFalseEquation(this.context, pi.domain))
      return lambdaFor(pi, variable.name, build.delta(undefined, expr));
    const isPremise = core.looseOf(pi.body) === 0 && !variable.isType;
    const facts = isPremise ? [{ expr, type: pi.domain, variable }, ...this.facts] : this.facts;
    const body = this.under(variable, facts).prove(instantiate(pi.body, variable.term));
    return body && lambdaFor(pi, variable.name, body);
  }

  /** `Unit`, a pair of trivial claims, or a sum with one. */
  private constructed(type: Term): Expr | undefined {
    for (const { maker, claims } of waysToProve(this.context, type)) {
      const proofs = claims.map((each) => this.prove(each));
      if (proofs.every((proof) => proof !== undefined))
        return proofs.reduce((fn, proof) => build.apply(fn, proof), maker);
    }
    return undefined;
  }
}

function endless({ fact }: Rule): never {
  const culprit = fact ? ` The last that it used was ${printExpr(fact.expr)}.` : '';
  return refuse('limit', `These lemmas would rewrite for ever.${culprit}`);
}
