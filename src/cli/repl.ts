// The piped REPL: one command a line in, plain text or one JSON line out.

import { relative } from 'node:path';
import { decodeStream } from '../io/encoding.ts';
import { continuesStep, isBlank, isUnfinishedStep } from '../protocol/entries.ts';
import { formatReply } from '../protocol/plain.ts';
import type { Reply } from '../protocol/protocol.ts';
import { type Lesson, textOf } from '../session/course.ts';
import type { Session } from '../session/session.ts';
import { lessonOf } from '../session/tutorial.ts';
import { shown } from '../ui/look.ts';
import { diagnosticLines } from './diagnostics.ts';
import { EXIT, type ExitCode, type Output } from './output.ts';
import type { Invocation } from './program.ts';

export async function repl(
  { options, output }: Invocation,
  session: Session,
  open: () => Promise<Reply>,
): Promise<ExitCode> {
  let lesson: Lesson | undefined;
  const print = (reply: Reply, line: string, number: number): void => {
    const now =
      session.course && lessonOf(session.course, session.view, session.engine.snapshot.text);
    const teaching = now && now !== lesson ? `\n\n${now.title}. ${textOf(now)}` : '';
    const told = { ...reply, text: (reply.text + teaching).replace(/^\n+/, '') };
    lesson = now;
    if (options.json) printJson(output, told);
    else if (reply.ok) printAnswer(output, session, told);
    else printRefusal(output, told, line, number);
  };

  const safeguard = process.stdin.isTTY
    ? new (await import('./safeguard.ts')).Safeguard(session, { quiet: !!options.json })
    : undefined;
  const opened = await open();
  // With --json every line of output answers a line of input.
  if (!opened.ok || !options.json) print(opened, '', 0);
  if (!opened.ok) return EXIT.error;
  safeguard?.keep(opened);
  safeguard?.tell();

  let failed = false;
  for await (const { line, number } of inputEntries()) {
    const reply = await session.run(line);
    failed ||= !reply.ok;
    safeguard?.keep(reply, line);
    print(reply, line, number);
    safeguard?.tell();
    if (session.ended) break;
  }
  // The exit code speaks of the imports as they are now.
  const news = await session.followImports();
  if (news && !options.json) print(news, '', 0);
  if (failed || news?.ok === false || session.hasLostRecording) return EXIT.error;
  return EXIT[session.view.status ?? 'ok'];
}

/** Each line that is not blank, with its number. A step of several lines counts as one. */
async function* inputEntries(): AsyncGenerator<{ line: string; number: number }> {
  let held: { line: string; number: number }[] = [];
  let number = 0;
  for await (const lines of inputLines()) {
    for (const line of lines) {
      number++;
      if (held[0] && continuesStep(held[0].line, line)) held[0].line += `\n${line}`;
      else {
        yield* held;
        held = isBlank(line) ? [] : [{ line, number }];
      }
    }
    // Whoever writes the lines may be waiting for the answer.
    if (held[0] && !isUnfinishedStep(held[0].line)) yield* held.splice(0);
  }
  yield* held;
}

/** A script may have been saved with a byte order mark, in UTF-16, or with any kind of line end. */
async function* inputLines(): AsyncGenerator<string[]> {
  let rest = '';
  for await (const text of decodeStream(process.stdin)) {
    const lines = (rest + text).split(/\r?\n|\r(?=[^\n])/);
    rest = lines.pop()!;
    yield lines.map((line) => line.replace(/^\ufeff/, ''));
  }
  if (rest !== '') yield [rest.replace(/^\ufeff|\r$/g, '')];
}

function printJson(output: Output, reply: Reply): void {
  const { ok, goals, focus, diagnostics, proved, cost, value } = reply;
  const text = output.look.ascii ? shown(formatReply(reply), output.look) : formatReply(reply);
  output.json({ ok, text, goals, focus, diagnostics, proved, cost, value });
}

function printAnswer(output: Output, session: Session, reply: Reply): void {
  if (reply.diagnostics.length > 0) {
    const { path, text } = session.engine.snapshot;
    const name = path === undefined ? '<document>' : relative(session.directory, path);
    const source = text.split(/\r\n|\r|\n/);
    output.lines(
      reply.diagnostics.flatMap((fault) => diagnosticLines(name, source, fault, output.look)),
    );
  }
  output.text(formatReply(reply));
}

function printRefusal(
  output: Output,
  { text, diagnostics: [fault] }: Reply,
  line: string,
  number: number,
): void {
  if (!fault || number === 0) return output.text(`error: ${text}`);
  const source: string[] = [];
  line.split('\n').forEach((each, i) => (source[number - 1 + i] = each));
  const [first, last] = [fault.line + number - 1, fault.endLine + number - 1];
  const placed = { ...fault, message: text, line: first, endLine: last };
  output.lines(diagnosticLines('<stdin>', source, placed, output.look));
}
