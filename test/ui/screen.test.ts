import { ogonek } from '../cli/run.ts';
import { IND_NAT, TWO_HOLES } from './samples.ts';
import { screenTest } from './setup.ts';
import { keys } from './terminal.ts';

const two = { 'Two.ced': TWO_HOLES };

screenTest(
  'indNat is proved, saved, checked and replayed',
  { 'Induction.ced': IND_NAT },
  async (t, { open, folder }) => {
    const screen = await open(['Induction.ced'], { CI: 'true' });
    await screen.see('Induction.ced │ 1 goal', '⟦?1⟧');
    screen.enter('intro P s z n');
    await screen.see('⊢ P n', 'unsaved');
    screen.enter('induction n using induction as R c ih v', 'cases v as u r');
    await screen.see('2 goals', '1 other goal');
    screen.enter('rewrite etaUnit u', 'exact z', 'exact s (elimId -c r) (ih r)');
    await screen.see('Proved myIndNat');
    screen.enter(':save', ':record proof.session', ':quit');
    t.is(await screen.exited, 0);
    t.true(folder.read('Induction.ced').startsWith(IND_NAT.split('●')[0].trimEnd()));
    t.is((await ogonek(['check', 'Induction.ced'], { cwd: folder.path })).code, 0);
    t.is((await ogonek(['replay', 'proof.session'], { cwd: folder.path })).code, 0);
  },
);

screenTest('the terminal is given back on every way out', two, async (t, { open }) => {
  for (const leave of [
    (s) => s.send(keys.ctrl('d')),
    (s) => s.kill('SIGTERM'),
    (s) => s.kill('SIGINT'),
  ]) {
    const screen = await open(['Two.ced']);
    await screen.see('2 goals');
    t.true(screen.isFullScreen);
    leave(screen);
    await screen.exited;
    t.false(screen.isFullScreen);
    t.like(screen.terminal.modes, { bracketedPasteMode: false, wraparoundMode: true });
    t.true(screen.raw.lastIndexOf('\x1b[?25h') > screen.raw.lastIndexOf('\x1b[?25l'));
  }
});

