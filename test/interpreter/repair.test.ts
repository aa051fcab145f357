import test from 'ava';
import { codeOf, runAll, start } from '../support/interpreter.ts';

const HEAD = 'import Prelude.\ndata T = a | b Nat | c (left right : T).\n';

function opened(text: string, head = HEAD) {
  const interpreter = start();
  interpreter.restore({ text: head + text, savedText: '' });
  return interpreter;
}

/** Runs `line` on `before`, as one step that the preview foretells. */
const edits = test.macro((t, line: string, before: string, after: string) => {
  for (const newline of ['\n', '\r\n']) {
    const [old, wanted] = [before, after].map((x) => (HEAD + x).replaceAll('\n', newline));
    const interpreter = opened(old, '');
    const preview = interpreter.preview(line);
    t.is(interpreter.snapshot().text, old);
    t.is(runAll(interpreter, [line]).text, preview.text);
    t.is(interpreter.snapshot().text, wanted);
    runAll(interpreter, [':undo']);
    t.is(interpreter.snapshot().text, old);
  }
});

test(
  ':fix adds clauses, and a comment stays with its own',
  edits,
  ':fix',
  'f : T ➔ Nat ➔ Nat\n  | a, k ➔ (k). -- none\n',
  'f : T ➔ Nat ➔ Nat\n  | a, k ➔ (k) -- none\n  | b n, k ➔ ●\n  | c left right, k ➔ ●.\n',
);
test(
  ':fix adds to an inner match',
  edits,
  ':fix',
  'f (xs : List Nat) : Nat = suc (match xs { | [] ➔ 0 }).',
  'f (xs : List Nat) : Nat = suc (match xs { | [] ➔ 0 | d :: ys ➔ ● }).',
);
test(
  ':fix adds to a match with no clause',
  edits,
  ':fix',
  'f (x : Bool) : Nat = match x { }.',
  'f (x : Bool) : Nat = match x { | y ➔ ● }.',
);
test(
  ':fix adds to a μ',
  edits,
  ':fix',
  'f (x : T) : Nat = μ r. x {\n  | a ➔ 0\n  | b n ➔ n\n  }.',
  'f (x : T) : Nat = μ r. x {\n  | a ➔ 0\n  | b n ➔ n\n  | c left right ➔ ●\n  }.',
);
test(':fix respells a name', edits, ':fix', 'f = lenght [0].', 'f = length [0].');
test(
  ':fix respells a name in a step',
  edits,
  ':fix',
  'p : Nat = by { exact lenght [0] }.',
  'p : Nat = by { exact length [0] }.',
);
test(
  ':fix respells a tactic',
  edits,
  ':fix',
  'p : 0 ≃ 0 = by { rfl }.',
  'p : 0 ≃ 0 = by { refl }.',
);
test(
  ':fix respells a case',
  edits,
  ':fix',
  'p (n : Nat) : n ≃ n = by {\n  cases n\n  case succ { refl }\n}.',
  'p (n : Nat) : n ≃ n = by {\n  cases n\n  case suc { refl }\n}.',
);
test(
  ':fix deletes a step with no goal',
  edits,
  ':fix',
  'p : 0 ≃ 0 = by {\n  refl\n  -- why\n  simp\n}.',
  'p : 0 ≃ 0 = by {\n  refl\n  -- why\n}.',
);
test(
  ':fix puts a missing group where it fits',
  edits,
  ':fix',
  'p (x : T) : x ≃ x = by { cases x as [ | l r] ; refl }.',
  'p (x : T) : x ≃ x = by { cases x as [ | | l r] ; refl }.',
);
test(
  ':instead replaces a step and runs on',
  edits,
  ':instead intro n',
  'p : Π n : Nat. n ≃ n = by {\n  split -- first\n  refl\n}.',
  'p : Π n : Nat. n ≃ n = by {\n  intro n -- first\n  refl\n}.',
);
test(
  ':instead deletes a step that has no goal',
  edits,
  ':instead',
  'p : 0 ≃ 0 = by {\n  refl\n  refl\n}.',
  'p : 0 ≃ 0 = by {\n  refl\n}.',
);
test(
  ':reprove empties a block',
  edits,
  ':reprove p',
  'p : (0 ≃ 0) = (by { refl }). -- kept',
  'p : (0 ≃ 0) = by {\n}. -- kept',
);
test(':reprove empties a term', edits, ':reprove p', 'p : 0 ≃ 0 = β.', 'p : 0 ≃ 0 =\n  ●.');
test(
  ':reprove empties clauses',
  edits,
  ':reprove f',
  'f : T ➔ Nat\n  | _ ➔ 0.',
  'f : T ➔ Nat =\n  ●.',
);
test(
  ':reprove empties a body that does not parse',
  edits,
  ':reprove p',
  'p : 0 ≃ 0 = by {\n  refl\n\nq = 0.',
  'p : 0 ≃ 0 = by {\n}.\n\nq = 0.',
);
test(
  ':redefine keeps the comments around',
  edits,
  ':redefine k : Nat =\n  2',
  '-- above\nk = 1. -- beside\nj = k.',
  '-- above\nk : Nat =\n  2. -- beside\nj = k.',
);
test(
  ':redefine takes an operator',
  edits,
  ':redefine infixr 5 ⊕ = c.',
  'infixl 6 ⊕ = c.',
  'infixr 5 ⊕ = c.',
);
test(
  ':redefine takes an import',
  edits,
  ':redefine import Data.Vec as V',
  'import Data.Vec.',
  'import Data.Vec as V.',
);

