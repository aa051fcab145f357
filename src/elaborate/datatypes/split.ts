// A call of an eliminator, read as a case analysis.

import { applicationOf, headOf } from '../../core/applications.ts';
import { erase } from '../../core/erase.ts';
import * as build from '../../syntax/build.ts';
import { NOTATION } from '../../syntax/notation.ts';
import type { Argument, Expr } from '../../syntax/tree.ts';
import { usesOf } from '../../syntax/walk.ts';
import type { Context } from '../context.ts';
import { isStructural, type Scheme } from './eliminators.ts';

/** How the plain arguments of an eliminator make a case analysis. Each is known by its position. */
export interface Split {
  readonly arity: number;
  readonly subject: number;
  /** `fields` are those of the case's variables that the constructor `label` is applied to. */
  readonly cases: readonly { position: number; arity: number; label: string; fields: number[] }[];
}

export function splitBy({ scope }: Context, scheme: Scheme): Split | undefined {
  const relevant = scheme.binders.filter(({ erased }) => !erased);
  const subject = relevant.indexOf(scheme.subject!);
  const isOnValues = subject >= 0 && erase(scheme.targets.at(-1)!) === scheme.subject!.term;
  if (!isOnValues || !isStructural(scheme)) return undefined;
  const cases = scheme.cases.map(({ binder, variables, value }) => {
    const { fn, args } = applicationOf(erase(value!));
    const label = scope.namesOf(headOf(fn)!)[0]?.name ?? '';
    const places = args.map((argument) => variables.findIndex(({ term }) => term === argument));
    const fields = places.filter((place) => place >= 0);
    return { position: relevant.indexOf(binder), arity: variables.length, label, fields };
  });
  const isWritable = cases.every(({ position, label }) => position >= 0 && label !== '');
  return isWritable ? { arity: relevant.length, subject, cases } : undefined;
}

export interface Arm {
  readonly pattern: Expr;
  readonly body: Expr;
}

export interface Arms {
  readonly subject: Expr;
  readonly arms: readonly Arm[];
  /** What the motive took in, and each arm binds again. */
  readonly handed: readonly Argument[];
}

function patternOf(label: string, fields: readonly Argument[]): Expr {
  const parts = fields.map(({ value }) => value);
  if (label === NOTATION.pair && parts.length === 2) return build.sequence('tuple', parts);
  return build.applyAll(build.name(label), fields);
}

export function underBinders(
  body: Expr,
  count: number,
): { names: string[]; body: Expr } | undefined {
  const names: string[] = [];
  for (; names.length < count; body = body.body) {
    if (body.kind !== 'binder') return undefined;
    names.push(body.name.text);
  }
  return { names, body };
}

/** Nothing if a case uses its induction hypothesis. */
export function armsOfCall(split: Split, args: readonly Argument[]): Arms | undefined {
  const given = args.filter(({ mode }) => mode === 'plain');
  if (given.length < split.arity) return undefined;
  const arms = split.cases.map(({ position, arity, label, fields }) => {
    const bound = underBinders(given[position]!.value, arity);
    if (!bound) return undefined;
    const { names, body } = bound;
    if (names.some((name, i) => !fields.includes(i) && usesOf(body, name) > 0)) return undefined;
    const parts = fields.map((i) => ({ mode: 'plain', value: build.name(names[i]!) }) as const);
    return { pattern: patternOf(label, parts), body };
  });
  if (!arms.every((arm) => arm !== undefined)) return undefined;
  const handed = args.slice(args.indexOf(given[split.arity - 1]!) + 1);
  return { subject: given[split.subject]!.value, arms, handed };
}
