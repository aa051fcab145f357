import { spend } from './budget.ts';
import { type Opacity, whnf } from './convert.ts';
import { apply, force } from './evaluate.ts';
import { Closure, Head, type Neutral, nextOrder, type Thunk } from './value.ts';

/**
 * Whether the Böhm trees of two terms differ at a node that is reached through bound variables
 * alone. By Böhm's theorem some context then takes them to `λ x. λ y. x` and `λ x. λ y. y`,
 * whatever their free variables stand for. The search is breadth first, as the trees may be infinite.
 */
export function separable(left: Thunk, right: Thunk, opacity: Opacity): boolean {
  const firstBound = nextOrder();
  let level: [Thunk, Thunk][] = [[left, right]];
  while (level.length > 0) {
    const below: [Thunk, Thunk][] = [];
    for (const [s, t] of level) {
      if (s === t) continue;
      const [a, b] = headNormalForms(s, t, opacity);
      if (a.head.order < firstBound || b.head.order < firstBound) continue;
      const [as, bs] = [argumentsOf(a), argumentsOf(b)];
      if (a.head !== b.head || as.length !== bs.length) return true;
      as.forEach((argument, i) => below.push([argument, bs[i]!]));
    }
    level = below;
  }
  return false;
}

/** Both terms under as many binders as either has, which makes η-equal terms alike. */
function headNormalForms(s: Thunk, t: Thunk, opacity: Opacity): [Neutral, Neutral] {
  let a = whnf(force(s), opacity);
  let b = whnf(force(t), opacity);
  while (a instanceof Closure || b instanceof Closure) {
    spend(64);
    const { thunk } = new Head('x');
    a = whnf(apply(a, thunk), opacity);
    b = whnf(apply(b, thunk), opacity);
  }
  return [a, b];
}

export function argumentsOf(neutral: Neutral): Thunk[] {
  const found: Thunk[] = [];
  for (; neutral.fn; neutral = neutral.fn) {
    spend();
    found.push(neutral.argument!);
  }
  return found.reverse();
}
