// What can be told about a definition from its type and from running it on variables.

import { applicationOf } from '../../core/applications.ts';
import { apps, termsOf } from '../../core/build.ts';
import { classifierOf, quote } from '../../core/quote.ts';
import { instantiate } from '../../core/substitute.ts';
import { convertsWithin } from '../../core/values.ts';
import { attempt } from '../../kernel/budget.ts';
import { isFolded, type Opacity, whnf } from '../../kernel/convert.ts';
import { apply, evaluate, unfold } from '../../kernel/evaluate.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import { Closure, Head, nextOrder } from '../../kernel/value.ts';

const STEPS = 50_000;

const parameterLists = new WeakMap<Head, Head[]>();

/** A variable for each argument that `head` keeps. A Church encoding counts as no function. */
export function parametersOf(head: Head): readonly Head[] {
  const known = parameterLists.get(head);
  if (known) return known;
  const parameters: Head[] = [];
  let type = head.classifier && classifierOf(head);
  for (let isWritten = true; type;) {
    if (type.tag === 'pi') {
      if (!isWritten && type.domain.tag === 'star') break;
      const variable = new Head(type.name, {
        classifier: evaluate(type.domain),
        isType: isKind(type.domain),
      });
      if (!type.erased) parameters.push(variable);
      type = instantiate(type.body, variable.term);
      isWritten = true;
    } else {
      const value = evaluate(type);
      type = isFolded(value, null) ? quote(unfold(value)) : undefined;
      isWritten = false;
    }
  }
  parameterLists.set(head, parameters);
  return parameters;
}

export const arityOf = (head: Head): number => parametersOf(head).length;

/** A `λ`, or a name that lacks some of its arguments. */
export function isFunction(term: Term): boolean {
  const { fn, args } = applicationOf(term);
  return fn.tag === 'lam' || (fn.tag === 'ref' && args.length < arityOf(fn.head));
}

/** The free variable or constant that computing `term` waits for; `value` if there is none. */
export function awaitedBy(term: Term, opacity: Opacity): Head | 'value' | undefined {
  return attempt(STEPS, () => {
    const firstBound = nextOrder();
    let value = whnf(evaluate(term), opacity);
    while (value instanceof Closure) value = whnf(apply(value, new Head('x').thunk), opacity);
    return value.head.order >= firstBound ? 'value' : value.head;
  });
}

export const computesAlike = (a: Term, b: Term, opacity: Opacity): boolean =>
  a === b || convertsWithin(STEPS, a, b, opacity);

/** `count` new variables, typed as the first arguments of `head` are where that is known. */
export function variablesFor(head: Head, count: number): Head[] {
  const parameters = parametersOf(head);
  return Array.from({ length: count }, (_, i) => {
    return new Head(parameters[i]?.name ?? 'x', { classifier: parameters[i]?.classifier });
  });
}

export const callOn = (head: Head, variables: readonly Head[]): Term =>
  apps(head.term, termsOf(variables));
