// Lists of variables, and applications to them, for writing the generated definitions.

import * as core from '../../core/build.ts';
import { termsOf } from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import type { Datatype } from '../../core/roles.ts';
import { declare, substitute, typeApps } from '../../core/substitute.ts';
import { openTelescope, type Telescope } from '../../core/telescope.ts';
import type { Opacity } from '../../kernel/convert.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { shapeOf } from '../unfolding.ts';

/** `openTelescope` through every definition, with a name for each variable. */
export function telescope(type: Term, opacity: Opacity): Telescope {
  const expose = (rest: Term): Term => shapeOf({ opacity }, rest);
  const { variables, result } = openTelescope(type, {
    expose,
    bind: ({ name, domain, erased }) => declare(name === '_' ? 'x' : name, domain, erased),
  });
  return { variables, result: expose(result) };
}

/** A type from the declaration of `datatype`, with `args` for its parameters and `part` for itself. */
export function declaredAt(
  { parameters, self }: Datatype,
  args: readonly Term[],
  part: Term,
  type: Term,
): Term {
  return substitute(type, new Map(parameters.map((x, i) => [x, args[i]!])).set(self, part));
}

/** Fresh erased variables for the indices of a kind. */
export const indicesOf = (kind: Term): Head[] =>
  openTelescope(kind, {
    bind: ({ name, domain }) => declare(name === '_' ? 'i' : name, domain, true),
  }).variables;

/** A type applied to variables. */
export const appliedTo = (type: Term, variables: readonly Head[]): Term =>
  typeApps(type, termsOf(variables));

/** `typed`, which is convertible with `original`, made to erase to it exactly. Goals hide it. */
export const retyped = (typed: Term, original: Term): Term =>
  typed === original ? original : core.phi(core.beta(), typed, erase(original), true);
