// The tactics that stand for one form of term.

import { equation, looseOf } from '../core/build.ts';
import { classifierOf, quote } from '../core/quote.ts';
import { declare, instantiate } from '../core/substitute.ts';
import type { Context } from '../elaborate/context.ts';
import { isEmptyType } from '../elaborate/datatypes/view.ts';
import { show } from '../elaborate/display/display.ts';
import { isStuck } from '../elaborate/holes.ts';
import { hypothesesOf } from '../elaborate/names.ts';
import { shapeOf } from '../elaborate/unfolding.ts';
import { attempt } from '../kernel/budget.ts';
import { convertible, whnf } from '../kernel/convert.ts';
import { evaluate } from '../kernel/evaluate.ts';
import { isKind, type Term } from '../kernel/term.ts';
import type { Head, Value } from '../kernel/value.ts';
import { freshName, freshNameFor } from '../meta/names.ts';
import { refuse } from '../meta/refusal.ts';
import { scaffold } from '../meta/scaffold.ts';
import { lambdaFor, viewsOf, write } from '../meta/write.ts';
import * as build from '../syntax/build.ts';
import type { Expr, Name } from '../syntax/tree.ts';
import { holesOf } from '../syntax/walk.ts';
import { expectNoCapture } from './capture.ts';
import { adviceToIntroduce, type Goal } from './goal.ts';
import { restatement } from './restate.ts';
import type { Call } from './script.ts';
import { awaitsSetAside, obstacleTo, type Offers } from './set-aside.ts';

/** Stops at a definition, which may be a datatype's encoding, unless it starts at one. */
export function spelledOutArguments(goal: Goal): number {
  let count = 0;
  const start = isEmptyType(goal.context, goal.type) ? goal.type : goal.shape;
  for (let type = start; type.tag === 'pi'; type = type.body) count++;
  return count;
}

/** A name that is not given is invented, and is none of those `reserved`. */
export function introduce(
  goal: Goal,
  names: readonly (Name | undefined)[],
  reserved: readonly string[] = [],
): Expr {
  const given = names.filter((name) => name !== undefined);
  const under = (context: Context, type: Term, i: number): Expr => {
    if (i === names.length) return build.hole();
    const pi = quote(whnf(evaluate(type), context.opacity));
    if (pi.tag !== 'pi') {
      const what = names[i] ? ` as ${names[i].text}` : '';
      const shown = show(context, type);
      const message = `There is nothing to introduce${what}: the goal is not a function type.`;
      return refuse('not-a-function', `${message}\n  ${shown}`, names[i]);
    }
    const name = names[i]?.text ?? freshNameFor(context, pi, reserved);
    const variable = declare(name, pi.domain, pi.erased);
    const body = under(context.bind(variable), instantiate(pi.body, variable.term), i + 1);
    if (isKind(pi)) return build.binder('λ', name, write(context, pi.domain), body);
    return lambdaFor(pi, name, body);
  };
  const term = under(goal.context, goal.type, 0);
  expectNoCapture(goal.check(term), given);
  return term;
}

export const refine = (goal: Goal, { term }: Call): Expr => goal.first([term!]);

export function exact(goal: Goal, call: Call): Expr {
  const hole = holesOf(call.term!).find(({ block }) => !block);
  if (hole) refuse('open-hole', '`exact` takes a whole term. Use `refine` to leave holes.', hole);
  return refine(goal, call);
}

export const offersOfTerm =
  ({ term }: Call): Offers =>
  (goal) => [goal.infer(term!).type];

export const offersOfHypotheses: Offers = ({ context }) =>
  hypothesesAndViews(context).map(({ type }) => quote(type));

export const offersOfRefl: Offers = ({ context }, _, wanted) => {
  const shape = shapeOf(context, wanted);
  return shape.tag === 'equation' ? [equation(shape.left, shape.left)] : [];
};

