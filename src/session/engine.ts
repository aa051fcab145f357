// An interpreter in a worker, whose document and undo history outlive that worker.

import { basename } from 'node:path';
import type { History } from '../document/document.ts';
import { isFile } from '../io/paths.ts';
import type { Hint, Reply, Snapshot, View } from '../protocol/protocol.ts';
import type { Page, Sight } from '../protocol/reading.ts';
import { refusal } from '../protocol/replies.ts';
import { type Client, WorkerFailure } from './client.ts';
import { changed } from './mirror.ts';
import type { Calls, Settings, Tables, Update } from './worker.ts';

type Query =
  | 'names'
  | 'declared'
  | 'moduleNames'
  | 'catalogue'
  | 'describe'
  | 'matching'
  | 'placeOf'
  | 'positionOf'
  | 'source'
  | 'outline'
  | 'uses'
  | 'sameExpression'
  | 'hasPhrase';

export class Engine {
  width = 100;
  /** For the answers to queries, if they have more room than goals do. */
  answerWidth: number | undefined;
  view: View = { unsaved: false, goals: [], diagnostics: [] };
  snapshot: Snapshot = { text: '', savedText: '' };
  tables: Tables = { commands: [], tactics: [] };
  /** The open file was deleted or moved, so the document is its only copy. */
  isFileGone = false;
  /** What a new worker is given, once the document has been seen. */
  private kept: { history: History; explicit: boolean } | undefined;
  private running = false;
  private givesWay = false;
  private waiting = 0;
  private cancellations = 0;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly client: Client,
    readonly settings: Settings,
  ) {}

  /** Brings `view`, `snapshot` and `tables` up to date, with goals laid out to `width`. */
  refresh(): Promise<Reply> {
    return this.change('', () => this.client.call('look', this.width));
  }

  run(line: string): Promise<Reply> {
    return this.change(line, () => this.client.call('run', line, this.width, this.answerWidth));
  }

  restore(snapshot: Snapshot): Promise<Reply> {
    return this.change('', () => this.client.call('restore', snapshot, this.width));
  }

  recheck(): Promise<Reply> {
    return this.change('', () => this.client.call('recheck', this.width));
  }

  ask<K extends Query>(
    name: K,
    ...args: Parameters<Calls[K]>
  ): Promise<Awaited<ReturnType<Calls[K]>>> {
    return this.inTurn(() => this.client.call(name, ...args));
  }

  preview(line: string): Promise<Reply | undefined> {
    return this.whileIdle(() => this.client.call('preview', line, this.width));
  }

  page(sight: Sight): Promise<Page | undefined> {
    return this.whileIdle(() => this.client.call('page', sight, this.width));
  }

  /** `onFound` hears of each hint as it is found. */
  hints(onFound: (hint: Hint) => void): Promise<Hint[] | undefined> {
    return this.whileIdle(() => {
      this.client.onHint = onFound;
      return this.client.call('hints');
    });
  }

  /** Gives way to any later call, and then has no answer. */
  private async whileIdle<T>(call: () => Promise<T>): Promise<T | undefined> {
    const attempt = async (): Promise<T | undefined> => {
      if (this.waiting > 0) return undefined;
      this.givesWay = true;
      const answer = await call();
      return this.waiting > 0 ? undefined : answer;
    };
    return this.inTurn(attempt).catch((failure: unknown) => {
      if (failure instanceof WorkerFailure) return undefined;
      throw failure;
    });
  }

  /** Brings `isFileGone` up to date. A document whose file is gone counts as unsaved. */
  lookForFile(): void {
    const { path, text, savedText } = this.snapshot;
    this.isFileGone = path !== undefined && savedText !== '' && !isFile(path);
    const unsaved = text !== savedText || this.isFileGone;
    if (unsaved !== this.view.unsaved) this.view = { ...this.view, unsaved };
  }

  /** What to tell the user when `isFileGone` changes. */
  get fileNotice(): string {
    const name = basename(this.snapshot.path ?? '');
    return this.isFileGone
      ? `${name} is no longer on disk. \`:save\` writes it again.`
      : `${name} is back on disk.`;
  }

  /** Ends the running call, and those that wait behind it. */
  cancel(): void {
    this.cancellations++;
    this.client.cancel(true);
  }

  private async change(line: string, call: () => Promise<Update>): Promise<Reply> {
    try {
      return await this.inTurn(async () => this.accept(await call()));
    } catch (failure) {
      if (!(failure instanceof WorkerFailure)) throw failure;
      const comfort = failure.fatal && this.kept ? ' Your work is kept.' : '';
      return refusal(this.view, line, failure.code, failure.message + comfort);
    }
  }

  private accept({ reply, view, history, explicit }: Update): Reply {
    this.view = view;
    this.kept = { history: changed(this.kept?.history, history), explicit };
    const { path, text, savedText } = this.kept.history.present;
    this.snapshot = { path, text, savedText, focus: view.focus };
    this.lookForFile();
    return reply;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (this.givesWay) this.client.cancel(false);
    this.waiting++;
    const { cancellations } = this;
    const result = this.queue.then(async () => {
      this.waiting--;
      try {
        if (!this.running) await this.start();
        if (cancellations !== this.cancellations)
          throw new WorkerFailure('cancelled', 'Cancelled.', false);
        return await work();
      } catch (failure) {
        if (failure instanceof WorkerFailure && failure.fatal) this.running = false;
        throw failure;
      } finally {
        this.givesWay = false;
      }
    });
    // The caller gets the failure; the queue only waits for it.
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async start(): Promise<void> {
    this.tables = await this.client.call('start', this.settings);
    if (this.kept) {
      const reply = await this.client.call('resume', this.kept.history, this.kept.explicit);
      // Carrying on with an empty document would replace the only copy of the user's work.
      if (!reply.ok) throw new WorkerFailure('cancelled', reply.text, false);
    }
    this.running = true;
  }
}
