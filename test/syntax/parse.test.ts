import test from 'ava';
import { printDeclaration, printExpr } from '../../src/print/print.ts';
import { parseDeclarations, parseExpr } from '../../src/syntax/parse.ts';
import { holesOf } from '../../src/syntax/walk.ts';
import { shape } from './arbitraries.ts';

const reprint = (text: string) =>
  parseDeclarations(text)
    .map((each) => (each.kind === 'unparsed' ? each.problem.message : printDeclaration(each)))
    .join('\n');

const synonyms = {
  precedence: [
    ['f a -b ·C d', '(((f a) -b) ·C) d'],
    ['f - x', 'f -x'],
    ['A ➔ B ➾ C', 'A ➔ (B ➾ C)'],
    ['f x ≃ y × B ➔ D', '(((f x) ≃ y) × B) ➔ D'],
    ['B × a ≠ b × C', 'B × ((a ≠ b) × C)'],
    ['f x :: g y + z ➔ D', '((f x) :: (g y) + z) ➔ D'],
    ['a*b<=c', 'a * b ≤ c'],
    ['{x :: y ≃ [x :: y]}', '(x :: y) ≃ [(x :: y)]'],
    ['\\X:*->*./\\Y.f/\\Z.x', 'λ X : ★ ➔ ★. Λ Y. f (Λ Z. x)'],
    ['match x', '(match) x'],
    ['match x {a ≃ b}', '(match) x (a ≃ b)'],
    ['A × Σ x : B. C ➔ D', 'A × (Σ x : B. (C ➔ D))'],
    ['λ x. x ≃ y', 'λ x. (x ≃ y)'],
    ['{λ x. x ≃ λ y. y}', '(λ x. x) ≃ (λ y. y)'],
    ['{λ x : a ≃ b. x ≃ y}', '(λ x : (a ≃ b). x) ≃ y'],
    ['f ς e.1 x', '(f (ς (e.1))) x'],
    ['f a λ x. g x', '(f a) (λ x. g x)'],
    ['f -Λ X. x', 'f -(Λ X. x)'],
  ],
  dashes: [
    ['ρ e - f -x', 'ρ e - (f -x)'],
    ['ρ e @ x. P x - f -y', 'ρ e @ x. (P x) - (f -y)'],
    ['ρ e @ x. [y = x] - P y - t', 'ρ e @ x. ([y = x] - P y) - t'],
    ["ρ μ' f -x { | c ➔ g -y } - t", "ρ (μ' (f -x) { | c ➔ (g -y) }) - t"],
    ['χ a ≃ b - β', 'χ {a ≃ b} - β'],
    ['φ e - f -x {u}', 'φ e - (f -x) {u}'],
  ],
  braces: [
    ['[t, β {p}]', '[t, (β{p})]'],
    ['[t, f u {p}]', '[t, (f u) {p}]'],
    ['[t, φ e - u {t}]', '[t, (φ e - u {t})]'],
    ['P β {a ≃ b}', 'P (β) (a ≃ b)'],
    ['β{|t|}', 'β {t}'],
    ['φ e - t {|u|}', 'φ e - t {u}'],
    ['μ f. n @P {a ≃ b} {c ➔ x}', 'μ f. n @(P (a ≃ b)) { | c ➔ x }'],
    ['σ<w> β {|c ➔ x}', "μ'<w> (β) { | c ➔ x }"],
    ['{^ A ➔ B ^}', 'A ➔ B'],
  ],
  notation: [
    ['∀ X Y : ★. X', '∀ X : ★. ∀ Y : ★. X'],
    ['λ x y. x', 'λ x. λ y. x'],
    ['λ x.λ y.x.1', 'λ x. λ y. (x).1'],
    ['λ x.1', 'λ x. 1'],
    ['Π x:Nat.P x', 'Π x : Nat. P x'],
    ['let x ◂ T = t in u', '[x : T = t] - u'],
    ['let x = in y in let z = x in in z', '[x = in y] - [z = x] - in z'],
    ['?', '●'],
  ],
  ascii: [
    [String.raw`\x. /\X. \l a. x`, 'λ x. Λ X. λ l. λ a. x'],
    ['forall X : *. Pi x : X. iota y : X. x==y', '∀ X : ★. Π x : X. ι y : X. x ≃ y'],
    ['A->B=>a != b', 'A ➔ B ➾ a ≠ b'],
    [String.raw`\rho+ \sym e - f \dot A \beta{x\_1}`, 'ρ+ ς e - f ·A β{x₁}'],
    [String.raw`\sym. \rho1. sym`, 'λ sym. λ rho1. sym'],
  ],
  pasted: [
    ['∏x : ⋆. x → F ∙A ⋅B ⇒ x', 'Π x : ★. x ➔ F ·A ·B ➾ x'],
    ['µ f. n { }', 'μ f. n { }'],
    ['f\u00a0a\u202fb\u200bc\u00add', 'f a bcd'],
    ['𝜌 e − f′ −x’ a−b −− note', "ρ e - f' -x' a-b"],
    ['𝜆 𝑥. ﬁx (𝜙 e – 𝛽{𝑥} {𝑥})', 'λ x. fix (φ e - β{x} {x})'],
    ['a =\u0338 b', 'a ≠ b'],
    ['{− note −} x {- {– is only prose —} here -}', 'x'],
  ],
};

