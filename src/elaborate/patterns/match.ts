// `match`, and the clauses of a definition.
//
// What runs is the matcher, which is untyped and takes constant time. What types it is a proof, by
// the eliminators, that the matcher comes to a clause in every case. That proof is erased, so the
// eliminators may be as slow as they like. Each clause is checked once, under its own patterns, and
// the proof is over abstract clauses, so that checking it never runs one.

import * as core from '../../core/build.ts';
import { bindersOf, enter, matchers, type Pattern, scrutineeAt } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { mentions } from '../../core/inspect.ts';
import {
  bindAll,
  classifierOf,
  provedInGeneral,
  quote,
  typed,
  type Typed,
} from '../../core/quote.ts';
import { declare, substitute, typeApps } from '../../core/substitute.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head, Value } from '../../kernel/value.ts';
import { printExpr } from '../../print/print.ts';
import type { Clause, ExprOf } from '../../syntax/tree.ts';
import { type Context, isComplete } from '../context.ts';
import { withWholes } from '../data/coerce.ts';
import { displayPattern } from '../display/clauses.ts';
import { Display } from '../display/display.ts';
import { fail } from '../failure.ts';
import { subsume } from '../rules/application.ts';
import { checkType } from '../rules/classifiers.ts';
import { elaborate, infer } from '../rules/terms.ts';
import { unsorted, untyped } from '../rules/untyped.ts';
import { sortOf } from '../sorts.ts';
import { ClauseScope } from './clause.ts';
import { alternative, matcherFor } from './compile.ts';
import { type Conclusion, Coverage, MOST_MISSING, narrow, splitAt } from './coverage.ts';
import { checkMatch, type WrittenClause } from './equations.ts';
import { byTerm, type Judgement, statementOf, termOfJudgement } from './lemmas.ts';
import { type Overlap, overlapOf } from './overlap.ts';
import { forAll, generalised, instantiated, Refinement } from './refinement.ts';
import { resolveClauses } from './resolve.ts';
import { abstractedIn, remembered, startOf } from './scrutinees.ts';

type Cases = ExprOf<'cases'>;

const MOST_MISSING_SHOWN = 8;

/** The erasure of a match, where nothing is typed. */
export function untypedCases(context: Context, expr: Cases): Term {
  const { scrutinees, clauses, equations = [] } = expr;
  const values = scrutinees.map((scrutinee) => untyped(context, scrutinee));
  const patterns = resolveClauses(context, expr, values.length);
  const elaborated = clauses.map(({ body }, i) =>
    untypedClause(context, patterns[i]!, body, equations),
  );
  const alternatives = elaborated.map(({ kept, erasure }) => alternative(kept, erasure, expr.form));
  const term = core.apps(matcherFor(patterns, values.length).term, [...values, ...alternatives]);
  if (isComplete(context)) checkMatch(context, term, values, elaborated);
  return term;
}

function untypedClause(
  context: Context,
  patterns: readonly Pattern[],
  body: Clause['body'],
  equations: Cases['equations'] = [],
): Elaborated {
  const variables = bindersOf(patterns).map(({ text, mode }) => unsorted(text, mode !== 'plain'));
  const inner = context.bind(...variables);
  const proofs = equations.flatMap((each) => (each ? unsorted(each.name.text, false) : []));
  const trivial = new Map(proofs.map((x) => [x, core.identity]));
  const erasure = substitute(untyped(inner.bind(...proofs), body), trivial);
  const kept = variables.filter(({ erased }) => !erased);
  return { patterns, body: erasure, context: inner, kept, erasure };
}

export function elaborateCases(context: Context, expr: Cases, expected?: Value): Typed {
  const scrutinees = expr.scrutinees.map((scrutinee): Typed => {
    if (expr.form === 'if' && sortOf(context, scrutinee) === 'type')
      fail('wrong-sort', scrutinee, 'An if needs a Bool, such as leq m n, and this is a type.');
    const found = infer(context, scrutinee);
    // A part that `μ` has brought out is matched as a whole value.
    const type = withWholes(context, found.type);
    return { term: subsume(context, found, type, scrutinee), type };
  });
  let goal = expected && quote(expected);
  if (expr.motive) {
    const { start } = startOf(context, scrutinees);
    const { elimination } = splitAt(context, start, scrutineeAt(0), expr.scrutinees[0]!);
    const motive = checkType(context, expr.motive, evaluate(elimination.motiveKind));
    goal = typeApps(motive, [...elimination.indices, scrutinees[0]!.term]);
  }
  return matchOn(context, expr, scrutinees, goal);
}

