// These need the worker's stack, so they run the built program; one at a time, for its memory.

import test from 'ava';
import { cases } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';
import { ogonek } from './run.ts';

async function codesFor(t, text) {
  const cwd = folderFor(t, { 'deep.ced': `import Kit.\n${text}` }).path;
  const { stdout } = await ogonek(['check', '--json', '-I', cases, 'deep.ced'], { cwd });
  return JSON.parse(stdout).files[0].diagnostics.map(({ code }) => code);
}

const nested = (depth, open, core, close = '') => open.repeat(depth) + core + close.repeat(depth);

test.serial('terms and types nested 10,000 deep are checked', async (t) => {
  const deep = (...parts) => nested(10_000, ...parts);
  const text = `
    a : B = ${deep('id (', 'yes', ')')}.
    e : {a ≃ yes} = ${deep('ς ', 'β')}.
    f : ${deep('B ➔ ', 'B')} = ${deep('λ x. ', 'x')}.
    T : ★ = ${deep('(', 'B', ' ➔ B)')}.
    l : B = ${deep('[x = yes] - ', 'x')}.
    r : Π b : B. {b ≃ yes} ➔ {${deep('flip (', 'b', ')')} ≃ yes} = λ b. λ p. ρ p - β.`;
  t.deepEqual(await codesFor(t, text), []);
});

test.serial('deeper than the limit is refused, and the file goes on', async (t) => {
  const text = `a : B = ${nested(60_000, 'id (', 'yes', ')')}.\nb : B = nope.`;
  t.deepEqual(await codesFor(t, text), ['limit', 'unknown-name']);
});

test.serial('two infinite normal forms run out of fuel, not of stack', async (t) => {
  const tree = (part) => `(λ x. λ f. f (${part}) f) (λ x. λ f. f (${part}) f)`;
  t.deepEqual(await codesFor(t, `e : {${tree('x x')} ≃ ${tree('id x x')}} = β.`), ['out-of-fuel']);
});
