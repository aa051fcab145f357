// Finding what a definition computes to when it meets a constructor.

import { applicationOf, headOf } from '../../core/applications.ts';
import { app, apps, termsOf } from '../../core/build.ts';
import { mentions, sameTerm, someHead, someSubterm } from '../../core/inspect.ts';
import { classifierOf } from '../../core/quote.ts';
import { betaNormal, erasureOf } from '../../core/reduce.ts';
import { roleOf } from '../../core/roles.ts';
import type { Context } from '../../elaborate/context.ts';
import { makersOf, resultOf } from '../../elaborate/datatypes/makers.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { arityOf, computesAlike, isFunction, variablesFor } from './calls.ts';
import { refold } from './refold.ts';

/** A call of a definition with some constructors among its arguments, and variables elsewhere. */
export interface Pattern {
  readonly args: readonly Term[];
  readonly variables: readonly Head[];
  readonly fields: readonly Head[];
  readonly awaits: Head | 'value' | undefined;
  /** The patterns with a constructor for the awaited variable, by constructor and arity. */
  readonly refinements: Map<string, { pattern: Pattern; fields: Head[] }>;
  /** `null` while it is being found. */
  equation?: Equation | null;
}

export interface Equation {
  readonly result: Term;
  /** It only gets as far as asking which constructor another argument is. */
  readonly isBlocked: boolean;
  /** It shows an encoding. */
  readonly isRaw: boolean;
}

/** `root` is the pattern with no constructor. `inner` computes with the equations of others. */
export function deriveEquation(
  context: Context,
  inner: { term: (term: Term) => Term },
  head: Head,
  root: Pattern,
  pattern: Pattern,
): Equation {
  const { args, fields } = pattern;
  const unfolded = inner.term(apps(erasureOf(head), args));
  if (pattern === root)
    return { result: unfolded, isRaw: unfolded.tag === 'lam', isBlocked: false };

  const parameters = variablesFor(head, args.length);
  const written = betaNormal(apps(erasureOf(head), termsOf(parameters)));
  const inspected = root.variables.indexOf(root.awaits as Head);
  const call = {
    head,
    parameters,
    args,
    fields,
    bodies: [inner.term(written), written],
    inspected,
  };
  const result = refold(unfolded, call, context.opacity);

  const runsField = (part: Term): boolean =>
    part.tag === 'app' && fields.some((field) => part.fn === field.term && isOfNamedType(field));
  const isRaw = result.tag === 'lam' || someSubterm(result, runsField);
  const guessed = isRaw && guessResult(context, head, pattern, inspected);
  if (guessed) return { result: guessed, isRaw: false, isBlocked: false };
  // Where the constructors decide nothing yet, the body folds back into the call itself.
  const whole = apps(head.term, args);
  const isCircular = someSubterm(result, (part) => sameTerm(part, whole));
  return { result, isRaw, isBlocked: isCircular || isBlocked(head, pattern, result) };
}

function isOfNamedType(variable: Head): boolean {
  const former = variable.classifier && headOf(classifierOf(variable));
  return former !== undefined && isGlobal(former) && arityOf(variable) === 0;
}

/** Whether `result` is a case analysis of a variable, with the recursion inside its branches. */
function isBlocked(head: Head, { awaits }: Pattern, result: Term): boolean {
  const { fn, args } = applicationOf(result);
  if (typeof awaits !== 'object' || arityOf(awaits) > 0 || fn === head.term) return false;
  // The variable may stand under a destructor.
  const isAwaited = (part: Term): boolean =>
    part === awaits.term ||
    (part.tag === 'app' && !someHead(part.fn, (x) => !isGlobal(x)) && isAwaited(part.argument));
  const isBranch = (part: Term): boolean => roleOf(fn)?.kind === 'match' || isFunction(part);
  return (
    fn !== awaits.term &&
    args.some(isAwaited) &&
    args.some((part) => isBranch(part) && mentions(part, head))
  );
}

const MOST_MAKERS = 12;
const MOST_GUESSES = 300;

/** A Church encoding leaves no constructor to see, so small terms are tried in its place. */
function guessResult(
  context: Context,
  head: Head,
  pattern: Pattern,
  inspected: number,
): Term | undefined {
  const former = headOf(resultOf(head));
  if (!former || !isGlobal(former)) return undefined;
  const { args, variables, fields } = pattern;
  const makers = makersOf(context.scope, former)
    .filter(({ order }) => order < head.order)
    .slice(0, MOST_MAKERS);
  const recursion = ({ term }: Head): Term => apps(head.term, args.with(inspected, term));
  const atoms = [...termsOf(variables), ...fields.map(recursion)];
  const calls = (arity: number, parts: readonly Term[]): Term[] => {
    let made = makers.filter((maker) => arityOf(maker) === arity).map(({ term }) => term);
    for (let i = 0; i < arity; i++) made = made.flatMap((fn) => parts.map((part) => app(fn, part)));
    return made;
  };
  const small = [...calls(0, []), ...atoms];
  const unary = calls(1, small);
  const call = apps(head.term, args);
  return [...small, ...unary, ...calls(2, atoms), ...calls(1, unary)]
    .slice(0, MOST_GUESSES)
    .find((candidate) => computesAlike(candidate, call, context.opacity));
}
