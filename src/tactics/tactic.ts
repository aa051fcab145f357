// What a tactic is.

import type { Expr } from '../syntax/tree.ts';
import type { Goal } from './goal.ts';
import type { Call } from './script.ts';

/** What a search tells besides its term. */
export interface Reporter {
  /** What it is trying now. */
  activity(text: string): void;
  /** A lemma that its term states and proves. */
  lemma(text: string): void;
}

export interface Tactic {
  readonly name: string;
  /** The arguments that it takes, as grammar/commands.ne names them. */
  readonly shape:
    | 'takesNothing'
    | 'takesNames'
    | 'takesDefinitions'
    | 'takesTerm'
    | 'mayTakeTerm'
    | 'mayTakeNumber'
    | 'takesClaim'
    | 'takesEquation'
    | 'takesSubject';
  readonly usage: string;
  readonly summary: string;
  readonly details?: string;
  /**
   * The term for the goal's hole, with a hole for each new goal. It is not trusted.
   * A hole alone leaves the goal as it is.
   */
  readonly run: (goal: Goal, call: Call, reporter: Reporter) => Expr;
}
