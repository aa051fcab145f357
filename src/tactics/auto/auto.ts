// `auto`: a list of strategies, each with a fixed share of the work. The first proof wins.

import { functions } from '../../core/case-tree.ts';
import { codomainOf, headsIn } from '../../core/inspect.ts';
import { classifierOf } from '../../core/quote.ts';
import { declare } from '../../core/substitute.ts';
import { convertsWithin } from '../../core/values.ts';
import { prefersArithmetic } from '../../elaborate/naturals.ts';
import { OutOfFuel, stepsLeft, withBudget } from '../../kernel/budget.ts';
import { refuse, unlessMisfit } from '../../meta/refusal.ts';
import { tidy } from '../../document/tidy.ts';
import * as build from '../../syntax/build.ts';
import { type Expr, nowhere } from '../../syntax/tree.ts';
import { Counterexample } from '../arithmetic/counterexample.ts';
import { hasArithmetic } from '../arithmetic/library.ts';
import { byOmega, omega } from '../arithmetic/omega.ts';
import { ring } from '../arithmetic/ring.ts';
import { hypothesisFor } from '../basic.ts';
import { funInduction } from '../eliminate/functional.ts';
import { ownHypotheses } from '../restate.ts';
import { simp } from '../simp/simp.ts';
import type { Goal } from '../goal.ts';
import { freshName } from '../../meta/names.ts';
import { write } from '../../meta/write.ts';
import { Effort } from '../../rewriting/effort.ts';
import { withRecursiveCalls } from '../recursive-calls.ts';
import { asLemma, goalsBeforeInductions } from './enclosing.ts';
import { byLiftingOr } from './mapping/mapping.ts';
import { introduced, omissions } from './relevance.ts';
import { searchFor } from './search.ts';
import type { Call } from '../script.ts';
import type { Reporter } from '../tactic.ts';
import type { Clause } from './induction/clauses.ts';
import { type Found, InductiveProver } from './induction/prover.ts';
import { namesIn } from '../../meta/trees.ts';

/** The most that `auto N` takes, since the memory of a search grows with its work. */
const MOST_WORK = 100;
const SUGGESTED_WORK = 10;

/** For each unit of work, in the moves of the search that it bounds. */
const EFFORT = {
  /** Enough for a rewrite or one plain induction, whose terms are the most readable. */
  briefSearch: 4_000,
  arithmetic: 12_000,
  discovery: 1_100_000,
  discoveryInParts: 500_000,
  search: 70_000,
  /** Where discovery has seen the whole goal and failed, little is left for the search to find. */
  searchAfterDiscovery: 10_000,
};

/** The kernel computes far faster than any search can. */
const STEPS_TO_COMPUTE = 4_000_000;
const MOST_OMISSIONS = 12;
/** Of the work, for each goal that is tried in place of the given one, as there may be several. */
const SHARE_OF_A_RETRY = 0.5;
const CONJECTURES_SHOWN = 4;

/** One goal, and what the strategies learn of it. */
class Task {
  /** Those that the proof states. */
  lemmas: Found['lemmas'][number][] = [];
  /** Whether a strategy ran out of work, so that more might help. */
  isExhausted = false;
  private inductive: { prover: InductiveProver | undefined } | undefined;

  constructor(
    readonly goal: Goal,
    readonly work: number,
    readonly reporter: Reporter,
  ) {}

  /** Nothing unless the goal is a first-order equation or contradiction. */
  get prover(): InductiveProver | undefined {
    return (this.inductive ??= { prover: afresh(() => InductiveProver.of(this.goal)) }).prover;
  }

  get effortOfSearch(): number {
    return this.work * EFFORT[this.prover?.isComplete ? 'searchAfterDiscovery' : 'search'];
  }

  discover(prover: InductiveProver | undefined, effort: Effort): Expr | undefined {
    const report = (text: string): void => this.reporter.activity(`auto: trying ${text}`);
    const found = afresh(
      () => prover?.prove(effort, this.lemmas.length + 1, report),
      Math.max(this.work, 1) * stepsLeft(),
    );
    this.lemmas.push(...(found?.lemmas ?? []));
    this.isExhausted ||= effort.left < 0;
    return found?.term;
  }

  about(goal: Goal): Task {
    return new Task(goal, this.work * SHARE_OF_A_RETRY, this.reporter);
  }
}

type Strategy = (task: Task) => Expr | undefined;

