// Terms as polynomials over atoms, and as the `Form`s by which the kernel finds the same polynomials.

import { applicationOf, headOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { matchers } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { sameTerm } from '../../core/inspect.ts';
import { LARGEST_SPELT } from '../../core/numerals.ts';
import { termOf } from '../../core/quote.ts';
import type { Context } from '../../elaborate/context.ts';
import { show } from '../../elaborate/display/display.ts';
import { legibleTerm } from '../../elaborate/display/legible.ts';
import { type Naturals, naturalsIn } from '../../elaborate/naturals.ts';
import { attempt } from '../../kernel/budget.ts';
import { convertible, isFolded } from '../../kernel/convert.ts';
import type { Term } from '../../kernel/term.ts';
import { computesAlike } from '../../meta/unfolding/calls.ts';
import { Unfolder } from '../../meta/unfolding/unfolder.ts';
import { write } from '../../meta/write.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import { Library } from './library.ts';
import * as poly from './polynomial.ts';
import type { Monomial, Polynomial } from './polynomial.ts';

export interface Expression {
  /** Erased. */
  readonly term: Term;
  readonly polynomial: Polynomial;
  /** Its value computes to `term`. */
  readonly form: () => Expr;
}

export type Sort = 'Nat' | 'Bool';

/** Beyond this, a power is an atom. */
const LARGEST_EXPONENT = 1024n;

const STEPS_TO_COMPUTE = 20_000;

const OPERATIONS = { suc: 1, add: 2, mul: 2, pow: 2 };

/** Their calls are atoms, of which the library knows more. */
export const FUNCTIONS = {
  pred: 1,
  sub: 2,
  min: 2,
  max: 2,
  div: 2,
  mod: 2,
  pow: 2,
  ite: 3,
  choice: 3,
  bitOf: 1,
};

export class Expressions {
  readonly library: Library;
  /** Erased. An atom is known by its place here. */
  readonly atoms: Term[] = [];
  /** Those that a form has been written for, in order, with the name of that form. */
  private readonly cited = new Map<number, string>();
  private readonly counts = new Map<string, number>();
  private readonly valuesName: string;
  private readonly naturals: Naturals;
  private unfolder: Unfolder | undefined;

  constructor(readonly context: Context) {
    this.library = new Library(context);
    this.naturals = naturalsIn(context)!;
    this.valuesName = this.freshName('atoms');
  }

  /** The `Atoms` that the forms speak of. */
  get values(): Expr {
    return build.name(this.valuesName);
  }

  freshName(stem: string): string {
    for (;;) {
      const count = (this.counts.get(stem) ?? 0) + 1;
      this.counts.set(stem, count);
      const name = `${stem}${count}`;
      if (!this.context.lookupLocal(name) && !this.context.scope.lookup(name)) return name;
    }
  }

  /** Nothing unless the erased `term` is a number. */
  read(term: Term): Expression | undefined {
    const { library } = this;
    const made = (polynomial: Polynomial, form: () => Expr): Expression => ({
      term,
      polynomial,
      form,
    });
    const numeral = this.numeral(term);
    if (numeral) return numeral;
    const meaning = this.meaningOf(term);
    const expanded = meaning && this.read(meaning);
    if (expanded) return { ...expanded, term };
    const { name, args } = this.callOf(term, OPERATIONS);
    if (name === 'pow') return this.power(term, args[0]!, args[1]!);
    if (!name) return this.atom(term);
    const [a, b] = args.map((each) => this.read(each));
    if (a && name === 'suc')
      return made(poly.plus(a.polynomial, poly.constant(1n)), () =>
        library.cite('sucForm', a.form()),
      );
    if (!a || !b) return undefined;
    const polynomial = (name === 'add' ? poly.plus : poly.times)(a.polynomial, b.polynomial);
    return made(polynomial, () => library.cite(`${name}Form`, a.form(), b.form()));
  }

  /** Which of the library's functions `term` calls, with the number of arguments that it takes. */
  callOf<K extends string>(term: Term, arities: Record<K, number>): { name?: K; args: Term[] } {
    const [head, { args }] = [headOf(term), applicationOf(term)];
    const name = head?.name as K;
    return arities[name] === args.length && this.library.is(head, name) ? { name, args } : { args };
  }

  /** The successor of a large numeral is none, since converting it to one would count up to it. */
  private numeral(term: Term): Expression | undefined {
    const value = this.naturals.read(term);
    if (value === undefined) return undefined;
    const isLarge = value > LARGEST_SPELT;
    if (isLarge && headOf(term) === this.naturals.suc) return undefined;
    return { term, polynomial: poly.constant(value), form: () => this.formOfNumber(value) };
  }

  /** What a name abbreviates, if that is arithmetic or another name; or what a call computes to. */
  private meaningOf(term: Term): Term | undefined {
    if (term.tag !== 'ref') {
      if (this.callOf(term, { ...OPERATIONS, ...FUNCTIONS }).name) return undefined;
      // A second try might get further than the first, and one term would be read in two ways.
      if (this.atoms.some((atom) => sameTerm(atom, term))) return undefined;
      this.unfolder ??= new Unfolder(this.context);
      const computed = attempt(STEPS_TO_COMPUTE, () => this.unfolder!.term(term));
      return computed && !this.isSameCall(computed, term) ? computed : this.asChoice(term);
    }
    if (!isFolded(term.head.value, this.context.opacity)) return undefined;
    const meaning = erase(termOf(term.head.definition!));
    const isArithmetic = this.callOf(meaning, { ...OPERATIONS, ...FUNCTIONS }).name;
    return meaning.tag === 'ref' || isArithmetic ? meaning : undefined;
  }

  /** A match on a boolean, as the library's. */
  private asChoice(term: Term): Term | undefined {
    const { fn, args } = applicationOf(term);
    if (fn.tag !== 'ref' || !matchers.has(fn.head) || args.length !== 3) return undefined;
    const branch = (truth: string): Term =>
      this.unfolder!.term(core.apps(fn, args.with(0, this.call(truth))));
    const choice = this.call('choice', args[0]!, branch('true'), branch('false'));
    return computesAlike(term, choice, this.context.opacity) ? choice : undefined;
  }

  private power(term: Term, base: Term, exponent: Term): Expression | undefined {
    const { library } = this;
    const [a, n] = [this.read(base), this.read(exponent)];
    if (!a || !n) return undefined;
    const count = poly.constantIn(n.polynomial);
    if (count !== undefined && count <= LARGEST_EXPONENT) {
      let polynomial = poly.constant(1n);
      for (let i = 0n; i < count; i++) polynomial = poly.times(polynomial, a.polynomial);
      return {
        term,
        polynomial,
        form: () => library.cite('powForm', a.form(), this.written(exponent)),
      };
    }
    const { name, args } = this.callOf(exponent, { suc: 1 });
    if (!name || count !== undefined) return this.atom(term);
    const product = this.call('mul', base, this.call('pow', base, args[0]!));
    return { ...this.read(product)!, term };
  }

  private atom(term: Term): Expression | undefined {
    const { atoms } = this;
    let index = atoms.findIndex((other) => this.isSameCall(other, term));
    if (index < 0 && !this.typed(term, 'Nat')) return undefined;
    if (index < 0) index = atoms.push(term) - 1;
    return { term, polynomial: poly.variable(`${index}`), form: () => this.formOfAtom(index) };
  }

  private isSameCall(a: Term, b: Term): boolean {
    return sameTerm(a, b) || (headOf(a) === headOf(b) && this.haveSameArguments(a, b));
  }

  private haveSameArguments(a: Term, b: Term): boolean {
    if (a.tag !== 'app' || b.tag !== 'app') return sameTerm(a, b);
    const { opacity } = this.context;
    return this.haveSameArguments(a.fn, b.fn) && computesAlike(a.argument, b.argument, opacity);
  }

  call(name: string, ...args: readonly Term[]): Term {
    return core.apps(this.library.head(name).term, args);
  }

  /** With what erasure took from it. Nothing if it is not of that sort. */
  typed(term: Term, sort: Sort): Term | undefined {
    const { context } = this;
    const type = this.library.head(sort);
    const declared =
      term.tag === 'ref' &&
      context.lookupLocal(term.head.name) === term.head &&
      term.head.classifier;
    if (declared && convertible(declared, type.value, context.opacity)) return term;
    return legibleTerm(context, term, type.term);
  }

  written(term: Term, sort: Sort = 'Nat'): Expr {
    return write(this.context, this.typed(term, sort) ?? term);
  }

  private formOfAtom(index: number): Expr {
    if (!this.cited.has(index)) this.cited.set(index, this.freshName('atom'));
    return build.name(this.cited.get(index)!);
  }

  /** Of a polynomial with no negative coefficient. */
  termOf(polynomial: Polynomial): Term {
    const terms = [...polynomial].map(([monomial, k]) =>
      poly
        .factorsOf(monomial)
        .reduce(
          (product, index) => this.call('mul', product, this.atoms[index]!),
          this.naturals.write(k),
        ),
    );
    return terms.reduceRight((sum, term) => this.call('add', term, sum), this.naturals.write(0n));
  }

  /** Of such a polynomial too. */
  formOf(polynomial: Polynomial): Expr {
    const { library } = this;
    const joined = (name: string, parts: Expr[]): Expr =>
      parts.reduce((a, b) => library.cite(name, a, b));
    const terms = [...polynomial].map(([monomial, k]) => {
      const factors = poly.factorsOf(monomial).map((index) => this.formOfAtom(index));
      return joined(
        'mulForm',
        k === 1n && factors.length > 0 ? factors : [this.formOfNumber(k), ...factors],
      );
    });
    return terms.length > 0 ? joined('addForm', terms) : this.formOfNumber(0n);
  }

  formOfNumber(value: bigint): Expr {
    // Where a `Bin` is expected, a numeral is its digits.
    return this.library.cite('binForm', build.numeral(value));
  }

  /** Defines the atoms around `body`, which has all the forms that were written. */
  withAtoms(body: Expr): Expr {
    const { library } = this;
    const names = [...this.cited.values()];
    const inner = names.reduceRight((rest, name, i) => {
      const form =
        i === 0 ? library.cite('atomForm') : library.cite('shiftForm', build.name(names[i - 1]!));
      return build.local(name, undefined, form, rest);
    }, body);
    const [type, more, end] = ['X', 'more', 'end'].map((stem) => this.freshName(stem));
    const list = [...this.cited.keys()].reduceRight(
      (rest, index) =>
        build.apply(build.apply(build.name(more!), this.written(this.atoms[index]!)), rest),
      build.name(end!),
    );
    const value = build.binder(
      'Λ',
      type!,
      undefined,
      build.lambda(more!, build.lambda(end!, list)),
    );
    return build.local(this.valuesName, library.cite('Atoms'), value, inner);
  }

  /** Such as `2 * a * b ^ 2`. */
  show(monomial: Monomial, coefficient = 1n): string {
    const factors = poly.factorsOf(monomial);
    const powers = [...new Set(factors)].map((index) => {
      const text = show(this.context, this.atoms[index]!);
      const count = factors.filter((each) => each === index).length;
      const isAlone = factors.length === 1 && coefficient === 1n;
      const factor = isAlone || !/ [^\p{L}\p{N}([] |^if /u.test(text) ? text : `(${text})`;
      return count > 1 ? `${factor} ^ ${count}` : factor;
    });
    return (coefficient === 1n && powers.length > 0 ? powers : [coefficient, ...powers]).join(
      ' * ',
    );
  }
}
