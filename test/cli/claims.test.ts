import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { folderFor } from '../support/folder.ts';
import { program } from '../ui/terminal.ts';
import { ogonek } from './run.ts';

const files = {
  'Good.ced': 'T : ★ = ∀ X : ★. X ➔ X.\n',
  'Use.ced': 'import Good.\nit : T = Λ X. λ x. x.\n',
  'Holey.ced': 'lie : ∀ X : ★. X = ●.\n',
  'Rests.ced': 'import Holey.\nbad = lie.\n',
  'Beside.ced': 'import Rests.\n',
  'Unclosed.ced': 'T : ★ = ∀ X : ★. X.\n{- never closed\nno : T = T.\n',
  'Mid.ced': 'import Unclosed.\n',
  'Far.ced': '\nimport Mid.\nimport Unclosed.\n',
  'good.session': 'ogonek-session 1\n> :load Good.ced\n',
  'rests.session': 'ogonek-session 1\n> :load Rests.ced\n',
};
const CALLS = ['check Good.ced', 'replay good.session', 'Good.ced', '--help'];

async function ending(child) {
  let stderr = '';
  child.stderr.on('data', (data) => (stderr += data));
  child.stdin.on('error', () => {}).end();
  const [code] = await once(child, 'close');
  return [code, stderr];
}

test.serial('a closed pipe fails every command, quietly', async (t) => {
  const cwd = folderFor(t, files).path;
  for (const call of CALLS) {
    // The shell waits for the end of its input, so the program cannot write before the pipe closes.
    const command = [process.execPath, program, ...call.split(' ')];
    const child = spawn('sh', ['-c', 'read line; exec "$@"', 'sh', ...command], { cwd });
    await once(child.stdout.destroy(), 'close');
    t.deepEqual(await ending(child), [1, ''], call);
  }
});

const withDevices = existsSync('/dev/full') ? test.serial : test.serial.skip;

withDevices('a full disk fails a run, even if only the end of the output is lost', async (t) => {
  const cwd = folderFor(t, { ...files, 'Many.ced': '_ : ∀ X : ★. X = ●.\n'.repeat(40) }).path;
  const full = openSync('/dev/full', 'w');
  t.teardown(() => closeSync(full));
  const script = 'ulimit -f 1; exec "$@" check --json Many.ced > out';
  for (const start of [
    () => spawn(process.execPath, [program, '--version'], { stdio: ['pipe', full, 'pipe'] }),
    () => spawn('sh', ['-c', script, 'sh', process.execPath, program], { cwd }),
  ]) {
    const [code, stderr] = await ending(start());
    t.is(code, 1);
    t.regex(stderr, /^ogonek stopped: its output could not be written: .*\n$/);
  }
});

/** The exit code of a piped session on `Use.ced`, if `change` happens once that is loaded. */
async function codeAfter(cwd, args, change, input) {
  const child = spawn(process.execPath, [program, 'Use.ced', ...args], { cwd });
  await once(child.stdout, 'data');
  change();
  child.stdin.write(input);
  return (await ending(child))[0];
}

test.serial('a recording that could not be written to its end fails the session', async (t) => {
  const cwd = folderFor(t, { ...files, 'out/keep': '' }).path;
  const remove = () => rmSync(join(cwd, 'out'), { recursive: true });
  t.is(await codeAfter(cwd, ['--record', 'out/a.session'], remove, ':goals\n'), 1);
});

test.serial('an import that changes after the last line still decides the exit code', async (t) => {
  const folder = folderFor(t, files);
  const edit = () => folder.write('Good.ced', 'T : ★ = ∀ X : ★. X.\n');
  t.is(await codeAfter(folder.path, [], edit, ''), 1);
});

test.serial('a piped session and a replay show what rests on an imported hole', async (t) => {
  const cwd = folderFor(t, files).path;
  t.is((await ogonek(['Rests.ced'], { cwd })).code, 3);
  const { code, stdout } = await ogonek(['replay', 'rests.session'], { cwd });
  t.is(code, 0);
  t.regex(stdout, /ok, 1 step\n {2}Rests\.ced:2:1: warning: .* rests on lie/);
  const json = JSON.parse((await ogonek(['replay', '--json', '.'], { cwd })).stdout);
  t.like(json.sessions, [{ diagnostics: undefined }, { diagnostics: [{ code: 'unfinished' }] }]);
});

test.serial('--strict fails on a warning, also on one of an import', async (t) => {
  const cwd = folderFor(t, files).path;
  const codes = [];
  for (const name of ['Use', 'Holey', 'Rests', 'Beside'])
    codes.push((await ogonek(['check', '--strict', `${name}.ced`], { cwd })).code);
  t.deepEqual(codes, [0, 3, 1, 1]);
});

test.serial('importers are warned of an open comment once, and of nothing else', async (t) => {
  const cwd = folderFor(t, files).path;
  const { code, stdout } = await ogonek(['check', '--json', 'Far.ced', 'Beside.ced'], { cwd });
  const [far, beside] = JSON.parse(stdout).files.map(({ diagnostics }) => diagnostics);
  t.deepEqual([code, far.length, beside], [0, 1, []]);
  t.like(far[0], { severity: 'warning', code: 'import-warning', line: 2, column: 8 });
  t.regex(far[0].message, /Unclosed\.ced:2:1/);
});