const STRATEGIES: readonly Strategy[] = [
  byComputation,
  byBriefSearch,
  refuseIfFalse,
  alongMeasure,
  (task) => (prefersArithmetic(task.goal.context) ? byArithmetic(task) : undefined),
  byDiscovery,
  bySearch,
  byHypothesis,
  byDiscoveryInParts,
  withFewerHypotheses,
  (task) => (prefersArithmetic(task.goal.context) ? undefined : byArithmetic(task)),
];

export function auto(goal: Goal, { count }: Call, reporter: Reporter): Expr {
  const work = count?.value ?? 1;
  if (work < 1 || work > MOST_WORK)
    refuse('limit', `auto takes a number from 1 to ${MOST_WORK}: so many times the work.`, count);
  const { inner, around } = withRecursiveCalls(goal);
  const task = new Task(inner, work, reporter);
  const found = byLiftingOr(inner, () => proofOf(task) ?? fromBeforeInduction(task));
  if (!found) return refuse('no-proof', failureOf(task));
  for (const { name, statement } of task.lemmas) reporter.lemma(`${name} : ${statement}`);
  return tidy(around(found), (other) => goal.check(other));
}

/** Throws a `Refusal` if the goal turns out to be false. */
function proofOf(task: Task, strategies = STRATEGIES): Expr | undefined {
  for (const strategy of strategies) {
    const proof = strategy(task);
    if (proof) return proof;
  }
  return undefined;
}

/** Each try has a budget of its own, so that what was tried before it makes no difference. */
function afresh<T>(work: () => T, steps = stepsLeft()): T | undefined {
  try {
    return withBudget(steps, () => unlessMisfit(work));
  } catch (error) {
    if (error instanceof OutOfFuel) return undefined;
    throw error;
  }
}

function byComputation({ goal: { shape, erasure, context } }: Task): Expr | undefined {
  if (shape.tag !== 'equation' || erasure) return undefined;
  const isComputed = convertsWithin(STEPS_TO_COMPUTE, shape.left, shape.right, context.opacity);
  return isComputed ? build.beta() : undefined;
}

function byBriefSearch({ goal, prover }: Task): Expr | undefined {
  return prover && afresh(() => searchFor(goal, EFFORT.briefSearch));
}

function refuseIfFalse({ goal, prover, work }: Task): undefined {
  const values = afresh(() => prover?.counterexample(work));
  if (!values) return;
  const when = values.length > 0 ? ` for ${values.join(', ')}` : '';
  refuse('no-proof', `auto found no proof, because the goal is false${when}:\n  ${goal.show()}`);
}

/** `ring` and `omega`, alone and then in the cases of an induction. */
function byArithmetic({ goal, work, prover }: Task): Expr | undefined {
  if (!hasArithmetic(goal.context) || goal.erasure) return undefined;
  let reason: string | undefined;
  const proof = afresh(() => {
    try {
      return goal.first([unlessMisfit(() => ring(goal)) ?? omega(goal)]);
    } catch (error) {
      if (error instanceof Counterexample) reason = error.reason;
      throw error;
    }
  });
  if (reason) refuse('no-proof', `auto found no proof, because ${reason}`);
  // Citing a lemma reads better than a certificate.
  if (proof) return (!prover && afresh(() => searchFor(goal, EFFORT.briefSearch))) || proof;
  return afresh(() => searchFor(goal, work * EFFORT.arithmetic, { decide: byOmega }));
}

/** No induction on a datatype follows a measure, so the function's own is used. */
function alongMeasure(task: Task): Expr | undefined {
  const { goal, reporter } = task;
  const call = { kind: 'call', name: 'auto', at: 0, ...nowhere } as const;
  const others = STRATEGIES.filter((strategy) => strategy !== alongMeasure);
  const solved = (next: Goal): Expr => {
    const part = task.about(next);
    const proof = proofOf(part, others) ?? refuse('no-proof', 'A case is left.');
    task.lemmas.push(...part.lemmas);
    return proof;
  };
  const inCase = (next: Goal): Expr => {
    const lemmas = ownHypotheses(next.context)
      .filter((x) => codomainOf(classifierOf(x)).tag === 'equation')
      .map(({ name }) => ({ term: build.name(name) }));
    const simpler = unlessMisfit(() => simp(next, { ...call, lemmas }, reporter));
    return simpler ? next.continuing(simpler, solved) : solved(next);
  };
  for (const fn of headsIn(goal.type).filter((head) => functions.get(head)?.byMeasure)) {
    const term = (): Expr => funInduction(goal, { ...call, term: write(goal.context, fn.term) });
    const proof = afresh(() => goal.first([goal.continuing(term(), inCase)]));
    if (proof) return proof;
    task.lemmas = [];
  }
  return undefined;
}

