// What stays the same throughout one search.

import type { Context } from '../../elaborate/context.ts';
import { headOf } from '../../core/applications.ts';
import { headsIn, someHead } from '../../core/inspect.ts';
import { classifierOf, lambdas } from '../../core/quote.ts';
import { Unifier } from '../../elaborate/infer/unify.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { constructorsOf, resultOf, resultTypeOf } from '../../elaborate/datatypes/constructors.ts';
import { arityOf, callOn, computesAlike, variablesFor } from '../../meta/unfolding/calls.ts';
import { Computer } from '../../meta/unfolding/computer.ts';
import type { Goal } from '../goal.ts';
import { hypothesesOf } from '../names.ts';
import type { Effort } from './effort.ts';
import { Injectivity } from './injectivity.ts';
import { type Fact, Lemmas, statementOf, vocabularyOf } from './lemmas.ts';
import type { Rule } from './rewriter.ts';
import { rulesOf, sortingRules } from './rules.ts';
import { Terms } from './terms.ts';

export class Shared {
  readonly lemmas: Lemmas;
  readonly terms: Terms;
  readonly unifier: Unifier;
  readonly injectivity: Injectivity;
  /** The lemmas that rewrite. */
  readonly rules: readonly Rule[];
  /** The lemmas that prove an equation from premises. */
  readonly conditionals: readonly Fact[];
  /** What each hypothesis says, once it has been asked. */
  readonly facts = new Map<Head, Fact[]>();
  private readonly answers = new Map<string, boolean>();

  constructor(
    readonly goal: Goal,
    readonly effort: Effort,
    /** The hypotheses that the search does without. */
    readonly ignored: ReadonlySet<Head>,
    /** A wary search types each match and has each part of its proof elaborated, which is slower. */
    readonly isWary: boolean,
  ) {
    const { context } = goal;
    this.lemmas = new Lemmas(context);
    const vocabulary = vocabularyOf(context, [
      goal.type,
      ...hypothesesOf(context)
        .filter((x) => !ignored.has(x))
        .map(classifierOf),
    ]);
    const subjects = this.lemmas.subjects();
    const synonyms = synonymsAmong(context, vocabulary, subjects);
    for (const synonym of synonyms.values())
      for (const head of headsIn(synonym)) vocabulary.add(head);
    for (const head of constructorsAround(context, vocabulary)) vocabulary.add(head);

    const computer = new Computer(context, 'open', synonyms, subjects);
    this.terms = new Terms(computer, effort);
    this.unifier = new Unifier(context, (term) => computer.term(term));
    const equations = this.lemmas.equationsAbout(vocabulary);
    const rules = equations.flatMap((fact) => rulesOf(context, this, fact));
    this.rules = [...rules, ...sortingRules(this.terms, rules)];
    // `sym` and the like speak of nothing in particular, and `ρ` does their work.
    this.conditionals = equations.filter(
      (fact) => statementOf(context, fact).premises.length > 0 && someHead(fact.type, isGlobal),
    );
    this.injectivity = new Injectivity(context, this.conditionals);
  }

  remember(question: string, answer: () => boolean): boolean {
    if (!this.answers.has(question)) this.answers.set(question, answer());
    return this.answers.get(question)!;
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
