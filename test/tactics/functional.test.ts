// `fun_induction` and `fun_cases`: their goals, their names, and what they refuse.

import { fileURLToPath } from 'node:url';
import test from 'ava';
import { principlesOf } from '../../src/core/case-tree.ts';
import { ogonek } from '../cli/run.ts';
import { confirmed, workspace } from '../export/confirm.ts';
import { folderFor } from '../support/folder.ts';
import { codeOf, prover, runAll, start, typesOf } from '../support/interpreter.ts';

const MERGE =
  'mix (A : ★) (le : A ➔ A ➔ Bool) : List A ➔ List A ➔ List A | [], ys ➔ ys | xs, [] ➔ xs' +
  ' | x :: xs, y :: ys ➔ if le x y then x :: mix le xs (y :: ys) else y :: mix le (x :: xs) ys.';
const prove = prover([
  ':import Data.Nat.Arith',
  MERGE,
  'kind : Nat ➔ Bool ➔ Nat | 0, true ➔ 0 | suc (suc _), _ ➔ 1 | _, _ ➔ 2 | 0, false ➔ 3.',
  'isEven : Nat ➔ Bool | 0 ➔ true | suc n ➔ isOdd n with isOdd : Nat ➔ Bool | 0 ➔ false | suc n ➔ isEven n.',
  'opaque sealed : Nat ➔ Nat | n ➔ n.',
]);
const LENGTH = 'Π us vs : List Nat. length (mix leq us vs) ≃ length us + length vs';

const known = (goal) =>
  goal.context.filter((x) => !x.hidden).map(({ name, type }) => `${name} : ${type}`);

test('Functional.ced checks, and its export is confirmed', async (t) => {
  const path = fileURLToPath(new URL('Functional.ced', import.meta.url));
  const folder = folderFor(t, {});
  const { code, stdout } = await ogonek(['export', path, '-o', 'all.cdle'], { cwd: folder.path });
  t.is(code, 0, stdout);
  confirmed(t, folder.read('all.cdle'));
});

for (const name of ['Functions.ced', 'Structural.ced', 'Church.ced']) {
  test(`each function of ${name} has both principles`, (t) => {
    const path = fileURLToPath(new URL(`../patterns/${name}`, import.meta.url));
    const heads = workspace
      .checkFile(path)
      .declarations.flatMap(({ outcome }) => outcome.bindings.map(([, x]) => x.definition.head))
      .filter((head) => head && principlesOf.has(head));
    t.true(heads.length > 2);
    const lacking = (kind) =>
      heads.filter((head) => !principlesOf.get(head)(kind)).map((x) => `${kind}/${x.name}`);
    t.deepEqual(['cases', 'induct'].flatMap(lacking), []);
  });
}

test('a case has its variables, its conditions and its hypotheses, in that order', (t) => {
  const { goals } = prove(LENGTH, 'fun_induction mix');
  t.deepEqual(
    goals.map((goal) => goal.case),
    ['case1.nil', 'case2.nil', 'case3.cons.cons.true', 'case4.cons.cons.false'],
  );
  t.deepEqual(known(goals[1]), ['xs : List ·Nat', 'h : xs ≠ []']);
  t.deepEqual(known(goals[2]), [
    'x : Nat',
    'xs : List ·Nat',
    'y : Nat',
    'ys : List ·Nat',
    'h : {leq x y ≃ true}',
    'ih : {length (mix leq xs (y :: ys)) ≃ length xs + length (y :: ys)}',
  ]);
  t.is(goals[2].type, '{length (x :: mix leq xs (y :: ys)) ≃ length (x :: xs) + length (y :: ys)}');
});

test('fun_cases gives no hypotheses, and as names the rest', (t) => {
  const names = (line) =>
    prove(LENGTH, line).goals.map((goal) =>
      known(goal)
        .map((x) => x.split(' ')[0])
        .join(' '),
    );
  t.deepEqual(names('fun_cases mix as a b c d'), ['a', 'b c', 'd xs y ys h', 'x xs y ys h']);
  t.deepEqual(names('fun_induction mix as [a | | _ _ _ _ less rest | ]'), [
    'a',
    'xs h',
    'x xs y ys less rest',
    'x xs y ys h ih',
  ]);
});

test('a clause knows that those above it do not apply, and one that is never reached has no case', (t) => {
  const { goals } = prove('Π n : Nat. Π b : Bool. kind n b ≤ 2', 'fun_cases kind');
  t.is(goals.length, 3);
  t.deepEqual(known(goals[2]).slice(2), [
    'h : {n ≃ 0} ➔ b ≠ true',
    "h2 : ∀ n' : Nat. n ≠ suc (suc n')",
  ]);
});

test('an argument that is no variable is remembered', (t) => {
  const reply = prove('Π xs : List Nat. mix leq xs [] ≃ xs', 'fun_cases mix');
  t.true(known(reply.goals[2]).includes('eq : {[] ≃ y :: ys}'));
});

test('the term that is kept checks in a new session', (t) => {
  const it = start([':import Data.Nat.Arith', MERGE, `:prove it : ${LENGTH}`]);
  t.is(runAll(it, ['fun_induction mix ; simp [*]']).proved?.name, 'it');
  const { text } = it.snapshot();
  t.regex(text, /induct\/mix/);
  const { path } = folderFor(t, { 'A.ced': text });
  t.deepEqual(start([':load A.ced'], { directory: path }).run('').diagnostics, []);
});

test('a function is followed through an import with arguments, under a name', (t) => {
  const { path } = folderFor(t, {
    'M.ced': `module M (A : ★) (a : A). import Prelude.
      copies : Nat ➔ List A | 0 ➔ [] | suc n ➔ a :: copies n.`,
  });
  const it = start([':import M as Q ·Bool true'], { directory: path });
  runAll(it, [':prove it : Π n : Nat. length (Q.copies n) ≃ n']);
  t.deepEqual(typesOf(runAll(it, ['fun_induction Q.copies'])), [
    '{length [] ≃ zero}',
    '{length (true :: Q.copies n) ≃ suc n}',
  ]);
});

const refusals = [
  ['Π n : Nat. n + 0 ≃ n', 'fun_induction add', 'not-a-definition'],
  ['Π n : Nat. sealed n ≃ n', 'fun_cases sealed', 'not-a-definition'],
  ['Π n : Nat. n ≃ n', 'fun_induction kind', 'no-progress'],
  ['Π n : Nat. isEven n ≃ true', 'fun_induction isEven', 'bad-motive'],
  [LENGTH, 'fun_cases mix as [a | b]', 'wrong-count'],
  [LENGTH, 'fun_cases mix as [a b | | | ]', 'too-many-names'],
  [LENGTH, 'fun_cases mix eqn e', 'usage'],
  [LENGTH, 'fun_induction mix using Nat', 'usage'],
];

for (const [statement, line, code] of refusals)
  test(`${line} is refused with ${code}`, (t) => t.is(codeOf(prove(statement, line)), code));

test('contradiction finds the instance of an earlier clause that was to be ruled out', (t) => {
  const statement = 'Π n : Nat. (∀ k : Nat. suc (suc n) ≠ suc k) ➔ Empty';
  for (const step of ['contradiction', 'contradiction h'])
    t.truthy(prove(statement, 'intro n h', step).proved);
  const unmet = prove('Π n : Nat. (∀ k : Nat. n ≠ suc k) ➔ Empty', 'intro n h', 'contradiction');
  t.is(codeOf(unmet), 'not-a-contradiction');
});
