// A whole file. Against an earlier version, only what an edit can affect is checked again.

import type { Context } from '../elaborate/context.ts';
import type { Hole } from '../elaborate/holes.ts';
import { rootContext } from '../elaborate/rules/reread.ts';
import { type Entry, Scope } from '../elaborate/scope.ts';
import type { Declaration, Name, Span } from '../syntax/tree.ts';
import { checkDeclaration, definedNames, type Services } from './declare.ts';
import { deferDeclaration } from './deferred.ts';
import { ModuleNames } from './full-names.ts';
import type { Listed } from './listing.ts';
import { misleadingText } from './misleading.ts';
import {
  type Checked,
  type Module,
  nameOf,
  type OpenGoal,
  type Outcome,
  type Parsed,
  placeOf,
  type Problem,
} from './module.ts';
import { reparse } from './reparse.ts';
import { resume } from './resume.ts';
import { importHolds, revise, standInFor } from './revise.ts';

export function checkModule(services: Services, text: string, previous?: Module): Module {
  const resumed = previous && resume(services, text, previous);
  if (resumed) previous = { ...previous!, text, declarations: resumed };
  const parsed = resumed ?? reparse(text, previous);
  const { declarations, context } =
    (previous && revise(services, text, parsed, previous)) ??
    new ModuleChecker(services, text, previous, parsed).check();
  const problems: Problem[] = [];
  const goals: OpenGoal[] = [];
  const holeNumbers = new Map<Hole, number>();

  const unsettled = declarations.filter(
    ({ outcome }) => !outcome.proved || outcome.problems.length > 0,
  );
  for (const declaration of unsettled) {
    const { outcome, offset } = declaration;
    for (const problem of outcome.problems)
      problems.push({ ...problem, ...moved(problem, offset) });
    for (const hole of outcome.holes) {
      if (hole.name === undefined) holeNumbers.set(hole, holeNumbers.size + 1);
      const context = hole.context.restart(declaration.context.scope, holeNumbers);
      goals.push({ hole, context, declaration, ...moved(placeOf(outcome, hole), offset) });
    }
  }
  for (const warning of misleadingText(text, declarations)) problems.push(warning);
  problems.sort((a, b) => a.start - b.start);
  const finished = unsettled.every(({ outcome }) => outcome.proved);
  const status = problems.some(({ severity }) => severity === 'error')
    ? 'error'
    : finished
      ? 'ok'
      : 'holes';
  return { path: services.path, text, declarations, context, problems, goals, status };
}

/** Checks only the header, and loads the imports. Nothing if one is not as the build had it. */
export function deferModule(
  services: Services,
  text: string,
  listing: readonly Listed[],
): Module | undefined {
  const checked = new ModuleChecker(services, text, undefined, []).defer(listing);
  const { path } = services;
  return (
    checked && { ...checked, path, text, problems: [], goals: [], status: 'ok', isDeferred: true }
  );
}

/** How many declarations at the start stand exactly as they did, with the scopes that they saw. */
function unchangedPrefix(services: Services, parsed: readonly Parsed[], previous: Module): number {
  const { declarations } = previous;
  const changed = declarations.findIndex(({ syntax, offset, outcome }, i) => {
    const next = declarations[i + 1] ?? previous;
    return (
      parsed[i]?.syntax !== syntax ||
      parsed[i].offset !== offset ||
      next.context.scope.replaced.size > 0 ||
      (syntax.kind === 'import' && !importHolds(services, syntax.path, outcome))
    );
  });
  return changed < 0 ? declarations.length : changed;
}

class ModuleChecker {
  private readonly declarations: Checked[];
  private scope: Scope;
  /** Holds the module's parameters. */
  private header: Context;
  private readonly earlier = new Map<Declaration, Checked>();

  constructor(
    private readonly services: Services,
    private readonly text: string,
    private readonly previous: Module | undefined,
    private readonly parsed: readonly Parsed[],
  ) {
    const before = previous?.declarations ?? [];
    const kept = previous ? unchangedPrefix(services, parsed, previous) : 0;
    this.declarations = before.slice(0, kept);
    for (const each of before.slice(kept)) this.earlier.set(each.syntax, each);
    this.header =
      (before[kept] ?? previous)?.context ??
      rootContext(Scope.empty().withFullNames(new ModuleNames([])));
    this.scope = this.header.scope.revised();
  }

