// The Mendler-style encoding of one datatype, as ordinary definitions for the kernel to check.
//
// With `Top` the type of all terms, `in = λ x. λ alg. alg (λ r. r alg) x`, and indices left out:
//
//   Cast A B  = Π a : A. ι b : B. {b ≃ a}
//   F R       = ι x : Top. ∀ X : Top ➔ ★. (Π fields. X (λ k₁ … kₙ. kᵢ fields))ᵢ ➔ X x
//   Out R     = Π r : R. ι x : F R. {r ≃ in x}
//   Parts Y R = Cast R Y and Out R: an R is a Y, and can be taken apart into more R
//   Step Y    = ι x : Top. ∀ Q : Top ➔ ★.
//                 (∀ R. Parts Y R ➾ (Π r : R. Q r) ➔ Π x : F R. Q (in x)) ➔ Q x
//   D         = ∀ Y. Cast (Step Y) Y ➾ Y
//
// `Step` is monotone, so by Tarski's argument `D` and `Step D` are casts of each other.

import type { Opacity } from '../../kernel/convert.ts';
import { define } from '../../kernel/definitions.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import { isKind, star, type Term, type TermOf } from '../../kernel/term.ts';
import { Head, type Value } from '../../kernel/value.ts';
import { lastArguments } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { applyAs, erasedApps, termsOf } from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { classifierOf, families, intersection, lambdas, quantify } from '../../core/quote.ts';
import {
  abstract,
  declare,
  instantiate,
  replace,
  typeApp,
  typeApps,
} from '../../core/substitute.ts';
import { type Cast, castByProof, Caster, introView, viewAs } from './cast.ts';
import { appliedTo, indicesOf, telescope } from './telescope.ts';

/** A checked declaration. In the constructors' types, `self` stands for the datatype. */
export interface Signature {
  readonly name: string;
  readonly parameters: readonly Head[];
  readonly self: Head;
  readonly kind: Term;
  readonly constructors: readonly { readonly name: string; readonly type: Term }[];
  readonly opacity: Opacity;
}

/** One constructor, with fresh fields in which `part` is the type of the recursive ones. */
interface Case {
  readonly fields: Head[];
  readonly indices: Term[];
  /** `λ k₁ … kₙ. kᵢ fields` */
  readonly layer: Term;
}

export const asTop = (term: Term): Term => core.chi(core.TOP, core.beta(erase(term)));
export const topVariable = (): Head => declare('x', core.TOP);

/** `in layer`, reduced. */
export function rolled(layer: Term): Term {
  const recurse = core.lam('r', core.app(core.bound(0), core.bound(1)));
  return core.lam('alg', core.apps(core.bound(0), [recurse, layer]));
}

export class Encoding {
  readonly indexCount: number;
  /** The datatype applied to its parameters. */
  readonly family: Term;
  readonly type: Head;
  readonly layers: Term;
  readonly parts: Term;
  private readonly step: Term;
  private readonly roll: Cast;
  private readonly unroll: Term;

  constructor(readonly signature: Signature) {
    const { name, kind } = signature;
    this.indexCount = indicesOf(kind).length;
    this.layers = this.defineLayers();
    this.parts = this.defineParts();
    this.step = this.defineStep();

    const [indices, bound] = [indicesOf(kind), declare('Y', kind)];
    const closed = this.castType(typeApp(this.step, bound.term), bound.term);
    const least = quantify([bound], core.arrow(closed, appliedTo(bound.term, indices), true));
    this.type = this.define(name, kind, families(indices, least), { opaque: true });
    this.family = appliedTo(this.type.term, signature.parameters);
    this.roll = this.defineRoll();
    this.unroll = this.defineUnroll();
  }

  /** Abstracts over the parameters, all erased unless `asDeclared`, and calls the kernel. */
  define(
    name: string,
    classifier: Term,
    body: Term,
    { opaque = false, asDeclared = false } = {},
  ): Head {
    const { parameters } = this.signature;
    if (isKind(classifier))
      return define(
        name,
        quantify(parameters, classifier, true),
        families(parameters, body),
        opaque,
      );
    for (const x of parameters.toReversed()) {
      const erased = x.erased || !asDeclared;
      classifier = core.pi(erased, x.name, classifierOf(x), abstract(classifier, x));
      body = core.lam(x.name, abstract(body, x), erased);
    }
    return define(name, classifier, body, opaque);
  }

