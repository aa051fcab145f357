// What all three faces drive: the interpreter, with recording, help and the file on disk around it.

import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { Client } from './client.ts';
import { type SessionCommand, sessionCommands } from './commands.ts';
import type { Course } from './course.ts';
import { Engine } from './engine.ts';
import { commandOf } from '../protocol/entries.ts';
import { sweep } from '../io/leftovers.ts';
import { readTextIfAny } from '../io/read.ts';
import { definitionHelp, type HelpSection, symbolHelp } from './help.ts';
import { merge } from './merge.ts';
import type { CommandHelp, ErrorCode, Reply, Snapshot, View } from '../protocol/protocol.ts';
import { Recorder } from './recorder.ts';
import { reason } from '../io/reason.ts';
import { answer, errorCode, refusal } from '../protocol/replies.ts';
import type { Settings } from './worker.ts';

export class Session {
  readonly engine: Engine;
  readonly recorder: Recorder;
  /** A face adds its own commands and help to these. */
  readonly ownCommands: SessionCommand[] = [...sessionCommands];
  readonly moreHelp: HelpSection[] = [];
  course: Course | undefined;
  /** Set by `:quit`. */
  ended = false;
  /** May follow a step with more of its own, as the tutorial does. */
  afterStep: ((reply: Reply) => Promise<Reply>) | undefined;
  /** Hears of each step that was taken, whether by a line or by an edit. */
  onStep: (() => void) | undefined;
  private line = '';
  private hasStoppedRecording = false;

  /** `replaying` lists the recordings that led to this session, outermost first. */
  constructor(
    client: Client,
    settings: Settings,
    readonly replaying: readonly string[] = [],
  ) {
    this.engine = new Engine(client, settings);
    this.recorder = new Recorder(settings);
  }

  /** The session in which this one replays `recording`. */
  nested(client: Client, settings: Settings, recording: string): Session {
    const session = new Session(client, settings, [...this.replaying, recording]);
    session.engine.width = this.engine.width;
    return session;
  }

  get view(): View {
    return this.engine.view;
  }

  get directory(): string {
    return this.engine.settings.directory;
  }

  get isReplay(): boolean {
    return this.replaying.length > 0;
  }

  /** Whether a recording was asked for, and lacks steps because it could not be written. */
  get hasLostRecording(): boolean {
    return this.hasStoppedRecording && this.recorder.target === undefined;
  }

  get commands(): CommandHelp[] {
    const own = new Set(this.ownCommands.map(({ name }) => name));
    return [
      ...this.engine.tables.commands.filter(({ name }) => !own.has(name)),
      ...this.ownCommands,
    ];
  }

  get helpSections(): HelpSection[] {
    return [
      ...this.moreHelp,
      { topic: 'tactics', title: 'Tactics', entries: this.engine.tables.tactics },
      { topic: 'commands', title: 'Commands', entries: this.commands },
      definitionHelp,
      symbolHelp(),
    ];
  }

  /** The first call. A file that does not exist yet is opened empty. */
  async open(file: string | undefined): Promise<Reply> {
    if (file === undefined) return this.engine.refresh();
    const path = resolve(this.directory, file);
    sweep(dirname(path));
    if (existsSync(path)) return this.run(`:load ${file.replace(/^~\//, './~/')}`);
    const reply = await this.adopt({ path, text: '', savedText: '' });
    const advice = 'A file sees only what it imports, so you may want `:import Prelude`.';
    return reply.ok ? { ...reply, text: `${file} is new: \`:save\` creates it. ${advice}` } : reply;
  }

  async run(line: string): Promise<Reply> {
    this.line = line;
    const command = commandOf(line);
    const own = this.ownCommands.find(({ name }) => name === command?.name);
    if (own && command) return own.run(this, command.argument);
    const reply = this.record(line, await this.engine.run(line));
    return this.afterStep?.(reply) ?? reply;
  }

  /** Replaces the document, as a step that can be undone. */
  async adopt(snapshot: Snapshot): Promise<Reply> {
    return this.record(':text', await this.engine.restore(snapshot));
  }

  /** What the open file now holds, if that is not what was loaded or saved. */
  changeOnDisk(): string | undefined {
    const { path, savedText } = this.engine.snapshot;
    const text = path === undefined ? undefined : readTextIfAny(path);
    return text === savedText ? undefined : text;
  }

  /** Takes in a change to the open file, keeping unsaved steps. Undefined if there is none. */
  async followDisk(): Promise<Reply | undefined> {
    const { snapshot } = this.engine;
    const onDisk = this.changeOnDisk();
    if (snapshot.path === undefined || onDisk === undefined) return undefined;
    const name = basename(snapshot.path);
    const unsaved = snapshot.text !== snapshot.savedText;
    const text = unsaved ? merge(snapshot.savedText, snapshot.text, onDisk) : onDisk;
    if (text === undefined) {
      const choices = '`:save FILE` keeps yours in another file; `:reload` takes the one on disk.';
      return this.refuse(
        'conflict',
        `${name} changed on disk where you have unsaved steps. ${choices}`,
      );
    }
    const reply = await this.adopt({ ...snapshot, text, savedText: onDisk });
    const kept = text === onDisk ? '' : ', keeping your unsaved steps';
    return reply.ok ? { ...reply, text: `Reloaded ${name}, which changed on disk${kept}.` } : reply;
  }

  /** Takes in changes to the files that the document imports. Undefined if there are none. */
  async followImports(): Promise<Reply | undefined> {
    const reply = await this.engine.recheck();
    return reply.ok && !reply.changed ? undefined : reply;
  }

  say(text: string): Reply {
    return answer(this.view, text);
  }

  refuse(code: ErrorCode, message: string): Reply {
    return refusal(this.view, this.line, code, message);
  }

  private record(line: string, reply: Reply): Reply {
    // These would not happen again on replay, and changed nothing.
    const code = errorCode(reply);
    if (code === 'cancelled' || code === 'internal' || (code && line === ':text')) return reply;
    this.onStep?.();
    this.recorder.add(line, reply, this.engine.snapshot);
    try {
      this.recorder.flush();
      return reply;
    } catch (error) {
      const warning = `Stopped recording to ${this.recorder.target}: ${reason(error)}.`;
      this.recorder.target = undefined;
      this.hasStoppedRecording = true;
      return { ...reply, text: `${reply.text}\n${warning}`.trim() };
    }
  }
}
