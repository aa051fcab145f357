// Holding what was compiled to the clauses as they were written, so that a fault in the compiler
// is a refusal and not another function. The equation of a clause is checked in three parts, which
// substitution joins, so that no body is run:
//
//   M instance k₁ … kₙ ≃ kᵢ variables    by the kernel, for all instances that reach clause i
//   the match is M scrutinees (λ variables. body₁) …    as written
//   f arguments ≃ its body, and each call in that is of f    by the kernel, if f is recursive
//
// This file is trusted to state them. It uses no code of the compiler, on purpose.

import { applicationOf, headOf } from '../../core/applications.ts';
import { app, apps, identity, termsOf } from '../../core/build.ts';
import {
  type CaseTree,
  fieldAt,
  isOtherNumeral,
  matcherOf,
  type Occurrence,
  type Pattern,
  scrutineeAt,
  type Subroutine,
  type Switch,
  type Variants,
} from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { sameTerm } from '../../core/inspect.ts';
import { literalOf } from '../../core/numerals.ts';
import { lambdas } from '../../core/quote.ts';
import { instantiate, replace, substitute } from '../../core/substitute.ts';
import { stepsLeft, withBudget } from '../../kernel/budget.ts';
import { demand } from '../../kernel/context.ts';
import { convertible } from '../../kernel/convert.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';

type Row = readonly Pattern[];
type Test = Extract<Pattern, { kind: 'constructor' }>;

export interface WrittenClause {
  readonly patterns: Row;
  readonly body: Term;
  /** Where the body was elaborated, which says what each name in it means. */
  readonly context: Context;
}

const LEAST_STEPS = 1_000_000;

/** The check has steps of its own, so that it takes none from the declaration. */
const apart = (work: () => void): void => withBudget(Math.max(stepsLeft(), LEAST_STEPS), work);

const astray = (what: string): string => `${what} was not compiled as it is written`;

/** The kernel's rule for `β`, on open terms. Throws `Rejection`. */
export function checkEquation(what: string, left: Term, right: Term): void {
  apart(() => demand(convertible(evaluate(left), evaluate(right), null), astray(what), left));
}

/** That `term` runs the first of `clauses` that matches. `selves` is how recursive calls run. */
export function checkMatch(
  outer: Context,
  term: Term,
  scrutinees: readonly Term[],
  clauses: readonly WrittenClause[],
  selves: ReadonlyMap<Head, Term> = new Map(),
): void {
  apart(() => {
    const same = (what: string, a: Term, b: Term): void =>
      demand(sameTerm(substitute(a, selves), substitute(b, selves)), astray(what), term);
    const { fn, args } = applicationOf(erase(term));
    const rows = clauses.map(({ patterns }) => patterns);
    checkMatcher(fn, scrutinees.length, rows);
    scrutinees.forEach((each, i) => same('what is matched', args[i]!, erase(each)));
    const handed = args.slice(scrutinees.length + clauses.length);
    const outside = new Set(outer.variables());
    clauses.forEach(({ patterns, body, context }, i) => {
      const own = placed(patterns)
        .flatMap(variablesAt)
        .map(({ name }) => context.lookupLocal(name)!);
      // A variable that the match has bound again, at a finer type, is the one of its name outside.
      const rebound = context.variables().filter((x) => !outside.has(x) && !own.includes(x));
      const meanings = new Map(rebound.map((x) => [x, (outer.lookupLocal(x.name) ?? x).term]));
      const entered = [...(own.length > 0 ? termsOf(own) : [identity]), ...handed].reduce(
        (fn, x) => (fn.tag === 'lam' ? instantiate(fn.body, x) : app(fn, x)),
        args[scrutinees.length + i]!,
      );
      same(`clause ${i + 1}`, entered, substitute(erase(body), meanings));
    });
  });
}

const fresh = (count: number): Head[] => Array.from({ length: count }, () => new Head('x'));