  /** A definition that only the encoding uses, applied to the parameters. */
  private auxiliary(prefix: string, classifier: Term, body: Term): Term {
    const { name, parameters } = this.signature;
    const { term, isType } = this.define(`${prefix}/${name}`, classifier, body);
    return isType ? appliedTo(term, parameters) : erasedApps(term, termsOf(parameters));
  }

  indices(): Head[] {
    return indicesOf(this.signature.kind);
  }

  /** The kind of the predicates on `family`, or on `Top` without one. */
  predicateKind(family?: Term): Term {
    const indices = this.indices();
    return quantify(
      indices,
      core.arrow(family ? appliedTo(family, indices) : core.TOP, star),
      true,
    );
  }

  constructorType(index: number, part: Term): Term {
    return replace(this.signature.constructors[index]!.type, this.signature.self, part);
  }

  cases(part: Term): Case[] {
    const { constructors, opacity, self } = this.signature;
    return constructors.map(({ type }, i) => {
      // The telescope is read with `self` abstract, so that it cannot run on into the result.
      const open = telescope(type, opacity);
      const fields: Head[] = [];
      let rest = replace(quantify(open.variables, open.result), self, part);
      for (const { erased } of open.variables) {
        const binder = rest as TermOf<'pi'>;
        fields.push(declare(binder.name, binder.domain, erased));
        rest = instantiate(binder.body, fields.at(-1)!.term);
      }
      const handlers = constructors.map(() => new Head('k'));
      const layer = lambdas(handlers, erase(applyAs(handlers[i]!.term, fields)));
      return { fields, indices: lastArguments(rest, this.indexCount), layer };
    });
  }

  /** `∀ indices. Π x : family indices. result`, or with `lambdas` a term of such a type. */
  overFamily(family: Term, bind: typeof lambdas, result: (indices: Head[], x: Term) => Term): Term {
    const indices = this.indices();
    const x = declare('x', appliedTo(family, indices));
    return bind([...indices, x], result(indices, x.term));
  }

  private castType(from: Term, to: Term): Term {
    return this.overFamily(from, quantify, (indices, x) => viewAs(appliedTo(to, indices), x));
  }

  /** Lifts `cast` through `operator`, which is `layers` or `step`. */
  lift(operator: Term, cast: Cast, indices: readonly Head[], term: Term): Term {
    const typeAt = (family: Term): Value => evaluate(appliedTo(typeApp(operator, family), indices));
    return new Caster([cast], this.signature.opacity).cast(
      term,
      typeAt(cast.from),
      typeAt(cast.to),
    );
  }

  private defineLayers(): Term {
    const { kind } = this.signature;
    const [part, indices] = [declare('R', kind), this.indices()];
    const [predicate, x] = [declare('X', this.predicateKind()), topVariable()];
    const eliminates = this.cases(part.term).reduceRight(
      (result, each) =>
        core.arrow(
          quantify(each.fields, typeApps(predicate.term, [...each.indices, asTop(each.layer)])),
          result,
        ),
      appliedTo(predicate.term, [...indices, x]),
    );
    const body = intersection(x, quantify([predicate], eliminates));
    return this.auxiliary('F', core.arrow(kind, kind), families([part, ...indices], body));
  }

  /** `ι x : F part. {term ≃ in x}` */
  openedType(part: Term, indices: readonly Head[], term: Term): Term {
    const layer = declare('x', appliedTo(typeApp(this.layers, part), indices));
    return intersection(layer, core.equation(erase(term), rolled(layer.term)));
  }

  private partsOf(whole: Term, part: Term): [Term, Term] {
    return [
      this.castType(part, whole),
      this.overFamily(part, quantify, (indices, r) => this.openedType(part, indices, r)),
    ];
  }

  private defineParts(): Term {
    const { kind } = this.signature;
    const [whole, part, result] = [declare('Y', kind), declare('R', kind), declare('X', star)];
    const [cast, out] = this.partsOf(whole.term, part.term);
    const pair = quantify(
      [result],
      core.arrow(core.arrow(cast, core.arrow(out, result.term)), result.term),
    );
    return this.auxiliary(
      'Parts',
      core.arrow(kind, core.arrow(kind, star)),
      families([whole, part], pair),
    );
  }

