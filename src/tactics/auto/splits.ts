// Case analysis and induction: what is worth taking apart, and the goals that this leaves.

import { applicationOf, headOf } from '../../core/applications.ts';
import { isTypeTerm } from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { mentions, someHead } from '../../core/inspect.ts';
import { classifierOf, quote } from '../../core/quote.ts';
import { mapOpened } from '../../core/substitute.ts';
import type { Context } from '../../elaborate/context.ts';
import { datatypeOf, declaredType } from '../../elaborate/datatypes/view.ts';
import type { Hole } from '../../elaborate/holes.ts';
import { unfolded } from '../../elaborate/unfolding.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import { type Head, nextOrder } from '../../kernel/value.ts';
import { unlessMisfit } from '../../meta/refusal.ts';
import { namesIn, replaceNodes } from '../../meta/trees.ts';
import { write } from '../../meta/write.ts';
import { endOf } from '../../rewriting/chains.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import { eliminations } from '../eliminate/eliminate.ts';
import type { Goal } from '../goal.ts';
import { keyOf, type Problem, type State } from './state.ts';

export interface Split {
  readonly subject: Term;
  readonly recursive: boolean;
  readonly generalizing?: readonly Head[];
  /** For a call: whether the cases go without an equation that says what it came to. */
  readonly forgets?: boolean;
}

interface Cases {
  /** `recalls` names that equation. */
  readonly goals: readonly { state: State; type: Term; recalls: string | undefined }[];
  readonly assemble: (proofs: readonly Expr[]) => Expr;
}

const EFFORT_OF_A_SPLIT = 500;

export class Splits {
  constructor(private readonly problem: Problem) {}

  casesOf(state: State, type: Term, split: Split): Cases | undefined {
    const { subject, recursive, generalizing = [], forgets } = split;
    const key = `split ${keyOf(type)} ${keyOf(subject)} ${recursive} ${generalizing.length} ${forgets}`;
    return state.remember(key, () => unlessMisfit(() => this.split(state, type, split)));
  }

  private split(
    state: State,
    type: Term,
    { subject, recursive, generalizing = [], forgets }: Split,
  ): Cases {
    const { effort, terms } = this.problem;
    effort.spend(EFFORT_OF_A_SPLIT);
    const isCall = subject.tag !== 'ref';
    // A call may show in the goal only once that is computed.
    const goal = this.problem.goal.within(
      state.context,
      isCall && type.tag === 'equation' ? terms.unfolder.type(type) : type,
    );
    const term = goal.first(
      eliminations(goal, {
        subject: write(state.context, subject),
        recursive,
        generalizing: generalizing.map(({ name }) => build.identifier(name)),
        spent: (x) => state.spent.has(x) || this.problem.ignored.has(x),
        remembers: isCall && !forgets,
        // The goal may be written otherwise in the finished term, and then infer another motive.
        explicit: true,
      }),
    );
    const holes = goal.check(term);
    const goals = holes.map(({ context, classifier }) => {
      const inner = state.next(
        context,
        isCall ? [] : [subject.head],
        state.inductions + Number(recursive),
      );
      return {
        state: inner,
        type: quote(classifier!),
        recalls: isCall ? context.variables().at(-1)?.name : undefined,
      };
    });
    const assemble = (proofs: readonly Expr[]): Expr =>
      proofs.find((proof, i) => standsAlone(goal, holes[i]!, proof)) ??
      replaceNodes(term, new Map(holes.map(({ span }, i) => [span, proofs[i]!])));
    return { goals, assemble };
  }

  /** A pair, a sum or an empty type among the hypotheses: taking it apart loses nothing. */
  obvious(state: State, type: Term): Head[] {
    const ranked = this.splittable(state).flatMap((variable) => {
      const datatype = datatypeOf(state.context, classifierOf(variable));
      if (!datatype || datatype.isRecursive) return [];
      const count = datatype.constructors.length;
      const isIdle = datatype.isEnumeration && count > 0 && !this.isIndexed(state, variable);
      if (isIdle && !state.claims(type).some((claim) => mentions(claim, variable))) return [];
      const urgency = isIdle
        ? 100 - Math.min(this.blockers(state, type).get(variable.term) ?? 0, 50)
        : count;
      return [{ variable, urgency }];
    });
    return ranked.sort((a, b) => a.urgency - b.urgency).map(({ variable }) => variable);
  }

