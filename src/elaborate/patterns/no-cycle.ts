// No value is a part of itself. Equality is untyped, and `x ≃ suc x` has a solution among all
// terms, so this takes an induction: no value of the type equals any of the terms on the cycle.

import { headOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import type { Variants } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { mentions, sameTerm } from '../../core/inspect.ts';
import { lambdas, quantify, quote } from '../../core/quote.ts';
import { declare } from '../../core/substitute.ts';
import { variables } from '../../core/telescope.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import { star, type Term } from '../../kernel/term.ts';
import { checkErased } from '../../kernel/typing.ts';
import { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { coerce, withWholes } from '../data/coerce.ts';
import { kernelAccepts } from '../infer/matcher.ts';
import { retype } from '../infer/omitted.ts';
import { shapeOf } from '../unfolding.ts';
import {
  type Arm,
  byHypothesis,
  DEEPEST_NESTING,
  Elimination,
  type Parts,
  rewriting,
  withPartsOf,
} from './elimination.ts';
import { constructed, type Constructed, constructedIn, injected } from './no-confusion.ts';

/** A term on the cycle, and its field that leads on. */
interface Link extends Constructed {
  readonly term: Term;
  readonly field: number;
}

export const FALSE = core.equation(
  core.lam('x', core.lam('y', core.bound(1))),
  core.lam('x', core.lam('y', core.bound(0))),
);

/** A proof of anything, if `proof` equates a term with constructors around that term. */
export function refuteCycle(context: Context, proof: Term, type: Term): Term | undefined {
  const shape = shapeOf(context, type);
  if (shape.tag !== 'equation') return undefined;
  const [left, right] = [erase(shape.left), erase(shape.right)];
  const [ours, theirs] = [constructed(context, left), constructed(context, right)];
  if (!ours) return byInduction(context, proof, left, right);
  if (!theirs) return byInduction(context, core.symmetry(proof), right, left);
  if (ours.variants !== theirs.variants || ours.index !== theirs.index || ours.variants.kleene)
    return undefined;
  for (const [field, { term }] of ours.fields.entries()) {
    const claim = core.equation(term, theirs.fields[field]!.term);
    const inner = core.chi(claim, injected(context, proof, left, ours, theirs, field));
    const found = refuteCycle(context, inner, claim);
    if (found) return found;
  }
  return undefined;
}

function linksTo(context: Context, x: Term, term: Term): Link[] | undefined {
  if (sameTerm(term, x)) return [];
  const head = headOf(x);
  const whole = head && mentions(term, head) ? constructed(context, term) : undefined;
  if (!whole || whole.variants.kleene) return undefined;
  for (const [field, part] of whole.fields.entries()) {
    const rest = linksTo(context, x, part.term);
    if (rest) return [{ ...whole, term, field }, ...rest];
  }
  return undefined;
}

function byInduction(context: Context, cyclic: Term, side: Term, whole: Term): Term | undefined {
  const links = linksTo(context, side, whole) ?? [];
  const x = links.length > 0 && retype(context, side, undefined);
  if (!x) return undefined;
  const linksOf = (sort: Variants): Link[] => links.filter(({ variants }) => variants === sort);
  // That `z` is one of the links is Church-encoded, as `∀ X. (z ≃ t₁ ➔ X) ➔ … ➔ X`.
  const isOffCycle = (sort: Variants, z: Term): Term => {
    const result = declare('X', star, true);
    const cases = linksOf(sort).map(({ term }) =>
      core.arrow(core.equation(erase(z), term), result.term),
    );
    return core.arrow(quantify([result], core.arrows(cases, result.term)), FALSE);
  };
  const absurd = (link: Link, z: Term, offCycle: Term, equality: Term): Term => {
    const ours = linksOf(link.variants);
    const handlers = variables(ours.length, 'k');
    const chosen = lambdas(handlers, core.app(handlers[ours.indexOf(link)]!.term, equality));
    return core.app(core.chi(isOffCycle(link.variants, z), offCycle), core.lam('X', chosen, true));
  };

  const offCycle = (value: Term, type: Term, sort: Variants, parts: Parts, depth: number): Term => {
    const known = byHypothesis(parts, value, type, sort);
    if (known) return known;
    const elimination = depth < DEEPEST_NESTING && Elimination.of(context, type, true);
    // The kernel refuses what is left out here.
    if (!elimination || elimination.constructors.length !== sort.constructors.length) return value;
    const branch = (arm: Arm): Term => {
      const ours = constructedIn(arm, sort, elimination);
      const [choice, e] = [new Head('c'), new Head('e')];
      const refuted = (link: Link): Term => {
        if (link.index !== ours?.index) return core.delta(e.term);
        const next = links[links.indexOf(link) + 1] ?? links[0]!;
        const { term, type } = ours.fields[link.field]!;
        const inner =
          (next.variants === sort ? elimination.hypothesisFor(arm, term) : undefined) ??
          offCycle(term, type(), next.variants, withPartsOf(arm, sort, parts), depth + 1);
        const equality = injected(context, e.term, arm.targets.at(-1)!, ours, link, link.field);
        if (next !== links[0]) return absurd(next, term, inner, equality);
        const around = rewriting(core.symmetry(cyclic), (z) => core.equation(term, z), equality);
        return absurd(next, term, inner, around);
      };
      const handlers = linksOf(sort).map((link) => lambdas([e], refuted(link)));
      return lambdas([choice], core.apps(core.erasedApp(choice.term, FALSE), handlers));
    };
    return elimination.induct(value, (z) => isOffCycle(sort, z), branch);
  };

  const type = withWholes(context, x.type);
  const value = coerce(context, x, type) ?? x.term;
  const induction = offCycle(value, quote(type), links[0]!.variants, new Map(), 0);
  const proof = absurd(links[0]!, side, induction, cyclic);
  const holds = kernelAccepts(context, proof, (kernel) =>
    checkErased(kernel, proof, evaluate(FALSE)),
  );
  return holds ? core.delta(proof) : undefined;
}
