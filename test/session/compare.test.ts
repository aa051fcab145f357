import test from 'ava';
import { hasPhrase, sameExpression } from '../../src/session/compare.ts';

const same = [
  ['∀ X : ★. X ➔ X', 'forall Y : *.\n  Y -> Y'],
  ['∀ X Y : ★. X', '∀ A : ★. ∀ B : ★. (A)'],
  ['{a ≃ b}', 'a ≃ b'],
  ['List A', 'List ·A'],
  ['Π x : A. B', 'A ➔ B'],
  ['∀ x : A. B', 'A ➾ B'],
  ['{map ·A ·B f -p xs ≃ nil ·B}', '{map f xs ≃ nil}'],
  ['P (cons ·A x xs)', 'P (cons x xs)'],
  ['P (suc (suc zero))', 'P 2'],
  ['P (suc 1)', 'P 2'],
  ['a ≠ b', '{a ≃ b} ➔ Empty'],
  ['A × B + C', 'Sum ·(Product ·A ·B) ·C'],
  ['Σ x : A. P x', 'Sigma ·A ·(λ y : A. P y)'],
  ['{f ≃ λ x : A. x}', '{f ≃ λ y. y}'],
  ['P ?1', 'P ●'],
  ['not a term (', 'not a  term('],
];

const different = [
  ['P n', 'P m'],
  ['∀ X Y : ★. X', '∀ X Y : ★. Y'],
  ['A ➔ B', 'A ➾ B'],
  ['List ·A', 'List ·B'],
  ['List ·A', 'List'],
  ['P (nil ·A)', 'P (nil ·B)'],
  ['{f a b ≃ c}', '{f a ≃ c}'],
  ['{a ≃ b}', '{b ≃ a}'],
  ['P (suc zero)', 'P 2'],
  ['Π zero : Nat. P zero', 'Π n : Nat. P 0'],
  ['Π x : A. P x', 'A ➔ P x'],
  ['A', 'A ('],
];

for (const [pairs, verdict] of [
  [same, true],
  [different, false],
] as const) {
  for (const [a, b] of pairs) {
    test(`${a} ${verdict ? 'is' : 'is not'} ${b.replace('\n', '')}`, (t) => {
      t.is(sameExpression(a, b), verdict);
      t.is(sameExpression(b, a), verdict);
    });
  }
}

test('a phrase that was recorded with names is found in notation', (t) => {
  const operators = new Map([
    ['+', { name: 'add' }],
    ['::', { name: 'cons' }],
  ]);
  const has = (text, phrase) => hasPhrase(text, phrase, operators);
  t.true(has('addSuc : {m + suc n ≃ suc (m + n)}', ': {add m (suc n) ≃ suc (add m n)'));
  t.true(has('It is ([1; 2], []).', 'pair (cons 1 (cons 2 nil)) nil'));
  t.false(has('{m + n ≃ k}', 'add n m'));
  t.false(has('f (g x)', '(f g) x'));
});
