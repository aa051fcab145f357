// The guards of a function by measure, and the proof that they change nothing.
//
// Which condition ends such a recursion is not known, so `w` is handed through every match in tail
// position. Then `f x` has a normal form, and for just that reason it cannot convert with a body
// that has `f` in it. That equation is proved instead, by the cases of those matches.

import { applicationOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { matchers, scrutineeAt, withoutGuards } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { annotate, classifierOf, lambdas, quantify, termOf } from '../../core/quote.ts';
import { replace, substitute } from '../../core/substitute.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import type { Expr, ExprOf, Span } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import type { Conclusion, Proof } from './coverage.ts';
import { applyTo } from './elimination.ts';
import { byTerm, statementOf, termOfJudgement } from './lemmas.ts';
import type { Refinement } from './refinement.ts';

/** A match that guards, as it was elaborated. */
interface Guard {
  readonly matcher: Head;
  readonly alternatives: readonly Term[];
  readonly start: Refinement;
  /** The values of the variables that `start` adds to the context. */
  readonly outside: ReadonlyMap<Head, Term>;
  readonly leaves: readonly {
    readonly context: Context;
    readonly body: Term;
    /** What the clause is proved for. */
    readonly variables: readonly Head[] | undefined;
    /** The proof for a guard that the clause ends in. */
    readonly equation?: Term | undefined;
  }[];
  readonly valuesAt: (clause: number, leaf: Refinement) => Term[];
  readonly prove: Proof;
}

function tailOf(expr: Expr): Expr {
  while (expr.kind === 'let' || expr.kind === 'chi') expr = expr.body;
  return expr;
}

/** The term with the values of local definitions put in. */
const inlined = (context: Context, term: Term): Term =>
  context.variables().reduceRight((body, x) => {
    if (!x.definition) return body;
    const value = termOf(x.definition);
    return replace(body, x, x.isType || !x.classifier ? value : annotate(value, x.classifier));
  }, term);

export class Unfolding {
  private readonly tails = new WeakSet<Span>();
  private readonly guards = new WeakSet<Span>();
  private readonly proofs = new WeakMap<Span, Term>();

  constructor(private readonly knot: Head) {}

  /** `expr` is a function's body, or that of a clause in tail position. */
  expect(expr: Expr): void {
    this.tails.add(tailOf(expr));
  }

  /** To be told of each match that refines what it matches, before its clauses are elaborated. */
  enter(match: ExprOf<'cases'>): void {
    if (!this.tails.has(match)) return;
    this.guards.add(match);
    for (const { body } of match.clauses) this.expect(body);
  }

  isGuard(match: Span): boolean {
    return this.guards.has(match);
  }

  /** For an `expr` that has just been elaborated: that it is the same without its guards. */
  proofAt(expr: Expr): Term | undefined {
    const proof = this.proofs.get(tailOf(expr));
    this.proofs.delete(tailOf(expr));
    return proof;
  }

  note(context: Context, match: Span, guard: Guard): void {
    const { matcher, alternatives, start, outside, leaves, valuesAt, prove } = guard;
    const { knot } = this;
    const claim = (term: Term): Term => core.equation(term, withoutGuards(term, knot));
    const goal: Conclusion['goal'] = (here, instead) => {
      const { scrutineeCount: length } = matchers.get(matcher)!;
      const values = Array.from({ length }, (_, i) => erase(here.valueOf(scrutineeAt(i))!));
      const given = alternatives.map((each) => erase(here.refined(each)));
      const whole = core.apps(matcher.term, [...values, ...given, knot.term]);
      const plain = applicationOf(withoutGuards(whole, knot)).args.slice(length);
      const type = instead
        ? core.equation(core.app(instead(given), knot.term), instead(plain))
        : claim(whole);
      return { type, erasure: core.identity };
    };
    const leaf: Conclusion['leaf'] = (i, here) => {
      const { context, body, variables, equation = core.beta() } = leaves[i]!;
      const values = new Map<Head, Term>();
      valuesAt(i, here).forEach((value, j) => {
        const x = variables![j]!;
        const type = evaluate(substitute(classifierOf(x), values));
        values.set(x, x.isType ? value : annotate(value, type));
      });
      return substitute(inlined(context, byTerm(claim(erase(body)), equation)), values);
    };
    const general = [...outside.keys()];
    const lemma = core.chi(
      quantify(general, statementOf(goal(start))),
      lambdas(general, prove({ goal, leaf, handed: undefined })),
    );
    const proof = general.reduce((fn, x) => applyTo(fn, x, outside.get(x)!), lemma);
    const { type, erasure } = goal(start);
    const judgement = { type: erase(substitute(type, outside)), erasure };
    this.proofs.set(match, inlined(context, termOfJudgement(judgement, proof)));
  }
}
