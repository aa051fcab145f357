// Proving a goal by a hypothesis, a lemma or a constructor, whose premises become goals.

import { headOf } from '../../core/applications.ts';
import { equation } from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { someHead } from '../../core/inspect.ts';
import { classifierOf, quote } from '../../core/quote.ts';
import { prefixesOf } from '../../core/telescope.ts';
import { datatypeOf, isEmptyType } from '../../elaborate/datatypes/view.ts';
import { isFalseEquation } from '../../elaborate/patterns/no-confusion.ts';
import { shapeOf, unfolded } from '../../elaborate/unfolding.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { reversed } from '../../meta/trees.ts';
import { writeCall, writeGlobal } from '../../meta/write.ts';
import { claimShapeOf, type Fact, premisesAmong, statementOf } from '../../rewriting/lemmas.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import type { PendingProof, Prover, State } from './state.ts';
import { witnessesFor } from './witnesses.ts';

interface Instance {
  readonly fact: Fact;
  readonly unknowns: readonly Head[];
  readonly conclusion: Term;
}

const MOST_ARGUMENTS = 24;

/** What premises may take: a search to some depth, only facts as they stand, or nothing at all. */
type Allowance = number | 'facts' | 'nothing';
export const below = (depth: number, by = 1): Allowance => (depth >= by ? depth - by : 'facts');

const speaksOfTerms = (type: Term): boolean => someHead(erase(type), ({ isType }) => !isType);

export class Backward {
  constructor(private readonly search: Prover) {}

  /** Each way to prove a goal that may have unknowns. */
  *solve(
    state: State,
    given: Term,
    depth: number | 'facts',
    main = false,
  ): Generator<PendingProof> {
    const { problem } = this.search;
    const { unifier } = problem;
    const type = unifier.resolve(given);
    const unknowns = unifier.openIn(type);
    problem.effort.spend(3);
    if (unknowns.length === 0) {
      const proof =
        depth === 'facts' ? this.atOnce(state, type) : this.search.prove(state, type, depth, main);
      if (proof) yield () => proof;
      return;
    }
    const shape = shapeOf(state.context, type);
    if (shape.tag === 'pi' && unifier.openIn(shape.domain).length === 0 && depth !== 'facts') {
      const inner = this.search.introduce(state, shape, main);
      for (const body of this.solve(inner.state, inner.type, depth, main))
        yield () => inner.around(body());
      return;
    }
    const { mark } = unifier;
    if (shape.tag === 'equation' && depth !== 'facts' && unifier.unify(shape.left, shape.right))
      yield () => build.beta();
    unifier.undo(mark);
    if (depth === 'facts') return yield* this.ways(state, type, 0, false, 'facts');
    yield* this.ways(state, type, depth, false);

    const unknown = unknowns.find(({ isType }) => !isType);
    const left =
      shape.tag === 'equation' || shape.tag === 'pi' ? depth - unknowns.length + 1 : depth - 1;
    if (!unknown || left < 0) return;
    for (const witness of witnessesFor(problem, state, unknown, type, left)) {
      if (unifier.unify(unknown.term, witness))
        yield* this.solve(state, type, Math.max(left - 1, 0), main && state.inductions === 0);
      unifier.undo(mark);
    }
  }

  private atOnce(state: State, type: Term): Expr | undefined {
    const shape = shapeOf(state.context, type);
    return (
      this.search.first(this.ways(state, type, 0, false, 'facts')) ??
      (shape.tag === 'equation' ? this.search.equation(state, shape, 0) : undefined)
    );
  }

