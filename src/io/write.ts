// The one writer of text files. It replaces a file atomically, by renaming a finished copy over it,
// unless a new file could not stand for the old: one with other hard links, or another's owner.

import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { type Encoding, encodeSource } from './encoding.ts';
import { copyIn, quietly, sweep } from './leftovers.ts';
import { destination } from './paths.ts';

export interface WriteOptions {
  readonly encoding?: Encoding;
  /** The permissions of a file that does not exist yet. */
  readonly mode?: number;
}

/** How systems say that the file may be written, but no other put in its place. */
const IRREPLACEABLE = ['EACCES', 'EPERM', 'EINVAL', 'ENOTSUP', 'EROFS', 'EBUSY', 'EXDEV'];

/** Once it returns, the text is on the disk. If it throws, the file is as it was. */
export function writeText(path: string, text: string, options: WriteOptions = {}): void {
  const bytes = encodeSource(text, options.encoding ?? 'utf-8');
  const old = fs.statSync(path, { throwIfNoEntry: false });
  // A pipe or a device is written to: renaming would put a file in its place.
  if (old && !old.isFile()) return fs.writeFileSync(path, bytes);
  // Renaming would get round a file that is read-only.
  if (old) fs.accessSync(path, fs.constants.W_OK);

  const target = destination(path);
  sweep(dirname(target));
  const copy = copyIn(dirname(target));
  try {
    try {
      writeCopy(copy, bytes, old, options.mode);
      if (!old || old.nlink === 1) {
        fs.renameSync(copy, target);
        return syncFolder(dirname(target));
      }
    } catch (error) {
      if (!old || !IRREPLACEABLE.includes(codeOf(error))) throw error;
    }
    // After a stop in the middle of this, only the copy is whole, so it takes a name that no sweep clears.
    const whole = `${target}.ogonek-new`;
    quietly(() => fs.renameSync(copy, whole));
    try {
      overwrite(target, bytes);
    } finally {
      quietly(() => fs.rmSync(whole));
    }
  } finally {
    if (fs.existsSync(copy)) fs.rmSync(copy);
  }
}

function writeCopy(path: string, bytes: Uint8Array, old?: fs.Stats, mode?: number): void {
  withFile(fs.openSync(path, 'wx', old ? 0o600 : mode), (file) => {
    fs.writeFileSync(file, bytes);
    try {
      if (!old) return;
      const { uid, gid } = fs.fstatSync(file);
      if (uid !== old.uid || gid !== old.gid) fs.fchownSync(file, old.uid, old.gid);
      fs.fchmodSync(file, old.mode);
    } finally {
      fs.fsyncSync(file);
    }
  });
}

function overwrite(path: string, bytes: Uint8Array): void {
  withFile(fs.openSync(path, 'r+'), (file) => {
    const before = fs.readFileSync(file);
    const put = (contents: Uint8Array): void => {
      for (let at = 0; at < contents.length;)
        at += fs.writeSync(file, contents, at, contents.length - at, at);
      // Only now, so that the old text keeps its room on a disk that fills up.
      fs.ftruncateSync(file, contents.length);
      fs.fsyncSync(file);
    };
    try {
      put(bytes);
    } catch (error) {
      put(before);
      throw error;
    }
  });
}

/** A rename is on the disk only once its folder is. */
function syncFolder(folder: string): void {
  try {
    withFile(fs.openSync(folder, 'r'), (file) => fs.fsyncSync(file));
  } catch (error) {
    // Windows and some file systems cannot do it.
    if (![...IRREPLACEABLE, 'EISDIR', 'EBADF'].includes(codeOf(error))) throw error;
  }
}

function withFile(file: number, work: (file: number) => void): void {
  try {
    work(file);
  } finally {
    fs.closeSync(file);
  }
}

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';
