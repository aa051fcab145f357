// No confusion: distinct constructors make distinct values, and each constructor is injective.

import { app, apps } from '../core/build.ts';
import { headOf } from '../core/applications.ts';
import { erase } from '../core/erase.ts';
import { classifierOf, lambdas } from '../core/quote.ts';
import type { Context } from '../elaborate/context.ts';
import { resultTypeOf } from '../elaborate/datatypes/makers.ts';
import { encodingOf } from '../elaborate/datatypes/view.ts';
import { shapeOf } from '../elaborate/unfolding.ts';
import { attempt } from '../kernel/budget.ts';
import { delay } from '../kernel/evaluate.ts';
import { separable } from '../kernel/separate.ts';
import type { Term } from '../kernel/term.ts';
import { Head } from '../kernel/value.ts';
import { arityOf, callOn, computesAlike, parametersOf, variablesFor } from './unfolding/calls.ts';

const STEPS_TO_SEPARATE = 100_000;
/** A destructor is defined along with its type, so only the next few definitions are tried. */
const NEARBY_DEFINITIONS = 12;

/** Whether `δ` refutes the type. */
export function isFalseEquation(context: Context, type: Term): boolean {
  const shape = shapeOf(context, type);
  if (shape.tag !== 'equation') return false;
  const sides = [delay(shape.left), delay(shape.right)] as const;
  return attempt(STEPS_TO_SEPARATE, () => separable(...sides, context.opacity)) ?? false;
}

/** An erased function that takes `constructor x₁ … xₙ` to the field at `index`. */
export function projectionOf(
  context: Context,
  constructor: Head,
  count: number,
  index: number,
): Term | undefined {
  const fields = variablesFor(constructor, count);
  return [...destructors(context, constructor)].find((fn) =>
    computesAlike(app(fn, callOn(constructor, fields)), fields[index]!.term, context.opacity),
  );
}

/** They are untyped, so the value itself will do for any argument that is not used. */
function* destructors(context: Context, constructor: Head): Generator<Term> {
  const type = resultTypeOf(context, constructor);
  const value = new Head('v');
  for (const head of context.scope.termsAfter(constructor, NEARBY_DEFINITIONS)) {
    const last = parametersOf(head).at(-1);
    if (!last || headOf(classifierOf(last)) !== headOf(type)) continue;
    if (arityOf(head) === 1) yield head.term;
    if (arityOf(head) === 2) yield lambdas([value], apps(head.term, [value.term, value.term]));
  }

  const picks = (count: number): Term[] => {
    const fields = Array.from({ length: count }, (_, i) => new Head(`x${i + 1}`));
    return fields.map((field) => lambdas(fields, field.term));
  };
  const encoding = encodingOf(context, type, false);
  if (encoding?.kind === 'declared') {
    const { analyser, constructors } = encoding.datatype;
    const unused = (length: number): Head[] => Array.from({ length }, () => new Head('_'));
    for (const pick of picks(constructors.find(({ head }) => head === constructor)?.arity ?? 0)) {
      const branches = constructors.map(({ head, arity }) =>
        head === constructor ? pick : lambdas(unused(arity), value.term),
      );
      yield lambdas([value], apps(analyser.term, [value.term, ...branches]));
    }
  } else if (encoding) {
    const isNamed = encoding.kind === 'eliminator' && !(encoding.source instanceof Head);
    const fn = isNamed ? erase(context.scope.lookup(encoding.name)!.typed.term) : value.term;
    const kept = encoding.scheme.binders.filter(({ erased }) => !erased);
    for (const { binder, variables } of encoding.scheme.cases) {
      for (const pick of picks(variables.filter(({ erased }) => !erased).length)) {
        const args = kept.map((x) => (x === binder ? pick : value.term));
        yield lambdas([value], apps(fn, args));
      }
    }
  }
}
