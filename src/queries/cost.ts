// What a call costs in β-steps.

import type { Context } from '../elaborate/context.ts';
import { applicationOf } from '../core/applications.ts';
import { apps } from '../core/build.ts';
import { unfoldsVisible } from '../core/reduce.ts';
import { attempt, stepsLeft } from '../kernel/budget.ts';
import type { Term } from '../kernel/term.ts';
import type { Answer } from './command.ts';
import { Machine, sizeOf } from './machine.ts';

/** Work that may never end, though the whole does, gets only a share of the fuel. */
const onShareOfFuel = <T>(work: () => T): T | undefined =>
  attempt(Math.floor(stepsLeft() / 3), work);

/**
 * The figures are those of call by value, the paper's setting. Call by need is shown beside it,
 * and stands in where only it ends.
 */
export function measure(context: Context, term: Term): Answer {
  const unfolds = unfoldsVisible(context.opacity);
  const { fn, args } = applicationOf(term);
  const evaluated = args.map((x) => onShareOfFuel(() => new Machine(unfolds).normalise(x)) ?? x);
  const call = apps(fn, evaluated);

  const byNeed = new Machine(unfolds, 'need');
  const size = sizeOf(byNeed.normalise(call));
  const strict = new Machine(unfolds, 'value');
  const byValue = onShareOfFuel(() => strict.normalise(call)) && strict;

  const { headSteps = 0, steps } = byValue ?? byNeed;
  const figure = (value: number | undefined): string => value?.toLocaleString('en') ?? 'no end';
  const row = (title: string, first: string, second: string): string =>
    title.padEnd(28) + first.padStart(10) + second.padStart(12);
  const text = [
    row('', 'by value', 'by need'),
    row('β-steps to head normal form', figure(byValue?.headSteps), figure(byNeed.headSteps)),
    row('β-steps to normal form', figure(byValue?.steps), figure(byNeed.steps)),
    row('size of the normal form', figure(size), '').trimEnd(),
  ].join('\n');
  return { text, cost: { headSteps, steps, size } };
}
