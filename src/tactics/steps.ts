// Running the steps of a block, each on the goals that those before it have left.

import { caseNameOf, findCase } from '../elaborate/datatypes/cases.ts';
import { isSetAside } from '../elaborate/holes.ts';
import { type Refusal, refuse, respelling } from '../meta/refusal.ts';
import type { Block, Name, Span } from '../syntax/tree.ts';
import { parseStep } from './parse.ts';
import { nameCase } from './rename.ts';
import { Run, type Subgoals } from './run.ts';
import type { Step } from './script.ts';
import type { GoalId, ProofState } from './state.ts';

/** A block's steps have come to an end, with `goals` still open. */
export interface Ending {
  readonly kind: 'ending';
  readonly block: Block;
  readonly goals: readonly GoalId[];
  /** The step that failed, and the goal that it was given. */
  readonly failed?: { step: Span; goal: GoalId | undefined; refusal: Refusal } | undefined;
}

/** A step of a block has run. */
interface Passage {
  readonly kind: 'step';
  readonly step: Span;
  readonly before: Subgoals;
  readonly after: Subgoals;
  /** How much it has logged. */
  readonly length: number;
}

/** One tactic of a saved step has run on one goal. */
interface Invocation {
  readonly kind: 'call';
  readonly call: Span;
  readonly before: Subgoals;
  readonly after: Subgoals;
}

export type Happening = Ending | Passage | Invocation;

/** At the prompt, where a line works as a whole or not at all. */
export class Steps extends Run<Happening> {
  step({ state, goals }: Subgoals, step: Step): Subgoals {
    const [first, ...rest] = goals;
    if (!first)
      return refuse('no-goal', 'No goal is left for this step. Delete it.', undefined, {
        kind: 'delete',
      });
    if (step.kind === 'all') return this.onEach({ state, goals }, () => step.body);
    if (step.kind !== 'case') {
      const made = this.script(state, first, step);
      return { state: made.state, goals: made.state.shownAmong([...made.goals, ...rest]) };
    }
    const id =
      this.caseAmong({ state, goals }, step.label) ?? this.noCase({ state, goals }, step.label);
    const named = this.named(state, id, step);
    const after = this.block(named.state, named.goals[0]!, step.block);
    return { state: after, goals: after.shownAmong(goals.filter((each) => each !== id)) };
  }

  protected named(
    state: ProofState,
    id: GoalId,
    { label, names }: Step & { kind: 'case' },
  ): Subgoals {
    if (names.length === 0) return { state, goals: [id] };
    const fresh = this.metered(() => state.refreshed(id));
    return this.fill(fresh, id, (goal) => nameCase(goal, label, names));
  }

  protected block(state: ProofState, id: GoalId, block: Block): ProofState {
    let subgoals: Subgoals = { state, goals: [id] };
    for (const step of block.steps) subgoals = this.stepOf(block, step, subgoals);
    this.log.push({ kind: 'ending', block, goals: subgoals.goals });
    return subgoals.state;
  }

  /** Once nothing else is left, what was set aside comes to be a goal. */
  protected stepOf(
    block: Block,
    step: Span,
    { state, goals }: Subgoals,
    parsed = parseStep(block, step),
  ): Subgoals {
    const before = { state, goals: goals.length > 0 ? goals : state.goals.filter(isSetAside) };
    const [{ length }, outer] = [this.log, this.repeats];
    this.repeats = 0;
    const after = this.step(before, parsed);
    this.repeats = outer;
    this.log.push({ kind: 'step', step, before, after, length: this.log.length - length });
    return after;
  }

  protected caseAmong({ state, goals }: Subgoals, { text }: Name): GoalId | undefined {
    const hole = goals.find(({ name }) => name !== undefined && name === text.replace(/^\?/, ''));
    return hole ?? goals[findCase(this.caseNames({ state, goals }), text) ?? -1];
  }

  private caseNames({ state, goals }: Subgoals): (string | undefined)[] {
    return this.metered(() => goals.map((id) => caseNameOf(state.holeOf(id).context)));
  }

  private noCase(subgoals: Subgoals, label: Name): never {
    const names = [...new Set(this.caseNames(subgoals))].filter((name) => name !== undefined);
    const advice =
      names.length > 0
        ? `The cases are ${names.slice(0, 20).join(', ')}.`
        : 'None of them is a case, so write `{ … }` for the first.';
    return refuse(
      'no-goal',
      `No open goal is called ${label.text}. ${advice}`,
      label,
      respelling(
        label.text,
        names.flatMap((name) => [name, ...name.split('.')]),
      ),
    );
  }
}
