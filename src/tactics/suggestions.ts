// The lines that are worth trying on a goal, the likelier first. None lays an encoding bare.

import { headOf } from '../core/applications.ts';
import { looseOf } from '../core/build.ts';
import { erase } from '../core/erase.ts';
import { mentions, someHead, someSubterm } from '../core/inspect.ts';
import { classifierOf } from '../core/quote.ts';
import { openTelescope } from '../core/telescope.ts';
import type { Context } from '../elaborate/context.ts';
import { findRuleInduction } from '../elaborate/datatypes/eliminators.ts';
import { resultOf } from '../elaborate/datatypes/makers.ts';
import { type Constructor, datatypeOf } from '../elaborate/datatypes/view.ts';
import { speaksOfTerms } from '../elaborate/hypotheses.ts';
import { isFalseEquation } from '../elaborate/patterns/no-confusion.ts';
import { unfolded } from '../elaborate/unfolding.ts';
import { isGlobal } from '../kernel/definitions.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { nameFor, namer } from '../meta/names.ts';
import { namesIn } from '../meta/trees.ts';
import { awaitedBy, computesAlike } from '../meta/unfolding/calls.ts';
import { Unfolder } from '../meta/unfolding/unfolder.ts';
import { printExpr } from '../print/print.ts';
import {
  claimShapeOf,
  type Fact,
  Lemmas,
  statementOf,
  symbolsOf,
  vocabularyOf,
} from '../rewriting/lemmas.ts';
import * as build from '../syntax/build.ts';
import { hypothesesAndViews } from './basic.ts';
import type { Goal } from './goal.ts';
import { recursiveFunctionsOf } from './recursive-calls.ts';
import { isSpokenOf, ownHypotheses } from './restate.ts';
import { equalityBy } from './solver.ts';

const termVariablesOf = (context: Context): Head[] =>
  ownHypotheses(context)
    .filter(({ isType }) => !isType)
    .reverse();

/** Whether `type` is a datatype's own name, and not a name for some use of another. */
function isEncoding(context: Context, type: Term): boolean {
  if (findRuleInduction(context, type)) return true;
  const made = datatypeOf(context, type)?.constructors[0]?.head;
  return made !== undefined && headOf(resultOf(made)) === headOf(type);
}

export function* basicLines({ context, type }: Goal): Generator<string> {
  const datatype = datatypeOf(context, type);
  yield* ['assumption', 'refl', 'contradiction'];
  if (!datatype) yield 'intros';
  yield* ['simpl', 'simp', 'simp [*]'];
  yield* ['ring', 'omega'];
  if (datatype?.isIndexed || findRuleInduction(context, type)) return yield 'constructor';
  yield 'split';
  if (!datatype?.isRecursive) yield* ['left', 'right'];
}

/** These change the context, so the goal may read as before. */
export function* hypothesisLines(goal: Goal): Generator<string> {
  const { context } = goal;
  for (const variable of termVariablesOf(context)) {
    const { name } = variable;
    const type = classifierOf(variable);
    const datatype = datatypeOf(context, type);
    if (equalityBy(context, variable)) {
      if (isFalseEquation(context, type)) continue;
      yield* [`subst ${name}`, `injection ${name}`];
    } else if (datatype?.isIndexed || findRuleInduction(context, type)) yield `inversion ${name}`;
    else if (datatype && !datatype.isRecursive && !datatype.isEnumeration) {
      const pattern = patternFor(context, datatype.constructors);
      yield pattern ? `obtain ${pattern} = ${name}` : `cases ${name}`;
    }
    if (!isSpokenOf(goal, variable)) yield `simp in ${name}`;
  }
}

/** For a pair or a sum. */
function patternFor(context: Context, constructors: readonly Constructor[]): string | undefined {
  const fresh = namer(context);
  const cases = constructors.map(({ fields }) =>
    fields.map((x) => fresh(nameFor('_', classifierOf(x)))),
  );
  const isPlain = cases.flat().length > 1 && cases.every(({ length }) => length > 0);
  return isPlain ? `(${cases.map((names) => names.join(', ')).join(' | ')})` : undefined;
}

