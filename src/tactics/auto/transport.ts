// Goals such as `P (add n zero)`, which follow from a fact about equal terms.

import { applicationOf, headOf } from '../../core/applications.ts';
import { apps, isTypeTerm } from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { typeApps } from '../../core/substitute.ts';
import { declaredType } from '../../elaborate/datatypes/view.ts';
import type { Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import type { Expr } from '../../syntax/tree.ts';
import { computesAlike } from '../../meta/unfolding/calls.ts';
import { against, along } from '../../rewriting/congruence.ts';
import { endOf } from '../../rewriting/rewriter.ts';
import type { Search } from './search.ts';
import type { State } from './state.ts';

/** Holds the terms of a type together, so that they can be rewritten as one. */
const TUPLE = new Head('tuple');

export function transported(
  search: Search,
  state: State,
  goal: Term,
  depth: number,
): Expr | undefined {
  const { context, theory } = state;
  const { fn, args } = applicationOf(erase(goal));
  if (fn.tag !== 'ref' || args.every(isTypeTerm)) return undefined;
  const packed = (all: readonly Term[]): Term =>
    search.shared.terms.normal(
      apps(
        TUPLE.term,
        all.filter((part) => !isTypeTerm(part)),
      ),
    );
  const frame = (tuple: Term): Term => {
    const parts = applicationOf(tuple).args;
    return typeApps(
      fn,
      args.map((part) => (isTypeTerm(part) ? part : parts.shift()!)),
    );
  };

  const ours = packed(args);
  for (const fact of state.usableFacts.filter(({ type }) => headOf(type) === fn.head)) {
    const theirs = packed(applicationOf(erase(fact.type)).args);
    const meeting =
      computesAlike(frame(theirs), fact.type, context.opacity) &&
      theory.connect(ours, theirs, Math.min(depth, 2));
    if (meeting)
      return along(context, meeting.left, frame, against(context, meeting.right, frame, fact.expr));
  }
  // Any other name for a type is seen through, and its equations are met one by one.
  const isAtom = declaredType(context, goal) !== undefined || (depth > 0 && !fn.head.definition);
  const chain = isAtom ? theory.normalise(ours) : [];
  const rest = chain.length > 0 ? search.prove(state, frame(endOf(ours, chain)), depth) : undefined;
  return rest && along(context, chain, frame, rest);
}
