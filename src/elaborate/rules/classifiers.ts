// Kinds and types.

import * as core from '../../core/build.ts';
import { implicitsAfter } from '../../core/implicit.ts';
import {
  annotate,
  bindAll,
  classifierOf,
  families,
  quantify,
  quote,
  typed,
  type Typed,
} from '../../core/quote.ts';
import { modeOf } from '../../core/roles.ts';
import { declare, replace, substitute, typeApp } from '../../core/substitute.ts';
import { variableFor } from '../../core/values.ts';
import { spend } from '../../kernel/budget.ts';
import { bodyOf, delay, domainOf, evaluate } from '../../kernel/evaluate.ts';
import { isKind, star, type Term } from '../../kernel/term.ts';
import { type Head, is, type Value } from '../../kernel/value.ts';
import type { Argument, Expr, ExprOf, Span } from '../../syntax/tree.ts';
import { flatten, isWildcard } from '../../syntax/walk.ts';
import { markNegation } from '../connectives.ts';
import type { Context } from '../context.ts';
import { expectSame, showType } from '../expect.ts';
import { fail } from '../failure.ts';
import { makeHole, stopAtKindHole } from '../holes.ts';
import { withBraces } from '../implicit.ts';
import { blameImport } from '../module-arguments.ts';
import { reference, resolve } from '../names.ts';
import { expandNotation } from '../notation.ts';
import { Entry } from '../scope.ts';
import { isKindExpr, isLambda } from '../shapes.ts';
import { wrongSort } from '../sorts.ts';
import { applyArguments } from './application.ts';
import { localDefinition } from './let.ts';
import { warnOfUntypedSide } from './sides.ts';
import { check } from './terms.ts';
import { withTypeArguments } from './type-arguments.ts';
import { untypedEquation } from './untyped.ts';

export const STAR = evaluate(star);

/** A kind, or a type of kind ★. */
export function checkClassifier(context: Context, expr: Expr): Term {
  return isKindExpr(expr) ? checkKind(context, expr) : checkType(context, expr, STAR);
}

export function checkKind(context: Context, expr: Expr): Term {
  if (context.job.recorder?.isNew(expr))
    return context.job.recorder.record(checkKind, 'kind', context, expr, undefined);
  if (expr.kind === 'star') return star;
  if (expr.kind === 'hole') stopAtKindHole(context, makeHole(context, expr, STAR, true));
  if (expr.kind === 'infix' && expr.operator === '➔') {
    return core.arrow(checkClassifier(context, expr.left), checkKind(context, expr.right));
  }
  if (expr.kind === 'binder' && expr.symbol === 'Π') {
    const variable = boundVariable(context, expr);
    return quantify([variable], checkKind(context.bind(variable), expr.body), true);
  }
  const { head, args } = flatten(expr);
  const entry = head.kind === 'name' ? resolve(context, head) : undefined;
  if (!(entry instanceof Entry) || !entry.definition.kind) return wrongSort(context, expr, 'kind');
  const { parameters, body } = entry.definition.kind;
  // All of a kind's arguments are erased, so as in a type the mark may be left out.
  const marked = args.map(({ mode, value }, i): Argument => {
    const parameter = parameters[entry.args.length + i];
    return { mode: mode === 'plain' && parameter ? modeOf(parameter) : mode, value };
  });
  const given = checkArguments(context, parameters, marked, entry.args);
  const missing = parameters[given.size];
  if (missing)
    fail('wrong-argument', expr, `This kind also needs an argument for ${missing.name}.`);
  return substitute(body, given);
}

