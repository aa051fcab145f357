// One attempt at a goal, with the lemmas known so far: an induction, and case splits on whatever
// blocks computation, as in Zeno. It guesses nothing, and reports the subgoals where it stuck.

import {
  assumed,
  type Clause,
  type Equation,
  equationsOf,
  type InductionCase,
  instantiated,
  mapSides,
  type Proof,
  sidesOf,
  type Source,
  type Split,
  variablesOf,
} from './clauses.ts';
import { recursionOf } from './recursion.ts';
import { type Hypothesis, Saturated, type Sequent } from './sequent.ts';
import type { Simplifier } from './simplifier.ts';
import {
  type Fn,
  isCall,
  isConstructed,
  isVariable,
  make,
  type Node,
  replace,
  type Sort,
  subtermsIn,
  supplyAvoiding,
  variablesIn,
} from './terms.ts';

const POLICY = {
  /** Each further variable is less likely to be the right one. */
  inductionsTried: 4,
  /** Splitting the field of a field of a field only unrolls a recursion. */
  generations: 2,
  deepestSplit: 10,
  /** Past so many cases in one induction, a lemma is the better hope. */
  mostCases: 90,
};

export interface Stuck {
  readonly sequent: Saturated;
  /** One for each optional split on the way here, and two for each likelier induction. */
  readonly detours: number;
}

interface Scheme {
  readonly subject: Node;
  readonly stride: number;
}

/** A call in normal form, and what it waits for in the end. */
interface Blockage {
  readonly call: Node;
  readonly blocker: Node;
}

const isFinite = ({ sort }: Node): boolean => sort.isInductive && !sort.isRecursive;

export class Attempt {
  readonly stuck: Stuck[] = [];
  private readonly fresh: (sort: Sort) => Node;
  /** For each field, how many splits lie between it and a variable of the induction. */
  private readonly generations = new Map<Node, number>();
  private cases = 0;

  /** `variables` are all that the goal and its hypotheses mention. */
  constructor(
    private readonly base: Simplifier,
    variables: readonly Node[],
  ) {
    this.fresh = supplyAvoiding(variables);
  }

  prove(given: Sequent): Proof | undefined {
    const sequent = new Saturated(given, this.base);
    const closed = sequent.close();
    if (closed) return closed;
    // A denied Boolean is the other Boolean, which an induction can carry.
    const denials = sequent.implications.filter(({ conclusion }) => !conclusion);
    const denied = this.undecided(sequent, denials);
    if (denied) return this.split(sequent, denied, (next) => this.prove(next));
    this.stuck.push({ sequent, detours: 0 });
    const { length } = this.stuck;
    const direct = this.bySplitting(sequent, 0, 0);
    if (direct) return direct;
    this.stuck.length = length;
    return this.byInduction(sequent, true);
  }

  private byInduction(sequent: Saturated, isOutermost: boolean): Proof | undefined {
    const terms = [...subtermsIn(sequent.sides)];
    const mayNest = isOutermost && terms.some(({ fn }) => recursionOf(fn).isLexicographic);
    for (const [rank, scheme] of this.schemesFor(sequent).entries()) {
      this.cases = 0;
      const proof = this.induct(sequent, scheme, (next) => {
        const first = this.solve(next, 0, 2 * rank);
        if (first || !mayNest) return first;
        // The outer hypothesis is kept whole, for the inner cases to instantiate.
        const inner = new Saturated({ ...next, hypotheses: [] }, this.base);
        return this.byInduction(Object.assign(inner, { hypotheses: next.hypotheses }), false);
      });
      if (proof) return sequent.from(proof);
    }
    return undefined;
  }

  private solve(given: Sequent, depth: number, detours: number): Proof | undefined {
    const sequent = new Saturated(given, this.base);
    return sequent.close() ?? this.bySplitting(sequent, depth, detours);
  }

  /** Conditions are split first, as that loses nothing. Any other split may be the wrong move. */
  private bySplitting(sequent: Saturated, depth: number, detours: number): Proof | undefined {
    if (depth > POLICY.deepestSplit || ++this.cases > POLICY.mostCases) return undefined;
    const blockages = this.blockagesIn(sequent);
    const condition = blockages.find(({ blocker }) => isFinite(blocker))?.blocker;
    if (condition)
      return this.split(sequent, condition, (next) => this.solve(next, depth + 1, detours));
    this.stuck.push({ sequent, detours });
    const subject =
      blockages.find((blockage) => this.isWorthSplitting(sequent, blockage))?.blocker ??
      this.undecided(sequent, sequent.implications);
    return (
      subject && this.split(sequent, subject, (next) => this.solve(next, depth + 1, detours + 1))
    );
  }

