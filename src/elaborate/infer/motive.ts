// Inferring the motive of an eliminator, by abstracting what is eliminated in the goal.

import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { sameTerm } from '../../core/inspect.ts';
import { families } from '../../core/quote.ts';
import { mapParts, passesOn } from '../../core/reduce.ts';
import { SharedThunks } from '../../core/shared-thunks.ts';
import { mapOpened } from '../../core/substitute.ts';
import { variableFor } from '../../core/values.ts';
import { convertibleThunks } from '../../kernel/convert.ts';
import { bodyOf } from '../../kernel/evaluate.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import { checkErased } from '../../kernel/typing.ts';
import { type Head, is, type Value } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { kernelAccepts } from './matcher.ts';

/** A type that gives back `goal` when it is applied to `subjects`, and whether it has that `kind`. */
export function abstractMotive(
  context: Context,
  kind: Value,
  subjects: readonly Term[],
  goal: Term,
): { motive: Term; fits: boolean } {
  const variables: Head[] = [];
  let rest = kind;
  for (const subject of subjects) {
    if (!is(rest, 'pi')) break;
    const variable = variableFor(rest, subject.tag === 'ref' ? subject.head.name : 'x');
    variables.push(variable);
    rest = bodyOf(rest, variable.thunk);
  }
  // A term that is convertible with a subject may have another type, as `x.1` does beside `x`.
  const loose = families(variables, generalise(context, goal, subjects, variables, true));
  if (isWellKinded(context, loose, kind)) return { motive: loose, fits: true };
  const strict = families(variables, generalise(context, goal, subjects, variables, false));
  if (isWellKinded(context, strict, kind)) return { motive: strict, fits: true };
  const again = asShown(context, loose, kind);
  return { motive: again ?? loose, fits: !!again };
}

/** The casts that rewriting left in a goal may depend on a subject, when what is shown does not. */
function asShown(context: Context, motive: Term, kind: Value): Term | undefined {
  const { holes } = context.job;
  const before = holes.length;
  try {
    const again = context.reread(motive, kind)?.term;
    return holes.length === before ? again : undefined;
  } finally {
    holes.length = before;
  }
}

export const isWellKinded = (context: Context, type: Term, kind: Value): boolean =>
  kernelAccepts(context, type, (kernel) => checkErased(kernel, type, kind));

/**
 * Replaces each subject by its variable. Where terms are typed, only `loosely` goes by conversion.
 */
function generalise(
  context: Context,
  goal: Term,
  subjects: readonly Term[],
  variables: readonly Head[],
  loosely: boolean,
): Term {
  const thunks = new SharedThunks();
  const variableAt = (part: Term, byConversion: boolean): Term | undefined => {
    const isType = core.isTypeTerm(part);
    const index = variables.findLastIndex((variable, i) => {
      if (variable.isType !== isType) return false;
      if (sameTerm(part, subjects[i]!)) return true;
      return (
        byConversion && convertibleThunks(thunks.of(part), thunks.of(subjects[i]!), context.opacity)
      );
    });
    return variables[index]?.term;
  };
  const inErased = (part: Term, isApplied = false): Term => {
    const variable = variableAt(part, true);
    if (variable && !(isApplied && passesOn(part, context.opacity))) return variable;
    const visit = (child: Term): Term => inErased(child, part.tag === 'app' && child === part.fn);
    return mapParts(part, visit);
  };
  const inAnnotated = (part: Term, isApplied = false): Term => {
    if (isKind(part)) return mapOpened(part, (child) => inAnnotated(child));
    const variable = variableAt(part, loosely && part.tag !== 'erasedLam');
    if (variable && !(isApplied && passesOn(part, context.opacity))) return variable;
    if (part.tag === 'equation') return mapOpened(part, (side) => inErased(erase(side)));
    return mapOpened(part, (child) => inAnnotated(child, part.tag === 'app' && child === part.fn));
  };
  return inAnnotated(goal);
}