/** Arguments for a prefix of a module's or a kind's parameters, after those in `known`. */
export function checkArguments(
  context: Context,
  parameters: readonly Head[],
  args: readonly Argument[],
  known: readonly Term[] = [],
): Map<Head, Term> {
  const given = new Map(known.map((term, i) => [parameters[i]!, term]));
  for (const { mode, value } of args) {
    const parameter = parameters[given.size];
    if (!parameter) fail('wrong-argument', value, 'There is no parameter left for this argument.');
    const [wanted, form] = parameter.isType
      ? ['type', '·T']
      : parameter.erased
        ? ['erased', '-t']
        : ['plain', 't'];
    if (mode !== wanted && !(mode === 'plain' && parameter.isType)) {
      fail('wrong-argument', value, `The argument for ${parameter.name} is written ${form}.`);
    }
    const classifier = evaluate(substitute(classifierOf(parameter), given));
    given.set(parameter, checkArgumentOfType(context, value, classifier, parameter.isType));
  }
  return given;
}

/** An argument that goes into a type: itself a type, or a term that can stand anywhere. */
function checkArgumentOfType(
  context: Context,
  expr: Expr,
  classifier: Value,
  isType: boolean,
): Term {
  if (isType) return checkType(context, expr, classifier);
  return annotate(check(context.erased(), expr, classifier), classifier);
}

function boundVariable(context: Context, expr: ExprOf<'binder'>): Head {
  const { name, classifier, symbol } = expr;
  if (!classifier) {
    fail(
      'cannot-infer',
      name,
      `${name.text} needs a classifier here: write ${symbol} ${name.text} : T.`,
    );
  }
  return declare(name.text, checkClassifier(context, classifier));
}

export function checkType(context: Context, expr: Expr, kind: Value): Term {
  if (context.job.recorder?.isNew(expr))
    return context.job.recorder.record(checkType, 'type', context, expr, kind);
  if (expr.kind === 'hole') return makeHole(context, expr, kind, true);
  if (expr.kind === 'binder' && expr.symbol === 'λ' && is(kind, 'pi')) {
    const variable = expr.classifier
      ? boundVariable(context, expr)
      : variableFor(kind, expr.name.text);
    if (expr.classifier) expectSame(context, variable.classifier!, domainOf(kind), expr.classifier);
    const body = checkType(context.bind(variable), expr.body, bodyOf(kind, variable.thunk));
    return families([variable], body);
  }
  try {
    const { term, type: found } = inferKind(context, is(kind, 'star') ? asExists(expr) : expr);
    if (found !== kind) expectSame(context, found, kind, expr);
    return term;
  } catch (error) {
    throw blameImport(context, expr, error, inferKind);
  }
}

/** `\exists x : A. B` reads as a λ of two variables, which cannot have the kind ★. */
function asExists(expr: Expr): Expr {
  if (!isLambda(expr) || expr.name.text !== 'exists') return expr;
  const quantified = (part: Expr): Expr =>
    isLambda(part) && part.classifier === expr.classifier
      ? { ...part, symbol: 'Σ', isExists: true, body: quantified(part.body) }
      : part;
  return isLambda(expr.body) ? quantified(expr.body) : expr;
}

export function inferKind(context: Context, written: Expr): Typed {
  if (context.job.recorder?.isNew(written))
    return context.job.recorder.record(inferKind, 'type', context, written, undefined);
  spend();
  const expr = expandNotation(written, context);
  switch (expr.kind) {
    case 'name':
      return reference(context, expr, 'type');
    case 'hole':
      return { term: makeHole(context, expr, STAR, true), type: STAR };
    case 'apply':
      return inferApplication(context, expr);
    case 'infix': {
      const { left, right, operator } = expr;
      if (operator === '≃') {
        const term = untypedEquation(context.erased(), left, right);
        if (expr.braceless) warnOfUntypedSide(context, expr);
        return { term, type: STAR };
      }
      const domain = checkClassifier(context, left);
      if (isKind(domain) && operator === '➔') overTypes(context, expr, left, '➔');
      const range = checkType(context, right, STAR);
      const term = core.arrow(
        domain,
        expr.isNegation ? markNegation(range) : range,
        operator === '➾',
      );
      return { term, type: STAR };
    }
    case 'binder':
      if (QUANTIFIERS.includes(expr.symbol))
        return { term: quantifiers(context, expr), type: STAR };
      if (expr.symbol === 'Σ') boundVariable(context, expr);
      return expr.symbol === 'λ' ? inferFamily(context, expr) : wrongSort(context, expr, 'type');
    case 'let': {
      const { variable, inner, value } = localDefinition(context.erased(), expr);
      const { term, type } = inferKind(inner, expr.body);
      return typed(replace(term, variable, value), replace(quote(type), variable, value));
    }
    case 'match':
    case 'cases':
      return largeElimination(expr);
    default:
      return wrongSort(context, expr, 'type');
  }
}

