// Conditional rewriting to normal form, from the inside out, with each subterm done once.

import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { childrenOf, mentions } from '../../core/inspect.ts';
import { classifierOf } from '../../core/quote.ts';
import { declare, instantiate, mapChildren, substitute } from '../../core/substitute.ts';
import { prefixesOf } from '../../core/telescope.ts';
import type { Context } from '../../elaborate/context.ts';
import { datatypeOf } from '../../elaborate/datatypes/view.ts';
import { Unifier } from '../../elaborate/infer/unify.ts';
import { isFalseEquation } from '../../elaborate/patterns/no-confusion.ts';
import { spend } from '../../kernel/budget.ts';
import { isKind, type Term, type TermOf } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import { type Bindings, matchPattern } from '../../meta/match.ts';
import { freshNameFor } from '../../meta/names.ts';
import { refuse } from '../../meta/refusal.ts';
import { computesAlike } from '../../meta/unfolding/calls.ts';
import { lambdaFor, writeCall, writeGlobal } from '../../meta/write.ts';
import { printExpr } from '../../print/print.ts';
import { guided } from '../../rewriting/congruence.ts';
import { claimShapeOf, type Fact, premisesAmong, statementOf } from '../../rewriting/lemmas.ts';
import { isWellTyped } from '../../rewriting/rules.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import { isPartOfPattern, recursiveFunctionsOf } from '../recursive-calls.ts';
import { type Derivation, type Link, linksOf } from './derivation.ts';
import type { SimpRule, SimpSet } from './lemmas.ts';

/** Lemmas that get past one of these would go on for ever. */
const MOST_REWRITES = 10_000;
const MOST_NESTED_REWRITES = 500;
const MOST_GROWTH = 20_000;
/** How far the premises of premises are followed, as in Lean. */
const DEEPEST_PREMISE = 2;

const LARGE_TERM = 100;

/**
 * Whether a rule is tried before the parts of a term are simplified: a hypothesis, whose side they
 * might take apart, or associativity on a large term, which is quadratic from the inside out.
 */
const isEarly = ({ variables, isNested, isOrdered }: SimpRule, size: number): boolean =>
  variables.length === 0 || (!!isNested && !isOrdered && size > LARGE_TERM);

export interface SimplifiedType {
  readonly type: Term;
  /** Each frame gives an erased type. */
  readonly links: readonly Link[];
}

export const alongLinks = (context: Context, links: readonly Link[], body: Expr): Expr =>
  links.reduceRight(
    (inner, { frame, proof }) => guided(context, proof(context), frame, inner),
    body,
  );

export class Simplifier {
  private readonly known = new Map<Term, Derivation>();
  private forPremises: Simplifier | undefined;
  private nesting = 0;

  constructor(
    private readonly context: Context,
    private readonly set: SimpSet,
    /** Whether each match is typed, which is slower. */
    private readonly isTyped: boolean,
    private readonly facts: readonly Fact[] = set.lemmas,
    private readonly depth = 0,
    private readonly work = { rewrites: 0 },
  ) {}

  /** Returns `given` itself, with no links, if nothing changes. */
  type(given: Term): SimplifiedType {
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
    for (const [slot, part] of slots) {
      const derivation = this.term(terms.normal(erase(part)));
      if (derivation.length === 0) continue;
      const around = erase(substitute(skeleton, new Map(slots).set(slot, slot.term)));
      for (const { frame, proof } of linksOf(derivation, terms))
        links.push({ proof, frame: (x) => substitute(around, new Map([[slot, frame(x)]])) });
      slots.set(slot, derivation.to);
    }
    const type = links.length > 0 ? terms.unfolder.type(substitute(skeleton, slots)) : computed;
    return { type, links };
  }

  /** A proof of `type`, if simplifying makes it trivial. */
  prove(type: Term, simplified?: SimplifiedType): Expr | undefined {
    const direct = this.byFact(type);
    if (direct) return direct;
    const { type: simpler, links } = simplified ?? this.type(type);
    const proof = (simpler !== type && this.byFact(simpler)) || this.trivially(simpler);
    return proof && alongLinks(this.context, links, proof);
  }

  /** For a term of the bank that is computed. */
  private term(from: Term): Derivation {
    const known = this.known.get(from);
    if (known) return known;
    const { terms } = this.set;
    // A term that is met again on the way is left as it is, which ends every cycle.
    const seen = new Set([from]);
    const resting = (term: Term): Derivation => ({ from: term, to: term, steps: [], length: 0 });
    this.known.set(from, resting(from));

    const steps: Derivation['steps'][number][] = [];
    let [to, length, isNested] = [from, 0, false];
    const inParts = (): void => {
      for (const part of closedPartsOf(to)) {
        const derivation = this.term(terms.normal(part));
        if (derivation.length === 0) continue;
        const whole = to;
        const frame = (x: Term): Term => withPart(whole, part, x);
        steps.push({ frame, part: derivation });
        length += derivation.length;
        to = terms.share(frame(derivation.to));
      }
    };
    for (;;) {
      let rewrite = this.rewrite(to, seen, true);
      if (!rewrite) {
        inParts();
        const computed = terms.normal(to);
        if (computed !== to) {
          to = computed;
          continue;
        }
        rewrite = this.rewrite(to, seen, false);
      }
      if (!rewrite) break;
      seen.add(to);
      steps.push({ frame: (x) => x, before: to, proof: rewrite.proof });
      length++;
      to = rewrite.after;
      if (!isNested) this.nesting++;
      isNested = true;
      const isEndless =
        ++this.work.rewrites > MOST_REWRITES ||
        this.nesting > MOST_NESTED_REWRITES ||
        terms.size(to) - terms.size(from) > MOST_GROWTH;
      if (isEndless) endless(rewrite.rule);
    }
    if (isNested) this.nesting--;
    const derivation = { from, to, steps, length };
    this.known.set(to, resting(to)).set(from, derivation);
    return derivation;
  }

