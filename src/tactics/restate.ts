// Changing the context. The text is the proof, so a hypothesis is restated by a local definition
// that hides it, `[h : T = …] - ●`, and cleared by one that says nothing, `[h = h] - ●`.

import { erase } from '../core/erase.ts';
import { mentions, someHead, someSubterm } from '../core/inspect.ts';
import { classifierOf } from '../core/quote.ts';
import { isGeneratedName } from '../core/roles.ts';
import { replace } from '../core/substitute.ts';
import type { Context } from '../elaborate/context.ts';
import { asShown } from '../elaborate/holes.ts';
import { variablesInPlay } from '../elaborate/hypotheses.ts';
import { hypothesesOf, isCleared, resolve, unusedName } from '../elaborate/names.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { refuse, unlessMisfit } from '../meta/refusal.ts';
import { scaffold } from '../meta/scaffold.ts';
import { reversed, usesOf } from '../meta/trees.ts';
import { write, writeType } from '../meta/write.ts';
import { guided } from '../rewriting/congruence.ts';
import * as build from '../syntax/build.ts';
import type { Expr, ExprOf, Name } from '../syntax/tree.ts';
import { recursionNames } from '../syntax/walk.ts';
import type { Goal } from './goal.ts';
import { recursiveFunctionsOf } from './recursive-calls.ts';
import type { Call } from './script.ts';

/** The variable that the user names. */
export function variableNamed({ context }: Goal, name: Name): Head {
  const variable = context.lookupLocal(name.text);
  if (variable?.classifier) return variable;
  resolve(context, name);
  return refuse('unknown-name', `${name.text} is not a variable of this goal.`, name);
}

/** The hypotheses, earliest first, without what a case replaced, or what is there to recurse by. */
export function ownHypotheses(context: Context): Head[] {
  const recursions = context
    .variables()
    .filter((x, i, all) => all[i - 1]?.name === recursionNames(x.name)[1])
    .concat(recursiveFunctionsOf(context));
  const inPlay = variablesInPlay({ context, classifier: undefined });
  return hypothesesOf(context)
    .filter((x) => inPlay.has(x) && !isGeneratedName(x.name) && !recursions.includes(x))
    .reverse();
}

const mentionsAny = (term: Term, variables: readonly Head[]): boolean =>
  someHead(term, (head) => variables.includes(head), Math.min(...variables.map((x) => x.order)));

/** The other hypotheses whose types, in the `form` given, mention `variables` or one another. */
export function dependentsOf(
  context: Context,
  variables: readonly Head[],
  form = (type: Term): Term => type,
): Head[] {
  const all = [...variables];
  for (const x of ownHypotheses(context))
    if (!all.includes(x) && mentionsAny(form(classifierOf(x)), all)) all.push(x);
  return all.slice(variables.length);
}

/** Whether the goal or a hypothesis shows `variable`, and not only in a cast. */
export const isSpokenOf = (goal: Goal, variable: Head): boolean =>
  mentions(asShown(goal.type), variable) ||
  dependentsOf(goal.context, [variable], asShown).length > 0;

export const restatement = (
  { name }: Pick<Head, 'name'>,
  type: Expr | undefined,
  value: Expr,
  body: Expr = build.hole(),
): Expr => scaffold(build.local(name, type, value, body));

/** A hole, in a context from which `variables` are cleared. */
export function clearing(context: Context, variables: readonly Head[]): Expr {
  const shown = variables.filter((x) => context.lookupLocal(x.name) === x && !isCleared(x));
  return shown.reduceRight<Expr>((inner, x) => {
    const kind = x.isType ? write(context, classifierOf(x)) : undefined;
    return restatement(x, kind, build.name(x.name), inner);
  }, build.hole());
}

/** `proof` proves `variable ≃ value`. There is none if that holds by definition. */
interface Replacement {
  readonly variable: Head;
  readonly value: Term;
  readonly proof?: Expr;
}

export type Solution = Required<Replacement>;

/**
 * A term with one hole, where the solutions have been applied in turn to the goal and to every
 * hypothesis. What mentions a `spent` variable is restated too, which drops the casts that do.
 */
