// The files of one run: each is read and checked once, however often it is imported.

import { basename, resolve } from 'node:path';
import type { Context } from '../elaborate/context.ts';
import { fail, Failure } from '../elaborate/failure.ts';
import { rootContext } from '../elaborate/rules/reread.ts';
import { Scope } from '../elaborate/scope.ts';
import { NotText } from '../io/encoding.ts';
import { canonical } from '../io/paths.ts';
import { TooLarge } from '../io/read.ts';
import { reason } from '../io/reason.ts';
import { Store } from '../io/store.ts';
import { parseDeclarations } from '../syntax/parse.ts';
import { readSource } from '../syntax/source.ts';
import { type Declaration, type Name, nowhere, type Span } from '../syntax/tree.ts';
import { checkModule, deferModule, recallModule } from './check.ts';
import { type BlockTask, checkDeclaration, type Services } from './declare.ts';
import { Draft } from './draft.ts';
import { ModuleNames } from './full-names.ts';
import { Changes, importsOf, withImports } from './imports.ts';
import { LibraryIndex } from './library-index.ts';
import { asFailure, Cancelled, DEFAULT_FUEL, metered } from './limits.ts';
import { cachedListings, libraryListings, type Listing, type Listings } from './listing.ts';
import { fileOf, Finder, isInside, modulesUnder, type SearchPath, shortPath } from './locate.ts';
import { isError, linesOf, type Checked, type Module, type Outcome } from './module.ts';
import { Recall } from './recall.ts';

interface WorkspaceOptions {
  readonly includes: readonly string[];
  /** The folder of the bundled library. */
  readonly library: string;
  readonly checkBlocks: (workspace: Workspace, task: BlockTask) => Outcome;
  readonly fuel?: number | undefined;
  /** Holds the listings of the files that earlier runs have checked. */
  readonly cache?: { readonly folder: string; readonly build: number } | undefined;
  /** Polled during work, which then ends by throwing `Cancelled`. */
  readonly isCancelled?: (() => boolean) | undefined;
  /** Told each file as its checking starts. */
  readonly onProgress?: ((path: string) => void) | undefined;
  /** Told what a long search is trying. */
  readonly onActivity?: ((text: string) => void) | undefined;
}

export class Workspace {
  readonly fuel: number;
  readonly searchPath: SearchPath;
  private readonly index: LibraryIndex;
  private readonly bundled: Listings;
  private listings: Listings | undefined;
  private finder: Finder;
  private readonly modules = new Map<string, Module>();
  /** The texts that stand in for files, each with the last check of any version of it. */
  private readonly buffers = new Map<string, { text: string; previous?: Module | undefined }>();
  /** The chain of imports that is being followed. */
  private readonly loading: string[] = [];
  private hasMetCycle = false;

  constructor(private readonly options: WorkspaceOptions) {
    this.fuel = options.fuel ?? DEFAULT_FUEL;
    this.searchPath = {
      includes: options.includes.map((folder) => resolve(folder)),
      library: canonical(options.library),
      buffers: this.buffers,
    };
    this.finder = new Finder(this.searchPath);
    this.index = new LibraryIndex(this.searchPath.library);
    this.bundled = libraryListings(this.searchPath.library);
    const { cache } = options;
    this.listings = cache && cachedListings(new Store(cache.folder, cache.build), this.fuel);
  }

  /** Has each of the file's declarations checked, even if it is of the library, unless it is cached. */
  checkFile(path: string): Module {
    // What the files of a cycle see of each other depends on which of them it was entered by.
    if (this.hasMetCycle)
      this.forget(({ problems }) => problems.some(({ code }) => code === 'import-cycle'));
    this.hasMetCycle = false;
    const module = this.open(path);
    if (module.isDeferred) for (const { outcome } of module.declarations) void outcome.proved;
    return module;
  }

  /** The last first, as another thread is taking them from the first. */
  openImportsOf(path: string): void {
    const text = readText(path);
    for (const syntax of text instanceof Failure ? [] : parseDeclarations(text).reverse()) {
      const found = syntax.kind === 'import' && this.finder.find(syntax.path.text, canonical(path));
      if (found) this.open(found);
    }
  }

  /** For the build, which has removed the listings that there were. */
  listLibrary(): void {
    this.listings = this.bundled;
    for (const { path } of modulesUnder(this.searchPath.library)) this.open(path);
  }

  /** A file that cannot be read gives a module with that error and no text. */
  open(path: string): Module {
    return this.opened(canonical(path));
  }

