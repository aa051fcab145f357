// The panes that speak to the user: answers, previews, questions, lessons and menus.

import { excerpt, goalName } from '../../protocol/plain.ts';
import type { Diagnostic, View } from '../../protocol/protocol.ts';
import { type Frame, describeDifference } from '../../session/replay.ts';
import { count, oneLine } from '../../protocol/replies.ts';
import { lessonOf, lessons } from '../../session/tutorial.ts';
import { highlightProse } from '../highlight.ts';
import { type Look, glyphs, shown } from '../look.ts';
import { type MenuItem, type Message, focusedGoal } from '../state.ts';
import { type Line, type Style, pad, span, textWidth, wrap } from '../text.ts';
import { type Pane, clipped, code, listRow, remembered } from './pane.ts';
import { contextLines, indented, styleOf, targetLines } from './proof.ts';

const WELCOME = `Type this, then Enter, to start a proof:

  \`:prove same : forall X : *. X -> X\`

Then try the tactics \`intro X x\` and \`exact x\`.

  \`:load FILE\`    works on the holes of a file
  \`:browse\`       looks through the library
  \`:help\`         lists keys, tactics and commands

New to this? Leave with Ctrl-D and run \`ogonek tutorial\`.`;

const NO_GOALS = `No open goals. \`:prove NAME : TYPE\` starts a proof, and so does a hole, \`?\`, in the file.`;

export function prose(text: string, width: number, look: Look): Line[] {
  return wrap(highlightProse(clipped(text, look)), width - 2, 'prose').map(indented);
}

export const welcomePane = remembered((hasFile: boolean, width: number, look: Look): Pane => {
  const lines = [[], ...prose(hasFile ? NO_GOALS : WELCOME, width, look)];
  return { name: 'definition', title: hasFile ? 'Nothing to prove' : 'Welcome', lines };
});

export const lessonPane = remembered((view: View, width: number, look: Look): Pane | undefined => {
  const lesson = lessonOf(view);
  if (!lesson) return undefined;
  const title = `Lesson ${lessons.indexOf(lesson) + 1} of ${lessons.length}: ${lesson.title}`;
  return { name: 'lesson', title, lines: prose(lesson.text, width, look) };
});

export const textPane = remembered(
  (title: string, text: string, width: number, look: Look): Pane => {
    return { name: 'message', title, titleStyle: 'accent', lines: prose(text, width, look) };
  },
);

export const messagePane = remembered(
  ({ input, reply }: Message, width: number, look: Look): Pane | undefined => {
    const { good, bad } = glyphs(look);
    // The title already says so.
    const text = reply.proved
      ? reply.text.replace(`Proved ${reply.proved.name}.`, '').trim()
      : reply.text;
    const lines = text === '' ? [] : prose(text, width, look);
    if (!reply.ok) {
      const fault = reply.diagnostics[0];
      const marked = fault && input ? faultLines(input, fault, width, look) : [];
      const title = look.ascii ? 'Refused' : `${bad} Refused`;
      return {
        name: 'message',
        title: input ? title : 'Problem',
        titleStyle: 'error',
        lines: [...marked, ...lines],
      };
    }
    if (reply.proved)
      return {
        name: 'message',
        title: `${good} Proved ${reply.proved.name}`,
        titleStyle: 'success',
        lines,
      };
    return lines.length === 0
      ? undefined
      : { name: 'message', title: oneLine(input) || 'Note', lines };
  },
);

/** The line of `text` that `fault` is on, with its part marked. */
export function faultLines(text: string, fault: Diagnostic, width: number, look: Look): Line[] {
  const { before, marked, after } = excerpt(
    text.split(/\r\n|\r|\n/)[fault.line - 1] ?? '',
    fault,
    2 * width,
  );
  const line = [
    span(shown(before, look), 'quiet'),
    span(shown(marked, look), 'fault'),
    span(shown(after, look), 'quiet'),
  ];
  return wrap(line, width - 1, 'code').map(indented);
}

export const problemPane = remembered(
  (fault: Diagnostic, text: string, width: number, look: Look): Pane => {
    const lines = [...faultLines(text, fault, width, look), ...prose(fault.message, width, look)];
    return {
      name: 'message',
      title: `Line ${fault.line}: ${fault.code}`,
      titleStyle: styleOf(fault),
      lines,
    };
  },
);

export const framePane = remembered((frame: Frame, width: number, look: Look): Pane | undefined => {
  if (frame.matches)
    return messagePane({ input: frame.step.input, reply: frame.reply }, width, look);
  const lines = prose(describeDifference(frame).join('\n'), width, look);
  return { name: 'message', title: 'Differs (- expected, + found)', titleStyle: 'error', lines };
});

export const previewPane = remembered(
  ({ reply }: Message, view: View, width: number, look: Look): Pane | undefined => {
    const pane = (verdict: string, lines: Line[], titleStyle?: Style): Pane => {
      return { name: 'preview', title: `Preview${verdict}`, titleStyle, lines };
    };
    if (!reply.ok) return pane(': would be refused', prose(reply.text, width, look), 'error');
    const remarks = reply.text === '' ? [] : prose(reply.text, width, look);
    if (reply.proved) return pane(`: proves ${reply.proved.name}`, [], 'success');
    if (!reply.changed)
      return reply.text === '' ? undefined : pane('', prose(reply.text, width, look));

    const before = focusedGoal(view);
    const closes = reply.goals.length < view.goals.length;
    if (closes)
      return pane(': closes the goal', remarks, reply.text === '' ? 'success' : undefined);
    const added = reply.goals.length - view.goals.length;
    const isNew = focusedGoal(reply)?.definition !== before?.definition;
    const start = reply.focus ?? 0;
    const made = reply.goals.slice(start, start + (isNew ? added : added + 1));
    const against = isNew ? undefined : before;
    const lines = made.flatMap((goal) => [
      ...contextLines(goal, against, width, look, true),
      ...targetLines(
        goal,
        against,
        width,
        look,
        made.length > 1 ? shown(`${goalName(goal)} :`, look) : undefined,
      ),
    ]);
    return made.length === 0
      ? pane(': accepted', remarks)
      : pane(`: leaves ${count(made.length, 'goal')}`, lines);
  },
);

export const menuPane = remembered(
  (title: string, items: readonly MenuItem[], index: number, width: number, look: Look): Pane => {
    const labels = items.map(({ text }) => shown(oneLine(text), look));
    const column = Math.min(
      width >> 1,
      labels.reduce((widest, label) => Math.max(widest, textWidth(label)), 0),
    );
    const lines = items.map(({ detail }, i) => {
      const text = oneLine(detail).slice(0, width);
      const note = /^[:⊢]/.test(text)
        ? code(text.replace('⊢', glyphs(look).turnstile), look)
        : [span(shown(text, look), 'quiet')];
      return listRow(
        [...pad([span(labels[i]!, 'strong')], column), span(' '), ...note],
        i === index,
        width,
        look,
      );
    });
    return { name: 'menu', title, lines, anchor: { from: Math.max(0, index), to: index + 1 } };
  },
);
