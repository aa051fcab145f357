// What a stuck goal suggests: the ways to conjecture, each with what it costs.

import { memo, once } from '../../../core/memo.ts';
import type { Effort } from '../../../rewriting/effort.ts';
import {
  canonical,
  type Clause,
  clauseKey,
  type Equation,
  equationsOf,
  mapSides,
  sidesOf,
  sizeOf,
} from './clauses.ts';
import { Explorer, patternsOf } from './explore.ts';
import { Generaliser } from './generalise.ts';
import type { Saturated } from './sequent.ts';
import { type Fn, isCall, isVariable, match, type Node, substitute, subtermsIn } from './terms.ts';
import { isComparable, type Tester } from './testing.ts';

/** A way to find conjectures. It is worked out at most once, when its turn comes. */
export interface Suggestion {
  /** How long its turn may wait, on the scale of the sizes of conjectures. */
  readonly delay: number;
  /** How much less likely its conjectures are than their sizes say. */
  readonly doubt: number;
  /** For an equation with a given left side: that side, which is of no interest once it rewrites. */
  readonly pattern?: Node;
  readonly conjectures: () => readonly Clause[];
}

/** The sizes of the arguments of an enumerated right side, at first and much later. */
const REACH = { first: 3, later: 5 };

/** The premises that keep lemmas from rewriting the goal. */
function lackingPremises({ goal, simplifier }: Saturated): Equation[] {
  return [...subtermsIn(sidesOf(goal ? [goal] : []))].flatMap((call) =>
    simplifier.lemmas.at(call).flatMap(({ rule, from, use }) => {
      const bindings = new Map<Node, Node>();
      if (
        use === 'never' ||
        rule.premises.length === 0 ||
        !match(from, call, rule.variables, bindings)
      )
        return [];
      if (bindings.size < rule.variables.length) return [];
      const normal = (side: Node): Node => simplifier.normalise(substitute(side, bindings)).right;
      return rule.premises
        .map((premise) => mapSides(premise, normal))
        .filter(({ left, right }) => left !== right);
    }),
  );
}

export class Conjecturer {
  private readonly generaliser: Generaliser;
  private readonly explorer: Explorer;
  private readonly known = new Map<string | Node, readonly Suggestion[]>();
  private readonly patterns = new Map<Node, readonly Node[]>();

  constructor(
    private readonly tester: Tester,
    private readonly effort: Effort,
    vocabulary: Iterable<Fn>,
  ) {
    this.generaliser = new Generaliser(tester);
    this.explorer = new Explorer(tester, effort, vocabulary);
  }

  /** The same goal, or the same pattern in another goal, gives the same objects. */
  suggestionsFor(stuck: Saturated): Suggestion[] {
    const { premises, goal } = stuck;
    if (
      !sidesOf(equationsOf({ premises, conclusion: goal })).every(({ sort }) => isComparable(sort))
    )
      return [];
    const forms = stuck.variants().map(([a, b]) => ({ left: a.right, right: b.right }));
    const lacking = lackingPremises(stuck);
    const calls = [...subtermsIn(sidesOf([...forms, ...lacking, ...premises]))].filter(isCall);
    this.effort.spend(10 * calls.length);
    return [
      ...(goal ? [...forms, ...lacking] : [undefined]).flatMap((conclusion) =>
        this.fromGoal(canonical({ premises, conclusion })),
      ),
      ...calls
        .flatMap((call) => this.patternsOf(call))
        .flatMap((pattern) => this.fromPattern(pattern)),
      ...premises.flatMap((premise) => this.fromRelation(premise)),
    ];
  }

  private fromGoal(goal: Clause): readonly Suggestion[] {
    const { generaliser, explorer, tester } = this;
    this.effort.spend(3 * sizeOf(goal));
    return memo(this.known, clauseKey(goal), () => {
      const cores = once(() => (tester.survives(goal) ? generaliser.cores(goal) : []));
      const general = once(() => cores().map((core) => generaliser.bySubterms(core)));
      const wait = Math.floor(sizeOf(goal) / 5);
      return [
        // The most general form is the likeliest to have an induction hypothesis that fits.

        {
          delay: wait + 1,
          doubt: 0,
          conjectures: once(() => general().map((each) => generaliser.apart(each))),
        },
        { delay: wait + 2, doubt: 2, conjectures: general },
        {
          delay: wait + 8,
          doubt: 0,
          conjectures: once(() => cores().flatMap((core) => explorer.conditionalsFor(core))),
        },
      ];
    });
  }

  /** An enumerated equation may be beside the point, as a generalisation cannot be. */
  private fromPattern(pattern: Node): readonly Suggestion[] {
    const within = (reach: number, delay: number): Suggestion => ({
      delay: 2 * pattern.size + delay,
      doubt: 1,
      pattern,
      conjectures: once(() =>
        this.explorer
          .equationsFor(pattern, reach)
          .map((conclusion) => ({ premises: [], conclusion })),
      ),
    });
    return memo(this.known, pattern, () => [within(REACH.first, 0), within(REACH.later, 16)]);
  }

  /** That a relation which holds of two variables makes them equal, as a test of equality does. */
  private fromRelation(premise: Equation): readonly Suggestion[] {
    const [left, right, third] = premise.left.args;
    if (!left || !right || third || left === right || left.sort !== right.sort) return [];
    if (!isVariable(left) || !isVariable(right) || premise.right.args.length > 0) return [];
    const clause = canonical({ premises: [premise], conclusion: { left, right } });
    const conjectures = once(() => [clause].filter((each) => this.tester.survives(each)));
    return memo(this.known, `relation ${clauseKey(clause)}`, () => [
      { delay: 2, doubt: 0, conjectures },
    ]);
  }

  private patternsOf(call: Node): readonly Node[] {
    return memo(this.patterns, call, () => patternsOf(call, this.effort));
  }
}
