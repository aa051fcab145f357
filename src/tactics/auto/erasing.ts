// Search for a term with a given erasure. What that leaves out is proved by the general search.

import { applicationOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { usesBound } from '../../core/inspect.ts';
import { classifierOf, quote } from '../../core/quote.ts';
import { erasureOf, unfoldsNothing, weakHeadNormal } from '../../core/reduce.ts';
import { instantiate } from '../../core/substitute.ts';
import { skeletons, type Slot, slotsOf, supplies } from '../../elaborate/infer/skeleton.ts';
import { check } from '../../elaborate/rules/terms.ts';
import { shapeOf } from '../../elaborate/unfolding.ts';
import { isFolded } from '../../kernel/convert.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term, TermOf } from '../../kernel/term.ts';
import { unlessMisfit } from '../../meta/refusal.ts';
import { computesAlike } from '../../meta/unfolding/calls.ts';
import { write, writeCall, writeGlobal } from '../../meta/write.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import type { Backward } from './backward.ts';
import type { PendingProof, Prover, State } from './state.ts';
import { witnessesFor } from './witnesses.ts';

const MOST_UNFOLDINGS = 8;
const DEEPEST_SKELETON = 24;

export class Erasing {
  constructor(private readonly search: Prover & { backward: Backward }) {}

  /** Picks an erasure, and then finds both halves for it. */
  intersection(state: State, iota: TermOf<'iota'>, depth: number): Expr | undefined {
    const seen: Term[] = [];
    for (const erasure of this.erasuresFor(state, iota, depth)) {
      if (seen.some((other) => computesAlike(other, erasure, state.context.opacity))) continue;
      seen.push(erasure);
      const proof = this.search.first(this.solve(state, iota, erasure, depth));
      if (proof) return proof;
    }
    return undefined;
  }

  private *erasuresFor(
    state: State,
    { name, domain, body }: TermOf<'iota'>,
    depth: number,
  ): Generator<Term> {
    const { problem } = this.search;
    const unknown = problem.unifier.fresh(name, domain);
    const second = instantiate(body, unknown.term);
    const claim = shapeOf(state.context, second);
    if (claim.tag === 'equation') {
      for (const side of [claim.left, claim.right])
        if (problem.unifier.openIn(side).length === 0) yield erase(side);
    }
    for (const variable of state.variables) if (state.context.mayUse(variable)) yield variable.term;
    for (const half of usesBound(body) ? [domain] : [domain, second]) {
      const proof = this.search.prove(state, half, depth);
      const term = proof && this.elaborated(state, proof, half);
      if (term) yield erase(term);
    }
    yield* witnessesFor(problem, state, unknown, second, depth);
  }

  private elaborated(state: State, proof: Expr, type: Term): Term | undefined {
    this.search.problem.effort.spend(100);
    return unlessMisfit(() => check(state.context.restart().erased(), proof, evaluate(type)));
  }

  *solve(
    state: State,
    given: Term,
    erasure: Term,
    depth: number,
    nesting = 0,
  ): Generator<PendingProof> {
    const { context } = state;
    const { search } = this;
    const { unifier, effort } = search.problem;
    if (nesting > DEEPEST_SKELETON) return;
    effort.spend(20);
    const type = unifier.resolve(given);
    const shape = shapeOf(context, type);
    const isClosed = unifier.openIn(type).length === 0;
    const forms = this.formsOf(state, erasure);
    yield* this.byHead(state, type, forms[0]!, depth, nesting);

    if (shape.tag === 'equation' && isClosed) {
      const isDefault = computesAlike(erasure, core.identity, context.opacity);
      const proof = search.equation(
        state,
        shape,
        depth,
        build.beta(isDefault ? undefined : write(context, erasure)),
      );
      if (proof) return yield () => proof;
    }
    if (shape.tag === 'pi' && unifier.openIn(shape.domain).length === 0) {
      const inner = search.introduce(state, shape);
      const applied = shape.erased ? erasure : core.app(erasure, inner.variable.term);
      for (const body of this.solve(inner.state, inner.type, applied, depth, nesting + 1))
        yield () => inner.around(body());
      return;
    }
    for (const form of forms.slice(1)) yield* this.byHead(state, type, form, depth, nesting);
    if (!isClosed) return;
    if (shape.tag === 'iota') {
      const first = search.first(this.solve(state, shape.domain, erasure, depth, nesting + 1));
      const term = first && this.elaborated(state, first, shape.domain);
      const inner = state.erased;
      const rest =
        term &&
        instantiate(shape.body, core.isInferable(term) ? term : core.chi(shape.domain, term, true));
      const second = rest && search.first(this.solve(inner, rest, erasure, depth, nesting + 1));
      if (second) return yield () => build.pair(first!, second);
    }
    const cast = this.byCast(state, type, erasure, depth);
    if (cast) yield () => cast;
  }

  /** The erasure as it stands, and then with the definitions at its head unfolded one by one. */
  private formsOf({ context }: State, erasure: Term): Term[] {
    const forms: Term[] = [];
    while (forms.length < MOST_UNFOLDINGS) {
      const { fn, args } = weakHeadNormal(erasure, unfoldsNothing);
      forms.push(core.apps(fn, args));
      if (fn.tag !== 'ref' || !isFolded(fn.head.value, context.opacity)) break;
      erasure = core.apps(erasureOf(fn.head), args);
    }
    return forms;
  }

  /** Any proof of the goal will do if it equals the erasure; so will a fact about equal terms. */
  private byCast(state: State, type: Term, erasure: Term, depth: number): Expr | undefined {
    const { search } = this;
    const inner = state.erased;
    const known = state.facts.filter((fact) =>
      computesAlike(fact.type, type, state.context.opacity),
    );
    const found = depth > 0 ? search.prove(inner, type, depth - 1) : undefined;
    for (const typed of [...known.map(({ expr }) => expr), ...(found ? [found] : [])]) {
      const term = this.elaborated(state, typed, type);
      if (!term) continue;
      if (computesAlike(term, erasure, state.context.opacity)) {
        if (unlessMisfit(() => check(state.context.restart(), typed, evaluate(type)))) return typed;
      }
      const same = search.prove(inner, core.equation(erase(term), erasure), Math.max(depth - 1, 0));
      if (same) return build.phi(same, typed, write(state.context, erasure));
    }
    return undefined;
  }

  private *byHead(
    state: State,
    goal: Term,
    erasure: Term,
    depth: number,
    nesting: number,
  ): Generator<PendingProof> {
    const { context } = state;
    const { fn, args } = applicationOf(erasure);
    if (fn.tag !== 'ref' || !fn.head.classifier) return;
    const { head } = fn;
    const named = isGlobal(head) ? context.scope.namesOf(head)[0] : undefined;
    if (isGlobal(head) ? !named : context.lookupLocal(head.name) !== head || !context.mayUse(head))
      return;
    const supplied = named ? applicationOf(erase(named.entry.typed.term)).args.length : 0;
    const type = named ? quote(named.entry.typed.type) : classifierOf(head);
    const start = { term: named?.entry.typed.term ?? fn, type, steps: [] };
    const { unifier, effort } = this.search.problem;
    const supply = (slot: Slot): Iterable<PendingProof> => this.meet(state, slot, depth, nesting);
    for (const skeleton of skeletons(context, unifier, start, args.slice(supplied))) {
      effort.spend(20);
      const { mark } = unifier;
      const needs = slotsOf(skeleton).filter((slot) => slot.erasure ?? !slot.isInferable);
      for (const proofs of unifier.unify(skeleton.type, goal) ? supplies(needs, supply) : []) {
        yield () =>
          skeleton.steps.reduce(
            (call: Expr, step) =>
              typeof step === 'number'
                ? build.view(call, step)
                : writeCall(context, unifier, call, [step.unknown], 'types', (x) =>
                    proofs.get(x)?.(),
                  ),
            named ? writeGlobal(context, named.name) : build.name(head.name),
          );
      }
      unifier.undo(mark);
    }
  }

  /** Where the type has no unknowns, one proof is as good as another. */
  private *meet(
    state: State,
    { unknown, erasure }: Slot,
    depth: number,
    nesting: number,
  ): Generator<PendingProof> {
    const type = classifierOf(unknown);
    const isClosed = this.search.problem.unifier.openIn(type).length === 0;
    const ways = erasure
      ? this.solve(state, type, erasure, depth, nesting + 1)
      : this.search.backward.solve(state.erased, type, depth);
    for (const way of ways) {
      yield way;
      if (isClosed) return;
    }
  }
}
