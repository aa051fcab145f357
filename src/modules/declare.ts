// One declaration, from its tree to its outcome. No fault in it escapes as an exception.

import { termsOf } from '../core/build.ts';
import { someHead } from '../core/inspect.ts';
import { substitute } from '../core/substitute.ts';
import { type Context, isComplete } from '../elaborate/context.ts';
import {
  bindParameters,
  checkData,
  checkKindDefinition,
  DefinitionGroup,
  DefinitionInProgress,
  operatorTarget,
} from '../elaborate/declarations.ts';
import { Abandoned, Failure } from '../elaborate/failure.ts';
import { addUnreachedHoles, restsOnPending } from '../elaborate/holes.ts';
import { declareImplicit } from '../elaborate/implicit.ts';
import { notationWarnings } from '../elaborate/notation-shapes.ts';
import { equationName } from '../elaborate/patterns/functions.ts';
import { checkArguments } from '../elaborate/rules/classifiers.ts';
import { DeferredEntry, type Definition, Entry, operatorKey } from '../elaborate/scope.ts';
import { projectionsOf } from '../elaborate/shapes.ts';
import { Tails } from '../elaborate/tails.ts';
import { withBudget } from '../kernel/budget.ts';
import { isGlobal, isProved } from '../kernel/definitions.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { fixityText } from '../syntax/operators.ts';
import type { Declaration, DeclarationOf, Mark, Name, Span } from '../syntax/tree.ts';
import { expressionsOf } from '../syntax/walk.ts';
import { fixityOf, Import, prefixOf, type View } from './exports.ts';
import {
  isError,
  type Checked,
  isExported,
  type Module,
  nameOf,
  type Outcome,
  type Problem,
} from './module.ts';

/** What a declaration needs from the workspace. */
export interface Services {
  readonly path: string;
  /** Runs work on a fresh budget, which is at least the default one if the work is `generated`. */
  readonly metered: <T>(work: () => T, generated?: boolean) => T;
  readonly explain: (error: unknown, at: Span) => Failure;
  /** Throws a `Failure` if there is no module to be had. */
  readonly load: (path: Name) => Module;
  /** The complaint about importing a module that has errors. */
  readonly blame: (path: Name, module: Module) => Failure;
  readonly checkBlocks: (task: BlockTask) => Outcome;
}

/** Tactics lie above the checker, and are handed the declarations that have blocks. */
export interface BlockTask {
  readonly context: Context;
  readonly syntax: Declaration;
  /** What it comes to with each block as a hole. */
  readonly outcome: Outcome;
  /** Checks another form of it in the same way. */
  readonly check: (context: Context, syntax: Declaration) => Outcome;
  /** What an earlier version with the same statement came to. */
  readonly earlier: Outcome | undefined;
}

/** `earlier` is the outcome of an unfinished version, which is known to have had the same type. */
export function checkDeclaration(
  services: Services,
  context: Context,
  syntax: Declaration,
  earlier?: Outcome,
): Outcome {
  const check = (seen: Context, form: Declaration): Outcome =>
    new Declaring(services, seen, form, earlier?.bindings[0]?.[1]).outcome();
  const outcome = check(context, syntax);
  const hasBlocks = outcome.holes.some(({ span }) => span.block);
  return hasBlocks ? services.checkBlocks({ context, syntax, outcome, check, earlier }) : outcome;
}

/** The names that a declaration sets out to define. */
export function definedNames(syntax: Declaration): readonly Name[] {
  if (syntax.kind === 'unparsed') return syntax.names;
  if (syntax.kind === 'definition') return [syntax, ...syntax.others].map(({ name }) => name);
  if (syntax.kind !== 'data')
    return syntax.kind === 'kind' || syntax.kind === 'operator' ? [syntax.name] : [];
  return [syntax, ...syntax.others].flatMap((datatype) => [
    datatype.name,
    ...datatype.constructors.map(({ name }) => name),
    ...projectionsOf(datatype),
  ]);
}

type Result = Partial<Outcome> & Pick<Outcome, 'proved'>;

class Declaring {
  private readonly problems: Problem[] = [];
  private missingName: string | undefined = undefined;

  constructor(
    private readonly services: Services,
    private readonly context: Context,
    private readonly syntax: Declaration,
    private readonly standIn: Entry | undefined,
  ) {}

  outcome(): Outcome {
    const { job } = this.context;
    job.at = this.syntax;
    // A definition that has a stand-in is being worked on.
    if (this.standIn && this.syntax.kind === 'definition') job.tails = new Tails(this.syntax.body);
    const result = this.declare();
    if (!result.proved && this.problems.length === 0 && job.holes.length === 0)
      this.warnUnfinished();
    if (!result.proved && !this.problems.some(isError))
      addUnreachedHoles(this.context, expressionsOf(this.syntax));
    for (const warning of job.warnings.values()) this.report(warning, 'warning');
    if (job.notation.length > 0) this.warnOfNotation();
    const holes = job.holes.sort((a, b) => a.span.start - b.span.start);
    const { problems } = this;
    const isPlain = holes.length > 0 && problems.length === 0 && !job.provisional;
    const checkpoints = isPlain ? job.tails?.checkpoints : undefined;
    job.tails = undefined;
    const { lookups, provisional: isProvisional } = job;
    return { bindings: [], problems, holes, checkpoints, lookups, isProvisional, ...result };
  }

