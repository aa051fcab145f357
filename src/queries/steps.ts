// Normal-order reduction, one visible step at a time.

import type { Context } from '../elaborate/context.ts';
import { applicationOf } from '../core/applications.ts';
import { apps, lam } from '../core/build.ts';
import {
  applyReducing,
  constructorOf,
  erasureOf,
  stepAtHead,
  unfoldsNothing,
  unfoldsVisible,
} from '../core/reduce.ts';
import { hasClauses } from '../core/case-tree.ts';
import { Unfolder } from '../meta/unfolding/unfolder.ts';
import { asSuccessor } from '../core/numerals.ts';
import { roleOf } from '../core/roles.ts';
import { instantiate, mapChildren } from '../core/substitute.ts';
import { attempt, spend, stepsLeft } from '../kernel/budget.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { plural } from '../print/words.ts';
import { abridged, filled } from './abridge.ts';

interface Reduction {
  /** `β`, `let`, `match`, or the name of the definition that was unfolded. */
  readonly rule: string;
  readonly term: Term;
}

const STEPS_SHOWN = 40;
const LINES_PER_STEP = 2;
/** Substitution is slow, and only the first steps and the last are shown. */
const FUEL = 5_000_000;

const inSuccessors = (term: Term): Term => mapChildren(asSuccessor(term), 0, inSuccessors);

/** `constructors`, each with its number of arguments, are unfolded only when given more. */
export function showSteps(
  context: Context,
  start: Term,
  constructors: ReadonlyMap<Head, number>,
  width: number,
): string {
  const next = stepper(context, constructors);
  start = inSuccessors(start);
  const first: Reduction[] = [{ rule: '', term: start }];
  const seen = new Set<string>();
  const isRepeat = (term: Term): boolean => {
    const { text, isWhole } = abridged(context, term, { width: Infinity });
    return isWhole && seen.size === seen.add(text).size;
  };
  let [last, taken] = [first[0]!, 0];
  isRepeat(start);
  const ending = attempt(Math.min(FUEL, Math.floor(stepsLeft() / 2)), () => {
    for (let step; (step = next(last.term));) {
      last = step;
      if (++taken > STEPS_SHOWN) continue;
      first.push(step);
      // The digits of a numeral are shown alike before and after they are unfolded.
      if (isRepeat(step.term) && step.rule !== 'digits') return 'loops';
    }
    return 'ends';
  });

  const shown = ending === 'ends' && taken > STEPS_SHOWN ? [...first, last] : first;
  const margin = Math.max(...shown.map(({ rule }) => rule.length)) + 2;
  const lines = shown.map(({ rule, term }) => {
    const { text } = abridged(context, term, { width: Infinity });
    const rows = filled(text, Math.max(width - margin - 2, 20)).split('\n');
    const kept = rows.slice(0, LINES_PER_STEP).join(`\n${' '.repeat(margin)}`);
    return rule.padEnd(margin) + kept + (rows.length > LINES_PER_STEP ? ' …' : '');
  });
  const skipped = taken - STEPS_SHOWN - 1;
  if (ending === 'ends' && skipped > 0) lines.splice(-1, 0, `… ${plural(skipped, 'more step')} …`);
  const verdicts = {
    ends: `Done in ${plural(taken, 'step')}.`,
    loops: 'This term has come up before, so there is no normal form.',
    goesOn: `No end after ${plural(taken, 'step')}. If there is one, :eval gets there faster.`,
  };
  return [...lines, verdicts[ending ?? 'goesOn']].join('\n');
}

function stepper(
  context: Context,
  constructors: ReadonlyMap<Head, number>,
): (term: Term) => Reduction | undefined {
  const unfolds = unfoldsVisible(context.opacity);
  const unfolder = new Unfolder(context, 'open');

  const atHead = (fn: Term, args: Term[]): Reduction | undefined => {
    if (fn.tag === 'let') return { rule: 'let', term: apps(instantiate(fn.body, fn.value), args) };
    if (fn.tag === 'lam' && args.length > 0) {
      return { rule: 'β', term: apps(instantiate(fn.body, args[0]!), args.slice(1)) };
    }
    if (fn.tag !== 'ref') return undefined;
    const role = roleOf(fn);
    if (role?.kind === 'match') {
      if (!args[0] || !constructorOf(applicationOf(args[0]), role.datatype)) return undefined;
      const stack = args.toReversed();
      const branch = stepAtHead(fn.head, stack, unfoldsNothing);
      if (!branch) return undefined;
      const chosen = applicationOf(branch);
      return {
        rule: 'match',
        term: applyReducing(chosen.fn, [...chosen.args, ...stack.reverse()]),
      };
    }
    if (hasClauses(fn.head)) {
      const term = unfolder.step(fn, args);
      return term && { rule: fn.head.name, term };
    }
    const isValue = role || args.length <= (constructors.get(fn.head) ?? -1);
    if (isValue || !fn.head.definition || !unfolds(fn.head)) return undefined;
    return { rule: fn.head.name, term: applyReducing(erasureOf(fn.head), args) };
  };

  const next = (term: Term): Reduction | undefined => {
    const { fn, args } = applicationOf(term);
    spend(4 * (args.length + 1));
    if (term.tag === 'lam') return within(next(term.body), (body) => lam(term.name, body));
    let step = atHead(fn, args);
    for (let i = 0; !step && i < args.length; i++) {
      step = within(next(args[i]!), (argument) => apps(fn, args.with(i, argument)));
    }
    return step;
  };
  return next;
}

const within = (step: Reduction | undefined, around: (term: Term) => Term): Reduction | undefined =>
  step && { rule: step.rule, term: around(step.term) };
