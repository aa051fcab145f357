// Names that are qualified by a module's own name.

import { modeOf } from '../core/roles.ts';
import {
  type Definition,
  Entry,
  type FullNames,
  type Home,
  type Namespace,
  type Scope,
} from '../elaborate/scope.ts';
import type { Head } from '../kernel/value.ts';
import { printDeclaration } from '../print/print.ts';
import * as build from '../syntax/build.ts';
import { type Checked, type Module, notWaiting } from './module.ts';

/** What a module is called if no header names it. Its file's name would not survive a `:save`. */
const NAMELESS = 'Main';

/** One entry for each definition, so that a second lookup is seen to mean the same. */
const unapplied = new WeakMap<Definition, Entry>();

/** The definitions of a module, and how it was reached. */
interface Source {
  readonly header: string | undefined;
  readonly importPath?: string;
  readonly scope: Scope;
}

/**
 * `M.x` means the `x` of the module whose header says `M`, however indirectly that was imported,
 * with all the module's parameters still to be given.
 */
export class ModuleNames implements FullNames {
  private readonly header: string | undefined;
  private readonly imports: readonly [Module, string][];
  private readonly partialImports: readonly PartialImport[];
  private positions: Map<string, number> | undefined = undefined;

  /** Keeps nothing of `declarations`, which belong to one version of the file. */
  constructor(declarations: readonly Checked[]) {
    this.header = headerOf(declarations);
    this.imports = importedBy(declarations);
    this.partialImports = notWaiting(declarations).flatMap(partialImportIn);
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
    const { definition } = found;
    if (!unapplied.has(definition))
      unapplied.set(definition, new Entry(definition, [], found.summary));
    return unapplied.get(definition);
  }

  homeOf(head: Head, from: Scope): Home | undefined {
    for (const { header = NAMELESS, importPath, scope } of this.sources(from)) {
      if (scope.own(head.name)?.definition.head !== head) continue;
      const partial = this.partialImports.findLast(({ names }) =>
        names.namesOf(head.name).some(({ entry }) => entry.definition.head === head),
      );
      return { module: header, importPath, fullImport: partial?.completed };
    }
    return undefined;
  }

  positionOf(path: string): number {
    if (!this.positions) {
      const [positions, seen] = [new Map<string, number>(), new Set<Module>()];
      const follow = ([module]: readonly [Module, string]): void => {
        if (seen.has(module)) return;
        seen.add(module);
        importedBy(module.declarations).forEach(follow);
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
    const reach = (imports: readonly [Module, string][]): void => {
      for (const [module, path] of imports) if (!reached.has(module)) reached.set(module, path);
    };
    reach(this.imports);
    for (const [{ declarations, context }, importPath] of reached) {
      yield { header: headerOf(declarations), importPath, scope: context.scope };
      reach(importedBy(declarations));
    }
  }
}

const importedBy = (declarations: readonly Checked[]): [Module, string][] =>
  notWaiting(declarations).flatMap(({ syntax, outcome: { imported } }) =>
    syntax.kind === 'import' && imported ? [[imported, syntax.path.text] as [Module, string]] : [],
  );

/** An import that leaves out arguments, and how it would read with them. */
interface PartialImport {
  readonly names: Namespace;
  readonly completed: string;
}

function partialImportIn({ syntax, outcome: { imported, names } }: Checked): PartialImport[] {
  if (syntax.kind !== 'import' || !imported || !names) return [];
  const rest = imported.context.variables().slice(syntax.arguments.length);
  if (rest.length === 0) return [];
  const added = rest.map((x) => ({ mode: modeOf(x), value: build.name(x.name) }));
  const completed = { ...syntax, arguments: [...syntax.arguments, ...added] };
  return [{ names, completed: printDeclaration(completed, { width: Infinity }) }];
}

function headerOf(declarations: readonly Checked[]): string | undefined {
  const syntax = declarations.find((each) => !each.waits && each.syntax.kind === 'module')?.syntax;
  return syntax?.kind === 'module' && syntax.name.text !== '_' ? syntax.name.text : undefined;
}
