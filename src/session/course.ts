// The `.course` format, as docs/teaching.md describes it.

import { FormatError } from './recording.ts';

export type Entry = { key: string; text: string; line: number };

/** The document in which lessons are worked. Those that stand alone share one with no title. */
export type Part = { title: string; text: string; line: number };

export interface Lesson extends Record<(typeof KEYS)[number], Entry[]> {
  title: string;
  number: number;
  line: number;
  part: Part;
  /** What the exercise defines. A lesson that mends a document has none. */
  name?: string;
}

export type Course = { path: string; command: string; lessons: Lesson[] };

const HEADER = 'ogonek-course 1';
const KEYS = ['say', 'given', 'exercise', 'mend', '>', 'test', 'done'] as const;
const DECLARED = /^(?::prove\s+|:theorem\s+)?(?:@\[.*?\]\s*)?([^\s:◂=({⦃]+)/gmu;

export const declaredIn = (text: string): string[] =>
  [...text.matchAll(DECLARED)].map(([, name]) => name!);

/** A line break is only the file's layout, unless it is beside an empty or indented line. */
export const proseOf = (entries: Entry[]): string =>
  entries.map(({ text }) => text.replace(/(?<=^\S.*)\n(?=\S)/gm, ' ')).join('\n');

/** What the reader is told: the text, and under it the definitions that are given. */
export const textOf = ({ say, given }: Lesson): string =>
  [proseOf(say), ...given.flatMap(({ text }) => (text[0] === ':' ? [] : text.split('\n')))].join(
    '\n  ',
  );

export function parseCourse(source: string): Lesson[] {
  const [header, ...entries] = entriesOf(source);
  if (`${header?.key} ${header?.text}` !== HEADER)
    throw new FormatError(header?.line ?? 1, `A course starts with \`${HEADER}\`.`);
  const lessons: Lesson[] = [];
  let part: Part = { title: '', text: 'import Prelude.\n', line: 1 };
  for (const entry of entries) {
    const { key, text, line } = entry;
    const [lesson, field] = [lessons.at(-1), KEYS.find((each) => each === key)];
    const title = text.split('\n')[0]!;
    const blank = { say: [], given: [], exercise: [], mend: [], '>': [], test: [], done: [] };
    if (!field && key !== 'part' && key !== 'lesson')
      throw new FormatError(line, `Expected part, lesson, ${KEYS.join(', ')} or an indented line.`);
    if ((field ? text : title) === '') throw new FormatError(line, `Nothing follows \`${key}\`.`);
    if (key === 'part') part = { title, text: `-- ${text}\n`, line };
    else if (!field) lessons.push({ title, number: lessons.length + 1, line, part, ...blank });
    else if (lesson && lesson.line > part.line) lesson[field].push({ ...entry, text: text.trim() });
    else throw new FormatError(line, `\`${key}\` belongs under a line \`lesson TITLE\`.`);
  }
  if (lessons.length === 0) throw new FormatError(header!.line, 'This course has no lesson.');
  lessons.forEach((lesson, i) => complete(lesson, lessons.slice(0, i)));
  return lessons;
}

/** Each line at the margin, with the indented lines under it. */
function entriesOf(source: string): Entry[] {
  const entries: Entry[] = [];
  for (const [i, raw] of source.split(/[^\S\r\n]*(?:\r\n|\r|\n)/).entries()) {
    const [, key = '', text = ''] = /^(>|\S*)\s*(.*)/.exec(raw)!;
    if (key === '' && entries[0]) entries.at(-1)!.text += `\n${raw.replace(/^(?: {1,2}|\t)/, '')}`;
    else if (raw !== '' && !key.startsWith('#')) entries.push({ key, text, line: i + 1 });
  }
  return entries.map((entry) => ({ ...entry, text: entry.text.trimEnd() }));
}

function complete(lesson: Lesson, earlier: Lesson[]): void {
  const { line, title, exercise, mend } = lesson;
  if (exercise.length + mend.length !== 1 || lesson['>'].length === 0)
    throw new FormatError(line, 'A lesson has one `exercise` or `mend`, and a solution after `>`.');
  if (mend[0]) lesson.part = { title, text: `-- ${title}\n${mend[0].text}\n`, line };
  else lesson.name = declaredIn(exercise[0]!.text)[0] ?? '_';
  for (const { part, name, line: at } of earlier)
    if (part === lesson.part && name === lesson.name)
      throw new FormatError(line, `The lesson at line ${at} defines ${name} already.`);
    else if (part !== lesson.part && part.title === lesson.part.title)
      throw new FormatError(lesson.part.line, `Line ${part.line} has this title already.`);
}
