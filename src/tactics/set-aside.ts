// The arguments that `eapply` sets aside. Each is a hole with a name like `??b`, which is written
// wherever a term needs it. All the holes of one name are filled by the step that determines them.

import { applicationOf } from '../core/applications.ts';
import { apps } from '../core/build.ts';
import { erase } from '../core/erase.ts';
import { headsIn, someHead, someSubterm } from '../core/inspect.ts';
import { quote } from '../core/quote.ts';
import { betaNormal } from '../core/reduce.ts';
import { mapChildren, substitute, typeApps } from '../core/substitute.ts';
import type { Context } from '../elaborate/context.ts';
import { legibleTerm } from '../elaborate/display/legible.ts';
import { type Hole, holeOf, isSetAside, isUnknown, makeHole } from '../elaborate/holes.ts';
import type { Unifier } from '../elaborate/infer/unify.ts';
import { isGlobal } from '../kernel/definitions.ts';
import { evaluate } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { isMisfit, refuse, unlessMisfit } from '../meta/refusal.ts';
import { Unfolder } from '../meta/unfolding/unfolder.ts';
import { write, writeType } from '../meta/write.ts';
import * as build from '../syntax/build.ts';
import type { Expr } from '../syntax/tree.ts';
import { Goal } from './goal.ts';
import { demandOf, type GoalId, type ProofState } from './state.ts';

/** Yields the types that a tactic could give its goal. `wanted` is the goal's, with unknowns. */
export type Offers = (goal: Goal, unifier: Unifier, wanted: Term) => Iterable<Term>;

const setAsideOf = (head: Head): Hole | undefined => {
  const hole = holeOf(head);
  return hole && isSetAside(hole) ? hole : undefined;
};

export const awaitsSetAside = (type: Term): boolean => someHead(type, (x) => !!setAsideOf(x));

/** Makes a hole for each variable that it is given, under a name that the definition has not used. */
export function settingAside({ state }: Goal): (variable: Head) => ReturnType<typeof build.hole> {
  const taken = new Set([...state.holes.keys()].map(({ name }) => name));
  return ({ name: given }) => {
    const stem = `?${/^\p{L}/u.test(given) ? given.replace('/', '') : 'x'}`;
    let name = stem;
    for (let suffix = 2; taken.has(name); suffix++) name = `${stem}${suffix}`;
    taken.add(name);
    return build.hole(name);
  };
}

type Fillings = ReadonlyMap<GoalId, Expr>;

/** A function that was given to a lemma leaves redexes in its conclusion, which need annotations. */
function legible(context: Context, term: Term, type: Term): Term {
  const hasRedex = someSubterm(erase(term), (part) => part.tag === 'app' && part.fn.tag === 'lam');
  const reduced = hasRedex ? legibleTerm(context, betaNormal(erase(term)), type) : undefined;
  return reduced ?? legibleTerm(context, term, type) ?? term;
}

function fillingsBy(state: ProofState, solutionOf: (hole: Hole) => Term | undefined): Fillings {
  const fillings = new Map<GoalId, Expr>();
  for (const [hole, id] of state.holes) {
    const term = isSetAside(hole) && solutionOf(hole);
    if (!term) continue;
    const { context, classifier, isType } = demandOf(hole, state.draft);
    const known = context.variables();
    if (someHead(term, (x) => !isGlobal(x) && !isUnknown(x) && !known.includes(x)))
      refuse('unknown-name', `?${hole.name} was set aside before what it would mention.`);
    const shown = !isType && classifier ? legible(context, term, quote(classifier)) : term;
    fillings.set(id, (isType ? writeType : write)(context, shown));
  }
  return fillings;
}

const MOST_DETERMINATIONS = 20;

/** Each way in which matching the goal with an offer would fill what is set aside. */
export function determinations(state: ProofState, id: GoalId, offers: Offers): Fillings[] {
  const { classifier } = state.holeOf(id);
  if (!classifier || !state.hasSetAside || !awaitsSetAside(quote(classifier))) return [];
  const ways: Fillings[] = [];
  unlessMisfit(() => {
    for (const match of matches(Goal.of(state, id), offers)) {
      const fillings = unlessMisfit(match);
      if (fillings && ways.push(fillings) === MOST_DETERMINATIONS) return;
    }
  });
  return ways;
}

/** Why the first offer that matches cannot fill what is set aside, or then fails `check`. */
export function obstacleTo(goal: Goal, offers: Offers, check: (filled: Goal) => void): string {
  try {
    const [match] = matches(goal, offers);
    if (match) check(Goal.of(goal.state.assignedAll(match()), goal.id));
    return '';
  } catch (error) {
    if (!isMisfit(error)) throw error;
    return (error as Error).message;
  }
}

/** The fillings for an offer must be asked for before the next offer is. */
function* matches(goal: Goal, offers: Offers): Generator<() => Fillings> {
  const unifier = new Unfolder(goal.context).unifier();
  const unknowns = new Map<string | undefined, Head>();
  const withUnknowns = (term: Term): Term => {
    const { fn, args } = applicationOf(term);
    const hole = fn.tag === 'ref' ? setAsideOf(fn.head) : undefined;
    if (!hole?.classifier) return mapChildren(term, 0, withUnknowns);
    if (!unknowns.has(hole.name))
      unknowns.set(hole.name, unifier.fresh(hole.name!, withUnknowns(quote(hole.classifier))));
    const rest = args.slice(hole.variables.length).map(withUnknowns);
    return (hole.head.isType ? typeApps : apps)(unknowns.get(hole.name)!.term, rest);
  };
  const wanted = withUnknowns(goal.type);

  /** What the offer leaves open in a solution is set aside in its turn. */
  const solved = (): Fillings => {
    const setAside = settingAside(goal);
    const own = [...unknowns.values()];
    const holes = new Map<Head, Term>();
    for (const x of new Set(own.flatMap(({ term }) => unifier.openIn(term)))) {
      const expr = own.includes(x) ? build.hole(x.name) : setAside(x);
      holes.set(x, makeHole(goal.context.restart(), expr, evaluate(unifier.typeOf(x)), x.isType));
    }
    return fillingsBy(goal.state, ({ name }) => {
      const unknown = unknowns.get(name);
      if (!unknown || unifier.isOpen(unknown)) return undefined;
      return substitute(unifier.resolve(unknown.term), holes);
    });
  };
  for (const offer of offers(goal, unifier, wanted)) {
    const { mark } = unifier;
    if (unifier.unify(offer, wanted)) yield solved;
    unifier.undo(mark);
  }
}

/** Fills each hole that is set aside, and whose erasure the checking of other terms has forced. */
export function withForcedFilled(state: ProofState): ProofState {
  for (const { erasure, name } of state.hasSetAside ? state.holes.keys() : []) {
    if (!isSetAside({ name }) || !erasure || headsIn(erasure).some(isUnknown)) continue;
    const solution = (hole: Hole): Term | undefined => (hole.name === name ? erasure : undefined);
    const next = unlessMisfit(() => state.assignedAll(fillingsBy(state, solution)));
    if (next) return withForcedFilled(next);
  }
  return state;
}
