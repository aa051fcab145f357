// A whole file. Against an earlier version, only what an edit can affect is checked again.

import type { Context } from '../elaborate/context.ts';
import { holdsIn } from '../elaborate/dependencies.ts';
import type { Hole } from '../elaborate/holes.ts';
import { rootContext } from '../elaborate/rules/reread.ts';
import { type Entry, Scope } from '../elaborate/scope.ts';
import { Unfolder } from '../meta/unfolding/unfolder.ts';
import { shifted, type Declaration, type Name } from '../syntax/tree.ts';
import { checkDeclaration, definedNames, type Services } from './declare.ts';
import { deferDeclaration } from './deferred.ts';
import { ModuleNames } from './full-names.ts';
import type { Listing } from './listing.ts';
import { mayMislead, misleadingText } from './misleading.ts';
import {
  isError,
  type Checked,
  type Module,
  nameOf,
  type OpenGoal,
  type Outcome,
  type Parsed,
  placeOf,
  type Problem,
} from './module.ts';
import type { Recall } from './recall.ts';
import { reparse } from './reparse.ts';
import { resume } from './resume.ts';

export function checkModule(services: Services, text: string, previous?: Module): Module {
  const isDoubtful = mayMislead(text, previous);
  const resumed = previous && resume(services, text, previous);
  if (resumed) previous = { ...previous!, text, declarations: resumed };
  const parsed = resumed ?? reparse(text, previous);
  const contents = new ModuleChecker(services, text, previous).check(parsed);
  return moduleOf(services.path, text, contents, isDoubtful);
}

/** Checks only what `recall` does not vouch for. */
export function recallModule(recall: Recall, text: string): Module {
  const contents = new ModuleChecker(recall.services, text, undefined).recall(recall);
  return moduleOf(recall.services.path, text, contents, mayMislead(text, undefined));
}

/** Checks only the header, and loads the imports. Nothing unless all is as it was listed. */
export function deferModule(services: Services, listing: Listing): Module | undefined {
  const { text, keys } = listing;
  const contents = new ModuleChecker(services, text, undefined).defer(listing);
  const module = contents && moduleOf(services.path, text, contents, mayMislead(text, undefined));
  return module && { ...module, keys };
}

type Contents = Pick<Module, 'declarations' | 'context' | 'fullNames'>;

function moduleOf(path: string, text: string, contents: Contents, isDoubtful: boolean): Module {
  const { declarations } = contents;
  const problems: Problem[] = [];
  const goals: OpenGoal[] = [];
  const holeNumbers = new Map<Hole, number>();

  const unsettled = declarations.filter(
    ({ outcome }) => !outcome.isListed && (!outcome.proved || outcome.problems.length > 0),
  );
  for (const declaration of unsettled) {
    const { outcome, offset } = declaration;
    for (const problem of outcome.problems)
      problems.push({ ...problem, ...shifted(problem, offset) });
    for (const hole of outcome.holes) {
      if (hole.name === undefined) holeNumbers.set(hole, holeNumbers.size + 1);
      const context = hole.context.restart(declaration.context.scope, holeNumbers);
      goals.push({ hole, context, declaration, ...shifted(placeOf(outcome, hole), offset) });
    }
  }
  for (const warning of isDoubtful ? misleadingText(text, declarations) : [])
    problems.push(warning);
  problems.sort((a, b) => a.start - b.start);
  const finished = unsettled.every(({ outcome }) => outcome.proved);
  const status = problems.some(isError) ? 'error' : finished ? 'ok' : 'holes';
  return {
    path,
    text,
    ...contents,
    problems,
    goals,
    status,
    mayMislead: isDoubtful,
  };
}

class ModuleChecker {
  private readonly declarations: Checked[] = [];
  private readonly before: readonly Checked[];
  private scope: Scope;
  private fullNames = new ModuleNames();
  /** Holds the module's parameters. */
  private header: Context;
  /** Where the declaration that stood next in the earlier version is. */
  private next = 0;
  private positions: Map<Declaration, number> | undefined = undefined;

  constructor(
    private readonly services: Services,
    private readonly text: string,
    private readonly previous: Module | undefined,
  ) {
    this.before = previous?.declarations ?? [];
    this.header =
      (this.before[0] ?? previous)?.context ??
      rootContext(Scope.empty().withFullNames(this.fullNames), (context, term) =>
        new Unfolder(context).term(term),
      );
    this.scope = this.header.scope;
  }

  check(parsed: readonly Parsed[]): Contents {
    parsed.forEach((each, i) => this.add(each, parsed[i + 1]));
    const { declarations, fullNames } = this;
    return { declarations, fullNames, context: this.header.restart(this.scope) };
  }

  recall(recall: Recall): Contents {
    for (const parsed of recall.parse()) {
      const recalled = recall.recalled(parsed, this.header.restart(this.scope));
      const checked = recalled ?? this.checked(parsed, undefined);
      if (!recalled) recall.note(checked);
      this.push(checked);
    }
    return this.check([]);
  }

  defer(listing: Listing): Contents | undefined {
    if (!listing.declarations) return undefined;
    let imports = 0;
    for (const listed of listing.declarations) {
      // A declaration that waits gets a job of its own when it is checked.
      const { header, scope } = this;
      const context = 'bindings' in listed ? header.withScope(scope) : header.restart(scope);
      const checked = deferDeclaration(this.services, listing, listed, context);
      const imported = checked?.outcome.imported;
      if (!checked || (imported && imported.keys?.whole !== listing.imports[imports++]))
        return undefined;
      this.push(checked);
    }
    return this.check([]);
  }

