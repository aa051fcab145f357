// Every module that the document could import, and the document itself.

import { basename } from 'node:path';
import { quote } from '../core/quote.ts';
import { Display } from '../elaborate/display/display.ts';
import type { Entry } from '../elaborate/scope.ts';
import { Cancelled } from '../modules/limits.ts';
import { canonical } from '../io/paths.ts';
import { findFile, foldersFor, isInside, modulesUnder } from '../modules/locate.ts';
import type { Checked, Module } from '../modules/module.ts';
import { type Item, type Outline, outlineOf } from '../modules/outline.ts';
import { reparse } from '../modules/reparse.ts';
import { readText, type Workspace } from '../modules/workspace.ts';
import type { Proof } from '../document/proof.ts';
import * as build from '../syntax/build.ts';
import type { Expr } from '../syntax/tree.ts';
import type { CommandCall } from './command.ts';

/** What is kept between queries. */
interface Shelf {
  /** Apart from the document's, which must not come to import a file as it was when browsed. */
  readonly workspace: Workspace;
  readonly outlines: Map<string, Outline>;
}

const shelves = new WeakMap<Workspace, Shelf>();

/** A definition in its checked module. */
export interface Located {
  readonly outline: Outline;
  readonly declaration: Checked;
  /** As its own module sees it. */
  readonly entry: Entry;
}

/** What imports from `path` can find: each file once, and each name once, the library's last. */
export function importable(workspace: Workspace, path: string): { name: string; path: string }[] {
  const { library } = workspace.searchPath;
  const [names, paths] = [new Set<string>(), new Set([path])];
  return foldersFor(path, workspace.searchPath).flatMap((folder) =>
    modulesUnder(folder)
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((found) => {
        const file = canonical(found.path);
        const isMisnamed = folder !== library && isInside(library, file);
        if (isMisnamed || names.has(found.name) || paths.has(file)) return [];
        names.add(found.name);
        paths.add(file);
        return [{ name: found.name, path: file }];
      }),
  );
}

export class Catalogue {
  readonly proof: Proof;
  readonly own: Outline;
  private readonly isCancelled: (() => boolean) | undefined;
  private readonly visible = new Set<string>();
  private readonly shelf: Shelf;
  private isFresh = false;
  private listed: Outline[] | undefined;

  constructor({ proof, options }: Pick<CommandCall, 'proof' | 'options'>) {
    const { path, text, declarations } = proof.module;
    const { workspace } = proof;
    this.proof = proof;
    this.shelf = shelves.get(workspace) ?? { workspace: workspace.fork(), outlines: new Map() };
    shelves.set(workspace, this.shelf);
    this.isCancelled = options.isCancelled;
    this.own = outlineOf(basename(path, '.ced'), path, text, declarations);
    for (const { entry } of proof.context.scope.entries()) {
      this.visible.add(`${entry.origin.path} ${entry.origin.name}`);
    }
  }

  /** The document, the user's modules, then the library's. */
  get modules(): readonly Outline[] {
    return (this.listed ??= [
      ...(this.own.items.length > 0 ? [this.own] : []),
      ...importable(this.proof.workspace, this.own.path).map(({ name, path }) =>
        this.read(name, path),
      ),
    ]);
  }

  /** The module that an import of `name` in `importer` means. */
  find(name: string, importer = this.own): Outline | undefined {
    if (importer === this.own && name === importer.name) return importer;
    const path = findFile(name, foldersFor(importer.path, this.proof.workspace.searchPath));
    return path === undefined ? undefined : this.read(name, canonical(path));
  }

  at(path: string): Outline {
    if (path === this.own.path) return this.own;
    const listed = this.modules.find((outline) => outline.path === path);
    return listed ?? this.read(basename(path, '.ced'), path);
  }

  /** A module and all that it re-exports, each once. */
  withReexports(outline: Outline, found = new Map<string, Outline>()): Outline[] {
    if (!found.has(outline.path)) {
      found.set(outline.path, outline);
      for (const name of outline.reexports) {
        const other = this.find(name, outline);
        if (other) this.withReexports(other, found);
      }
    }
    return [...found.values()];
  }

  isInScope({ path }: Outline, name: string): boolean {
    return path === this.own.path || this.visible.has(`${path} ${name}`);
  }

  /** Some of each part is enough, since the document may shadow names. */
  isImported(outline: Outline): boolean {
    const parts = this.withReexports(outline).filter(({ items }) => items.length > 0);
    const isSeen = (part: Outline): boolean =>
      part.items.some(({ name }) => this.isInScope(part, name));
    return parts.length > 0 && parts.every(isSeen);
  }

  checked(outline: Outline): Module {
    if (outline.path === this.own.path) return this.proof.module;
    const { workspace } = this.shelf;
    if (!this.isFresh) workspace.refresh();
    this.isFresh = true;
    return workspace.open(outline.path);
  }

  locate(outline: Outline, name: string): Located | undefined {
    for (const declaration of this.checked(outline).declarations.toReversed()) {
      const entry = declaration.outcome.bindings.find(([bound]) => bound === name)?.[1];
      if (entry) return { outline, declaration, entry };
    }
    return undefined;
  }

  /** Only a type that the text leaves out takes checking. It is `_` if there is none. */
  typeOf(outline: Outline, { name, type }: Item): Expr {
    if (type) return type;
    const entry = this.locate(outline, name)?.entry;
    if (!entry?.definition.head) return build.name('_');
    const display = new Display(this.checked(outline).context);
    return this.proof.workspace.metered(() => display.expr(quote(entry.typed.type)));
  }

  private read(name: string, path: string): Outline {
    if (this.isCancelled?.()) throw new Cancelled();
    const known = this.shelf.outlines;
    const read = readText(path);
    const text = typeof read === 'string' ? read : '';
    let outline = known.get(path);
    if (outline?.text !== text) {
      known.set(path, (outline = outlineOf(name, path, text, reparse(text))));
    }
    return { ...outline, name };
  }
}
