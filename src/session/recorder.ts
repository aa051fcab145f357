// Remembers every step of a session, so that it can be written as a recording at any time.

import { existsSync, lstatSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { statIfAny } from '../io/paths.ts';
import { readText, readTextIfAny } from '../io/read.ts';
import { writeText } from '../io/write.ts';
import { commandOf } from '../protocol/entries.ts';
import type { Reply, Snapshot } from '../protocol/protocol.ts';
import { HEADER, expectationsOf, formatExpectation, formatInput } from './recording.ts';
import type { Settings } from './worker.ts';

interface RecordedStep {
  input: string;
  expected: string[];
  /** The document, for a step that took it from outside the session. */
  read?: Snapshot;
}

export class Recorder {
  /** The file that is kept up to date. */
  target: string | undefined;
  private readonly steps: RecordedStep[] = [];
  private written: string | undefined;

  constructor(private readonly settings: Settings) {}

  get length(): number {
    return this.steps.length;
  }

  add(input: string, reply: Reply, after: Snapshot): void {
    const reads = reply.ok && [':load', ':reload', ':text'].includes(commandOf(input)?.name ?? '');
    const expected = expectationsOf(reply).map(formatExpectation);
    this.steps.push({ input, expected, ...(reads && { read: after }) });
  }

  /**
   * Writes all steps so far to `path`, which must not be some other kind of file. Returns a notice
   * if an older recording was there, and is now beside it.
   */
  start(path: string): string | undefined {
    const text = this.format(dirname(path));
    const kept = keepOlder(path, [text, this.written]);
    this.write(path, text);
    return kept && `The earlier recording is kept as ${basename(kept)}.`;
  }

  /** Throws rather than overwrite what an editor or another session has put there. */
  flush(): void {
    if (!this.target) return;
    const onDisk = readTextIfAny(this.target);
    if (onDisk && onDisk !== this.written) throw new Error('it has changed on disk');
    this.write(this.target, this.format(dirname(this.target)));
  }

  private write(path: string, text: string): void {
    writeText(path, text);
    [this.target, this.written] = [path, text];
  }

  private format(folder: string): string {
    const local = (path: string): string =>
      relative(folder, path).replaceAll(sep, '/').replace(/^~/, './~') || '.';
    const { fuel } = this.settings;
    return [
      HEADER,
      ...this.includes(folder).map((path) => `include ${local(path)}`),
      ...(fuel === undefined ? [] : [`fuel ${fuel}`]),
      ...this.steps.flatMap((step) => formatStep(step, local)),
      '',
    ].join('\n');
  }

  /** Replay starts in the recording's folder, so it must be told of modules in this one. */
  private includes(folder: string): string[] {
    const { directory, includes } = this.settings;
    const importsFromHere = this.steps.some(({ input }) => {
      const module = /^\s*:?import\s+(?:public\s+)?(\S+?)\.?(?:\s|$)/.exec(input)?.[1];
      return module && existsSync(join(directory, `${module.replace(/(?<=\w)\./g, '/')}.ced`));
    });
    const here = importsFromHere && resolve(folder) !== resolve(directory) ? [directory] : [];
    return [...here, ...includes];
  }
}

/**
 * Copies the recording at `path` to `path.1`, or the next free number, unless it is one of the
 * `known` texts. With that ending, the replay of a folder passes over it.
 */
function keepOlder(path: string, known: readonly (string | undefined)[]): string | undefined {
  const stats = statIfAny(path);
  if (!stats || stats.size === 0) return undefined;
  const { text, encoding } = readText(path);
  if (!/^\s*ogonek-session/m.test(text)) throw new Error('it exists and is not a recording');
  if (known.includes(text)) return undefined;
  for (let number = 1; ; number++) {
    const beside = `${path}.${number}`;
    if (readTextIfAny(beside) === text) return beside;
    if (lstatSync(beside, { throwIfNoEntry: false })) continue;
    writeText(beside, text, { encoding, mode: stats.mode });
    return beside;
  }
}

function formatStep(
  { input, expected, read }: RecordedStep,
  local: (path: string) => string,
): string[] {
  const command = commandOf(input)?.name;
  // Replaying these would write the user's files, or depend on files that were not there.
  if (command === ':save' || (!read && (command === ':load' || command === ':reload')))
    return [`# > ${input}`];
  if (!read) return [...formatInput(input), ...expected];
  const { path, text } = read;
  // Once a proof is saved its file has no holes, so the recording carries the text it began with.
  const unchanged = command !== ':text' && path !== undefined && readTextIfAny(path) === text;
  const place = path === undefined ? '' : ` ${local(path)}`;
  const load = command === ':load' ? `:load${place}` : input;
  const body = text.replace(/\r\n?/g, '\n').replace(/\n$/, '');
  return [...formatInput(unchanged ? load : `:text${place}\n${body}`), ...expected];
}
