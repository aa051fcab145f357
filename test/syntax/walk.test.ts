import test from 'ava';
import { printExpr } from '../../src/print/print.ts';
import * as build from '../../src/syntax/build.ts';
import { parseExpr } from '../../src/syntax/parse.ts';
import { sameTree } from '../../src/syntax/same-tree.ts';
import { childrenOf, holesOf, mapChildren } from '../../src/syntax/walk.ts';

test('children come in the order in which they are written', (t) => {
  const children = childrenOf(parseExpr('[a, b {c} @ x. d]'));
  t.deepEqual(
    children.map((child) => printExpr(child)),
    ['a', 'b', 'c', 'd'],
  );
});

test('mapChildren tells which names are bound in each child', (t) => {
  const mapped = mapChildren(parseExpr('[x : A = a] - b'), (_, bound) =>
    build.name(bound[0] ?? 'none'),
  );
  t.is(printExpr(mapped), '[x : none = none] - x');
});

test('a hole in a shared classifier is one hole', (t) => {
  t.deepEqual(
    holesOf(parseExpr('∀ X Y : ?k. ?b')).map(({ name }) => name),
    ['k', 'b'],
  );
});

for (const [a, b, same] of [
  ['λ x. λ y. x', 'λ a. λ b. (a)', true],
  ['λ x. λ y. x', 'λ a. λ a. a', false],
  ['λ x. y', 'λ y. y', false],
  ['λ _. y', 'λ x. y', true],
  ['f (λ x. x) x', 'f (λ y. y) y', false],
  ['ρ e @ x. P x - t', 'ρ e @ y. P y - t', true],
  ['μ f. n { c x ➔ f ·Type/f x }', 'μ g. n { c y ➔ g ·Type/g y }', true],
  ['β<x>', 'β{x}', false],
  ['f x', 'f -x', false],
]) {
  test(`${a} and ${b} are ${same ? 'the same' : 'different'}`, (t) => {
    t.is(sameTree(parseExpr(a), parseExpr(b)), same);
  });
}
