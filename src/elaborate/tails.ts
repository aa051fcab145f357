// A tail of a definition is a subterm whose elaboration nothing else depends on: the body of a `λ`
// or a `ρ`, say, but not the value of a local definition. One can be checked again by itself,
// unless it has a recursive call, which only the whole definition can judge.

import type { Value } from '../kernel/value.ts';
import type { Expr, Span } from '../syntax/tree.ts';
import { flatten } from '../syntax/walk.ts';
import type { Context } from './context.ts';

/** A tail, and what it was checked in and against. */
export interface Checkpoint extends Span {
  readonly context: Context;
  readonly type: Value;
}

/** Elaboration reads a chain of binders in one go, so only its end is a tail. */
function underBinders(expr: Expr): Expr {
  while (expr.kind === 'binder') expr = expr.body;
  return expr;
}

function tailsOf(expr: Expr): Expr[] {
  switch (expr.kind) {
    case 'binder':
      return [underBinders(expr)];
    case 'let':
    case 'rho':
    case 'chi':
    case 'opacity':
      return [expr.body];
    case 'match':
      return expr.branches.map(({ body }) => body);
    case 'cases':
      return expr.clauses.map(({ body }) => body);
    case 'apply':
      return [flatten(expr).head];
    default:
      return [];
  }
}

export class Tails {
  /** An argument may be elaborated twice, and then the second time counts. */
  readonly reached = new Map<Span, Checkpoint | undefined>();

  constructor(root: Expr) {
    this.reached.set(root, undefined);
  }

  get checkpoints(): Checkpoint[] {
    return [...this.reached.values()].filter((each) => each !== undefined);
  }

  /** To be told of each term before it is elaborated. */
  pass(context: Context, expr: Expr, type: Value | undefined): void {
    if (!this.reached.has(expr)) return;
    this.reached.set(expr, type && { start: expr.start, end: expr.end, context, type });
    for (const tail of tailsOf(expr)) this.reached.set(tail, undefined);
  }

  /**
   * To be told of an argument that the type of its `call` does not mention. Under a binder with no
   * classifier, it cannot sway inference either.
   */
  passArgument(call: Span, argument: Expr): void {
    if (this.reached.has(call) && argument.kind === 'binder' && !argument.classifier)
      this.reached.set(underBinders(argument), undefined);
  }
}
