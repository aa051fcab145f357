// Taking applications apart.

import type { Term, TermOf } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';

export interface Applied {
  readonly argument: Term;
  readonly erased: boolean;
  readonly inferred: boolean;
  /** The application itself. */
  readonly node: TermOf<'app' | 'typeApp' | 'erasedApp'>;
}

/** The function at the left end of an application, and its arguments in order. */
export function spineOf(term: Term): { fn: Term; args: Applied[] } {
  const args: Applied[] = [];
  while (term.tag === 'app' || term.tag === 'typeApp' || term.tag === 'erasedApp') {
    const erased = term.tag === 'erasedApp';
    args.push({
      argument: term.argument,
      erased,
      inferred: term.tag === 'erasedApp' && term.inferred,
      node: term,
    });
    term = term.fn;
  }
  return { fn: term, args: args.reverse() };
}

export interface Application {
  readonly fn: Term;
  readonly args: Term[];
}

/** The same, where it does not matter which arguments are erased. */
export function applicationOf(term: Term): Application {
  const { fn, args } = spineOf(term);
  return { fn, args: args.map(({ argument }) => argument) };
}

/** The function at the left end of an application. */
export function functionOf(term: Term): Term {
  while (term.tag === 'app' || term.tag === 'typeApp' || term.tag === 'erasedApp') term = term.fn;
  return term;
}

/** The variable or definition at the left end of an application, if that is what stands there. */
export function headOf(term: Term): Head | undefined {
  const fn = functionOf(term);
  return fn.tag === 'ref' ? fn.head : undefined;
}

/** The last `count` arguments of an application. */
export function lastArguments(term: Term, count: number): Term[] {
  const { args } = applicationOf(term);
  return args.slice(args.length - count);
}
