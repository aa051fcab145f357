import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { isSameFile, statIfAny } from '../io/paths.ts';
import { reason } from '../io/reason.ts';
import { filesUnder } from '../io/walk.ts';
import { UsageError } from './output.ts';

/** Each file once, and for a folder every file under it that has the extension. */
export function filesAmong(paths: readonly string[], extension: string): string[] {
  const files = new Map<string, string>();
  for (const path of paths) {
    let found: string[];
    try {
      found = statSync(path).isDirectory() ? filesUnder(path, extension) : [path];
    } catch (error) {
      throw new UsageError(`cannot read ${path}: ${reason(error)}`);
    }
    for (const file of found) if (!files.has(resolve(file))) files.set(resolve(file), file);
  }
  if (files.size === 0) throw new UsageError(`no ${extension} files under ${paths.join(', ')}`);
  return [...files.values()];
}

/** Without the specification, unless that is named itself. Whatever cannot be read is listed too. */
export function submissionsUnder(path: string, specification: string): string[] {
  if (!statIfAny(path)?.isDirectory()) return [path];
  const unreadable: string[] = [];
  const files = filesUnder(path, '.ced', { onUnreadable: (folder) => unreadable.push(folder) });
  const found = [...files.filter((file) => !isSameFile(file, specification)), ...unreadable];
  return found.length > 0 ? found : [path];
}
