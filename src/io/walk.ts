// The one walker of folders.

import { type Dirent, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { canonical, statIfAny } from './paths.ts';

export interface WalkOptions {
  /** How many levels of folders below the root are entered. */
  readonly depth?: number;
  /** Told each folder that cannot be read, which otherwise throws. */
  readonly onUnreadable?: (folder: string) => unknown;
}

/** In order of name and through links, without hidden entries and `node_modules`. */
export function filesUnder(root: string, extension: string, options: WalkOptions = {}): string[] {
  // A link may lead round in a circle.
  const seen = new Set<string>();
  const entriesOf = (folder: string): Dirent[] => {
    try {
      return readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      if (!options.onUnreadable) throw error;
      options.onUnreadable(folder);
      return [];
    }
  };
  const walk = (folder: string, depth: number): string[] => {
    const real = canonical(folder);
    if (depth < 0 || seen.has(real)) return [];
    seen.add(real);
    return entriesOf(folder)
      .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        const kind = entry.isSymbolicLink() ? statIfAny(path) : entry;
        if (kind?.isDirectory()) return walk(path, depth - 1);
        return kind?.isFile() && path.endsWith(extension) ? [path] : [];
      });
  };
  return walk(root, options.depth ?? Infinity);
}
