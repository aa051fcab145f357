// A declaration whose holes are being filled in memory, with no text to it yet.

import type { Context } from '../elaborate/context.ts';
import { Failure } from '../elaborate/failure.ts';
import * as build from '../syntax/build.ts';
import { type Declaration, type Expr, nowhere } from '../syntax/tree.ts';
import { childrenOf, expressionsOf, replacedIn } from '../syntax/walk.ts';
import type { Outcome } from './module.ts';

export class Draft {
  /** All the expressions of the declaration, as one. */
  readonly tree: Expr;

  constructor(
    /** What the declaration sees. A later check of it puts its own view of those names here. */
    public context: Context,
    private readonly syntax: Declaration,
    /** What it comes to as it stands. */
    readonly outcome: Outcome,
    private readonly outcomeOf: (context: Context, syntax: Declaration) => Outcome,
  ) {
    this.tree = build.sequence('list', expressionsOf(syntax));
  }

  /** The declaration with the expressions of `tree` in place of its own. */
  syntaxOf(tree: Expr): Declaration {
    const parts = childrenOf(tree);
    return replacedIn(this.syntax, new Map(childrenOf(this.tree).map((x, i) => [x, parts[i]!])));
  }

  /** Throws the first error that is new. */
  check(tree: Expr): Outcome {
    const outcome = this.outcomeOf(this.context.restart(), this.syntaxOf(tree));
    const known = this.outcome.problems.map(({ code }) => code);
    const fault = outcome.problems.find((x) => x.severity === 'error' && !known.includes(x.code));
    if (fault) throw new Failure(fault.code, nowhere, fault.message);
    return outcome;
  }
}
