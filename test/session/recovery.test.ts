import * as fs from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { identify } from '../../src/io/process.ts';
import { Client } from '../../src/session/client.ts';
import { Recovery } from '../../src/session/recovery.ts';
import { replayAside } from '../../src/session/replay.ts';
import { Session } from '../../src/session/session.ts';
import { library } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';
import { TWO_HOLES } from '../ui/samples.ts';

const client = new Client(new URL('../../dist/worker.cjs', import.meta.url));
test.after.always(() => client.close());

const STARTED = TWO_HOLES.replace('●', 'Λ X. ●');

function setting(t, files = {}) {
  const folder = folderFor(t, { 'Two.ced': TWO_HOLES, ...files });
  const at = (name) => join(folder.path, name);
  const copies = () => fs.readdirSync(at('state')).map((name) => at(`state/${name}`));
  const open = async (file?) => {
    const session = new Session(client, { directory: folder.path, includes: [], library });
    const recovery = new Recovery(at('state'), folder.path);
    await session.open(file);
    const run = async (...lines) => {
      for (const line of lines) {
        t.true((await session.run(line)).ok, line);
        recovery.follow(session.engine.snapshot, session.view.unsaved);
      }
    };
    const offered = () => recovery.abandoned(session.engine.snapshot).map((c) => c.snapshot.text);
    const recover = (argument = '') => recovery.command(session, argument);
    return { session, run, offered, recover };
  };
  /** As if the sessions had ended, and their number had gone to a process that runs. */
  const crash = (owner = { pid: process.ppid, start: 'earlier' }) => {
    for (const copy of copies()) {
      const stored = JSON.parse(fs.readFileSync(copy, 'utf8'));
      fs.writeFileSync(copy, JSON.stringify({ ...stored, owner }));
    }
  };
  return { folder, at, open, crash, copies };
}

test.serial('a copy is offered once its owner has ended, whoever has the number', async (t) => {
  const { open, crash } = setting(t);
  await (await open('Two.ced')).run('intro X');
  const { offered } = await open('Two.ced');
  t.deepEqual(offered(), identify('self') ? [] : [STARTED]);
  crash();
  t.deepEqual(offered(), [STARTED]);
});

test.serial('a copy that names no owner is offered', async (t) => {
  const { folder, at, open } = setting(t);
  const snapshot = { path: at('Two.ced'), text: STARTED, savedText: TWO_HOLES };
  folder.write('state/0123456789abcdef-1.json', JSON.stringify(snapshot));
  folder.write('state/0123456789abcdef-2.json', '{"text": 1');
  t.deepEqual((await open('Two.ced')).offered(), [STARTED]);
});

for (const how of ['symlinkSync', 'linkSync', 'renameSync']) {
  test.serial(`a copy is found under the name made by ${how}`, async (t) => {
    const { folder, at, open, crash, copies } = setting(t, { 'Twin.ced': TWO_HOLES });
    await (await open('Two.ced')).run('intro X');
    crash();
    fs[how](at('Two.ced'), at('Other.ced'));
    t.deepEqual((await open('Twin.ced')).offered(), []);
    const { recover, run } = await open('Other.ced');
    await recover();
    await run(':save');
    t.is(folder.read('Other.ced'), STARTED);
    t.deepEqual(copies(), []);
  });
}

for (const steps of [[], ['intro X']]) {
  test.serial(`a deleted file is unsaved, and recovered with ${steps.length} steps`, async (t) => {
    const { folder, at, open, crash } = setting(t);
    const first = await open('Two.ced');
    fs.rmSync(at('Two.ced'));
    await first.run(':goals', ...steps);
    t.true(first.session.view.unsaved);
    crash();
    const { recover, run, session } = await open('Two.ced');
    await recover();
    await run(':save');
    t.is(folder.read('Two.ced'), steps.length > 0 ? STARTED : TWO_HOLES);
    t.false(session.view.unsaved);
  });
}

test.serial('new steps leave an old copy alone, and both are recovered', async (t) => {
  const { open, crash, copies } = setting(t);
  await (await open('Two.ced')).run('intro X');
  crash();
  await (await open('Two.ced')).run(':next', 'intro A');
  crash();
  const { recover, session } = await open('Two.ced');
  t.regex((await recover()).text, /more unsaved work/);
  await recover();
  t.is(session.engine.snapshot.text, STARTED.replace('= ●', '= Λ A. ●'));
  t.is(copies().length, 1);
});

test.serial('a copy outlasts a change of document, but not a save', async (t) => {
  const { open, copies } = setting(t, { 'Other.ced': '' });
  const { run, offered, recover } = await open('Two.ced');
  await run('intro X', ':load Other.ced', ':undo', ':save New.ced');
  t.deepEqual(copies(), []);
  await run(':load Two.ced', 'intro X', ':text Other.ced\n', ':load Two.ced');
  t.deepEqual(offered(), [STARTED]);
  await recover('discard');
  t.deepEqual(offered(), []);
});

test.serial('older recordings are kept beside a new one, each once', async (t) => {
  const older = 'ogonek-session 1\r\n# mine\r\n';
  const { folder, open } = setting(t, { 'r.session': older, 'r.session.1': 'something else' });
  const { session, run } = await open('Two.ced');
  t.regex((await session.run(':record r.session')).text, /kept as r\.session\.2\./);
  await run('intro X', ':record r.session');
  t.deepEqual([folder.read('r.session.1'), folder.read('r.session.2')], ['something else', older]);

  folder.write('r.session', older);
  t.regex((await session.run('intro x')).text, /Stopped recording.*changed on disk/);
  t.is(folder.read('r.session'), older);
  await run(':record r.session');
  t.false(fs.existsSync(join(folder.path, 'r.session.3')));
  t.regex(folder.read('r.session'), /> intro x/);
});

test.serial('a recording may have bytes of a code page in comments, and only there', async (t) => {
  const latin = (text) => Buffer.from(text, 'latin1');
  const { at, open } = setting(t, {
    'Old.ced': Buffer.concat([latin('-- caf\xe9\n'), Buffer.from(TWO_HOLES)]),
    'good.session': latin('ogonek-session 1\n# caf\xe9\n> :goals -- \xe9\n'),
    'bad.session': latin('ogonek-session 1\n# caf\xe9\n> intro \xe9\n'),
  });
  const { session, run } = await open('Old.ced');
  await run('intro X', ':save', ':record old.session');
  for (const name of ['old.session', 'good.session'])
    t.is((await replayAside(session, at(name))).status, 'ok');
  const { problem } = await replayAside(session, at('bad.session'));
  t.is(problem.line, 3);
  t.regex(problem.message, /0xE9 at line 3, column 9/);
});
