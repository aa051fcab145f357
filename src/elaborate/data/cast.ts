// Casts: terms that change a type and keep the erasure, up to βη. Lifting a cast through a type
// succeeds just when the type is positive in what is cast, so this is the positivity check too.

import { applicationOf, functionOf, lastArguments } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { applyAs, erasedApps } from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { annotate, classifierOf, families, lambdas, quote } from '../../core/quote.ts';
import { type Datatype, roleOf } from '../../core/roles.ts';
import { declare, substitute, typeApp, typeApps } from '../../core/substitute.ts';
import { kindOf, type Pi, variableFor } from '../../core/values.ts';
import { convertible, isFolded, type Opacity } from '../../kernel/convert.ts';
import { bodyOf, delay, domainOf, evaluate, unfold } from '../../kernel/evaluate.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import { Head, is, Neutral, type Value } from '../../kernel/value.ts';
import { unlessThrown } from '../failure.ts';
import { appliedTo, declaredAt, indicesOf, retyped, telescope } from './telescope.ts';

/** Between two families of types with the same indices. */
export interface Cast {
  readonly from: Term;
  readonly to: Term;
  readonly indexCount: number;
  /** The result must be inferable. */
  readonly apply: (indices: readonly Term[], term: Term) => Term;
}

/** `ι y : type. {y ≃ term}`: that `term` can be given `type`. */
export function viewAs(type: Term, term: Term): Term {
  return core.binder('iota', 'y', type, core.equation(core.bound(0), erase(term)));
}

/** Proves `viewAs` of the expected type, given a term of that type. */
export const introView = (typed: Term): Term => core.pair(typed, core.beta(erase(typed)));

/** `term` at the type of its `view`, which is needed only where it is erased. */
const elimView = (view: Term, term: Term): Term =>
  core.phi(core.view(view, 2), core.view(view, 1), erase(term));

/** From a proof of `∀ indices. Π a : from indices. viewAs (to indices) a`. */
export function castByProof(from: Term, to: Term, indexCount: number, proof: Term): Cast {
  const apply: Cast['apply'] = (indices, term) =>
    elimView(core.app(erasedApps(proof, indices), term), term);
  return { from, to, indexCount, apply };
}

/** The type is not positive in what is cast. */
class NoCast extends Error {}

/** The result of `work`, or nothing if a cast that it needs does not exist. */
export const unlessNoCast = <T>(work: () => T): T | undefined =>
  unlessThrown((error) => error instanceof NoCast, work);

export class Caster {
  constructor(
    private readonly casts: readonly Cast[],
    private readonly opacity: Opacity,
  ) {}

  /** `term` must be inferable, and so is the result. Throws `NoCast`. */
  cast(term: Term, from: Value, to: Value): Term {
    return annotate(this.lift(term, from, to), to);
  }

  /** Casts `fields` to the arguments of `type`, one by one. */
  castFields(fields: readonly Head[], type: Term): Term[] {
    const wanted = telescope(type, this.opacity).variables;
    const given = new Map<Head, Term>();
    return fields.map((field, i) => {
      const target = evaluate(substitute(classifierOf(wanted[i]!), given));
      const cast = field.isType
        ? this.liftType(field.term, field.classifier!, target)
        : retyped(this.cast(field.term, field.classifier!, target), field.term);
      given.set(wanted[i]!, cast);
      return cast;
    });
  }

  private lift(term: Term, from: Value, to: Value): Term {
    const { opacity } = this;
    if (convertible(from, to, opacity)) return term;
    for (;;) {
      const known = this.applyKnown(term, from, to);
      if (known) return known;
      if (!isFolded(from, opacity) && !isFolded(to, opacity)) break;
      if (isFolded(from, opacity)) from = unfold(from);
      if (isFolded(to, opacity)) to = unfold(to);
    }
    if (is(from, 'pi') && is(to, 'pi')) return this.liftFunction(term, from, to);
    if (is(from, 'iota') && is(to, 'iota')) {
      const [first, second] = [core.view(term, 1), core.view(term, 2)];
      const cast = this.cast(first, domainOf(from), domainOf(to));
      return core.pair(
        cast,
        this.lift(second, bodyOf(from, delay(first)), bodyOf(to, delay(cast))),
      );
    }
    if (from instanceof Neutral && to instanceof Neutral && from.head === to.head) {
      const role = roleOf(from.head.term);
      if (role?.kind === 'type') return this.liftData(term, role.datatype, quote(from), quote(to));
    }
    throw new NoCast();
  }

