// The written side of arguments that are inferred and kept: `⦃x : A⦄`, `f ⦃e⦄` and `_`.

import { type Implicits, implicitsAfter, implicitsOf, markImplicit } from '../core/implicit.ts';
import type { Head } from '../kernel/value.ts';
import * as build from '../syntax/build.ts';
import type { Declaration, Expr, Parameter } from '../syntax/tree.ts';
import { flatten, isWildcard } from '../syntax/walk.ts';
import type { Context } from './context.ts';
import { unlessFaulty } from './failure.ts';
import { isKindExpr } from './shapes.ts';
import { sortOf } from './sorts.ts';

const isImplicit = ({ isImplicit }: Parameter): boolean => isImplicit === true;

export const implicitsAmong = (parameters: readonly Parameter[], ofType = false): Implicits =>
  parameters
    .filter(({ erased, classifier }) => ofType || !(erased || isKindExpr(classifier)))
    .map((each) => (isImplicit(each) ? each.name.text : undefined));

/** Notes the implicit parameters of `head`, which `syntax` declares under those of its `module`. */
export function declareImplicit(head: Head, module: readonly Head[], syntax: Declaration): void {
  const leading = module.filter(({ erased }) => head.isType || !erased).map(() => undefined);
  const mark = (parameters: readonly Parameter[]): void =>
    void markImplicit(head, [...leading, ...implicitsAmong(parameters, head.isType)]);
  if (syntax.kind === 'unparsed' && syntax.claim) mark(syntax.claim.parameters);
  if (syntax.kind === 'definition')
    mark([syntax, ...syntax.others].find(({ name }) => name.text === head.name)?.parameters ?? []);
  if (syntax.kind !== 'data') return;
  const { parameters } = syntax;
  const datatypes = [syntax, ...syntax.others];
  if (datatypes.some(({ name }) => name.text === head.name)) return mark(parameters);
  const constructors = datatypes.flatMap((each) => each.constructors);
  const own = constructors.find(({ name }) => name.text === head.name);
  // Where a field is inferred, the parameters are too, as they stand in the type of every value.
  if (own && [...parameters, ...constructors.flatMap(({ fields }) => fields)].some(isImplicit))
    mark([...parameters.map((each) => ({ ...each, isImplicit: true })), ...own.fields]);
}

function implicitsOfName(context: Context, name: Expr): Implicits {
  if (name.kind !== 'name') return [];
  const local = context.lookupLocal(name.text);
  const entry = local ? undefined : context.scope.lookup(name.text)?.meaning;
  return implicitsOf(entry?.definition.head).length > 0
    ? implicitsAfter(entry!.typed.term)
    : implicitsOf(local);
}

/** The name of the first kept argument that a call leaves to be inferred. */
export function firstLeftOut(context: Context, call: Expr): string | undefined {
  const { head, args } = flatten(call);
  if (args.some(({ mode, value }) => mode === 'plain' && isWildcard(value))) return '_';
  const parameters = implicitsOfName(context, head);
  if (parameters.length === 0) return undefined;
  const kept = args.filter(
    ({ mode, value }) => mode === 'plain' && sortOf(context, value) !== 'type',
  );
  const isWhole = parameters.slice(kept.length).every(Boolean);
  return parameters.find((name, i) => name && (kept[i] ? kept[i].value.kind !== 'given' : isWhole));
}

/** A tactic builds a call with every argument in its place. This puts the braces where they go. */
export function withBraces(context: Context, call: Expr): Expr {
  if (call.kind !== 'apply' || call.end > 0) return call;
  const { head } = flatten(call);
  const parameters = implicitsOfName(context, head);
  if (parameters.length === 0) return call;
  const ofType = sortOf(context, head) === 'type';
  let position = 0;
  const visit = (expr: Expr): Expr => {
    if (expr.kind !== 'apply') return expr;
    const [fn, { mode, argument }] = [visit(expr.fn), expr];
    const isBuilt = expr.end === 0 && !expr.isBraced;
    const isType = !isBuilt && unlessFaulty(() => sortOf(context, argument)) === 'type';
    if (!ofType && (mode !== 'plain' || isType)) return { ...expr, fn };
    const isBare = argument.kind !== 'given' && mode === 'plain';
    while (isBare && !isBuilt && parameters[position]) position++;
    const isDue = parameters[position++] && isBare;
    return { ...expr, fn, isBraced: true, argument: isDue ? build.given(argument) : argument };
  };
  return visit(call);
}
