// The function that a lemma rewrites calls of, by which `simp` and the listings file it.

import { headOf } from '../../core/applications.ts';
import { erase } from '../../core/erase.ts';
import { quote } from '../../core/quote.ts';
import { openTelescope } from '../../core/telescope.ts';
import type { Context } from '../../elaborate/context.ts';
import { unbilled, withOwnCaches } from '../../elaborate/scoped.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head, Value } from '../../kernel/value.ts';
import { Unfolder } from './unfolder.ts';

export interface Reading {
  readonly type: Term;
  /** The head of its left side, if that is known without computing. */
  readonly key?: Head | undefined;
}

/** By the type of a lemma, so that each is read once, whatever is defined after it. */
const readings = new WeakMap<Value, Reading>();

export function readingOf(context: Context, value: Value): Reading {
  if (context.opacity.size > 0) return { type: quote(value) };
  const read = (): Reading => {
    const type = quote(value);
    const { result } = openTelescope(type);
    const left = result.tag === 'equation' ? erase(result.left) : undefined;
    const isNormal = left && new Unfolder(context, 'inner').term(left) === left;
    return { type, key: isNormal ? headOf(left) : undefined };
  };
  if (!readings.has(value))
    readings.set(
      value,
      withOwnCaches(() => unbilled(read)),
    );
  return readings.get(value)!;
}
