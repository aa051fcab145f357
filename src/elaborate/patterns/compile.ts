// From clauses to a case tree, after Maranget, and from that to a matcher. No types are consulted,
// so a match is the same term in an equation as it is in a program.

import { beta, lam, TOP } from '../../core/build.ts';
import {
  bindersOf,
  type CaseTree,
  erasureOfTree,
  fieldAt,
  isOtherNumeral,
  keptFieldsAt,
  matchers,
  type Occurrence,
  type Pattern,
  scrutineeAt,
  THEN,
  type Subroutine,
  type Switch,
  type Variants,
} from '../../core/case-tree.ts';
import { memo } from '../../core/memo.ts';
import { LARGEST_COUNTED, literalOf } from '../../core/numerals.ts';
import { lambdas } from '../../core/quote.ts';
import { variables } from '../../core/telescope.ts';
import { spend } from '../../kernel/budget.ts';
import { define } from '../../kernel/definitions.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { fail } from '../failure.ts';
import { unbilled } from '../scoped.ts';

type Test = Extract<Pattern, { kind: 'constructor' }>;

interface Row {
  readonly leaf: Extract<CaseTree, { kind: 'leaf' }>;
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
    if (a.variants.numeral) return !isOtherNumeral(b, a.variants);
    if (b.variants.numeral) return !isOtherNumeral(a, b.variants);
    return a.variants === b.variants && a.index === b.index && overlap(a.fields, b.fields);
  });
}

/** A subtree with this many ends, leaves or calls of others, becomes a subroutine. */
const LARGE = 16;

function treeOf(all: readonly Row[], shared: Map<string, Switch>, isRoot = false): CaseTree {
  spend(all.length);
  const last = all.findIndex(({ tests }) => tests.size === 0);
  if (all.length === 0 || last === 0) return all[0]?.leaf ?? { kind: 'missing' };
  const rows = last < 0 ? all : all.slice(0, last + 1);
  const key = rows.map(({ leaf, tests }) => [leaf.clause, ...tests.keys()]).join(';');
  return memo(shared, key, () => {
    const node = switchOn(rows, shared);
    const isLarge = !isRoot && endsOf(node) >= LARGE;
    return isLarge ? { ...node, subroutine: subroutineFor(node) } : node;
  });
}

function switchOn(rows: readonly Row[], shared: Map<string, Switch>): Switch {
  const first = rows[0]!;
  // A clause holds by β only if nothing is inspected that it leaves open, so the occurrence to
  // inspect is the one that the longest run of such clauses needs.
  const disjoint = rows.filter(({ isDisjoint }) => isDisjoint);
  const need = (occurrence: Occurrence): number => {
    const run = disjoint.findIndex(({ tests }) => !tests.has(occurrence));
    return run < 0 ? disjoint.length : run;
  };
  const numeralAt = (occurrence: Occurrence): Test | undefined =>
    rows.find(({ tests }) => tests.get(occurrence)?.variants.numeral)?.tests.get(occurrence);
  // One that is too large to count comes last, as no other clause could then take it apart.
  const early = [...first.tests.keys()].filter((at) => {
    const numeral = numeralAt(at)?.variants.numeral;
    return !numeral || literalOf(numeral.term)!.value <= LARGEST_COUNTED;
  });
  const occurrence = (early.length > 0 ? early : [...first.tests.keys()]).reduce((a, b) =>
    need(b) > need(a) ? b : a,
  );
  // A large numeral is tested while the number is still whole, so that a clause can know it.
  const { variants } = numeralAt(occurrence) ?? first.tests.get(occurrence)!;
  const specialised = (row: Row, index: number): Row[] => {
    const test = row.tests.get(occurrence);
    if (!test) return [row];
    if (variants.numeral && test.variants !== variants)
      return index === 0 && isOtherNumeral(test, variants) ? [] : [row];
    if (test.variants !== variants)
      fail('bad-pattern', test.at, 'An earlier clause has a constructor of another type here.');
    if (test.index !== index) return [];
    const inner = testsOf(test.fields, (field) => fieldAt(occurrence, index, field));
    const tests = [...row.tests].flatMap((each) => (each[0] === occurrence ? inner : [each]));
    return [{ ...row, tests: new Map(tests) }];
  };
  const rowsFor = (index: number): Row[] => rows.flatMap((row) => specialised(row, index));
  const branches = variants.constructors.map((_, index) => treeOf(rowsFor(index), shared));
  return { kind: 'switch', occurrence, variants, branches };
}

const endsOf = ({ branches }: Switch): number =>
  branches.reduce((sum, x) => sum + (x.kind === 'switch' && !x.subroutine ? endsOf(x) : 1), 0);

function subroutineFor(node: Switch): Subroutine {
  const [used, bound, reached] = [new Set<Occurrence>(), new Set<Occurrence>(), new Set<number>()];
  const visit = (tree: CaseTree): void => {
    if (tree.kind === 'missing') return;
    const end =
      tree.kind === 'leaf'
        ? { occurrences: tree.variables, clauses: [tree.clause] }
        : tree.subroutine;
    end?.occurrences.forEach((each) => used.add(each));
    end?.clauses.forEach((each) => reached.add(each));
    if (tree.kind === 'leaf' || end) return;
    used.add(tree.occurrence);
    tree.branches.forEach((branch, i) => {
      for (const field of keptFieldsAt(tree.occurrence, tree.variants, i)) bound.add(field);
      visit(branch);
    });
  };
  visit(node);
  const [occurrences, clauses] = [[...used].filter((each) => !bound.has(each)), [...reached]];
  return { head: defineTree(node, occurrences, clauses), occurrences, clauses };
}

function defineTree(tree: CaseTree, occurrences: Occurrence[], clauses: number[]): Head {
  const [values, handlers] = [variables(occurrences.length), variables(clauses.length, 'k')];
  const known = new Map(occurrences.map((each, i) => [each, values[i]!.term]));
  const alternatives: Term[] = [];
  clauses.forEach((clause, i) => (alternatives[clause] = handlers[i]!.term));
  const body = erasureOfTree(tree, known, alternatives);
  return define('match', TOP, beta(lambdas([...values, ...handlers], body)));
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
  return memo(known, key, () => unbilled(() => defineMatcher(clauses, scrutineeCount)));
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
    new Map(),
    true,
  );
  const scrutinees = Array.from({ length: scrutineeCount }, (_, i) => scrutineeAt(i));
  const head = defineTree(tree, scrutinees, [...clauses.keys()]);
  matchers.set(head, { scrutineeCount, clauses, tree });
  return head;
}

/** A clause as its matcher takes it, from its erased body. */
export const alternative = (kept: readonly Head[], body: Term, form?: string): Term =>
  kept.length > 0 ? lambdas(kept, body) : lam(form === 'if' ? THEN : '_', body);
