// The part of the library that `omega` and `ring` read goals by, and cite. They go by full names,
// so it only has to be among the imports, however indirectly, and no name of the user's is in the way.

import { memo } from '../../core/memo.ts';
import type { Context } from '../../elaborate/context.ts';
import type { Head } from '../../kernel/value.ts';
import { refuse } from '../../meta/refusal.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';

/** A user's module may be called `Ring` too, and have an `add`, so that name comes last. */
const MODULES = [
  'Data.Nat.Operations',
  'Data.Nat.Binary',
  'Data.Nat.Order',
  'Data.Nat',
  'Base.Bool',
  'Base.Empty',
  'Base.Sigma',
  'Base.Sum',
  'Data.Nat.Arith',
  'Omega',
  'Ring',
];

export const hasArithmetic = ({ scope }: Context): boolean => !!scope.lookup('Omega.refuteFact');

export function demandArithmetic(context: Context, tactic: string): void {
  if (hasArithmetic(context)) return;
  const message = `${tactic} cites a part of the library that is not imported.`;
  refuse('unknown-name', `${message}\nTo bring it in: import Data.Nat.Arith.`);
}

export class Library {
  private readonly fullNames = new Map<string, string | undefined>();

  constructor(private readonly context: Context) {}

  /** Looking for a name checks nothing, but asking for its head checks its definition. */
  private fullName(name: string): string | undefined {
    return memo(this.fullNames, name, () =>
      MODULES.map((module) => `${module}.${name}`).find((each) => this.context.scope.lookup(each)),
    );
  }

  has(name: string): boolean {
    return this.fullName(name) !== undefined;
  }

  head(name: string): Head {
    return this.context.scope.lookup(this.fullName(name)!)!.definition.head!;
  }

  /** Whether `head` is the library's `name`. */
  is(head: Head | undefined, name: string): boolean {
    return head?.name === name && this.head(name) === head;
  }

  cite(name: string, ...args: readonly (Expr | Erased)[]): Expr {
    return args.reduce<Expr>(
      (fn, each) =>
        'kind' in each ? build.apply(fn, each) : build.apply(fn, each.erased, 'erased'),
      build.name(this.fullName(name)!),
    );
  }
}

interface Erased {
  readonly erased: Expr;
}

export const erased = (expr: Expr): Erased => ({ erased: expr });
