// Finding a lexicographic order of arguments in which every recursive call is structurally smaller,
// as Abel's foetus does.

import { classifierOf } from '../../core/quote.ts';
import { spend } from '../../kernel/budget.ts';
import type { Term } from '../../kernel/term.ts';
import type { Context } from '../context.ts';
import { depthOf, type Measure, type Place } from './descent.ts';
import { DEEPEST_NESTING, Elimination } from './elimination.ts';
import { blame } from './not-decreasing.ts';
import { type Call, isCopyOf, measurable, type Member } from './recursion.ts';
import { variantsOfType } from './variants.ts';
import type { Order } from './well-founded.ts';

export interface StructuralOrder extends Order {
  /** The most significant first. */
  readonly measures: readonly Measure[];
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
