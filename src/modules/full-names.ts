// Names that are qualified by a module's own name.

import { type Definition, Entry, type FullNames } from '../elaborate/scope.ts';
import type { Checked } from './module.ts';

/** What a module is called if no header names it. Its file's name would not survive a `:save`. */
const NAMELESS = 'Main';

/** One entry for each definition, so that a second lookup is seen to mean the same. */
const unapplied = new WeakMap<Definition, Entry>();

/**
 * `M.x` means the `x` of the module whose header says `M`, however indirectly that was imported,
 * with all the module's parameters still to be given.
 */
export function fullNamesFrom(declarations: readonly Checked[]): FullNames {
  return {
    find(name) {
      const dot = name.lastIndexOf('.');
      if (dot < 0) return undefined;
      const [module, member] = [name.slice(0, dot), name.slice(dot + 1)];
      const isMember = (definition: Definition): boolean => definition.name === member;
      const found =
        search(declarations, isMember, (header) => header === module) ??
        (module === NAMELESS ? search(declarations, isMember, (header) => !header) : undefined);
      if (!found) return undefined;
      const { definition } = found;
      if (!unapplied.has(definition)) unapplied.set(definition, new Entry(definition, []));
      return unapplied.get(definition);
    },
    homeOf(head) {
      const found = search(declarations, (definition) => definition.head === head);
      return found && { module: found.header ?? NAMELESS, importPath: found.importPath };
    },
  };
}

/** Goes through this module and then all that it imports, the nearest first. */
function search(
  declarations: readonly Checked[],
  isSought: (definition: Definition) => boolean,
  mayHold: (header: string | undefined) => boolean = () => true,
): { definition: Definition; header?: string; importPath?: string } | undefined {
  const reached = new Map<readonly Checked[], string | undefined>([[declarations, undefined]]);
  for (const [module, importPath] of reached) {
    const header = headerOf(module);
    const isSearched = mayHold(header);
    for (const { syntax, outcome } of module) {
      if (syntax.kind === 'import') {
        const imported = outcome.imported?.declarations;
        if (imported && !reached.has(imported)) reached.set(imported, syntax.path.text);
      } else if (isSearched) {
        const found = outcome.bindings.find(([, { definition }]) => isSought(definition));
        if (found) return { definition: found[1].definition, header, importPath };
      }
    }
  }
  return undefined;
}

function headerOf(module: readonly Checked[]): string | undefined {
  const syntax = module.find((each) => each.syntax.kind === 'module')?.syntax;
  return syntax?.kind === 'module' && syntax.name.text !== '_' ? syntax.name.text : undefined;
}
