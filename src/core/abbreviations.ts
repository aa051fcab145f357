// Abbreviations: definitions that name the large parts of inferred types and terms, so that a part
// is stored, compared and checked once however often it is repeated. `abbreviate.ts` makes them.
// Like solved metas they are not meant to be seen, so whatever reads a type gets them expanded.

import { spend } from '../kernel/budget.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { functionOf, spineOf } from './applications.ts';
import * as core from './build.ts';
import { subtermsOf } from './inspect.ts';
import { mapChildren, mapLoose, shift, typeApp, type Visit } from './substitute.ts';

interface Abbreviation {
  /** The part, with a loose index for each of the arguments that the definition takes. */
  readonly body: Term;
  readonly arity: number;
  /** Of the body, with the abbreviations in it expanded but for their arguments. */
  readonly size: number;
  /** A reference that marks the terms built from it. */
  readonly term: Term;
}

const abbreviations = new WeakMap<Head, Abbreviation>();

export function recordAbbreviation(head: Head, body: Term, arity: number): void {
  let size = 0;
  for (const part of subtermsOf(body)) size += abbreviationIn(part)?.size ?? 1;
  abbreviations.set(head, { body, arity, size, term: core.abbreviating(head) });
}

const abbreviationIn = (term: Term): Abbreviation | undefined =>
  term.tag === 'ref' ? abbreviations.get(term.head) : undefined;

export const isAbbreviation = (head: Head): boolean => abbreviations.has(head);

/** A head as a term. */
export const referenceTo = (head: Head): Term => abbreviations.get(head)?.term ?? head.term;

/** Expands abbreviations at the head of `term`, where they have all their arguments. */
export function expandHead(term: Term): Term {
  const { fn, args } = spineOf(term);
  const abbreviation = abbreviationIn(fn);
  if (!abbreviation || args.length < abbreviation.arity) return term;
  const { body, arity } = abbreviation;
  const once = args.slice(arity).reduce(
    (applied, { argument, node }) => {
      if (node.tag === 'erasedApp')
        return core.erasedApp(applied, argument, node.inferred, node.ofType);
      return node.tag === 'app' ? core.app(applied, argument) : typeApp(applied, argument);
    },
    mapLoose(body, (index, depth) => shift(args[arity - 1 - index]!.argument, depth)),
  );
  return expandHead(once);
}

/** Like `mapChildren`, but keeps what is noted on the node, such as the numeral it was written as. */
export function mapNoted(term: Term, depth: number, visit: Visit): Term {
  const mapped = mapChildren(term, depth, visit);
  return mapped === term ? term : { ...term, ...mapped };
}

/** No one could read or rewrite in a term of more nodes, and it may have exponentially many. */
const LARGEST_EXPANSION = 100_000;

/** The term without abbreviations, or as it is if that would be too large. */
export function expanded(term: Term): Term {
  if (!core.isAbridged(term)) return term;
  let room = LARGEST_EXPANSION;
  const visit: Visit = (t, depth) => {
    if ((abbreviationIn(functionOf(t))?.size ?? 1) > room--) room = -1;
    if (room < 0) return t;
    spend();
    return mapNoted(core.isAbridged(t) ? expandHead(t) : t, depth, visit);
  };
  const whole = visit(term, 0);
  return room < 0 ? term : whole;
}
