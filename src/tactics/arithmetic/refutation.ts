// Refuting assumptions. A disjunction is split only when a model of the inequalities violates it,
// and a split that a case does not need is left out of the proof.

import { memo, once } from '../../core/memo.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import type { Expression } from './expressions.ts';
import { type Assumption, type Formula, type Formulas, holdsIn } from './formulas.ts';
import { type Certificate, type Fact, solve, type Sum } from './inequalities.ts';
import * as poly from './polynomial.ts';

export interface Refutation {
  /** The facts that it cites, and the assumptions that they come from. */
  readonly uses: ReadonlySet<Fact | Assumption>;
  /** A proof of `Empty`. */
  readonly write: () => Expr;
}

export type Outcome = Refutation | { readonly model: poly.Model };

interface Given extends Fact {
  readonly source: Assumption;
  /** Of the library's `Fact`. */
  readonly proof: () => Expr;
}

/** One of `cases` holds. `join` takes a refutation of each. */
interface Disjunction {
  readonly source: Assumption;
  readonly cases: readonly Omit<Assumption, 'proof'>[];
  readonly join: (refutations: Expr[]) => Expr;
}

export class Refuter {
  private readonly names = new Map<Fact, string>();

  constructor(private readonly formulas: Formulas) {}

  refute(
    assumptions: readonly Assumption[],
    earlier: readonly Given[] = [],
    pending: readonly Disjunction[] = [],
  ): Outcome {
    const parts = assumptions.flatMap((each) => this.partsOf(each, each));
    const own = parts.filter((part) => 'claim' in part);
    const facts = [...earlier, ...own];
    const disjunctions = [...parts.filter((part) => 'cases' in part), ...pending];
    const isFalse = disjunctions.find(({ cases }) => cases.length === 0);
    const answer = isFalse ? { model: new Map() } : solve(facts);
    let outcome: Outcome;
    if ('model' in answer) {
      const isViolated = ({ cases }: Disjunction): boolean =>
        !cases.some(({ formula, isTrue }) => holdsIn(answer.model, formula, isTrue));
      const violated = isFalse ?? disjunctions.find(isViolated);
      const others = disjunctions.filter((each) => each !== violated);
      outcome = violated ? this.byCases(violated, facts, others) : answer;
    } else {
      const used = factsIn(answer);
      const sources = facts.filter((fact) => used.has(fact)).map(({ source }) => source);
      outcome = { uses: new Set([...used, ...sources]), write: () => this.written(answer) };
    }
    if ('model' in outcome) return outcome;
    const { uses, write } = outcome;
    const cited = own.filter((fact) => uses.has(fact));
    return {
      uses,
      write: () =>
        cited.reduceRight((body, fact) => this.naming(fact, fact.proof(), body), write()),
    };
  }

  private byCases(
    { source, cases, join }: Disjunction,
    facts: readonly Given[],
    others: readonly Disjunction[],
  ): Outcome {
    const uses = new Set<Fact | Assumption>([source]);
    const branches: (() => Expr)[] = [];
    for (const each of cases) {
      const name = once(() => this.formulas.freshName('case'));
      const assumption = { ...each, proof: () => build.name(name()) };
      const outcome = this.refute([assumption], facts, others);
      if ('model' in outcome || !outcome.uses.has(assumption)) return outcome;
      for (const used of outcome.uses) uses.add(used);
      branches.push(() => build.lambda(name(), outcome.write()));
    }
    return { uses, write: () => join(branches.map((branch) => branch())) };
  }