for (const [topic, pairs] of Object.entries(synonyms)) {
  for (const [text, plain] of pairs) {
    test(`${topic}: ${text}`, (t) => t.deepEqual(shape(parseExpr(text)), shape(parseExpr(plain))));
  }
}

for (const text of [
  'module _.',
  'module Data.Nat (F : ★ ➔ ★) {imap : Id ·F}.',
  'import public ../lib/nat-2 as N ·A -e x (f y).',
  'import Data.Nat.',
  'opaque id : ∀ X : ★. X ➔ X = Λ X. λ x. x.',
  '𝒌pred (A : ★) = A ➔ M.𝒌 ·A.',
  'data Vec (A : ★) : Nat ➔ ★ = | vnil : Vec zero | vcons : ∀ n : Nat. A ➔ Vec n ➔ Vec (suc n).',
  'data Empty : ★ =.',
  'first = x.1.\nsecond = x.2.1.',
  "last = μ f. n @P { | zero ➔ z | suc ·X -e m ➔ μ'<isType/f> m { } }.",
  'x! = β<y->.',
  'let : let x = let in.',
  'forall : Pi iota = λ Σ : Σ. Σ in.',
  "σ : T = λ σ. μ' σ x { | c ➔ σ }.",
]) {
  test(`reads ${text}`, (t) => t.is(reprint(text), text));
}

test('comments nest, and end at any line end', (t) => {
  t.is(reprint('{- a {- b -} -- -} x = -- c\ry. -- d\r\nz = a--b. --'), 'x = y.\nz = a--b.');
});

test('holes have names, which may be numbers', (t) => {
  const names = holesOf(parseExpr('f ?1 ?goal.1 ? ●')).map(({ name }) => name);
  t.deepEqual(names, ['1', 'goal', undefined, undefined]);
});

test('a span leaves out its own parentheses, but not those of its parts', (t) => {
  const text = ' ((f a) (b) ➔ (C))';
  const { start, end, left } = parseExpr(text);
  t.is(text.slice(start, end), '(f a) (b) ➔ (C)');
  t.is(text.slice(left.start, left.end), '(f a) (b)');
});

test('spans are offsets in the text as it was saved', (t) => {
  const text = '\u200bﬁx = 𝜆 𝑥.\u00a0ﬂip ● 𝑥.';
  const [{ name, body, end }] = parseDeclarations(text);
  const slices = [name, body, ...holesOf(body)].map((span) => text.slice(span.start, span.end));
  t.deepEqual(slices, ['ﬁx', '𝜆 𝑥.\u00a0ﬂip ● 𝑥', '●']);
  t.is(end, text.length);
  t.is(printExpr(body), 'λ x. flip ● x');
});

for (const middle of ['b = f x.', 'b = ﬁx\u00a0x.', 'b = (x.']) {
  test(`a stretch parses as it does in the whole text: ${middle}`, (t) => {
    const text = `a = x.\n${middle}\nc = y.`;
    const whole = parseDeclarations(text);
    t.deepEqual(parseDeclarations(text, whole[0].end, whole[2].start), [whole[1]]);
  });
}

test("σ and μ' are each a name where only the other can begin the match", (t) => {
  const scrutinee = (text: string) => printExpr(parseExpr(text).scrutinee);
  t.is(scrutinee("σ μ' { }"), "μ'");
  t.is(scrutinee("μ' σ { }"), 'σ');
  // Both dialects read this, each in its own way; the release wins.
  t.is(printExpr(parseExpr("σ μ' x { }")), "σ (μ' x { })");
});
