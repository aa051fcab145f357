// A type seen as a datatype, however it is encoded. Patterns, tactics and `:eval` all ask here.

import { applicationOf, headOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { codomainOf, mentions, someHead } from '../../core/inspect.ts';
import { classifierOf, lambdas } from '../../core/quote.ts';
import { type Datatype, memberOf, roleOf } from '../../core/roles.ts';
import { declare, replace, typeApps } from '../../core/substitute.ts';
import { instantiateTelescope, openTelescope } from '../../core/telescope.ts';
import { attempt } from '../../kernel/budget.ts';
import { convertible } from '../../kernel/convert.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { partsIn } from '../data/coerce.ts';
import { shapeOf } from '../unfolding.ts';
import {
  churchScheme,
  type Eliminator,
  findEliminator,
  fitScheme,
  isStructural,
  rememberedByType,
  type Scheme,
} from './eliminators.ts';
import { makersOf, resultTypeOf } from './makers.ts';

export interface Declared {
  readonly kind: 'declared';
  readonly datatype: Datatype;
  /** The parameters, then the indices. */
  readonly args: readonly Term[];
  /** For the type of the parts of a value that is being matched: the evidence that it is one. */
  readonly witness?: Term;
}

/** How values are taken apart: by `μ` and `μ'`, by an eliminator, or by applying them. */
export type Encoding =
  | Declared
  | ({ readonly kind: 'eliminator' } & Eliminator)
  | { readonly kind: 'church'; readonly scheme: Scheme };

export interface Constructor {
  readonly head: Head;
  /** The constructor applied to its fields, and to whatever else it takes. */
  readonly value: Term;
  /** In order; their types mention one another. A field's `erased` says whether it is. */
  readonly fields: readonly Head[];
  /** The fields that hold smaller values of the datatype, or functions that yield them. */
  readonly recursiveFields: readonly Head[];
  /** Those of the value's type, over the fields. */
  readonly indices: readonly Term[];
}

export interface DatatypeView {
  readonly encoding: Encoding;
  readonly parameters: readonly Term[];
  readonly indices: readonly Term[];
  /** In the order of the encoding's cases. Their fields are shared: `constructorsOf` makes new ones. */
  readonly constructors: readonly Constructor[];
  readonly isRecursive: boolean;
  readonly isIndexed: boolean;
  /** Whether no constructor has fields, as with Booleans. */
  readonly isEnumeration: boolean;
}

/** Of several eliminators, one with induction hypotheses or without, as `recursive` asks. */
export function encodingOf(context: Context, type: Term, recursive = true): Encoding | undefined {
  const declared = declaredType(context, type) ?? partType(context, type);
  if (declared) return declared;
  const eliminator = findEliminator(context, type, recursive);
  if (eliminator) return { kind: 'eliminator', ...eliminator };
  const scheme = churchScheme(context, type);
  return scheme && { kind: 'church', scheme };
}

export function declaredType(context: Context, type: Term): Declared | undefined {
  const { fn, args } = applicationOf(shapeOf(context, type));
  const role = roleOf(fn);
  return role?.kind === 'type' ? { kind: 'declared', datatype: role.datatype, args } : undefined;
}

/** For `Type/f` under a `μ f`: the datatype whose parts it holds. */
export function partType(context: Context, type: Term): Declared | undefined {
  const { fn, args } = applicationOf(type);
  if (fn.tag !== 'ref' || isGlobal(fn.head)) return undefined;
  const part = partsIn(context).find(({ family }) => family === fn);
  return part && { ...part, kind: 'declared', args: [...part.args, ...args] };
}

/** Nothing if the type is no datatype, or has a constructor that no definition in scope names. */
export function datatypeOf(context: Context, type: Term): DatatypeView | undefined {
  const part = partType(context, type);
  if (!part) return headOf(type)?.definition ? rememberedView(context, type) : undefined;
  const whole = rememberedView(context, typeApps(part.datatype.type.term, part.args))!;
  return { ...whole, encoding: part };
}

/** With fresh variables for their fields, which may be bound. */
export const constructorsOf = (context: Context, type: Term): readonly Constructor[] | undefined =>
  newView(context, type)?.constructors;

/** The datatype that `head` is a constructor of, with variables for its parameters and indices. */
export function datatypeOfConstructor(context: Context, head: Head): DatatypeView | undefined {
  if (!isGlobal(head) || head.isType) return undefined;
  const view = newView(context, resultTypeOf(context, head));
  return view?.constructors.some((each) => each.head === head) ? view : undefined;
}

/** Whether the type has no case, so that anything follows from a value of it. */
export const isEmptyType = (context: Context, type: Term): boolean =>
  headOf(type)?.definition ? isKnownEmpty(context, type) : hasNoCases(context, type);

function hasNoCases(context: Context, type: Term): boolean {
  const encoding = encodingOf(context, type);
  const cases =
    encoding?.kind === 'declared' ? encoding.datatype.constructors : encoding?.scheme.cases;
  return cases?.length === 0;
}

const isKnownEmpty = rememberedByType(hasNoCases);
const rememberedView = rememberedByType(newView);

type Signature = Pick<DatatypeView, 'parameters' | 'indices' | 'constructors'>;

function newView(context: Context, type: Term): DatatypeView | undefined {
  const encoding = encodingOf(context, type);
  if (!encoding) return undefined;
  const read = encoding.kind === 'church' ? churchSignature : eliminatorSignature;
  const signature =
    encoding.kind === 'declared'
      ? declaredSignature(encoding)
      : read(context, type, encoding.scheme);
  return (
    signature && {
      ...signature,
      encoding,
      isRecursive: signature.constructors.some(recurs),
      isIndexed: signature.indices.length > 0,
      isEnumeration: signature.constructors.every(({ fields }) => fields.length === 0),
    }
  );
}

/** A mutual datatype may recur through the others of its group. */
function recurs({ head, fields, recursiveFields }: Constructor): boolean {
  const group = memberOf(head);
  const isMember = (part: Head): boolean => part.isType && memberOf(part) === group;
  return group
    ? fields.some((x) => someHead(classifierOf(x), isMember))
    : recursiveFields.length > 0;
}

function declaredSignature({ datatype, args }: Declared): Signature {
  const parameters = args.slice(0, datatype.parameters.length);
  const constructors = datatype.constructors.map(({ head, type }): Constructor => {
    const opened = openTelescope(instantiateTelescope(classifierOf(head), parameters));
    const fields = opened.variables;
    const written = openTelescope(type).variables.map(classifierOf);
    const partial = parameters.reduce(
      (fn, argument, i) => core.applyLike(datatype.parameters[i]!, fn, argument, true),
      head.term,
    );
    return {
      head,
      value: core.applyAs(partial, fields),
      fields,
      recursiveFields: fields.filter((_, i) => written[i] && mentions(written[i], datatype.self)),
      indices: applicationOf(opened.result).args.slice(parameters.length),
    };
  });
  return { parameters, indices: args.slice(parameters.length), constructors };
}

/** The constructors are what the eliminator's cases apply its motive to. */
function eliminatorSignature(context: Context, type: Term, scheme: Scheme): Signature | undefined {
  if (!isStructural(scheme)) return undefined;
  const unifier = fitScheme(context, scheme, type)!;
  const resolved = (terms: readonly Term[]): Term[] => terms.map((term) => unifier.resolve(term));
  const constructors = scheme.cases.map(({ variables, hypotheses, value, indices }) => {
    const own = variables.filter((x) => !hypotheses.has(x));
    const fields = own.map((old) => {
      const field = declare(old.name, unifier.typeOf(old), old.erased);
      unifier.unify(unifier.open(old).term, field.term);
      return field;
    });
    const parts = [...hypotheses].map((x) =>
      applicationOf(codomainOf(classifierOf(x))).args.at(-1),
    );
    return {
      head: headOf(erase(value!))!,
      value: unifier.resolve(value!),
      fields,
      recursiveFields: fields.filter((_, i) =>
        parts.some((part) => part && mentions(part, own[i]!)),
      ),
      indices: resolved(indices),
    };
  });
  const indices = scheme.targets.slice(0, -1);
  const { args } = applicationOf(classifierOf(scheme.subject!));
  const parameters = args.filter((argument) => !indices.includes(argument));
  return { parameters: resolved(parameters), indices: resolved(indices), constructors };
}

const STEPS_TO_RECOGNISE = 10_000;

/** The constructors are the definitions in scope that compute as those of a Church encoding must. */
function churchSignature(context: Context, type: Term, scheme: Scheme): Signature | undefined {
  const former = headOf(type);
  if (!former) return undefined;
  const handlers = scheme.cases.map(({ binder }) => binder);
  const makers = makersOf(context.scope, former);
  const constructors = scheme.cases.map(({ binder, variables, hypotheses }) => {
    const fields = variables.map((x) =>
      declare(x.name, replace(classifierOf(x), scheme.motive, type), x.erased),
    );
    const recursiveFields = fields.filter((_, i) => hypotheses.has(variables[i]!));
    const kept = fields.filter(({ erased }) => !erased);
    const passed = kept.map((field) =>
      core.apps(field.term, recursiveFields.includes(field) ? core.termsOf(handlers) : []),
    );
    const meaning = evaluate(lambdas(handlers, core.apps(binder.term, passed)));
    const valueOf = (head: Head): Term => core.apps(head.term, core.termsOf(kept));
    const head = makers.find((maker) =>
      attempt(STEPS_TO_RECOGNISE, () =>
        convertible(evaluate(valueOf(maker)), meaning, context.opacity),
      ),
    );
    return head && { head, value: valueOf(head), fields, recursiveFields, indices: [] };
  });
  if (!constructors.every((each) => each !== undefined)) return undefined;
  return { parameters: applicationOf(type).args, indices: [], constructors };
}
