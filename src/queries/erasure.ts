// The erasure of a definition.

import type { Context } from '../elaborate/context.ts';
import { applicationOf } from '../core/applications.ts';
import { erase } from '../core/erase.ts';
import { sameTerm, someHead } from '../core/inspect.ts';
import { applyReducing, erasureOf, unfoldsVisible } from '../core/reduce.ts';
import { roleOf } from '../core/roles.ts';
import { attempt } from '../kernel/budget.ts';
import type { Term } from '../kernel/term.ts';
import { Machine, sizeOf } from './machine.ts';

/** A normal form is volunteered only if it is quickly found and quickly read. */
const FUEL = 20_000;
const SMALL = 30;

/** What a name stands for, erased. `named` may apply it to the arguments of its import. */
export function erasedBody(named: Term): Term | undefined {
  const { fn, args } = applicationOf(erase(named));
  if (fn.tag !== 'ref' || fn.head.isType || !fn.head.definition) return undefined;
  return applyReducing(erasureOf(fn.head), args);
}

/** The normal form, if it says something that `erasure` does not. */
export function smallNormalForm(context: Context, erasure: Term): Term | undefined {
  if (someHead(erasure, ({ term }) => roleOf(term) !== undefined)) return undefined;
  return attempt(FUEL, () => {
    const normal = new Machine(unfoldsVisible(context.opacity)).normalise(erasure);
    return sizeOf(normal) <= SMALL && !sameTerm(normal, erasure) ? normal : undefined;
  });
}
