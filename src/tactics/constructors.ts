// The tactics that apply a constructor.

import { headOf } from '../core/applications.ts';
import { classifierOf, quote } from '../core/quote.ts';
import { modeOf } from '../core/roles.ts';
import type { Context } from '../elaborate/context.ts';
import { churchScheme, findRuleInduction } from '../elaborate/datatypes/eliminators.ts';
import { makersOf } from '../elaborate/datatypes/makers.ts';
import {
  type Constructor,
  constructorsOf,
  datatypeOf,
  encodingOf,
} from '../elaborate/datatypes/view.ts';
import { sortOf } from '../elaborate/sorts.ts';
import type { Head } from '../kernel/value.ts';
import { nameFor, namer, notInScope } from '../meta/names.ts';
import { refuse } from '../meta/refusal.ts';
import { namesIn } from '../meta/trees.ts';
import { lambdasFor, writeGlobal } from '../meta/write.ts';
import { premisesAmong } from '../rewriting/lemmas.ts';
import * as build from '../syntax/build.ts';
import { type Expr, nowhere } from '../syntax/tree.ts';
import { applications, instancesOf, offersOf, type Rule } from './apply.ts';
import { refl } from './basic.ts';
import { adviceToIntroduce, type Goal } from './goal.ts';
import { ownHypotheses } from './restate.ts';
import type { Call } from './script.ts';
import type { Offers } from './set-aside.ts';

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
