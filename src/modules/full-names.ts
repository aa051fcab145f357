// Names that are qualified by a module's own name.

import { type Definition, Entry } from '../elaborate/scope.ts';
import type { Checked } from './module.ts';

/** One entry for each definition, so that a second lookup is seen to mean the same. */
const unapplied = new WeakMap<Definition, Entry>();

/**
 * `M.x` means the `x` of the module whose header says `M`, however indirectly that was imported,
 * with all the module's parameters still to be given.
 */
export function findByFullName(declarations: readonly Checked[], name: string): Entry | undefined {
  const dot = name.lastIndexOf('.');
  if (dot < 0) return undefined;
  const [moduleName, member] = [name.slice(0, dot), name.slice(dot + 1)];
  const reached = new Set([declarations]);
  for (const module of reached) {
    const isNamed = module.some(
      ({ syntax }) => syntax.kind === 'module' && syntax.name.text === moduleName,
    );
    for (const { outcome } of module) {
      if (outcome.imported) reached.add(outcome.imported.declarations);
      const found =
        isNamed && !outcome.imported && outcome.bindings.find(([bound]) => bound === member);
      if (!found) continue;
      const { definition } = found[1];
      if (!unapplied.has(definition)) unapplied.set(definition, new Entry(definition, []));
      return unapplied.get(definition);
    }
  }
  return undefined;
}