  *ways(
    state: State,
    type: Term,
    depth: number,
    main: boolean,
    among: 'facts' | 'all' = 'all',
  ): Generator<PendingProof> {
    const { context } = state;
    const { unifier, lemmas, conditionals } = this.search.problem;
    const shape = claimShapeOf(context, type);
    const isOpen = unifier.openIn(type).length > 0;
    const isEquation = shape.tag === 'equation';
    const datatype = datatypeOf(context, type);

    for (const fact of state.usableFacts) {
      const hasPremises = statementOf(context, fact).premises.length > 0;
      const left = among === 'facts' ? 'nothing' : below(depth);
      yield* this.byFact(state, fact, type, left);
      if (!isEquation || !(isOpen || hasPremises)) continue;
      for (const proof of this.byFact(state, fact, equation(shape.right, shape.left), left))
        yield () => reversed(proof());
    }
    if (among === 'facts') return;

    const constructors = datatype?.constructors.map(({ head }) => head) ?? [];
    const isClaim = (form: Term): boolean => speaksOfTerms(form) || isEmptyType(context, form);
    if (isEquation) {
      for (const fact of isOpen || !this.mayMeetPremises(state, depth) ? [] : conditionals)
        yield* this.byFact(state, fact, type, below(depth, 2));
    }
    for (let form: Term | undefined = type; form && isClaim(form); form = unfolded(context, form)) {
      const former = headOf(form);
      if (!former || !isGlobal(former)) break;
      for (const fact of lemmas.concluding(former)) {
        const isConstructor = constructors.some((head) =>
          context.scope
            .namesOf(head)
            .some(({ name }) => fact.expr.kind === 'name' && name === fact.expr.text),
        );
        if (!isConstructor && this.isSpecific(state, fact))
          yield* this.byFact(
            state,
            fact,
            type,
            isEmptyType(context, form) ? 'facts' : below(depth),
          );
      }
    }
    for (const head of constructors) {
      const named = context.scope.namesOf(head)[0];
      if (!named) continue;
      const fact = state.remember(`constructor ${head.order}`, () => ({
        expr: writeGlobal(context, named.name),
        type: quote(named.entry.typed.type),
      }));
      if (datatype!.isRecursive) yield* this.byFact(state, fact, type, below(depth));
      else yield* this.byFact(state, fact, type, depth, main && constructors.length === 1);
    }
  }

  /** With no depth to spare, a lemma's premises can only be hypotheses. */
  private mayMeetPremises(state: State, depth: number): boolean {
    return (
      depth > 1 ||
      state.remember('claims', () => state.facts.some(({ type }) => speaksOfTerms(type)))
    );
  }

  /**
   * A lemma about any types at all, or one whose premise `δ` refutes, adds nothing to the rules.
   */
  private isSpecific({ context }: State, fact: Fact): boolean {
    const { premises, conclusion } = statementOf(context, fact);
    if (isEmptyType(context, conclusion))
      return (
        premises.length > 0 && !premises.some((x) => isFalseEquation(context, classifierOf(x)))
      );
    return speaksOfTerms(conclusion);
  }

  /** `fact` with more and more unknown arguments. */
  private *instances({ context }: State, fact: Fact): Generator<Instance> {
    const expose = (rest: Term): Term => {
      const pi = shapeOf(context, rest);
      const isEncoding =
        pi.tag === 'pi' && pi !== rest && (isEmptyType(context, rest) || datatypeOf(context, rest));
      return isEncoding ? rest : pi;
    };
    const { bind } = this.search.problem.unifier;
    for (const { variables, result } of prefixesOf(fact.type, { expose, bind })) {
      if (variables.length === MOST_ARGUMENTS) return;
      yield { fact, unknowns: variables, conclusion: result };
    }
  }

  private *byFact(
    state: State,
    fact: Fact,
    goal: Term,
    depth: Allowance,
    main = false,
  ): Generator<PendingProof> {
    const { context } = state;
    const { unifier, effort } = this.search.problem;
    const { variables, premises, conclusion } = statementOf(context, fact);
    effort.spend(1);
    if (depth === 'nothing' && premises.length > 0 && shapeOf(context, goal).tag !== 'pi') return;
    const [ours, theirs] = [shapeOf(context, conclusion), shapeOf(context, goal)];
    const isRigid = (type: Term): boolean =>
      type.tag !== 'pi' && !variables.includes(headOf(type)!) && !unifier.isOpen(headOf(type));
    if (
      isRigid(ours) &&
      isRigid(theirs) &&
      (ours.tag !== theirs.tag || headOf(ours) !== headOf(theirs))
    )
      return;

    for (const instance of this.instances(state, fact)) {
      if (instance.conclusion.tag === 'pi' && theirs.tag !== 'pi') continue;
      effort.spend(16);
      const { mark } = unifier;
      if (unifier.unify(instance.conclusion, goal))
        yield* this.complete(state, instance, goal, depth, main);
      unifier.undo(mark);
    }
  }

