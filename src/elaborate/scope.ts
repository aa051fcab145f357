// Top-level names, and the definitions that they stand for.

import { applyLike } from '../core/build.ts';
import type { Typed } from '../core/quote.ts';
import type { Pi } from '../core/values.ts';
import { bodyOf, delay } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import type { Operators } from '../syntax/desugar.ts';
import { CONNECTIVES } from '../syntax/operators.ts';
import type { Fixity, Mark } from '../syntax/tree.ts';
import { Bindings } from './bindings.ts';
import { type Dependency, type Query, Recorder } from './dependencies.ts';
import { unbilled } from './scoped.ts';
import type { Summary } from './summary.ts';

/** A top-level name. With neither `head` nor `kind`, even its classifier was faulty. */
export interface Definition {
  readonly name: string;
  /** The file that defines it. */
  readonly path: string;
  /** The parameters of its module, which it takes as its first arguments. */
  readonly parameters: readonly Head[];
  readonly head?: Head;
  readonly mark?: Mark | undefined;
  /** Importers do not see it. */
  readonly isPrivate?: boolean | undefined;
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
    /** For a listed definition, which is checked only once `definition` or `args` is read. */
    readonly summary?: Summary,
  ) {}

  get definition(): Definition {
    return this.defined!;
  }

  get args(): readonly Term[] {
    return this.given;
  }

  /** Where it is defined, and under which name. This checks nothing. */
  get origin(): Pick<Definition, 'name' | 'path' | 'isPrivate'> {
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
  /** Of the definitions that were made under `name`, latest first. */
  namesOf(name: string): readonly Named[];
}

/** The names `M.x`, which reach a definition that nothing binds, or that a variable hides. */
export interface FullNames {
  find(name: string, scope: Scope): Entry | undefined;
  homeOf(head: Head, scope: Scope): Home | undefined;
  /** Where a file comes when the imports are followed depth first. The importer is at infinity. */
  positionOf(path: string): number;
}

/** The module that has a definition, and the path by which that was imported, if it was. */
export interface Home {
  readonly module: string;
  readonly importPath?: string;
  /** An import that brings it and leaves out arguments, with their parameters in their place. */
  readonly fullImport?: string;
}

/** A scan of the scope. It must pass all that its caller could want, and should pass little else. */
export class Search {
  /** The cache knows a search by its kind alone. */
  static readonly all = new Map<string, Search>();

  constructor(
    readonly kind: string,
    /** For a definition that may be yet to be checked. */
    readonly listed: (summary: Summary, argument: string) => boolean | undefined,
    readonly defined: (definition: Definition, argument: string) => boolean | undefined,
  ) {
    Search.all.set(kind, this);
  }
}

/** The answer to a search, latest first. Those for one file share their ends. */
interface Found {
  /** An import, a definition that passes, or the name of one that only hides another. */
  readonly source: Namespace | Entry | string;
  readonly named: readonly Named[];
  readonly before: Found | undefined;
  /** It was last seen to equal this, so comparing the answers of a whole file takes one pass. */
  equals?: Found;
  visible?: readonly Named[] | undefined;
}

function sameFound(recorded: Found | undefined, now: Found | undefined): boolean {
  let [a, b] = [recorded, now];
  for (; a !== b && !(b && a?.equals === b); [a, b] = [a.before, b.before])
    if (!a || !b || a.source !== b.source) return false;
  if (recorded) recorded.equals = now;
  return true;
}

const NAMES = new Search(
  'names',
  ({ operator }) => !operator,
  ({ operator }) => !operator,
);

const OPERATORS = new Search(
  'operators',
  ({ operator }) => !!operator,
  ({ operator }) => !!operator,
);

export const MARKED = new Search(
  'marked',
  ({ statement }, mark) => statement?.mark === mark,
  (definition, mark) => definition.mark === mark,
);

export const TERMS = new Search(
  'terms',
  ({ statement }) => !!statement,
  ({ head }) => head?.isType === false,
);

const NEARBY_DEFINITIONS = 12;

const termIn = ({ definition: { head } }: Entry): Head[] => (head && !head.isType ? [head] : []);

const sameNamed = (a: readonly Named[], b: readonly Named[]): boolean =>
  a.length === b.length &&
  a.every(({ name, entry }, i) => name === b[i]!.name && entry === b[i]!.entry);