  private applyKnown(term: Term, from: Value, to: Value): Term | undefined {
    if (!(from instanceof Neutral)) return undefined;
    for (const cast of this.casts) {
      if (functionOf(cast.from) !== from.head.term) continue;
      const indices = lastArguments(quote(from), cast.indexCount);
      const fits = (family: Term, type: Value): boolean =>
        convertible(evaluate(typeApps(family, indices)), type, this.opacity);
      if (fits(cast.from, from) && fits(cast.to, to)) return cast.apply(indices, term);
    }
    return undefined;
  }

  private liftFunction(term: Term, from: Pi, to: Pi): Term {
    if (from.term.erased !== to.term.erased) throw new NoCast();
    const variable = variableFor(to, 'x');
    const argument = this.castVariable(variable, from);
    const applied = core.applyLike(variable, term, argument);
    const body = this.lift(applied, bodyOf(from, delay(argument)), bodyOf(to, variable.thunk));
    return lambdas([variable], body);
  }

  private castVariable(variable: Head, binder: Pi): Term {
    if (variable.isType !== isKind(binder.term.domain)) throw new NoCast();
    if (variable.isType)
      return this.liftType(variable.term, variable.classifier!, domainOf(binder));
    return this.cast(variable.term, variable.classifier!, domainOf(binder));
  }

  /** A type of kind `from` as one of kind `to`. */
  private liftType(type: Term, from: Value, to: Value): Term {
    if (convertible(from, to, this.opacity)) return type;
    if (!is(from, 'pi') || !is(to, 'pi')) throw new NoCast();
    const variable = variableFor(to, 'x');
    const argument = this.castVariable(variable, from);
    const body = this.liftType(
      typeApp(type, argument),
      bodyOf(from, delay(argument)),
      bodyOf(to, variable.thunk),
    );
    return families([variable], body);
  }

  /** Shows by induction that a value is its own image under a change of the parameters. */
  private liftData(term: Term, datatype: Datatype, from: Term, to: Term): Term {
    const count = datatype.parameters.length;
    const [source, target] = [from, to].map((type) => applicationOf(type).args) as [Term[], Term[]];
    const indices = source.slice(count);
    const [fromFamily, toFamily] = [source, target].map((args) =>
      typeApps(datatype.type.term, args.slice(0, count)),
    ) as [Term, Term];
    const kind = quote(kindOf(evaluate(fromFamily)));
    const same = (a: Term, b: Term): boolean => convertible(evaluate(a), evaluate(b), this.opacity);
    if (!same(kind, quote(kindOf(evaluate(toFamily)))) || !same(typeApps(toFamily, indices), to))
      throw new NoCast();

    const general = indicesOf(kind);
    const value = declare('x', appliedTo(fromFamily, general));
    const motive = families([...general, value], viewAs(appliedTo(toFamily, general), value.term));
    const branches = datatype.constructors.map(({ head, type }) => {
      const part = declare('R', kind);
      const [witness, hypothesis] = [new Head('w', { erased: true }), new Head('ih')];
      const fields = telescope(declaredAt(datatype, source, part.term, type), this.opacity);
      const recursive = castByProof(part.term, toFamily, datatype.indexCount, hypothesis.term);
      const rebuilding = declaredAt(datatype, target, toFamily, type);
      const cast = new Caster([recursive, ...this.casts], this.opacity).castFields(
        fields.variables,
        rebuilding,
      );
      const rebuilt = applyAs(
        applyAs(head.term, datatype.parameters, target),
        fields.variables,
        cast,
      );
      return lambdas([part, witness, hypothesis, ...fields.variables], introView(rebuilt));
    });
    const recursor = erasedApps(datatype.recursor.term, [
      ...source.slice(0, count),
      motive,
      ...indices,
    ]);
    return elimView(core.apps(recursor, [term, ...branches]), term);
  }
}
