// Rebuilding terms: traversal, and substitution for indices and for variables.

import { spend } from '../kernel/budget.ts';
import { evaluate } from '../kernel/evaluate.ts';
import { isKind, type Term } from '../kernel/term.ts';
import { Head } from '../kernel/value.ts';
import * as core from './build.ts';
import { looseOf, newestOf } from './build.ts';

/** The steps that a visit to one node costs. */
export const REBUILDING_COST = 3;

/** `depth` counts the binders above `child`. */
export type Visit = (child: Term, depth: number) => Term;

/** Visits children in the order they are written. Returns `t` itself if none changed. */
export function mapChildren(t: Term, depth: number, visit: Visit): Term {
  switch (t.tag) {
    case 'var':
    case 'ref':
    case 'star':
      return t;
    case 'app':
    case 'typeApp':
    case 'erasedApp': {
      const fn = visit(t.fn, depth);
      const argument = visit(t.argument, depth);
      if (fn === t.fn && argument === t.argument) return t;
      if (t.tag === 'erasedApp') return core.erasedApp(fn, argument, t.inferred, t.ofType);
      return t.tag === 'app' ? core.app(fn, argument) : typeApp(fn, argument);
    }
    case 'pi':
    case 'iota':
    case 'family': {
      const domain = visit(t.domain, depth);
      const body = visit(t.body, depth + 1);
      return domain === t.domain && body === t.body ? t : core.rebound(t, domain, body);
    }
    case 'lam':
    case 'erasedLam': {
      const body = visit(t.body, depth + 1);
      return body === t.body ? t : core.lam(t.name, body, t.tag === 'erasedLam');
    }
    case 'equation':
      return unlessSame(t, core.equation(visit(t.left, depth), visit(t.right, depth)));
    case 'pair':
      return unlessSame(t, core.pair(visit(t.first, depth), visit(t.second, depth)));
    case 'view':
      return unlessSame(t, core.view(visit(t.pair, depth), t.index));
    case 'beta':
      return unlessSame(t, core.beta(visit(t.witness, depth)));
    case 'symmetry':
    case 'delta':
      return unlessSame(t, core[t.tag](visit(t.proof, depth)));
    case 'chi':
      return unlessSame(t, core.chi(visit(t.type, depth), visit(t.body, depth), t.inferred));
    case 'rho': {
      const proof = visit(t.proof, depth);
      return unlessSame(t, core.rho(proof, visit(t.guide, depth + 1), visit(t.body, depth)));
    }
    case 'phi': {
      const [proof, typed] = [visit(t.proof, depth), visit(t.typed, depth)];
      return unlessSame(t, core.phi(proof, typed, visit(t.erasure, depth), t.inferred));
    }
    case 'let': {
      const classifier = t.classifier && visit(t.classifier, depth);
      const [value, body] = [visit(t.value, depth), visit(t.body, depth + 1)];
      return unlessSame(t, core.letIn(t.erased, t.name, classifier, value, body));
    }
  }
}

function unlessSame(old: Term, rebuilt: Term): Term {
  let key: keyof Term;
  for (key in old) if (old[key] !== rebuilt[key]) return rebuilt;
  return old;
}

/** Like `mapChildren`, but what a binder binds is a fresh variable while its body is visited. */
export function mapOpened(term: Term, visit: (child: Term) => Term): Term {
  return mapChildren(term, 0, (child, depth) => {
    if (depth === 0) return visit(child);
    const variable = variableOf(term);
    const opened = instantiate(child, variable.term);
    const visited = visit(opened);
    return visited === opened ? child : abstract(visited, variable);
  });
}

/** Going under a binder takes stack. At this price the default budget runs out before it does. */
const OPENING_COST = 200;

/** A fresh variable like the one that `binder` binds. */
export function variableOf(binder: Term): Head {
  spend(OPENING_COST);
  const name = 'name' in binder ? binder.name : 'x';
  return 'domain' in binder ? declare(name, binder.domain) : new Head(name);
}

/** A fresh variable. Those that range over types are always erased. */
export function declare(name: string, classifier: Term, erased = false): Head {
  const isType = isKind(classifier);
  return new Head(name, { classifier: evaluate(classifier), isType, erased: erased || isType });
}

/** Applies a type, reducing at once: the kernel finds no kind for a redex. */
export function typeApp(fn: Term, argument: Term): Term {
  return fn.tag === 'family' ? instantiate(fn.body, argument) : core.app(fn, argument, 'typeApp');
}

export const typeApps = (fn: Term, args: readonly Term[]): Term => args.reduce(typeApp, fn);

/** Replaces each loose index by `replacement(index counted from outside the term, depth)`. */
export function mapLoose(term: Term, replacement: (index: number, depth: number) => Term): Term {
  const visit: Visit = (t, depth) => {
    if (looseOf(t) <= depth) return t;
    spend(REBUILDING_COST);
    return t.tag === 'var' ? replacement(t.index - depth, depth) : mapChildren(t, depth, visit);
  };
  return visit(term, 0);
}

export function shift(term: Term, by: number): Term {
  if (by === 0 || looseOf(term) === 0) return term;
  return mapLoose(term, (index, depth) => core.bound(index + depth + by));
}

/** The body of a binder, with `argument` for the bound variable. */
export function instantiate(body: Term, argument: Term): Term {
  return mapLoose(body, (index, depth) =>
    index === 0 ? shift(argument, depth) : core.bound(index + depth - 1),
  );
}

/** Makes `term` the body of a binder of `variable`. */
export const abstract = (term: Term, variable: Head): Term => abstractAll(term, [variable], 1);

/**
 * Makes `term` the body of binders of the first `count` of `variables`, outermost first.
 * One pass serves a whole chain of binders; a pass for each would take quadratic time.
 */
export function abstractAll(term: Term, variables: readonly Head[], count: number): Term {
  if (count === 0) return term;
  const oldest = oldestOf(variables);
  const visit: Visit = (t, depth) => {
    if (newestOf(t) < oldest) return t;
    if (t.tag !== 'ref') return mapChildren(t, depth, visit);
    const level = variables.lastIndexOf(t.head, count - 1);
    return level < 0 ? t : core.bound(depth + count - 1 - level);
  };
  return visit(term, 0);
}

function oldestOf(heads: Iterable<Head>): number {
  let oldest = Infinity;
  for (const { order } of heads) if (order < oldest) oldest = order;
  return oldest;
}

/** Replaces free variables. */
export function substitute(term: Term, replacements: ReadonlyMap<Head, Term>): Term {
  const oldest = oldestOf(replacements.keys());
  const visit: Visit = (t, depth) => {
    if (newestOf(t) < oldest) return t;
    spend(REBUILDING_COST);
    return t.tag === 'ref' ? (replacements.get(t.head) ?? t) : mapChildren(t, depth, visit);
  };
  return visit(term, 0);
}

export const replace = (term: Term, variable: Head, by: Term): Term =>
  substitute(term, new Map([[variable, by]]));
