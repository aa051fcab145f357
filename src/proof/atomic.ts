// Replacing a file in one step.

import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** Where a path leads through links, even if nothing is there yet. */
export function destination(path: string): string {
  try {
    return fs.realpathSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    if (!fs.lstatSync(path, { throwIfNoEntry: false })) return path;
    return destination(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
  }
}

/** A reader sees the old file or the new one, never a part. */
export function replace(path: string, bytes: Uint8Array): void {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  // Renaming would get round a file that is read-only.
  if (old) fs.accessSync(path, fs.constants.W_OK);
  const temporary = join(dirname(path), `.ogonek-${process.pid}-${Date.now()}.tmp`);
  const file = fs.openSync(temporary, 'wx', old?.mode);
  try {
    try {
      fs.writeFileSync(file, bytes);
      if (old && process.getuid?.() === 0) fs.fchownSync(file, old.uid, old.gid);
      if (old) fs.fchmodSync(file, old.mode);
      fs.fsyncSync(file);
    } finally {
      fs.closeSync(file);
    }
    fs.renameSync(temporary, path);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}
