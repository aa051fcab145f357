import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { reason } from '../proof/reason.ts';
import { UsageError } from './output.ts';

/** Each file once, and for a folder every file under it that has the extension. */
export function expand(paths: readonly string[], extension: string): string[] {
  const files = new Map<string, string>();
  for (const path of paths) {
    let found: string[];
    try {
      found = statSync(path).isDirectory() ? filesUnder(path, extension, new Set()) : [path];
    } catch (error) {
      throw new UsageError(`cannot read ${path}: ${reason(error)}`);
    }
    for (const file of found) if (!files.has(resolve(file))) files.set(resolve(file), file);
  }
  if (files.size === 0) throw new UsageError(`no ${extension} files under ${paths.join(', ')}`);
  return [...files.values()];
}

/** `seen` stops a link from leading round in a circle. */
function filesUnder(folder: string, extension: string, seen: Set<string>): string[] {
  const real = realpathSync(folder);
  if (seen.has(real)) return [];
  seen.add(real);
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      const kind = entry.isSymbolicLink() ? target(path) : entry;
      if (kind?.isDirectory()) return filesUnder(path, extension, seen);
      return kind?.isFile() && path.endsWith(extension) ? [path] : [];
    });
}

function target(link: string): ReturnType<typeof statSync> {
  try {
    return statSync(link);
  } catch {
    return undefined;
  }
}
