// Lifting identity functions through a type, as `elaborate/data/cast.ts` does for declarations.
// This writes the term for people to read: it takes a datatype apart by its eliminator where that
// file would unfold the encoding, and gives a name to each cast on the way.

import { headOf, spineOf } from '../../../core/applications.ts';
import * as core from '../../../core/build.ts';
import { erase } from '../../../core/erase.ts';
import { mentions } from '../../../core/inspect.ts';
import { classifierOf, families, quantify, quote } from '../../../core/quote.ts';
import { modeOf } from '../../../core/roles.ts';
import { declare, instantiate, substitute, typeApps } from '../../../core/substitute.ts';
import { kindOf } from '../../../core/values.ts';
import type { Context } from '../../../elaborate/context.ts';
import { viewAs } from '../../../elaborate/data/cast.ts';
import { appliedTo, indicesOf } from '../../../elaborate/data/telescope.ts';
import { show } from '../../../elaborate/display/display.ts';
import { unlessThrown } from '../../../elaborate/failure.ts';
import { Unifier } from '../../../elaborate/infer/unify.ts';
import { hypothesesOf } from '../../../elaborate/names.ts';
import { check, infer } from '../../../elaborate/rules/terms.ts';
import { shapeOf } from '../../../elaborate/unfolding.ts';
import { evaluate } from '../../../kernel/evaluate.ts';
import { isKind, type Term } from '../../../kernel/term.ts';
import type { Head } from '../../../kernel/value.ts';
import { freshName } from '../../../meta/names.ts';
import { unlessMisfit } from '../../../meta/refusal.ts';
import { argumentFor, lambdasFor, writeCall, writeGlobal } from '../../../meta/write.ts';
import * as build from '../../../syntax/build.ts';
import type { Expr } from '../../../syntax/tree.ts';
import { areSame, type CastType, type Claim, claimOf, lemmasAfter } from './casts.ts';
import { type Arm, type Layer, type Layers, layersOf } from './layers.ts';
import { Place } from './place.ts';

/** No cast was found. The message says why. */
export class Obstacle extends Error {}

const isObstacle = (error: unknown): boolean => error instanceof Obstacle;

/** If the `detour` finds nothing either, the obstacle to report is that of the `direct` way. */
function orElse(direct: () => Expr, detour: () => Expr | undefined): Expr {
  try {
    return direct();
  } catch (error) {
    const found = isObstacle(error) && detour();
    if (found) return found;
    throw error;
  }
}

interface Fact extends Claim {
  readonly name: string;
  readonly isLocal: boolean;
}

const nameOf = ({ name }: Head): Expr => build.name(name);

const applyTo = (fn: Expr, variables: readonly Head[]): Expr =>
  build.applyAll(fn, variables.map(argumentFor));

export class Lifter {
  private readonly lemmas: readonly Fact[];

  constructor(
    private readonly context: Context,
    private readonly casts: CastType,
  ) {
    this.lemmas = lemmasAfter(context, casts.former).flatMap(({ name, type }) =>
      this.factsOf(name, type, false),
    );
  }

  /** With `explicit`, little is left to inference. Throws `Obstacle`. */
  prove(claim: Claim, explicit: boolean): Expr {
    return this.introducing(Place.at(this.context, explicit), claim, (place, from, to) => {
      const known = this.known(place, from, to);
      if (!known) return this.afresh(place, from, to);
      const expected = evaluate(this.typeOfCast(from, to));
      if (unlessMisfit(() => check(place.context.restart(), known, expected))) return known;
      // An erased cast cannot be returned, but the function that it stands for can.
      const [, x] = place.bind('v', from);
      return this.intro(place, x, this.casts.elim(place.context, known, nameOf(x)), build.beta());
    });
  }

  private introducing(
    place: Place,
    { variables, from, to }: Claim,
    then: (place: Place, from: Term, to: Term) => Expr,
  ): Expr {
    const { inner, bound, renamed } = place.bindAll(variables, classifierOf, (x) =>
      x.name === '_' && this.claimOf(classifierOf(x)) ? (x.erased ? 'c' : 'lift') : x.name,
    );
    return lambdasFor(
      bound,
      inner.block((body) => then(body, renamed(from), renamed(to))),
    );
  }

