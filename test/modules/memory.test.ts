// What is kept follows the document, not its history. These tests count; none of them times.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import test from 'ava';
import fc from 'fast-check';
import { Bindings } from '../../src/elaborate/bindings.ts';
import { advanced, amended, newDocument, newHistory } from '../../src/document/document.ts';
import { redone, savedAs, undone } from '../../src/document/document.ts';
import { runAll, start } from '../support/interpreter.ts';
import { cases, newWorkspace } from '../support/checking.ts';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

async function liveBytes() {
  // A weak reference holds its target until the job that made it has ended.
  await setImmediate();
  collect();
  return process.memoryUsage().heapUsed;
}

const path = join(cases, 'scratch.ced');
const range = (length) => Array.from({ length }, (_, i) => i);

test.serial('no earlier version of a module is reachable from the latest', async (t) => {
  const workspace = newWorkspace();
  let module = workspace.checkText(path, 'import Kit.\nmodule M.\n');
  const earlier = [];
  const edit = (text) => {
    earlier.push(new WeakRef(module), new WeakRef(module.declarations));
    module = workspace.checkText(path, text, module);
  };
  for (const i of range(12)) {
    edit(`${module.text}open${i} : N = ●.\n`);
    edit(`${module.text}d${i} : N = ?last.\n`);
    edit(module.text.replace('?last', 's z'));
    edit(module.text.replace('M.\n', `M.\nabove${i} = z.\n`));
  }
  await liveBytes();
  t.is(earlier.filter((each) => each.deref()).length, 0);
  t.is(module.goals.length, 12);
});

test('adding a declaration keeps those above it as they are', (t) => {
  const workspace = newWorkspace();
  const before = workspace.checkText(path, 'import Kit.\na = z.\nb = a.\n');
  const after = workspace.checkText(path, `${before.text}c = b.\n`, before);
  const other = workspace.checkText(path, `${before.text}d = b.\n`, before);
  before.declarations.forEach((each, i) => t.is(after.declarations[i], each));
  const sees = ({ context }) => ['b', 'c', 'd'].filter((name) => context.scope.lookup(name));
  t.deepEqual([before, after, other].map(sees), [['b'], ['b', 'c'], ['b', 'd']]);
});

test.serial('steps in a long document keep no copies of it, and can all be undone', async (t) => {
  const interpreter = start();
  const text = `import Prelude.\n-- ${'➔'.repeat(250_000)}\n`;
  interpreter.restore({ text, savedText: text });
  const before = await liveBytes();
  runAll(
    interpreter,
    range(60).map((i) => `a-rather-long-name-${i} = zero.`),
  );
  // A copy for each step would come to 30 MB.
  t.true((await liveBytes()) - before < 10e6);
  runAll(interpreter, Array(60).fill(':undo'));
  t.true(interpreter.snapshot().text === text);
});

test.serial(
  'a chain of public imports copies no names, however its links are joined',
  async (t) => {
    const folder = mkdtempSync(join(tmpdir(), 'ogonek-chain-'));
    t.teardown(() => rmSync(folder, { recursive: true }));
    const definitions = range(2000).map((i) => `T${i} : ★ = ∀ X : ★. X.\n`);
    writeFileSync(join(folder, 'M0.ced'), definitions.join(''));
    for (const i of range(201).slice(1)) {
      const imports = [i - 1, Math.max(i - 2, 0)].map((j) => `import public M${j}.\n`);
      writeFileSync(join(folder, `M${i}.ced`), `${imports.join('')}U${i} : ★ = T${i}.\n`);
    }
    const workspace = newWorkspace();
    workspace.checkFile(join(folder, 'M0.ced'));
    const before = await liveBytes();
    const { status, context } = workspace.checkFile(join(folder, 'M200.ced'));
    // Even one word for each name in each import would come to 6 MB.
    t.true((await liveBytes()) - before < 5e6);
    t.is(status, 'ok');
    t.is(context.scope.lookup('missing'), undefined);
    t.is(context.scope.entries().length, 2200);
  },
);

test('every version of the bindings answers as a list does, in any order of asking', (t) => {
  const name = fc.constantFrom('a', 'b', 'c');
  const steps = fc.array(fc.tuple(fc.nat(), name, fc.boolean(), fc.nat()), { maxLength: 40 });
  fc.assert(
    fc.property(steps, (chosen) => {
      const versions = [[Bindings.empty(), {}]];
      chosen.forEach(([from, bound, isImport, asked], i) => {
        const [bindings, model] = versions[from % versions.length];
        const lookup = (each) => (each === bound ? i + 1 : undefined);
        const next = isImport ? bindings.withImport({ lookup }) : bindings.with(bound, i + 1);
        versions.push([next, { ...model, [bound]: i + 1 }]);
        const [version, expected] = versions[asked % versions.length];
        for (const each of 'abc') t.is(version.find(each), expected[each]);
      });
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('a history of patches gives what a history of whole documents does', (t) => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '𝒌'), maxLength: 6 });
  const kinds = fc.constantFrom('edit', 'load', 'amend', 'undo', 'undo', 'redo', 'save');
  fc.assert(
    fc.property(fc.array(fc.tuple(kinds, text), { maxLength: 40, size: 'max' }), (steps) => {
      let history = newHistory(newDocument(''));
      let versions = [history.present];
      let at = 0;
      for (const [kind, typed] of steps) {
        const present = versions[at];
        const next = { ...present, text: typed, ...(kind === 'load' && { savedText: typed }) };
        if (kind === 'edit' || kind === 'load') {
          history = advanced(history, next);
          versions = [...versions.slice(0, ++at), next];
        } else if (kind === 'amend') {
          history = amended(history, (versions[at] = next));
        } else if (kind === 'save') {
          history = savedAs(history, typed);
          versions = versions.map((each) =>
            each.path === present.path && each.savedText === present.savedText
              ? { ...each, path: typed, savedText: present.text }
              : each,
          );
        } else if (kind === 'undo' && at > 0) [history, at] = [undone(history), at - 1];
        else if (kind === 'redo' && versions[at + 1]) [history, at] = [redone(history), at + 1];
        t.deepEqual(history.present, versions[at]);
      }
    }),
    { seed: 2, numRuns: 200 },
  );
});
