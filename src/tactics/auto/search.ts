// Goal-directed search, deepened step by step. A goal without unknowns needs only one proof, and
// is remembered; a goal with unknowns yields each way of solving them in turn.

import { apps, isTypeTerm } from '../../elaborate/core/build.ts';
import { erase } from '../../elaborate/core/erase.ts';
import { applicationOf } from '../../elaborate/core/reduce.ts';
import { declare, instantiate, typeApps } from '../../elaborate/core/substitute.ts';
import type { Term, TermOf } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import { declaredType } from '../../proof/encodings.ts';
import { unlessMisfit } from '../../proof/refusal.ts';
import { scaffold, withoutInferable } from '../../proof/tidy.ts';
import { headOf, shapeOf } from '../../proof/unify.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import { computesAlike } from '../calls.ts';
import { fromEmpty, isEmpty } from '../equality.ts';
import { freshName, nameFor } from '../names.ts';
import { Backward, type Later } from './backward.ts';
import { against, along, equationBy } from './chains.ts';
import { Erasing } from './erasing.ts';
import { byGeneralizing } from './generalize.ts';
import { opened, statementOf } from './lemmas.ts';
import { endOf } from './rewriter.ts';
import type { Shared } from './shared.ts';
import { type Split, Splits } from './splits.ts';
import { datatypeOf, keyOf, type State } from './state.ts';

interface Attempts {
  proof?: Expr | undefined;
  failedAt: number;
  isActive: boolean;
}

/** How many terms a chain of rewrites may be looked for among, by the depth that is left. */
const EXPANSIONS = [12, 30, 120, 400, 1000];

const EFFORT_OF_A_CHECK = 300;

export class Search {
  readonly erasing: Erasing;
  readonly backward: Backward;
  private readonly splits: Splits;

  /** A `wary` search has each part of its proof elaborated, which is slower. */
  constructor(
    readonly shared: Shared,
    private readonly wary: boolean,
  ) {
    this.splits = new Splits(shared);
    this.backward = new Backward(this);
    this.erasing = new Erasing(this);
  }

  /** For a goal without unknowns. Only on the `main` line of the proof is induction tried. */
  prove(state: State, type: Term, depth: number, main = false): Expr | undefined {
    const { unifier, effort } = this.shared;
    effort.spend(3);
    const attempts = state.remember<Attempts>(`${main} ${keyOf(type)}`, () => ({
      failedAt: -1,
      isActive: false,
    }));
    if (attempts.proof || attempts.isActive || attempts.failedAt >= depth) return attempts.proof;
    const { mark } = unifier;
    attempts.isActive = true;
    attempts.proof = this.vouchedFor(state, type, this.attempt(state, type, depth, main));
    attempts.isActive = false;
    attempts.failedAt = depth;
    unifier.undo(mark);
    return attempts.proof;
  }

  /** The state under a binder, the goal there, and the binder to put around its proof. */
  introduce(
    state: State,
    pi: TermOf<'pi'>,
  ): { state: State; variable: Head; type: Term; around: (body: Expr) => Expr } {
    const name = freshName(state.context, nameFor(pi.name, pi.domain));
    const variable = declare(name, pi.domain, pi.erased);
    return {
      state: state.next(state.context.bind(variable)),
      variable,
      type: instantiate(pi.body, variable.term),
      around: (body) => build.binder(pi.erased ? 'Λ' : 'λ', name, undefined, body),
    };
  }

  /** `last` ends the chain of rewrites, and so is what the proof erases to. */
  equation(
    state: State,
    goal: TermOf<'equation'>,
    depth: number,
    last = build.beta(),
  ): Expr | undefined {
    const { terms, effort } = this.shared;
    effort.spend(10);
    const [left, right] = [terms.normal(erase(goal.left)), terms.normal(erase(goal.right))];
    if (computesAlike(left, right, state.context.opacity)) return last;
    const meeting = state.theory.connect(left, right, EXPANSIONS[depth] ?? EXPANSIONS.at(-1)!);
    return meeting && equationBy(state.context, left, right, meeting, last);
  }

  private vouchedFor(state: State, type: Term, proof: Expr | undefined): Expr | undefined {
    if (!proof || !this.wary) return proof;
    this.shared.effort.spend(EFFORT_OF_A_CHECK);
    const goal = this.shared.goal.within(state.context, type);
    return [proof, withoutInferable(proof)].find((each) => goal.accepts(each));
  }

