// Böhm-out. The kernel's δ takes any separable equation, and Core's only `true ≃ false`, so the
// context that Böhm's theorem promises has to be built.
//
// Each variable that heads a node on the way to the difference becomes a tuple maker,
// `λ a₁ … aₖ. λ z. z a₁ … aₖ`. It forgets nothing, so one variable may head several of those nodes.

import { attempt, spend } from '../kernel/budget.ts';
import { whnf } from '../kernel/convert.ts';
import { apply, delay, force } from '../kernel/evaluate.ts';
import { argumentsOf } from '../kernel/separate.ts';
import { Closure, Head, type Thunk } from '../kernel/value.ts';
import { kernelTerms } from './kernel-terms.ts';
import { bind, type Graph, IDENTITY, lambdas, type Node, variable } from './nodes.ts';

interface Spine {
  readonly head: Head;
  readonly args: readonly Thunk[];
}

/** The same node of two Böhm trees, with both terms applied to `binders`. */
interface Fork {
  readonly binders: readonly Head[];
  readonly left: Spine;
  readonly right: Spine;
}

/** The nodes above one, each with the argument that leads on. */
type Path = readonly { readonly fork: Fork; readonly argument: number }[];

const TRUE = lambdas(2, ([t]) => t!);
const FALSE = lambdas(2, ([, f]) => f!);

/** From a proof of `left ≃ right`, a term of type `∀ X : ★. X` that erases to `λ x. x`. */
export function refute(graph: Graph, proof: Node, left: Node, right: Node): Node {
  const x = variable('x');
  const separated = graph.applyAll(x, separatingArguments(graph, ...findDifference(left, right)));
  const guide = bind('λ', x, graph.make('≃', separated, FALSE));
  return graph.make('δ', graph.make('ρ', proof, guide, graph.make('β', FALSE, IDENTITY)));
}

const FIRST_ALLOWANCE = 10_000;

/** Breadth first. A node that is slow to compute waits for another turn, as it may diverge. */
function findDifference(left: Node, right: Node): [Path, Fork] {
  const [s, t] = kernelTerms([left, right]).map((side) => delay(side));
  const bound = new Set<Head>();
  const queue = [{ s: s!, t: t!, path: [] as Path, allowance: FIRST_ALLOWANCE }];
  for (const next of queue) {
    if (next.s === next.t) continue;
    const fork = attempt(next.allowance, () => forkOf(next.s, next.t));
    if (!fork) {
      queue.push({ ...next, allowance: next.allowance * 2 });
      continue;
    }
    for (const binder of fork.binders) bound.add(binder);
    const { left: a, right: b } = fork;
    if (!bound.has(a.head) || !bound.has(b.head)) continue;
    if (a.head !== b.head || a.args.length !== b.args.length) return [next.path, fork];
    a.args.forEach((s, argument) => {
      const path = [...next.path, { fork, argument }];
      queue.push({ s, t: b.args[argument]!, path, allowance: FIRST_ALLOWANCE });
    });
  }
  throw new TypeError('terms that the kernel told apart have no difference');
}

function forkOf(s: Thunk, t: Thunk): Fork {
  const binders: Head[] = [];
  let [a, b] = [whnf(force(s), null), whnf(force(t), null)];
  while (a instanceof Closure || b instanceof Closure) {
    spend();
    const x = new Head('x');
    binders.push(x);
    [a, b] = [whnf(apply(a, x.thunk), null), whnf(apply(b, x.thunk), null)];
  }
  const left = { head: a.head, args: argumentsOf(a) };
  return { binders, left, right: { head: b.head, args: argumentsOf(b) } };
}

/** Applied to these, the left term is `TRUE` and the right one `FALSE`. */
function separatingArguments(graph: Graph, path: Path, last: Fork): Node[] {
  const widths = new Map<Head, number>();
  for (const { head, args } of [...path.map(({ fork }) => fork.left), last.left, last.right])
    widths.set(head, Math.max(widths.get(head) ?? 0, args.length));
  const width = ({ head }: Spine): number => widths.get(head)!;
  const lacking = (spine: Spine): number => width(spine) - spine.args.length;
  // The two last tuples are told apart by how soon they are complete.
  if (lacking(last.left) === lacking(last.right))
    widths.set(last.right.head, width(last.right) + 1);

  const padding = (count: number): Node[] => Array<Node>(count).fill(IDENTITY);
  const tupleMaker = (head: Head): Node =>
    lambdas((widths.get(head) ?? 0) + 1, (xs) => graph.applyAll(xs.at(-1)!, xs.slice(0, -1)));
  const descent = path.flatMap(({ fork: { binders, left }, argument }) => [
    ...binders.map(tupleMaker),
    ...padding(lacking(left)),
    lambdas(width(left), (fields) => fields[argument]!),
  ]);

  const isLeftSooner = lacking(last.left) < lacking(last.right);
  const [sooner, later] = isLeftSooner ? [last.left, last.right] : [last.right, last.left];
  const gap = lacking(later) - lacking(sooner);
  return [
    ...descent,
    ...last.binders.map(tupleMaker),
    ...padding(lacking(sooner)),
    lambdas(width(sooner) + gap, () => (isLeftSooner ? TRUE : FALSE)),
    ...padding(gap - 1),
    lambdas(width(later), () => (isLeftSooner ? FALSE : TRUE)),
  ];
}
