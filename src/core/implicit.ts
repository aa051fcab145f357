// Which arguments of a name are implicit: inferred, and yet kept. The kernel sees only a Π.

import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { spineOf } from './applications.ts';

/** For each parameter that survives erasure, its name if it is implicit. A type keeps them all. */
export type Implicits = readonly (string | undefined)[];

const NONE: Implicits = [];

const implicits = new WeakMap<Head, Implicits>();

export function markImplicit(head: Head, parameters: Implicits): Head {
  if (parameters.some(Boolean)) implicits.set(head, parameters);
  return head;
}

export const implicitsOf = (head: Head | undefined): Implicits =>
  (head && implicits.get(head)) ?? NONE;

/** Those of the arguments that an application still lacks. */
export function implicitsAfter(term: Term): Implicits {
  const { fn, args } = spineOf(term);
  const all = implicitsOf(fn.tag === 'ref' ? fn.head : undefined);
  return all.length > 0 ? all.slice(args.filter(({ erased }) => !erased).length) : NONE;
}

/** For each field of a constructor, whether erased or not. */
export function implicitFields(constructor: Head, modes: readonly string[]): Implicits {
  const kept = [...implicitsOf(constructor)];
  return modes
    .toReversed()
    .map((mode) => (mode === 'plain' ? kept.pop() : undefined))
    .reverse();
}
