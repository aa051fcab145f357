// What a tactic is, and what it sees.

import type { Context } from '../elaborate/context.ts';
import { quote } from '../elaborate/core/quote.ts';
import { show } from '../elaborate/display.ts';
import type { Hole } from '../elaborate/holes.ts';
import { infer } from '../elaborate/terms.ts';
import { whnf } from '../kernel/convert.ts';
import { evaluate } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import type { OpenGoal } from '../modules/module.ts';
import { isMisfit, refuse, unlessMisfit } from '../proof/refusal.ts';
import { leavingNoTrace, trial } from '../proof/trial.ts';
import type { Expr } from '../syntax/tree.ts';
import type { Call } from './script.ts';

export interface Tactic {
  readonly name: string;
  /** The arguments that it takes, as grammar/commands.ne names them. */
  readonly shape:
    | 'takesNothing'
    | 'takesNames'
    | 'takesDefinitions'
    | 'takesTerm'
    | 'mayTakeTerm'
    | 'takesClaim'
    | 'takesEquation'
    | 'takesSubject';
  readonly usage: string;
  readonly summary: string;
  readonly details?: string;
  /** The term for the goal's hole, with a hole for each new goal. It is not trusted. */
  readonly run: (goal: Goal, call: Call) => Expr;
}

export class Goal {
  readonly context: Context;

  constructor(readonly open: OpenGoal) {
    this.context = open.context.restart();
  }

  get type(): Term {
    const { classifier } = this.open.hole;
    if (classifier) return quote(classifier);
    return refuse('wrong-sort', 'This hole stands for an untyped term. Fill it with `exact`.');
  }

  /** The type with the definitions at its head unfolded. */
  get shape(): Term {
    return quote(whnf(evaluate(this.type), this.context.opacity));
  }

  /** What the filling must erase to. */
  get erasure(): Term | undefined {
    return this.open.hole.erasure;
  }

  show(term: Term = this.type): string {
    return show(this.context, term);
  }

  /** A term that the user gave, and its type. It may mention erased variables. */
  infer(expr: Expr): { term: Term; type: Term } {
    const context = this.context.restart().erased();
    const { term, type } = leavingNoTrace(this.open, () => infer(context, expr));
    return { term, type: quote(type) };
  }

  /** The holes that `term` would leave. Throws if it does not fit. */
  check(term: Expr): Hole[] {
    return trial(this.open, term);
  }

  accepts(term: Expr): boolean {
    return unlessMisfit(() => this.check(term)) !== undefined;
  }

  /** The first candidate that fits. If none does, the fault is that of the first, or `otherwise`. */
  first(candidates: Iterable<Expr>, otherwise?: () => never): Expr {
    let fault: unknown;
    for (const candidate of candidates) {
      try {
        this.check(candidate);
        return candidate;
      } catch (error) {
        if (!isMisfit(error)) throw error;
        fault ??= error;
      }
    }
    if (fault === undefined) otherwise?.();
    throw fault;
  }
}
