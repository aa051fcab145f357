import { readFileSync } from 'node:fs';
import test from 'ava';
import { problemsIn } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';
import { codeOf, prover, start, typesOf } from '../support/interpreter.ts';

const prove = prover([
  ':import Data.Nat.Arith',
  'data Even : Nat ➔ ★ = | evenZero : Even 0 | evenStep (n : Nat) (Even n) : Even (suc (suc n)).',
  'sumTo : Nat ➔ Nat | 0 ➔ 0 | suc n ➔ suc n + sumTo n.',
  'fact : Nat ➔ Nat | 0 ➔ 1 | suc n ➔ suc n * fact n.',
  'width : Nat = 8.',
]);

const outcome = (statement: string, ...steps: string[]) => {
  const reply = prove(statement, ...steps);
  return reply.ok
    ? reply.proved
      ? 'proved'
      : typesOf(reply).join()
    : reply.diagnostics[0]!.message;
};

/** The message for each statement that the tactic does not prove. */
function failures(statements: string[], tactic = 'omega') {
  const definitions = statements.map((each) => `_ : ${each} = by { ${tactic} }.`);
  const problems = problemsIn(['import Data.Nat.Arith.', ...definitions].join('\n'));
  return problems.map(({ message }) => message);
}

const statementsIn = (name: string) =>
  readFileSync(`test/tactics/arithmetic/${name}.txt`, 'utf8').trim().split('\n').slice(2);

test('omega proves the samples', (t) => {
  t.deepEqual(failures(statementsIn('true')), []);
});

test('omega refutes the false samples', (t) => {
  const statements = statementsIn('false');
  const refuted = failures(statements).filter((each) => /the goal is false for a = \d/.test(each));
  t.is(refuted.length, statements.length);
});

test('omega knows each part of its fragment', (t) => {
  const statements = [
    'Π x y : Nat. 27 ≤ 11 * x + 13 * y ➔ 11 * x + 13 * y ≤ 45 ➔ 9 * y ≤ 7 * x + 10 ➔ ¬ (7 * x ≤ 9 * y + 4)',
    'Π a b : Nat. 101 * a + 103 * b ≠ 101 * 103 ∸ 101 ∸ 103',
    'Π a b : Nat. (a ≤ b ↔ a ∸ b ≃ 0) ∨ a ≃ 5',
    'Π a b : Nat. a > b ➔ pred a ≥ b',
    'Π a b : Nat. 0 < b ➔ a % b < b',
    'Π a b : Nat. a * b ≃ 0 ↔ a ≃ 0 ∨ b ≃ 0',
    'Π a b : Nat. 0 < b ➔ a ≤ a * b ^ 3',
    'Π a b : Nat. 1 < a ➔ 0 < b ➔ b < a * b',
    'Π a b : Nat. Π p : Bool. and (leq a b) p ≃ true ➔ not (eqNat a b) ≃ true ➔ leq (suc a) b ≃ p',
    'Π a : Nat. or (isZero a) (leq 1 a) ≠ false',
    'Π a b : Nat. (if leq a b then b else a) ≃ max a b',
    'Π a b : Nat. Divides 6 a ➔ (∃ k : Nat. b ≃ 4 * k) ➔ Divides 2 (a + b)',
    'Π a : Nat. 2 ^ a < 2 ^ (a + 1) ∧ a % 2 ^ 64 < 18446744073709551616',
    'Π a b c : Nat. a * (b + 1) ≤ c ➔ b * a ≤ c',
    'Π x : Nat. Π xs : List Nat. length xs < length (cons x xs)',
    '∀ A : ★. Π xs ys : List A. length xs ≃ length ys + 1 ➔ length xs ≠ 0',
    '∀ n : Nat. n ≤ n + 2',
    '∀ m n : Nat. m < n ➾ n ≤ m ➾ List Nat',
    '∀ P : ★. Π a : Nat. P ∧ a < 3 ➔ P ∨ a < 4',
    'Π atoms1 fact1 case1 denial : Nat. atoms1 + fact1 < case1 ∸ denial ➔ denial ≠ case1',
  ];
  t.deepEqual(failures(statements), []);
  t.is(outcome('Π a : Nat. a % width < 8', 'omega'), 'proved');
  t.is(outcome('Π a : Nat. a < fact 20 ➔ a + 1 ≤ fact 20', 'omega'), 'proved');
});

test('omega reads a call that computes to another of the same function', (t) => {
  const ones = 'ones : List Nat ➔ Nat | [] ➔ 0 | 0 :: xs ➔ ones xs | _ :: xs ➔ suc (ones xs).';
  const claim = '_ (xs : List Nat) : ones (0 :: xs) < ones (1 :: xs) = by { omega }.';
  t.deepEqual(problemsIn(['import Data.Nat.Arith.', ones, claim].join('\n')), []);
});

