// Conditional rewriting with definitions, lemmas and ground facts, from the inside out. Lemmas that
// the term order cannot orient are used where they make the term at hand smaller.

import type { Effort } from '../../../rewriting/effort.ts';
import { Normaliser } from '../../../rewriting/normaliser.ts';
import {
  back,
  type Equation,
  type Fact,
  factOf,
  flipped,
  type Instance,
  mapSides,
  type Path,
  type Rule,
  then,
  within,
} from './clauses.ts';
import {
  contains,
  exceeds,
  type Fn,
  isCall,
  isVariable,
  make,
  match,
  type Node,
  substitute,
  subtermsIn,
  unfold,
} from './terms.ts';

/** A rule, read in one direction. */
export interface Directed {
  readonly rule: Rule;
  readonly from: Node;
  readonly to: Node;
  readonly isReversed: boolean;
  /** `always` if it makes every instance smaller, `never` if it makes every instance larger. */
  readonly use: 'always' | 'ordered' | 'never';
}

/** The lemmas, indexed by the head symbols of their sides. */
export class RuleIndex {
  private readonly byHead = new Map<Fn, Directed[]>();
  /** Those that refute their premises or give a variable's value, and so are no use for rewriting. */
  readonly forward: Rule[] = [];

  add(rule: Rule): void {
    const { left, right } = rule.conclusion ?? {};
    const defines = (x: Node, value: Node): boolean => isVariable(x) && !contains(value, x);
    if (!left || !right || defines(left, right) || defines(right, left)) this.forward.push(rule);
    if (!left || !right) return;
    for (const isReversed of [false, true]) {
      const [from, to] = isReversed ? [right, left] : [left, right];
      const isLarger = !isCall(from) || exceeds(to, from, false);
      const use = isLarger ? 'never' : exceeds(from, to, false) ? 'always' : 'ordered';
      this.byHead.set(from.fn, [...this.at(from), { rule, from, to, isReversed, use }]);
    }
  }

  at({ fn }: Node): readonly Directed[] {
    return this.byHead.get(fn) ?? [];
  }
}

/** A ground fact may point against the order, so rewriting is cut off. */
const DEEPEST_REWRITE = 150;
const LARGEST_TERM = 400;
/** Results share their parts, so a few steps can make one that is far too large to walk. */
const LARGEST_RESULT = 2000;
/** The premises of a lemma may be met by lemmas with premises, but no further. */
const DEEPEST_PREMISE = 2;

export class Simplifier extends Normaliser<Node, Path> {
  /** Calls that stay folded, since what they come to is too large. */
  private readonly huge = new Set<Node>();
  private premiseDepth = 0;

  constructor(
    readonly lemmas: RuleIndex,
    readonly effort: Effort,
    readonly facts: readonly Fact[] = [],
  ) {
    super();
  }

  protected mayEnter(node: Node): boolean {
    this.effort.spend(4);
    return this.depth <= DEEPEST_REWRITE && node.size <= LARGEST_TERM;
  }

  protected joined({ left, path }: Fact, rest: Fact): Fact {
    if (rest.right.size <= LARGEST_RESULT)
      return { left, right: rest.right, path: then(path, rest.path) };
    this.huge.add(left);
    return { left, right: left, path: undefined };
  }

  protected step(node: Node): Fact | undefined {
    let { args } = node;
    let path: Path;
    for (let i = 0; i < args.length; i++) {
      const [before, part] = [args, this.normalise(args[i]!)];
      if (part.path)
        path = then(
          path,
          within((x) => make(node.fn, before.with(i, x)), part.path),
        );
      if (part.right !== args[i]) args = args.with(i, part.right);
    }
    return args === node.args
      ? this.atRoot(node)
      : { left: node, right: make(node.fn, args), path };
  }

  /** The same fact, between normal forms. */
  reduce({ left, right, path }: Fact): Fact {
    const [a, b] = [this.normalise(left), this.normalise(right)];
    return { left: a.right, right: b.right, path: then(back(a.path), then(path, b.path)) };
  }

  /** The term whose constructor a call in normal form waits for. */
  blockerOf(node: Node): Node | undefined {
    const step = unfold(node);
    if (!step || 'blocker' in step) return step?.blocker;
    const body = this.normalise(step.body).right;
    return body.fn.kind === 'match' && body !== node ? this.blockerOf(body) : undefined;
  }

