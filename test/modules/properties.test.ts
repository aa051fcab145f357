import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { modulesUnder } from '../../src/modules/locate.ts';
import { reportOn } from '../../src/modules/report.ts';
import { cases, library, newWorkspace } from '../support/checking.ts';
import { edits, mutate } from './mutations.ts';

const workspace = newWorkspace({ fuel: 1e6 });
const files = fc.constantFrom(
  ...[...modulesUnder(library), ...modulesUnder(join(cases, 'accept'))]
    .map(({ path }) => path)
    .filter((path) => readFileSync(path, 'utf8').includes('=')),
);

test('a mutated file is accepted or gets diagnostics, and the kernel never disagrees', (t) => {
  const codes = new Set();
  fc.assert(
    fc.property(files, edits, (path, chosen) => {
      const report = reportOn(
        workspace.checkText(path, mutate(readFileSync(path, 'utf8'), chosen)),
      );
      for (const { code } of report.diagnostics) codes.add(code);
      return !codes.has('kernel');
    }),
    { seed: 3, numRuns: 400 },
  );
  for (const code of ['syntax', 'type-mismatch', 'unknown-name']) t.true(codes.has(code), code);
});

test('checking against an earlier version gives what checking afresh does', (t) => {
  const summary = (module) => {
    const { status, diagnostics, goals } = reportOn(module);
    return {
      status,
      goals,
      places: diagnostics.map(({ code, line, column }) => [code, line, column]),
    };
  };
  fc.assert(
    fc.property(files, edits, edits, (path, first, second) => {
      const original = workspace.checkFile(path);
      let previous = original;
      for (const text of [
        mutate(original.text, first),
        mutate(original.text, [...first, ...second]),
        original.text,
      ]) {
        previous = workspace.checkText(path, text, previous);
        t.deepEqual(summary(previous), summary(workspace.checkText(path, text)));
      }
    }),
    { seed: 4, numRuns: 80 },
  );
});

test('an edit is checked again only where it can matter', (t) => {
  const path = join(cases, 'scratch.ced');
  const version = (body) =>
    `import Kit.\na : N = z.\nb : N = ${body}.\nc : N = s b.\nd : N = a.\ne : N = d.\n`;
  let previous = workspace.checkText(path, version('●'));
  const rechecked = (body) => {
    const old = previous;
    previous = workspace.checkText(path, version(body), old);
    return previous.declarations
      .filter(({ outcome }, i) => outcome !== old.declarations[i].outcome)
      .map(({ syntax }) => syntax.name.text);
  };
  t.deepEqual(rechecked('s ●'), ['b']);
  t.deepEqual(rechecked('s z'), ['b', 'c']);
  t.is(previous.status, 'ok');
});

test('a definition that is finished and reopened is seen anew by all that follow', (t) => {
  const path = join(cases, 'scratch.ced');
  const version = (b, c) =>
    `module M.\nimport Kit.\nb : N = ${b}.\nc : N = ${c}.\nd : {c ≃ s z} = β.\ne : N = M.b.\nf : {e ≃ z} = ●.\n`;
  let previous = workspace.checkText(path, version('●', '●'));
  for (const [b, c] of [
    ['z', '●'],
    ['z', 's b'],
    ['s z', 's b'],
    ['●', 's M.e'],
    ['z', 's b'],
  ]) {
    previous = workspace.checkText(path, version(b, c), previous);
    const fresh = workspace.checkText(path, version(b, c));
    t.deepEqual(reportOn(previous), reportOn(fresh));
    const { scope } = previous.context;
    const { head } = scope.lookup('b').definition;
    t.is(head, previous.declarations[2].outcome.bindings[0][1].definition.head);
    t.is(scope.namesOf(head)[0].name, 'b');
  }
});
