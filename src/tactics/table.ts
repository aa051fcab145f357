// Every tactic. The parser, help and completion all come from this list.

import { apply, exists, left, right, split } from './apply.ts';
import { auto } from './auto/auto.ts';
import { assumption, change, exact, have, intro, intros, refine, refl, symmetry } from './basic.ts';
import { cast } from './cast.ts';
import { contradiction } from './contradiction.ts';
import { cases, induction } from './eliminate/eliminate.ts';
import { rewrite } from './rewrite.ts';
import { simpl, unfold } from './simplify.ts';
import type { Tactic } from './tactic.ts';

export const tactics: readonly Tactic[] = [
  {
    name: 'intro',
    shape: 'takesNames',
    usage: 'intro [NAMES]',
    summary: 'Introduce variables, with λ or Λ as the goal needs',
    details: 'With no name it introduces one variable, under the name that the type gives it.',
    run: intro,
  },
  {
    name: 'intros',
    shape: 'takesNames',
    usage: 'intros [NAMES]',
    summary: 'Introduce every variable of the goal',
    run: intros,
  },
  {
    name: 'exact',
    shape: 'takesTerm',
    usage: 'exact E',
    summary: 'Close the goal with a term',
    run: exact,
  },
  {
    name: 'refine',
    shape: 'takesTerm',
    usage: 'refine E',
    summary: 'Fill the goal with a term whose holes become goals',
    details: 'Example: refine pair ? ?rest',
    run: refine,
  },
  {
    name: 'apply',
    shape: 'takesTerm',
    usage: 'apply E',
    summary: "Match E's result with the goal; its other arguments become goals",
    run: apply,
  },
  {
    name: 'assumption',
    shape: 'takesNothing',
    usage: 'assumption',
    summary: 'Close the goal with a hypothesis',
    run: assumption,
  },
  {
    name: 'refl',
    shape: 'takesNothing',
    usage: 'refl',
    summary: 'Close an equation whose sides compute to the same term',
    run: refl,
  },
  {
    name: 'symmetry',
    shape: 'takesNothing',
    usage: 'symmetry',
    summary: 'Swap the sides of an equation',
    run: symmetry,
  },
  {
    name: 'rewrite',
    shape: 'takesEquation',
    usage: 'rewrite [<-] E [at N…]',
    summary: 'Replace the left side of an equation by its right side',
    details:
      'Arguments that E still lacks are found by matching. `<-` goes from right to left; `at` picks occurrences, counted from 1.',
    run: rewrite,
  },
  {
    name: 'induction',
    shape: 'takesSubject',
    usage: 'induction X [using E] [generalizing NAMES] [as NAMES]',
    summary: 'One goal for each constructor, with induction hypotheses',
    details:
      '`as` names the variables from left to right across the cases. Example: induction n generalizing m as k ih',
    run: induction,
  },
  {
    name: 'cases',
    shape: 'takesSubject',
    usage: 'cases X [as NAMES]',
    summary: 'One goal for each constructor',
    run: cases,
  },
  {
    name: 'split',
    shape: 'takesNothing',
    usage: 'split',
    summary: 'Prove both halves of a pair or an intersection',
    run: split,
  },
  {
    name: 'exists',
    shape: 'takesTerm',
    usage: 'exists E',
    summary: 'Give the first half of a Σ or an intersection',
    run: exists,
  },
  {
    name: 'left',
    shape: 'takesNothing',
    usage: 'left',
    summary: 'Prove a sum by its left side',
    run: left,
  },
  {
    name: 'right',
    shape: 'takesNothing',
    usage: 'right',
    summary: 'Prove a sum by its right side',
    run: right,
  },
  {
    name: 'have',
    shape: 'takesClaim',
    usage: 'have NAME : T',
    summary: 'Prove a local lemma first',
    details: '`have NAME = E` and `have NAME : T = E` give its proof at once.',
    run: have,
  },
  {
    name: 'change',
    shape: 'takesTerm',
    usage: 'change T',
    summary: 'Restate the goal as a type that computes to the same',
    run: change,
  },
  {
    name: 'unfold',
    shape: 'takesDefinitions',
    usage: 'unfold NAME',
    summary: 'Replace a name in the goal by its definition',
    run: unfold,
  },
  {
    name: 'simpl',
    shape: 'takesNothing',
    usage: 'simpl',
    summary: 'Compute wherever a function meets a constructor',
    run: simpl,
  },
  {
    name: 'cast',
    shape: 'takesTerm',
    usage: 'cast E',
    summary: 'Give a term the erasure of one that is equal to it, with φ',
    details: 'E is an equation, or the typed term, which leaves the equation as a goal.',
    run: cast,
  },
  {
    name: 'contradiction',
    shape: 'mayTakeTerm',
    usage: 'contradiction [E]',
    summary: 'Close any goal from a false equation or an empty type',
    run: contradiction,
  },
  {
    name: 'auto',
    shape: 'mayTakeNumber',
    usage: 'auto [N]',
    summary: 'Search for a proof, and show the term found',
    run: auto,
  },
];

/** The forms that join tactics. */
export const combinators = [
  { name: ';', usage: 'T ; U', summary: 'Run U on every goal that T makes' },
  { name: 'try', usage: 'try T', summary: 'Run T, and do nothing if it fails' },
  {
    name: 'repeat',
    usage: 'repeat T',
    summary: 'Run T on the goal and on all it makes, until it fails',
  },
];
