// The inductive prover as `auto` uses it: a goal goes in, and a term, a counterexample or an account
// of the failure comes out.

import { equation, FALSEHOOD, termsOf } from '../../../core/build.ts';
import { classifierOf } from '../../../core/quote.ts';
import { declare } from '../../../core/substitute.ts';
import { isEmptyType } from '../../../elaborate/datatypes/view.ts';
import { unlessThrown } from '../../../elaborate/failure.ts';
import { hypothesesOf } from '../../../elaborate/names.ts';
import type { Term } from '../../../kernel/term.ts';
import type { Head } from '../../../kernel/value.ts';
import { freshName, nameFor } from '../../../meta/names.ts';
import { write } from '../../../meta/write.ts';
import { printExpr } from '../../../print/print.ts';
import { guided, stated } from '../../../rewriting/congruence.ts';
import { Effort } from '../../../rewriting/effort.ts';
import { claimShapeOf } from '../../../rewriting/lemmas.ts';
import { RuleSet } from '../../../rewriting/ruleset.ts';
import * as build from '../../../syntax/build.ts';
import type { Expr } from '../../../syntax/tree.ts';
import { fromEmpty } from '../../contradiction.ts';
import type { Goal } from '../../goal.ts';
import { introduced, spentRecursions } from '../relevance.ts';
import { type Clause, type Lemma, lemmasCitedBy, type Proof, variablesOf } from './clauses.ts';
import { type Assignment, Refuter } from './counterexample.ts';
import { Discovery, type Findings } from './discovery.ts';
import { Naming } from './naming.ts';
import { FirstOrderGoal, ifFirstOrder, operationsFor } from './problem.ts';
import { recursionOf } from './recursion.ts';
import { Signature } from './signature.ts';
import { RuleIndex, Simplifier } from './simplifier.ts';
import { NotFirstOrder } from './sorts.ts';
import { type Node, subtermsIn } from './terms.ts';
import { Writer } from './write.ts';

/** For each unit of work. Most counterexamples are among the first hundred tests. */
const TESTS_OF_THE_GOAL = 3000;
const EFFORT_OF_TESTING = 200_000;

const EFFORT_BETWEEN_REPORTS = 400_000;

export interface Found {
  readonly term: Expr;
  readonly lemmas: readonly { readonly name: string; readonly statement: string }[];
}

export class InductiveProver {
  findings: Findings | undefined;
  private readonly ruleSet: RuleSet;
  private readonly operations: readonly Head[];
  private readonly problem: FirstOrderGoal;
  /** Lemmas are stated under the goal's type variables, and before its other variables. */
  private readonly outer: ReturnType<typeof introduced>;
  private readonly inner: ReturnType<typeof introduced>;

  /** Nothing if the goal is no first-order equation or contradiction. */
  static of(goal: Goal): InductiveProver | undefined {
    const { context, type } = introduced(goal).inner;
    const isClaim = claimShapeOf(context, type).tag === 'equation' || isEmptyType(context, type);
    return isClaim && !goal.erasure ? ifFirstOrder(() => new InductiveProver(goal)) : undefined;
  }

  private constructor(private readonly goal: Goal) {
    this.outer = introduced(goal, 'types');
    this.inner = introduced(this.outer.inner);
    const { context, type } = this.inner.inner;
    const spent = spentRecursions(context);
    const hypotheses = hypothesesOf(context)
      .reverse()
      .filter((x) => !spent.includes(x));
    const types = [type, ...hypotheses.map(classifierOf)];
    this.operations = operationsFor(context, types);
    this.ruleSet = new RuleSet(
      context,
      [...types, ...termsOf(this.operations)],
      new Effort(Infinity),
    );
    const signature = new Signature(context, this.ruleSet.terms.unfolder);
    this.problem = new FirstOrderGoal(signature, type, hypotheses);
  }

  /** Whether the prover sees all of the hypotheses. */
  get isComplete(): boolean {
    return this.problem.isComplete;
  }

  /** Values that make the goal false, each as `name = value`. */
  counterexample(work: number): string[] | undefined {
    const refuter = new Refuter(this.problem, new Effort(work * EFFORT_OF_TESTING));
    return refuter.search(work * TESTS_OF_THE_GOAL) ? this.described(refuter.shrunk()) : undefined;
  }

