// Arguments that are inferred and kept, `_`, and the type arguments of a type.

import test from 'ava';
import { andUndo, bodyOf, codeOf, prover, runAll, start, typesOf } from '../support/interpreter.ts';

const SETUP = [
  'data Even : Nat ➔ ★ = none : Even 0 | more ⦃n : Nat⦄ (Even n) : Even (suc (suc n)).',
  `data In (A : ★) (x : A) : List A ➔ ★
     = here ⦃xs : List A⦄ : In (x :: xs)
     | there ⦃y : A⦄ ⦃xs : List A⦄ (In x xs) : In x (y :: xs).`,
  'infix 4 ∈ = In.',
  'indexOf ⦃n : Nat⦄ (e : Even n) : Nat = n.',
  'untold ⦃n : Nat⦄ (m : Nat) : Nat = n.',
  'chained ⦃a b c : Nat⦄ (p : a ≃ b) (q : b ≃ c) : a ≃ c = ρ p - q.',
  'Short (A : ★) (xs : List A) : ★ = length xs ≃ 0.',
  'Every (A : ★) (P : A ➔ ★) (xs : List A) : ★ = Π x : A. x ∈ xs ➔ P x.',
];
const it = start(SETUP);
const prove = prover(SETUP);

const ACCEPTED = {
  'from the goal': ['x : Even 4 = more (more none).', 'y : 2 ∈ [1; 2] = there here.'],
  'in the side of an equation': [
    'x : indexOf (more none) ≃ 2 ∧ indexOf {{0}} none ≃ 0 = (β, β).',
    'y (p : 1 ∈ [1]) : ★ = p ≃ here.',
    'z : {λ m. m + indexOf none ≃ λ m. m + 0} = β.',
  ],
  'in a recursive call, whose index is computed': [
    `x (A : ★) ⦃a : A⦄ ⦃xs : List A⦄ (ys : List A) : a ∈ xs ➔ a ∈ xs ++ ys
       | here ➔ here | there p ➔ there (x ys p).`,
  ],
  'from a field that a pattern leaves out': [
    'x {{n : Nat}} : Even n ➔ Nat | none ➔ 0 | more e ➔ indexOf e.',
    "y ⦃n : Nat⦄ (e : Even n) : Nat = μ' e { | none ➔ 0 | more p ➔ indexOf p }.",
    'z ⦃n : Nat⦄ (e : Even n) : Nat = μ f. e { | none ➔ 0 | more {{k}} p ➔ k + f p }.',
    'all : (x (more (more none)), y (more none), z (more (more none))) ≃ (2, 0, 2) = β.',
  ],
  'for a _': [
    'x (xs : List Nat) : length (xs ++ []) ≃ length xs = cong length (appendNil _).',
    'y : 1 + 2 ≃ 2 + 1 = addComm _ _.',
    'z : In _ 1 [1] = here.',
  ],
  'from the part of its type that the other arguments leave known': [
    'x : ∃ xs : List Nat. 1 ∈ 1 :: [2] ∧ xs ≃ [2] = ([2], here, β).',
    'data Drops : List Nat ➔ List Nat ➔ ★ = drops ⦃n : Nat⦄ ⦃ns : List Nat⦄ : Drops (n :: ns) ns.',
    'y : ∃ ns : List Nat. Drops [1; 2] ns = (_, drops).',
    'plus ⦃a b n : Nat⦄ (e : a ≃ b) : n + a ≃ n + b = ρ e - β.',
    'z (k a b : Nat) (e : a ≃ b) : k + a ≃ b + k = chained (plus e) (addComm _ _).',
  ],
  'in a type': [
    'Small ⦃n : Nat⦄ (e : Even n) : ★ = n ≃ 0.',
    'x : Small none = β.',
    'y (xs : List Nat) : ★ = [] ∈ [xs] ∧ Every (λ n : Nat. Even n) xs.',
  ],
  'under a constructor, if it is a polymorphic constant': [
    ':import Data.List.Member',
    'x : Member Nat 1 [1] = Data.List.Member.here.',
  ],
};

