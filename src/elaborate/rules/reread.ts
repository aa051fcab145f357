// Elaborating a core term again from its surface form. Inference falls back on this, and is handed it
// by the context, so that it depends neither on the typing rules nor on display.

import type { Typed } from '../../core/quote.ts';
import type { Term } from '../../kernel/term.ts';
import { isKindValue, type Value } from '../../kernel/value.ts';
import { Context } from '../context.ts';
import { Display } from '../display/display.ts';
import { Failure, unlessThrown } from '../failure.ts';
import type { Scope } from '../scope.ts';
import { checkType } from './classifiers.ts';
import { elaborate } from './terms.ts';

/** With no variable in it. */
export const rootContext = (
  scope: Scope,
  compute = (_: Context, term: Term): Term => term,
): Context => Context.root(scope, { reread, compute });

function reread(context: Context, term: Term, classifier: Value | undefined): Typed | undefined {
  const expr = new Display(context, { isSource: true }).expr(term);
  const read = (): Typed =>
    classifier && isKindValue(classifier)
      ? { term: checkType(context, expr, classifier), type: classifier }
      : elaborate(context, expr, classifier);
  return unlessThrown((error) => error instanceof Failure, read);
}