const analysers = new WeakMap<Variants, Term>();

/**
 * A term `A` with `A (cᵢ fields) h₁ … hₙ ≃ hᵢ fields`. Only that is relied on, and not how it was
 * found. A Church encoding hands its parts out rebuilt, which by induction changes no value that
 * the constructors make.
 */
function analyserOf(variants: Variants): Term {
  if (analysers.has(variants)) return analysers.get(variants)!;
  const { constructors, analyse, kleene } = variants;
  const [value, handlers] = [new Head('x'), fresh(constructors.length)];
  const body = analyse(value.term, (index, fields) => apps(handlers[index]!.term, fields));
  const analyser = lambdas([value, ...handlers], body);
  if (variants.numeral) checkComparison(analyser, variants.numeral.term);
  (variants.numeral ? [] : constructors).forEach(({ head, modes, build }, index) => {
    const what = `the pattern ${head.name}`;
    const fields = termsOf(fresh(modes.filter((mode) => mode === 'plain').length));
    const given = fields.map((x, i) => (kleene?.parts[index]![i] ? kleene.rebuild(x) : x));
    const call = apps(analyser, [build(fields), ...termsOf(handlers)]);
    checkEquation(what, call, apps(handlers[index]!.term, given));
    if (kleene) checkEquation(what, kleene.rebuild(build(fields)), build(given));
  });
  analysers.set(variants, analyser);
  return analyser;
}

/**
 * That `analyser` takes its first handler for a large numeral, and its second for any other number.
 * Running it would count up to the numeral, but these four equations give that by induction.
 */
function checkComparison(analyser: Term, numeral: Term): void {
  const { zero, suc } = literalOf(numeral)!.naturals;
  const [m, n, same, other] = termsOf(fresh(4)) as [Term, Term, Term, Term];
  const compared = (a: Term, b: Term): Term =>
    apps(replace(analyser, headOf(numeral)!, b), [a, same, other]);
  for (const [a, b, outcome] of [
    [zero.term, zero.term, same],
    [zero.term, app(suc.term, n), other],
    [app(suc.term, m), zero.term, other],
    [app(suc.term, m), app(suc.term, n), compared(m, n)],
  ] as const)
    checkEquation('a numeral', compared(a, b), outcome);
}

/** A clause that may yet match, with the tests that it has still to pass. */
interface Candidate {
  readonly clause: number;
  readonly tests: readonly (readonly [Occurrence, Test])[];
}

type Placed = readonly [Occurrence, Pattern];

const fieldsOf = (whole: Occurrence, { variants, index, fields }: Test): Placed[] =>
  fields
    .map((field, i): Placed => [fieldAt(whole, index, i), field])
    .filter((_, i) => variants.constructors[index]!.modes[i] === 'plain');

const testsAmong = (placed: readonly Placed[]): Candidate['tests'] =>
  placed.filter((each): each is [Occurrence, Test] => each[1].kind === 'constructor');

/** The variables that survive erasure, from left to right. */
const variablesAt = ([at, pattern]: Placed): { at: Occurrence; name: string }[] =>
  pattern.kind === 'constructor'
    ? fieldsOf(at, pattern).flatMap(variablesAt)
    : [{ at, name: pattern.name }].filter(({ name }) => name !== '_');

const placed = (row: Row): Placed[] => row.map((pattern, i) => [scrutineeAt(i), pattern]);

const isAlike = (ours: Row, theirs: Row): boolean =>
  ours.length === theirs.length &&
  ours.every((a, i) => {
    const b = theirs[i]!;
    if (a.kind === 'variable')
      return b.kind === 'variable' && (a.name === '_') === (b.name === '_');
    const isSame = b.kind === 'constructor' && a.variants === b.variants && a.index === b.index;
    return isSame && isAlike(a.fields, b.fields);
  });

/** The patterns that each matcher has been checked against, since matches share matchers. */
const checked = new WeakMap<Term, readonly Row[]>();

