// The quick way to check a file again, after an edit within definitions that keep their names.
// The scopes are kept, so a declaration that the edit does not reach costs next to nothing.

import type { Context } from '../elaborate/context.ts';
import type { Definition, Entry, Scope } from '../elaborate/scope.ts';
import type { Name } from '../syntax/tree.ts';
import { checkDeclaration, type Services } from './declare.ts';
import type { Checked, Module, Outcome, Parsed } from './module.ts';

/**
 * Past this many replaced names, building the scopes afresh is cheaper than looking through them.
 */
const MOST_REPLACED = 256;

/** Nothing if the edit is of another kind. */
export function revise(
  services: Services,
  text: string,
  parsed: readonly Parsed[],
  previous: Module,
): Pick<Module, 'declarations' | 'context'> | undefined {
  const before = previous.declarations;
  if (parsed.length !== before.length) return undefined;
  if (!parsed.every((each, i) => keepsItsPlace(services, each, before[i]!))) return undefined;

  const declarations: Checked[] = [];
  const stale = new Set<Definition | undefined>();
  let replaced = previous.context.scope.replaced;
  const revised = ({ scope }: Context): Scope => scope.revised(replaced);
  const isReached = ({ lookups }: Outcome): boolean => {
    for (const entry of lookups.values()) if (stale.has(entry?.definition)) return true;
    return false;
  };

  for (let i = 0; i < parsed.length; i++) {
    const { syntax, offset, start, end } = parsed[i]!;
    const old = before[i]!;
    const isAffected = stale.size > 0 && isReached(old.outcome);
    let context = stale.size > 0 ? old.context.withScope(revised(old.context)) : old.context;
    let { outcome } = old;
    if (isAffected || syntax !== old.syntax) {
      if (syntax.kind === 'import' || syntax.kind === 'module') return undefined;
      const standIn = isAffected ? undefined : standInFor(text, parsed[i]!, previous.text, old);
      outcome = checkDeclaration(services, context.restart(revised(context)), syntax, standIn);
      // What tactics have indexed for its goals goes with the last of them.
      if (outcome.holes.length === 0) context = context.withScope(context.scope.revised());
      // A faulty datatype binds its names in another order than a sound one.
      if (outcome.bindings.some(([name], j) => name !== old.outcome.bindings[j]?.[0]))
        return undefined;
      for (const [j, [, entry]] of outcome.bindings.entries()) {
        const was = old.outcome.bindings[j]![1];
        if (was === entry) continue;
        stale.add(was.definition);
        const original = [...replaced].find(([, now]) => now === was)?.[0] ?? was;
        replaced = new Map(replaced).set(original, entry);
      }
      if (replaced.size > MOST_REPLACED) return undefined;
    }
    const isSame = outcome === old.outcome && context === old.context && offset === old.offset;
    declarations.push(isSame ? old : { syntax, offset, start, end, outcome, context });
  }
  const { context } = previous;
  return { declarations, context: stale.size > 0 ? context.restart(revised(context)) : context };
}

function keepsItsPlace(services: Services, { syntax }: Parsed, old: Checked): boolean {
  if (syntax === old.syntax)
    return syntax.kind !== 'import' || importHolds(services, syntax.path, old.outcome);
  return (
    syntax.kind === 'definition' &&
    old.syntax.kind === 'definition' &&
    syntax.name.text === old.syntax.name.text &&
    syntax.others.length === 0 &&
    old.outcome.bindings.length === 1
  );
}

/**
 * While a definition is unfinished and its type stays, what follows it need not be checked again.
 */
export function standInFor(
  text: string,
  { syntax, start, offset }: Parsed,
  oldText: string,
  old: Checked,
): Entry | undefined {
  if (syntax.kind !== 'definition' || old.syntax.kind !== 'definition') return undefined;
  if (syntax.others.length > 0) return undefined;
  const entry = old.outcome.bindings[0]?.[1];
  const head = entry?.definition.head;
  if (!head || head.definition || !syntax.classifier || !old.syntax.classifier) return undefined;
  const signature = text.slice(start, syntax.classifier.end + offset);
  return signature === oldText.slice(old.start, old.syntax.classifier.end + old.offset)
    ? entry
    : undefined;
}

/** Whether `path` still leads to the very module that was imported. */
export function importHolds(services: Services, path: Name, { imported }: Outcome): boolean {
  try {
    return imported === services.load(path);
  } catch (error) {
    // Checking the import reports the failure. Cancellation and faults of the program go on up.
    services.explain(error, path);
    return false;
  }
}
