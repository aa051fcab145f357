// `ogonek tutorial [FILE] [N]`.

import { createHash } from 'node:crypto';
import { basename, join } from 'node:path';
import { canonical, stateFolder } from '../io/paths.ts';
import { readText } from '../io/read.ts';
import { reason } from '../io/reason.ts';
import { type Lesson, parseCourse } from '../session/course.ts';
import { FormatError } from '../session/recording.ts';
import { Session } from '../session/session.ts';
import { startTutorial } from '../session/tutorial.ts';
import { interact } from './interact.ts';
import { EXIT, type ExitCode, UsageError } from './output.ts';
import type { Invocation } from './program.ts';

export async function tutorial(call: Invocation, words: string[]): Promise<ExitCode> {
  const { client, settings, options, output } = call;
  const number = /^\d+$/.test(words.at(-1) ?? '') ? Number(words.pop()) : undefined;
  const [file, extra] = words;
  const path = file ?? join(settings.library, '../courses/tutorial.course');
  const course = { path, command: ['ogonek tutorial', ...words].join(' '), lessons: read(path) };
  if (extra || number === 0 || (number ?? 1) > course.lessons.length)
    throw new UsageError(`the lessons are numbered 1 to ${course.lessons.length}`);
  const session = Object.assign(new Session(client, settings), { course });
  if (options.check) {
    const { ok, text } = await startTutorial(session, 'check');
    output.text(ok ? text : `error: ${text}`);
    return ok ? EXIT.ok : EXIT.error;
  }
  const hash = createHash('sha256').update(canonical(path)).digest('hex').slice(0, 8);
  const name = file ? `courses/${basename(canonical(file), '.course')}-${hash}` : 'tutorial';
  // A script gets the same course every time.
  const progress = process.stdin.isTTY && !options.json ? join(stateFolder(), name) : undefined;
  return interact(call, undefined, session, () => startTutorial(session, number, progress));
}

function read(path: string): Lesson[] {
  try {
    return parseCourse(readText(path).text);
  } catch (error) {
    if (error instanceof FormatError)
      throw new UsageError(`${path}:${error.line}: ${error.message}`);
    throw new UsageError(`cannot read ${path}: ${reason(error)}`);
  }
}
