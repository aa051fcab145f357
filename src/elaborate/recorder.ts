// What elaboration learns at each span of the text. Only a job that is given a recorder pays for it.

import { fieldAt, type Occurrence, type Pattern, scrutineeAt } from '../core/case-tree.ts';
import type { Typed } from '../core/quote.ts';
import { evaluate } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import type { Value } from '../kernel/value.ts';
import { type Expr, nowhere, type Span } from '../syntax/tree.ts';
import type { Context } from './context.ts';
import type { Sort } from './names.ts';
import type { ClauseScope } from './patterns/clause.ts';

export interface Info {
  readonly context: Context;
  readonly sort: Sort;
  /** None if elaboration failed inside it. */
  term?: Term;
  /** None where terms are not typed, and for a kind. */
  type?: Value | undefined;
}

const keyOf = ({ start, end }: Span): string => `${start} ${end}`;

export class SpanRecorder {
  /** A part may be elaborated more than once, and then the last time counts. */
  private readonly infos = new Map<string, Info>();
  private innermost = nowhere;

  at(span: Span): Info | undefined {
    return this.infos.get(keyOf(span));
  }

  /** Built trees have no span, and what notation expands to has the span of the notation. */
  isNew({ start, end }: Span): boolean {
    return start < end && (start !== this.innermost.start || end !== this.innermost.end);
  }

  /** Runs a typing rule, to which `expr` is then no longer new. */
  record<Expected extends Value | undefined, Result extends Term | Typed>(
    rule: (context: Context, expr: Expr, expected: Expected) => Result,
    sort: Sort,
    context: Context,
    expr: Expr,
    expected: Expected,
  ): Result {
    const info: Info = { context, sort, type: expected };
    const outer = this.innermost;
    this.innermost = expr;
    try {
      const result = rule(context, expr, expected);
      Object.assign(info, 'tag' in result ? { term: result } : result);
      return result;
    } finally {
      this.innermost = outer;
      this.infos.set(keyOf(expr), info);
    }
  }

  recordPatterns(patterns: readonly Pattern[], { context, refinement }: ClauseScope): void {
    const visit = (pattern: Pattern, at: Occurrence): void => {
      if (pattern.kind === 'constructor')
        pattern.fields.forEach((field, i) => visit(field, fieldAt(at, pattern.index, i)));
      const known = refinement.known.get(at);
      const info = known && { term: known.term, type: evaluate(known.type) };
      this.infos.set(keyOf(pattern.at), { context, sort: 'term', ...info });
    };
    patterns.forEach((pattern, i) => visit(pattern, scrutineeAt(i)));
  }
}