  /** The `Cast` (0) or the `Out` (1) in a witness that `part` is a part of the datatype. */
  project(witness: Term, part: Term, which: 0 | 1): Term {
    const chosen = core.lam('c', core.lam('o', core.bound(1 - which)));
    return core.app(core.erasedApp(witness, this.partsOf(this.family, part)[which]), chosen);
  }

  private defineStep(): Term {
    const { kind } = this.signature;
    const [whole, part, indices] = [declare('Y', kind), declare('R', kind), this.indices()];
    const [predicate, x] = [declare('Q', this.predicateKind()), topVariable()];
    const holds = (where: readonly Head[], term: Term): Term =>
      typeApp(appliedTo(predicate.term, where), asTop(term));
    const hypothesis = this.overFamily(part.term, quantify, holds);
    const conclusion = this.overFamily(typeApp(this.layers, part.term), quantify, (where, layer) =>
      holds(where, rolled(layer)),
    );
    const witness = typeApps(this.parts, [whole.term, part.term]);
    const algebra = quantify([part], core.arrow(witness, core.arrow(hypothesis, conclusion), true));
    const body = intersection(
      x,
      quantify([predicate], core.arrow(algebra, appliedTo(predicate.term, [...indices, x]))),
    );
    return this.auxiliary('Step', core.arrow(kind, kind), families([whole, ...indices], body));
  }

  private defineRoll(): Cast {
    const { family, indexCount } = this;
    const unrolled = typeApp(this.step, family);
    const bound = declare('Y', this.signature.kind);
    const stepOfBound = typeApp(this.step, bound.term);
    const closed = declare('c', this.castType(stepOfBound, bound.term), true);
    const below: Cast = {
      from: family,
      to: bound.term,
      indexCount,
      apply: (_, d) => erasedApps(d, [bound.term, closed.term]),
    };
    const close = castByProof(stepOfBound, bound.term, indexCount, closed.term);
    const proof = this.overFamily(unrolled, lambdas, (indices, x) =>
      introView(
        lambdas(
          [bound, closed],
          close.apply(termsOf(indices), this.lift(this.step, below, indices, x)),
        ),
      ),
    );
    return castByProof(
      unrolled,
      family,
      indexCount,
      this.auxiliary('roll', this.castType(unrolled, family), proof),
    );
  }

  private defineUnroll(): Term {
    const unrolled = typeApp(this.step, this.family);
    const closed = this.overFamily(typeApp(this.step, unrolled), lambdas, (indices, x) =>
      introView(this.lift(this.step, this.roll, indices, x)),
    );
    const type = this.overFamily(this.family, quantify, (indices) => appliedTo(unrolled, indices));
    return this.auxiliary(
      'unroll',
      type,
      this.overFamily(this.family, lambdas, (_, d) => erasedApps(d, [unrolled, closed])),
    );
  }

  /** Induction over `Top`: a proof that `predicate` holds of `value`. */
  induct(indices: readonly Head[], value: Term, predicate: Term, algebra: Term): Term {
    const unrolled = core.app(erasedApps(this.unroll, termsOf(indices)), value);
    return core.app(core.erasedApp(core.view(unrolled, 2), predicate), algebra);
  }

  /** The datatype's value for one of its layers, given that it is a part of itself. */
  construct(indices: readonly Term[], layer: Term, witness: Term): Term {
    const [predicate, algebra] = [declare('Q', this.predicateKind()), new Head('alg')];
    const recurse = this.overFamily(this.family, lambdas, (where, r) =>
      this.induct(where, r, predicate.term, algebra.term),
    );
    const applied = core.app(erasedApps(algebra.term, [this.family, witness]), recurse);
    const inductive = lambdas([predicate, algebra], core.app(erasedApps(applied, indices), layer));
    const unrolled = typeApps(this.step, [this.family, ...indices]);
    const value = rolled(erase(layer));
    return this.roll.apply(indices, core.chi(unrolled, core.pair(asTop(value), inductive)));
  }
}