  /** Those of the goal come first, and outer calls before inner ones. */
  private blockagesIn(sequent: Saturated): Blockage[] {
    const { simplifier } = sequent;
    const found: Blockage[] = [];
    for (const call of subtermsIn(sequent.sides)) {
      const chain: Node[] = [];
      for (let at = call, next; isCall(at) && (next = simplifier.blockerOf(at)); at = next) {
        if (chain.includes(next)) break;
        chain.push(next);
      }
      const blocker = chain.findLast(isFinite) ?? chain.at(-1);
      if (blocker?.sort.isInductive) found.push({ call, blocker });
    }
    const variables = variablesIn(sidesOf(sequent.goal ? [sequent.goal] : []));
    const idle = variables.filter((x) => isFinite(x) && x.sort.constructors.length === 1);
    return [...found, ...idle.map((x) => ({ call: x, blocker: x }))];
  }

  /** Whether the call has met a constructor and needs another, or is known to yield one. */
  private isWorthSplitting({ facts }: Saturated, { call, blocker }: Blockage): boolean {
    if (!isVariable(blocker) || (this.generations.get(blocker) ?? 0) >= POLICY.generations)
      return false;
    const { inspects, isRecursive } = recursionOf(call.fn);
    return (
      !isRecursive ||
      call.args.some((part, i) => inspects[i] && isConstructed(part)) ||
      facts.some(({ left, right }) => left === call && isConstructed(right) && !isFinite(right))
    );
  }

  /** A call of finite type whose value decides a premise of one of `clauses`. */
  private undecided({ simplifier }: Saturated, clauses: readonly Clause[]): Node | undefined {
    for (const { premises, conclusion } of clauses) {
      if (conclusion && simplifier.discharge(conclusion)) continue;
      const open = premises
        .map((premise) => mapSides(premise, (side) => simplifier.normalise(side).right))
        .filter(({ left, right }) => left !== right);
      if (open.some(({ left, right }) => isConstructed(left) && isConstructed(right))) continue;
      const subject = sidesOf(open).find((side) => isFinite(side) && !isConstructed(side));
      if (subject) return subject;
    }
    return undefined;
  }

  private split(
    sequent: Saturated,
    subject: Node,
    prove: (next: Sequent) => Proof | undefined,
  ): Proof | undefined {
    const cases: Split['cases'][number][] = [];
    for (const constructor of subject.sort.constructors) {
      const value = make(constructor, constructor.domain.map(this.fresh));
      const generation = (this.generations.get(subject) ?? 0) + 1;
      for (const field of value.args) this.generations.set(field, generation);
      const equation: Source = {};
      const { facts, hypotheses, implications, instances } = sequent;
      const goal = sequent.goal && mapSides(sequent.goal, (side) => replace(side, subject, value));
      const known = assumed({ left: subject, right: value }, equation);
      const proof = prove({ facts: [known, ...facts], hypotheses, implications, instances, goal });
      if (!proof) return undefined;
      cases.push({ value, equation, proof });
    }
    return sequent.from({ kind: 'split', subject, cases });
  }

  /** The variables that most calls recur on come first, with the stride of that recursion. */
  private schemesFor(sequent: Saturated): Scheme[] {
    const scores = new Map<Node, number>();
    const calls = [...subtermsIn(sequent.sides)].filter(isCall);
    for (const { blocker } of this.blockagesIn(sequent))
      if (isVariable(blocker)) scores.set(blocker, 0);
    for (const { fn, args } of calls) {
      const { strides, inspects } = recursionOf(fn);
      for (const [i, part] of args.entries()) {
        for (const x of part.variables) {
          // A variable in a place that does not recur is a flaw: the hypothesis will not fit there.
          const gain = x === part && strides[i]! > 0 ? 2 : inspects[i] ? 0 : -1;
          if (scores.has(x) || gain > 0) scores.set(x, (scores.get(x) ?? -1) + gain);
        }
      }
    }
    // With no call to go by, as in `suc n ≠ n`, any variable may do.
    if (calls.length === 0) for (const x of variablesIn(sequent.sides)) scores.set(x, 0);
    const ranked = [...scores].filter(([x]) => x.sort.isInductive).sort((a, b) => b[1] - a[1]);
    return ranked
      .flatMap(([subject]) => {
        const stridesOf = (isChosen: (part: Node) => boolean): number[] =>
          calls.flatMap(({ fn, args }) =>
            recursionOf(fn).strides.filter((_, i) => isChosen(args[i]!)),
          );
        const stride = Math.max(1, ...stridesOf((part) => part.variables.includes(subject)));
        if (stride === 1 || !successorOf(subject.sort)) return [{ subject, stride: 1 }];
        const isDirect = stridesOf((part) => part === subject).includes(stride);
        return (isDirect ? [stride, 1] : [1, stride]).map((each) => ({ subject, stride: each }));
      })
      .slice(0, POLICY.inductionsTried);
  }