  private add(parsed: Parsed, following: Parsed | undefined): void {
    const position = this.positionOf(parsed, following);
    const old = this.before[position];
    const checked =
      (old?.syntax === parsed.syntax && this.kept(parsed, old)) || this.checked(parsed, old);
    this.next = position + 1;
    const isAsBefore = old?.context.scope === this.scope && bindsAlike(checked, old);
    this.push(checked, isAsBefore ? (this.before[this.next] ?? this.previous) : undefined);
  }

  /** That of the same tree in the earlier version, or else of the one that it may have replaced. */
  private positionOf({ syntax }: Parsed, following: Parsed | undefined): number {
    const { before, next } = this;
    if (!this.previous || before[next]?.syntax === syntax) return next;
    // The usual edit changes one declaration, and needs no index.
    if (before[next] && before[next + 1]?.syntax === following?.syntax) return next;
    this.positions ??= new Map(before.map((each, i) => [each.syntax, i]));
    return this.positions.get(syntax) ?? next;
  }

  private kept({ syntax, offset, start, end }: Parsed, old: Checked): Checked | undefined {
    const isSameScope = old.context.scope === this.scope;
    const mayBeMisplaced = !isSameScope || syntax.kind === 'module';
    if (mayBeMisplaced && (!old.dependencies || this.misplacement(syntax))) return undefined;
    if (!this.seesTheSame(old)) return undefined;
    if (syntax.kind === 'import' && !this.importHolds(syntax.path, old.outcome)) return undefined;
    if (isSameScope && offset === old.offset) return old;
    const { outcome, dependencies } = old;
    const context = isSameScope ? old.context : old.context.withScope(this.scope);
    return { syntax, offset, start, end, outcome, context, dependencies };
  }

  private checked(parsed: Parsed, old: Checked | undefined): Checked {
    const { syntax, offset, start, end } = parsed;
    const context = this.header.restart(this.scope);
    const refusal = this.misplacement(syntax);
    const earlier = old && this.standIn(parsed, old) && old.outcome;
    // The steps of a block that are not run again still rest on what they asked.
    const had = earlier?.script && old!.dependencies;
    const [outcome, dependencies] = refusal
      ? [refusal]
      : this.scope.recording(
          (view) => checkDeclaration(this.services, context.withScope(view), syntax, earlier),
          had,
        );
    return { syntax, offset, start, end, outcome, context, dependencies };
  }

  /** The scope that `following` saw is kept, so that all after it is kept at a glance. */
  private push(checked: Checked, following?: { readonly context: Context }): void {
    const { outcome } = checked;
    this.declarations.push(checked);
    this.header = outcome.header ?? this.header;
    const isLinked = outcome.imported || (!checked.waits && checked.syntax.kind === 'module');
    if (isLinked) this.fullNames = this.fullNames.after(checked);
    if (following) return void (this.scope = following.context.scope);
    for (const [name, entry] of outcome.bindings)
      if (name !== '_') this.scope = this.scope.with(name, entry);
    if (outcome.incomplete) this.scope = this.scope.withUnknownNames();
    if (outcome.names) this.scope = this.scope.withImport(outcome.names);
    if (isLinked) this.scope = this.scope.withFullNames(this.fullNames);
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
        (each) => each.waits || !['import', 'unparsed'].includes(each.syntax.kind),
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

  private seesTheSame({ context, dependencies }: Checked): boolean {
    const { scope } = this;
    if (!context.hasSameVariables(this.header)) return false;
    if (context.scope === scope) return true;
    if (context.scope.incomplete !== scope.incomplete) return false;
    return !!dependencies?.every((each) => holdsIn(scope, each));
  }

  /** Whether `path` still leads to the very module that was imported. */
  private importHolds(path: Name, { imported }: Outcome): boolean {
    try {
      return imported === this.services.load(path);
    } catch (error) {
      // Checking the import reports the failure. Cancellation and faults of the program go on up.
      this.services.explain(error, path);
      return false;
    }
  }

  /** While a definition is unfinished and its type stays, what follows need not be checked again. */
  private standIn({ syntax, start, offset }: Parsed, old: Checked): Entry | undefined {
    if (syntax.kind !== 'definition' || old.syntax.kind !== 'definition') return undefined;
    if (syntax.others.length > 0) return undefined;
    const entry = old.outcome.bindings[0]?.[1];
    const head = entry?.definition.head;
    if (!head || head.definition || !syntax.classifier || !old.syntax.classifier) return undefined;
    const signature = this.text.slice(start, syntax.classifier.end + offset);
    const was = this.previous!.text.slice(old.start, old.syntax.classifier.end + old.offset);
    return signature === was && this.seesTheSame(old) ? entry : undefined;
  }
}

function bindsAlike({ syntax, outcome }: Checked, old: Checked): boolean {
  if (outcome === old.outcome) return true;
  const [now, was] = [outcome.bindings, old.outcome.bindings];
  return (
    syntax.kind === 'definition' &&
    old.syntax.kind === 'definition' &&
    now.length === was.length &&
    now.every(([, entry], i) => entry === was[i]![1])
  );
}
