// Ordered rewriting, with rules indexed by head symbol, and a bidirectional best-first search for
// a chain of rewrites between two terms. Terms are computed after every rewrite.

import type { Context } from '../elaborate/context.ts';
import { app } from '../core/build.ts';
import { substitute } from '../core/substitute.ts';
import type { Term, TermOf } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { reversed } from '../meta/trees.ts';
import type { Expr } from '../syntax/tree.ts';
import { type Bindings, matchPattern } from '../meta/match.ts';
import type { Effort } from './effort.ts';
import type { TermBank } from './bank.ts';

export const HYPOTHESIS_COST = 1;
export const LEMMA_COST = 2;

/** An equation, read in one direction. */
export interface Rule {
  readonly variables: readonly Head[];
  readonly from: Term;
  readonly to: Term;
  readonly proof: (context: Context, bindings: Bindings) => Expr;
  /** Whether a match may be used; without this, each may. */
  readonly admits?: (bindings: Bindings) => boolean;
  /** When `normalise` uses it: always, where it makes a term smaller, or never. */
  readonly use: 'always' | 'ordered' | 'never';
  /** What a use of it costs a chain; hypotheses are cheaper than lemmas. */
  readonly cost: number;
}

/** One rewrite, somewhere in `before`. */
export interface Rewrite {
  readonly before: Term;
  readonly after: Term;
  readonly rule: Rule;
  readonly bindings: Bindings;
  /** The same rewrite, in the function or the argument of `before`. */
  readonly inner?: Rewrite;
  readonly inFunction?: boolean;
}

/** Two chains that end in the same term. */
export interface Join {
  readonly left: readonly Rewrite[];
  readonly right: readonly Rewrite[];
}

/** `before`, with `hole` where the step rewrites. */
export function around({ before, inner, inFunction }: Rewrite, hole: Term): Term {
  if (!inner || before.tag !== 'app') return hole;
  return inFunction
    ? app(around(inner, hole), before.argument)
    : app(before.fn, around(inner, hole));
}

export function proofOf(context: Context, { rule, bindings }: Rewrite, backwards = false): Expr {
  const proof = rule.proof(context, bindings);
  return backwards ? reversed(proof) : proof;
}

interface Visit {
  readonly term: Term;
  readonly cost: number;
  readonly step?: Rewrite;
  readonly previous?: Visit;
}

const LONGEST_NORMALISATION = 150;
/** How much larger than both ends a term on the way may be. */
const SLACK = 14;
const LARGEST_TERM = 2500;

export class Rewriter {
  private readonly byHead = new Map<Term, Rule[]>();
  private readonly steps = new Map<Term, Rewrite[]>();
  private readonly descents = new Map<Term, Rewrite | undefined>();

  constructor(
    private readonly terms: TermBank,
    private readonly effort: Effort,
    rules: readonly Rule[],
  ) {
    effort.spend(rules.length / 8);
    for (const rule of rules) {
      const head = terms.headOf(rule.from);
      if (!this.byHead.get(head)?.push(rule)) this.byHead.set(head, [rule]);
    }
  }

  /** Rewrites for as long as that makes the term smaller. */
  normalise(term: Term): Rewrite[] {
    const chain: Rewrite[] = [];
    if (this.terms.size(term) > LARGEST_TERM) return chain;
    const seen = new Set([term]);
    for (
      let step = this.descent(term);
      step && !seen.has(step.after);
      step = this.descent(step.after)
    ) {
      seen.add(step.after);
      if (chain.push(step) === LONGEST_NORMALISATION || this.terms.size(step.after) > LARGEST_TERM)
        break;
    }
    return chain;
  }

