// Conditional, ordered rewriting of the terms of a bank, from the inside out. Terms are computed
// after every rewrite.

import { looseOf } from '../core/build.ts';
import { childrenOf } from '../core/inspect.ts';
import { mapChildren, substitute } from '../core/substitute.ts';
import type { Context } from '../elaborate/context.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { type Bindings, matchPattern } from '../meta/match.ts';
import type { Expr } from '../syntax/tree.ts';
import type { TermBank } from './bank.ts';
import type { Fact } from './lemmas.ts';
import { type Derivation, Normaliser } from './normaliser.ts';

/** A proof for each premise of a lemma. */
export type Premises = ReadonlyMap<Head, Expr>;

/** An equation, read in one direction. */
export interface Rule {
  readonly variables: readonly Head[];
  readonly from: Term;
  readonly to: Term;
  readonly proof: (context: Context, bindings: Bindings, premises?: Premises) => Expr;
  readonly fact?: Fact;
  /** When `normalise` uses it: always, where it makes a term smaller, or never. */
  readonly use: 'always' | 'ordered' | 'never';
  /** On a larger term it is tried first, before its side can be taken apart. */
  readonly earlyAbove?: number;
  /** What a use of it costs a chain; hypotheses are cheaper than lemmas. */
  readonly cost: number;
}

/** Puts a term into the term or the type that it is a part of. */
export type Frame = (part: Term) => Term;

/** The proof of an equation, and the place of its left side. */
export interface Link {
  readonly frame: Frame;
  /** `restated` may put other terms for the arguments of a lemma. */
  readonly proof: (context: Context, restated?: (argument: Term) => Term) => Expr;
  readonly before?: Term;
}

/** One use of a rule, somewhere in `before`. */
export interface Rewrite extends Link {
  readonly before: Term;
  readonly after: Term;
  readonly rule: Rule;
}

type Path = readonly (Rewrite | { frame: Frame; part: Reduction; length: number })[];
export type Reduction = Derivation<Term, Path>;

/** The rewrites in all. */
export const lengthOf = ({ path = [] }: Reduction): number =>
  path.reduce((sum, step) => sum + ('part' in step ? step.length : 1), 0);

/** The steps in a row, with those that `expand` makes of each part in its place. */
export const flattened = <Step extends Link>(
  { path = [] }: Reduction,
  expand: (part: Reduction) => Step[],
): (Step | Rewrite)[] =>
  path.flatMap((step): (Step | Rewrite)[] => {
    if (!('part' in step)) return [step];
    return expand(step.part).map((each) => ({ ...each, frame: (x) => step.frame(each.frame(x)) }));
  });

/** What differs between the users of the rewriter. */
export interface Strategy {
  /** The rules whose sides have this head, in the order in which they are tried. */
  readonly rulesFor: (head: Term) => readonly Rule[];
  /** Rules that are made for one term, and tried before those. */
  readonly rulesAt?: (term: Term) => readonly Rule[];
  /** Proves the premises of an instance; nothing if it may not be used. */
  readonly discharge?: (fact: Fact, bindings: Bindings) => Premises | undefined;
  /** Told how much a rewrite has let its term grow, and within how many other rewrites it lies. */
  readonly allows?: (rule: Rule, growth: number, nesting: number) => boolean;
  /** A step to take where no rule applies. */
  readonly unfold?: (term: Term) => Reduction | undefined;
  readonly largestTerm?: number;
}

const isRewrite = ({ path }: Reduction): boolean => !!path && !('part' in path[0]!);

export class Rewriter extends Normaliser<Term, Path> {
  private nesting = 0;
  /** The latest step that brought the parts of a term to normal form. */
  private rebuilt: Reduction | undefined;

  constructor(
    readonly terms: TermBank,
    private readonly strategy: Strategy,
  ) {
    super();
  }

  override normalise(term: Term): Reduction {
    const { nesting } = this;
    const reduction = super.normalise(term);
    this.nesting = nesting;
    return reduction;
  }

