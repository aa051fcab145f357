// Chains of rewrites between two terms, found by a bidirectional best-first search.

import { app } from '../core/build.ts';
import type { Term } from '../kernel/term.ts';
import type { TermBank } from './bank.ts';
import {
  flattened,
  indexByHead,
  lengthOf,
  type Reduction,
  type Rewrite,
  Rewriter,
  type Rule,
  type Strategy,
} from './rewriter.ts';

/** Two chains that end in the same term. */
export interface Join {
  readonly left: readonly Rewrite[];
  readonly right: readonly Rewrite[];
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

export class Chains {
  private readonly rewriter: Rewriter;
  private readonly steps = new Map<Term, Rewrite[]>();

  constructor(
    private readonly terms: TermBank,
    rules: readonly Rule[],
    strategy?: Pick<Strategy, 'discharge'>,
  ) {
    this.rewriter = new Rewriter(terms, {
      ...strategy,
      rulesFor: indexByHead(terms, rules),
      allows: (_rule, _growth, nesting) => nesting < LONGEST_NORMALISATION,
      largestTerm: LARGEST_TERM,
    });
  }

  /** The rewrites that lead to the normal form, unless they are too many. */
  normalise(term: Term): Rewrite[] {
    const reduction = this.rewriter.normalise(term);
    if (lengthOf(reduction) > LONGEST_NORMALISATION) return [];
    const rewritesOf = (part: Reduction): Rewrite[] => flattened(part, rewritesOf);
    const steps = rewritesOf(reduction);
    this.terms.effort.spend(steps.length);
    return steps.map((step) => {
      const before = term;
      return { ...step, before, after: (term = this.terms.normal(step.frame(step.after))) };
    });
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
        terms.effort.spend(0.25);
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

  private stepsFrom(term: Term): Rewrite[] {
    let steps = this.steps.get(term);
    if (steps) return steps;
    const { terms } = this;
    const within = (part: Term, put: (x: Term) => Term): Rewrite[] =>
      this.stepsFrom(part).map((step) => {
        terms.effort.spend(1);
        const after = terms.normal(terms.share(put(step.after)));
        return { ...step, before: term, after, frame: (x) => put(step.frame(x)) };
      });
    steps = [...this.rewriter.rewritesAt(term)];
    if (term.tag === 'app') {
      steps.push(...within(term.fn, (x) => app(x, term.argument)));
      steps.push(...within(term.argument, (x) => app(term.fn, x)));
    }
    this.steps.set(term, steps);
    return steps;
  }
}

function chainTo(visit: Visit): Rewrite[] {
  const chain: Rewrite[] = [];
  for (; visit.step; visit = visit.previous!) chain.push(visit.step);
  return chain.reverse();
}

export const endOf = (start: Term, chain: readonly Rewrite[]): Term => chain.at(-1)?.after ?? start;
