// Bidirectional elaboration of terms. Each rule takes the expected type if there is one, and a
// term elaborated without one is always a term whose type the kernel can infer.

import { abbreviated } from '../../core/abbreviate.ts';
import * as core from '../../core/build.ts';
import { annotate, lambdas, quantify, quoteShared, typed, type Typed } from '../../core/quote.ts';
import { roleOf } from '../../core/roles.ts';
import { declare, replace } from '../../core/substitute.ts';
import { variableFor } from '../../core/values.ts';
import { spend } from '../../kernel/budget.ts';
import { whnf } from '../../kernel/convert.ts';
import { bodyOf, domainOf, evaluate } from '../../kernel/evaluate.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import { Head, is, type Value } from '../../kernel/value.ts';
import { expandSequence } from '../../syntax/desugar.ts';
import type { Expr, ExprOf } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { elaborateMatch } from '../data/match.ts';
import { expectSame, showType, unknownFunction } from '../expect.ts';
import { Abandoned, fail } from '../failure.ts';
import { isStuck, makeHole, placeholder } from '../holes.ts';
import { withWordsAsNames } from '../keywords.ts';
import { blameImport } from '../module-arguments.ts';
import { headMeant, reference, resolve } from '../names.ts';
import { binaryNumeral, expandNumeral, markNumeral } from '../notation.ts';
import { elaborateCases } from '../patterns/match.ts';
import { isLambda } from '../shapes.ts';
import { nestChain, wrongSort } from '../sorts.ts';
import { elaborateApplication, subsume } from './application.ts';
import { checkClassifier, checkType, STAR } from './classifiers.ts';
import * as equality from './equality.ts';
import { elaboratePair, inferView } from './intersection.ts';
import { localDefinition } from './let.ts';
import { elaborateRho } from './rho.ts';
import { elaborateTheta } from './theta.ts';
import { lambdaOverType } from './untyped.ts';

export const check = (context: Context, expr: Expr, type: Value): Term =>
  elaborate(context, expr, type).term;

export const infer = (context: Context, expr: Expr): Typed => elaborate(context, expr, undefined);

/** With an expected type, the result has that type. */
export function elaborate(context: Context, expr: Expr, expected: Value | undefined): Typed {
  if (context.job.recorder?.isNew(expr))
    return context.job.recorder.record(elaborate, 'term', context, expr, expected);
  spend();
  context.job.at = expr;
  context.job.tails?.pass(context, expr, expected);
  const conform = (found: Typed): Typed =>
    expected ? { term: subsume(context, found, expected, expr), type: expected } : found;
  switch (expr.kind) {
    case 'name':
    case 'apply':
      try {
        if (expr.kind === 'apply') return elaborateApplication(context, expr, expected);
        const local = context.lookupLocal(expr.text);
        if (!local || local.classifier) return conform(reference(context, expr, 'term'));
        // It is bound in the side of an equation, which is typed only to infer an argument.
        if (expected) return { term: local.term, type: expected };
        return fail('cannot-infer', expr, `Nothing here says what type ${expr.text} has.`);
      } catch (error) {
        throw blameImport(context, expr, error, (inner, e) =>
          elaborateApplication(inner, e, expected),
        );
      }
    case 'chain':
      return elaborate(context, nestChain(context, expr, 'term'), expected);
    case 'tuple':
    case 'list':
      return elaborate(context, expandSequence(expr), expected);
    case 'binder':
      if (!isLambda(expr)) return wrongSort(context, expr, 'term');
      return expected ? checkLambdas(context, expr, expected) : inferLambda(context, expr);
    case 'hole': {
      const type = expected ?? placeholder(context, true).value;
      return { term: makeHole(context, expr, type, false), type };
    }
    case 'numeral': {
      const binary = binaryNumeral(context, expr, expected);
      if (binary) return conform(binary);
      const { term, type } = elaborate(context, expandNumeral(expr, context), expected);
      return { term: markNumeral(term, expr), type };
    }
    case 'let': {
      const { variable, inner, value, around } = localDefinition(context, expr);
      const body = elaborate(inner, expr.body, expected);
      const type =
        expected ?? evaluate(abbreviated(replace(quoteShared(body.type), variable, value)));
      return { term: around(body.term), type };
    }
    case 'chi': {
      if (!expr.type) return conform(infer(context, expr.body));
      const type = checkType(context, expr.type, STAR);
      if (expected) expectSame(context, evaluate(type), expected, expr.type);
      const term = core.chi(type, check(context, expr.body, evaluate(type)));
      return typed(term, type);
    }
    case 'opacity':
      return elaborate(reopened(context, expr), expr.body, expected);
    case 'pair':
      return elaboratePair(context, expr, expected);
    case 'view':
      return conform(inferView(context, expr));
    case 'beta':
      return equality.elaborateBeta(context, expr, expected);
    case 'symmetry':
      return equality.elaborateSymmetry(context, expr, expected);
    case 'epsilon':
      return equality.elaborateEpsilon(context, expr, expected);
    case 'phi':
      return equality.elaboratePhi(context, expr, expected);
    case 'delta':
      return conform(equality.inferDelta(context, expr, expected));
    case 'rho':
      return elaborateRho(context, expr, expected);
    case 'theta':
      return elaborateTheta(context, expr, expected);
    case 'cases': {
      const other = withWordsAsNames(context, expr);
      return other
        ? elaborate(context, other, expected)
        : conform(elaborateCases(context, expr, expected));
    }
    case 'match':
      return conform(elaborateMatch(context, expr, expected));
    default:
      return wrongSort(context, expr, 'term');
  }
}

