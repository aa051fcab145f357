// What the search needs to know of a datatype, declared or encoded.

import type { Context } from '../../elaborate/context.ts';
import { headOf } from '../../core/applications.ts';
import { classifierOf } from '../../core/quote.ts';
import { typeApps } from '../../core/substitute.ts';
import type { Term } from '../../kernel/term.ts';
import { type Constructor, constructorsOf } from '../../elaborate/datatypes/constructors.ts';
import {
  churchScheme,
  declaredType,
  findEliminator,
  isRecursive,
  rememberedByType,
} from '../../elaborate/datatypes/eliminators.ts';
import { isRecursiveConstructor, partType } from '../eliminate/declared.ts';

interface DatatypeTraits {
  readonly constructors: readonly Constructor[];
  readonly isRecursive: boolean;
  readonly isIndexed: boolean;
  /** Whether no constructor has fields, as with Booleans. */
  readonly isEnumeration: boolean;
}

export function traitsOf(context: Context, given: Term): DatatypeTraits | undefined {
  const part = partType(context, given);
  const type = part ? typeApps(part.datatype.type.term, part.args) : given;
  return headOf(type)?.definition ? traitsOfWhole(context, type) : undefined;
}

const traitsOfWhole = rememberedByType((context, type): DatatypeTraits | undefined => {
  const constructors = constructorsOf(context, type);
  const fields = constructors?.flatMap(({ fields }) => fields.map(classifierOf)) ?? [];
  const scheme = declaredType(context, type)
    ? undefined
    : (findEliminator(context, type)?.scheme ?? churchScheme(context, type));
  const declared = declaredType(context, type)?.datatype;
  const recurs = scheme
    ? isRecursive(scheme)
    : declared?.constructors.some(({ type }) => isRecursiveConstructor(type, declared));
  return (
    constructors && {
      constructors,
      isRecursive: recurs ?? false,
      isIndexed: (declared?.indexCount ?? 0) > 0,
      isEnumeration: fields.length === 0,
    }
  );
});
