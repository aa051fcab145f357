import { readFileSync } from 'node:fs';
import test from 'ava';
import { runAll, start } from '../support/interpreter.ts';

test("the manual's own datatype checks, and gets its induction principle", (t) => {
  const page = readFileSync(new URL('../../docs/library.md', import.meta.url), 'utf8');
  const section = page.slice(page.indexOf('## A datatype of your own'));
  const [, text, , proof] = section.split('```\n');
  const interpreter = start();
  t.deepEqual(interpreter.restore({ text, savedText: '' }).diagnostics, []);
  t.is(runAll(interpreter, proof.trim().split('\n')).proved?.name, 'indShape');
});
