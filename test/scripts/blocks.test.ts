// Blocks in files: what they prove, where their goals and errors lie, and what they leave alone.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { reportOn } from '../../src/modules/report.ts';
import { parseDeclarations } from '../../src/syntax/parse.ts';
import { ogonek } from '../cli/run.ts';
import { confirmed } from '../export/confirm.ts';
import { cases, newWorkspace } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';

const workspace = newWorkspace();
const here = (name) => fileURLToPath(new URL(name, import.meta.url));

/** `faults` and `goals` give the text that each lies on. */
function checked(body, previous?) {
  const text = `import Prelude.\nimport Data.Nat.Order.\n${body}`;
  const module = workspace.checkText(join(cases, 'scratch.ced'), text, previous);
  const report = reportOn(module);
  return {
    module,
    status: module.status,
    messages: module.problems.map(({ message }) => message).join('\n'),
    faults: module.problems.map((x) => `${x.severity} ${x.code}: ${text.slice(x.start, x.end)}`),
    goals: module.goals.map((x, i) => `${report.goals[i].type} at ${text.slice(x.start, x.end)}`),
  };
}

const PROOFS = {
  'stands for a term anywhere': `
    a : Nat × Bool = (by { exact 1 }, by { exact true }).
    b : Nat = suc (by { exact 1 }).
    c : ι n : Nat. {n ≃ 0} = [0, by { refl }].
    d (P : Π n : Nat. {n ≃ n} ➔ ★) (p : P 0 (by { refl })) : P 0 β = by { assumption }.
    data D : {0 ≃ 0} ➔ ★ = e : D (by { refl }).`,
  'computes as its term does': `
    twice (n : Nat) : Nat = by { induction n as k r ; [exact suc (suc r) | exact 0] }.
    four : twice 2 ≃ 4 = β.`,
  'may lie within a step': `
    p (n : Nat) : n + 0 ≃ n = by {
      have h : n ≃ n + 0 = by {
        symmetry
        simp
      }
      exact ς (χ (n ≃ n + 0) - by { assumption })
    }.`,
  'sees what an earlier step gave a goal that it depends on': `
    p : Σ n : Nat. n + 1 ≃ 3 = by {
      refine (?, ?)
      exact 2
      refl
    }.
    q : Nat = by {
      have x : Nat
      exact 5
      have e : x ≃ 5 = β
      exact x
    }.`,
  'determines what an earlier step set aside': `
    p (a b c : Nat) (h : a ≤ b) (g : b ≤ c) : a ≤ c = by {
      eapply leqTrans
      { exact h }
      assumption
    }.`,
  'makes recursive calls, and backs out of those that do not decrease': `
    p : Π n : Nat. n + 0 ≃ n
      | 0 ➔ by { first [exact p 0 | refl] }
      | suc k ➔ by { simpl ; rewrite p k ; refl }.
    q (n : Nat) : n + 0 ≃ n = match n { | 0 ➔ β | suc k ➔ by { simp only [q k] } }.`,
  'gives one term with holes to many goals': `
    p (b : Bool) : {b ≃ b} × Nat = by { cases b ; refine (?, ?) ; first [refl | exact 0] }.`,
  'names the variables of a case, in any order of cases': `
    data T = leaf | node T Nat T.
    size : T ➔ Nat | leaf ➔ 0 | node l _ r ➔ suc (size l + size r).
    p (t : T) : size t + 0 ≃ size t = by {
      induction t
      case node left _ right one two { have again = two ; exact addZero (suc (size left + size right)) }
      case leaf { refl }
    }.
    q (m n : Nat) : m + n ≃ m + n = by {
      cases m ; cases n
      case suc.suc n m { exact χ (suc n + suc m ≃ suc n + suc m) - β }
      all refl
    }.
    r : Nat × Bool = by { refine (?n, ?b)
                          case b { exact true }
                          case ?n { exact 0 } }.`,
  'renames in one goal alone, and keeps a value': `
    p (n : Nat) (h : n ≃ 0) : {n ≃ 0} × {n ≃ 0} = by {
      split
      { rename n k ; rename h zeroed ; exact χ (k ≃ 0) - zeroed }
      exact χ (n ≃ 0) - h
    }.
    q : Nat = by { have x = 3 ; rename x y ; have e : y ≃ 3 = β ; exact y }.`,
  'chains relations, and leaves the links that have no proof as goals': `
    p (a b c d : Nat) (e : a ≃ b) (h : b ≤ c) (g : c ≤ d) : a ≤ d + 0 = by {
      calc a ≃ b ≤ c by { exact h } ≤ d ≃ d + 0
      exact e
      exact g
      simp
    }.`,
  'takes comments, and a full stop after a step': `
    p : Nat = by { -- first
      {- second } -}
      apply suc. -- }
      exact 0
    }.`,
};