export function* lemmaLines({ context, type }: Goal): Generator<string> {
  const lemmas = new Lemmas(context);
  const locals = [...termVariablesOf(context), ...recursiveFunctionsOf(context)].map((x): Fact => ({
    expr: build.name(x.name),
    type: classifierOf(x),
    variable: x,
  }));
  const concluding: Fact[] = [];
  for (let form: Term | undefined = type; form && headOf(form); form = unfolded(context, form)) {
    concluding.push(...lemmas.concluding(headOf(form)!));
    // What a datatype unfolds to is its encoding.
    if (isEncoding(context, form)) break;
  }
  const equations = lemmas
    .equationsAbout(vocabularyOf(context, [type]))
    .filter((fact) => someHead(fact.type, isGlobal));
  const symbols = symbolsOf(type);
  for (const fact of [...locals, ...equations, ...concluding]) {
    const name = printExpr(fact.expr);
    const { conclusion, variables: bound, premises } = statementOf(context, fact);
    const equation = claimShapeOf(context, conclusion);
    if (equation.tag !== 'equation') {
      if (!fact.variable || bound.length > 0) yield `apply ${name}`;
      continue;
    }
    const isOpen = (side: Term): boolean => bound.includes(headOf(side)!);
    const isComputation = computesAlike(equation.left, equation.right, context.opacity);
    if (isComputation) continue;
    const isAboutGoal = (side: Term): boolean => !!fact.variable || symbols.has(headOf(side)!);
    if (bound.length > 0 && (fact.variable || premises.length === 0 || !isOpen(equation.left)))
      yield `apply ${name}`;
    if (!isOpen(equation.left) && isAboutGoal(equation.left)) yield `rewrite ${name}`;
    if (fact.variable && !isOpen(equation.right)) yield `rewrite <- ${name}`;
  }
}

/** What may be taken apart is left for `induction` itself to say. */
export function* furtherLines(goal: Goal): Generator<string> {
  const { context, type } = goal;
  const { variables: bound, result } = openTelescope(type);
  const variables = [...termVariablesOf(context).reverse(), ...bound.filter((x) => !x.isType)];
  const equations = variables.map(classifierOf).filter(({ tag }) => tag === 'equation');
  const claims = [result, ...equations].map(erase);
  const isProgram = !speaksOfTerms(context, claims[0]!);
  const unfolder = new Unfolder(context, 'open');
  /** An equation gains from a split only where computing it waits for the variable. */
  const inspects = (claim: Term, x: Head): boolean =>
    claim.tag === 'equation'
      ? someSubterm(claim, (part) => part.tag === 'app' && waitsFor(part, x))
      : mentions(claim, x);
  const waitsFor = (call: Term, x: Head): boolean =>
    looseOf(call) === 0 &&
    mentions(call, x) &&
    (unfolder.blocker(call) === x.term || awaitedBy(call, context.opacity) === x);

  for (const x of variables) {
    const datatype = datatypeOf(context, classifierOf(x));
    if (x.name === '_' || equalityBy(context, x) || findRuleInduction(context, classifierOf(x)))
      continue;
    const isWorthIt = isProgram || datatype?.isIndexed || claims.some((each) => inspects(each, x));
    if (isWorthIt) yield `${datatype?.isRecursive === false ? 'cases' : 'induction'} ${x.name}`;
  }
  for (const { expr } of hypothesesAndViews(context)) {
    const whole = context.lookupLocal([...namesIn(expr)][0]!)!;
    const isEncoded = expr.kind !== 'name' && datatypeOf(context, classifierOf(whole));
    if (variables.includes(whole) && !isEncoded) yield `cast ${printExpr(expr)}`;
  }
  const former = headOf(type);
  if (former?.definition && !datatypeOf(context, type))
    yield `unfold ${context.scope.namesOf(former)[0]?.name ?? former.name}`;
  yield 'symmetry';
}