export function substituted(
  goal: Goal,
  solutions: readonly Replacement[],
  spent: readonly Head[],
): Expr {
  const { context } = goal;
  const gone = [...spent, ...solutions.map(({ variable }) => variable)];
  const stale = dependentsOf(context, gone).filter(({ isType }) => !isType);
  const changes = new Map(stale.map((x) => [x, changeOf(classifierOf(x), solutions)]));
  const ordered = new Set<Head>();
  const place = (x: Head, above: readonly Head[] = []): void => {
    if (ordered.has(x) || above.includes(x)) return;
    for (const y of stale) if (mentions(changes.get(x)!.type, y)) place(y, [...above, x]);
    ordered.add(x);
  };
  for (const x of stale) place(x);

  // A `ρ` leaves casts in the arguments of a type, so the new type is stated where it can be.
  const inStyle = (style: 'plain' | 'guided' | 'unstated'): Expr => {
    const stated = ({ type, steps }: Change): Expr | undefined => {
      const isExact = type.tag === 'equation' && steps.length > 0 && !mentionsAny(type, stale);
      if (style === 'guided') return writeType(context, type);
      return style === 'unstated' || isExact ? undefined : write(context, type);
    };
    const rewriting = (proof: Expr, { variable, before }: ChangeStep, body: Expr): Expr =>
      style === 'guided'
        ? guided(context, proof, (x) => replace(before, variable, x), body)
        : scaffold(build.rho(proof, body));

    let body: Expr = build.hole();
    if (mentionsAny(goal.type, [...gone, ...stale])) {
      const change = changeOf(goal.type, solutions);
      const type = stated(change);
      if (type) body = scaffold(build.chi(type, body));
      body = change.steps.reduceRight((inner, step) => rewriting(step.proof, step, inner), body);
    }
    return [...ordered].reduceRight((inner, x) => {
      const change = changes.get(x)!;
      const type = stated(change);
      const value = change.steps.reduce(
        (old, step) => rewriting(reversed(step.proof), step, old),
        build.name(x.name),
      );
      if (!type && value.kind === 'name') return inner;
      const isInferred = type && style === 'plain' && value.kind !== 'name';
      return restatement(x, type, isInferred ? inferred(value) : value, inner);
    }, body);
  };
  function* candidates(): Generator<Expr> {
    for (const style of ['plain', 'guided', 'unstated'] as const) {
      const term = style === 'unstated' ? inStyle(style) : unlessMisfit(() => inStyle(style));
      if (term) yield term;
    }
  }
  return goal.first(candidates());
}

/** Checked against a type, a `ρ` would rewrite that type, and not the one of its body. */
const inferred = (value: Expr): Expr => scaffold(build.chi(undefined, value));

interface ChangeStep extends Solution {
  /** The erased type that it applies to. */
  readonly before: Term;
}

interface Change {
  readonly type: Term;
  readonly steps: readonly ChangeStep[];
}

function changeOf(type: Term, solutions: readonly Replacement[]): Change {
  const steps: ChangeStep[] = [];
  for (const { variable, value, proof } of solutions) {
    if (!mentions(type, variable)) continue;
    const before = erase(type);
    if (proof && mentions(before, variable)) steps.push({ variable, value, proof, before });
    type = replace(type, variable, value);
  }
  return { type, steps };
}

/**
 * Improves the `restatement` of `variable`, where that can be done: its type shows no cast, and
 * what spoke of the old variable speaks of the new one.
 */
export function polished(goal: Goal, variable: Head, term: Expr): Expr {
  if (term.kind !== 'let' || term.body.kind !== 'hole') return term;
  const { context } = goal;
  const type = classifierOf(goal.after(term).at(-1)!.context.lookupLocal(variable.name)!);
  let best: ExprOf<'let'> = term;
  const prefer = (parts: () => Partial<ExprOf<'let'>>): boolean => {
    const better = unlessMisfit(() => ({ ...best, ...parts() }));
    if (better && goal.accepts(better)) best = better;
    return best === better;
  };
  if (!term.classifier && someSubterm(type, (part) => part.tag === 'phi' && part.inferred))
    prefer(() => ({ classifier: writeType(context, type), value: inferred(term.value) }));
  if (!isSpokenOf(goal, variable)) return best;
  if (prefer(() => ({ body: substituted(goal, [], [variable]) }))) return best;
  return unlessMisfit(() => goal.first([renamed(goal, variable, best)])) ?? best;
}

/** `body`, where what spoke of `variable` speaks of it under a primed name, which can be written. */
function renamed(goal: Goal, variable: Head, body: Expr): Expr {
  const name = unusedName(goal.context, variable.name);
  return goal.continuing(restatement({ name }, undefined, build.name(variable.name)), (next) => {
    const value = next.context.lookupLocal(name)!.term;
    return next.continuing(substituted(next, [{ variable, value }], []), () => body);
  });
}

/**
 * Runs `restate` on each hypothesis after `in`. Its last hole goes on with the goal. One that the
 * tactic itself uses goes last, so that it serves the others as it stood.
 */
export function inHypotheses(
  goal: Goal,
  { hypotheses, term, lemmas = [] }: Call,
  restate: (goal: Goal, hypothesis: Head) => Expr,
): Expr {
  const tools = [term, ...lemmas.map((lemma) => lemma.term)];
  const rank = ({ text }: Name): number => Number(tools.some((x) => x && usesOf(x, text) > 0));
  const inTurn = (at: Goal, [name, ...rest]: readonly Name[]): Expr => {
    if (!name) return build.hole();
    const variable = variableNamed(at, name);
    if (variable.isType) refuse('wrong-sort', `${name.text} is a type, not a hypothesis.`, name);
    return at.continuing(polished(at, variable, restate(at, variable)), (next, i, count) =>
      i === count - 1 ? inTurn(next, rest) : undefined,
    );
  };
  const ordered = hypotheses!.toSorted((a, b) => rank(a) - rank(b));
  return inTurn(goal, ordered);
}
