// μ, μ' and σ, as applications of a datatype's eliminators.

import { applicationOf, lastArguments, spineOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { lambdas, quote, type Typed } from '../../core/quote.ts';
import { type Datatype, roleOfType } from '../../core/roles.ts';
import { typeApps } from '../../core/substitute.ts';
import { type Pi, variableFor } from '../../core/values.ts';
import { convertible, whnf } from '../../kernel/convert.ts';
import { bodyOf, delay, domainOf, evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head, Value } from '../../kernel/value.ts';
import type { Branch, ExprOf } from '../../syntax/tree.ts';
import { recursionNames } from '../../syntax/walk.ts';
import type { Case, Context } from '../context.ts';
import { show } from '../display/display.ts';
import { inferMotive, showType } from '../expect.ts';
import { Abandoned, fail } from '../failure.ts';
import { isStuck } from '../holes.ts';
import { elaborateCases } from '../patterns/match.ts';
import { checkType } from '../rules/classifiers.ts';
import { check, infer } from '../rules/terms.ts';
import { asCases, hasFields, sortBranches, withImplicitFields, wrongPattern } from './branches.ts';
import { type Part, partOf, partsIn } from './coerce.ts';
import { upcast } from './derive.ts';

/**
 * The eliminator, what it takes before the motive, and the scrutinee as a value of the datatype.
 */
interface Elimination {
  readonly datatype: Datatype;
  readonly eliminator: Head;
  readonly leading: readonly Term[];
  readonly indices: readonly Term[];
  readonly subject: Term;
}

export function elaborateMatch(
  context: Context,
  written: ExprOf<'match'>,
  expected?: Value,
): Typed {
  const expr = withImplicitFields(context, written);
  const cases = asCases(context, expr, hasFields);
  if (cases) return elaborateCases(context, cases, expected);
  const scrutinee = infer(context, expr.scrutinee);
  const { datatype, eliminator, leading, indices, subject } = eliminationOf(
    context,
    expr,
    scrutinee,
  );
  const branches = sortBranches(context, expr, datatype);

  let term = eliminator.term;
  let type = eliminator.classifier!;
  const supply = (argument: Term, inferred = true): void => {
    const pi = type as Pi;
    term = pi.term.erased ? core.erasedApp(term, argument, inferred) : core.app(term, argument);
    type = bodyOf(pi, delay(argument));
  };
  for (const argument of leading) supply(argument);
  const kind = domainOf(type as Pi);
  if (expr.motive) supply(checkType(context, expr.motive, kind), false);
  else if (expected)
    supply(inferMotive(context, kind, [...indices, subject], quote(expected), expr));
  else
    fail(
      'cannot-infer',
      expr,
      'Nothing here says what type this match has. Give it a motive with @.',
    );
  for (const argument of [...indices, scrutinee.term]) supply(argument);

  branches.forEach((branch, i) => {
    const modes = datatype.constructors[i]!.fields;
    if (!hasFields(branch, modes)) wrongPattern(branch, modes);
    const { name } = datatype.constructors[i]!.head;
    const own = { name, isOnly: branches.length === 1, targets: [...indices, scrutinee.term] };
    supply(checkBranch(context, expr, branch, own, domainOf(type as Pi)));
  });
  return { term, type };
}

function checkBranch(
  context: Context,
  { recursion }: ExprOf<'match'>,
  branch: Branch,
  own: Case,
  type: Value,
): Term {
  const next = (name: string): Head => {
    const variable = variableFor(type as Pi, name);
    type = bodyOf(type as Pi, variable.thunk);
    return variable;
  };
  const fields = branch.fields.map(({ name }) => name.text);
  const leading = recursion && recursionNames(recursion.text).map(next);
  const variables = [...(leading ?? []), ...fields.map(next)];
  const inner = context.within({ ...own, fields, recursion: leading }).bind(...variables);
  return lambdas(variables, check(inner, branch.body, type));
}

function eliminationOf(context: Context, expr: ExprOf<'match'>, scrutinee: Typed): Elimination {
  const shape = whnf(scrutinee.type, context.opacity);
  if (isStuck(shape)) throw new Abandoned();
  const written = quote(shape);
  const role = roleOfType(shape);
  if (role?.kind === 'type' && !expr.witness) {
    const { datatype } = role;
    const args = applicationOf(written).args;
    const count = datatype.parameters.length;
    const eliminator = expr.recursion ? datatype.recursor : datatype.analyser;
    return {
      datatype,
      eliminator,
      leading: args.slice(0, count),
      indices: args.slice(count),
      subject: scrutinee.term,
    };
  }

  const part = candidateParts(context, expr).find((each) => isOfPart(context, shape, each));
  if (!part) {
    const message = expr.witness
      ? 'The witness does not say that this type is a part of a datatype:'
      : 'Only a value of a declared datatype can be matched, and this has type';
    return fail(
      'not-a-datatype',
      expr.scrutinee,
      `${message}\n  ${showType(context, scrutinee.type)}`,
    );
  }
  const { datatype, args, family, witness } = part;
  const indices = lastArguments(written, datatype.indexCount);
  if (expr.recursion) {
    const cast = `${datatype.cast.name} -${show(context, witness)}`;
    return fail(
      'not-a-datatype',
      expr.scrutinee,
      `μ needs a whole ${datatype.type.name}, and this is a part of one. Use μ', or cast it with ${cast}.`,
    );
  }
  const subject = upcast(datatype, args, family, witness).apply(indices, scrutinee.term);
  return {
    datatype,
    eliminator: datatype.partAnalyser,
    leading: [...args, family, witness],
    indices,
    subject,
  };
}

function candidateParts(context: Context, { witness }: ExprOf<'match'>): Part[] {
  if (!witness) return partsIn(context);
  const part = partOf(context, infer(context.erased(), witness));
  return part ? [part] : [];
}

function isOfPart(context: Context, type: Value, { datatype, family }: Part): boolean {
  const written = quote(type);
  if (spineOf(written).args.length < datatype.indexCount) return false;
  const indices = lastArguments(written, datatype.indexCount);
  return convertible(type, evaluate(typeApps(family, indices)), context.opacity);
}
