// Two terms side by side, with the place where they differ underlined.

import { attempt } from '../../kernel/budget.ts';
import { convertible } from '../../kernel/convert.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import { type Env, extend, Head } from '../../kernel/value.ts';
import { printMarked } from '../../print/print.ts';
import type { Span } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { functionOf, spineOf } from '../../core/applications.ts';
import { erase } from '../../core/erase.ts';
import { childrenOf, sameNode } from '../../core/inspect.ts';
import { mapChildren } from '../../core/substitute.ts';
import { Display } from './display.ts';
import { refolded } from './refold.ts';

const SHOWN_AROUND = 120;

/** Two labelled rows, each with the part that differs underlined unless that is all of it. */
export function contrast(context: Context, a: [string, Term], b: [string, Term]): string {
  if (context.job.isSilent) return '';
  const parts = differingParts(context, refolded(context, a[1]), refolded(context, b[1]), null);
  const width = Math.max(a[0].length, b[0].length) + 2;
  const row = (label: string, term: Marked): string => {
    const { text, start, end } = shown(context, term);
    const before = clip(text.slice(0, start), 'start');
    const marked = clip(text.slice(start, end), 'end');
    const line = `  ${label.padEnd(width)}${before}${marked}${clip(text.slice(end), 'end')}`;
    if (end - start === text.length) return line;
    return `${line}\n  ${' '.repeat(width + [...before].length)}${'^'.repeat([...marked].length)}`;
  };
  return `${row(a[0], parts[0])}\n${row(b[0], parts[1])}`;
}

/** Notation may leave a part no text of its own, as with the tail of a list. */
function shown(context: Context, { whole, parts }: Marked): { text: string } & Span {
  for (let i = 0; ; i++) {
    const display = new Display(context, { watched: parts[i] ?? whole });
    const expr = display.expr(whole);
    const printed = display.watchedExpr && printMarked(expr, display.watchedExpr);
    if (printed && printed.end > 0) return printed;
  }
}

function clip(text: string, side: 'start' | 'end'): string {
  if (text.length <= SHOWN_AROUND) return text;
  return side === 'end' ? `${text.slice(0, SHOWN_AROUND)}…` : `…${text.slice(-SHOWN_AROUND)}`;
}

/** Each of `parts` is an object that occurs just once in `whole`, and lies in the next. */
interface Marked {
  readonly whole: Term;
  readonly parts: readonly Term[];
}

const STEPS_FOR_A_PART = 20_000;

const DEEPEST_PART = 100;

function differingParts(context: Context, a: Term, b: Term, env: Env, depth = 0): [Marked, Marked] {
  // Only the erasure of an equation is shown, so only a part of that can be marked.
  if (a.tag === 'equation' && b.tag === 'equation') [a, b] = [erase(a), erase(b)];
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
      return { whole: part, parts: [part] };
    }
    const { whole, parts } = inner[side];
    let i = 0;
    const outer = mapChildren(term, 0, (child) => (i++ === position ? whole : child));
    return { whole: outer, parts: [...parts, outer] };
  };
  return [rebuilt(a, 0), rebuilt(b, 1)];
}

function boundBy(binder: Term): Head {
  return new Head('x', { isType: 'domain' in binder && isKind(binder.domain) });
}
