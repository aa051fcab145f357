import test from 'ava';
import { accepts, checkWithKit, errorsOf, refuses } from '../support/checking.ts';

const BIT = `Ind : B ➔ ★ = λ b : B. ∀ P : B ➔ ★. P yes ➔ P no ➔ P b.
Bit : ★ = ι b : B. Ind b.
`;
const ELIM = '∀ P : B ➔ ★. P yes ➔ P no ➔ Π b : B. P b';

// Notation
test('type arguments need no dot', accepts, 'a : Two B N = two B N yes z. b = id (B ➔ B) flip.');
test(
  'a family needs no classifier where its kind is known',
  accepts,
  'F : ★ ➔ B ➔ ★ = λ X. λ _. X.',
);
test('a type definition needs no kind', accepts, 'T = B ➔ B. f : T = flip.');
test(
  'a pair may carry its proof',
  accepts,
  'f : Π a b : B. a ≃ b ➾ ι x : B. B = λ a b. Λ e. [a, b {e}].',
);
test('a pair synthesises an intersection', accepts, 'p = [no, z]. n : N = p.2.');
test('a pair synthesises its guide', accepts, 'p = [no, β{no} @ x. {x ≃ z}]. e : {no ≃ z} = p.2.');
test(
  'numerals mean the zero and suc in scope',
  accepts,
  'zero = z. suc = s. e : {plus 2 1 ≃ 3} = β.',
);
test('a numeral without them', refuses, 'n : N = 2.', 'unknown-name', '2');
test('a numeral that is too large', refuses, 'n : N = 100001.', 'limit', '100001');
test(
  'operators mean the types in scope',
  accepts,
  'Product = Two. Empty = Void. p : B × N = two yes z. d : yes ≠ no = λ e. δ - e.',
);

// Inference of type arguments
test(
  'from a later argument',
  accepts,
  'on : ∀ X : ★. (X ➔ X) ➔ X ➔ Top = Λ X. λ f. λ x. β. a = on (λ b. flip b) yes.',
);
test(
  'from the body of a λ',
  accepts,
  'ap : ∀ X Y : ★. X ➔ (X ➔ Y) ➔ Y = Λ X Y. λ x f. f x. a = ap yes (λ b. z). n : N = a.',
);
test(
  'at the end of a spine',
  accepts,
  'none : ∀ X : ★. Two ·Top ·(X ➔ X) = Λ X. two β (λ x. x). a : Two ·Top ·(B ➔ B) = none.',
);
test(
  'of a higher kind',
  accepts,
  'k : ∀ F : ★ ➔ ★. ∀ X : ★. F ·X ➔ F ·X = Λ F X. λ x. x. a = λ p : Two ·B ·N. k p.',
);
test(
  'with a λ inside',
  accepts,
  'f : ∀ P : (B ➔ B) ➔ ★. Π k : (Π g : B ➔ B. P (λ b. g (g b))). Top = Λ P. λ k. [r = id (k (λ b. b))] - β.',
);
test(
  'with a local definition inside',
  accepts,
  'f = λ b : B. [c = flip b] - id (χ {c ≃ c} - β). g : Π b : B. {flip b ≃ flip b} = f.',
);
test('when nothing determines one', refuses, 'a = two yes.', 'cannot-infer', 'two yes');
test('of a motive', accepts, `t : (${ELIM}) ➔ Π b : B. {flip (flip b) ≃ b} = λ ind b. ind β β b.`);
test(
  'of a motive, at every occurrence',
  accepts,
  `t : (${ELIM}) ➔ ∀ R : B ➔ B ➔ ★. (Π a : B. R a a) ➔ Π b : B. Top ➔ R b b = λ ind. Λ R. λ r b. ind (λ _. r yes) (λ _. r no) b.`,
);
test(
  'of a motive that would be ill kinded',
  refuses,
  `t : (${ELIM}) ➔ ∀ D : B ➔ ★. ∀ Q : Π b : B. D b ➔ ★. Π b : B. Π d : D b. Top ➔ Q b d = λ ind. Λ D Q. λ b d. ind (λ x. x) (λ x. x) b.`,
  'bad-motive',
);