  /** Every variable is generalised, except those that a hypothesis at hand is about. */
  private induct(
    sequent: Saturated,
    { subject, stride }: Scheme,
    prove: (next: Sequent) => Proof | undefined,
  ): Proof | undefined {
    const { goal } = sequent;
    const isApart = (clause: Clause): boolean => !variablesOf(clause).includes(subject);
    const hypotheses = sequent.hypotheses.filter(isApart);
    const implications = sequent.implications.filter(isApart);
    const fixed = [subject, ...[...hypotheses, ...implications].flatMap(variablesOf)];
    const generalised = variablesIn(sequent.sides).filter((x) => !fixed.includes(x));
    const varies = ({ left, right }: Equation): boolean =>
      variablesIn([left, right]).some((x) => x === subject || generalised.includes(x));
    const premises = sequent.premises.filter(varies);
    const kept = sequent.facts.filter((fact) => !varies(fact));
    const motive: Clause = { premises, conclusion: goal };

    const hypothesisAt = (
      value: Node,
      outer: readonly Node[],
      defaults: readonly Node[],
    ): Hypothesis => {
      const bound = generalised.map(({ sort }) => this.fresh(sort));
      const renaming = new Map([
        [subject, value],
        ...generalised.map((x, i) => [x, bound[i]!] as const),
      ]);
      const variables = [...outer, ...bound];
      const values = [...defaults.slice(0, outer.length), ...generalised];
      return {
        ...instantiated(motive, renaming),
        variables,
        source: {},
        defaults: new Map(variables.map((x, i) => [x, values[i]!])),
      };
    };
    const cases: InductionCase[] = [];
    for (const constructor of subject.sort.constructors) {
      const value = make(constructor, constructor.domain.map(this.fresh));
      const parts = value.args.filter(({ sort }) => sort === subject.sort);
      const towers = this.towersOn(value, stride);
      const targets = parts.length > 0 ? towers.slice(-1) : towers;
      const others = [...value.args.filter((x) => !parts.includes(x)), ...targets[0]!.outer];
      const own = parts.flatMap((part) =>
        this.towersOn(part, stride).map((tower) => hypothesisAt(tower.value, tower.outer, others)),
      );
      const goals: InductionCase['goals'][number][] = [];
      for (const target of targets) {
        const clause = instantiated(motive, new Map([[subject, target.value]]));
        const sources = clause.premises.map((): Source => ({}));
        const facts = [...kept, ...clause.premises.map((each, i) => assumed(each, sources[i]!))];
        const proof = prove({
          facts,
          hypotheses: [...hypotheses, ...own],
          implications,
          instances: [],
          goal: clause.conclusion,
        });
        if (!proof) return undefined;
        goals.push({ ...target, premises: sources, proof });
      }
      cases.push({ value, hypotheses: own.map(({ source }) => source), goals });
    }
    return { kind: 'induction', subject, generalised, premises, stride, cases };
  }

  /** `value` under no constructor, under one, and so on, with the other fields of those. */
  private towersOn(value: Node, count: number): { value: Node; outer: Node[] }[] {
    const towers = [{ value, outer: [] as Node[] }];
    while (towers.length < count) {
      const [successor, below] = [successorOf(value.sort)!, towers.at(-1)!];
      const args = successor.domain.map((sort) =>
        sort === value.sort ? below.value : this.fresh(sort),
      );
      const outer = [...below.outer, ...args.filter((x) => x !== below.value)];
      towers.push({ value: make(successor, args), outer });
    }
    return towers;
  }
}

/** The one recursive constructor of a sort like that of numbers or of lists. */
export function successorOf(sort: Sort): Fn | undefined {
  const places = sort.constructors.flatMap((fn) =>
    fn.domain.filter((part) => part === sort).map(() => fn),
  );
  return places.length === 1 ? places[0] : undefined;
}

export const variablesOfSequent = ({ facts, hypotheses, implications, goal }: Sequent): Node[] =>
  variablesIn(
    sidesOf([
      ...facts,
      ...(goal ? [goal] : []),
      ...[...hypotheses, ...implications].flatMap(equationsOf),
    ]),
  );
