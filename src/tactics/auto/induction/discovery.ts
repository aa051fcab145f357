// Lemma discovery. Conjectures wait in one queue, the smallest and nearest to the goal first. An
// attempt that sticks proposes more; one that succeeds yields a lemma, and those that proposed it
// are tried again.

import { type Effort, Exhausted } from '../../../rewriting/effort.ts';
import { Attempt, type Stuck, variablesOfSequent } from './attempt.ts';
import {
  assumed,
  canonical,
  type Clause,
  clauseKey,
  type Equation,
  equationsOf,
  type Lemma,
  mapClause,
  type Proof,
  type Rule,
  sidesOf,
  sizeOf,
  type Source,
  subsumes,
  variablesOf,
} from './clauses.ts';
import { asRule } from './generalise.ts';
import type { Sequent } from './sequent.ts';
import { RuleIndex, Simplifier } from './simplifier.ts';
import { exceeds, type Fn, isCall, match, type Node, subtermsIn } from './terms.ts';
import { Tester } from './testing.ts';
import { Conjecturer, type Suggestion } from './conjectures.ts';

/** What puts work later in the queue. A conjecture starts at its size, in symbols. */
const COST = {
  /** By the number of lemmas up to the goal. It levels off, as the deepest are the most basic. */
  distance: (count: number): number => count + Math.min(2 * count, 3),
  /** For each doubtful choice on the way to the stuck goal. */
  detour: 1,
  /** For each symbol of a stuck goal, before it is analysed. Large ones come from divergence. */
  analysis: 0.2,
  /** An instance of an open conjecture is seldom easier to prove, and is then of less use. */
  subsumed: 10,
  /** A conjecture that failed may succeed with the lemmas that others have asked for. */
  retry: 6,
};

/** One attempt may not use up the effort of all the others. */
const EFFORT_OF_AN_ATTEMPT = 250_000;
const EFFORT_OF_RETESTING = 50_000;
/** Symbols past so many count half, or the goal's own lemmas would wait for every small one. */
const SMALL = 10;
/** Larger conjectures come from an induction that diverges. */
const LARGEST_CONJECTURE = 50;

interface Conjecture {
  /** Absent for the goal itself. */
  readonly clause: Clause | undefined;
  readonly sequent: Sequent;
  readonly assumptions: readonly Source[];
  /** Those whose attempts proposed it. */
  readonly parents: Set<Conjecture>;
  /** Those from its own attempts that have been queued. */
  readonly suggestions: Set<Suggestion>;
  /** The calls where its last attempt stuck. */
  stuckOn: readonly Node[];
  distance: number;
  cost: number;
  state: 'waiting' | 'failed' | 'settled';
  /** How many lemmas there were at its last attempt. */
  attemptedWith: number;
}

const conjectureOf = (
  clause: Clause | undefined,
  sequent: Sequent,
  assumptions: readonly Source[],
): Conjecture => ({
  clause,
  sequent,
  assumptions,
  parents: new Set(),
  suggestions: new Set(),
  stuckOn: [],
  distance: Infinity,
  cost: Infinity,
  state: 'waiting',
  attemptedWith: -1,
});

interface QueueItem {
  readonly cost: number;
  readonly owner: Conjecture;
  readonly run: () => void;
}

export interface Findings {
  readonly lemmas: readonly Lemma[];
  readonly proof: Proof | undefined;
  /** The subgoal where the likeliest induction stuck. */
  readonly stuck: Clause | undefined;
  /** Those that survived testing and were not proved, the likeliest first. */
  readonly open: (most: number) => Clause[];
}

export class Discovery {
  private readonly index = new RuleIndex();
  private simplifier: Simplifier;
  private readonly tester: Tester;
  private readonly conjecturer: Conjecturer;
  private readonly goal: Conjecture;
  private readonly conjectures = new Map<string, Conjecture>();

  /** By cost, each in the order of arrival. */
  private readonly queues: QueueItem[][] = [];
  /** Items that are of no use until there is a new lemma. */
  private parked: QueueItem[] = [];
  private readonly lemmas: Lemma[] = [];
  private readonly openEquations: Equation[] = [];
  private proof: Proof | undefined;
  private stuck: Clause | undefined;