const passes = (search: Search, entry: Entry, argument = ''): boolean | undefined =>
  entry.summary
    ? search.listed(entry.summary, argument)
    : search.defined(entry.definition, argument);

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
    private readonly recorder?: Recorder,
  ) {}

  static empty(): Scope {
    return new Scope(Bindings.empty(), false, undefined);
  }

  with(name: string, entry: Entry): Scope {
    const { bindings, incomplete, fullNames, recorder } = this;
    return new Scope(bindings.with(name, entry), incomplete, fullNames, recorder);
  }

  withImport(names: Namespace): Scope {
    return new Scope(this.bindings.withImport(names), this.incomplete, this.fullNames);
  }

  withFullNames(fullNames: FullNames): Scope {
    return new Scope(this.bindings, this.incomplete, fullNames);
  }

  withUnknownNames(): Scope {
    return new Scope(this.bindings, true, this.fullNames);
  }

  /**
   * Gives `work` a view of this scope, and says what it asked of that, besides what it `had` asked.
   * The view is a new object, so no cache can answer in its place without having asked it first.
   */
  recording<T>(work: (view: Scope) => T, had: readonly Dependency[] = []): [T, Dependency[]] {
    const recorder = new Recorder(this);
    for (const { query, argument } of had) recorder.note(query, argument);
    try {
      const view = new Scope(this.bindings, this.incomplete, this.fullNames, recorder);
      return [work(view), recorder.close()];
    } finally {
      recorder.close();
    }
  }

  get isRecording(): boolean {
    return !!this.recorder?.isOpen;
  }

  /** Whatever reads the bindings does so as one of these. */
  private static readonly queries = {
    lookup: {
      kind: 'lookup',
      ask: (scope, name) => scope.bindings.find(name) ?? scope.fullNames?.find(name, scope),
    } as Query<string, Entry | undefined>,
    own: {
      kind: 'own',
      ask: ({ bindings }, name) => bindings.own(name),
    } as Query<string, Entry | undefined>,
    namesOf: {
      kind: 'names of',
      ask: (scope, name) => scope.boundTo(name),
      same: sameNamed,
    } as Query<string, Named[]>,
    termsAfter: {
      kind: 'terms after',
      ask: (scope, name) => scope.following(name),
      same: sameNamed,
    } as Query<string, Named[]>,
    homeOf: {
      kind: 'home of',
      ask: (scope, head) => scope.fullNames?.homeOf(head, scope),
      same: (a, b) => JSON.stringify(a) === JSON.stringify(b),
    } as Query<Head, Home | undefined>,
    positionOf: {
      kind: 'position of',
      ask: ({ fullNames }, path) => fullNames?.positionOf(path) ?? 0,
    } as Query<string, number>,
  };

  private static readonly searches = new Map<Search, Query<string, Found | undefined>>();

  private ask<A extends string | Head, T>(query: Query<A, T>, argument: A): T {
    if (!this.recorder) return query.ask(this, argument);
    this.recorder.note(query, argument);
    // What the query asks in turn is no dependency of its own.
    return query.ask(new Scope(this.bindings, this.incomplete, this.fullNames), argument);
  }

  hasSameNames(other: Scope): boolean {
    return this.bindings === other.bindings;
  }

  lookup(name: string): Entry | undefined {
    return this.ask(Scope.queries.lookup, name);
  }

  /** The file's own definition of `name`, even if a later import hides it. */
  own(name: string): Entry | undefined {
    return this.ask(Scope.queries.own, name);
  }

  /** The visible names that pass, in the order they came into scope. */
  entries(search: Search = NAMES, argument = ''): readonly Named[] {
    let query = Scope.searches.get(search);
    if (!query) {
      query = { kind: search.kind, ask: (scope, x) => scope.found(search, x), same: sameFound };
      Scope.searches.set(search, query);
    }
    const latest = this.ask(query, argument);
    if (!latest) return [];
    if (latest.visible) return latest.visible;
    const visible = new Map<string, Named>();
    for (let found: Found | undefined = latest; found; found = found.before) {
      // Only the latest answer is worth its room.
      found.visible = undefined;
      for (const each of found.named)
        if (!visible.has(each.name) && this.bindings.find(each.name) === each.entry)
          visible.set(each.name, each);
    }
    return (latest.visible = [...visible.values()].reverse());
  }

  private found(search: Search, argument: string): Found | undefined {
    const fits = ({ entry }: Named): boolean | undefined => passes(search, entry, argument);
    return this.bindings.fold<Found>(`${search.kind} ${argument}`, (before, link, earlier) => {
      if ('names' in link)
        return { source: link.names, named: link.names.entries().filter(fits).reverse(), before };
      const named = { name: link.name, entry: link.value };
      if (fits(named)) return { source: named.entry, named: [named], before };
      return earlier.find(link.name) ? { source: link.name, named: [], before } : before;
    });
  }

  /** Puts a recorded query again, by its kind. Nothing if no query is of that kind. */
  answerTo(kind: string, argument: string): Entry | readonly Named[] | undefined {
    if (kind === 'lookup') return this.lookup(argument) ?? [];
    if (kind === 'own') return this.own(argument) ?? [];
    if (kind === 'names of') return this.boundTo(argument);
    if (kind === 'terms after') return this.following(argument);
    const search = Search.all.get(kind);
    return search && this.entries(search, argument);
  }

  /** The visible terms that pass, in the order they came into scope. */
  terms(search: Search, argument?: string): Head[] {
    return this.entries(search, argument).flatMap(({ entry }) => termIn(entry));
  }

  operators(): Operators {
    const declared = new Map(
      this.entries(OPERATORS).flatMap(({ name, entry }) => {
        if (name !== entry.origin.name) return [];
        if (entry.summary) return [[name, entry.summary.operator!]];
        const { fixity, target } = entry.definition.operator!;
        return [[name, { fixity, name: target.name }]];
      }),
    );
    return new Map([
      ...[...CONNECTIVES].map(([name, fixity]) => [name, { fixity, name }] as const),
      ...declared,
    ]);
  }

  /** The visible operator that stands for a definition. */
  operatorFor(head: Head): Entry | undefined {
    const definition = this.lookup(operatorKey(head.name))?.definition;
    const entry = definition && this.lookup(definition.name);
    return entry?.definition.operator?.target.head === head ? entry : undefined;
  }

  /** The first few of the visible terms that were defined after `head`, each checked when it is taken. */
  *termsAfter(head: Head): Generator<Head> {
    const [named] = this.namesOf(head);
    for (const { entry } of named ? this.ask(Scope.queries.termsAfter, named.name) : [])
      yield entry.definition.head!;
  }

  /** By their places, since `order` depends on what was loaded before and what was checked again. */
  private following(name: string): Named[] {
    const isWanted = (each: Named): boolean =>
      !!passes(TERMS, each.entry) && this.lookup(each.name) === each.entry;
    const isOwn = !!this.own(name) && this.own(name) === this.lookup(name);
    const position = ({ entry }: Named): number => this.fullNames!.positionOf(entry.origin.path);
    const imported = (isOwn ? [] : this.bindings.imports().reverse())
      .flatMap((names) => names.entries().filter(isWanted))
      .sort((a, b) => position(a) - position(b));
    const found = imported.slice(imported.findIndex((each) => each.name === name) + 1);
    for (const { name: next, value } of this.bindings.ownAfter(isOwn ? name : undefined)) {
      if (found.length >= NEARBY_DEFINITIONS) break;
      if (isWanted({ name: next, entry: value })) found.push({ name: next, entry: value });
    }
    return found.slice(0, NEARBY_DEFINITIONS);
  }

  /** The visible names for a definition, latest first. */
  namesOf(head: Head): Named[] {
    const named = this.ask(Scope.queries.namesOf, head.name);
    return named.filter(({ entry }) => entry.definition.head === head);
  }

  /** The visible names for whatever was defined as `origin`. */
  private boundTo(origin: string): Named[] {
    const own = this.own(origin);
    const bound = this.bindings.imports().flatMap((names) => names.namesOf(origin));
    if (own) bound.unshift({ name: origin, entry: own });
    return bound.filter(
      ({ name, entry }, i) =>
        this.lookup(name) === entry &&
        bound.findIndex((each) => each.name === name && each.entry === entry) === i,
    );
  }

  /**
   * Compares definitions with heads, for a stable sort of entries. `order` would depend on what was
   * loaded before, between files, and on what was checked again, in this one.
   */
  earlierFirst(a: Definition, b: Definition): number {
    const position = ({ path }: Definition): number => this.ask(Scope.queries.positionOf, path);
    if (position(a) !== position(b)) return position(a) - position(b);
    return position(a) === Infinity ? 0 : a.head!.order - b.head!.order;
  }

  homeOf(head: Head): Home | undefined {
    return this.ask(Scope.queries.homeOf, head);
  }

  /** `M.x`, which means `head` with none of its module's parameters given. */
  fullNameOf(head: Head): string | undefined {
    const home = this.homeOf(head);
    const name = home && `${home.module}.${head.name}`;
    const entry = name === undefined ? undefined : this.lookup(name);
    return entry?.definition.head === head && entry.args.length === 0 ? name : undefined;
  }
}