  private opened(path: string): Module {
    let module = this.modules.get(path);
    if (!module) {
      const [text, buffer] = [this.textOf(path), this.buffers.get(path)];
      if (buffer) module = buffer.previous = this.checkText(path, buffer.text, buffer.previous);
      else module = text instanceof Failure ? unreadable(path, text) : this.fromText(path, text);
      this.modules.set(path, module);
    }
    return module;
  }

  textOf(path: string): string | Failure {
    return this.buffers.get(path)?.text ?? readText(path);
  }

  /** Has `text` stand in for the file, for importers too. With none, `followDisk` goes back to that. */
  setBuffer(path: string, text: string | undefined): void {
    if (text === undefined) return void this.buffers.delete(path);
    const known = this.modules.get(path);
    // What comes from a listing cannot be edited.
    const previous = known && !known.keys ? known : this.buffers.get(path)?.previous;
    this.buffers.set(path, { text, previous });
    const isUnreadable = text === '' && known?.status === 'error';
    // Looking at a file of the library must not have all that imports it checked in full.
    const isCached = known?.keys && !known.isDeferred;
    if (known?.text !== text || isCached || isUnreadable) this.forget((module) => module === known);
  }

  private fromText(path: string, text: string): Module {
    const services = this.servicesFor(path);
    const deferred = (listing: Listing | undefined): Module | undefined =>
      listing?.text === text
        ? this.whileLoading(path, () => deferModule(services, listing))
        : undefined;
    const bundled = isInside(this.searchPath.library, path) && deferred(this.bundled.read(path));
    if (bundled) return { ...bundled, isDeferred: true };
    const { listings } = this;
    const old = listings?.read(path);
    const unchanged = deferred(old);
    if (unchanged) return unchanged;
    this.options.onProgress?.(path);
    if (!listings) return this.checkText(path, text);
    const recall = new Recall(services, text, old, listings.dear);
    const module = this.whileLoading(path, () => recallModule(recall, text));
    const listing = recall.listing();
    const isNews = listing && (listing.keys.whole !== old?.keys.whole || text !== old.text);
    if (isNews) services.metered(() => listings.write(module, listing), true);
    return { ...module, keys: listing?.keys };
  }

  /** Checks `text` as if it were the file `path`, keeping what still holds of `previous`. */
  checkText(path: string, text: string, previous?: Module): Module {
    path = canonical(path);
    const earlier = previous?.path === path ? previous : undefined;
    return this.whileLoading(path, () => checkModule(this.servicesFor(path), text, earlier));
  }

  private whileLoading<T>(path: string, work: () => T): T {
    if (this.loading.length === 0) this.finder = new Finder(this.searchPath);
    this.loading.push(path);
    try {
      return work();
    } finally {
      this.loading.pop();
    }
  }

  /** Forgets each file that has changed on disk or has errors, and whatever imports one. */
  refresh(): void {
    const changes = new Changes(this.searchPath, readText);
    this.forget((module) => module.status === 'error' || changes.of(module).length > 0);
  }

  /** Forgets only what has changed on disk, and names the changed files that `document` rests on. */
  followDisk(document: Module | undefined): string[] {
    const changes = new Changes(this.searchPath, readText);
    // The bundled library changes only under someone who works on it. `refresh` still looks.
    const isInLibrary = !document || isInside(this.searchPath.library, document.path);
    this.forget((module) => (isInLibrary || !module.isDeferred) && changes.of(module).length > 0);
    if (!document) return [];
    const forgotten = withImports(document)
      .slice(1)
      .filter((module) => this.modules.get(module.path) !== module);
    return [
      ...new Set([...changes.redirected(document), ...forgotten.flatMap((m) => changes.of(m))]),
    ];
  }

  private forget(isOutdated: (module: Module) => boolean): void {
    const isStale = ({ outcome: { imported } }: Checked): boolean =>
      !!imported && this.modules.get(imported.path) !== imported;
    // A module is stored after those it imports, so one pass reaches every importer.
    for (const [path, module] of this.modules)
      if (importsOf(module).some(isStale) || isOutdated(module)) this.modules.delete(path);
  }

  /** A workspace that starts with what this one has checked, and goes its own way. */
  fork(): Workspace {
    const fork = new Workspace(this.options);
    for (const [path, module] of this.modules) fork.modules.set(path, module);
    for (const [path, buffer] of this.buffers) fork.buffers.set(path, { ...buffer });
    return fork;
  }

