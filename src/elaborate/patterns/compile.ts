// From clauses to a case tree, after Maranget, and from that to a matcher. No types are consulted,
// so a match is the same term in an equation as it is in a program.

import { beta, lam, termsOf, TOP } from '../../core/build.ts';
import {
  bindersOf,
  type CaseTree,
  erasureOfTree,
  fieldAt,
  matchers,
  type Occurrence,
  type Pattern,
  scrutineeAt,
  THEN,
  type Variants,
} from '../../core/case-tree.ts';
import { lambdas } from '../../core/quote.ts';
import { spend } from '../../kernel/budget.ts';
import { define } from '../../kernel/definitions.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { fail } from '../failure.ts';
import { unbilled } from '../scoped.ts';
import { variables } from './destructor.ts';

type Test = Extract<Pattern, { kind: 'constructor' }>;

interface Row {
  readonly leaf: CaseTree;
  /** The constructors that it still asks for, from left to right. */
  readonly tests: ReadonlyMap<Occurrence, Test>;
  /** Whether no earlier clause matches anything that it does. */
  readonly isDisjoint: boolean;
}

const testsOf = (
  patterns: readonly Pattern[],
  place: (position: number) => Occurrence,
): [Occurrence, Test][] =>
  patterns.flatMap((each, i) => (each.kind === 'constructor' ? [[place(i), each]] : []));

function overlap(ours: readonly Pattern[], theirs: readonly Pattern[]): boolean {
  spend();
  return ours.every((a, i) => {
    const b = theirs[i]!;
    if (a.kind === 'variable' || b.kind === 'variable') return true;
    return a.variants === b.variants && a.index === b.index && overlap(a.fields, b.fields);
  });
}

function treeOf(rows: readonly Row[]): CaseTree {
  spend(rows.length);
  const [first] = rows;
  if (!first) return { kind: 'missing' };
  if (first.tests.size === 0) return first.leaf;

  // A clause holds by β only if nothing is inspected that it leaves open, so the occurrence to
  // inspect is the one that the longest run of such clauses needs.
  const disjoint = rows.filter(({ isDisjoint }) => isDisjoint);
  const need = (occurrence: Occurrence): number => {
    const run = disjoint.findIndex(({ tests }) => !tests.has(occurrence));
    return run < 0 ? disjoint.length : run;
  };
  const occurrence = [...first.tests.keys()].reduce((a, b) => (need(b) > need(a) ? b : a));
  const { variants } = first.tests.get(occurrence)!;
  const specialised = (row: Row, index: number): Row[] => {
    const test = row.tests.get(occurrence);
    if (!test) return [row];
    if (test.variants !== variants)
      fail('bad-pattern', test.at, 'An earlier clause has a constructor of another type here.');
    if (test.index !== index) return [];
    const inner = testsOf(test.fields, (field) => fieldAt(occurrence, index, field));
    const tests = [...row.tests].flatMap((each) => (each[0] === occurrence ? inner : [each]));
    return [{ ...row, tests: new Map(tests) }];
  };
  const branches = variants.constructors.map((_, index) =>
    treeOf(rows.flatMap((row) => specialised(row, index))),
  );
  return { kind: 'switch', occurrence, variants, branches };
}

/** Those of matches with no constructor in them. The others belong to their first one's type. */
const irrefutable = new Map<string, Head>();

/** Matches with the same patterns share their matcher, so that they look alike to rewriting. */
export function matcherFor(clauses: readonly (readonly Pattern[])[], scrutineeCount: number): Head {
  let owner: Variants | undefined;
  const outline = (pattern: Pattern): unknown => {
    if (pattern.kind === 'variable') return pattern.name === '_';
    owner ??= pattern.variants;
    return [pattern.variants.constructors[pattern.index]!.head.order, pattern.fields.map(outline)];
  };
  const key = JSON.stringify([scrutineeCount, clauses.map((clause) => clause.map(outline))]);
  const known = owner?.matchers ?? irrefutable;
  if (!known.has(key))
    known.set(
      key,
      unbilled(() => defineMatcher(clauses, scrutineeCount)),
    );
  return known.get(key)!;
}

function defineMatcher(clauses: readonly (readonly Pattern[])[], scrutineeCount: number): Head {
  const tree = treeOf(
    clauses.map((patterns, clause) => {
      const kept = bindersOf(patterns).filter(({ mode }) => mode === 'plain');
      return {
        leaf: { kind: 'leaf', clause, variables: kept.map(({ occurrence }) => occurrence) },
        tests: new Map(testsOf(patterns, scrutineeAt)),
        isDisjoint: !clauses.slice(0, clause).some((earlier) => overlap(earlier, patterns)),
      };
    }),
  );
  const [scrutinees, alternatives] = [variables(scrutineeCount), variables(clauses.length, 'k')];
  const known = new Map(scrutinees.map(({ term }, i) => [scrutineeAt(i), term]));
  const body = erasureOfTree(tree, known, termsOf(alternatives));
  const head = define('match', TOP, beta(lambdas([...scrutinees, ...alternatives], body)));
  matchers.set(head, { scrutineeCount, clauses, tree });
  return head;
}

/** A clause as its matcher takes it, from its erased body. */
export const alternative = (kept: readonly Head[], body: Term, form?: string): Term =>
  kept.length > 0 ? lambdas(kept, body) : lam(form === 'if' ? THEN : '_', body);
