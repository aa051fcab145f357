// Recursion analysis: what the recursive calls of a definition say about induction and rewriting.

import {
  type CaseTree,
  contains,
  type Fn,
  make,
  type Node,
  replace,
  substitute,
  subtermsIn,
} from './terms.ts';

interface Leaf {
  readonly patterns: readonly Node[];
  readonly body: Node;
}

function leavesOf(tree: CaseTree, patterns: readonly Node[]): Leaf[] {
  if ('body' in tree) return [{ patterns, body: tree.body }];
  return tree.branches.flatMap((branch, i) => {
    const value = make(tree.subject.sort.constructors[i]!, branch.fields);
    return leavesOf(
      branch.tree,
      patterns.map((each) => replace(each, tree.subject, value)),
    );
  });
}

const equationsOf = ({ definition }: Fn): Leaf[] =>
  definition ? leavesOf(definition.tree, definition.parameters) : [];

const bodiesIn = (tree: CaseTree): Node[] =>
  'body' in tree ? [tree.body] : tree.branches.flatMap((branch) => bodiesIn(branch.tree));

export const bodiesOf = ({ definition }: Fn): Node[] =>
  definition ? bodiesIn(definition.tree) : [];

/** The calls in `body`, and in the branches of the matches in it. */
function callsIn(body: Node, seen: readonly Fn[] = []): Node[] {
  return [...subtermsIn([body])].flatMap((node) => {
    const { fn, args } = node;
    if (fn.kind !== 'match' || seen.includes(fn)) return [node];
    const actual = new Map(fn.definition!.parameters.map((x, i) => [x, args[i]!]));
    return bodiesOf(fn)
      .flatMap((branch) => callsIn(branch, [...seen, fn]))
      .map((call) => substitute(call, actual));
  });
}

function reaches(from: Fn, target: Fn): boolean {
  const found = new Set([from]);
  for (const fn of found) for (const part of subtermsIn(bodiesOf(fn))) found.add(part.fn);
  return found.has(target);
}

/** How many constructors lie above `part` in `pattern`; -1 if it is not there. */
const depthIn = (pattern: Node, part: Node): number =>
  pattern === part
    ? 0
    : contains(pattern, part)
      ? 1 + Math.max(...pattern.args.map((each) => depthIn(each, part)))
      : -1;

export interface Recursion {
  /** For each argument: whether the definition looks at its constructor. */
  readonly inspects: readonly boolean[];
  /** For each argument: the most constructors that a recursive call takes off it. */
  readonly strides: readonly number[];
  readonly isRecursive: boolean;
  /** Whether some argument of a recursive call is no part of what it was. */
  readonly accumulates: boolean;
  /** Whether no one argument is smaller in every call. */
  readonly isLexicographic: boolean;
}

const analyses = new WeakMap<Fn, Recursion>();

export function recursionOf(fn: Fn): Recursion {
  let found = analyses.get(fn);
  if (found) return found;
  const equations = equationsOf(fn);
  const calls = equations.flatMap(({ patterns, body }) =>
    callsIn(body)
      .filter((call) => call.fn === fn || reaches(call.fn, fn))
      .map((call) =>
        call.fn === fn
          ? call.args.map((argument, i) => depthIn(patterns[i]!, argument))
          : // Through a mutual function, taken to go as deep again before it calls back.
            patterns.map(
              (pattern) => 2 * Math.max(0, ...call.args.map((part) => depthIn(pattern, part))),
            ),
      ),
  );
  found = {
    inspects: fn.domain.map((_, i) => equations.some((e) => e.patterns[i]!.fn.kind !== 'variable')),
    strides: fn.domain.map((_, i) => Math.max(0, ...calls.map((depths) => depths[i]!))),
    isRecursive: calls.length > 0,
    accumulates: calls.some((depths) => depths.includes(-1)),
    isLexicographic:
      calls.length > 0 && !fn.domain.some((_, i) => calls.every((depths) => depths[i]! > 0)),
  };
  analyses.set(fn, found);
  return found;
}

/**
 * Where a function starts in the precedence. Lemmas should push other functions through operations
 * (`length (xs ++ ys)` to a sum), and rewrite a function with an accumulator to one without.
 */
const RANKS = { operation: 1, other: 10, accumulating: 20 };

/** Gives `fn` its precedence, which is above that of all that it calls. */
export function rank(fn: Fn): number {
  if (fn.rank > 0 || !fn.definition) return fn.rank;
  const isOperation = fn.domain.length === 2 && fn.domain.every((sort) => sort === fn.sort);
  fn.rank =
    RANKS[recursionOf(fn).accumulates ? 'accumulating' : isOperation ? 'operation' : 'other'];
  const callees = bodiesOf(fn).flatMap((body) => callsIn(body).map((call) => call.fn));
  for (const callee of callees) if (callee !== fn) fn.rank = Math.max(fn.rank, rank(callee) + 1);
  return fn.rank;
}
