// Types of identity functions, such as `Id`. One is known by the shapes of the two definitions that
// introduce and eliminate it, so no name is special.

import { applicationOf, headOf } from '../../../core/applications.ts';
import * as core from '../../../core/build.ts';
import { erase } from '../../../core/erase.ts';
import { codomainOf } from '../../../core/inspect.ts';
import { classifierOf, quantify, quote } from '../../../core/quote.ts';
import { modeOf } from '../../../core/roles.ts';
import { declare, typeApps } from '../../../core/substitute.ts';
import { openTelescope } from '../../../core/telescope.ts';
import { convertsWithin } from '../../../core/values.ts';
import type { Context } from '../../../elaborate/context.ts';
import { TERMS } from '../../../elaborate/scope.ts';
import { unfolded } from '../../../elaborate/unfolding.ts';
import { isProved } from '../../../kernel/definitions.ts';
import type { Term } from '../../../kernel/term.ts';
import type { Head } from '../../../kernel/value.ts';
import { writeGlobal } from '../../../meta/write.ts';
import * as build from '../../../syntax/build.ts';
import type { Expr } from '../../../syntax/tree.ts';

const STEPS_TO_COMPARE = 300_000;

export const areSame = ({ opacity }: Context, a: Term, b: Term): boolean =>
  convertsWithin(STEPS_TO_COMPARE, a, b, opacity);

export interface CastType {
  readonly former: Head;
  /** From a function and a proof that it returns each argument unchanged. */
  readonly intro: (context: Context, fn: Expr, proof: Expr) => Expr;
  /** The result erases to `term`. */
  readonly elim: (context: Context, cast: Expr, term: Expr) => Expr;
}

/** A type of the form `∀ variables. former from to`. */
export interface Claim {
  readonly variables: readonly Head[];
  readonly former: Head;
  readonly from: Term;
  readonly to: Term;
}

/** Reads `type` as a claim, unfolding it until it ends in a former that `isWanted`. */
export function claimOf(
  context: Context,
  type: Term,
  isWanted: (former: Head) => boolean,
): Claim | undefined {
  const variables: Head[] = [];
  for (let rest: Term | undefined = type; rest;) {
    const opened = openTelescope(rest);
    variables.push(...opened.variables);
    const former = headOf(opened.result);
    const { args } = applicationOf(opened.result);
    if (former && args.length === 2 && args.every(core.isTypeTerm) && isWanted(former))
      return { variables, former, from: args[0]!, to: args[1]! };
    rest = unfolded(context, opened.result);
  }
  return undefined;
}

export interface Lemma {
  readonly name: string;
  readonly term: Term;
  readonly type: Term;
}

/** The proved terms in scope that are late enough to speak of `former`. */
export const lemmasAfter = ({ scope }: Context, former: Head): Lemma[] =>
  scope
    .entries(TERMS)
    .filter(({ entry }) => (entry.summary?.orderBound ?? Infinity) > former.order)
    .flatMap(({ name, entry }) => {
      const { head } = entry.definition;
      if (!head || head.isType || head.order < former.order || !isProved(head)) return [];
      return [{ name, term: entry.typed.term, type: quote(entry.typed.type) }];
    });

/** Nothing unless `former` is a type of identity functions, as far as what is in scope tells. */
export function castTypeOf(context: Context, former: Head): CastType | undefined {
  const same = (a: Term, b: Term): boolean => areSame(context, a, b);
  // Both take a source, a target and two terms.
  const candidates = lemmasAfter(context, former).flatMap((lemma) => {
    const { type } = lemma;
    const takesTypes = [type, 'body' in type ? type.body : type].every(
      (each) => each.tag === 'pi' && each.domain.tag === 'star',
    );
    const result = codomainOf(type);
    if (!takesTypes || (result.tag !== 'var' && headOf(result) !== former)) return [];
    const opened = openTelescope(type);
    if (opened.variables.length !== 4) return [];
    const [from, to, first, second] = opened.variables as [Head, Head, Head, Head];
    const cast = typeApps(former.term, [from.term, to.term]);
    return [{ ...lemma, from: from.term, to: to.term, first, second, cast, result: opened.result }];
  });
  const intro = candidates.find(({ from, to, first, second, cast, result }) => {
    const x = declare('x', from);
    const unchanged = quantify([x], core.equation(core.app(first.term, x.term), x.term));
    return (
      same(classifierOf(first), core.arrow(from, to)) &&
      same(classifierOf(second), unchanged) &&
      same(result, cast)
    );
  });
  if (!intro) return undefined;
  const elim = candidates.find(
    ({ term, from, to, first, second, cast, result }) =>
      result === to &&
      first.erased &&
      same(classifierOf(first), cast) &&
      same(classifierOf(second), from) &&
      same(erase(term), core.identity),
  );
  if (!elim) return undefined;
  const call =
    ({ name, first, second }: typeof intro) =>
    (place: Context, a: Expr, b: Expr): Expr =>
      build.apply(build.apply(writeGlobal(place, name), a, modeOf(first)), b, modeOf(second));
  return { former, intro: call(intro), elim: call(elim) };
}
