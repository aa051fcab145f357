// The proof that a function's guards change nothing.
//
// `w` is handed through the matches that a recursion waits for: by a measure, all that lie under no
// binder. Then `f x` has a normal form, and for just that reason it cannot convert with a body that
// has `f` in it. That equation is proved instead, by the cases of those matches.

import { applicationOf, headOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { matchers, scrutineeAt, withoutGuards } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { replaced, sameTerm, subtermsOf } from '../../core/inspect.ts';
import { annotate, annotatedFor, provedInGeneral, termOf } from '../../core/quote.ts';
import { instantiate, mapChildren, replace, substitute } from '../../core/substitute.ts';
import type { Term, TermOf } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import type { Expr, ExprOf, Span } from '../../syntax/tree.ts';
import { childrenOf } from '../../syntax/walk.ts';
import type { Context } from '../context.ts';
import type { Conclusion, Proof } from './coverage.ts';
import { rewriting } from './elimination.ts';
import { byTerm, statementOf, termOfJudgement } from './lemmas.ts';
import type { Refinement } from './refinement.ts';

/** A match that guards, as it was elaborated. */
interface Guard {
  readonly matcher: Head;
  readonly alternatives: readonly Term[];
  /** Nothing if it only lies around a guard. */
  readonly handed: readonly Term[];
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

/** The outermost matches that an equation can be rewritten at. */
function matchesIn(expr: Expr): Expr[] {
  if (expr.kind === 'cases') return [expr];
  return expr.kind === 'binder' || expr.kind === 'match' ? [] : childrenOf(expr).flatMap(matchesIn);
}

const withoutLets = (term: Term): Term =>
  term.tag === 'let'
    ? withoutLets(instantiate(term.body, term.value))
    : term.tag === 'app'
      ? mapChildren(term, 0, withoutLets)
      : term;

/** The term with the values of local definitions put in. */
export const inlined = (context: Context, term: Term): Term =>
  context.variables().reduceRight((body, x) => {
    if (!x.definition) return body;
    const value = termOf(x.definition);
    return replace(body, x, x.isType || !x.classifier ? value : annotate(value, x.classifier));
  }, term);

export class Unfolding {
  /** Whether every guard has been accounted for. */
  isComplete = true;
  private readonly expected = new WeakSet<Span>();
  private readonly entered = new WeakSet<Span>();
  private readonly proofs = new WeakMap<Span, { claim: TermOf<'equation'>; proof: Term }>();

  constructor(private readonly knot: Head) {}

  /** `expr` is a function's body, or that of a clause of a match that was entered. */
  expect(expr: Expr): void {
    for (const match of matchesIn(expr)) this.expected.add(match);
  }

  /** To be told of each match that refines what it matches, before its clauses are elaborated. */
  enter(match: ExprOf<'cases'>): void {
    if (!this.expected.has(match)) return;
    this.entered.add(match);
    for (const { body } of match.clauses) this.expect(body);
  }

  isEntered(match: Span): boolean {
    return this.entered.has(match);
  }

  /** For an `expr` that has just been elaborated to `body`: that it is the same without its guards. */
  proofAt(context: Context, expr: Expr, body: Term): Term | undefined {
    const known = matchesIn(expr).flatMap((match) => this.proofs.get(match) ?? []);
    const start = withoutLets(erase(inlined(context, body)));
    const goal = withoutGuards(start, this.knot);
    const from = (term: Term): Term | undefined => {
      if (sameTerm(term, withoutGuards(term, this.knot))) return undefined;
      for (const part of subtermsOf(term)) {
        const isMatch =
          part.tag === 'app' && core.looseOf(part) === 0 && matchers.has(headOf(part)!);
        const found = isMatch && known.find(({ claim }) => sameTerm(withoutLets(claim.left), part));
        if (!found) continue;
        const rest = from(replaced(term, part, withoutLets(found.claim.right))) ?? core.beta();
        return rewriting(found.proof, (z) => core.equation(replaced(term, part, z), goal), rest);
      }
      this.isComplete = false;
      return undefined;
    };
    return from(start);
  }

  note(context: Context, match: Span, guard: Guard): void {
    if (!this.entered.has(match)) return;
    const { matcher, alternatives, handed, start, outside, leaves, valuesAt, prove } = guard;
    const { knot } = this;
    const claim = (term: Term): Term => core.equation(term, withoutGuards(term, knot));
    const goal: Conclusion['goal'] = (here, instead) => {
      const { scrutineeCount: length } = matchers.get(matcher)!;
      const values = Array.from({ length }, (_, i) => erase(here.valueOf(scrutineeAt(i))!));
      const given = alternatives.map((each) => erase(here.refined(each)));
      const whole = core.apps(matcher.term, [...values, ...given, ...handed]);
      const plain = applicationOf(withoutGuards(whole, knot)).args.slice(length);
      const type = instead
        ? core.equation(core.apps(instead(given), handed), instead(plain))
        : claim(whole);
      return { type, erasure: core.identity };
    };
    const leaf: Conclusion['leaf'] = (i, here) => {
      const { context, body, variables, equation = core.beta() } = leaves[i]!;
      const values = new Map<Head, Term>();
      valuesAt(i, here).forEach((value, j) => {
        const x = variables![j]!;
        values.set(x, annotatedFor(x, value, values));
      });
      return substitute(inlined(context, byTerm(claim(erase(body)), equation)), values);
    };
    const proof = provedInGeneral(
      outside,
      statementOf(goal(start)),
      prove({ goal, leaf, handed: undefined }),
    );
    const { type, erasure } = goal(start);
    const judgement = { type: erase(substitute(type, outside)), erasure };
    this.proofs.set(match, {
      claim: erase(inlined(context, judgement.type)) as TermOf<'equation'>,
      proof: inlined(context, termOfJudgement(judgement, proof)),
    });
  }
}