  /** Searches from both ends, the smallest and nearest terms first. */
  connect(left: Term, right: Term, expansions: number): Join | undefined {
    if (left === right) return { left: [], right: [] };
    const { terms } = this;
    const largest = Math.max(terms.size(left), terms.size(right)) + SLACK;
    if (largest > LARGEST_TERM) return undefined;
    const sides = [left, right].map((term) => {
      const start: Visit = { term, cost: 0 };
      return {
        visits: new Map([[term, start]]),
        queues: [[start]],
        parts: new Map([...terms.partsOf(term)].map((part) => [part, 1])),
      };
    });
    for (let i = 0; i < expansions; i++) {
      const firstOf = (side: number): Visit[] | undefined =>
        sides[side]!.queues.find((queue) => queue?.length > 0);
      const side = firstOf(i % 2) ? i % 2 : 1 - (i % 2);
      const visit = firstOf(side)?.shift();
      if (!visit) return undefined;
      const [ours, theirs] = [sides[side]!, sides[1 - side]!];
      for (const step of this.stepsFrom(visit.term)) {
        const term = step.after;
        this.effort.spend(0.25);
        if (ours.visits.has(term) || terms.size(term) > largest) continue;
        const next = { term, cost: visit.cost + step.rule.cost, step, previous: visit };
        const other = theirs.visits.get(term);
        if (other) {
          const [a, b] = [chainTo(next), chainTo(other)];
          return side === 0 ? { left: a, right: b } : { left: b, right: a };
        }
        ours.visits.set(term, next);
        (ours.queues[next.cost + this.strangeness(term, theirs.parts)] ??= []).push(next);
      }
    }
    return undefined;
  }

  /** How much of `term` is not in the other end, whose parts `known` starts with. */
  private strangeness(term: Term, known: Map<Term, number>): number {
    const add = (sum: number, part: Term): number => sum + this.strangeness(part, known);
    if (!known.has(term)) known.set(term, this.terms.argsOf(term).reduce(add, 2));
    return known.get(term)!;
  }

  private *rewritesAt(term: Term): Generator<Rewrite> {
    for (const rule of this.byHead.get(this.terms.headOf(term)) ?? []) {
      const bindings = matchPattern(rule.from, term, rule.variables);
      if (!bindings || rule.admits?.(bindings) === false) continue;
      this.effort.spend(2);
      const after = this.terms.normal(bindings.size > 0 ? substitute(rule.to, bindings) : rule.to);
      if (after !== term) yield { before: term, after, rule, bindings };
    }
  }

  private lifted(term: TermOf<'app'>, inner: Rewrite, inFunction: boolean): Rewrite {
    this.effort.spend(1);
    const { terms } = this;
    const [fn, argument] = inFunction ? [inner.after, term.argument] : [term.fn, inner.after];
    const after = terms.normal(terms.app(fn, argument));
    return { before: term, after, rule: inner.rule, bindings: inner.bindings, inner, inFunction };
  }

  stepsFrom(term: Term): Rewrite[] {
    let steps = this.steps.get(term);
    if (steps) return steps;
    steps = [...this.rewritesAt(term)];
    if (term.tag === 'app') {
      for (const step of this.stepsFrom(term.fn)) steps.push(this.lifted(term, step, true));
      for (const step of this.stepsFrom(term.argument)) steps.push(this.lifted(term, step, false));
    }
    this.steps.set(term, steps);
    return steps;
  }

  /** A hypothesis is used at once, before its side can be taken apart; a lemma, from the inside. */
  private descent(term: Term): Rewrite | undefined {
    if (this.descents.has(term)) return this.descents.get(term);
    const own = [...this.rewritesAt(term)].filter(
      ({ rule, after }) =>
        rule.use === 'always' || (rule.use === 'ordered' && this.terms.exceeds(term, after)),
    );
    let step = own.find(({ rule }) => rule.use === 'always' || rule.cost === HYPOTHESIS_COST);
    if (!step && term.tag === 'app') {
      const inFunction = this.descent(term.fn);
      const inner = inFunction ?? this.descent(term.argument);
      step = inner && this.lifted(term, inner, inFunction !== undefined);
    }
    this.descents.set(term, (step ??= own[0]));
    return step;
  }
}

function chainTo(visit: Visit): Rewrite[] {
  const chain: Rewrite[] = [];
  for (; visit.step; visit = visit.previous!) chain.push(visit.step);
  return chain.reverse();
}

export const endOf = (start: Term, chain: readonly Rewrite[]): Term => chain.at(-1)?.after ?? start;
