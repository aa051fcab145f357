// The errors of elaboration.

import type { Pattern } from '../core/case-tree.ts';
import type { ExprOf, Span } from '../syntax/tree.ts';
import type { Context } from './context.ts';

/** Every code of a diagnostic. Programs and recordings rely on them. */
export type ErrorCode =
  // Faults of a text.
  | 'syntax'
  | 'limit'
  | 'out-of-fuel'
  | 'unreadable'
  | 'unknown-name'
  | 'duplicate-name'
  | 'wrong-sort'
  | 'type-mismatch'
  | 'kind-mismatch'
  | 'not-equal'
  | 'not-an-equation'
  | 'not-a-function'
  | 'not-an-intersection'
  | 'not-a-contradiction'
  | 'wrong-argument'
  | 'cannot-infer'
  | 'erased-variable'
  | 'nothing-to-rewrite'
  | 'bad-motive'
  | 'not-a-definition'
  | 'bad-constructor'
  | 'negative-occurrence'
  | 'not-a-datatype'
  | 'bad-pattern'
  | 'missing-case'
  | 'not-a-part'
  | 'import-not-found'
  | 'import-cycle'
  | 'import-failed'
  | 'misplaced-header'
  | 'unfinished'
  | 'not-as-specified'
  | 'not-decreasing'
  | 'bad-measure'
  | 'unreachable'
  | 'untyped-side'
  | 'wrong-binder'
  | 'misleading-notation'
  | 'misleading-name'
  | 'direction-override'
  | 'import-warning'
  | 'kernel'
  // Reasons to refuse a line.
  | 'usage'
  | 'unknown-command'
  | 'no-proof'
  | 'no-goal'
  | 'no-history'
  | 'no-progress'
  | 'no-assumption'
  | 'no-eliminator'
  | 'name-in-use'
  | 'wrong-shape'
  | 'too-many-names'
  | 'wrong-count'
  | 'open-hole'
  | 'file'
  | 'conflict'
  | 'differs'
  | 'cancelled'
  | 'internal';

/** What it takes to mend a fault, where that is plain. It goes with the fault's span. */
export type Remedy =
  | { readonly kind: 'respell'; readonly name: string }
  | { readonly kind: 'import'; readonly module: string }
  | { readonly kind: 'delete' }
  | {
      readonly kind: 'clauses';
      readonly context: Context;
      readonly match: ExprOf<'cases' | 'match'>;
      readonly rows: readonly (readonly Pattern[])[];
      /** What the other clauses call each scrutinee. */
      readonly names: readonly (string | undefined)[];
    }
  | {
      readonly kind: 'groups';
      /** How many names each group has, and each case could take. */
      readonly given: readonly number[];
      readonly cases: readonly { readonly fields: number; readonly most: number }[];
    };

/** A fault in the user's text. */
export class Failure extends Error {
  constructor(
    readonly code: ErrorCode,
    readonly span: Span,
    message: string,
    /** For `unknown-name`, so that the module that has the name can be suggested. */
    readonly unknownName?: string,
    readonly remedy?: Remedy,
  ) {
    super(message);
  }
}

/** Work cannot go on because of a fault that has been reported elsewhere. */
export class Abandoned extends Error {
  /** `missingName` is one that a failed import might have brought. */
  constructor(readonly missingName?: string) {
    super();
  }
}

export function fail(code: ErrorCode, span: Span, message: string, remedy?: Remedy): never {
  throw new Failure(code, span, message, undefined, remedy);
}

/** The result of `work`, or nothing if it throws an error that `isExpected`. */
export function unlessThrown<T>(
  isExpected: (error: unknown) => boolean,
  work: () => T,
): T | undefined {
  try {
    return work();
  } catch (error) {
    if (isExpected(error)) return undefined;
    throw error;
  }
}

/** The result of `work`, or nothing if it needs a type that nothing gives. */
export const unlessUninferable = <T>(work: () => T): T | undefined =>
  unlessThrown((error) => error instanceof Failure && error.code === 'cannot-infer', work);

/** The result of `work`, or nothing if what it elaborates has a fault. */
export const unlessFaulty = <T>(work: () => T): T | undefined =>
  unlessThrown((error) => error instanceof Failure || error instanceof Abandoned, work);
