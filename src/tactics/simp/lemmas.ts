// The simp set: the lemmas marked `@[simp]` and those that are given, as oriented rules.

import { headOf } from '../../core/applications.ts';
import { termsOf } from '../../core/build.ts';
import { mentions, someHead } from '../../core/inspect.ts';
import { lambdas } from '../../core/quote.ts';
import { erasureOf } from '../../core/reduce.ts';
import type { Context } from '../../elaborate/context.ts';
import { type Definition, MARKED, type Named } from '../../elaborate/scope.ts';
import { scoped } from '../../elaborate/scoped.ts';
import type { Rewrites } from '../../elaborate/summary.ts';
import { isFolded } from '../../kernel/convert.ts';
import { isGlobal, isProved } from '../../kernel/definitions.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { matchPattern } from '../../meta/match.ts';
import { arityOf, callOn, variablesFor } from '../../meta/unfolding/calls.ts';
import { type Reading, readingOf } from '../../meta/unfolding/lemma-keys.ts';
import { Unfolder } from '../../meta/unfolding/unfolder.ts';
import { writeGlobal } from '../../meta/write.ts';
import { TermBank } from '../../rewriting/bank.ts';
import { Effort } from '../../rewriting/effort.ts';
import { type Fact, statementOf } from '../../rewriting/lemmas.ts';
import type { Rule } from '../../rewriting/rewriter.ts';
import { plainRulesOf, rulesOf, sortingRules } from '../../rewriting/rules.ts';
import type { Expr } from '../../syntax/tree.ts';

export interface SimpLemma extends Fact {
  readonly isReversed?: boolean | undefined;
  /** It comes from `*`, so nobody chose its direction. */
  readonly mayTurn?: boolean;
  /** The head of its left side, if that is known without computing. */
  readonly key?: Head | undefined;
  /** What its listing says of an equation, while asking for more would have it checked. */
  readonly unread?: Rewrites | undefined;
}

/** From the inside out, associativity is quadratic on a larger term. */
const LARGE_TERM = 100;

/** A marked lemma, which is read, and so checked, only once a term may need it. */
class MarkedLemma implements SimpLemma {
  private written: Expr | undefined = undefined;
  private reading: Reading | undefined = undefined;

  constructor(
    private readonly context: Context,
    private readonly named: Named,
  ) {}

  get unread(): Rewrites | undefined {
    const isListed = !this.reading && this.context.opacity.size === 0;
    return isListed ? this.named.entry.summary?.statement?.rewrites : undefined;
  }

  get expr(): Expr {
    return (this.written ??= writeGlobal(this.context, this.named.name));
  }

  get type(): Term {
    return this.read().type;
  }

  get key(): Head | undefined {
    return this.read().key;
  }

  private read(): Reading {
    return (this.reading ??= readingOf(this.context, this.named.entry.typed.type));
  }
}

/** Only proved lemmas count: a proof that rests on an open one would not be finished. */
const markedIn = scoped(({ scope }) => {
  const isUsable = ({ head }: Definition): boolean => !!head && !head.isType && isProved(head);
  const marked = scope
    .entries(MARKED, 'simp')
    .filter(({ entry }) => entry.summary ?? isUsable(entry.definition));
  const originOf = ({ entry: { origin } }: Named): string => `${origin.name} ${origin.path}`;
  return [...new Map(marked.map((named) => [originOf(named), named])).values()].reverse();
});

/** The latest first. */
export const markedLemmas = (context: Context): SimpLemma[] =>
  markedIn(context).map((named) => new MarkedLemma(context, named));

/** The rules for a function are made when a term first calls it. */
export class SimpSet {
  readonly terms: TermBank;
  /** Those that may be other than equations. */
  readonly facts: readonly SimpLemma[];
  private readonly byHead = new Map<Term, Rule[]>();
  private readonly unkeyed = new Map<SimpLemma, Rule | undefined>();

  /** An earlier lemma is tried before a later one. `definitions` are unfolded wherever they occur. */
  constructor(
    private readonly context: Context,
    private readonly lemmas: readonly SimpLemma[],
    readonly definitions: readonly Head[],
    /** Whether they are unfolded even to a match that is stuck. */
    readonly isThorough: boolean,
    /** Whether the marked lemmas are left out. */
    readonly isOnly = false,
  ) {
    const bodies = new Map(definitions.flatMap((head) => unfoldingOf(context, head)));
    this.terms = new TermBank(new Unfolder(context, 'shown', bodies), new Effort(Infinity));
    this.terms.unfolder.largestCounted = 0n;
    const mayMention = ({ unread }: SimpLemma): boolean =>
      !unread || definitions.some(({ name }) => unread.mentions.includes(name));
    this.facts = lemmas
      .filter(mayMention)
      .filter(({ key, type }) => !key || definitions.some((head) => mentions(type, head)));
    for (const lemma of this.facts) this.unkeyed.set(lemma, this.ruleOf(lemma));
  }

  rulesFor(head: Term): readonly Rule[] {
    const { context, terms, unkeyed, byHead } = this;
    if (byHead.has(head)) return byHead.get(head)!;
    const rules = this.lemmas
      .filter(({ unread }) => !unread || unread.key === headOf(head)?.name)
      .flatMap(
        (lemma) => unkeyed.get(lemma) ?? (lemma.key?.term === head ? this.ruleOf(lemma) : []),
      )
      .filter((rule): rule is Rule => !!rule && terms.headOf(rule.from) === head);
    // With commutativity and associativity, the operands are sorted.
    if (rules.some(({ use }) => use === 'ordered')) {
      const laws = rules.flatMap(({ fact }) => plainRulesOf(context, terms, fact!));
      rules.push(...sortingRules(terms, laws));
    }
    byHead.set(head, rules);
    return rules;
  }

  private ruleOf(lemma: SimpLemma): Rule | undefined {
    const { context, terms } = this;
    const [forward, backward] = rulesOf(context, terms, lemma).map((rule): Rule | undefined => {
      if (!rule) return undefined;
      const { variables, from, to } = rule;
      // It could apply for ever, as commutativity could.
      const isOrdered =
        statementOf(context, lemma).premises.length === 0 &&
        [...terms.partsOf(to)].some((part) => matchPattern(from, part, variables));
      const isNested = !isOrdered && terms.argsOf(from).some((x) => headOf(x) === headOf(from));
      const earlyAbove = variables.length === 0 ? 0 : isNested ? LARGE_TERM : Infinity;
      return { ...rule, use: isOrdered ? 'ordered' : 'always', earlyAbove };
    });
    if (!lemma.mayTurn) return lemma.isReversed ? backward : forward;
    if (forward?.use !== 'always') return backward ?? forward;
    // `true ≃ f x` is meant as a fact about `f x`.
    const { from } = forward;
    const isConstant = terms.unfolder.isValue(from) && !someHead(from, (x) => !isGlobal(x));
    return (isConstant && backward) || forward;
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
