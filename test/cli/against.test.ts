import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Folder, folderFor } from '../support/folder.ts';
import { ogonek } from './run.ts';

const sheet = (double, even, same, test) => `import Prelude.
data Parity = even | odd.
flip : Parity ➔ Parity | even ➔ odd | odd ➔ even.
parity : Nat ➔ Parity | 0 ➔ even | suc n ➔ flip (parity n).
double : Nat ➔ Nat ${double}.
quad (n : Nat) : Nat = double (double n).
isEven (n : Nat) : parity (double n) ≃ even = ${even}.
addSame (n : Nat) : n + 0 ≃ n = ${same}.
_ : quad 1 ≃ 4 = ${test}.
`;
const SHEET = sheet('= ●', '●', '●', '●');
const SOLVED = sheet(
  '| 0 ➔ 0 | suc n ➔ suc (suc (double n))',
  'by { induction n ; simp [*] }',
  'by { auto }',
  'β',
);
const changed = (from, to) => SOLVED.replace(from, to);
const withAddSame = (lead) => changed(/addSame.*/, `${lead}\naddSame (n : Nat) : n + 0 ≃ n = β.`);

/** Each submission, and the definitions in which it falls short. */
const SUBMISSIONS = {
  solved: [SOLVED, {}],
  relaid: [`${changed('(n : Nat) : n + 0 ≃ n', ': Π k : Nat. {add k zero ≃ k}')}more = 1.`, {}],
  weakened: [changed('(n : Nat) : n + 0', '(n : Nat) (h : n ≃ 0) : n + 0'), { addSame: 'error' }],
  missing: [changed(/addSame.*/, ''), { addSame: 'error' }],
  redefined: [
    changed('suc n ➔ flip (parity n)', 'suc n ➔ even').replace('simp [*]', 'refl'),
    { isEven: 'error' },
  ],
  deep: [changed('even ➔ odd |', 'even ➔ even |'), { isEven: 'error' }],
  widened: [
    changed('even | odd.', 'even | odd | both.').replace('odd ➔ even.', '_ ➔ even.'),
    { flip: 'error', parity: 'error', Parity: 'error', isEven: 'error' },
  ],
  shadowed: [withAddSame('add (m n : Nat) : Nat = m.\ninfixl 6 + = add.'), { addSame: 'error' }],
  operator: [
    withAddSame('first (m n : Nat) : Nat = m.\ninfixl 6 + = first.'),
    { addSame: 'error' },
  ],
  test: [changed('quad 1 ≃ 4', 'quad 0 ≃ 0'), { _: 'error' }],
  helper: [changed('double (double n)', '4'), { _: 'error' }],
  hole: [
    changed('addSame', 'cheat (n : Nat) : n + 0 ≃ n = ●.\naddSame').replace(
      'by { auto }',
      'cheat n',
    ),
    { addSame: 'holes' },
  ],
  imported: [changed(/addSame.*/, 'import ../Open.'), { addSame: 'holes' }],
  loops: [changed('by { auto }', 'χ {(λ x. x x) (λ x. x x) ≃ n} - β'), { addSame: 'error' }],
};

const folder = new Folder({
  'Sheet.ced': SHEET,
  'Open.ced': 'import Prelude.\naddSame (n : Nat) : n + 0 ≃ n = ●.',
  'in/binary.ced': Buffer.from([0, 255, 0, 1, 254]),
  'in/parameter.ced': changed('data', 'module M (absurd : Empty).\ndata'),
  ...Object.fromEntries(
    Object.entries(SUBMISSIONS).map(([name, [text]]) => [`in/${name}.ced`, text]),
  ),
});
const grade = (...args) =>
  ogonek(['check', '--against', 'Sheet.ced', ...args], { cwd: folder.path });
let files;
test.before(async () => {
  ({ files } = JSON.parse((await grade('--json', 'in', 'gone.ced')).stdout));
});
test.after.always(() => folder.remove());

const fileOf = (name) => files.find(({ path }) => path === `in/${name}.ced`);
const shortfall = ({ definitions }) =>
  Object.fromEntries(
    definitions.filter((d) => d.specified && d.status !== 'ok').map((d) => [d.name, d.status]),
  );

