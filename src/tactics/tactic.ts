// What a tactic is.

import type { Expr } from '../syntax/tree.ts';
import type { Goal } from './goal.ts';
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
  /**
   * The term for the goal's hole, with a hole for each new goal. It is not trusted.
   * A hole alone leaves the goal as it is.
   */
  readonly run: (goal: Goal, call: Call) => Expr;
}
