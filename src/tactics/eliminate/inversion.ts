// `inversion`: `cases` with an equation for each index, and then those equations solved.

import { Failure } from '../../elaborate/failure.ts';
import { shapeOf } from '../../elaborate/unfolding.ts';
import type { Head } from '../../kernel/value.ts';
import { namer } from '../../meta/names.ts';
import * as build from '../../syntax/build.ts';
import type { Expr, Name } from '../../syntax/tree.ts';
import { expectNoCapture } from '../capture.ts';
import type { Goal } from '../goal.ts';
import type { Call } from '../script.ts';
import { EquationSolver } from '../solver.ts';
import { eliminations, withSubjectIntroduced } from './eliminate.ts';
import { type CaseNames, expectGroups, type Request, tooManyNames } from './request.ts';

export const inversion = (goal: Goal, call: Call): Expr =>
  withSubjectIntroduced(goal, call.term!, (inner) => invert(inner, call));

function invert(goal: Goal, call: Call): Expr {
  const { context } = goal;
  const subject = call.term!;
  const variable = subject.kind === 'name' ? context.lookupLocal(subject.text) : undefined;
  if (variable && shapeOf(context, goal.infer(subject).type).tag === 'equation') {
    tooManyNames(call.names ?? call.groups?.flat() ?? [], 0);
    return goal.first([new EquationSolver(goal, [variable]).term([])]);
  }

  const split = (namesFor: Request['namesFor']): { term: Expr; cases: Solved[] } => {
    const bound: CaseNames[] = [];
    const term = goal.first(
      eliminations(goal, {
        subject,
        recursive: false,
        equates: true,
        byRules: true,
        spent: (x) => x === variable,
        namesFor,
        onCase: (names) => bound.push(names),
      }),
    );
    const cases = goal.after(term, subject).map((inner, i) => {
      const { fields, equations } = bound[i]!;
      const named = (name: string): Head => inner.context.lookupLocal(name)!;
      const solver = new EquationSolver(inner, equations.map(named));
      const solved = solver.solutions.map((each) => each.variable);
      return { solver, stays: fields.map((name) => !solved.includes(named(name))) };
    });
    return { term, cases };
  };

  // Which fields remain is known only once the equations are solved, so the split is made twice.
  const { cases } = split(undefined);
  const given = namesByCase(call, cases);
  const { term, cases: named } = split((fields, i) => {
    const names = [...given[i]!];
    const fresh = namer(context, [...names.map(({ text }) => text), ...fields.map((x) => x.name)]);
    return fields.map(({ name }, j) =>
      cases[i]!.solver.absurdity || cases[i]!.stays[j]
        ? (names.shift() ?? build.identifier('_'))
        : build.identifier(fresh(`${name === '_' ? 'x' : name}'`)),
    );
  });
  const spent = variable ? [variable] : [];
  try {
    const result = goal.continuing(term, (_, i) => named[i]!.solver.term(spent), subject);
    expectNoCapture(goal.check(result), given.flat());
    return result;
  } catch (error) {
    // The equations cannot be solved if a name hides one of their variables.
    if (error instanceof Failure) expectNoCapture(goal.check(term), given.flat());
    throw error;
  }
}

interface Solved {
  readonly solver: EquationSolver;
  /** For each field, whether no equation replaces it. */
  readonly stays: readonly boolean[];
}

/** The user's names go to the cases and the fields that remain. */
function namesByCase(call: Call, cases: readonly Solved[]): (readonly Name[])[] {
  const rooms = cases.map(({ solver, stays }) =>
    solver.absurdity ? undefined : stays.filter(Boolean).length,
  );
  const { groups, names = [] } = call;
  if (!groups) {
    const left = [...names];
    const shares = rooms.map((room) => left.splice(0, room ?? 0));
    tooManyNames(names, names.length - left.length);
    return shares;
  }
  // A group for every constructor will do too, as after `cases`.
  const isForAll = groups.length === cases.length;
  if (!isForAll) expectGroups(call, rooms.filter((room) => room !== undefined).length);
  let next = 0;
  return rooms.map((room, i) => {
    if (room === undefined) return [];
    const group = groups[isForAll ? i : next++]!;
    tooManyNames(group, room, 'This case has');
    return group;
  });
}