/**
 * Tries the clauses from the top, analysing a value whenever the first one left needs it, and has
 * the kernel compare the matcher with the term that does just that. The compiler's tree is a hint:
 * it says which of the tests to take first, and offers a subroutine for what is left.
 */
function checkMatcher(matcher: Term, scrutineeCount: number, rows: readonly Row[]): void {
  const known = checked.get(matcher);
  if (known?.length === rows.length && known.every((row, i) => isAlike(row, rows[i]!))) return;
  const alternatives = termsOf(fresh(rows.length));
  const values = new Map<Occurrence, Head>();
  const valueAt = (at: Occurrence): Head =>
    values.get(at) ?? values.set(at, new Head('x')).get(at)!;
  const entries = rows.map((row, i) => {
    const given = placed(row)
      .flatMap(variablesAt)
      .map(({ at }) => valueAt(at).term);
    return apps(alternatives[i]!, given.length > 0 ? given : [identity]);
  });
  /** For each subroutine, the candidates that it has been found to choose among. */
  const proved = new Map<Subroutine, string>();

  const firstOf = (all: readonly Candidate[], hint: CaseTree | undefined): Term => {
    const sure = all.findIndex(({ tests }) => tests.length === 0);
    if (!all[0] || sure === 0) return all[0] ? entries[all[0].clause]! : identity;
    const candidates = sure < 0 ? all : all.slice(0, sure + 1);
    const node = hint?.kind === 'switch' ? hint : undefined;
    if (!node?.subroutine) return analysis(candidates, node);
    const { head, occurrences, clauses } = node.subroutine;
    const args = [...termsOf(occurrences.map(valueAt)), ...clauses.map((i) => alternatives[i]!)];
    const call = apps(head.term, args);
    const key = candidates
      .map(({ clause, tests }) => [clause, ...tests.map(([at]) => at)])
      .join(';');
    if (proved.get(node.subroutine) !== key)
      checkEquation('a match', call, analysis(candidates, node));
    proved.set(node.subroutine, key);
    return call;
  };

  const analysis = (candidates: readonly Candidate[], hint: Switch | undefined): Term => {
    const { tests: open } = candidates[0]!;
    const asked = candidates.flatMap(({ tests }) => tests);
    const [subject, { variants }] =
      asked.find(([at, test]) => at === hint?.occurrence && test.variants === hint.variants) ??
      open[0]!;
    const handlers = variants.constructors.map(({ modes }, index) => {
      const left: Candidate[] = [];
      for (const { clause, tests } of candidates) {
        const test = tests.find(([at]) => at === subject)?.[1];
        // A large numeral, and what else is asked of that number, are separate questions.
        if (test && test.variants !== variants && (variants.numeral ?? test.variants.numeral)) {
          if (!variants.numeral || index > 0 || !isOtherNumeral(test, variants))
            left.push({ clause, tests });
          continue;
        }
        if (test && (test.variants !== variants || test.index !== index)) continue;
        const passed =
          test && tests.flatMap((each) => (each[0] === subject ? fieldsOf(subject, test) : [each]));
        left.push({ clause, tests: passed ? testsAmong(passed) : tests });
      }
      const fields = modes.flatMap((mode, i) =>
        mode === 'plain' ? valueAt(fieldAt(subject, index, i)) : [],
      );
      return lambdas(fields, firstOf(left, hint?.branches[index]));
    });
    return apps(analyserOf(variants), [valueAt(subject).term, ...handlers]);
  };

  const scrutinees = Array.from({ length: scrutineeCount }, (_, i) => valueAt(scrutineeAt(i)).term);
  const candidates = rows.map((row, clause) => ({ clause, tests: testsAmong(placed(row)) }));
  const expected = firstOf(candidates, matcherOf(matcher)?.tree);
  checkEquation('a match', apps(matcher, [...scrutinees, ...alternatives]), expected);
  checked.set(matcher, rows);
}
