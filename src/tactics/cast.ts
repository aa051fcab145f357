// `cast`: a `φ`, from an equation or from a typed term.

import { shapeOf } from '../elaborate/unfolding.ts';
import { unlessMisfit } from '../meta/refusal.ts';
import { reversed } from '../meta/trees.ts';
import * as build from '../syntax/build.ts';
import type { Expr } from '../syntax/tree.ts';
import { computesAlike } from '../meta/unfolding/calls.ts';
import type { Goal } from './goal.ts';
import type { Call } from './script.ts';
import { write } from '../meta/write.ts';

export function cast(goal: Goal, call: Call): Expr {
  const { context, erasure } = goal;
  const given = call.term!;
  const { hole, phi } = build;
  const forced = erasure ? write(context, erasure) : undefined;
  const found = unlessMisfit(() => goal.infer(given));
  const equation = found && shapeOf(context, found.type);
  function* candidates(): Generator<Expr> {
    const isProofOfGoal = forced && found && computesAlike(found.type, goal.type, context.opacity);
    if (equation?.tag === 'equation' && !isProofOfGoal) {
      const [left, right] = [write(context, equation.left), write(context, equation.right)];
      yield phi(given, left, right);
      yield phi(reversed(given), right, left);
      yield phi(given, hole(), right);
      return;
    }
    if (forced) yield phi(build.beta(), given, forced);
    yield phi(hole(), given, forced ?? hole());
    // A term of another type can lend its erasure.
    yield phi(hole(), hole(), given);
  }
  return goal.first(candidates());
}
