// Working with the kernel's values: their binders, their kinds and bounded comparison.

import { attempt } from '../kernel/budget.ts';
import { convertible, isFolded, type Opacity } from '../kernel/convert.ts';
import { type Binder, bodyOf, domainOf, evaluate } from '../kernel/evaluate.ts';
import { isKind, star, type Term, type TermOf } from '../kernel/term.ts';
import { type Closure, Head, is, Neutral, rankOf, type Value } from '../kernel/value.ts';
import { pi } from './build.ts';
import { quoteShared } from './quote.ts';
import { abstract } from './substitute.ts';

export type Pi = Closure<TermOf<'pi'>>;

/** A fresh variable like the one that `binder` binds: `variableOf`, for a value. */
export function variableFor(binder: Binder, name: string = binder.term.name): Head {
  const { term } = binder;
  const isType = isKind(term.domain);
  const erased = isType || (term.tag === 'pi' && term.erased);
  return new Head(name, { classifier: domainOf(binder), isType, erased });
}

/** The kind of a well-kinded type. */
export function kindOf(type: Value): Value {
  if (type instanceof Neutral) {
    if (!type.fn) return type.head.classifier!;
    const kind = kindOf(type.fn);
    return is(kind, 'pi') ? bodyOf(kind, type.argument!) : kind;
  }
  if (!is(type, 'family')) return evaluate(star);
  const variable = variableFor(type);
  const result = quoteShared(kindOf(bodyOf(type, variable.thunk)));
  return evaluate(
    pi(false, variable.name, quoteShared(domainOf(type)), abstract(result, variable)),
  );
}

/** Whether two terms are seen to convert within `steps`. */
export const convertsWithin = (steps: number, a: Term, b: Term, opacity: Opacity): boolean =>
  attempt(steps, () => convertible(evaluate(a), evaluate(b), opacity)) ?? false;

/** Of two types, the one with the greater rank is unfolded first. It is -1 if nothing is folded. */
export const unfoldingRank = (type: Value, opacity: Opacity): number =>
  isFolded(type, opacity) ? rankOf(type.head) : -1;
