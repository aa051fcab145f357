import test from 'ava';
import { folderFor } from '../support/folder.ts';
import { TWO_HOLES } from '../ui/samples.ts';
import { keys, Screen } from '../ui/terminal.ts';
import { jsonLines, ogonek } from './run.ts';

const PROVE = ":prove same' : forall X : *. X -> X\nintro X x\n";

test.serial('each command gets one JSON line', async (t) => {
  const { stdout } = await ogonek(['--json'], {
    input: `${PROVE}\n-- skipped\nrefl\nexact x\n:quit\nexact x\n`,
  });
  const replies = jsonLines(stdout);
  t.is(replies.length, 5);
  t.like(replies, [
    { ok: true, goals: [{ name: '?1', definition: "same'" }] },
    {
      ok: true,
      goals: [
        {
          type: 'X',
          context: [
            { name: 'X', type: '★', erased: true },
            { name: 'x', erased: false },
          ],
        },
      ],
    },
    {
      ok: false,
      diagnostics: [{ severity: 'error', code: 'not-an-equation' }],
      goals: [{ type: 'X' }],
    },
    { ok: true, proved: { name: "same'" } },
  ]);
});

test.serial('plain output shows the goal after a step, and a refusal at its line', async (t) => {
  const { stdout } = await ogonek([], { input: `${PROVE}exact y\n` });
  t.regex(stdout, / {2}X : ★ {2}\(erased\)\n {2}x : X\n\?1 : X\n<stdin>:3:7: error: /);
});

test.serial('the exit code tells finished, open and refused apart', async (t) => {
  const code = async (input) => (await ogonek([], { input })).code;
  t.deepEqual(
    [await code(`${PROVE}exact x`), await code(PROVE), await code(':nonsense')],
    [0, 3, 1],
  );
});

test.serial('opening the file is not a step to undo', async (t) => {
  const cwd = folderFor(t, { 'Two.ced': TWO_HOLES }).path;
  const { stdout } = await ogonek(['Two.ced', '--json'], { cwd, input: ':undo' });
  t.like(jsonLines(stdout), [{ ok: false, goals: [{ definition: 'same' }] }]);
});

test.serial('a script may be in UTF-16 BE with CRLF', async (t) => {
  const cwd = folderFor(t, { 'Two.ced': TWO_HOLES }).path;
  const input = Buffer.from('\ufeffrefine Λ X. ●\r\nexact λ x. x\r\n', 'utf16le').swap16();
  const { stdout } = await ogonek(['Two.ced', '--json'], { cwd, input });
  t.like(jsonLines(stdout), [{ ok: true }, { proved: { name: 'same' } }]);
});

test.serial('a comment in an old code page gives well-formed JSON', async (t) => {
  const cwd = folderFor(t, { 'Old.ced': Buffer.from('-- caf\xe9\nid = \\x. x.', 'latin1') }).path;
  const { stdout } = await ogonek(['Old.ced', '--json'], { cwd, input: ':info id' });
  t.regex(jsonLines(stdout)[0].text, /caf\ufffd/);
});

test.serial(':replay runs a recording and carries on from its end', async (t) => {
  const cwd = folderFor(t, {
    'a.session': `ogonek-session 1\n${PROVE.replace(/^(?=.)/gm, '> ')}`,
  }).path;
  const { stdout } = await ogonek(['--json'], { cwd, input: ':replay a.session\nexact x\n' });
  t.like(jsonLines(stdout), [{ ok: true }, { proved: { name: "same'" } }]);
});

test.serial(':help covers commands, tactics and symbols', async (t) => {
  const { stdout } = await ogonek(['--json'], { input: ':help\n:help save\n:help nonsense\n' });
  const [all, one, none] = jsonLines(stdout);
  t.regex(all.text, /refine[^]*:prove[^]*:record[^]*\\forall/);
  t.regex(one.text, /^:save/);
  t.false(none.ok);
});

test.serial('on a terminal, every way out keeps unsaved work', async (t) => {
  const folder = folderFor(t, { 'Two.ced': TWO_HOLES });
  const open = () => {
    const screen = new Screen(folder, ['Two.ced'], { columns: 200, name: 'dumb' });
    t.teardown(() => screen.kill());
    return screen;
  };
  const waysOut = [
    ['intro X', '?1 : X ➔ X', (screen) => screen.send(keys.ctrl('d'))],
    ['intro x', 'x : X', (screen) => screen.send(keys.ctrl('c'))],
    ['exact x', 'Proved same', (screen) => screen.enter(':quit')],
  ];
  for (const [i, [step, result, leave]] of waysOut.entries()) {
    const screen = open();
    await screen.see(i === 0 ? 'Loaded' : 'left unsaved steps');
    screen.enter(':recover', step);
    await screen.see(result);
    leave(screen);
    await screen.exited;
    t.regex(screen.text, /Your unsaved work is kept/);
  }
  const last = open();
  last.enter(':recover', ':save', ':quit');
  await last.exited;
  t.notRegex(last.text, /work is kept/);
  t.is(folder.read('Two.ced'), TWO_HOLES.replace('●', 'Λ X. λ x. x'));
});

test.serial('a step of several lines gets one answer, and its error a line', async (t) => {
  const steps =
    'cases n as k\ncase zero {\n  smip\n}\ncase zero {\n\n  refl\n}\ncalc suc k\n  ≃ suc k by { refl }';
  const { stdout } = await ogonek(['--json'], {
    input: `:theorem p (n : Nat) : n ≃ n\n${steps}\n`,
  });
  t.like(jsonLines(stdout).slice(2), [
    { ok: false, diagnostics: [{ line: 2, column: 3, endColumn: 7 }] },
    { ok: true },
    { proved: { name: 'p' } },
  ]);
});
