// Scripts as the prompt writes them.

import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { parseRecording } from '../../src/session/recording.ts';
import { folderFor } from '../support/folder.ts';
import { codeOf, runAll, start, typesOf } from '../support/interpreter.ts';

const sourceOf = (it) => it.view().definition.source;
const SWAP = ':theorem swap (A B : ★) (p : A × B) : B × A';

test('steps are laid out one to a line, with a case for a goal that is taken out of turn', (t) => {
  const it = start([':theorem p (n : Nat) : n + 0 ≃ n', 'induction n as k ih', ':goal zero']);
  runAll(it, ['symmetry', ':goal suc', 'simpl', ':goal zero', 'refl -- by computation']);
  t.is(
    runAll(it, ['rewrite ih ; refl.']).proved.source,
    `p (n : Nat) : n + 0 ≃ n = by {
  induction n as k ih
  case zero {
    symmetry
    refl -- by computation
  }
  simpl
  rewrite ih ; refl
}.`,
  );
});

test('a goal that is no case is reached past empty braces', (t) => {
  const it = start([SWAP, 'obtain (a, b) = p', 'split', ':next', 'exact a', 'exact b']);
  t.regex(sourceOf(it), /split\n {2}\{ exact b \}\n {2}\{ exact a \}\n\}\.$/);
});

test('a step that fails or does nothing is not written, and is placed in the line', (t) => {
  const it = start([SWAP, 'split', ':next']);
  const { text } = it.snapshot();
  t.like(it.run('  exact nothing').diagnostics[0], { code: 'unknown-name', column: 9 });
  t.is(codeOf(it.run('case other { refl }')), 'no-goal');
  t.false(it.run('try refl').changed);
  t.true(it.preview('cases p').ok);
  t.is(it.snapshot().text, text);
});

test("a half-finished block opens again at the same goals, and the user's layout stays", (t) => {
  const block = 'by { -- the start\r\n\tsplit {- two -}\r\n\r\n\t-- to do\r\n';
  const folder = folderFor(t, { 'A.ced': `import Prelude.\r\np : Nat × Bool = ${block}}.\r\n` });
  const it = start([':load A.ced', 'apply suc', ':save'], { directory: folder.path });
  t.true(folder.read('A.ced').endsWith(`${block}\tapply suc\r\n}.\r\n`));
  t.deepEqual(start([':load A.ced'], { directory: folder.path }).view().goals, it.view().goals);
  t.deepEqual(typesOf(runAll(it, [':undo', ':redo'])), ['Nat', 'Bool']);
});

test('a plain tactic on the goal of a failed step goes before it', (t) => {
  const folder = folderFor(t, { 'A.ced': 'p : ∀ X : ★. X ➔ X = by { assumption }.\n' });
  const reply = runAll(start([':load A.ced'], { directory: folder.path }), ['intro X x']);
  t.is(reply.proved.source, 'p : ∀ X : ★. X ➔ X = by {\n  intro X x\n  assumption\n}.');
});

test('by makes a hole a block, in parentheses where it needs them', (t) => {
  const it = start([':prove p : Nat', 'apply suc', 'by', 'exact 0']);
  t.is(sourceOf(it), 'p : Nat =\n  suc (by { exact 0 }).');
  runAll(it, [':prove q : Nat', 'by']);
  t.is(codeOf(it.run('by')), 'no-progress');
  t.is(runAll(it, ['exact 0']).proved.source, 'q : Nat = by {\n  exact 0\n}.');
});

test('case, all and braces work on the holes of a term too', (t) => {
  for (const command of [':prove', ':theorem']) {
    const it = start([`${command} p (m : Nat) (b : Bool) : m + 0 ≃ m`, 'induction m']);
    const { goals, focus } = runAll(it, ['case suc k hyp { simpl }']);
    t.is(goals[focus].case, 'zero');
    t.is(goals[0].context.at(-1).name, 'hyp');
    runAll(it, ['{ cases b }']);
    t.truthy(runAll(it, [':undo', 'refl', 'all rewrite hyp ; refl']).proved, command);
  }
});

