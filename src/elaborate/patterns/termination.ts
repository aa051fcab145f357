// Finding a lexicographic order of arguments in which every recursive call is structurally smaller,
// as Abel's foetus does.

import { closest } from 'fastest-levenshtein';
import { headOf, spineOf } from '../../core/applications.ts';
import type { Variants } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { someHead } from '../../core/inspect.ts';
import { classifierOf, quote } from '../../core/quote.ts';
import { openTelescope } from '../../core/telescope.ts';
import { convertsWithin } from '../../core/values.ts';
import { spend } from '../../kernel/budget.ts';
import { star, type Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { printExpr } from '../../print/print.ts';
import type { Expr, Span } from '../../syntax/tree.ts';
import { childrenOf, flatten } from '../../syntax/walk.ts';
import type { Context } from '../context.ts';
import { show } from '../display/display.ts';
import { fail } from '../failure.ts';
import { isUnknown } from '../holes.ts';
import { constructed, type Constructed } from './no-confusion.ts';
import { type Call, type Frame, measurable, type Member } from './recursion.ts';
import { variantsOfType } from './variants.ts';
import type { Order } from './well-founded.ts';

/** From a value to one of its fields, or to what that field gives for `args`. */
export interface Descent {
  readonly parent: Term;
  readonly whole: Constructed;
  readonly field: number;
  readonly args: readonly Term[];
}

/** One argument of each function, by its place among the measurable ones, and its type. */
export type Measure = ReadonlyMap<Member, { readonly position: number; readonly sort: Variants }>;

export interface StructuralOrder extends Order {
  /** The most significant first. */
  readonly measures: readonly Measure[];
}

const STEPS_TO_COMPARE = 20_000;

/** Each way from `value` down to `part`. There is one with no steps if they are the same. */
function descents(context: Context, value: Term, part: Term): Descent[][] {
  const isSame = (a: Term, b: Term): boolean =>
    convertsWithin(STEPS_TO_COMPARE, a, b, context.opacity);
  if (isSame(value, part)) return [[]];
  const whole = constructed(context, value);
  const call = spineOf(part);
  const isCall = call.args.length > 0 && call.args.every(({ erased }) => !erased);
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
export function declaredTypeOf({ whole: { variants, index }, field }: Descent): Term | undefined {
  const { head, modes } = variants.constructors[index]!;
  const binders: Term[] = [];
  for (let rest = classifierOf(head); rest.tag === 'pi'; rest = rest.body)
    if (!rest.erased) binders.push(rest.domain);
  return binders.slice(-modes.filter((mode) => mode === 'plain').length)[field];
}

function argumentAt({ callee, args }: Call, position: number): Term | undefined {
  return args[callee.args.indexOf(measurable(callee)[position]!)];
}

export function descentOf(
  context: Context,
  call: Call,
  measure: Measure,
  frame: Frame = call.frame,
): Descent[] | undefined {
  const [from, to] = [measure.get(frame.caller)!, measure.get(call.callee)!];
  const argument = argumentAt(call, to.position);
  const steps = argument && descend(context, frame.values[from.position]!, argument, to.sort);
  return steps?.length === 0 && from.sort !== to.sort ? undefined : steps;
}

function measuresOf(context: Context, members: readonly Member[]): Measure[] {
  return members.reduce<Measure[]>(
    (partial, member) => {
      const choices = measurable(member).flatMap((x, position) => {
        const sort = variantsOfType(context, classifierOf(x));
        return sort ? { position, sort } : [];
      });
      spend(partial.length * choices.length * members.length * 100);
      return partial.flatMap((each) => choices.map((choice) => new Map(each).set(member, choice)));
    },
    [new Map()],
  );
}

/** Nothing if the calls form a cycle. */
export function calleesFirst(
  members: readonly Member[],
  calls: readonly Call[],
): Member[] | undefined {
  const sorted: Member[] = [];
  const isReady = (member: Member): boolean =>
    !sorted.includes(member) &&
    calls.every(({ frame, callee }) => frame.caller !== member || sorted.includes(callee));
  for (let next = members.find(isReady); next; next = members.find(isReady)) sorted.push(next);
  return sorted.length === members.length ? sorted : undefined;
}

export function findOrder(
  context: Context,
  members: readonly Member[],
  calls: readonly Call[],
): StructuralOrder {
  const candidates = calls.length > 0 ? measuresOf(context, members) : [];
  // A hole may yet be filled with something smaller.
  const depthIn = (call: Call, measure: Measure): number | undefined => {
    const argument = argumentAt(call, measure.get(call.callee)!.position);
    if (argument && someHead(argument, isUnknown) && !descentOf(context, call, measure)) return 1;
    return descentOf(context, call, measure)?.length;
  };
  const depths = new Map(
    calls.map((call) => [call, candidates.map((each) => depthIn(call, each))]),
  );
  const measures: Measure[] = [];
  const levels = new Map<Call, number>();
  for (let left = calls; ; left = left.filter((call) => !levels.has(call))) {
    const sorted = calleesFirst(members, left);
    const ranked = calls.map((call) => ({ ...call, level: levels.get(call) }));
    if (sorted) return { measures, calls: ranked, members: sorted };
    const column = (i: number): (number | undefined)[] => left.map((call) => depths.get(call)![i]);
    const next = candidates.findIndex(
      (_, i) => !column(i).includes(undefined) && column(i).some(Boolean),
    );
    if (next < 0) return blame(context, left, (call) => depths.get(call)!.some(Boolean));
    for (const call of left) if (depths.get(call)![next]) levels.set(call, measures.length);
    measures.push(candidates[next]!);
  }
}

/** The outermost match under which the call is smaller. */
export function guardOf(context: Context, call: Call, measure: Measure): Span | undefined {
  let guard: Span | undefined;
  for (let frame: Frame | undefined = call.frame; frame; frame = frame.outer)
    if (frame.site && descentOf(context, call, measure, frame)?.length) guard = frame.site.match;
  return guard;
}

function blame(
  context: Context,
  calls: readonly Call[],
  isSmaller: (call: Call) => boolean,
): never {
  const hopeless = calls.find((call) => !isSmaller(call));
  const problem = hopeless
    ? 'The recursion might not end: no argument of this call is a part of the pattern in its place'
    : 'Each call makes some argument smaller, but no one order of the arguments suits them all, as in';
  const call = hopeless ?? calls.at(-1)!;
  return notDecreasing(context, call, problem, adviceOn(context, call));
}

/** Suggests the sum of the numbers and of the lengths of the lists that the call changes. */
function adviceOn(context: Context, call: Call): string {
  const { caller, values } = call.frame;
  const isOfType = (x: Head, name: string): boolean => {
    const domain = context.scope.lookup(name)?.definition.head?.classifier;
    const { variables } = openTelescope(domain ? quote(domain) : star);
    return (
      variables.length > 0 && headOf(classifierOf(variables.at(-1)!)) === headOf(classifierOf(x))
    );
  };
  const args = measurable(caller);
  const names = args.map(({ name }, i) => (name === '_' ? `x${args[1] ? i + 1 : ''}` : name));
  const sizes = args.flatMap((x, i) => {
    const argument = call.callee === caller && argumentAt(call, i);
    if (argument && descents(context, values[i]!, argument)[0]?.length === 0) return [];
    return isOfType(x, 'suc') ? names[i]! : isOfType(x, 'length') ? `length ${names[i]}` : [];
  });
  if (args.length === 0) return '';
  return `\nIf each call makes some number smaller, put it before the definition, as in @[measure λ ${names.join(' ')}. ${sizes.join(' + ') || '…'}].`;
}

export function notDecreasing(
  context: Context,
  { callee, frame, term }: Call,
  problem: string,
  advice = '',
): never {
  const shown = show(context, erase(term));
  const written = (expr: Expr): Expr[] => {
    const { head, args } = flatten(expr);
    const isCall = head.kind === 'name' && head.text === callee.name.text;
    const parts = isCall ? args.map(({ value }) => value) : childrenOf(expr);
    return [...(isCall ? [expr] : []), ...parts.flatMap(written)];
  };
  const places = written(frame.site?.clause.body ?? frame.caller.written);
  const texts = places.map((each) => printExpr(each, { width: Infinity }));
  const nearest = texts.length > 0 ? closest(shown, texts) : shown;
  const at = places[texts.indexOf(nearest)] ?? frame.caller.name;
  return fail('not-decreasing', at, `${problem}:\n  ${nearest}${advice}`);
}