test('a refusal tells a false claim from one that is out of reach', (t) => {
  t.regex(outcome('Π a b : Nat. a ≤ b ➔ a < b', 'omega'), /is false for a = 0, b = 0:/);
  t.regex(
    outcome('Π a : Nat. Π p : Bool. or (leq a 0) p ≃ true ➔ a ≃ 0', 'omega'),
    /a = 1, p = true/,
  );
  t.regex(
    outcome('Π a : Nat. 3 * a ≤ a * a + sumTo a', 'omega'),
    /may be false[^]*atoms:\n {2}a \^ 2\n {2}sumTo a$/,
  );
  t.regex(
    outcome('Π a : Nat. Even a ➔ a ≠ 1', 'omega'),
    /may be false[^]*hypotheses:\n {2}Even a$/,
  );
  t.regex(outcome('Π a : Nat. 1 < a ➔ 0 < a', 'intro a _', 'omega'), /hypotheses:\n {2}1 < a$/);
  t.regex(outcome('Π a b : Nat. 0 < a ➔ a ^ 200 ≤ b', 'omega'), /may be false/);
  t.regex(outcome('Π a : Nat. Even a', 'omega'), /not linear arithmetic/);
  t.is(codeOf(prove('∀ m n : Nat. m ≤ m + n', 'omega')), 'erased-variable');
});

test('ring proves identities, and shows the normal forms of others', (t) => {
  const statements = [
    'Π a b : Nat. (a + b) ^ 3 ≃ a ^ 3 + 3 * a * a * b + 3 * a * b * b + b ^ 3',
    '∀ a n : Nat. a ^ suc n * suc (a / 2) ≃ a * (a / 2 + 1) * a ^ n',
    'Π a : Nat. (a + 4294967296) * 4294967296 ≃ 2 ^ 64 + a * 2 ^ 32',
  ];
  t.deepEqual(failures(statements, 'ring'), []);
  t.regex(
    outcome('Π a b : Nat. (a + b) ^ 2 ≃ a * a + 3 * sumTo b', 'ring'),
    /left {3}a \^ 2 \+ 2 \* a \* b \+ b \^ 2\n {2}right {2}a \^ 2 \+ 3 \* sumTo b$/,
  );
  t.is(codeOf(prove('Π a : Nat. a ≤ a', 'ring')), 'not-an-equation');
});

test('both work with Prelude alone, and otherwise say what to import', (t) => {
  const text = (module) => `import ${module}.\n_ (a b : Nat) : a + b ≃ b + a = by { omega }.`;
  t.deepEqual(problemsIn(text('Prelude')), []);
  t.regex(problemsIn(text('Data.Nat'))[0]!.message, /import Data\.Nat\.Arith\./);
});

test('a module of the user’s may be called Ring', (t) => {
  const { path } = folderFor(t, {
    'Ring.ced': 'module Ring.\nimport Base.\nzero : Bool = false.',
  });
  const interpreter = start([':import Ring as R', ':prove it (a b : Nat) : a + b ≃ b + a + 0'], {
    directory: path,
  });
  t.truthy(interpreter.run('ring').proved);
});

test('auto, :hint, simp and calc use arithmetic', (t) => {
  t.is(outcome('Π a b c : Nat. a + b ≤ c ➔ suc a ≤ suc (c + 3)', 'auto'), 'proved');
  t.is(outcome('Π n : Nat. 2 * sumTo n ≃ n * (n + 1)', 'auto'), 'proved');
  t.regex(outcome('Π a : Nat. a ≤ 1000', 'auto'), /^auto .* false for a = 1001/);
  t.regex(prove('Π a b : Nat. a ∸ b ≤ a + 1', ':hint').text, /^omega +closes/m);
  t.is(
    outcome('Π a b : Nat. b + 2 < a ➔ a ∸ b + b ≃ a', 'intros', 'simp [subAddCancel]'),
    'proved',
  );
  const chain =
    'calc a < a + 1 by { omega } ≤ a + 2 by { omega } ≃ 2 + a by { ring } < 3 + a by { omega }';
  t.is(outcome('Π a : Nat. a < 3 + a', 'intro a', chain), 'proved');
});

test('auto tests with the numerals of the goal and their neighbours', (t) => {
  const reply = prover([':import Data.Nat.Order'])(
    'Π n : Nat. leq (length [n] * n) 30 ≃ true',
    'auto',
  );
  t.regex(reply.text, /false for n = 31:/);
});
