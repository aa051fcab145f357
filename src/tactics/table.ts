// Every tactic. The parser, help and completion all come from this list.

import { apply, applyIn, eapply, offersOfApply } from './apply.ts';
import { omega } from './arithmetic/omega.ts';
import { ring } from './arithmetic/ring.ts';
import { auto } from './auto/auto.ts';
import {
  assumption,
  change,
  exact,
  have,
  offersOfChange,
  offersOfHypotheses,
  offersOfRefl,
  offersOfTerm,
  refine,
  refl,
  symmetry,
  symmetryIn,
} from './basic.ts';
import { calc } from './calc.ts';
import { cast } from './cast.ts';
import {
  constructor,
  exists,
  left,
  offersOfConstructors,
  offersOfRules,
  right,
  split,
} from './constructors.ts';
import { contradiction } from './contradiction.ts';
import { cases, induction } from './eliminate/eliminate.ts';
import { funCases, funInduction } from './eliminate/functional.ts';
import { inversion } from './eliminate/inversion.ts';
import { injection, subst, transitivity } from './equations.ts';
import { clear, generalize, revert, specialize } from './hypotheses.ts';
import { intro, intros, obtain } from './patterns.ts';
import { rename } from './rename.ts';
import { rewrite, rewriteIn } from './rewrite.ts';
import type { Offers } from './set-aside.ts';
import { simp, simpIn } from './simp/simp.ts';
import { simpl, simplIn, unfold, unfoldIn } from './simplify.ts';
import type { Tactic } from './tactic.ts';

const offersAtHand: Offers = function* (...args) {
  for (const offers of [offersOfRefl, offersOfHypotheses, offersOfRules]) yield* offers(...args);
};

