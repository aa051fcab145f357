// What a tactic is.

import type { Head } from '../kernel/value.ts';
import type { Expr } from '../syntax/tree.ts';
import type { Goal } from './goal.ts';
import type { Call } from './script.ts';
import type { Offers } from './set-aside.ts';

/** What a tactic tells besides its term. */
export interface Reporter {
  /** What it is trying now. */
  activity(text: string): void;
  /** A lemma that its term states and proves. */
  lemma(text: string): void;
  /** A lemma that it chose to rewrite with. */
  used(name: string): void;
}

export interface Tactic {
  readonly name: string;
  /** The arguments that it takes, as grammar/commands.ne names them. */
  readonly shape:
    | 'takesNothing'
    | 'takesNames'
    | 'mayTakeNames'
    | 'takesPatterns'
    | 'takesBinding'
    | 'takesProof'
    | 'takesNaming'
    | 'takesLemmas'
    | 'takesDefinitions'
    | 'takesTerm'
    | 'mayTakeTerm'
    | 'mayTakeNumber'
    | 'takesClaim'
    | 'takesChain'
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
  /** The same for `in H`. The term's last hole goes on with the goal. */
  readonly restate?: (goal: Goal, hypothesis: Head, call: Call, reporter: Reporter) => Expr;
  /** For a tactic that can determine what `eapply` has set aside. */
  readonly offers?: (call: Call) => Offers;
}
