// Applications. Type arguments are inferred along the spine: from the expected type first, then
// from the arguments. So are erased terms that are left out, as the sides in `sym e`.
// Implicit arguments and `_` are found in the same way, in a term or in a type.
// An argument that cannot be read until more is known waits its turn.

import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { type Implicits, implicitsAfter } from '../../core/implicit.ts';
import { headsIn, mentions, usesBound } from '../../core/inspect.ts';
import {
  annotate,
  classifierOf,
  newMeta,
  quantify,
  quote,
  quoteShared,
  sharedTermOf,
  solve,
  termOf,
  type Typed,
} from '../../core/quote.ts';
import { declare, typeApp } from '../../core/substitute.ts';
import { type Pi, variableFor } from '../../core/values.ts';
import { convertible, whnf } from '../../kernel/convert.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { bodyOf, delay, domainOf, evaluate } from '../../kernel/evaluate.ts';
import { argumentsOf } from '../../kernel/separate.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import { type Head, is, isKindValue, Neutral, type Value } from '../../kernel/value.ts';
import * as build from '../../syntax/build.ts';
import type { Argument, Expr, Span } from '../../syntax/tree.ts';
import { flatten, holesOf, isWildcard, withoutBraces } from '../../syntax/walk.ts';
import type { Context } from '../context.ts';
import { coerce, type Part, partsIn, withWholes } from '../data/coerce.ts';
import { show } from '../display/display.ts';
import { unusedName } from '../names.ts';
import { inferMotive, mismatch, showType, unknownFunction } from '../expect.ts';
import { fail, unlessFaulty, unlessUninferable } from '../failure.ts';
import { isStuck, placeholder, restsOnPendingType } from '../holes.ts';
import { firstLeftOut, withBraces } from '../implicit.ts';
import { agree, agreeProvisionally } from '../infer/matcher.ts';
import { isFlexible, isMotive, mentionsMeta, Metas } from '../infer/metas.ts';
import { hasRoomFor, isOmitted } from '../infer/omitted.ts';
import { checkType, inferKind } from '../rules/classifiers.ts';
import { check, infer, inferLambda } from '../rules/terms.ts';
import { isSelfTyped } from '../shapes.ts';
import { sortOf, wrongSort } from '../sorts.ts';

/** The type of an argument, while some of the other arguments in it are `open`. */
interface Outline {
  readonly type: Value;
  readonly open: readonly Head[];
}

export function elaborateApplication(
  context: Context,
  expr: Expr,
  expected?: Value,
  outline?: Outline,
): Typed {
  const { head, args } = flatten(withBraces(context, expr));
  const spine = new Spine(context, expr, infer(context, head), args, expected);
  const { term, type } = spine.elaborate(outline);
  return { term: context.recursion?.called(context, term) ?? term, type };
}

export function applyArguments(
  context: Context,
  at: Span,
  fn: Typed,
  args: readonly Argument[],
  expected?: Value,
): Typed {
  return new Spine(context, at, fn, args, expected).elaborate();
}

/** Uses a term at the expected type, giving it any type arguments that this takes. */
export function subsume(context: Context, found: Typed, expected: Value, at: Span): Term {
  context.job.at = at;
  if (convertible(found.type, expected, context.opacity)) return found.term;
  return new Spine(context, at, found, [], expected).adapted(expected);
}

/** One argument of the core application. Until it is known, `meta` stands for it in types. */
interface Slot {
  readonly erased: boolean;
  /** The `_` that stands for it. */
  readonly wildcard?: Span | undefined;
  term?: Term;
  readonly meta?: Head;
  /** Missing for an argument that is inferred. */
  readonly source?: Expr;
  /** What inference gave for `source`, if that was tried. */
  found?: Typed | undefined;
}

class Spine {
  private readonly slots: Slot[] = [];
  private readonly metas: Metas;
  /** The type of the function applied to the slots so far. */
  private type: Value;
  private consultedGoal = false;
  private hasDependentArgument = false;
  /** Whether every written argument has its slot, so that `type` is that of the result. */
  private isApplied = false;
  private readonly implicits: Implicits;
  /** Whether the function is a type. */
  private readonly isFamily: boolean;

