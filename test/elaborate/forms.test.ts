// The small forms of definitions and statements.

import { join } from 'node:path';
import test from 'ava';
import { reportOn } from '../../src/modules/report.ts';
import { errorsOf, newWorkspace } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';
import { andUndo, codeOf, prover, runAll, start, typesOf } from '../support/interpreter.ts';

const SETUP = [':import Data.Nat.Order', 'data Day = monday | saturday | sunday.'];
const it = start(SETUP);
const prove = prover(SETUP);

test('if, patterns in let, and several patterns for one body compute', (t) => {
  const lines = [
    'larger (m n : Nat) : Nat = if leq m n then n else m.',
    'total (p : Nat × Nat) : Nat = let (a, b) = p in a + b.',
    'weekend : Day ➔ Bool | saturday | sunday ➔ true | _ ➔ false.',
    'all : (larger 1 2, total (1, 2), weekend sunday, weekend monday) ≃ (2, 3, true, false) = β.',
  ];
  t.deepEqual(andUndo(it, () => runAll(it, lines)).diagnostics, []);
});

test('each branch of a match with eqn knows its pattern', (t) => {
  const { goals } = prove(
    'Π n : Nat. Nat',
    'intro n',
    'refine match pred n eqn h { | 0 ➔ ? | suc k ➔ ? }',
  );
  t.deepEqual(
    goals.map(({ context }) => context.at(-1).type),
    ['{pred n ≃ zero}', '{pred n ≃ suc k}'],
  );
});

test('patterns for one body must bind the same names', (t) => {
  const reply = it.run('f : Nat + Nat ➔ Nat | in1 a | in2 b ➔ 0.');
  t.is(codeOf(reply), 'bad-pattern');
  t.regex(reply.text, /not all of these bind b/);
});

test('a faulty if says what it needs', (t) => {
  t.regex(it.run('f (n : Nat) : Nat = if n ≤ 3 then 1 else 2.').text, /An if needs a Bool/);
  t.regex(it.run('f (b : Bool) : Nat = if b then 1.').text, /all three parts/);
});

test('connectives are shown as written, in any spelling', (t) => {
  for (const claim of [
    'A ∧ ¬ A ∨ A × A ↔ ∃ k : Nat. k ≤ k',
    'A /\\ ~ A \\/ A × A <-> exists k : Nat. k <= k',
    'A \\and \\not A \\or A × A \\iff \\exists k : Nat. k \\le k',
  ])
    t.deepEqual(typesOf(prove(`∀ A : ★. ${claim}`, 'intro A')), [
      'A ∧ ¬ A ∨ A × A ↔ ∃ k : Nat. k ≤ k',
    ]);
});

test('rewrite, simp and apply use a ↔ in either direction', (t) => {
  const after = (claim, line) => {
    const statement = `∀ P Q : Nat ➔ ★. (Π n : Nat. P n ↔ Q n) ➔ Q 2 ➔ ${claim}`;
    const reply = prove(statement, 'intro P Q h q', line);
    return reply.ok ? typesOf(reply)[0] : codeOf(reply);
  };
  t.is(after('P 1', 'apply h'), 'Q 1');
  t.is(after('Q 1', 'apply h'), 'P 1');
  t.is(after('P 1 ∧ ¬ P 1 ∨ P 2', 'rewrite h'), 'Q 1 ∧ ¬ Q 1 ∨ P 2');
  t.is(after('Q 1 ↔ P 1', 'rewrite <- h'), 'P 1 ↔ P 1');
  t.is(after('∃ k : Nat. P k ➔ P 3', 'simp [h]'), '∃ k : Nat. Q k ➔ Q 3');
  t.is(after('P 2', 'simp [h] ; try assumption'), undefined);
  t.is(after('P 2', 'rewrite <- h in q ; exact q'), undefined);
  t.is(after('Q 1', 'rewrite h'), 'nothing-to-rewrite');
});

test('importers see neither what is private nor the operator for a parameter', (t) => {
  const { path } = folderFor(t, {
    'P.ced': 'module P. import Prelude. private secret : Nat = 3. shown : Nat = secret.',
    'M.ced': `import Data.Nat.Arith. module M (A : ★) (le : A ➔ A ➔ Bool).
      infix 4 ≼ = le.
      private helper (a : A) : Bool = a ≼ a.
      @[simp] private same (a : A) : helper a ≃ le a a = β.
      @[measure λ n. n] private opaque down (n : Nat) : Nat = if leq n 1 then 0 else down (n / 2).
      shown (a : A) : Bool = helper a.`,
  });
  const workspace = newWorkspace();
  const codes = (text) => {
    const source = `import Prelude. import Data.Nat.Order. import M ·Nat leq. ${text}`;
    return errorsOf(reportOn(workspace.checkText(join(path, 'U.ced'), source))).map((x) => x.code);
  };
  t.deepEqual(codes('x : shown 1 ≃ true = β.'), []);
  for (const use of ['helper 1', 'M.helper 1', 'same', 'down', '1 ≼ 1'])
    t.deepEqual(codes(`x = ${use}.`), ['unknown-name']);
  const script = 'import Prelude. import P. x : shown ≃ 3 = by { unfold shown }.';
  const [error] = errorsOf(reportOn(workspace.checkText(join(path, 'U.ced'), script)));
  t.regex(error.message, /It is private to P/);
});
