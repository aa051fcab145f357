// From `c a ≃ c b` to `a ≃ b`: by a lemma if there is one, else by a function that undoes `c`.

import type { Context } from '../elaborate/context.ts';
import { applicationOf, headOf } from '../core/applications.ts';
import { app, apps, equation } from '../core/build.ts';
import { erase } from '../core/erase.ts';
import { classifierOf } from '../core/quote.ts';
import { betaNormal } from '../core/reduce.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { projectionOf } from '../meta/no-confusion.ts';
import * as build from '../syntax/build.ts';
import type { Expr } from '../syntax/tree.ts';
import { matchPattern } from '../meta/match.ts';
import { nowhere } from '../syntax/tree.ts';
import { sameTree } from '../syntax/walk.ts';
import { guided, stated } from './congruence.ts';
import { type Fact, statementOf } from './lemmas.ts';
import { instanceOf } from './rules.ts';

export interface Equality {
  readonly left: Term;
  readonly right: Term;
  /** A term whose type can be inferred. */
  readonly proof: (context: Context) => Expr;
}

export class Injectivity {
  private readonly projections = new Map<string, Term | undefined>();

  constructor(
    private readonly context: Context,
    private readonly lemmas: readonly Fact[],
  ) {}

  /** The equations between the fields of two values with the same constructor. */
  fieldsOf(whole: Equality): Equality[] {
    const [ours, theirs] = [applicationOf(whole.left).args, applicationOf(whole.right).args];
    return ours.flatMap((left, i): Equality[] => {
      const right = theirs[i];
      if (!right || left === right) return [];
      const byLemma = this.byLemma(whole, left, right);
      if (byLemma) return [{ left, right, proof: byLemma }];
      const projection = this.projection(headOf(whole.left)!, ours.length, i);
      if (!projection) return [];
      const frame = (x: Term): Term => equation(betaNormal(app(projection, x)), right);
      const proof = (at: Context): Expr =>
        stated(at, left, right, withWildcard(guided(at, whole.proof(at), frame, build.beta())));
      return [{ left, right, proof }];
    });
  }

  private byLemma(whole: Equality, left: Term, right: Term): Equality['proof'] | undefined {
    for (const lemma of this.lemmas) {
      const { variables, premises, conclusion } = statementOf(this.context, lemma);
      const premise = premises.length === 1 && classifierOf(premises[0]!);
      if (!premise || premise.tag !== 'equation' || conclusion.tag !== 'equation') continue;
      if (headOf(premise.left) !== headOf(whole.left)) continue;
      const pattern = [premise.left, premise.right, conclusion.left, conclusion.right].map(erase);
      const bindings = matchPattern(
        apps(pattern[0]!, pattern),
        apps(whole.left, [whole.left, whole.right, left, right]),
        variables,
      );
      if (bindings)
        return (at) => instanceOf(at, lemma, bindings, new Map([[premises[0]!, whole.proof(at)]]));
    }
    return undefined;
  }

  /** An erased function that takes `constructor x₁ … xₙ` to one of its fields. */
  private projection(constructor: Head, count: number, index: number): Term | undefined {
    const key = `${constructor.order} ${count} ${index}`;
    if (!this.projections.has(key))
      this.projections.set(key, projectionOf(this.context, constructor, count, index));
    return this.projections.get(key);
  }
}

/** A projection's match has one branch that matters, and a wildcard will do for the others. */
function withWildcard(step: Expr): Expr {
  const claim = step.kind === 'rho' && step.guide?.type;
  if (!claim || claim.kind !== 'infix' || claim.left.kind !== 'match') return step;
  const { scrutinee, branches } = claim.left;
  const picking = branches.find(({ body }) => !sameTree(body, scrutinee));
  if (!picking || branches.length < 3) return step;
  const { label, fields, body } = picking;
  const pattern = build.applyAll(
    build.name(label.text),
    fields.map(({ mode, name }) => ({ mode, value: build.name(name.text) })),
  );
  const clauses = [
    { ...nowhere, patterns: [pattern], body },
    { ...nowhere, patterns: [build.name('_')], body: scrutinee },
  ];
  const left: Expr = { kind: 'cases', ...nowhere, scrutinees: [scrutinee], clauses };
  return { ...step, guide: { ...step.guide!, type: { ...claim, left } } };
}
