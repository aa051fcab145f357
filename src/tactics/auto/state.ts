// What a search knows: the problem, which stays the same, and the hypotheses at one point of it.

import { headOf } from '../../core/applications.ts';
import { erase } from '../../core/erase.ts';
import { someHead, subtermsOf } from '../../core/inspect.ts';
import { memo } from '../../core/memo.ts';
import { classifierOf, quote } from '../../core/quote.ts';
import { isGeneratedName } from '../../core/roles.ts';
import { declare, instantiate } from '../../core/substitute.ts';
import type { Context } from '../../elaborate/context.ts';
import { coerce, partsIn, withWholes } from '../../elaborate/data/coerce.ts';
import { datatypeOf } from '../../elaborate/datatypes/view.ts';
import { Unifier } from '../../elaborate/infer/unify.ts';
import { hypothesesOf } from '../../elaborate/names.ts';
import { spend } from '../../kernel/budget.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term, TermOf } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { freshNameFor } from '../../meta/names.ts';
import { lambdaFor, viewsOf } from '../../meta/write.ts';
import { Completion } from '../../rewriting/completion.ts';
import type { Effort } from '../../rewriting/effort.ts';
import { claimShapeOf, type Fact, statementOf } from '../../rewriting/lemmas.ts';
import { RuleSet } from '../../rewriting/ruleset.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import type { Goal } from '../goal.ts';

export class Problem extends RuleSet {
  readonly unifier: Unifier;
  /** What each hypothesis says, once it has been asked. */
  readonly facts = new Map<Head, Fact[]>();
  private readonly answers = new Map<string, boolean>();

  constructor(
    readonly goal: Goal,
    effort: Effort,
    /** The hypotheses that the search does without. */
    readonly ignored: ReadonlySet<Head>,
    /** Whether each match is typed and each part of the proof elaborated, which is slower. */
    readonly checksEachStep: boolean,
  ) {
    const hypotheses = hypothesesOf(goal.context).filter((x) => !ignored.has(x));
    super(goal.context, [goal.type, ...hypotheses.map(classifierOf)], effort, checksEachStep);
    this.unifier = new Unifier(goal.context, (term) => this.terms.unfolder.term(term));
  }

  remember(question: string, answer: () => boolean): boolean {
    return memo(this.answers, question, answer);
  }
}

export class State {
  /** Variables from this `order` on were bound off the main line of the proof. */
  sideSince: number;
  /** The latest first. */
  readonly variables: readonly Head[];
  private knownFacts: Fact[] | undefined;
  private knownCompletion: Completion | undefined;
  private readonly memory = new Map<string, unknown>();

  /** `spent` hypotheses have been taken apart or used up; they stay true. */
  constructor(
    private readonly problem: Problem,
    readonly context: Context,
    readonly spent: ReadonlySet<Head> = new Set(),
    readonly inductions = 0,
    private readonly parent?: State,
  ) {
    problem.effort.spend(10);
    this.sideSince = parent?.sideSince ?? Infinity;
    // The function of a μ takes only parts, which the induction hypotheses already cover.
    const isOfMatch = (name: string): boolean =>
      isGeneratedName(name) ||
      (parent !== undefined &&
        !problem.goal.context.lookupLocal(name) &&
        !!context.lookupLocal(`Type/${name}`));
    this.variables = hypothesesOf(context).filter(
      (x) => !x.isType && !isOfMatch(x.name) && !problem.ignored.has(x),
    );
  }

  next(context: Context, spent: readonly Head[] = [], inductions = this.inductions): State {
    const all = spent.length > 0 ? new Set([...this.spent, ...spent]) : this.spent;
    return new State(this.problem, context, all, inductions, this);
  }

  /** The same hypotheses in an erased position, where all of them may be used. */
  get erased(): State {
    return this.remember('erased', () => this.next(this.context.erased()));
  }

  get unspent(): Head[] {
    return this.variables.filter((x) => !this.spent.has(x));
  }

  /** The goal, then the types of the hypotheses that are not spent. */
  claims(goal: Term): Term[] {
    return [goal, ...this.unspent.map(classifierOf)];
  }

