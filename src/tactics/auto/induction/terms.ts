// Many-sorted first-order terms, hash-consed. The inductive prover works on these alone, and only
// what it proves is turned back into CDLE.

import { spend } from '../../../kernel/budget.ts';
import type { Term } from '../../../kernel/term.ts';
import type { Head } from '../../../kernel/value.ts';

/** A datatype at particular parameters, a function type, or a type variable. */
export interface Sort {
  readonly id: number;
  readonly kind: 'data' | 'function' | 'abstract';
  readonly former: Head | undefined;
  /** The parameters of a datatype; the domain and the range of a function type. */
  readonly args: readonly Sort[];
  readonly type: Term;
  readonly constructors: Fn[];
  isRecursive: boolean;
  /** Whether its values can be split into cases in a proof, as those of a Church encoding cannot. */
  isInductive: boolean;
  readonly variables: Node[];
}

export function newSort(
  id: number,
  kind: Sort['kind'],
  former: Head | undefined,
  args: readonly Sort[],
  type: Term,
): Sort {
  const traits = { isRecursive: false, isInductive: false };
  return { id, kind, former, args, type, constructors: [], variables: [], ...traits };
}

export type CaseTree =
  { readonly body: Node } | { readonly subject: Node; readonly branches: readonly Branch[] };

/** One for each constructor, in order. */
export interface Branch {
  readonly fields: readonly Node[];
  readonly tree: CaseTree;
}

/**
 * Functions are defunctionalised: a `closure` holds what a λ or a partial application captures, and
 * `apply` calls it. A `match` is a case analysis that was lifted out of a term.
 */
type Kind = 'variable' | 'constructor' | 'function' | 'match' | 'closure' | 'apply';

/** A function symbol. A polymorphic definition has one for each instance. */
export class Fn {
  /** Of a constructor among those of its sort, or of a variable among those of its sort. */
  index = 0;
  /** The precedence in the term order. */
  rank = 0;
  definition: { readonly parameters: readonly Node[]; readonly tree: CaseTree } | undefined;
  /** For a closure: the function of what it captures and one more argument. */
  call: Fn | undefined;
  readonly nodes = new Map<number, Node>();

  constructor(
    readonly id: number,
    readonly kind: Kind,
    readonly domain: readonly Sort[],
    readonly sort: Sort,
    /** The CDLE term for an application, with type arguments if `isTyped`. */
    readonly spell: (args: readonly Term[], isTyped: boolean) => Term,
  ) {}
}

export class Node {
  readonly size: number;
  /** For a call on values: what it comes to, and who found that. */
  result: Node | undefined = undefined;
  evaluator: object | undefined = undefined;
  /** What it comes to in each test so far. */
  values: Node[] | undefined = undefined;
  /** Whether it exceeds each term that it has been compared with: as it is, and in all instances. */
  above: Map<Node, boolean> | undefined = undefined;
  alwaysAbove: Map<Node, boolean> | undefined = undefined;
  private free: readonly Node[] | undefined = undefined;

  constructor(
    readonly fn: Fn,
    readonly args: readonly Node[],
    readonly hash: number,
    /** The next node with the same hash. */
    readonly next: Node | undefined,
  ) {
    let size = 1;
    for (const part of args) size += part.size;
    this.size = size;
  }

  get sort(): Sort {
    return this.fn.sort;
  }

  /** From left to right. */
  get variables(): readonly Node[] {
    return (this.free ??= isVariable(this) ? [this] : variablesIn(this.args));
  }
}

/** Small enough for V8 to keep unboxed. */
export const mix = (a: number, b: number): number =>
  (Math.imul(a ^ (a >>> 13), 0x2c1b3c6d) + Math.imul(b ^ (b >>> 11), 0x297a2d39) + 1) >>> 2;

/** The node keeps `args`, which must not change afterwards. */
export function make(fn: Fn, args: readonly Node[] = []): Node {
  let hash = fn.id;
  for (let i = 0; i < args.length; i++) hash = mix(hash, args[i]!.hash);
  const first = fn.nodes.get(hash);
  for (let node = first; node; node = node.next) {
    let i = 0;
    while (i < args.length && node.args[i] === args[i]) i++;
    if (i === args.length) return node;
  }
  const node = new Node(fn, args, hash, first);
  fn.nodes.set(hash, node);
  return node;
}

/** A symbol that stands for nothing in CDLE by itself. */
export function atom(id: number, kind: Kind, sort: Sort, index = 0): Node {
  const fn = new Fn(id, kind, [], sort, () => {
    throw new Error('A variable or a test value has no spelling.');
  });
  fn.index = index;
  return make(fn);
}

export const variable = (sort: Sort, index: number): Node =>
  (sort.variables[index] ??= atom(mix(sort.id + 1, index + 1), 'variable', sort, index));

