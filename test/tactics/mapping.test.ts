import test from 'ava';
import { bodyOf, codeOf, prover, start } from '../support/interpreter.ts';

const prove = prover([
  ...['Data.Vec', 'Data.Tree', 'Church.Base', 'Mendler.Indexed.Id'].map((m) => `:import ${m}`),
  'data Rose (A : ★) : ★ = | rose : A ➔ List Rose ➔ Rose.',
  'data Wide (A : ★) : ★ = | stop : A ➔ Wide | wide : (Nat ➔ Wide) ➔ Wide.',
  'data Some (A : ★) : ★ = | hide : ∀ S : ★. S ➔ (S ➔ A) ➔ Some.',
  'data Test (A : ★) : ★ = | test : (A ➔ Bool) ➔ Test.',
  'data Same (A : ★) : A ➔ ★ = | same : Π a : A. Same a.',
  'data Holds (P : Nat ➔ ★) : ★ = | holds : ∀ n : Nat. P n ➔ Holds.',
  // Encoded, with parameters and with no eliminator of its own.
  ':import Mendler',
  'Chain ◂ ★ ➔ ★ = λ A : ★. FixM (λ R : ★. Unit + A × R).',
]);
const mapping = (body) => `IdMapping (λ X : ★. ${body})`;

for (const statement of [
  ...[
    'X',
    'Nat',
    'Nat ➔ X',
    '(X ➔ Bool) ➔ Unit + X',
    'X + X + X × X × X',
    'Bool + Σ a : X. Σ b : X. a ≠ b',
    'Σ xs : List X. Vec X (length xs)',
    'Σ x : X. Same X x',
    'List (List X + X)',
    'Tree X',
    'Rose (X × Nat)',
    'Wide X',
    'Some X',
    'Test (Test X)',
    'Holds (Vec X)',
    '∀ n : Nat. Vec X n + Unit',
    'ι x : X. {x ≃ x}',
    'cSum X X',
    'Chain X',
    'Σ f : Nat ➔ X. {f 0 ≃ f 1}',
  ].map(mapping),
  `∀ A : ★. ${mapping('A + (A ➔ X)')}`,
  `∀ G : ★ ➔ ★. IdMapping G ➔ ${mapping('Unit + G (X × X) + G (Nat ➔ X)')}`,
  'IdMappingIx Nat (λ X : Nat ➔ ★. λ n : Nat. {n ≃ 0} + Σ k : Nat. {n ≃ suc k} × X k × X k)',
  // Casts compose.
  '∀ A : ★. Id A A',
  '∀ A B C : ★. Id A B ➾ Id B C ➾ Id A C',
  '∀ A B C : ★. Id A B ➾ Id B C ➾ Id (C ➔ A) (A ➔ C)',
  '∀ A B C : ★. Id A B ➾ Id (List B) C ➾ Id (List A) C',
  '∀ A B C : ★. Id (List A) B ➾ Id B (List C) ➾ Id (List A) (List C)',
  '∀ A B C D : ★. Id C D ➾ Id B A ➾ Id A B ➔ Id B C ➾ Id (List A) (List D)',
  '∀ F : ★ ➔ ★. ∀ A B C : ★. IdMapping F ➔ Id A B ➾ Id B C ➾ Id (F A) (F C)',
  // A hypothesis proves what the shape does not.
  `Empty ➔ ${mapping('X ➔ Bool')}`,
]) {
  test(`auto proves ${statement}`, (t) => {
    const reply = prove(statement, 'auto');
    t.is(reply.proved?.name, 'it', reply.text);
  });
}

test('the proof names each cast, and shows no encoding', (t) => {
  t.is(
    bodyOf(prove(mapping('Unit + X × X'), 'auto')),
    'Λ X. Λ Y. Λ c. [productId : Id ·(X × X) ·(Y × Y) = ' +
      'intrId (λ v. indProduct (λ a. λ b. (elimId -c a, elimId -c b)) v) ' +
      '(λ v. indProduct (λ a. λ b. β) v)] - ' +
      'intrId (λ v. case v (λ a. in1 a) (λ b. in2 (elimId -productId b))) ' +
      '(λ v. case v (λ a. β) (λ b. β))',
  );
});

test('a mapping in scope is used', (t) => {
  t.is(bodyOf(prove(mapping('NF (NF X)'), 'auto')), 'Λ X. Λ Y. Λ c. nfimap -(nfimap -c)');
});

test('the goal may be partly introduced', (t) => {
  t.truthy(prove(mapping('List X'), 'intro A B cast', 'auto').proved);
});

test('a scheme that is not positive is refused, with the arrow at fault', (t) => {
  const reply = prove(mapping('Unit + List (Test X)'), 'auto');
  t.is(codeOf(reply), 'no-proof');
  t.regex(reply.text, /not positive\.\nX stands to the left .*\n {2}X ➔ Bool$/);
});

test('an unknown scheme needs a mapping of its own', (t) => {
  const reply = prove(`∀ G : ★ ➔ ★. ${mapping('Unit + G X')}`, 'auto');
  t.regex(reply.text, /from {2}G ·X\n {2}to {4}G ·Y\nAssume or prove that G has/);
});

test('a circle of casts leads nowhere', (t) => {
  t.is(codeOf(prove('∀ A B C : ★. Id A B ➾ Id B A ➾ Id A C', 'auto')), 'no-proof');
});

test('unrelated types are refused without a word of their encodings', (t) => {
  t.regex(prove('Id Nat Bool', 'auto').text, /^auto found no proof of\n {2}Id ·Nat ·Bool/);
});

test('no name is special: a type of casts is known by its shape', (t) => {
  const text = `
    Cast ◂ ★ ➔ ★ ➔ ★ = λ A B : ★. ι f : A ➔ B. {f ≃ λ x. x}.
    make ◂ ∀ A B : ★. ∀ f : A ➔ B. (Π x : A. {f x ≃ x}) ➾ Cast A B
      = Λ A B f same. [λ x. φ (same x) - (f x) {x}, β].
    use ◂ ∀ A B : ★. Cast A B ➾ A ➔ B = Λ A B c. φ c.2 - c.1 {λ x. x}.
    data Maybe (A : ★) : ★ = | nothing : Maybe | just : A ➔ Maybe.
    mono ◂ ∀ A B : ★. Cast A B ➾ Cast (Maybe A) (Maybe B) = ●.
  `;
  const interpreter = start();
  interpreter.restore({ text, savedText: '' });
  t.regex(bodyOf(interpreter.run('auto'))!, /^Λ A\. Λ B\. Λ c\. make -.*just \(use -c x\)/);
});
