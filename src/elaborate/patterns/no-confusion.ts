// No confusion: distinct constructors make distinct values, and each constructor is injective.
// Patterns, tactics and `auto` all ask here.

import { applicationOf, spineOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import type { Variants } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { asSuccessor } from '../../core/numerals.ts';
import { classifierOf, termOf } from '../../core/quote.ts';
import { instantiateTelescope } from '../../core/telescope.ts';
import { attempt } from '../../kernel/budget.ts';
import { delay } from '../../kernel/evaluate.ts';
import { separable } from '../../kernel/separate.ts';
import type { Term, TermOf } from '../../kernel/term.ts';
import type { Context } from '../context.ts';
import { shapeOf } from '../unfolding.ts';
import { type Arm, type Elimination, rebuildsSame, rewriting } from './elimination.ts';
import { variantsOfConstructor } from './variants.ts';

const STEPS_TO_SEPARATE = 100_000;

/** Whether `δ` refutes the type. */
export function isFalseEquation(context: Context, type: Term): boolean {
  const shape = shapeOf(context, type);
  if (shape.tag !== 'equation') return false;
  const sides = [delay(shape.left), delay(shape.right)] as const;
  return attempt(STEPS_TO_SEPARATE, () => separable(...sides, context.opacity)) ?? false;
}

export interface Constructed {
  readonly variants: Variants;
  readonly index: number;
  /** The fields that survive erasure, each with its type if the value was annotated. */
  readonly fields: readonly { readonly term: Term; readonly type: () => Term }[];
  /** What the constructor is given before its fields. */
  readonly parameters?: readonly Term[];
}

/** A value that is written with a constructor, perhaps behind a name. */
export function constructed(context: Context, value: Term): Constructed | undefined {
  while (value.tag === 'chi' || value.tag === 'phi')
    value = value.tag === 'chi' ? value.body : value.erasure;
  value = asSuccessor(value);
  const { fn, args } = spineOf(value);
  if (fn.tag !== 'ref') return undefined;
  const variants = variantsOfConstructor(context, fn.head);
  if (!variants) {
    const { definition } = fn.head;
    return definition && args.length === 0 ? constructed(context, termOf(definition)) : undefined;
  }
  const index = variants.constructors.findIndex(({ head }) => head === fn.head);
  const { modes } = variants.constructors[index]!;
  const arity = modes.filter((mode) => mode === 'plain').length;
  const kept = args.flatMap(({ argument: term, erased }, i) => {
    const type = (): Term => {
      const earlier = applicationOf(value).args.slice(0, i);
      return (instantiateTelescope(classifierOf(fn.head), earlier) as TermOf<'pi'>).domain;
    };
    return erased ? [] : { term, type };
  });
  if (kept.length < arity) return undefined;
  const parameters = args.slice(0, -modes.length).map(({ argument }) => argument);
  return { variants, index, fields: kept.slice(kept.length - arity), parameters };
}

/** The value that a case of an eliminator is for. Nothing if that is of another type than `variants`. */
export function constructedIn(
  arm: Arm,
  variants: Variants,
  { constructors }: Elimination,
): Constructed | undefined {
  const named = variants.constructors.findIndex(({ head }) => head === arm.constructor);
  // The family behind mutual datatypes has constructors of its own, in the same order.
  const index = named < 0 ? constructors.indexOf(arm.constructor) : named;
  const { modes } = variants.constructors[index]!;
  const arity = modes.filter((mode) => mode === 'plain').length;
  if (named < 0 && arm.fields.filter(({ erased }) => !erased).length !== arity) return undefined;
  const kept = arm.fields.filter((_, i) => modes[i] === 'plain');
  return {
    variants,
    index,
    fields: kept.map((x) => ({ term: x.term, type: () => classifierOf(x) })),
  };
}

export const projected = (
  { variants, index }: Pick<Constructed, 'variants' | 'index'>,
  field: number,
  whole: Term,
): Term => variants.analyse(whole, (i, fields) => (i === index ? fields[field]! : core.identity));

/** `proof` of `guide field`, as a proof of the guide at what the destructor gives for that field. */
export function atDestructed(
  context: Context,
  { variants, index, fields }: Constructed,
  field: number,
  guide: (place: Term) => Term,
  proof: Term,
): Term {
  if (!variants.kleene?.parts[index]![field]) return proof;
  const { term, type } = fields[field]!;
  return rewriting(rebuildsSame(context, variants, term, type()), guide, proof);
}

/** From `proof`, which equates `left` with `theirs`, that they agree at one field. `left` is `ours`. */
export function injected(
  context: Context,
  proof: Term,
  left: Term,
  ours: Constructed,
  theirs: Constructed,
  field: number,
): Term {
  const [a, b] = [ours.fields[field]!.term, theirs.fields[field]!.term];
  const comesOut = (side: Constructed, part: Term): Term =>
    atDestructed(context, side, field, (z) => core.equation(z, part), core.beta());
  const across = rewriting(
    proof,
    (z) => core.equation(projected(ours, field, z), b),
    comesOut(theirs, b),
  );
  if (!ours.variants.kleene) return across;
  const first = core.chi(core.equation(projected(ours, field, erase(left)), a), comesOut(ours, a));
  return rewriting(core.symmetry(first), (z) => core.equation(z, b), across);
}
