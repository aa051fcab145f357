import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { exportFiles } from '../../src/export/export.ts';
import { reportOn } from '../../src/modules/report.ts';
import { confirmed, workspace } from '../export/confirm.ts';
import { cases, newWorkspace } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';
import { codeOf, prover, start, typesOf } from '../support/interpreter.ts';

const SETUP = [
  ':import Data.Nat.Arith',
  'fact : Nat ➔ Nat | 0 ➔ 1 | suc n ➔ suc n * fact n.',
  'sumTo : Nat ➔ Nat | 0 ➔ 0 | suc n ➔ suc n + sumTo n.',
  'port : Nat ➔ Nat | 0 ➔ 5 | 255 ➔ 6 | 18446744073709551616 ➔ 7 | suc n ➔ n.',
];
const prove = prover(SETUP);
const T = '1000000000000';

for (const [claim, ...steps] of [
  ['123456789 * 987654321 ≃ 121932631112635269', 'simp'],
  ['2 ^ 64 ≃ 18446744073709551616', 'simp'],
  [`${T} * (7 * 8 + 2 ^ 3) ≃ 64000000000000`, 'simp'],
  [`${T} / 0 + ${T} % 0 + pred ${T} ≃ 1999999999999`, 'simp'],
  ['fact 20 ≃ 2432902008176640000', 'simp'],
  ['sumTo 70 ≃ 2485', 'simp'],
  [`${T} < 1000000000001`, 'simp'],
  [`${T} * 2 ≥ 1000000000001`, 'simp'],
  [`${T} ≠ 1000000000001`, 'simp'],
  ['Π x : Nat. x + 500 ≃ 500 + x', 'simp'],
  [`Π x y : Nat. x + ${T} + y + ${T} + 3 ≃ 2000000000003 + (x + y)`, 'simp'],
  [`Π x : Nat. x * ${T} * 7 ≃ 7000000000000 * x`, 'simp'],
  ['port 255 + port 256 ≃ 261', 'simp'],
  ['port 255 ≃ 6', 'refl'],
  ['1000 + 1000 ≃ 2000', 'refl'],
  [`fst (${T}, 1) ≃ ${T}`, 'refl'],
  [
    'Π x y : Nat. 300 + x ≃ 300 + y ➔ 299 + x ≃ 299 + y',
    'intro x y h',
    'injection h as e ; exact e',
  ],
  ['100 ≠ 0', 'apply sucNotZero'],
  ['400 ≃ 401 ➔ Empty', 'intro h', 'contradiction'],
  ['18446744073709551616 ≃ 18446744073709551617 ➔ Empty', 'intro h', 'contradiction'],
  ['2 ^ 64 ≃ 2 ^ 64 + 1 ➔ Empty', 'intro h', 'contradiction'],
  [`${T} < ${T} ➔ Empty`, 'intro h', 'contradiction'],
  ['1000000 * 1000000 ≃ 5000 ➔ Empty', 'intro h', 'simp in h'],
  [`Π x : Nat. ${T} + x ≃ x ➔ ${T}1 + (${T} + x) ≃ ${T}1 + x`, 'intro x h', 'rewrite h ; refl'],
])
  test(`${steps.at(-1)} proves ${claim}`, (t) => {
    const reply = prove(claim, ...steps);
    t.truthy(reply.proved, reply.text);
  });

test('numerals that are kept as successors compute too', (t) => {
  const plainly = prover([]);
  for (const [claim, step] of [
    ['Π x : Nat. x + 256 ≃ 256 + x', 'simp'],
    ['200 * 1000000 + 255 ≃ 200000255', 'simp'],
    ['255 ≃ 256 ➔ Empty', 'intro h ; contradiction'],
    ['256 ≃ 257 ➔ Empty', 'intro h ; contradiction'],
    ['Π x y : Nat. 200 * x ≃ 100 * y + 150 ➔ Empty', 'omega'],
    ['Π x : Nat. (x + 100) * 200 ≃ 200 * x + 20000', 'ring'],
  ])
    t.truthy(plainly(claim, step).proved, claim);
});

test('a false claim is not proved, nor a true one refuted', (t) => {
  t.deepEqual(typesOf(prove(`${T} + 1 ≃ ${T}`, 'simp')), [`{1000000000001 ≃ ${T}}`]);
  t.is(codeOf(prove(`${T} ≤ ${T} ➔ Empty`, 'intro h', 'contradiction')), 'not-a-contradiction');
});

test('a proof does not grow with a numeral', (t) => {
  for (const each of [prove, prover([])])
    t.true(each('Π x : Nat. x + 100 ≃ 100 + x', 'intro x', 'simp').proved.source.length < 200);
});

test('simp agrees with BigInt', (t) => {
  const gcd = (m, n) => (m === 0n ? n : gcd(n % m, m));
  const operations = {
    add: (m, n) => m + n,
    mul: (m, n) => m * n,
    sub: (m, n) => (m > n ? m - n : 0n),
    div: (m, n) => (n ? m / n : 0n),
    mod: (m, n) => (n ? m % n : m),
    min: (m, n) => (m < n ? m : n),
    max: (m, n) => (m < n ? n : m),
    leq: (m, n) => m <= n,
    eqNat: (m, n) => m === n,
    gcd,
  };
  const [large, any] = [
    fc.bigInt(65n, 2n ** 24n),
    fc.oneof(fc.bigInt(0n, 70n), fc.bigInt(0n, 2n ** 24n)),
  ];
  for (const [name, compute] of Object.entries(operations))
    for (const [a, b] of fc.sample(fc.tuple(large, any), { seed: 1, numRuns: 2 }))
      for (const [m, n] of [
        [a, b],
        [b, a],
      ]) {
        const claim = `${name} ${m} ${n} ≃ ${compute(m, n)}`;
        t.truthy(prove(claim, 'simp').proved, claim);
      }
});

