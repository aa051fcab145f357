import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { ogonek } from '../cli/run.ts';

const folder = fileURLToPath(new URL('../sessions', import.meta.url));

for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
  if (!name.endsWith('.session')) continue;
  test.serial(`${name} replays`, async (t) => {
    const { code, stdout, stderr } = await ogonek(['replay', join(folder, name)]);
    t.is(code, 0, stdout + stderr);
  });
}
