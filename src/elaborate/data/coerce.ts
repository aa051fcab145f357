// The parts of datatypes that are known in a context, and their use as whole values.

import { whnf } from '../../kernel/convert.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import { Neutral, type Value } from '../../kernel/value.ts';
import type { Span } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { applicationOf } from '../../core/applications.ts';
import { quote, type Typed } from '../../core/quote.ts';
import { type Datatype, roleOfType } from '../../core/roles.ts';
import { substitute, typeApps } from '../../core/substitute.ts';
import { showType } from '../expect.ts';
import { fail } from '../failure.ts';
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

/** Fails if the mismatch is that of a whole value where only a part will do. */
export function explainRecursion(context: Context, found: Typed, expected: Value, at: Span): void {
  const [given, wanted] = [found.type, expected].map((type) => whnf(type, context.opacity));
  if (!(given instanceof Neutral && wanted instanceof Neutral)) return;
  const isAtFault = ({ datatype, family }: Part): boolean =>
    family === wanted.head.term && datatype.type === given.head;
  if (!partsIn(context).some(isAtFault)) return;
  const message =
    'Recursion is only on the parts that a pattern brings out, and this is not one of them.\n' +
    `It has type ${showType(context, given)}; the parts have type ${showType(context, wanted)}.`;
  fail('not-a-part', at, message);
}
