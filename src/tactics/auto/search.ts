// Goal-directed search, deepened step by step. A goal without unknowns needs only one proof, and
// is remembered; a goal with unknowns yields each way of solving them in turn.

import { someHead } from '../../core/inspect.ts';
import { withoutInferable } from '../../document/plainer.ts';
import type { Context } from '../../elaborate/context.ts';
import { datatypeOf, isEmptyType } from '../../elaborate/datatypes/view.ts';
import { shapeOf } from '../../elaborate/unfolding.ts';
import { attempt } from '../../kernel/budget.ts';
import type { Term, TermOf } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { unlessMisfit } from '../../meta/refusal.ts';
import { namesIn } from '../../meta/trees.ts';
import { computesAlike } from '../../meta/unfolding/calls.ts';
import { equationBy } from '../../rewriting/congruence.ts';
import { Effort, Exhausted } from '../../rewriting/effort.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import { holesOf } from '../../syntax/walk.ts';
import { fromEmpty } from '../contradiction.ts';
import type { Goal } from '../goal.ts';
import { Backward } from './backward.ts';
import { Erasing } from './erasing.ts';
import { forward, transported } from './forward.ts';
import { spentRecursions } from './relevance.ts';
import { type Split, Splits } from './splits.ts';
import { keyOf, Problem, Prover, State } from './state.ts';

interface Attempts {
  proof?: Expr | undefined;
  failedAt: number;
  isActive: boolean;
}

const EFFORT_OF_A_CHECK = 300;

const POLICY = {
  /** Each choice multiplies the work below it, and the likeliest come first. */
  variablesTried: 4,
  callsTried: 3,
  /** A generalised hypothesis proves all that a plain one does, but makes a longer term. */
  depthOfPlainInduction: 2,
  /** An induction within another seldom helps, so it is limited and takes more of the depth. */
  nestedInductions: 3,
  costOfNesting: 2,
};

const DEEPEST = 8;
/** Reduction is bounded too, for goals whose terms are dear to compute. */
const STEPS_FOR_A_MOVE = 115;

interface Options {
  readonly onExhausted?: () => void;
  /** Hypotheses to do without. */
  readonly omitted?: readonly Head[];
  /** Another prover, for the equations that are left once the goal is taken apart. */
  readonly delegate?: (goal: Goal) => Expr | undefined;
  /** A decision procedure, for any goal on the way. */
  readonly decide?: (context: Context, type: Term) => Expr | undefined;
}

/** Deepens the search until it finds a proof or has made `moves` moves. */
export function searchFor(
  goal: Goal,
  moves: number,
  { omitted = [], delegate, decide, onExhausted }: Options = {},
): Expr | undefined {
  const { type, erasure } = goal;
  const ignored = new Set([...omitted, ...spentRecursions(goal.context)]);
  const deepen = (checksEachStep: boolean): Expr | undefined => {
    const effort = new Effort(moves);
    const problem = new Problem(goal, effort, ignored, checksEachStep);
    const prover = new Search(problem, delegate, decide);
    const state = new State(problem, goal.context);
    for (let depth = 0; depth <= DEEPEST; depth++) {
      const proof = erasure
        ? prover.first(prover.erasing.solve(state, type, erasure, depth), (each) =>
            goal.accepts(each),
          )
        : prover.prove(state, type, depth, true);
      if (!proof) continue;
      // The search matches untyped terms, so now and then it finds what is no proof.
      const sound = [proof, withoutInferable(proof)].find(
        (each) => holesOf(each).length === 0 && goal.accepts(each),
      );
      return sound ?? (checksEachStep ? undefined : deepen(true));
    }
    return undefined;
  };
  try {
    return attempt(moves * STEPS_FOR_A_MOVE, () => deepen(false));
  } catch (error) {
    if (!(error instanceof Exhausted)) throw error;
    onExhausted?.();
    return undefined;
  }
}

class Search extends Prover {
  readonly erasing: Erasing;
  readonly backward: Backward;
  private readonly splits: Splits;

  constructor(
    problem: Problem,
    private readonly delegate: Options['delegate'],
    private readonly decide: Options['decide'],
  ) {
    super(problem);
    this.splits = new Splits(problem);
    this.backward = new Backward(this);
    this.erasing = new Erasing(this);
  }

  /** For a goal without unknowns. Only on the `main` line of the proof is induction tried. */
  prove(state: State, type: Term, depth: number, main = false): Expr | undefined {
    const { unifier, effort } = this.problem;
    effort.spend(3);
    const attempts = state.remember<Attempts>(`${main} ${keyOf(type)}`, () => ({
      failedAt: -1,
      isActive: false,
    }));
    if (attempts.proof || attempts.isActive || attempts.failedAt >= depth) return attempts.proof;
    const { mark } = unifier;
    attempts.isActive = true;
    attempts.proof = this.vouchedFor(state, type, this.attack(state, type, depth, main));
    attempts.isActive = false;
    attempts.failedAt = depth;
    unifier.undo(mark);
    return attempts.proof;
  }

  /** `last` ends the chain of rewrites, and so is what the proof erases to. */
  equation(
    state: State,
    goal: TermOf<'equation'>,
    depth: number | 'at once',
    last = build.beta(),
  ): Expr | undefined {
    const { terms, effort } = this.problem;
    effort.spend(10);
    if (computesAlike(goal.left, goal.right, state.context.opacity)) return last;
    const [left, right] = terms.sidesOf(goal);
    const join = state.completion.connect(left, right, depth);
    return join && equationBy(state.context, left, right, join, last);
  }