  /** The rewrites of the whole of `term`, by the rules that `isTried`, to a term that `isWanted`. */
  *rewritesAt(
    term: Term,
    isTried?: (rule: Rule) => boolean,
    isWanted?: (rule: Rule, after: Term) => boolean,
  ): Generator<Rewrite> {
    const { terms, strategy } = this;
    const rules = strategy.rulesFor(terms.headOf(term));
    for (const rule of strategy.rulesAt?.(term).concat(rules) ?? rules) {
      const bindings = isTried?.(rule) !== false && matchPattern(rule.from, term, rule.variables);
      if (!bindings) continue;
      terms.effort.spend(2);
      const after = terms.normal(bindings.size > 0 ? substitute(rule.to, bindings) : rule.to);
      if (after === term || isWanted?.(rule, after) === false) continue;
      const premises =
        rule.fact && strategy.discharge ? strategy.discharge(rule.fact, bindings) : new Map();
      const proof: Link['proof'] = (at, restated = (value) => value) =>
        rule.proof(at, new Map([...bindings].map(([x, value]) => [x, restated(value)])), premises);
      if (premises) yield { before: term, after, frame: (x) => x, rule, proof };
    }
  }

  protected mayEnter(term: Term): boolean {
    return this.terms.size(term) <= (this.strategy.largestTerm ?? Infinity);
  }

  protected joined(first: Reduction, { right, path }: Reduction): Reduction {
    const both = first.path && path ? [...first.path, ...path] : (first.path ?? path);
    return { left: first.left, right, path: both };
  }

  protected step(term: Term, trail: readonly Reduction[]): Reduction | undefined {
    const computed = this.terms.normal(term);
    if (computed !== term) return { left: term, right: computed, path: undefined };
    const last = trail.at(-1);
    const hasNormalParts = last !== undefined && last === this.rebuilt;
    return (
      (hasNormalParts ? undefined : (this.atRoot(term, trail, true) ?? this.inParts(term))) ??
      this.atRoot(term, trail, false) ??
      this.strategy.unfold?.(term)
    );
  }

  private atRoot(term: Term, trail: readonly Reduction[], isEarly: boolean): Reduction | undefined {
    const { terms } = this;
    const [rewrite] = this.rewritesAt(
      term,
      ({ use, earlyAbove = Infinity }) =>
        use !== 'never' && (!isEarly || terms.size(term) > earlyAbove),
      ({ use }, after) =>
        !trail.some(({ left }) => left === after) &&
        (use === 'always' || terms.exceeds(term, after)),
    );
    if (!rewrite) return undefined;
    if (!trail.some(isRewrite)) this.nesting++;
    const growth = terms.size(rewrite.after) - terms.size(trail[0]?.left ?? term);
    if (this.strategy.allows?.(rewrite.rule, growth, this.nesting) === false) return undefined;
    return { left: term, right: rewrite.after, path: [rewrite] };
  }

  private inParts(left: Term): Reduction | undefined {
    const path: Path[number][] = [];
    let right = left;
    for (const old of closedPartsOf(left)) {
      const [whole, part] = [right, this.normalise(old)];
      if (part.right === old) continue;
      const frame = (x: Term): Term => withPart(whole, old, x);
      path.push({ frame, part, length: lengthOf(part) });
      right = this.terms.share(frame(part.right));
    }
    return right === left ? undefined : (this.rebuilt = { left, right, path });
  }
}

export function indexByHead(terms: TermBank, rules: readonly Rule[]): Strategy['rulesFor'] {
  terms.effort.spend(rules.length / 8);
  const byHead = new Map<Term, Rule[]>();
  for (const rule of rules) {
    const head = terms.headOf(rule.from);
    if (!byHead.get(head)?.push(rule)) byHead.set(head, [rule]);
  }
  return (head) => byHead.get(head) ?? [];
}

/** The largest proper parts that mention no variable of a `λ` around them. */
function closedPartsOf(term: Term, found = new Set<Term>()): Set<Term> {
  for (const child of childrenOf(term)) {
    if (looseOf(child) === 0) found.add(child);
    else closedPartsOf(child, found);
  }
  return found;
}

const withPart = (whole: Term, old: Term, part: Term): Term =>
  mapChildren(whole, 0, (child) => {
    if (child === old) return part;
    return looseOf(child) === 0 ? child : withPart(child, old, part);
  });