export const tactics: readonly Tactic[] = [
  {
    name: 'intro',
    shape: 'takesPatterns',
    usage: 'intro [PATTERNS]',
    summary: 'Introduce variables, with λ or Λ as the goal needs',
    details:
      'With no name it introduces one variable, under the name that the type gives it. A pattern takes it apart, as with `obtain`.',
    run: intro,
  },
  {
    name: 'intros',
    shape: 'takesPatterns',
    usage: 'intros [PATTERNS]',
    summary: 'Introduce every variable of the goal',
    run: intros,
  },
  {
    name: 'exact',
    shape: 'takesTerm',
    usage: 'exact E',
    summary: 'Close the goal with a term',
    run: exact,
    offers: offersOfTerm,
  },
  {
    name: 'refine',
    shape: 'takesTerm',
    usage: 'refine E',
    summary: 'Fill the goal with a term whose holes become goals',
    details: 'Example: refine pair ? ?rest',
    run: refine,
    offers: offersOfTerm,
  },
  {
    name: 'apply',
    shape: 'takesTerm',
    usage: 'apply E [in H…]',
    summary: "Match E's result with the goal; its other arguments become goals",
    run: apply,
    restate: applyIn,
    offers: offersOfApply,
  },
  {
    name: 'eapply',
    shape: 'takesTerm',
    usage: 'eapply E',
    summary: 'Apply E, and leave the arguments that others mention to later steps',
    details:
      'Each is shown as ??x until a step determines it. Example: eapply leqTrans ; assumption',
    run: eapply,
    offers: offersOfApply,
  },
  {
    name: 'assumption',
    shape: 'takesNothing',
    usage: 'assumption',
    summary: 'Close the goal with a hypothesis',
    run: assumption,
    offers: () => offersOfHypotheses,
  },
  {
    name: 'refl',
    shape: 'takesNothing',
    usage: 'refl',
    summary: 'Close an equation whose sides compute to the same term',
    run: refl,
    offers: () => offersOfRefl,
  },
  {
    name: 'symmetry',
    shape: 'takesNothing',
    usage: 'symmetry [in H…]',
    summary: 'Swap the sides of an equation',
    run: symmetry,
    restate: symmetryIn,
  },
  {
    name: 'transitivity',
    shape: 'takesTerm',
    usage: 'transitivity E',
    summary: 'Split an equation in two, at E',
    run: transitivity,
  },
  {
    name: 'calc',
    shape: 'takesChain',
    usage: 'calc A R B [by { … }] R C …',
    summary: 'Prove the goal by a chain of relations',
    details:
      'A link without `by` is a goal. Relations other than ≃ are joined by the lemmas marked @[trans]. Example: calc a ≤ b by { exact h } ≃ c',
    run: calc,
  },
  {
    name: 'rewrite',
    shape: 'takesEquation',
    usage: 'rewrite [<-] E [at N…] [in H…]',
    summary: 'Replace the left side of an equation by its right side',
    details:
      'Arguments that E still lacks are found by matching. `<-` goes from right to left; `at` picks occurrences, counted from 1.',
    run: rewrite,
    restate: rewriteIn,
  },
  {
    name: 'subst',
    shape: 'mayTakeNames',
    usage: 'subst [X or H]',
    summary: 'Replace a variable by what it equals, everywhere',
    details: 'Alone, it does so for every such equation.',
    run: subst,
  },
  {
    name: 'injection',
    shape: 'takesProof',
    usage: 'injection H [as NAMES]',
    summary: 'From equal constructors, an equation for each field',
    run: injection,
  },
  {
    name: 'induction',
    shape: 'takesSubject',
    usage: 'induction X [using E] [generalizing NAMES] [as NAMES]',
    summary: 'One goal for each constructor, with induction hypotheses',
    details:
      '`as` names the variables from left to right across the cases, or case by case as [NAMES | NAMES]. Example: induction n generalizing m as k ih',
    run: induction,
  },
  {
    name: 'cases',
    shape: 'takesSubject',
    usage: 'cases X [eqn H] [as NAMES]',
    summary: 'One goal for each constructor',
    run: cases,
  },
  {
    name: 'fun_induction',
    shape: 'takesSubject',
    usage: 'fun_induction F [ARGS] [using CLAIM] [generalizing NAMES] [as NAMES]',
    summary: 'One goal for each leaf of a function, with a hypothesis for each call',
    details:
      'Each goal has the conditions of its leaf, and the call is unfolded in it. Without ARGS, the first call of F is taken. `using` says what holds of a mutual function. Example: fun_induction merge xs ys',
    run: funInduction,
  },
  {
    name: 'fun_cases',
    shape: 'takesSubject',
    usage: 'fun_cases F [ARGS] [as NAMES]',
    summary: 'One goal for each leaf of a function',
    run: funCases,
  },
  {
    name: 'inversion',
    shape: 'takesProof',
    usage: 'inversion H [as NAMES]',
    summary: 'The cases that are possible, with their equations solved',
    details: '`as` names the fields that remain, in a row or as [NAMES | NAMES].',
    run: inversion,
  },
  {
    name: 'obtain',
    shape: 'takesBinding',
    usage: 'obtain PATTERN = E',
    summary: 'Take pairs and sums apart, and name the parts',
    details: 'Example: obtain (n, _, (p | q)) = h',
    run: obtain,
  },
  {
    name: 'constructor',
    shape: 'takesNothing',
    usage: 'constructor',
    summary: 'Apply the first constructor that fits',
    run: constructor,
    offers: () => offersOfConstructors,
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
    name: 'specialize',
    shape: 'takesTerm',
    usage: 'specialize H ARGS',
    summary: 'Replace a hypothesis by its instance',
    run: specialize,
  },
  {
    name: 'revert',
    shape: 'takesNames',
    usage: 'revert NAMES',
    summary: 'Move variables back into the goal, with what depends on them',
    run: revert,
  },
  {
    name: 'rename',
    shape: 'takesNames',
    usage: 'rename OLD NEW',
    summary: 'Give a hypothesis another name',
    run: rename,
  },
  {
    name: 'clear',
    shape: 'takesNames',
    usage: 'clear NAMES',
    summary: 'Hide hypotheses',
    run: clear,
  },
  {
    name: 'generalize',
    shape: 'takesNaming',
    usage: 'generalize E as X [eqn H]',
    summary: 'Replace a term in the goal by a new variable',
    details: '`eqn` keeps the equation H : E ≃ X.',
    run: generalize,
  },
  {
    name: 'change',
    shape: 'takesTerm',
    usage: 'change T',
    summary: 'Restate the goal as a type that computes to the same',
    run: change,
    offers: offersOfChange,
  },
  {
    name: 'unfold',
    shape: 'takesDefinitions',
    usage: 'unfold NAME [in H…]',
    summary: 'Replace a name in the goal by its definition',
    run: unfold,
    restate: unfoldIn,
  },
  {
    name: 'simpl',
    shape: 'takesNothing',
    usage: 'simpl [in H…]',
    summary: 'Compute wherever a function meets a constructor',
    run: simpl,
    restate: simplIn,
  },
  {
    name: 'simp',
    shape: 'takesLemmas',
    usage: 'simp [only] [[LEMMAS]] [in H…]',
    summary: 'Compute, and rewrite with the lemmas marked @[simp]',
    details:
      'A lemma may be `<- E`, a definition to unfold, or `*` for every hypothesis. `only` leaves out the marked ones. Example: simp [ih, addComm]',
    run: simp,
    restate: simpIn,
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
    name: 'omega',
    shape: 'takesNothing',
    usage: 'omega',
    summary: 'Decide linear arithmetic, from the hypotheses',
    details:
      'It knows ≃ ≠ ≤ < and their tests, the connectives, + ∸ min max, and * / % by a numeral. A false claim gets a counterexample.',
    run: omega,
  },
  {
    name: 'ring',
    shape: 'takesNothing',
    usage: 'ring',
    summary: 'Prove an identity of sums, products and powers',
    run: ring,
  },
  {
    name: 'auto',
    shape: 'mayTakeNumber',
    usage: 'auto [N]',
    summary: 'Search for a proof, and show the term found',
    details:
      'It discovers the lemmas that an induction needs, and tests for counterexamples. N times the work is `auto N`.',
    run: auto,
    offers: () => offersAtHand,
  },
];

export const tacticNamed = (word: string): Tactic | undefined =>
  tactics.find(({ name }) => name === word);

/** The forms that join tactics. */
export const combinators = [
  { name: ';', usage: 'T ; U', summary: 'Run U on every goal that T makes' },
  { name: '|', usage: 'T ; [U | V …]', summary: 'Run one tactic on each goal that T makes' },
  { name: 'first', usage: 'first [T | U …]', summary: 'Run the first tactic that works' },
  { name: 'all', usage: 'all T', summary: 'Run T on every open goal' },
  { name: '{', usage: '{ STEPS }', summary: 'Work on the first goal alone' },
  {
    name: 'case',
    usage: 'case NAME [NAMES] { STEPS }',
    summary: 'Work on the goal of that case, and name its variables',
  },
  { name: 'by', usage: 'by', summary: 'Make the hole a block, which keeps its steps' },
  { name: 'try', usage: 'try T', summary: 'Run T, and do nothing if it fails' },
  {
    name: 'repeat',
    usage: 'repeat T',
    summary: 'Run T on the goal and on all it makes, until it fails',
  },
];
