// The hypotheses at one point of the search, and what has been learnt about them.

import type { Context } from '../../elaborate/context.ts';
import { headOf } from '../../core/applications.ts';
import { erase } from '../../core/erase.ts';
import { someHead } from '../../core/inspect.ts';
import { classifierOf, quote } from '../../core/quote.ts';
import { isGeneratedName } from '../../core/roles.ts';
import { coerce, partsIn, withWholes } from '../../elaborate/data/coerce.ts';
import { datatypeOf } from '../../elaborate/datatypes/view.ts';
import { hypothesesOf } from '../../elaborate/names.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import * as build from '../../syntax/build.ts';
import { viewsOf } from '../../meta/write.ts';
import { claimShapeOf, type Fact, statementOf } from '../../rewriting/lemmas.ts';
import type { Shared } from './shared.ts';
import { Theory } from '../../rewriting/completion.ts';

export class State {
  /** Variables from this `order` on were bound off the main line of the proof. */
  sideSince: number;
  /** How many calls have been split into cases on the way here. */
  calls: number;
  /** The latest first. */
  readonly variables: readonly Head[];
  private knownFacts: Fact[] | undefined;
  private knownTheory: Theory | undefined;
  private readonly memory = new Map<string, unknown>();

  /** `spent` hypotheses have been taken apart or used up; they stay true. */
  constructor(
    private readonly shared: Shared,
    readonly context: Context,
    readonly spent: ReadonlySet<Head> = new Set(),
    readonly inductions = 0,
    private readonly parent?: State,
    readonly isInLemma: boolean = parent?.isInLemma ?? false,
  ) {
    shared.effort.spend(10);
    this.sideSince = parent?.sideSince ?? Infinity;
    this.calls = parent?.calls ?? 0;
    // The function of a μ takes only parts, which the induction hypotheses already cover.
    const isOfMatch = (name: string): boolean =>
      isGeneratedName(name) ||
      (parent !== undefined &&
        !shared.goal.context.lookupLocal(name) &&
        !!context.lookupLocal(`Type/${name}`));
    this.variables = hypothesesOf(context).filter(
      (x) => !x.isType && !isOfMatch(x.name) && !shared.ignored.has(x),
    );
  }

  next(context: Context, spent: readonly Head[] = [], inductions = this.inductions): State {
    const all = spent.length > 0 ? new Set([...this.spent, ...spent]) : this.spent;
    return new State(this.shared, context, all, inductions, this);
  }

  /** The same hypotheses in an erased position, where all of them may be used. */
  get erased(): State {
    return this.remember('erased', () => this.next(this.context.erased()));
  }

  /** For a lemma: no equation is carried into its induction, and it may not guess another. */
  afresh(): State {
    return this.remember('afresh', () => {
      const equations = this.equations.map(({ variable }) => variable!);
      return new State(
        this.shared,
        this.context,
        new Set([...this.spent, ...equations]),
        0,
        this,
        true,
      );
    });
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
      let facts = this.shared.facts.get(variable);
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
      this.shared.facts.set(variable, facts);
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
      const isSetAside = ({ variable }: Fact): boolean =>
        this.isInLemma && this.spent.has(variable!);
      return this.facts.filter((fact) => isEquation(fact) && !isSetAside(fact)).reverse();
    });
  }

  get theory(): Theory {
    const { parent, equations } = this;
    const isUnchanged = (other: State): boolean =>
      other.equations.length === equations.length &&
      other.equations.every((fact, i) => fact === equations[i]);
    return (this.knownTheory ??=
      parent && isUnchanged(parent)
        ? parent.theory
        : new Theory(this.shared, this.context, equations));
  }

  remember<T>(key: string, make: () => T): T {
    if (!this.memory.has(key)) this.memory.set(key, make());
    return this.memory.get(key) as T;
  }
}
