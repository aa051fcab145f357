// A goal with its hypotheses, and all that is done to it without a choice: hypotheses are
// instantiated where their terms occur, and the facts are completed to a rewrite system.

import {
  back,
  type Clause,
  type Equation,
  type Fact,
  flipped,
  type Instance,
  instantiated,
  type Path,
  type Proof,
  type Rule,
  sidesOf,
  then,
  within,
} from './clauses.ts';
import { conclusionOf, Simplifier } from './simplifier.ts';
import {
  contains,
  exceeds,
  isCall,
  isConstructed,
  isVariable,
  make,
  match,
  type Node,
  replace,
  subtermsIn,
} from './terms.ts';

/** A quantified hypothesis, such as that of an induction. */
export interface Hypothesis extends Rule {
  /** What a variable is in an instance that does not determine it. */
  readonly defaults: ReadonlyMap<Node, Node>;
}

/** An instance of a hypothesis, whose premises are yet to be met. */
export interface Implication extends Clause, Omit<Instance, 'premises'> {}

export interface Sequent {
  readonly facts: readonly Fact[];
  readonly hypotheses: readonly Hypothesis[];
  readonly implications: readonly Implication[];
  /** The instances made so far. */
  readonly instances: readonly Implication[];
  /** Nothing if the facts are to be refuted. */
  readonly goal: Equation | undefined;
}

/** An instance brings terms that call for more instances. */
const ROUNDS = 3;
const MOST_INSTANCES = 14;
const MOST_COMPLETION_STEPS = 80;

export class Saturated implements Sequent {
  facts: Fact[] = [];
  readonly hypotheses: readonly Hypothesis[];
  implications: Implication[];
  readonly instances: Implication[];
  goal: Equation | undefined;
  simplifier: Simplifier;
  /** Set if the hypotheses are contradictory. */
  absurdity: Proof | undefined;
  /** From each side of the goal as it was given to its normal form. */
  private rewrites: [Fact, Fact] | undefined;

  constructor(
    sequent: Sequent,
    private readonly base: Simplifier,
  ) {
    base.effort.spend(100);
    this.simplifier = base;
    this.hypotheses = sequent.hypotheses;
    this.implications = [...sequent.implications];
    this.instances = [...sequent.instances];
    let pending = [...sequent.facts];
    for (let round = 0; !this.absurdity; round++) {
      this.complete(pending);
      const { goal } = sequent;
      const { simplifier } = this;
      this.rewrites = goal && [simplifier.normalise(goal.left), simplifier.normalise(goal.right)];
      this.goal = this.rewrites && { left: this.rewrites[0].right, right: this.rewrites[1].right };
      if (this.absurdity || (this.goal && this.goal.left === this.goal.right)) break;
      if (round < ROUNDS) this.instantiate();
      pending = this.consequences();
      if (pending.length === 0 || round > 2 * ROUNDS) break;
    }
  }

  /** A proof of the goal as it was given, from one of its normal form. */
  from(rest: Proof): Proof {
    return this.rewrites
      ? { kind: 'rewritten', left: this.rewrites[0], right: this.rewrites[1], rest }
      : rest;
  }

  /** The facts that say more than what a variable stands for. */
  get premises(): Fact[] {
    return this.facts.filter(({ left }) => !isVariable(left));
  }

  /** Those of the goal, then those of the premises. */
  get sides(): Node[] {
    return sidesOf(this.goal ? [this.goal, ...this.premises] : this.premises);
  }

  /** The goal, with an equation among the facts used backwards on one side: cross-fertilisation. */
  variants(): [Fact, Fact][] {
    const same = (side: Node): Fact => ({ left: side, right: side, path: undefined });
    if (!this.goal) return [];
    const { left, right } = this.goal;
    const found: [Fact, Fact][] = [[same(left), same(right)]];
    for (const fact of this.premises) {
      if (fact.right.variables.length === 0) continue;
      const undone = (side: Node): Fact => {
        const frame = (x: Node): Node => replace(side, fact.right, x);
        return { left: side, right: frame(fact.left), path: within(frame, back(fact.path)) };
      };
      if (contains(right, fact.right)) found.push([same(left), undone(right)]);
      if (contains(left, fact.right)) found.push([undone(left), same(right)]);
    }
    return found;
  }

  /** A proof that takes no case analysis. */
  close(): Proof | undefined {
    if (this.absurdity) return this.absurdity;
    for (const [left, right] of this.variants()) {
      const found = this.join(left.right, right.right);
      if (!found) continue;
      const whole = { left: left.left, right: right.right, path: then(left.path, found.path) };
      return this.from({ kind: 'rewritten', left: whole, right, rest: { kind: 'computed' } });
    }
    return undefined;
  }

  /** By congruence, and lemmas in either direction. */
  private join(left: Node, right: Node): { path: Path } | undefined {
    const { simplifier } = this;
    const direct = simplifier.discharge({ left, right });
    if (direct) return direct;
    for (const directed of simplifier.lemmas.at(left)) {
      const fact = simplifier.rewrite(directed, left, right);
      if (fact) return fact;
    }
    for (const [a, b] of [
      [left, right],
      [right, left],
    ] as const) {
      for (const directed of simplifier.lemmas.at(a)) {
        const step = directed.use === 'always' ? undefined : simplifier.rewrite(directed, a);
        const rest = step && simplifier.discharge({ left: step.right, right: b });
        const path = rest && then(step.path, rest.path);
        if (rest) return { path: a === left ? path : back(path) };
      }
    }
    if (left.fn !== right.fn) return undefined;
    let path: Path;
    for (const [i, part] of left.args.entries()) {
      const found = this.join(part, right.args[i]!);
      if (!found) return undefined;
      const args = [...right.args.slice(0, i), ...left.args.slice(i)];
      path = then(
        path,
        within((x) => make(left.fn, args.with(i, x)), found.path),
      );
    }
    return { path };
  }

