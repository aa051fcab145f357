// Running a line of tactics on a document.

import { fill, type Filling } from '../document/fill.ts';
import type { Proof } from '../document/proof.ts';
import { plural, refuse, unlessMisfit } from '../meta/refusal.ts';
import { leavingNoTrace } from '../document/trial.ts';
import type { Expr } from '../syntax/tree.ts';
import { Goal } from './goal.ts';
import { inHypotheses } from './restate.ts';
import { type Call, readingsOf, type Script } from './script.ts';
import { determinations, withForcedFilled } from './set-aside.ts';
import { tacticNamed } from './table.ts';
import type { Reporter, Tactic } from './tactic.ts';

/** A `repeat` that gets this far would never stop. */
const MOST_REPEATS = 100;

export class Run {
  /** The terms that search came up with. */
  readonly found: Expr[] = [];
  /** The lemmas that it discovered for each. */
  readonly lemmas = new Map<Expr, string[]>();
  /** The lemmas that `simp` rewrote with. */
  readonly used: string[] = [];
  private repeats = 0;

  /** `fuel` is for each tactic, in place of the workspace's. */
  constructor(private readonly fuel?: number) {}

  script(proof: Proof, index: number, script: Script): Filling {
    switch (script.kind) {
      case 'call':
        return this.inSomeReading(proof, index, script);
      case 'then':
        return this.onEach(this.script(proof, index, script.first), () => script.second);
      case 'branches': {
        const step = this.script(proof, index, script.first);
        const [goals, tactics] = [plural(step.count, 'goal'), plural(script.each.length, 'tactic')];
        if (step.count !== script.each.length)
          refuse('wrong-count', `That makes ${goals}, and this has ${tactics}.`, script);
        return this.onEach(step, (i) => script.each[i]);
      }
      case 'first': {
        const unchanged = { proof, first: index, count: 1 };
        for (const option of script.options.slice(0, -1)) {
          const step = option ? this.attempt(proof, index, option) : unchanged;
          if (step) return step;
        }
        const last = script.options.at(-1);
        return last ? this.script(proof, index, last) : unchanged;
      }
      case 'try':
        return this.attempt(proof, index, script.body) ?? { proof, first: index, count: 1 };
      case 'repeat': {
        const step = this.attempt(proof, index, script.body);
        if (!step || step.proof === proof) return { proof, first: index, count: 1 };
        if (++this.repeats > MOST_REPEATS) this.endless();
        return this.onEach(step, () => script);
      }
    }
  }

  private attempt(proof: Proof, index: number, script: Script): Filling | undefined {
    const step = this.tentatively(() => this.script(proof, index, script));
    if (this.repeats > MOST_REPEATS) this.endless();
    return step;
  }

  private tentatively(work: () => Filling): Filling | undefined {
    const lengths = [this.found.length, this.used.length] as const;
    const step = unlessMisfit(work);
    if (!step) [this.found.length, this.used.length] = lengths;
    return step;
  }

  private endless(): never {
    return refuse('limit', `This repeat had not stopped after ${MOST_REPEATS} rounds.`);
  }

  private onEach(
    { proof, first, count }: Filling,
    scriptFor: (i: number) => Script | undefined,
  ): Filling {
    let made = 0;
    for (let i = 0; i < count && first + made < proof.goals.length; i++) {
      const script = scriptFor(i);
      const step = script ? this.script(proof, first + made, script) : { proof, count: 1 };
      proof = step.proof;
      made += step.count;
    }
    return { proof, first, count: made };
  }

  /** A name in scope stays a name where a keyword could stand, unless only the keyword works. */
  private inSomeReading(proof: Proof, index: number, call: Call): Filling {
    const { context } = proof.goals[index]!;
    const [first, ...others] = readingsOf(
      call,
      (word) => !!(context.lookupLocal(word) ?? context.scope.lookup(word)),
    );
    for (const reading of others.length > 0 ? [first, ...others] : []) {
      const step = this.tentatively(() => this.call(proof, index, reading));
      if (step) return step;
    }
    return this.call(proof, index, first);
  }

  private call(proof: Proof, index: number, call: Call): Filling {
    const tactic = tacticNamed(call.name)!;
    const offers = call.hypotheses ? undefined : tactic.offers?.(call);
    let step: Filling | undefined;
    for (const determined of offers ? determinations(proof, index, offers) : []) {
      step = this.tentatively(() => this.apply(determined, index, tactic, call));
      if (step) break;
    }
    step ??= this.apply(proof, index, tactic, call);
    return { ...step, proof: withForcedFilled(step.proof) };
  }

  private apply(proof: Proof, index: number, tactic: Tactic, call: Call): Filling {
    const open = proof.goals[index]!;
    const { workspace } = proof;
    const lemmas: string[] = [];
    const reporter: Reporter = {
      activity: (text) => workspace.announce(text),
      lemma: (text) => lemmas.push(text),
      used: (name) => this.used.push(name),
    };
    const run = (goal: Goal): Expr =>
      call.hypotheses
        ? inHypotheses(goal, call.hypotheses, (at, x) => tactic.restate!(at, x, call, reporter))
        : tactic.run(goal, call, reporter);
    const term = leavingNoTrace(open, () => workspace.metered(() => run(Goal.of(open)), this.fuel));
    if (term.kind === 'hole' && term.name === undefined) return { proof, first: index, count: 1 };
    if (tactic.name === 'auto') this.found.push(term);
    if (lemmas.length > 0) this.lemmas.set(term, lemmas);
    return fill(proof, index, term);
  }
}