  /** A new cast, to be checked against its type. */
  private afresh(place: Place, from: Term, to: Term): Expr {
    const datatype = this.datatypeOf(place, from, to);
    const [inner, x] = place.bind('v', from);
    const by = (image: Expr): Expr => this.intro(place, x, image, build.beta());
    if (!datatype) return by(inner.block((body) => this.cast(body, nameOf(x), from, to)));
    const detour = (): Expr | undefined => {
      const image = this.chained(inner, nameOf(x), from, to);
      return image && by(image);
    };
    return orElse(() => this.byCases(place, datatype, from, to), detour);
  }

  /** `term` at the type `to`, with the same erasure up to βη. `hypothesis` is about `term`. */
  private cast(place: Place, term: Expr, from: Term, to: Term, hypothesis?: Expr): Expr {
    const { context } = place;
    if (areSame(context, from, to)) return term;
    if (isKind(from)) return this.byShape(place, term, from, to);
    if (hypothesis) {
      if (shapeOf(context, from).tag === 'pi')
        return this.byShape(place, term, from, to, hypothesis);
      return build.phi(build.view(hypothesis, 2), build.view(hypothesis, 1), term);
    }
    const direct = (): Expr => {
      const cast = this.named(place, from, to);
      return cast ? this.casts.elim(context, cast, term) : this.byShape(place, term, from, to);
    };
    return orElse(direct, () => this.chained(place, term, from, to));
  }

  /** By way of a hypothesis that starts at `from` or ends at `to`. A chain uses each once. */
  private chained(place: Place, term: Expr, from: Term, to: Term): Expr | undefined {
    const { context, state } = place;
    for (const { name, variables, from: start, to: end } of this.hypothesesAt(place)) {
      if (variables.length > 0 || state.links.includes(name)) continue;
      if (!areSame(context, from, start) && !areSame(context, to, end)) continue;
      const here = place.with({ links: [...state.links, name] });
      const chain = unlessThrown(isObstacle, () => {
        const before = this.cast(here, term, from, start);
        return this.cast(here, this.casts.elim(context, build.name(name), before), end, to);
      });
      if (chain) return chain;
    }
    return undefined;
  }

  private hypothesesAt({ context }: Place): Fact[] {
    return hypothesesOf(context).flatMap((x) =>
      x.isType ? [] : this.factsOf(x.name, classifierOf(x), true),
    );
  }

  /** A cast that is known, or one for a datatype, which is defined for the purpose. */
  private named(place: Place, from: Term, to: Term): Expr | undefined {
    const known = this.known(place, from, to);
    const datatype = !known && this.datatypeOf(place, from, to);
    if (!datatype) return known;
    const stem = datatype.former.name.replace(/^./u, (initial) => initial.toLowerCase());
    return place.define(stem + this.casts.former.name, this.typeOfCast(from, to), (home) =>
      this.afresh(home, from, to),
    );
  }

  /** By a hypothesis, or by a lemma that is about this very type former. */
  private known(place: Place, from: Term, to: Term): Expr | undefined {
    const lemmas = this.lemmas.filter((lemma) => headOf(lemma.from) === headOf(from));
    for (const fact of [...this.hypothesesAt(place), ...lemmas]) {
      const unifier = new Unifier(place.context);
      for (const x of fact.variables) unifier.open(x);
      if (!unifier.unify(fact.from, from) || !unifier.unify(fact.to, to)) continue;
      const open = fact.variables.filter((x) => unifier.isOpen(x));
      const claims = open.flatMap((x) => this.claimOf(unifier.typeOf(x)) ?? []);
      if (claims.length < open.length) continue;
      const premises = claims.map((claim) =>
        this.introducing(place, claim, (...goal) => this.named(...goal) ?? this.afresh(...goal)),
      );
      const { context } = place;
      const fn = fact.isLocal ? build.name(fact.name) : writeGlobal(context, fact.name);
      const [plain, full] = (['terms', 'all'] as const).map((detail) =>
        writeCall(context, unifier, fn, fact.variables, detail, (x) => premises[open.indexOf(x)]),
      );
      return unlessMisfit(() => infer(context.restart().erased(), plain!)) ? plain : full;
    }
    return undefined;
  }

