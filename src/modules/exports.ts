// What an import brings into scope. It refers to the imported module and copies nothing, so a
// chain of public imports takes room in proportion to its length.

import { memo, memoized } from '../core/memo.ts';
import type { Entry, Named, Namespace } from '../elaborate/scope.ts';
import type { DeclarationOf, Fixity } from '../syntax/tree.ts';
import { isExported, type Module } from './module.ts';

/** How the importer sees an export, where that is not as the module has it. */
export type View = (entry: Entry, name: string) => Entry;

export const prefixOf = ({ qualifier }: DeclarationOf<'import'>): string =>
  qualifier ? `${qualifier.text}.` : '';

/** Of an operator. This checks nothing. */
export const fixityOf = (entry: Entry | undefined): Fixity | undefined =>
  (entry?.summary ?? entry?.definition)?.operator?.fixity;

export class Import implements Namespace {
  private readonly exports: Exports;
  /** The answers given to the importer. Those that only pass through are not kept. */
  private readonly answers = new Map<string, Entry | undefined>();
  /** Each export is viewed once, so that a second lookup is seen to mean the same. */
  private readonly viewed = new Map<string, Entry>();
  private listed: readonly Named[] | undefined;
  /** By the name that each was defined under, which is its head's. */
  private byOrigin: Map<string, Named[]> | undefined;

  constructor(
    module: Module,
    private readonly prefix: string,
    private readonly view?: View,
  ) {
    this.exports = Exports.of(module);
  }

  lookup(name: string): Entry | undefined {
    let entry = this.answers.get(name);
    if (!entry && !this.answers.has(name)) this.answers.set(name, (entry = this.find(name)));
    return entry;
  }

  entries(): readonly Named[] {
    if (this.listed) return this.listed;
    const found = new Map<string, Entry>();
    this.gather(found, new Set());
    return (this.listed = Array.from(found, ([name, entry]) => ({ name, entry })).reverse());
  }

  /** The symbols of the operators that it brings. */
  operators(): readonly string[] {
    return this.prefix ? [] : this.exports.operators();
  }

  namesOf(name: string): readonly Named[] {
    if (!this.byOrigin) {
      this.byOrigin = new Map();
      for (const named of this.entries()) {
        const key = named.entry.origin.name;
        this.byOrigin.set(key, [named, ...(this.byOrigin.get(key) ?? [])]);
      }
    }
    return this.byOrigin.get(name) ?? [];
  }

  find(name: string): Entry | undefined {
    if (this.answers.has(name)) return this.answers.get(name);
    if (!name.startsWith(this.prefix)) return undefined;
    const entry = this.exports.find(name.slice(this.prefix.length));
    return entry && this.seen(entry, name);
  }

  /** Adds the names that are not yet `found`, latest first. A module adds nothing a second time. */
  gather(found: Map<string, Entry>, visited: Set<Exports>): void {
    if (!this.view && !this.prefix) return this.exports.gather(found, visited);
    const inner = new Map<string, Entry>();
    // Under a prefix the names are new ones, even those of a module that has been visited.
    this.exports.gather(inner, this.prefix ? new Set() : visited);
    for (const [member, entry] of inner) {
      const name = this.prefix + member;
      if (!found.has(name)) found.set(name, this.seen(entry, name));
    }
  }

  private seen(entry: Entry, name: string): Entry {
    const { view } = this;
    return view ? memo(this.viewed, name, () => view(entry, name)) : entry;
  }
}

/** A module's definitions and public imports, over its parameters. */
class Exports {
  static readonly of = memoized((module: Module) => new Exports(module));
  /** Runs of definitions, and the imports between them, latest first. */
  private readonly parts: (Map<string, Entry> | Import)[] = [];
  /** A search that arrives again by another path is answered at once. */
  private last: { name: string; entry: Entry | undefined } | undefined;
  private symbols: readonly string[] | undefined;

  private constructor({ declarations }: Module) {
    let run: Map<string, Entry> | undefined;
    for (const { outcome } of declarations.filter(isExported).reverse()) {
      if (outcome.names) {
        this.parts.push(outcome.names);
        run = undefined;
      }
      for (const [name, entry] of outcome.bindings.toReversed()) {
        if (entry.origin.isPrivate) continue;
        if (!run) this.parts.push((run = new Map<string, Entry>()));
        if (name !== '_' && !run.has(name)) run.set(name, entry);
      }
    }
  }

  find(name: string): Entry | undefined {
    if (this.last?.name === name) return this.last.entry;
    let entry: Entry | undefined;
    for (const part of this.parts) {
      if ((entry = part instanceof Import ? part.find(name) : part.get(name))) break;
    }
    this.last = { name, entry };
    return entry;
  }

  operators(): readonly string[] {
    const symbolsIn = (part: Map<string, Entry> | Import): readonly string[] =>
      part instanceof Import
        ? part.operators()
        : [...part].flatMap(([name, entry]) =>
            fixityOf(entry) && name === entry.origin.name ? [name] : [],
          );
    return (this.symbols ??= [...new Set(this.parts.flatMap(symbolsIn))]);
  }

  gather(found: Map<string, Entry>, visited: Set<Exports>): void {
    if (visited.has(this)) return;
    visited.add(this);
    for (const part of this.parts) {
      if (part instanceof Import) part.gather(found, visited);
      else for (const [name, entry] of part) if (!found.has(name)) found.set(name, entry);
    }
  }
}
