// How a recursive call's argument lies below the pattern in its place, field by field.

import { spineOf } from '../../core/applications.ts';
import type { Variants } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { someHead } from '../../core/inspect.ts';
import { classifierOf } from '../../core/quote.ts';
import { convertsWithin } from '../../core/values.ts';
import type { Term } from '../../kernel/term.ts';
import type { Span } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { isUnknown } from '../holes.ts';
import { constructed, type Constructed, projected } from './no-confusion.ts';
import { type Call, type Frame, measurable, type Member } from './recursion.ts';
import type { Element } from './traversal.ts';
import { variantsOfType } from './variants.ts';

/** From a value to one of its fields, or to what that field gives for `args`. */
export interface Descent {
  readonly parent: Term;
  readonly whole: Constructed;
  readonly field: number;
  readonly args: readonly Term[];
}

/** An argument by its position among the measurable ones, or a component of one, and its type. */
export interface Place {
  readonly position: number;
  /** Through types with one constructor, the field that is taken of each. */
  readonly path: readonly { readonly variants: Variants; readonly field: number }[];
  readonly sort: Variants;
}

export type Measure = ReadonlyMap<Member, Place>;

export const STEPS_TO_COMPARE = 20_000;

/** Each way from `value` down to `part`. There is one with no steps if they are the same. */
function descents(context: Context, value: Term, part: Term): Descent[][] {
  const isSame = (a: Term, b: Term): boolean =>
    convertsWithin(STEPS_TO_COMPARE, a, b, context.opacity);
  if (isSame(value, part)) return [[]];
  const whole = constructed(context, value);
  const call = spineOf(part);
  const isCall = call.args.length > 0;
  return (whole?.fields ?? []).flatMap(({ term }, field) => {
    const step = { parent: value, whole: whole!, field };
    const below = descents(context, term, part).map((rest) => [{ ...step, args: [] }, ...rest]);
    if (below.length > 0 || !isCall || !isSame(call.fn, term)) return below;
    return [[{ ...step, args: call.args.map(({ argument }) => argument) }]];
  });
}

/**
 * Values of different types may be one term, as `0` and `[]` are. So a part that is made by the
 * constructors of `sort` is preferred, and then one that is no element of a container.
 */
function descend(context: Context, value: Term, part: Term, sort: Variants): Descent[] | undefined {
  const doubt = (steps: readonly Descent[]): number => {
    const { whole, field } = steps.at(-1)!;
    const made = constructed(context, whole.fields[field]!.term);
    const isElement = steps.some((step) => declaredTypeOf(step)?.tag === 'var');
    return (made && made.variants !== sort ? 2 : 0) + (isElement ? 1 : 0);
  };
  return descents(context, value, part).sort((a, b) => doubt(a) - doubt(b))[0];
}

/** The type of the field as its constructor has it, with the earlier arguments left loose. */
function declaredTypeOf({ whole: { variants, index }, field }: Descent): Term | undefined {
  const { head, modes } = variants.constructors[index]!;
  const binders: Term[] = [];
  for (let rest = classifierOf(head); rest.tag === 'pi'; rest = rest.body)
    if (!rest.erased) binders.push(rest.domain);
  return binders.slice(-modes.filter((mode) => mode === 'plain').length)[field];
}

export const componentOf = (value: Term, path: Place['path']): Term =>
  path.reduce(
    (whole, { variants, field }) => projected({ variants, index: 0 }, field, erase(whole)),
    value,
  );

/** The same, but as it was written, if it was. */
function partAt(context: Context, value: Term, path: Place['path']): Term {
  const whole = path[0] && constructed(context, value);
  if (!whole || whole.variants !== path[0]!.variants) return componentOf(value, path);
  return partAt(context, whole.fields[path[0]!.field]!.term, path.slice(1));
}

export function argumentAt({ callee, args }: Call, position: number): Term | undefined {
  return args[callee.args.indexOf(measurable(callee)[position]!)];
}

/** The steps lead to the call's argument, or to the container that this is an `element` of. */
export interface Route {
  readonly steps: readonly Descent[];
  readonly end: Variants;
  readonly element?: Element | undefined;
}

export function routeOf(
  context: Context,
  call: Call,
  measure: Measure,
  frame?: Frame,
): Route | undefined {
  const [from, to] = [measure.get(call.frame.caller)!, measure.get(call.callee)!];
  const given = argumentAt(call, to.position);
  if (!given) return undefined;
  const argument = partAt(context, given, to.path);
  const element = call.frame.elements?.find(({ variable }) => variable.term === erase(argument));
  const end = element ? variantsOfType(context, element.containerOf(element.type)) : to.sort;
  const { values } = frame ?? element?.frame ?? call.frame;
  const value = partAt(context, values[from.position]!, from.path);
  const steps = end && descend(context, value, element?.container ?? argument, end);
  return steps && (steps.length > 0 || from.sort === end) ? { steps, end, element } : undefined;
}

const lengthOf = (route: Route | undefined): number | undefined =>
  route && route.steps.length + Number(!!route.element);

export function depthOf(context: Context, call: Call, measure: Measure): number | undefined {
  const argument = argumentAt(call, measure.get(call.callee)!.position);
  // A hole may yet be filled with something smaller.
  const isOpen = argument && someHead(argument, isUnknown);
  return lengthOf(routeOf(context, call, measure)) ?? (isOpen ? 1 : undefined);
}

/** The outermost match under which the call is smaller. */
export function guardOf(context: Context, call: Call, measure: Measure): Span | undefined {
  let guard: Span | undefined;
  for (let frame: Frame | undefined = call.frame; frame; frame = frame.outer)
    if (frame.site && lengthOf(routeOf(context, call, measure, frame))) guard = frame.site.match;
  return guard;
}
