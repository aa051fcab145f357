// `subst`, `injection` and `transitivity`.

import { erase } from '../core/erase.ts';
import { classifierOf } from '../core/quote.ts';
import { isFalseEquation } from '../elaborate/patterns/no-confusion.ts';
import type { Head } from '../kernel/value.ts';
import { freshName, namer } from '../meta/names.ts';
import { refuse } from '../meta/refusal.ts';
import { scaffold } from '../meta/scaffold.ts';
import { namesIn } from '../meta/trees.ts';
import { write } from '../meta/write.ts';
import { plural } from '../print/words.ts';
import * as build from '../syntax/build.ts';
import type { Expr } from '../syntax/tree.ts';
import { expectEquationGoal } from './basic.ts';
import { expectNoCapture } from './capture.ts';
import type { Goal } from './goal.ts';
import { clearing, isSpokenOf, ownHypotheses, substituted, variableNamed } from './restate.ts';
import type { Call } from './script.ts';
import { Decomposer, equalityBy, equalityOf, lemma, solutionOf } from './solver.ts';

export function injection(goal: Goal, call: Call): Expr {
  const { term, names = call.groups?.flat() ?? [] } = call;
  const { context } = goal;
  const { type } = goal.infer(term!);
  const shown = `\n  ${goal.show(type)}`;
  const equality =
    equalityOf(context, term!, type) ??
    refuse('not-an-equation', `This does not prove an equation. Its type is${shown}`, term);
  if (isFalseEquation(context, type)) return goal.first([build.delta(undefined, term!)]);
  const decomposer = new Decomposer(context);
  const whole =
    decomposer.exposed(equality) ??
    refuse('wrong-shape', `The sides do not begin with one constructor:${shown}`, term);
  const fields =
    decomposer.fieldsOf(whole) ??
    refuse('no-eliminator', `Nothing in scope undoes ${whole.shared.head.name}:${shown}`, term);
  const extra = names[fields.length];
  if (extra) {
    const count = plural(fields.length, 'equation');
    refuse('too-many-names', `This gives ${count}, so ${extra.text} names nothing.`, extra);
  }

  const given = names.map(({ text }) => text);
  const fresh = namer(context, given);
  const chosen = fields.map((_, i) => ((given[i] ?? '_') === '_' ? fresh('e') : given[i]!));
  // An equation that takes a name which the proofs need must wait for the others.
  const needed = namesIn(term!);
  const lemmas = fields
    .map((field, i) => ({ field, name: chosen[i]! }))
    .sort((a, b) => Number(needed.has(a.name)) - Number(needed.has(b.name)));
  const source = term!.kind === 'name' ? context.lookupLocal(term!.text) : undefined;
  const isSpent = source && !chosen.includes(source.name) && !isSpokenOf(goal, source);
  const result = lemmas.reduceRight(
    (body, { field, name }) => lemma(context, name, field, body),
    clearing(context, isSpent ? [source] : []),
  );
  expectNoCapture(goal.check(result), names);
  return result;
}

export function subst(goal: Goal, { names = [] }: Pick<Call, 'names'>): Expr {
  const { context } = goal;
  const firstAmong = (candidates: readonly Head[], only?: Head): Expr | undefined => {
    for (const hypothesis of candidates) {
      const equality = equalityBy(context, hypothesis);
      const solution = equality && solutionOf(goal, equality, only);
      if (!solution) continue;
      return goal.continuing(substituted(goal, [solution], [hypothesis]), (next) =>
        clearing(next.context, [solution.variable, hypothesis]),
      );
    }
    return undefined;
  };
  const [name, ...rest] = names;
  if (!name) {
    const term = firstAmong(ownHypotheses(context));
    return term ? goal.continuing(term, (next) => subst(next, {})) : build.hole();
  }
  const named = variableNamed(goal, name);
  const isEquation = equalityBy(context, named) !== undefined;
  const term = isEquation ? firstAmong([named]) : firstAmong(ownHypotheses(context), named);
  if (!term) {
    const message = isEquation
      ? `Neither side is a variable that can be replaced by the other:\n  ${goal.show(classifierOf(named))}`
      : `No hypothesis equates ${name.text} with a term that does not depend on it.`;
    refuse('wrong-shape', message, name);
  }
  if (rest.length === 0) return term;
  return goal.continuing(term, (next) => subst(next, { names: rest }));
}

export function transitivity(goal: Goal, { term }: Call): Expr {
  expectEquationGoal(goal, 'transitivity');
  const { context, shape } = goal;
  if (shape.tag !== 'equation') return refuse('unfinished', 'The goal is not known yet.');
  const [left, right] = [shape.left, shape.right].map((side) => write(context, erase(side)));
  const x = freshName(context, 'x', [...namesIn(right!)]);
  const guide = build.guide(x, build.infix('≃', build.name(x), right!));
  const first = build.chi(build.infix('≃', left!, term!), build.hole());
  return goal.first([scaffold(build.rho(scaffold(first), build.hole(), { guide }))]);
}
