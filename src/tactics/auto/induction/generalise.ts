// Conjectures that a stuck goal is an instance of. Each step makes the goal more general and is kept
// only if the result survives testing: premises are dropped, common contexts are stripped, and
// subterms, accumulators and single occurrences of a variable become new variables.

import {
  type Clause,
  type Equation,
  equationsOf,
  instantiated,
  mapClause,
  sidesOf,
  variablesOf,
} from './clauses.ts';
import type { Tester } from './testing.ts';
import {
  contains,
  isCall,
  isConstructed,
  isEnumeration,
  isVariable,
  make,
  type Node,
  subtermsIn,
  supplyAvoiding,
} from './terms.ts';

/** A term that occurs more often has too many sets of occurrences to test. */
const MOST_OCCURRENCES = 6;

export class Generaliser {
  constructor(private readonly tester: Tester) {}

  /** The goal with only the premises that it needs, then with its common contexts stripped. */
  cores(goal: Clause): Clause[] {
    const found = [this.pruned(goal)];
    for (const { premises, conclusion } of found) {
      if (!conclusion || conclusion.left.fn !== conclusion.right.fn) continue;
      const parts = conclusion.left.args
        .map((left, i) => ({ premises, conclusion: { left, right: conclusion.right.args[i]! } }))
        .filter(({ conclusion: { left, right } }) => left !== right);
      if (parts.every((part) => this.tester.survives(part)))
        found.push(...parts.map((part) => this.pruned(part)));
    }
    return found.filter(
      ({ conclusion: sides }) =>
        !sides || !isConstructed(sides.left) || sides.left.fn !== sides.right.fn,
    );
  }

  /** Generalises some occurrences of a term apart from the others. */
  apart(clause: Clause): Clause {
    const general = this.byOccurrences(clause);
    return general === clause ? clause : this.bySubterms(general);
  }

  /** Premises that contradict one another need no conclusion. The largest are dropped first. */
  private pruned(clause: Clause): Clause {
    const { tester } = this;
    const bare = { premises: [], conclusion: clause.conclusion };
    if (clause.premises.length === 0 || tester.survives(bare)) return bare;
    const absurd = { premises: clause.premises, conclusion: undefined };
    let best = tester.survives(absurd) ? absurd : clause;
    const size = ({ left, right }: Equation): number => left.size + right.size;
    for (const premise of clause.premises.toSorted((a, b) => size(b) - size(a))) {
      const fewer = { ...best, premises: best.premises.filter((other) => other !== premise) };
      if (tester.survives(fewer)) best = fewer;
    }
    return best;
  }

  /** Generalises all the occurrences of a term at once. */
  bySubterms(clause: Clause): Clause {
    const fresh = supplyAvoiding(variablesOf(clause));
    for (const part of candidatesIn(clause)) {
      if (isVariable(part) || occurrencesOf(part, clause) === 0) continue;
      const general = instantiated(clause, new Map([[part, fresh(part.sort)]]));
      if (this.isPlausible(general, clause)) clause = general;
    }
    return this.pruned(clause);
  }

  /** Some occurrences of a term become a variable, and the others stay. */
  private byOccurrences(clause: Clause): Clause {
    const fresh = supplyAvoiding(variablesOf(clause));
    for (const part of candidatesIn(clause)) {
      const x = fresh(part.sort);
      const count = occurrencesOf(part, clause);
      if (count < 2 || count > MOST_OCCURRENCES) continue;
      // Of a variable, a set of occurrences and its complement come to the same.
      const sets = 2 ** (isVariable(part) ? count - 1 : count) - Number(!isVariable(part));
      for (let set = 1; set < sets; set++) {
        let place = 0;
        const visit = (node: Node): Node =>
          node === part ? ((set >> place++) & 1 ? x : node) : make(node.fn, node.args.map(visit));
        const general = mapClause(clause, visit);
        if (this.isPlausible(general, clause)) return this.byOccurrences(general);
      }
    }
    return clause;
  }

  /** A premise with a new variable for a side only names a value, and few tests meet it. */
  private isPlausible(general: Clause, clause: Clause): boolean {
    const names = ({ left, right }: Equation): boolean =>
      (isVariable(left) && !contains(right, left)) || (isVariable(right) && !contains(left, right));
    const isNaming = (premise: Equation, i: number): boolean =>
      names(premise) && !names(clause.premises[i]!);
    return !general.premises.some(isNaming) && this.tester.survives(general);
  }
}

/** The largest first. A truth value is no candidate. */
function candidatesIn(clause: Clause): Node[] {
  return [...subtermsIn(sidesOf(equationsOf(clause)))]
    .filter((node) => !isConstructed(node) || node.sort.isRecursive || node.args.length > 0)
    .sort((a, b) => b.size - a.size);
}

export function occurrencesOf(part: Node, clause: Clause): number {
  const count = (node: Node): number =>
    node === part ? 1 : node.size < part.size ? 0 : node.args.reduce((n, x) => n + count(x), 0);
  return sidesOf(equationsOf(clause)).reduce((sum, side) => sum + count(side), 0);
}

/** A contradiction among truth values, as a rule that gives the largest of them the other value. */
export function asRule(clause: Clause): Clause {
  if (clause.conclusion) return clause;
  const isTruth = ({ left, right }: Equation): boolean =>
    isCall(left) &&
    isConstructed(right) &&
    right.sort.constructors.length === 2 &&
    isEnumeration(right.sort);
  const [largest] = clause.premises.filter(isTruth).sort((a, b) => b.left.size - a.left.size);
  if (!largest) return clause;
  const other = make(largest.right.sort.constructors[1 - largest.right.fn.index]!);
  const premises = clause.premises.filter((premise) => premise !== largest);
  return { premises, conclusion: { left: largest.left, right: other } };
}