  private attempt(state: State, type: Term, depth: number, main: boolean): Expr | undefined {
    const { context } = state;
    this.shared.effort.spend(10 + 2 * state.facts.length);
    const known = state.usableFacts.find((fact) => computesAlike(fact.type, type, context.opacity));
    if (known) return known.expr;

    const shape = shapeOf(context, type);
    if (shape.tag === 'pi' && (shape === type || !isEmpty(context, type))) {
      const inner = state.remember(`intro ${keyOf(type)}`, () => this.introduce(state, shape));
      const body = this.prove(inner.state, inner.type, depth, main);
      return body && inner.around(body);
    }

    const { absurdity } = state.theory;
    const [obvious] = this.splits.obvious(state, type);
    const quick =
      shape.tag === 'equation'
        ? this.equation(state, shape, obvious || absurdity ? 0 : depth)
        : undefined;
    if (absurdity && quick?.kind !== 'beta')
      return build.delta(undefined, absurdity.proof(context));
    const direct =
      quick ??
      this.fromEmpty(state, type) ??
      (shape.tag === 'equation' ? undefined : this.transported(state, type, depth));
    if (direct) return direct;

    if (obvious) {
      // A fact or a lemma that fits as it stands makes the shorter proof.
      const whole = this.first(this.backward.ways(state, type, 0, false, 'facts'));
      const split = { subject: obvious.term, recursive: false };
      if (whole) return whole;
      if (this.splits.casesOf(state, type, split))
        return this.bySplit(state, type, split, depth, main);
      return this.prove(
        state.remember(`skip ${obvious.order}`, () => state.next(context, [obvious])),
        type,
        depth,
        main,
      );
    }
    const isIntersection = shape.tag === 'iota' && !datatypeOf(context, type);
    const isSound = (proof: Expr): boolean => this.vouchedFor(state, type, proof) !== undefined;
    return (
      this.first(this.backward.ways(state, type, depth, main), isSound) ??
      (isIntersection ? this.erasing.intersection(state, shape, depth) : undefined) ??
      this.forward(state, type, depth, main) ??
      this.byCases(state, type, depth, main)
    );
  }

  first(ways: Iterable<Later>, isSound?: (proof: Expr) => boolean): Expr | undefined {
    const { unifier } = this.shared;
    const { mark } = unifier;
    for (const way of ways) {
      const proof = way();
      if (isSound?.(proof) === false) continue;
      unifier.undo(mark);
      return proof;
    }
    return undefined;
  }

  private fromEmpty(state: State, type: Term): Expr | undefined {
    const empty = state.remember('empty', () =>
      state.facts.find((fact) => isEmpty(state.context, fact.type)),
    );
    if (!empty) return undefined;
    const goal = this.shared.goal.within(state.context, type);
    return unlessMisfit(() => goal.first(fromEmpty(goal, empty.expr, empty.type)));
  }

  /** A fact about terms that are equal to those of the goal, or the goal with simpler terms. */
  private transported(state: State, type: Term, depth: number): Expr | undefined {
    const { context, theory } = state;
    const { terms } = this.shared;
    const { fn, args } = applicationOf(erase(type));
    if (fn.tag !== 'ref' || args.every(isTypeTerm)) return undefined;
    const packed = (all: readonly Term[]): Term =>
      terms.normal(
        apps(
          TUPLE.term,
          all.filter((part) => !isTypeTerm(part)),
        ),
      );
    const frame = (tuple: Term): Term => {
      const parts = applicationOf(tuple).args;
      return typeApps(
        fn,
        args.map((part) => (isTypeTerm(part) ? part : parts.shift()!)),
      );
    };
    const ours = packed(args);
    for (const fact of state.usableFacts.filter((each) => headOf(each.type) === fn.head)) {
      const theirs = packed(applicationOf(erase(fact.type)).args);
      const meeting =
        computesAlike(frame(theirs), fact.type, context.opacity) &&
        theory.connect(ours, theirs, EXPANSIONS[Math.min(depth, 2)]!);
      if (meeting)
        return along(
          context,
          meeting.left,
          frame,
          against(context, meeting.right, frame, fact.expr),
        );
    }
    const chain =
      (depth > 0 && !fn.head.definition) || declaredType(context, type)
        ? theory.normalise(ours)
        : [];
    const rest = chain.length > 0 && this.prove(state, frame(endOf(ours, chain)), depth);
    return rest ? along(context, chain, frame, rest) : undefined;
  }

