// Demands on types, and the errors when they are not met.

import { attempt } from '../kernel/budget.ts';
import { Context as KernelContext, Rejection } from '../kernel/context.ts';
import { convertible, whnf } from '../kernel/convert.ts';
import { evaluate, sidesOf } from '../kernel/evaluate.ts';
import { isKind, type Term, type TermOf } from '../kernel/term.ts';
import {
  type Closure,
  type Env,
  extend,
  Head,
  is,
  type Thunk,
  type Value,
} from '../kernel/value.ts';
import { printMarked } from '../print/print.ts';
import type { Span } from '../syntax/tree.ts';
import type { Context } from './context.ts';
import { functionOf, spineOf } from './core/applications.ts';
import * as core from './core/build.ts';
import { erase } from './core/erase.ts';
import { childrenOf, sameNode } from './core/inspect.ts';
import { quote, termOf } from './core/quote.ts';
import { mapChildren } from './core/substitute.ts';
import { Display, show } from './display.ts';
import { type ErrorCode, fail } from './failure.ts';
import { isStuck, restsOnPending, unknown } from './holes.ts';
import { agree, agreeTerms } from './matcher.ts';

export const showType = (context: Context, type: Value): string => show(context, quote(type));

/** The sides of an equation type. `role` says what the type belongs to. */
export function expectEquation(
  context: Context,
  type: Value,
  at: Span,
  role: string,
): [Thunk, Thunk] {
  const shape = whnf(type, context.opacity);
  if (is(shape, 'equation')) return sidesOf(shape);
  if (isStuck(shape)) return [unknown(context, false).thunk, unknown(context, false).thunk];
  return fail('not-an-equation', at, `${role} is not an equation:\n  ${showType(context, type)}`);
}

export function expectIntersection(
  context: Context,
  type: Value,
  at: Span,
  role: string,
): Closure<TermOf<'iota'>> {
  let shape = whnf(type, context.opacity);
  if (isStuck(shape)) {
    shape = evaluate(
      core.binder('iota', '_', unknown(context, true).term, unknown(context, true).term),
    );
  }
  if (is(shape, 'iota')) return shape;
  return fail(
    'not-an-intersection',
    at,
    `${role} is not an intersection:\n  ${showType(context, type)}`,
  );
}

/** A function type whose parts are not known yet. */
export function unknownFunction(context: Context, erased: boolean, domain?: Term): Value {
  const from = domain ?? unknown(context, true).term;
  return evaluate(core.arrow(from, unknown(context, true).term, erased));
}

export function expectSame(context: Context, found: Value, expected: Value, at: Span): void {
  context.job.at = at;
  if (!agree(context, found, expected)) mismatch(context, found, expected, at);
}

export function mismatch(
  context: Context,
  found: Value,
  expected: Value,
  at: Span,
  complaint?: string,
): never {
  const wanted = quote(expected);
  const [code, what] = isKind(wanted) ? ['kind-mismatch', 'kind'] : ['type-mismatch', 'type'];
  const rows = contrast(context, ['expected', wanted], ['found', quote(found)]);
  return fail(code as ErrorCode, at, `${complaint ?? `This has the wrong ${what}.`}\n${rows}`);
}

/** Demands that two terms have convertible erasures. */
export function expectEqual(
  context: Context,
  [left, right]: [Thunk, Thunk],
  at: Span,
  complaint: string,
  labels = ['left', 'right'],
): void {
  context.job.at = at;
  if (agreeTerms(context, left, right)) return;
  const rows = contrast(
    context,
    [labels[0]!, erase(termOf(left))],
    [labels[1]!, erase(termOf(right))],
  );
  fail('not-equal', at, `${complaint}\n${rows}`);
}

const SHOWN_AROUND = 120;

/** Two labelled rows, each with the part that differs underlined unless that is all of it. */
function contrast(context: Context, a: [string, Term], b: [string, Term]): string {
  const parts = differingParts(context, a[1], b[1], null);
  const width = Math.max(a[0].length, b[0].length) + 2;
  const row = (label: string, { whole, part }: Marked): string => {
    const display = new Display(context, { watched: part });
    const expr = display.expr(whole);
    const { text, start, end } = printMarked(expr, display.watchedExpr ?? expr);
    const before = clip(text.slice(0, start), 'start');
    const marked = clip(text.slice(start, end), 'end');
    const line = `  ${label.padEnd(width)}${before}${marked}${clip(text.slice(end), 'end')}`;
    if (end - start === text.length) return line;
    return `${line}\n  ${' '.repeat(width + [...before].length)}${'^'.repeat([...marked].length)}`;
  };
  return `${row(a[0], parts[0])}\n${row(b[0], parts[1])}`;
}

function clip(text: string, side: 'start' | 'end'): string {
  if (text.length <= SHOWN_AROUND) return text;
  return side === 'end' ? `${text.slice(0, SHOWN_AROUND)}…` : `…${text.slice(-SHOWN_AROUND)}`;
}

/** `part` is an object that occurs just once in `whole`. */
interface Marked {
  readonly whole: Term;
  readonly part: Term;
}

const STEPS_FOR_A_PART = 20_000;
const DEEPEST_PART = 100;

function differingParts(context: Context, a: Term, b: Term, env: Env, depth = 0): [Marked, Marked] {
  const alike =
    sameNode(a, b) && sameNode(functionOf(a), functionOf(b)) && functionOf(a).tag !== 'lam';
  const applied = spineOf(a).args.length === spineOf(b).args.length;
  const others = childrenOf(b);
  let inner: [Marked, Marked] | undefined;
  let position = -1;
  if (alike && applied && depth < DEEPEST_PART && a.tag !== 'let') {
    mapChildren(a, 0, (child, binders) => {
      if (inner || (a.tag === 'erasedApp' && position === 0)) return child;
      const other = others[++position]!;
      const inside = binders === 0 ? env : extend(env, boundBy(a).thunk);
      const same = (): boolean =>
        convertible(evaluate(child, inside), evaluate(other, inside), context.opacity);
      if (attempt(STEPS_FOR_A_PART, same) === false) {
        inner = differingParts(context, child, other, inside, depth + 1);
      }
      return child;
    });
  }
  const rebuilt = (term: Term, side: 0 | 1): Marked => {
    if (!inner) {
      const part = { ...term };
      return { whole: part, part };
    }
    const { whole, part } = inner[side];
    let i = 0;
    return { whole: mapChildren(term, 0, (child) => (i++ === position ? whole : child)), part };
  };
  return [rebuilt(a, 0), rebuilt(b, 1)];
}

function boundBy(binder: Term): Head {
  return new Head('x', { isType: 'domain' in binder && isKind(binder.domain) });
}

/** Whether a kernel rule accepts `subject` among the local variables. Nothing is defined by it. */
export function kernelAccepts(subject: Term, rule: (context: KernelContext) => void): boolean {
  if (restsOnPending(subject)) return true;
  try {
    rule(new KernelContext(() => true).erased());
    return true;
  } catch (error) {
    if (error instanceof Rejection) return false;
    throw error;
  }
}
