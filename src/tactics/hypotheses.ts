// `specialize`, `clear`, `revert` and `generalize`.

import { arrow } from '../core/build.ts';
import { erase } from '../core/erase.ts';
import { mentions } from '../core/inspect.ts';
import { classifierOf } from '../core/quote.ts';
import { modeOf } from '../core/roles.ts';
import { declare, typeApp } from '../core/substitute.ts';
import { inferMotive } from '../elaborate/expect.ts';
import { asShown } from '../elaborate/holes.ts';
import { evaluate } from '../kernel/evaluate.ts';
import { star, type Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { freshName } from '../meta/names.ts';
import { refuse } from '../meta/refusal.ts';
import { scaffold } from '../meta/scaffold.ts';
import { calleeOf } from '../meta/trees.ts';
import { lambdaFor, write, writeType } from '../meta/write.ts';
import * as build from '../syntax/build.ts';
import type { Expr, Name } from '../syntax/tree.ts';
import { expectNoCapture } from './capture.ts';
import type { Goal } from './goal.ts';
import {
  clearing,
  dependentsOf,
  polished,
  restatement,
  substituted,
  variableNamed,
} from './restate.ts';
import type { Call } from './script.ts';

export function specialize(goal: Goal, { term }: Call): Expr {
  const callee = calleeOf(term!);
  if (callee.kind !== 'name' || callee === term)
    refuse('usage', 'Write a hypothesis and its arguments, as in `specialize h 0`.', term);
  const variable = variableNamed(goal, callee);
  return polished(goal, variable, goal.first([restatement(variable, undefined, term!)]));
}

/** What its module defines depends on a parameter unseen, so that must stay. */
function removable(goal: Goal, name: Name): Head {
  const variable = variableNamed(goal, name);
  if (goal.parameters.includes(variable))
    refuse('name-in-use', `${name.text} is a parameter of the module, so it must stay.`, name);
  return variable;
}

export function clear(goal: Goal, { names }: Call): Expr {
  const variables = names!.map((name) => removable(goal, name));
  const users = dependentsOf(goal.context, variables, asShown);
  variables.forEach((variable, i) => {
    const user = mentions(asShown(goal.type), variable)
      ? 'The goal'
      : users.find((x) => mentions(asShown(classifierOf(x)), variable))?.name;
    if (user) refuse('name-in-use', `${user} still speaks of ${variable.name}.`, names![i]);
  });
  return goal.continuing(substituted(goal, [], variables), ({ context }) =>
    clearing(context, [...new Set(variables)]),
  );
}

/** How a type may be written, plainest first. */
const WRITERS = [
  writeType,
  (...[context, type]: Parameters<typeof writeType>) => write(context, type, true),
];

export function revert(goal: Goal, { names }: Pick<Call, 'names'>): Expr {
  const { context } = goal;
  const asked = [...new Set(names!.map((name) => removable(goal, name)))];
  const variables = [...asked, ...dependentsOf(context, asked)].sort((a, b) => a.order - b.order);
  const binders = variables.map((x) => ({ x, erased: x.erased || !context.mayUse(x) }));
  const args = binders.map(({ x, erased }) => {
    return { mode: x.isType || !erased ? modeOf(x) : 'erased', value: build.name(x.name) };
  });
  function* candidates(): Generator<Expr> {
    // Each binder takes its variable's name, and so captures what mentions that.
    for (const written of WRITERS) {
      const type = binders.reduceRight(
        (inner, { x, erased }) =>
          build.binder(erased ? '∀' : 'Π', x.name, written(context, classifierOf(x)), inner),
        written(context, goal.type),
      );
      yield build.applyAll(scaffold(build.chi(type, clearing(context, variables))), args);
    }
  }
  return goal.first(candidates());
}

export function generalize(goal: Goal, { term: given, names, equation }: Call): Expr {
  const { context } = goal;
  const { term, type } = goal.infer(given!);
  const name = names![0]!.text;
  const motive = inferMotive(context, evaluate(arrow(type, star)), [term], goal.type, given!);
  // The type is written under a name that hides nothing, whatever the user's does.
  const variable = declare(freshName(context, name === '_' ? 'x' : name), type);
  const general: Term = typeApp(motive, variable.term);

  function* candidates(): Generator<Expr> {
    for (const written of WRITERS) {
      let claim = written(context.bind(variable), general);
      let body: Expr = build.hole();
      if (equation) {
        const sides = build.infix('≃', write(context, erase(term)), build.name(variable.name));
        claim = build.infix('➔', sides, claim);
        body = build.lambda(equation.text, body);
      }
      for (const erased of [false, true]) {
        const whole = build.binder(
          erased ? '∀' : 'Π',
          variable.name,
          written(context, type),
          claim,
        );
        const fn = scaffold(build.chi(whole, lambdaFor({ erased }, name, body)));
        const call = build.apply(fn, given!, erased ? 'erased' : 'plain');
        yield equation ? build.apply(call, build.beta()) : call;
      }
    }
  }
  const result = goal.first(candidates());
  expectNoCapture(goal.check(result), [...names!, ...(equation ? [equation] : [])]);
  return result;
}