function checkLambdas(context: Context, expr: Expr, expected: Value): Typed {
  const variables: Head[] = [];
  let type = expected;
  for (; isLambda(expr); expr = expr.body) {
    const [variable, result] = bindLambda(context, expr, type);
    variables.push(variable);
    context = context.bind(variable);
    type = result;
  }
  return { term: lambdas(variables, check(context, expr, type)), type: expected };
}

/** The variable of one `λ` or `Λ`, and the type expected of its body. */
export function bindLambda(
  context: Context,
  expr: ExprOf<'binder'>,
  expected: Value,
): [Head, Value] {
  let erased = expr.symbol === 'Λ';
  const stated = expr.classifier && checkClassifier(context, expr.classifier);
  let pi = whnf(expected, context.opacity);
  if (isStuck(pi)) {
    // Nothing says whether this Λ binds a term or a type, so its body cannot be read.
    if (erased && !stated) throw new Abandoned();
    pi = unknownFunction(context, erased, stated);
  }
  if (!is(pi, 'pi')) {
    const message = `This is a function, but the expected type is not:\n  ${showType(context, expected)}`;
    return fail('not-a-function', expr, message);
  }
  if (!erased && isKind(pi.term.domain) && expr.name.text !== '_') lambdaOverType(expr);
  if (pi.term.erased !== erased) {
    const [takes, symbol] = erased ? ['a relevant', 'λ'] : ['an erased', 'Λ'];
    const at = { start: expr.start, end: expr.name.end };
    const message = (verb: string): string =>
      `The expected type takes ${takes} argument, so this ${verb} ${symbol}:\n  ${showType(context, expected)}`;
    // Cedille 1.1.2 lets the two stand for each other where they bind no name.
    if (expr.name.text !== '_') fail('type-mismatch', at, message('must be'));
    context.warn('wrong-binder', at, message('is read as'));
    erased = !erased;
  }
  if (stated) expectSame(context, evaluate(stated), domainOf(pi), expr.classifier);
  const variable = stated
    ? declare(expr.name.text, stated, erased)
    : variableFor(pi, expr.name.text);
  return [variable, bodyOf(pi, variable.thunk)];
}

/** `domain` stands in for a classifier that the user left out. */
export function inferLambda(context: Context, expr: ExprOf<'binder'>, domain?: Term): Typed {
  const { symbol, name, classifier } = expr;
  const stated = classifier ? checkClassifier(context, classifier) : domain;
  if (!stated) {
    const advice = `Write ${symbol} ${name.text} : T, or give the type of the whole term.`;
    return fail('cannot-infer', name, `Nothing here says what ${name.text} is. ${advice}`);
  }
  if (symbol === 'λ' && isKind(stated)) lambdaOverType(expr);
  const variable = declare(name.text, stated, symbol === 'Λ');
  const body = infer(context.bind(variable), expr.body);
  const type = evaluate(quantify([variable], quoteShared(body.type)));
  // One annotation serves a whole chain of binders.
  const bare = body.term.tag === 'chi' && body.term.inferred ? body.term.body : body.term;
  return { term: annotate(lambdas([variable], bare), type), type };
}

function reopened(context: Context, { name, open }: ExprOf<'opacity'>): Context {
  const meaning = resolve(context, name);
  const head = headMeant(meaning);
  const isVariable = meaning instanceof Head && !meaning.definition;
  if (!head || isVariable || roleOf(head.term)) {
    const message = `${name.text} has no definition to ${open ? 'open' : 'close'}.`;
    return fail('not-a-definition', name, message);
  }
  return context.withOpacity(head, open);
}
