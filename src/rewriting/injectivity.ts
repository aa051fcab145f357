// From `c a ≃ c b` to `a ≃ b`: by a lemma if there is one, else by a function that undoes `c`.

import { applicationOf, headOf } from '../core/applications.ts';
import { apps } from '../core/build.ts';
import { erase } from '../core/erase.ts';
import { memo } from '../core/memo.ts';
import { classifierOf } from '../core/quote.ts';
import type { Context } from '../elaborate/context.ts';
import { resultTypeOf } from '../elaborate/datatypes/makers.ts';
import { Display } from '../elaborate/display/display.ts';
import { constructed } from '../elaborate/patterns/no-confusion.ts';
import type { Term } from '../kernel/term.ts';
import { Head } from '../kernel/value.ts';
import { matchPattern } from '../meta/match.ts';
import { freshName } from '../meta/names.ts';
import { scaffold } from '../meta/scaffold.ts';
import {
  arityOf,
  callOn,
  computesAlike,
  parametersOf,
  variablesFor,
} from '../meta/unfolding/calls.ts';
import { write } from '../meta/write.ts';
import * as build from '../syntax/build.ts';
import { type Expr, nowhere } from '../syntax/tree.ts';
import { stated } from './congruence.ts';
import { type Fact, statementOf } from './lemmas.ts';
import { instanceOf } from './rules.ts';

export interface Equality {
  readonly left: Term;
  readonly right: Term;
  /** A term whose type can be inferred. */
  readonly proof: (context: Context) => Expr;
}

export class Injectivity {
  private readonly projections = new Map<string, Projection | undefined>();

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
      const project = this.projection(headOf(whole.left)!, ours.length, i);
      if (!project) return [];
      const proof = (at: Context): Expr => {
        const x = new Head(freshName(at, 'x'));
        const guide = build.guide(
          x.name,
          build.infix('≃', project(at.bind(x), x), write(at, right)),
        );
        return stated(
          at,
          left,
          right,
          scaffold(build.rho(whole.proof(at), build.beta(), { guide })),
        );
      };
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

  private projection(constructor: Head, count: number, index: number): Projection | undefined {
    const key = `${constructor.order} ${count} ${index}`;
    return memo(this.projections, key, () => projectionOf(this.context, constructor, count, index));
  }
}

/** An untyped term that comes to one field of `whole`, if that is made by the constructor. */
type Projection = (context: Context, whole: Head) => Expr;

/** A destructor is defined along with its type, so only the next few definitions are tried. */

/** A destructor with a name reads best. Otherwise it is a match, as patterns take the value apart. */
export function projectionOf(
  context: Context,
  constructor: Head,
  count: number,
  index: number,
): Projection | undefined {
  const fields = variablesFor(constructor, count);
  const former = headOf(resultTypeOf(context, constructor));
  for (const head of context.scope.termsAfter(constructor)) {
    const last = parametersOf(head).at(-1);
    if (!last || headOf(classifierOf(last)) !== former || arityOf(head) > 2) continue;
    // It is untyped, so the value itself will do for a default.
    const call = (whole: Term): Term => apps(head.term, Array<Term>(arityOf(head)).fill(whole));
    if (computesAlike(call(callOn(constructor, fields)), fields[index]!.term, context.opacity))
      return (at, whole) => write(at, call(whole.term));
  }

  const made = constructed(context, callOn(constructor, fields));
  const field = made?.fields.findIndex(({ term }) => term === fields[index]!.term) ?? -1;
  if (!made || field < 0 || made.variants.kleene?.parts[made.index]![field]) return undefined;
  const { constructors } = made.variants;
  return (at, whole) => {
    const [scrutinee, part] = [build.name(whole.name), build.name(freshName(at, 'y'))];
    let kept = 0;
    const pattern = constructors[made.index]!.modes.reduce(
      (fn, mode) =>
        build.apply(fn, mode === 'plain' && kept++ === field ? part : build.name('_'), mode),
      build.name(new Display(at).labelOf(constructor)),
    );
    const clauses = [
      { ...nowhere, patterns: [pattern], body: part },
      { ...nowhere, patterns: [build.name('_')], body: scrutinee },
    ].slice(0, constructors.length);
    return { kind: 'cases', ...nowhere, scrutinees: [scrutinee], clauses };
  };
}
