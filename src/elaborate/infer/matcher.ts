// Comparing types that may hold metas, holes or unfinished definitions.

import { abbreviated } from '../../core/abbreviate.ts';
import { isAbbreviation } from '../../core/abbreviations.ts';
import { binder, isTypeTerm } from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { someHead } from '../../core/inspect.ts';
import { isMeta, quote, quoteShared, sharedTermOf, solve, termOf } from '../../core/quote.ts';
import { abstract } from '../../core/substitute.ts';
import { kindOf, unfoldingRank, variableFor } from '../../core/values.ts';
import { attempt, spend } from '../../kernel/budget.ts';
import { Context as KernelContext, Rejection } from '../../kernel/context.ts';
import { convertible, convertibleThunks, isFolded } from '../../kernel/convert.ts';
import {
  apply,
  type Binder,
  bodyOf,
  domainOf,
  evaluate,
  force,
  sidesOf,
  unfold,
} from '../../kernel/evaluate.ts';
import { argumentsOf } from '../../kernel/separate.ts';
import { isKind, type Term, unannotated } from '../../kernel/term.ts';
import {
  Closure,
  type Head,
  is,
  Neutral,
  nextOrder,
  type Thunk,
  type Value,
} from '../../kernel/value.ts';
import { type Context, isComplete } from '../context.ts';
import { type Condition, isStuck, isUnknown, restsOnPending } from '../holes.ts';
import { recordConditions, stuckEquations } from './pending.ts';

/** Steps for the arguments of one folded type; they may be irrelevant, and diverge. */
const GUESS_STEPS = 200_000;

/**
 * First-order matching of a pattern, in which `open` metas stand for types, against a type.
 * Nothing is solved or recorded until `commit`.
 */
export class Matcher {
  /** Whether `?P x` may match a type that has no such argument, by making a `λ` of that type. */
  abstracts = false;
  /** Each term that mentions an open meta, with the term that stood opposite. */
  readonly awaited: [pattern: Term, target: Term][] = [];
  private readonly solutions: [Head, Term][] = [];
  private readonly conditions: Condition[] = [];
  /** Variables from this one on are bound inside the types, so no solution may mention them. */
  private readonly firstBound = nextOrder();

  constructor(
    private readonly context: Context,
    private readonly open: readonly Head[] = [],
  ) {}

  commit(keep: (meta: Head) => boolean = () => true): void {
    for (const [meta, solution] of this.solutions)
      if (keep(meta)) solve(meta, abbreviated(solution));
  }

  commitConditions(): void {
    recordConditions(this.context, this.conditions);
  }

  types(pattern: Value, target: Value): boolean {
    const { opacity } = this.context;
    // A condition names the types as they were written, not what they unfold to.
    const [writtenPattern, writtenTarget] = [pattern, target];
    for (;;) {
      spend();
      pattern = this.resolve(pattern);
      target = this.resolve(target);
      if (pattern === target) return true;
      if (this.isFlexible(pattern)) {
        if (this.tentatively(() => this.flexible(pattern as Neutral, target))) return true;
        if (this.abstracts && this.byAbstraction(pattern as Neutral, target)) return true;
        if (!isFolded(target, opacity)) return isStuck(target) && this.wait(pattern, target);
        target = unfold(target);
        continue;
      }
      if (pattern instanceof Neutral && target instanceof Neutral && pattern.head === target.head) {
        const [a, b] = [pattern, target];
        if (!isFolded(a, opacity) && !isStuck(a)) return this.spines(a, b);
        if (this.tentatively(() => attempt(GUESS_STEPS, () => this.spines(a, b)))) return true;
      }
      const left = unfoldingRank(pattern, opacity);
      const right = unfoldingRank(target, opacity);
      if (left < 0 && right < 0) break;
      if (left >= right) pattern = unfold(pattern as Neutral);
      if (right >= left) target = unfold(target as Neutral);
    }
    if (isStuck(pattern) || isStuck(target)) {
      return this.wait(
        isStuck(pattern) ? pattern : this.resolve(writtenPattern),
        isStuck(target) ? target : this.resolve(writtenTarget),
      );
    }
    return (
      pattern instanceof Closure && target instanceof Closure && this.closures(pattern, target)
    );
  }

  terms(a: Thunk, b: Thunk): boolean {
    // An argument that is yet to be elaborated could be anything; it is compared again later.
    if (this.awaitsTerm(a)) {
      this.awaited.push([termOf(a), sharedTermOf(b)]);
      return true;
    }
    if (this.awaitsTerm(b) || convertibleThunks(a, b, this.context.opacity)) return true;
    const stuck = stuckEquations(erase(termOf(a)), erase(termOf(b)), this.context.opacity);
    if (stuck) this.conditions.push(...stuck);
    return stuck !== undefined;
  }

  private awaitsTerm(thunk: Thunk): boolean {
    const awaited = this.open.filter((meta) => !meta.isType && !meta.definition);
    if (awaited.length === 0) return false;
    return someHead(sharedTermOf(thunk), (head) => awaited.includes(head), awaited[0]!.order);
  }

  private wait(left: Value, right: Value): boolean {
    this.conditions.push({ left: quote(left), right: quote(right) });
    return true;
  }

  private tentatively(work: () => boolean | undefined): boolean {
    const [solved, waiting] = [this.solutions.length, this.conditions.length];
    const awaited = this.awaited.length;
    if (work()) return true;
    this.awaited.length = awaited;
    this.solutions.length = solved;
    this.conditions.length = waiting;
    return false;
  }

