// The arguments that `eapply` sets aside. Each is a hole with a name like `??b`, which is written
// wherever a term needs it. All the holes of one name are filled by the step that determines them.

import { applicationOf } from '../core/applications.ts';
import { apps } from '../core/build.ts';
import { headsIn, someHead } from '../core/inspect.ts';
import { quote } from '../core/quote.ts';
import { mapChildren, substitute, typeApps } from '../core/substitute.ts';
import { fill } from '../document/fill.ts';
import type { Proof } from '../document/proof.ts';
import { leavingNoTrace } from '../document/trial.ts';
import { legibleTerm } from '../elaborate/display/legible.ts';
import { type Hole, holeOf, isSetAside, isUnknown, makeHole } from '../elaborate/holes.ts';
import { Unifier } from '../elaborate/infer/unify.ts';
import { isGlobal } from '../kernel/definitions.ts';
import { evaluate } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { refuse, unlessMisfit } from '../meta/refusal.ts';
import { Unfolder } from '../meta/unfolding/unfolder.ts';
import { write, writeType } from '../meta/write.ts';
import type { OpenGoal } from '../modules/module.ts';
import * as build from '../syntax/build.ts';
import type { Expr } from '../syntax/tree.ts';
import { Goal } from './goal.ts';

/** Yields the types that a tactic could give its goal. `wanted` is the goal's, with unknowns. */
export type Offers = (goal: Goal, unifier: Unifier, wanted: Term) => Iterable<Term>;

const setAsideOf = (head: Head): Hole | undefined => {
  const hole = holeOf(head);
  return hole && isSetAside(hole) ? hole : undefined;
};

export const awaitsSetAside = (type: Term): boolean => someHead(type, (x) => !!setAsideOf(x));

/** Makes a hole for each variable that it is given, under a name that the definition has not used. */
export function settingAside({ origin }: Goal): (variable: Head) => ReturnType<typeof build.hole> {
  const taken = new Set(origin.declaration.outcome.holes.map(({ name }) => name));
  return ({ name: given }) => {
    const stem = `?${/^\p{L}/u.test(given) ? given.replace('/', '') : 'x'}`;
    let name = stem;
    for (let suffix = 2; taken.has(name); suffix++) name = `${stem}${suffix}`;
    taken.add(name);
    return build.hole(name);
  };
}

/** Terms for some of the module's holes, by their places among them, the last first. */
type Fillings = readonly (readonly [place: number, term: Expr])[];

const filled = (proof: Proof, fillings: Fillings): Proof =>
  fillings.reduce((at, [place, term]) => fill(at, 0, term, at.module.goals[place]).proof, proof);

function fillingsBy(
  proof: Proof,
  { declaration }: OpenGoal,
  solutionOf: (hole: Hole) => Term | undefined,
): Fillings {
  return proof.module.goals
    .flatMap(({ hole, context, ...open }, place) => {
      const term = open.declaration === declaration && isSetAside(hole) && solutionOf(hole);
      if (!term) return [];
      const known = context.variables();
      if (someHead(term, (x) => !isGlobal(x) && !isUnknown(x) && !known.includes(x)))
        refuse('unknown-name', `?${hole.name} was set aside before what it would mention.`);
      if (hole.head.isType) return [[place, writeType(context, term)] as const];
      const legible = hole.classifier && legibleTerm(context, term, quote(hole.classifier));
      return [[place, write(context, legible ?? term)] as const];
    })
    .reverse();
}

const MOST_DETERMINATIONS = 20;

/** The document in each way that matching the goal with an offer would fill what is set aside. */
export function* determinations(proof: Proof, index: number, offers: Offers): Generator<Proof> {
  const open = proof.goals[index]!;
  const { classifier } = open.hole;
  const { workspace } = proof;
  const isWaiting = (): boolean => !!classifier && awaitsSetAside(quote(classifier));
  if (!open.declaration.outcome.holes.some(isSetAside) || !workspace.metered(isWaiting)) return;
  const ways = leavingNoTrace(open, () => workspace.metered(() => matches(proof, open, offers)));
  for (const fillings of ways) {
    const next = unlessMisfit(() => filled(proof, fillings));
    if (next) yield next;
  }
}

function matches(proof: Proof, open: OpenGoal, offers: Offers): Fillings[] {
  const goal = Goal.of(open);
  const unfolder = new Unfolder(goal.context);
  const unifier = new Unifier(goal.context, (term) => unfolder.term(term));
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
    return fillingsBy(proof, open, ({ name }) => {
      const unknown = unknowns.get(name);
      if (!unknown || unifier.isOpen(unknown)) return undefined;
      return substitute(unifier.resolve(unknown.term), holes);
    });
  };
  const ways: Fillings[] = [];
  unlessMisfit(() => {
    for (const offer of offers(goal, unifier, wanted)) {
      const { mark } = unifier;
      const fillings = unifier.unify(offer, wanted) && unlessMisfit(solved);
      unifier.undo(mark);
      if (fillings && ways.push(fillings) === MOST_DETERMINATIONS) return;
    }
  });
  return ways;
}

/** Fills each hole that is set aside, and whose erasure the checking of other terms has forced. */
export function withForcedFilled(proof: Proof): Proof {
  for (const open of proof.module.goals) {
    const { erasure, name } = open.hole;
    if (!isSetAside(open.hole) || !erasure || headsIn(erasure).some(isUnknown)) continue;
    const solution = (hole: Hole): Term | undefined => (hole.name === name ? erasure : undefined);
    const next = unlessMisfit(() =>
      filled(
        proof,
        proof.workspace.metered(() => fillingsBy(proof, open, solution)),
      ),
    );
    if (next) return withForcedFilled(next);
  }
  return proof;
}
