// What users see of a datatype: its constructors, its casts, and the eliminators behind matches.
// Each is proved as the encoding allows, and then given its plainest erasure by φ.

import { star, type Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import * as core from '../../core/build.ts';
import { applyAs, erasedApps, termsOf } from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { families, lambdas, quantify } from '../../core/quote.ts';
import { assignRoles, type Constructor, type Datatype, modeOf } from '../../core/roles.ts';
import { abstract, declare, typeApp, typeApps } from '../../core/substitute.ts';
import { type Cast, castByProof, Caster, introView } from './cast.ts';
import { asTop, Encoding, rolled, type Signature, topVariable } from './encode.ts';
import { appliedTo, retyped } from './telescope.ts';

export function deriveDatatype(signature: Signature): Datatype {
  const datatype = new Derivation(new Encoding(signature)).datatype();
  assignRoles(datatype);
  return datatype;
}

/** `to/D` for one part. Its results erase to the very terms that were cast. */
export function upcast(
  datatype: Pick<Datatype, 'type' | 'cast' | 'parameters' | 'indexCount'>,
  args: readonly Term[],
  part: Term,
  witness: Term,
): Cast {
  const cast = erasedApps(applyAs(datatype.cast.term, datatype.parameters, [...args]), [
    part,
    witness,
  ]);
  return {
    from: part,
    to: typeApps(datatype.type.term, args),
    indexCount: datatype.indexCount,
    apply: (indices, term) => retyped(core.app(erasedApps(cast, indices), term), term),
  };
}

/** The algebra that returns the outermost layer of a value. */
const OUTERMOST = core.lam('_', core.identity);

class Derivation {
  private readonly signature: Signature;
  private readonly witnessType: Head;
  private readonly witness: Head;
  private readonly cast: Head;
  private readonly constructors: Constructor[];

  constructor(private readonly encoding: Encoding) {
    const { name, kind } = (this.signature = encoding.signature);
    const parts = typeApp(encoding.parts, encoding.family);
    this.witnessType = encoding.define(`Is/${name}`, core.arrow(kind, star), parts, {
      opaque: true,
    });
    this.witness = this.defineWitness();
    this.cast = this.defineCast();
    this.constructors = this.defineConstructors();
  }

  datatype(): Datatype {
    const { encoding, witnessType, witness, cast, constructors } = this;
    const partAnalyser = this.definePartAnalyser();
    return {
      type: encoding.type,
      parameters: this.signature.parameters,
      indexCount: encoding.indexCount,
      self: this.signature.self,
      constructors,
      witnessType,
      witness,
      cast,
      recursor: this.defineRecursor(),
      analyser: this.defineAnalyser(partAnalyser),
      partAnalyser,
    };
  }

  private applied(head: Head): Term {
    return applyAs(head.term, this.signature.parameters, undefined, true);
  }

  /** A fresh type, and an erased witness that it is a part of the datatype. */
  private somePart(): [Head, Head] {
    const part = declare('R', this.signature.kind);
    return [part, declare('w', typeApp(this.applied(this.witnessType), part.term), true)];
  }

  private projectedCast(part: Head, witness: Head): Cast {
    const { encoding } = this;
    return castByProof(
      part.term,
      encoding.family,
      encoding.indexCount,
      encoding.project(witness.term, part.term, 0),
    );
  }

  private upcast(part: Head, witness: Head): Cast {
    const { parameters } = this.signature;
    const { type, indexCount } = this.encoding;
    return upcast(
      { type, cast: this.cast, parameters, indexCount },
      termsOf(parameters),
      part.term,
      witness.term,
    );
  }

  private defineWitness(): Head {
    const { encoding } = this;
    const { family, layers } = encoding;
    const [part, witness] = this.somePart();
    const [indices, x] = [encoding.indices(), topVariable()];
    const opens = families([...indices, x], encoding.openedType(family, indices, x.term));
    const step = encoding.overFamily(typeApp(layers, part.term), lambdas, (where, layer) =>
      introView(encoding.lift(layers, this.projectedCast(part, witness), where, layer)),
    );
    const algebra = lambdas([part, witness], core.lam('_', step));
    const out = encoding.overFamily(family, lambdas, (where, d) =>
      encoding.induct(where, d, opens, algebra),
    );
    const same = encoding.overFamily(family, lambdas, (_, d) => introView(d));
    const both = core.lam('X', core.lam('k', core.apps(core.bound(0), [same, out])), true);
    const type = typeApp(this.applied(this.witnessType), family);
    return encoding.define(`is/${this.signature.name}`, type, both, { asDeclared: true });
  }

  private defineCast(): Head {
    const { encoding } = this;
    const [part, witness] = this.somePart();
    const type = encoding.overFamily(part.term, quantify, (indices) =>
      appliedTo(encoding.family, indices),
    );
    const { apply } = this.projectedCast(part, witness);
    const body = encoding.overFamily(part.term, lambdas, (indices, r) =>
      apply(termsOf(indices), r),
    );
    const name = `to/${this.signature.name}`;
    return encoding.define(name, quantify([part, witness], type), lambdas([part, witness], body), {
      asDeclared: true,
    });
  }

  private defineConstructors(): Constructor[] {
    const { encoding } = this;
    const cases = encoding.cases(encoding.family);
    return this.signature.constructors.map(({ name, type }, i) => {
      const { fields, indices, layer } = cases[i]!;
      const handlers = cases.map(() => new Head('k'));
      const chooses = core.lam('X', lambdas(handlers, applyAs(handlers[i]!.term, fields)), true);
      const typedLayer = core.pair(asTop(layer), chooses);
      const value = encoding.construct(indices, typedLayer, this.applied(this.witness));
      const body = lambdas(fields, core.phi(core.beta(), value, rolled(layer)));
      const head = encoding.define(name, encoding.constructorType(i, encoding.family), body, {
        asDeclared: true,
      });
      const arity = fields.filter((field) => !field.erased).length;
      return { head, type, fields: fields.map(modeOf), arity };
    });
  }

  /**
   * For each constructor, that `motive` holds of it when its recursive fields are of type `part`.
   */
  private branchTypes(motive: Head, part: Term, casts: Cast[]): Term[] {
    const { encoding } = this;
    const caster = new Caster(casts, this.signature.opacity);
    return encoding.cases(part).map(({ fields, indices }, i) => {
      const cast = caster.castFields(fields, encoding.constructorType(i, encoding.family));
      const value = applyAs(this.applied(this.constructors[i]!.head), fields, cast);
      return quantify(fields, typeApps(motive.term, [...indices, value]));
    });
  }

  /** `motive` as a predicate on `Top`: it holds of whichever value equals `of x`. */
  private lifted(motive: Head, of: (x: Term) => Term = (x) => x): Term {
    const [indices, x] = [this.encoding.indices(), topVariable()];
    const value = declare('d', appliedTo(this.encoding.family, indices), true);
    const holds = core.arrow(
      core.equation(value.term, of(x.term)),
      appliedTo(motive.term, [...indices, value]),
      true,
    );
    return families([...indices, x], quantify([value], holds));
  }

  /** Proves the lifted motive of `in layer`, from a branch for each constructor. */
  private dispatch(motive: Head, part: Term, layer: Term, branches: readonly Term[]): Term {
    const handlers = this.encoding.cases(part).map(({ fields, indices }, i) => {
      const [value, same, hole] = ['d', 'e', 'z'].map(
        (name) => new Head(name, { erased: true }),
      ) as [Head, Head, Head];
      const guide = abstract(erase(typeApps(motive.term, [...indices, hole.term])), hole);
      return lambdas(
        [...fields, value, same],
        core.rho(same.term, guide, applyAs(branches[i]!, fields)),
      );
    });
    return core.apps(core.erasedApp(core.view(layer, 2), this.lifted(motive, rolled)), handlers);
  }

  /**
   * `∀ leading. ∀ indices. Π x : subject. branches ➔ motive x`, with the given proof and erasure.
   */
  private eliminator(
    prefix: string,
    leading: readonly Head[],
    subject: Term,
    branchTypes: readonly Term[],
    result: (indices: Head[], x: Term) => Term,
    prove: (indices: Head[], x: Term, branches: Term[]) => Term,
    erasure: (x: Term, branches: Term[]) => Term,
  ): Head {
    const indices = this.encoding.indices();
    const x = declare('x', appliedTo(subject, indices));
    const branches = branchTypes.map((type) => declare('_', type));
    const all = [...leading, ...indices, x, ...branches];
    const proof = prove(indices, x.term, termsOf(branches));
    const body = core.phi(core.beta(), proof, erasure(x.term, termsOf(branches)));
    return this.encoding.define(
      `${prefix}/${this.signature.name}`,
      quantify(all, result(indices, x.term)),
      lambdas(all, body),
    );
  }

  private defineRecursor(): Head {
    const { encoding } = this;
    const motive = declare('P', encoding.predicateKind(encoding.family));
    const holds = (indices: Head[], x: Term): Term => typeApp(appliedTo(motive.term, indices), x);
    const [part, witness] = this.somePart();
    const up = this.upcast(part, witness);
    const hypothesis = encoding.overFamily(part.term, quantify, (indices, r) =>
      holds(indices, up.apply(termsOf(indices), r)),
    );
    const branchTypes = this.branchTypes(motive, part.term, [up]).map((type) =>
      quantify([part, witness], core.arrow(hypothesis, type)),
    );

    const prove = (indices: Head[], x: Term, branches: Term[]): Term => {
      const lifted = new Head('ih');
      const recursive = encoding.overFamily(part.term, lambdas, (where, r) => {
        const applied = core.app(erasedApps(lifted.term, termsOf(where)), r);
        return erasedApps(applied, [up.apply(termsOf(where), r), core.beta()]);
      });
      const given = branches.map((branch) => core.app(applyAs(branch, [part, witness]), recursive));
      const step = encoding.overFamily(typeApp(encoding.layers, part.term), lambdas, (_, layer) =>
        this.dispatch(motive, part.term, layer, given),
      );
      const algebra = lambdas([part, witness, lifted], step);
      return erasedApps(encoding.induct(indices, x, this.lifted(motive), algebra), [
        x,
        core.beta(),
      ]);
    };
    const erasure = (x: Term, branches: Term[]): Term => {
      const [recursive, layer] = [new Head('f'), new Head('x')];
      const given = branches.map((branch) => core.app(branch, recursive.term));
      return core.app(x, lambdas([recursive, layer], core.apps(layer.term, given)));
    };
    return this.eliminator('rec', [motive], encoding.family, branchTypes, holds, prove, erasure);
  }

  private definePartAnalyser(): Head {
    const { encoding } = this;
    const motive = declare('P', encoding.predicateKind(encoding.family));
    const [part, witness] = this.somePart();
    const up = this.upcast(part, witness);
    const holds = (indices: Head[], x: Term): Term =>
      typeApp(appliedTo(motive.term, indices), up.apply(termsOf(indices), x));
    const prove = (indices: Head[], x: Term, branches: Term[]): Term => {
      const opened = core.app(
        erasedApps(encoding.project(witness.term, part.term, 1), termsOf(indices)),
        x,
      );
      const [typedLayer, same] = [core.view(opened, 1), core.view(opened, 2)];
      const guide = core.equation(erase(typedLayer), core.app(core.bound(0), OUTERMOST));
      const layer = core.phi(
        core.rho(same, guide, core.beta()),
        typedLayer,
        core.app(x, OUTERMOST),
      );
      const inverse = core.rho(
        same,
        core.equation(core.bound(0), rolled(core.app(core.bound(1), OUTERMOST))),
        core.beta(),
      );
      return erasedApps(this.dispatch(motive, part.term, layer, branches), [
        up.apply(termsOf(indices), x),
        inverse,
      ]);
    };
    const branchTypes = this.branchTypes(motive, part.term, [up]);
    return this.eliminator(
      'casePart',
      [part, witness, motive],
      part.term,
      branchTypes,
      holds,
      prove,
      analysis,
    );
  }

  private defineAnalyser(partAnalyser: Head): Head {
    const { family } = this.encoding;
    const motive = declare('P', this.encoding.predicateKind(family));
    const holds = (indices: Head[], x: Term): Term => typeApp(appliedTo(motive.term, indices), x);
    const prove = (indices: Head[], x: Term, branches: Term[]): Term => {
      const erased = [
        ...termsOf(this.signature.parameters),
        family,
        this.applied(this.witness),
        ...termsOf([motive, ...indices]),
      ];
      return core.apps(erasedApps(partAnalyser.term, erased), [x, ...branches]);
    };
    return this.eliminator(
      'case',
      [motive],
      family,
      this.branchTypes(motive, family, []),
      holds,
      prove,
      analysis,
    );
  }
}

export const analysis = (x: Term, branches: readonly Term[]): Term =>
  core.apps(x, [OUTERMOST, ...branches]);
