// Guessing a lemma: once an induction hypothesis is used, a call that stands on both sides of the
// equation can often be any value at all, and the more general equation has its own induction.

import { equation } from '../../core/build.ts';
import { quantify } from '../../core/quote.ts';
import { declare, mapChildren } from '../../core/substitute.ts';
import type { Term, TermOf } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import { isFunction } from '../../meta/unfolding/calls.ts';
import { freshName, nameFor } from '../../meta/names.ts';
import { write } from '../../meta/write.ts';
import { equationBy } from '../../rewriting/congruence.ts';
import { endOf, type Meeting } from '../../rewriting/rewriter.ts';
import type { Search } from './search.ts';
import type { Shared } from './shared.ts';
import type { State } from './state.ts';

const MOST_GUESSES = 3;
const NONE: ReadonlyMap<Term, Head> = new Map();

export function byGeneralizing(
  search: Search,
  state: State,
  goal: TermOf<'equation'>,
  depth: number,
): Expr | undefined {
  const { context, theory } = state;
  const { terms } = search.shared;
  const [left, right] = terms.sidesOf(goal);
  const starts: Meeting[] = [
    ...theory.byHypothesis(right).map((step) => ({ left: [], right: [step] })),
    ...theory.byHypothesis(left).map((step) => ({ left: [step], right: [] })),
    { left: [], right: [] },
  ];
  for (const start of starts.slice(0, MOST_GUESSES)) {
    const sides = [endOf(left, start.left), endOf(right, start.right)] as const;
    const common = commonCalls(search.shared, state, ...sides);
    const usesHypothesis = start.left.length + start.right.length > 0;
    for (const variables of [
      ...(common.size > 0 ? [common] : []),
      ...(usesHypothesis ? [NONE] : []),
    ]) {
      const abstracted = (term: Term): Term =>
        variables.get(term)?.term ?? mapChildren(term, 0, abstracted);
      const claim = quantify(
        [...variables.values()],
        equation(abstracted(sides[0]), abstracted(sides[1])),
      );
      const proof = search.prove(state.afresh(), claim, depth, true);
      if (!proof) continue;
      const name = freshName(context, 'lemma');
      const instance = [...variables.keys()].reduce(
        (fn, call) => build.apply(fn, write(context, call)),
        build.name(name),
      );
      return build.local(
        name,
        write(context, claim),
        proof,
        equationBy(context, left, right, start, instance),
      );
    }
  }
  return undefined;
}

/** The largest calls that occur on both sides, each with a new variable of its type. */
function commonCalls(
  { terms, unifier }: Shared,
  { context }: State,
  left: Term,
  right: Term,
): Map<Term, Head> {
  const theirs = terms.partsOf(right);
  const found = new Map<Term, Head>();
  const visit = (term: Term): void => {
    if (term.tag !== 'app' || found.has(term)) return;
    const isCall = theirs.has(term) && !terms.unfolder.isValue(term) && !isFunction(term);
    const type = isCall ? unifier.guessType(term) : undefined;
    if (!type || unifier.openIn(type).length > 0) return terms.argsOf(term).forEach(visit);
    const taken = [...found.values()].map(({ name }) => name);
    found.set(term, declare(freshName(context, nameFor('_', type), taken), type));
  };
  visit(left);
  return found;
}
