// Writing an elimination, for the tactics and for `auto`: a match, or a call of an eliminator.

import { implicitFields } from '../../core/implicit.ts';
import type { Datatype } from '../../core/roles.ts';
import type { Context } from '../../elaborate/context.ts';
import type { Eliminator, Scheme } from '../../elaborate/datatypes/eliminators.ts';
import { Display } from '../../elaborate/display/display.ts';
import { Head } from '../../kernel/value.ts';
import { lambdasFor, writeGlobal } from '../../meta/write.ts';
import * as build from '../../syntax/build.ts';
import { type Expr, nowhere } from '../../syntax/tree.ts';

/** One case: the names that it binds, in order, and its proof. */
export interface WrittenCase {
  readonly names: readonly string[];
  readonly body: Expr;
}

/** `μ` if there is a name for the recursion, and else `μ'`. */
export function writeMatch(
  context: Context,
  { constructors }: Datatype,
  head: { scrutinee: Expr; recursion: string | undefined; motive: Expr | undefined },
  cases: readonly WrittenCase[],
): Expr {
  const display = new Display(context);
  const branches = cases.map(({ names, body }, i) => ({
    ...nowhere,
    label: build.identifier(display.labelOf(constructors[i]!.head)),
    fields: constructors[i]!.fields.map((mode, j) => ({
      mode,
      name: build.identifier(names[j]!),
      isImplicit: !!implicitFields(constructors[i]!.head, constructors[i]!.fields)[j],
    })),
    body,
  }));
  const recursion = head.recursion === undefined ? undefined : build.identifier(head.recursion);
  return { kind: 'match', ...nowhere, ...head, recursion, branches };
}

export const writeEliminator = (context: Context, { name, source }: Eliminator): Expr =>
  source instanceof Head ? build.name(name) : writeGlobal(context, name);

/** The arguments of an eliminator that are its cases. */
export const writeCases = (scheme: Scheme, cases: readonly WrittenCase[]): Map<Head, Expr> =>
  new Map(
    scheme.cases.map(({ binder, variables }, i) => {
      const { names, body } = cases[i]!;
      return [binder, lambdasFor(variables, body, names)];
    }),
  );
