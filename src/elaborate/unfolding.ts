// Seeing through the names of types.

import { headOf } from '../core/applications.ts';
import { quote } from '../core/quote.ts';
import { isFolded, type Opacity, whnf } from '../kernel/convert.ts';
import { evaluate, unfold } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';

/** A type with the definition at its head unfolded; nothing if there is none. */
export function unfolded({ opacity }: { readonly opacity: Opacity }, type: Term): Term | undefined {
  if (!headOf(type)?.definition) return undefined;
  const value = evaluate(type);
  return isFolded(value, opacity) ? quote(unfold(value)) : undefined;
}

/** A type with no definition at its head. */
export const shapeOf = ({ opacity }: { readonly opacity: Opacity }, type: Term): Term =>
  headOf(type)?.definition ? quote(whnf(evaluate(type), opacity)) : type;
