import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { TWO_HOLES } from './samples.ts';
import { screenTest } from './setup.ts';
import { keys } from './terminal.ts';

const two = { 'Two.ced': TWO_HOLES };
const PROVED = TWO_HOLES.replace('●', 'Λ X. λ x. x');

screenTest(
  'a change on disk is loaded, and keeps unsaved steps',
  two,
  async (t, { open, folder }) => {
    const screen = await open(['Two.ced']);
    screen.enter('intro X x', 'exact x');
    await screen.see('Proved same');
    const broken = 'bad : ∀ X : ★. X = Λ X. nowhere.\n';
    folder.write('Two.ced', TWO_HOLES + broken);
    await screen.see('keeping your unsaved steps', '1 error', '8:25');
    screen.send(keys.f8);
    await screen.see('Line 8', broken.trim());
    screen.send(keys.ctrl('s'));
    await screen.see(() => !screen.lines[0].includes('unsaved'));
    t.is(folder.read('Two.ced'), PROVED + broken);
  },
);

screenTest(
  'a change to an import is followed, and is no step to undo',
  { 'Lib.ced': 'T : ★ = ∀ X : ★. X ➔ X.\n', 'Use.ced': 'import Lib.\nit : T = ●.\n' },
  async (t, { open, folder }) => {
    const screen = await open(['Use.ced']);
    screen.enter('intro X');
    await screen.see('⊢ X ➔ X');
    folder.write('Lib.ced', 'T : ★ = nowhere.\n');
    await screen.see('Lib.ced changed on disk', '1 error');
    folder.write('Lib.ced', 'T : ★ = ∀ X : ★. X ➾ X ➔ X.\n');
    await screen.see('⊢ X ➾ X ➔ X', 'unsaved');
    screen.enter(':undo');
    await screen.see('⊢ T');
    t.false(screen.lines[0].includes('unsaved'));
  },
);

screenTest(
  'work that rests on an imported hole is shown as unfinished, until the hole is filled',
  { 'Lib.ced': 'T : ★ = ●.\n', 'Use.ced': 'import Lib.\nU : ★ = T.\n' },
  async (t, { open, folder }) => {
    const screen = await open(['Use.ced']);
    await screen.see('1 unfinished', 'it rests on T');
    t.regex(screen.lines[0], /unfinished/);
    folder.write('Lib.ced', 'T : ★ = ∀ X : ★. X.\n');
    await screen.see('Lib.ced changed on disk');
    t.notRegex(screen.text, /unfinished/);
  },
);

screenTest(
  'a conflicting change on disk is never overwritten',
  two,
  async (t, { open, folder }) => {
    const screen = await open(['Two.ced']);
    screen.enter('intro X x');
    await screen.see('unsaved');
    const theirs = TWO_HOLES.replace('●', 'Λ Y. ●');
    folder.write('Two.ced', theirs);
    await screen.see('changed on disk where you have unsaved steps');
    screen.enter(':save');
    await screen.see('Refused');
    t.is(folder.read('Two.ced'), theirs);
    screen.enter(':reload');
    await screen.see('Λ Y. ⟦?1⟧');
  },
);

screenTest(
  ':edit opens the editor at the hole, and reads the result',
  two,
  async (t, { open, folder }) => {
    folder.write('editor.sh', 'echo "$1" > place; read line; echo "$line" >> "$2"\n');
    const screen = await open(['Two.ced'], { EDITOR: 'echo Editing; sh editor.sh' });
    screen.enter(':next', 'intro A', ':edit');
    await screen.see('Editing', () => !screen.isFullScreen);
    screen.enter('third : ★ = ?.');
    await screen.see('3 goals', () => screen.isFullScreen);
    t.is(folder.read('place'), '+7\n');
    t.true(folder.read('Two.ced').includes('Λ A.'));
  },
);

screenTest('a deleted file is told of, and is unsaved work', two, async (t, { open, folder }) => {
  const screen = await open(['Two.ced']);
  await screen.see('Loaded');
  rmSync(join(folder.path, 'Two.ced'));
  await screen.see('no longer on disk', 'unsaved');
  folder.write('Two.ced', TWO_HOLES);
  await screen.see('back on disk', () => !screen.text.includes('unsaved'));
  rmSync(join(folder.path, 'Two.ced'));
  screen.send(keys.ctrl('d'));
  await screen.see('Quit?');
  screen.send('s');
  t.is(await screen.exited, 0);
  t.is(folder.read('Two.ced'), TWO_HOLES);
});

