// Runs a recording, and compares each reply with what the recording expects.

import { basename, dirname, resolve } from 'node:path';
import { plural } from '../print/words.ts';
import { Client } from './client.ts';
import { commandOf, isBlank } from '../protocol/entries.ts';
import { FOREIGN_BYTE, NotText, notUtf8 } from '../io/encoding.ts';
import { readText } from '../io/read.ts';
import { writeText } from '../io/write.ts';
import type { Diagnostic, Reply, Snapshot, View } from '../protocol/protocol.ts';
import {
  type Expectation,
  FormatError,
  type Recording,
  type Step,
  expectationsOf,
  formatExpectation,
  formatInput,
  goalExpectations,
  parseRecording,
  rewriteExpectations,
} from './recording.ts';
import { reason } from '../io/reason.ts';
import { errorCode } from '../protocol/replies.ts';
import type { Session } from './session.ts';
import type { Settings } from './worker.ts';

/** One step, and the state after it. */
export interface Frame {
  step: Step;
  reply: Reply;
  view: View;
  snapshot: Snapshot;
  matches: boolean;
}

export interface ReplayResult {
  path: string;
  status: 'ok' | 'differs' | 'updated' | 'error';
  frames: Frame[];
  /** Why the recording could not be read or written. */
  problem?: { line: number; message: string };
}

export interface ReplayOptions {
  update?: boolean;
  /** For looking at a recording: goes on past every difference, and skips `:save`. */
  viewing?: boolean;
}

/** Runs in a new session with the settings of `outer`, on the worker of `client`. */
export async function replay(
  outer: Session,
  path: string,
  { update = false, viewing = false }: ReplayOptions,
  client = outer.engine.client,
): Promise<ReplayResult> {
  const frames: Frame[] = [];
  try {
    if (outer.replaying.includes(path)) throw new FormatError(1, 'This recording replays itself.');
    const file = readText(path);
    await refuseForeignBytes(file.text);
    const recording = parseRecording(file.text);
    const session = outer.nested(client, settingsFor(recording, path, outer.engine.settings), path);
    await session.open(undefined);

    for (const step of recording.steps) {
      const skipped = isBlank(step.input) || (viewing && commandOf(step.input)?.name === ':save');
      const reply = skipped ? session.say('') : await session.run(step.input);
      const matches = await meets(session, step.expected, reply);
      frames.push({ step, reply, view: session.view, snapshot: session.engine.snapshot, matches });
      const code = errorCode(reply);
      if (code === 'cancelled' || code === 'internal') throw new FormatError(step.line, reply.text);
      // Once a step fails that should not, or the reverse, later differences only follow from it.
      const derailed = reply.ok === step.expected.some(({ kind }) => kind === 'error');
      if (session.ended || (derailed && !update && !viewing)) break;
    }

    // An import may have changed while the last step ran.
    const last = frames.at(-1);
    if (last && (await session.followImports())) last.view = session.view;

    if (!update) return { path, status: frames.every((f) => f.matches) ? 'ok' : 'differs', frames };
    const stale = frames.filter(({ step, matches }) => !matches || step.expected.length === 0);
    const text = rewriteExpectations(file.text, new Map(stale.map((f) => [f.step, found(f)])));
    if (text !== file.text) writeText(path, text, { encoding: file.encoding });
    return { path, status: text === file.text ? 'ok' : 'updated', frames };
  } catch (error) {
    const line = error instanceof FormatError || error instanceof NotText ? error.line : 1;
    return { path, status: 'error', frames, problem: { line, message: reason(error) } };
  }
}

