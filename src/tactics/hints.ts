// The tactics that work on a goal. Each is run as the user would run it.

import { headsIn } from '../core/inspect.ts';
import { quote } from '../core/quote.ts';
import type { Proof } from '../document/proof.ts';
import type { Hole } from '../elaborate/holes.ts';
import { isGlobal } from '../kernel/definitions.ts';
import type { Head } from '../kernel/value.ts';
import { asRefusal } from '../meta/refusal.ts';
import { goalTypeOf } from '../modules/goals.ts';
import type { OpenGoal } from '../modules/module.ts';
import { Goal } from './goal.ts';
import { workOn } from './line.ts';
import { parseScript } from './parse.ts';
import { Steps } from './steps.ts';
import { basicLines, furtherLines, hypothesisLines, lemmaLines } from './suggestions.ts';

export interface Hint {
  /** A line that the interpreter accepts. */
  readonly tactic: string;
  /** The types of the goals that it leaves in place of the focused one: none if it closes it. */
  readonly leaves: string[];
}

/** These bound the lemmas and the hypotheses each, so that no number of them crowds a tactic out. */
const MOST_HINTS = 30;
const MOST_TRIALS = 200;
/** What exhausts one trial is likely to exhaust all, so each that runs out halves the next's fuel. */
const FUEL_OF_A_TRIAL = { first: 2_000_000, least: 50_000 };

/** These bring new hypotheses to a goal that may read the same. */
const CHANGES_CONTEXT = /^(?:cases|induction|inversion|injection|obtain|subst|simp in) /;

const headsOfGoal = ({ classifier }: Hole): Head[] =>
  classifier ? headsIn(quote(classifier)) : [];

/** The numbers that the document's holes would have, with `holes` for those of one declaration. */
function renumbered(proof: Proof, { declaration }: OpenGoal, holes: Hole[]): Map<Hole, number> {
  const earlier = proof.module.goals.filter((goal) => goal.start < declaration.start);
  const all = [...earlier.map(({ hole }) => hole), ...holes];
  return new Map(all.filter(({ name }) => name === undefined).map((hole, i) => [hole, i + 1]));
}

/** Those that close the goal come first. `onFound` hears of each as soon as it has been tried. */
export function hintsFor(proof: Proof, index: number, onFound?: (hint: Hint) => void): Hint[] {
  const { workspace } = proof;
  const open = proof.goals[index]!;
  const { state, id } = workOn(proof, open);
  const goal = Goal.of(state, id);
  let fuel = FUEL_OF_A_TRIAL.first;
  const unlessRefused = <T>(work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      if (asRefusal(workspace, error).code === 'out-of-fuel')
        fuel = Math.max(fuel / 2, FUEL_OF_A_TRIAL.least);
      return undefined;
    }
  };
  /** A type that the user cannot name, and that this goal does not show already. */
  const isInternal = (head: Head): boolean =>
    isGlobal(head) &&
    head.isType &&
    goal.context.scope.namesOf(head).length === 0 &&
    !workspace.metered(() => headsOfGoal(open.hole)).includes(head);
  const tryOut = (tactic: string): Hint | undefined =>
    unlessRefused(() => {
      // `auto` shares out its own fuel.
      const run = new Steps(
        workspace,
        tactic === 'auto' ? undefined : Math.min(fuel, workspace.fuel),
      );
      const { state: next, goals } = run.step({ state, goals: [id] }, parseScript(tactic));
      if (next.isAt(state)) return undefined;
      const left = goals.map((each) => next.holeOf(each));
      const isApply = tactic.startsWith('apply ');
      // A lemma whose types the goal does not determine is not about this goal.
      if (isApply && left.some(({ head }) => head.isType)) return undefined;
      const heads = workspace.metered(() => left.flatMap(headsOfGoal));
      const isEntangled = left.some(({ head }) => heads.includes(head));
      if (isEntangled && tactic !== 'split') return isApply ? tryOut(`e${tactic}`) : undefined;
      if (heads.some(isInternal) && /^e?apply /.test(tactic)) return undefined;
      const numbers = renumbered(proof, open, [...next.holes.keys()]);
      const shown = (hole: Hole): string =>
        goalTypeOf({ ...open, hole, context: hole.context.restart(open.context.scope, numbers) });
      return { tactic, leaves: left.map(shown) };
    });

  const seen = new Set<string>();
  const isNew = (line: string): boolean => !seen.has(line) && !!seen.add(line);
  const listed = (lines: (goal: Goal) => Iterable<string>): string[] =>
    unlessRefused(() => workspace.metered(() => [...lines(goal)].filter(isNew))) ?? [];

  const before = goalTypeOf(open);
  const hintsAmong = (lines: readonly string[], most = Infinity): Hint[] => {
    const hints: Hint[] = [];
    for (const line of lines) {
      const hint = hints.length < most ? tryOut(line) : undefined;
      const isProgress = CHANGES_CONTEXT.test(line) || (goal.erasure && /^cast /.test(line));
      if (!hint || (hint.leaves.includes(before) && !isProgress)) continue;
      const isSame = ({ leaves }: Hint): boolean => leaves.join('\n') === hint.leaves.join('\n');
      if (/^simp(?: \[|$)/.test(line) && hints.some(isSame)) continue;
      const mayFinish = hint.leaves.length > 0 && /^(?:cases|induction|rewrite) /.test(line);
      hints.push((mayFinish && tryOut(`${line} ; refl`)) || hint);
      onFound?.(hints.at(-1)!);
    }
    return hints;
  };
  const hints = [
    ...hintsAmong(listed(basicLines)),
    ...hintsAmong(listed(hypothesisLines), MOST_HINTS),
    ...hintsAmong(listed(lemmaLines).slice(0, MOST_TRIALS), MOST_HINTS),
    ...hintsAmong(listed(furtherLines)),
  ];
  const closers = hints.filter(({ leaves }) => leaves.length === 0);
  return [...closers, ...hintsAmong(['auto']), ...hints.filter(({ leaves }) => leaves.length > 0)];
}