/** One clause, elaborated. One that cannot match has nothing to be typed by. */
interface Elaborated extends WrittenClause {
  readonly kept: readonly Head[];
  readonly erasure: Term;
  readonly scope?: ClauseScope;
  /** These two are for a function by measure, or the principle of a function. */
  readonly facts?: readonly Overlap[];
  readonly equation?: Term | undefined;
}

/** Gives a clause's term in place of its body, from `facts` that are proved at each of its leaves. */
export type ClauseProver = (clause: {
  readonly index: number;
  readonly scope: ClauseScope;
  readonly known: Context;
  readonly goal: Term;
  readonly leaves: readonly Refinement[];
  /** For each scrutinee that is no variable, the equation that says what it was matched with. */
  readonly conditions: readonly (Head | undefined)[];
}) => { term: Term; facts: readonly Overlap[] };

/** With no goal, the first clause gives the type. The `unnamed` scrutinees are a function's own. */
export function matchOn(
  context: Context,
  expr: Cases,
  scrutinees: readonly Typed[],
  written: Term | undefined,
  unnamed: readonly Head[] = [],
  prover?: ClauseProver,
): Typed {
  const patterns = resolveClauses(context, expr, scrutinees.length);
  const { start, subjects, abstractions, conditions, equations } = startOf(
    context,
    scrutinees,
    expr.equations,
    !!prover,
  );
  const narrowed = patterns.map((each) => narrow(context, start, each));
  const matcher = matcherFor(patterns, scrutinees.length);
  const at = expr.scrutinees[0] ?? expr;
  const coverage = new Coverage(context, matchers.get(matcher)!, start, at, prover && true);
  const { refined } = coverage;
  for (const x of [...subjects, ...start.dependents(subjects)]) refined.add(x);
  for (const refinement of narrowed) if (refinement) coverage.note(refinement);
  const prove = coverage.cover();
  if (coverage.missing.length > 0) reportMissing(context, expr, coverage.missing, patterns);

  const unfolding = coverage.unrefined.size === 0 ? context.recursion?.unfolding : undefined;
  unfolding?.enter(expr);

  let goal = written && abstractedIn(context, written, abstractions);
  const clauses = expr.clauses.map((clause, i): Elaborated => {
    if (!coverage.reached.has(i) && !prover)
      warnUnreachable(context, clause, narrowed[i] !== undefined);
    if (!narrowed[i] || (prover && !coverage.reached.has(i)))
      return untypedClause(context, patterns[i]!, clause.body, expr.equations);
    const scope = new ClauseScope(context, narrowed[i], patterns[i]!, refined, unnamed, goal);
    context.job.recorder?.recordPatterns(patterns[i]!, scope);
    const expected = goal && evaluate(scope.refinement.refined(goal));
    const leaves = coverage.reached.get(i) ?? [];
    const overlap = context.recursion?.isMeasured
      ? unfolding && overlapOf(scope, leaves)
      : undefined;
    const { inner: named, proofs } = remembered(scope, equations);
    const known = overlap ? named.bind(overlap.variable) : named;
    const given = prover?.({
      index: i,
      scope,
      known,
      leaves,
      goal: quote(expected!),
      conditions: subjects.map((x) =>
        [...conditions.keys()].find((c) => abstractions.has(x) && mentions(classifierOf(c), x)),
      ),
    });
    const { term, type } = given
      ? { ...given, type: expected! }
      : elaborate(known, clause.body, expected);
    const body = substitute(term, proofs);
    goal ??= commonType(scope, quote(type), clause);
    const { context: inner, kept } = scope;
    return {
      patterns: patterns[i]!,
      body,
      context: inner,
      kept,
      erasure: scope.erasureOf(body),
      scope,
      facts: [...(overlap ? [overlap] : []), ...(given?.facts ?? [])],
      equation: unfolding?.proofAt(known, clause.body, body),
    };
  });
  if (!goal) return fail('cannot-infer', expr, 'Nothing here says what type this match has.');

  const guard = context.recursion?.guardFor(
    expr,
    clauses.map(({ erasure }) => erasure),
  );
  const alternatives = clauses.map(({ kept, erasure }) =>
    alternative(kept, guard ? guard.around(erasure) : erasure, expr.form),
  );
  const handed = guard ? [guard.knot] : [];
  const run = (values: readonly Term[], given: readonly Term[]): Term =>
    core.apps(matcher.term, [...values.map(erase), ...given]);

  // In the proof each clause is a variable, applied to what it keeps of the variables that change.
  const abstracted = alternatives.map((term) => {
    const free = [...refined].filter((x) => mentions(term, x));
    for (const x of free) context.use(x, expr);
    const variable = declare('clause', core.TOP, true);
    const value = core.beta(bindAll(free, term, (x, body) => core.lam(x.name, body)));
    return { variable, value, call: core.apps(variable.term, core.termsOf(free)) };
  });
  const type = goal;
  const judgement = (here: Refinement, erasure: Term): Judgement => ({
    type: here.refined(type),
    erasure: core.apps(erasure, handed),
  });
  const callIn = (here: Refinement, i: number): Term => erase(here.refined(abstracted[i]!.call));
  const premises = clauses.map(({ scope, body, facts = [] }, i) => {
    if (!scope) return undefined;
    const { refinement, evidence } = scope;
    const variables = [...scope.variables, ...facts.map(({ variable }) => variable)];
    const values = bindersOf(patterns[i]!).flatMap(({ mode, occurrence }) =>
      mode === 'plain' ? erase(refinement.valueOf(occurrence)!) : [],
    );
    const claim = judgement(refinement, enter(callIn(refinement, i), values));
    let proof = scope.withAliases(byTerm(claim.type, body));
    if (evidence) proof = context.recursion!.marked(evidence, expr, expr.clauses[i]!, proof);
    const variable = declare('typed', forAll(variables, statementOf(claim)));
    return { variables, variable, proof: generalised(variables, proof) };
  });
  const valuesAt = (clause: number, here: Refinement): Term[] => {
    const { scope, facts = [] } = clauses[clause]!;
    const values = scope!.refinement.valuesIn(here, scope!.variables);
    return [...values, ...facts.map(({ proofAt }) => proofAt(here))];
  };
  const conclusion: Conclusion = {
    handed: guard?.knot,
    goal: (here, instead) => {
      const calls = clauses.map((_, i) => callIn(here, i));
      const values = scrutinees.map((_, i) => here.valueOf(scrutineeAt(i))!);
      return judgement(here, instead ? instead(calls) : run(values, calls));
    },
    leaf: (clause, here) => {
      const { variables, variable } = premises[clause]!;
      return instantiated(variable.term, variables, valuesAt(clause, here));
    },
  };

  const outside = new Map([...abstractions, ...conditions]);
  if (guard ?? clauses.some(({ equation }) => equation)) {
    const leaves = clauses.map((clause, i) => ({ ...clause, variables: premises[i]?.variables }));
    unfolding?.note(context, expr, {
      matcher,
      alternatives,
      handed,
      start,
      outside,
      leaves,
      valuesAt,
      prove,
    });
  }

  const given = new Map<Head, Term>([
    ...outside,
    ...abstracted.map(({ variable, value }) => [variable, value] as const),
    ...premises.flatMap((each) => (each ? [[each.variable, each.proof] as const] : [])),
  ]);
  const proof = provedInGeneral(given, statementOf(conclusion.goal(start)), prove(conclusion));
  const values = scrutinees.map(({ term }) => term);
  const erasure = core.apps(run(values, alternatives), handed);
  const term = termOfJudgement({ type: written ?? type, erasure }, proof);
  if (isComplete(context)) checkMatch(context, term, values, clauses, context.recursion?.selves);
  return typed(term, written ?? type);
}

