// A goal, its hypotheses and the lemmas in scope, as far as they are first-order.

import { classifierOf } from '../../../core/quote.ts';
import { isGeneratedName, modeOf } from '../../../core/roles.ts';
import type { Context } from '../../../elaborate/context.ts';
import { isEmptyType } from '../../../elaborate/datatypes/view.ts';
import { unlessThrown } from '../../../elaborate/failure.ts';
import type { Term } from '../../../kernel/term.ts';
import { Head } from '../../../kernel/value.ts';
import { scaffold } from '../../../meta/scaffold.ts';
import { write } from '../../../meta/write.ts';
import { claimShapeOf, type Fact as Known, statementOf } from '../../../rewriting/lemmas.ts';
import * as build from '../../../syntax/build.ts';
import type { Expr } from '../../../syntax/tree.ts';
import {
  assumed,
  type Equation,
  equationsOf,
  type Fact,
  mapClause,
  type Rule,
  sidesOf,
  variablesOf,
} from './clauses.ts';
import type { Hypothesis, Implication, Sequent } from './sequent.ts';
import type { Signature, Variables } from './signature.ts';
import type { Simplifier } from './simplifier.ts';
import { giveUp, NotFirstOrder, type Shape } from './sorts.ts';
import {
  type Fn,
  isEnumeration,
  type Node,
  type Sort,
  subtermsIn,
  supplyAvoiding,
  variable,
} from './terms.ts';
import { attempt } from '../../../kernel/budget.ts';
import { headOf } from '../../../core/applications.ts';
import { apps } from '../../../core/build.ts';
import { makersOf, resultOf } from '../../../elaborate/datatypes/makers.ts';
import { parametersOf } from '../../../meta/unfolding/calls.ts';
import { headsIn } from '../../../core/inspect.ts';
import { isGlobal } from '../../../kernel/definitions.ts';

/** A term that diverges is no first-order one. */
const STEPS_TO_TRANSLATE = 3_000_000;

export const ifFirstOrder = <T>(work: () => T): T | undefined =>
  attempt(STEPS_TO_TRANSLATE, () => unlessThrown((error) => error instanceof NotFirstOrder, work));

/** A lemma about several types has an instance for each choice of sorts. */
const MOST_INSTANCES = 27;

export class FirstOrderGoal {
  readonly variables = new Map<Head, Node>();
  readonly context: Context;
  readonly sequent: Sequent;
  /** Whether nothing that is assumed was left out, so that a counterexample is one. */
  readonly isComplete: boolean;
  readonly vocabulary: Set<Fn>;
  private readonly fresh = supplyAvoiding([]);

  /** Throws `NotFirstOrder` unless `type` is an equation or is empty. */
  constructor(
    readonly signature: Signature,
    readonly type: Term,
    hypotheses: readonly Head[],
  ) {
    this.context = signature.context;
    const claims: Head[] = [];
    for (const x of hypotheses) {
      if (x.isType || isGeneratedName(x.name)) continue;
      const sort = ifFirstOrder(() => signature.sortOf(signature.sorts.shapeOf(classifierOf(x))));
      if (!sort) claims.push(x);
      else if (!x.definition) this.variables.set(x, this.fresh(sort));
    }
    const goal = this.conclusionOf(type, this.variables);
    this.vocabulary = signature.define(sidesOf(goal ? [goal] : []));
    const rules = claims.map((x) =>
      ifFirstOrder(() => {
        const rule = this.ruleOf(
          { expr: build.name(x.name), type: classifierOf(x) },
          [],
          this.fresh,
        );
        for (const fn of signature.define(sidesOf(equationsOf(rule)))) this.vocabulary.add(fn);
        return rule;
      }),
    );
    this.isComplete = rules.every((rule) => rule?.variables.length === 0);
    const [facts, quantified, implications]: [Fact[], Hypothesis[], Implication[]] = [[], [], []];
    for (const rule of rules) {
      if (!rule) continue;
      if (rule.variables.length > 0) quantified.push({ ...rule, defaults: new Map() });
      else if (rule.conclusion && rule.premises.length === 0)
        facts.push(assumed(rule.conclusion, rule.source));
      else implications.push({ ...rule, terms: [] });
    }
    this.sequent = { facts, hypotheses: quantified, implications, instances: [], goal };
  }

  /** Adds the instances of a binary operation on one datatype to the vocabulary. */
  addOperation(head: Head): void {
    const { signature, vocabulary } = this;
    for (const sort of new Set([...vocabulary].map((fn) => fn.sort))) {
      if (sort.former !== headOf(resultOf(head))) continue;
      const x = new Head('x');
      const call = (): Node =>
        signature.equation(
          apps(head.term, [x.term, x.term]),
          x.term,
          new Map([[x, variable(sort, 0)]]),
        ).left;
      for (const fn of ifFirstOrder(() => signature.define([call()])) ?? []) vocabulary.add(fn);
    }
  }

