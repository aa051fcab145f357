// The panes that show the document: its definition, its goals and its errors.

import { goalName, typeAndValue } from '../../protocol/plain.ts';
import type { Diagnostic, Goal, View } from '../../protocol/protocol.ts';
import { count, oneLine } from '../../protocol/replies.ts';
import { highlightChanges } from '../highlight.ts';
import { type Look, glyphs, shown } from '../look.ts';
import { focusedGoal } from '../state.ts';
import { type Line, type Span, type Style, span, truncate, wrap } from '../text.ts';
import { type Pane, clipped, code, hanging, remembered } from './pane.ts';

export const definitionPane = remembered(
  (view: View, width: number, look: Look): Pane | undefined => {
    if (!view.definition) return undefined;
    const { name, source, holes, line } = view.definition;
    const { open, close } = glyphs(look);
    const pieces: Line[] = [];
    let done = 0;
    for (const { start, end, goal } of holes) {
      const hole = view.goals[goal];
      const label = shown(hole ? goalName(hole) : source.slice(start, end), look);
      const mark =
        goal === view.focus ? span(`${open}${label}${close}`, 'focus') : span(label, 'hole');
      pieces.push(code(source.slice(done, start), look), [mark]);
      done = end;
    }
    const lines = wrap(
      [...pieces.flat(), ...code(source.slice(done), look)],
      width - 1,
      'code',
    ).map(indented);
    const at = lines.findIndex((row) => row.some(({ style }) => style === 'focus'));
    const title = view.path === undefined ? name : `${name}, line ${line}`;
    return {
      name: 'definition',
      title,
      lines,
      anchor: at < 0 ? undefined : { from: at, to: at + 1 },
    };
  },
);

export const goalPane = remembered(
  (view: View, before: Goal | undefined, width: number, look: Look): Pane | undefined => {
    const goal = focusedGoal(view);
    if (!goal) return undefined;
    const context = contextLines(goal, before, width, look);
    const lines = [...context, ...targetLines(goal, before, width, look)];
    const place =
      view.goals.length > 1 ? ` (${(view.focus ?? 0) + 1} of ${view.goals.length})` : '';
    const anchor = { from: context.length, to: lines.length - 1 };
    return { name: 'goal', title: `Goal ${goalName(goal)}${place}`, lines, anchor };
  },
);

/** New hypotheses are marked `+` and altered ones `~`; `onlyChanges` leaves out the rest. */
export function contextLines(
  goal: Goal,
  before: Goal | undefined,
  width: number,
  look: Look,
  onlyChanges = false,
): Line[] {
  const earlier = new Map(before?.context.map((entry) => [entry.name, typeAndValue(entry)]));
  return goal.context.flatMap((entry) => {
    const { name, erased } = entry;
    const type = typeAndValue(entry);
    const old = earlier.get(name);
    const mark = !before ? ' ' : old === undefined ? '+' : isSame(old, type) ? ' ' : '~';
    if (onlyChanges && mark === ' ') return [];
    const label = [
      span(` ${mark} `, 'success'),
      span(shown(name, look), mark === '+' ? 'changed' : 'strong'),
      span(' : '),
    ];
    const tag = erased ? [span('  (erased)', 'quiet')] : [];
    return hanging(label, [...compared(old, type, look), ...tag], width);
  });
}

export function targetLines(
  goal: Goal,
  before: Goal | undefined,
  width: number,
  look: Look,
  sign = glyphs(look).turnstile,
): Line[] {
  const note = (label: string, text: string): Line[] =>
    hanging([span(`   ${label} `, 'accent')], code(text, look), width);
  return [
    ...hanging([span(` ${sign} `, 'accent')], compared(before?.type, goal.type, look), width),
    ...(goal.erasure === undefined ? [] : note('must erase to', goal.erasure)),
    ...(goal.conditions ?? []).flatMap((condition) => note('provided', condition)),
  ];
}

export const othersPane = remembered((view: View, width: number, look: Look): Pane | undefined => {
  const focused = focusedGoal(view);
  const focus = view.focus ?? 0;
  const others = [...view.goals.slice(focus + 1), ...view.goals.slice(0, focus)];
  if (others.length === 0) return undefined;
  const lines = others.slice(0, 500).map((goal) => {
    const home = goal.definition === focused?.definition ? '' : ` in ${goal.definition}`;
    const type = code(oneLine(goal.type).slice(0, 2 * width), look);
    const label = [
      span(` ${shown(goalName(goal), look)}`, 'hole'),
      span(shown(home, look), 'quiet'),
    ];
    return truncate([...label, span(' : '), ...type], width, glyphs(look).ellipsis);
  });
  return { name: 'others', title: count(others.length, 'other goal'), lines };
});

const isError = ({ severity }: Diagnostic): boolean => severity === 'error';

/** The errors, then the warnings. */
export function problemsOf(view: View | undefined): Diagnostic[] {
  const all = view?.diagnostics ?? [];
  return [...all.filter(isError), ...all.filter((problem) => !isError(problem))];
}

/** How many there are of each sort, as in `1 error` and `2 unfinished`. */
export function tally(problems: readonly Diagnostic[]): string[] {
  const errors = problems.filter(isError).length;
  const unfinished = problems.filter(({ code }) => code === 'unfinished').length;
  const warnings = problems.length - errors - unfinished;
  return [
    ...(errors > 0 ? [count(errors, 'error')] : []),
    ...(unfinished > 0 ? [`${unfinished} unfinished`] : []),
    ...(warnings > 0 ? [count(warnings, 'warning')] : []),
  ];
}

export const styleOf = (problem: Diagnostic): Style => (isError(problem) ? 'error' : 'accent');

/** On one line, without its rows of `^` or its alignment. */
export function briefly(message: string): string {
  return message
    .replace(/^[ ^]*$/gm, '')
    .replace(/\s+/g, ' ')
    .trim();
}

export const problemsPane = remembered(
  (view: View, width: number, look: Look): Pane | undefined => {
    const problems = problemsOf(view);
    if (problems.length === 0) return undefined;
    const lines = problems.slice(0, 500).map((problem) => {
      const { line, column, message } = problem;
      const row = [
        span(` ${line}:${column} `, styleOf(problem)),
        span(shown(briefly(message).slice(0, 2 * width), look)),
      ];
      return truncate(row, width, glyphs(look).ellipsis);
    });
    return {
      name: 'problems',
      title: `${tally(problems).join(', ')} (F8 or :errors)`,
      titleStyle: styleOf(problems[0]!),
      lines,
    };
  },
);

export function indented(line: Line): Span[] {
  return [span(' '), ...line];
}

function isSame(a: string, b: string): boolean {
  return oneLine(a) === oneLine(b);
}

function compared(old: string | undefined, text: string, look: Look): Line {
  const worthwhile = old !== undefined && !isSame(old, text) && old.length + text.length < 10_000;
  return worthwhile ? highlightChanges(clipped(old, look), clipped(text, look)) : code(text, look);
}
