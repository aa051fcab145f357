// Theory exploration, as in QuickSpec, but directed by a stuck goal: small terms are enumerated up
// to their values in tests, and serve as right sides for the goal's own patterns, or as conditions.

import type { Effort } from '../../../rewriting/effort.ts';
import {
  type Clause,
  type Equation,
  equationsOf,
  instantiated,
  mapSides,
  sidesOf,
  variablesOf,
} from './clauses.ts';
import { occurrencesOf } from './generalise.ts';
import { isComparable, type Tester, TESTS } from './testing.ts';
import {
  exceeds,
  type Fn,
  isCall,
  isVariable,
  make,
  mix,
  type Node,
  replace,
  type Sort,
  substitute,
  subtermsIn,
  supplyAvoiding,
  unfold,
} from './terms.ts';

/** Terms that agree in so many tests count as one. */
const FINGERPRINT = 14;
/** The lemmas that induction needs have small left sides. */
const MOST_SYMBOLS_IN_PATTERN = 4;
const MOST_VARIABLES = 4;
/** How much larger than its left side a right side may be, as when a product is distributed. */
const GROWTH = 4;
const LARGEST_CONDITION = 4;
const MOST_TERMS_OF_A_SIZE = 400;

/** The terms over some variables, by size, with one for each behaviour. */
interface Bank {
  readonly levels: Node[][];
  readonly fingerprints: Set<number>;
}

export class Explorer {
  private readonly banks = new Map<string, Bank>();
  private readonly symbols: readonly Fn[];

  constructor(
    private readonly tester: Tester,
    private readonly effort: Effort,
    vocabulary: Iterable<Fn>,
  ) {
    this.symbols = [...vocabulary].filter(
      ({ kind, definition }) =>
        kind === 'constructor' ||
        kind === 'apply' ||
        (kind === 'function' && 'subject' in definition!.tree),
    );
  }

  /** Equations for `pattern` whose right sides have arguments no larger than `reach`. */
  equationsFor(pattern: Node, reach: number): Equation[] {
    const { tester } = this;
    const fresh = supplyAvoiding(pattern.variables);
    const matters = (x: Node): boolean =>
      !tester.survives({
        premises: [],
        conclusion: { left: pattern, right: replace(pattern, x, fresh(x.sort)) },
      });
    const variables = pattern.variables.filter(matters);
    const levels = this.levelsOver(variables, reach);
    const found: Node[] = [];
    const consider = (right: Node): void => {
      if (
        right !== pattern &&
        tester.survives({ premises: [], conclusion: { left: pattern, right } })
      )
        found.push(right);
    };
    for (const x of variables) if (x.sort === pattern.sort) consider(x);
    const tests = this.telling(pattern);
    if (tests.length === 0) return [];
    const isUseful = (right: Node): boolean =>
      exceeds(pattern, right, false) ||
      (right.size <= pattern.size && !exceeds(right, pattern, false));
    for (let size = 1; size <= pattern.size + GROWTH; size++) {
      if (found.some((right) => exceeds(pattern, right, false))) break;
      for (const fn of this.symbols) {
        if (fn.sort !== pattern.sort) continue;
        this.eachTuple(levels, fn.domain, size - 1, (args) => {
          this.effort.spend(0.3);
          if (!variables.every((x) => args.some((part) => part.variables.includes(x)))) return;
          const agrees = (test: number): boolean =>
            tester.evaluator.call(
              fn,
              args.map((part) => tester.valueOf(part, test)),
            ) === tester.valueOf(pattern, test);
          if (tests.every(agrees)) consider(make(fn, [...args]));
        });
      }
    }
    return found
      .filter(isUseful)
      .slice(0, 2)
      .map((right) => ({ left: pattern, right }));
  }

  /** A few tests in which `node` has a value, the larger values first, as few terms have those. */
  private telling(node: Node): number[] {
    const { tester } = this;
    return Array.from({ length: FINGERPRINT }, (_, test) => test)
      .filter(
        (test) =>
          tester.valueOf(node, test).size < 40 &&
          tester.valueOf(node, test) !== tester.evaluator.tooLarge,
      )
      .sort((a, b) => tester.valueOf(node, b).size - tester.valueOf(node, a).size)
      .slice(0, 4);
  }

  /**
   * Where making variables of the goal's calls gives a false claim: that claim under a condition that
   * saves it, and the goal's own instance of the condition.
   */
  conditionalsFor(goal: Clause): Clause[] {
    const { conclusion } = goal;
    if (!conclusion || !this.tester.isSupported(goal)) return [];
    const sides = [conclusion.left, conclusion.right];
    const calls = [...subtermsIn(sides)].filter((node) => isCall(node) && !sides.includes(node));
    const claim = { premises: [], conclusion };
    const repeated = calls.filter((call) => occurrencesOf(call, claim) > 1);
    const innermost = calls.filter(({ args }) => ![...subtermsIn(args)].some(isCall));
    return [repeated, innermost].flatMap((parts) => {
      const fresh = supplyAvoiding(variablesOf(goal));
      const abstraction = new Map(parts.map((part) => [part, fresh(part.sort)]));
      const general = instantiated(claim, abstraction);
      const meaning = new Map([...abstraction].map(([part, x]) => [x, part]));
      const condition =
        parts.length > 0 ? this.conditionFor(general, goal.premises, meaning) : undefined;
      if (!condition) return [];
      const instance = mapSides(condition, (side) => substitute(side, meaning));
      return [
        { ...general, premises: [condition] },
        { ...goal, conclusion: instance },
      ];
    });
  }

