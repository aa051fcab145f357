import { rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { codeOf, runAll, start } from '../support/interpreter.ts';
import { folderFor } from '../support/folder.ts';

const TOP = 'Top : ★ = ∀ X : ★. X ➔ X.\ntop : Top = Λ X. λ x. x.\n';

function opened(t, files) {
  const folder = folderFor(t, { 'Top.ced': TOP, ...files });
  const interpreter = start([':load Main.ced'], { directory: folder.path });
  const under = (name) =>
    runAll(interpreter, [`:assumptions ${name}`])
      .text.split('\n')
      .map((line) => line.trim().replace(`${name} rests on`, ''))
      .filter((line) => line !== ':');
  return { folder, interpreter, under };
}

test(':assumptions follows a definition to the holes and errors under it, and to no others', (t) => {
  const { under } = opened(t, {
    'Holey.ced': 'import Top.\nlie : Top = ●.\nidle : Top = ●.\nwrong : Top = Top.\n',
    'Mid.ced': 'import Holey.\nfib = lie.\n𝒌k = {lie ≃ lie} ➔ ★.\n',
    'Main.ced': 'import Top. import Mid. import Holey.\na = fib.\nb = wrong ·Top a.\nc = top.\n',
  });
  t.deepEqual(under('a'), ['1 hole in lie, at Holey.ced:2']);
  t.deepEqual(under('𝒌k'), ['1 hole in lie, at Holey.ced:2']);
  t.deepEqual(under('b'), ['1 error in wrong, at Holey.ced:4', '1 hole in lie, at Holey.ced:2']);
  t.deepEqual(under('c'), [' nothing.']);
});

test(':assumptions sees through the arguments of an import, and an import that failed', (t) => {
  const { under } = opened(t, {
    'Par.ced': 'import Top.\nmodule Par (p : Top).\nit = p.\n',
    'Main.ced': `import Top.\nlie : Top = ●.\nimport Par as A lie.\nimport Par as B ●.
import Par as C top.\na = A.it.\nb = B.it.\nc = C.it.\nimport Gone.\nd = gone.\n`,
  });
  t.deepEqual(under('a'), ['1 hole in lie, at Main.ced:2']);
  t.deepEqual(under('A.it'), ['1 hole in lie, at Main.ced:2']);
  t.deepEqual(under('b'), ['1 hole in the import of Par, at Main.ced:4']);
  t.deepEqual(under('c'), [' nothing.']);
  t.deepEqual(under('d'), ['1 error in the import of Gone, at Main.ced:9']);
});

test(':assumptions lists the module parameters that are used', (t) => {
  const { under } = opened(t, {
    'Par.ced': 'module Par (A : ★) (a : A) (b : A).\nfirst = a.\n',
    'Main.ced': `import Top.\nmodule Main (T : ★) (t : T) {no : ∀ X : ★. X} (u : T).
import Par ·T t u.\nplain = top.\nstill = plain.\nmine = first.\n`,
  });
  t.deepEqual(under('still'), [' nothing.']);
  t.deepEqual(under('mine'), ['the module parameter T : ★', 'the module parameter t : T']);
});

test(':assumptions takes any one definition, also the one under way', (t) => {
  const { interpreter, under } = opened(t, { 'Main.ced': 'import Top.\ntop : Top = Λ X. ●.\n' });
  t.deepEqual(under('top'), ['1 hole in top, at Main.ced:2']);
  t.deepEqual(under('Data.Nat.add'), [' nothing.']);
  t.deepEqual(
    ['', 'a b', 'nowhere', 'X'].map((name) => codeOf(interpreter.run(`:assumptions ${name}`))),
    ['usage', 'usage', 'unknown-name', 'not-a-definition'],
  );
});

test('what rests on an imported hole is not called defined, wherever it stands on the line', (t) => {
  const { interpreter } = opened(t, {
    'Holey.ced': 'import Top.\nlie : Top = ●.\n',
    'Main.ced': 'import Top.\n',
  });
  t.regex(interpreter.run(':import Holey').text, /unfinished/);
  t.regex(interpreter.run('a = lie. b = top.').text, /^Defined b\.\na is not checked in full/);
  t.regex(interpreter.run('_ = lie. _ = top.').text, /^Defined _\.\n_ is not checked in full/);
  t.regex(interpreter.run(':goals').text, /unfinished/);
  t.is(interpreter.view().status, 'holes');
});

const K = (body) => `import Top.\nk : Top ➔ Top ➔ Top = λ a. λ b. ${body}.\n`;
const FIRST = 'first : {k ≃ λ a. λ b. a} = β.';

test('a line is run against the imports as they are on disk', (t) => {
  const { folder, interpreter } = opened(t, {
    'K.ced': K('a'),
    'Mid.ced': 'import public K.\n',
    'Main.ced': 'import Mid.\n',
  });
  folder.write('K.ced', K('b'));
  const refused = interpreter.run(FIRST);
  t.false(refused.ok);
  t.regex(refused.text, /Checked again, since K\.ced changed on disk\.$/);
  folder.write('K.ced', K('a'));
  t.regex(interpreter.run(FIRST).text, /K\.ced changed on disk\.\nDefined first/);
  folder.write('K.ced', K('a'));
  t.is(interpreter.recheck(), undefined);
  folder.write('K.ced', K('b'));
  t.like(interpreter.run(':save').diagnostics, [{ definition: 'first', severity: 'error' }]);
});

test('an import that is deleted, created or hidden by another file has changed', (t) => {
  const { folder, interpreter } = opened(t, {
    'Mid.ced': 'import Data.Nat.\nimport Top.\nplus = add.\n',
    'Main.ced': 'import Mid.\n',
  });
  const statusAfter = (change) => {
    change();
    t.regex(interpreter.run(':goals').text, /changed on disk/);
    t.notRegex(interpreter.run(':goals').text, /changed on disk/);
    return interpreter.view().status;
  };
  const statuses = [
    () => rmSync(join(folder.path, 'Top.ced')),
    () => folder.write('Top.ced', TOP),
    () => folder.write('Data/Nat.ced', ''),
  ].map(statusAfter);
  t.deepEqual(statuses, ['error', 'ok', 'error']);
});

test('a module that changed while it was not imported is read again', (t) => {
  const { folder, interpreter } = opened(t, { 'K.ced': K('a'), 'Main.ced': '' });
  runAll(interpreter, [':import K', ':undo']);
  folder.write('K.ced', K('b'));
  t.false(interpreter.run(`import K. ${FIRST}`).ok);
});
