// The simp set: the lemmas marked `@[simp]` and those that are given, as oriented rules.

import { headOf } from '../../core/applications.ts';
import { termsOf } from '../../core/build.ts';
import { mentions, someHead } from '../../core/inspect.ts';
import { classifierOf, lambdas, quote } from '../../core/quote.ts';
import { erasureOf } from '../../core/reduce.ts';
import type { Context } from '../../elaborate/context.ts';
import { MARKED } from '../../elaborate/scope.ts';
import { scoped } from '../../elaborate/scoped.ts';
import { isFolded } from '../../kernel/convert.ts';
import { isGlobal, isProved } from '../../kernel/definitions.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { type Bindings, matchPattern } from '../../meta/match.ts';
import { reversed } from '../../meta/trees.ts';
import { arityOf, callOn, variablesFor } from '../../meta/unfolding/calls.ts';
import { Unfolder } from '../../meta/unfolding/unfolder.ts';
import { writeGlobal } from '../../meta/write.ts';
import { TermBank } from '../../rewriting/bank.ts';
import { Effort } from '../../rewriting/effort.ts';
import { claimShapeOf, type Fact, statementOf } from '../../rewriting/lemmas.ts';
import { instanceOf, rulesOf, sortingRules } from '../../rewriting/rules.ts';
import type { Expr } from '../../syntax/tree.ts';

export interface SimpLemma extends Fact {
  readonly isReversed?: boolean | undefined;
  /** It comes from `*`, so nobody chose its direction. */
  readonly mayTurn?: boolean;
}

export interface SimpRule {
  readonly variables: readonly Head[];
  readonly from: Term;
  readonly to: Term;
  /** It could apply for ever, as commutativity could, so it is used only to make a term smaller. */
  readonly isOrdered: boolean;
  /** Its left side nests one function in itself, as that of associativity does. */
  readonly isNested?: boolean;
  readonly lemma?: SimpLemma;
  readonly proof: (context: Context, bindings: Bindings, premises: Map<Head, Expr>) => Expr;
}

/** Only proved lemmas count: a proof that rests on an open one would not be finished. */
const markedIn = scoped(({ scope }) => {
  const entries = scope.entries(MARKED, 'simp');
  const byHead = new Map(entries.map((named) => [named.entry.definition.head, named]));
  return [...byHead].flatMap(([head, { name, entry }]) =>
    head && !head.isType && isProved(head) ? [{ name, type: quote(entry.typed.type) }] : [],
  );
});

/** The latest first. */
export const markedLemmas = (context: Context): SimpLemma[] =>
  markedIn(context)
    .map(({ name, type }) => ({ expr: writeGlobal(context, name), type }))
    .reverse();

export class SimpSet {
  readonly terms: TermBank;
  private readonly byHead = new Map<Term, SimpRule[]>();

  /** An earlier lemma is tried before a later one. `definitions` are unfolded wherever they occur. */
  constructor(
    private readonly context: Context,
    readonly lemmas: readonly SimpLemma[],
    definitions: readonly Head[],
  ) {
    const bodies = new Map(definitions.flatMap((head) => unfoldingOf(context, head)));
    this.terms = new TermBank(new Unfolder(context, 'shown', bodies), new Effort(Infinity));
    const rules = lemmas.flatMap((lemma) => this.ruleOf(lemma) ?? []);
    for (const rule of [...rules, ...this.sorting(rules)]) {
      const head = this.terms.headOf(rule.from);
      if (!this.byHead.get(head)?.push(rule)) this.byHead.set(head, [rule]);
    }
  }

  rulesAt(term: Term): readonly SimpRule[] {
    return this.byHead.get(this.terms.headOf(term)) ?? [];
  }

  private ruleOf(lemma: SimpLemma): SimpRule | undefined {
    const { context, terms } = this;
    const statement = statementOf(context, lemma);
    const equation = claimShapeOf(context, statement.conclusion);
    if (equation.tag !== 'equation') return undefined;
    const [left, right] = terms.sidesOf(equation);
    if (left === right) return undefined;

    const directed = (isReversed: boolean): SimpRule | undefined => {
      const [from, to] = isReversed ? [right, left] : [left, right];
      const variables = statement.variables.filter((x) => !x.isType && mentions(from, x));
      // An index need not be matched, if it can be read off the type of what is.
      const isTold = (x: Head): boolean =>
        x.isType ||
        variables.includes(x) ||
        (!mentions(to, x) &&
          (statement.premises.includes(x) || variables.some((y) => mentions(classifierOf(y), x))));
      if (variables.includes(headOf(from)!) || !statement.variables.every(isTold)) return undefined;
      const isOrdered =
        statement.premises.length === 0 &&
        [...terms.partsOf(to)].some((part) => matchPattern(from, part, variables));
      const proof: SimpRule['proof'] = (at, bindings, premises) => {
        const instance = instanceOf(at, lemma, bindings, premises);
        return isReversed ? reversed(instance) : instance;
      };
      const isNested = terms.argsOf(from).some((part) => headOf(part) === headOf(from));
      return { variables, from, to, isOrdered, isNested, lemma, proof };
    };
    const rule = directed(lemma.isReversed ?? false);
    if (!lemma.mayTurn) return rule;
    // `true ≃ f x` is meant as a fact about `f x`.
    const isConstant = terms.unfolder.isValue(left) && !someHead(left, (x) => !isGlobal(x));
    return !rule || rule.isOrdered || isConstant ? (directed(true) ?? rule) : rule;
  }

  /** With commutativity and associativity, the operands are sorted. */
  private sorting(rules: readonly SimpRule[]): SimpRule[] {
    const { context, terms } = this;
    const operations = rules.filter((rule) => rule.isOrdered).map(({ from }) => headOf(from));
    const laws = rules
      .filter(({ from }) => operations.includes(headOf(from)))
      .flatMap(({ lemma }) => rulesOf(context, terms, lemma!));
    return sortingRules(terms, laws).map((rule) => ({ ...rule, isOrdered: true }));
  }
}

/** What a call of `head` becomes. A definition by cases needs nothing: computing unfolds it. */
function unfoldingOf(context: Context, head: Head): [Head, Term][] {
  if (head.isType || !isFolded(head.value, context.opacity)) return [];
  const variables = variablesFor(head, arityOf(head));
  const unfolder = new Unfolder(context, 'open');
  const body = unfolder.step(head.term, termsOf(variables));
  if (body) return [[head, lambdas(variables, body)]];
  const written = erasureOf(head);
  const isByCases = unfolder.blocker(callOn(head, variables)) !== undefined;
  return isByCases || !unfolder.canWrite(written) ? [] : [[head, written]];
}
