import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { printExpr, printReplacement } from '../../src/print/print.ts';
import { parseExpr } from '../../src/syntax/parse.ts';
import type { Expr } from '../../src/syntax/tree.ts';
import { holesOf, mapChildren } from '../../src/syntax/walk.ts';
import { runs, shape, trees } from '../syntax/arbitraries.ts';

function fill(source: string, replacement: Expr, index = 0, width = 100) {
  const root = parseExpr(source);
  const hole = holesOf(root)[index]!;
  const text = printReplacement(source, root, hole, replacement, { width });
  return source.slice(0, hole.start) + text + source.slice(hole.end);
}

for (const [source, replacement, expected] of [
  ['●', 'λ x. ●', 'λ x. ●'],
  ['λ x. ●', 'f x', 'λ x. f x'],
  ['f ●', 'g x', 'f (g x)'],
  ['f ●', 'λ x. x', 'f (λ x. x)'],
  ['f (●)', 'g x', 'f (g x)'],
  ['f ( -- why\n  ● )', 'g x', 'f ( -- why\n  g x )'],
  ['f ( -- why (\n  ● a)', 'λ x. x', 'f ( -- why (\n  (λ x. x) a)'],
  ['● a', 'f x', 'f x a'],
  ['●.1', 'f x', '(f x).1'],
  ['f●', 'x', 'f(x)'],
  ['ρ ● - t', 'ς e', 'ρ ς e - t'],
  ['ρ e @ x. ● - t', 'P -x', 'ρ e @ x. (P -x) - t'],
  ['φ e - ● {u}', 'β', 'φ e - (β) {u}'],
  ['{● ≃ b}', 'λ x. x', '{λ x. x ≃ b}'],
  ['● ≃ b', 'λ x. x', '(λ x. x) ≃ b'],
  ['a ≃ ● ➔ B', 'λ x. x', 'a ≃ (λ x. x) ➔ B'],
  ['● ➔ B', 'A ➔ A', '(A ➔ A) ➔ B'],
  ['A ➔ ●', 'A ➔ A', 'A ➔ A ➔ A'],
  ['∀ X Y : ●. X', '★ ➔ ★', '∀ X Y : ★ ➔ ★. X'],
  ['let x = ● in x', 'f in', 'let x = (f in) in x'],
]) {
  test(`${replacement} in ${JSON.stringify(source)}`, (t) => {
    t.is(fill(source, parseExpr(replacement)), expected);
  });
}

test("a long replacement is indented from its hole's line", (t) => {
  const replacement = parseExpr('ρ first - ρ second - ρ third - β');
  t.is(
    fill('λ x.\n    ●', replacement, 0, 30),
    'λ x.\n    ρ first -\n    ρ second -\n    ρ third -\n    β',
  );
});

test('the text around a replacement keeps its meaning', (t) => {
  const property = fc.property(trees, trees, fc.nat(), (tree, replacement, pick) => {
    const source = printExpr(tree);
    const root = parseExpr(source);
    const holes = holesOf(root);
    fc.pre(holes.length > 0);
    const index = pick % holes.length;
    const put = (expr: Expr): Expr =>
      expr === holes[index] ? replacement : mapChildren(expr, put);
    const filled = fill(source, replacement, index);
    assert.deepEqual(shape(parseExpr(filled)), shape(put(root)), filled);
  });
  t.notThrows(() => fc.assert(property, runs(200)));
});
