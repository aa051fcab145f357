// Running a line of tactics, in memory.

import { plural, refuse, unlessMisfit } from '../meta/refusal.ts';
import type { Workspace } from '../modules/workspace.ts';
import type { Expr } from '../syntax/tree.ts';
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
export interface Step {
  readonly state: ProofState;
  readonly goals: readonly GoalId[];
}

export class Run {
  /** The terms that search came up with. */
  readonly found: Expr[] = [];
  /** The lemmas that it discovered for each. */
  readonly lemmas = new Map<Expr, string[]>();
  /** The lemmas that `simp` rewrote with. */
  readonly used: string[] = [];
  private repeats = 0;

  /** `fuel` is for each tactic, in place of the workspace's. */
  constructor(
    private readonly workspace: Pick<Workspace, 'metered' | 'announce'>,
    private readonly fuel?: number,
  ) {}

  script(state: ProofState, id: GoalId, script: Script): Step {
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

  private metered<T>(work: () => T): T {
    return this.workspace.metered(work, this.fuel);
  }

  private attempt(state: ProofState, id: GoalId, script: Script): Step | undefined {
    const step = this.tentatively(() => this.script(state, id, script));
    if (this.repeats > MOST_REPEATS) this.endless();
    return step;
  }

  private tentatively(work: () => Step): Step | undefined {
    const lengths = [this.found.length, this.used.length] as const;
    const step = unlessMisfit(work);
    if (!step) [this.found.length, this.used.length] = lengths;
    return step;
  }

  private endless(): never {
    return refuse('limit', `This repeat had not stopped after ${MOST_REPEATS} rounds.`);
  }

  private onEach({ state, goals }: Step, scriptFor: (i: number) => Script | undefined): Step {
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
  private inSomeReading(state: ProofState, id: GoalId, call: Call): Step {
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

  private call(state: ProofState, id: GoalId, call: Call): Step {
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

  private apply(before: ProofState, id: GoalId, tactic: Tactic, call: Call): Step {
    const lemmas: string[] = [];
    const reporter: Reporter = {
      activity: (text) => this.workspace.announce(text),
      lemma: (text) => lemmas.push(text),
      used: (name) => this.used.push(name),
    };
    const goal = Goal.of(before, id);
    const run = (): Expr =>
      call.hypotheses
        ? inHypotheses(goal, call.hypotheses, (at, x) => tactic.restate!(at, x, call, reporter))
        : tactic.run(goal, call, reporter);
    const term = this.metered(run);
    if (term.kind === 'hole' && term.name === undefined) return { state: before, goals: [id] };
    if (tactic.name === 'auto') this.found.push(term);
    if (lemmas.length > 0) this.lemmas.set(term, lemmas);
    return this.metered(() => {
      const { state: filled, made } = before.assigned(id, term, (each) => goal.try(each));
      const state = withForcedFilled(filled);
      return { state, goals: state.shownAmong(made) };
    });
  }
}
