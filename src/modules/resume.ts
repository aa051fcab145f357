// Checking again only the part of an unfinished definition that a step has changed, so that a step
// costs no more in a long proof than in a short one. In any doubt the whole is checked, as it
// always is once its last hole is filled: nothing here reaches the kernel.

import type { Context } from '../elaborate/context.ts';
import { Abandoned } from '../elaborate/failure.ts';
import { notationWarnings } from '../elaborate/notation-shapes.ts';
import { check } from '../elaborate/rules/terms.ts';
import { type Checkpoint, Tails } from '../elaborate/tails.ts';
import type { Value } from '../kernel/value.ts';
import { changedSpan } from '../syntax/difference.ts';
import { parseExpr, SyntaxFailure } from '../syntax/parse.ts';
import { shifted, type Expr, holds, type Span } from '../syntax/tree.ts';
import { childrenOf, containsMatch, holesOf } from '../syntax/walk.ts';
import { definedNames, type Services } from './declare.ts';
import { type Checked, type Module, placeOf } from './module.ts';

const blanksAt = (text: string, at: number): string => /^\s*/.exec(text.slice(at, at + 200))![0];

/** The declarations of `text`, if it differs from `previous` only within one tail. */
export function resume(services: Services, text: string, previous: Module): Checked[] | undefined {
  if (text === previous.text) return undefined;
  const { start, end } = changedSpan(previous.text, text);
  // A term that has grown may have moved to a line of its own.
  const [oldGap, gap] = [previous.text, text].map((each) => blanksAt(each, start));
  const isMoved = /^ +$/.test(oldGap!) && gap !== '';
  const from = start + (isMoved ? oldGap!.length : 0);
  const change = { start: from, end: Math.max(from, end) };
  const index = previous.declarations.findIndex((each) => holds(each, change));
  const old = previous.declarations[index];
  const inTree = old && { start: change.start - old.offset, end: change.end - old.offset };
  const around = old?.outcome.checkpoints?.filter((each) => holds(each, inTree!)) ?? [];
  const innermost = around.sort((a, b) => b.start - a.start)[0];
  const growth = text.length - previous.text.length;
  if (!old || !innermost) return undefined;
  const first = innermost.start + old.offset;
  const begins = isMoved && first === from ? start + gap!.length : first;
  const expr = parsedAlone(text, begins, innermost.end + old.offset + growth);
  const next = expr && resumedAt(services, old, innermost, expr, growth);
  if (!next) return undefined;
  const later = previous.declarations
    .slice(index + 1)
    .map((each) => ({ ...each, ...shifted(each, growth), offset: each.offset + growth }));
  return [...previous.declarations.slice(0, index), next, ...later];
}

function resumedAt(
  services: Services,
  old: Checked,
  tail: Checkpoint,
  expr: Expr,
  growth: number,
): Checked | undefined {
  const { offset, outcome } = old;
  const moved = (at: number): number => at + offset + (at >= tail.end ? growth : 0);
  const [syntax, replaced] = grafted(old.syntax, tail, expr, moved);
  // What a definition has looked up can only be added to here.
  const words = wordsIn(expr);
  if (![...wordsIn(replaced)].every((word) => words.has(word))) return undefined;
  // Either of these may make the definition a recursive one, or its recursion another.
  if (definedNames(syntax).some(({ text }) => words.has(text))) return undefined;
  if (syntax.kind !== 'definition') return undefined;
  if (holesOf(expr).some(({ block }) => block)) return undefined;
  if (!syntax.hasMatch && containsMatch(expr)) return undefined;

  const [job, dependencies] = old.context.scope.recording(
    (view) => plainly(services, tail.context.restart(view), expr, tail.type),
    old.dependencies,
  );
  if (!job) return undefined;

  const place = ({ start, end }: Span): Span => ({ start: moved(start), end: moved(end) });
  const kept = outcome.holes.filter((hole) => !holds(tail, placeOf(outcome, hole)));
  const places = new Map(kept.map((hole) => [hole, place(placeOf(outcome, hole))]));
  for (const hole of job.holes) places.set(hole, hole.span);
  if (places.size === 0) return undefined;
  const holes = [...places.keys()].sort((a, b) => places.get(a)!.start - places.get(b)!.start);
  const checkpoints = outcome
    .checkpoints!.filter((each) => !holds(tail, each))
    .map((each) => ({ ...each, ...place(each) }))
    .concat(job.tails!.checkpoints);
  const lookups = new Map([...outcome.lookups, ...job.lookups]);
  const now = { ...outcome, holes, places, checkpoints, lookups };
  return { ...old, syntax, offset: 0, end: old.end + growth, outcome: now, dependencies };
}

/** What checking `expr` gathered, unless it gave an error or a warning, or was stuck on a hole. */
function plainly(
  services: Services,
  context: Context,
  expr: Expr,
  type: Value,
): Context['job'] | undefined {
  const { job } = context;
  job.tails = new Tails(expr);
  const isPlain = (): boolean => {
    check(context, expr, type);
    return !job.provisional && job.warnings.size + notationWarnings(context).length === 0;
  };
  try {
    return services.metered(isPlain) ? job : undefined;
  } catch (error) {
    // Checking the whole reports the failure. Cancellation and faults of the program go on up.
    if (!(error instanceof Abandoned)) services.explain(error, expr);
    return undefined;
  }
}

/** Nothing unless the stretch is one expression, which cannot run together with its neighbours. */
function parsedAlone(text: string, start: number, end: number): Expr | undefined {
  const follows = /^(?:[\s)}]|\.(?:\s|$))/.test(text.slice(end, end + 2));
  if (!/[\s(]/.test(text[start - 1]!) || !follows) return undefined;
  try {
    const expr = parseExpr(text, start, end);
    const margins = text.slice(start, expr.start) + text.slice(expr.end, end);
    return /^[()]*$/.test(margins) ? expr : undefined;
  } catch (error) {
    if (error instanceof SyntaxFailure) return undefined;
    throw error;
  }
}

/** Its names and its forms, which stand for the names that notation looks up. */
function wordsIn(expr: Expr, found = new Set<string>()): Set<string> {
  if (expr.kind === 'chain') for (const { text } of expr.operators) found.add(text);
  if (expr.kind !== 'hole') found.add(expr.kind === 'name' ? expr.text : `(${expr.kind})`);
  for (const child of childrenOf(expr)) wordsIn(child, found);
  return found;
}

/** `root` with `expr` for the expression at `target` and its other offsets `moved`; and that one. */
function grafted<T>(root: T, target: Span, expr: Expr, moved: (at: number) => number): [T, Expr] {
  let replaced: Expr | undefined;
  // Binders that share a classifier must go on sharing it.
  const copies = new Map<object, unknown>();
  const copy = (node: unknown, mayBeShared = false): unknown => {
    if (typeof node !== 'object' || node === null) return node;
    if (Array.isArray(node)) return node.map((each) => copy(each));
    const { start, end } = node as Partial<Span>;
    if (end !== undefined && end < target.start && moved(end) === end) return node;
    if (start === target.start && end === target.end) return ((replaced = node as Expr), expr);
    if (mayBeShared && copies.has(node)) return copies.get(node);
    const fields: Record<string, unknown> = { ...node };
    for (const key in node)
      if (typeof fields[key] === 'object') fields[key] = copy(fields[key], key === 'classifier');
    if (start !== undefined) [fields['start'], fields['end']] = [moved(start), moved(end!)];
    if (mayBeShared) copies.set(node, fields);
    return fields;
  };
  return [copy(root) as T, replaced!];
}
