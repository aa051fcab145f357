// Holes, and the other constants that have no meaning yet.

import { applicationOf, headOf } from '../core/applications.ts';
import { apps, termsOf } from '../core/build.ts';
import { erase } from '../core/erase.ts';
import { codomainOf, someHead } from '../core/inspect.ts';
import { termOf } from '../core/quote.ts';
import { mapChildren } from '../core/substitute.ts';
import { isGlobal, isProved } from '../kernel/definitions.ts';
import { evaluate } from '../kernel/evaluate.ts';
import { star, type Term } from '../kernel/term.ts';
import { Head, Neutral, type Value } from '../kernel/value.ts';
import type { Expr, ExprOf } from '../syntax/tree.ts';
import { holesOf } from '../syntax/walk.ts';
import type { Context } from './context.ts';
import { Abandoned } from './failure.ts';

/** A hole is an opaque constant, applied to the term variables that its filling could keep. */
export interface Hole {
  /** In the tree that was elaborated. Its goal has its present place. */
  readonly span: ExprOf<'hole'>;
  readonly name: string | undefined;
  readonly head: Head;
  readonly variables: readonly Head[];
  readonly context: Context;
  /** A type or a kind; none where terms are not typed. */
  classifier: Value | undefined;
  /** The erased term, over the hole's context, that any filling must be convertible with. */
  erasure?: Term;
  /** Other equations, between erased terms or between types, that wait for this hole. */
  readonly conditions: Condition[];
  /** For the block of a measure: it stands for a list of this many proofs. */
  decreases?: number;
}

export interface Condition {
  readonly left: Term;
  readonly right: Term;
}

/** The constant of a hole, or with no hole a placeholder. */
class Unknown extends Head {
  hole: Hole | undefined = undefined;

  constructor(isType: boolean, kind: Value | undefined) {
    super('?', { isType, classifier: isType ? kind : undefined });
  }
}

export const isUnknown = (head: Head): head is Unknown => head instanceof Unknown;

export const holeOf = (head: Head): Hole | undefined => (isUnknown(head) ? head.hole : undefined);

/** Only the check that made a hole may note things on it: trials and other versions share it. */
export const isOwnHole = ({ job }: Context, hole: Hole): boolean => hole.context.job === job;

/** Whether the hole is one like `??x`, which is no goal until its definition has no other. */
export const isSetAside = ({ name }: { readonly name?: string | undefined }): boolean =>
  name?.[0] === '?';

/** The goals among the holes of a declaration. One that is set aside waits for all the others. */
export function shownHoles(holes: readonly Hole[]): readonly Hole[] {
  const plain = holes.filter((hole) => !isSetAside(hole));
  if (plain.length > 0) return plain;
  return holes.filter((hole) => holes.find(({ name }) => name === hole.name) === hole);
}

/** The erasure of a type, where a hole that is set aside is not applied to its context. */
export function asShown(type: Term): Term {
  const visit = (term: Term): Term => {
    const { fn, args } = applicationOf(term);
    const hole = fn.tag === 'ref' ? holeOf(fn.head) : undefined;
    const isBare = hole && isSetAside(hole) && args.length === hole.variables.length;
    return isBare ? fn : mapChildren(term, 0, visit);
  };
  return someHead(type, isUnknown) ? visit(erase(type)) : erase(type);
}

export function makeHole(
  context: Context,
  expr: ExprOf<'hole'>,
  classifier: Value | undefined,
  isType: boolean,
): Term {
  const head = new Unknown(isType, classifier);
  const variables = isType
    ? []
    : context.variables().filter((x) => !x.isType && !x.definition && context.mayUse(x));
  const { name } = expr;
  head.hole = { span: expr, name, head, variables, context, classifier, conditions: [] };
  context.job.holes.push(head.hole);
  return apps(head.term, termsOf(variables));
}

/** What the goal of a hole shows where a kind is due. Kinds themselves have no classifier. */
export const KIND: Value = new Head('kind', { isType: true }).value;

/**
 * For a classifier that has turned out to be a kind: if it ends in a hole, that hole stands for a
 * kind. A kind is known by its shape alone, so nothing more can be read until the hole is filled.
 */
export function stopAtKindHole(context: Context, classifier: Term): void {
  const head = headOf(codomainOf(classifier));
  const hole = head && holeOf(head);
  if (!hole) return;
  if (isOwnHole(context, hole)) hole.classifier = KIND;
  throw new Abandoned();
}

/** Makes goals, of unknown type, of the holes that elaboration gave up before it reached. */
export function addUnreachedHoles(context: Context, roots: readonly Expr[]): void {
  const reached = new Set(context.job.holes.map(({ span }) => span));
  for (const hole of roots.flatMap(holesOf)) {
    if (reached.has(hole) || hole.block) continue;
    reached.add(hole);
    makeHole(context, hole, placeholder(context, true).value, false);
  }
}

/** A type or a term that cannot be known until some hole is filled. */
export function placeholder(context: Context, isType: boolean, kind = evaluate(star)): Head {
  context.job.provisional = true;
  return new Unknown(isType, kind);
}

export const isPlaceholder = (head: Head): boolean => isUnknown(head) && !head.hole;

/** Whether `head` has no meaning yet: a hole, or a definition that is only assumed. */
export function isPending(head: Head): boolean {
  return !head.definition && (isUnknown(head) || isGlobal(head));
}

export const isStuck = (value: Value): boolean => value instanceof Neutral && isPending(value.head);

/** Whether unfolding could bring out a pending head. */
export function restsOnPending(term: Term): boolean {
  return someHead(term, (head) => {
    if (isGlobal(head)) return !isProved(head);
    return head.definition ? restsOnPending(termOf(head.definition)) : isPending(head);
  });
}

/** The same, counting only types: no term can hide the shape of a type. */
export function restsOnPendingType(type: Term): boolean {
  return someHead(type, (head) => {
    if (!head.isType || isProved(head)) return false;
    return head.definition ? restsOnPendingType(termOf(head.definition)) : isPending(head);
  });
}
