// Every tactic. The parser, help and completion all come from this list.

import { assumption, change, exact, have, intro, intros, refine, refl, symmetry } from './basic.ts';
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
