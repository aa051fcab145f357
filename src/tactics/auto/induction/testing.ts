// Random testing, as in QuickCheck, from fixed seeds. Each variable has one value in each test, so
// a term remembers its values and conjectures that share terms share the work.

import type { Effort } from '../../../rewriting/effort.ts';
import { type Clause, type Equation, equationsOf, sizeOf, variablesOf } from './clauses.ts';
import { Evaluator } from './evaluate.ts';
import { atom, type Fn, isVariable, make, mix, type Node, type Sort } from './terms.ts';

/** Enough to meet a few premises at once now and then. */
export const TESTS = 160;
const LEAST_SUPPORT = 6;
/** Where values grow fast, only 0 and 1 can be tested, and nearly anything holds of those. */
const LEAST_VERDICTS = 3;
const SMALL_VALUE = 30;
/** The sizes of values in successive tests. Small ones meet premises; larger ones tell terms apart. */
const SCALES = [4, 3, 5, 2, 3, 4, 2, 1, 3, 6, 2, 3];
/** Few, so that elements are often equal. */
const ABSTRACT_VALUES = 4;
/** One variable in so many takes a value that others of its sort may take too. */
const SHARING = 6;

/** Numbers below a bound. */
export type Random = (bound: number) => number;

export function randomFrom(seed: number): Random {
  let count = 0;
  return (bound) => (mix(mix(seed, ++count), seed) >>> 4) % bound;
}

export class Tester {
  readonly evaluator: Evaluator;
  private readonly atoms = new Map<string, Node>();
  private readonly heights = new Map<Sort, number>();

  constructor(private readonly effort: Effort) {
    this.evaluator = new Evaluator(effort, (f, x) => this.resultOf(f, x));
  }

  valueOf(node: Node, test: number): Node {
    const known = node.values?.[test];
    if (known) return known;
    const value = isVariable(node)
      ? this.chosen(node, test, SCALES[test % SCALES.length]!)
      : this.evaluator.call(
          node.fn,
          node.args.map((part) => this.valueOf(part, test)),
        );
    return ((node.values ??= [])[test] = value);
  }

  /** Nothing if a side is too large to compute. */
  holdsIn({ left, right }: Equation, test: number): boolean | undefined {
    const a = this.valueOf(left, test);
    const b = this.valueOf(right, test);
    const { tooLarge } = this.evaluator;
    if (a !== tooLarge && b !== tooLarge) return a === b;
    // A call that outgrows small arguments has, most likely, a large result.
    const [side, other] = a === tooLarge ? [left, b] : [right, a];
    const isLarge =
      side.sort.isRecursive && side.args.every((part) => this.valueOf(part, test) !== tooLarge);
    return isLarge && other !== tooLarge && other.size < SMALL_VALUE ? false : undefined;
  }

  meets(premises: readonly Equation[], test: number): boolean {
    for (const premise of premises) if (!this.holdsIn(premise, test)) return false;
    return true;
  }

  fails({ premises, conclusion }: Clause, test: number): boolean {
    this.effort.spend(0.3);
    return this.meets(premises, test) && (!conclusion || this.holdsIn(conclusion, test) === false);
  }

  survives(clause: Clause): boolean {
    this.effort.spend(sizeOf(clause));
    // Premises that no test meets may only be rare.
    const count = clause.conclusion ? TESTS : 3 * TESTS;
    for (let test = 0; test < count; test++) if (this.fails(clause, test)) return false;
    return true;
  }

  /** Whether enough tests meet the premises for survival to mean something. */
  isSupported({ premises, conclusion }: Clause): boolean {
    let met = conclusion ? 0 : LEAST_SUPPORT;
    for (let test = 0; test < TESTS && met < LEAST_SUPPORT; test++)
      met += Number(this.meets(premises, test));
    return met === LEAST_SUPPORT;
  }