  /** Calls that something waits for, whose results have finitely many shapes. */
  calls(state: State, type: Term): Term[] {
    const { unifier, terms } = this.problem;
    const sides = outermostTerms(state.context, type)
      .map((term) => terms.normal(term))
      .flatMap((side) => [side, endOf(side, state.completion.normalise(side))]);
    const isLocalCall = (term: Term): boolean =>
      term.tag === 'app' && state.variables.includes(headOf(term)!);
    const parts = sides.flatMap((side) => [...terms.partsOf(side)]).filter(isLocalCall);
    const found = [...this.blockers(state, type).keys(), ...parts, ...sides].filter((term) => {
      if (
        term.tag !== 'app' ||
        terms.unfolder.isValue(term) ||
        state.completion.normalise(term).some(({ rule }) => rule.use === 'always')
      )
        return false;
      const inner = terms.unfolder.blocker(term);
      const isFinite = (part: Term): boolean => {
        const { mark } = unifier;
        const guessed = unifier.guessType(part);
        unifier.undo(mark);
        return guessed !== undefined && datatypeOf(state.context, guessed)?.isRecursive === false;
      };
      const waitsFor = isLocalCall(term)
        ? terms.argsOf(term).filter(isLocalCall)
        : inner
          ? [inner]
          : [];
      return isFinite(term) && !waitsFor.some(isFinite);
    });
    return [...new Set(found)];
  }

  /** Variables of recursive types, those that hold up the most computation first. */
  recursive(state: State, type: Term, onlyBlockers: boolean): Head[] {
    const blockers = this.blockers(state, type);
    const claims = state.claims(type);
    const weight = (variable: Head): number => {
      if (this.isIndexed(state, variable)) return 3 + (blockers.get(variable.term) ?? 0);
      return (
        blockers.get(variable.term) ??
        (!onlyBlockers && claims.some((claim) => mentions(claim, variable)) ? 0 : -1)
      );
    };
    const variables = this.splittable(state).filter(
      (x) => weight(x) >= 0 && datatypeOf(state.context, classifierOf(x))?.isRecursive,
    );
    return variables.sort((a, b) => weight(b) - weight(a));
  }

  /** The other variables that an induction on `subject` could be made to hold for all of. */
  generalizable(state: State, type: Term, subject: Head): Head[] {
    const claims = state.claims(type);
    return state.variables.toReversed().filter((x) => {
      if (x === subject || x.definition || state.spent.has(x) || mentions(classifierOf(subject), x))
        return false;
      if (this.problem.goal.parameters.includes(x)) return false;
      return classifierOf(x).tag !== 'pi' && claims.some((claim) => mentions(claim, x));
    });
  }

  private splittable(state: State): Head[] {
    return state.unspent.reverse().filter((x) => state.context.mayUse(x));
  }

  isIndexed({ context }: State, variable: Head): boolean {
    return datatypeOf(context, classifierOf(variable))?.isIndexed ?? false;
  }

  /** How often computation waits for each term. The goal counts for more than a hypothesis. */
  blockers(state: State, type: Term): Map<Term, number> {
    return state.remember(`blockers ${keyOf(type)}`, () => {
      const { terms } = this.problem;
      const counts = new Map<Term, number>();
      const seen = new Set<Term>();
      const visit = (term: Term, weight: number): void => {
        if (term.tag !== 'app' || (weight === 1 && seen.has(term))) return;
        seen.add(term);
        const found = terms.unfolder.blocker(term);
        const blocker = found && terms.share(found);
        if (blocker && !(blocker.tag === 'ref' && isGlobal(blocker.head)))
          counts.set(blocker, (counts.get(blocker) ?? 0) + weight);
        for (const part of terms.argsOf(term)) visit(part, weight);
      };
      state.claims(type).forEach((claim, i) => {
        for (const term of outermostTerms(state.context, claim))
          visit(terms.normal(term), i === 0 ? 2 : 1);
      });
      return counts;
    });
  }
}

/** Whether the proof of a case makes no use of the split. */
function standsAlone({ context, type }: Goal, hole: Hole, proof: Expr): boolean {
  const used = namesIn(proof);
  const added = hole.context.variables().slice(context.variables().length);
  return (
    keyOf(quote(hole.classifier!)) === keyOf(type) && !added.some(({ name }) => used.has(name))
  );
}

/**
 * The erased terms of a claim, through names for claims, as far as they are free of its binders.
 */
export function outermostTerms(context: Context, claim: Term): Term[] {
  const found: Term[] = [];
  const firstBound = nextOrder();
  const collect = (term: Term): void => {
    if (!someHead(term, (head) => head.order >= firstBound, firstBound)) found.push(term);
    else for (const part of applicationOf(term).args) collect(part);
  };
  const visit = (part: Term): Term => {
    if (isKind(part)) return part;
    if (!isTypeTerm(part)) collect(erase(part));
    else {
      const isAbout = applicationOf(part).args.some((argument) => !isTypeTerm(argument));
      const meaning = isAbout && !declaredType(context, part) ? unfolded(context, part) : undefined;
      if (meaning) visit(meaning);
      else mapOpened(part, visit);
    }
    return part;
  };
  visit(claim);
  return found;
}
