// The focused goal, the other goals, and those that the line being typed would leave.

import { type ReactNode, useMemo } from 'react';
import { plural } from '../../print/words.ts';
import { failureOf, goalName, hypothesisRows, typeAndValue } from '../../protocol/plain.ts';
import type { Goal, Hypothesis, Reply, View } from '../../protocol/protocol.ts';
import { oneLine } from '../../protocol/replies.ts';
import { type Format, code, hanging, prose } from '../format.ts';
import { glyphs, shown } from '../look.ts';
import { focusedGoal } from '../state.ts';
import type { Style } from '../styles.ts';
import { type Line, span } from '../text.ts';
import { MOST_LISTED, Pane } from './Pane.tsx';
import { useFormat } from './Row.tsx';

/** Against `before`, new hypotheses are marked `+` and altered ones `~`. */
function contextLines(
  goal: Goal,
  before: Goal | undefined,
  format: Format,
  onlyChanges = false,
): Line[] {
  const seen = before?.context.filter(({ hidden }) => !hidden);
  const earlier = new Map(seen?.map((entry) => [entry.name, typeAndValue(entry)]));
  const oldOf = (entry: Hypothesis): string | undefined =>
    before ? earlier.get(entry.name.split(' ')[0]!) : typeAndValue(entry);
  const markOf = (entry: Hypothesis): string => {
    const old = oldOf(entry);
    return old === undefined ? '+' : oneLine(old) === oneLine(typeAndValue(entry)) ? ' ' : '~';
  };
  return hypothesisRows(goal, markOf).flatMap((entry) => {
    const [type, old, mark] = [typeAndValue(entry), oldOf(entry), markOf(entry)];
    if (onlyChanges && mark === ' ') return [];
    const name = span(shown(entry.name, format), mark === '+' ? 'changed' : 'strong');
    const tag = entry.erased ? [span('  (erased)', 'quiet')] : [];
    const label = [span(` ${mark} `, 'success'), name, span(' : ')];
    return hanging(label, [...code(type, format, old), ...tag], format);
  });
}

/** A goal that a script has passed has no number. */
const labelOf = (goal: Goal): string => (goal.name === '?' ? '' : goalName(goal));
const withCase = (goal: Goal): string => [labelOf(goal), goal.case].filter(Boolean).join(' ');

function targetLines(goal: Goal, before: Goal | undefined, format: Format, sign?: string): Line[] {
  const labelled = (label: string, text: string, old?: string): Line[] =>
    hanging([span(` ${label} `, 'accent')], code(text, format, old), format);
  return [
    ...labelled(sign ?? glyphs(format).turnstile, goal.type, before?.type),
    ...(goal.erasure === undefined ? [] : labelled('  must erase to', goal.erasure)),
    ...(goal.conditions ?? []).flatMap((condition) => labelled('  provided', condition)),
  ];
}

type Goals = Pick<View, 'goals' | 'focus'>;

export function GoalPane({ view, before }: { view: Goals; before?: Goal | undefined }): ReactNode {
  const format = useFormat();
  const goal = focusedGoal(view)!;
  const content = useMemo(() => {
    const context = contextLines(goal, before, format);
    const failure = failureOf(goal).flatMap((text) => prose(text, format));
    const lines = [...context, ...targetLines(goal, before, format), ...failure];
    return { lines, anchor: { from: context.length, to: lines.length - 1 } };
  }, [goal, before, format]);
  const place = view.goals.length > 1 ? ` (${(view.focus ?? 0) + 1} of ${view.goals.length})` : '';
  const title = `${`Goal ${labelOf(goal)}`.trim()}${place}${goal.case ? `, case ${goal.case}` : ''}`;
  return <Pane name="goal" title={title} {...content} />;
}

export function OthersPane({ view: { goals, focus = 0 } }: { view: Goals }): ReactNode {
  const format = useFormat();
  const lines = useMemo(() => {
    const others = [...goals.slice(focus + 1), ...goals.slice(0, focus)];
    return others.slice(0, MOST_LISTED).map((goal) => {
      const home = goal.definition === goals[focus]?.definition ? '' : ` in ${goal.definition}`;
      return [
        span(` ${shown(withCase(goal), format)}`, 'hole'),
        span(shown(home, format), 'quiet'),
        ...code(` : ${oneLine(goal.type).slice(0, 2 * format.width)}`, format),
      ];
    });
  }, [goals, focus, format]);
  const title = plural(goals.length - 1, 'other goal');
  return lines.length > 0 && <Pane name="others" title={title} lines={lines} />;
}

export function PreviewPane({
  reply,
  view,
  line,
}: {
  reply: Reply;
  view: View;
  line?: string;
}): ReactNode {
  const format = useFormat();
  // These work on other goals than the focused one, so their reply says more.
  const isRepair = /^\s*:(?:fix|redefine|reprove)\b/.test(line ?? '');
  const preview = useMemo(
    () => previewOf(isRepair ? { ...reply, changed: false } : reply, view, format),
    [reply, view, format, isRepair],
  );
  return preview && <Pane name="preview" {...preview} />;
}

type Preview = { title: string; lines: Line[]; titleStyle: Style | undefined };

function previewOf(reply: Reply, view: View, format: Format): Preview | undefined {
  const remarks = reply.text === '' ? [] : prose(reply.text, format);
  const verdict = (text: string, titleStyle?: Style, lines = remarks): Preview => {
    return { title: `Preview${text}`, titleStyle, lines };
  };
  if (!reply.ok) return verdict(': would be refused', 'error');
  if (reply.proved) return verdict(`: proves ${reply.proved.name}`, 'success', []);
  if (!reply.changed) return reply.text === '' ? undefined : verdict('');
  const added = reply.goals.length - view.goals.length;
  if (added < 0) return verdict(': closes the goal', reply.text === '' ? 'success' : undefined);

  const isNew = focusedGoal(reply)?.definition !== focusedGoal(view)?.definition;
  const before = isNew ? undefined : focusedGoal(view);
  const made = reply.goals.slice(reply.focus).slice(0, isNew ? added : added + 1);
  if (made.length === 0) return verdict(': accepted');
  return verdict(
    `: leaves ${plural(made.length, 'goal')}`,
    undefined,
    madeLines(made, before, format),
  );
}

function madeLines(made: Goal[], before: Goal | undefined, format: Format): Line[] {
  return made.flatMap((goal) => {
    const sign =
      made.length > 1 && withCase(goal) ? shown(`${withCase(goal)} :`, format) : undefined;
    return [
      ...contextLines(goal, before, format, true),
      ...targetLines(goal, before, format, sign),
    ];
  });
}

/** What a step of a script leaves. */
export function OutcomePane({
  goals,
  before,
}: {
  goals: Goal[];
  before: Goal | undefined;
}): ReactNode {
  const format = useFormat();
  const lines = useMemo(() => madeLines(goals, before, format), [goals, before, format]);
  const title = `Leaves ${goals.length > 0 ? plural(goals.length, 'goal') : 'no goal'}`;
  const anchor = goals.length === 1 ? { from: lines.length - 1, to: lines.length - 1 } : undefined;
  return <Pane name="preview" title={title} titleStyle="success" lines={lines} anchor={anchor} />;
}
