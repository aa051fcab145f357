// Running the blocks of a document, where a step that fails holds up no more than it must.

import { asRefusal } from '../meta/refusal.ts';
import type { Workspace } from '../modules/workspace.ts';
import { sourceIn } from '../syntax/blocks.ts';
import * as build from '../syntax/build.ts';
import type { Block } from '../syntax/tree.ts';
import { parseScript, parseStep } from './parse.ts';
import type { Note, Subgoals } from './run.ts';
import type { Script, Step } from './script.ts';
import type { GoalId, ProofState } from './state.ts';
import { type Ending, type Happening, Steps } from './steps.ts';

const DECREASING = 'try first [assumption | omega | simp [*] ; omega]';

type Result = { readonly log: readonly (Note | Happening)[] } & (
  { readonly after: Subgoals } | { readonly error: unknown }
);

/** What each step came to, by the state that it met and then by its place and text. */
export type Memo = Map<ProofState, Map<string, Result>>;

export class SavedSteps extends Steps {
  readonly memo: Memo = new Map();

  /** A step that meets the same state as in an `earlier` run is not run again. */
  constructor(
    workspace: Workspace,
    private readonly earlier?: Memo,
  ) {
    super(workspace);
  }

  override block(state: ProofState, id: GoalId, block: Block): ProofState {
    if (this.isTentative) return super.block(state, id, block);
    return this.stepsOf(block, { state, goals: [id] });
  }

  /** The block of a measure meets the goals that automation leaves, and ends when they do. */
  decreasing(state: ProofState, id: GoalId, block: Block): ProofState {
    const goals = Array.from({ length: state.holeOf(id).decreases! }, () => build.hole());
    const left = this.remembered(state, `decreasing ${block.start}`, () => {
      const { length } = this.log;
      const listed = this.metered(() =>
        state.assignedAll(new Map([[id, build.sequence('list', goals)]])),
      );
      const after = this.onEach({ state: listed, goals }, () => parseScript(DECREASING) as Script);
      this.log.length = length;
      return after;
    });
    return this.stepsOf(block, left, true);
  }

  private stepsOf(block: Block, subgoals: Subgoals, mayEndEarly = false): ProofState {
    let failed: Ending['failed'];
    let hasWaited = false;
    for (const step of block.steps) {
      if (mayEndEarly && !failed && subgoals.goals.length === 0) break;
      const { length } = this.log;
      let parsed: Step | undefined;
      try {
        const isBlock = /^(?:\{|case\s)/.test(sourceIn(block, step));
        parsed = isBlock ? parseStep(block, step) : undefined;
        const before = subgoals;
        const run = (): Subgoals => this.stepOf(block, step, before, parsed);
        if (parsed?.kind === 'case') {
          if (!failed || this.caseAmong(before, parsed.label)) subgoals = run();
        } else if (parsed?.kind === 'block' && !hasWaited) subgoals = run();
        else if (failed) hasWaited = true;
        else
          subgoals = this.remembered(before.state, `${step.start} ${sourceIn(block, step)}`, run);
        // After a failure, braces may have met another goal than they were written for.
        if (failed && parsed?.kind === 'block' && this.log.slice(length).some(isFailure)) {
          [subgoals, hasWaited, this.log.length] = [before, true, length];
        }
      } catch (error) {
        const refusal = asRefusal(this.workspace, error);
        this.log.length = length;
        if (failed) hasWaited = true;
        else {
          const goal =
            parsed?.kind === 'case' ? this.caseAmong(subgoals, parsed.label) : subgoals.goals[0];
          failed = { step, goal, refusal };
          subgoals = { ...subgoals, goals: subgoals.goals.filter((each) => each !== goal) };
        }
      }
    }
    this.log.push({ kind: 'ending', block, goals: subgoals.goals, failed });
    return subgoals.state;
  }

  protected override script(state: ProofState, id: GoalId, script: Script): Subgoals {
    const after = super.script(state, id, script);
    if (script.kind === 'call')
      this.log.push({ kind: 'call', call: script, before: { state, goals: [id] }, after });
    return after;
  }

  protected override named(state: ProofState, id: GoalId, step: Step & { kind: 'case' }): Subgoals {
    const key = JSON.stringify([step.label, step.names]);
    return this.remembered(state, key, () => super.named(state, id, step));
  }

  private remembered(state: ProofState, key: string, work: () => Subgoals): Subgoals {
    let result = this.earlier?.get(state)?.get(key);
    if (result) for (const event of result.log) this.log.push(event);
    else {
      const { length } = this.log;
      try {
        result = { after: work(), log: this.log.slice(length) };
      } catch (error) {
        result = { error: asRefusal(this.workspace, error), log: [] };
      }
    }
    this.memo.set(state, (this.memo.get(state) ?? new Map<string, Result>()).set(key, result));
    if ('error' in result) throw result.error;
    return result.after;
  }
}

const isFailure = (event: Note | Happening): boolean => event.kind === 'ending' && !!event.failed;