  private vouchedFor(state: State, type: Term, proof: Expr | undefined): Expr | undefined {
    if (!proof || !this.problem.checksEachStep) return proof;
    this.problem.effort.spend(EFFORT_OF_A_CHECK);
    const goal = this.problem.goal.within(state.context, type);
    return [proof, withoutInferable(proof)].find((each) => goal.accepts(each));
  }

  private attack(state: State, type: Term, depth: number, main: boolean): Expr | undefined {
    const { context } = state;
    this.problem.effort.spend(10 + 2 * state.facts.length);
    const known = state.usableFacts.find((fact) => computesAlike(fact.type, type, context.opacity));
    if (known) return known.expr;

    const shape = shapeOf(context, type);
    if (shape.tag === 'pi' && (shape === type || !isEmptyType(context, type))) {
      const inner = state.remember(`intro ${main} ${keyOf(type)}`, () =>
        this.introduce(state, shape, main),
      );
      const body = this.prove(inner.state, inner.type, depth, main);
      return body && inner.around(body);
    }

    const { absurdity } = state.completion;
    const [obvious] = this.splits.obvious(state, type);
    const isEquation = shape.tag === 'equation';
    const quick = isEquation
      ? this.equation(state, shape, obvious || absurdity ? 'at once' : 0)
      : undefined;
    if (absurdity && quick?.kind !== 'beta')
      return build.delta(undefined, absurdity.proof(context));
    const direct = quick ?? this.fromEmpty(state, type) ?? transported(this, state, type, depth);
    if (direct) return direct;
    const decided =
      this.decide &&
      state.remember(`decided ${keyOf(type)}`, () => {
        this.problem.effort.spend(EFFORT_OF_A_CHECK);
        return this.decide!(context, type);
      });
    if (decided) return decided;

    if (obvious) {
      // A fact or a lemma that fits as it stands makes the shorter proof.
      const whole = this.first(this.backward.ways(state, type, 0, false, 'facts'));
      const split = { subject: obvious.term, recursive: false };
      if (whole) return whole;
      if (this.splits.casesOf(state, type, split))
        return this.bySplit(state, type, split, depth, main);
      const rest = state.remember(`skip ${obvious.order}`, () => state.next(context, [obvious]));
      return this.prove(rest, type, depth, main);
    }
    const isIntersection = shape.tag === 'iota' && !datatypeOf(context, type);
    const isSound = (proof: Expr): boolean => this.vouchedFor(state, type, proof) !== undefined;
    return (
      (isEquation && depth > 0 ? this.equation(state, shape, depth) : undefined) ??
      this.first(this.backward.ways(state, type, depth, main), isSound) ??
      (isIntersection ? this.erasing.intersection(state, shape, depth) : undefined) ??
      forward(this, state, type, depth, main) ??
      this.byCases(state, type, depth, main)
    );
  }

  private fromEmpty(state: State, type: Term): Expr | undefined {
    const empty = state.remember('empty', () =>
      state.facts.find((fact) => isEmptyType(state.context, fact.type)),
    );
    if (!empty) return undefined;
    const goal = this.problem.goal.within(state.context, type);
    return unlessMisfit(() => goal.first(fromEmpty(goal, empty.expr, empty.type)));
  }

  private byCases(state: State, type: Term, depth: number, main: boolean): Expr | undefined {
    if (depth === 0) return undefined;
    const { splits } = this;
    const shape = shapeOf(state.context, type);
    const isFirst = main && state.inductions === 0;
    const onlyBlockers = shape.tag === 'equation' && !isFirst;
    if (this.delegate && isFirst && shape.tag === 'equation') {
      const goal = this.problem.goal.within(state.context, type);
      const proof = state.remember(`delegated ${keyOf(type)}`, () => this.delegate!(goal));
      if (proof) return proof;
    }
    const variables = splits.recursive(state, type, onlyBlockers).slice(0, POLICY.variablesTried);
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
        const general = { ...plain, generalizing };
        return depth > POLICY.depthOfPlainInduction ? [general] : [plain, general];
      });
    const subjects = [
      ...splits.calls(state, type).slice(0, POLICY.callsTried),
      ...variables.filter((x) => !isFirst || splits.isIndexed(state, x)).map(({ term }) => term),
    ];
    // What could have been split on the main line is not split again in each of its branches.
    const splittable = subjects.filter(
      (subject) => main || someHead(subject, ({ order }) => order >= state.sideSince),
    );
    const mayNest = main && !isFirst && state.inductions < POLICY.nestedInductions;
    return (
      (isFirst ? firstOf(inductions(), 1) : undefined) ??
      firstOf(
        splittable.map((subject) => ({ subject, recursive: false })),
        1,
      ) ??
      (mayNest && depth >= POLICY.costOfNesting
        ? firstOf(inductions(), POLICY.costOfNesting)
        : undefined)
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
    const isRecalled = cases.goals.some(
      ({ recalls }, i) => recalls && namesIn(proofs[i]!).has(recalls),
    );
    const forgetful =
      split.subject.tag === 'ref' || isRecalled
        ? cases
        : this.splits.casesOf(state, type, { ...split, forgets: true });
    return (forgetful ?? cases).assemble(proofs);
  }
}