for (const [where, lines] of Object.entries(ACCEPTED)) {
  test(`an argument is inferred ${where}`, (t) => {
    t.deepEqual(andUndo(it, () => runAll(it, lines)).diagnostics, []);
  });
}

for (const [line, code, message] of [
  ['x : Nat = untold 3.', 'cannot-infer', /implicit argument n\. Give it .*⦃…⦄/],
  ['x : untold 3 ≃ 3 = β.', 'cannot-infer', /implicit argument n\. Give it as ⦃…⦄/],
  ['x : Nat = suc _.', 'cannot-infer', /this _\. Write it out/],
  ['x : ★ = Short [].', 'cannot-infer', /argument A\. Write ·T/],
  ['x {n : Nat} (e : Even n) : Nat = indexOf e.', 'erased-variable', /n is erased/],
  ['x : Nat = suc ⦃3⦄.', 'wrong-argument', /none is due/],
  ['x : 3 ∈ [1; 2] = here.', 'type-mismatch', /found +3 ∈ /],
  ['x : Even 2 ➔ Nat | more a b c ➔ 0.', 'bad-pattern', /more ⦃_⦄ _/],
]) {
  test(`${line} is refused`, (t) => {
    const reply = it.run(line);
    t.is(codeOf(reply), code);
    t.regex(reply.text, message);
  });
}

test('a goal hides what can be inferred again, and :explicit shows it', (t) => {
  const shown = (statement) => typesOf(prove(statement, 'intro xs'))[0];
  t.is(shown('Π xs : List Nat. In Nat 1 xs'), '1 ∈ xs');
  t.is(shown('Π xs : List Nat. Short Nat xs'), 'Short xs');
  t.is(shown('Π xs : List Nat. Short Nat []'), 'Short ·Nat []');
  t.is(shown('Π xs : Nat. indexOf ⦃2⦄ (more none) ≃ 2'), '{indexOf (more none) ≃ 2}');
  t.is(shown('Π xs : Nat. untold ⦃2⦄ 1 ≃ 2'), '{untold ⦃2⦄ 1 ≃ 2}');
  t.regex(
    typesOf(prover([...SETUP, ':explicit'])('indexOf (more none) ≃ 2', 'symmetry'))[0],
    /indexOf ⦃.*⦄ \(more ⦃/,
  );
});

test('tactics leave implicit arguments out of the terms that they write', (t) => {
  t.is(bodyOf(prove('Even 4', 'repeat constructor')), 'more (more none)');
  t.is(bodyOf(prove('2 ∈ [1; 2]', 'apply there ; exact here')), 'there here');
  t.truthy(prove('Even 6', 'auto').proved);
  t.truthy(
    prove('Π n : Nat. Even (suc (suc n)) ➔ Even n', 'intro n h ; inversion h ; assumption').proved,
  );
});

test('a case names an implicit field as its constructor does', (t) => {
  const { goals } = prove('Π k : Nat. Π l : List Nat. k ∈ l ➔ Nat', 'intro k l h ; induction h');
  t.deepEqual(
    goals[1].context.map(({ name }) => name).filter((name) => name === 'y' || name === 'xs'),
    ['y', 'xs'],
  );
});

test('a tactic matches what a lemma leaves open', (t) => {
  const transitive = 'Π a b c : Nat. a ≃ b ➔ b ≃ c ➔ a ≃ c';
  t.deepEqual(typesOf(prove(transitive, 'intro a b c p q', 'apply chained p')), ['{b ≃ c}']);
  const nested = ['Π a c : Nat. a + 0 ≃ c', 'intro a c', 'apply chained (addZero _)'];
  t.deepEqual(typesOf(prove(...nested)), ['{a ≃ c}']);
  const sums = ['Π a b c : Nat. a + b + c ≃ a', 'intro a b c'];
  t.deepEqual(typesOf(prove(...sums, 'rewrite addComm _ b')), ['{b + a + c ≃ a}']);
});
