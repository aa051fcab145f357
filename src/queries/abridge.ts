// Terms cut to a size that fits on a screen.

import type { Context } from '../elaborate/context.ts';
import { app } from '../core/build.ts';
import { erase } from '../core/erase.ts';
import { sameTerm } from '../core/inspect.ts';
import { mapChildren } from '../core/substitute.ts';
import { Display } from '../elaborate/display/display.ts';
import { spend } from '../kernel/budget.ts';
import type { Term } from '../kernel/term.ts';
import { Head } from '../kernel/value.ts';
import { printExpr } from '../print/print.ts';
import { NOTATION } from '../syntax/notation.ts';

/** A term that is only for display, and shows as `text`. */
export const label = (text: string): Term => new Head(text).term;

export const ELLIPSIS = label('…');

/** The most nodes in an answer: about a screenful. */
export const ROOM = 1000;

/** What numerals mean in one place. */
export class Numerals {
  private constructor(
    readonly zero: Term,
    readonly suc: Term,
  ) {}

  static in(context: Context): Numerals | undefined {
    const [zero, suc] = [NOTATION.zero, NOTATION.successor].map((name) => {
      const entry = context.lookupLocal(name) ? undefined : context.scope.lookup(name);
      return entry?.definition.head && erase(entry.typed.term);
    });
    return zero && suc && new Numerals(zero, suc);
  }

  /** The number of successors around a zero; 0 for any other term. */
  valueOf(term: Term): number {
    let value = 0;
    for (; term.tag === 'app' && sameTerm(this.suc, term.fn); value++) {
      spend();
      term = term.argument;
    }
    return sameTerm(this.zero, term) ? value : 0;
  }
}

interface Shown {
  readonly text: string;
  readonly isWhole: boolean;
}

interface Page {
  readonly width: number;
  readonly room?: number;
  readonly explicit?: boolean;
}

/** The first `room` nodes of a term, with `…` for the rest. */
export function abridged(
  context: Context,
  term: Term,
  { width, room = ROOM, explicit = false }: Page,
): Shown {
  const numerals = Numerals.in(context);
  let isWhole = true;
  const visit = (part: Term): Term => {
    spend();
    if (part === ELLIPSIS) isWhole = false;
    const value = numerals?.valueOf(part);
    if (value) return label(String(value));
    if (room-- > 0 || part.tag === 'var' || part.tag === 'ref') {
      // An application keeps its function, so that it can still be told what was cut.
      return part.tag === 'app' && room <= 0 && part.fn.tag === 'app'
        ? app(visit(withoutPlainArguments(part)), visit(ELLIPSIS))
        : mapChildren(part, 0, visit);
    }
    isWhole = false;
    return ELLIPSIS;
  };
  const expr = new Display(context, { explicit }).expr(visit(term));
  const text = printExpr(expr, { width }).replace(/…\){10,}$/, '…');
  return { text: isSprawling(text, width) ? filled(text, width) : text, isWhole };
}

function withoutPlainArguments(term: Term): Term {
  while (term.tag === 'app') term = term.fn;
  return term;
}

/** A list nests to the right, and would be laid out as a staircase. */
function isSprawling(text: string, width: number): boolean {
  return text.split('\n').some((line) => line.search(/\S/) > width / 4);
}

/** As many words to a line as fit. */
export function filled(text: string, width: number): string {
  const lines: string[] = [];
  for (const word of text.trim().split(/\s+/)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) {
      lines[lines.length - 1] = `${last} ${word}`;
    } else lines.push(word);
  }
  return lines.join('\n');
}
