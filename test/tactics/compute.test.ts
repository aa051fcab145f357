import test from 'ava';
import { codeOf, prover, typesOf } from '../support/interpreter.ts';

const prove = prover([
  ':import Church.Nat',
  ':import Data.Nat.Order',
  ':import Data.Vec',
  'plus : Nat ➔ Nat ➔ Nat = λ m n. foldNat ·Nat suc n m.',
  'twice : Nat ➔ Nat = foldNat ·Nat (λ r. suc (suc r)) zero.',
  'even : Nat ➔ Bool = foldNat ·Bool not true.',
  'onto : List Nat ➔ List Nat ➔ List Nat = foldList ·Nat ·(List Nat ➔ List Nat) (λ x r a. r (cons x a)) (λ a. a).',
  'keep : (Nat ➔ Bool) ➔ List Nat ➔ List Nat = λ p. foldList (λ x r. ite (p x) (cons x r) r) (nil ·Nat).',
  'fact : Nat ➔ Nat = λ n. indNat ·(λ _ : Nat. Nat) (λ k r. mul (suc k) r) 1 n.',
  'fibs : Nat ➔ Nat × Nat = foldNat ·(Nat × Nat) (λ p. pair (snd p) (add (fst p) (snd p))) (pair 0 1).',
  'fib : Nat ➔ Nat = λ n. fst (fibs n).',
  'cplus : cNat ➔ cNat ➔ cNat = λ m n. Λ X. λ s z. m s (n s z).',
  'ctimes : cNat ➔ cNat ➔ cNat = λ m n. Λ X. λ s. m (n s).',
  'two = suc (suc zero).',
  'opaque secret : Nat ➔ Nat = twice.',
  'data N : ★ = | Z : N | S : N ➔ N.',
  "half : N ➔ N = λ m. μ r. m { | Z ➔ Z | S k ➔ μ' k { | Z ➔ Z | S j ➔ S (r j) } }.",
]);

const VARIABLES =
  'Π k n : Nat. Π xs ys : List Nat. Π b : Bool. Π p : Nat ➔ Bool. Π c d : cNat. Π u : N.';

const after = (tactic: string, term: string) =>
  prove(`${VARIABLES} {${term} ≃ p}`, 'intros', tactic);

for (const [tactic, term, expected = term] of [
  ['simpl', 'plus (suc k) zero', 'suc (plus k zero)'],
  ['simpl', 'add (mul (suc k) n) (twice (suc n))', 'n + k * n + suc (suc (twice n))'],
  ['simpl', 'even (twice (suc k))', 'not (not (even (twice k)))'],
  ['simpl', 'or (and true b) (not true)', 'or b false'],
  ['simpl', 'onto (cons k (cons n xs)) ys', 'onto xs (n :: k :: ys)'],
  ['simpl', 'keep p (cons k xs)', 'ite (p k) (k :: keep p xs) (keep p xs)'],
  ['simpl', 'length (map p (append (cons k xs) ys))', 'suc (length (map p (xs ++ ys)))'],
  ['simpl', 'fact (suc k)', 'fact k + k * fact k'],
  ['simpl', 'fib (suc k)', 'snd (fibs k)'],
  ['simpl', 'fib 10', '55'],
  ['simpl', 'pred (suc (pred zero))', 'zero'],
  ['simpl', 'case (in2 k) (λ _. zero) (λ m. add (suc m) n)', 'suc (k + n)'],
  ['simpl', 'add two n', 'suc (suc n)'],
  ['simpl', 'leq (suc k) (suc n)', 'leq k n'],
  ['simpl', 'leq (suc k) n'],
  ['simpl', 'cplus (csuc c) d', 'csuc (cplus c d)'],
  ['simpl', 'ctimes (csuc c) d', 'cplus d (ctimes c d)'],
  ['simpl', 'predK (csuc c)'],
  ['simpl', 'secret (suc k)'],
  ['simpl', 'half (S (S u))', 'S (half u)'],
  ['simpl', 'half (S u)'],
  ['simpl', 'vappend (vcons k vnil) xs', 'vcons k xs'],
  ['unfold plus', 'plus (plus k n) n', 'foldNat suc n (foldNat suc n k)'],
  ['unfold twice', 'twice (suc k)', 'suc (suc (twice k))'],
  ['unfold pred', 'pred (add 1 n)', 'n'],
  ['unfold fib two', 'fib two', 'fst (fibs 2)'],
]) {
  test(`${tactic} on ${term}`, (t) => {
    const reply = after(tactic, term);
    t.true(reply.ok, reply.text);
    t.deepEqual(typesOf(reply), [`{${expected} ≃ p}`]);
  });
}

test('simpl reaches the arguments of predicates, and under binders', (t) => {
  const goal =
    '∀ P : List Nat ➔ ★. Π xs : List Nat. P (append (cons 0 nil) xs) ➔ Σ n : Nat. add 1 n ≃ 0';
  t.deepEqual(typesOf(prove(goal, 'intro P xs', 'simpl')), [
    'P (0 :: xs) ➔ Σ n : Nat. {suc n ≃ 0}',
  ]);
});

test('unfold refuses rather than show an encoding that has no names here', (t) => {
  t.regex(after('unfold suc', 'suc k').text, /defined with inFixIndM[^]*import Mendler/);
  t.is(codeOf(after('unfold secret', 'secret k')), 'not-a-definition');
  t.is(codeOf(after('unfold twice', 'k')), 'no-progress');
});

test('computation that never ends runs out of fuel', (t) => {
  t.is(codeOf(after('simpl', '(λ x. x x) (λ x. x x)')), 'out-of-fuel');
});