  /** The lemmas are numbered from `first`. */
  prove(effort: Effort, first: number, onAttempt: (statement: string) => void): Found | undefined {
    const { problem, ruleSet } = this;
    const definitions = new Simplifier(new RuleIndex(), new Effort(Infinity));
    if ([...problem.vocabulary].some((fn) => recursionOf(fn).accumulates))
      for (const head of this.operations) problem.addOperation(head);
    const known = problem.rulesOf(ruleSet.equations, definitions);
    let reportedAt = effort.left;
    const report = (clause: Clause): void => {
      if (reportedAt - effort.left < EFFORT_BETWEEN_REPORTS) return;
      reportedAt = effort.left;
      onAttempt(this.show(clause));
    };
    const discovery = new Discovery(problem.sequent, known, problem.vocabulary, effort, report);
    const { proof, lemmas } = (this.findings = discovery.run());
    for (const isExplicit of proof ? [false, true] : []) {
      const found = unlessThrown(
        (error) => error instanceof NotFirstOrder,
        () => this.written(proof!, lemmas, first, isExplicit),
      );
      if (found && this.goal.accepts(found.term)) return found;
    }
    return undefined;
  }

  show(clause: Clause): string {
    const place = new Naming(this.outer.inner.context, new Map());
    return printExpr(
      write(place.context, place.statement(clause, variablesOf(clause), this.falsehood)),
      { width: Infinity },
    );
  }

  private get falsehood(): Term {
    return this.problem.sequent.goal ? FALSEHOOD : this.problem.type;
  }

  /** Only the lemmas that the proof rests on are written, each before its first use. */
  private written(proof: Proof, all: readonly Lemma[], first: number, isExplicit: boolean): Found {
    const { context, sequent, variables, type } = this.problem;
    const writer = new Writer(this.goal, this.ruleSet.injectivity, this.falsehood, isExplicit);
    const lemmas = lemmasCitedBy(proof, all);
    const names = lemmas.reduce<string[]>(
      (taken, _, i) => [...taken, freshName(context, `lemma${first + i}`, taken)],
      [],
    );
    const cited = new Map(lemmas.map(({ source }, i) => [source, build.name(names[i]!)]));
    const heads = new Map([...variables].map(([head, x]) => [x, head]));
    const main = writer.proof(new Naming(context, heads, cited), sequent.goal, proof);
    const place = new Naming(this.outer.inner.context, new Map(), cited);
    const parts = lemmas.map((lemma) => writer.lemma(place, lemma));
    const body = parts.reduceRight(
      (rest, { statement, proof: value }, i) => build.local(names[i]!, statement, value, rest),
      this.inner.around(this.erasing(main, type)),
    );
    const statements = parts.map(({ statement }, i) => ({
      name: names[i]!,
      statement: printExpr(statement, { width: Infinity }),
    }));
    return { term: this.outer.around(body), lemmas: statements };
  }

  /** Under a `ρ` or a `δ`, a proof may take erased variables apart. */
  private erasing(proof: Expr, type: Term): Expr {
    const { context } = this.problem;
    const shape = claimShapeOf(context, type);
    const hasErased = hypothesesOf(context).some((x) => !x.isType && !context.mayUse(x));
    if (!hasErased) return proof;
    if (shape.tag !== 'equation') {
      const absurd = build.chi(write(context, type), proof);
      // The last way is the one by `δ`.
      return [...fromEmpty(this.inner.inner, absurd, type)].at(-1)!;
    }
    const { left, right } = shape;
    return guided(
      context,
      stated(context, left, right, proof),
      (x) => equation(x, right),
      build.beta(),
    );
  }

  /** The values of a type variable are named, and a function is shown where the goal applies it. */
  private described(assignment: Assignment): string[] {
    let { context } = this.problem;
    const heads = new Map<Node, Head>();
    const shown = (value: Node): string => {
      for (const part of subtermsIn([value])) {
        if (part.sort.kind !== 'abstract' || heads.has(part)) continue;
        const name = freshName(context, `${nameFor('_', part.sort.type)}${heads.size + 1}`);
        heads.set(part, declare(name, part.sort.type));
        context = context.bind(heads.get(part)!);
      }
      const graph = assignment.graphs.get(value);
      if (graph) return `(${[...graph].map(([x, y]) => `${shown(x)} ↦ ${shown(y)}`).join(', ')})`;
      if (value.sort.kind === 'function') return 'any function';
      return printExpr(write(context, new Naming(context, heads).term(value)), { width: Infinity });
    };
    return [...this.problem.variables].flatMap(([{ name }, x]) => {
      const value = assignment.values.get(x);
      return value ? [`${name} = ${shown(value)}`] : [];
    });
  }
}
