// Takes a session through a course. The lesson under way is read off the document.

import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { statIfAny } from '../io/paths.ts';
import { readTextIfAny } from '../io/read.ts';
import { reason } from '../io/reason.ts';
import { writeText } from '../io/write.ts';
import type { Reply, View } from '../protocol/protocol.ts';
import { errorCode } from '../protocol/replies.ts';
import { type Course, declaredIn, type Entry, type Lesson, type Part, proseOf } from './course.ts';
import type { Session } from './session.ts';

const STUCK = 'Stuck? `:solution` shows an answer, and `:lesson` skips to the next lesson.';
const BACK = '\nThat step is undone, and `:undo` goes further back.';
const OVER = 'That was the last lesson. `:save FILE` keeps your proofs.';

/** A lesson that is taken again has a primed name, since the first proof may still be there. */
const isNamed = ({ name }: Lesson, as = ''): boolean =>
  name !== undefined && as.startsWith(name) && /^'*$/.test(as.slice(name.length));

const renamed = (text: string, { name }: Lesson, as?: string): string =>
  text.replace(/[^\s(){}.,:]+/g, (word) => (word === name && as) || word);

/** A part's document starts with its title, so that no undo or reload can mix two up. */
function lessonsIn({ lessons }: Course, text: string): Lesson[] {
  const titled = lessons.filter(({ part }) => text.startsWith(`-- ${part.title}\n`));
  return titled.length > 0 ? titled : lessons.filter(({ part }) => part.title === '');
}

export function lessonOf(course: Course, view: View, text: string): Lesson | undefined {
  const open = view.goals.length > 0 ? view.definition?.name : undefined;
  return lessonsIn(course, text).find((x) => (x.name ? isNamed(x, open) : view.status !== 'ok'));
}

/**
 * Starts the lesson with that number, or else goes on from the work that was kept in the files
 * whose paths start with `progress`. In place of a number, `check` runs every solution.
 */