test(':fix adds an import', (t) => {
  const interpreter = opened('f = leq 1 2.');
  t.regex(interpreter.view().diagnostics[0].message, /`:fix` offers: Import Data\.Nat\.Order/);
  runAll(interpreter, [':fix']);
  t.true(interpreter.snapshot().text.startsWith('import Prelude.\nimport Data.Nat.Order.\n'));
  t.is(interpreter.view().status, 'ok');
});

test(':redefine tells what broke, and goes there', (t) => {
  const interpreter = opened(
    'o : Nat = ●.\nk = 1.\nterm : k ≃ 1 = β.\nscript : k ≃ 1 = by { refl }.',
  );
  const { text, goals, focus } = runAll(interpreter, [':redefine k = 2']);
  t.regex(text, /term now fails, at line 5:[^]*`:reprove term`[^]*A step of script now fails/);
  t.like(goals[focus], { definition: 'script', failed: { step: 'refl' } });
});

test('any line tells of a step that it makes fail, once', (t) => {
  const interpreter = opened('k : Nat = ●.\np : k ≃ 1 = by { simpl ; contradiction }.');
  t.regex(runAll(interpreter, ['exact 2']).text, /A step of p now fails, at line 4/);
  t.notRegex(runAll(interpreter, ['j = 0.']).text, /fails/);
});

test(":instead prefers the focused goal's step", (t) => {
  const interpreter = opened('p : 0 ≃ 0 = by { split }.\nq : 1 ≃ 1 = by { split }.');
  t.is(runAll(interpreter, [':next', ':instead refl']).proved.name, 'q');
});

test('a repair that cannot be made is refused at its place', (t) => {
  const interpreter = opened('k = 1.\np : 0 ≃ 0 = by { split }.');
  for (const [line, code, column] of [
    [':instead exact nope', 'unknown-name', 16],
    [':instead refl }', 'syntax', 15],
    [':redefine k = nope', 'unknown-name', 15],
    [':redefine j = 1', 'unknown-name', 1],
    [':redefine k', 'usage', 1],
    [':reprove k', 'usage', 10],
    [':reprove j', 'unknown-name', 10],
    [':fix', 'no-progress', 1],
  ])
    t.like(interpreter.run(line).diagnostics[0], { code, column }, line);
  t.is(codeOf(start().run(':instead')), 'no-goal');
});
