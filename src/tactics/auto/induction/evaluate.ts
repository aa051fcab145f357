// Running first-order terms. Case trees are compiled to closures, values are hash-consed, and each
// call on values is computed once.

import type { Effort } from '../../../rewriting/effort.ts';
import { atom, type CaseTree, type Fn, make, newSort, type Node } from './terms.ts';
import { TOP } from '../../../core/build.ts';

type Code = (slots: Node[]) => Node;

/** Numbers are unary, so a test that makes a large one is given up. */
const LARGEST_VALUE = 150;
const DEEPEST_CALL = 400;

export class Evaluator {
  /** What a computation that was given up comes to. It is of no sort. */
  readonly tooLarge = atom(0, 'constructor', newSort(-1, 'abstract', undefined, [], TOP));
  private readonly compiled = new Map<Fn, Code>();
  private depth = 0;

  /** `arbitrary` says what a function that is no closure returns. */
  constructor(
    private readonly effort: Effort,
    private readonly arbitrary: (fn: Node, argument: Node) => Node,
  ) {}

  /** `fn` on values. */
  call(fn: Fn, args: Node[]): Node {
    this.effort.spend(1);
    if (args.includes(this.tooLarge)) return this.tooLarge;
    const node = make(fn, args);
    if (fn.kind === 'constructor' || fn.kind === 'closure')
      return node.size > LARGEST_VALUE ? this.tooLarge : node;
    if (node.evaluator === this) return node.result!;
    if (this.depth > DEEPEST_CALL) return this.tooLarge;
    this.effort.spend(3);
    this.depth++;
    try {
      node.result = this.codeOf(fn)([...args]);
      node.evaluator = this;
      return node.result;
    } finally {
      this.depth--;
    }
  }

  private codeOf(fn: Fn): Code {
    let code = this.compiled.get(fn);
    if (code) return code;
    code = fn.definition
      ? this.compileTree(fn.definition.tree, fn.definition.parameters)
      : ([f, x]) => (f!.fn.call ? this.call(f!.fn.call, [...f!.args, x!]) : this.arbitrary(f!, x!));
    this.compiled.set(fn, code);
    return code;
  }

  private compileTree(tree: CaseTree, variables: readonly Node[]): Code {
    if ('body' in tree) return this.compile(tree.body, variables);
    const slot = variables.indexOf(tree.subject);
    const branches = tree.branches.map((branch) =>
      this.compileTree(branch.tree, [...variables, ...branch.fields]),
    );
    return (slots) => {
      const { fn, args } = slots[slot]!;
      for (const field of args) slots.push(field);
      return branches[fn.index]!(slots);
    };
  }

  /** A function from the values of `variables` to that of `node`. */
  compile(node: Node, variables: readonly Node[]): Code {
    const slot = variables.indexOf(node);
    if (slot >= 0) return (slots) => slots[slot]!;
    const parts = node.args.map((part) => this.compile(part, variables));
    return (slots) => {
      const args: Node[] = [];
      for (const part of parts) args.push(part(slots));
      return this.call(node.fn, args);
    };
  }
}
