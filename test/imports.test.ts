import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import test from 'ava';

const source = new URL('../src/', import.meta.url);

/** The typing rules call each other, so their files may import each other. */
const RECURSIVE = ['elaborate/', 'kernel/'];

/** Imports of types alone leave nothing in the program, so they make no cycle. */
const IMPORT = /^(?:import|export) (?!type )[^;']*? from '(\.[^']*)'/gm;

test('only the typing rules import each other in a cycle', (t) => {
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
  const cyclic = [...imports.keys()].filter((file) => {
    const reached = new Set(imports.get(file));
    for (const each of reached) for (const next of imports.get(each) ?? []) reached.add(next);
    return reached.has(file);
  });
  t.true(cyclic.includes('elaborate/rules/terms.ts'));
  t.deepEqual(
    cyclic.filter((file) => !RECURSIVE.some((folder) => file.startsWith(folder))),
    [],
  );
});
