// `contradiction`, and recognising the types that have no proof.

import { looseOf } from '../core/build.ts';
import { someHead } from '../core/inspect.ts';
import { literals } from '../core/numerals.ts';
import { classifierOf } from '../core/quote.ts';
import { openTelescope } from '../core/telescope.ts';
import type { Context } from '../elaborate/context.ts';
import { churchScheme } from '../elaborate/datatypes/eliminators.ts';
import { isEmptyType } from '../elaborate/datatypes/view.ts';
import { hypothesesOf } from '../elaborate/names.ts';
import { isFalseEquation } from '../elaborate/patterns/no-confusion.ts';
import { FALSE } from '../elaborate/patterns/no-cycle.ts';
import { shapeOf } from '../elaborate/unfolding.ts';
import { attempt } from '../kernel/budget.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { operationOf } from '../meta/arithmetic.ts';
import { refuse } from '../meta/refusal.ts';
import { scaffold } from '../meta/scaffold.ts';
import { computesAlike } from '../meta/unfolding/calls.ts';
import { Unfolder } from '../meta/unfolding/unfolder.ts';
import { DETAILS, write, writeCall, writeType } from '../meta/write.ts';
import * as build from '../syntax/build.ts';
import type { Expr } from '../syntax/tree.ts';
import { eliminations } from './eliminate/eliminate.ts';
import type { Goal } from './goal.ts';
import type { Call } from './script.ts';
import { SimpSet } from './simp/lemmas.ts';
import { refuterByDigits } from './simp/numerals.ts';
import { Simplifier } from './simp/simplifier.ts';
import { fromAbsurd } from './solver.ts';

const STEPS_TO_CALCULATE = 1_000_000;

/** Anything, from a proof of an empty type. */
export function* fromEmpty(goal: Goal, expr: Expr, type: Term): Generator<Expr> {
  if (computesAlike(type, goal.type, goal.context.opacity)) yield expr;
  if (churchScheme(goal.context, type)) {
    yield expr;
    yield scaffold(build.apply(expr, write(goal.context, goal.type), 'type'));
    yield build.apply(expr, write(goal.context, goal.type, true), 'type');
  } else yield* eliminations(goal, { subject: expr, recursive: false });
  // An erased proof can still yield a false equation, which δ takes erased.
  yield build.delta(undefined, build.apply(expr, write(goal.context, FALSE), 'type'));
}

/** Anything, from a claim that arithmetic on large numerals shows to be false. */
function byCalculation(context: Context, expr: Expr, type: Term): Expr | undefined {
  if (!someHead(type, (head) => literals.has(head) || !!operationOf(context, head)))
    return undefined;
  const set = new SimpSet(context, [], [], false, true);
  const calculated = attempt(STEPS_TO_CALCULATE, () =>
    new Simplifier(context, set, false).type(type),
  );
  if (!calculated || calculated.type === type) return undefined;
  const { type: result, toNew } = calculated;
  const refute =
    refuterByDigits(context, result) ??
    (isFalseEquation(context, result) && ((e: Expr): Expr => build.delta(undefined, e)));
  return refute ? refute(build.chi(writeType(context, result), toNew(expr))) : undefined;
}

function* refutations(goal: Goal, expr: Expr, type: Term, isAsked: boolean): Generator<Expr> {
  const { context } = goal;
  const absurd =
    refuterByDigits(context, type)?.(expr) ??
    fromAbsurd(context, expr, type) ??
    byCalculation(context, expr, type);
  if (absurd) return yield absurd;
  if (isEmptyType(context, type)) return yield* fromEmpty(goal, expr, type);
  const pi = shapeOf(context, type);
  if (pi.tag !== 'pi' || looseOf(pi.body) > 0 || !isEmptyType(context, pi.body)) return;

  const premise = goal.within(context.erased(), pi.domain);
  const names = hypothesesOf(context)
    .filter(({ isType }) => !isType)
    .map(({ name }) => build.name(name));
  const isEquation = premise.shape.tag === 'equation';
  const proofs = [...names, ...(isEquation ? [build.beta(), ...names.map(build.symmetry)] : [])];
  const proof =
    proofs.find((each) => premise.accepts(each)) ?? (isAsked ? build.hole() : undefined);
  if (proof)
    yield* fromEmpty(goal, build.apply(expr, proof, pi.erased ? 'erased' : 'plain'), pi.body);
}

/** From a denial of every instance of an equation, as `∀ k. n ≠ suc k`, if one holds by `β`. */
function* byInstance(goal: Goal, expr: Expr, type: Term): Generator<Expr> {
  const { context } = goal;
  const unifier = new Unfolder(context).unifier();
  const { variables, result } = openTelescope(type, { bind: unifier.bind });
  if (variables.length < 2 || !isEmptyType(context, result)) return;
  const premises = variables.filter((x) => {
    const claim = classifierOf(x);
    return claim.tag === 'equation' && unifier.unify(claim.left, claim.right);
  });
  if (variables.some((x) => unifier.isOpen(x) && !premises.includes(x))) return;
  const proofOf = (x: Head): Expr | undefined => (premises.includes(x) ? build.beta() : undefined);
  for (const detail of DETAILS)
    yield* fromEmpty(goal, writeCall(context, unifier, expr, variables, detail, proofOf), result);
}

export function contradiction(goal: Goal, { term }: Pick<Call, 'term'>): Expr {
  if (term) {
    const { type } = goal.infer(term);
    function* given(): Generator<Expr> {
      yield* refutations(goal, term!, type, true);
      yield* byInstance(goal, term!, type);
    }
    return goal.first(given(), () => {
      const message = 'This is neither an equation between distinct values nor an empty type:';
      return refuse('not-a-contradiction', `${message}\n  ${goal.show(type)}`, term);
    });
  }
  function* candidates(): Generator<Expr> {
    const facts = hypothesesOf(goal.context).filter(({ isType }) => !isType);
    for (const x of facts) yield* refutations(goal, build.name(x.name), classifierOf(x), false);
    for (const x of facts) yield* byInstance(goal, build.name(x.name), classifierOf(x));
  }
  return goal.first(candidates(), () => {
    const advice = goal.type.tag === 'pi' ? ' Introduce the premises first, with `intros`.' : '';
    const message = 'No hypothesis equates distinct values, has an empty type or denies another.';
    return refuse('not-a-contradiction', message + advice);
  });
}