test(':term, :erase and :assumptions see the term of a block', (t) => {
  const it = start([':theorem p : ∀ X : ★. X ➔ X', 'intro X x']);
  t.is(it.run(':term').text, 'p : ∀ X : ★. X ➔ X = Λ X. λ x. ●.');
  t.regex(it.run(':assumptions p').text, /1 hole in p/);
  runAll(it, ['exact x']);
  t.is(it.run(':term').text, 'p : ∀ X : ★. X ➔ X = Λ X. λ x. x.');
  t.is(it.run(':erase p').value, 'λ x. x');
  t.is(it.run(':assumptions p').text, 'p rests on nothing.');
});

test(':keep goes from a term to its steps and back, across other work', (t) => {
  const it = start([':prove p (n : Nat) : n + 0 ≃ n', 'induction n as k ih', ':next', 'refl']);
  runAll(it, [':prove lemma : Nat', 'exact 0', 'symmetry', ':undo', 'simp [ih]']);
  const term = sourceOf(it);
  t.is(
    runAll(it, [':keep script']).text,
    'p (n : Nat) : n + 0 ≃ n = by {\n  induction n as k ih\n  case zero { refl }\n  simp [ih]\n}.',
  );
  const squeezed = (text) => text.replace(/\s+/g, ' ');
  t.is(squeezed(runAll(it, [':keep term p']).text), squeezed(term));
  t.is(codeOf(it.run(':keep term')), 'no-progress');
  runAll(it, ['typed : Nat = 0.']);
  t.is(codeOf(it.run(':keep script typed')), 'no-history');
});

test('a lemma stays below what its steps use', (t) => {
  const it = start([':prove open1 : Nat', ':prove later : Bool', ':theorem lemma : Bool']);
  runAll(it, ['exact later']);
  t.regex(it.snapshot().text, /later : Bool[^]*lemma : Bool/);
});

const tests = fileURLToPath(new URL('..', import.meta.url));
const recordings = ['sessions', 'released'].flatMap((folder) =>
  readdirSync(join(tests, folder), { recursive: true })
    .filter((name) => name.endsWith('.session'))
    .map((name) => join(folder, name)),
);

/** The lines of a recording, with each proof that only goes forward written as one block. */
function withBlocks(steps) {
  const lines = [];
  for (let i = 0; i < steps.length; i++) {
    const has = (step, kind) => step.expected.some((each) => each.kind === kind);
    const { input } = steps[i];
    const end = steps.findIndex(
      (step, j) => j > i && (has(step, 'proved') || /^:|\.$/.test(step.input)),
    );
    if (!input.startsWith(':prove ') || end < 0 || !has(steps[end], 'proved')) {
      lines.push({ input });
      continue;
    }
    const tactics = steps.slice(i + 1, end + 1).filter((step) => !has(step, 'error'));
    const body = tactics.map((step) => `  ${step.input.replaceAll('\n', '\n    ')}\n`).join('');
    lines.push({ input: `${input.slice(':prove '.length)} = by {\n${body}}.`, isBlock: true });
    i = end;
  }
  return lines;
}

test('lines that prove a statement at the prompt prove it as a block', (t) => {
  let count = 0;
  for (const name of recordings) {
    const path = join(tests, name);
    const { steps, includes, fuel } = parseRecording(readFileSync(path, 'utf8'));
    const lines = withBlocks(steps);
    const goesBack = steps.some(({ input }) => /^:(?:undo|redo|save|reload)\b/.test(input));
    if (goesBack || !lines.some(({ isBlock }) => isBlock)) continue;
    const directory = dirname(path);
    const it = start([], { directory, fuel, includes: includes.map((x) => join(directory, x)) });
    for (const { input, isBlock } of lines) {
      const before = it.view().goals.length;
      const reply = it.run(input);
      if (isBlock)
        t.like(
          [reply.ok, reply.goals.length, ++count],
          [true, before],
          `${name}: ${input}\n${reply.text}`,
        );
    }
  }
  t.true(count > 100, `only ${count} proofs`);
});