  private atRoot(node: Node): Fact | undefined {
    for (const fact of this.facts) if (fact.left === node) return fact;
    if (!isCall(node)) return undefined;
    const step = unfold(node);
    if (step && 'body' in step) {
      // A call stays folded until its conditions are decided, so that lemmas about it apply.
      const body = this.normalise(step.body);
      const isUndecided = step.body.fn.kind === 'match' && body.right.fn.kind === 'match';
      const isClosed = node.variables.length === 0;
      if (isClosed && this.hasHuge(body.right) && !this.hasHuge(node)) this.huge.add(node);
      else if (!isUndecided) return { ...body, left: node };
    }
    for (const directed of this.lemmas.at(node)) {
      const fact = directed.use === 'never' ? undefined : this.rewrite(directed, node);
      if (!fact) continue;
      this.effort.spend(fact.right.size / 2);
      if (directed.use === 'always' || exceeds(node, fact.right, true)) return fact;
    }
    return undefined;
  }

  private hasHuge(node: Node): boolean {
    return this.huge.size > 0 && [...subtermsIn([node])].some((part) => this.huge.has(part));
  }

  /** One use of a rule at the root of `node`, which must yield `target` if that is given. */
  rewrite({ rule, from, to, isReversed }: Directed, node: Node, target?: Node): Fact | undefined {
    this.effort.spend(1.5);
    const bindings = new Map<Node, Node>();
    if (!match(from, node, rule.variables, bindings)) return undefined;
    if (target && !match(to, target, rule.variables, bindings)) return undefined;
    this.effort.spend(5);
    for (const instance of this.instances(rule, bindings)) {
      const fact = conclusionOf(rule, instance);
      return isReversed ? flipped(fact) : fact;
    }
    return undefined;
  }

  /** The instances whose premises hold. A variable that is not bound yet is found in the facts. */
  *instances(rule: Rule, bindings: Map<Node, Node>, met: Fact[] = []): Generator<Instance> {
    const isOpen = (x: Node): boolean => rule.variables.includes(x) && !bindings.has(x);
    const isBound = ({ left, right }: Equation): boolean =>
      !left.variables.some(isOpen) && !right.variables.some(isOpen);
    const pending = rule.premises.filter((_, i) => !met[i]);
    const premise = pending.find(isBound) ?? pending[0];
    if (!premise) {
      const terms = rule.variables.map((x) => bindings.get(x)!);
      if (!rule.variables.some(isOpen)) yield { source: rule.source, terms, premises: met };
      return;
    }
    const meeting = (fact: Fact): Fact[] =>
      Object.assign([...met], { [rule.premises.indexOf(premise)]: fact });
    if (isBound(premise)) {
      const fact = this.discharge(mapSides(premise, (side) => substitute(side, bindings)));
      if (fact) yield* this.instances(rule, bindings, meeting(fact));
      return;
    }
    for (const given of this.facts) {
      this.effort.spend(0.5);
      const isTurnable = given.right.fn === premise.left.fn;
      for (const fact of isTurnable ? [given, flipped(given)] : [given]) {
        if (fact.left.fn !== premise.left.fn) continue;
        const more = new Map(bindings);
        const fits = (pattern: Node, side: Node): boolean =>
          match(pattern, side, rule.variables, more);
        if (fits(premise.left, fact.left) && fits(premise.right, fact.right))
          yield* this.instances(rule, more, meeting(fact));
      }
    }
  }

  /** A proof of the equation, if its sides have one normal form. */
  discharge({ left, right }: Equation): Fact | undefined {
    if (this.premiseDepth >= DEEPEST_PREMISE)
      return this.facts.find((fact) => fact.left === left && fact.right === right);
    this.premiseDepth++;
    const [a, b] = [this.normalise(left), this.normalise(right)];
    this.premiseDepth--;
    return a.right === b.right ? { left, right, path: then(a.path, back(b.path)) } : undefined;
  }
}

export function conclusionOf({ variables, conclusion }: Rule, instance: Instance): Fact {
  const bindings = new Map(variables.map((x, i) => [x, instance.terms[i]!]));
  return factOf(
    mapSides(conclusion!, (side) => substitute(side, bindings)),
    instance,
  );
}
