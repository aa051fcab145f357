// `apply` and `eapply`: the calls of a function whose result or premise matches.

import { mentions } from '../core/inspect.ts';
import { classifierOf, quote } from '../core/quote.ts';
import { prefixesOf, type Telescope } from '../core/telescope.ts';
import type { Context } from '../elaborate/context.ts';
import { constructorsOf } from '../elaborate/datatypes/view.ts';
import type { Unifier } from '../elaborate/infer/unify.ts';
import { shapeOf } from '../elaborate/unfolding.ts';
import { evaluate } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { refuse } from '../meta/refusal.ts';
import { Unfolder } from '../meta/unfolding/unfolder.ts';
import { DETAILS, viewsOf, writeCall } from '../meta/write.ts';
import * as build from '../syntax/build.ts';
import type { Expr } from '../syntax/tree.ts';
import { isEquivalence } from './equivalences.ts';
import type { Goal } from './goal.ts';
import { restatement } from './restate.ts';
import type { Call } from './script.ts';
import { type Offers, settingAside } from './set-aside.ts';
import { withParts } from './simp/connectives.ts';

const MOST_ARGUMENTS = 64;

/** Supplies arguments for some of the unknowns, once the others have been matched. */
type Supply = (unknowns: readonly Head[], unifier: Unifier) => Map<Head, Expr>;

/** `type` given no argument, then one, and so on, each an unknown. */
export function* instancesOf(context: Context, unifier: Unifier, type: Term): Generator<Telescope> {
  const expose = (rest: Term): Term => shapeOf(context, rest);
  for (const prefix of prefixesOf(type, { expose, bind: unifier.bind })) {
    if (prefix.variables.length > MOST_ARGUMENTS) return;
    yield prefix;
  }
}

/** A function, as a term and as a type. */
export interface Rule {
  readonly expr: Expr;
  readonly type: Term;
}

/** Calls of `rules` that `fit`: fewest arguments first, then plainest. */
function* calls(
  context: Context,
  rules: readonly Rule[],
  fit: (instance: Telescope, unifier: Unifier) => ReadonlyMap<Head, Expr> | false,
): Generator<Expr> {
  const unifier = new Unfolder(context).unifier();
  for (const { expr, type } of rules) {
    for (const instance of instancesOf(context, unifier, type)) {
      const { mark } = unifier;
      const given = fit(instance, unifier);
      if (!given) continue;
      for (const detail of DETAILS)
        yield writeCall(context, unifier, expr, instance.variables, detail, (x) => given.get(x));
      unifier.undo(mark);
    }
  }
}

/** Those whose result matches the goal. */
export const applications = (
  goal: Goal,
  rules: readonly Rule[],
  supply?: Supply,
): Generator<Expr> =>
  calls(goal.context, rules, ({ variables, result }, unifier) => {
    if (!unifier.unify(result, goal.type)) return false;
    guessMiddleTypes(unifier, variables);
    return supply?.(variables, unifier) ?? new Map();
  });

/**
 * The type of a term that only equations mention, as in `trans`, is likely that of its neighbour.
 */
function guessMiddleTypes(unifier: Unifier, unknowns: readonly Head[]): void {
  unknowns.forEach((unknown, i) => {
    const neighbour = unknowns[i - 1];
    if (
      !unifier.isOpen(unknown) ||
      !unknown.isType ||
      !neighbour?.isType ||
      unifier.isOpen(neighbour)
    )
      return;
    const users = unknowns.filter((other) => mentions(classifierOf(other), unknown));
    const isIdle =
      users.length > 0 &&
      users.every((other) => other.erased && classifierOf(other) === unknown.term);
    if (isIdle && classifierOf(neighbour).tag === 'star')
      unifier.unify(unknown.term, neighbour.term);
  });
}

/** The term that the user gave, then its views. */
function functionsIn(goal: Goal, written: Expr): Rule[] {
  const expr = goal.generalized(written);
  const { term, type } = goal.infer(expr);
  if (isEquivalence({ type })) return withParts(goal.context, { expr, type }).slice(0, 3);
  // The views of a datatype's value are its encoding.
  const depth = constructorsOf(goal.context, type) ? 0 : undefined;
  const views = viewsOf(goal.context, { expr, term, type: evaluate(type) }, depth);
  return [...views].map((view) => ({ expr: view.expr, type: quote(view.type) }));
}

export const offersOf = (functions: (goal: Goal) => Rule[]): Offers =>
  function* (goal, unifier) {
    for (const { type } of functions(goal))
      for (const { result } of instancesOf(goal.context, unifier, type)) yield result;
  };

export const offersOfApply = ({ term }: Call): Offers => offersOf((at) => functionsIn(at, term!));

export const apply = (goal: Goal, { term }: Call): Expr => applying(goal, term!);

export const eapply = (goal: Goal, { term }: Call): Expr =>
  applying(goal, term!, (unknowns, unifier) => {
    const open = unknowns.filter((x) => unifier.isOpen(x));
    const mentioned = open.filter((x) => open.some((y) => mentions(unifier.typeOf(y), x)));
    const setAside = settingAside(goal);
    return new Map(mentioned.map((x) => [x, setAside(x)]));
  });

/** Forward: the hypothesis becomes the first argument that it fits, and is replaced by the result. */
export function applyIn(goal: Goal, hypothesis: Head, { term }: Call): Expr {
  const functions = functionsIn(goal, term!);
  const values = calls(goal.context, functions, ({ variables, result }, unifier) => {
    const premise = variables.at(-1);
    if (!premise || premise.isType || mentions(result, premise)) return false;
    const fits = unifier.unify(classifierOf(premise), classifierOf(hypothesis));
    return fits && new Map([[premise, build.name(hypothesis.name)]]);
  });
  function* candidates(): Generator<Expr> {
    for (const value of values) yield restatement(hypothesis, undefined, value);
  }
  return goal.first(candidates(), () => {
    const rows = `  given  ${goal.show(classifierOf(hypothesis))}\n  type   ${goal.show(functions[0]!.type)}`;
    return refuse('type-mismatch', `No premise of this matches ${hypothesis.name}.\n${rows}`, term);
  });
}

function applying(goal: Goal, expr: Expr, supply?: Supply): Expr {
  const functions = functionsIn(goal, expr);
  return goal.first(applications(goal, functions, supply), () => {
    const rows = `  goal  ${goal.show()}\n  type  ${goal.show(functions[0]!.type)}`;
    return refuse(
      'type-mismatch',
      `However many arguments this is given, its result does not match the goal.\n${rows}\n` +
        'If it does for particular arguments, write them after it.',
      expr,
    );
  });
}
