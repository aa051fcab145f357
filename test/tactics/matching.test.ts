import test from 'ava';
import { codeOf, prover, typesOf } from '../support/interpreter.ts';

const prove = prover([
  ...['Data.Nat.Order', 'Data.List.Filter', 'Data.List.Permutation'].map((m) => `:import ${m}`),
  'Hoare (P : Nat ➔ ★) (f : Nat ➔ Nat) (Q : Nat ➔ ★) : ★ = Π s : Nat. P s ➔ Q (f s).',
  'assign (Q : Nat ➔ ★) (f : Nat ➔ Nat) : Hoare (λ s. Q (f s)) f Q = λ s p. p.',
  'data At : ★ ➔ Nat ➔ (Nat ➔ ★) ➔ ★ = | at : ∀ P : Nat ➔ ★. Π n : Nat. At (P (suc n)) n P.',
  'data Image : Nat ➔ Nat ➔ (Nat ➔ Nat) ➔ ★ = | image : Π f : Nat ➔ Nat. Π n : Nat. Image (f n) n f.',
]);

for (const [statement, line] of [
  ['Hoare (λ s. suc s ≃ 1) suc (λ s. s ≃ 1)', 'apply assign'],
  ['Hoare (λ s. s + 2 ≃ s + 2) (λ s. s + 2) (λ s. s ≃ s)', 'apply assign'],
  ['Hoare (λ s. {3 ≃ 3} × Nat) (λ s. 3) (λ s. {s ≃ 3} × Nat)', 'eapply assign'],
  ['At {2 ≃ 2} 1 (λ k. k ≃ 2)', 'constructor'],
  ['Π k : Nat. Image (k + k) k (λ x. x + k)', 'intro k ; apply image'],
]) {
  test(`an applied unknown waits for the argument that fixes it: ${statement}`, (t) => {
    const reply = prove(statement, line);
    t.truthy(reply.proved, reply.text);
  });
}

test('the goal gives a partial call the arguments that its own do not determine', (t) => {
  const statement = '(∀ P : Nat ➔ ★. Π n : Nat. P 0 ➔ At Unit n P) ➔ At Unit 3 (λ k. k ≃ 0)';
  t.deepEqual(typesOf(prove(statement, 'intro rule', 'apply rule 3')), ['{zero ≃ zero}']);
});

test('waiting does not make a wrong precondition fit', (t) => {
  t.is(codeOf(prove('Hoare (λ s. s ≃ 1) suc (λ s. s ≃ 1)', 'apply assign')), 'type-mismatch');
});

test('a lemma that is given a function fills what is set aside, and leaves no redex', (t) => {
  const sides = 'filter p xs ++ filter (λ y. not (p y)) xs';
  const statement = `(Π p : Nat ➔ Bool. Π xs : List Nat. Permutation Nat xs (${sides})) ➔ Π x : Nat. Π r zs : List Nat. Permutation Nat (x :: r) zs`;
  const before = ['intro parts x r zs', 'eapply permTrans', 'apply permCons'];
  for (const line of ['apply parts (λ y. leq y x)', 'exact parts (λ y. leq y x) r'])
    t.deepEqual(typesOf(prove(statement, ...before, line)), [
      'Permutation (x :: filter (λ y. leq y x) r ++ filter (λ y. not (leq y x)) r) zs',
    ]);
});

test('assumption says why a hypothesis that matches cannot be used', (t) => {
  const why = (rest, intro) => {
    const statement = `∀ P : Nat ➔ ★. ∀ Q : ★. ${rest} ➔ Q`;
    const reply = prove(statement, intro, 'eapply f', 'try intro k h', 'assumption');
    t.is(codeOf(reply), 'no-assumption');
    return reply.text;
  };
  const f = '(Π n : Nat. P n ➔ Q)';
  t.regex(why(`∀ k : Nat. P k ➔ ${f}`, 'intro P Q k h f'), /P \?\?n\nk is erased/);
  t.regex(why(`Π k : Nat. P k ➾ ${f}`, 'intro P Q k h f'), /P \?\?n\nh is erased/);
  t.regex(why('(Π n : Nat. (Π k : Nat. P k ➔ P n) ➔ Q)', 'intro P Q f'), /set aside before/);
  t.regex(why(f, 'intro P Q f'), /^No hypothesis has the type/);
});