  constructor(
    private readonly context: Context,
    private readonly at: Span,
    readonly fn: Typed,
    readonly args: readonly Argument[],
    private readonly expected: Value | undefined,
  ) {
    this.type = fn.type;
    this.metas = new Metas(context);
    this.implicits = implicitsAfter(fn.term);
    this.isFamily = isKindValue(fn.type);
  }

  elaborate(outline?: Outline): Typed {
    for (let i = 0; i < this.args.length; i++) this.addArgument(i);
    this.isApplied = true;
    const { context, expected, at } = this;
    if (outline) this.learnFromOutline(outline);
    if (this.metas.all.length > 0) {
      context.job.at = at;
      if (expected && this.metas.open().length > 0) this.learnFromResult(expected);
      if (expected && this.metas.open().length > 0) this.learnByErasures(expected);
      this.finishWaiting();
    }
    context.job.at = at;
    if (!expected) return { term: this.term(), type: this.type };
    const fits = convertible(this.type, expected, context.opacity);
    return { term: fits ? this.term() : this.adapted(expected), type: expected };
  }

  private addArgument(position: number): void {
    const { mode, value: whole } = this.args[position]!;
    const value = withoutBraces(whole);
    let pi = this.nextFunctionType(position);
    while (this.skips(position, pi, this.kept)) {
      this.addInferred(pi);
      pi = this.nextFunctionType(position);
    }
    const { erased, domain: written, name } = pi.term;
    const domain = domainOf(pi);
    if (!isKind(written) && mode !== (erased ? 'erased' : 'plain')) {
      const form = erased ? 'an erased argument, written -t,' : 'an ordinary argument';
      fail(
        'wrong-argument',
        value,
        `The function takes ${form} here, of type ${showType(this.context, domain)}.`,
      );
    }

    if (value !== whole && !isKind(written) && !this.implicits[this.kept])
      wrongSort(this.context, whole, 'term');
    if (isWildcard(value)) return this.addInferred(pi, value);

    if (name === '_') this.context.job.tails?.passArgument(this.at, value);
    let slot: Slot;
    if (
      this.metas.areOpenIn(domain) &&
      !(this.consultGoal(position, pi) && !this.metas.areOpenIn(domain))
    ) {
      slot = { erased, source: value, meta: this.metas.add(name, domain, isKind(written), true) };
      this.learnFromArgument(slot);
    } else slot = { erased, source: value, term: this.checked(value, domain, erased) };
    this.slots.push(slot);
    // An arrow's result never mentions the argument, so that needs no annotation.
    const argument = slot.meta?.term ?? (name === '_' ? slot.term! : annotate(slot.term!, domain));
    this.type = bodyOf(pi, delay(argument));
    this.hasDependentArgument ||= name !== '_' && !isKind(written);
  }

  /** Whether the argument at `position` is meant for a later parameter than that of `pi`. */
  private skips(position: number, pi: Pi, kept: number): boolean {
    const { context } = this;
    const { mode, value } = this.args[position]!;
    const isType = isKind(pi.term.domain);
    if (!pi.term.erased)
      return !!this.implicits[kept] && value.kind !== 'given' && !(isType && mode === 'type');
    if (isType && mode === 'plain' && isWildcard(value))
      return hasRoomFor(context, pi, this.args.slice(position));
    if (isType) return !this.isTypeArgument(position);
    if (mode !== 'plain' || this.isTypeArgument(position)) return false;
    return isOmitted(context, pi, this.args.slice(position));
  }

  /** How many of the slots survive erasure. */
  private get kept(): number {
    return this.implicits.length > 0 ? this.slots.filter(({ erased }) => !erased).length : 0;
  }

  private addInferred(pi: Pi, wildcard?: Span): void {
    const meta = this.metas.add(pi.term.name, domainOf(pi), isKind(pi.term.domain), false);
    this.slots.push({ erased: pi.term.erased, meta, wildcard });
    this.metas.computes ||= !pi.term.erased || wildcard !== undefined;
    this.type = bodyOf(pi, meta.thunk);
    this.consultedGoal = false;
  }

