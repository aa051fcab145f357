// In a clause, the recursive calls that decrease. They are a proof's induction hypotheses.

import { headOf } from '../core/applications.ts';
import { apps } from '../core/build.ts';
import { headsIn, sameTerm, someSubterm } from '../core/inspect.ts';
import { classifierOf } from '../core/quote.ts';
import { declare } from '../core/substitute.ts';
import type { Context } from '../elaborate/context.ts';
import { type Frame, measurable } from '../elaborate/patterns/recursion.ts';
import { isGlobal } from '../kernel/definitions.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { freshName } from '../meta/names.ts';
import { unlessMisfit } from '../meta/refusal.ts';
import { scaffold } from '../meta/scaffold.ts';
import { namesIn } from '../meta/trees.ts';
import { write } from '../meta/write.ts';
import * as build from '../syntax/build.ts';
import type { Expr } from '../syntax/tree.ts';
import type { Goal } from './goal.ts';

/** The functions that are being defined. */
export const recursiveFunctionsOf = ({ recursion }: Context): Head[] =>
  recursion?.members.map(({ variable }) => variable) ?? [];

/** With the arguments alone, and no measure. */
function frameOf({ recursion, evidence }: Context): Frame | undefined {
  const frame = evidence && recursion?.frameOf(evidence, classifierOf(evidence));
  return frame && { ...frame, values: frame.values.slice(0, measurable(frame.caller).length) };
}

const partsOf = (pattern: Term): Head[] =>
  headsIn(pattern).filter((x) => !isGlobal(x) && x.term !== pattern);

/** Whether an erased term lies within a pattern, or is yielded by a function that does. */
export function isPartOfPattern(context: Context, term: Term): boolean {
  const isIn = (pattern: Term): boolean =>
    partsOf(pattern).includes(headOf(term)!) ||
    someSubterm(pattern, (part) => part !== pattern && sameTerm(part, term));
  return frameOf(context)?.values.some(isIn) ?? false;
}

/**
 * The goal with an induction hypothesis for each part of a pattern: the call on that part, with the
 * arguments before it unchanged and those after it open. These decrease lexicographically.
 */
export function withRecursiveCalls(goal: Goal): { inner: Goal; around: (body: Expr) => Expr } {
  const frame = !goal.erasure && frameOf(goal.context);
  if (!frame) return { inner: goal, around: (body) => body };
  let { context } = goal;
  const callOf = (callee: Head, part: Head, i: number): { name: string; value: Expr }[] => {
    const values = frame.values.with(i, part.term);
    // Erased arguments may be inferred only from the later ones.
    const choices = [values.slice(0, i + 1), values];
    // Another function of the group need not take this one's other arguments.
    if (callee !== frame.caller.variable) choices.push([part.term]);
    for (const args of choices) {
      const call = unlessMisfit(() => {
        const value = write(goal.context, apps(callee.term, args));
        return { value, type: goal.infer(value).type, name: freshName(context, 'ih') };
      });
      if (!call) continue;
      context = context.bind(declare(call.name, call.type));
      return [call];
    }
    return [];
  };
  const calls = recursiveFunctionsOf(context).flatMap((callee) =>
    frame.values.flatMap((pattern, i) =>
      partsOf(pattern).flatMap((part) => callOf(callee, part, i)),
    ),
  );
  const around = (body: Expr): Expr =>
    calls.reduceRight(
      (rest, { name, value }) =>
        namesIn(rest).has(name) ? scaffold(build.local(name, undefined, value, rest)) : rest,
      body,
    );
  return { inner: calls.length > 0 ? goal.within(context, goal.type) : goal, around };
}