for (const [title, body] of Object.entries(PROOFS))
  test(`a block ${title}`, (t) => t.like(checked(body), { messages: '', status: 'ok' }));

test('where by has a reading as a name, that wins', (t) => {
  const body = `
    by {n : Nat} : Nat = 0.
    a (by : ★ ➔ ★) (x : by {0 ≃ 0}) : by {0 ≃ 0} = x.
    b (by : Bool) : Bool = match by { true ➔ false | false ➔ true }.
    c (by : Nat) : Nat = φ β - by {by}.
    d (by : Nat) : ι n : Nat. Nat = [by, by {β}].
    data D = by2 | by3 (by : Nat).`;
  t.like(checked(body), { messages: '', status: 'ok' });
});

test('the goals that a block leaves lie at its closing brace, and later steps pass over them', (t) => {
  const { goals, status } = checked(`
    p : Nat × Bool × Nat = by {
      split
      { apply suc }
      split
      exact true
    }.`);
  t.deepEqual([status, goals], ['holes', ['Nat at }', 'Nat at }']]);
});

test('a step that fails is one error with its goal open, and the rest is still checked', (t) => {
  const { faults, goals } = checked(`
    p (n : Nat) : n + 0 ≃ n = by {
      induction n as k ih
      case suc {
        rewrite nothing
        waits for it
      }
      case zero { exact true }
    }.
    use : 1 + 0 ≃ 1 = p 1.
    misuse : 1 + 0 ≃ 2 = p 1.`);
  t.deepEqual(faults, [
    'error unknown-name: nothing',
    'error type-mismatch: true',
    'warning unfinished: use',
    'error type-mismatch: p 1',
  ]);
  t.deepEqual(goals, ['{suc k + 0 ≃ suc k} at rewrite nothing', '{0 + 0 ≃ 0} at exact true']);
});

test('the cases after a failed step run if they can, and wait if they cannot', (t) => {
  const lost = checked(
    'p (b : Bool) : b ≃ b = by {\n  cases c\n  case true { refl }\n  { refl }\n}.',
  );
  t.deepEqual(lost.faults, ['error unknown-name: c']);
  const found = checked(
    'p (b : Bool) : b ≃ b = by {\n  cases b\n  left\n  case false { refl }\n}.',
  );
  t.deepEqual(found.goals, ['{true ≃ true} at left']);
});

for (const [steps, fault, advice] of [
  ['{ rfel }', 'syntax: rfel', /Did you mean refl\?/],
  ['{ exact (β }', 'syntax: β', /to close the `\(`/],
  ['{ cases b\n case maybe { refl } }', 'no-goal: maybe', /The cases are true, false\./],
  ['{ cases b\n case true x { refl } }', 'too-many-names: x', /x names nothing/],
  ['{ refl\n symmetry\n symmetry }', 'no-goal: symmetry', /No goal is left/],
  ['{ calc b ≃ true }', 'type-mismatch: calc b ≃ true', /chain does not prove the goal/],
  ['{ rename b }', 'usage: rename b', /rename h less/],
  ['{\n  refl\n', 'syntax: {', /never closed/],
  ['{\n  cases b\n  { refl\n}.', 'syntax: {', /never closed/],
]) {
  test(`${JSON.stringify(steps)} is one error, and the next declaration is read`, (t) => {
    const stop = steps.endsWith('}') ? '.' : '';
    const { faults, messages } = checked(
      `p (b : Bool) : b ≃ b = by ${steps}${stop}\nq : Nat = p true.`,
    );
    t.deepEqual(faults, [`error ${fault}`, 'error type-mismatch: p true']);
    t.regex(messages, advice);
  });
}

