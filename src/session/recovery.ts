// Keeps a copy of unsaved work on disk, to offer back after a crash or a closed terminal.

import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { canonical, inodeOf, isSameFile } from '../io/paths.ts';
import { identify, isRunning, type ProcessIdentity } from '../io/process.ts';
import { reason } from '../io/reason.ts';
import { writeText } from '../io/write.ts';
import { merge } from './merge.ts';
import type { CommandHelp, Reply, Snapshot } from '../protocol/protocol.ts';
import type { Session } from './session.ts';

/** What a copy holds, as JSON. Its `path` has no symbolic links. */
interface Stored extends Snapshot {
  /** Finds the file once it has been moved. */
  inode?: string;
  owner?: ProcessIdentity;
}

interface Copy {
  file: string;
  snapshot: Stored;
}

export interface Abandoned extends Copy {
  time: Date;
}

export const recoverHelp: CommandHelp = {
  name: ':recover',
  usage: ':recover [discard]',
  summary: 'Restore work that an earlier session left unsaved',
  argument: 'none',
};

export class Recovery {
  private current: Copy | undefined;
  /** This session's copies of documents that it has left. */
  private readonly released = new Map<string, Copy>();
  private owner: ProcessIdentity | undefined;
  private hasWarned = false;

  /** Work on a document with no file belongs to `directory`. */
  constructor(
    private readonly folder: string,
    private readonly directory: string,
  ) {}

  /** Keeps the copy in step with the document. Returns a warning, the first time it cannot. */
  follow(snapshot: Snapshot, isUnsaved: boolean): string | undefined {
    const kept = this.current?.snapshot;
    // Another path with the same text is the same work, saved under a new name.
    if (kept && kept.path !== snapshot.path && kept.text !== snapshot.text) this.release();
    try {
      if (isUnsaved) this.keep(snapshot);
      else this.clear();
    } catch (error) {
      if (this.hasWarned) return undefined;
      this.hasWarned = true;
      return `No copy of unsaved work can be kept (${reason(error)}), so save often.`;
    }
    return undefined;
  }

  /** Whether the copy on disk is of this very text. */
  holds(snapshot: Snapshot): boolean {
    const { current } = this;
    return !!current && isSameWork(current.snapshot, snapshot) && existsSync(current.file);
  }

  /** Throws if the copy cannot be written. */
  keep(snapshot: Snapshot): void {
    if (this.holds(snapshot)) return;
    const { path } = snapshot;
    // An undo may have brought back a document that was left.
    const resumed = [...this.released.values()].find((copy) => isSameWork(copy.snapshot, snapshot));
    const file = this.current?.file ?? join(this.folder, `${this.prefix}${randomUUID()}.json`);
    const stored: Stored = {
      ...snapshot,
      ...(path !== undefined && { path: canonical(path), inode: inodeOf(path) }),
      owner: (this.owner ??= identify('self')),
    };
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    writeText(file, JSON.stringify(stored), { mode: 0o600 });
    this.current = { file, snapshot };
    if (resumed) this.discard(resumed);
  }

  /** Leaves the copy on disk, to be offered when its document is next opened. */
  release(): void {
    if (this.current) this.released.set(this.current.file, this.current);
    this.current = undefined;
  }

  clear(): void {
    if (this.current) this.discard(this.current);
    this.current = undefined;
  }

  /** Work on this document that no session is busy with, latest first. Drops what it already has. */
  abandoned(document: Snapshot): Abandoned[] {
    const copies = (attempt(() => readdirSync(this.folder)) ?? [])
      .filter((name) => name.endsWith('.json'))
      .filter((name) => document.path !== undefined || name.startsWith(this.prefix))
      .flatMap((name) => attempt(() => read(join(this.folder, name))) ?? [])
      .filter((copy) => isWorkOn(copy.snapshot, document) && !this.isInUse(copy))
      .sort((a, b) => b.time.getTime() - a.time.getTime());
    const isKnown = ({ snapshot }: Copy): boolean => snapshot.text === document.text;
    for (const copy of copies.filter(isKnown)) attempt(() => this.discard(copy));
    return copies.filter((copy) => !isKnown(copy));
  }

