// The variables in scope, and which of them may survive erasure.

import type { Typed } from '../core/quote.ts';
import type { Opacity } from '../kernel/convert.ts';
import type { Term } from '../kernel/term.ts';
import { Head, nextOrder, type Value } from '../kernel/value.ts';
import { type Argument, type Expr, nowhere, type Span } from '../syntax/tree.ts';
import { type ErrorCode, fail, Failure } from './failure.ts';
import type { Hole } from './holes.ts';
import type { NotationUse } from './notation.ts';
import type { Recursion } from './patterns/recursion.ts';
import type { SpanRecorder } from './recorder.ts';
import type { Entry, Scope } from './scope.ts';
import type { Tails } from './tails.ts';

/** What elaborating one declaration gathers. */
class Job {
  readonly holes: Hole[] = [];
  /** Each top-level name looked up: while they mean the same, so does the declaration. */
  readonly lookups = new Map<string, Entry | undefined>();
  /** Whether something was let pass because it was stuck on a hole or an unfinished definition. */
  provisional = false;
  /** The types that rewriting gave. One may be ill kinded, which matters only if it is inferred. */
  readonly rewrites: { readonly type: Term; readonly at: Span }[] = [];
  /** The definitions that a ρ+ unfolded, which messages fold again. */
  readonly unfolded = new Set<Head>();
  /** Text that is accepted, but reads as other than it means. Each place is noted once. */
  readonly warnings = new Map<number, Failure>();
  /** Set during an inference that can be given up, to be tried again when more is known. */
  tentative = false;
  /** Set by a tactic that will match a call: the variables that stand for what is not inferred. */
  leftOpen: Head[] | undefined = undefined;
  /** Set for a trial whose failure nobody reads. Showing types can cost more than checking them. */
  isSilent = false;
  readonly notation: NotationUse[] = [];
  /** Set where the work is likely to be taken up again. */
  tails: Tails | undefined = undefined;
  /** Set where an editor asks for the tree of spans. */
  recorder: SpanRecorder | undefined = undefined;
  /** Where the work is, for an error that has no place of its own. */
  at: Span = nowhere;

  /** Versions of a document share holes, and each version numbers the unnamed ones for itself. */
  constructor(readonly holeNumbers?: ReadonlyMap<Hole, number>) {}
}

/** A local definition uses its variables only if its own body's erasure uses it. */
interface Deferred {
  readonly context: Context;
  readonly since: number;
  readonly uses: { readonly variable: Head; readonly span: Span }[];
  used: boolean;
}

/** The variable of a local definition. */
export class LetVariable extends Head {
  constructor(
    name: string,
    traits: Partial<Head>,
    readonly deferred: Deferred,
  ) {
    super(name, traits);
  }
}

interface Locals {
  readonly variable: Head;
  readonly outer: Locals | undefined;
}

/** One case of a match or an elimination. Only the display of goals depends on it. */
export interface Case {
  /** That of its constructor. */
  readonly name: string | undefined;
  /** Whether the type has no other constructor. */
  readonly isOnly?: boolean;
  /** The value that is taken apart and its indices, which the motive abstracts. */
  readonly targets?: readonly Term[];
  /** The names that its pattern binds. */
  readonly fields?: readonly string[];
  /** What a `μ f` binds: `Type/f`, `isType/f` and `f`. */
  readonly recursion?: readonly Head[] | undefined;
}

export interface Call {
  readonly fn: Typed;
  readonly args: readonly Argument[];
  /** Which arguments are cases, once a goal has asked. */
  cases?: ReadonlyMap<Expr, Case>;
}

export interface Enclosure {
  readonly outside: Context;
  readonly part: Case | { readonly call: Call; readonly argument: Expr };
}

/** Definitions as declared. It is one object so that comparisons under it can be remembered. */
const AS_DECLARED: ReadonlySet<Head> = new Set();

/** What changes less often than the variables do. */
interface Setting {
  readonly opacity: NonNullable<Opacity>;
  /** Variables older than this lie outside an erased position, inside which all may be used. */
  readonly erasedSince: number;
  readonly deferred?: Deferred;
  readonly enclosure?: Enclosure;
  /** How many of the variables are the module's parameters. */
  readonly parameterCount: number;
  readonly recursion?: Recursion;
  readonly evidence?: Head | undefined;
  /** Computes an erased term as far as it can still be read. */
  readonly compute: (context: Context, term: Term) => Term;
  readonly reread: (context: Context, term: Term, type: Value | undefined) => Typed | undefined;
}

/** What is in scope at one place in a declaration. */
export class Context {
  private constructor(
    readonly scope: Scope,
    readonly job: Job,
    private readonly locals: Locals | undefined,
    private readonly setting: Setting,
  ) {}

  static root(scope: Scope, hooks: Pick<Setting, 'reread' | 'compute'>): Context {
    const setting = { opacity: AS_DECLARED, erasedSince: 0, parameterCount: 0, ...hooks };
    return new Context(scope, new Job(), undefined, setting);
  }

  /** Elaborates `term` afresh from its surface form. Nothing if that has a fault. */
  reread(term: Term, classifier: Value | undefined): Typed | undefined {
    return this.setting.reread(this, term, classifier);
  }

