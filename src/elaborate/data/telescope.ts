// Lists of variables, and applications to them, for writing the generated definitions.

import { type Opacity, whnf } from '../../kernel/convert.ts';
import { bodyOf, evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import { Head, is, type Value } from '../../kernel/value.ts';
import * as core from '../../core/build.ts';
import { termsOf } from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { quote } from '../../core/quote.ts';
import { typeApps } from '../../core/substitute.ts';
import { variableFor } from '../../core/values.ts';

/** Like `openTelescope`, but through every definition, and with a name for each variable. */
export function telescope(type: Term, opacity: Opacity): { variables: Head[]; result: Term } {
  const variables: Head[] = [];
  let rest: Value = whnf(evaluate(type), opacity);
  while (is(rest, 'pi')) {
    const variable = variableFor(rest, rest.term.name === '_' ? 'x' : rest.term.name);
    variables.push(variable);
    rest = whnf(bodyOf(rest, variable.thunk), opacity);
  }
  return { variables, result: quote(rest) };
}

/** Fresh erased variables for the indices of a kind. */
export function indicesOf(kind: Term): Head[] {
  const indices: Head[] = [];
  let rest = evaluate(kind);
  while (is(rest, 'pi')) {
    const { name, classifier, isType } = variableFor(rest);
    const index = new Head(name === '_' ? 'i' : name, { classifier, isType, erased: true });
    indices.push(index);
    rest = bodyOf(rest, index.thunk);
  }
  return indices;
}

/** A type applied to variables. */
export const appliedTo = (type: Term, variables: readonly Head[]): Term =>
  typeApps(type, termsOf(variables));

/** Applies `fn` to `args`, each erased if its variable is. */
export function applyAs(
  fn: Term,
  variables: readonly Head[],
  args = termsOf(variables),
  inferred = false,
): Term {
  return variables.reduce((applied, x, i) => core.applyLike(x, applied, args[i]!, inferred), fn);
}

/** `typed`, which is convertible with `original`, made to erase to it exactly. Goals hide it. */
export const retyped = (typed: Term, original: Term): Term =>
  typed === original ? original : core.phi(core.beta(), typed, erase(original), true);
