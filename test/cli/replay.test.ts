import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { folderFor } from '../support/folder.ts';
import { TWO_HOLES } from '../ui/samples.ts';
import { jsonLines, ogonek } from './run.ts';

const SAME = `ogonek-session 1
> :prove same' : ∀ X : ★. X ➔ X
?1 : forall Y : *. Y -> Y
> intro X x
?1 : X
> refl
error not-an-equation
# The last step.
> exact x
proved same'
`;

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

test.serial('an altered goal exits with 1 and shows the difference', async (t) => {
  const original = readFileSync(new URL('../sessions/ind-nat.session', import.meta.url), 'utf8');
  const cwd = folderFor(t, { 'a.session': original.replace('?1 : P n', '?1 : P zero') }).path;
  const { code, stdout } = await ogonek(['replay', 'a.session'], { cwd });
  t.is(code, 1);
  t.regex(
    stdout,
    /^a\.session:4: differs.*\n {2}> intro P s z n\n {2}- \?1 : P zero\n {2}\+ \?1 : P n\n$/,
  );
});

test.serial('every kind of expectation can differ', async (t) => {
  const altered = [
    SAME.replace('not-an-equation', 'syntax'),
    SAME.replace('error not-an-equation\n', ''),
    SAME.replace("proved same'", 'proved other'),
    SAME.replace("proved same'", 'error type-mismatch'),
    SAME.replace('?1 : X', '?1 : X\n?2 : X'),
    `${SAME}> :type same'\n= Nat\n`,
    `${SAME}> :help exact\nsays nothing of the kind\n`,
  ];
  const cwd = folderFor(
    t,
    Object.fromEntries(altered.map((text, i) => [`${i}.session`, text])),
  ).path;
  const { code, stdout } = await ogonek(['replay', '--json', '.'], { cwd });
  t.is(code, 1);
  t.deepEqual(
    JSON.parse(stdout).sessions.map(({ status }) => status),
    altered.map(() => 'differs'),
  );
});

test.serial('recordings replay however they were saved', async (t) => {
  const cwd = folderFor(t, {
    'bom.session': `\ufeff${SAME}`,
    'crlf and spaces.session': SAME.replaceAll('\n', ' \r\n'),
    'utf16.session': utf16(SAME),
    'pasted.session': SAME.replaceAll(' ', '\u00a0').replace('➔', '→').trimEnd(),
    'tabs.session': SAME.replaceAll(' ', '\t'),
  }).path;
  const { code, stdout } = await ogonek(['replay', '.'], { cwd });
  t.is(code, 0, stdout);
  t.is(stdout.match(/ok, 4 steps/g).length, 5);
});

test.serial('what is not a recording is named as such', async (t) => {
  const cwd = folderFor(t, {
    'binary.session': Buffer.from([0x89, 0, 1, 2, 0, 0xff, 0, 0, 3]),
    'loop.session': 'ogonek-session 1\n> :replay loop.session\n',
    'plain.session': 'intro \x1b[2J\n',
  }).path;
  const { code, stdout, stderr } = await ogonek(['replay', '.'], { cwd });
  t.deepEqual([code, stderr], [1, '']);
  t.regex(
    stdout,
    /not a text file[^]*replays itself[^]*plain\.session:1: error: This is not a recording/,
  );
});

test.serial('--update mends what differs, and keeps the rest and the encoding', async (t) => {
  const crlf = SAME.replaceAll('\n', '\r\n');
  const folder = folderFor(t, {
    'a.session': utf16(crlf.replace('?1 : X', '?1 : Nat').replace("proved same'\r\n", '')),
  });
  t.is((await ogonek(['replay', '--update', 'a.session'], { cwd: folder.path })).code, 0);
  t.deepEqual(readFileSync(join(folder.path, 'a.session')), utf16(crlf));
});

test.serial('a recording of a proof that was saved still replays, from anywhere', async (t) => {
  const folder = folderFor(t, { 'Two.ced': TWO_HOLES });
  mkdirSync(join(folder.path, 'out'));
  const input = 'intro X x\nrefl\nexact x\n:save\n';
  await ogonek(['Two.ced', '--record', 'out/two.session'], { cwd: folder.path, input });
  const saved = folder.read('Two.ced');
  t.regex(
    folder.read('out/two.session'),
    /> :text \.\.\/Two\.ced\n\| module Two\.[^]*error not-an-equation[^]*proved same/,
  );
  t.is((await ogonek(['replay', join(folder.path, 'out')])).code, 0);
  t.is(folder.read('Two.ced'), saved);
});

test.serial(
  ':record writes the steps before it, and will not overwrite a source file',
  async (t) => {
    const folder = folderFor(t, { 'Two.ced': TWO_HOLES });
    const input = 'intro X x\n:record Two.ced\n:record two.session\nexact x\n';
    const { stdout } = await ogonek(['Two.ced', '--json'], { cwd: folder.path, input });
    t.deepEqual(
      jsonLines(stdout).map(({ ok }) => ok),
      [true, false, true, true],
    );
    t.is(folder.read('Two.ced'), TWO_HOLES);
    t.regex(
      folder.read('two.session'),
      /^ogonek-session 1\n> :load Two\.ced\n[^]*> intro X x\n\?1 : X\n[^]*proved same/,
    );
  },
);