// Rewriting
const R = '∀ R : B ➔ B ➔ ★. Π a b : B. {a ≃ b} ➔';
test(
  'ρ synthesises right to left',
  accepts,
  `t : ${R} R b b ➔ R a b = Λ R. λ a b e p. [q = ρ<1> e - p] - q.`,
);
test(
  'ρ synthesises by a guide',
  accepts,
  `t : ${R} R b b ➔ R b a = Λ R. λ a b e p. [q = ρ e @ x. R b x - p] - q.`,
);
test(
  'ρ counts its occurrences',
  refuses,
  `t : ${R} R a a = Λ R. λ a b e. ρ<3> e - ●.`,
  'nothing-to-rewrite',
  'e',
);
test(
  'ρ looks inside a named goal',
  accepts,
  'G : B ➔ ★ = λ a : B. {flip a ≃ no}. t : Π a : B. {flip a ≃ no} ➔ G a = λ a e. ρ e - β.',
);
test(
  'ρ with an ill-kinded guide',
  refuses,
  't : Top ➔ B = λ e. ρ e @ x. Two - yes.',
  'kind-mismatch',
  'Two',
);
test(
  'ρ keeps a dependent type well kinded',
  accepts,
  `t : ∀ D : B ➔ ★. ∀ Q : Π a : B. D a ➔ ★. Π a b : B. {a ≃ b} ➔ Π d : D a.
  Two ·(Π y : D a. Q a y) ·(Q a d) ➔ Two ·(Π y : D a. Q a y) ·(Q a d) = Λ D Q. λ a b e d. ρ e - id (λ x. x).`,
);
test(
  'ε shows what ρ needs',
  accepts,
  't : Π n : N. Π f : B. {n f ≃ f} ➔ {(λ x. x f) (id n) ≃ f} = λ n f e. εl (ρ e - β).',
);
test('θ without variables', accepts, `${BIT} t : Π b : Bit. {flip (flip b) ≃ b} = λ b. θ b.2 β β.`);
test(
  'θ takes the types of its variables from the eliminator',
  accepts,
  `${BIT} t : Π b : Bit. {flip (flip b) ≃ b} = λ b. θ<b> b.2 β β.`,
);
test(
  'θ+ keeps the equation',
  accepts,
  `${BIT} t : Π b : Bit. ({b ≃ yes} ➾ Void) ➔ ({b ≃ no} ➾ Void) ➔ Void = λ b f g. θ+ b.2 f g.`,
);

// Erasure and opacity
test(
  'an unused let may use an erased variable',
  accepts,
  't : B ➾ B = Λ b. [c = b] - [d = c] - yes.',
);
test(
  'a used let may not',
  refuses,
  't : B ➾ B = Λ b. [c = b] - [d = c] - d.',
  'erased-variable',
  'b',
);
test(
  'a Λ inside an erased argument is still erased',
  refuses,
  't : ((B ➾ B) ➾ B) ➔ B = λ f. f -(Λ b. b).',
  'erased-variable',
  'b',
);
test('ς keeps its proof', refuses, 't : Top ➾ Top = Λ e. ς e.', 'erased-variable', 'e');
test(
  'close hides a definition',
  refuses,
  'a : {flip no ≃ yes} = β. b : {flip no ≃ yes} = close flip - β.',
  'not-equal',
);
test(
  'open does not last',
  refuses,
  'opaque h = yes. a : {h ≃ yes} = open h - β. b : {h ≃ yes} = β.',
  'not-equal',
);
test(
  'δ does not see through opacity',
  refuses,
  'opaque h = yes. a : {h ≃ no} ➔ Void = λ e. δ - e.',
  'not-a-contradiction',
);
test(
  'a variable cannot be opened',
  refuses,
  'a : B ➔ B = λ b. open b - b.',
  'not-a-definition',
  'b',
);

// Kinds and local types
test(
  'kind definitions',
  accepts,
  '𝒌 (X : ★) (x : X) = {x ≃ x} ➔ ★. F : 𝒌 ·B yes = λ e : {yes ≃ yes}. B.',
);
test('a kind short of arguments', refuses, '𝒌 (X : ★) = X ➔ ★. F : 𝒌 = B.', 'wrong-argument');
test(
  'local definitions in a type',
  accepts,
  'T : ★ = [X : ★ = B] - [b = yes] - X ➔ {b ≃ yes}. t : T = λ _. β.',
);

