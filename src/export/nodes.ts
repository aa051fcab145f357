// Cedille Core's terms, types and kinds, as a hash-consed graph.
//
// A variable is an object that carries its classifier and has exactly one binder, which
// substitution copies with a new variable. So nothing is ever captured, and a node means the same
// wherever it stands. Where Core wants a pure term, any term may stand for its erasure.

import { spend } from '../kernel/budget.ts';
import type { Head } from '../kernel/value.ts';

interface Common {
  readonly id: number;
  readonly sort: 'term' | 'type' | 'kind';
  /** The free variables and those of their classifiers, oldest first. */
  readonly free: readonly Variable[];
}

export interface Variable extends Common {
  readonly tag: 'variable';
  readonly name: string;
  /** Absent in a pure term, and for the variable of a guide. */
  readonly classifier: Node | undefined;
}

export interface Global extends Common {
  readonly tag: 'global';
  readonly head: Head;
  /** Its name in the export. */
  readonly name: string;
  readonly classifier: Node;
  /** What it unfolds to, if it is a type. */
  readonly body: Node | undefined;
}

/** A `λ` binds in a term, in a type or in a guide. */
export interface Binder extends Common {
  readonly tag: 'Π' | '∀' | 'ι' | 'λ' | 'Λ';
  readonly variable: Variable;
  readonly body: Node;
}

interface Parts {
  '★': [];
  '≃': [left: Node, right: Node];
  /** Of a term or a type. */
  app: [fn: Node, argument: Node];
  erasedApp: [fn: Node, argument: Node];
  pair: [first: Node, second: Node, type: Binder];
  '.1': [pair: Node];
  '.2': [pair: Node];
  β: [subject: Node, witness: Node];
  ρ: [proof: Node, guide: Binder, body: Node];
  φ: [proof: Node, typed: Node, erasure: Node];
  ς: [proof: Node];
  /** Has the type `∀ X : ★. X`. */
  δ: [proof: Node];
}

type Compound<K extends keyof Parts = keyof Parts> = K extends unknown
  ? Common & { readonly tag: K; readonly parts: Readonly<Parts[K]> }
  : never;

export type Node = Variable | Global | Binder | Compound;

/** The reason why Core has no way to say what the kernel accepted. */
export class Inexpressible extends Error {}

let nodesMade = 0;

export const STAR: Node = { tag: '★', id: nodesMade++, sort: 'kind', free: [], parts: [] };

export function variable(name: string, classifier?: Node): Variable {
  const free = [...(classifier?.free ?? [])];
  const sort = classifier?.sort === 'kind' ? 'type' : 'term';
  const made: Variable = { tag: 'variable', id: nodesMade++, sort, free, name, classifier };
  free.push(made);
  return made;
}

export function global(head: Head, name: string, classifier: Node, body: Node): Global {
  const { sort } = body;
  const unfolding = sort === 'type' ? body : undefined;
  return {
    tag: 'global',
    id: nodesMade++,
    sort,
    free: [],
    head,
    name,
    classifier,
    body: unfolding,
  };
}

export function bind(tag: Binder['tag'], bound: Variable, body: Node): Binder {
  const free = union(bound.free, body.free).filter((each) => each !== bound);
  return { tag, id: nodesMade++, sort: body.sort, free, variable: bound, body };
}

/** A pure `λ` over `count` variables. */
export function lambdas(count: number, body: (variables: Variable[]) => Node): Node {
  const variables = Array.from({ length: count }, () => variable('x'));
  return variables.reduceRight((inner, each) => bind('λ', each, inner), body(variables));
}

export const IDENTITY = lambdas(1, ([x]) => x!);

export function union(a: readonly Variable[], b: readonly Variable[]): readonly Variable[] {
  if (a === b || b.length === 0) return a;
  if (a.length === 0) return b;
  const both: Variable[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const order = (a[i]?.id ?? Infinity) - (b[j]?.id ?? Infinity);
    both.push(order <= 0 ? a[i++]! : b[j]!);
    if (order >= 0) j++;
  }
  return both.length === a.length ? a : both.length === b.length ? b : both;
}

/** The part that an annotation erases to. */
export function erasesTo(node: Node): Node | undefined {
  switch (node.tag) {
    case 'Λ':
      return node.body;
    case 'erasedApp':
    case 'pair':
    case '.1':
    case '.2':
    case 'ς':
    case 'δ':
      return node.parts[0];
    case 'β':
      return node.parts[1];
    case 'ρ':
    case 'φ':
      return node.parts[2];
    default:
      return undefined;
  }
}

/** Makes the nodes of one definition, each once. */
export class Graph {
  private readonly made = new Map<string, Node>();

  make<K extends keyof Parts>(tag: K, ...parts: Parts[K]): Node {
    const nodes: readonly Node[] = parts;
    return this.once(tag, nodes, () => {
      const sort = tag === '≃' ? 'type' : tag === 'app' ? nodes[0]!.sort : 'term';
      const free = nodes.reduce<readonly Variable[]>((all, part) => union(all, part.free), []);
      return { tag, id: nodesMade++, sort, free, parts } as Node;
    });
  }

  /** Types are kept without redexes. */
  apply(fn: Node, argument: Node): Node {
    const isRedex = fn.tag === 'λ' && fn.sort === 'type';
    return isRedex ? this.instantiate(fn, argument) : this.make('app', fn, argument);
  }

  applyAll(fn: Node, args: readonly Node[]): Node {
    return args.reduce((applied, argument) => this.apply(applied, argument), fn);
  }

  symmetry(proof: Node): Node {
    return proof.tag === 'ς' ? proof.parts[0] : this.make('ς', proof);
  }

  /** The binder's body, with `argument` for its variable. */
  instantiate(binder: Binder, argument: Node): Node {
    return this.once('instance', [binder, argument], () =>
      this.substitute(binder.body, new Map([[binder.variable, argument]])),
    );
  }

  /** A type, with definitions unfolded until its outermost form shows. */
  whnf(type: Node): Node {
    if (type.tag === 'global') return this.whnf(type.body!);
    if (type.tag !== 'app') return type;
    const fn = this.whnf(type.parts[0]);
    return fn === type.parts[0] ? type : this.whnf(this.apply(fn, type.parts[1]));
  }

  /** `images` has the variables to replace, and gains each node that is rebuilt. */
  private substitute(node: Node, images: Map<Node, Node>): Node {
    if (!node.free.some((each) => images.has(each))) return node;
    const image = images.get(node) ?? this.rebuild(node, images);
    images.set(node, image);
    return image;
  }

  private rebuild(node: Node, images: Map<Node, Node>): Node {
    spend();
    if ('variable' in node) {
      const { name, classifier } = node.variable;
      const copy = variable(name, classifier && this.substitute(classifier, images));
      images.set(node.variable, copy);
      return bind(node.tag, copy, this.substitute(node.body, images));
    }
    if (!('parts' in node)) return node;
    const parts = node.parts.map((part) => this.substitute(part, images));
    if (node.tag === 'app') return this.apply(parts[0]!, parts[1]!);
    return this.make(node.tag, ...(parts as Parts[keyof Parts]));
  }

  private once(operation: string, operands: readonly Node[], work: () => Node): Node {
    spend();
    let key = operation;
    for (const { id } of operands) key += ` ${id}`;
    const node = this.made.get(key) ?? work();
    this.made.set(key, node);
    return node;
  }
}
