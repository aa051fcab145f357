// The tactics that work on a goal. Each is run as the user would run it.

import { headOf } from '../elaborate/core/applications.ts';
import { mentions, someHead } from '../elaborate/core/inspect.ts';
import { classifierOf } from '../elaborate/core/quote.ts';
import { isGeneratedName } from '../elaborate/core/roles.ts';
import { unfolded } from '../elaborate/unfolding.ts';
import { isGlobal } from '../kernel/definitions.ts';
import type { Term } from '../kernel/term.ts';
import { describeGoal } from '../modules/report.ts';
import { printExpr } from '../print/print.ts';
import type { Proof } from '../proof/proof.ts';
import { asRefusal } from '../proof/refusal.ts';
import * as build from '../syntax/build.ts';
import { searchFor } from './auto/auto.ts';
import { traitsOf } from './auto/datatypes.ts';
import {
  claimShapeOf,
  type Fact,
  Lemmas,
  statementOf,
  symbolsOf,
  vocabularyOf,
} from './auto/lemmas.ts';
import { computesAlike } from './compute/calls.ts';
import { Goal } from './goal.ts';
import { hypothesesOf } from './names.ts';
import { parseScript } from './parse.ts';
import { Run } from './run.ts';

interface Hint {
  readonly tactic: string;
  readonly leaves: string[];
}

const MOST_HINTS = 30;
const MOST_TRIALS = 200;
const SEARCH_EFFORT = 25_000;

/** Those that close the goal come first. */
export function hintsFor(proof: Proof, index: number): Hint[] {
  const { workspace } = proof;
  const goal = Goal.of(proof.goals[index]!);
  const unlessRefused = <T>(work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      asRefusal(workspace, error);
      return undefined;
    }
  };
  const tryOut = (tactic: string): Hint | undefined =>
    unlessRefused(() => {
      const { proof: next, first, count } = new Run().script(proof, index, parseScript(tactic));
      const left = next.goals.slice(first, first + count);
      // A lemma whose types the goal does not determine is not about this goal.
      if (tactic.startsWith('apply ') && left.some(({ hole }) => hole.head.isType))
        return undefined;
      return { tactic, leaves: left.map((each) => describeGoal(each).type) };
    });

  const before = describeGoal(proof.goals[index]!).type;
  const lines = unlessRefused(() => workspace.metered(() => [...new Set(candidates(goal))])) ?? [];
  const hints: Hint[] = [];
  for (const line of lines.slice(0, MOST_TRIALS)) {
    const hint = hints.length < MOST_HINTS ? tryOut(line) : undefined;
    if (!hint || (hint.leaves.includes(before) && !/^(?:cases|induction) /.test(line))) continue;
    const mayFinish = hint.leaves.length > 0 && /^(?:cases|induction|rewrite) /.test(line);
    hints.push((mayFinish && tryOut(`${line} ; refl`)) || hint);
  }
  const closers = hints.filter(({ leaves }) => leaves.length === 0);
  // What a short search finds, the full one finds on its way.
  const isFound = unlessRefused(() => workspace.metered(() => searchFor(goal, SEARCH_EFFORT)));
  const auto = isFound && tryOut('auto');
  return [...closers, ...(auto ? [auto] : []), ...hints.filter(({ leaves }) => leaves.length > 0)];
}

function* candidates(goal: Goal): Generator<string> {
  const { context, type } = goal;
  const variables = hypothesesOf(context).filter(
    ({ isType, name }) => !isType && !isGeneratedName(name),
  );
  const isData = traitsOf(context, type) !== undefined;
  yield* ['assumption', 'refl', 'contradiction'];
  if (!isData) yield 'intros';
  yield 'simpl';
  yield 'split';
  if (!traitsOf(context, type)?.isRecursive) yield* ['left', 'right'];

  const lemmas = new Lemmas(context);
  const locals = variables.map((x): Fact => ({
    expr: build.name(x.name),
    type: classifierOf(x),
    variable: x,
  }));
  const concluding: Fact[] = [];
  for (let form: Term | undefined = type; form && headOf(form); form = unfolded(context, form)) {
    concluding.push(...lemmas.concluding(headOf(form)!));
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
  for (const variable of variables.toReversed()) {
    const datatype = traitsOf(context, classifierOf(variable));
    const isIdle = datatype?.isEnumeration || datatype?.isRecursive;
    if (datatype && (!isIdle || datatype.isIndexed || mentions(type, variable))) {
      yield `${datatype.isRecursive ? 'induction' : 'cases'} ${variable.name}`;
    }
  }
  const former = headOf(type);
  if (former?.definition && !isData)
    yield `unfold ${context.scope.namesOf(former)[0]?.name ?? former.name}`;
  yield 'symmetry';
}