  /** Whether most of the different tests that may meet the premises came to a verdict. */
  isConclusive(clause: Clause): boolean {
    const variables = variablesOf(clause);
    const verdicts = new Map<number, boolean>();
    for (let test = 0; test < TESTS; test++) {
      const results = equationsOf(clause).map((equation) => this.holdsIn(equation, test));
      if (results.slice(0, clause.premises.length).includes(false)) continue;
      const values = variables.reduce((hash, x) => mix(hash, this.valueOf(x, test).hash), 0);
      verdicts.set(values, !results.includes(undefined));
    }
    const decided = [...verdicts.values()].filter(Boolean).length;
    return 2 * decided >= verdicts.size && (!clause.conclusion || decided >= LEAST_VERDICTS);
  }

  chosen(x: Node, test: number, scale: number): Node {
    this.effort.spend(4 * scale);
    const own = randomFrom(mix(x.hash, test));
    const random = own(SHARING) === 0 ? randomFrom(mix(x.sort.id, test)) : own;
    return this.generate(x.sort, random(scale + 1), scale, random);
  }

  /** The value of an arbitrary function is drawn from a seed that its argument determines. */
  resultOf(f: Node, argument: Node): Node {
    const random = randomFrom(mix(f.fn.index, argument.hash));
    return this.generate(f.sort.args[1]!, random(3), 2, random);
  }

  /** About `size` recursive constructors, whose other fields have sizes below `scale`. */
  generate(sort: Sort, size: number, scale: number, random: Random): Node {
    if (sort.kind !== 'data')
      return this.atom(
        sort,
        random(sort.kind === 'function' ? 1 << 12 : Math.min(scale + 1, ABSTRACT_VALUES)),
      );
    const own = this.heightOf(sort);
    const grows = (fn: Fn): boolean => fn.domain.some((part) => this.heightOf(part) >= own);
    const fitting = sort.constructors.filter((fn) =>
      sort.isRecursive ? grows(fn) === size > 0 : scale > 0 || !grows(fn),
    );
    const options = fitting.length > 0 ? fitting : sort.constructors;
    const fn = options[random(options.length)]!;
    let parts = fn.domain.filter((part) => part === sort).length;
    let left = size - 1;
    const fields = fn.domain.map((part) => {
      if (part !== sort) {
        const inner = sort.isRecursive ? Math.min(scale - 1, 3) : scale;
        return this.generate(part, random(Math.max(inner, 0) + 1), Math.max(inner, 0), random);
      }
      const share = --parts === 0 ? left : random(left + 1);
      left -= share;
      return this.generate(part, share, scale, random);
    });
    return make(fn, fields);
  }

  atom(sort: Sort, index: number): Node {
    const key = `${sort.id} ${index}`;
    if (!this.atoms.has(key))
      this.atoms.set(key, atom(mix(index + 7, sort.id), 'constructor', sort, index));
    return this.atoms.get(key)!;
  }

  /** That of its least value; infinite if it has none that is finite. */
  heightOf(sort: Sort, above: readonly Sort[] = []): number {
    if (sort.kind !== 'data') return sort.args[1] ? this.heightOf(sort.args[1], above) : 0;
    if (above.includes(sort)) return Infinity;
    const known = above.length === 0 ? this.heights.get(sort) : undefined;
    if (known !== undefined) return known;
    const under = (part: Sort): number => this.heightOf(part, [...above, sort]);
    const height =
      1 + Math.min(...sort.constructors.map(({ domain }) => Math.max(0, ...domain.map(under))));
    if (above.length === 0) this.heights.set(sort, height);
    return height;
  }
}

/** Whether no function is in its values. Functions may be equal and yet be told apart by a test. */
export function isComparable(sort: Sort, seen = new Set<Sort>()): boolean {
  if (seen.has(sort)) return true;
  seen.add(sort);
  const fields = sort.constructors.flatMap(({ domain }) => domain);
  return sort.kind !== 'function' && fields.every((part) => isComparable(part, seen));
}