  /** The instances of `lemmas` with a side in the vocabulary, computed by `definitions`. */
  rulesOf(lemmas: readonly Known[], definitions: Simplifier): Rule[] {
    const { signature, context, vocabulary } = this;
    const sorts = [
      ...new Set(
        [...vocabulary]
          .flatMap(({ sort, domain }) => [sort, ...domain])
          .flatMap(({ args }) => args),
      ),
    ];
    const isKnown = (side: Node): boolean =>
      side.fn.kind !== 'variable' &&
      [...subtermsIn([side])].every(
        ({ fn }) => fn.kind === 'variable' || fn.kind === 'constructor' || vocabulary.has(fn),
      ) &&
      vocabulary.has(side.fn);
    let pending = lemmas.flatMap((lemma) => {
      const count = statementOf(context, lemma).variables.filter(({ isType }) => isType).length;
      let choices: Sort[][] = [[]];
      for (let i = 0; i < count; i++)
        choices = choices
          .flatMap((some) => sorts.map((sort) => [...some, sort]))
          .slice(0, MOST_INSTANCES);
      return choices.flatMap(
        (types) => ifFirstOrder(() => this.ruleOf(lemma, types, supplyAvoiding([]))) ?? [],
      );
    });
    const found: Rule[] = [];
    // The second round takes the lemmas about what those of the first bring in.
    for (let round = 0; round < 2; round++) {
      const chosen = pending.filter(({ conclusion, premises }) =>
        sidesOf(conclusion ? [conclusion, ...premises] : premises).some(
          (side) => isKnown(side) && side.fn.kind !== 'constructor',
        ),
      );
      pending = pending.filter((rule) => !chosen.includes(rule));
      for (const rule of chosen) {
        // Case splits decide truth values, in far fewer steps than the laws of their algebra.
        if (rule.variables.length > 0 && rule.variables.every(({ sort }) => isEnumeration(sort)))
          continue;
        const used = ifFirstOrder(() => signature.define(sidesOf(equationsOf(rule))));
        if (!used || variablesOf(rule).length < rule.variables.length) continue;
        const normal = mapClause(rule, (side) => definitions.normalise(side).right);
        if (normal.conclusion && normal.conclusion.left === normal.conclusion.right) continue;
        for (const fn of used) vocabulary.add(fn);
        found.push({ ...rule, ...normal });
      }
    }
    return found;
  }

  private conclusionOf(type: Term, variables: Variables): Equation | undefined {
    const shape = claimShapeOf(this.context, type);
    if (shape.tag === 'equation')
      return this.signature.equation(shape.left, shape.right, variables);
    return isEmptyType(this.context, type) ? undefined : giveUp();
  }

  private ruleOf(known: Known, types: readonly Sort[], fresh: (sort: Sort) => Node): Rule {
    const { signature, context } = this;
    const statement = statementOf(context, known);
    const typeVariables = statement.variables.filter(({ isType }) => isType);
    if (
      typeVariables.length > types.length ||
      typeVariables.some((x) => classifierOf(x).tag !== 'star')
    )
      giveUp();
    const parameters = new Map<Head, Shape>(typeVariables.map((x, i) => [x, types[i]!]));
    const isPremise = (x: Head): boolean =>
      claimShapeOf(context, classifierOf(x)).tag === 'equation';
    const variables = new Map(this.variables);
    const own = statement.variables.filter((x) => !x.isType && !isPremise(x));
    for (const x of own)
      variables.set(
        x,
        fresh(signature.sortOf(signature.sorts.shapeOf(classifierOf(x), parameters))),
      );
    const premises = statement.variables.filter((x) => !x.isType && isPremise(x));
    const cite = (at: Context, terms: readonly Expr[], proofs: readonly Expr[]): Expr =>
      statement.variables.reduce((fn, x) => {
        if (x.isType)
          return scaffold(
            build.apply(fn, write(at, types[typeVariables.indexOf(x)]!.type), 'type'),
          );
        return build.apply(fn, terms[own.indexOf(x)] ?? proofs[premises.indexOf(x)]!, modeOf(x));
      }, known.expr);
    return {
      variables: own.map((x) => variables.get(x)!),
      premises: premises.map((x) => this.conclusionOf(classifierOf(x), variables)!),
      conclusion: this.conclusionOf(statement.conclusion, variables),
      source: { given: { cite, conclusion: statement.conclusion } },
    };
  }
}

/**
 * The first binary operation on each datatype that `types` mention or compute, such as addition and
 * concatenation. A lemma about an accumulator needs one, even if the goal has none.
 */
export function operationsFor({ scope }: Context, types: readonly Term[]): Head[] {
  const heads = types.flatMap((type) => headsIn(type)).filter(isGlobal);
  const formers = new Set(heads.map((head) => (head.isType ? head : headOf(resultOf(head)))));
  return [...formers].flatMap((former) => {
    const isOperation = (head: Head): boolean =>
      parametersOf(head).length === 2 &&
      parametersOf(head).every((x) => headOf(classifierOf(x)) === former);
    return (former && makersOf(scope, former).find(isOperation)) ?? [];
  });
}
