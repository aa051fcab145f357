// The constructors that patterns may name, from the view of their type as a datatype.

import { spineOf } from '../../core/applications.ts';
import { apps, termsOf } from '../../core/build.ts';
import type { Variants } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { type Datatype, keptParameterCount, memberOf, roleOf } from '../../core/roles.ts';
import { substitute } from '../../core/substitute.ts';
import { variables } from '../../core/telescope.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import type { ArgumentMode } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { datatypeOf, datatypeOfConstructor, type DatatypeView } from '../datatypes/view.ts';
import { unbilled } from '../scoped.ts';
import { destructorFor, type Sample } from './destructor.ts';

/** One object for a type, whichever eliminator shows it. Only what was found is kept. */
const known = new WeakMap<Head, Variants>();

/** Nothing unless `head` is a constructor of a type that can be seen as a datatype here. */
export function variantsOfConstructor(context: Context, head: Head): Variants | undefined {
  const role = roleOf(head.term);
  if (role?.kind === 'constructor') return declaredVariants(role.datatype);
  const mutual = head.isType ? undefined : memberOf(head);
  if (mutual) return declaredVariants(mutual.datatype, mutual.constructors);
  const view = datatypeOfConstructor(context, head);
  return view && variantsOfView(view);
}

export function variantsOfType(context: Context, type: Term): Variants | undefined {
  const view = datatypeOf(context, type);
  const first = view?.constructors[0]?.head;
  return first && memberOf(first)
    ? variantsOfConstructor(context, first)
    : view && variantsOfView(view);
}

function variantsOfView({ encoding, constructors }: DatatypeView): Variants | undefined {
  if (encoding.kind === 'declared') return declaredVariants(encoding.datatype);
  if (constructors.length === 0) return undefined;
  const found = known.get(constructors[0]!.head);
  if (found?.constructors.length === constructors.length) return found;
  const samples = unbilled(() =>
    constructors.map(({ head, value, fields }) => {
      const own = fieldsIn(value, fields);
      const kept = own.filter(({ mode }) => mode === 'plain').map(({ field }) => field);
      return { head, modes: own.map(({ mode }) => mode), value: erase(value), fields: kept };
    }),
  );
  return remembered(samples);
}

/** Mutual datatypes are one family at run time, so they have all their constructors in common. */
function declaredVariants(
  datatype: Datatype,
  heads: readonly Head[] = datatype.constructors.map(({ head }) => head),
): Variants | undefined {
  const found = heads[0] && known.get(heads[0]);
  if (found) return found;
  const parameters = variables(keptParameterCount(datatype));
  return remembered(
    datatype.constructors.map(({ fields: modes, arity }, i) => {
      const [head, fields] = [heads[i]!, variables(arity)];
      return { head, modes, fields, value: apps(head.term, termsOf([...parameters, ...fields])) };
    }),
  );
}

function remembered(
  samples: readonly (Sample & Omit<Variants['constructors'][number], 'build'>)[],
): Variants | undefined {
  const destructor = unbilled(() => destructorFor(samples));
  if (!destructor) return undefined;
  const constructors = samples.map(({ head, modes, value, fields }) => ({
    head,
    modes,
    build: (given: readonly Term[]): Term =>
      substitute(value, new Map(fields.map((x, i) => [x, given[i]!]))),
  }));
  const variants = { ...destructor, constructors, matchers: new Map<string, Head>() };
  for (const { head } of constructors) known.set(head, variants);
  return variants;
}

/** Which of `candidates` a constructor is applied to, in its own order and as it takes them. */
export function fieldsIn(
  value: Term,
  candidates: readonly Head[],
): { field: Head; mode: ArgumentMode }[] {
  return spineOf(value).args.flatMap(({ argument, erased }) => {
    const bare = argument.tag === 'ref' ? argument : erase(argument);
    const field = candidates.find(({ term }) => term === bare);
    if (!field) return [];
    return { field, mode: field.isType ? 'type' : erased ? 'erased' : 'plain' } as const;
  });
}
