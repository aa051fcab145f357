// What a match starts from: a variable for each scrutinee, and the equations that say which it is.

import * as core from '../../core/build.ts';
import { scrutineeAt } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { classifierOf, quote, type Typed } from '../../core/quote.ts';
import { declare, typeApps } from '../../core/substitute.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import { star, type Term, type TermOf } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import type { ExprOf } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { abstractMotive } from '../infer/motive.ts';
import { ClauseScope } from './clause.ts';
import { Refinement } from './refinement.ts';

/**
 * Abstracts each scrutinee that is not a variable by one. A measure's goals need to know what it was
 * matched with, which the `conditions` say.
 */
export function startOf(
  context: Context,
  scrutinees: readonly Typed[],
  written: ExprOf<'cases'>['equations'] = [],
  isFollowed = false,
): {
  start: Refinement;
  subjects: Head[];
  abstractions: Map<Head, Term>;
  conditions: Map<Head, Term>;
  equations: Map<Head, string>;
} {
  const locals = [...context.ownVariables(), ...(context.evidence ? [context.evidence] : [])];
  const outside = new Refinement(new Map(locals.map((x) => [x, x])), new Map());
  const subjects: Head[] = [];
  const abstractions = new Map<Head, Term>();
  for (const { term, type } of scrutinees) {
    const variable = outside.flexible(term);
    const isOwn = variable && !subjects.includes(variable);
    subjects.push(isOwn ? variable : declare('x', quote(type), true));
    if (!isOwn) abstractions.set(subjects.at(-1)!, term);
  }
  const conditions = new Map<Head, Term>();
  for (const [x, term] of isFollowed || context.recursion?.isMeasured ? abstractions : [])
    conditions.set(declare('_', core.equation(erase(term), x.term), true), core.beta());
  const equations = new Map<Head, string>();
  written.forEach((each, i) => {
    if (!each) return;
    const claim = declare('_', core.equation(erase(scrutinees[i]!.term), subjects[i]!.term), true);
    conditions.set(claim, core.beta());
    equations.set(claim, each.name.text);
  });
  const start = new Refinement(
    new Map([...locals, ...abstractions.keys(), ...conditions.keys()].map((x) => [x, x])),
    new Map(subjects.map((x, i) => [scrutineeAt(i), { term: x.term, type: classifierOf(x) }])),
  );
  return { start, subjects, abstractions, conditions, equations };
}

/** The context of a clause with each `h` of an `eqn h`, and a proof of it that keeps nothing. */
export function remembered(
  { refinement, context, variables }: ClauseScope,
  equations: Map<Head, string>,
): { inner: Context; proofs: Map<Head, Term> } {
  const proofs = new Map<Head, Term>();
  for (const [origin, name] of equations) {
    const claim = refinement.refined(classifierOf(origin)) as TermOf<'equation'>;
    const guide = core.equation(core.bound(0), claim.right);
    const proof = core.rho(refinement.valueOf(origin)!, guide, core.beta());
    proofs.set(declare(name, claim), core.chi(claim, proof, true));
  }
  if (proofs.size === 0) return { inner: context, proofs };
  const copies = variables.filter((x) => equations.has(refinement.variables.get(x) as Head));
  return { inner: context.without(new Set(copies)).bind(...proofs.keys()), proofs };
}

/** The goal with those variables for their scrutinees, as far as that leaves it well kinded. */
export function abstractedIn(context: Context, goal: Term, abstractions: Map<Head, Term>): Term {
  return [...abstractions].reduce((type, [x, term]) => {
    const kind = evaluate(core.arrow(classifierOf(x), star));
    const { motive, fits } = abstractMotive(context, kind, [term], type);
    return fits ? typeApps(motive, [x.term]) : type;
  }, goal);
}
