// The library is checked as it is needed, by the listings that the build leaves in dist/.

import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { findEliminator } from '../../src/elaborate/datatypes/eliminators.ts';
import { readSealed, writeSealed } from '../../src/io/store.ts';
import { isProved } from '../../src/kernel/definitions.ts';
import { withImports } from '../../src/modules/imports.ts';
import { Cancelled } from '../../src/modules/limits.ts';
import { modulesUnder } from '../../src/modules/locate.ts';
import { nameOf } from '../../src/modules/module.ts';
import { reportOn } from '../../src/modules/report.ts';
import { metered } from '../kernel/terms.ts';
import { library, newWorkspace } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';

const checkedUnder = (module) =>
  withImports(module)
    .slice(1)
    .flatMap(({ declarations }) => declarations.filter(({ waits }) => !waits))
    .flatMap(({ syntax }) => nameOf(syntax) ?? []);

/** An installation whose files may be changed. */
function copied(t) {
  const { path } = folderFor(t);
  for (const part of ['library', 'dist/listings'])
    cpSync(join(library, '..', part), join(path, part), { recursive: true });
  const edit = (file, from, to) => {
    const text = readFileSync(join(path, file), 'utf8');
    t.true(text.includes(from));
    writeFileSync(join(path, file), text.replace(from, to));
  };
  return { path, edit, workspace: newWorkspace({ library: join(path, 'library') }) };
}

test('the build lists every module of the library', (t) => {
  const workspace = newWorkspace();
  for (const { name, path } of modulesUnder(library)) t.true(workspace.open(path).isDeferred, name);
});

test('a file has only what it uses checked, and all of that by the kernel', (t) => {
  const workspace = newWorkspace();
  t.false(checkedUnder(workspace.checkText('a.ced', 'import Prelude.')).includes('Nat'));
  const module = workspace.checkText('a.ced', 'import Prelude. t = addZero. g : 1 ≃ 1 + 0 = ?.');
  reportOn(module);
  const checked = checkedUnder(module);
  t.true(isProved(module.context.scope.lookup('t').definition.head));
  t.deepEqual(
    ['addZero', 'indNat', 'addComm', 'List'].map((name) => checked.includes(name)),
    [true, true, false, false],
  );
});

test('a search for an eliminator has only those of the type checked', (t) => {
  const module = newWorkspace().checkText('a.ced', 'import Prelude.');
  const { context } = module;
  const type = context.scope.lookup('Nat').typed.term;
  t.is(metered(() => findEliminator(context, type)).name, 'indNat');
  t.false(['indList', 'indBool'].some((name) => checkedUnder(module).includes(name)));
});

test('asking for a library file has all of it checked', (t) => {
  const { declarations } = newWorkspace().checkFile(join(library, 'Base/Bool.ced'));
  t.false(declarations.some(({ waits }) => waits));
});

test('definitions are in the order of the text, whichever is needed first', (t) => {
  const { scope } = newWorkspace().checkText('a.ced', 'import Prelude. own = unit.').context;
  const orders = ['own', 'length', 'addComm', 'mul', 'add', 'not'].map(
    (name) => scope.lookup(name).definition.head.order,
  );
  t.deepEqual(
    orders,
    orders.toSorted((a, b) => b - a),
  );
});

test("the user's fuel does not pay for the library", (t) => {
  const module = newWorkspace({ fuel: 200 }).checkText('a.ced', 'import Prelude. t = mulComm.');
  t.is(module.status, 'ok');
});

test('a check that was cancelled is made again', (t) => {
  let polls = Infinity;
  const workspace = newWorkspace({ isCancelled: () => polls-- <= 0 });
  const entry = workspace.checkText('a.ced', 'import Prelude.').context.scope.lookup('addComm');
  polls = 10;
  t.throws(() => entry.definition, { instanceOf: Cancelled });
  polls = Infinity;
  t.true(isProved(entry.definition.head));
});

test('a library file that was changed is checked in full, and so are its importers', (t) => {
  const { edit, workspace } = copied(t);
  edit('library/Base/Bool.ced', '\nnot ', '\nrenamed ');
  const { problems } = workspace.checkText('a.ced', 'import Base.');
  t.deepEqual(
    problems.map(({ code }) => code),
    ['import-failed'],
  );
});

test('a listing cannot make a name stand for another definition', (t) => {
  const { path, workspace } = copied(t);
  const listing = join(path, 'dist/listings/Base/Bool.ced.listing');
  writeSealed(
    listing,
    Buffer.from(readSealed(listing).toString().replace('["true",', '["absurd",')),
  );
  t.throws(() => workspace.checkText('a.ced', 'import Base.Bool. t = absurd.'), {
    message: /does not check as it did/,
  });
});
