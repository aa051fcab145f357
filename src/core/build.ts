// Constructors for core terms. Outside the kernel a free variable is a `ref` to its head, so a
// term can be moved between contexts and evaluated without an environment.

import { isKind, star, type Term, type TermOf } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';

/** Bounds that let substitution skip whole subterms. A term without them is searched. */
type Measured = Term & {
  readonly loose?: number;
  readonly newest?: number;
  readonly abridged?: boolean;
};

/** One more than the greatest index that is not bound within the term. */
export function looseOf(term: Term): number {
  if (term.tag === 'var') return term.index + 1;
  if (term.tag === 'ref' || term.tag === 'star') return 0;
  return (term as Measured).loose ?? UNKNOWN;
}

/** The greatest `order` of a head in the term. */
export function newestOf(term: Term): number {
  if (term.tag === 'ref') return term.head.order;
  if (term.tag === 'var' || term.tag === 'star') return -1;
  return (term as Measured).newest ?? Infinity;
}

/** Whether the term mentions an abbreviation. */
export const isAbridged = (term: Term): boolean => (term as Measured).abridged === true;

export const abbreviating = (head: Head): Measured => ({ tag: 'ref', head, abridged: true });

/** Greater than any real index, so that a term without bounds is never skipped. */
const UNKNOWN = 2 ** 29;
const { max } = Math;
const looseOf2 = (a: Term, b: Term): number => max(looseOf(a), looseOf(b));
const looseUnder = (outer: Term, body: Term): number => max(looseOf(outer), looseOf(body) - 1);
const newestOf2 = (a: Term, b: Term): number => max(newestOf(a), newestOf(b));
const abridged2 = (a: Term, b: Term): boolean => isAbridged(a) || isAbridged(b);

export const bound = (index: number): Term => ({ tag: 'var', index });

export function pi(erased: boolean, name: string, domain: Term, body: Term): Measured {
  const loose = looseUnder(domain, body);
  const abridged = abridged2(domain, body);
  return {
    tag: 'pi',
    erased,
    name,
    domain,
    body,
    loose,
    newest: newestOf2(domain, body),
    abridged,
  };
}

export function binder(tag: 'iota' | 'family', name: string, domain: Term, body: Term): Measured {
  const loose = looseUnder(domain, body);
  const abridged = abridged2(domain, body);
  return { tag, name, domain, body, loose, newest: newestOf2(domain, body), abridged };
}

export const arrow = (domain: Term, body: Term, erased = false): Term =>
  pi(erased, '_', domain, body);

export const arrows = (domains: readonly Term[], result: Term): Term =>
  domains.reduceRight((rest, domain) => arrow(domain, rest), result);

export function equation(left: Term, right: Term): Measured {
  const loose = looseOf2(left, right);
  const abridged = abridged2(left, right);
  return { tag: 'equation', left, right, loose, newest: newestOf2(left, right), abridged };
}

export function lam(name: string, body: Term, erased = false): Measured {
  const loose = max(looseOf(body) - 1, 0);
  const abridged = isAbridged(body);
  return { tag: erased ? 'erasedLam' : 'lam', name, body, loose, newest: newestOf(body), abridged };
}

/** For types, prefer `typeApp`, which leaves no redex. */
export function app(fn: Term, argument: Term, tag: 'app' | 'typeApp' = 'app'): Measured {
  const abridged = abridged2(fn, argument);
  return {
    tag,
    fn,
    argument,
    loose: looseOf2(fn, argument),
    newest: newestOf2(fn, argument),
    abridged,
  };
}

export const apps = (fn: Term, args: readonly Term[]): Term =>
  args.reduce((applied, argument) => app(applied, argument), fn);

export function erasedApp(
  fn: Term,
  argument: Term,
  inferred = false,
  ofType = isTypeTerm(argument),
): Measured {
  const loose = looseOf2(fn, argument);
  const abridged = abridged2(fn, argument);
  return {
    tag: 'erasedApp',
    fn,
    argument,
    ofType,
    inferred,
    loose,
    newest: newestOf2(fn, argument),
    abridged,
  };
}

export function pair(first: Term, second: Term): Measured {
  const loose = looseOf2(first, second);
  const abridged = abridged2(first, second);
  return { tag: 'pair', first, second, loose, newest: newestOf2(first, second), abridged };
}

export function view(of: Term, index: 1 | 2): Measured {
  const abridged = isAbridged(of);
  return { tag: 'view', pair: of, index, loose: looseOf(of), newest: newestOf(of), abridged };
}

export const identity: Term = lam('x', bound(0));

/** The type of all terms: `β{t}` has it, and erases to `t`. */
export const TOP: Term = equation(identity, identity);

export const FALSEHOOD: Term = pi(true, 'X', star, bound(0));