export async function startTutorial(
  session: Session & { course: Course },
  wanted: number | 'check' | undefined,
  progress?: string,
): Promise<Reply> {
  const { course, engine } = session;
  const { lessons } = course;
  const kept = new Map<Part, string>();
  let before: Lesson | undefined, open: Lesson | undefined, latest: Lesson | undefined;
  let warning = '';
  let isPosing = false;
  const here = (): Lesson[] => lessonsIn(course, engine.snapshot.text);
  const names = (): string[] => declaredIn(engine.snapshot.text);
  const isThere = (x: Lesson): boolean => !x.name || names().some((name) => isNamed(x, name));
  const fileOf = ({ title }: Part): string =>
    progress ? `${progress}${title && `-${title.replace(/[^\p{L}\d]+/gu, '-')}`}.ced` : '';
  const fault = ({ line }: { line: number }, message: string): Reply =>
    session.refuse('file', `${course.path}:${line}: ${message}`);
  const enter = (
    part: Part,
    text = kept.get(part) ?? readTextIfAny(fileOf(part)),
  ): Promise<Reply> => session.adopt({ text: text ?? part.text, savedText: part.text });

  const keep = (): void => {
    [before, open] = [open, lessonOf(course, session.view, engine.snapshot.text)];
    latest = open ?? latest;
    const [part, { text }] = [here().find(isThere)?.part, engine.snapshot];
    if (!part || (kept.get(part) === text && before === open)) return;
    kept.set(part, text);
    try {
      if (progress) mkdirSync(dirname(progress), { recursive: true, mode: 0o700 });
      if (progress) writeText(fileOf(part), text);
    } catch (error) {
      warning = `Your progress cannot be kept (${reason(error)}), so use \`:save FILE\`.`;
    }
  };

  const failedTest = async (lesson: Lesson, as?: string): Promise<string | undefined> => {
    for (const claim of lesson.test.map(({ text }) => renamed(text, lesson, as))) {
      const { ok, text } = await engine.run(`:type χ {${claim}} - β`);
      if (!ok) return `That checks, but this lesson also asks for \`${claim}\`. ${text}`;
    }
    return undefined;
  };

  /** Runs the solutions of these lessons, up to the first that is at fault. */
  const solve = async (some: Lesson[]): Promise<Reply | undefined> => {
    for (const lesson of some) {
      const reply = await pose(lesson, lesson['>']);
      const flaw = reply.ok && (open ? 'The solution does not finish.' : await failedTest(lesson));
      if (flaw || !reply.ok) return flaw ? fault(lesson, flaw) : reply;
    }
    return undefined;
  };

  const pose = async (lesson: Lesson, steps: Entry[] = []): Promise<Reply> => {
    const { part, name, number } = lesson;
    const isElsewhere = !here().includes(lesson);
    const entered = (isElsewhere || !name) && (await enter(part, name ? undefined : part.text));
    if (entered && !entered.ok) return entered;
    if (isElsewhere && open === lesson && steps.length === 0) return session.say('');
    if (name && open) await session.run(':abort');
    if (engine.snapshot.text === part.text && ((session.view.status ?? 'ok') === 'ok') === !name)
      return fault(part, session.view.diagnostics[0]?.message ?? 'Nothing here needs mending.');
    const failure = await solve(
      here().filter((x) => part.title && x.number < number && !isThere(x)),
    );
    if (failure) return failure;
    let as = name;
    while (as && names().includes(as)) as += "'";
    for (const { key, text, line } of [...lesson.given, ...lesson.exercise, ...steps]) {
      const reply = await session.run(key === 'exercise' ? renamed(text, lesson, as) : text);
      const wasGiven = key === 'given' && errorCode(reply) === 'duplicate-name';
      if (!reply.ok && !wasGiven) return fault({ line }, reply.text);
    }
    return steps[0] || open === lesson ? session.say('') : fault(lesson, 'This leaves no goal.');
  };

  const begin = async (number: number): Promise<Reply> => {
    const lesson = lessons[number - 1];
    if (!lesson) return session.refuse('usage', `The lessons are numbered 1 to ${lessons.length}.`);
    isPosing = true;
    return { ...(await pose(lesson).finally(() => (isPosing = false))), changed: true };
  };

  const moveOn = async (reply: Reply): Promise<Reply> => {
    const { proved } = reply;
    const lesson = here().find((x) => (x.name ? isNamed(x, proved?.name) : x === before && !open));
    if (isPosing || !lesson) return reply;
    const flaw = await failedTest(lesson, proved?.name);
    if (flaw) return session.run(':undo').then(() => session.refuse('not-equal', flaw + BACK));
    if (lesson.done[0] || lesson === lessons.at(-1))
      return { ...reply, text: proseOf(lesson.done) || OVER };
    const begun = await begin(lesson.number + 1);
    return { ...begun, text: begun.text || (proved?.source ?? ''), proved };
  };

  await session.open(undefined);
  session.onStep = keep;
  if (wanted === 'check') return (await solve(lessons)) ?? session.say('Every solution works.');
  // One undo too many takes a lesson's statement away, and that is no wish to skip it.
  const next = (): number => latest!.number + Number(!latest!.part.title || isThere(latest!));
  const titles = lessons.map(({ number, title }) => `${number}. ${title}`).join('\n');
  session.afterStep = moveOn;
  session.ownCommands.push(
    {
      name: ':lesson',
      usage: ':lesson [N|list]',
      summary: 'Skip to the next lesson, go to lesson N, or list them',
      argument: 'none',
      run: (_, word) =>
        word.trim() === 'list' ? session.say(titles) : begin(Number(word.trim() || next())),
    },
    {
      name: ':solution',
      usage: ':solution',
      summary: "Show this lesson's solution",
      argument: 'none',
      run: () => session.say(latest!['>'].map(({ text }) => text).join('\n')),
    },
  );
  const written = ({ part }: Lesson): number => statIfAny(fileOf(part))?.mtimeMs ?? 0;
  const [last] = lessons.filter(written).sort((a, b) => written(b) - written(a));
  const resumed = last && (await enter(last.part));
  if (resumed?.ok === false) return resumed;
  latest = open ?? (last && here().findLast(isThere));
  const number = wanted ?? open?.number ?? (latest?.number ?? 0) + 1;
  const isOver = number > lessons.length;
  const reply = isOver || number === open?.number ? session.say('') : await begin(number);
  const notes = [resumed && 'Resumed, with your earlier proofs.', isOver ? OVER : STUCK, warning];
  return reply.ok ? { ...reply, text: notes.filter(Boolean).join('\n') } : reply;
}
