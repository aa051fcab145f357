import { chmodSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { readSealed, Store, writeSealed } from '../../src/io/store.ts';
import { withImports } from '../../src/modules/imports.ts';
import { nameOf } from '../../src/modules/module.ts';
import { reportOn } from '../../src/modules/report.ts';
import { Checking } from '../../src/session/checking.ts';
import { checkBlocks } from '../../src/tactics/blocks.ts';
import { ogonek } from '../cli/run.ts';
import { library, newWorkspace } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';

const cacheIn = (folder, build = 1) => ({ folder: join(folder.path, 'cache'), build });
const entriesIn = (folder) =>
  readdirSync(cacheIn(folder).folder)
    .filter((name) => name !== 'ledger')
    .map((name) => join(cacheIn(folder).folder, name));

/** One run, as a new process would make it. */
const run = (folder, name, options = {}) =>
  newWorkspace({ cache: cacheIn(folder), ...options }).checkFile(join(folder.path, name));

/** What the run did not take from the cache. */
const afresh = (module) =>
  withImports(module)
    .flatMap(({ declarations }) => declarations.filter(({ outcome }) => !outcome.isListed))
    .flatMap(({ syntax }) => nameOf(syntax) ?? []);

const FILES = {
  'Two.ced': [
    'module Two.',
    'data B = tt | ff.',
    'neg : B ➔ B | tt ➔ ff | ff ➔ tt.',
    'both : B ➔ B ➔ B | tt, b ➔ b | ff, _ ➔ ff.',
    'infixl 6 && = both.',
    '@[simp] negNeg (b : B) : neg (neg b) ≃ b = by { cases b ; refl }.',
    'yes : B = tt.',
  ],
  'Over.ced': [
    'import Two.',
    'module Over (unit : B).',
    'with (b : B) : B = unit && b.',
    'no : B = neg yes.',
  ],
  'Pairs.ced': [
    'import public Two.',
    'import public Over yes.',
    'data P = pair B B.',
    'left : P ➔ B | pair a _ ➔ a.',
    'isNo : no ≃ ff = β.',
  ],
  'Main.ced': [
    'import Pairs.',
    'same (b : B) : with b ≃ b = β.',
    'bySimp (b : B) : neg (neg (neg b)) ≃ neg b = by { simp }.',
    'byAuto (b : B) : b ≃ neg (neg b) = by { auto }.',
    'apart (a b : B) (h : pair a tt ≃ pair b tt) : a ≃ b = by { injection h ; assumption }.',
    'full : Two.yes ≃ tt = β.',
    'long : neg (neg (neg (neg (neg (neg (neg (neg yes))))))) && left (pair yes no) ≃ tt = β.',
  ],
};
const SPARE = [
  'private yes : B = ff.',
  'yes : B = ff.',
  'neg (b : B) : B = b.',
  'import Over ff.',
  'import Main.',
  'x = (.',
];

const write = (folder, files) => {
  for (const [name, lines] of Object.entries(files)) folder.write(name, `${lines.join('\n')}\n`);
  return folder;
};

const EDITS = {
  delete: (lines, i) => lines.toSpliced(i, 1),
  insert: (lines, i, j) => lines.toSpliced(i, 0, SPARE[j % SPARE.length]),
  move: (lines, i, j) => lines.toSpliced(i, 1).toSpliced(j % lines.length, 0, lines[i]),
  rename: (lines, i) => lines.with(i, lines[i].replace(/^(\w+) (?=[:(])/, '$1g ')),
  unmark: (lines, i) => lines.with(i, lines[i].replace(/^@\[simp\] |public /, '')),
  flip: (lines, i) => lines.with(i, lines[i].replace(/(tt|yes)\.$/, 'ff.')),
  touch: (lines, i) => lines.with(i, lines[i].replace(' ', '  ')),
  reopen: (lines, i) => lines.with(i, lines[i].replace(/ = .*/, ' = ●.')),
};

test('after any edits, and on any budget, the verdict is the one without the cache', (t) => {
  const names = Object.keys(FILES);
  const step = fc.record({
    kind: fc.constantFrom(...Object.keys(EDITS)),
    name: fc.constantFrom(...names),
    i: fc.nat(),
    j: fc.nat(),
    /** Most edits break the development, so most are taken back after their run. */
    stays: fc.constantFrom(false, false, true),
    fuel: fc.constantFrom(undefined, undefined, undefined, 300),
  });
  const folder = folderFor(t);
  const agree = (files, fuel) => {
    write(folder, files);
    const [cached, fresh] = [{ fuel }, { fuel, cache: undefined }].map((options) => {
      const modules = withImports(run(folder, 'Main.ced', options));
      return modules.map((module) => reportOn(module));
    });
    t.deepEqual(cached, fresh, JSON.stringify(files));
    return fresh[0].status;
  };
  t.is(agree(FILES, undefined), 'ok');
  t.is(agree(FILES, 300), 'error');
  for (const steps of fc.sample(fc.array(step, { minLength: 5, maxLength: 5 }), {
    seed: 1,
    numRuns: 12,
  })) {
    let files = FILES;
    agree(files, undefined);
    for (const { kind, name, i, j, stays, fuel } of steps) {
      const edited = { ...files, [name]: EDITS[kind](files[name], i % files[name].length, j) };
      agree(edited, fuel);
      if (stays) files = edited;
    }
  }
});

test('after an edit, only what depends on it is checked afresh', (t) => {
  const folder = write(folderFor(t), FILES);
  t.is(afresh(run(folder, 'Main.ced')).length, 17);
  t.deepEqual(afresh(run(folder, 'Main.ced')), []);
  const after = (name, from, to) => {
    folder.write(name, folder.read(name).replace(from, to));
    const module = run(folder, 'Main.ced');
    t.is(module.status, 'ok');
    return afresh(module);
  };
  t.deepEqual(after('Two.ced', 'data B', '-- A comment.\ndata B'), []);
  t.deepEqual(after('Main.ced', 'by { simp }', 'by { simp [] }'), ['bySimp', 'byAuto', 'apart']);
  t.deepEqual(after('Pairs.ced', 'no ≃ ff', 'ff ≃ no'), ['byAuto', 'apart', 'isNo']);
});

test('an import that leads to another file is not taken for the old one', (t) => {
  const folder = folderFor(t, {
    'far/Value.ced': 'import Prelude.\nvalue : Nat = 1.',
    'Other.ced': 'import Prelude.\nvalue : Nat = 2.',
    'Main.ced': 'import Prelude.\nimport Value.\nisOne : value ≃ 1 = β.',
  });
  const options = { includes: [join(folder.path, 'far')] };
  t.is(run(folder, 'Main.ced', options).status, 'ok');
  renameSync(join(folder.path, 'Other.ced'), join(folder.path, 'Value.ced'));
  t.is(run(folder, 'Main.ced', options).status, 'error');
});

test('a full name follows its definition, also when that comes from the cache', (t) => {
  const folder = folderFor(t, {
    'Main.ced': 'import Prelude.\nimport V.\nisOne : V.value ≃ 1 = β.',
  });
  const statusWith = (value) => {
    folder.write('V.ced', `import Prelude.\nmodule V.\nvalue : Nat = ${value}.`);
    run(folder, 'V.ced');
    return run(folder, 'Main.ced').status;
  };
  t.deepEqual([1, 2, 1].map(statusWith), ['ok', 'error', 'ok']);
});

test('a warning, a hole and an error are reported on every run', (t) => {
  const text =
    'import Prelude.\nf : Nat ➔ Nat | _ ➔ 0 | 0 ➔ 1.\ng : Nat = ●.\nh = g.\nk = no.\nа = 0.\na = 0.';
  const folder = folderFor(t, { 'Main.ced': text });
  const [first, second] = [1, 2].map(() => reportOn(run(folder, 'Main.ced')));
  t.true(first.diagnostics.length >= 3);
  t.deepEqual(second, first);
});

test('a long chain of definitions is checked again without a deep stack', (t) => {
  const chain = Array.from({ length: 3000 }, (_, i) => `d${i + 1} : T = d${i}.`).join('\n');
  const text = `T : ★ = ∀ X : ★. X ➔ X.\nd0 : T = Λ X. λ x. x.\n${chain}`;
  const folder = folderFor(t, {
    'Chain.ced': text,
    'Main.ced': 'import Chain.\nlast : T = d3000.',
  });
  run(folder, 'Chain.ced');
  const module = run(folder, 'Main.ced');
  t.deepEqual([module.status, afresh(module)], ['ok', ['last']]);
});

test('the term that a block found is checked in its place, and the block runs if that fails', (t) => {
  const lemma = 'import Prelude.\nlemma (n : Nat) : n ≃ n = by { refl }.';
  const folder = folderFor(t, { 'Lemma.ced': lemma });
  let runs = 0;
  const slowly = (workspace, task) => {
    if (nameOf(task.syntax) === 'lemma') runs++;
    // Only the terms of dear blocks are kept.
    if (runs === 1) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
    return checkBlocks(workspace, task);
  };
  const use = () =>
    newWorkspace({ cache: cacheIn(folder), checkBlocks: slowly }).checkText(
      join(folder.path, 'Main.ced'),
      'import Lemma. used = lemma.',
    ).status;
  t.deepEqual([use(), use(), runs], ['ok', 'ok', 1]);
  const [entry] = entriesIn(folder);
  const [listing, tree] = readSealed(entry, 1).toString().split('\n');
  writeSealed(entry, Buffer.from(`${listing}\n${tree.replaceAll('"Nat"', '"Gone"')}\n`), 1);
  t.deepEqual([use(), runs], ['ok', 2]);
});

test('a damaged entry, or one of another build, is a miss', (t) => {
  const folder = folderFor(t, { 'Main.ced': 'data B = tt | ff.' });
  run(folder, 'Main.ced');
  const [entry] = entriesIn(folder);
  const whole = readFileSync(entry);
  for (const damaged of [
    whole.subarray(0, -9),
    Buffer.alloc(0),
    Buffer.from(whole).fill(7, 9, 12),
  ]) {
    writeFileSync(entry, damaged);
    t.deepEqual(afresh(run(folder, 'Main.ced')), ['B']);
  }
  t.deepEqual(afresh(run(folder, 'Main.ced')), []);
  t.deepEqual(afresh(run(folder, 'Main.ced', { cache: cacheIn(folder, 2) })), ['B']);
});

test('an entry that is found to be wrong has the file checked without the cache', (t) => {
  const folder = folderFor(t, { 'B.ced': 'data B = tt | ff.', 'Main.ced': 'import B. x = tt.' });
  run(folder, 'B.ced');
  const [entry] = entriesIn(folder);
  writeSealed(entry, Buffer.from(readSealed(entry, 1).toString().replace('["ff",', '["f",')), 1);
  const checking = new Checking({ directory: '.', includes: [], library, cache: cacheIn(folder) });
  t.is(checking.check(join(folder.path, 'Main.ced'), { width: 80 }).status, 'ok');
});

test('a cache that cannot be written changes no verdict', (t) => {
  const folder = folderFor(t, { 'Main.ced': 'data B = tt | ff.', cache: 'A file is in the way.' });
  chmodSync(join(folder.path, 'cache'), 0o400);
  t.deepEqual([run(folder, 'Main.ced').status, run(folder, 'Main.ced').status], ['ok', 'ok']);
});

test('the store stays within its bound, and keeps the newest', (t) => {
  const folder = folderFor(t);
  const store = new Store(cacheIn(folder).folder, 1, 100_000);
  const size = () => entriesIn(folder).reduce((sum, path) => sum + statSync(path).size, 0);
  for (let i = 0; i < 60; i++) {
    store.write(`entry${i}`, Buffer.alloc(8000, i));
    t.true(size() <= 100_000);
  }
  t.is(store.read('entry0'), undefined);
  t.true(entriesIn(folder).length >= 6);
});

test('runs at once agree, and --no-cache and export leave nothing', async (t) => {
  const folder = write(folderFor(t), FILES);
  const options = { cwd: folder.path, env: { XDG_CACHE_HOME: join(folder.path, '.cache') } };
  const kept = () =>
    readdirSync(join(folder.path), { recursive: true }).filter((x) => /checked/.test(x));
  const expected = await ogonek(['check', '--json', '--no-cache', '.'], options);
  t.is((await ogonek(['export', 'Main.ced', '-o', 'all.cdle'], options)).code, 0);
  t.deepEqual(kept(), []);
  const runs = await Promise.all([1, 2, 3].map(() => ogonek(['check', '--json', '.'], options)));
  for (const each of [...runs, await ogonek(['check', '--json', '.'], options)])
    t.deepEqual(each, expected);
  t.is(kept().length, 6);
});