  private isTypeArgument(position: number): boolean {
    const { mode, value } = this.args[position]!;
    return mode === 'type' || sortOf(this.context, value) === 'type';
  }

  private nextFunctionType(position: number): Pi {
    const { context } = this;
    const { mode, value } = this.args[position]!;
    let shape = whnf(this.type, context.opacity);
    if (isFlexible(shape)) {
      this.finishWaiting();
      shape = whnf(this.type, context.opacity);
    }
    if (isStuck(shape)) {
      const isType = this.isTypeArgument(position);
      const kind = isType ? quote(inferKind(context.restart(), value).type) : undefined;
      shape = unknownFunction(context, isType || mode === 'erased', kind);
    }
    if (is(shape, 'pi')) return shape;
    const message = 'This argument is one too many: what it is given to has type';
    const advice =
      mode === 'erased' ? '\nA - marks an erased argument, and is no subtraction.' : '';
    return fail('not-a-function', value, `${message}\n  ${showType(context, this.type)}${advice}`);
  }

  private contextFor(erased: boolean, argument: Expr): Context {
    if (erased) return this.context.erased();
    return argument.kind === 'name' ? this.context : this.context.within({ call: this, argument });
  }

  private checked(expr: Expr, domain: Value, erased: boolean): Term {
    if (isKindValue(domain)) return checkType(this.context, expr, domain);
    const term = check(this.contextFor(erased, expr), expr, domain);
    return this.isFamily ? annotate(term, domain) : term;
  }

  /** Matches the result type, with the arguments from `position` on left open, against the goal. */
  private consultGoal(position: number, pi: Pi): boolean {
    const { expected, context } = this;
    if (!expected || this.consultedGoal) return false;
    this.consultedGoal = true;
    const wildcards: Head[] = [];
    let type: Value = pi;
    let { kept } = this;
    while (position < this.args.length) {
      const shape = whnf(type, context.opacity);
      if (!is(shape, 'pi')) return false;
      const isType = isKind(shape.term.domain);
      if (!this.skips(position, shape, kept)) position++;
      if (!shape.term.erased) kept++;
      wildcards.push(newMeta(shape.term.name, domainOf(shape), isType));
      type = bodyOf(shape, wildcards.at(-1)!.thunk);
    }
    // `?P x` could match in part, where abstracting `x` is what an eliminator needs.
    if (this.hasDependentArgument && isMotive(type)) return false;
    return this.metas.match(type, expected, { wildcards });
  }

  /** Infers the argument's type, if it has one of its own, and matches the domain against that. */
  private learnFromArgument(slot: Slot): void {
    const meta = slot.meta!;
    if (meta.isType) slot.found = inferKind(this.context, slot.source!);
    else if (isSelfTyped(slot.source!))
      slot.found = this.tentatively(() =>
        infer(this.contextFor(slot.erased, slot.source!), slot.source!),
      );
    if (!slot.found || this.metas.awaitsArgument(meta.classifier!)) return;
    // In `[] ∈ xss` and `cons here xs`, the type of the constant is not yet the one that is meant.
    if (this.lacksArguments(slot.found)) return;
    if (!this.metas.match(meta.classifier!, slot.found.type)) return;
    if (this.metas.omittedTerms().length === 0 || !this.metas.areOpenIn(meta.classifier!))
      this.finishSlot(slot);
  }

  private lacksArguments({ term, type }: Typed): boolean {
    if (lacksImplicits(term)) return true;
    return this.isFamily && is(type, 'pi') && type.term.erased && isKind(type.term.domain);
  }

  /** Nothing, and no holes, if the inference needs a type that nothing gives yet. */
  private tentatively(work: () => Typed): Typed | undefined {
    const { job } = this.context;
    const [before, outer] = [job.holes.length, job.tentative];
    job.tentative = true;
    try {
      const found = unlessUninferable(work);
      if (!found) job.holes.length = before;
      return found;
    } finally {
      job.tentative = outer;
    }
  }