export function beta(witness: Term = identity): Measured {
  const abridged = isAbridged(witness);
  return { tag: 'beta', witness, loose: looseOf(witness), newest: newestOf(witness), abridged };
}

export function rho(proof: Term, guide: Term, body: Term): Measured {
  const loose = max(looseUnder(proof, guide), looseOf(body));
  const newest = max(newestOf2(proof, guide), newestOf(body));
  const abridged = abridged2(proof, guide) || isAbridged(body);
  return { tag: 'rho', proof, guide, body, loose, newest, abridged };
}

export function phi(proof: Term, typed: Term, erasure: Term, inferred = false): Measured {
  const loose = max(looseOf2(proof, typed), looseOf(erasure));
  const newest = max(newestOf2(proof, typed), newestOf(erasure));
  const abridged = abridged2(proof, typed) || isAbridged(erasure);
  return { tag: 'phi', proof, typed, erasure, inferred, loose, newest, abridged };
}

export function symmetry(proof: Term): Measured {
  const abridged = isAbridged(proof);
  return { tag: 'symmetry', proof, loose: looseOf(proof), newest: newestOf(proof), abridged };
}

export function delta(proof: Term): Measured {
  const abridged = isAbridged(proof);
  return { tag: 'delta', proof, loose: looseOf(proof), newest: newestOf(proof), abridged };
}

export function chi(type: Term, body: Term, inferred = false): Measured {
  const loose = looseOf2(type, body);
  const abridged = abridged2(type, body);
  return { tag: 'chi', type, body, inferred, loose, newest: newestOf2(type, body), abridged };
}

export function letIn(
  erased: boolean,
  name: string,
  classifier: Term | undefined,
  value: Term,
  body: Term,
): Measured {
  const loose = max(looseUnder(value, body), looseOf(classifier ?? value));
  const newest = max(newestOf2(value, body), newestOf(classifier ?? value));
  const abridged = abridged2(value, body) || isAbridged(classifier ?? value);
  return { tag: 'let', erased, name, classifier, value, body, loose, newest, abridged };
}

/** `fn` applied as the definitions of a module are applied to its parameter. */
export function applyLike(parameter: Head, fn: Term, argument: Term, inferred = false): Term {
  if (isTypeTerm(fn)) return app(fn, argument, 'typeApp');
  return parameter.erased ? erasedApp(fn, argument, inferred) : app(fn, argument);
}

/** Whether a term without loose indices is a type. */
export function isTypeTerm(term: Term): boolean {
  switch (term.tag) {
    case 'ref':
      return term.head.isType;
    case 'pi':
      return !isKind(term);
    case 'iota':
    case 'equation':
    case 'family':
    case 'typeApp':
      return true;
    default:
      return false;
  }
}

/** Whether the kernel can find the term's type without being told. */
export function isInferable(term: Term): boolean {
  switch (term.tag) {
    case 'lam':
    case 'erasedLam':
    case 'pair':
    case 'beta':
    case 'delta':
      return false;
    case 'symmetry':
      return isInferable(term.proof);
    case 'phi':
      return isInferable(term.typed);
    case 'rho':
    case 'let':
      return isInferable(term.body);
    default:
      return true;
  }
}

export const termsOf = (variables: readonly Head[]): Term[] => variables.map((x) => x.term);

export const erasedApps = (fn: Term, args: readonly Term[]): Term =>
  args.reduce((applied, argument) => erasedApp(applied, argument), fn);

/** A binder like `like`, over other parts. */
export function rebound(like: TermOf<'pi' | 'iota' | 'family'>, domain: Term, body: Term): Term {
  return like.tag === 'pi'
    ? pi(like.erased, like.name, domain, body)
    : binder(like.tag, like.name, domain, body);
}

/** `fn` applied to `argument`, as it would be to `parameter`. */
export const applyTo = (fn: Term, parameter: Head, argument: Term): Term =>
  parameter.erased ? erasedApp(fn, argument, false, parameter.isType) : app(fn, argument);

export const applyToAll = (
  fn: Term,
  parameters: readonly Head[],
  args: readonly Term[] = termsOf(parameters),
): Term => parameters.reduce((applied, x, i) => applyTo(applied, x, args[i]!), fn);

/** The same, with each argument under its parameter. */
export const applyToValues = (fn: Term, values: ReadonlyMap<Head, Term>): Term =>
  applyToAll(fn, [...values.keys()], [...values.values()]);

/** Applies `fn` to `args`, each erased if its variable is. */
export function applyAs(
  fn: Term,
  variables: readonly Head[],
  args: readonly Term[] = termsOf(variables),
  inferred = false,
): Term {
  return variables.reduce((applied, x, i) => applyLike(x, applied, args[i]!, inferred), fn);
}
