// The arguments of one application that are not known yet.

import { abbreviated } from '../../core/abbreviate.ts';
import { isTypeTerm } from '../../core/build.ts';
import { someHead } from '../../core/inspect.ts';
import {
  annotate,
  families,
  isMeta,
  newMeta,
  quote,
  quoteShared,
  solve,
  termOf,
} from '../../core/quote.ts';
import { substitute } from '../../core/substitute.ts';
import { kindOf, variableFor } from '../../core/values.ts';
import { convertible, whnf } from '../../kernel/convert.ts';
import { bodyOf, domainOf, evaluate, force } from '../../kernel/evaluate.ts';
import { argumentsOf } from '../../kernel/separate.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import { type Head, is, Neutral, type Value } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { coerce, withWholes } from '../data/coerce.ts';
import { Matcher } from './matcher.ts';
import { findOmitted, retype } from './omitted.ts';

export const isFlexible = (type: Value): type is Neutral =>
  type instanceof Neutral && !type.head.definition && isMeta(type.head);

/** Whether `type` is a family that is yet to be found, applied to a term. */
export const isMotive = (type: Value): type is Neutral =>
  isFlexible(type) && !!type.argument && !isTypeTerm(type.argument.term);

export const mentionsMeta = (term: Term, oldest: Head): boolean =>
  someHead(term, isMeta, oldest.order);

interface MatchOptions {
  /** More metas, which may match anything but whose solutions are dropped. */
  readonly wildcards?: readonly Head[];
  readonly abstracts?: boolean;
  /** What written arguments erase to, while their types wait. */
  readonly erasures?: ReadonlyMap<Head, Term>;
}

export class Metas {
  readonly all: Head[] = [];
  /** Those that stand for an argument that is written, but has to wait. */
  private readonly written: Head[] = [];

  /** Set for an implicit argument or a `_`: the terms of types are computed to bring it out. */
  computes = false;

  constructor(private readonly context: Context) {}

  add(name: string, classifier: Value, isType: boolean, isWritten: boolean): Head {
    const meta = newMeta(name, classifier, isType);
    this.all.push(meta);
    if (isWritten) this.written.push(meta);
    return meta;
  }

  open(): Head[] {
    return this.all.filter((meta) => !meta.definition);
  }

  /** The open ones that only inference can fill. */
  leftOut(): Head[] {
    return this.open().filter((meta) => !this.written.includes(meta));
  }

  omittedTerms(): Head[] {
    return this.leftOut().filter((meta) => !meta.isType);
  }

  areOpenIn(type: Value): boolean {
    const first = this.all.find((meta) => !meta.definition);
    return first !== undefined && mentionsMeta(quoteShared(type), first);
  }

  /** Whether `type` mentions a written term that has not been elaborated. */
  awaitsArgument(type: Value): boolean {
    const waiting = this.written.filter((meta) => !meta.isType && !meta.definition);
    return (
      waiting.length > 0 &&
      someHead(quoteShared(type), (head) => waiting.includes(head), waiting[0]!.order)
    );
  }

  /** Solves what the match determines, if it succeeds. */
  match(
    pattern: Value,
    target: Value,
    { wildcards = [], abstracts = false, erasures }: MatchOptions = {},
  ): boolean {
    const { context } = this;
    const open = [...this.open(), ...wildcards].sort((a, b) => a.order - b.order);
    const matcher = new Matcher(context, open);
    matcher.abstracts = abstracts;
    if (!matcher.types(pattern, target)) return false;
    matcher.commit((meta) => !wildcards.includes(meta));
    if (matcher.awaited.length === 0) return true;
    const pairs = matcher.awaited.map(
      ([ours, theirs]) => [erasures ? substitute(ours, erasures) : ours, theirs] as const,
    );
    for (const [meta, term] of findOmitted(context, this.omittedTerms(), pairs, this.computes)) {
      const domain = meta.classifier!;
      const found = retype(context, term, this.areOpenIn(domain) ? undefined : domain);
      if (!found) continue;
      // Erasure has dropped the cast from a part of a datatype to a whole.
      const typed = this.match(domain, found.type)
        ? found.term
        : this.match(domain, withWholes(context, found.type)) && coerce(context, found, domain);
      if (typed) solve(meta, abbreviated(annotate(typed, domain)));
    }
    return true;
  }

  /** Matches a polymorphic target at the pattern's own type arguments: `Vec ·Nat ?n` and `vnil`. */
  matchInstance(pattern: Value, target: Value): boolean {
    const { opacity } = this.context;
    if (!(pattern instanceof Neutral)) return false;
    for (const argument of argumentsOf(pattern).filter(({ term }) => isTypeTerm(term))) {
      const [pi, type] = [whnf(target, opacity), force(argument)];
      if (!is(pi, 'pi') || this.areOpenIn(type)) return false;
      if (!isKind(pi.term.domain) || !convertible(domainOf(pi), kindOf(type), opacity))
        return false;
      target = bodyOf(pi, argument);
      if (this.match(pattern, target)) return true;
    }
    return false;
  }

  /** Solves `?P` in `Π x : T. ?P x`, the type of an eliminator that lacks only its subject. */
  matchMotiveUnderBinder(pattern: Value, target: Value): boolean {
    const { opacity } = this.context;
    const [ours, theirs] = [whnf(pattern, opacity), whnf(target, opacity)];
    if (!is(ours, 'pi') || !is(theirs, 'pi') || isKind(theirs.term.domain)) return false;
    const subject = variableFor(theirs, ours.term.name);
    const result = bodyOf(ours, subject.thunk);
    if (!isMotive(result) || result.fn?.fn || termOf(result.argument!) !== subject.term)
      return false;
    if (!this.match(domainOf(ours), domainOf(theirs))) return false;
    const motive = families([subject], quote(bodyOf(theirs, subject.thunk)));
    return this.match(result.head.value, evaluate(motive));
  }
}