  constructor(
    sequent: Sequent,
    known: readonly Rule[],
    vocabulary: Iterable<Fn>,
    private readonly effort: Effort,
    private readonly onAttempt: (clause: Clause) => void,
  ) {
    for (const rule of known) this.index.add(rule);
    this.simplifier = new Simplifier(this.index, effort);
    this.tester = new Tester(effort);
    this.conjecturer = new Conjecturer(this.tester, effort, vocabulary);
    this.goal = conjectureOf(undefined, sequent, []);
    this.goal.distance = this.goal.cost = 0;
    if (sequent.hypotheses.length + sequent.implications.length === 0)
      this.conjectures.set(
        clauseKey(this.normal({ premises: sequent.facts, conclusion: sequent.goal })),
        this.goal,
      );
  }

  /** Works until the goal is proved, or nothing is left to try, or the effort is spent. */
  run(): Findings {
    try {
      this.schedule(this.goal, 0);
      while (!this.proof) {
        const item = this.queues.find((queue) => queue?.length > 0)?.shift();
        if (!item) break;
        if (this.isWanted(item.owner)) item.run();
        else if (item.owner.state !== 'settled') this.parked.push(item);
      }
    } catch (error) {
      if (!(error instanceof Exhausted)) throw error;
    }
    const { lemmas, proof, stuck } = this;
    return { lemmas, proof, stuck, open: (most) => this.openConjectures(most) };
  }

  /** A doubtful conjecture costs the search a little, but would send a reader the wrong way. */
  private openConjectures(most: number): Clause[] {
    const { effort, tester } = this;
    const failed = [...this.conjectures.values()]
      .filter((each) => each.clause && each.state === 'failed' && this.isWanted(each))
      .sort((a, b) => a.distance - b.distance || a.cost - b.cost);
    const open: Clause[] = [];
    effort.left = EFFORT_OF_RETESTING;
    effort.within(Infinity, () => {
      for (const { clause } of failed)
        if (open.length < most && tester.isConclusive(clause!)) open.push(clause!);
    });
    return open;
  }

  private enqueue(item: QueueItem): void {
    this.effort.spend(3);
    (this.queues[item.cost] ??= []).push(item);
  }

  private schedule(owner: Conjecture, cost: number, isRepeated = true): void {
    const run = (): void => {
      if (owner.attemptedWith === this.lemmas.length) {
        if (isRepeated) this.parked.push({ cost, owner, run });
        return;
      }
      if (
        owner.state === 'waiting' &&
        cost < owner.cost + COST.subsumed &&
        this.isSubsumed(owner)
      ) {
        this.schedule(owner, owner.cost + COST.subsumed);
        return;
      }
      this.attempt(owner);
      if (isRepeated) this.schedule(owner, cost + COST.retry);
    };
    this.enqueue({ cost, owner, run });
  }

  private isWanted(conjecture: Conjecture, seen = new Set<Conjecture>()): boolean {
    if (conjecture.state === 'settled' || seen.has(conjecture)) return false;
    seen.add(conjecture);
    return (
      conjecture === this.goal || [...conjecture.parents].some((each) => this.isWanted(each, seen))
    );
  }

  private isSubsumed({ clause }: Conjecture): boolean {
    const special = clause?.conclusion;
    this.effort.spend(2 * this.openEquations.length);
    return !!special && this.openEquations.some((general) => subsumes(general, special));
  }

  private attempt(conjecture: Conjecture): void {
    const { clause, sequent } = conjecture;
    conjecture.attemptedWith = this.lemmas.length;
    const isRewritten = (given: Clause): boolean =>
      clauseKey(this.normal(given)) !== clauseKey(given);
    if (clause && isRewritten(clause)) {
      // Newer lemmas rewrite it, and would keep it from applying.
      conjecture.state = 'settled';
      for (const parent of conjecture.parents) this.propose(clause, parent, 0);
      return;
    }
    if (clause) this.onAttempt(clause);
    const base = new Simplifier(this.index, this.effort);
    const attempt = new Attempt(base, variablesOfSequent(sequent));
    const proof = this.effort.within(EFFORT_OF_AN_ATTEMPT, () => attempt.prove(sequent));
    if (proof) return this.establish(conjecture, proof);
    if (conjecture.state === 'waiting' && clause?.conclusion && clause.premises.length === 0)
      this.openEquations.push(clause.conclusion);
    conjecture.state = 'failed';
    if (!clause) {
      // The first is the goal itself, and the second a case of the likeliest induction.
      const last = attempt.stuck[1];
      this.stuck = last && { premises: last.sequent.premises, conclusion: last.sequent.goal };
    }
    conjecture.stuckOn = [
      ...subtermsIn(attempt.stuck.flatMap(({ sequent: each }) => each.sides)),
    ].filter(isCall);
    for (const stuck of attempt.stuck) this.analyse(conjecture, stuck);
  }