/** As in a source file, they may stand in comments only. */
async function refuseForeignBytes(text: string): Promise<void> {
  if (!FOREIGN_BYTE.test(text)) return;
  // Loaded late, since this thread has no other need of the lexer.
  const { foreignByteInCode } = await import('../syntax/source.ts');
  const offset = foreignByteInCode(text.replace(/^[ \t]*#.*/gm, (line) => ' '.repeat(line.length)));
  if (offset !== undefined) throw notUtf8(text, offset);
}

/** Replays in a worker of its own, leaving `session` as it is. */
export async function replayAside(
  session: Session,
  path: string,
  options: ReplayOptions = {},
  client = new Client(session.engine.client.script),
): Promise<ReplayResult> {
  try {
    return await replay(session, path, options, client);
  } finally {
    client.close();
  }
}

function settingsFor(recording: Recording, path: string, settings: Settings): Settings {
  const directory = dirname(path);
  const includes = [
    ...recording.includes.map((dir) => resolve(directory, dir)),
    ...settings.includes,
  ];
  return { ...settings, directory, includes, fuel: settings.fuel ?? recording.fuel };
}

/** A printed binder has a space after its dot, and a view has a digit, so neither is touched. */
const unqualified = (printed: string): string =>
  printed.replace(/(?<![^\s({[·])(-?)(?:\p{L}[^\s.(){}[\]]*\.)+(?=\p{L})/gu, '$1');

async function meets(session: Session, expected: Expectation[], reply: Reply): Promise<boolean> {
  const same = async (text: string, ...shown: (string | undefined)[]): Promise<boolean> => {
    const forms = shown.flatMap((form) => (form === undefined ? [] : [form, unqualified(form)]));
    for (const form of new Set(forms))
      if (text === form || (await session.engine.ask('sameExpression', text, form))) return true;
    return false;
  };
  const goals = expected.filter(({ kind }) => kind === 'goal');
  if (reply.ok === expected.some(({ kind }) => kind === 'error')) return false;
  if (goals.length > 0 && goals.length !== reply.goals.length) return false;
  for (const expectation of expected) {
    const { text } = expectation;
    const goal = reply.goals[goals.indexOf(expectation)];
    const holds = {
      goal: () => same(text, goal?.type, goal?.brief),
      '=': () => same(text, reply.value),
      error: () => reply.diagnostics.some(({ code }) => code === text),
      proved: () => reply.proved?.name === text,
      says: () => says(reply, text) || session.engine.ask('hasPhrase', reply.text, text),
    }[expectation.kind];
    if (!(await holds())) return false;
  }
  return true;
}

function says(reply: Reply, text: string): boolean {
  return reply.text.replace(/\s+/g, ' ').includes(text.replace(/\s+/g, ' '));
}

/** The lines that would be right under the frame's step. */
export function found({ step, reply }: Frame): Expectation[] {
  const listsGoals = step.expected.some(({ kind }) => kind === 'goal');
  return [
    ...expectationsOf(reply),
    ...(listsGoals && reply.ok && !reply.changed ? goalExpectations(reply) : []),
    ...step.expected.filter(({ kind, text }) => kind === 'says' && says(reply, text)),
  ];
}

/** Expected lines marked `-`, and found ones `+`. */
export function describeDifference(frame: Frame): string[] {
  const { step, reply } = frame;
  const list = (mark: string, lines: Expectation[], otherwise: string): string[] =>
    (lines.length > 0 ? lines.map(formatExpectation) : [otherwise]).map(
      (line) => `${mark} ${line}`,
    );
  const showsText = !reply.ok || step.expected.some(({ kind }) => kind === 'says');
  return [
    ...list('-', step.expected, '(success)'),
    ...list('+', found(frame), reply.goals.length === 0 ? '(success, no goals)' : '(success)'),
    ...(showsText ? reply.text.split('\n').map((line) => `  ${line}`) : []),
  ];
}

/** The errors and warnings that each document was left with. No expectation speaks of those. */
export function faultsLeft({ frames }: ReplayResult): (Diagnostic & { path?: string })[] {
  const lastViews = new Map(frames.map(({ view }) => [view.path, view]));
  return [...lastViews].flatMap(([path, view]) =>
    view.diagnostics.map((each) => ({ path, ...each })),
  );
}

export function describeReplay(name: string, result: ReplayResult): string {
  const faults = faultsLeft(result).map(({ path, line, column, severity, message, code }) => {
    const place = `${path === undefined ? '<document>' : basename(path)}:${line}:${column}`;
    return `  ${place}: ${severity}: ${message.split('\n')[0]} [${code}]`;
  });
  return [describeVerdict(name, result), ...faults].join('\n');
}

function describeVerdict(name: string, { status, frames, problem }: ReplayResult): string {
  if (problem) return `${name}:${problem.line}: error: ${problem.message}`;
  if (status !== 'differs') return `${name}: ${status}, ${plural(frames.length, 'step')}`;
  return frames
    .filter(({ matches }) => !matches)
    .flatMap((frame) => [
      `${name}:${frame.step.line}: differs (- expected, + found)`,
      ...[...formatInput(frame.step.input), ...describeDifference(frame)].map(
        (line) => `  ${line}`,
      ),
    ])
    .join('\n');
}
