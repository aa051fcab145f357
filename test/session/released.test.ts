// What users made with the released version must open unchanged in every later one.

import { fileURLToPath } from 'node:url';
import test from 'ava';
import { ogonek } from '../cli/run.ts';

const folder = fileURLToPath(new URL('../released', import.meta.url));

for (const command of ['check', 'replay']) {
  test.serial(`released files ${command}`, async (t) => {
    const { code, stdout, stderr } = await ogonek([command, folder]);
    t.is(code, 0, stdout + stderr);
    t.notRegex(stdout, /warning/);
  });
}