  /** Through functions, intersections and kinds, by η-expansion. */
  private byShape(place: Place, term: Expr, source: Term, target: Term, hypothesis?: Expr): Expr {
    const [from, to] = [shapeOf(place.context, source), shapeOf(place.context, target)];
    if (from.tag === 'iota' && to.tag === 'iota') {
      const [first, second] = [build.view(term, 1), build.view(term, 2)];
      const cast = this.cast(place, first, from.domain, to.domain);
      const rest = [place.bodyAt(from, first), place.bodyAt(to, cast)] as const;
      return build.pair(cast, this.cast(place, second, ...rest));
    }
    if (from.tag !== 'pi' || to.tag !== 'pi' || from.erased !== to.erased)
      throw this.obstacle(place, source, target);

    const [inner, x] = place.bind(to.name, to.domain, to.erased);
    const body = inner.block((here) => {
      const flipped = here.with({ negatedBy: here.state.negatedBy ? undefined : from });
      const argument = this.cast(flipped, nameOf(x), to.domain, from.domain);
      const applied = (fn: Expr): Expr => build.apply(fn, argument, modeOf(x));
      const results = [here.bodyAt(from, argument), instantiate(to.body, x.term)] as const;
      return this.cast(here, applied(term), ...results, hypothesis && applied(hypothesis));
    });
    if (isKind(from)) return build.binder('λ', x.name, place.write(to.domain), body);
    return lambdasFor([x], body);
  }

  /** Rebuilds each case with its fields cast, and shows that nothing has changed. */
  private byCases(outer: Place, datatype: Layers, from: Term, to: Term): Expr {
    const { layers, eliminate } = datatype;
    const { opened, explicit } = outer.state;
    const [place, subject] = outer.with({ opened: [from, ...opened] }).bind('v', from);
    const { indices, target } = this.indexed(place, datatype);
    const value = declare('x', appliedTo(datatype.families[0], indices));
    const motive = families([...indices, value], viewAs(target, value.term));
    const needsMotive = explicit || indices.length > 0;
    // The parts are cast by the hypothesis, so one induction must give the image and the proof.
    const isJoint = datatype.isRecursive || needsMotive;
    const arms = layers.map((layer) => this.arm(place, datatype, layer, motive, isJoint));
    const { context } = place;
    const cases = eliminate(context, subject, arms, needsMotive ? motive : undefined);
    if (!isJoint) {
      const unchanged = arms.map(({ variables }) => ({ variables, body: build.beta() }));
      return this.intro(place, subject, cases, eliminate(context, subject, unchanged));
    }
    const image = freshName(context, 'image');
    return build.local(
      image,
      outer.write(quantify([subject], viewAs(to, subject.term))),
      lambdasFor([subject], cases),
      this.introByView(place, build.name(image), subject),
    );
  }

  /** A variable for each index of the source, and the target at those indices. */
  private indexed(
    place: Place,
    { families: [source, target] }: Layers,
  ): { inner: Place; indices: Head[]; target: Term } {
    const [given, wanted] = [source, target].map((family) =>
      indicesOf(quote(kindOf(evaluate(family)))),
    ) as [Head[], Head[]];
    const { inner, bound } = place.bindAll(given);
    const cast = new Map<Head, Term>();
    bound.forEach((x, i) => {
      const type = substitute(classifierOf(wanted[i]!), cast);
      const index = inner.block((here) => this.cast(here, nameOf(x), classifierOf(x), type));
      cast.set(wanted[i]!, inner.elaborate(index, type));
    });
    return { inner, indices: bound, target: typeApps(target, [...cast.values()]) };
  }

  /** One case. If `isJoint`, its result is also the proof that it equals what was taken apart. */
  private arm(outer: Place, datatype: Layers, layer: Layer, motive: Term, isJoint: boolean): Arm {
    const { recursion, sourceOf } = datatype;
    // Only the name of the recursive call matters here: a match within must not take it.
    const base = recursion
      ? outer.withVariable(recursion.part).withVariable(declare(recursion.name, core.TOP))
      : outer;
    const { inner, bound, renamed } = base.bindAll(
      layer.variables,
      (x) => sourceOf(x, motive),
      (x) => (layer.hypotheses.has(x) ? 'ih' : x.name),
    );
    const body = inner.block((place) => {
      if (recursion && bound.some((x) => mentions(classifierOf(x), recursion.part)))
        this.defineCastOfParts(place, datatype);
      const rebuilt = this.rebuilt(place, datatype, layer, bound);
      if (!isJoint) return rebuilt;
      return build.pair(rebuilt, build.beta(place.write(erase(renamed(layer.value)))));
    });
    return { variables: bound, body };
  }