test('a block needs a type', (t) => {
  t.deepEqual(checked('p = by { refl }.').faults, ['error cannot-infer: by { refl }']);
});

test('a step waits while its statement speaks of something unfinished', (t) => {
  const { faults, status } = checked('f : Nat = ?.\np : Bool ➔ f ≃ 0 = by { unfold f }.');
  t.deepEqual([status, faults], ['holes', ['warning unfinished: f']]);
});

test('a block that loops runs out of fuel at its step', (t) => {
  const text = 'p : {(λ x. x x) (λ x. x x) ≃ λ x. x} = by { refl }.';
  const { problems } = newWorkspace({ fuel: 100_000 }).checkText(join(cases, 'scratch.ced'), text);
  t.like(problems, [{ code: 'out-of-fuel', isOfStep: true }]);
});

test('a line that is indented deeper carries its step on, with any line ends', (t) => {
  for (const newline of ['\n', '\r\n', '\r']) {
    const text = 'p = by {\n  a\n    ; b\n  c (\nd)\n e\n}.'.replaceAll('\n', newline);
    const { steps } = parseDeclarations(text)[0].body.block;
    const words = steps.map(({ start, end }) => text.slice(start, end).replace(/\s+/g, ' '));
    t.deepEqual(words, ['a ; b', 'c ( d)', 'e']);
  }
});

test('a step that is added runs alone, and a mark that is removed is missed', (t) => {
  const text = (mark, more) =>
    `f (n : Nat) : Nat = n + 0.\n${mark}same (n : Nat) : f n ≃ n = addZero n.\n` +
    `p (g : Nat ➔ Nat) (n : Nat) : {g (f n) ≃ g n} × Nat × Nat = by {\n  split\n  simp\n  split${more}\n}.`;
  const first = checked(text('@[simp] ', ''));
  const second = checked(text('@[simp] ', '\n  exact 0'), first.module);
  t.is(second.module.goals[0].hole, first.module.goals[1].hole);
  const unmarked = text('', '\n  exact 0');
  t.deepEqual(checked(unmarked, second.module).faults, checked(unmarked).faults);
  t.notDeepEqual(checked(unmarked).goals, second.goals);
});

for (const name of ['Compiler.ced', 'Hoare.ced', 'Scripts.ced']) {
  test.serial(`${name} checks, exports, and expands to a file without blocks`, async (t) => {
    const folder = folderFor(t);
    const run = async (...args) => {
      const { code, stdout, stderr } = await ogonek(args, { cwd: folder.path });
      t.is(code, 0, stdout + stderr);
    };
    await run('export', here(name), '-o', 'all.cdle');
    confirmed(t, folder.read('all.cdle'));
    await run('expand', here(name), '-o', name);
    await run('check', '--strict', name);
    t.notRegex(folder.read(name), /by \{/);
    for (const [comment] of readFileSync(here(name), 'utf8').matchAll(/--.*/g))
      t.true(folder.read(name).includes(comment), comment);
  });
}

test('expand keeps open goals as holes, and writes nothing for a file with an error', async (t) => {
  const folder = folderFor(t, {
    'Open.ced': 'p : ∀ X : ★. X ➔ X = by { intro X x }.\r\n',
    'Bad.ced': 'p : ∀ X : ★. X ➔ X = by { refl }.\n',
  });
  const code = async (...args) => (await ogonek(['expand', ...args], { cwd: folder.path })).code;
  t.is(await code('Open.ced', '-o', 'Out.ced'), 3);
  t.is(await code('Bad.ced', '-o', 'Out.ced'), 1);
  t.is(await code('Open.ced', '-o', 'Open.ced'), 2);
  t.is(folder.read('Out.ced'), 'p : ∀ X : ★. X ➔ X = Λ X. λ x. ●.\r\n');
});