function commonType({ variables }: ClauseScope, type: Term, clause: Clause): Term {
  if (!variables.some((x) => mentions(type, x))) return type;
  const message = 'The type of this clause depends on its patterns. Give the type of the match.';
  return fail('cannot-infer', clause.body, message);
}

function reportMissing(
  context: Context,
  expr: Cases,
  missing: readonly Pattern[][],
  written: readonly (readonly Pattern[])[],
): never {
  const display = new Display(context);
  const rows = missing.slice(0, MOST_MISSING_SHOWN).map((patterns) => {
    const shown = patterns.map((pattern) => printExpr(displayPattern(display, pattern)));
    return `\n  ${shown.join(', ')}`;
  });
  const more = missing.length - rows.length;
  const count = `${missing.length < MOST_MISSING ? '' : 'at least '}${more}`;
  const message = `There is no clause for:${rows.join('')}${more > 0 ? `\n  and ${count} more` : ''}`;
  const names = missing[0]!.map((_, i) =>
    written
      .map((row) => row[i]!)
      .flatMap((x) => (x.kind === 'variable' && x.name !== '_' ? x.name : []))
      .at(0),
  );
  return fail('missing-case', expr, message, {
    kind: 'clauses',
    context,
    match: expr,
    rows: missing,
    names,
  });
}

function warnUnreachable(context: Context, clause: Clause, isPossible: boolean): void {
  const reason = isPossible
    ? 'the clauses above it take all that it would match'
    : 'the types rule it out, and it can be left out';
  const at = { start: clause.start, end: clause.patterns.at(-1)!.end };
  context.warn('unreachable', at, `This clause is never reached: ${reason}.`);
}
