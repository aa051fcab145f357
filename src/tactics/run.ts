// Running a line of tactics, in memory.

import { refuse, unlessMisfit } from '../meta/refusal.ts';
import type { Workspace } from '../modules/workspace.ts';
import { plural } from '../print/words.ts';
import type { Block, Expr } from '../syntax/tree.ts';
import { Goal } from './goal.ts';
import { inHypotheses } from './restate.ts';
import { type Call, readingsOf, type Script } from './script.ts';
import { determinations, withForcedFilled } from './set-aside.ts';
import type { GoalId, ProofState } from './state.ts';
import { tacticNamed } from './table.ts';
import type { Reporter, Tactic } from './tactic.ts';

/** A `repeat` that gets this far would never stop. */
const MOST_REPEATS = 100;

/** What became of a goal: these stand in its place. */
export interface Subgoals {
  readonly state: ProofState;
  readonly goals: readonly GoalId[];
}

/** What tactics tell besides their terms. */
export type Note =
  | { readonly kind: 'found'; readonly term: Expr }
  | { readonly kind: 'lemma' | 'used'; readonly text: string };

export abstract class Run<Happening = never> {
  /** What has happened so far, but for the attempts that were given up. */
  readonly log: (Note | Happening)[] = [];
  protected repeats = 0;
  /** Whether a failure now would only have another way tried. */
  protected isTentative = false;

  /** `fuel` is for each tactic, in place of the workspace's. */
  constructor(
    protected readonly workspace: Workspace,
    private readonly fuel?: number,
  ) {}

  /** Runs steps on one goal. The goals that they leave stay open, and are passed over. */
  protected abstract block(state: ProofState, id: GoalId, block: Block): ProofState;

  protected script(state: ProofState, id: GoalId, script: Script): Subgoals {
    const unchanged = { state, goals: [id] };
    switch (script.kind) {
      case 'call':
        return this.inSomeReading(
          this.metered(() => state.refreshed(id)),
          id,
          script,
        );
      case 'then':
        return this.onEach(this.script(state, id, script.first), () => script.second);
      case 'branches': {
        const step = this.script(state, id, script.first);
        const [made, given] = [step.goals.length, script.each.length];
        const counts = `${plural(made, 'goal')}, and this has ${plural(given, 'tactic')}`;
        if (made !== given) refuse('wrong-count', `That makes ${counts}.`, script);
        return this.onEach(step, (i) => script.each[i]);
      }
      case 'first': {
        for (const option of script.options.slice(0, -1)) {
          const step = option ? this.attempt(state, id, option) : unchanged;
          if (step) return step;
        }
        const last = script.options.at(-1);
        return last ? this.script(state, id, last) : unchanged;
      }
      case 'block':
        return { state: this.block(state, id, script.block), goals: [] };
      case 'try':
        return this.attempt(state, id, script.body) ?? unchanged;
      case 'repeat': {
        const step = this.attempt(state, id, script.body);
        if (!step || step.state.isAt(state)) return unchanged;
        if (++this.repeats > MOST_REPEATS) this.endless();
        return this.onEach(step, () => script);
      }
    }
  }

  protected metered<T>(work: () => T): T {
    return this.workspace.metered(work, this.fuel);
  }

  private attempt(state: ProofState, id: GoalId, script: Script): Subgoals | undefined {
    const step = this.tentatively(() => this.script(state, id, script));
    if (this.repeats > MOST_REPEATS) this.endless();
    return step;
  }

  private tentatively(work: () => Subgoals): Subgoals | undefined {
    const [{ length }, outer] = [this.log, this.isTentative];
    this.isTentative = true;
    try {
      const step = unlessMisfit(work);
      if (!step) this.log.length = length;
      return step;
    } finally {
      this.isTentative = outer;
    }
  }

  private endless(): never {
    return refuse('limit', `This repeat had not stopped after ${MOST_REPEATS} rounds.`);
  }

  protected onEach(
    { state, goals }: Subgoals,
    scriptFor: (i: number) => Script | undefined,
  ): Subgoals {
    const left = goals.flatMap((id, i) => {
      const script = scriptFor(i);
      if (!script || !state.isOpen(id)) return [id];
      const step = this.script(state, id, script);
      state = step.state;
      return step.goals;
    });
    return { state, goals: state.shownAmong(left) };
  }

  /** A name in scope stays a name where a keyword could stand, unless only the keyword works. */
  private inSomeReading(state: ProofState, id: GoalId, call: Call): Subgoals {
    const { context } = Goal.of(state, id);
    const [first, ...others] = readingsOf(
      call,
      (word) => !!(context.lookupLocal(word) ?? context.scope.lookup(word)),
    );
    for (const reading of others.length > 0 ? [first, ...others] : []) {
      const step = this.tentatively(() => this.call(state, id, reading));
      if (step) return step;
    }
    return this.call(state, id, first);
  }

  private call(state: ProofState, id: GoalId, call: Call): Subgoals {
    const tactic = tacticNamed(call.name)!;
    const offers = call.hypotheses ? undefined : tactic.offers?.(call);
    for (const fillings of offers ? this.metered(() => determinations(state, id, offers)) : []) {
      const step = this.tentatively(() =>
        this.apply(
          this.metered(() => state.assignedAll(fillings)),
          id,
          tactic,
          call,
        ),
      );
      if (step) return step;
    }
    return this.apply(state, id, tactic, call);
  }

  private apply(state: ProofState, id: GoalId, tactic: Tactic, call: Call): Subgoals {
    const reporter: Reporter = {
      activity: (text) => this.workspace.announce(text),
      lemma: (text) => this.log.push({ kind: 'lemma', text }),
      used: (text) => this.log.push({ kind: 'used', text }),
    };
    return this.fill(state, id, (goal) => {
      const term = call.hypotheses
        ? inHypotheses(goal, call, (at, x) => tactic.restate!(at, x, call, reporter))
        : tactic.run(goal, call, reporter);
      if (tactic.name === 'auto') this.log.push({ kind: 'found', term });
      return term;
    });
  }

  /** Gives a goal the term that `make` finds for it, and runs the blocks in that term. */
  protected fill(before: ProofState, id: GoalId, make: (goal: Goal) => Expr): Subgoals {
    const goal = Goal.of(before, id);
    const term = this.metered(() => make(goal));
    if (term.kind === 'hole' && term.name === undefined && !term.block)
      return { state: before, goals: [id] };
    const step = this.metered(() => {
      const { state: filled, made } = before.assigned(id, term, (each) => goal.try(each));
      const state = withForcedFilled(filled);
      return { state, goals: state.shownAmong(made) };
    });
    const blocks = step.goals.map(({ block }) => block && ({ kind: 'block', block } as const));
    return blocks.some(Boolean) ? this.onEach(step, (i) => blocks[i]) : step;
  }
}