  /** `:recover`. A copy that was `declined` is restored all the same, to mend a slip. */
  async command(session: Session, argument: string, declined?: Abandoned): Promise<Reply> {
    if (!['', 'discard'].includes(argument.trim()))
      return session.refuse('usage', `The form is \`${recoverHelp.usage}\`.`);
    const copies = this.abandoned(session.engine.snapshot);
    const latest = declined ?? copies[0];
    if (!latest) return session.say('There is no unsaved work to recover.');
    if (argument.trim() === '') return this.restore(session, latest);
    for (const copy of copies) this.discard(copy);
    return session.say('Discarded the work that earlier sessions left unsaved here.');
  }

  /** Makes the copy the session's document, merged with what has changed since. */
  private async restore(session: Session, copy: Abandoned): Promise<Reply> {
    const { snapshot, caveat = '', replaces } = restored(copy.snapshot, session.engine.snapshot);
    const reply = await session.adopt(snapshot);
    if (!reply.ok) return reply;
    if (replaces) this.release();
    // The old copy goes only once there is a new one.
    this.follow(session.engine.snapshot, session.view.unsaved);
    if (!session.view.unsaved || this.holds(session.engine.snapshot)) this.discard(copy);
    const hasMore = this.abandoned(session.engine.snapshot).length > 0;
    const more = hasMore ? ' There is more unsaved work, which `:recover` restores next.' : '';
    return { ...reply, text: `Restored your unsaved steps.${caveat}${more}` };
  }

  discard({ file }: Copy): void {
    rmSync(file, { force: true });
    this.released.delete(file);
  }

  private isInUse({ file, snapshot: { owner } }: Copy): boolean {
    if (this.released.has(file)) return false;
    // In doubt the work is offered: a session that still runs writes its copy again.
    return file === this.current?.file || (!!owner && isRunning(owner));
  }

  private get prefix(): string {
    return `${createHash('sha256').update(this.directory).digest('hex').slice(0, 16)}-`;
  }
}

export const describeAbandoned = ({ time }: Abandoned): string =>
  `A session that ended on ${time.toString().slice(0, 21)} left unsaved steps here.`;

/** Whether leaving would lose work. The tutorial's exercises count only once they have a file. */
export const isAtRisk = ({ view, course }: Session): boolean =>
  view.unsaved && (!course || view.path !== undefined);

const isSameWork = (a: Snapshot, b: Snapshot): boolean =>
  a.path === b.path && a.text === b.text && a.savedText === b.savedText;

function isWorkOn(copy: Stored, { path, savedText }: Snapshot): boolean {
  if (copy.path === undefined || path === undefined) return copy.path === path;
  if (isSameFile(copy.path, path)) return true;
  // The numbers of inodes are used again too.
  return copy.savedText === savedText && !!copy.inode && copy.inode === inodeOf(path);
}

interface Restored {
  snapshot: Snapshot;
  /** Whether the present text gives way, in place of being merged. */
  replaces?: boolean;
  caveat?: string;
}

function restored(copy: Stored, now: Snapshot): Restored {
  const { path, text, savedText, focus } = copy;
  if (!isWorkOn(copy, now)) return { snapshot: { path, text, savedText, focus }, replaces: true };
  // The file was deleted. To merge with that would be to delete the text again.
  if (now.text === '') return { snapshot: { ...now, text, focus } };
  if (text === savedText) {
    const caveat = ' They replace the text that was here, which `:undo` brings back.';
    return { snapshot: { ...now, text, focus }, replaces: true, caveat };
  }
  const merged = merge(savedText, text, now.text);
  if (merged !== undefined) return { snapshot: { ...now, text: merged, focus } };
  // Unmerged, it keeps the old text as the saved one, so `:save` will not overwrite the new.
  const caveat = ' The same lines have changed since, so use `:save FILE`.';
  return { snapshot: { ...now, text, savedText, focus }, replaces: true, caveat };
}

function read(file: string): Abandoned | undefined {
  const snapshot = JSON.parse(readFileSync(file, 'utf8')) as Stored;
  const { text, savedText, path = '' } = snapshot;
  if ([text, savedText, path].some((field) => typeof field !== 'string')) return undefined;
  return { file, snapshot, time: statSync(file).mtime };
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
