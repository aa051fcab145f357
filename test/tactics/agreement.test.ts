import test from 'ava';
import { codeOf, prover, runAll, start } from '../support/interpreter.ts';

const prove = prover([
  'twice : Nat ➔ Nat = foldNat ·Nat (λ r. suc (suc r)) zero.',
  'onto : List Nat ➔ List Nat ➔ List Nat = foldList ·Nat ·(List Nat ➔ List Nat) (λ x. λ r. λ a. r (cons x a)) (λ a. a).',
  'data N : ★ = | Z : N | S : N ➔ N.',
  'plus : N ➔ N ➔ N = λ m. λ n. μ go. m { Z ➔ n | S k ➔ S (go k) }.',
  'Loop : ★ = {(λ x. x x x) (λ x. x x x) ≃ zero}.',
]);

for (const [what, statement, ...steps] of [
  ['an instance', '∀ F : ★ ➔ ★. (∀ A : ★. F ·A) ➔ F ·Nat', 'intro F h'],
  ['one behind a divergent one', 'Π n : Nat. n ≃ 1 ➔ Loop ➔ n ≃ 1', 'intro n h l'],
]) {
  test(`assumption and auto find what exact accepts: ${what}`, (t) => {
    for (const tactic of ['exact h', 'assumption', 'auto'])
      t.truthy(prove(statement, ...steps, tactic).proved, tactic);
  });
}

test('assumption and auto take a part for a whole value, under a function type too', (t) => {
  for (const [statement, goal] of [
    [
      '∀ P : ★. ∀ n : N. Even n ➔ P',
      'refine Λ P. Λ n. λ e. μ go. e { none ➔ ● | more -k h ➔ [x : Even k = ?it] - ● }',
    ],
    ['∀ P : ★. Tr ➔ P', 'refine Λ P. λ e. μ go. e { node h ➔ [x : Bool ➔ Tr = ?it] - ● }'],
  ]) {
    const it = start([
      'data N : ★ = | Z : N | S : N ➔ N.',
      'data Even : N ➔ ★ = | none : Even Z | more : ∀ n : N. Even n ➔ Even (S (S n)).',
      'data Tr : ★ = | node : (Bool ➔ Tr) ➔ Tr.',
    ]);
    runAll(it, [`:prove p : ${statement}`, goal, ':goal ?it']);
    for (const tactic of ['exact h', 'assumption', 'auto']) t.true(it.preview(tactic).ok, tactic);
  }
});

test('assumption says why a hypothesis of the right type will not do', (t) => {
  t.is(codeOf(prove('∀ A : ★. A ➾ A', 'intros', 'assumption')), 'erased-variable');
  t.is(codeOf(prove('∀ A B : ★. A ➔ B', 'intros', 'assumption')), 'no-assumption');
});

for (const [useless, statement] of [
  ['∀ R : ★. (Π x : R. Π y : Nat. add x y ≃ add y x)', 'Π a : Nat. add a 2 ≠ 1'],
  ['Π m n : Nat. (Π x : Nat. m ≃ x ➔ x ≃ n ➔ add x m ≃ add n n)', 'twice m ≃ twice n ➔ m ≃ n'],
  ['Π q r : Nat. add q r ≃ mul r q', 'ι f : Nat ➔ Nat. f zero ≃ zero'],
  ['Loop', 'Π n : Nat. twice n ≃ add n n'],
]) {
  test(`auto is not stopped by ${useless}`, (t) => {
    t.truthy(prove(`${useless} ➔ ${statement}`, 'auto').proved);
  });
}

for (const [statement, ...scripts] of [
  [
    'Π a b c : N. plus (plus a b) c ≃ plus a (plus b c)',
    'induction b',
    'induction c ; induction b',
  ],
  ['Π m n : Nat. twice m ≃ twice n ➔ m ≃ n', 'induction m'],
  ['Π xs ys : List Nat. onto xs ys ≃ append (reverse xs) ys', 'induction ys'],
]) {
  test(`auto survives an induction by hand on ${statement}`, (t) => {
    t.truthy(prove(statement, 'auto').proved);
    for (const script of scripts)
      t.truthy(prove(statement, `intros ; ${script} ; auto`).proved, script);
  });
}