  private declare(): Result {
    const { syntax, context } = this;
    switch (syntax.kind) {
      case 'definition':
        return this.definition(syntax);
      case 'operator':
        return this.operator(syntax);
      case 'import':
        return this.import(syntax);
      case 'unparsed':
        return this.unparsed(syntax);
      case 'module': {
        const header = this.attempt(() => bindParameters(context, syntax.parameters).asHeader());
        return header && isComplete(context)
          ? { header, proved: true }
          : { incomplete: true, proved: false };
      }
      case 'kind': {
        const kind = this.attempt(() => checkKindDefinition(context, syntax));
        return {
          bindings: [this.bind(syntax.name.text, kind && { kind })],
          proved: kind !== undefined,
        };
      }
      case 'data': {
        const heads = this.attempt(() => checkData(context, syntax), true);
        if (heads) return this.defined(heads);
        const prefixes = syntax.others.length > 0 ? ['ind'] : ['Is', 'is', 'to'];
        const generated = [syntax, ...syntax.others].flatMap(({ name }) =>
          prefixes.map((prefix) => `${prefix}/${name.text}`),
        );
        const names = [...definedNames(syntax).map(({ text }) => text), ...generated];
        return { bindings: names.map((name) => this.bind(name)), proved: false };
      }
    }
  }

  private attempt<T>(work: () => T, generated = false): T | undefined {
    try {
      return this.services.metered(work, generated);
    } catch (error) {
      this.context.job.tails = undefined;
      if (error instanceof Abandoned) this.missingName ??= error.missingName;
      else
        this.report(this.selfReference(error) ?? this.services.explain(error, this.context.job.at));
      return undefined;
    }
  }

  private selfReference(error: unknown): Failure | undefined {
    const name = nameOf(this.syntax);
    if (!(error instanceof Failure) || !name || error.unknownName !== name) return undefined;
    const message = `${name} is not in scope in its own definition. A function calls itself through clauses, as in ${name} : Nat ➔ Nat | 0 ➔ … | suc n ➔ … ${name} n ….`;
    return new Failure(error.code, error.span, message);
  }

  private report(
    { code, message, span, remedy }: Pick<Failure, 'code' | 'message' | 'span' | 'remedy'>,
    severity: Problem['severity'] = 'error',
  ): void {
    this.problems.push({
      severity,
      code,
      message,
      start: span.start,
      end: span.end,
      definition: nameOf(this.syntax),
      ...(remedy && { remedy }),
    });
  }

  /** A name that the declaration uses and that is not proved, or that a failed import may have had. */
  private unfinishedCause(): string | undefined {
    if (this.missingName) return this.missingName;
    for (const [name, found] of this.context.job.lookups) {
      const entry = found?.meaning;
      if (!entry || entry.definition.kind) continue;
      if (!entry.definition.head || restsOnPending(entry.typed.term)) return name;
    }
    return undefined;
  }

  private warnUnfinished(): void {
    const cause = this.attempt(() => this.unfinishedCause(), true);
    const [name] = definedNames(this.syntax);
    const state = this.missingName
      ? 'not in scope, perhaps because an import failed'
      : 'unfinished';
    const reason = cause ? `${cause}, which is ${state}` : 'something unfinished';
    const message = `${name?.text ?? 'This'} is not checked in full: it rests on ${reason}.`;
    this.report({ code: 'unfinished', message, span: name ?? this.syntax }, 'warning');
  }

  private warnOfNotation(): void {
    if (this.problems.some(isError)) return;
    const warnings = this.attempt(() => notationWarnings(this.context), true);
    for (const warning of warnings ?? []) this.report(warning, 'warning');
    this.context.job.notation.length = 0;
  }

  private bind(
    name: string,
    meaning?: Pick<Definition, 'head' | 'mark' | 'kind'>,
  ): [string, Entry] {
    const parameters = this.context.variables();
    const { isPrivate } = this.syntax;
    if (meaning?.head) declareImplicit(meaning.head, parameters, this.syntax);
    return [name, entryFor({ name, path: this.services.path, parameters, isPrivate, ...meaning })];
  }

  private definition(syntax: DeclarationOf<'definition'>): Result {
    const group = new DefinitionGroup(this.context, syntax);
    const heads = this.attempt(() => group.check());
    if (heads) return this.defined(heads, syntax.mark);
    const names = definedNames(syntax);
    const isMeasured = [syntax, ...syntax.others].some(({ measure }) => measure);
    const equations = isMeasured ? names.map(({ text }) => this.bind(equationName(text))) : [];
    return {
      bindings: [...group.members.map((each, i) => this.assumed(names[i]!, each)), ...equations],
      proved: false,
    };
  }

