import test from 'ava';
import { combinators, tactics } from '../../src/tactics/table.ts';
import { ogonek } from '../cli/run.ts';
import { folderFor } from '../support/folder.ts';
import { pages } from '../support/manual.ts';

const examples = [...pages.values()].flatMap((page) =>
  [...page.matchAll(/```session\n([^]*?)```/g)].map(([, steps]) => steps),
);

test('the examples of the reference replay', async (t) => {
  const files = examples.map((steps, i) => [`${i}.session`, `ogonek-session 1\n${steps}`]);
  const { code, stdout, stderr } = await ogonek([
    'replay',
    folderFor(t, Object.fromEntries(files)).path,
  ]);
  t.is(code, 0, stdout + stderr);
});

test('every tactic has an example', (t) => {
  const words = new Set(examples.join(' ').split(/[\s()]+/));
  const missing = [...tactics, ...combinators].filter(({ name }) => !words.has(name));
  t.deepEqual(
    missing.map(({ name }) => name),
    [],
  );
});
