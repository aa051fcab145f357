import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { homedir } from 'node:os';
import { join, relative } from 'node:path';
import test from 'ava';
import { expandHome, stateFolder } from '../../src/io/paths.ts';
import { readText, TooLarge } from '../../src/io/read.ts';
import { filesUnder } from '../../src/io/walk.ts';
import { Watcher } from '../../src/io/watch.ts';
import { writeText } from '../../src/io/write.ts';
import { folderFor } from '../support/folder.ts';

const failure = (code) => Object.assign(new Error(code), { code });

/** Runs `work` with some functions of `fs` replaced. Each is handed the real one first. */
function withFs(replacements, work) {
  const real = { ...fs };
  for (const [name, replacement] of Object.entries(replacements))
    fs[name] = (...args) => replacement(real[name], ...args);
  syncBuiltinESMExports();
  try {
    return work();
  } finally {
    for (const name of Object.keys(replacements)) fs[name] = real[name];
    syncBuiltinESMExports();
  }
}

function fileFor(t, text = 'old text') {
  const folder = folderFor(t, { 'a.ced': text });
  return { folder, path: join(folder.path, 'a.ced'), names: () => fs.readdirSync(folder.path) };
}

test('a file is replaced in one step, through a link too', (t) => {
  const { folder, names } = fileFor(t);
  const link = join(folder.path, 'link.ced');
  fs.symlinkSync('a.ced', link);
  const reader = fs.openSync(link, 'r');
  t.teardown(() => fs.closeSync(reader));
  writeText(link, 'new');
  t.is(fs.readFileSync(reader, 'utf8'), 'old text');
  t.is(folder.read('a.ced'), 'new');
  t.true(fs.lstatSync(link).isSymbolicLink());
  t.deepEqual(names(), ['a.ced', 'link.ced']);
});

/** Writes in a process that is killed at its first call of `call` in `fs`. */
function killedWhileWriting(path, call) {
  const script = `
    import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    const { writeText } = await import('${new URL('../../src/io/write.ts', import.meta.url)}');
    fs.${call} = () => process.kill(process.pid, 'SIGKILL');
    syncBuiltinESMExports();
    writeText(process.argv[1], 'new');`;
  spawnSync(process.execPath, ['--import=tsx', '--input-type=module', '-e', script, path]);
}

test('a write clears the copies of stopped ones, and not of those under way', (t) => {
  const { folder, path, names } = fileFor(t);
  killedWhileWriting(path, 'renameSync');
  t.is(names().length, 2);
  const kept = [`.ogonek-${process.pid}-a.tmp`, '.ogonek-recent.tmp'];
  for (const name of [...kept, '.ogonek-old.tmp']) fs.writeFileSync(join(folder.path, name), '');
  fs.utimesSync(join(folder.path, '.ogonek-old.tmp'), 0, 0);
  writeText(path, 'newer');
  t.deepEqual(names(), [...kept, 'a.ced']);
});

test('the text of a stopped write in place stays until that file is written', (t) => {
  const { folder, path, names } = fileFor(t);
  fs.linkSync(path, join(folder.path, 'b.ced'));
  killedWhileWriting(path, 'ftruncateSync');
  writeText(join(folder.path, 'c.ced'), '');
  t.is(folder.read('a.ced.ogonek-new'), 'new');
  writeText(path, 'newer');
  t.deepEqual(names(), ['a.ced', 'b.ced', 'c.ced']);
});

test('the text is synced before the rename, and the folder after it', (t) => {
  const { path } = fileFor(t);
  const events = [];
  const fsyncSync = (real, file) =>
    real(file, events.push(fs.fstatSync(file).isDirectory() ? 'folder' : 'file'));
  const renameSync = (real, from, to) => real(from, to, events.push('rename'));
  withFs({ fsyncSync, renameSync }, () => writeText(path, 'new'));
  t.deepEqual(events, ['file', 'rename', 'folder']);
});

test('hard links stay one file, whether it shrinks or grows', (t) => {
  const { folder, path, names } = fileFor(t);
  fs.linkSync(path, join(folder.path, 'b.ced'));
  for (const text of ['new', 'longer than the old text']) {
    writeText(path, text);
    t.is(folder.read('b.ced'), text);
  }
  t.deepEqual(names(), ['a.ced', 'b.ced']);
});

