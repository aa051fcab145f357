// `apply`, and the tactics that apply a constructor.

import { headOf } from '../core/applications.ts';
import { mentions } from '../core/inspect.ts';
import { classifierOf, quote } from '../core/quote.ts';
import { modeOf } from '../core/roles.ts';
import { prefixesOf, type Telescope } from '../core/telescope.ts';
import type { Context } from '../elaborate/context.ts';
import { churchScheme, findRuleInduction } from '../elaborate/datatypes/eliminators.ts';
import { makersOf } from '../elaborate/datatypes/makers.ts';
import {
  type Constructor,
  constructorsOf,
  datatypeOf,
  encodingOf,
} from '../elaborate/datatypes/view.ts';
import type { Unifier } from '../elaborate/infer/unify.ts';
import { sortOf } from '../elaborate/sorts.ts';
import { shapeOf } from '../elaborate/unfolding.ts';
import { evaluate } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { nameFor, namer, notInScope } from '../meta/names.ts';
import { refuse } from '../meta/refusal.ts';
import { namesIn } from '../meta/trees.ts';
import { Unfolder } from '../meta/unfolding/unfolder.ts';
import { DETAILS, lambdasFor, viewsOf, writeCall, writeGlobal } from '../meta/write.ts';
import { premisesAmong } from '../rewriting/lemmas.ts';
import * as build from '../syntax/build.ts';
import { type Expr, nowhere } from '../syntax/tree.ts';
import { refl } from './basic.ts';
import { isEquivalence } from './equivalences.ts';
import { adviceToIntroduce, type Goal } from './goal.ts';
import { ownHypotheses, restatement } from './restate.ts';
import type { Call } from './script.ts';
import { type Offers, settingAside } from './set-aside.ts';
import { withParts } from './simp/connectives.ts';

const MOST_ARGUMENTS = 64;

/** Supplies arguments for some of the unknowns, once the others have been matched. */
type Supply = (unknowns: readonly Head[], unifier: Unifier) => Map<Head, Expr>;

/** `type` given no argument, then one, and so on, each an unknown. */
function* instancesOf(context: Context, unifier: Unifier, type: Term): Generator<Telescope> {
  const expose = (rest: Term): Term => shapeOf(context, rest);
  for (const prefix of prefixesOf(type, { expose, bind: unifier.bind })) {
    if (prefix.variables.length > MOST_ARGUMENTS) return;
    yield prefix;
  }
}