function byDiscovery(task: Task): Expr | undefined {
  return task.discover(task.prover, new Effort(task.work * EFFORT.discovery));
}

/** For a goal made of equations, or with a pair or a sum of them for a premise. */
function byDiscoveryInParts(task: Task): Expr | undefined {
  if (task.prover?.isComplete) return undefined;
  const effort = new Effort(task.work * EFFORT.discoveryInParts);
  const delegate = (goal: Goal): Expr | undefined =>
    effort.left > 0 ? task.discover(task.about(goal).prover, effort) : undefined;
  const proof = afresh(() => searchFor(task.goal, EFFORT.briefSearch, { delegate }));
  const names = proof ? namesIn(proof) : new Set();
  task.lemmas = task.lemmas.filter(({ name }) => names.has(name));
  return proof;
}

function bySearch(task: Task): Expr | undefined {
  const { goal, effortOfSearch, work, reporter } = task;
  const onExhausted = (): void => void (task.isExhausted = true);
  reporter.activity('auto: searching');
  return afresh(
    () => searchFor(goal, effortOfSearch, { onExhausted }),
    Math.max(work, 1) * stepsLeft(),
  );
}

function byHypothesis({ goal }: Task): Expr | undefined {
  // A function in its own clause would be taken for one.
  if (goal.context.recursion) return undefined;
  return afresh(() => {
    const { inner, around } = introduced(goal);
    const found = inner === goal ? undefined : hypothesisFor(inner);
    return hypothesisFor(goal) ?? (found && goal.first([around(found)]));
  });
}

function withFewerHypotheses({ goal, effortOfSearch, prover, reporter }: Task): Expr | undefined {
  if (prover?.isComplete) return undefined;
  const { inner, around } = introduced(goal);
  for (const [i, omitted] of omissions(inner).slice(0, MOST_OMISSIONS).entries()) {
    // The likeliest come first and get the most, so that all together take about three searches.
    const effort = effortOfSearch / (i + 1);
    reporter.activity(`auto: searching without ${omitted.map(({ name }) => name).join(', ')}`);
    const proof = afresh(() => {
      const found = searchFor(inner, effort, { omitted });
      return found && goal.first([around(found)]);
    });
    if (proof) return proof;
  }
  return undefined;
}

function fromBeforeInduction(task: Task): Expr | undefined {
  const { goal } = task;
  const { context, type } = goal;
  const name = freshName(context, 'lemma');
  for (const outer of goalsBeforeInductions(goal)) {
    const whole = task.about(outer);
    const proof = afresh(() => {
      const found = proofOf(whole);
      if (!found) return undefined;
      const { claim, proof } = asLemma(outer, found, goal);
      const part = task.about(goal.within(context.bind(declare(name, claim)), type));
      const rest = proofOf(part);
      whole.lemmas.push(...part.lemmas);
      const stated = (explicit: boolean): Expr =>
        build.local(name, write(context, claim, explicit), proof, rest!);
      return rest && goal.first([stated(false), stated(true)]);
    });
    if (!proof) continue;
    task.lemmas.push(...whole.lemmas);
    return proof;
  }
  return undefined;
}

function failureOf({ goal, prover, work, isExhausted }: Task): string {
  const stuck = prover?.findings?.stuck;
  const open = afresh(() => prover?.findings?.open(CONJECTURES_SHOWN)) ?? [];
  const listed = (heading: string, clauses: readonly Clause[]): string[] =>
    clauses.length > 0 ? [heading, ...clauses.map((clause) => `  ${prover!.show(clause)}`)] : [];
  const more =
    isExhausted && work < SUGGESTED_WORK ? `Try \`auto ${SUGGESTED_WORK}\`, take` : 'Take';
  return [
    `auto found no proof of\n  ${goal.show()}`,
    ...listed('It stuck at', stuck ? [stuck] : []),
    ...listed('These survived testing, and may help:', open),
    `${more} a step by hand, or prove a lemma first: auto uses those in scope.`,
  ].join('\n');
}
