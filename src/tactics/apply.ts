// `apply`, and the tactics that apply a constructor.

import { mentions } from '../core/inspect.ts';
import { classifierOf, quote } from '../core/quote.ts';
import { modeOf } from '../core/roles.ts';
import { prefixesOf } from '../core/telescope.ts';
import { constructorsOf } from '../elaborate/datatypes/view.ts';
import { sortOf } from '../elaborate/names.ts';
import { shapeOf } from '../elaborate/unfolding.ts';
import { Unifier } from '../elaborate/infer/unify.ts';
import { evaluate } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { churchScheme } from '../elaborate/datatypes/eliminators.ts';
import { refuse } from '../meta/refusal.ts';
import { namesIn } from '../meta/trees.ts';
import * as build from '../syntax/build.ts';
import { type Expr, nowhere } from '../syntax/tree.ts';
import { Unfolder } from '../meta/unfolding/unfolder.ts';
import { adviceToIntroduce, type Goal } from './goal.ts';
import { freshName, nameFor, notInScope } from '../meta/names.ts';
import type { Call } from './script.ts';
import { DETAILS, lambdaFor, viewsOf, writeCall, writeGlobal } from '../meta/write.ts';

const MOST_ARGUMENTS = 64;

/** Applications of `fn` whose result matches the goal: fewest arguments first, then plainest. */
function* applications(
  goal: Goal,
  fn: Expr,
  type: Term,
  witness?: (unknowns: Head[]) => Map<Head, Expr>,
): Generator<Expr> {
  const { context } = goal;
  const unfolder = new Unfolder(context);
  const unifier = new Unifier(context, (term) => unfolder.term(term));
  const wanted = goal.type;
  const expose = (rest: Term): Term => shapeOf(context, rest);
  for (const { variables: unknowns, result } of prefixesOf(type, { expose, bind: unifier.bind })) {
    if (unknowns.length > MOST_ARGUMENTS) return;
    const { mark } = unifier;
    if (unifier.unify(result, wanted)) {
      guessMiddleTypes(unifier, unknowns);
      const given = witness?.(unknowns);
      for (const detail of DETAILS) {
        yield writeCall(context, unifier, fn, unknowns, detail, (unknown) => given?.get(unknown));
      }
    }
    unifier.undo(mark);
  }
}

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

export function apply(goal: Goal, call: Call): Expr {
  const expr = call.term!;
  const { term, type } = goal.infer(expr);
  function* candidates(): Generator<Expr> {
    // The views of a datatype's value are its encoding.
    const depth = constructorsOf(goal.context, type) ? 0 : undefined;
    for (const view of viewsOf(goal.context, { expr, term, type: evaluate(type) }, depth)) {
      yield* applications(goal, view.expr, quote(view.type));
    }
  }
  return goal.first(candidates(), () => {
    const rows = `  goal  ${goal.show()}\n  type  ${goal.show(type)}`;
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
  const named = context.scope.namesOf(head)[0];
  if (!named) return notInScope(context, head, 'This needs the constructor', nowhere);
  const place = fields.findIndex(({ isType }) => !isType || witnessIsType(goal, witness));
  const given = (unknowns: Head[]): Map<Head, Expr> => {
    const field = unknowns[unknowns.length - fields.length + place];
    return new Map(witness && field ? [[field, witness]] : []);
  };
  const candidates = applications(
    goal,
    writeGlobal(context, named.name),
    quote(named.entry.typed.type),
    given,
  );
  return goal.first(candidates, () =>
    refuse('type-mismatch', `${named.name} cannot make a value of this type:\n  ${goal.show()}`),
  );
}

const witnessIsType = (goal: Goal, witness?: Expr): boolean =>
  witness !== undefined && sortOf(goal.context, witness) === 'type';

/** A Church-encoded value whose constructors have no names is written out. */
function churchValue(goal: Goal, index: number, witness?: Expr): Expr {
  const { binders, cases } = churchScheme(goal.context, goal.type)!;
  const names: string[] = witness ? [...namesIn(witness)] : [];
  const bound = binders.map((x) => {
    names.push(freshName(goal.context, nameFor(x.name, classifierOf(x)), names));
    return names.at(-1)!;
  });
  const args = cases[index]!.variables.map((x, i) => {
    return { mode: modeOf(x), value: (i === 0 && witness) || build.hole() };
  });
  return binders.reduceRight(
    (body, x, i) => lambdaFor(x, bound[i]!, body),
    build.applyAll(build.name(bound[index + 1]!), args),
  );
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