// Errors
test('a term for a type', refuses, 'a : yes = no.', 'wrong-sort', 'yes');
test('a type in an equation', refuses, 'a : ★ = {B ≃ B}.', 'wrong-sort', 'B');
test(
  'an unknown name in an erased part of an equation',
  refuses,
  'a : ★ = {id -nope ≃ id}.',
  'unknown-name',
  'nope',
);
test('one argument too many', refuses, 'a : Top ➔ B = λ e. e yes.', 'not-a-function', 'yes');
test('β for what is no equation', refuses, 'a : B = β.', 'not-an-equation', 'β');
test('a third view', refuses, 'a = [no, z].3.', 'not-an-intersection');

const messageOf = (text) => errorsOf(checkWithKit(text))[0].message;

test('a mismatch marks what differs, and not what only looks different', (t) => {
  const lines = messageOf(
    'a : ∀ R : B ➔ B ➔ ★. R (flip no) yes ➔ R yes (flip yes) = Λ R. λ r. r.',
  ).split('\n');
  t.deepEqual(lines.slice(1), [
    '  expected  R yes (flip yes)',
    '                   ^^^^^^^^',
    '  found     R (flip no) yes',
    '                        ^^^',
  ]);
});

test('an unknown name suggests near names, and the library', (t) => {
  t.regex(messageOf('a = flop yes.'), /Did you mean flip\?/);
  t.regex(messageOf('a = indNat.'), /import Data\.Nat/);
});

test(
  'a guide reaches inside a kind',
  accepts,
  't : ∀ a : B. {a ≃ yes} ➔ ∀ P : B ➔ ★. (∀ Q : P yes ➔ ★. B) ➔ ∀ Q : P a ➔ ★. B = Λ a. λ e. Λ P. λ h. ρ e @ y. ∀ Q : P y ➔ ★. B - h.',
);
test(
  'an ill-kinded rewrite is blamed when it is inferred',
  refuses,
  't : ∀ a : B. {a ≃ yes} ➔ ∀ P : B ➔ ★. ∀ F : (P a ➔ ★) ➔ ★. F ·(λ x : P a. B) ➔ F ·(λ x : P a. B) = Λ a. λ e. Λ P F. ρ e - λ p. id p.',
  'kind-mismatch',
  'e',
);

test('errors name their cause', (t) => {
  t.regex(messageOf('t : Void = t.'), /its own definition/);
  t.regex(messageOf('t : B = λx.x.'), /λ x\.x, with a space/);
  t.regex(messageOf('data D : ★ = d : N ➔ B.'), /returns B\./);
  t.regex(messageOf('t : {no ≃ no} = ρ β<yes> @ x. {x ≃ no} - β.'), /With yes for x/);
  t.regex(
    messageOf('k : ∀ X : ★. (B ➔ X) ➔ B = Λ X. λ f. no. t = k (λ b : B. β<b>).'),
    /whatever X may be/,
  );
});

test('a binder with no name is read as the type demands, with a warning', (t) => {
  for (const text of [
    'f : B ➔ B = Λ _. yes. e : {f ≃ λ x. yes} = β.',
    'f : B ➾ B = λ _. yes. e : {f ≃ yes} = β.',
    'f : ∀ X : ★. B = λ _. yes. e : {f ≃ yes} = β.',
  ]) {
    const { status, diagnostics } = checkWithKit(text);
    t.is(status, 'ok');
    t.like(diagnostics, [{ severity: 'warning', code: 'wrong-binder' }]);
  }
});

test(
  'it does not keep the erasure that was written',
  refuses,
  'f : B ➔ B = Λ _. yes. e : {f ≃ yes} = β.',
  'not-equal',
);

test(
  "a kind takes an erased parameter with or without its mark, as it does its module's",
  accepts,
  '𝒌k (A : ★) {a : A} = A ➔ ★. 𝒌plain = 𝒌k ·B yes. 𝒌marked = 𝒌k ·B -yes.',
);
