// Running a line of tactics on a document.

import { fill, type Filling } from '../document/fill.ts';
import type { Proof } from '../document/proof.ts';
import { refuse, unlessMisfit } from '../meta/refusal.ts';
import { leavingNoTrace } from '../document/trial.ts';
import type { Expr } from '../syntax/tree.ts';
import { Goal } from './goal.ts';
import type { Call, Script } from './script.ts';
import { tactics } from './table.ts';
import type { Reporter } from './tactic.ts';

/** A `repeat` that gets this far would never stop. */
const MOST_REPEATS = 100;

export class Run {
  /** The terms that search came up with. */
  readonly found: Expr[] = [];
  /** The lemmas that it discovered for each. */
  readonly lemmas = new Map<Expr, string[]>();
  private repeats = 0;

  script(proof: Proof, index: number, script: Script): Filling {
    switch (script.kind) {
      case 'call':
        return this.call(proof, index, script);
      case 'then':
        return this.onEach(this.script(proof, index, script.first), script.second);
      case 'try':
        return this.attempt(proof, index, script.body) ?? { proof, first: index, count: 1 };
      case 'repeat': {
        const step = this.attempt(proof, index, script.body);
        if (!step || step.proof === proof) return { proof, first: index, count: 1 };
        if (++this.repeats > MOST_REPEATS) this.endless();
        return this.onEach(step, script);
      }
    }
  }

  private attempt(proof: Proof, index: number, script: Script): Filling | undefined {
    const { length } = this.found;
    const step = unlessMisfit(() => this.script(proof, index, script));
    if (this.repeats > MOST_REPEATS) this.endless();
    if (!step) this.found.length = length;
    return step;
  }

  private endless(): never {
    return refuse('limit', `This repeat had not stopped after ${MOST_REPEATS} rounds.`);
  }

  private onEach({ proof, first, count }: Filling, script: Script): Filling {
    let made = 0;
    for (let i = 0; i < count && first + made < proof.goals.length; i++) {
      const step = this.script(proof, first + made, script);
      proof = step.proof;
      made += step.count;
    }
    return { proof, first, count: made };
  }

  private call(proof: Proof, index: number, call: Call): Filling {
    const tactic = tactics.find(({ name }) => name === call.name)!;
    const open = proof.goals[index]!;
    const { workspace } = proof;
    const lemmas: string[] = [];
    const reporter: Reporter = {
      activity: (text) => workspace.announce(text),
      lemma: (text) => lemmas.push(text),
    };
    const run = (): Expr => workspace.metered(() => tactic.run(Goal.of(open), call, reporter));
    const term = leavingNoTrace(open, run);
    if (term.kind === 'hole' && term.name === undefined) return { proof, first: index, count: 1 };
    if (tactic.name === 'auto') this.found.push(term);
    if (lemmas.length > 0) this.lemmas.set(term, lemmas);
    return fill(proof, index, term);
  }
}
