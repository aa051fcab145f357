// `simp`, on the goal or on a hypothesis.

import { headOf } from '../../core/applications.ts';
import { erase } from '../../core/erase.ts';
import { mentions, sameTerm } from '../../core/inspect.ts';
import { classifierOf } from '../../core/quote.ts';
import { isEmptyType } from '../../elaborate/datatypes/view.ts';
import { unlessFaulty } from '../../elaborate/failure.ts';
import { headMeant, resolve } from '../../elaborate/names.ts';
import { isFalseEquation } from '../../elaborate/patterns/no-confusion.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { freshName } from '../../meta/names.ts';
import { refuse, unlessMisfit } from '../../meta/refusal.ts';
import { allSettled } from '../../meta/scaffold.ts';
import { sizeOf } from '../../meta/trees.ts';
import { write, writeType } from '../../meta/write.ts';
import { printExpr } from '../../print/print.ts';
import { claimShapeOf, statementOf } from '../../rewriting/lemmas.ts';
import * as build from '../../syntax/build.ts';
import type { Expr, Name } from '../../syntax/tree.ts';
import { childrenOf } from '../../syntax/walk.ts';
import { contradiction } from '../contradiction.ts';
import { isEquivalence, rewrittenBy } from '../equivalences.ts';
import type { Goal } from '../goal.ts';
import { recursiveFunctionsOf } from '../recursive-calls.ts';
import { isSpokenOf, ownHypotheses, restatement } from '../restate.ts';
import type { Call } from '../script.ts';
import { restatements, withUnfolded } from '../simplify.ts';
import type { Reporter } from '../tactic.ts';
import { withParts } from './connectives.ts';
import { markedLemmas, type SimpLemma, SimpSet } from './lemmas.ts';
import { refuterByDigits, withFoldedNumerals } from './numerals.ts';
import { Simplifier } from './simplifier.ts';

/** Nobody reads a proof with more nodes, and trying it without each annotation is slow. */
const LARGEST_TO_TIDY = 2000;

/** So that equivalences which undo or feed each other come to an end. */
const MOST_EQUIVALENCES = 32;

export const simp = (goal: Goal, call: Call, reporter: Reporter): Expr =>
  withEquivalences(goal, undefined, call, reporter);

export const simpIn = (goal: Goal, hypothesis: Head, call: Call, reporter: Reporter): Expr =>
  withEquivalences(goal, hypothesis.name, call, reporter);

const isRead = ({ unread }: SimpLemma): boolean => !unread;

/** A `↔` rewrites claims, before equations rewrite the terms in them. */
function withEquivalences(
  goal: Goal,
  name: string | undefined,
  call: Call,
  reporter: Reporter,
  seen: readonly Term[] = [],
): Expr {
  const hypothesis = name === undefined ? undefined : goal.context.lookupLocal(name);
  const given = givenLemmas(goal, call, hypothesis);
  const all = given.all.filter(isRead);
  const before = [...seen, hypothesis ? classifierOf(hypothesis) : goal.type];
  for (const lemma of seen.length < MOST_EQUIVALENCES ? all.filter(isEquivalence) : []) {
    const step = rewrittenBy(goal, lemma, hypothesis, 'all');
    if (!step || before.some((each) => sameTerm(each, step.claim)) || !goal.accepts(step.term))
      continue;
    reporter.used(printExpr(lemma.expr, { width: Infinity }));
    return goal.continuing(step.term, (next) =>
      unlessMisfit(() => withEquivalences(next, name, call, reporter, before)),
    );
  }
  return hypothesis
    ? simpHypothesis(goal, hypothesis, given, reporter)
    : simpGoal(goal, given, reporter);
}

function simpGoal(goal: Goal, given: Given, reporter: Reporter): Expr {
  const { context } = goal;
  return simplifying(
    goal,
    undefined,
    given,
    reporter,
    function* (simplifier, start, before, isThorough) {
      const simplified = simplifier.type(start);
      const { type, toOld } = simplified;
      const proof = simplifier.prove(before, simplified);
      // A proof by successors grows with the square of the numeral.
      const folded = proof ? withFoldedNumerals(context, before) : before;
      const shorter = folded !== before && simplifier.prove(folded);
      if (shorter) yield shorter;
      if (proof) yield proof;
      if (proof && goal.erasure) yield toOld(build.beta(write(context, goal.erasure)));
      if (type !== before) {
        for (const last of restatements(goal, type)) yield toOld(last);
        const bare = toOld(build.hole());
        if (bare.kind !== 'hole') yield bare;
      } else if (isThorough) {
        // The new goal is proved outside the binders.
        const deep = simplifier.underBinders(start);
        const name = freshName(context, 'simpler');
        if (deep.type !== before)
          yield build.local(
            name,
            writeType(context, deep.type),
            build.hole(),
            deep.toOld(build.name(name)),
          );
      }
    },
  );
}

