// Finding a lexicographic order of arguments in which every recursive call is structurally smaller,
// as Abel's foetus does.

import { closest } from 'fastest-levenshtein';
import { applicationOf, headOf, spineOf } from '../../core/applications.ts';
import type { Variants } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { sameTerm, someHead } from '../../core/inspect.ts';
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
import { DEEPEST_NESTING, Elimination } from './elimination.ts';
import { constructed, type Constructed, projected } from './no-confusion.ts';
import { type Call, type Frame, isCopyOf, measurable, type Member } from './recursion.ts';
import type { Element } from './traversal.ts';
import { variantsOfType } from './variants.ts';
import type { Order } from './well-founded.ts';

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

export interface StructuralOrder extends Order {
  /** The most significant first. */
  readonly measures: readonly Measure[];
}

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

function argumentAt({ callee, args }: Call, position: number): Term | undefined {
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

function depthOf(context: Context, call: Call, measure: Measure): number | undefined {
  const argument = argumentAt(call, measure.get(call.callee)!.position);
  // A hole may yet be filled with something smaller.
  const isOpen = argument && someHead(argument, isUnknown);
  return lengthOf(routeOf(context, call, measure)) ?? (isOpen ? 1 : undefined);
}

function placesOf(context: Context, member: Member, depth: number): Place[] {
  const within = (type: Term, position: number, path: Place['path']): Place[] => {
    const sort = variantsOfType(context, type);
    if (!sort) return [];
    const isRecord = path.length < depth && sort.constructors.length === 1;
    const fields = (isRecord && Elimination.of(context, type, false)?.arm(0).fields) || [];
    const parts = fields
      .filter(({ erased }) => !erased)
      .flatMap((x, field) =>
        within(classifierOf(x), position, [...path, { variants: sort, field }]),
      );
    return [{ position, path, sort }, ...parts];
  };
  return measurable(member).flatMap((x, position) => within(classifierOf(x), position, []));
}

function measuresOf(context: Context, members: readonly Member[], depth: number): Measure[] {
  return members.reduce<Measure[]>(
    (partial, member) => {
      const choices = placesOf(context, member, depth);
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
  const plain = lexicographic(context, members, calls, 0);
  if (typeof plain !== 'function') return plain;
  const deep = lexicographic(context, members, calls, DEEPEST_NESTING);
  return typeof deep !== 'function' ? deep : (rotating(context, members, calls) ?? deep());
}

/** Where there is no such order, a function that reports that. */
function lexicographic(
  context: Context,
  members: readonly Member[],
  calls: readonly Call[],
  depth: number,
): StructuralOrder | (() => never) {
  const candidates = calls.length > 0 ? measuresOf(context, members, depth) : [];
  const depths = new Map(
    calls.map((call) => [call, candidates.map((each) => depthOf(context, call, each))]),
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
    if (next < 0) return () => blame(context, left, (call) => depths.get(call)!.some(Boolean));
    for (const call of left) if (depths.get(call)![next]) levels.set(call, measures.length);
    measures.push(candidates[next]!);
  }
}

/**
 * For arguments that change places. A function gets a copy for each place, as if they were mutual.
 * A copy stays if each of its calls can go to one where that argument is smaller, or is the same and
 * no cycle arises.
 */
function rotating(
  context: Context,
  members: readonly Member[],
  calls: readonly Call[],
): StructuralOrder | undefined {
  const measure = new Map(
    members.flatMap((member) =>
      placesOf(context, member, DEEPEST_NESTING).map((place) => [{ ...member }, place] as const),
    ),
  );
  for (let copies = [...measure.keys()]; members.every((each) => copies.some(isCopyOf(each)));) {
    const sorted = new Map<Member, Order['calls']>();
    const routed = (caller: Member, call: Call): Order['calls'] => {
      const ways = copies.filter(isCopyOf(call.callee)).flatMap((callee) => {
        const way = { ...call, callee, frame: { ...call.frame, caller } };
        const depth = depthOf(context, way, measure);
        return depth || (depth === 0 && sorted.has(callee))
          ? { ...way, level: depth ? 0 : undefined }
          : [];
      });
      return ways.slice(0, 1);
    };
    for (let known = -1; known < sorted.size;) {
      known = sorted.size;
      for (const copy of copies.filter((each) => !sorted.has(each))) {
        const own = calls.filter(({ frame }) => isCopyOf(copy)(frame.caller));
        const ways = own.flatMap((call) => routed(copy, call));
        if (ways.length === own.length) sorted.set(copy, ways);
      }
    }
    if (sorted.size === copies.length)
      return {
        measures: [measure],
        members: [...sorted.keys()],
        calls: [...sorted.values()].flat(),
      };
    copies = [...sorted.keys()];
  }
  return undefined;
}

/** The outermost match under which the call is smaller. */
export function guardOf(context: Context, call: Call, measure: Measure): Span | undefined {
  let guard: Span | undefined;
  for (let frame: Frame | undefined = call.frame; frame; frame = frame.outer)
    if (frame.site && lengthOf(routeOf(context, call, measure, frame))) guard = frame.site.match;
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

/**
 * Of the numbers and lists that the call changes, suggests the sum of those that a pattern has taken
 * apart, or of all. If they only grow, it suggests the room that is left.
 */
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
  const sized = args.flatMap((x, i) => {
    const size = isOfType(x, 'suc') ? names[i]! : isOfType(x, 'length') ? `length ${names[i]}` : '';
    const [before, after] = [
      erase(values[i]!),
      call.callee === caller ? argumentAt(call, i) : undefined,
    ];
    const isSame = !!after && sameTerm(erase(after), before);
    const grows =
      !!after &&
      /^(?:suc|add)$/.test(headOf(after)?.name ?? '') &&
      applicationOf(erase(after)).args.includes(before);
    return size ? { size, isSame, grows, isMatched: !!constructed(context, before) } : [];
  });
  const [counter, bound] = [sized.find(({ grows }) => grows), sized.find(({ isSame }) => isSame)];
  const changed = sized.filter(({ isSame, grows }) => !isSame && !grows);
  const matched = changed.filter(({ isMatched }) => isMatched);
  const sum = (matched[0] ? matched : changed).map(({ size }) => size).join(' + ');
  const measure = sum || (counter && bound ? `${bound.size} ∸ ${counter.size}` : '…');
  if (args.length === 0) return '';
  return `\nIf each call makes some number smaller, put it before the definition, as in @[measure λ ${names.join(' ')}. ${measure}].`;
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