  /** An equation that fails wherever `claim` does, and that `premises` imply under `meaning`. */
  private conditionFor(
    claim: Clause,
    premises: readonly Equation[],
    meaning: ReadonlyMap<Node, Node>,
  ): Equation | undefined {
    const { tester } = this;
    const tests = Array.from({ length: TESTS }, (_, test) => test);
    const failures = tests.filter((test) => tester.fails(claim, test));
    const met = tests.filter((test) => tester.meets(premises, test)).slice(0, FINGERPRINT);
    const variables = variablesOf(claim);
    if (failures.length === 0 || variables.length > MOST_VARIABLES) return undefined;
    const classes = new Map<number, Node[]>();
    const own = sidesOf(equationsOf(claim));
    for (const left of this.levelsOver(variables, LARGEST_CONDITION).flat()) {
      if (!isComparable(left.sort) || (isCall(left) && own.includes(left))) continue;
      const key = this.fingerprint(substitute(left, meaning), met);
      const others = classes.get(key) ?? [];
      classes.set(key, [...others, left]);
      for (const right of isCall(left) ? others : []) {
        if (isVariable(right) || left.size + right.size > LARGEST_CONDITION + 1) continue;
        const condition = { left, right };
        if (failures.some((test) => tester.holdsIn(condition, test))) continue;
        const conclusion = mapSides(condition, (side) => substitute(side, meaning));
        if (conclusion.left === conclusion.right || !tester.survives({ premises, conclusion }))
          continue;
        if (tester.isSupported({ ...claim, premises: [condition] })) return condition;
      }
    }
    return undefined;
  }

  private fingerprint(node: Node, tests: readonly number[]): number {
    return tests.reduce(
      (hash, test) => mix(hash, this.tester.valueOf(node, test).hash),
      node.sort.id,
    );
  }

  private levelsOver(variables: readonly Node[], largest: number): Node[][] {
    const key = variables
      .map(({ hash }) => hash)
      .sort()
      .join();
    const bank = this.banks.get(key) ?? { levels: [[]], fingerprints: new Set<number>() };
    this.banks.set(key, bank);
    const { levels, fingerprints } = bank;
    const tests = Array.from({ length: FINGERPRINT }, (_, test) => test);
    while (levels.length <= largest) {
      const level: Node[] = levels.length === 1 ? [...variables] : [];
      for (const x of level) fingerprints.add(this.fingerprint(x, tests));
      for (const fn of this.symbols) {
        this.eachTuple(levels, fn.domain, levels.length - 1, (args) => {
          if (level.length >= MOST_TERMS_OF_A_SIZE) return;
          this.effort.spend(3);
          const node = make(fn, [...args]);
          const step = unfold(node);
          if (step && 'body' in step && step.body.fn.kind !== 'match') return;
          const fingerprint = this.fingerprint(node, tests);
          if (!fingerprints.has(fingerprint)) level.push(node);
          fingerprints.add(fingerprint);
        });
      }
      levels.push(level);
    }
    return levels.slice(0, largest + 1);
  }

  /** Each tuple of these sorts whose sizes add up to `size`. The array is reused. */
  private eachTuple(
    levels: readonly Node[][],
    sorts: readonly Sort[],
    size: number,
    visit: (args: readonly Node[]) => void,
    args: Node[] = [],
  ): void {
    const left = sorts.length - args.length;
    if (left === 0) return size === 0 ? visit(args) : undefined;
    const sort = sorts[args.length];
    for (let own = left === 1 ? size : 1; own <= size - left + 1 && own < levels.length; own++) {
      for (const node of levels[own]!) {
        if (node.sort !== sort) continue;
        args.push(node);
        this.eachTuple(levels, sorts, size - own, visit, args);
        args.pop();
      }
    }
  }
}

/** The tops of `call`, with variables for what is cut off, numbered in order. */
export function patternsOf(call: Node, effort: Effort): Node[] {
  if (!isComparable(call.sort)) return [];
  type Top = { node: Node; args?: Top[] };
  const symbolsIn = ({ args }: Top): number =>
    args ? args.reduce((n, top) => n + symbolsIn(top), 1) : 0;
  const topsOf = (node: Node, most: number): Top[] => {
    if (most === 0 || isVariable(node) || node.fn.kind === 'match') return [{ node }];
    let tops: Top[] = [{ node, args: [] }];
    for (const part of node.args)
      tops = tops.flatMap((top) =>
        topsOf(part, most - symbolsIn(top)).map((next) => ({ node, args: [...top.args!, next] })),
      );
    return [{ node }, ...tops];
  };
  const found = new Set<Node>();

  for (const top of topsOf(call, MOST_SYMBOLS_IN_PATTERN).slice(1)) {
    for (const isLinear of [true, false]) {
      const [fresh, named] = [supplyAvoiding([]), new Map<Node, Node>()];
      const build = ({ node, args }: Top): Node => {
        if (args) return make(node.fn, args.map(build));
        if (isLinear || !named.has(node)) named.set(node, fresh(node.sort));
        return named.get(node)!;
      };
      const pattern = build(top);
      effort.spend(10);
      if (pattern.variables.length <= MOST_VARIABLES) found.add(pattern);
    }
  }
  return [...found];
}
