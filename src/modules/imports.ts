// The files that a checked module rests on, and whether they are still as they were read.

import { memoized } from '../core/memo.ts';
import { statIfAny } from '../io/paths.ts';
import { stampOf } from '../io/watch.ts';
import { Finder, isInside, type SearchPath } from './locate.ts';
import { type Checked, type Module, notWaiting } from './module.ts';

export const importsOf = memoized(({ declarations }: Module): readonly Checked[] =>
  notWaiting(declarations).filter(({ syntax }) => syntax.kind === 'import'),
);

/** `module` and all that it imports, however indirectly, short of those in `seen`. Adds to `seen`. */
export function withImports(module: Module, seen = new Set<Module>()): Module[] {
  const found: Module[] = [];
  const reach = (next: Module | undefined): void => {
    if (!next || seen.has(next)) return;
    seen.add(next);
    found.push(next);
  };
  reach(module);
  for (const each of found) for (const { outcome } of importsOf(each)) reach(outcome.imported);
  return found;
}

/** What the file system said of a module's file when it was last seen to hold the module's text. */
const stamps = new WeakMap<Module, string>();

/** A file that is younger could change again without its times showing it. */
const COARSEST_CLOCK_MS = 2000;

/** One look at the disk. It is taken before every step, so it reads as little as it can. */
export class Changes {
  private readonly finder: Finder;

  constructor(
    private readonly searchPath: SearchPath,
    private readonly read: (path: string) => string | Error,
  ) {
    this.finder = new Finder(searchPath);
  }

  /** The module's own file if it was edited, and each import that now leads to another file. */
  of(module: Module): string[] {
    return this.isEdited(module) ? [module.path] : this.redirected(module);
  }

  redirected(module: Module): string[] {
    if (isInside(this.searchPath.library, module.path)) return [];
    return importsOf(module).flatMap(({ syntax, outcome: { imported, problems } }) => {
      const wasMissing = problems.some(({ code }) => code === 'import-not-found');
      if (syntax.kind !== 'import' || !(imported || wasMissing)) return [];
      const path = this.finder.find(syntax.path.text, module.path);
      return path === imported?.path ? [] : [path ?? imported!.path];
    });
  }

  private isEdited(module: Module): boolean {
    if (this.searchPath.buffers?.has(module.path)) return false;
    const stamp = stampOf(module.path);
    if (stamps.get(module) === stamp) return false;
    const age = Date.now() - (statIfAny(module.path)?.ctimeMs ?? 0);
    const text = this.read(module.path);
    const wasUnreadable = module.text === '' && module.status === 'error';
    const isSame =
      typeof text === 'string' ? !wasUnreadable && text === module.text : wasUnreadable;
    if (isSame && age > COARSEST_CLOCK_MS) stamps.set(module, stamp);
    return !isSame;
  }
}