  private establish(conjecture: Conjecture, proof: Proof): void {
    const { clause, assumptions, parents } = conjecture;
    conjecture.state = 'settled';
    if (!clause) {
      this.proof = proof;
      return;
    }
    this.lemmas.push({ ...clause, variables: variablesOf(clause), source: {}, assumptions, proof });
    this.index.add(this.lemmas.at(-1)!);
    this.simplifier = new Simplifier(this.index, this.effort);
    for (const item of this.parked.splice(0)) this.enqueue(item);
    for (const parent of parents) this.schedule(parent, parent.distance, false);
    const sides = sidesOf(equationsOf(clause)).filter(isCall);
    const variables = variablesOf(clause);
    for (const other of new Set([this.goal, ...this.conjectures.values()])) {
      if (other.state !== 'failed') continue;
      this.effort.spend(other.stuckOn.length / 2);
      const applies = (call: Node): boolean =>
        sides.some((side) => side.fn === call.fn && match(side, call, variables, new Map()));
      if (other.stuckOn.some(applies)) this.schedule(other, other.cost, false);
    }
  }

  private analyse(owner: Conjecture, { sequent, detours }: Stuck): void {
    const penalty = detours * COST.detour;
    const near = COST.distance(owner.distance + 1) + penalty;
    const later = (delay: number, run: () => void): void =>
      this.enqueue({ cost: Math.max(near + delay, owner.cost), owner, run });
    const size = sizeOf({ premises: sequent.premises, conclusion: sequent.goal });
    later(Math.floor(COST.analysis * size), () => {
      for (const suggestion of this.conjecturer.suggestionsFor(sequent)) {
        if (owner.suggestions.has(suggestion)) continue;
        owner.suggestions.add(suggestion);
        const { delay, doubt, pattern, conjectures } = suggestion;
        later(delay, () => {
          if (pattern && this.simplifier.normalise(pattern).right !== pattern) return;
          for (const clause of conjectures()) this.propose(clause, owner, penalty + doubt);
        });
      }
    });
  }

  private normal(clause: Clause): Clause {
    const { premises, conclusion } = mapClause(
      clause,
      (side) => this.simplifier.normalise(side).right,
    );
    const isTurned = conclusion && exceeds(conclusion.right, conclusion.left, false);
    return canonical({
      premises: premises.filter(({ left, right }) => left !== right),
      conclusion: isTurned ? { left: conclusion.right, right: conclusion.left } : conclusion,
    });
  }

  private propose(given: Clause, parent: Conjecture, penalty: number): void {
    // Renaming changes which way an unordered lemma rewrites.
    const clause = this.normal(this.normal(asRule(given)));
    const key = clauseKey(clause);
    this.effort.spend(4 * sizeOf(clause));
    const { premises, conclusion } = clause;
    if (conclusion && conclusion.left === conclusion.right) return;
    const size = sizeOf(clause);
    if (size > LARGEST_CONJECTURE) return;
    const distance = parent.distance + 1;
    const cost = Math.min(size, Math.ceil((size + SMALL) / 2)) + COST.distance(distance) + penalty;
    let conjecture = this.conjectures.get(key);
    if (!conjecture) {
      const assumptions = premises.map((): Source => ({}));
      const facts = premises.map((premise, i) => assumed(premise, assumptions[i]!));
      const sequent = { facts, hypotheses: [], implications: [], instances: [], goal: conclusion };
      conjecture = conjectureOf(clause, sequent, assumptions);
      this.conjectures.set(key, conjecture);
    }
    if (conjecture === parent || conjecture === this.goal) return;
    conjecture.parents.add(parent);
    conjecture.distance = Math.min(conjecture.distance, distance);
    if (cost >= conjecture.cost) return;
    conjecture.cost = cost;
    this.schedule(conjecture, cost);
  }
}
