// Names that are qualified by a module's own name.

import { memo } from '../core/memo.ts';
import {
  DeferredEntry,
  Entry,
  type FullNames,
  type Home,
  type Namespace,
  type Scope,
} from '../elaborate/scope.ts';
import type { Head } from '../kernel/value.ts';
import { argumentFor } from '../meta/write.ts';
import { printDeclaration } from '../print/print.ts';
import type { DeclarationOf } from '../syntax/tree.ts';
import type { Checked, Module } from './module.ts';

/** What a module is called if no header names it. Its file's name would not survive a `:save`. */
const NAMELESS = 'Main';

/** One entry for each definition, so that a second lookup is seen to mean the same. */
const unapplied = new WeakMap<Entry, Entry>();

/** The definitions of a module, and how it was reached. */
interface Source {
  readonly header: string | undefined;
  readonly importPath?: string;
  readonly scope: Scope;
}

interface Link {
  readonly syntax: DeclarationOf<'import'>;
  readonly module: Module;
  readonly names: Namespace | undefined;
  readonly before: Link | undefined;
}

/**
 * `M.x` means the `x` of the module whose header says `M`, however indirectly that was imported,
 * with all the module's parameters still to be given.
 */
export class ModuleNames implements FullNames {
  private listed: readonly Link[] | undefined = undefined;
  private positions: Map<string, number> | undefined = undefined;

  constructor(
    private readonly header?: string,
    private readonly last?: Link,
  ) {}

  /** With the header or an import. It keeps nothing else of that version of the file. */
  after({ syntax, outcome: { imported: module, names } }: Checked): ModuleNames {
    const { header, last } = this;
    if (syntax.kind === 'module') return new ModuleNames(header ?? nameIn(syntax), last);
    return syntax.kind === 'import' && module
      ? new ModuleNames(header, { syntax, module, names, before: last })
      : this;
  }

  private get imports(): readonly Link[] {
    if (this.listed) return this.listed;
    const links: Link[] = [];
    for (let link = this.last; link; link = link.before) links.push(link);
    return (this.listed = links.reverse());
  }

  find(name: string, scope: Scope): Entry | undefined {
    const dot = name.lastIndexOf('.');
    if (dot < 0) return undefined;
    const [module, member] = [name.slice(0, dot), name.slice(dot + 1)];
    const under = (header: string | undefined): Entry | undefined => {
      for (const source of this.sources(scope)) {
        const entry = source.header === header && source.scope.own(member);
        if (entry && (!entry.origin.isPrivate || source.scope === scope)) return entry;
      }
      return undefined;
    };
    const found = under(module) ?? (module === NAMELESS ? under(undefined) : undefined);
    if (!found) return undefined;
    const bare = (): Entry => new Entry(found.definition, []);
    return memo(unapplied, found, () =>
      found.summary ? new DeferredEntry(found.summary, bare) : bare(),
    );
  }

  homeOf(head: Head, from: Scope): Home | undefined {
    for (const { header = NAMELESS, importPath, scope } of this.sources(from)) {
      if (scope.own(head.name)?.definition.head !== head) continue;
      const brings = ({ names }: Link): boolean =>
        !!names?.namesOf(head.name).some(({ entry }) => entry.definition.head === head);
      const partial = this.imports.findLast((link) => leftOutBy(link).length > 0 && brings(link));
      return { module: header, importPath, fullImport: partial && completed(partial) };
    }
    return undefined;
  }

  positionOf(path: string): number {
    if (!this.positions) {
      const [positions, seen] = [new Map<string, number>(), new Set<Module>()];
      const follow = ({ module }: Link): void => {
        if (seen.has(module)) return;
        seen.add(module);
        module.fullNames.imports.forEach(follow);
        positions.set(module.path, positions.size);
      };
      this.imports.forEach(follow);
      this.positions = positions;
    }
    return this.positions.get(path) ?? Infinity;
  }

  /** This module and then all that it imports, the nearest first. */
  private *sources(scope: Scope): Generator<Source> {
    yield { header: this.header, scope };
    const reached = new Map<Module, string>();
    const reach = ({ imports }: ModuleNames): void => {
      for (const { module, syntax } of imports)
        if (!reached.has(module)) reached.set(module, syntax.path.text);
    };
    reach(this);
    for (const [{ fullNames, context }, importPath] of reached) {
      yield { header: fullNames.header, importPath, scope: context.scope };
      reach(fullNames);
    }
  }
}

const nameIn = ({ name }: DeclarationOf<'module'>): string | undefined =>
  name.text === '_' ? undefined : name.text;

const leftOutBy = ({ syntax, module }: Link): Head[] =>
  module.context.variables().slice(syntax.arguments.length);

/** How an import would read with the parameters in the place of the arguments that it leaves out. */
function completed(link: Link): string {
  const added = leftOutBy(link).map(argumentFor);
  const { syntax } = link;
  return printDeclaration(
    { ...syntax, arguments: [...syntax.arguments, ...added] },
    { width: Infinity },
  );
}
