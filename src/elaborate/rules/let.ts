// Local definitions.

import { chi, isInferable, letIn } from '../../core/build.ts';
import type { Typed } from '../../core/quote.ts';
import { abstract } from '../../core/substitute.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import { type Head, Thunk } from '../../kernel/value.ts';
import type { ExprOf } from '../../syntax/tree.ts';
import { type Context, LetVariable } from '../context.ts';
import { stopAtKindHole } from '../holes.ts';
import { sortOf } from '../sorts.ts';
import { checkClassifier, checkType } from './classifiers.ts';
import { check, infer } from './terms.ts';

interface LocalDefinition {
  readonly variable: Head;
  /** The value, in a form that may be substituted for the variable. */
  readonly value: Term;
  readonly inner: Context;
  /** Puts the definition around the body, once that has been elaborated. */
  readonly around: (body: Term) => Term;
}

export function localDefinition(context: Context, expr: ExprOf<'let'>): LocalDefinition {
  const classifier = expr.classifier && checkClassifier(context, expr.classifier);
  if (classifier && context.job.holes.length > 0 && sortOf(context, expr.value) === 'type')
    stopAtKindHole(context, classifier);
  const isType = classifier !== undefined && isKind(classifier);
  const erased = expr.erased || isType;
  const [deferring, deferred] = (erased ? context.erased() : context).deferring();

  let defined: Typed;
  if (classifier) {
    const type = evaluate(classifier);
    defined = { term: (isType ? checkType : check)(deferring, expr.value, type), type };
  } else defined = infer(deferring, expr.value);

  const { term, type } = defined;
  const value = classifier && !isInferable(term) ? chi(classifier, term, true) : term;
  const definition = new Thunk(value, null);
  const traits = { classifier: type, isType, erased, definition };
  const variable = new LetVariable(expr.name.text, traits, deferred);
  return {
    variable,
    value,
    inner: context.bind(variable),
    around: (body) =>
      letIn(erased || !deferred.used, variable.name, classifier, term, abstract(body, variable)),
  };
}
