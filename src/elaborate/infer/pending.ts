// Equations that are stuck on holes: they are let pass, and shown with the holes they wait for.

import { type Application, applicationOf } from '../../core/applications.ts';
import { app, apps } from '../../core/build.ts';
import { headsIn, someHead } from '../../core/inspect.ts';
import { erasureOf, unfoldsVisible, weakHeadNormal } from '../../core/reduce.ts';
import { roleOf } from '../../core/roles.ts';
import { instantiate, substitute } from '../../core/substitute.ts';
import { convertibleThunks, type Opacity } from '../../kernel/convert.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { delay } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import {
  type Condition,
  type Hole,
  holeOf,
  isOwnHole,
  isPending,
  restsOnPending,
} from '../holes.ts';

/** What remains of an equation between erased terms that do not convert; nothing if it is false. */
export function stuckEquations(left: Term, right: Term, opacity: Opacity): Condition[] | undefined {
  const unfolds = unfoldsVisible(opacity);
  const conditions: Condition[] = [];

  const isWaiting = ({ fn, args }: Application): boolean => {
    if (roleOf(fn)?.kind === 'match' && args[0]) return isWaiting(applicationOf(args[0]));
    return fn.tag === 'ref' && isPending(fn.head);
  };
  const applied = ({ fn, args }: Application, variable: Head): Term =>
    fn.tag === 'lam' ? instantiate(fn.body, variable.term) : app(apps(fn, args), variable.term);
  const encoded = ({ fn, args }: Application): Term =>
    apps(fn.tag === 'ref' && roleOf(fn) ? erasureOf(fn.head) : fn, args);
  const mayMeet = (s: Term, t: Term): boolean =>
    convertibleThunks(delay(s), delay(t), opacity) || mayStillMeet(s, t);

  function mayStillMeet(s: Term, t: Term): boolean {
    if (!restsOnPending(s) && !restsOnPending(t)) return false;
    const [a, b] = [weakHeadNormal(s, unfolds), weakHeadNormal(t, unfolds)];
    // The other side stays as it was written, which is how the user will recognise it.
    if (isWaiting(a) || isWaiting(b)) {
      const [waiting, other] = isWaiting(a) ? [a, t] : [b, s];
      const isHole = bareHole(apps(waiting.fn, waiting.args)) !== undefined;
      conditions.push(
        isHole ? { left: apps(waiting.fn, waiting.args), right: other } : { left: s, right: t },
      );
      return true;
    }
    if (a.fn.tag === 'lam' || b.fn.tag === 'lam') {
      const variable = new Head('name' in a.fn ? a.fn.name : 'x');
      return mayMeet(applied(a, variable), applied(b, variable));
    }
    const sameHead = a.fn.tag === 'ref' && b.fn.tag === 'ref' && a.fn.head === b.fn.head;
    if (sameHead && a.args.length === b.args.length) {
      return a.args.every((argument, i) => mayMeet(argument, b.args[i]!));
    }
    return (roleOf(a.fn) ?? roleOf(b.fn)) !== undefined && mayStillMeet(encoded(a), encoded(b));
  }

  return mayStillMeet(left, right) ? conditions : undefined;
}

/** The hole that `term` is, if it is applied to its context and no more. */
function bareHole(term: Term): Hole | undefined {
  const { fn, args } = applicationOf(term);
  const hole = fn.tag === 'ref' ? holeOf(fn.head) : undefined;
  return hole?.variables.length === args.length && !hole.head.isType ? hole : undefined;
}

export function recordConditions(context: Context, conditions: readonly Condition[]): void {
  for (const condition of conditions) {
    context.job.provisional = true;
    if (recordErasure(context, condition)) continue;
    const heads = new Set([...headsIn(condition.left), ...headsIn(condition.right)]);
    for (const hole of [...heads].map(holeOf))
      if (hole && isOwnHole(context, hole)) hole.conditions.push(condition);
  }
}

/** `hole x₁ … xₙ ≃ t`, with distinct variables, fixes the erasure of the hole. */
function recordErasure(context: Context, { left, right }: Condition): boolean {
  const hole = bareHole(left);
  if (!hole || hole.erasure || !isOwnHole(context, hole)) return false;
  const renaming = new Map<Head, Term>();
  for (const [i, argument] of applicationOf(left).args.entries()) {
    if (argument.tag !== 'ref' || isGlobal(argument.head) || renaming.has(argument.head))
      return false;
    renaming.set(argument.head, hole.variables[i]!.term);
  }
  const inScope = new Set(hole.context.variables());
  const erasure = substitute(right, renaming);
  if (someHead(erasure, (head) => !isGlobal(head) && !inScope.has(head))) return false;
  hole.erasure = erasure;
  return true;
}
