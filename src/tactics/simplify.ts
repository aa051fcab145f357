// `simpl` and `unfold`: the goal is restated with `χ`, which only asks that it convert.

import * as core from '../elaborate/core/build.ts';
import { erase } from '../elaborate/core/erase.ts';
import { termOf } from '../elaborate/core/quote.ts';
import { applicationOf, erasureOf } from '../elaborate/core/reduce.ts';
import { roleOf } from '../elaborate/core/roles.ts';
import { mapOpened, mentions, typeApps } from '../elaborate/core/substitute.ts';
import { resolve } from '../elaborate/names.ts';
import { Entry } from '../elaborate/scope.ts';
import { isFolded } from '../kernel/convert.ts';
import { isKind, type Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { refuse } from '../proof/refusal.ts';
import { scaffold } from '../proof/tidy.ts';
import * as build from '../syntax/build.ts';
import type { Expr, Name } from '../syntax/tree.ts';
import { Computer } from './compute.ts';
import { betaNormal } from './equations.ts';
import { someSubterm } from './match.ts';
import type { Call } from './script.ts';
import type { Goal } from './tactic.ts';
import { write } from './write.ts';

/** Ways to have `type` for the goal around `body`, plainest first. */
export function* restatements(goal: Goal, type: Term, body: Expr = build.hole()): Generator<Expr> {
  const { context } = goal;
  yield scaffold(build.chi(write(context, type), body));
  yield scaffold(build.chi(write(context, type, true), body));
  // A guide is not kinded, so its terms need no annotations.
  const same = { ...build.beta(), subject: build.lambda('x', build.name('x')) };
  yield scaffold(build.rho(same, body, { guide: build.guide('_', write(context, erase(type))) }));
}

export function simpl(goal: Goal): Expr {
  const { type } = goal;
  const simpler = new Computer(goal.context).type(type);
  if (simpler === type)
    refuse('no-progress', `Nothing in the goal can be computed further:\n  ${goal.show()}`);
  return goal.first(restatements(goal, simpler));
}

export function unfold(goal: Goal, { names }: Call): Expr {
  const type = names!.reduce((type, name) => withUnfolded(goal, type, name), goal.type);
  return goal.first(restatements(goal, type));
}

function withUnfolded(goal: Goal, type: Term, name: Name): Term {
  const { context } = goal;
  const meaning = resolve(context, name);
  const head = meaning instanceof Entry ? meaning.definition.head : meaning;
  if (!head || roleOf(head.term) || !isFolded(head.value, context.opacity)) {
    refuse('not-a-definition', `${name.text} has no definition that can be unfolded here.`, name);
  }
  if (!mentions(type, head)) {
    refuse('no-progress', `${name.text} does not occur in the goal:\n  ${goal.show(type)}`, name);
  }
  const computer = new Computer(context);
  const hasName = (each: Head): boolean =>
    computer.canWrite(each.term) || !each.definition || each.opaque;

  /** What has no name here cannot be written, so it is unfolded too. */
  const writable = (term: Term): Term => visit(term, (each) => !hasName(each));

  const expand = (each: Head, args: Term[]): Term => {
    if (each.isType) return writable(typeApps(termOf(each.definition!), args));
    const body = betaNormal(core.apps(erasureOf(each), args));
    const isPlain = computer.canWrite(body) && !someSubterm(body, ({ tag }) => tag === 'lam');
    const isApplied = ({ fn }: { fn: Term }): boolean =>
      fn.tag === 'ref' && args.some((a) => applicationOf(a).fn === fn && computer.isValue(a));
    const step =
      isPlain && !isApplied(applicationOf(body)) ? undefined : computer.step(each.term, args);
    return writable(step ? betaNormal(step) : body);
  };

  function visit(term: Term, unfolds: (head: Head) => boolean): Term {
    if (!someSubterm(term, (part) => part.tag === 'ref' && unfolds(part.head))) return term;
    const isType = core.isTypeTerm(term) || isKind(term);
    const plain = isType ? term : erase(term);
    const { fn, args } = applicationOf(plain);
    if (fn.tag === 'ref' && unfolds(fn.head))
      return expand(
        fn.head,
        args.map((part) => visit(part, unfolds)),
      );
    const result = mapOpened(plain, (part) => visit(part, unfolds));
    return isType ? result : betaNormal(result);
  }

  return visit(type, (each) => each === head);
}