  /** In `(_, more e)`, the part of the type that is known tells what `more` leaves out. */
  private learnFromOutline({ type, open }: Outline): void {
    while (this.implicits[this.kept]) {
      const pi = whnf(this.type, this.context.opacity);
      if (!is(pi, 'pi')) break;
      this.addInferred(pi);
    }
    this.metas.match(this.type, type, { wildcards: open });
  }

  private learnFromResult(expected: Value): void {
    const { type } = this;
    const waiting = this.slots.some((slot) => slot.source && !slot.term);
    if (!(waiting && isMotive(type)) && this.metas.match(type, expected)) return;
    if (this.metas.matchMotiveUnderBinder(type, expected)) return;
    if (isMotive(type)) {
      const subjects = argumentsOf(type).map(termOf);
      const { head } = type;
      if (
        subjects.some((subject) => mentionsMeta(subject, head)) ||
        this.metas.areOpenIn(head.classifier!)
      )
        return;
      solve(head, inferMotive(this.context, head.classifier!, subjects, quote(expected), this.at));
    } else if (!this.instantiateResult(expected) && this.metas.open().some((meta) => meta.isType)) {
      // The arguments that wait would only complain of what the result failed to tell them.
      if (!waiting) mismatch(this.context, type, expected, this.at);
    }
  }

  /** Gives a polymorphic result as many erased and implicit arguments as it takes to match. */
  private instantiateResult(expected: Value): boolean {
    const [type, slots, metas] = [this.type, this.slots.length, this.metas.all.length];
    for (;;) {
      const shape = whnf(this.type, this.context.opacity);
      if (!is(shape, 'pi') || !(shape.term.erased || this.implicits[this.kept])) break;
      if (shape.term.erased && !isKind(shape.term.domain) && !usesBound(shape.term.body)) break;
      this.addInferred(shape);
      if (!this.metas.match(this.type, expected)) continue;
      if (this.slots.slice(slots).some(({ erased }) => !erased)) this.giveUp();
      else this.learnByComputing(expected);
      if (this.metas.all.slice(metas).every((meta) => meta.definition)) return true;
      break;
    }
    if (this.slots.slice(slots).some(({ erased }) => !erased))
      mismatch(this.context, this.type, expected, this.at);
    this.type = type;
    this.slots.length = slots;
    this.metas.all.length = metas;
    return false;
  }

  /** In `cong length (appendNil _)`, only the goal tells the `_`, by way of `length`. */
  private learnByErasures(expected: Value): void {
    const waiting = this.slots.filter(({ source, term }) => source && !term);
    if (!waiting.some(({ source, found }) => !found && firstLeftOut(this.context, source!))) return;
    const known = waiting.filter(({ meta, found }) => found && !meta!.isType);
    const erasures = new Map(known.map(({ meta, found }) => [meta!, erase(found!.term)]));
    this.metas.match(this.type, expected, { erasures });
  }

  /** Matches a polymorphic function at the argument that it is to be given. */
  private learnByApplying({ source, found }: Slot, domain: Value): boolean {
    if (!is(domain, 'pi') || domain.term.erased || this.metas.areOpenIn(domainOf(domain)))
      return false;
    const x = variableFor(domain, unusedName(this.context, 'x'));
    const argument = { mode: 'plain', value: build.name(x.name) } as const;
    const inner = this.context.restart().bind(x);
    const result = unlessFaulty(() => applyArguments(inner, source!, found!, [argument]).type);
    return !!result && this.metas.match(domain, evaluate(quantify([x], quote(result))));
  }

  private finishWaiting(): void {
    for (const slot of this.slots) {
      if (!slot.source || slot.term) continue;
      const domain = slot.meta!.classifier!;
      if (this.metas.areOpenIn(domain) && (!slot.found || lacksImplicits(slot.found.term))) {
        if (this.isBlocked()) this.giveUp();
        else if (!this.awaitsHole()) slot.found = this.inferAgainst(slot, domain);
        else slot.found = this.tentatively(() => this.inferAgainst(slot, domain));
      }
      if (this.metas.areOpenIn(domain) && slot.found) this.learnAtLast(slot, slot.found.type);
      if (this.metas.areOpenIn(domain)) this.giveUp();
      this.finishSlot(slot);
    }
    this.giveUp();
  }