/** Hands out variables that are not among `taken`, the lowest first. */
export function supplyAvoiding(taken: readonly Node[]): (sort: Sort) => Node {
  const next = new Map<Sort, number>();
  for (const { sort, fn } of taken) next.set(sort, Math.max(next.get(sort) ?? 0, fn.index + 1));
  return (sort) => {
    const index = next.get(sort) ?? 0;
    next.set(sort, index + 1);
    return variable(sort, index);
  };
}

export const isEnumeration = ({ kind, constructors }: Sort): boolean =>
  kind === 'data' && constructors.every(({ domain }) => domain.length === 0);

export const isVariable = ({ fn }: Node): boolean => fn.kind === 'variable';
export const isConstructed = ({ fn }: Node): boolean => fn.kind === 'constructor';
export const isCall = ({ fn }: Node): boolean => fn.definition !== undefined || fn.kind === 'apply';

export function variablesIn(nodes: readonly Node[]): Node[] {
  const found: Node[] = [];
  for (const node of nodes) for (const x of node.variables) if (!found.includes(x)) found.push(x);
  return found;
}

/** Each once, a term before its parts. */
export function subtermsIn(nodes: readonly Node[], found = new Set<Node>()): Set<Node> {
  for (const node of nodes) if (!found.has(node)) subtermsIn(node.args, found.add(node));
  return found;
}

export const contains = (node: Node, part: Node): boolean =>
  node === part || (node.size > part.size && node.args.some((each) => contains(each, part)));

export type Substitution = ReadonlyMap<Node, Node>;

/** Replaces subterms, variables or not, all at once and from the outside. */
export function substitute(node: Node, by: Substitution): Node {
  const found = by.get(node);
  if (found || node.args.length === 0) return found ?? node;
  spend();
  const args = node.args.map((part) => substitute(part, by));
  return make(node.fn, args);
}

export const replace = (node: Node, part: Node, by: Node): Node =>
  substitute(node, new Map([[part, by]]));

/** Extends `bindings`, in which only `open` variables may be bound. They are spoilt on failure. */
export function match(
  pattern: Node,
  node: Node,
  open: readonly Node[],
  bindings: Map<Node, Node>,
): boolean {
  if (isVariable(pattern) && open.includes(pattern)) {
    if (!bindings.has(pattern)) bindings.set(pattern, node);
    return bindings.get(pattern) === node && pattern.sort === node.sort;
  }
  if (pattern.fn !== node.fn) return false;
  return pattern.args.every((part, i) => match(part, node.args[i]!, open, bindings));
}

/** The body that a call selects in its case tree, or the argument that blocks it. */
export function unfold(node: Node): { body: Node } | { blocker: Node } | undefined {
  const { fn, args } = node;
  if (fn.kind === 'apply') {
    const [{ fn: closure, args: captured }, argument] = args as [Node, Node];
    return closure.call && { body: make(closure.call, [...captured, argument]) };
  }
  if (!fn.definition) return undefined;
  const bindings = new Map<Node, Node>();
  fn.definition.parameters.forEach((x, i) => bindings.set(x, args[i]!));
  let { tree } = fn.definition;
  while ('subject' in tree) {
    const subject = bindings.get(tree.subject)!;
    if (!isConstructed(subject)) return { blocker: subject };
    const branch = tree.branches[subject.fn.index]!;
    branch.fields.forEach((x, i) => bindings.set(x, subject.args[i]!));
    tree = branch.tree;
  }
  return { body: substitute(tree.body, bindings) };
}

/**
 * The lexicographic path order. With `isGround`, variables count as constants between constructors
 * and functions, and the order is total; without, it holds of every instance.
 */
export function exceeds(a: Node, b: Node, isGround: boolean): boolean {
  if (a === b) return false;
  if (!isGround && (isVariable(a) || isVariable(b))) return contains(a, b);
  // Without remembering, a comparison takes exponential time.
  const known = (a[isGround ? 'above' : 'alwaysAbove'] ??= new Map<Node, boolean>());
  let result = known.get(b);
  if (result === undefined) known.set(b, (result = compare(a, b, isGround)));
  return result;
}

function compare(a: Node, b: Node, isGround: boolean): boolean {
  spend();
  const isAboveAll = (): boolean => b.args.every((part) => exceeds(a, part, isGround));
  if (a.fn === b.fn) {
    const i = a.args.findIndex((part, j) => part !== b.args[j]);
    if (exceeds(a.args[i]!, b.args[i]!, isGround)) return isAboveAll();
  } else if (precedes(b.fn, a.fn)) return isAboveAll();
  return a.args.some((part) => part === b || exceeds(part, b, isGround));
}

const tierOf = ({ kind }: Fn): number =>
  kind === 'constructor' || kind === 'closure' ? 0 : kind === 'variable' ? 1 : 2;

const precedes = (f: Fn, g: Fn): boolean =>
  (tierOf(f) - tierOf(g) || f.rank - g.rank || f.index - g.index || f.id - g.id) < 0;
