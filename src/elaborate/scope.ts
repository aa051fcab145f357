// Top-level names, and the definitions that they stand for.

import { bodyOf, delay } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { applyLike } from './core/build.ts';
import type { Typed } from './core/quote.ts';
import type { Pi } from './core/values.ts';

/** A top-level name. With neither `head` nor `kind`, even its classifier was faulty. */
export interface Definition {
  readonly name: string;
  /** The file that defines it. */
  readonly path: string;
  /** The parameters of its module, which it takes as its first arguments. */
  readonly parameters: readonly Head[];
  readonly head?: Head;
  /** The kernel has no kind definitions: each use is expanded. */
  readonly kind?: { readonly parameters: readonly Head[]; readonly body: Term };
}

/** A definition as some module sees it: applied to a prefix of its module's parameters. */
export class Entry {
  private applied: Typed | undefined = undefined;

  constructor(
    readonly definition: Definition,
    readonly args: readonly Term[],
  ) {}

  /** Only for a definition that has a head. */
  get typed(): Typed {
    const { head, parameters } = this.definition;
    return (this.applied ??= this.args.reduce<Typed>(
      ({ term, type }, argument, i) => ({
        term: applyLike(parameters[i]!, term, argument),
        type: bodyOf(type as Pi, delay(argument)),
      }),
      { term: head!.term, type: head!.classifier! },
    ));
  }
}

interface Binding {
  readonly name: string;
  readonly entry: Entry;
  readonly position: number;
  readonly shadows: Binding | undefined;
}

/** The names `M.x`, which reach a definition that nothing binds, or that a variable hides. */
export interface FullNames {
  readonly find: (name: string) => Entry | undefined;
  /** The module that defines `head`, and the path by which that was imported, if it was. */
  readonly homeOf: (head: Head) => { module: string; importPath?: string } | undefined;
}

const NO_FULL_NAMES: FullNames = { find: () => undefined, homeOf: () => undefined };

/** All the bindings of one file. Scopes are prefixes of it, so making one copies nothing. */
class Table {
  readonly bindings: Binding[] = [];
  readonly byName = new Map<string, Binding>();
  private readonly byHead = new Map<Head, Binding[]>();
  private indexed = 0;

  /** The binding of a file's own definition. */
  named(entry: Entry): Binding[] {
    let binding = this.byName.get(entry.definition.name);
    while (binding && binding.entry !== entry) binding = binding.shadows;
    return binding ? [binding] : [];
  }

  bindingsOf(head: Head): readonly Binding[] {
    for (; this.indexed < this.bindings.length; this.indexed++) {
      const binding = this.bindings[this.indexed]!;
      const key = binding.entry.definition.head;
      if (key) this.byHead.set(key, [binding, ...(this.byHead.get(key) ?? [])]);
    }
    return this.byHead.get(head) ?? [];
  }
}

const NONE: ReadonlyMap<Entry, Entry> = new Map();

/** The top-level names visible at one place in a file. A later name shadows an earlier one. */
export class Scope {
  private constructor(
    private readonly table: Table,
    private readonly size: number,
    /** An import failed, so a name that is not found may not be the user's mistake. */
    readonly incomplete: boolean,
    readonly fullNames: FullNames,
    /** Entries of the table that have since been checked again, and what they are now. */
    readonly replaced: ReadonlyMap<Entry, Entry> = NONE,
  ) {}

  static empty(fullNames = NO_FULL_NAMES): Scope {
    return new Scope(new Table(), 0, false, fullNames);
  }

  /** Only the latest scope of a file can be extended. */
  with(name: string, entry: Entry): Scope {
    const { bindings, byName } = this.table;
    if (bindings.length !== this.size) throw new Error('an earlier scope was extended');
    const binding = { name, entry, position: this.size, shadows: byName.get(name) };
    bindings.push(binding);
    byName.set(name, binding);
    return new Scope(this.table, this.size + 1, this.incomplete, this.fullNames, this.replaced);
  }

  withUnknownNames(): Scope {
    return new Scope(this.table, this.size, true, this.fullNames, this.replaced);
  }

  revised(replaced: ReadonlyMap<Entry, Entry>, fullNames: FullNames): Scope {
    return new Scope(this.table, this.size, this.incomplete, fullNames, replaced);
  }

  lookup(name: string): Entry | undefined {
    const entry = this.find(name)?.entry;
    if (!entry) return this.fullNames.find(name);
    return this.replaced === NONE ? entry : (this.replaced.get(entry) ?? entry);
  }

  /** Everything visible, in the order it came into scope. */
  entries(): { name: string; entry: Entry }[] {
    return this.visible(this.table.bindings.slice(0, this.size));
  }

  /** The visible terms, in the order they came into scope. */
  terms(): Head[] {
    return this.entries()
      .map(({ entry }) => entry.definition.head)
      .filter((head): head is Head => head !== undefined && !head.isType);
  }

  /** The visible names for a definition, latest first. */
  namesOf(head: Head): { name: string; entry: Entry }[] {
    let key: Head | undefined = head;
    for (const [was, now] of this.replaced) {
      if (now.definition.head === head) return this.visible(this.table.named(was));
      if (was.definition.head === head) key = undefined;
    }
    return key ? this.visible(this.table.bindingsOf(key)) : [];
  }

  /** `M.x`, which means `head` with none of its module's parameters given. */
  fullNameOf(head: Head): string | undefined {
    const home = this.fullNames.homeOf(head);
    const name = home && `${home.module}.${head.name}`;
    const entry = name === undefined ? undefined : this.lookup(name);
    return entry?.definition.head === head && entry.args.length === 0 ? name : undefined;
  }

  private visible(bindings: readonly Binding[]): { name: string; entry: Entry }[] {
    const found = bindings.filter((binding) => this.find(binding.name) === binding);
    if (this.replaced === NONE) return found;
    return found.map(({ name, entry }) => ({ name, entry: this.replaced.get(entry) ?? entry }));
  }

  private find(name: string): Binding | undefined {
    let binding = this.table.byName.get(name);
    while (binding && binding.position >= this.size) binding = binding.shadows;
    return binding;
  }
}
