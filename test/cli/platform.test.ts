// What differs between one Node, or one machine, and the next.

import { chmodSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { folderFor } from '../support/folder.ts';
import { TWO_HOLES } from '../ui/samples.ts';
import { Screen } from '../ui/terminal.ts';
import { ogonek } from './run.ts';

const files = {
  'Good.ced': 'import Prelude.\nsum : 1 + 1 ≃ 2 = β.\n',
  'Two.ced': TWO_HOLES,
  'good.session': 'ogonek-session 1\n> :load Good.ced\n',
  'old-node.cjs': "Object.defineProperty(process.versions, 'node', { value: process.env.OLD });",
  'no-home.cjs': "require('node:os').homedir = () => { throw new Error('no account'); };",
};

test.serial('no command that succeeds writes to standard error', async (t) => {
  const cwd = folderFor(t, files).path;
  for (const call of ['check Good.ced', 'export Good.ced -o a.cdle', 'replay .', 'Good.ced'])
    t.like(await ogonek(call.split(' '), { cwd }), { code: 0, stderr: '' }, call);
});

test.serial('a Node that is too old is named, and no file is blamed', async (t) => {
  const cwd = folderFor(t, files).path;
  const on = (OLD, ...args) =>
    ogonek(args, { cwd, env: { OLD, NODE_OPTIONS: '--require ./old-node.cjs' } });
  for (const version of ['18.20.5', '20.14.0', '21.7.3', '22.1.0']) {
    const { code, stdout, stderr } = await on(version, 'check', 'Good.ced');
    t.deepEqual([code, stdout], [2, '']);
    t.true(stderr.startsWith(`error: ogonek cannot run on Node ${version} `), stderr);
  }
  for (const version of ['20.15.0', '22.2.0', '30.0.0'])
    t.is((await on(version, '--version')).code, 0, version);
});

function openWithoutHome(t, folder) {
  const env = { NODE_OPTIONS: '--require ./no-home.cjs', XDG_STATE_HOME: '', TMPDIR: folder.path };
  const screen = new Screen(folder, ['Two.ced'], { columns: 200, env });
  t.teardown(() => screen.kill());
  return screen;
}

const stateIn = (folder) => join(folder.path, `ogonek-state-${process.getuid()}`);

test.serial('with no home folder, the screen starts and keeps unsaved work', async (t) => {
  const folder = folderFor(t, files);
  const screen = openWithoutHome(t, folder);
  await screen.see('F1 help', '?1');
  screen.enter('intro X');
  await screen.see('⊢ X ➔ X');
  t.is(readdirSync(join(stateIn(folder), 'unsaved')).length, 1);
});

test.serial('work is not kept in a temporary folder that others can use', async (t) => {
  const folder = folderFor(t, files);
  mkdirSync(stateIn(folder));
  chmodSync(stateIn(folder), 0o777);
  const screen = openWithoutHome(t, folder);
  await screen.see('F1 help', '?1');
  screen.enter('intro X');
  await screen.see('No copy of unsaved work can be kept');
  t.deepEqual(readdirSync(stateIn(folder)), []);
});