  filesRead(): string[] {
    return [...this.modules.keys()];
  }

  /** Anything that evaluates, substitutes or displays terms must run inside this. */
  metered<T>(work: () => T, fuel: number = this.fuel): T {
    return metered(fuel, this.options.isCancelled, work);
  }

  announce(activity: string): void {
    this.options.onActivity?.(activity);
  }

  /** The user's view of an error thrown by elaboration. Any other error is thrown on. */
  explain(error: unknown, at: Span): Failure {
    const failure = asFailure(error, at, this.fuel);
    const homes = failure.unknownName ? this.index.modulesDefining(failure.unknownName) : [];
    if (homes.length === 0) return failure;
    const advice = `The library has it: import ${homes.join(' or ')}.`;
    const remedy = { kind: 'import', module: homes[0]! } as const;
    return new Failure(
      failure.code,
      failure.span,
      `${failure.message}\n${advice}`,
      undefined,
      remedy,
    );
  }

  /** A declaration of `module`, to be worked on in memory. `context` is what it is to see. */
  draftOf(module: Module, { syntax, outcome }: Checked, context: Context): Draft {
    const services = this.servicesFor(module.path);
    return new Draft(context, syntax, outcome, (...args) => checkDeclaration(services, ...args));
  }

  /** The same, with each block as a hole. It is first checked in `own`. */
  draftWithoutBlocks(module: Module, { syntax, context }: Checked, own = context.restart()): Draft {
    const services = {
      ...this.servicesFor(module.path),
      checkBlocks: ({ outcome }: BlockTask) => outcome,
    };
    const check = (...args: [Context, Declaration]): Outcome => checkDeclaration(services, ...args);
    return new Draft(context, syntax, check(own, syntax), check);
  }

  private servicesFor(path: string): Services {
    const trusted = isInside(this.searchPath.library, path);
    return {
      path,
      // A low budget is meant for the user's own terms.
      metered: (work, generated) => {
        if (this.options.isCancelled?.()) throw new Cancelled();
        return this.metered(
          work,
          trusted || generated ? Math.max(this.fuel, DEFAULT_FUEL) : this.fuel,
        );
      },
      explain: (error, at) => this.explain(error, at),
      load: (name) => this.load(name, path),
      blame,
      checkBlocks: (task) => this.options.checkBlocks(this, task),
    };
  }

  private load(name: Name, importer: string): Module {
    const path = this.finder.find(name.text, importer);
    if (!path) {
      const places = this.finder
        .foldersFor(importer)
        .map((folder) => `\n  ${folder}`)
        .join('');
      return fail(
        'import-not-found',
        name,
        `There is no module ${name.text}. Its file ${fileOf(name.text)} is in none of:${places}`,
      );
    }
    if (this.loading.includes(path)) {
      this.hasMetCycle = true;
      const cycle = [...this.loading.slice(this.loading.indexOf(path)), path].map((each) =>
        shortPath(each),
      );
      return fail('import-cycle', name, `These imports form a cycle: ${cycle.join(' ➔ ')}`);
    }
    return this.opened(path);
  }
}

/** The first error of an imported file, followed through its own imports to where it is. */
function blame(name: Name, module: Module): Failure {
  const faulty = module.declarations.find(({ outcome }) => outcome.problems.some(isError));
  const first = module.problems.find(isError)!;
  if (first.code === 'import-cycle') return new Failure(first.code, name, first.message);
  if (first.code === 'import-failed' && faulty?.outcome.imported)
    return blame(name, faulty.outcome.imported);
  const { line, column } = linesOf(module).locate(first.start);
  const place = `${shortPath(module.path)}:${line}:${column}`;
  return new Failure(
    'import-failed',
    name,
    `${name.text} cannot be relied on, because of an error at ${place}:\n${first.message}`,
  );
}

export function readText(path: string): string | Failure {
  try {
    return readSource(path, { streams: true }).text;
  } catch (error) {
    if (error instanceof NotText) return new Failure('unreadable', nowhere, error.message);
    const code = error instanceof TooLarge ? 'limit' : 'unreadable';
    return new Failure(code, nowhere, `${basename(path)} cannot be read: ${reason(error)}.`);
  }
}

function unreadable(path: string, { code, message }: Failure): Module {
  const problems = [{ severity: 'error', code, message, ...nowhere } as const];
  return {
    path,
    text: '',
    declarations: [],
    context: rootContext(Scope.empty()),
    fullNames: new ModuleNames(),
    problems,
    goals: [],
    status: 'error',
  };
}
