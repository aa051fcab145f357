// Splitting a value of a Church encoding that has no induction principle. It is its own eliminator,
// but not a dependent one, so the split brings out fields and refines nothing.

import * as core from '../../core/build.ts';
import { fieldAt, type Occurrence, type Variants } from '../../core/case-tree.ts';
import { lambdas, quantify } from '../../core/quote.ts';
import { declare } from '../../core/substitute.ts';
import { variables } from '../../core/telescope.ts';
import { star, type Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { type Constructor, constructorsOf, encodingOf } from '../datatypes/view.ts';
import { rewriting } from './elimination.ts';
import { byTerm, type Judgement, termOfJudgement } from './lemmas.ts';
import type { Refinement } from './refinement.ts';

export class ChurchSplit {
  private constructor(
    private readonly before: Refinement,
    private readonly occurrence: Occurrence,
    private readonly cases: readonly Constructor[],
  ) {}

  static of(context: Context, before: Refinement, occurrence: Occurrence): ChurchSplit | undefined {
    const { type } = before.known.get(occurrence)!;
    const cases = encodingOf(context, type)?.kind === 'church' && constructorsOf(context, type);
    return cases ? new ChurchSplit(before, occurrence, cases) : undefined;
  }

  get constructors(): Head[] {
    return this.cases.map(({ head }) => head);
  }

  /** Its patterns cannot name the erased fields. */
  branch(position: number, index: number): { refinement: Refinement } {
    let kept = 0;
    const fields = this.cases[position]!.fields.map(
      (x, i) => [x, fieldAt(this.occurrence, index, x.erased ? -1 - i : kept++)] as const,
    );
    return { refinement: this.before.with(fields) };
  }

  /**
   * Proves that the destructor has `type`, by writing it with types. The erasure of each branch is
   * applied to `handed`, if a recursion hands something through the match.
   */
  prove(
    { kleene }: Variants,
    type: Term,
    branches: readonly { readonly erasure: Term; readonly proof: Term }[],
    handed: Term | undefined,
  ): Term {
    const { cases } = this;
    const delays = cases.length > 1 && cases.some(({ fields }) => fields.every((x) => x.erased));
    const knot = declare('self', core.TOP);
    const same = handed && declare('e', core.equation(knot.term, handed), true);
    const extra = [...(delays ? [declare('_', core.TOP)] : []), ...(same ? [knot, same] : [])];
    const handlers = cases.map(({ fields }, i) => {
      const { erasure, proof } = branches[i]!;
      const judgement: Judgement = { type, erasure: handed ? core.app(erasure, handed) : erasure };
      let body = termOfJudgement(judgement, proof);
      if (same) {
        const guide = (z: Term): Term => core.equation(judgement.erasure, core.app(erasure, z));
        body = core.phi(
          rewriting(same.term, guide, core.beta()),
          body,
          core.app(erasure, knot.term),
        );
      }
      return lambdas([...fields, ...extra], body);
    });
    const subject = kleene ? this.outermostLayer() : this.before.valueOf(this.occurrence)!;
    let term = core.apps(core.erasedApp(subject, quantify(extra, type), false, true), handlers);
    if (delays) term = core.app(term, core.beta());
    if (handed) term = core.erasedApp(core.app(term, core.beta(handed)), core.beta());
    return byTerm(type, term);
  }

  /** Kleene's fold, whose result holds whole values for its recursive fields. */
  private outermostLayer(): Term {
    const { cases } = this;
    const { term: subject, type } = this.before.known.get(this.occurrence)!;
    const result = declare('X', star);
    const handlerTypes = cases.map(({ fields }) => quantify(fields, result.term));
    const layer = quantify([result], core.arrows(handlerTypes, result.term));
    /** `λ fields. Λ X. λ k₁ … kₙ. kᵢ fields`, with each recursive field as `part` makes it. */
    const choosing = (part: (field: Term, handlers: Term[]) => Term): Term[] =>
      cases.map(({ fields, recursiveFields }, i) => {
        const handlers = variables(cases.length, 'k');
        const call = fields.reduce((fn, x) => {
          const isPart = recursiveFields.includes(x);
          return core.applyTo(fn, x, isPart ? part(x.term, core.termsOf(handlers)) : x.term);
        }, handlers[i]!.term);
        return lambdas([...fields, result, ...handlers], call);
      });
    const constructors = choosing((field, handlers) =>
      core.apps(core.erasedApp(field, result.term), handlers),
    );
    const steps = choosing((field) =>
      core.apps(core.erasedApp(field, type, false, true), constructors),
    );
    return core.apps(core.erasedApp(subject, layer, false, true), steps);
  }
}
