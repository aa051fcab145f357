import test from 'ava';
import { newWorkspace } from '../support/checking.ts';

const workspace = newWorkspace();

const errorsOf = (source) =>
  workspace
    .checkText('omitted.ced', `import Prelude. import Data.Vec.\n${source}`)
    .problems.map(({ code }) => code);

const given = (goal, proof) =>
  `t : Π a b c : Nat. a ≃ b ➔ b ≃ c ➔ ${goal} = λ a b c e f. ${proof}.`;

const accepted = {
  'the sides of an equation': given('b ≃ a', 'sym e'),
  'a side that only the arguments know': given('suc a ≃ suc c', 'cong suc (trans e f)'),
  'sides with no expected type': 't = λ a b : Nat. λ e : a ≃ b. cong suc (sym e).',
  'sides from the expected type': given('suc a ≃ suc a', 'cong suc β'),
  "a λ's variable, from the sides": given('add a 1 ≃ add b 1', 'cong (λ x. add x 1) e'),
  'sides that have no type': 't = λ e : {λ x. x x ≃ length nil}. sym e.',
  'a side whose name is shadowed': given('b ≃ a', 'let a = true in sym e'),
  'nothing, when they are given': given('b ≃ a', 'sym -a -b e'),
  'an index': 't : Vec Nat 2 = vcons 1 (vcons 2 vnil). u = vappend t t.',
  'an index from a polymorphic argument': 't = vcons 1 (vcons 2 vnil). u : Vec Nat 2 = t.',
  'a constant motive with no subject': 't : List Nat ➔ Nat = indList (λ x xs r. add x r) 0.',
  'a dependent motive with no subject':
    't : Π n : Nat. add n 0 ≃ n = indNat (λ k ih. cong suc ih) β.',
  'a pair that is not dependent':
    't = pair (pair zero true) (cons true nil). u : Bool = snd (fst t).',
  'a family, from a function into it':
    'f (P : Nat ➔ ★) (p : Π k : Nat. List (P k)) : Nat = 0. t = f (λ k. cons (addZero k) nil).',
  'a family that ignores one of two arguments':
    'f (P : Nat ➔ Nat ➔ ★) (p : Π k : Nat. P 0 k) : P 0 1 = p 1. t = f addZero.',
  'an index that only computing brings out':
    'import Data.List.Member. t (x : Nat) (xs : List Nat) : Member x (([0; x] ++ xs) ++ xs) = there here.',
  'a motive that is constant': 't = λ s : Nat + Bool. case s suc (λ b. zero).',
};

for (const [what, source] of Object.entries(accepted)) {
  test(`infers ${what}`, (t) => t.deepEqual(errorsOf(source), []));
}

const refused = {
  'the wrong equation': [given('a ≃ b', 'sym e'), 'type-mismatch'],
  'a side that nothing determines': [given('a ≃ a', 'trans β β'), 'cannot-infer'],
  'a type that nothing determines': ['t = length nil.', 'cannot-infer'],
  'a family that would need a variable it is not given': [
    'f (P : Nat ➔ ★) (p : Π j k : Nat. P k) : Nat = 0. t = f addComm.',
    'type-mismatch',
  ],
  'a forgotten dash': [given('b ≃ a', 'sym a b e'), 'wrong-argument'],
  'a plain argument for ➾': ['t = λ f : Nat ➾ Nat ➔ Nat. f zero.', 'wrong-argument'],
  'cases of different types': ['t = λ s : Nat + Bool. case s suc not.', 'type-mismatch'],
};

for (const [what, [source, code]] of Object.entries(refused)) {
  test(`refuses ${what}`, (t) => t.deepEqual(errorsOf(source), [code]));
}