/** A function, as a term and as a type. */
interface Rule {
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
const applications = (goal: Goal, rules: readonly Rule[], supply?: Supply): Generator<Expr> =>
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

const offersOf = (functions: (goal: Goal) => Rule[]): Offers =>
  function* (goal, unifier) {
    for (const { type } of functions(goal))
      for (const { result } of instancesOf(goal.context, unifier, type)) yield result;
  };

/** For a search: each hypothesis and constructor, with its premises matched against hypotheses. */
export const offersOfRules: Offers = function* (goal, unifier, wanted) {
  const { context } = goal;
  const facts = ownHypotheses(context)
    .filter(({ isType }) => !isType)
    .map(classifierOf)
    .reverse();
  for (const type of [...facts, ...constructorsInTurn(goal).map((each) => each.type)]) {
    for (const { variables, result } of instancesOf(context, unifier, type)) {
      const { mark } = unifier;
      if (!unifier.unify(result, wanted)) continue;
      for (const premise of premisesAmong(variables, [...variables.map(classifierOf), result]))
        facts.some((fact) => unifier.unify(classifierOf(premise), fact));
      yield wanted;
      unifier.undo(mark);
    }
  }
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

function construct(goal: Goal, index: number, count: number, what: string, witness?: Expr): Expr {
  const { context } = goal;
  const constructors = constructorsOf(context, goal.type);
  if ((constructors ?? churchScheme(context, goal.type)?.cases)?.length !== count)
    refuse('wrong-shape', `The goal is not ${what}:\n  ${goal.show()}${adviceToIntroduce(goal)}`);
  if (!constructors) return goal.first([churchValue(goal, index, witness)]);
  const { head, fields } = constructors[index]!;
  const rule = constructorNamed(context, head);
  const place = fields.findIndex(({ isType }) => !isType || witnessIsType(goal, witness));
  const given = (unknowns: readonly Head[]): Map<Head, Expr> => {
    const field = unknowns[unknowns.length - fields.length + place];
    return new Map(witness && field ? [[field, witness]] : []);
  };
  return goal.first(applications(goal, [rule], given), () =>
    refuse('type-mismatch', `${rule.name} cannot make a value of this type:\n  ${goal.show()}`),
  );
}

function constructorNamed(context: Context, head: Head): Rule & { name: string } {
  const { name, entry } =
    context.scope.namesOf(head)[0] ??
    notInScope(context, head, 'This needs the constructor', nowhere);
  return { name, expr: writeGlobal(context, name), type: quote(entry.typed.type) };
}

/** As they are declared. An eliminator may have its step first, so there the base cases go first. */
function constructorsInTurn({ context, type }: Goal): Rule[] {
  const { encoding, constructors = [] } = datatypeOf(context, type) ?? {};
  const rules =
    encoding?.kind === 'declared' ? undefined : findRuleInduction(context, type)?.scheme;
  if (rules) {
    // The principle does not name the rules, but they are the first to be defined.
    const makers = makersOf(context.scope, headOf(classifierOf(rules.subject!))!);
    return makers.slice(0, rules.cases.length).map((head) => constructorNamed(context, head));
  }
  const rank = ({ recursiveFields }: Constructor): number =>
    Number(encoding?.kind !== 'declared' && recursiveFields.length > 0);
  return constructors
    .toSorted((a, b) => rank(a) - rank(b))
    .map(({ head }) => constructorNamed(context, head));
}

export const offersOfConstructors: Offers = offersOf(constructorsInTurn);

export function constructor(goal: Goal): Expr {
  const { context, type } = goal;
  if (goal.shape.tag === 'equation') return refl(goal);
  const constructors = constructorsInTurn(goal);
  if (constructors.length === 0 && isIntersection(goal)) return split(goal);
  function* candidates(): Generator<Expr> {
    yield* applications(goal, constructors);
    if (constructors.length === 0 && churchScheme(context, type)?.cases.length)
      yield churchValue(goal, 0);
  }
  return goal.first(candidates(), () => {
    const shown = `\n  ${goal.show()}${adviceToIntroduce(goal)}`;
    if (!encodingOf(context, type)) refuse('wrong-shape', `The goal is no datatype:${shown}`);
    return refuse('type-mismatch', `No constructor makes a value of this type:${shown}`);
  });
}

const witnessIsType = (goal: Goal, witness?: Expr): boolean =>
  witness !== undefined && sortOf(goal.context, witness) === 'type';

/** A Church-encoded value whose constructors have no names is written out. */
function churchValue(goal: Goal, index: number, witness?: Expr): Expr {
  const { binders, cases } = churchScheme(goal.context, goal.type)!;
  const fresh = namer(goal.context, witness && namesIn(witness));
  const bound = binders.map((x) => fresh(nameFor(x.name, classifierOf(x))));
  const args = cases[index]!.variables.map((x, i) => {
    return { mode: modeOf(x), value: (i === 0 && witness) || build.hole() };
  });
  return lambdasFor(binders, build.applyAll(build.name(bound[index + 1]!), args), bound);
}

/** A datatype's own encoding may be an intersection, and is not what the user means to split. */
const isIntersection = (goal: Goal): boolean =>
  goal.shape.tag === 'iota' && !constructorsOf(goal.context, goal.type);

export const split = (goal: Goal): Expr =>
  isIntersection(goal)
    ? build.pair(build.hole(), build.hole())
    : construct(goal, 0, 1, 'a pair or an intersection');

export const exists = (goal: Goal, { term }: Call): Expr =>
  isIntersection(goal)
    ? goal.first([build.pair(term!, build.hole())])
    : construct(goal, 0, 1, 'a Σ or an intersection', term);

export const left = (goal: Goal): Expr => construct(goal, 0, 2, 'a choice between two');
export const right = (goal: Goal): Expr => construct(goal, 1, 2, 'a choice between two');
