import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import test from 'ava';

const source = new URL('../src/', import.meta.url);

/** Imports of types alone leave nothing in the program, so they make no cycle. */
const IMPORT = /^(?:import|export) (?!type )[^;']*? from '(\.[^']*)'/gm;

/** Beside `rules/`: those of `μ`, and those of `match`, which type it by elaborated lemmas. */
const TYPING_RULE =
  /^elaborate\/(rules\/.*|data\/(match|branches)|patterns\/(match|coverage|church|specialise|lemmas))\.ts$/;

const imports = new Map<string, string[]>();
for (const path of readdirSync(source, { recursive: true, encoding: 'utf8' })) {
  const file = path.replaceAll('\\', '/');
  if (!/\.tsx?$/.test(file)) continue;
  const found = readFileSync(new URL(file, source), 'utf8').matchAll(IMPORT);
  imports.set(
    file,
    [...found].map((match) => posix.join(posix.dirname(file), match[1])),
  );
}

function reachedFrom(file: string) {
  const reached = new Set(imports.get(file));
  for (const each of reached) for (const next of imports.get(each) ?? []) reached.add(next);
  return [...reached];
}

test('only the typing rules import each other in a cycle', (t) => {
  const cyclic = [...imports.keys()].filter((file) => reachedFrom(file).includes(file));
  t.true(cyclic.includes('elaborate/rules/terms.ts'));
  t.deepEqual(
    cyclic.filter((file) => !TYPING_RULE.test(file)),
    [],
  );
});

test('inference reaches neither the typing rules nor display', (t) => {
  for (const file of imports.keys()) {
    if (!file.startsWith('elaborate/infer/')) continue;
    const above = reachedFrom(file).filter((each) => /^elaborate\/(rules|display)\//.test(each));
    t.deepEqual(above, [], file);
  }
});