test(':eval computes with BigInt', (t) => {
  const interpreter = start(SETUP);
  const value = (expr) => interpreter.run(`:eval ${expr}`).text;
  t.is(value('1000 * 1000'), '1000000');
  t.is(value('2 ^ 200'), String(2n ** 200n));
  t.is(value('fact 25'), '15511210043330985984000000');
  t.is(value('[port (2 ^ 64); port (2 ^ 64 + 1)]'), '[7; 18446744073709551616]');
  t.is(value('leq (10 ^ 9) (10 ^ 8)'), 'false');
  t.is(value('λ x. x + 1000000'), 'λ x. x + 1000000');
  t.is(codeOf(interpreter.run(':eval 2 ^ 2 ^ 100')), 'out-of-fuel');
  t.is(interpreter.run(':cost 100').cost.size, 12 * 100 + 14);
  t.notRegex(interpreter.run(':steps pred 100').text, /no normal form/);
});

const shared = newWorkspace();
const codesIn = (text) =>
  reportOn(
    shared.checkText(join(cases, 'scratch.ced'), `import Prelude.\n${text}`),
  ).diagnostics.map(({ code }) => code);

const table = Array.from({ length: 200 }, (_, i) => `| ${i} ➔ ${(i * 7) % 10}`).join(' ');

for (const [what, text, ...codes] of [
  ['a table', `f : Nat ➔ Nat ${table} | _ ➔ 0. a : f 199 ≃ 3 = β. b : f 64 ≃ 8 = β.`],
  [
    'a clause that knows its numeral',
    'f : Π n : Nat. n ≃ n ➔ Σ k : Nat. k ≃ n | 1000000, e ➔ (1000000, e) | n, _ ➔ (n, β).',
  ],
  [
    'a nested numeral',
    'f : List Nat ➔ Nat | nil ➔ 0 | cons 1000000 xs ➔ suc (f xs) | cons _ xs ➔ f xs.',
  ],
  [
    'a numeral beside suc',
    'f : Nat ➔ Bool ➔ Nat | 1000000, true ➔ 1 | 100, false ➔ 2 | suc n, _ ➔ n | 0, _ ➔ 0.',
  ],
  [
    'two columns',
    'f : Nat ➔ Nat ➔ Nat | 1000, 2000 ➔ 1 | _, 2000 ➔ 3 | _, _ ➔ 4. a : f 5 2000 ≃ 3 = β.',
  ],
  ['a repeated numeral', 'f : Nat ➔ Nat | 1000 ➔ 1 | 1000 ➔ 2 | _ ➔ 3.', 'unreachable'],
  ['a missing case', 'f : Nat ➔ Nat | 1000 ➔ 1 | 0 ➔ 2.', 'missing-case'],
  ['another type', 'f : Bool ➔ Nat | 1000 ➔ 1 | _ ➔ 2.', 'bad-pattern'],
  [
    'a huge numeral that is taken apart',
    `f : Nat ➔ Nat ➔ Nat | ${T}, ${T} ➔ 1 | suc n, _ ➔ n | _, _ ➔ 4.`,
    'limit',
  ],
  [
    'numbers of your own',
    'data N = zero | suc N. f : N ➔ N | 70 ➔ 100 | n ➔ n. a : f 70 ≃ suc 99 = β.',
  ],
])
  test(`patterns: ${what}`, (t) => t.deepEqual(codesIn(text), codes));

test('a module that only has the name of the binary numbers changes no numeral', (t) => {
  const folder = folderFor(t, {
    'Fake.ced': `module Data.Nat.Binary. import Data.Nat.
data Bin = noDigits | digit1 Bin | digit2 Bin.
doubled (n : Nat) : Nat = n. toNat (b : Bin) : Nat = suc zero.`,
    'Main.ced': 'import Prelude. import Fake. a : 100 ≃ suc 99 = β. b : 100 ≠ 1 = λ e. δ - e.',
  });
  t.is(shared.checkFile(join(folder.path, 'Main.ced')).status, 'ok');
});

test('a numeral in a pattern is tested by equality, whatever has that name', (t) => {
  const folder = folderFor(t, {
    'Order.ced': 'module Data.Nat.Order. import Prelude. eqNat (m n : Nat) : Bool = true.',
    'Cases.ced': `module Data.Nat.Numerals. import Prelude. import Order.
byNumeral (n : Nat) (P : Nat ➔ Bool ➔ ★) (same : P 0 true) (other : Π x : Nat. P x false) (x : Nat) : P 0 (eqNat x n) = same.`,
  });
  const codes = (name) =>
    reportOn(
      shared.checkText(
        join(folder.path, 'Main.ced'),
        `import Prelude. import ${name}. f : Nat ➔ Nat | 100 ➔ 1 | _ ➔ 0. a : f 3 ≃ 0 = β.`,
      ),
    ).diagnostics.map(({ code }) => code);
  t.deepEqual(codes('Order'), []);
  t.is(codes('Cases')[0], 'kernel');
});

test('an export with large numerals reads back', (t) => {
  const folder = folderFor(t, {
    'Main.ced': `import Prelude.
f : Nat ➔ Nat | 100 ➔ ${T} | _ ➔ 1.
sum : 70 + 80 ≃ 150 = by { simp }.`,
  });
  const { text, omitted } = exportFiles(workspace, [join(folder.path, 'Main.ced')]);
  t.deepEqual(omitted, []);
  confirmed(t, text);
});
