// The projections of a datatype with one constructor, as functions by one clause.

import * as core from '../../core/build.ts';
import { applyAs } from '../../core/build.ts';
import { classifierOf, quantify } from '../../core/quote.ts';
import { declare, substitute } from '../../core/substitute.ts';
import { instantiateTelescope, openTelescope } from '../../core/telescope.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import * as build from '../../syntax/build.ts';
import type { DatatypeSyntax, Expr, Name } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { defineFunctions } from '../patterns/functions.ts';
import { Entry } from '../scope.ts';
import { projectionsOf } from '../shapes.ts';
import { appliedTo, indicesOf } from './telescope.ts';

/** `module` holds the module's parameters alone; `own` are those of the declaration. */
export function defineProjections(
  module: Context,
  own: readonly Head[],
  syntax: DatatypeSyntax,
  declared: readonly Head[],
): Head[] {
  const wanted = projectionsOf(syntax);
  if (wanted.length === 0) return [];
  const outer = module.variables();
  const named = ({ text }: Name): Head => declared.find(({ name }) => name === text)!;
  const [type, constructor] = [named(syntax.name), named(syntax.constructors[0]!.name)];
  const entryOf = (head: Head): Entry =>
    new Entry({ name: head.name, path: '', parameters: outer, head }, core.termsOf(outer));
  const scope = declared.reduce(
    (before, head) => before.with(head.name, entryOf(head)),
    module.scope,
  );
  const context = module.restart(scope);

  const renaming = new Map<Head, Term>();
  const parameters = own.map((x) => {
    const erased = declare(x.name, substitute(classifierOf(x), renaming), true);
    renaming.set(x, erased.term);
    return erased;
  });
  const given = core.termsOf([...outer, ...parameters]);
  const leading = [...parameters, ...indicesOf(instantiateTelescope(classifierOf(type), given))];
  const record = declare('record', appliedTo(type.term, [...outer, ...leading]));
  const fields = openTelescope(instantiateTelescope(classifierOf(constructor), given)).variables;
  const projected = new Map<Head, Term>();
  return syntax.constructors[0]!.fields.flatMap(({ name }, i) => {
    if (!wanted.includes(name)) return [];
    const pattern = fields.reduce(
      (fn, x) => (x.erased ? fn : build.apply(fn, build.name(x === fields[i] ? 'field#' : '_'))),
      build.name(constructor.name),
    );
    const clause = { ...name, patterns: [pattern], body: build.name('field#') };
    const body: Expr = { ...name, kind: 'cases', scrutinees: [], clauses: [clause] };
    const classifier = quantify([record], substitute(classifierOf(fields[i]!), projected));
    const stated = { binding: { name, parameters: [], body }, parameters: leading, classifier };
    const [head] = defineFunctions(context, [stated], false) as [Head];
    projected.set(fields[i]!, applyAs(head.term, [...outer, ...leading, record], undefined, true));
    return head;
  });
}
