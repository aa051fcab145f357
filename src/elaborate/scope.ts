// Top-level names, and the definitions that they stand for.

import { unbilled } from './scoped.ts';
import { bodyOf, delay } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import type { Operators } from '../syntax/desugar.ts';
import type { Fixity } from '../syntax/tree.ts';
import { Bindings } from './bindings.ts';
import { applyLike } from '../core/build.ts';
import type { Typed } from '../core/quote.ts';
import type { Pi } from '../core/values.ts';
import type { Sieve, Summary } from './summary.ts';

/** A top-level name. With neither `head` nor `kind`, even its classifier was faulty. */
export interface Definition {
  readonly name: string;
  /** The file that defines it. */
  readonly path: string;
  /** The parameters of its module, which it takes as its first arguments. */
  readonly parameters: readonly Head[];
  readonly head?: Head;
  /** It is marked `@[simp]`. */
  readonly isSimp?: boolean;
  /** The kernel has no kind definitions: each use is expanded. */
  readonly kind?: { readonly parameters: readonly Head[]; readonly body: Term };
  /** For an operator, whose name is its symbol. It has the parameters of what it stands for. */
  readonly operator?: { readonly fixity: Fixity; readonly target: Definition };
}

/** An operator is also bound under this name, by which what it stands for finds it. */
export const operatorKey = (target: string): string => `infix ${target}`;

/** A definition as some module sees it: applied to a prefix of its module's parameters. */
export class Entry {
  private applied: Typed | undefined = undefined;
  private target: Entry | undefined = undefined;

  constructor(
    private readonly defined: Definition | undefined,
    private readonly given: readonly Term[],
    /** For a library definition, which is checked only once `definition` or `args` is read. */
    readonly summary?: Summary,
  ) {}

  get definition(): Definition {
    return this.defined!;
  }

  get args(): readonly Term[] {
    return this.given;
  }

  /** Where it is defined, and under which name. This checks nothing. */
  get origin(): Pick<Definition, 'name' | 'path'> {
    return this.summary ?? this.definition;
  }

  /** What an operator stands for; any other entry stands for itself. */
  get meaning(): Entry {
    const { operator } = this.definition;
    return operator ? (this.target ??= new Entry(operator.target, this.args)) : this;
  }

  /** Only for a definition that has a head. */
  get typed(): Typed {
    const { head, parameters } = this.definition;
    return (this.applied ??= this.args.reduce<Typed>(
      ({ term, type }, argument, i) => ({
        term: applyLike(parameters[i]!, term, argument),
        type: unbilled(() => bodyOf(type as Pi, delay(argument))),
      }),
      { term: head!.term, type: head!.classifier! },
    ));
  }
}

export class DeferredEntry extends Entry {
  private checked: Entry | undefined = undefined;

  constructor(
    summary: Summary,
    private readonly check: () => Entry,
  ) {
    super(undefined, [], summary);
  }

  override get definition(): Definition {
    return (this.checked ??= this.check()).definition;
  }

  override get args(): readonly Term[] {
    return (this.checked ??= this.check()).args;
  }
}

export interface Named {
  readonly name: string;
  readonly entry: Entry;
}

/** The names that one import brings. */
export interface Namespace {
  lookup(name: string): Entry | undefined;
  /** In the order they came into scope. */
  entries(): readonly Named[];
  /** Latest first. */
  namesOf(head: Head): readonly Named[];
}

/** The names `M.x`, which reach a definition that nothing binds, or that a variable hides. */
export interface FullNames {
  find(name: string, scope: Scope): Entry | undefined;
  homeOf(head: Head, scope: Scope): Home | undefined;
  /** Where a file comes when the imports are followed depth first. The importer itself is last. */
  positionOf(path: string): number;
}

/** The module that has a definition, and the path by which that was imported, if it was. */
export interface Home {
  readonly module: string;
  readonly importPath?: string;
  /** An import that brings it and leaves out arguments, with their parameters in their place. */
  readonly fullImport?: string;
}

const termIn = ({ definition: { head } }: Entry): Head[] => (head && !head.isType ? [head] : []);

const NONE: ReadonlyMap<Entry, Entry> = new Map();

/**
 * The top-level names visible at one place in a file. A later name shadows an earlier one.
 * Scopes are persistent: any may be extended, and the versions of a file share what they agree on.
 */
export class Scope {
  private constructor(
    private readonly bindings: Bindings<Entry, Namespace>,
    /** An import failed, so a name that is not found may not be the user's mistake. */
    readonly incomplete: boolean,
    private readonly fullNames: FullNames | undefined,
    /** Entries that have been checked again since they were bound, and what they are now. */
    readonly replaced: ReadonlyMap<Entry, Entry>,
  ) {}

  static empty(): Scope {
    return new Scope(Bindings.empty(), false, undefined, NONE);
  }

  with(name: string, entry: Entry): Scope {
    return new Scope(
      this.bindings.with(name, entry),
      this.incomplete,
      this.fullNames,
      this.replaced,
    );
  }

