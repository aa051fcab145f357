// Looking for values that make a goal false, from small to large, and shrinking what is found.

import { Effort } from '../../../rewriting/effort.ts';
import { type Equation, equationsOf, sidesOf } from './clauses.ts';
import { Evaluator } from './evaluate.ts';
import type { FirstOrderGoal } from './problem.ts';
import { make, type Node, type Sort, variablesIn } from './terms.ts';
import { isComparable, randomFrom, Tester } from './testing.ts';

/** Each scale gets this many tests. */
const TESTS_AT_A_SCALE = 12;
const LARGEST_SCALE = 9;

export interface Assignment {
  readonly values: ReadonlyMap<Node, Node>;
  /** For each function among them, its results where the goal applies it. */
  readonly graphs: ReadonlyMap<Node, ReadonlyMap<Node, Node>>;
}

/** Whether each variable has values to try, and equal sides would be seen to be equal. */
function isTestable(tester: Tester, variables: readonly Node[], sides: readonly Node[]): boolean {
  const seen = new Set<Sort>();
  const hasValues = (sort: Sort): boolean => {
    if (seen.has(sort)) return true;
    seen.add(sort);
    if (sort.kind === 'function') return isComparable(sort.args[0]!) && hasValues(sort.args[1]!);
    return (
      tester.heightOf(sort) < Infinity &&
      sort.constructors.every(({ domain }) => domain.every(hasValues))
    );
  };

  return (
    variables.every(({ sort }) => hasValues(sort)) && sides.every(({ sort }) => isComparable(sort))
  );
}

/** The values of a sort that the sides spell out, as numerals do, and those one layer away. */
function valuesNear(sides: readonly Node[], sort: Sort): Node[] {
  const isValue = ({ fn, args, sort }: Node): boolean =>
    sort.constructors.includes(fn) && args.every(isValue);
  const spelt = (node: Node): Node[] => (isValue(node) ? [node] : node.args.flatMap(spelt));
  const successors = sort.constructors.filter(
    ({ domain }) => domain.length === 1 && domain[0] === sort,
  );
  const near = sides
    .flatMap(spelt)
    .filter((value) => value.sort === sort && value.args.length > 0)
    .flatMap((value) => [value, ...value.args, ...successors.map((fn) => make(fn, [value]))]);
  return [...new Set(near)].filter((value) => value.sort === sort);
}

export class Refuter {
  private readonly tester: Tester;
  private readonly isApplicable: boolean;
  private readonly variables: readonly Node[];
  private readonly sides: readonly Node[];
  private readonly refutes: (values: Node[]) => boolean;
  private best: Node[] | undefined;

  constructor(
    problem: FirstOrderGoal,
    private readonly effort: Effort,
  ) {
    const { facts, implications, goal } = problem.sequent;
    const claim = { premises: facts, conclusion: goal };
    const all = [...problem.variables.values()];
    const tester = (this.tester = new Tester(effort));
    this.sides = sidesOf([claim, ...implications].flatMap(equationsOf));
    this.variables = variablesIn(this.sides);
    this.isApplicable = problem.isComplete && isTestable(tester, all, this.sides);
    const { evaluator } = tester;
    const is = (truth: boolean, { left, right }: Equation): ((values: Node[]) => boolean) => {
      const sides = [left, right].map((side) => evaluator.compile(side, this.variables));
      return (values) => {
        const [a, b] = [sides[0]!(values), sides[1]!(values)];
        return a !== evaluator.tooLarge && b !== evaluator.tooLarge && (a === b) === truth;
      };
    };
    const conditions = [
      ...facts.map((fact) => [is(true, fact)]),
      ...implications.map(({ premises, conclusion }) => [
        ...premises.map((premise) => is(false, premise)),
        ...(conclusion ? [is(true, conclusion)] : []),
      ]),
      ...(goal ? [[is(false, goal)]] : []),
    ];
    this.refutes = (values) => conditions.every((ways) => ways.some((way) => way(values)));
  }

  /** The counterexample, as small as the effort that is left can make it. */
  shrunk(): Assignment {
    this.effort.within(Infinity, () => {
      while (this.shrink(this.best!));
    });
    const { tester, variables } = this;
    const best = this.best!;
    const graphs = new Map<Node, Map<Node, Node>>();
    // An evaluator that remembers nothing asks for every result again.
    const evaluator = new Evaluator(new Effort(Infinity), (f, x) => {
      const result = tester.resultOf(f, x);
      graphs.set(f, (graphs.get(f) ?? new Map()).set(x, result));
      return result;
    });
    for (const side of this.sides) evaluator.compile(side, variables)(best);
    return { values: new Map(variables.map((x, i) => [x, best[i]!])), graphs };
  }

  /** Whether a test finds one. The scales go round, so that any number has small and large values. */
  search(tests: number): boolean {
    const count = !this.isApplicable ? 0 : this.variables.length === 0 ? 1 : tests;
    this.effort.within(Infinity, () => {
      for (let test = 0; test < count && !this.best; test++) {
        const scale = 1 + (Math.floor(test / TESTS_AT_A_SCALE) % LARGEST_SCALE);
        const values = this.variables.map((x) => this.tester.chosen(x, test, scale));
        if (this.refutes(values)) this.best = values;
      }
      const mentioned = this.variables.map(({ sort }) => valuesNear(this.sides, sort));
      for (let test = 0; test < count && !this.best && mentioned.flat().length > 0; test++) {
        const random = randomFrom(test);
        const values = this.variables.map(
          (x, i) =>
            mentioned[i]![random(mentioned[i]!.length + 1)] ?? this.tester.chosen(x, test, 2),
        );
        if (this.refutes(values)) this.best = values;
      }
    });
    return this.best !== undefined;
  }

  /** One value at a time, and else two, since premises such as equal lengths tie them together. */
  private shrink(values: Node[]): boolean {
    const steps = (from: Node[], first: number): { next: Node[]; at: number }[] =>
      from.flatMap((value, at) =>
        at < first ? [] : this.smaller(value).map((less) => ({ next: from.with(at, less), at })),
      );
    const single = steps(values, 0);
    const found =
      single.find(({ next }) => this.refutes(next)) ??
      single.flatMap(({ next, at }) => steps(next, at + 1)).find(({ next }) => this.refutes(next));
    if (found) this.best = found.next;
    return found !== undefined;
  }

  private smaller({ fn, args, sort }: Node): Node[] {
    if (sort.kind === 'function') return [];
    if (sort.kind === 'abstract')
      return Array.from({ length: fn.index }, (_, i) => this.tester.atom(sort, i));
    const constants = sort.constructors.filter(
      (other) => other.domain.length === 0 && (args.length > 0 || other.index < fn.index),
    );
    return [
      ...constants.map((constant) => make(constant)),
      ...args.filter((part) => part.sort === sort),
      ...args.flatMap((part, i) => this.smaller(part).map((less) => make(fn, args.with(i, less)))),
    ];
  }
}
