// A line of tactics on a document. On a hole it runs in memory, and then its term is written. On a
// goal of a block it is itself written, and runs as the block is checked again.

import { crc32 } from 'node:zlib';
import { edited } from '../document/document.ts';
import { Worksite } from '../document/fill.ts';
import type { Proof } from '../document/proof.ts';
import { type StepEdit, withSteps } from '../document/steps.ts';
import { caseNameOf, findCase } from '../elaborate/datatypes/cases.ts';
import type { Hole } from '../elaborate/holes.ts';
import { lineEndOf } from '../io/encoding.ts';
import { refuse } from '../meta/refusal.ts';
import { replaceNodes } from '../meta/trees.ts';
import { nameOf, type OpenGoal, type Spot } from '../modules/module.ts';
import * as build from '../syntax/build.ts';
import { holds, nowhere, type Span } from '../syntax/tree.ts';
import { runOf, type ScriptedRun } from './blocks.ts';
import { parseScript, withoutStop } from './parse.ts';
import type { Note } from './run.ts';
import type { Step } from './script.ts';
import { type GoalId, ProofState } from './state.ts';
import { Steps } from './steps.ts';

/** The document with its focus moved on, which is the same one if the line has changed nothing. */
export interface Advance {
  readonly proof: Proof;
  readonly notes: readonly Note[];
}

export const spotOf = ({ declaration, hole }: OpenGoal): Spot | undefined =>
  declaration.outcome.script?.spots.get(hole);

/** The proof of a goal's declaration, in memory. */
export function workOn(proof: Proof, goal: OpenGoal): { state: ProofState; id: GoalId } {
  if (!spotOf(goal)) return within(new Worksite(proof, goal.declaration, goal.context), goal);
  const { state } = runOf(proof.workspace, proof.module, goal.declaration);
  return { state, id: state.holes.get(goal.hole)! };
}

const within = (
  { draft, ids, tree }: Worksite,
  { hole }: OpenGoal,
): { state: ProofState; id: GoalId } => ({
  state: ProofState.of(draft, ids, tree),
  id: ids.get(hole)!,
});

export function runLine(proof: Proof, line: string): Advance {
  const goal = proof.focused!;
  const step = /^\s*by\s*$/.test(line) ? undefined : parseScript(line);
  let advance: Advance;
  if (!step) advance = { proof: asBlock(proof, goal), notes: [] };
  else advance = spotOf(goal) ? inBlock(proof, goal, step, line) : inTerm(proof, goal, step);
  const { start, end } = goal.declaration;
  const [before, { text }] = [proof.document.text, advance.proof.document];
  if (text === before) return advance;
  const tactic = {
    line,
    declaration: { start, end },
    goal: proof.focus! - proof.goals.findIndex((each) => each.declaration === goal.declaration),
    result: crc32(text.slice(start, end + text.length - before.length)),
  };
  return { ...advance, proof: advance.proof.with({ tactic }) };
}

export function asBlock(proof: Proof, goal: OpenGoal): Proof {
  if (spotOf(goal))
    refuse('no-progress', 'This goal is in a block already, so its steps are kept.');
  const { text } = proof.document;
  const { syntax, offset } = goal.declaration;
  const lead = text.slice(goal.declaration.start, goal.start).trimEnd();
  if ('body' in syntax && syntax.body.start + offset === goal.start && lead.endsWith('=')) {
    const span = { start: goal.declaration.start + lead.length, end: goal.end };
    return proof.at(edited(proof.document, span, ` by {${lineEndOf(text)}}`));
  }
  const site = new Worksite(proof, goal.declaration);
  const block = { ...build.hole(), block: { ...nowhere, steps: [], text: '{ }' } };
  return site.filled((tree) => replaceNodes(tree, new Map([[site.ids.get(goal.hole)!, block]])));
}

/** To the goal at `index`, else to another of the same definition. */
function focused(proof: Proof, index: number, { declaration: { start } }: OpenGoal): Proof {
  const sibling = proof.goals.findIndex(({ declaration }) => declaration.start === start);
  return proof.with({
    focus: index >= 0 && index < proof.goals.length ? index : Math.max(sibling, 0),
  });
}

const choosesGoals = ({ kind }: Step): boolean =>
  kind === 'case' || kind === 'block' || kind === 'all';

