// Finding the file that an import names.

import { dirname, join, relative, resolve, sep } from 'node:path';
import { memo } from '../core/memo.ts';
import { canonical, isFile } from '../io/paths.ts';
import { readTextIfAny } from '../io/read.ts';
import { filesUnder } from '../io/walk.ts';

export interface SearchPath {
  readonly includes: readonly string[];
  /** The folder of the bundled library. */
  readonly library: string;
  /** The paths for which an editor holds a text. They need not be on the disk. */
  readonly buffers?: ReadonlyMap<string, unknown>;
}

export const isInside = (folder: string, path: string): boolean => path.startsWith(folder + sep);

/** `path` as it is shown: relative if it lies under `folder`. */
export function shortPath(path: string, folder = '.'): string {
  const nearby = relative(folder, path);
  return nearby.startsWith('..') ? path : nearby;
}

/** The folders in which the imports of `importer` are looked for, in order. */
export function foldersFor(importer: string, { includes, library }: SearchPath): string[] {
  // The library's own imports must not be caught by a user's module of the same name.
  if (isInside(library, importer)) return [library];
  const beside = dirname(importer);
  return [...new Set([beside, ...includes, ...importDirectories(beside), library])];
}

/** `Data.Nat` is `Data/Nat.ced`; `../` and `/` mean what they do in a path. */
export const fileOf = (importPath: string): string =>
  `${importPath.replace(/(?<!\.)\.(?![./])/gu, '/')}.ced`;

export function findFile(
  importPath: string,
  folders: readonly string[],
  buffers?: SearchPath['buffers'],
): string | undefined {
  const exists = (path: string): boolean => buffers?.has(path) || isFile(path);
  const found = folders.map((folder) => join(folder, fileOf(importPath))).find(exists);
  return found && canonical(found);
}

/** One look at the disk: it asks nothing twice, and so must not outlive a change. */
export class Finder {
  private readonly folders = new Map<string, string[]>();
  private readonly files = new Map<string, string | undefined>();

  constructor(private readonly searchPath: SearchPath) {}

  foldersFor(importer: string): string[] {
    return memo(this.folders, dirname(importer), () => foldersFor(importer, this.searchPath));
  }

  find(importPath: string, importer: string): string | undefined {
    const folders = this.foldersFor(importer);
    const key = `${importPath} ${folders[0]}`;
    return memo(this.files, key, () => findFile(importPath, folders, this.searchPath.buffers));
  }
}

/** From the nearest `.cedille/options` at or above `folder`; they are relative to its project. */
function importDirectories(folder: string): string[] {
  const options = join(folder, '.cedille', 'options');
  if (!isFile(options)) return dirname(folder) === folder ? [] : importDirectories(dirname(folder));
  const text = readTextIfAny(options) ?? '';
  const withoutComments = text.replace(/("[^"\n]*")|(?:--|%).*/gu, '$1');
  const list = /import-directories\s*=((?:\s*"[^"]*")*)/u.exec(withoutComments)?.[1] ?? '';
  return [...list.matchAll(/"([^"]*)"/gu)].map(([, directory]) => resolve(folder, directory!));
}

const DEEPEST_MODULE = 4;

/** The modules under a folder, by the names that would import them from there. */
export function modulesUnder(root: string): { name: string; path: string }[] {
  return filesUnder(root, '.ced', { depth: DEEPEST_MODULE, onUnreadable: () => undefined }).map(
    (path) => ({
      name: relative(root, path).slice(0, -'.ced'.length).split(sep).join('.'),
      path,
    }),
  );
}
