// A name whose import leaves out an argument of its module takes that argument first. To someone who
// has forgotten it, the mismatch that follows says little, so it is told as what it is.

import { classifierOf, quote } from '../core/quote.ts';
import { modeOf } from '../core/roles.ts';
import { openTelescope } from '../core/telescope.ts';
import type { Head } from '../kernel/value.ts';
import * as build from '../syntax/build.ts';
import { type Argument, type Expr, holds } from '../syntax/tree.ts';
import { flatten } from '../syntax/walk.ts';
import type { Context } from './context.ts';
import { show } from './display/display.ts';
import { Abandoned, type ErrorCode, Failure, unlessFaulty } from './failure.ts';
import { sortOf } from './sorts.ts';

const SYMPTOMS: readonly ErrorCode[] = [
  'type-mismatch',
  'kind-mismatch',
  'wrong-argument',
  'wrong-sort',
  'not-a-function',
  'cannot-infer',
];

type Rule = (context: Context, expr: Expr) => unknown;

/** What to throw for the `error` that `rule` gave on `expr`, a name or an application. */
export function blameImport(context: Context, expr: Expr, error: unknown, rule: Rule): unknown {
  if (!(error instanceof Failure) || !SYMPTOMS.includes(error.code)) return error;
  const { head, args } = flatten(expr);
  // A tree that a tactic built has no places to go by.
  if (head.kind !== 'name' || head.start === head.end || context.lookupLocal(head.text))
    return error;
  const entry = context.scope.lookup(head.text);
  const defined = entry?.definition.head;
  const count = defined ? entry.definition.parameters.length - entry.args.length : 0;
  if (!entry || !defined || count === 0) return error;

  const parameters = openTelescope(quote(entry.typed.type)).variables.slice(0, count);
  const faulty = args.findIndex(({ value }) => holds(value, error.span));
  const given = faulty < 0 ? args : args.slice(0, faulty);
  // A term's type arguments are inferred, so those are never missed.
  const missing = leftAfter(context, parameters, given).filter((x) => defined.isType || !x.isType);
  if (missing.length === 0) return error;
  if (faulty >= 0) {
    const holes = missing.map((x): Argument => {
      const mode = defined.isType && !x.isType ? 'plain' : modeOf(x);
      return { mode, value: build.hole() };
    });
    const completed = build.applyAll(head, [...given, ...holes, ...args.slice(faulty)]);
    if (!isMended(context, completed, args[faulty]!.value, rule)) return error;
  }

  const inner = context.bind(...parameters);
  const rows = missing.map((x) => `\n  ${x.name} : ${show(inner, classifierOf(x))}`).join('');
  const names = missing.map(({ name }) => name).join(' and ');
  const [noun, pronoun] = missing.length > 1 ? ['arguments', 'them'] : ['argument', 'it'];
  const fullImport = context.scope.homeOf(defined)?.fullImport;
  const advice = `Give ${pronoun} after ${head.text}${fullImport ? `, or in the import:\n  ${fullImport}` : '.'}`;
  const message = `${head.text} lacks the module ${noun} ${names}.${rows}\n${advice}`;
  return new Failure(error.code, error.span, message);
}

/** The parameters that `args` do not reach. One that is erased may have been passed over. */
function leftAfter(context: Context, parameters: Head[], args: readonly Argument[]): Head[] {
  let next = 0;
  for (const { mode, value } of args) {
    const isType = mode === 'type' || unlessFaulty(() => sortOf(context, value)) === 'type';
    const takes = (x: Head): boolean => modeOf(x) === (isType ? 'type' : mode) || !x.erased;
    while (next < parameters.length && !takes(parameters[next]!)) next++;
    next++;
  }
  return parameters.slice(next);
}

/** Whether `argument` fits once it is moved along. If not, it may be meant for the module. */
function isMended(context: Context, completed: Expr, argument: Expr, rule: Rule): boolean {
  try {
    rule(context.restart(), completed);
    return true;
  } catch (error) {
    if (error instanceof Abandoned) return true;
    if (!(error instanceof Failure)) throw error;
    return !holds(argument, error.span) && error.code !== 'not-a-function';
  }
}
