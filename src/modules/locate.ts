// Finding the file that an import names.

import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { decodeSource } from '../syntax/encoding.ts';

export interface SearchPath {
  readonly includes: readonly string[];
  /** The folder of the bundled library. */
  readonly library: string;
}

/** One name for a file however it is reached, so that it is checked once. */
export function canonical(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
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

export function findFile(importPath: string, folders: readonly string[]): string | undefined {
  const found = folders.map((folder) => join(folder, fileOf(importPath))).find(isFile);
  return found && canonical(found);
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** From the nearest `.cedille/options` at or above `folder`; they are relative to its project. */
function importDirectories(folder: string): string[] {
  const options = join(folder, '.cedille', 'options');
  if (!isFile(options)) return dirname(folder) === folder ? [] : importDirectories(dirname(folder));
  let text: string;
  try {
    text = decodeSource(readFileSync(options)).text;
  } catch {
    return [];
  }
  const withoutComments = text.replace(/("[^"\n]*")|(?:--|%).*/gu, '$1');
  const list = /import-directories\s*=((?:\s*"[^"]*")*)/u.exec(withoutComments)?.[1] ?? '';
  return [...list.matchAll(/"([^"]*)"/gu)].map(([, directory]) => resolve(folder, directory!));
}

const DEEPEST_MODULE = 4;

/** The modules under a folder, by the names that would import them from there. */
export function modulesUnder(
  root: string,
  folder = root,
  depth = 0,
): { name: string; path: string }[] {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
  return entries
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory())
        return depth < DEEPEST_MODULE ? modulesUnder(root, path, depth + 1) : [];
      if (!entry.name.endsWith('.ced')) return [];
      return [{ name: relative(root, path).slice(0, -'.ced'.length).split(sep).join('.'), path }];
    });
}
