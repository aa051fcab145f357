// Questions about a term as it is written, with nothing computed.

import { spend } from '../kernel/budget.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import * as core from './build.ts';
import { newestOf } from './build.ts';
import { mapChildren, mapLoose, REBUILDING_COST, type Visit } from './substitute.ts';

export function childrenOf(term: Term): Term[] {
  const children: Term[] = [];
  mapChildren(term, 0, (child) => (children.push(child), child));
  return children;
}

/** Outermost first, from left to right. */
export function* subtermsOf(term: Term): Generator<Term> {
  const pending = [term];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    pending.push(...childrenOf(next).reverse());
  }
}

export function someSubterm(term: Term, test: (part: Term) => boolean): boolean {
  return test(term) || childrenOf(term).some((child) => someSubterm(child, test));
}

/** Whether some head in `term`, of `order` at least `oldest`, passes `test`. */
export function someHead(term: Term, test: (head: Head) => boolean, oldest = 0): boolean {
  let found = false;
  const visit: Visit = (t, depth) => {
    if (found || newestOf(t) < oldest) return t;
    spend(REBUILDING_COST);
    if (t.tag === 'ref') found = test(t.head);
    return mapChildren(t, depth, visit);
  };
  visit(term, 0);
  return found;
}

/** The heads in `term` of `order` at least `oldest`, from left to right. */
export function headsIn(term: Term, oldest = 0): Head[] {
  const found = new Set<Head>();
  someHead(term, (head) => (found.add(head), false), oldest);
  return [...found];
}

export const mentions = (term: Term, variable: Head): boolean =>
  someHead(term, (head) => head === variable, variable.order);

/** Whether the body of a binder uses the bound variable. */
export function usesBound(body: Term): boolean {
  let used = false;
  mapLoose(body, (index, depth) => ((used ||= index === 0), core.bound(index + depth)));
  return used;
}

/** Equality up to bound names, with nothing computed. */
export function sameTerm(a: Term, b: Term): boolean {
  if (a === b) return true;
  if (!sameNode(a, b)) return false;
  const others = childrenOf(b);
  const children = childrenOf(a);
  return children.length === others.length && children.every((c, i) => sameTerm(c, others[i]!));
}

/** Whether two terms differ at most in their children. */
export function sameNode(a: Term, b: Term): boolean {
  if (a.tag !== b.tag) return false;
  if ('head' in a && 'head' in b) return a.head === b.head;
  if ('index' in a && 'index' in b) return a.index === b.index;
  return !('erased' in a && 'erased' in b) || a.erased === b.erased;
}

/** What a function type ends in, as written. Its variables are left loose. */
export function codomainOf(type: Term): Term {
  while (type.tag === 'pi') type = type.body;
  return type;
}

/** `whole` with `part` for each occurrence of `old`. Neither has loose indices. */
export const replaced = (whole: Term, old: Term, part: Term): Term =>
  sameTerm(whole, old) ? part : mapChildren(whole, 0, (child) => replaced(child, old, part));
