// What the definitions generated for a datatype stand for. The kernel sees only their encodings;
// display and computation use these roles to show constructors and matches instead.

import type { Term } from '../kernel/term.ts';
import { type Head, Neutral, type Value } from '../kernel/value.ts';
import type { ArgumentMode } from '../syntax/tree.ts';

export interface Constructor {
  readonly head: Head;
  /** As declared: over the datatype's `parameters` and `self`. */
  readonly type: Term;
  /** Whether each field is a term, an erased term or a type. */
  readonly fields: readonly ArgumentMode[];
  /** How many of the fields survive erasure. */
  readonly arity: number;
}

export interface Datatype {
  readonly type: Head;
  /** Those of the module, then those of the declaration. */
  readonly parameters: readonly Head[];
  readonly indexCount: number;
  /** In the types of the constructors, the datatype applied to its parameters. */
  readonly self: Head;
  readonly constructors: readonly Constructor[];
  /** `Is/D`, `is/D` and `to/D`. */
  readonly witnessType: Head;
  readonly witness: Head;
  readonly cast: Head;
  /** Erases as `recursor t b₁ … bₙ`, each branch taking the recursive function and its fields. */
  readonly recursor: Head;
  /** Erases as `analyser t b₁ … bₙ`, each branch taking its fields. */
  readonly analyser: Head;
  /** The same, for any type with a witness. */
  readonly partAnalyser: Head;
}

export type Role =
  | { readonly kind: 'type' | 'witnessType'; readonly datatype: Datatype }
  | { readonly kind: 'constructor'; readonly datatype: Datatype; readonly index: number }
  | { readonly kind: 'match'; readonly datatype: Datatype; readonly recursive: boolean };

/** The kernel makes and freezes the head of a definition, so its role cannot be a field. */
const roles = new WeakMap<Head, Role>();

export const roleOf = (term: Term): Role | undefined =>
  term.tag === 'ref' ? roles.get(term.head) : undefined;

export const roleOfType = (type: Value): Role | undefined =>
  type instanceof Neutral ? roleOf(type.head.term) : undefined;

export function assignRoles(datatype: Datatype): void {
  roles.set(datatype.type, { kind: 'type', datatype });
  roles.set(datatype.witnessType, { kind: 'witnessType', datatype });
  roles.set(datatype.recursor, { kind: 'match', datatype, recursive: true });
  for (const analyser of [datatype.analyser, datatype.partAnalyser]) {
    roles.set(analyser, { kind: 'match', datatype, recursive: false });
  }
  datatype.constructors.forEach(({ head }, index) => {
    roles.set(head, { kind: 'constructor', datatype, index });
  });
}

/** What the types and constructors of mutual datatypes have in common. */
export interface Mutual {
  /** The one family behind them. */
  readonly datatype: Datatype;
  /** In the order of the family's. */
  readonly constructors: readonly Head[];
  readonly inFamily: (type: Term) => Term;
}

const members = new WeakMap<Head, Mutual>();

export const memberOf = (head: Head): Mutual | undefined => members.get(head);

export function assignMembers(types: readonly Head[], mutual: Mutual): void {
  for (const head of [...types, ...mutual.constructors]) members.set(head, mutual);
}

/** How many arguments of an erased constructor application are parameters, not fields. */
export const keptParameterCount = (datatype: Datatype): number =>
  datatype.parameters.filter((parameter) => !parameter.erased).length;

/** Whether a name is one that `data` or `μ` makes, such as `Is/Nat` or `Type/f`. */
export const isGeneratedName = (name: string): boolean => name.includes('/');

/** How an argument for this variable is written. */
export const modeOf = ({ isType, erased }: Head): ArgumentMode =>
  isType ? 'type' : erased ? 'erased' : 'plain';