  /** What a hypothesis yields, for each way of meeting its premises. */
  *consequences(
    state: State,
    fact: Fact,
    depth: Allowance,
    goal: Term,
  ): Generator<{ later: PendingProof; claim: Term }> {
    const { unifier, effort } = this.search.problem;
    effort.spend(12);
    const instance = [...this.instances(state, fact)][
      statementOf(state.context, fact).variables.length
    ];
    if (!instance) return;
    for (const later of this.complete(state, instance, goal, depth, false)) {
      const claim = unifier.resolve(instance.conclusion);
      if (unifier.openIn(claim).length === 0) yield { later, claim };
    }
  }

  /** Proves the premises, and then guesses whatever argument is still unknown. */
  private *complete(
    state: State,
    instance: Instance,
    goal: Term,
    depth: Allowance,
    main: boolean,
  ): Generator<PendingProof> {
    const { problem } = this.search;
    const { unifier } = problem;
    const { fact, unknowns, conclusion } = instance;
    const types = [...unknowns.map(classifierOf), conclusion];
    const premises = premisesAmong(unknowns, types);
    // In `pair a b` the type of `b` mentions `a` only until the family is known.
    const isDependedOn = (x: Head): boolean =>
      types.some((type) => unifier.openIn(type).includes(x));
    const pending = unknowns.filter(
      (x) => premises.includes(x) || (!x.isType && unifier.isOpen(x) && !isDependedOn(x)),
    );
    if (depth === 'nothing' && pending.length > 0) return;
    const proofs = new Map<Head, PendingProof>();
    const stateFor = ({ erased }: Head): State => (erased ? state.erased : state);

    const solve = this.solve.bind(this);
    const allowance = depth === 'nothing' ? 'facts' : depth;
    const reach = allowance === 'facts' ? 0 : Math.min(allowance, 1);
    function* rest(left: readonly Head[]): Generator<PendingProof> {
      if (left.length > 0) {
        // The better a premise is known, the sooner it fails or tells something.
        const vagueness = (x: Head): number => {
          const count = unifier.openIn(unifier.typeOf(x)).length;
          return count === 0
            ? 0
            : 1 +
                Number(unifier.typeOf(x).tag === 'equation') +
                2 * Number(unifier.typeOf(x).tag === 'pi');
        };
        const next = left.reduce((best, x) => (vagueness(x) < vagueness(best) ? x : best));
        for (const proof of solve(stateFor(next), classifierOf(next), allowance, main)) {
          proofs.set(next, proof);
          yield* rest(left.filter((x) => x !== next));
        }
        return;
      }
      const outer = unifier.openIn(goal);
      const isGuessed = (x: Head): boolean =>
        !x.isType || (fact.variable !== undefined && unifier.openIn(conclusion).includes(x));
      const unknown = unknowns.find(
        (x) => unifier.isOpen(x) && !pending.includes(x) && !outer.includes(x) && isGuessed(x),
      );
      if (!unknown) {
        const chosen = new Map(proofs);
        return yield () =>
          writeCall(state.context, unifier, fact.expr, unknowns, 'types', (x) => chosen.get(x)?.());
      }
      const { mark } = unifier;
      for (const witness of witnessesFor(problem, state, unknown, goal, reach)) {
        if (unifier.unify(unknown.term, witness)) yield* rest([]);
        unifier.undo(mark);
      }
    }
    yield* rest(pending);
  }
}
