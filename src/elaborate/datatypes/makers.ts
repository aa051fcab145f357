// The definitions that make values of a type, told by what their types end in.

import { headOf } from '../../core/applications.ts';
import { codomainOf } from '../../core/inspect.ts';
import { classifierOf, quote } from '../../core/quote.ts';
import { openTelescope } from '../../core/telescope.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import type { Scope } from '../scope.ts';
import { ENDING_IN } from '../summary.ts';

/** The definitions whose types, as written, end in `former`; the earliest first. */
export const makersOf = (scope: Scope, former: Head): Head[] =>
  scope
    .terms(ENDING_IN, former.name)
    .filter((head) => head.order > former.order && headOf(resultOf(head)) === former);

/** What is left of a definition's type after the arguments that it writes out. */
export const resultOf = (head: Head): Term => codomainOf(classifierOf(head));

/** The same as it is seen here, with a variable for each argument that its module leaves open. */
export const resultTypeOf = ({ scope }: Context, head: Head): Term =>
  openTelescope(quote(scope.namesOf(head)[0]?.entry.typed.type ?? head.classifier!)).result;
