// Terms and types in a form that elaborates to them again. Display leaves out what the elaborator
// put in, and erasure leaves out more; where terms are typed, some of that cannot be spared.

import * as core from '../../core/build.ts';
import { someHead, someSubterm } from '../../core/inspect.ts';
import { quote } from '../../core/quote.ts';
import { abstract, declare, instantiate, mapChildren, typeApp } from '../../core/substitute.ts';
import { kindOf } from '../../core/values.ts';
import { attempt } from '../../kernel/budget.ts';
import { convertible, convertibleThunks } from '../../kernel/convert.ts';
import { delay, domainOf, evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import { is } from '../../kernel/value.ts';
import { printExpr } from '../../print/print.ts';
import { parseExpr, SyntaxFailure } from '../../syntax/parse.ts';
import type { Expr } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { unlessFaulty, unlessThrown } from '../failure.ts';
import { isUnknown } from '../holes.ts';
import { restore } from '../infer/restore.ts';
import { unusedName } from '../names.ts';
import { checkClassifier } from '../rules/classifiers.ts';
import { Display } from './display.ts';

const STEPS_TO_READ = 200_000;

/** What cannot be told within the steps is given the benefit of the doubt. */
const holds = (test: () => boolean): boolean =>
  attempt(STEPS_TO_READ, () => unlessFaulty(test) ?? false) ?? true;

const hasHole = (term: Term): boolean => someHead(term, isUnknown);

/** Whether `term`, as it is shown, checks at `type` and is the same term. */
function readsBack(context: Context, term: Term, type: Term): boolean {
  return holds(() => {
    const again = context.restart().erased().reread(term, evaluate(type));
    return !!again && convertibleThunks(delay(again.term), delay(term), context.opacity);
  });
}

/** `term` with the arguments that were inferred in it written out. */
function withArgumentsShown(term: Term): Term {
  if (core.isTypeTerm(term)) return term;
  const shown = mapChildren(term, 0, withArgumentsShown);
  if (shown.tag === 'chi') return core.chi(shown.type, shown.body);
  if (shown.tag !== 'erasedApp') return shown;
  return core.erasedApp(shown.fn, shown.argument, false, shown.ofType);
}

/** `term`, which may be erased, in a form that is shown as a term of `type`, if one is found. */
export function legibleTerm(context: Context, term: Term, type: Term): Term | undefined {
  if (hasHole(term) || hasHole(type)) return term;
  let legible: Term | undefined;
  const accepts = (form: Term): boolean => {
    const forms = new Set([form, withArgumentsShown(form)]);
    legible = [...forms].find((each) => readsBack(context, each, type));
    return legible !== undefined;
  };
  if (!accepts(term)) restore(context, term, type, { accepts });
  return legible;
}

/** A type or a kind with `legibleTerm` for each term argument that `isDoubtful`. */
export function legibleType(
  context: Context,
  type: Term,
  isDoubtful: (argument: Term) => boolean = () => true,
): Term {
  const visit = (here: Context, part: Term): Term => {
    if ('domain' in part) {
      const domain = visit(here, part.domain);
      const variable = declare(unusedName(here, part.name), part.domain);
      const opened = instantiate(part.body, variable.term);
      const body = visit(here.bind(variable), opened);
      if (domain === part.domain && body === opened) return part;
      return core.rebound(part, domain, abstract(body, variable));
    }
    if (part.tag !== 'typeApp') return part;
    const fn = visit(here, part.fn);
    let { argument } = part;
    if (core.isTypeTerm(argument)) argument = visit(here, argument);
    else if (isDoubtful(argument)) {
      const kind = kindOf(evaluate(fn));
      if (is(kind, 'pi')) argument = legibleTerm(here, argument, quote(domainOf(kind))) ?? argument;
    }
    return fn === part.fn && argument === part.argument ? part : typeApp(fn, argument);
  };
  return visit(context, type);
}

const hidesSomething = (term: Term): boolean =>
  someSubterm(term, (part) => 'inferred' in part && part.inferred);

/** The plainest way to show a well-kinded type or a kind that can be typed back. */
export function displayClassifier(context: Context, classifier: Term, isZeroNumeral = false): Expr {
  const display = new Display(context, { isZeroNumeral });
  const plain = display.expr(classifier);
  const means = (expr: Expr): boolean =>
    holds(() => {
      // A tree that was built is taken to have each implicit argument in its place.
      const text = display.hasHidden && printExpr(expr, { width: Infinity });
      const read = text
        ? unlessThrown(
            (error) => error instanceof SyntaxFailure,
            () => parseExpr(text),
          )
        : expr;
      const again = checkClassifier(context.restart().erased(), read ?? expr);
      return convertible(evaluate(again), evaluate(classifier), context.opacity);
    });
  if (!(display.hasHidden || hidesSomething(classifier)) || hasHole(classifier) || means(plain))
    return plain;
  const legible = legibleType(context, classifier, hidesSomething);
  const restored = new Display(context, { isZeroNumeral, isSource: true }).expr(legible);
  if (means(restored)) return restored;
  const explicit = new Display(context, { explicit: true }).expr(classifier);
  return means(explicit) ? explicit : plain;
}
