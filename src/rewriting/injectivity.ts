// From `c a ≃ c b` to `a ≃ b`: by a lemma if there is one, else by a function that undoes `c`.

import type { Context } from '../elaborate/context.ts';
import { applicationOf, headOf } from '../core/applications.ts';
import { app, apps, equation } from '../core/build.ts';
import { erase } from '../core/erase.ts';
import { classifierOf, lambdas } from '../core/quote.ts';
import { betaNormal } from '../core/reduce.ts';
import { roleOf } from '../core/roles.ts';
import { shapeOf } from '../elaborate/unfolding.ts';
import { attempt } from '../kernel/budget.ts';
import { delay } from '../kernel/evaluate.ts';
import { separable } from '../kernel/separate.ts';
import type { Term } from '../kernel/term.ts';
import { Head } from '../kernel/value.ts';
import { resultTypeOf } from '../elaborate/datatypes/constructors.ts';
import { churchScheme, findEliminator } from '../elaborate/datatypes/eliminators.ts';
import * as build from '../syntax/build.ts';
import type { Expr } from '../syntax/tree.ts';
import {
  arityOf,
  callOn,
  computesAlike,
  parametersOf,
  variablesFor,
} from '../meta/unfolding/calls.ts';
import { matchPattern } from '../meta/match.ts';
import { guided, stated } from './congruence.ts';
import { type Fact, statementOf } from './lemmas.ts';
import { instanceOf } from './rules.ts';

const STEPS_TO_SEPARATE = 100_000;

export function isFalseEquation(context: Context, type: Term): boolean {
  const shape = shapeOf(context, type);
  if (shape.tag !== 'equation') return false;
  const sides = [delay(shape.left), delay(shape.right)] as const;
  return attempt(STEPS_TO_SEPARATE, () => separable(...sides, context.opacity)) ?? false;
}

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
        stated(at, left, right, guided(at, whole.proof(at), frame, build.beta()));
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
    if (!this.projections.has(key)) {
      const fields = variablesFor(constructor, count);
      const projects = (fn: Term): boolean =>
        computesAlike(
          app(fn, callOn(constructor, fields)),
          fields[index]!.term,
          this.context.opacity,
        );
      this.projections.set(key, [...this.candidates(constructor)].find(projects));
    }
    return this.projections.get(key);
  }

  private *candidates(constructor: Head): Generator<Term> {
    const { context } = this;
    const type = resultTypeOf(context, constructor);
    const former = headOf(type);
    const value = new Head('v');
    // A destructor is defined along with its type.
    const near = context.scope.terms().filter(({ order }) => order > constructor.order);
    for (const head of near.sort((a, b) => a.order - b.order).slice(0, 12)) {
      const last = parametersOf(head).at(-1);
      if (!last || headOf(classifierOf(last)) !== former) continue;
      if (arityOf(head) === 1) yield head.term;
      // A guide is untyped, so anything will do for a default.
      if (arityOf(head) === 2) yield lambdas([value], apps(head.term, [value.term, value.term]));
    }

    const picks = function* (count: number): Generator<Term> {
      const fields = Array.from({ length: count }, (_, i) => new Head(`x${i + 1}`));
      for (const field of fields) yield lambdas(fields, field.term);
    };
    const role = roleOf(constructor.term);
    if (role?.kind === 'constructor') {
      const { analyser, constructors } = role.datatype;
      for (const pick of picks(constructors[role.index]!.arity)) {
        const branches = constructors.map(({ arity }, i) =>
          i === role.index
            ? pick
            : lambdas(
                Array.from({ length: arity }, () => new Head('_')),
                value.term,
              ),
        );
        yield lambdas([value], apps(analyser.term, [value.term, ...branches]));
      }
      return;
    }
    const found = findEliminator(context, type, false);
    const scheme = found?.scheme ?? churchScheme(context, type);
    const entry = found && !found.isLocal && context.scope.lookup(found.name);
    const fn = entry ? erase(entry.typed.term) : value.term;
    for (const { binder, variables } of scheme?.cases ?? []) {
      for (const pick of picks(variables.filter(({ erased }) => !erased).length)) {
        const args = scheme!.binders
          .filter(({ erased }) => !erased)
          .map((x) => (x === binder ? pick : value.term));
        yield lambdas([value], apps(fn, args));
      }
    }
  }
}