  private defined(heads: readonly Head[], mark?: Mark): Result {
    const own = definedNames(this.syntax).length;
    return {
      bindings: heads.map((head, i) => this.bind(head.name, i < own ? { head, mark } : { head })),
      proved: heads.every(isProved),
    };
  }

  private operator({ name, fixity, target }: DeclarationOf<'operator'>): Result {
    const meaning = this.attempt(() => operatorTarget(this.context, target));
    const definition = meaning && {
      name: name.text,
      path: this.services.path,
      parameters: meaning.definition.parameters,
      // A module's parameter means nothing to an importer.
      isPrivate: this.syntax.isPrivate ?? !isGlobal(meaning.definition.head!),
      operator: { fixity, target: meaning.definition },
    };
    const entry = definition ? new Entry(definition, meaning.args) : this.bind(name.text)[1];
    const key = operatorKey(meaning?.definition.name ?? target.text);
    return { bindings: [name.text, key].map((each) => [each, entry]), proved: !!meaning };
  }

  private assumed(name: Name, progress: DefinitionInProgress): [string, Entry] {
    if (this.standIn) return [name.text, this.standIn];
    const before = this.problems.length;
    const head = this.attempt(() => progress.assumed());
    if (before > 0) this.problems.length = before;
    return this.bind(name.text, head && { head });
  }

  private unparsed({
    problem,
    names,
    claim,
    bindsUnknownNames,
  }: DeclarationOf<'unparsed'>): Result {
    this.report({ ...problem, span: problem }, problem.tolerated ? 'warning' : 'error');
    const bindings = names.map((name, i) => {
      if (i > 0 || !claim) return this.bind(name.text);
      const progress = new DefinitionInProgress(this.context, name);
      this.attempt(() => progress.checkSignature(claim));
      return this.assumed(name, progress);
    });
    return { bindings, incomplete: bindsUnknownNames, proved: problem.tolerated === true };
  }

  private import(syntax: DeclarationOf<'import'>): Result {
    const { services, context } = this;
    const imported = this.attempt(() => services.load(syntax.path));
    if (!imported) return { incomplete: true, proved: false };
    if (imported.status === 'error') this.report(services.blame(syntax.path, imported));
    const lacksNames = (each: Checked): boolean => !!each.outcome.incomplete && isExported(each);
    const incomplete =
      imported.declarations.some(lacksNames) ||
      (imported.status === 'error' && imported.text === '');
    if (
      imported.declarations.some(
        (each) => !each.waits && each.syntax.kind === 'module' && !each.outcome.header,
      )
    ) {
      return { imported, incomplete: true, proved: false };
    }

    const parameters = imported.context.variables();
    const given = this.attempt(() => checkArguments(context, parameters, syntax.arguments));
    if (!given) return { imported, incomplete: true, proved: false };
    const proved = isComplete(context);
    const view = proved
      ? supplying(parameters, given)
      : meaningless(services.path, context.variables());
    const names = new Import(imported, prefixOf(syntax), view);
    if (proved) this.warnOfOperators(syntax.path, names);
    return { imported, names, incomplete, proved };
  }

  /** Otherwise the order of the imports would decide, in silence, how a chain nests. */
  private warnOfOperators(path: Name, names: Import): void {
    for (const symbol of names.operators()) {
      if (!this.context.lookupGlobal(symbol)) continue;
      const [before, now] = [this.context.lookupGlobal(symbol), names.find(symbol)]
        .map(fixityOf)
        .map((fixity) => fixity && fixityText(fixity));
      if (!before || !now || before === now) continue;
      const message = `${symbol} is ${now} in ${path.text}, but was ${before} before this import, so it now groups otherwise. Declare the two alike, or import one module under a name, with as.`;
      this.report({ code: 'misleading-notation', span: path, message }, 'warning');
    }
  }
}

function entryFor(definition: Definition): Entry {
  return new Entry(definition, termsOf(definition.parameters));
}

/** While an import's arguments are unfinished, its names are known and their meanings are not. */
function meaningless(path: string, parameters: readonly Head[]): View {
  return (_, name) => entryFor({ name, path, parameters });
}

function supplying(parameters: readonly Head[], given: ReadonlyMap<Head, Term>): View | undefined {
  if (parameters.length === 0) return undefined;
  // A name may be looked up at any time, and is not charged to whoever happens to ask first.
  const view = (entry: Entry): Entry =>
    withBudget(Infinity, () => supplied(entry, parameters, given));
  return (entry) =>
    entry.summary ? new DeferredEntry(entry.summary, () => view(entry)) : view(entry);
}

/** An export under the import's arguments. It still takes those from the first that is left out. */
function supplied(
  entry: Entry,
  parameters: readonly Head[],
  given: ReadonlyMap<Head, Term>,
): Entry {
  if (entry.args.length === 0) return entry;
  const isLeftOut = (head: Head): boolean => parameters.includes(head) && !given.has(head);
  const open = entry.args.findIndex((argument) => someHead(argument, isLeftOut));
  const args = open < 0 ? entry.args : entry.args.slice(0, open);
  return new Entry(
    entry.definition,
    args.map((argument) => substitute(argument, given)),
  );
}
