import { closeSync, lstatSync, openSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { writeText } from '../../src/io/write.ts';
import { folderFor } from '../support/folder.ts';

test('a recording is replaced in one step, through a link too', (t) => {
  const folder = folderFor(t, { 'a.session': 'old' });
  const link = join(folder.path, 'link.session');
  symlinkSync('a.session', link);
  const before = readdirSync(folder.path);
  const reader = openSync(link, 'r');
  t.teardown(() => closeSync(reader));
  writeText(link, 'new');
  t.is(readFileSync(reader, 'utf8'), 'old');
  t.is(folder.read('a.session'), 'new');
  t.true(lstatSync(link).isSymbolicLink());
  t.deepEqual(readdirSync(folder.path), before);
});