  private partsOf(
    { formula, isTrue, proof }: Assumption,
    source: Assumption,
  ): (Given | Disjunction)[] {
    const { library, values } = this.formulas;
    const follows = (part: Formula, isTrue: boolean, proof: () => Expr): (Given | Disjunction)[] =>
      this.partsOf({ formula: part, isTrue, proof }, source);
    const by = (lemma: string) => (): Expr => library.cite(lemma, proof());
    const either = (lemma: string, ...cases: [Formula, boolean][]): Disjunction => ({
      source,
      cases: cases.map(([formula, isTrue]) => ({ formula, isTrue })),
      join: (refutations) => library.cite(lemma, proof(), ...refutations),
    });
    switch (formula.kind) {
      case 'leq':
      case 'equal': {
        const { left, right } = formula;
        const fact = (lemma: string, a: Expression, b: Expression, evidence = proof): Given => {
          const gap = poly.minus(b.polynomial, a.polynomial);
          const claim = isTrue ? gap : poly.complement(gap);
          return {
            claim,
            source,
            proof: () => library.cite(lemma, values, a.form(), b.form(), evidence()),
          };
        };
        if (formula.kind === 'leq') return [fact(isTrue ? 'leqFact' : 'notLeqFact', left, right)];
        if (isTrue)
          return [
            fact('eqFact', left, right),
            fact('eqFact', right, left, () => build.symmetry(proof())),
          ];
        const { cases } = either(
          '',
          [{ kind: 'leq', left, right }, false],
          [{ kind: 'leq', left: right, right: left }, false],
        );
        const join = (refutations: Expr[]): Expr =>
          library.cite('splitApart', values, left.form(), right.form(), proof(), ...refutations);
        return [{ source, cases, join }];
      }
      case 'and':
        return isTrue
          ? [
              ...follows(formula.left, true, by('leftConjunct')),
              ...follows(formula.right, true, by('rightConjunct')),
            ]
          : [either('splitNotBoth', [formula.left, false], [formula.right, false])];
      case 'or':
        return isTrue
          ? [either('splitEither', [formula.left, true], [formula.right, true])]
          : [
              ...follows(formula.left, false, by('notLeft')),
              ...follows(formula.right, false, by('notRight')),
            ];
      case 'implies':
        if (!isTrue)
          return [
            either('withPremise', [formula.left, true]),
            ...follows(formula.right, false, by('notConclusion')),
          ];
        return formula.right.kind === 'false'
          ? follows(formula.left, false, proof)
          : [either('splitImplies', [formula.left, false], [formula.right, true])];
      case 'equivalent':
        return follows(formula.inner, isTrue, () =>
          library.cite(isTrue ? 'forward' : 'forwardNot', formula.proof(), proof()),
        );
      default:
        return formula.kind === 'false' && isTrue ? [{ source, cases: [], join: proof }] : [];
    }
  }

  private written(certificate: Certificate): Expr {
    const { formulas } = this;
    const { library, values } = formulas;
    const sides = ({ claim }: Fact): Expr[] =>
      [poly.negativePart(claim), poly.positivePart(claim)].map((side) => formulas.formOf(side));
    if ('cases' in certificate) {
      const forms = sides(certificate.cases[0]![0]);
      const branches = certificate.cases.map(([fact, rest], i) => {
        const name = formulas.freshName('case');
        const lemma = i === 0 ? 'leqFact' : 'notLeqFact';
        const proof = library.cite(lemma, values, ...forms, build.name(name));
        return build.lambda(name, this.naming(fact, proof, this.written(rest)));
      });
      return library.cite('splitOrder', values, ...forms, ...branches);
    }
    const total = (sum: Sum): Expr =>
      [...sum]
        .map(([fact, k]) => {
          const name = build.name(this.nameOf(fact));
          return k === 1n
            ? name
            : library.cite('scaleFact', values, formulas.formOfNumber(k), name);
        })
        .reduce((a, b) => library.cite('addFacts', values, a, b));
    const last = library.cite('refuteFact', values, total(certificate.sum), build.beta());
    return [...factsIn(certificate)].reduceRight((body, fact) => {
      if (!fact.cut) return body;
      const args = [...sides(fact), formulas.formOfNumber(fact.cut.divisor), total(fact.cut.sum)];
      return this.naming(fact, library.cite('roundFact', values, ...args, build.beta()), body);
    }, last);
  }

  private nameOf(fact: Fact): string {
    return memo(this.names, fact, () => this.formulas.freshName('fact'));
  }

  private naming(fact: Fact, proof: Expr, body: Expr): Expr {
    return build.local(this.nameOf(fact), undefined, proof, body);
  }
}

/** A cut comes after the facts that it rests on. */
function factsIn(certificate: Certificate, found = new Set<Fact>()): Set<Fact> {
  if ('cases' in certificate) for (const [, rest] of certificate.cases) factsIn(rest, found);
  else
    for (const fact of certificate.sum.keys()) {
      if (fact.cut && !found.has(fact)) factsIn(fact.cut, found);
      found.add(fact);
    }
  return found;
}
