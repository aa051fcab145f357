// θ: an eliminator applied to a motive that is made from the expected type.

import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { families, quote, type Typed } from '../../core/quote.ts';
import { headNormal, unfoldsVisible } from '../../core/reduce.ts';
import { substitute } from '../../core/substitute.ts';
import { variableFor } from '../../core/values.ts';
import { whnf } from '../../kernel/convert.ts';
import { bodyOf, delay, domainOf } from '../../kernel/evaluate.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import { Head, is, type Value } from '../../kernel/value.ts';
import type { Argument, Expr, ExprOf, Name } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { illKinded, inferMotive, showType } from '../expect.ts';
import { Abandoned, fail } from '../failure.ts';
import { isStuck } from '../holes.ts';
import { isWellKinded } from '../infer/motive.ts';
import { resolve } from '../names.ts';
import { applyArguments } from './application.ts';
import { infer } from './terms.ts';

export function elaborateTheta(context: Context, expr: ExprOf<'theta'>, expected?: Value): Typed {
  if (!expected) {
    return fail(
      'cannot-infer',
      expr,
      'θ makes its motive from the expected type, and there is none here.',
    );
  }
  const eliminator = infer(context, expr.head);
  const pi = whnf(eliminator.type, context.opacity);
  if (isStuck(pi)) throw new Abandoned();
  if (!is(pi, 'pi') || !isKind(pi.term.domain)) {
    const message = `θ needs a term that takes a motive first, but this has type`;
    return fail('not-a-function', expr.head, `${message}\n  ${showType(context, eliminator.type)}`);
  }
  const kind = domainOf(pi);
  const goal = quote(expected);
  const motive = motiveOf(context, expr, erase(eliminator.term), kind, goal);
  if (!isWellKinded(context, motive, kind)) illKinded(context, motive, expr);

  const reflexivity: Expr = { kind: 'beta', start: expr.start, end: expr.end };
  const args: readonly Argument[] = expr.withEquation
    ? [...expr.arguments, { mode: 'erased', value: reflexivity }]
    : expr.arguments;
  const fn = { term: core.erasedApp(eliminator.term, motive), type: bodyOf(pi, delay(motive)) };
  return applyArguments(context, expr, fn, args, expected);
}

/** Without a list of variables, θ eliminates `subject`, which is what its head erases to. */
function motiveOf(
  context: Context,
  expr: ExprOf<'theta'>,
  subject: Term,
  kind: Value,
  goal: Term,
): Term {
  if (expr.variables) return overVariables(context, expr.variables, kind, goal);
  if (expr.withEquation && is(kind, 'pi')) {
    const variable = variableFor(kind, 'x');
    return families([variable], core.arrow(core.equation(subject, variable.term), goal, true));
  }
  const reduced = headNormal(subject, unfoldsVisible(context.opacity));
  return inferMotive(context, kind, [reduced], goal, expr);
}

/** The new variables have the types that the eliminator wants, which may not be the old ones'. */
function overVariables(context: Context, names: readonly Name[], kind: Value, goal: Term): Term {
  const renaming = new Map<Head, Term>();
  const variables = names.map((name) => {
    const old = resolve(context, name);
    if (!(old instanceof Head)) {
      return fail('bad-motive', name, `θ abstracts local variables, and ${name.text} is not one.`);
    }
    if (!is(kind, 'pi') || isKind(kind.term.domain) !== old.isType) {
      return fail('bad-motive', name, `The eliminator's motive has no place for ${name.text}.`);
    }
    const variable = variableFor(kind, name.text);
    kind = bodyOf(kind, variable.thunk);
    renaming.set(old, variable.term);
    return variable;
  });
  if (is(kind, 'pi')) {
    fail('bad-motive', names.at(-1)!, "The eliminator's motive takes more variables than these.");
  }
  return families(variables, substitute(goal, renaming));
}