  /** The last resort for an erased argument, as `y` in `there m : Member x ((y :: ys) ++ zs)`. */
  private learnByComputing(expected: Value): void {
    const { metas } = this;
    const { leftOpen, tentative } = this.context.job;
    if (leftOpen || tentative || metas.computes || metas.omittedTerms().length === 0) return;
    metas.computes = true;
    metas.match(this.type, expected);
  }

  /** Matches an argument's type in every way that there is, as nothing else is left to go by. */
  private learnAtLast(slot: Slot, type: Value): void {
    const domain = slot.meta!.classifier!;
    if (
      this.metas.match(domain, type) ||
      this.metas.match(domain, type, { abstracts: true }) ||
      this.metas.match(domain, withWholes(this.context, type)) ||
      this.metas.matchInstance(domain, type)
    )
      return;
    // In `length nil`, each type argument waits for the other.
    if (is(type, 'pi') && isKind(type.term.domain))
      return this.learnByApplying(slot, domain) ? undefined : this.giveUp();
    const open = this.metas.leftOut().filter((meta) => mentions(quote(domain), meta));
    const choice =
      open.length > 0 ? `, whatever ${open.map(({ name }) => name).join(' and ')} may be` : '';
    mismatch(this.context, type, domain, slot.source!, `This has the wrong type${choice}.`);
  }

  /** A `λ` can be inferred once the type of its variable is known. */
  private inferAgainst({ source, erased }: Slot, type: Value): Typed {
    const context = this.contextFor(erased, source!);
    const pi = whnf(type, context.opacity);
    if (source!.kind === 'binder' && is(pi, 'pi') && !this.metas.areOpenIn(domainOf(pi))) {
      return inferLambda(context, source!, quote(domainOf(pi)));
    }
    // It failed when tried in just this way, and twice at each level would take exponential time.
    const hasFailed = context.job.tentative && isSelfTyped(source!);
    if (source!.kind === 'hole' || hasFailed) this.cannotInfer();
    if (!firstLeftOut(context, source!)) return infer(context, source!);
    return elaborateApplication(context, source!, undefined, { type, open: this.metas.open() });
  }

  private finishSlot(slot: Slot): void {
    const { meta, source, found, erased } = slot;
    const domain = meta!.classifier!;
    if (!found) slot.term = this.checked(source!, domain, erased);
    else if (!meta!.isType) slot.term = subsume(this.context, found, domain, source!);
    else if (agree(this.context, found.type, domain)) slot.term = found.term;
    else mismatch(this.context, found.type, domain, source!);
    solve(meta!, annotate(slot.term, domain));
  }

  /** Whether what should have determined a type argument may be hidden by a hole. */
  private isBlocked(): boolean {
    const types = [this.expected, this.fn.type, ...this.slots.map(({ found }) => found?.type)];
    return types.some((type) => type && restsOnPendingType(quoteShared(type)));
  }

  /**
   * Whether the filling of a hole among the arguments may yet determine what is open. Only the
   * holes of a text count: a tactic knows the arguments, and is to write them out instead.
   */
  private awaitsHole(): boolean {
    if (this.context.job.tentative) return false;
    return this.args.some(({ value }) => holesOf(value).some(({ start, end }) => start < end));
  }

  /** Ends the search for the arguments that were left out and are still open. */
  private giveUp(): void {
    const { leftOpen, tentative } = this.context.job;
    if (this.isApplied && this.expected) this.learnByComputing(this.expected);
    for (const meta of this.metas.leftOut()) {
      if (leftOpen && !tentative) {
        const { erased } = this.slots.find((slot) => slot.meta === meta)!;
        const name = unusedName(this.context.bind(...leftOpen), meta.name);
        leftOpen.push(declare(name, classifierOf(meta), erased));
        solve(meta, leftOpen.at(-1)!.term);
        continue;
      }
      if (!this.isBlocked() && !this.awaitsHole()) this.cannotInfer();
      solve(meta, placeholder(this.context, meta.isType, meta.classifier).term);
    }
  }