function simpHypothesis(goal: Goal, hypothesis: Head, given: Given, reporter: Reporter): Expr {
  const { context } = goal;
  const name = build.name(hypothesis.name);
  let isAbsurd = false;
  const term = simplifying(
    goal,
    hypothesis,
    given,
    reporter,
    function* (simplifier, start, before, isThorough) {
      const { type, toNew } = isThorough ? simplifier.underBinders(start) : simplifier.type(start);
      isAbsurd =
        !!refuterByDigits(context, type, simplifier.decides) ||
        isFalseEquation(context, type) ||
        isEmptyType(context, type);
      if (type === before && !isAbsurd) return;
      const value = toNew(name);
      yield restatement(hypothesis, writeType(context, type), value);
      yield restatement(hypothesis, write(context, type, true), value);
      yield restatement(hypothesis, undefined, value);
    },
  );
  return isAbsurd ? goal.continuing(term, (next) => contradiction(next, { term: name })) : term;
}

function simplifying(
  goal: Goal,
  hypothesis: Head | undefined,
  { lemmas, all, definitions, only }: Given,
  reporter: Reporter,
  candidates: (
    simplifier: Simplifier,
    start: Term,
    before: Term,
    isThorough: boolean,
  ) => Iterable<Expr>,
): Expr {
  const { context } = goal;
  const before = hypothesis ? classifierOf(hypothesis) : goal.type;
  const type = [...definitions].reduce(
    (folded: Term, [head, name]) =>
      head.isType && mentions(folded, head) ? withUnfolded(goal, folded, name) : folded,
    before,
  );
  const attempt = (isTyped: boolean): Expr => {
    function* both(): Generator<Expr> {
      // Scripts rely on the goal that the plain rules leave, so the rest waits until they do nothing.
      for (const isThorough of [false, true]) {
        const known = all.flatMap((lemma) =>
          isThorough || (lemmas.includes(lemma) && !lemma.mayTurn)
            ? withParts(context, lemma)
            : lemma,
        );
        const set = new SimpSet(context, known, [...definitions.keys()], isThorough, only);
        yield* candidates(new Simplifier(context, set, isTyped), type, before, isThorough);
      }
    }
    return goal.first(both(), () => {
      const where = hypothesis?.name ?? 'the goal';
      return refuse('no-progress', `simp can do nothing to ${where}:\n  ${goal.show(before)}`);
    });
  };
  // Matching is untyped at first. That seldom goes wrong, and checking the term shows if it does.
  const term = unlessFaulty(() => attempt(false)) ?? attempt(true);
  for (const name of usedIn(term, all.filter(isRead))) reporter.used(name);
  return sizeOf(term) > LARGEST_TO_TIDY ? allSettled(term) : term;
}

interface Given {
  readonly lemmas: readonly SimpLemma[];
  /** With the marked lemmas after them, unless `only`. */
  readonly all: readonly SimpLemma[];
  readonly definitions: ReadonlyMap<Head, Name>;
  readonly only: boolean | undefined;
}

function givenLemmas(
  goal: Goal,
  { lemmas: items = [], only }: Call,
  target: Head | undefined,
): Given {
  const { context } = goal;
  const definitions = new Map<Head, Name>();
  const lemmas = items.flatMap(({ term: written, reversed: isReversed }): SimpLemma[] => {
    const expr = goal.generalized(written);
    if (expr.kind === 'star') {
      return [...ownHypotheses(context), ...recursiveFunctionsOf(context)]
        .filter((x) => !x.isType && x !== target && !isSpokenOf(goal, x))
        .map((x) => ({
          expr: build.name(x.name),
          type: classifierOf(x),
          variable: x,
          mayTurn: true,
        }))
        .reverse();
    }
    const head = expr.kind === 'name' ? headMeant(resolve(context, expr)) : undefined;
    if (expr.kind === 'name' && head?.isType && head.definition) {
      definitions.set(head, expr);
      return [];
    }
    const { term, type } = goal.infer(expr);
    const variable = context.variables().find((x) => x === headOf(erase(term)));
    const lemma = { expr, type, isReversed, ...(variable && { variable }) };
    const isEquation = withParts(context, lemma).some(
      (part) => claimShapeOf(context, statementOf(context, part).conclusion).tag === 'equation',
    );
    if (isEquivalence(lemma)) return [lemma];
    if (isReversed && !isEquation)
      refuse('not-an-equation', `This proves no equation. Its type is\n  ${goal.show(type)}`, expr);
    if (expr.kind === 'name' && head?.definition && !isEquation) definitions.set(head, expr);
    return [lemma];
  });
  return { lemmas, all: only ? lemmas : [...lemmas, ...markedLemmas(context)], definitions, only };
}

/** The lemmas that `term` cites, as they were given, in the order of their first use. */
function usedIn(term: Expr, lemmas: readonly SimpLemma[]): string[] {
  const cited = new Set(lemmas.map(({ expr }) => expr));
  const used: string[] = [];
  const visit = (expr: Expr): void => {
    if (cited.delete(expr)) used.push(printExpr(expr, { width: Infinity }));
    else childrenOf(expr).forEach(visit);
  };
  visit(term);
  return used;
}
