// The kernel's interface: the only way for a head to become a definition that others may use.

import { Context } from './context.ts';
import { evaluate } from './evaluate.ts';
import { isKind, type Term } from './term.ts';
import { checkClassifier, checkErased } from './typing.ts';
import { EARLY_ORDERS, Head, Thunk } from './value.ts';

/** For each definition, whether it rests on no assumption. */
const admitted = new WeakMap<Head, boolean>();

/** Whether the kernel checked this definition, and all that it mentions, in full. */
export const isProved = (head: Head): boolean => admitted.get(head) === true;

export const isGlobal = (head: Head): boolean => admitted.has(head);

/** A constant without a body. Neither it nor anything that mentions it is ever proved. */
export const assume = (name: string, classifier: Term): Head => define(name, classifier);

/** A definition's order plays no part in checking it, so any order is sound. */
let reserved = { next: 0, end: 0 };

const earliest = { next: 0, end: EARLY_ORDERS };

function taking<T>(orders: typeof reserved, work: () => T): T {
  const outer = reserved;
  reserved = orders;
  try {
    return work();
  } finally {
    reserved = outer;
  }
}

/** Runs `work`, whose first `count` definitions take the orders from `first` on. */
export const withOrders = <T>(first: number, count: number, work: () => T): T =>
  taking({ next: first, end: first + count }, work);

/** Runs `work`, whose definitions count as older than any of a file, whenever they are made. */
export const withEarliestOrders = <T>(work: () => T): T => taking(earliest, work);

/** Checks `body` against `classifier`, both closed. Throws `Rejection` or `OutOfFuel`. */
export function define(name: string, classifier: Term, body?: Term, opaque = false): Head {
  let proved = body !== undefined;
  let height = 0;
  const context = new Context((head) => {
    height = Math.max(height, (head.height ?? 0) + 1);
    const status = admitted.get(head);
    proved &&= status === true;
    return status !== undefined;
  });
  checkClassifier(context, classifier);
  const value = evaluate(classifier);
  if (body) checkErased(context, body, value);
  const definition = body && new Thunk(body, null);
  const isType = isKind(classifier);
  const order = reserved.next < reserved.end ? reserved.next++ : undefined;
  const head = new Head(name, { classifier: value, isType, opaque, definition, height }, order);
  admitted.set(head, proved);
  return Object.freeze(head);
}
