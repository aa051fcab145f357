// What stays the same throughout one search: the goal, the lemmas as rules, and memo tables.

import { classifierOf } from '../../core/quote.ts';
import { Unifier } from '../../elaborate/infer/unify.ts';
import { hypothesesOf } from '../../elaborate/names.ts';
import type { Head } from '../../kernel/value.ts';
import type { Effort } from '../../rewriting/effort.ts';
import type { Fact } from '../../rewriting/lemmas.ts';
import { RuleSet } from '../../rewriting/ruleset.ts';
import type { Goal } from '../goal.ts';

export class Shared extends RuleSet {
  readonly unifier: Unifier;
  /** What each hypothesis says, once it has been asked. */
  readonly facts = new Map<Head, Fact[]>();
  private readonly answers = new Map<string, boolean>();

  constructor(
    readonly goal: Goal,
    effort: Effort,
    /** The hypotheses that the search does without. */
    readonly ignored: ReadonlySet<Head>,
    /** A wary search types each match and has each part of its proof elaborated, which is slower. */
    readonly isWary: boolean,
  ) {
    const hypotheses = hypothesesOf(goal.context).filter((x) => !ignored.has(x));
    super(goal.context, [goal.type, ...hypotheses.map(classifierOf)], effort, isWary);
    this.unifier = new Unifier(goal.context, (term) => this.terms.unfolder.term(term));
  }

  remember(question: string, answer: () => boolean): boolean {
    if (!this.answers.has(question)) this.answers.set(question, answer());
    return this.answers.get(question)!;
  }
}
