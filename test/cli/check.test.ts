import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { folderFor } from '../support/folder.ts';
import { program } from '../ui/terminal.ts';
import { ogonek } from './run.ts';

const files = {
  'Good.ced': 'same : ∀ X : ★. X ➔ X = Λ X. λ x. x.\n',
  'Open.ced': 'same : ∀ X : ★. X ➔ X = Λ X. λ x. ●.\n',
  'Bad.ced': '-- first\nbad : ∀ X Y : ★. X ➔ Y = Λ X. Λ Y. λ x. x.\n',
};
const manyErrors = Array.from(
  { length: 3000 },
  (_, i) => `bad${i} : ∀ X : ★. X = Λ X. λ x. x.\n`,
).join('');

test.serial('the exit code tells checked, holes and errors apart', async (t) => {
  const cwd = folderFor(t, files).path;
  const code = async (...paths) => (await ogonek(['check', ...paths], { cwd })).code;
  t.deepEqual(
    [await code('Good.ced'), await code('Good.ced', 'Open.ced'), await code('.')],
    [0, 3, 1],
  );
});

test.serial('a wrong call exits with 2 and one plain message', async (t) => {
  const cwd = folderFor(t, { file: '' }).path;
  const calls = [
    'check',
    'check Missing.ced',
    'check .',
    '--bogus',
    'check . --fuel lots',
    '-I nowhere',
    '-I file/inside',
    'chekc',
    '.',
    'replay',
    'a.ced b.ced',
    'tutorial 99',
    '--record no/such/x.session',
  ];
  for (const call of calls) {
    const { code, stdout, stderr } = await ogonek(call.split(' '), { cwd });
    t.deepEqual([code, stdout], [2, ''], call);
    t.regex(stderr, /^error: .*\n(?:[(T].*\n)*$/, call);
  }
});

test.serial('a mistyped command is told all the commands, whatever follows it', async (t) => {
  const cwd = folderFor(t, { ...files, plain: '' }).path;
  for (const call of ['exprot', 'exprot Good.ced -o x', '--fuel 5 --json exprot Good.ced']) {
    const { code, stderr } = await ogonek(call.split(' '), { cwd });
    t.is(code, 2);
    t.regex(stderr, /exprot .* check, export, .*replay, .*tutorial/, call);
  }
  for (const call of ['plain', '--record notes', 'help check'])
    t.is((await ogonek(call.split(' '), { cwd })).code, 0, call);
});

test.serial('--help and --version succeed', async (t) => {
  t.like(await ogonek(['--help']), { code: 0, stderr: '' });
  t.regex((await ogonek(['--version'])).stdout, /^\d+\.\d+\.\d+\n$/);
});

test.serial('an error shows its place, the marked line, and expected against found', async (t) => {
  const { stdout } = await ogonek(['check', 'Bad.ced'], { cwd: folderFor(t, files).path });
  const [headline, source, marks] = stdout.split('\n');
  t.regex(headline, /^Bad\.ced:2:41: error: .*\[type-mismatch\]$/);
  t.is(marks.indexOf('^'), source.lastIndexOf('x'));
  t.regex(stdout, /expected:? +Y[^]*found:? +X/i);
  t.false(stdout.includes('\x1b'));
});

test.serial('--json lists each file under a folder once, past a circular link', async (t) => {
  const folder = folderFor(t, files);
  mkdirSync(join(folder.path, 'sub'));
  symlinkSync('..', join(folder.path, 'sub', 'up'));
  const { stdout } = await ogonek(['--json', 'check', '.', 'Good.ced'], { cwd: folder.path });
  t.like(JSON.parse(stdout), {
    files: [
      {
        path: 'Bad.ced',
        status: 'error',
        diagnostics: [{ definition: 'bad', line: 2, column: 41 }],
      },
      { path: 'Good.ced', status: 'ok' },
      { path: 'Open.ced', status: 'holes', goals: [{ name: '?1', definition: 'same', type: 'X' }] },
    ],
  });
  t.is(JSON.parse(stdout).files.length, 3);
});

test.serial('control characters in a file or its name never reach the output raw', async (t) => {
  const cwd = folderFor(t, {
    'A\x1b[2J.ced': 'x = \x1b[31m\x07\x9b\u202e y. -- \x1b]0;title\x07\n',
  }).path;
  for (const flags of [[], ['--json']]) {
    const { code, stdout } = await ogonek(['check', '.', ...flags], { cwd });
    t.is(code, 1);
    t.notRegex(stdout.replaceAll('\n', ''), /[\p{Cc}\u202e]/u);
  }
});

test.serial(
  'a term that grows on a vast budget is refused, and the next file checked',
  async (t) => {
    const growing = 'g : {(λ x. x x x) (λ x. x x x) ≃ λ x. x} = β.\n';
    const cwd = folderFor(t, { ...files, 'Grow.ced': growing }).path;
    const { stdout } = await ogonek(['check', '--json', '--fuel', '1e13', 'Grow.ced', 'Good.ced'], {
      cwd,
    });
    t.like(JSON.parse(stdout).files, [{ diagnostics: [{ code: 'limit' }] }, { status: 'ok' }]);
  },
);

test.serial('--ascii prints nothing else', async (t) => {
  const { stdout } = await ogonek(['check', '--ascii', '.'], { cwd: folderFor(t, files).path });
  t.regex(stdout, /forall X Y/);
  t.notRegex(stdout, /\P{ASCII}/u);
});

test.serial(
  'long output is complete, and a reader that leaves early causes no complaint',
  async (t) => {
    const cwd = folderFor(t, { 'Many.ced': manyErrors }).path;
    const { stdout } = await ogonek(['check', '--json', 'Many.ced'], { cwd });
    t.is(JSON.parse(stdout).files[0].diagnostics.length, 3000);

    const child = spawn(process.execPath, [program, 'check', 'Many.ced'], { cwd });
    let stderr = '';
    child.stderr.on('data', (data) => (stderr += data));
    child.stdout.once('data', () => child.stdout.destroy());
    const [code] = await once(child, 'close');
    t.deepEqual([code, stderr], [1, '']);
  },
);

test.serial('an open goal is reported with the place of its hole', async (t) => {
  const cwd = folderFor(t, { 'A.ced': '\nsame : ∀ X : ★. X ➔ X = Λ X. ●.\n' }).path;
  t.regex((await ogonek(['check', 'A.ced'], { cwd })).stdout, /^A\.ced:2:30: open goal in same/);
  const { files } = JSON.parse((await ogonek(['check', '--json', 'A.ced'], { cwd })).stdout);
  t.like(files[0].goals[0], { line: 2, column: 30 });
});