screenTest(
  'colour, the focused hole, changes and erased variables are marked',
  two,
  async (t, { open }) => {
    const screen = await open(['Two.ced']);
    screen.enter('intro X', 'intro x');
    await screen.see('+ x : X', '  X : ★  (erased)');
    t.truthy(screen.cell('⟦?1⟧').isInverse());
    t.false(screen.cell('λ x').isFgDefault());
    t.truthy(screen.cell('+ x', 2).isUnderline());
    t.falsy(screen.cell('X : ★  (erased)').isUnderline());
    t.regex(screen.lines.at(-1), /F1 help.*undo/);
    // Black, white and yellow text, and any background, would suit only some terminals.
    t.notRegex(screen.raw.replaceAll('\x1b', 'ESC'), /ESC\[(?:3[0378]|4[0-8]|9\d)(?:;[\d;]+)?m/);
  },
);

screenTest(
  'panes follow the width, and only changed rows are painted',
  two,
  async (t, { open, columns }) => {
    const screen = await open(['Two.ced']);
    const isSideBySide = () => screen.find('─ Goal').row === screen.find('─ same').row;
    await screen.see('─ Goal');
    t.is(isSideBySide(), columns === 160);
    const start = screen.raw.length;
    screen.send('i');
    await screen.seeInput('i');
    t.false(screen.raw.slice(start).includes('Goal'));

    const [width, height] = columns === 160 ? [80, 24] : [160, 50];
    screen.resize(width, height);
    await screen.see(
      '─ Goal',
      () => isSideBySide() === (width === 160) && screen.lines[height - 1].includes('help'),
    );
    screen.resize(10, 3);
    screen.resize(width, height);
    screen.enter('ntro X');
    await screen.see('+ X : ★');
    t.false(screen.raw.includes('\x1b[2J'));
  },
);

screenTest(
  'a long context scrolls, starting at the goal',
  {},
  async (t, { open, folder, columns }) => {
    const names = Array.from({ length: 70 }, (_, i) => `v${i}x`);
    folder.write(
      'Long.ced',
      `long : ∀ X : ★. ∀ Y : ★. ${'X ➔ Y ➔ '.repeat(35)}X = Λ X Y. λ ${names.join(' ')}. ●.\n`,
    );
    const screen = await open(['Long.ced']);
    await screen.see('⊢ X', 'v69x : Y', 'PgUp');
    t.false(screen.text.includes('v0x : X'));
    screen.send(keys.pageUp.repeat(8));
    await screen.see('v0x : X', '─ long');
    if (columns > 80) return;
    screen.send(keys.ctrl('v'));
    await screen.gone('─ long');
    screen.send(keys.escape);
    await screen.see('─ long');
  },
);

screenTest('NO_COLOR and --ascii', two, async (t, { open }) => {
  const screen = await open(['Two.ced', '--ascii'], { NO_COLOR: '1' });
  screen.enter('intro X');
  await screen.see('|- X -> X', '[[?1]]', '(erased)');
  screen.send(keys.f1);
  await screen.see('Keys');
  t.notRegex(screen.raw, /\P{ASCII}/u);
  t.notRegex(screen.raw.replaceAll('\x1b', 'ESC'), /ESC\[3[0-8]m/);
});

screenTest(
  'control characters in a file are shown, not obeyed',
  {},
  async (t, { open, folder }) => {
    folder.write('Odd.ced', 'same : ∀ X : ★. X ➔ X {- \x1b]0;title\x07 -} = ●.\nbad = \x1b[2J.\n');
    const screen = await open(['Odd.ced']);
    await screen.see('␛]0;title␇', '1 error');
    screen.send(keys.f8);
    await screen.see('␛[2J');
    t.false(screen.raw.includes('\x07') || screen.raw.includes('\x1b[2J'));
  },
);

screenTest('the empty screen says what to type, and that works', {}, async (t, { open }) => {
  const screen = await open();
  await screen.see('Welcome', 'ogonek tutorial');
  const clauses = /double : .*/.exec(screen.text)[0];
  screen.enter(/:prove .*/.exec(screen.text)[0], 'intro X x', 'exact x');
  await screen.see('Proved');
  t.true(screen.text.includes('Λ X. λ x. x'));
  screen.enter(clauses, ':eval double 21');
  await screen.see('42');
});

screenTest('the tutorial goes on from where it was left', {}, async (t, { open, folder }) => {
  const first = await open(['tutorial']);
  first.enter('intro X x', 'exact x', 'intro A B C g f a');
  await first.see('Lesson 2 of', 'a : A');
  await first.kill();
  const second = await open(['tutorial']);
  await second.see('Lesson 2 of', 'a : A', 'Resumed');
  second.enter('exact g (f a)');
  await second.see('Lesson 3 of');
  await second.kill();
  const third = await open(['tutorial', '5']);
  await third.see('Lesson 5 of');
  third.enter(':save Mine.ced');
  await third.see('Mine.ced');
  t.deepEqual(folder.read('Mine.ced').match(/^my\w+/gm), ['myId', 'myCompose', 'myFour']);
});

const course = (type) =>
  `ogonek-course 1\nlesson First\nexercise :prove first : ${type}\n> auto\n` +
  'part Later\n  import Base.\nlesson Second\nexercise :prove second : Unit ➔ Unit\n> auto\n';

screenTest(
  'progress is kept for each course, and for each of its documents',
  { 'a.course': course('Bool ➔ Bool'), 'b.course': course('Nat') },
  async (t, { open }) => {
    const first = await open(['tutorial', 'a.course']);
    first.enter('intro early', ':lesson', 'intro late');
    await first.see('Lesson 2 of 2', 'late : Unit');
    first.send(keys.ctrl('d'));
    t.is(await first.exited, 0);
    t.true(first.text.includes('ogonek tutorial a.course 2'));
    await (await open(['tutorial', 'b.course'])).see('Lesson 1 of 2', '⊢ Nat');
    const again = await open(['tutorial', './a.course']);
    await again.see('Resumed', 'late : Unit');
    again.enter(':lesson 1');
    await again.see('early : Bool');
  },
);

screenTest('a definition with no full stop says why it waits', {}, async (t, { open }) => {
  const screen = await open();
  screen.enter('one : Nat = 1');
  await screen.see('until its full stop');
  screen.send(keys.enter);
  await screen.see('Defined one');
  t.false(screen.text.includes('until its full stop'));
});

screenTest('the browser filters by a type pattern', {}, async (t, { open }) => {
  const screen = await open();
  screen.send(keys.ctrl('o'));
  await screen.see('definitions');
  screen.send('List _ -> Nat');
  await screen.see('List _ -> Nat', 'length');
  t.false(screen.text.includes('reverse'));
  screen.send(keys.ctrl('u'), '{a + b == b + a}', keys.enter);
  await screen.seeInput('addComm');
});

screenTest('goals are laid out again for a new width', {}, async (t, { open }) => {
  const screen = await open();
  const side = 'a + (b + c) + (a + (b + c))';
  screen.resize(44, 24);
  screen.enter(`:prove t (a b c : Nat) : ${side} == ${side}`);
  await screen.see('⊢');
  t.notRegex(screen.text, /⊢.*≃.*}/);
  screen.resize(110, 24);
  await screen.see(`⊢ {${side} ≃ ${side}}`);
});

screenTest('the tutorial moves on, shows solutions and skips', {}, async (t, { open }) => {
  const screen = await open(['tutorial']);
  await screen.see('Lesson 1 of 43', '⊢ ∀ X');
  screen.enter('intro X x', 'exact x');
  await screen.see('Lesson 2 of 43', 'Proved myId');
  screen.enter(':solution');
  await screen.see('apply f');
  screen.enter(':lesson 10');
  await screen.see('Lesson 10 of 43', 'elimId');
  screen.send(keys.ctrl('d'));
  t.is(await screen.exited, 0);
  t.true(screen.text.includes('ogonek tutorial 10'));
});

screenTest(
  'a script shows its goals and its failed step, and is mended',
  {},
  async (t, { open }) => {
    const screen = await open();
    screen.enter('k = 1.', ':theorem p (n : Nat) : k ≃ 1', 'cases n');
    await screen.see('⟦?1⟧ suc', '?2 zero');
    screen.enter('case zero {', 'refl', '}', 'refl');
    await screen.see('Proved p');
    screen.send(':redefine k', '\t');
    await screen.seeInput(':redefine k = 1.');
    screen.send(keys.ctrl('u'));
    screen.enter(':redefine k = 2.');
    await screen.see('⟧ refl', 'The step refl fails here');
    screen.send(keys.ctrl('z'), '\x1bt');
    await screen.see('p as a term');
    t.pass();
  },
);