  private rewrite(
    term: Term,
    seen: ReadonlySet<Term>,
    onlyEarly: boolean,
  ): { rule: SimpRule; after: Term; proof: Link['proof'] } | undefined {
    const { terms } = this.set;
    for (const rule of this.set.rulesAt(term)) {
      spend();
      if (onlyEarly && !isEarly(rule, terms.size(term))) continue;
      const bindings = matchPattern(rule.from, term, rule.variables);
      if (!bindings) continue;
      const after = terms.normal(substitute(rule.to, bindings));
      if (after === term || seen.has(after)) continue;
      if (rule.isOrdered && !terms.exceeds(term, after)) continue;
      const premises = this.premisesOf(rule, bindings);
      if (!premises) continue;
      const proof: Link['proof'] = (at, shortened = (value) => value) =>
        rule.proof(at, new Map([...bindings].map(([x, value]) => [x, shortened(value)])), premises);
      return { rule, after, proof };
    }
    return undefined;
  }

  /** Proofs of the rule's premises; nothing if it may not be used. */
  private premisesOf({ lemma }: SimpRule, bindings: Bindings): Map<Head, Expr> | undefined {
    if (!lemma) return new Map();
    const { context } = this;
    const { variables, premises } = statementOf(context, lemma);
    if (this.isCircular(lemma, [...bindings.values()])) return undefined;
    if (this.isTyped && !isWellTyped(context, this.set.terms, variables, bindings))
      return undefined;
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

  private discharged(unifier: Unifier, premises: readonly Head[]): Map<Head, Expr> | undefined {
    const proofs = new Map<Head, Expr>();
    for (const premise of premises) {
      const type = unifier.typeOf(premise);
      if (this.depth === DEEPEST_PREMISE || unifier.openIn(type).length > 0) return undefined;
      const { context, set, isTyped, facts, depth, work } = this;
      this.forPremises ??= new Simplifier(context, set, isTyped, facts, depth + 1, work);
      const proof = this.forPremises.prove(type);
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

  private trivially(type: Term): Expr | undefined {
    const { context } = this;
    const shape = claimShapeOf(context, type);
    if (shape.tag === 'pi') return this.underBinder(shape);
    if (shape.tag !== 'equation') return this.constructed(type);
    if (shape !== type) return this.prove(shape);
    return computesAlike(shape.left, shape.right, context.opacity) ? build.beta() : undefined;
  }

  private underBinder(pi: TermOf<'pi'>): Expr | undefined {
    const variable = declare(freshNameFor(this.context, pi), pi.domain, pi.erased);
    const expr = build.name(variable.name);
    if (isFalseEquation(this.context, pi.domain))
      return lambdaFor(pi, variable.name, build.delta(undefined, expr));
    const { set, isTyped, depth, work } = this;
    const isPremise = core.looseOf(pi.body) === 0 && !variable.isType;
    const facts = isPremise ? [{ expr, type: pi.domain, variable }, ...this.facts] : this.facts;
    const inner = new Simplifier(this.context.bind(variable), set, isTyped, facts, depth, work);
    const body = inner.prove(instantiate(pi.body, variable.term));
    return body && lambdaFor(pi, variable.name, body);
  }

  /** `Unit`, a pair of trivial claims, or a sum with one. */
  private constructed(type: Term): Expr | undefined {
    const { context } = this;
    const datatype = datatypeOf(context, type);
    if (!datatype || datatype.isRecursive || datatype.isIndexed) return undefined;
    const { constructors } = datatype;
    // With a choice of constants it is data, as `Bool` is, and no claim.
    if (constructors.length > 1 && constructors.some(({ fields }) => fields.length === 0))
      return undefined;
    for (const { head, fields } of constructors) {
      const name = context.scope.namesOf(head)[0]?.name;
      const types = fields.map(classifierOf);
      const isDependent = fields.some((x) => x.erased || types.some((each) => mentions(each, x)));
      if (name === undefined || isDependent) continue;
      const proofs = types.map((each) => this.prove(each));
      if (proofs.every((proof) => proof !== undefined))
        return proofs.reduce((fn, proof) => build.apply(fn, proof), writeGlobal(context, name));
    }
    return undefined;
  }
}

/** The largest proper parts that mention no variable of a `λ` around them. */
function closedPartsOf(term: Term, found = new Set<Term>()): Set<Term> {
  for (const child of childrenOf(term)) {
    if (core.looseOf(child) === 0) found.add(child);
    else closedPartsOf(child, found);
  }
  return found;
}

const withPart = (whole: Term, old: Term, part: Term): Term =>
  mapChildren(whole, 0, (child) => {
    if (child === old) return part;
    return core.looseOf(child) === 0 ? child : withPart(child, old, part);
  });

function endless({ lemma }: SimpRule): never {
  const culprit = lemma ? ` The last that it used was ${printExpr(lemma.expr)}.` : '';
  return refuse('limit', `These lemmas would rewrite for ever.${culprit}`);
}
