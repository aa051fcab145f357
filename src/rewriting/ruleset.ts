// The lemmas in scope that bear on some types, as a rewrite system over one term bank.

import { headOf } from '../core/applications.ts';
import { headsIn, someHead } from '../core/inspect.ts';
import { lambdas } from '../core/quote.ts';
import type { Context } from '../elaborate/context.ts';
import { resultOf, resultTypeOf } from '../elaborate/datatypes/makers.ts';
import { constructorsOf } from '../elaborate/datatypes/view.ts';
import { isGlobal } from '../kernel/definitions.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { arityOf, callOn, computesAlike, variablesFor } from '../meta/unfolding/calls.ts';
import { Unfolder } from '../meta/unfolding/unfolder.ts';
import { TermBank } from './bank.ts';
import { Chains } from './chains.ts';
import type { Effort } from './effort.ts';
import { Injectivity } from './injectivity.ts';
import { type Fact, Lemmas, statementOf, vocabularyOf } from './lemmas.ts';
import type { Rule } from './rewriter.ts';
import { isWellTyped, plainRulesOf, sortingRules } from './rules.ts';

export class RuleSet {
  readonly lemmas: Lemmas;
  readonly terms: TermBank;
  readonly injectivity: Injectivity;
  /** The lemmas that bear on the types. */
  readonly equations: readonly Fact[];
  /** The lemmas that rewrite. */
  readonly rules: readonly Rule[];
  /** The lemmas that prove an equation from premises. */
  readonly conditionals: readonly Fact[];

  constructor(
    context: Context,
    about: readonly Term[],
    readonly effort: Effort,
    /** Whether each match is typed, which is slower. */
    private readonly isTyped = false,
  ) {
    this.lemmas = new Lemmas(context);
    const vocabulary = vocabularyOf(context, about);
    const subjects = this.lemmas.subjects();
    const synonyms = synonymsAmong(context, vocabulary, subjects);
    for (const synonym of synonyms.values())
      for (const head of headsIn(synonym)) vocabulary.add(head);
    for (const head of constructorsAround(context, vocabulary)) vocabulary.add(head);

    const unfolder = new Unfolder(context, 'open', synonyms, subjects);
    this.terms = new TermBank(unfolder, effort);
    const equations = (this.equations = this.lemmas.equationsAbout(vocabulary));
    const rules = equations.flatMap((fact) => this.rulesOf(context, fact));
    this.rules = [...rules, ...sortingRules(this.terms, rules)];
    // `sym` and the like speak of nothing in particular, and `ρ` does their work.
    this.conditionals = equations.filter(
      (fact) => statementOf(context, fact).premises.length > 0 && someHead(fact.type, isGlobal),
    );
    this.injectivity = new Injectivity(context, this.conditionals);
  }

  rulesOf(context: Context, fact: Fact): Rule[] {
    return plainRulesOf(context, this.terms, fact).map((rule) => {
      if (!fact.variable) return rule;
      // Completion orients the ground hypotheses.
      return { ...rule, earlyAbove: 0, use: rule.variables.length > 0 ? 'ordered' : 'never' };
    });
  }

  chainsBy(context: Context, rules: readonly Rule[]): Chains {
    const { terms, isTyped } = this;
    return new Chains(terms, rules, {
      discharge: (fact, bindings) =>
        !isTyped || isWellTyped(context, terms, fact, bindings) ? new Map() : undefined,
    });
  }
}

/** The user's own `plus` may be the `add` that the lemmas are about, in either order. */
function synonymsAmong(
  context: Context,
  own: ReadonlySet<Head>,
  subjects: ReadonlySet<Head>,
): Map<Head, Term> {
  const synonyms = new Map<Head, Term>();
  for (const head of own) {
    const arity = head.isType || subjects.has(head) ? 0 : arityOf(head);
    if (arity === 0) continue;
    const variables = variablesFor(head, arity);
    const orders = arity === 2 ? [variables, variables.toReversed()] : [variables];
    const same = [...subjects]
      .filter(
        (other) =>
          other.order < head.order &&
          arityOf(other) === arity &&
          headOf(resultOf(other)) === headOf(resultOf(head)),
      )
      .flatMap((other) => orders.map((order) => callOn(other, order)))
      .find((call) => computesAlike(call, callOn(head, variables), context.opacity));
    if (same) synonyms.set(head, lambdas(variables, same));
  }
  return synonyms;
}

/** A case split brings in the constructors of the types that the goal is about. */
function constructorsAround(context: Context, vocabulary: ReadonlySet<Head>): Head[] {
  const types = new Map<Head | undefined, Term>();
  for (const head of vocabulary) {
    const type = head.isType ? undefined : resultTypeOf(context, head);
    if (type && vocabulary.has(headOf(type)!)) types.set(headOf(type), type);
  }
  return [...types.values()].flatMap(
    (type) => constructorsOf(context, type)?.map(({ head }) => head) ?? [],
  );
}