for (const [name, [, expected]] of Object.entries(SUBMISSIONS)) {
  test(`the submission “${name}” gets its verdicts`, (t) => {
    t.deepEqual(shortfall(fileOf(name)), expected, JSON.stringify(fileOf(name).diagnostics));
    t.is(fileOf(name).status, Object.values(expected)[0] ?? 'ok');
  });
}

test('a parameter of the module, and a file that cannot be read, fail every definition', (t) => {
  for (const file of [fileOf('parameter'), fileOf('binary'), files.at(-1)])
    t.deepEqual(Object.values(shortfall(file)), Array(8).fill('error'));
  t.deepEqual(
    fileOf('binary').diagnostics.map(({ code }) => code),
    ['unreadable'],
  );
});

test('the error names what was changed, at the definition that speaks of it', (t) => {
  t.like(fileOf('deep').diagnostics, [
    {
      code: 'not-as-specified',
      line: 7,
      message: "isEven speaks of another flip than the specification's.",
    },
  ]);
  t.regex(fileOf('weakened').diagnostics[0].message, /addSame : Π n : Nat\. \{n \+ 0 ≃ n\}/);
});

test('each file gets a tally, and the exit code tells wrong from unfinished', async (t) => {
  const runs = await Promise.all(
    ['solved', 'hole', 'missing'].map((name) => grade(`in/${name}.ced`)),
  );
  t.deepEqual(
    runs.map(({ code }) => code),
    [0, 3, 1],
  );
  t.regex(runs[0].stdout, /^in\/solved.ced: 8 of 8 as specified\n/);
  t.regex(runs[2].stdout, /7 of 8 as specified; not addSame\n/);
});

test('a definition that waits for an exercise is held to its text', async (t) => {
  const text = (n, claim) =>
    `import Prelude.\nn : Nat = ${n}.\nkept : Σ k : Nat. n ≃ 2 = (${claim}, β).\nsays : fst kept ≃ fst kept = β.`;
  const own = folderFor(t, { 'Sheet.ced': text('●', 7), 'A.ced': text(2, 7), 'B.ced': text(2, 8) });
  const { stdout } = await ogonek(['check', '--json', '--against', 'Sheet.ced', '.'], {
    cwd: own.path,
  });
  t.deepEqual(JSON.parse(stdout).files.map(shortfall), [{}, { says: 'error' }]);
});

test('a specification with an error, or a folder, is a wrong call', async (t) => {
  const own = folderFor(t, { 'Sheet.ced': 'x = y.', 'A.ced': '' });
  mkdirSync(join(own.path, 'empty'));
  for (const against of ['Sheet.ced', '.', 'None.ced'])
    t.is((await ogonek(['check', '--against', against, 'A.ced'], { cwd: own.path })).code, 2);
});

test('without a specification, JSON has a verdict for each definition, cached or not', async (t) => {
  const own = folderFor(t, { 'A.ced': 'data B = t | f.\na : B = ●.\nb = a.\nc : B = B.\nd = t.' });
  for (const run of ['first', 'second']) {
    const { stdout } = await ogonek(['check', '--json', 'A.ced'], { cwd: own.path });
    const verdicts = JSON.parse(stdout).files[0].definitions.map(Object.values).join(' ');
    t.is(verdicts, 'B,ok a,holes b,holes c,error d,ok', run);
  }
});

test('a numeral is the same with and without Data.Nat.Arith', async (t) => {
  const { path } = folderFor(t, {
    'Sheet.ced': 'import Prelude. same : 100 ≃ 100 = ●.',
    'Same.ced': 'import Data.Nat.Arith. same : 100 ≃ 100 = β.',
    'Other.ced': 'import Data.Nat.Arith. same : 101 ≃ 101 = β.',
  });
  const args = ['check', '--against', 'Sheet.ced', 'Same.ced', 'Other.ced'];
  const { stdout } = await ogonek(args, { cwd: path });
  t.regex(stdout, /Same.ced: 1 of 1/);
  t.regex(stdout, /Other.ced: 0 of 1/);
});
