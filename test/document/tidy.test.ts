import test from 'ava';
import { bodyOf, prover, start } from '../support/interpreter.ts';

const prove = prover([
  'data Ev : Nat ➔ ★ = | ev0 : Ev 0 | evSS : Π n : Nat. Ev n ➔ Ev (suc (suc n)).',
]);
const term = (statement, ...lines) => bodyOf(prove(statement, ...lines));

test('nested analyses become one pattern', (t) => {
  const three = '(Σ x : Nat. Σ y : Nat. Σ z : Nat. x + y ≃ z) ➔ Σ z : Nat. Σ x : Nat. x ≃ x';
  const splits = ['intro p', 'cases p as x q', 'cases q as y r', 'cases r as z h'];
  t.is(
    term(three, ...splits, 'exists z ; exists x ; refl'),
    'λ p. match p { | (x, y, z, h) ➔ (z, x, β) }',
  );
  t.is(
    term('Nat × (Ev 1 + Ev 1) ➔ Ev 1', 'intro (n, (a | b)) ; assumption'),
    'λ h. match h { | (n, in1 a) ➔ a | (n, in2 b) ➔ b }',
  );
});

test('a field that is used whole is not merged', (t) => {
  const statement = 'Nat × Nat × Nat ➔ Nat × Nat';
  t.regex(term(statement, 'intro p ; cases p as a q ; cases q as b c ; exact q'), /indProduct.*q/);
});

test('an inversion keeps only its possible cases', (t) => {
  const down = 'Π n : Nat. Ev (suc (suc n)) ➔ Ev n';
  t.is(
    term(down, 'intro n h', 'inversion h as g', 'exact g'),
    "λ n. λ h. match h { | evSS n' g ➔ g }",
  );
});

test('a program keeps its eliminator, and a written term its form', (t) => {
  const program = term('Nat ➔ Nat', 'intro n ; cases n as m', 'cases m ; exact 0', 'exact 0');
  t.notRegex(program, /match/);
  t.is(term('Σ n : Nat. n ≃ 1', 'refine pair 1 ●', 'refl'), 'pair 1 β');
});

test('cleared names and reverted variables leave nothing behind', (t) => {
  const statement = 'Π a b : Nat. a ≃ b ➔ a ≃ a ➔ a ≃ b';
  t.is(
    term(statement, 'intro a b e f', 'clear f', 'revert e', 'intro g', 'exact g'),
    'λ a. λ b. λ e. λ f. e',
  );
});

test('a proof of a name that it hides does not become recursive', (t) => {
  const steps = ['intro p ; cases p as a q ; cases q as b c', 'exact add a b'];
  t.truthy(start([':prove add : Nat × Nat × Nat ➔ Nat', steps[0]]).run(steps[1]).proved);
});