test('owner, group and mode are kept', (t) => {
  const { path } = fileFor(t);
  if (process.getuid?.() === 0) fs.chownSync(path, 1234, 4242);
  else if (process.getgroups) fs.chownSync(path, -1, process.getgroups().at(-1));
  fs.chmodSync(path, 0o664);
  const { uid, gid, mode } = fs.statSync(path);
  writeText(path, 'new');
  t.like(fs.statSync(path), { uid, gid, mode, size: 3 });
});

const raise = (code) => () => {
  throw failure(code);
};
for (const [what, replacements] of Object.entries({
  "another's file": { fstatSync: () => ({ uid: -2, gid: -2 }), fchownSync: raise('EPERM') },
  'a file that is mounted on its own': { renameSync: raise('EBUSY') },
  'a file in a read-only folder': {
    openSync: (real, path, flags) => (flags === 'wx' ? raise('EACCES')() : real(path, flags)),
  },
})) {
  test(`${what} is written in place`, (t) => {
    const { folder, path, names } = fileFor(t);
    const { ino } = fs.statSync(path);
    withFs(replacements, () => writeText(path, 'new'));
    t.deepEqual([folder.read('a.ced'), fs.statSync(path).ino, names()], ['new', ino, ['a.ced']]);
  });
}

test('a disk that fills up leaves the old text, also in place', (t) => {
  const { folder, path, names } = fileFor(t);
  const write = () => writeText(path, 'longer than the old text');
  t.throws(() => withFs({ fsyncSync: raise('ENOSPC') }, write), { code: 'ENOSPC' });
  t.deepEqual([folder.read('a.ced'), names()], ['old text', ['a.ced']]);

  fs.linkSync(path, join(folder.path, 'b.ced'));
  const room = 10;
  const writeSync = (real, file, bytes, from, length, at) => {
    if (typeof at !== 'number') return real(file, bytes, from, length);
    if (at >= room) throw failure('ENOSPC');
    return real(file, bytes, from, Math.min(length, room - at), at);
  };
  t.throws(() => withFs({ writeSync }, write), { code: 'ENOSPC' });
  t.deepEqual([folder.read('a.ced'), names()], ['old text', ['a.ced', 'b.ced']]);
});

test('a folder and a huge file are not read', (t) => {
  const { folder, path } = fileFor(t);
  t.throws(() => readText(folder.path), { message: 'it is a folder' });
  fs.truncateSync(path, 2 ** 27 + 1);
  t.throws(() => readText(path), { instanceOf: TooLarge });
});

test('a walk is sorted, skips what is hidden and ends at a circle', (t) => {
  const names = ['b.ced', 'a/z.ced', 'a/deep/y.ced', 'a/notes.txt', '.git/x.ced'];
  const { path } = folderFor(t, Object.fromEntries(names.map((name) => [name, ''])));
  fs.symlinkSync('..', join(path, 'a', 'up'));
  fs.symlinkSync('nowhere', join(path, 'broken.ced'));
  const walk = (options) => filesUnder(path, '.ced', options).map((file) => relative(path, file));
  t.deepEqual(walk({}), ['a/deep/y.ced', 'a/z.ced', 'b.ced']);
  t.deepEqual(walk({ depth: 1 }), ['a/z.ced', 'b.ced']);
});

test('a watcher sees a file replaced, deleted and made again', async (t) => {
  const { path } = fileFor(t);
  const watcher = new Watcher();
  watcher.addFile(path);
  for (const change of [writeText, fs.unlinkSync, writeText]) {
    change(path, 'new');
    t.deepEqual(await watcher.next(), [path]);
  }
});

test('only a leading ~ is the home folder, and a relative XDG_STATE_HOME is ignored', (t) => {
  const paths = ['~/a', '~a', 'a/~/b'];
  t.deepEqual(paths.map(expandHome), [join(homedir(), 'a'), '~a', 'a/~/b']);
  process.env.XDG_STATE_HOME = 'relative';
  t.is(stateFolder(), join(homedir(), '.local', 'state', 'ogonek'));
  process.env.XDG_STATE_HOME = '/absolute';
  t.is(stateFolder(), join('/absolute', 'ogonek'));
});
