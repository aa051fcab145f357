// The tactics that work on a goal. Each is run as the user would run it.

import type { Context } from '../elaborate/context.ts';
import { headOf } from '../core/applications.ts';
import { mentions, someHead } from '../core/inspect.ts';
import { classifierOf } from '../core/quote.ts';
import { isGeneratedName } from '../core/roles.ts';
import { datatypeOf } from '../elaborate/datatypes/view.ts';
import { hypothesesOf } from '../elaborate/names.ts';
import { unfolded } from '../elaborate/unfolding.ts';
import { isGlobal } from '../kernel/definitions.ts';
import { isKind, type Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { describeType } from '../modules/report.ts';
import { printExpr } from '../print/print.ts';
import type { Proof } from '../document/proof.ts';
import { asRefusal } from '../meta/refusal.ts';
import { leavingNoTrace } from '../document/trial.ts';
import * as build from '../syntax/build.ts';
import {
  claimShapeOf,
  type Fact,
  Lemmas,
  statementOf,
  symbolsOf,
  vocabularyOf,
} from '../rewriting/lemmas.ts';
import { hypothesesAndViews } from './basic.ts';
import { computesAlike } from '../meta/unfolding/calls.ts';
import { Goal } from './goal.ts';
import { parseScript } from './parse.ts';
import { Run } from './run.ts';

export interface Hint {
  /** A line that the interpreter accepts. */
  readonly tactic: string;
  /** The types of the goals that it leaves in place of the focused one: none if it closes it. */
  readonly leaves: string[];
}

/** These bound the lemmas alone, so that no number of them crowds a tactic out. */
const MOST_HINTS = 30;
const MOST_TRIALS = 200;

/** Those that close the goal come first. `onFound` hears of each as soon as it has been tried. */
export function hintsFor(proof: Proof, index: number, onFound?: (hint: Hint) => void): Hint[] {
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
      return { tactic, leaves: left.map((each) => describeType(each)) };
    });

  const listed = (lines: (goal: Goal) => Iterable<string>): string[] =>
    unlessRefused(() => workspace.metered(() => [...new Set(lines(goal))])) ?? [];

  const before = leavingNoTrace(goal.origin, () => describeType(goal.origin));
  const hintsAmong = (lines: readonly string[], most = Infinity): Hint[] => {
    const hints: Hint[] = [];
    for (const line of lines) {
      const hint = hints.length < most ? tryOut(line) : undefined;
      // These bring new hypotheses, or another erasure, to a goal that reads the same.
      const isProgress =
        /^(?:cases|induction) /.test(line) || (goal.erasure && /^cast /.test(line));
      if (!hint || (hint.leaves.includes(before) && !isProgress)) continue;
      const mayFinish = hint.leaves.length > 0 && /^(?:cases|induction|rewrite) /.test(line);
      hints.push((mayFinish && tryOut(`${line} ; refl`)) || hint);
      onFound?.(hints.at(-1)!);
    }
    return hints;
  };
  const hints = [
    ...hintsAmong(listed(basicLines)),
    ...hintsAmong(listed(lemmaLines).slice(0, MOST_TRIALS), MOST_HINTS),
    ...hintsAmong(listed(furtherLines)),
  ];
  const closers = hints.filter(({ leaves }) => leaves.length === 0);
  return [...closers, ...hintsAmong(['auto']), ...hints.filter(({ leaves }) => leaves.length > 0)];
}

const termVariablesOf = (context: Context): Head[] =>
  hypothesesOf(context).filter(({ isType, name }) => !isType && !isGeneratedName(name));

function* basicLines({ context, type }: Goal): Generator<string> {
  const datatype = datatypeOf(context, type);
  yield* ['assumption', 'refl', 'contradiction'];
  if (!datatype) yield 'intros';
  yield 'simpl';
  yield 'split';
  if (!datatype?.isRecursive) yield* ['left', 'right'];
}

function* lemmaLines({ context, type }: Goal): Generator<string> {
  const lemmas = new Lemmas(context);
  const locals = termVariablesOf(context).map((x): Fact => ({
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
}

/** The likelier first. What may be taken apart is left for `induction` itself to say. */
function* furtherLines({ context, type }: Goal): Generator<string> {
  const variables = termVariablesOf(context).reverse();
  for (const variable of variables) {
    const datatype = datatypeOf(context, classifierOf(variable));
    const isIdle = datatype?.isEnumeration || datatype?.isRecursive;
    if (datatype && (!isIdle || datatype.isIndexed || mentions(type, variable))) {
      yield `${datatype.isRecursive ? 'induction' : 'cases'} ${variable.name}`;
    }
  }
  for (const { expr } of hypothesesAndViews(context)) yield `cast ${printExpr(expr)}`;
  const former = headOf(type);
  if (former?.definition && !datatypeOf(context, type))
    yield `unfold ${context.scope.namesOf(former)[0]?.name ?? former.name}`;
  yield 'symmetry';
  for (const { name } of variables) yield `induction ${name}`;
  for (let pi = type; pi.tag === 'pi'; pi = pi.body) {
    if (pi.name !== '_' && !isKind(pi.domain)) yield `induction ${pi.name}`;
  }
}
