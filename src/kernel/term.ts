import type { Head } from './value.ts';

/**
 * Annotated CDLE: terms, types and kinds. Bound variables are de Bruijn indices.
 * Names and the marks `ofType` and `inferred` are for display; the kernel ignores them.
 */
interface Forms {
  var: { index: number };
  /** A definition. Outside the kernel, also a free variable. */
  ref: { head: Head };

  star: object;
  /** `Π`, or `∀` when erased. It is a kind if its body is one. */
  pi: { erased: boolean; name: string; domain: Term; body: Term };
  iota: { name: string; domain: Term; body: Term };
  equation: { left: Term; right: Term };
  /** The `λ` of types. */
  family: { name: string; domain: Term; body: Term };
  /** A type applied to a term or to a type. */
  typeApp: { fn: Term; argument: Term };

  lam: { name: string; body: Term };
  app: { fn: Term; argument: Term };
  /** `Λ`, over a term or a type. */
  erasedLam: { name: string; body: Term };
  /** `fn -argument` and `fn ·argument` */
  erasedApp: { fn: Term; argument: Term; ofType: boolean; inferred: boolean };
  pair: { first: Term; second: Term };
  view: { pair: Term; index: 1 | 2 };
  beta: { witness: Term };
  /** The guide binds one variable, which stands where the equation's sides do. */
  rho: { proof: Term; guide: Term; body: Term };
  phi: { proof: Term; typed: Term; erasure: Term; inferred: boolean };
  symmetry: { proof: Term };
  delta: { proof: Term };
  chi: { type: Term; body: Term; inferred: boolean };
  let: { erased: boolean; name: string; classifier: Term | undefined; value: Term; body: Term };
}

export type TermOf<K extends keyof Forms> = K extends unknown
  ? { readonly tag: K } & Readonly<Forms[K]>
  : never;

export type Term = TermOf<keyof Forms>;

export const star: Term = { tag: 'star' };

export const identity: Term = { tag: 'lam', name: 'x', body: { tag: 'var', index: 0 } };

/** No variable ranges over kinds, so a kind is known by its shape. */
export function isKind(term: Term): boolean {
  while (term.tag === 'pi') term = term.body;
  return term.tag === 'star';
}

/** The part of a term that its erasure comes from. Only binders, erased or not, are left to erase. */
export function unannotated(term: Term): Term {
  switch (term.tag) {
    case 'erasedApp':
      return unannotated(term.fn);
    case 'pair':
      return unannotated(term.first);
    case 'view':
      return unannotated(term.pair);
    case 'beta':
      return unannotated(term.witness);
    case 'rho':
    case 'chi':
      return unannotated(term.body);
    case 'phi':
      return unannotated(term.erasure);
    case 'symmetry':
      return unannotated(term.proof);
    default:
      return term.tag === 'delta' ? identity : term;
  }
}
