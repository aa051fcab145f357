import test from 'ava';
import { codeOf, prover, typesOf } from '../support/interpreter.ts';

const prove = prover([
  ':import Data.Nat.Order',
  'update (st : Nat ➔ Nat) (x v : Nat) : Nat ➔ Nat = λ y. ite (eqNat x y) v (st y).',
  'X : Nat = 0.',
  'Y : Nat = 1.',
  'find (p : Nat ➔ Bool) (t : Nat) : Nat = match p t { | true ➔ t | false ➔ match t { | 0 ➔ 0 | suc k ➔ find p k } }.',
  'bit (b : Bool) : Nat = match not b { | true ➔ 1 | false ➔ 0 }.',
  'data Sign = minus | plus.',
  "weight (f : Nat ➔ Sign) (n : Nat) : Nat = μ' (f n) { | minus ➔ 0 | plus ➔ n }.",
  'data Both (A B : ★) = both A B.',
]);

type Steps = [string, ...string[]];
const leaves = (...steps: Steps) => typesOf(prove(...steps));
const outcome = (...steps: Steps) => {
  const reply = prove(...steps);
  return reply.proved ? 'proved' : reply.text;
};

test('a call whose constructors decide nothing yet does not unfold to itself', (t) => {
  const about = (call) => `Π m : Nat. Π s : Nat ➔ Nat. ${call} ≃ m`;
  t.deepEqual(leaves(about('update s Y 3 X'), 'intro m s', 'simp [X, Y]'), ['{s zero ≃ m}']);
  t.deepEqual(leaves(about('update s 1 3 0'), 'intro m s', 'simpl'), ['{s zero ≃ m}']);
  t.deepEqual(leaves(about('update s 2 3 2'), 'intro m s', 'simpl'), ['{3 ≃ m}']);
  t.deepEqual(leaves(about('update s 1 3 m'), 'intro m s', 'simpl'), ['{update s 1 3 m ≃ m}']);
});

test('a recursive function that starts with a test unfolds', (t) => {
  const hit = 'Π p : Nat ➔ Bool. p 0 ≃ true ➔ find p 0 ≃ 0';
  t.is(outcome(hit, 'intro p h', 'simp [find, h]'), 'proved');
  t.is(outcome(hit, 'intro p h', 'unfold find', 'rewrite h', 'refl'), 'proved');
  const miss = 'Π p : Nat ➔ Bool. Π k : Nat. p (suc k) ≃ false ➔ find p (suc k) ≃ find p k';
  t.is(outcome(miss, 'intro p k h', 'simp [find, h]'), 'proved');
  const stuck = 'Π p : Nat ➔ Bool. Π k : Nat. find p k ≃ 0';
  t.is(codeOf(prove(stuck, 'intro p k', 'simp [find]')), 'no-progress');
});

test('a listed definition unfolds through a match on a call', (t) => {
  t.is(outcome('Π b : Bool. not b ≃ true ➔ bit b ≃ 1', 'intro b h', 'simp [bit, h]'), 'proved');
  const signed = 'Π f : Nat ➔ Sign. Π n : Nat. f n ≃ plus ➔ weight f n ≃ n';
  t.is(outcome(signed, 'intro f n h', 'simp [weight, h]'), 'proved');
  t.regex(leaves('Π b : Bool. bit b ≃ 1', 'intro b', 'simp [bit]')[0], /match not b/);
  t.deepEqual(leaves('Π b : Bool. bit b + 0 ≃ 1', 'intro b', 'simp [bit]'), ['{bit b ≃ 1}']);
});

test('each part of a pair is a lemma', (t) => {
  const sum = (premise) => `Π a b : Nat. Π f : Nat ➔ Nat. ${premise} ➔ a + f b ≃ 0`;
  for (const premise of [
    '({a ≃ 0} × {f b ≃ 0})',
    '({a ≃ 0} × Unit × {f b ≃ 0})',
    'Both {a ≃ 0} {f b ≃ 0}',
  ])
    t.is(outcome(sum(premise), 'intros', 'simp only [*]'), 'proved');
  const general = sum('(Π n : Nat. {f n ≃ 0} × Unit) ➔ a ≃ 0');
  t.is(outcome(general, 'intro a b f h g', 'simp [h, g]'), 'proved');
  t.regex(prove(sum('({a ≃ 0} × {f b ≃ 0})'), 'intro a b f h', 'simp [h]').text, /simp used h\./);
  t.is(outcome(sum('({0 ≃ a} × {0 ≃ f b})'), 'intro a b f h', 'simp [<- h]'), 'proved');
});

test('simp rewrites under binders, in results and in premises', (t) => {
  const given = '∀ P : Nat ➔ ★. (Π n : Nat. P (n + 0)) ➔ Π m : Nat. P m';
  t.is(outcome(given, 'intro P h m', 'simp in h', 'exact h m'), 'proved');
  const wanted = '∀ P Q : Nat ➔ ★. (∀ n : Nat. P n ➔ Q n) ➔ ∀ n : Nat. P (n + 0) ➔ Q (n * 1)';
  t.deepEqual(leaves(wanted, 'intro P Q h', 'simp'), ['∀ n : Nat. P n ➔ Q n']);
  t.is(outcome(wanted, 'intro P Q h', 'simp', 'exact h'), 'proved');
  const typed = '∀ A : ★. ∀ P : List A ➔ ★. Π xs : List A. P (xs ++ [])';
  t.deepEqual(leaves(typed, 'simp'), ['∀ A : ★. ∀ P : List ·A ➔ ★. Π xs : List ·A. P xs']);
});
