// Remembers every step of a session, so that it can be written as a recording at any time.

import { existsSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { readText, readTextIfAny } from '../io/read.ts';
import { writeText } from '../io/write.ts';
import { commandOf } from './entries.ts';
import type { Reply, Snapshot } from './protocol.ts';
import { HEADER, expectationsOf, formatExpectation, formatInput } from './recording.ts';
import type { Settings } from './worker.ts';

interface Entry {
  input: string;
  expected: string[];
  /** The document, for a step that took it from outside the session. */
  read?: Snapshot;
}

export class Recorder {
  /** The file that is kept up to date. */
  target: string | undefined;
  private readonly entries: Entry[] = [];

  constructor(private readonly settings: Settings) {}

  get length(): number {
    return this.entries.length;
  }

  add(input: string, reply: Reply, after: Snapshot): void {
    const reads = reply.ok && [':load', ':reload', ':text'].includes(commandOf(input)?.name ?? '');
    const expected = expectationsOf(reply).map(formatExpectation);
    this.entries.push({ input, expected, ...(reads && { read: after }) });
  }

  /** Writes all steps so far to `path`, which must not be some other kind of file. */
  start(path: string): void {
    if (
      existsSync(path) &&
      statSync(path).size > 0 &&
      !/^\s*ogonek-session/m.test(readText(path).text)
    )
      throw new Error('it exists and is not a recording');
    writeText(path, this.format(dirname(path)));
    this.target = path;
  }

  flush(): void {
    if (this.target) writeText(this.target, this.format(dirname(this.target)));
  }

  private format(folder: string): string {
    const local = (path: string): string => relative(folder, path).replaceAll(sep, '/') || '.';
    const { fuel } = this.settings;
    return [
      HEADER,
      ...this.includes(folder).map((path) => `include ${local(path)}`),
      ...(fuel === undefined ? [] : [`fuel ${fuel}`]),
      ...this.entries.flatMap((entry) => formatEntry(entry, local)),
      '',
    ].join('\n');
  }

  /** Replay starts in the recording's folder, so it must be told of modules in this one. */
  private includes(folder: string): string[] {
    const { directory, includes } = this.settings;
    const importsFromHere = this.entries.some(({ input }) => {
      const module = /^\s*:?import\s+(?:public\s+)?(\S+?)\.?(?:\s|$)/.exec(input)?.[1];
      return module && existsSync(join(directory, `${module.replace(/(?<=\w)\./g, '/')}.ced`));
    });
    const here = importsFromHere && resolve(folder) !== resolve(directory) ? [directory] : [];
    return [...here, ...includes];
  }
}

function formatEntry({ input, expected, read }: Entry, local: (path: string) => string): string[] {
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
