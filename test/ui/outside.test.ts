import { readFileSync, readdirSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { folderFor } from '../support/folder.ts';
import { TWO_HOLES } from './samples.ts';
import { Screen, keys } from './terminal.ts';

/** A screen whose editor is `script`, with the file in `$f`. */
async function open(t, args, script = '') {
  const folder = folderFor(t, { 'Two.ced': TWO_HOLES, editor: `for f; do :; done\n${script}\n` });
  const screen = new Screen(folder, args, { columns: 160, env: { EDITOR: 'sh editor' } });
  t.teardown(() => screen.kill());
  await screen.see(args.length > 0 ? '2 goals' : 'F1 help');
  const edits = join(folder.path, '.state/ogonek/edits');
  const scratches = () =>
    readdirSync(edits).map((name) => readFileSync(join(edits, name, 'Untitled.ced'), 'latin1'));
  return { screen, folder, scratches };
}

for (const signal of ['SIGALRM', 'SIGUSR2', 'SIGXCPU']) {
  test.serial(`${signal} gives the terminal back`, async (t) => {
    const { screen } = await open(t, ['Two.ced']);
    t.is(await screen.kill(signal), 128 + constants.signals[signal]);
    t.false(screen.isFullScreen);
  });
}

test.serial('the screen outlives harmless signals, stops and a paste with no end', async (t) => {
  const { screen } = await open(t, ['Two.ced']);
  const entries = () => screen.raw.split('\x1b[?1049h').length - 1;
  for (const signal of ['SIGXFSZ', 'SIGUSR1', 'SIGSTOP', 'SIGCONT']) screen.child.kill(signal);
  await screen.see(() => entries() === 2, '2 goals');
  screen.child.kill('SIGTSTP');
  await screen.see(() => !screen.isFullScreen);
  // The stop comes a moment after the terminal is given back.
  const waking = setInterval(() => screen.child.kill('SIGCONT'), 200);
  await screen.see(() => screen.isFullScreen, '2 goals').finally(() => clearInterval(waking));
  screen.send('\x1b[200~intro X');
  await screen.seeInput('intro X');
  screen.send(keys.enter);
  await screen.see('unsaved');
  t.false(screen.raw.includes('Debugger'));
});

test.serial('Ctrl-C in an editor is meant for the editor', async (t) => {
  const script = 'trap "" INT; echo Editing; read line';
  const { screen } = await open(t, ['Two.ced'], script);
  screen.enter(':edit');
  await screen.see('Editing');
  screen.send(keys.ctrl('c'));
  await screen.see('^C');
  screen.enter('');
  await screen.see(() => screen.isFullScreen, '2 goals');
  t.false(screen.text.includes('did not finish well'));
});

test.serial('`:edit NAME` opens that definition, and no argument is dropped', async (t) => {
  const { screen, folder } = await open(t, ['Two.ced'], 'echo "$@" > args; echo "-- x" >> "$f"');
  screen.enter(':edit none');
  await screen.see('does not define none');
  screen.enter(':quit now');
  await screen.see(':quit takes no argument');
  screen.enter(':edit first');
  await screen.see('Reloaded');
  t.regex(folder.read('args'), /^\+7 /);
});

const SPOIL = 'printf "precious : ★ = ?.\\n\\0" >> "$f"';
const MEND = 'tr -d "\\000" < "$f" > mended; cat mended > "$f"';

for (const args of [[], ['Two.ced']]) {
  test.serial(`edits that cannot be read are opened again, in [${args}]`, async (t) => {
    const { screen, folder, scratches } = await open(t, args, SPOIL);
    screen.enter(':edit');
    await screen.see('were not taken in', 'binary data', 'kept in');
    folder.write('editor', `for f; do :; done; ${MEND}`);
    screen.enter(':edit');
    await screen.see(args.length > 0 ? '3 goals' : '1 goal');
    screen.enter(':save Out.ced', ':quit');
    t.is(await screen.exited, 0);
    t.true(folder.read('Out.ced').includes('precious'));
    if (args.length === 0) t.deepEqual(scratches(), []);
  });
}

test.serial('edits that were never taken in outlast the program, which says where', async (t) => {
  const { screen, scratches } = await open(t, [], SPOIL);
  screen.enter(':edit');
  await screen.see('were not taken in');
  screen.enter('other : ★ = ?.', ':edit');
  await screen.see('were not taken in', '1 goal');
  await screen.kill('SIGTERM');
  t.is(scratches().filter((text) => text.includes('precious')).length, 2);
  t.is(screen.text.split('is kept in').length, 3);
});

test.serial('what an editor saves after it has returned is taken in', async (t) => {
  const { screen, folder } = await open(t, [], 'printf %s "$f" > name');
  screen.enter(':edit', 'early');
  await screen.see('early', 'Refused');
  folder.write(folder.read('name').slice(folder.path.length), 'late : ★ = ?.\n');
  screen.enter(':edit');
  await screen.see('1 goal');
  t.true(screen.text.includes('late'));
});

test.serial('a scratch file is not deleted under its editor', async (t) => {
  const { screen, scratches } = await open(t, [], 'echo Editing; read line');
  screen.enter(':edit');
  await screen.see('Editing');
  await screen.kill('SIGTERM');
  t.is(scratches().length, 1);
});

test.serial(
  'edits with bytes of an old code page are taken in, and saved as written',
  async (t) => {
    const script = 'printf "%s\\351\\ncaf\\351 = zero.\\n" "-- caf" > "$f"';
    const { screen, folder } = await open(t, [], script);
    screen.enter(':edit', ':save Out.ced', ':quit');
    await screen.exited;
    t.is(readFileSync(join(folder.path, 'Out.ced'), 'latin1'), '-- café\ncafé = zero.\n');
  },
);

test.serial('a screen that is stopped ends by the signal that is sent to end it', async (t) => {
  const { screen } = await open(t, ['Two.ced']);
  const ended = new Promise((resolve) => screen.child.onExit(resolve));
  screen.child.kill('SIGTSTP');
  await screen.see(() => !screen.isFullScreen);
  screen.child.kill('SIGTERM');
  const waking = setInterval(() => screen.child.kill('SIGCONT'), 200);
  t.like(await ended.finally(() => clearInterval(waking)), { signal: constants.signals.SIGTERM });
});
