// Types as simple sorts, and the unification that infers the sorts of erased terms.

import { applicationOf, headOf } from '../../../core/applications.ts';
import { arrow, binder, TOP } from '../../../core/build.ts';
import { classifierOf } from '../../../core/quote.ts';
import { declare, instantiate, typeApps } from '../../../core/substitute.ts';
import type { Context } from '../../../elaborate/context.ts';
import { resultOf } from '../../../elaborate/datatypes/makers.ts';
import { datatypeOf, partType } from '../../../elaborate/datatypes/view.ts';
import { unfolded } from '../../../elaborate/unfolding.ts';
import { isGlobal } from '../../../kernel/definitions.ts';
import type { Term } from '../../../kernel/term.ts';
import type { Head } from '../../../kernel/value.ts';
import { newSort, type Sort } from './terms.ts';

/** The term or type is beyond simply typed functions on plain datatypes. */
export class NotFirstOrder extends Error {}

/** Reused, since most lemmas in scope may throw it and a stack trace is dear. */
const notFirstOrder = new NotFirstOrder();

export function giveUp(): never {
  throw notFirstOrder;
}

/** A sort that may have unknown parts. */
export type Shape = Unknown | Known;

interface Known {
  readonly kind: Sort['kind'];
  readonly former: Head | undefined;
  readonly args: readonly Shape[];
}

interface Unknown {
  readonly kind: 'unknown';
  solution?: Shape;
}

export const unknown = (): Shape => ({ kind: 'unknown' });

export const functionShape = (domain: Shape, range: Shape): Shape => ({
  kind: 'function',
  former: undefined,
  args: [domain, range],
});

export const resolved = (shape: Shape): Shape =>
  shape.kind === 'unknown' && shape.solution ? resolved(shape.solution) : shape;

function occurs(part: Shape, given: Shape): boolean {
  const shape = resolved(given);
  return shape.kind === 'unknown' ? shape === part : shape.args.some((each) => occurs(part, each));
}

export function unify(first: Shape, second: Shape): void {
  const [a, b] = [resolved(first), resolved(second)];
  if (a === b) return;
  if (a.kind === 'unknown') a.solution = occurs(a, b) ? giveUp() : b;
  else if (b.kind === 'unknown') unify(b, a);
  else if (a.kind !== b.kind || a.former !== b.former) giveUp();
  else a.args.forEach((part, i) => unify(part, b.args[i]!));
}

/** A nested datatype has instances without end. */
const MOST_SORTS = 60;

export class Sorts {
  private readonly known = new Map<string, Sort>();
  private readonly isDatatype = new Map<Head, boolean>();

  constructor(readonly context: Context) {}

  /** `parameters` are the type variables that stand for other shapes. Their indices are dropped. */
  shapeOf(type: Term, parameters: ReadonlyMap<Head, Shape> = new Map()): Shape {
    const { context } = this;
    const of = (part: Term): Shape => this.shapeOf(part, parameters);
    if (type.tag === 'family' || (type.tag === 'pi' && !type.erased)) {
      const range = of(instantiate(type.body, declare(type.name, type.domain).term));
      return type.tag === 'family' ? range : functionShape(of(type.domain), range);
    }
    const { fn, args } = applicationOf(type);
    if (fn.tag !== 'ref' || !fn.head.isType) return giveUp();
    const former = fn.head;
    if (parameters.has(former)) return parameters.get(former)!;
    if (!isGlobal(former) && !former.definition) {
      const part = partType(context, type);
      if (part) return of(typeApps(part.datatype.type.term, part.args));
      return classifierOf(former).tag === 'star'
        ? { kind: 'abstract', former, args: [] }
        : giveUp();
    }
    if (!this.isDatatype.has(former)) {
      const view = datatypeOf(context, type);
      const first = view?.isIndexed ? undefined : view?.constructors[0];
      this.isDatatype.set(former, !!first && headOf(resultOf(first.head)) === former);
    }
    if (this.isDatatype.get(former)) return { kind: 'data', former, args: args.map(of) };
    return of(unfolded(context, type) ?? giveUp());
  }

  /** What nothing has determined, like the elements in `length nil`, may be any type. */
  sortOf(given: Shape): Sort {
    const shape = resolved(given);
    const {
      kind,
      former,
      args: parts,
    }: Known = shape.kind === 'unknown' ? { kind: 'abstract', former: undefined, args: [] } : shape;
    const args = parts.map((part) => this.sortOf(part));
    const key = `${former?.order ?? kind} ${args.map(({ id }) => id).join()}`;
    let sort = this.known.get(key);
    if (sort) return sort;
    const id = this.known.size;
    if (id > MOST_SORTS) giveUp();
    const type = former
      ? typeApps(former.term, typeArguments(classifierOf(former), args))
      : kind === 'function'
        ? arrow(args[0]!.type, args[1]!.type)
        : TOP;

    this.known.set(key, (sort = newSort(id, kind, former, args, type)));
    return sort;
  }
}

/** A sort as a type of this kind: a family ignores its indices. */
export const typeOfKind = (kind: Term, sort: Sort): Term =>
  kind.tag === 'pi' ? binder('family', '_', kind.domain, typeOfKind(kind.body, sort)) : sort.type;

function typeArguments(kind: Term, sorts: readonly Sort[]): Term[] {
  return sorts.map((sort) => {
    if (kind.tag !== 'pi') return giveUp();
    const type = typeOfKind(kind.domain, sort);
    kind = instantiate(kind.body, type);
    return type;
  });
}