  check(): Pick<Module, 'declarations' | 'context'> {
    for (const each of this.parsed.slice(this.declarations.length)) this.add(each);
    return { declarations: this.declarations, context: this.header.restart(this.scope) };
  }

  defer(listing: readonly Listed[]): Pick<Module, 'declarations' | 'context'> | undefined {
    for (const listed of listing) {
      const context = this.header.restart(this.scope);
      const checked = deferDeclaration(this.services, this.text, listed, context);
      if (!checked) return undefined;
      this.push(checked);
    }
    return this.check();
  }

  private add(parsed: Parsed): void {
    const { syntax, offset, start, end } = parsed;
    const old = this.earlier.get(syntax);
    const context = this.header.restart(this.scope);
    const outcome =
      this.misplacement(syntax) ??
      (old && this.stillHolds(old)
        ? old.outcome
        : checkDeclaration(this.services, context, syntax, this.standIn(parsed)));
    this.push({ syntax, offset, start, end, outcome, context });
  }

  private push(checked: Checked): void {
    const { outcome } = checked;
    this.declarations.push(checked);
    for (const [name, entry] of outcome.bindings)
      if (name !== '_') this.scope = this.scope.with(name, entry);
    if (outcome.incomplete) this.scope = this.scope.withUnknownNames();
    if (outcome.names) this.scope = this.scope.withImport(outcome.names);
    if (outcome.imported || (!checked.waits && checked.syntax.kind === 'module'))
      this.scope = this.scope.withFullNames(new ModuleNames(this.declarations));
    this.header = outcome.header ?? this.header;
  }

  /** The faults that a declaration has only because of the others. */
  private misplacement(syntax: Declaration): Outcome | undefined {
    const refused = (code: Problem['code'], { start, end }: Name, message: string): Outcome => {
      const problem = {
        severity: 'error',
        code,
        message,
        start,
        end,
        definition: nameOf(syntax),
      } as const;
      return {
        bindings: [],
        problems: [problem],
        holes: [],
        lookups: new Map(),
        proved: false,
        incomplete: syntax.kind !== 'definition',
      };
    };
    if (syntax.kind === 'module') {
      const late = this.declarations.some(
        (each) => !['import', 'unparsed'].includes(each.syntax.kind),
      );
      return late
        ? refused(
            'misplaced-header',
            syntax.name,
            'A file has one module header, and only imports come before it.',
          )
        : undefined;
    }
    if (syntax.kind === 'unparsed') return undefined;
    const duplicate = definedNames(syntax).find(
      ({ text }, i, names) =>
        text !== '_' &&
        (this.scope.own(text) ||
          this.header.lookupLocal(text) ||
          names.findIndex((name) => name.text === text) < i),
    );
    return (
      duplicate &&
      refused('duplicate-name', duplicate, `${duplicate.text} is already defined in this file.`)
    );
  }

  private stillHolds({ syntax, outcome, context }: Checked): boolean {
    if (
      outcome.problems.some(({ code }) => code === 'duplicate-name' || code === 'misplaced-header')
    )
      return false;
    if (
      context.scope.incomplete !== this.scope.incomplete ||
      !context.hasSameVariables(this.header)
    )
      return false;
    for (const [name, entry] of outcome.lookups)
      if (this.scope.lookup(name) !== entry) return false;
    return syntax.kind !== 'import' || importHolds(this.services, syntax.path, outcome);
  }

  private standIn(parsed: Parsed): Entry | undefined {
    const old = this.previous?.declarations[this.declarations.length];
    const entry = old && standInFor(this.text, parsed, this.previous.text, old);
    return entry && this.stillHolds(old) ? entry : undefined;
  }
}

const moved = ({ start, end }: Span, offset: number): Span => ({
  start: start + offset,
  end: end + offset,
});
