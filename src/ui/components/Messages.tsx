// The panes that speak to the user: the welcome, lessons, answers and questions.

import { type ReactNode, useMemo } from 'react';
import { oneLine } from '../../protocol/replies.ts';
import { textOf } from '../../session/course.ts';
import { describeDifference } from '../../session/replay.ts';
import { lessonOf } from '../../session/tutorial.ts';
import { faultLines, prose } from '../format.ts';
import { glyphs } from '../look.ts';
import type { Message, State } from '../state.ts';
import { ProblemPane } from './Document.tsx';
import { Pane, ProsePane } from './Pane.tsx';
import { useFormat } from './Row.tsx';

const WELCOME = `Type this, then Enter, to start a proof:

  \`:prove same : forall X : *. X -> X\`

Then try the tactics \`intro X x\` and \`exact x\`. Or define a function by clauses:

  \`double : Nat -> Nat | 0 -> 0 | suc n -> 2 + double n.\`

  \`:load FILE\`    works on the holes of a file
  \`:browse\`       looks through the library
  \`:help\`         lists keys, tactics, commands and forms of definition

New to this? Leave with Ctrl-D and run \`ogonek tutorial\`.`;

const NO_GOALS = `No open goals. \`:prove NAME : TYPE\` starts a proof, and so does a hole, \`?\`, in the file.`;

const BETWEEN = '`:lesson` starts the next lesson, and `:lesson list` lists them all.';

const UNSAVED = `You have unsaved work. \`s\` saves and quits, \`y\` quits without saving, \`n\` stays.`;

export function WelcomePane({ hasFile }: { hasFile: boolean }): ReactNode {
  const [title, text] = hasFile ? ['Nothing to prove', NO_GOALS] : ['Welcome', WELCOME];
  return <ProsePane name="definition" title={title} text={`\n${text}`} />;
}

export function LessonPane({ state: { tutorial, view, text } }: { state: State }): ReactNode {
  if (!tutorial || !view) return null;
  const lesson = lessonOf(tutorial, view, text);
  if (!lesson) return !view.goals[0] && <ProsePane name="lesson" title="Course" text={BETWEEN} />;
  const title = `Lesson ${lesson.number} of ${tutorial.lessons.length}: ${lesson.title}`;
  return <ProsePane name="lesson" title={title} text={textOf(lesson)} />;
}

export function ReplyPane({ input, reply }: Message): ReactNode {
  const format = useFormat();
  const { good, bad } = glyphs(format);
  const proved = reply.proved && `Proved ${reply.proved.name}`;
  const lines = useMemo(() => {
    const fault = !reply.ok && input !== '' && reply.diagnostics[0];
    // The title already says so, and the definition has a pane of its own.
    const text = proved
      ? reply.text.replace(`${proved}.`, '').replace(`\n${reply.proved!.source}`, '').trim()
      : reply.text;
    return [
      ...(fault ? faultLines(input, fault, format) : []),
      ...(text ? prose(text, format) : []),
    ];
  }, [input, reply, format]);
  if (!reply.ok) {
    const title = input === '' ? 'Problem' : format.ascii ? 'Refused' : `${bad} Refused`;
    return <Pane name="message" title={title} titleStyle="error" lines={lines} />;
  }
  if (proved)
    return <Pane name="message" title={`${good} ${proved}`} titleStyle="success" lines={lines} />;
  return lines.length > 0 && <Pane name="message" title={oneLine(input) || 'Note'} lines={lines} />;
}

export function Notice(props: { title: string; text: string }): ReactNode {
  return <ProsePane name="message" titleStyle="accent" {...props} />;
}

/** What the mode has to say, or else the last answer. */
export function MessagePane({ state: { mode, message, text } }: { state: State }): ReactNode {
  switch (mode.kind) {
    case 'quit':
      return <Notice title="Quit?" text={UNSAVED} />;
    case 'recover':
      return <Notice title="Recover unsaved work?" text={mode.question} />;
    case 'problems':
      return <ProblemPane problem={mode.items[mode.index]!} text={text} />;
    case 'replay': {
      const frame = mode.frames[mode.index]!;
      if (frame.matches) return <ReplyPane input={frame.step.input} reply={frame.reply} />;
      const title = 'Differs (- expected, + found)';
      const difference = describeDifference(frame).join('\n');
      return <ProsePane name="message" title={title} titleStyle="error" text={difference} />;
    }
    default:
      return message && <ReplyPane {...message} />;
  }
}
