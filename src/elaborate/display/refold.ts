// ρ+ leaves definitions unfolded, often down to an encoding. A message shows the calls instead.

import { attempt, spend } from '../../kernel/budget.ts';
import type { Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import { apps, looseOf, termsOf } from '../../core/build.ts';
import { childrenOf, mentions, sameNode, sameTerm, someSubterm } from '../../core/inspect.ts';
import { erasureOf, headNormal, unfoldsVisible } from '../../core/reduce.ts';
import { mapOpened } from '../../core/substitute.ts';
import type { Context } from '../context.ts';

const STEPS_TO_REFOLD = 200_000;

/** What a call of `head` on `parameters` unfolds to. */
interface Unfolding {
  readonly head: Head;
  readonly parameters: readonly Head[];
  readonly body: Term;
}

/** A convertible term. Where two definitions fit, the later is the one built on the other. */
export function refolded(context: Context, term: Term): Term {
  const heads = [...context.job.unfolded].sort((a, b) => b.order - a.order);
  if (heads.length === 0) return term;
  const refold = (): Term => {
    const unfoldings = heads.map((head) => unfoldingOf(context, head)).filter(isTelling);
    const visit = (part: Term): Term => {
      for (const unfolding of unfoldings) {
        const args = argumentsIn(part, unfolding);
        if (args) return apps(unfolding.head.term, args.map(visit));
      }
      return mapOpened(part, visit);
    };
    return visit(term);
  };
  return attempt(STEPS_TO_REFOLD, refold) ?? term;
}

function unfoldingOf(context: Context, head: Head): Unfolding {
  const parameters: Head[] = [];
  for (let rest = erasureOf(head); rest.tag === 'lam'; rest = rest.body)
    parameters.push(new Head(rest.name));
  const call = apps(head.term, termsOf(parameters));
  return { head, parameters, body: headNormal(call, unfoldsVisible(context.opacity)) };
}

/** One with no λ, such as that of `λ f x. f x`, would fit terms that were never unfolded. */
const isTelling = ({ parameters, body }: Unfolding): boolean =>
  body.tag === 'app' &&
  someSubterm(body, ({ tag }) => tag === 'lam') &&
  parameters.every((parameter) => mentions(body, parameter));

function argumentsIn(term: Term, { parameters, body }: Unfolding): Term[] | undefined {
  const args: Term[] = [];
  const fits = (pattern: Term, part: Term): boolean => {
    spend();
    const i = pattern.tag === 'ref' ? parameters.indexOf(pattern.head) : -1;
    if (i >= 0) return looseOf(part) === 0 && sameTerm((args[i] ??= part), part);
    const parts = childrenOf(part);
    return sameNode(pattern, part) && childrenOf(pattern).every((each, j) => fits(each, parts[j]!));
  };
  return fits(body, term) ? args : undefined;
}
