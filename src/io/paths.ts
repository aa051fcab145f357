// What a path names.

import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { devNull, homedir, tmpdir } from 'node:os';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';

/** Through links. Nothing if the path leads nowhere, for whatever reason. */
export function statIfAny(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const isFile = (path: string): boolean => statIfAny(path)?.isFile() ?? false;

/** Where a path leads through links, even if nothing is there yet. */
export function destination(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT' || dirname(path) === path) throw error;
    const folder = destination(dirname(path));
    if (!lstatSync(path, { throwIfNoEntry: false })) return join(folder, basename(path));
    return destination(resolve(folder, readlinkSync(path)));
  }
}

/** One name for a file that exists, through whichever symbolic links it is reached. */
export function canonical(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/** The same for every name of a file, hard links included. Nothing if there is no such file. */
export function inodeOf(path: string): string | undefined {
  if (!isFile(path)) return undefined;
  // On Windows the number does not fit a double. Some network file systems have none.
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats?.ino ? `${stats.dev}:${stats.ino}` : undefined;
}

export function isSameFile(a: string, b: string): boolean {
  const inode = inodeOf(a);
  if (inode !== undefined) return inode === inodeOf(b);
  try {
    return destination(a) === destination(b);
  } catch {
    return a === b;
  }
}

/** Nothing for a user with no `HOME` and no account, as in some containers. */
function homeFolder(): string | undefined {
  try {
    return isAbsolute(homedir()) ? homedir() : undefined;
  } catch {
    return undefined;
  }
}

/** A leading `~` is the home folder, as in a shell. */
export const expandHome = (path: string): string =>
  path === '~' || path.startsWith('~/') || path.startsWith(`~${sep}`)
    ? (homeFolder() ?? '~') + path.slice(1)
    : path;

/** Our folder under an XDG variable, or under its default. XDG says to ignore a relative path. */
function userFolder(variable: string, underHome: string): string | undefined {
  const chosen = process.env[variable] ?? '';
  if (isAbsolute(chosen)) return join(chosen, 'ogonek');
  const home = homeFolder();
  return home && join(home, underHome, 'ogonek');
}

/** Nothing if it cannot be written, or is another's, as under `sudo`: what it holds is trusted. */
export function cacheFolder(): string | undefined {
  const folder = userFolder('XDG_CACHE_HOME', '.cache');
  if (folder === undefined) return undefined;
  try {
    let existing = folder;
    while (!existsSync(existing) && existing !== dirname(existing)) existing = dirname(existing);
    if (process.getuid && statSync(existing).uid !== process.getuid()) return undefined;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    return undefined;
  }
}

/** Holds the history and the recovery copies. */
export const stateFolder = (): string =>
  userFolder('XDG_STATE_HOME', '.local/state') ?? privateTemporaryFolder();

/** The same on every run. If it cannot be had for this user alone, a path that takes no files. */
function privateTemporaryFolder(): string {
  const user = process.getuid?.();
  const folder = join(tmpdir(), `ogonek-state-${user ?? 'user'}`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const stats = lstatSync(folder);
    const isPrivate = user === undefined || (stats.uid === user && (stats.mode & 0o077) === 0);
    return stats.isDirectory() && isPrivate ? folder : devNull;
  } catch {
    return devNull;
  }
}