  withImport(names: Namespace): Scope {
    return new Scope(
      this.bindings.withImport(names),
      this.incomplete,
      this.fullNames,
      this.replaced,
    );
  }

  withFullNames(fullNames: FullNames): Scope {
    return new Scope(this.bindings, this.incomplete, fullNames, this.replaced);
  }

  withUnknownNames(): Scope {
    return new Scope(this.bindings, true, this.fullNames, this.replaced);
  }

  /** A new object even if nothing is replaced, so what tactics index by this scope is left behind. */
  revised(replaced: ReadonlyMap<Entry, Entry> = this.replaced): Scope {
    return new Scope(this.bindings, this.incomplete, this.fullNames, replaced);
  }

  lookup(name: string): Entry | undefined {
    const entry = this.bindings.find(name);
    return entry ? this.current(entry) : this.fullNames?.find(name, this);
  }

  /** The file's own definition of `name`, even if a later import hides it. */
  own(name: string): Entry | undefined {
    const entry = this.bindings.own(name);
    return entry && this.current(entry);
  }

  /** The visible names, in the order they came into scope; of the library's, the terms that pass. */
  entries(sieve?: Sieve): Named[] {
    return this.everything().filter(({ entry, entry: { summary } }) => {
      if (!summary) return !entry.definition.operator;
      return sieve ? summary.statement && sieve(summary.statement, summary) : !summary.operator;
    });
  }

  operators(): Operators {
    return new Map(
      this.everything().flatMap(({ name, entry }) => {
        if (name !== entry.origin.name) return [];
        if (entry.summary) return entry.summary.operator ? [[name, entry.summary.operator]] : [];
        const { operator } = entry.definition;
        return operator ? [[name, { fixity: operator.fixity, name: operator.target.name }]] : [];
      }),
    );
  }

  /** The visible operator that stands for a definition. */
  operatorFor(head: Head): Entry | undefined {
    const definition = this.bindings.find(operatorKey(head.name))?.definition;
    const entry = definition && this.lookup(definition.name);
    return entry?.definition.operator?.target.head === head ? entry : undefined;
  }

  private everything(): Named[] {
    const visible: Named[] = [];
    const seen = new Set<string>();
    const add = (name: string, entry: Entry): void => {
      if (!seen.has(name)) visible.push({ name, entry: this.current(entry) });
      seen.add(name);
    };
    for (const link of this.bindings.latestFirst()) {
      if ('name' in link) add(link.name, link.value);
      else for (const { name, entry } of link.names.entries().toReversed()) add(name, entry);
    }
    return visible.reverse();
  }

  /** The visible terms, in the order they came into scope. */
  terms(sieve: Sieve): Head[] {
    return this.entries(sieve).flatMap(({ entry }) => termIn(entry));
  }

  /** The first `count` of the visible terms that were defined after `head`. */
  termsAfter({ order }: Head, count: number): Head[] {
    const boundOf = (entry: Entry): number =>
      entry.summary?.orderBound ?? entry.definition.head?.order ?? -1;
    const later = this.entries((_, { orderBound }) => orderBound > order).map(({ entry }) => entry);
    const found: Head[] = [];
    let bound = -1;
    for (const entry of later.sort((a, b) => boundOf(a) - boundOf(b))) {
      if (found.length >= count && boundOf(entry) > bound) break;
      bound = boundOf(entry);
      found.push(...termIn(entry).filter((head) => head.order > order));
    }
    return found.sort((a, b) => a.order - b.order).slice(0, count);
  }

  /** The visible names for a definition, latest first. */
  namesOf(head: Head): Named[] {
    const own = this.own(head.name);
    const bound =
      own?.definition.head === head
        ? [{ name: head.name, entry: own }]
        : this.bindings.imports().flatMap((names) => names.namesOf(head));
    return bound.filter(
      ({ name, entry }, i) =>
        this.lookup(name) === entry && bound.findIndex((each) => each.name === name) === i,
    );
  }

  /** Compares definitions with heads. Between files, `order` would depend on what was loaded before. */
  earlierFirst(a: Definition, b: Definition): number {
    const position = ({ path }: Definition): number => this.fullNames?.positionOf(path) ?? 0;
    return (a.path !== b.path && position(a) - position(b)) || a.head!.order - b.head!.order;
  }

  homeOf(head: Head): Home | undefined {
    return this.fullNames?.homeOf(head, this);
  }

  /** `M.x`, which means `head` with none of its module's parameters given. */
  fullNameOf(head: Head): string | undefined {
    const home = this.homeOf(head);
    const name = home && `${home.module}.${head.name}`;
    const entry = name === undefined ? undefined : this.lookup(name);
    return entry?.definition.head === head && entry.args.length === 0 ? name : undefined;
  }

  private current(entry: Entry): Entry {
    return this.replaced === NONE ? entry : (this.replaced.get(entry) ?? entry);
  }
}
