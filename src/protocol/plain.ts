// Goals, replies and diagnostics as plain text.

import { plural } from '../print/words.ts';
import type { Diagnostic, Goal, Hypothesis, Reply } from './protocol.ts';
import { oneLine } from './replies.ts';

export function goalName({ name }: Goal): string {
  return name.replace(/^\??/, '?');
}

/** `text` after `label`, with its later lines indented. */
export function labelled(label: string, text: string): string {
  return label + text.replaceAll('\n', `\n${' '.repeat(Math.min([...label].length, 8))}`);
}

export function typeAndValue({ type, value, proof }: Hypothesis): string {
  return value === undefined || proof ? type : `${type} = ${value}`;
}

/** So that a line of names leaves room for their type. */
const MOST_COLUMNS_OF_NAMES = 40;

/** The hypotheses to show, a line each: neighbours of one type and one `mark` share theirs. */
export function hypothesisRows(
  { context }: Goal,
  mark: (entry: Hypothesis) => string = () => '',
): Hypothesis[] {
  const keyOf = (entry: Hypothesis): string | undefined =>
    typeAndValue(entry) === entry.type ? `${mark(entry)} ${entry.erased} ${entry.type}` : undefined;
  const rows: Hypothesis[] = [];
  let last: string | undefined;
  for (const entry of context.filter(({ hidden }) => !hidden)) {
    const [key, row] = [keyOf(entry), rows.at(-1)];
    if (row && key && key === last && row.name.length < MOST_COLUMNS_OF_NAMES)
      row.name += ` ${entry.name}`;
    else rows.push({ ...entry });
    last = key;
  }
  return rows;
}

/** Why the goal's step has failed, if it has, and what to do. */
export function failureOf({ failed }: Goal): string[] {
  if (!failed) return [];
  const step = failed.step.replace(/\n[^]*/, ' …');
  const advice = failed.waits
    ? 'Finish that first, or replace the step with `:instead STEP`.'
    : '`:instead STEP` replaces it, `:instead` deletes it, and a tactic goes before it.';
  return [
    `The step \`${step}\` fails here:\n${failed.message}`.replaceAll('\n', '\n  '),
    ...(failed.repair ? [`\`:fix\` offers: ${failed.repair}.`] : []),
    advice,
  ];
}

export function formatGoal(goal: Goal): string {
  return [
    ...(goal.case === undefined ? [] : [`case ${goal.case}`]),
    ...hypothesisRows(goal).map((entry) =>
      labelled(`  ${entry.name} : `, typeAndValue(entry) + (entry.erased ? '  (erased)' : '')),
    ),
    labelled(`${goalName(goal)} : `, goal.type),
    ...(goal.erasure === undefined ? [] : [labelled('  must erase to ', goal.erasure)]),
    ...(goal.conditions ?? []).map((condition) => labelled('  provided ', condition)),
    ...failureOf(goal),
  ].join('\n');
}

export const formatGoals = (goals: readonly Goal[]): string =>
  goals.map(formatGoal).join('\n\n') || 'No goals.';

function briefly(goal: Goal): string {
  const note = goal.case === undefined ? '' : `  (case ${goal.case})`;
  return `  ${goalName(goal)} : ${oneLine(goal.type)}${note}`;
}

/** The reply's text, then what the step left: the focused goal in full, and the others briefly. */
export function formatReply(reply: Reply): string {
  const shown = 20;
  const { text, proved, goals, focus = 0 } = reply;
  const source = proved && !text.includes(proved.source) ? [proved.source] : [];
  const focused = reply.changed ? goals[focus] : undefined;
  const others = focused ? goals.filter((goal) => goal !== focused) : [];
  return [
    text,
    ...source,
    focused && formatGoal(focused),
    others.length > 0 && `${plural(others.length, 'other goal')}:`,
    ...others.slice(0, shown).map(briefly),
    others.length > shown && '  …',
  ]
    .filter(Boolean)
    .join('\n');
}

/** The line that a diagnostic starts on, cut to about `width`, and where in it to put marks. */
export function excerpt(
  sourceLine: string,
  { line, column, endLine, endColumn }: Diagnostic,
  width: number,
): { before: string; marked: string; after: string } {
  const characters = [...sourceLine.replaceAll('\t', ' ')];
  const start = column - 1;
  const from = start > width - 20 ? start - 20 : 0;
  const to = Math.min(characters.length, from + width);
  const end = Math.min(to, endLine === line ? endColumn - 1 : Infinity);
  return {
    before: (from > 0 ? '…' : '') + characters.slice(from, start).join(''),
    marked: characters.slice(start, end).join(''),
    after:
      characters.slice(Math.max(start, end), to).join('') + (to < characters.length ? '…' : ''),
  };
}