  private cannotInfer(): never {
    const open = this.slots.filter(({ source, meta }) => !source && !meta!.definition);
    const { meta, wildcard } =
      open.find((slot) => !slot.meta!.isType && (slot.wildcard ?? !slot.erased)) ?? {};
    if (meta) {
      const [what, how] = wildcard
        ? [meta.name === '_' ? 'this _' : `this _, the argument ${meta.name}`, 'Write it out']
        : [`the implicit argument ${meta.name}`, 'Give it in its place, as ⦃…⦄ or {{…}}'];
      fail('cannot-infer', wildcard ?? this.at, `Nothing here determines ${what}. ${how}.`);
    }
    const [terms, types] = [this.metas.omittedTerms(), this.metas.leftOut()].map((metas) =>
      metas.map(({ name }) => name),
    ) as [string[], string[]];
    const [names, sort, form] = terms.length > 0 ? [terms, 'erased', '-t'] : [types, 'type', '·T'];
    const what = names.length === 1 ? `argument ${names[0]}` : `arguments ${names.join(', ')}`;
    return fail(
      'cannot-infer',
      this.at,
      `Nothing here determines the ${sort} ${what}. Write ${form} for each.`,
    );
  }

  private term(): Term {
    let applied = this.fn.term;
    for (const { erased, term, meta } of this.slots) {
      if (this.isFamily) applied = typeApp(applied, meta ? termOf(meta.thunk) : term!);
      else if (!term && !erased) applied = core.app(applied, this.keptSolution(meta!));
      else if (!term) applied = core.erasedApp(applied, sharedTermOf(meta!.thunk), true);
      else applied = erased ? core.erasedApp(applied, term) : core.app(applied, term);
    }
    return applied;
  }

  /** It was read off a type, where any variable may stand. */
  private keptSolution(meta: Head): Term {
    const { context, at } = this;
    const solution = termOf(meta.thunk);
    for (const variable of headsIn(erase(solution)).filter((head) => !isGlobal(head))) {
      if (variable.erased && !context.mayUse(variable)) {
        const message = `The argument ${meta.name} is inferred to be ${show(context, solution)}, and would survive erasure, but ${variable.name} is erased.`;
        fail('erased-variable', at, message);
      }
      context.use(variable, at);
    }
    return solution;
  }

  /** The application at a type that its own does not convert with. */
  adapted(expected: Value): Term {
    const { context, at, type } = this;
    if (agreeProvisionally(context, type, expected)) return this.term();
    const found = { term: this.term(), type };
    const cast = coerce(context, found, expected);
    if (cast) return cast;
    if (this.instantiateResult(expected) && agree(context, this.type, expected)) return this.term();
    explainRecursion(context, found, expected, at);
    return mismatch(context, this.implicits.length > 0 ? this.type : type, expected, at);
  }
}

function lacksImplicits(term: Term): boolean {
  const rest = implicitsAfter(term);
  return rest.length > 0 && rest.every(Boolean);
}

/** Fails if the mismatch is that of a whole value where only a part will do. */
function explainRecursion(context: Context, found: Typed, expected: Value, at: Span): void {
  const [given, wanted] = [found.type, expected].map((type) => whnf(type, context.opacity));
  if (!(given instanceof Neutral && wanted instanceof Neutral)) return;
  const isAtFault = ({ datatype, family }: Part): boolean =>
    family === wanted.head.term && datatype.type === given.head;
  if (!partsIn(context).some(isAtFault)) return;
  const message =
    'Recursion is only on the parts that a pattern brings out, and this is not one of them.\n' +
    `It has type ${showType(context, given)}; the parts have type ${showType(context, wanted)}.`;
  fail('not-a-part', at, message);
}
