// Notation that reads as other than it means, and messages about notation.

import { join } from 'node:path';
import test from 'ava';
import { reportOn } from '../../src/modules/report.ts';
import { cases, newWorkspace } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';
import { runAll, start, typesOf } from '../support/interpreter.ts';

const workspace = newWorkspace();
const diagnosticsOf = (text: string, folder = cases) =>
  reportOn(
    workspace.checkText(
      join(folder, 'scratch.ced'),
      `import Prelude. import Data.Nat.Order.\n${text}`,
    ),
  ).diagnostics;
const messagesOf = (text: string, folder?) =>
  diagnosticsOf(text, folder)
    .map(({ message }) => message)
    .join('\n');

test('a minus that reads as a subtraction is said to be none', (t) => {
  const sides = ['5 - 2', 'n - m', 'n -m', '(n + 1) - 1', 'pred n - m', 'n + m - 1', 'n - (m + 1)'];
  for (const side of sides) {
    for (const equation of [`{${side} ≃ n}`, `n ≃ ${side}`]) {
      const found = diagnosticsOf(`T (n m : Nat) : ★ = ${equation}.`);
      t.deepEqual(
        found.map(({ severity }) => severity),
        ['warning'],
        equation,
      );
      t.regex(found[0].message, /no subtraction/, equation);
    }
  }
  t.regex(messagesOf('T : ★ = {λ x y. x - y ≃ λ x. x}.'), /no subtraction/);
  t.regex(messagesOf('three : Nat = 5 - 2.'), /no subtraction/);
});

test('a true erased argument in an equation draws no warning', (t) => {
  const text =
    'T (f : ∀ X : ★. Nat ➾ Nat) (n : Nat) : ★ = {f -n ≃ f - 1} × {λ g. g -n ≃ f ·Nat -2}.';
  t.is(messagesOf(text), '');
});

test('a + is read by its sorts, also among operators that join types', (t) => {
  const operators = 'infixr 3 && = Product. infixr 2 || = Sum.';
  for (const [written, meant] of [
    ['a ≤ b || b ≤ a && a + 1 ≃ b', 'Sum (Leq a b) (Product (Leq b a) {add a 1 ≃ b})'],
    ['a ≤ b + a × b ≤ a', 'Product (Leq a (add b a)) (Leq b a)'],
    ['a ≤ b + b ≤ a && Unit', 'Sum (Leq a b) (Product (Leq b a) Unit)'],
  ]) {
    t.is(messagesOf(`${operators} same (a b : Nat) (p : ${written}) : ${meant} = p.`), '');
  }
});

test('a sum of types is printed apart from a sum of numbers', (t) => {
  const goal = (type: string) =>
    typesOf(runAll(start([':import Data.Nat.Order']), [`:prove t (m n : Nat) : ${type}`]))[0];
  t.is(goal('Leq m (n + 1) + Leq n m'), '(m ≤ n + 1) + n ≤ m');
  t.is(goal('Leq m n + Leq (1 + n) m'), 'm ≤ n + (1 + n ≤ m)');
  t.is(goal('Leq m n + Leq n m'), 'm ≤ n + n ≤ m');
});

test('a binder does not capture a numeral in an answer', (t) => {
  const interpreter = start(['u : {(λ zero. Data.Nat.suc Data.Nat.zero) ≃ λ y. 1} = β.']);
  t.regex(interpreter.run(':type u').text, /\{λ zero'\. 1 ≃ λ y\. 1\}/);
});

test('imports that group one operator differently are a conflict', (t) => {
  const declaring = (fixity: string) => `import Prelude. ${fixity} ⊕ = add.`;
  const { path } = folderFor(t, {
    'Low.ced': declaring('infixl 6'),
    'Alike.ced': declaring('infixl 6'),
    'Right.ced': declaring('infixr 6'),
    'High.ced': declaring('infixl 8'),
    'Through.ced': 'import public High.',
  });
  const after = (second: string) => messagesOf(`import Low. import ${second}.`, path);
  t.regex(after('High'), /^⊕ is infixl 8 in High, but was infixl 6/);
  t.regex(after('Through'), /^⊕ is infixl 8 in Through/);
  t.regex(after('Right'), /^⊕ is infixr 6/);
  for (const second of ['Low', 'Alike', 'High as H']) t.is(after(second), '');
});

test('other spellings of operators and accents check, or are named as the cause', (t) => {
  t.is(messagesOf('T : ∗ ➔ ∗ = λ X : ∗. {2 ∗ 3 ≃ 6}.'), '');
  t.is(messagesOf('x (n : Nat) : 0 \\le n = zeroLeq n.'), '');
  t.is(messagesOf('T : ★ = 0 \\leq 1.'), '');
  t.regex(messagesOf('T : ★ = 0 ⩽ 1.'), /Did you mean ≤\?/);
  t.regex(messagesOf('x : Nat = 2 × 3.'), /multiplication is \*/);
  t.regex(messagesOf('caf\u00e9 = 1. y = cafe\u0301.'), /combining accent/);
  t.regex(messagesOf('e\u0301 = 1. y = \u00e9.'), /combining accent/);
});

/** The text above each row of carets. */
function underlined(message: string) {
  const rows = message.split('\n');
  return rows.flatMap((row, i) =>
    row.includes('^') ? [rows[i - 1]!.slice(row.indexOf('^'), row.length)] : [],
  );
}

test('a difference is marked also where notation hides it', (t) => {
  const marks = (expected: string, found: string) =>
    underlined(messagesOf(`t (n m : Nat) (e : {${found} ≃ n}) : {${expected} ≃ n} = e.`));
  t.deepEqual(marks('n + 0', '0 + m'), ['n', '0']);
  t.deepEqual(marks('[n; m]', '[n]'), ['[n; m]', '[n]']);
  t.deepEqual(marks('n * m + n', 'n + m + n'), ['n * m + n', 'n + m + n']);
});

test('an error after ρ+ shows the calls that it unfolded', (t) => {
  for (const operator of ['+', '*', '++']) {
    const message = messagesOf(
      `t (a b c : Nat) (e : {a ≃ c}) (p : {b ≃ b}) : {a ${operator} b ≃ b} = ρ+ e - p.`,
    );
    t.true(message.includes(`{c ${operator} b ≃ b}`), message);
  }
});

test('a filling that needs several lines does not start at the end of one', (t) => {
  const lead =
    'f (g : Nat ➔ Nat ➔ Nat ➔ Nat) (first second : Nat) : Nat = g first (add first second)';
  const { path } = folderFor(t, { 'F.ced': `import Prelude.\n${lead} ?.\n` });
  const interpreter = start([':load F.ced', 'exact add (pred first) (pred second)'], {
    directory: path,
  });
  t.true(interpreter.snapshot().text.endsWith(`${lead}\n    (add (pred first) (pred second)).\n`));
});
