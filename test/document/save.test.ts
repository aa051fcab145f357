import * as fs from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { encodeSource } from '../../src/io/encoding.ts';
import { folderFor } from '../support/folder.ts';
import { codeOf, runAll, start } from '../support/interpreter.ts';

const SOURCE =
  '-- é 𝒌\n\tk : forall X : *. (X -> X) -> X -> X  =  /\\X. \\f x. f ?here {- kept -}.';
const FILLED = SOURCE.replace('?here', '(f x)');

function opened(t, contents: string | Uint8Array = SOURCE) {
  const directory = folderFor(t).path;
  const path = join(directory, 'my proof.ced');
  fs.writeFileSync(path, contents);
  return { directory, path, it: start([':load my proof.ced'], { directory }) };
}

for (const encoding of ['utf-8', 'utf-8-bom', 'utf-16le-bom', 'utf-16be'] as const) {
  test(`only the hole changes in a ${encoding} file with mixed line ends`, (t) => {
    const dress = (text) => Buffer.from(encodeSource(`\r\n\r\n${text}`, encoding));
    const { it, path } = opened(t, dress(SOURCE));
    runAll(it, ['apply f', 'assumption', ':save']);
    t.deepEqual(fs.readFileSync(path), dress(FILLED));
    t.false(it.view().unsaved);
  });
}

test('bytes of an old code page in comments survive a save, under a new name too', (t) => {
  const comments = Buffer.from('-- caf\xe9\r\n{- \x93a {- \xb1 -} b\x94 -}\r\n', 'latin1');
  const dress = (text) => Buffer.concat([comments, Buffer.from(text), comments]);
  const { it, path, directory } = opened(t, dress(SOURCE));
  runAll(it, ['exact f x', ':save', ':save copy.ced', ':reload']);
  t.deepEqual(fs.readFileSync(path), dress(FILLED));
  t.deepEqual(fs.readFileSync(join(directory, 'copy.ced')), dress(FILLED));
  t.deepEqual(start([':import copy'], { directory }).view().diagnostics, []);
});

test('such a byte outside comments is refused, with its place', (t) => {
  const { it, directory } = opened(t);
  fs.writeFileSync(join(directory, 'old.ced'), '-- caf\xe9\n{- \xe9 -} T = A \xd7 B.', 'latin1');
  const reply = it.run(':load old.ced');
  t.is(codeOf(reply), 'unreadable');
  t.regex(reply.text, /0xD7 at line 2, column 15/);
});

test('a new name that no import could find is pointed out once', (t) => {
  const { it } = opened(t);
  t.regex(it.run(':save Notes').text, /ends in \.ced can be imported/);
  t.notRegex(it.run(':save Notes.ced').text, /imported/);
  t.notRegex(it.run(':save').text, /imported/);
});

test('a hard link to the open file is the open file', (t) => {
  const { it, path, directory } = opened(t);
  fs.linkSync(path, join(directory, 'link.ced'));
  runAll(it, ['exact f x', ':save link.ced']);
  t.is(fs.readFileSync(path, 'utf8'), FILLED);
});

test('a long term is laid out to 100 columns with the line ends of the file', (t) => {
  const statement = 'Π a b c d : Nat. mul (add a b) (add c d) ≃ mul (add d c) (add b a)';
  const { it, path } = opened(t, `import Prelude.\r\nlong : ${statement} = ●.\r\n`);
  runAll(it, ['intros', 'rewrite addComm a b', 'rewrite addComm c d', 'apply mulComm']);
  runAll(it, ['more : Nat =\n  zero.', ':save']);
  const lines = fs.readFileSync(path, 'utf8').split('\r\n');
  t.true(lines.length > 5 && lines.every((line) => line.length <= 100 && !line.includes('\n')));
  t.like(it.run(':reload'), { goals: [], diagnostics: [] });
});

test('saving goes through a link, keeps the mode and leaves nothing behind', (t) => {
  const { it, path, directory } = opened(t);
  fs.chmodSync(path, 0o640);
  fs.symlinkSync('my proof.ced', join(directory, 'link.ced'));
  runAll(it, [':load link.ced', 'exact f x', ':save']);
  t.true(fs.lstatSync(join(directory, 'link.ced')).isSymbolicLink());
  t.is(fs.readFileSync(path, 'utf8'), FILLED);
  t.is(fs.statSync(path).mode & 0o777, 0o640);
  t.deepEqual(
    fs.readdirSync(directory).filter((name) => name.includes('ogonek')),
    [],
  );
});

test('a change on disk is never overwritten, not even after undoing a reload', (t) => {
  const { it, path, directory } = opened(t);
  it.run('exact f x');
  fs.appendFileSync(path, '\n-- theirs');
  t.is(codeOf(it.run(':save')), 'conflict');
  t.is(codeOf(runAll(it, [':reload', ':undo']) && it.run(':save')), 'conflict');
  t.is(fs.readFileSync(path, 'utf8'), `${SOURCE}\n-- theirs`);
  runAll(it, [':save mine.ced']);
  t.is(fs.readFileSync(join(directory, 'mine.ced'), 'utf8'), FILLED);
  t.is(codeOf(it.run(':save my proof.ced')), 'conflict');
});

test('a step that is undone after saving can be saved again', (t) => {
  const { it, path } = opened(t);
  runAll(it, ['exact f x', ':save', ':undo']);
  t.true(it.view().unsaved);
  runAll(it, [':save']);
  t.is(fs.readFileSync(path, 'utf8'), SOURCE);
});

test('files that cannot be read or written are refused, and the work stays', (t) => {
  const { it, directory } = opened(t);
  fs.writeFileSync(join(directory, 'binary.ced'), Buffer.from([0, 1, 2, 255, 0, 0, 0]));
  it.run('apply f');
  const before = it.snapshot();
  for (const line of [':load missing.ced', ':load binary.ced', ':load .'])
    t.is(codeOf(it.run(line)), 'unreadable');
  t.is(codeOf(it.run(':save no/such/folder.ced')), 'file');
  t.is(codeOf(start().run(':save')), 'usage');
  t.deepEqual(it.snapshot(), before);
});
