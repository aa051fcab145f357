// The edits to offer at a place: those of `:fix`, of `:split`, and of the hints that close a goal.

import { Proof } from '../document/proof.ts';
import { type Repair, repairOf } from '../document/repair.ts';
import { splitClause, variablesOfClause } from '../document/split.ts';
import { withStepReplaced } from '../document/steps.ts';
import { asRefusal } from '../meta/refusal.ts';
import { linesOf, type Module } from '../modules/module.ts';
import { patchBetween } from '../syntax/difference.ts';
import type { Span } from '../syntax/tree.ts';
import { type Hint, hintsFor } from '../tactics/hints.ts';
import { checkedEdit, runLine, spotOf } from '../tactics/line.ts';
import type { Buffers } from './buffers.ts';

/** An `auto` that fails takes several times this, while the user waits for a menu. */
const SEARCH_MS = 2000;

interface Action extends Repair {
  readonly kind: 'quickfix' | 'refactor.rewrite';
}

/** For what lies at `span`, or else elsewhere on its lines. */
export function actionsAt(
  buffers: Buffers,
  module: Module,
  span: Span,
  maySearch: boolean,
): Action[] {
  const proof = Proof.over(buffers, module);
  const lines = linesOf(module);
  const [first, last] = [span.start, span.end].map((at) => lines.spanOf(lines.locate(at).line));
  const near = <T extends Span>(all: readonly T[]): T[] => {
    const meeting = (start: number, end: number): T[] =>
      all.filter((each) => each.start <= end && start <= each.end);
    const exact = meeting(span.start, span.end);
    return exact.length > 0 ? exact : meeting(first!.start, last!.end);
  };
  const repairs = near(module.problems).flatMap((problem) => repairOf(module, problem) ?? []);
  const focus = proof.goals.indexOf(near(proof.goals)[0]!);
  const hints: Hint[] = [];
  if (focus >= 0 && maySearch && repairs.length === 0)
    buffers.forAtMost(SEARCH_MS, () => hintsFor(proof, focus, (hint) => hints.push(hint)));
  return [
    ...repairs.map((repair): Action => ({ ...repair, kind: 'quickfix' })),
    ...(focus >= 0 ? actionsOnGoal(proof.with({ focus }), hints) : []),
  ];
}

function actionsOnGoal(proof: Proof, hints: readonly Hint[]): Action[] {
  const [goal, index] = [proof.focused!, proof.focus!];
  const tried = (kind: Action['kind'], title: string, work: () => Proof): Action[] => {
    try {
      return [{ kind, title, ...patchBetween(proof.document.text, work().document.text) }];
    } catch (error) {
      asRefusal(proof.workspace, error);
      return [];
    }
  };
  const { block, failed } = spotOf(goal) ?? {};
  const { offset } = goal.declaration;
  const closing = (tactic: string): Action[] =>
    block && failed
      ? tried('quickfix', `Replace the step by \`${tactic}\``, () => {
          const edit = withStepReplaced(proof.document, { block, offset }, failed, tactic);
          return checkedEdit(proof, goal, edit, tactic).proof;
        })
      : tried('quickfix', `Close the goal by \`${tactic}\``, () => runLine(proof, tactic).proof);
  return [
    ...hints.flatMap(({ tactic, leaves }) => (leaves.length === 0 ? closing(tactic) : [])),
    ...variablesOfClause(proof, index).flatMap((name) =>
      tried('refactor.rewrite', `Split ${name.text}`, () => splitClause(proof, index, name, [])),
    ),
  ];
}