  get facts(): readonly Fact[] {
    return (this.knownFacts ??= this.variables.flatMap((variable) => {
      let facts = this.problem.facts.get(variable);
      if (facts) return facts;
      const whole = {
        expr: build.name(variable.name),
        term: variable.term,
        type: variable.classifier!,
      };
      const views = datatypeOf(this.context, classifierOf(variable))
        ? [whole]
        : [...viewsOf(this.context, whole)];
      facts = views.map(({ expr, type }) => ({ expr, type: quote(type), variable }));
      this.problem.facts.set(variable, facts);
      return facts;
    }));
  }

  /** Those that a term here may keep in its erasure. A part of a value counts as a whole one too. */
  get usableFacts(): Fact[] {
    return this.remember('usable', () => {
      const { context } = this;
      const facts = this.facts.filter(({ variable }) => context.mayUse(variable!));
      const families = partsIn(context).map(({ family }) => headOf(family));
      const wholes = facts.flatMap((fact) => {
        if (!someHead(erase(fact.type), (head) => families.includes(head))) return [];
        const type = evaluate(fact.type);
        const whole = withWholes(context, type);
        const isCast = coerce(context, { term: fact.variable!.term, type }, whole);
        return isCast ? [{ ...fact, type: quote(whole) }] : [];
      });
      return [...facts, ...wholes];
    });
  }

  private get equations(): Fact[] {
    return this.remember('equations', () => {
      const isEquation = (fact: Fact): boolean =>
        claimShapeOf(this.context, statementOf(this.context, fact).conclusion).tag === 'equation';
      return this.facts.filter(isEquation).reverse();
    });
  }

  get completion(): Completion {
    const { parent, equations } = this;
    const isUnchanged = (other: State): boolean =>
      other.equations.length === equations.length &&
      other.equations.every((fact, i) => fact === equations[i]);
    return (this.knownCompletion ??=
      parent && isUnchanged(parent)
        ? parent.completion
        : new Completion(this.problem, this.context, equations));
  }

  remember<T>(key: string, make: () => T): T {
    return memo(this.memory, key, make) as T;
  }
}

/** A proof, to be written once its unknowns are solved and before they are taken back. */
export type PendingProof = () => Expr;

/** The search as its rules see it. They call back into it for their subgoals. */
export abstract class Prover {
  constructor(readonly problem: Problem) {}

  abstract prove(state: State, type: Term, depth: number, main?: boolean): Expr | undefined;
  abstract equation(
    state: State,
    goal: TermOf<'equation'>,
    depth: number,
    last?: Expr,
  ): Expr | undefined;

  /** The state under a binder, the goal there, and the binder to put around its proof. */
  introduce(
    state: State,
    pi: TermOf<'pi'>,
    main = false,
  ): { state: State; variable: Head; type: Term; around: (body: Expr) => Expr } {
    const name = freshNameFor(state.context, pi);
    const variable = declare(name, pi.domain, pi.erased);
    const inner = state.next(state.context.bind(variable));
    if (!main) inner.sideSince = Math.min(inner.sideSince, variable.order);
    return {
      state: inner,
      variable,
      type: instantiate(pi.body, variable.term),
      around: (body) => lambdaFor(pi, name, body),
    };
  }

  first(ways: Iterable<PendingProof>, isSound?: (proof: Expr) => boolean): Expr | undefined {
    const { unifier } = this.problem;
    const { mark } = unifier;
    for (const way of ways) {
      const proof = way();
      if (isSound?.(proof) === false) continue;
      unifier.undo(mark);
      return proof;
    }
    return undefined;
  }
}

/** A key for memo tables: the same for types that differ only in annotations and bound names. */
export function keyOf(type: Term): string {
  const parts: (string | number)[] = [];
  for (const part of subtermsOf(erase(type))) {
    if (part.tag === 'ref') parts.push(part.head.order);
    else if (part.tag === 'var') parts.push(`#${part.index}`);
    else parts.push(part.tag === 'pi' && part.erased ? 'all' : part.tag);
  }
  spend(4 * parts.length);
  return parts.join(' ');
}