  /** The target's constructor, applied to the casts of the fields among `bound`. */
  private rebuilt(place: Place, { targetOf }: Layers, layer: Layer, bound: readonly Head[]): Expr {
    const { variables, hypotheses, value } = layer;
    const fields = variables.filter((x) => !hypotheses.has(x));
    const boundFor = (x: Head): Head => bound[variables.indexOf(x)]!;
    const [exprs, terms] = [new Map<Term, Expr>(), new Map<Head, Term>()];
    for (const field of fields) {
      const [x, type] = [boundFor(field), substitute(targetOf(field), terms)];
      const about = variables.find((each) => hypotheses.get(each) === field);
      const hypothesis = about && nameOf(boundFor(about));
      const cast = this.cast(place, nameOf(x), classifierOf(x), type, hypothesis);
      exprs.set(field.term, cast);
      const isMentioned = fields.some((later) => mentions(classifierOf(later), field));
      terms.set(field, isMentioned ? place.elaborate(cast, type) : x.term);
    }
    // A type argument goes to the first parameter that takes one, so none before it is left out.
    const written = (term: Term, explicit: boolean): Expr => {
      if (!fields.some((x) => mentions(term, x))) return place.write(term, explicit);
      const { argument, erased, node } = spineOf(term).args.at(-1)!;
      const mode = core.isTypeTerm(argument) ? 'type' : erased ? 'erased' : 'plain';
      const given = exprs.get(argument) ?? place.write(substitute(argument, terms));
      return build.apply(written(node.fn, explicit || mode === 'type'), given, mode);
    };
    return written(value, place.state.explicit);
  }

  /** Under `μ`, the recursive call casts the parts to the target. */
  private defineCastOfParts(place: Place, datatype: Layers): void {
    const { name, part } = datatype.recursion!;
    const { inner, indices, target } = this.indexed(place, datatype);
    const source = appliedTo(part.term, indices);
    const [, x] = inner.bind('r', source);
    const value = lambdasFor(
      indices,
      this.introByView(inner, applyTo(build.name(name), indices), x),
    );
    const type = quantify(indices, this.typeOfCast(source, target));
    place.defineHere(`part${this.casts.former.name}`, type, value);
  }

  private typeOfCast(from: Term, to: Term): Term {
    return typeApps(this.casts.former.term, [from, to]);
  }

  private intro({ context }: Place, x: Head, image: Expr, proof: Expr): Expr {
    return this.casts.intro(context, lambdasFor([x], image), lambdasFor([x], proof));
  }

  /** From a function that gives each `x` as a value of the target, and as equal to `x`. */
  private introByView(place: Place, fn: Expr, x: Head): Expr {
    const view = applyTo(fn, [x]);
    return this.intro(place, x, build.view(view, 1), build.view(view, 2));
  }

  private obstacle(place: Place, from: Term, to: Term): Obstacle {
    const shown = (type: Term): string => show(place.context, type);
    const { negatedBy } = place.state;
    if (negatedBy && this.known(place.with({ negatedBy: undefined }), to, from)) {
      return new Obstacle(
        `the scheme is not positive.\n${shown(to)} stands to the left of an odd number of arrows, ` +
          `counting this one:\n  ${shown(negatedBy)}`,
      );
    }
    const former = headOf(from);
    const advice =
      former && former === headOf(to)
        ? `\nAssume or prove that ${shown(former.term)} has an identity mapping.`
        : '';
    const rows = `  from  ${shown(from)}\n  to    ${shown(to)}`;
    return new Obstacle(`nothing in scope gives this identity function.\n${rows}${advice}`);
  }

  /** An eliminator is no help with a type that stays the same, or that it is taking apart. */
  private datatypeOf({ context, state }: Place, from: Term, to: Term): Layers | undefined {
    if ([to, ...state.opened].some((type) => areSame(context, type, from))) return undefined;
    return layersOf(context, from, to);
  }

  private claimOf(type: Term): Claim | undefined {
    return claimOf(this.context, type, (former) => former === this.casts.former);
  }

  /** A claim about any source at all would fit everywhere, and get nowhere. */
  private factsOf(name: string, type: Term, isLocal: boolean): Fact[] {
    const claim = this.claimOf(type);
    const isSpecific = claim && !claim.variables.some((x) => x === headOf(claim.from));
    return isSpecific ? [{ ...claim, name, isLocal }] : [];
  }
}