screenTest('quitting with unsaved work asks', two, async (t, { open, folder }) => {
  const screen = await open(['Two.ced']);
  screen.enter('intro X x', ':quit');
  await screen.see('Quit?');
  screen.send('n');
  screen.enter('exact x');
  await screen.see('Proved same');
  screen.send(keys.ctrl('d'), 's');
  t.is(await screen.exited, 0);
  t.is(folder.read('Two.ced'), PROVED);

  const again = await open(['Two.ced']);
  again.send('intro A\r', keys.ctrl('d'), 'y');
  t.is(await again.exited, 0);
  t.is(folder.read('Two.ced'), PROVED);
  const last = await open(['Two.ced']);
  await last.see('1 goal');
  t.false(last.text.includes('Recover'));
});

screenTest(
  'unsaved steps are offered back after a crash or a closed terminal',
  two,
  async (t, { open, folder }) => {
    const crashed = await open(['Two.ced']);
    crashed.enter('intro X');
    await crashed.see('unsaved');
    await crashed.kill('SIGKILL');

    const closed = await open(['Two.ced']);
    await closed.see('Recover unsaved work?');
    closed.send('y', 'intro x\r');
    await closed.see('Λ X. λ x. ⟦?1⟧');
    await closed.kill('SIGHUP');

    folder.write('Two.ced', `-- Added since.\n${TWO_HOLES}`);
    const screen = await open(['Two.ced']);
    await screen.see('Recover unsaved work?');
    screen.enter(':recover', 'exact x', ':save', ':quit');
    t.is(await screen.exited, 0);
    t.is(folder.read('Two.ced'), `-- Added since.\n${PROVED}`);
  },
);

screenTest(
  'a session is recorded afterwards, and stepped through both ways',
  two,
  async (t, { open }) => {
    const screen = await open(['Two.ced']);
    screen.enter('intro X x', 'refl', 'exact x', ':record two.session', ':replay two.session');
    await screen.see('step 1 of 4', '= ⟦?1⟧');
    screen.send(keys.right, keys.right);
    await screen.see('step 3 of 4', 'Refused', '❯ refl');
    screen.send(keys.right);
    await screen.see('step 4 of 4', 'Proved same');
    screen.send(keys.left, keys.left);
    await screen.see('step 2 of 4', '⊢ X');
    screen.send('q');
    await screen.see('Two.ced │ 1 goal │ unsaved');
    screen.send(':replay two.session\r', keys.right, 'c');
    await screen.see('Two.ced │ 2 goals');
    t.true(screen.text.includes('λ x. ⟦?1⟧'));
  },
);

screenTest(
  'check shows progress, and --watch follows imports',
  {},
  async (t, { start, folder }) => {
    folder.write('Loop.ced', 'loop : {(λ x. x x) (λ x. x x) ≃ λ x. x} = β.\n');
    const endless = start(['check', 'Loop.ced', '--fuel', '1e15']);
    await endless.see('checking Loop.ced');
    await endless.kill();

    folder.write('Kit.ced', 'same : ∀ X : ★. X ➔ X = Λ X. λ x. x.\n');
    folder.write('Main.ced', 'import Kit.\nagain = same.\n');
    const screen = start(['check', '--watch', 'Main.ced']);
    await screen.see('Checked 1 file: ok', 'Watching');
    folder.write('Kit.ced', '');
    await screen.see('Main.ced:2:9: error', 'Watching');
    t.false(screen.text.includes('file: ok'));
    rmSync(join(folder.path, 'Main.ced'));
    await screen.see('Main.ced cannot be read', 'Checked 1 file: 1 error');
  },
);

screenTest(
  'work left behind by :load is offered back',
  { ...two, 'Other.ced': '' },
  async (t, { open }) => {
    const first = await open(['Two.ced']);
    first.enter('intro X x', ':load Other.ced', ':quit');
    t.is(await first.exited, 0);
    const screen = await open(['Two.ced']);
    await screen.see('Recover unsaved work?');
    screen.send('y');
    await screen.see('λ x. ⟦?1⟧');
  },
);
