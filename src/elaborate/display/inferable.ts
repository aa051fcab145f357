// The kept arguments that a goal hides, since a reader and the elaborator can infer them.

import type { Applied } from '../../core/applications.ts';
import { erase } from '../../core/erase.ts';
import { implicitsOf } from '../../core/implicit.ts';
import { mentions } from '../../core/inspect.ts';
import { memoized } from '../../core/memo.ts';
import { classifierOf } from '../../core/quote.ts';
import { openTelescope } from '../../core/telescope.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import { type Head, is } from '../../kernel/value.ts';
import { unbilled } from '../scoped.ts';

export function implicitAmong(head: Head, args: readonly Applied[]): Applied[] {
  const parameters = implicitsOf(head);
  if (parameters.length === 0) return [];
  return args.filter(({ erased }) => !erased).filter((_, i) => parameters[i]);
}

/** A function that has been given only implicit arguments would be read as having none. */
export function endsInImplicit(head: Head, args: readonly Applied[]): boolean {
  const rest = implicitsOf(head).slice(args.filter(({ erased }) => !erased).length - 1);
  return !!rest[0] && rest.length > 1;
}

const parametersOf = memoized(
  (head: Head) => unbilled(() => openTelescope(classifierOf(head))).variables,
);

/** Those of kind ★ that come first after the `used` ones, if the terms after them tell them all. */
export function toldByTerms(head: Head, args: readonly Applied[], used: number): Applied[] {
  if (!head.isType || !isGlobal(head) || args.length < used + 2) return [];
  const parameters = parametersOf(head).slice(0, args.length);
  const end = parameters.findIndex((x, i) => i >= used && !is(x.classifier!, 'star'));
  const tellers = parameters.filter((x, i) => !x.isType && i >= used && tells(args[i]!.argument));
  const isTold = (type: Head): boolean => tellers.some((x) => mentions(classifierOf(x), type));
  return end > used && parameters.slice(used, end).every(isTold) ? args.slice(used, end) : [];
}

/** Neither a λ nor a constant such as `[]` has a type of its own. */
function tells(argument: Term): boolean {
  const term = erase(argument);
  if (term.tag !== 'ref') return term.tag !== 'lam';
  const type = term.head.classifier;
  return !!type && !(is(type, 'pi') && isKind(type.term.domain));
}