export function largeElimination(at: Span): never {
  const message =
    'A type cannot be computed by cases or by recursion: CDLE has no large elimination.\n' +
    'Declare the family with `data` instead, with a constructor for each case.';
  return fail('wrong-sort', at, message);
}

function overTypes(context: Context, expr: Expr, at: Span, symbol: string): never {
  if (isKindExpr(expr)) wrongSort(context, expr, 'type');
  return fail('wrong-sort', at, `In a type, ${symbol} cannot range over types; only ∀ can.`);
}

function inferFamily(context: Context, expr: ExprOf<'binder'>): Typed {
  const variable = boundVariable(context, expr);
  const { term, type } = inferKind(context.bind(variable), expr.body);
  return typed(families([variable], term), quantify([variable], quote(type), true));
}

const QUANTIFIERS: readonly string[] = ['Π', '∀', 'ι'];

function quantifiers(context: Context, expr: Expr): Term {
  const variables: Head[] = [];
  const symbols: string[] = [];
  for (; expr.kind === 'binder' && QUANTIFIERS.includes(expr.symbol); expr = expr.body) {
    if (context.job.recorder?.isNew(expr)) break;
    const variable = boundVariable(context, expr);
    if (variable.isType && expr.symbol !== '∀')
      overTypes(context, expr, expr.classifier!, expr.symbol);
    variables.push(variable);
    symbols.push(expr.symbol);
    context = context.bind(variable);
  }
  return bindAll(variables, checkType(context, expr, STAR), ({ name }, body, domain, i) =>
    symbols[i] === 'ι'
      ? core.binder('iota', name, domain(), body)
      : core.pi(symbols[i] === '∀', name, domain(), body),
  );
}

/** `expr`, which applies the type `fn`, if it leaves an argument to be inferred. */
export function inferringArguments(context: Context, expr: Expr, fn: Typed): Typed | undefined {
  const written = flatten(withBraces(context, expr)).args;
  const implicits = implicitsAfter(fn.term);
  const args = implicits[0] ? written : withTypeArguments(context, fn.type, written, expr);
  const isOpen = implicits.length > 0 || args.some(({ value }) => isWildcard(value));
  return isOpen ? applyArguments(context.erased(), expr, fn, args) : undefined;
}

function inferApplication(context: Context, expr: Expr): Typed {
  const { head, args } = flatten(expr);
  const fn = inferKind(context, head);
  return (
    inferringArguments(context, expr, fn) ??
    args.reduce((applied, argument) => applyType(context, applied, argument), fn)
  );
}

function applyType(
  context: Context,
  { term, type: kind }: Typed,
  { mode, value: argument }: Argument,
): Typed {
  if (!is(kind, 'pi')) {
    const shown = showType(context, evaluate(term));
    return fail(
      'not-a-function',
      argument,
      `${shown} has kind ★, so it takes no further argument.`,
    );
  }
  const isType = isKind(kind.term.domain);
  if (mode === 'erased' || (mode === 'type' && !isType)) {
    const wanted = isType ? 'a type of kind' : 'a term, with no mark before it, of type';
    fail(
      'wrong-argument',
      argument,
      `The argument here is ${wanted} ${showType(context, domainOf(kind))}.`,
    );
  }
  const given = checkArgumentOfType(context, argument, domainOf(kind), isType);
  return { term: typeApp(term, given), type: bodyOf(kind, delay(given)) };
}
