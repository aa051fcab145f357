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

const declared = new Map(
  [
    ['+', 'add', 6, 'left'],
    ['*', 'mul', 7, 'left'],
    ['::', 'cons', 5, 'right'],
    ['≤', 'Leq', 4, 'none'],
  ].map(([symbol, name, level, associativity]) => [
    symbol,
    { name, fixity: { level, associativity } },
  ]),
);

for (const [a, b, verdict] of [
  ['λ n. add n n', 'λ n. n + n', true],
  ['λ n : Nat. [m = add n n] - add m m', 'λ n : Nat. [m = n + n] - m + m', true],
  ['λ A : ★. Sum ·A ·A', 'λ A : ★. A + A', true],
  ['λ add. add 1 2', 'λ add. 1 + 2', false],
  ['{M.add n (M.suc M.zero) ≃ n}', '{n + 1 ≃ n}', true],
  ['P (L.cons (S.pair a b) L.nil)', 'P [(a, b)]', true],
  ['S.Product ·A ·B', 'A × B', true],
  ['{M.add a b ≃ c}', '{N.add a b ≃ c}', false],
  ['{M.mul a b ≃ c}', '{a + b ≃ c}', false],
  ['Leq m n + Less n m', 'm ≤ n + Less n m', true],
  ['Leq a b × Leq b a + Empty', 'a ≤ b × b ≤ a + Empty', true],
  ['Leq (add a b) a + Leq a (add a b) + P', 'a + b ≤ a + a ≤ a + b + P', true],
  ['(a + b ≤ a) + (a ≤ a * b)', 'a + b ≤ a + a ≤ a * b', true],
  ['P + add m 1 ≠ n', 'P + m + 1 ≠ n', true],
  ['x ≤ a + b + c', 'x ≤ a + (b + c)', false],
  ['{a + b + c ≃ x}', '{a + (b + c) ≃ x}', false],
  ['X ➔ A + B + C', 'X ➔ (A + B) + C', false],
]) {
  test(`with operators, ${a} ${verdict ? 'is' : 'is not'} ${b}`, (t) => {
    t.is(sameExpression(a, b, declared), verdict);
    t.is(sameExpression(b, a, declared), verdict);
  });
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
