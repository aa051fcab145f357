import { fileURLToPath } from 'node:url';
import test from 'ava';
import { modulesUnder } from '../../src/modules/locate.ts';
import { outlineOf } from '../../src/modules/outline.ts';
import { library, newWorkspace } from '../support/checking.ts';

const workspace = newWorkspace();

for (const { name, path } of modulesUnder(library)) {
  test(`${name} is proved, documented and within 100 columns`, (t) => {
    const { text, declarations, problems, status } = workspace.checkFile(path);
    t.deepEqual(problems, []);
    t.is(status, 'ok');
    t.true(declarations.every(({ outcome }) => outcome.proved));

    const { doc, items } = outlineOf(name, path, text, declarations);
    t.not(doc, '');
    t.deepEqual(
      items.filter((item) => item.doc === '').map((item) => item.name),
      [],
    );
    t.regex(text, new RegExp(`^module ${name}[ .]`, 'm'));
    t.deepEqual(
      text.split('\n').filter((line) => [...line].length > 100),
      [],
    );
  });
}

test('no two modules define the same name, so any can be imported together', (t) => {
  const names = modulesUnder(library).flatMap(({ name, path }) => {
    const { text, declarations } = workspace.checkFile(path);
    return outlineOf(name, path, text, declarations).items.map((item) => item.name);
  });
  t.deepEqual(
    names.filter((name, i) => names.indexOf(name) < i),
    [],
  );
});

for (const file of ['paper-listings.ced', 'paper-statements.ced', 'usage.ced']) {
  test(`${file} checks`, (t) => {
    const module = workspace.checkFile(fileURLToPath(new URL(file, import.meta.url)));
    // The paper equates terms of two types without braces.
    const expected = file.startsWith('paper') ? 'untyped-side' : undefined;
    t.deepEqual(
      module.problems.filter(({ code }) => code !== expected),
      [],
    );
    t.is(module.status, 'ok');
  });
}

test('Prelude leaves Mendler and the Church encodings out', (t) => {
  const { scope } = workspace.checkText('main.ced', 'import Prelude.').context;
  t.truthy(scope.lookup('reverseReverse'));
  for (const name of ['FixIndM', 'induction', 'cBool', 'cNat']) t.is(scope.lookup(name), undefined);
});
