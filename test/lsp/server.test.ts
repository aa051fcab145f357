import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { folderFor } from '../support/folder.ts';
import { Editor, framed } from './editor.ts';

async function started(t, files = {}, options = () => ({})) {
  const folder = folderFor(t, files);
  const editor = new Editor(folder.path, options(folder.path));
  t.teardown(() => editor.server.kill());
  return { folder, editor: await editor.start() };
}

const codes = async (diagnostics) => (await diagnostics).map(({ code }) => code);

test.serial('an unsaved buffer counts as an import, until it is closed', async (t) => {
  const base = 'import Prelude.\none : Nat = 1.\n';
  const files = { 'Base.ced': base, 'Middle.ced': 'import public Base.\n' };
  const { editor, folder } = await started(t, files);
  const main = 'import Prelude.\nimport Middle.\nimport New.\ntwo : Nat = suc one.\n';
  const ofMain = () => codes(editor.diagnostics('Main.ced'));
  t.deepEqual(await codes(editor.open('Main.ced', main)), ['import-not-found']);
  await editor.open('New.ced', '');
  t.deepEqual(await editor.ask('documentSymbol', 'New.ced'), []);
  await editor.open('Base.ced', base);
  void editor.replace('Base.ced', 'Nat = 1', 'Bool = true');
  while ((await ofMain()).join() !== 'type-mismatch');
  editor.close('Base.ced');
  t.deepEqual(await ofMain(), []);
  folder.write('Base.ced', 'import Prelude.\n');
  editor.notify('workspace/didChangeWatchedFiles', { changes: [] });
  t.deepEqual(await ofMain(), ['unknown-name']);
  t.is(await editor.stop(), 0);
});

test.serial('buffers that import each other are told so, and recover', async (t) => {
  const { editor } = await started(t);
  await editor.open('A.ced', 'import B.\n');
  t.deepEqual(await codes(editor.open('B.ced', 'import A.\n')), ['import-cycle']);
  t.deepEqual(await codes(editor.replace('B.ced', 'import A.', '')), []);
  t.deepEqual(await codes(editor.replace('A.ced', '\n', '\n\n')), []);
});

test.serial('an editor without Markdown gets plain text, also in the library', async (t) => {
  const editor = new Editor(folderFor(t).path);
  t.teardown(() => editor.server.kill());
  await editor.start({ textDocument: { hover: { contentFormat: ['plaintext'] } } });
  await editor.open('A.ced', 'import Prelude.\nx = addComm.\n');
  const { uri, range } = await editor.ask('definition', 'A.ced', '‸addComm');
  t.deepEqual(await editor.open(uri, readFileSync(new URL(uri), 'utf8')), []);
  const { contents } = await editor.ask('hover', uri, undefined, { position: range.start });
  t.is(contents.kind, 'plaintext');
  t.regex(contents.value, /^addComm : Π/);
  t.true((await editor.ask('semanticTokens/full', uri)).data.length > 100);
  t.deepEqual(await editor.edit(uri, [{ range, newText: 'addComm ' }]), []);
});

const LOOP = 'loop : {(λ x. x x) (λ x. x x) ≃ λ x. x} = β.\n';

test.serial('an edit cancels a check that would not end, and what waits for it', async (t) => {
  const { editor } = await started(t, {}, () => ({
    args: ['--stdio', '--fuel', '9000000000000000'],
  }));
  await editor.open('A.ced', '');
  void editor.replace('A.ced', '', `${LOOP}-- \\to`);
  const hover = editor.ask('hover', 'A.ced', '‸loop');
  const symbols = editor.ask('documentSymbol', 'A.ced');
  editor.notify('$/cancelRequest', { id: editor.lastId });
  t.is((await symbols).code, -32800);
  t.is((await editor.ask('completion', 'A.ced', '\\to‸'))[0].textEdit.newText, '➔');
  t.deepEqual(await codes(editor.replace('A.ced', LOOP, 'x = y.\n')), ['unknown-name']);
  t.is((await hover).code, -32801);
});

const FAULTS = `const { parentPort } = require('node:worker_threads');
const on = parentPort?.on;
if (on) parentPort.on = (event, listener) => on.call(parentPort, event, (message) => {
  if (JSON.stringify(message).includes('-- crash')) process.exit(1);
  while (JSON.stringify(message).includes('-- hang'));
  listener(message);
});`;

test.serial('the server outlives a checker that crashes or does not listen', async (t) => {
  const { editor } = await started(t, { 'faults.cjs': FAULTS }, (path) => ({
    nodeArgs: ['--require', join(path, 'faults.cjs')],
  }));
  await editor.open('Other.ced', 'T : ★ = ∀ X : ★. X.\n');
  const [{ code, message }] = await editor.open('A.ced', 'import Other.\nU = T. -- crash\n');
  t.is(code, 'internal');
  t.regex(message, /not checked\. The checker stopped/);
  t.is(await editor.ask('hover', 'A.ced', '‸T'), null);
  t.deepEqual(await editor.replace('A.ced', 'crash', 'fine'), []);
  void editor.replace('A.ced', 'fine', 'hang');
  await editor.ask('hover', 'untitled:none');
  t.deepEqual(await editor.replace('A.ced', 'hang', 'fine'), []);
  t.regex((await editor.ask('hover', 'A.ced', '= ‸T')).contents.value, /T : ★/);
});

test.serial('no malformed message ends the server, or spoils the next', async (t) => {
  const { editor } = await started(t);
  await editor.open('A.ced', 'T : ★ = ∀ X : ★. X.\n');
  const textDocument = { uri: editor.uri('A.ced') };
  const isWell = async () =>
    t.regex((await editor.ask('hover', 'A.ced', '‸T')).contents.value, /★/);
  for (const bytes of [
    ...['{', 'null', '[1]', '"𝒌"', '', '{"id":{}}', '{"method":7}'].map(framed),
    'Content-Length: many\r\n\r\n{}',
    'Content-Type: text\r\n\r\n{"a":1}',
    'no header\r\n\r\n',
    Buffer.from([0, 255, 254, 13, 10]),
  ]) {
    editor.server.stdin.write(bytes);
    await isWell();
  }
  for (const method of ['didOpen', 'didChange', 'didClose', 'didSave'])
    for (const params of [undefined, {}, { textDocument: 1 }, { textDocument: { uri: 2 } }])
      editor.notify(`textDocument/${method}`, params);
  editor.notify('textDocument/didOpen', { textDocument: { uri: 'a:b', version: 1, text: 5 } });
  editor.notify('textDocument/didChange', { textDocument, contentChanges: [{ range: 1 }] });
  await isWell();
  for (const method of ['hover', 'rename', 'completion', 'codeAction', 'nothing'])
    for (const params of [undefined, { textDocument }, { textDocument, position: 'here' }])
      t.is((await editor.request(`textDocument/${method}`, params)).id, editor.lastId);
  const far = { position: { line: 99, character: 99 } };
  t.is(await editor.ask('hover', 'A.ced', undefined, far), null);
  await isWell();
  t.is(await editor.stop(), 0);
  t.is(editor.stderr, '');
});

test.serial('the server ends with its input', async (t) => {
  const { editor } = await started(t);
  editor.server.stdin.end();
  t.is(await editor.exited, 1);
});
