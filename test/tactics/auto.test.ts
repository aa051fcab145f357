import { readdirSync, readFileSync } from 'node:fs';
import test from 'ava';
import { bodyOf, codeOf, prover, runAll, start } from '../support/interpreter.ts';

const folder = new URL('statements/', import.meta.url);

// Each file holds definitions, a blank line, and then one statement a line.
for (const name of readdirSync(folder)) {
  test(`auto proves every statement of ${name}`, (t) => {
    const [definitions, statements] = readFileSync(new URL(name, folder), 'utf8')
      .trim()
      .split('\n\n');
    const prove = prover(definitions.split('\n'));
    for (const statement of statements.split('\n')) {
      const { proved } = prove(statement, 'auto');
      t.truthy(proved, statement);
      const wide = proved?.source.split('\n').filter((line) => [...line].length > 100);
      t.deepEqual(wide, []);
    }
  });
}

const TWICE = 'twice : Nat ➔ Nat = foldNat ·Nat (λ r. suc (suc r)) zero.';
const prove = prover([TWICE]);

test('its terms are plain', (t) => {
  for (const [statement, term] of [
    ['∀ A B : ★. A × B ➔ B × A', 'Λ A. Λ B. λ p. indProduct (λ a. λ b. (b, a)) p'],
    ['Π a b : Nat. suc a ≃ suc b ➔ b ≃ a', 'λ a. λ b. λ h. ς (sucInjective a b h)'],
    ['Π n : Nat. twice n ≃ add n n', 'λ n. indNat (λ m. λ ih. ρ+ ih - ρ+ (addSuc m m) - β) β n'],
    ['∀ A B : ★. (ι x : A. B) ➔ ι x : B. A', 'Λ A. Λ B. λ h. [h.2, h.1]'],
  ])
    t.is(bodyOf(prove(statement, 'auto')), term);
});

test('it shows the term that it found', (t) => {
  t.is(prove('Π n : Nat. add n 0 ≃ n × Nat', 'intro n ; split', 'auto').text, 'Found addZero n');
});

test('it gives up on what does not hold, and says so when small values show it', (t) => {
  for (const statement of [
    '∀ A B : ★. ((A ➔ B) ➔ A) ➔ A',
    '∀ A : ★. A ➾ A',
    '∀ A : ★. ∀ R : A ➔ A ➔ ★. (Π y : A. Σ x : A. R x y) ➔ Σ x : A. Π y : A. R x y',
    'Π n : Nat. Σ k : Nat. n ≃ twice k',
    '(λ x. x x x) (λ x. x x x) ≃ zero',
    'Empty',
  ])
    t.is(codeOf(prove(statement, 'auto')), 'no-proof', statement);
  t.regex(prove('Π a b : Bool. and a b ≃ or a b', 'auto').text, /false for a = true, b = false/);
});

test('it finds the same term whatever was done before', (t) => {
  const statement = 'Π m n : Nat. twice (mul m n) ≃ mul m (twice n)';
  const first = prover([TWICE])(statement, 'auto').proved;
  prove('Π n : Nat. twice (twice n) ≃ mul 4 n', 'auto');
  t.truthy(first);
  t.deepEqual(prove(statement, 'auto').proved, first);
});

test('lemmas that loop or that are beside the point do not distract it', (t) => {
  const it = start([TWICE]);
  for (let i = 0; i < 150; i++) {
    runAll(it, [
      `f${i} : Nat ➔ Nat = foldNat ·Nat suc ${i}.`,
      `f${i}Suc : Π n : Nat. f${i} (suc n) ≃ suc (f${i} n) = λ n. β.`,
    ]);
  }
  runAll(it, [
    'grow : Π n : Nat. n ≃ add n 0 = λ n. ς (addZero n).',
    'spin : Π a b c : Nat. add a (add b c) ≃ add (add a b) c = λ a b c. ς (addAssoc a b c).',
    'again : Π a b : Nat. add a b ≃ add b a = addComm.',
  ]);
  t.truthy(
    runAll(it, [':prove p : Π m n : Nat. twice (add m n) ≃ add (twice n) (add m m)', 'auto'])
      .proved,
  );
});