  private with(facts: readonly Fact[]): Simplifier {
    return new Simplifier(this.base.lemmas, this.base.effort, facts);
  }

  /** Ground completion, with injective and distinct constructors. */
  private complete(pending: Fact[]): void {
    for (let count = 0; count < MOST_COMPLETION_STEPS; count++) {
      const next = pending.shift() ?? this.takeReducible();
      if (!next) return;
      const fact = this.simplifier.reduce(next);
      const { left, right } = fact;
      if (left === right) continue;
      if (!isConstructed(left) || !isConstructed(right)) {
        this.facts = [...this.facts, pointsRight(fact) ? fact : flipped(fact)];
        this.simplifier = this.with(this.facts);
      } else if (left.fn !== right.fn) {
        this.absurdity = { kind: 'clash', fact };
        return;
      } else {
        for (const [i, part] of left.args.entries()) {
          const field = { left: part, right: right.args[i]! };
          pending.push({ ...field, path: { kind: 'field', whole: fact, ...field } });
        }
      }
    }
  }

  /** Takes out a fact that the others rewrite. The last has met them all already. */
  private takeReducible(): Fact | undefined {
    for (const fact of this.facts.slice(0, -1)) {
      const others = this.facts.filter((other) => other !== fact);
      const simplifier = this.with(others);
      const isNormal = (side: Node): boolean => simplifier.normalise(side).right === side;
      if (isNormal(fact.left) && isNormal(fact.right)) continue;
      [this.facts, this.simplifier] = [others, simplifier];
      return fact;
    }
    return undefined;
  }

  /** Each hypothesis at its defaults, and wherever one of its calls matches a term at hand. */
  private instantiate(): void {
    if (this.hypotheses.length === 0) return;
    const terms = [...subtermsIn(this.sides)];
    for (const hypothesis of this.hypotheses) {
      const { variables, defaults } = hypothesis;
      const found = [new Map<Node, Node>()];
      for (const trigger of this.triggersOf(hypothesis)) {
        for (const term of terms) {
          const bindings = new Map<Node, Node>();
          if (term.fn === trigger.fn && match(trigger, term, variables, bindings))
            found.push(bindings);
        }
        this.base.effort.spend(terms.length / 4);
      }
      for (const bindings of found)
        this.addInstance(
          hypothesis,
          variables.map((x) => bindings.get(x) ?? defaults.get(x)),
        );
    }
  }

  private addInstance(hypothesis: Hypothesis, given: readonly (Node | undefined)[]): void {
    const { source, variables } = hypothesis;
    const terms = given.filter((term) => term !== undefined);
    if (terms.length < variables.length || this.instances.length >= MOST_INSTANCES) return;
    const normal = (term: Node): Node => this.simplifier.normalise(term).right;
    const isSame = (other: Implication): boolean =>
      other.source === source && other.terms.every((term, i) => normal(term) === normal(terms[i]!));
    if (this.instances.some(isSame)) return;
    const clause = instantiated(hypothesis, new Map(variables.map((x, i) => [x, terms[i]!])));
    this.instances.push({ ...clause, source, terms });
    this.implications.push(this.instances.at(-1)!);
  }

  /** Its sides, and its calls on both a quantified variable and a fixed one. */
  private triggersOf({ variables, premises, conclusion }: Hypothesis): Node[] {
    const sides = sidesOf(conclusion ? [conclusion, ...premises] : premises).map(
      (side) => this.simplifier.normalise(side).right,
    );
    const isOpen = (x: Node): boolean => variables.includes(x);
    const isFixed = (part: Node): boolean =>
      part.variables.length > 0 && !part.variables.some(isOpen);
    return [...subtermsIn(sides)].filter(
      (node) =>
        isCall(node) &&
        node.variables.some(isOpen) &&
        (sides.includes(node) || node.args.some(isFixed)),
    );
  }

  /** What follows from the implications and the forward lemmas whose premises hold. */
  private consequences(): Fact[] {
    const { simplifier } = this;
    const found: Fact[] = [];
    const conclude = (rule: Rule, instance: Instance): void => {
      if (!rule.conclusion) this.absurdity = { kind: 'refuted', instance };
      else found.push(conclusionOf(rule, instance));
    };
    this.implications = this.implications.filter((implication) => {
      const rule = { ...implication, variables: [] };
      const [met] = simplifier.instances(rule, new Map());
      if (met) conclude(rule, { ...met, terms: implication.terms });
      return !met;
    });
    for (const rule of simplifier.lemmas.forward)
      for (const instance of simplifier.instances(rule, new Map())) conclude(rule, instance);
    return found.filter((fact) => !simplifier.discharge(fact));
  }
}

/** A variable is replaced by what it equals, and a call by a constructed value; else the greater. */
function pointsRight({ left, right }: Equation): boolean {
  const weight = (side: Node, other: Node): number =>
    contains(other, side) ? -1 : isVariable(side) ? 2 : isConstructed(side) ? 0 : 1;
  const lead = weight(left, right) - weight(right, left);
  return lead === 0 ? exceeds(left, right, true) : lead > 0;
}