function inTerm(proof: Proof, goal: OpenGoal, step: Step): Advance {
  const site = new Worksite(proof, goal.declaration, goal.context);
  const { state, id } = within(site, goal);
  const at = state.goals.indexOf(id);
  const steps = new Steps(proof.workspace);
  const goals = [...state.goals.slice(at), ...state.goals.slice(0, at)];
  const after = steps.step({ state, goals }, step);
  const isPassedOver = step.kind === 'block' && after.goals.length > 0;
  if (after.state.isAt(state) && !isPassedOver) return { proof, notes: [] };
  const next = after.state.isAt(state)
    ? proof
    : site.filled((tree) => after.state.instantiated(tree));
  const isChosen = choosesGoals(step) || steps.log.some(({ kind }) => kind === 'ending');
  const moved = isChosen ? Math.max(after.state.goals.indexOf(after.goals[0]!), 0) - at : 0;
  const notes = steps.log.filter((event) => 'text' in event || 'term' in event);
  return { proof: focused(next, proof.focus! + moved, goal), notes };
}

function inBlock(proof: Proof, focus: OpenGoal, step: Step, line: string): Advance {
  const own = proof.goals.filter((each) => each.declaration === focus.declaration && spotOf(each));
  const caseOf = ({ context }: Pick<Hole, 'context'>): string | undefined =>
    proof.workspace.metered(() => caseNameOf(context));
  const isNear =
    step.kind !== 'case' ||
    findCase(spotOf(focus)!.siblings.map(caseOf), step.label.text) !== undefined;
  const goal = isNear ? focus : (own[findCase(own.map(caseOf), step.label.text) ?? -1] ?? focus);
  const { block, siblings, failed } = spotOf(goal)!;
  const { offset, outcome } = goal.declaration;
  const typed = withoutStop(line).trim();

  // A goal that is not the block's next is reached by its case, or else past empty braces.
  const index =
    failed || step.kind === 'case' || step.kind === 'all' ? 0 : siblings.indexOf(goal.hole);
  const isWaiting = !failed && outcome.script!.failures.some((each) => each.block === block);
  let steps = [typed];
  if (index > 0 || (isWaiting && step.kind !== 'case')) {
    const label = shortestLabel(siblings.map(caseOf), index);
    if (label === undefined && isWaiting)
      refuse(
        'no-goal',
        'This goal waits for a step that has failed. Mend that first, with `:instead`.',
      );
    const braced = step.kind === 'block' ? typed : inBraces(typed);
    steps =
      label === undefined
        ? [...Array<string>(index).fill('{ }'), braced]
        : [`case ${label} ${braced}`];
  }
  const edit = withSteps(proof.document, { block, offset }, steps, failed);
  const { proof: next, notes } = checkedEdit(proof, goal, edit, line);
  if (!notes && step.kind !== 'block' && step.kind !== 'case') return { proof, notes: [] };
  const isNext = (each: OpenGoal): boolean =>
    spotOf(each)?.block.start === block.start + offset - each.declaration.offset;
  return {
    proof: focused(next, choosesGoals(step) ? next.goals.findIndex(isNext) : proof.focus!, goal),
    notes: notes ?? [],
  };
}

const inBraces = (step: string): string =>
  /\n|--/.test(step) ? `{\n  ${step.replaceAll('\n', '\n  ')}\n}` : `{ ${step} }`;

/** The shortest ending of a goal's case by which `case` finds that goal. */
function shortestLabel(names: readonly (string | undefined)[], index: number): string | undefined {
  const parts = names[index]?.split('.') ?? [];
  return parts
    .map((_, i) => parts.slice(-1 - i).join('.'))
    .find((each) => findCase(names, each) === index);
}

/**
 * Checks a step that has been written into a block, and refuses it if it fails, at its place in
 * `line`. There are no notes if it has changed nothing.
 */
export function checkedEdit(
  proof: Proof,
  { declaration: before }: Pick<OpenGoal, 'declaration'>,
  edit: StepEdit,
  line: string,
): { proof: Proof; notes: readonly Note[] | undefined } {
  const name = nameOf(before.syntax);
  const next = proof.soundlyAt(edit.document, name).with({ latest: name });
  const { outcome, offset } = next.module.declarations.find(({ start }) => start === before.start)!;
  const fault = next.module.problems.find((each) => each.isOfStep && holds(edit, each));
  if (fault) refuse(fault.code, fault.message, placeIn(withoutStop(line), edit, fault));
  const script: ScriptedRun | undefined = outcome.script;
  return { proof: next, notes: script?.notes ? script.notes.get(edit.start - offset) : [] };
}

/** Where a part of a written step was typed. Only white space and braces around it differ. */
function placeIn(line: string, { document, start, end }: StepEdit, part: Span): Span {
  const upTo = (offset: number): string => document.text.slice(start, offset).replace(/\s/g, '');
  const lead = upTo(end).lastIndexOf(line.replace(/\s/g, ''));
  const places = [...line.matchAll(/\S/g)].map(({ index }) => index);
  const [first, last] = [
    places[upTo(part.start).length - lead],
    places[upTo(part.end).length - lead - 1],
  ];
  return first === undefined || last === undefined ? nowhere : { start: first, end: last + 1 };
}
