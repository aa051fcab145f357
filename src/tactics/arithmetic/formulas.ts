// Types as formulas of linear arithmetic, and what the library knows of the atoms in them.

import { applicationOf, headOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { sameTerm, usesBound } from '../../core/inspect.ts';
import { classifierOf } from '../../core/quote.ts';
import { instantiate } from '../../core/substitute.ts';
import { instantiateTelescope } from '../../core/telescope.ts';
import { unfolded } from '../../elaborate/unfolding.ts';
import type { Term } from '../../kernel/term.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import { type Expression, Expressions, FUNCTIONS, type Sort } from './expressions.ts';
import { erased } from './library.ts';
import * as poly from './polynomial.ts';

export type Formula =
  | { readonly kind: 'leq' | 'equal'; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'and' | 'or' | 'implies'; readonly left: Formula; readonly right: Formula }
  /** `proof` is of the library's `Equivalent`, from the type as it is to `inner`. */
  | { readonly kind: 'equivalent'; readonly inner: Formula; readonly proof: () => Expr }
  | { readonly kind: 'false' | 'unknown' };

/** That a formula holds, or that it does not. */
export interface Assumption {
  readonly formula: Formula;
  readonly isTrue: boolean;
  readonly proof: () => Expr;
}

const UNKNOWN: Formula = { kind: 'unknown' };

const RELATIONS = { Leq: 2, Divides: 2, Empty: 0, Sum: 2, Sigma: 2 };
const TESTS = { leq: 2, eqNat: 2, isZero: 1, not: 1, and: 2, or: 2 };

/** `type`, unfolded until it is an equation, a function type or one of the relations, if ever. */
export function exposed(expressions: Expressions, type: Term): Term {
  for (;;) {
    const next = !expressions.callOf(type, RELATIONS).name && unfolded(expressions.context, type);
    if (!next) return type;
    type = next;
  }
}

export class Formulas extends Expressions {
  /** The monomials of the formulas so far. */
  readonly monomials = new Set<poly.Monomial>();
  /** The atoms whose values follow from those of others, by what `definitions` gives. */
  readonly defined = new Set<number>();

  formula(given: Term): Formula {
    const type = exposed(this, given);
    const both = (kind: 'and' | 'or' | 'implies', a: Term, b: Term): Formula => {
      const [left, right] = [this.formula(a), this.formula(b)];
      const isKnown = [left, right].some(
        (each) => each.kind !== 'unknown' && each.kind !== 'false',
      );
      return isKnown || (left.kind === 'false' && right.kind === 'false') || kind === 'and'
        ? { kind, left, right }
        : UNKNOWN;
    };
    if (type.tag === 'equation') return this.equation(erase(type.left), erase(type.right));
    if (type.tag === 'pi')
      return type.erased || usesBound(type.body)
        ? UNKNOWN
        : both('implies', type.domain, independent(type.body));
    const { name, args } = this.callOf(type, RELATIONS);
    const [a, b] = args as [Term, Term];
    switch (name) {
      case 'Leq':
        return this.relation('leq', erase(a), erase(b)) ?? UNKNOWN;
      case 'Divides':
        return this.divisibility(erase(a), erase(b));
      case 'Empty':
        return { kind: 'false' };
      case 'Sum':
        return both('or', a, b);
      case 'Sigma':
        return b.tag === 'family' && !usesBound(b.body)
          ? both('and', a, independent(b.body))
          : UNKNOWN;
      default:
        return UNKNOWN;
    }
  }

  override read(term: Term): Expression | undefined {
    const { name, args } = this.callOf(term, { bitOf: 1 });
    const { name: truth } = name ? this.callOf(args[0]!, { true: 0, false: 0 }) : {};
    if (!truth) return super.read(term);
    const value = truth === 'true' ? 1n : 0n;
    return { term, polynomial: poly.constant(value), form: () => this.formOfNumber(value) };
  }

  private relation(kind: 'leq' | 'equal', a: Term, b: Term): Formula | undefined {
    const left = this.read(a);
    const right = left && this.read(b);
    if (!left || !right) return undefined;
    for (const x of [...left.polynomial.keys(), ...right.polynomial.keys()]) this.monomials.add(x);
    return { kind, left, right };
  }

  private equation(a: Term, b: Term): Formula {
    const ofNumbers = this.relation('equal', a, b);
    if (ofNumbers || !this.typed(a, 'Bool') || !this.typed(b, 'Bool')) return ofNumbers ?? UNKNOWN;
    const inner = this.relation('equal', this.call('bitOf', a), this.call('bitOf', b)) ?? UNKNOWN;
    const sides = (): Expr[] => [a, b].map((side) => this.written(side, 'Bool'));
    return {
      kind: 'equivalent',
      inner,
      proof: () => this.library.cite('bitsEqual', ...sides().map(erased)),
    };
  }

  private divisibility(m: Term, n: Term): Formula {
    if (!this.library.has('dividesIffModEqZero')) return UNKNOWN;
    const inner = this.relation('equal', this.call('mod', n, m), this.call('zero')) ?? UNKNOWN;
    const proof = (): Expr =>
      this.library.cite('dividesIffModEqZero', this.written(m), this.written(n));
    return { kind: 'equivalent', inner, proof };
  }

  /** What is known of the atoms so far, and of those that this brings in. Ask only once. */
  definitions(): Assumption[] {
    const known: Assumption[] = [];
    const types: Term[] = [];
    for (const [index, atom] of this.atoms.entries()) {
      const lemmas = this.lemmasAbout(atom, index);
      for (const [name, args, ...rest] of lemmas) {
        const statement = classifierOf(this.library.head(name));
        const type = instantiateTelescope(statement, [...args, ...rest.map(() => core.beta())]);
        if (types.some((other) => sameTerm(other, type))) continue;
        types.push(type);
        const written = (argument: Term, i: number): Expr => {
          const { domain } = instantiateTelescope(statement, args.slice(0, i)) as { domain: Term };
          return this.written(argument, headOf(domain)!.name as Sort);
        };
        const proof = (): Expr => this.library.cite(name, ...args.map(written), ...rest);
        known.push({ formula: this.formula(type), isTrue: true, proof });
      }
    }
    return known;
  }

  /** For each product of atoms so far: a factor and it are zero, or it is at least each factor. */
  products(): Assumption[] {
    const known: Assumption[] = [];
    // Reading an instance adds the shorter product that it mentions.
    for (const monomial of this.monomials) {
      const [first, ...others] = poly.factorsOf(monomial).map((index) => this.atoms[index]!);
      if (others.length === 0) continue;
      const args = [first!, others.reduce((a, b) => this.call('mul', a, b))];
      const proof = (): Expr => this.library.cite('mulCases', ...args.map((x) => this.written(x)));
      const statement = classifierOf(this.library.head('mulCases'));
      const formula = this.formula(instantiateTelescope(statement, args));
      known.push({ formula, isTrue: true, proof });
    }
    return known;
  }

  private lemmasAbout(atom: Term, index: number): [string, Term[], ...Expr[]][] {
    const { name, args } = this.callOf(atom, FUNCTIONS);
    if (name === 'bitOf') {
      const test = this.callOf(args[0]!, TESTS);
      if (!test.name) return [['bitBound', args]];
      this.defined.add(index);
      return [[`bitOf${test.name[0]!.toUpperCase()}${test.name.slice(1)}`, test.args]];
    }
    if (name === 'pow') {
      const sum = this.callOf(args[1]!, { add: 2 });
      if (sum.name) this.defined.add(index);
      return [sum.name ? ['powAdd', [args[0]!, ...sum.args]] : ['powPositive', args]];
    }
    if (!name) return [];
    this.defined.add(index);
    if (name !== 'div' && name !== 'mod') return [[`${name}Cases`, args]];
    const divisor = this.read(args[1]!);
    const isPositive = !!divisor && !!poly.constantIn(divisor.polynomial);
    return [isPositive ? ['divisionBounds', args, build.beta()] : ['divisionCases', args]];
  }

  /** The boolean that an atom stands for, if it is one. */
  booleanIn(monomial: poly.Monomial): Term | undefined {
    const atom = this.atoms[Number(monomial)];
    return atom && this.library.is(headOf(atom), 'bitOf') ? applicationOf(atom).args[0] : undefined;
  }
}

/** The body of a binder that does not use its variable. */
const independent = (body: Term): Term => instantiate(body, core.identity);

/** What lies outside arithmetic is taken to be as it should. */
export function holdsIn(model: poly.Model, formula: Formula, isTrue: boolean): boolean {
  switch (formula.kind) {
    case 'leq':
    case 'equal': {
      const gap = poly.valueIn(
        model,
        poly.minus(formula.right.polynomial, formula.left.polynomial),
      );
      return (formula.kind === 'leq' ? gap >= 0n : gap === 0n) === isTrue;
    }
    case 'equivalent':
      return holdsIn(model, formula.inner, isTrue);
    case 'false':
    case 'unknown':
      return formula.kind === 'unknown' || !isTrue;
    default: {
      const left = holdsIn(model, formula.left, formula.kind === 'implies' ? !isTrue : isTrue);
      const right = holdsIn(model, formula.right, isTrue);
      return (formula.kind === 'and') === isTrue ? left && right : left || right;
    }
  }
}

/** Whether no part of it lies outside arithmetic. */
export function isUnderstood(formula: Formula): boolean {
  if (formula.kind === 'equivalent') return isUnderstood(formula.inner);
  const isCompound = formula.kind === 'and' || formula.kind === 'or' || formula.kind === 'implies';
  return isCompound
    ? [formula.left, formula.right].every(isUnderstood)
    : formula.kind !== 'unknown';
}
