// The goals of a document as plain data.

import { mentions } from '../core/inspect.ts';
import { classifierOf, quote } from '../core/quote.ts';
import type { Hole } from '../elaborate/holes.ts';
import type { Scope } from '../elaborate/scope.ts';
import type { Head } from '../kernel/value.ts';
import { describeGoal, type Goal, type GoalStyle } from '../modules/report.ts';
import type { Proof } from './proof.ts';

const described = new WeakMap<Hole, { key: string; scope: Scope; goal: Goal }>();

export function describeGoals(proof: Proof, style: GoalStyle): Goal[] {
  return proof.goals.map((open) => {
    // A goal may speak of the other holes of its definition, which are numbered in a row.
    const first = open.declaration.outcome.holes.find(({ name }) => name === undefined);
    const key = `${first && open.context.labelOf(first)} ${style.width} ${style.explicit}`;
    const { scope } = open.context;
    const known = described.get(open.hole);
    if (known?.key === key && known.scope === scope) return known.goal;
    const goal = describeGoal(open, style);
    if (!style.explicit) {
      const variables = open.context.variables();
      const shown = proof.workspace.metered(() => variablesInPlay(open.hole));
      goal.context = goal.context.filter((_, i) => shown.has(variables[i]!));
    }
    described.set(open.hole, { key, scope, goal });
    return goal;
  });
}

/** The variables that have a name here, and those that the goal or these depend on. */
export function variablesInPlay({ context, classifier, erasure }: Hole): Set<Head> {
  const variables = context.variables();
  const hasName = (variable: Head): boolean => context.lookupLocal(variable.name) === variable;
  if (variables.every(hasName)) return new Set(variables);
  const users = [classifier && quote(classifier), erasure].filter((term) => term !== undefined);
  const inPlay = new Set<Head>();
  for (const variable of variables.reverse()) {
    if (!hasName(variable) && !users.some((term) => mentions(term, variable))) continue;
    inPlay.add(variable);
    if (variable.classifier) users.push(classifierOf(variable));
  }
  return inPlay;
}