  /** Puts in the solution of a meta at the head, committed or not. */
  private resolve(type: Value): Value {
    if (!(type instanceof Neutral)) return type;
    if (type.head.definition) return isMeta(type.head) ? this.resolve(unfold(type)) : type;
    const solution = this.solutions.find(([meta]) => meta === type.head)?.[1];
    if (!solution) return type;
    const applied = (spine: Neutral): Value =>
      spine.fn ? apply(applied(spine.fn), spine.argument!) : evaluate(solution);
    return this.resolve(applied(type));
  }

  private isFlexible(type: Value): boolean {
    return type instanceof Neutral && this.open.includes(type.head);
  }

  private flexible(pattern: Neutral, target: Value): boolean {
    if (pattern.fn) {
      if (!(target instanceof Neutral) || !target.fn || isAbbreviation(target.head)) return false;
      // Matching `?P x` against `Q t` says nothing of `?P` until `x` is known.
      if (this.awaitsTerm(pattern.argument!)) return false;
      return this.flexible(pattern.fn, target.fn) && this.arguments(pattern, target);
    }
    const solution = quoteShared(target);
    const escapes = (head: Head): boolean =>
      head.order >= this.firstBound || this.open.includes(head);
    if (someHead(solution, escapes, this.open[0]!.order)) return false;
    if (!this.types(pattern.head.classifier!, kindOf(target))) return false;
    this.solutions.push([pattern.head, solution]);
    return true;
  }

  /** Solves `?P x…` as a function of each `x` that the types bind. It ignores the other arguments. */
  private byAbstraction(pattern: Neutral, target: Value): boolean {
    const { head, fn } = pattern;
    if (!fn || !is(kindOf(target), 'star')) return false;
    const args = argumentsOf(pattern).map((argument) => unannotated(termOf(argument)));
    const variables: Head[] = [];
    for (
      let kind = head.classifier!;
      is(kind, 'pi');
      kind = bodyOf(kind, variables.at(-1)!.thunk)
    ) {
      const x = args[variables.length];
      const isBound = x?.tag === 'ref' && x.head.order >= this.firstBound;
      variables.push(isBound && !variables.includes(x.head) ? x.head : variableFor(kind, '_'));
    }
    const family = variables.reduceRight(
      (body, x) => binder('family', x.name, quoteShared(x.classifier!), abstract(body, x)),
      quoteShared(target),
    );
    return this.tentatively(() => this.flexible(head.value, evaluate(family)));
  }

  private spines(a: Neutral, b: Neutral): boolean {
    if (!a.fn || !b.fn) return a.fn === b.fn;
    return this.spines(a.fn, b.fn) && this.arguments(a, b);
  }

  private arguments({ argument: a }: Neutral, { argument: b }: Neutral): boolean {
    if (isTypeTerm(a!.term) !== isTypeTerm(b!.term)) return false;
    return isTypeTerm(a!.term) ? this.types(force(a!), force(b!)) : this.terms(a!, b!);
  }

  private closures(a: Closure, b: Closure): boolean {
    if (is(a, 'equation') && is(b, 'equation')) {
      const [[s1, s2], [t1, t2]] = [sidesOf(a), sidesOf(b)];
      return this.terms(s1, t1) && this.terms(s2, t2);
    }
    if (a.term.tag !== b.term.tag) return false;
    if (a.term.tag === 'star') return true;
    if (is(a, 'pi') && is(b, 'pi') && a.term.erased !== b.term.erased) return false;
    const [s, t] = [a as Binder, b as Binder];
    if (isKind(s.term.domain) !== isKind(t.term.domain)) return false;
    if (!this.types(domainOf(s), domainOf(t))) return false;
    const { thunk } = variableFor(t);
    return this.types(bodyOf(s, thunk), bodyOf(t, thunk));
  }
}

/** Whether two types or kinds are convertible, or will be unless some hole is filled amiss. */
export function agree(context: Context, found: Value, expected: Value): boolean {
  if (convertible(found, expected, context.opacity)) return true;
  return agreeProvisionally(context, found, expected);
}

/** For two that are known not to convert. */
export function agreeProvisionally(context: Context, found: Value, expected: Value): boolean {
  if (!restsOnPending(quoteShared(found)) && !restsOnPending(quoteShared(expected))) return false;
  const matcher = new Matcher(context);
  if (!matcher.types(found, expected)) return false;
  matcher.commitConditions();
  return true;
}

/** The same for the erasures of two terms. */
export function agreeTerms(context: Context, a: Thunk, b: Thunk): boolean {
  const matcher = new Matcher(context);
  if (!matcher.terms(a, b)) return false;
  matcher.commitConditions();
  return true;
}

/**
 * Whether a kernel rule accepts `subject` among the local variables. Nothing is defined by it.
 * What may come to hold once an assumption has its definition is let pass, provisionally.
 */
export function kernelAccepts(
  context: Context,
  subject: Term,
  rule: (context: KernelContext) => void,
): boolean {
  const mayChange = restsOnPending(subject);
  if (mayChange && (!isComplete(context) || someHead(subject, isUnknown))) return true;
  try {
    rule(new KernelContext(() => true).erased());
    return true;
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    context.job.provisional ||= mayChange;
    return mayChange;
  }
}
