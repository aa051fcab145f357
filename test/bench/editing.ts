// From an edit in an editor to its diagnostics, through the language server.

import { execFileSync } from 'node:child_process';
import { Editor } from '../lsp/editor.ts';
import { median } from './process.ts';

/** Each @ becomes the number of the copy. */
const LISTS = `
data N@ = z@ | s@ N@.
data L@ = e@ | c@ N@ L@.
plus@ : N@ ➔ N@ ➔ N@ | z@, n ➔ n | s@ m, n ➔ s@ (plus@ m n).
app@ : L@ ➔ L@ ➔ L@ | e@, ys ➔ ys | c@ x xs, ys ➔ c@ x (app@ xs ys).
rev@ : L@ ➔ L@ | e@ ➔ e@ | c@ x xs ➔ app@ (rev@ xs) (c@ x e@).
len@ : L@ ➔ N@ | e@ ➔ z@ | c@ x xs ➔ s@ (len@ xs).
data Le@ : N@ ➔ N@ ➔ ★ = lz@ (n : N@) : Le@ z@ n | ls@ (m n : N@) (Le@ m n) : Le@ (s@ m) (s@ n).
plusZ@ (n : N@) : plus@ n z@ ≃ n = by {
  induction n ; simp [*]
}.
plusS@ (m n : N@) : plus@ m (s@ n) ≃ s@ (plus@ m n) = by {
  induction m ; simp [*]
}.
plusC@ (m n : N@) : plus@ m n ≃ plus@ n m = by {
  induction m ; simp [plusZ@, plusS@, *]
}.
appE@ (xs : L@) : app@ xs e@ ≃ xs = by {
  induction xs ; simp [*]
}.
appA@ (xs ys zs : L@) : app@ (app@ xs ys) zs ≃ app@ xs (app@ ys zs) = by {
  induction xs ; simp [*]
}.
lenApp@ (xs ys : L@) : len@ (app@ xs ys) ≃ plus@ (len@ xs) (len@ ys) = by {
  induction xs ; simp [*]
}.
revApp@ (xs ys : L@) : rev@ (app@ xs ys) ≃ app@ (rev@ ys) (rev@ xs) = by {
  induction xs ; simp [appE@, appA@, *]
}.
revRev@ (xs : L@) : rev@ (rev@ xs) ≃ xs = by {
  induction xs ; simp [revApp@, *]
}.
leRefl@ (n : N@) : Le@ n n = by {
  induction n ; constructor ; assumption
}.
leTrans@ (a b d : N@) (h : Le@ a b) (g : Le@ b d) : Le@ a d = by {
  induction h generalizing d as [n | m n p ih]
  constructor
  inversion g ; constructor ; apply ih ; assumption
}.`;

const lists = (copies) =>
  `import Prelude.${Array.from({ length: copies }, (_, i) => LISTS.replaceAll('@', `${i}`)).join('')}\n`;

const megabytesOf = ({ pid }) =>
  Number(execFileSync('ps', ['-o', 'rss=', '-p', `${pid}`], { encoding: 'utf8' })) / 1024;

function timeToStartNode() {
  const start = performance.now();
  execFileSync(process.execPath, ['-e', '0']);
  return performance.now() - start;
}

/**
 * Edits a lemma that two others rest on, in the first of 50 copies, so that all the rest lies after
 * it. Each edit breaks the proof, mends it, or changes it and leaves it whole.
 */
export async function editingTimes(folder, edits = 1000) {
  const editor = await new Editor(folder).start();
  await editor.open('Work.ced', lists(50));
  const { line } = editor.position('Work.ced', '‸appE0 (');
  const steps = ['simp', 'simp [*]', 'simp [app0, *]', 'simp [*]'];
  const range = {
    start: { line: line + 1, character: '  induction xs ; '.length },
    end: { line: line + 1, character: 99 },
  };
  const [times, starts, memory] = [[], [], []];
  for (let i = 0; i < edits; i++) {
    const start = performance.now();
    const diagnostics = await editor.change('Work.ced', [{ range, newText: steps[i % 4] }]);
    times.push(performance.now() - start);
    if (diagnostics.length > 0 !== (i % 4 === 0)) throw new Error(JSON.stringify(diagnostics));
    // In turns, so that a change in the machine's speed falls on both.
    if (i % 50 === 0) starts.push(timeToStartNode());
    if ((i + 1) % (edits / 5) === 0) memory.push(megabytesOf(editor.server));
  }
  await editor.stop();
  const slow = times.toSorted((a, b) => a - b)[Math.floor(edits * 0.95)];
  return { time: median(times), start: median(starts), slow, memory };
}