test('auto keeps the casts in the instances that it writes', (t) => {
  const under = '∀ R : ★. ∀ c : Id ·R ·Nat. Π r : R. ';
  for (const claim of [
    'add (elimId -c r) zero ≃ elimId -c r',
    'Π n : Nat. add (suc (elimId -c r)) n ≃ suc (add n (elimId -c r))',
    'Π n : Nat. mul (add n (elimId -c r)) 1 ≃ add (elimId -c r) n',
    '∀ P : Nat ➔ ★. P (add (elimId -c r) zero) ➔ P (elimId -c r)',
    '∀ P : Nat ➔ ★. (Π n : Nat. P n) ➔ P (elimId -c r)',
  ])
    t.truthy(prove(under + claim, 'auto').proved, claim);
});

test('auto uses the lemmas, constructors and eliminators that hypotheses hide', (t) => {
  for (const [statement, names] of [
    ['∀ A : ★. A ➔ Π m n : Nat. mul m n ≃ mul n m', 'A mulComm'],
    ['∀ A B : ★. A ➔ B ➔ A × B', 'A B pair'],
    ['∀ A : ★. A ➔ Π n : Nat. twice n ≃ add n n', 'A indNat'],
  ])
    t.truthy(prove(statement, `intro ${names}`, 'auto').proved, statement);
});

test('the hints have auto, induction and cast wherever they are of use', (t) => {
  const many = Array.from({ length: 40 }, (_, i) => `e${i} : Π n : Nat. add n 0 ≃ n = addZero.`);
  const it = start(['twice : Nat ➔ Nat = foldNat ·Nat (λ r. suc (suc r)) zero.', ...many]);
  for (const [i, [statement, step, ...expected]] of [
    [
      'Π m n : Nat. twice (mul m n) ≃ mul m (twice n)',
      'intro m',
      'auto',
      'induction m',
      'induction n',
    ],
    ['Π n k : Nat. Π b : Bool. add n 0 ≃ k', 'intros', 'induction n'],
    ['Π n : Nat. ∀ m : Nat. m ≃ n ➔ Nat', 'intro n m h', 'cast h'],
    ['Π n m : Nat. ι k : Nat. Nat', 'intro n m ; refine [n, ●]', 'cast m'],
  ].entries()) {
    runAll(it, [`:prove p${i} : ${statement}`, step]);
    const listed = it.hints().map(({ tactic }) => tactic.replace(' ; refl', ''));
    for (const tactic of expected) t.true(listed.includes(tactic), `${tactic} for ${statement}`);
  }
});

test('whether a type is empty or has cases does not depend on what was asked before', (t) => {
  const it = start(['Void : ★ = {zero ≃ zero} ➔ ∀ X : ★. Nat.', 'opaque Sealed : ★ = Empty.']);
  const eliminator = '(∀ P : Void ➔ ★. Π v : Void. P v)';
  runAll(it, [`p : (Void ➔ Bool) × (${eliminator} ➔ Void ➔ Bool) = pair (λ v. ●) (λ e. λ v. ●).`]);
  t.false(it.run('contradiction').ok);
  t.true(runAll(it, [':next']).ok && it.run('contradiction').ok);

  runAll(it, [
    'q : Sealed ➔ Bool × Bool = λ s. pair ?shut (open Sealed - ?opened).',
    ':goal ?shut',
  ]);
  t.false(it.run('contradiction').ok);
  runAll(it, [':goal ?opened']);
  t.true(it.preview('contradiction').ok);
  runAll(it, [':goal ?shut']);
  t.false(it.run('contradiction').ok);
});

test('a preview in a local definition does not make that use an erased variable', (t) => {
  const it = start(['p : ∀ A : ★. A ➾ A = Λ A. Λ e. [x : A = ?value] - ?body.', ':goal ?value']);
  it.preview('exact e');
  runAll(it, [':goal ?body']);
  t.true(it.run('assumption').ok);
});

test('a query leaves no condition on a hole, and a preview does not number it anew', (t) => {
  const it = start([
    'a : Nat = ●.',
    'b : Σ n : Nat. n ≃ 1 = [k : Nat = ●] - [h : k ≃ 1 = ●] - ●.',
    ':goal ?3',
  ]);
  const before = it.run(':goals').text;
  it.run(':type χ {k ≃ 2} - β');
  t.is(it.run(':goals').text, before);
  runAll(it, [':goal a']);
  it.preview('refine add ● ●');
  runAll(it, [':goal ?3']);
  t.is(it.view().focus, 2);
});
