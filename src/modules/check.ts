// A whole file. Against an earlier version, only what an edit can affect is checked again.

import { Context } from '../elaborate/context.ts';
import { type Entry, Scope } from '../elaborate/scope.ts';
import type { Declaration, Name, Span } from '../syntax/tree.ts';
import { checkDeclaration, definedNames, type Services } from './declare.ts';
import { fullNamesFrom } from './full-names.ts';
import { misleadingText } from './misleading.ts';
import {
  type Checked,
  labelHoles,
  type Module,
  nameOf,
  type OpenGoal,
  type Outcome,
  type Parsed,
  type Problem,
} from './module.ts';
import { reparse } from './reparse.ts';
import { importHolds, revise, standInFor } from './revise.ts';

export function checkModule(services: Services, text: string, previous?: Module): Module {
  const parsed = reparse(text, previous);
  const { declarations, context } =
    (previous && revise(services, text, parsed, previous)) ??
    new ModuleChecker(services, text, previous).check(parsed);
  const problems: Problem[] = [];
  const goals: OpenGoal[] = [];

  const unsettled = declarations.filter(
    ({ outcome }) => !outcome.proved || outcome.problems.length > 0,
  );
  for (const declaration of unsettled) {
    const { outcome, offset } = declaration;
    for (const problem of outcome.problems)
      problems.push({ ...problem, ...moved(problem, offset) });
    for (const hole of outcome.holes) {
      const context = hole.context.restart(declaration.context.scope);
      goals.push({ hole, context, declaration, ...moved(hole.span, offset) });
    }
  }
  labelHoles(goals);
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

class ModuleChecker {
  private readonly declarations: Checked[] = [];
  private scope = Scope.empty(fullNamesFrom(this.declarations));
  /** Holds the module's parameters. */
  private header = new Context(this.scope);
  private readonly defined = new Set<string>();
  private readonly earlier = new Map<Declaration, Checked>();

  constructor(
    private readonly services: Services,
    private readonly text: string,
    private readonly previous: Module | undefined,
  ) {
    for (const each of previous?.declarations ?? []) this.earlier.set(each.syntax, each);
  }

  check(parsed: readonly Parsed[]): Pick<Module, 'declarations' | 'context'> {
    for (const each of parsed) this.add(each);
    return { declarations: this.declarations, context: this.header.restart(this.scope) };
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
    this.declarations.push({ syntax, offset, start, end, outcome, context });

    for (const [name, entry] of outcome.bindings)
      if (name !== '_') this.scope = this.scope.with(name, entry);
    if (outcome.incomplete) this.scope = this.scope.withUnknownNames();
    if (outcome.header) {
      this.header = outcome.header;
      for (const { name } of outcome.header.variables()) this.defined.add(name);
    }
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
    for (const name of definedNames(syntax)) {
      if (name.text !== '_' && this.defined.has(name.text) && syntax.kind !== 'unparsed') {
        return refused('duplicate-name', name, `${name.text} is already defined in this file.`);
      }
      this.defined.add(name.text);
    }
    return undefined;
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
