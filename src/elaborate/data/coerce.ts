// The parts of datatypes that are known in a context, and their use as whole values.

import { applicationOf } from '../../core/applications.ts';
import { quote, type Typed } from '../../core/quote.ts';
import { type Datatype, roleOfType } from '../../core/roles.ts';
import { substitute, typeApps } from '../../core/substitute.ts';
import { whnf } from '../../kernel/convert.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import type { Value } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { Caster, unlessNoCast } from './cast.ts';
import { upcast } from './derive.ts';
import { retyped } from './telescope.ts';

/** What `witness : Is/D args ·family` says. */
export interface Part {
  readonly datatype: Datatype;
  readonly args: readonly Term[];
  readonly family: Term;
  readonly witness: Term;
}

export function partOf(context: Context, { term, type }: Typed): Part | undefined {
  const shape = whnf(type, context.opacity);
  const role = roleOfType(shape);
  if (role?.kind !== 'witnessType') return undefined;
  const args = applicationOf(quote(shape)).args;
  return { datatype: role.datatype, family: args.pop()!, args, witness: term };
}

/** Innermost first. */
export function partsIn(context: Context): Part[] {
  return context
    .variables()
    .reverse()
    .flatMap(
      ({ term, classifier, isType }) =>
        (classifier && !isType && partOf(context, { term, type: classifier })) || [],
    );
}

/** `found` at the expected type, if they differ only in parts where wholes are expected. */
export function coerce(context: Context, found: Typed, expected: Value): Term | undefined {
  const casts = partsIn(context).map((part) =>
    upcast(part.datatype, part.args, part.family, part.witness),
  );
  if (casts.length === 0) return undefined;
  const caster = new Caster(casts, context.opacity);
  const cast = unlessNoCast(() => caster.cast(found.term, found.type, expected));
  return cast && retyped(cast, found.term);
}

/** `type` with each type of parts replaced by the datatype that they are parts of. */
export function withWholes(context: Context, type: Value): Value {
  const wholes = partsIn(context).flatMap(({ datatype, args, family }) =>
    family.tag === 'ref' ? [[family.head, typeApps(datatype.type.term, args)] as const] : [],
  );
  return wholes.length > 0 ? evaluate(substitute(quote(type), new Map(wholes))) : type;
}
