// Mutual datatypes are one family. Its index is a tag that says which of them a value belongs to,
// and holds that one's own indices. Each gets constructors and an induction principle of its own,
// and from then on is treated like any encoding that was derived by hand.

import { applicationOf, headOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { applyAs } from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { classifierOf, families, lambdas, quantify, quote } from '../../core/quote.ts';
import { erasureOf } from '../../core/reduce.ts';
import { assignMembers } from '../../core/roles.ts';
import { declare, substitute, typeApp, typeApps } from '../../core/substitute.ts';
import { instantiateTelescope, openTelescope, variables } from '../../core/telescope.ts';
import { define } from '../../kernel/definitions.ts';
import { evaluate, unfold } from '../../kernel/evaluate.ts';
import { star, type Term } from '../../kernel/term.ts';
import type { Head, Neutral } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { type Arm, Elimination, rewriting } from '../patterns/elimination.ts';
import { deriveDatatype } from './derive.ts';
import type { Signature } from './encode.ts';
import { appliedTo, indicesOf } from './telescope.ts';

/** One of the datatypes, whose constructors' types may mention the `self` of each. */
export type Member = Pick<Signature, 'self' | 'kind' | 'constructors'>;

function tagOf(members: readonly Member[], member: Member, indices: readonly Term[]): Term {
  const handlers = variables(members.length, 'k');
  return core.beta(
    lambdas(handlers, core.apps(handlers[members.indexOf(member)]!.term, indices.map(erase))),
  );
}

function sliceOf(members: readonly Member[], member: Member, family: Term): Term {
  const indices = indicesOf(member.kind);
  return families(indices, typeApp(family, tagOf(members, member, core.termsOf(indices))));
}

export function familyOf(context: Context, members: readonly Member[]): Signature {
  const name = members.map(({ self }) => self.name).join('/');
  const kind = core.arrow(core.TOP, star);
  const self = declare(name, kind);
  const slices = new Map(members.map((each) => [each.self, sliceOf(members, each, self.term)]));
  const constructors = members.flatMap((member) =>
    member.constructors.map(({ name, type }) => ({ name, type: substitute(type, slices) })),
  );
  return {
    name,
    parameters: context.variables(),
    self,
    kind,
    constructors,
    opacity: context.opacity,
  };
}

/** The types, the constructors, and `ind/D` for each type. */
export function deriveMutual(
  context: Context,
  members: readonly Member[],
  family: Signature,
): Head[] {
  const { parameters } = family;
  const datatype = deriveDatatype(family);
  const whole = appliedTo(datatype.type.term, parameters);
  const types = members.map((member) => {
    const body = families(parameters, sliceOf(members, member, whole));
    return define(member.self.name, quantify(parameters, member.kind, true), body, true);
  });
  const named = new Map(
    members.map(({ self }, i) => [self, appliedTo(types[i]!.term, parameters)]),
  );
  const constructors = members
    .flatMap((member) => member.constructors)
    .map(({ name, type }, i) => {
      const { head } = datatype.constructors[i]!;
      const body = core.phi(core.beta(), head.term, erasureOf(head));
      return define(name, quantify(parameters, substitute(type, named)), body);
    });
  const inFamily = (type: Term): Term => quote(unfold(evaluate(type) as Neutral));
  assignMembers(types, { datatype, constructors, inFamily });
  const principles = members.map((member, i) =>
    defineInduction(context, members, member, types[i]!, constructors, whole),
  );
  return [...types, ...constructors, ...principles];
}

/** With hypotheses for the fields of the same type. A proof about several is a mutual function. */
function defineInduction(
  context: Context,
  members: readonly Member[],
  member: Member,
  type: Head,
  constructors: readonly Head[],
  family: Term,
): Head {
  const parameters = context.variables();
  const indicesIn = (of: Term): Term[] => applicationOf(of).args.slice(parameters.length);
  const general = (name: string, erased: boolean): [Head[], Head] => {
    const indices = indicesOf(member.kind);
    return [indices, declare(name, appliedTo(type.term, [...parameters, ...indices]), erased)];
  };
  const [indices, subject] = general('x', false);
  const motive = declare('P', quantify([...indices, subject], star, true));
  const holds = (where: readonly Term[], value: Term): Term =>
    typeApps(motive.term, [...where, value]);
  /** For a field of the type, or one that yields values of it. */
  const recursive = (fieldType: Term): { args: Head[]; where: Term[] } | undefined => {
    const { variables: args, result } = openTelescope(fieldType);
    return headOf(result) === type ? { args, where: indicesIn(result) } : undefined;
  };

  const typeOf = (head: Head): Term =>
    instantiateTelescope(classifierOf(head), core.termsOf(parameters));
  const cases = constructors.map((head) => {
    const { variables: fields, result } = openTelescope(typeOf(head));
    if (headOf(result) !== type) return undefined;
    const value = applyAs(applyAs(head.term, parameters, undefined, true), fields);
    const hypotheses = fields.flatMap((field) => {
      const part = field.erased ? undefined : recursive(classifierOf(field));
      return part
        ? declare('_', quantify(part.args, holds(part.where, applyAs(field.term, part.args))))
        : [];
    });
    return declare('_', quantify([...fields, ...hypotheses], holds(indicesIn(result), value)));
  });

  // The family's own induction proves the motive of whatever value of this type a value is.
  const tag = tagOf(members, member, core.termsOf(indices));
  const elimination = Elimination.of(context, typeApp(family, tag), true)!;
  const lifted = ([index, value]: readonly Term[]): Head[] => {
    const [where, own] = general('y', true);
    const sameTag = core.equation(tagOf(members, member, core.termsOf(where)), index!);
    return [
      ...where,
      own,
      declare('e', sameTag, true),
      declare('e', core.equation(own.term, value!), true),
    ];
  };
  const conclusion = (bound: readonly Head[]): Term =>
    typeApps(motive.term, core.termsOf(bound.slice(0, -2)));
  const instance = (proof: Term, where: readonly Term[], value: Term): Term =>
    core.erasedApps(proof, [...where, value, core.beta(), core.beta()]);
  const fromCase = (arm: Arm, position: number, [own, sameTag, same]: readonly Head[]): Term => {
    if (!cases[position]) return core.delta(sameTag!.term);
    const fields = applicationOf(arm.targets[1]!).args.slice(parameters.length);
    let proof = core.applyToAll(cases[position].term, arm.fields, fields);
    for (const [i, field] of arm.fields.entries()) {
      const rest = instantiateTelescope(typeOf(constructors[position]!), fields.slice(0, i));
      const part = !field.erased && rest.tag === 'pi' && recursive(rest.domain);
      if (!part) continue;
      const step = core.erasedApp(
        arm.hypotheses[0]!.variable.term,
        tagOf(members, member, part.where),
      );
      const below = core.app(step, applyAs(field.term, part.args));
      proof = core.app(
        proof,
        lambdas(part.args, instance(below, part.where, applyAs(fields[i]!, part.args))),
      );
    }
    const held = variables(indices.length);
    const within = (whole: Term): Term[] =>
      held.map(({ term }) =>
        core.apps(
          whole,
          members.map(() => lambdas(held, term)),
        ),
      );
    const moved = rewriting(same!.term, (z) => holds(within(arm.targets[0]!), z), proof);
    return rewriting(sameTag!.term, (z) => holds(within(z), own!.term), moved);
  };
  const branches = constructors.map((_, position) => {
    const arm = elimination.arm(position);
    const bound = lifted(arm.targets);
    return lambdas([...arm.binders, ...bound], fromCase(arm, position, bound.slice(-3)));
  });
  const liftedMotive = (targets: Head[]): Term => {
    const bound = lifted(core.termsOf(targets));
    return quantify(bound, conclusion(bound));
  };
  const proof = instance(
    elimination.apply(subject.term, liftedMotive, branches),
    core.termsOf(indices),
    subject.term,
  );
  const all = [
    ...parameters,
    motive,
    ...cases.filter((each) => each !== undefined),
    ...indices,
    subject,
  ];
  const statement = quantify(all, holds(core.termsOf(indices), subject.term));
  return define(`ind/${type.name}`, statement, lambdas(all, proof));
}
