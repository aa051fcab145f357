import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { screenTest } from './setup.ts';
import { keys } from './terminal.ts';

const F3 = '\x1bOR';

const PROOFS = `import Prelude.

-- Twice a number.
double : Nat ➔ Nat | 0 ➔ 0 | suc n ➔ suc (suc (double n)).

same : ∀ X : ★. X ➔ X = Λ X. λ x. x.

swap (A B : ★) : A × B ➔ B × A = by {
  intro (a, b)
  split ; assumption
}.

{- 𝒌 -} four : Nat = double 2.
`;
const files = { 'Read.ced': PROOFS };

screenTest('moving down a script plays the proof', files, async (t, { open }) => {
  const screen = await open(['Read.ced']);
  screen.enter(':source swap');
  await screen.see('Read.ced 8:1', 'swap, defined at line 8');
  screen.send(keys.down);
  await screen.see('⊢ A × B ➔ B × A', 'Leaves 1 goal', '+ a : A', 'intro [PATTERNS]');
  t.truthy(screen.cell('intro (a').isInverse());
  t.not(screen.cell('split ;').getFgColor(), screen.cell('(a, b)', 1).getFgColor());
  screen.send(keys.down);
  await screen.see('⊢ B × A', 'Leaves 2 goals');
  screen.send(' ');
  await screen.see('10:11', '(1 of 2)', 'Leaves no goal');
  screen.send(keys.down);
  await screen.see('No goals are left.');
  screen.send('p', 'p', keys.left, keys.left);
  await screen.see('9:13', 'b : B', 'b, bound at line 9');
  screen.send('q');
  await screen.see('F1 help');
  screen.send(F3);
  await screen.see('Read.ced 9:13');
});

screenTest('terms widen, and names lead away and back', files, async (t, { open }) => {
  const screen = await open(['Read.ced']);
  screen.send(F3, '/', 'x. x', keys.enter, keys.right, keys.right);
  await screen.see('6:35', 'x : X');
  screen.send('++');
  await screen.see('Λ X. λ x. x : ∀ X : ★. X ➔ X', 'erases to λ x. x');
  screen.send('-');
  await screen.see(/ λ x\. x : X ➔ X/, () => !screen.text.includes('erases to'));
  screen.send('/double 2', keys.enter);
  await screen.see('13:22', 'Twice a number.');
  screen.send('d');
  await screen.see('Read.ced 4:1');
  screen.send(keys.right, keys.right, keys.enter);
  await screen.see('Nat.ced', 'The natural numbers.');
  screen.send('u', 'Read.ced:13');
  await screen.see('Uses', '▸ Read.ced:13:16');
  screen.send(keys.enter);
  await screen.see('Read.ced 13:16 ─');
  screen.send('b', 'b', 'b');
  await screen.see('Read.ced 13:22 ─');
  t.notRegex(screen.lines[0], /unsaved/);
});

screenTest('the outline, the search and the ends move the cursor', files, async (t, { open }) => {
  const screen = await open(['Read.ced']);
  screen.send(F3, 'o');
  await screen.see('Outline', /swap +\(A B : ★\) : A × B ➔ B × A/);
  screen.send('sa', keys.enter);
  await screen.see('Read.ced 6:1 ─');
  screen.send('/nowhere');
  await screen.see('Nothing matches.');
  screen.send(keys.ctrl('u'), 'double', keys.ctrl('c'));
  await screen.see('Read.ced 6:1 ─', '? keys');
  for (const [key, place] of [
    ['n', '13:22'],
    ['n', '4:1'],
    ['N', '13:22'],
    ['g', '1:1'],
    ['G', '13:1'],
    [keys.up, '12:1'],
  ]) {
    screen.send(key);
    await screen.see(`Read.ced ${place} ─`);
  }
  screen.send(keys.tab);
  await screen.see('no error and no open goal');
  screen.send('?');
  await screen.see('In the source view');
  screen.send('q');
  await screen.see('Read.ced 12:1 ─');
  screen.enter(':source nope');
  await screen.see('Refused');
  t.regex(screen.text, /nope/);
});

screenTest('the view outlives a window with no room for it', files, async (t, { open }) => {
  const screen = await open(['Read.ced']);
  screen.enter(':source swap');
  screen.send(keys.down);
  await screen.see('Leaves 1 goal');
  for (const [columns, rows] of [
    [20, 6],
    [10, 4],
    [130, 4],
    [80, 24],
  ]) {
    const written = screen.raw.length;
    screen.resize(columns, rows);
    await screen.see(() => screen.raw.length > written);
  }
  await screen.see('Read.ced 9:3', 'Leaves 1 goal');
  t.is(screen.exitCode, undefined);
});

const BROKEN = PROOFS.replace('split ; assumption', 'exact (a, b)').replace('double 2', '●');

screenTest(
  'a hole and a broken step are mended from the view',
  { 'Read.ced': BROKEN.replaceAll('\n', '\r\n') },
  async (t, { open, folder }) => {
    const screen = await open(['Read.ced']);
    screen.send(F3);
    await screen.see('✗10▸', '●13', 'expected  B', '⊢ B × A');
    screen.send(keys.tab, keys.tab, keys.enter);
    await screen.see('⟦?2⟧');
    screen.enter('exact double 2');
    await screen.see('Proved four');
    screen.send(F3, 'r');
    await screen.seeInput(':instead exact (a, b)');
    screen.send(keys.ctrl('u'), ':instead split ; assumption', keys.enter);
    await screen.see('Proved swap');
    screen.send(F3);
    await screen.see('Read.ced 8:1', 'split ; assumption');
    screen.send(keys.ctrl('z'));
    await screen.see('✗10');
    screen.send(keys.ctrl('x'));
    await screen.gone('✗10');
    screen.send(keys.ctrl('s'));
    await screen.gone('unsaved');
    t.is(folder.read('Read.ced'), PROOFS.replaceAll('\n', '\r\n'));
  },
);

screenTest(
  'the view follows the editor, and the browser opens it',
  { ...files, edit: '#!/bin/sh\necho "$1" > at; echo "five : Nat = true." >> "$2"\n' },
  async (t, { open, folder }) => {
    chmodSync(join(folder.path, 'edit'), 0o755);
    const screen = await open(['Read.ced'], { EDITOR: './edit' });
    screen.send(F3, 'G', 'e');
    await screen.see('✗14 five');
    t.is(folder.read('at'), '+13\n');
    screen.send('q', keys.ctrl('o'), 'addComm', F3);
    await screen.see('Lemmas.ced', '▸addComm');
    screen.send('q');
    await screen.see('filter ❯ addComm');
  },
);

screenTest('answers use the width, and nothing is shown twice', {}, async (t, { open }) => {
  const screen = await open();
  screen.enter(':prove u (a : Nat) : a + 0 == a', 'auto');
  await screen.see('Proved u');
  t.is(screen.text.split('addZero a.').length, 2);
  screen.enter(':prove v (f : Nat -> Nat) (a b : Nat) : a + f zero + b == b + (a + 0)');
  await screen.see('⊢ {a + f 0 + b ≃ b + (a + 0)}');
  screen.enter('revert a');
  await screen.see('χ (…)', 'F2 shows it in full');
  screen.enter(':info indNat');
  await screen.see(':info indNat', 'Π n : Nat. P n');
  if (screen.terminal.cols > 80) t.regex(screen.text, /indNat : ∀ P.*Π n : Nat\. P n$/m);
});
