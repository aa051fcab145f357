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
const ONTO = 'onto (A : ★) : List A ➔ List A ➔ List A | [], a ➔ a | x :: xs, a ➔ onto xs (x :: a).';
const FIB = 'fib : Nat ➔ Nat | 0 ➔ 0 | 1 ➔ 1 | suc (suc n) ➔ fib (suc n) + fib n.';
const STEP = 'step : Nat ➔ Nat ➔ Nat ➔ Nat | 0, a, b ➔ a | suc n, a, b ➔ step n b (a + b).';
/** True, but its lemma relates calls on two successive numbers, which no stuck goal suggests. */
const HARD = 'Π n : Nat. step n 0 1 ≃ fib n';
const prove = prover([TWICE, ONTO, FIB, STEP]);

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

test('a counterexample is shrunk, and may have functions and values of any type', (t) => {
  for (const [statement, values] of [
    ['∀ A : ★. Π xs ys : List A. length xs ≃ length ys ➔ xs ≃ ys', 'xs = [a1], ys = [a2]'],
    ['Π xs : List Nat. length xs ≃ 4 ➔ xs ≃ []', 'xs = [0; 0; 0; 0]'],
    ['∀ A : ★. Π f : A ➔ A. Π a : A. f a ≃ a', 'f = (a1 ↦ a2), a = a1'],
    ['Π n : Nat. n ≠ 0 ➔ fib n ≃ n', 'n = 2'],
  ])
    t.is(/false for (.*):/.exec(prove(statement, 'auto').text)?.[1], values);
});

test('it claims no counterexample where a hypothesis or a side cannot be tested', (t) => {
  for (const statement of [
    // A hypothesis that is not tested, a quantified one, and functions for sides.
    '∀ P : Nat ➔ ★. Π n : Nat. P n ➔ n ≃ 0',
    'Π f : Nat ➔ Nat. (Π n : Nat. f n ≃ f 0) ➔ f 1 ≃ 0',
    'Π n : Nat. add (n + 0) ≃ λ m. m + n',
  ])
    t.notRegex(prove(statement, 'auto').text, /is false/, statement);
});

test('the term states each lemma that was discovered, and the reply lists it', (t) => {
  const { text, proved } = prove('∀ A : ★. Π xs : List A. onto xs [] ≃ reverse xs', 'auto');
  const lemma = 'lemma1 : Π xs : List ·A. Π ys : List ·A. {onto xs ys ≃ reverse xs ++ ys}';
  t.true(proved.source.includes(`[${lemma}`), proved.source);
  t.true(text.endsWith(`auto discovered and proved\n  ${lemma}`), text);
});

test('on failure it shows where it stuck, and suggests more work only if that could help', (t) => {
  const { text } = prove(HARD, 'auto');
  t.regex(text, /It stuck at\n {2}Π .*step.*\nThese survived testing.*\n {2}Π /);
  t.regex(text, /Try `auto 10`/);
  t.notRegex(prove('∀ A B : ★. A + B ➔ A', 'auto').text, /auto 10/);
});

test('it offers no conjecture whose values are too large to test', (t) => {
  const { text } = prover([
    'cubes : Nat ➔ Nat | 0 ➔ 0 | suc n ➔ cubes n + suc n * (suc n * suc n).',
    'tri : Nat ➔ Nat | 0 ➔ 0 | suc n ➔ tri n + suc n.',
  ])('Π n : Nat. cubes n ≃ tri n * tri n', 'auto');
  t.regex(text, /It stuck at/);
  t.notRegex(text, /cubes \(cubes/);
});

for (const [kind, definition] of [
  ['recursive', 'eval : Expr ➔ Nat | num n ➔ n | times a b ➔ eval a * eval b.'],
  [
    'mutual',
    'eval : Expr ➔ Nat | num n ➔ n | times a b ➔ half a * half b with half : Expr ➔ Nat | num n ➔ n | times a b ➔ eval a.',
  ],
]) {
  test(`it uses the lemmas about what a ${kind} function calls`, (t) => {
    const { proved } = prover(['data Expr = num Nat | times Expr Expr.', definition])(
      'Π a b : Expr. eval (times a b) ≃ eval (times b a)',
      'auto',
    );
    t.regex(proved.source, /mulComm/);
  });
}

test('auto N tells what it is trying, and can be cancelled', (t) => {
  const activities = [];
  const it = start([FIB, STEP, `:prove p : ${HARD}`], {
    onProgress: (text) => text.startsWith('auto') && activities.push(text),
    isCancelled: () => activities.length > 0,
  });
  t.is(codeOf(it.run('auto 100')), 'cancelled');
  t.regex(activities[0], /^auto: trying Π /);
  activities.length = 0;
  for (const line of ['auto 0', 'auto 101']) t.is(codeOf(it.run(line)), 'limit');
});

test('in a clause it calls the function on parts only', (t) => {
  const it = start([TWICE, 'p : Π n : Nat. Σ k : Nat. twice n ≃ k + k | 0 ➔ ● | suc n ➔ ●.']);
  t.regex(runAll(it, ['auto', 'auto']).proved.source, /\(p n\)/);
  runAll(it, ['q : Π n : Nat. twice n ≃ n | 0 ➔ β | suc n ➔ ●.']);
  t.is(codeOf(it.run('auto')), 'no-proof');
});
