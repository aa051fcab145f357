import { TWO_HOLES } from './samples.ts';
import { screenTest } from './setup.ts';
import { keys } from './terminal.ts';

const { ctrl, tab, enter } = keys;
const two = { 'Two.ced': TWO_HOLES };

screenTest('readline keys and backslash words edit the line', two, async (t, { open }) => {
  const screen = await open(['Two.ced']);
  screen.send(
    'one two three',
    ctrl('w'),
    ctrl('a'),
    ctrl('y'),
    ' ',
    ctrl('e'),
    keys.backspace,
    '\x1bb',
    ctrl('d'),
    'T',
  );
  await screen.seeInput('three one Two');
  screen.send(
    ctrl('k'),
    keys.left,
    ctrl('u'),
    '\x1b[3~',
    '\\forall X : \\star. \\l',
    tab,
    ' x \\r',
    tab,
    ' \\a',
    tab,
  );
  await screen.seeInput('∀ X : ★. λ x ➔ ∀');
  await screen.see(/2 goals$/m);
  screen.send(ctrl('c'));
  await screen.see('2 goals', () => screen.input === '');
  screen.send(ctrl('c'));
  await screen.see(':quit leaves');
  t.is(screen.exitCode, undefined);
});

screenTest('history outlives the session, and is searched', two, async (t, { open }) => {
  const first = await open(['Two.ced']);
  first.enter(':goal ?2', ':term', ':quit');
  await first.exited;
  const screen = await open(['Two.ced']);
  screen.send('draft', keys.up, keys.up);
  await screen.seeInput(':term');
  screen.send(keys.down, keys.down);
  await screen.seeInput('draft');
  screen.send(ctrl('r'), 'goa');
  await screen.see('▸ :goal ?2');
  screen.send(enter);
  await screen.see('Goal ?2');
  t.is(screen.input, '');
});

screenTest('definitions span lines, and a paste waits for Enter', two, async (t, { open }) => {
  const screen = await open(['Two.ced']);
  screen.enter('again : ∀ X : ★.', 'X ➔ X = Λ X.', 'λ x. x.');
  await screen.see('unsaved');
  screen.send(keys.paste(':goal ?1\rintro X x\rexact\tx'));
  await screen.see('❯ :goal ?1\n  intro X x\n  exact  x');
  t.true(screen.text.includes('2 goals'));
  screen.send(enter);
  await screen.see('Proved same');
  screen.send(keys.paste('nonsense\nintro A'), enter);
  await screen.see('Refused', '❯ intro A');
});

screenTest(
  'text typed before the program has started is kept',
  two,
  async (t, { start, folder }) => {
    const screen = start(['Two.ced']);
    screen.enter('intro X x', 'exact x', ':save', ':quit');
    t.is(await screen.exited, 0);
    t.is(folder.read('Two.ced'), TWO_HOLES.replace('●', 'Λ X. λ x. x'));
  },
);

screenTest(
  'Tab completes commands, tactics, names, modules and paths',
  two,
  async (t, { open }) => {
    const screen = await open();
    const completes = async (text, expected) => {
      screen.send(ctrl('u'), text, tab);
      await screen.seeInput(expected);
    };
    screen.enter(':prove p : Π number : Nat. Nat', 'intro');
    await completes(':pro', ':prove');
    await completes('try assu', 'try assumption');
    await completes(
      'split ; [obtain (a | b) = p | inver',
      'split ; [obtain (a | b) = p | inversion',
    );
    await completes('first [simp [numb', 'first [simp [number');
    await completes('exact numb', 'exact number');
    await completes(':import Church.N', ':import Church.Nat');
    await completes(':load T', ':load Two.ced');
    await completes('exact pre', 'exact pred');
    await screen.see(/pred +: Nat ➔ Nat/, /predSuc +: Π/);
    screen.send(tab, ' n');
    await screen.seeInput('exact pred n');
    t.false(screen.text.includes('Completions'));
  },
);

screenTest('a preview shows goals or the error, and changes nothing', two, async (t, { open }) => {
  const screen = await open(['Two.ced']);
  screen.send('intro X x');
  await screen.see('Preview: leaves 1 goal', '+ x : X');
  screen.send(ctrl('u'), 'refl');
  await screen.see('Preview: would be refused');
  screen.send(ctrl('u'), 'exact Λ X. λ x. x');
  await screen.see('Preview: proves same');
  screen.send(ctrl('u'));
  await screen.gone('Preview');
  t.notRegex(screen.lines[0], /unsaved/);
});

screenTest(
  'endless work delays no key, shows a spinner, and is cancelled',
  {},
  async (t, { open, folder }) => {
    folder.write('Loop.ced', 'loop : {(λ x. x x) (λ x. x x) ≃ λ x. x} = ●.\n');
    const screen = await open(['Loop.ced', '--fuel', '1e15']);
    await screen.see('1 goal');
    screen.enter('refl');
    await screen.see('checking (Ctrl-C cancels)');
    screen.send('typed meanwhile');
    await screen.seeInput('typed meanwhile');
    screen.send(ctrl('c'));
    await screen.see(/cancelled/i, '1 goal', () => !screen.text.includes('Ctrl-C cancels'));
    t.is(screen.input, 'typed meanwhile');
  },
);

screenTest(
  'keys move between goals, undo, redo, run hints and open help',
  two,
  async (t, { open }) => {
    const screen = await open(['Two.ced']);
    screen.send(tab);
    await screen.see('Goal ?2 (2 of 2)');
    screen.send(keys.shiftTab, 'intro X x', enter);
    await screen.see('λ x. ⟦?1⟧');
    screen.send(ctrl('z'));
    await screen.see('= ⟦?1⟧');
    screen.send(ctrl('x'), ctrl('g'));
    await screen.see(/▸ 1 .* closes the goal/);
    screen.send(enter);
    await screen.see('Proved same');
    screen.send('?');
    await screen.see('─ Help', 'Ctrl-Z');
    screen.send(keys.pageDown.repeat(20));
    await screen.see('\\sigma');
    screen.send(':te');
    await screen.seeInput(':te');
    t.false(screen.text.includes('─ Help'));
  },
);

screenTest(
  'the browser filters, previews, inserts and imports',
  { 'Mine.ced': '-- Gives back what it gets.\nownSame : ∀ X : ★. X ➔ X = Λ X. λ x. x.\n' },
  async (t, { open }) => {
    const screen = await open();
    screen.send(':type ', ctrl('o'));
    await screen.see('Modules');
    screen.send('predK');
    await screen.see('▸ predK', 'Church.Nat (not imported)', 'erases to');
    screen.send(enter);
    await screen.seeInput(':type predK');
    screen.send(ctrl('o'), 'predK', tab, enter);
    await screen.see('cNat ➔ cNat', '─ :type predK');
    screen.enter(':browse Data.Nat');
    await screen.see('▸ module Data.Nat');
    screen.send('owns');
    await screen.see('▸ ownSame', 'Gives back what it gets.');
    screen.send('zzz');
    await screen.see('Nothing matches');
    screen.send(keys.escape);
    await screen.gone('Modules');
    t.is(screen.input, '');
  },
);