  compute(term: Term): Term {
    return this.setting.compute(this, term);
  }

  get opacity(): NonNullable<Opacity> {
    return this.setting.opacity;
  }

  /** The functions that are being defined, if they may call themselves. */
  get recursion(): Recursion | undefined {
    return this.setting.recursion;
  }

  /** A hypothesis for their calls, which matches refine and nothing else sees. */
  get evidence(): Head | undefined {
    return this.setting.evidence;
  }

  private at(changes: Partial<Setting>): Context {
    return new Context(this.scope, this.job, this.locals, { ...this.setting, ...changes });
  }

  bind(...variables: readonly Head[]): Context {
    let { locals } = this;
    for (const variable of variables) locals = { variable, outer: locals };
    return new Context(this.scope, this.job, locals, this.setting);
  }

  without(variables: ReadonlySet<Head>): Context {
    const kept = this.variables().filter((x) => !variables.has(x));
    return new Context(this.scope, this.job, undefined, this.setting).bind(...kept);
  }

  /** The context of a subterm that erasure removes. */
  erased(): Context {
    return this.at({ erasedSince: nextOrder() });
  }

  /** The context of a case, or of an argument, which may turn out to be one. */
  within(part: Enclosure['part']): Context {
    return this.at({ enclosure: { outside: this, part } });
  }

  /** The variables so far are a module's parameters, to which its definitions are applied. */
  asHeader(): Context {
    return this.at({ parameterCount: this.variables().length });
  }

  inRecursion(recursion: Recursion, evidence: Head | undefined): Context {
    return this.at({ recursion, evidence });
  }

  withOpacity(definition: Head, open: boolean): Context {
    const opacity = new Set(this.opacity);
    if (open === definition.opaque) opacity.add(definition);
    else opacity.delete(definition);
    return this.at({ opacity });
  }

  withScope(scope: Scope): Context {
    return new Context(scope, this.job, this.locals, this.setting);
  }

  /** The same variables, for separate work whose holes and lookups go to a new job. */
  restart(scope: Scope = this.scope, holeNumbers = this.job.holeNumbers): Context {
    return new Context(scope, new Job(holeNumbers), this.locals, this.setting);
  }

  /** The context for the value of a local definition, and the record of what that value uses. */
  deferring(): [Context, Deferred] {
    const deferred: Deferred = { context: this, since: nextOrder(), uses: [], used: false };
    return [this.at({ deferred }), deferred];
  }

  /** What follows the `?` of a hole on screen. */
  labelOf(hole: Hole): string | undefined {
    return hole.name ?? this.job.holeNumbers?.get(hole)?.toString();
  }

  warn(code: ErrorCode, span: Span, message: string): void {
    this.job.warnings.set(span.start, new Failure(code, span, message));
  }

  /** The local variables, outermost first, shadowed ones too. */
  variables(): Head[] {
    const found: Head[] = [];
    for (let local = this.locals; local; local = local.outer) found.push(local.variable);
    return found.reverse();
  }

  /** Outermost first. */
  enclosures(): Enclosure[] {
    const found: Enclosure[] = [];
    for (let each = this.setting.enclosure; each; each = each.outside.setting.enclosure)
      found.push(each);
    return found.reverse();
  }

  /** Those that are not the module's parameters. */
  ownVariables(): Head[] {
    return this.variables().slice(this.setting.parameterCount);
  }

  hasSameVariables(other: Context): boolean {
    return this.locals === other.locals;
  }

  lookupLocal(name: string): Head | undefined {
    if (name === '_') return undefined;
    for (let local = this.locals; local; local = local.outer) {
      if (local.variable.name === name) return local.variable;
    }
    return undefined;
  }

  lookupGlobal(name: string): Entry | undefined {
    const entry = this.scope.lookup(name);
    this.job.lookups.set(name, entry);
    return entry;
  }

  /** Whether a term here may keep `variable` in its erasure. */
  mayUse(variable: Head): boolean {
    if (variable.order < this.setting.erasedSince) return true;
    const uses = variable instanceof LetVariable ? variable.deferred.uses : [];
    return !variable.erased && uses.every((use) => this.mayUse(use.variable));
  }

  /**
   * Records that `variable` occurs in the erasure here. Separate work, such as a trial in a hole,
   * leaves no record on the local definitions around it.
   */
  use(variable: Head, span: Span, job: Job = this.job): void {
    if (variable.order < this.setting.erasedSince) return;
    if (this.setting.deferred && variable.order < this.setting.deferred.since) {
      if (this.setting.deferred.context.job === job)
        this.setting.deferred.uses.push({ variable, span });
      return;
    }
    if (variable.erased) {
      fail(
        'erased-variable',
        span,
        `${variable.name} is erased, but this use of it would survive erasure.\n` +
          'An erased variable may stand only in types and in erased positions, such as -x.',
      );
    }
    const deferred = variable instanceof LetVariable && variable.deferred;
    if (!deferred || deferred.used) return;
    for (const use of deferred.uses) deferred.context.use(use.variable, use.span, job);
    deferred.used = deferred.context.job === job;
  }
}

/** Whether what has been elaborated so far is ready for the kernel. */
export const isComplete = ({ job }: Context): boolean => job.holes.length === 0 && !job.provisional;