  /** Uses a hypothesis whose conclusion helps as a new fact: an equation, a pair, a sum, falsehood. */
  private forward(state: State, type: Term, depth: number, main: boolean): Expr | undefined {
    const { context } = state;
    const { unifier } = this.shared;
    const isKnown = (claim: Term): boolean =>
      state.facts.some((fact) => computesAlike(fact.type, claim, context.opacity));
    for (const fact of state.facts) {
      const { variables, premises, conclusion } = statementOf(context, fact);
      const variable = fact.variable!;
      const isEquation = opened(context, conclusion).tag === 'equation';
      const isAbsurd = isEmpty(context, conclusion);
      const helps = isEquation
        ? premises.length > 0 || isEmpty(context, type) || depth > 1
        : isAbsurd ||
          (shapeOf(context, conclusion).tag === 'iota' && !datatypeOf(context, conclusion)) ||
          datatypeOf(context, conclusion)?.isRecursive === false ||
          (declaredType(context, conclusion)?.datatype.indexCount ?? 0) > 0;
      const isErased = !context.mayUse(variable);
      if (
        variables.length === 0 ||
        !helps ||
        state.spent.has(variable) ||
        (isErased && !isEquation && !isAbsurd)
      )
        continue;
      if (isAbsurd && !isErased && isEmpty(context, type)) continue;
      // An implication is used up by its conclusion, so that there is no choice to go back on.
      const isPlain = variables.length === premises.length;
      if (depth === 0 && !isPlain && premises.length === 0) continue;
      if (
        !isEquation &&
        datatypeOf(context, conclusion)?.isEnumeration &&
        !isAbsurd &&
        !declaredType(context, conclusion)?.datatype.indexCount
      )
        continue;
      const { mark } = unifier;
      const from = isErased ? state.remember('erased', () => state.next(context.erased())) : state;
      for (const { later, claim } of this.backward.consequences(from, fact, depth - 1, type)) {
        if (isKnown(claim)) continue;
        const isFree = isPlain || isAbsurd;
        if (!isFree && depth === 0) break;
        const { name, inner } = state.remember(`forward ${keyOf(claim)}`, () => {
          const name = freshName(context, 'h');
          const bound = context.bind(declare(name, claim, isErased));
          return { name, inner: state.next(bound, isPlain ? [variable] : []) };
        });
        const rest = this.prove(inner, type, isFree ? depth : depth - 1, main && isPlain);
        const proof = rest && scaffold(build.local(name, undefined, later(), rest, isErased));
        if (proof || isPlain) {
          unifier.undo(mark);
          return proof;
        }
      }
      unifier.undo(mark);
    }
    return undefined;
  }

  private byCases(state: State, type: Term, depth: number, main: boolean): Expr | undefined {
    if (depth === 0) return undefined;
    const { splits } = this;
    const shape = shapeOf(state.context, type);
    const isFirst = main && state.inductions === 0;
    const variables = splits
      .recursive(state, type, shape.tag === 'equation' && !isFirst)
      .slice(0, 4);
    const firstOf = (options: readonly Split[], cost: number): Expr | undefined => {
      for (const split of options) {
        const proof = this.bySplit(state, type, split, depth - cost, main);
        if (proof) return proof;
      }
      return undefined;
    };
    const inductions = (): Split[] =>
      variables.flatMap((variable) => {
        const plain = { subject: variable.term, recursive: true };
        const generalizing = splits.generalizable(state, type, variable);
        if (generalizing.length === 0) return [plain];
        // The general hypothesis proves all that the plain one does, but makes a longer term.
        return depth > 2 ? [{ ...plain, generalizing }] : [plain, { ...plain, generalizing }];
      });
    const subjects = [
      ...splits.calls(state, type).slice(0, 3),
      ...variables.filter((x) => !isFirst || splits.isIndexed(state, x)).map(({ term }) => term),
    ];
    const mayGoOn = main && !isFirst && !state.isInLemma;
    return (
      (isFirst ? firstOf(inductions(), 1) : undefined) ??
      firstOf(
        subjects.map((subject) => ({ subject, recursive: false })),
        1,
      ) ??
      (mayGoOn && shape.tag === 'equation' && state.inductions === 1
        ? byGeneralizing(this, state, shape, depth)
        : undefined) ??
      (mayGoOn && depth > 1 && state.inductions < 3 ? firstOf(inductions(), 2) : undefined)
    );
  }

  private bySplit(
    state: State,
    type: Term,
    split: Split,
    depth: number,
    main: boolean,
  ): Expr | undefined {
    const cases = this.splits.casesOf(state, type, split);
    if (!cases) return undefined;
    const proofs: Expr[] = [];
    for (const goal of cases.goals) {
      const proof = this.prove(goal.state, goal.type, depth, main);
      if (!proof) return undefined;
      proofs.push(proof);
    }
    return cases.assemble(proofs);
  }
}

/** Holds the terms of a type together, so that they can be rewritten as one. */
const TUPLE = new Head('tuple');