export function assumption(goal: Goal): Expr {
  // Much is let pass while it is stuck on a hole, though no filling would make it true.
  const isWaiting = awaitsSetAside(goal.type);
  const all = hypothesesAndViews(goal.context);
  const fitting = isWaiting
    ? undefined
    : (hypothesisFor(goal) ?? all.find(({ expr }) => goal.accepts(expr))?.expr);
  // If one has the goal's type and still does not fit, the reason is worth telling.
  return (
    fitting ??
    goal.first(ofSameType(goal), () => {
      const check = (filled: Goal): void =>
        ofSameType(filled).forEach((each) => filled.check(each));
      const obstacle = isWaiting && obstacleTo(goal, offersOfHypotheses, check);
      const message = obstacle
        ? `A hypothesis matches the goal, but cannot be used:\n  ${goal.show()}\n${obstacle}`
        : `No hypothesis has the type of the goal:\n  ${goal.show()}`;
      return refuse('no-assumption', message);
    })
  );
}

const ofSameType = (goal: Goal): Expr[] =>
  hypothesesAndViews(goal.context).flatMap((each) => (hasTypeOf(goal, each) ? [each.expr] : []));

/** So that a hypothesis whose terms diverge does not stand in the way of one that fits. */
const STEPS_FOR_A_HYPOTHESIS = 100_000;

/** One that `exact` is quickly seen to accept. Those of the goal's very type come first. */
export function hypothesisFor(goal: Goal): Expr | undefined {
  const all = hypothesesAndViews(goal.context);
  const first = (test: (each: Hypothesis) => boolean): Expr | undefined =>
    all.find((each) => attempt(STEPS_FOR_A_HYPOTHESIS, () => test(each)))?.expr;
  return (
    first((each) => hasTypeOf(goal, each) && goal.accepts(each.expr)) ??
    first(({ expr }) => goal.accepts(expr))
  );
}

interface Hypothesis {
  readonly expr: Expr;
  readonly type: Value;
}

/** The latest first, and whole hypotheses before views. */
export function hypothesesAndViews(context: Context): Hypothesis[] {
  const views = hypothesesOf(context).map(({ name, term, classifier }) => [
    ...viewsOf(context, { expr: build.name(name), term, type: classifier! }),
  ]);
  return [...views.map((each) => each[0]!), ...views.flatMap((each) => each.slice(1))];
}

const hasTypeOf = (goal: Goal, { type }: Hypothesis): boolean =>
  convertible(type, evaluate(goal.type), goal.context.opacity);

export function expectEquationGoal(goal: Goal, tactic: string): void {
  if (goal.shape.tag === 'equation' || isStuck(evaluate(goal.shape))) return;
  const advice = adviceToIntroduce(goal);
  refuse(
    'not-an-equation',
    `${tactic} needs an equation, and the goal is\n  ${goal.show()}${advice}`,
  );
}

export function refl(goal: Goal): Expr {
  expectEquationGoal(goal, 'refl');
  const forced = goal.erasure && build.beta(write(goal.context, goal.erasure));
  return goal.first(forced ? [build.beta(), forced] : [build.beta()]);
}

export function symmetry(goal: Goal): Expr {
  expectEquationGoal(goal, 'symmetry');
  return build.symmetry(build.hole());
}

export function symmetryIn(goal: Goal, hypothesis: Head): Expr {
  const { context } = goal;
  const name = build.name(hypothesis.name);
  const shape = shapeOf(context, classifierOf(hypothesis));
  const denied = shape.tag === 'pi' && !shape.erased && shape.domain;
  if (
    denied &&
    denied.tag === 'equation' &&
    looseOf(shape.body) === 0 &&
    isEmptyType(context, shape.body)
  ) {
    const e = freshName(context, 'e');
    const turned = write(context, equation(denied.right, denied.left));
    const value = build.binder('λ', e, turned, build.apply(name, build.symmetry(build.name(e))));
    return goal.first([restatement(hypothesis, undefined, value)]);
  }
  return goal.first([restatement(hypothesis, undefined, build.symmetry(name))]);
}

export function have(goal: Goal, { names, type, term }: Call): Expr {
  const claim = build.local(names![0]!.text, type, term ?? build.hole(), build.hole());
  expectNoCapture(goal.check(claim), names!);
  return claim;
}

export const offersOfChange =
  (call: Call): Offers =>
  (goal) =>
    goal.after(change(goal, call)).map(({ type }) => type);

export const change = (goal: Goal, { term }: Call): Expr =>
  goal.first([scaffold(build.chi(term, build.hole()))]);
