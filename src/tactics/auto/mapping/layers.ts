// One datatype under two choices of parameters: how to take a value apart under the first, and what
// each case must rebuild under the second. Declared types and encoded ones are seen alike.

import { applicationOf, headOf } from '../../../core/applications.ts';
import { applyAs } from '../../../core/build.ts';
import { erase } from '../../../core/erase.ts';
import { codomainOf, mentions } from '../../../core/inspect.ts';
import { classifierOf, quote } from '../../../core/quote.ts';
import type { Datatype } from '../../../core/roles.ts';
import { declare, replace, typeApps } from '../../../core/substitute.ts';
import { kindOf } from '../../../core/values.ts';
import type { Context } from '../../../elaborate/context.ts';
import { declaredAt, telescope } from '../../../elaborate/data/telescope.ts';
import {
  findEliminator,
  fitScheme,
  isRecursive,
  isStructural,
} from '../../../elaborate/datatypes/eliminators.ts';
import { declaredType } from '../../../elaborate/datatypes/view.ts';
import { evaluate } from '../../../kernel/evaluate.ts';
import type { Term } from '../../../kernel/term.ts';
import type { Head } from '../../../kernel/value.ts';
import { freshName } from '../../../meta/names.ts';
import { write, writeCall } from '../../../meta/write.ts';
import * as build from '../../../syntax/build.ts';
import type { Expr } from '../../../syntax/tree.ts';
import { recursionNames } from '../../../syntax/walk.ts';
import {
  writeCases,
  writeEliminator,
  writeMatch,
  type WrittenCase,
} from '../../eliminate/write.ts';

export interface Layer {
  /** The fields and the induction hypotheses, in order. */
  readonly variables: readonly Head[];
  /** Each hypothesis, and the field that it is about, if it is about one. */
  readonly hypotheses: ReadonlyMap<Head, Head | undefined>;
  /** The target's constructor, applied to the fields. */
  readonly value: Term;
}

export interface Arm {
  readonly variables: readonly Head[];
  readonly body: Expr;
}

export interface Layers {
  readonly former: Head;
  /** The source and the target, without their indices. */
  readonly families: readonly [Term, Term];
  readonly isRecursive: boolean;
  /** What `μ` binds: the name of the recursive call, and the type of the parts. */
  readonly recursion?: { readonly name: string; readonly part: Head };
  readonly layers: readonly Layer[];
  /** A variable's type in the source, where a hypothesis states `motive`, and in the target. */
  readonly sourceOf: (variable: Head, motive: Term) => Term;
  readonly targetOf: (variable: Head) => Term;
  /** With no motive, the elaborator finds it. */
  readonly eliminate: (context: Context, subject: Head, arms: Arm[], motive?: Term) => Expr;
}

/** Nothing unless both types are the same datatype. */
export function layersOf(context: Context, from: Term, to: Term): Layers | undefined {
  const [source, target] = [declaredType(context, from), declaredType(context, to)];
  if (!source) return encoded(context, from, to);
  if (source.datatype !== target?.datatype) return undefined;
  return declared(context, source.datatype, [source.args, target.args]);
}

function declared(context: Context, datatype: Datatype, args: (readonly Term[])[]): Layers {
  const { type, parameters, self, constructors } = datatype;
  const [source, target] = args.map((all) => all.slice(0, parameters.length)) as [Term[], Term[]];
  const families = [typeApps(type.term, source), typeApps(type.term, target)] as const;
  const name = freshName(context, 'rec');
  const part = declare(recursionNames(name)[0]!, quote(kindOf(evaluate(families[0]))));
  const layers = constructors.map(({ head, type }): Layer => {
    const { variables } = telescope(type, context.opacity);
    const value = applyAs(applyAs(head.term, parameters, target, true), variables);
    return { variables, hypotheses: new Map(), value };
  });
  const recurs = layers.some(({ variables }) =>
    variables.some((x) => mentions(classifierOf(x), self)),
  );
  return {
    former: type,
    families,
    isRecursive: recurs,
    recursion: recurs ? { name, part } : undefined,
    layers,
    sourceOf: (variable) => declaredAt(datatype, source, part.term, classifierOf(variable)),
    targetOf: (variable) => declaredAt(datatype, target, families[1], classifierOf(variable)),
    eliminate: (place, subject, arms, motive) => {
      const [scrutinee, recursion] = [build.name(subject.name), recurs ? name : undefined];
      const head = { scrutinee, recursion, motive: motive && write(place, motive) };
      return writeMatch(place, datatype, head, arms.map(written));
    },
  };
}

function encoded(context: Context, from: Term, to: Term): Layers | undefined {
  const eliminator = findEliminator(context, from);
  if (!eliminator?.scheme.subject || !isStructural(eliminator.scheme)) return undefined;
  const { scheme } = eliminator;
  const [source, target] = [fitScheme(context, scheme, from), fitScheme(context, scheme, to)];
  if (!source || !target) return undefined;
  const { fn, args } = applicationOf(classifierOf(scheme.subject!));
  const family = typeApps(fn, args.slice(0, args.length + 1 - scheme.targets.length));
  const subjectOf = (hypothesis: Head): Head | undefined => {
    const about = applicationOf(codomainOf(classifierOf(hypothesis))).args.at(-1);
    return about && headOf(erase(about));
  };
  return {
    former: headOf(fn)!,
    families: [source.resolve(family), target.resolve(family)],
    isRecursive: isRecursive(scheme),
    layers: scheme.cases.map(({ variables, hypotheses, value }) => ({
      variables,
      hypotheses: new Map([...hypotheses].map((x) => [x, subjectOf(x)])),
      value: target.resolve(value!),
    })),
    sourceOf: (variable, motive) => replace(source.typeOf(variable), scheme.motive, motive),
    targetOf: (variable) => target.typeOf(variable),
    eliminate: (place, subject, arms, motive) => {
      const unifier = fitScheme(place, scheme, from)!;
      unifier.unify(scheme.subject!.term, subject.term);
      if (motive) unifier.unify(scheme.motive.term, motive);
      const cases = writeCases(scheme, arms.map(written));
      const call = writeEliminator(place, eliminator);
      const detail = motive ? 'types' : 'terms';
      return writeCall(place, unifier, call, scheme.binders, detail, (x) => cases.get(x));
    },
  };
}

const written = ({ variables, body }: Arm): WrittenCase => ({
  names: variables.map(({ name }) => name),
  body,
});
