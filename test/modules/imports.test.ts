import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { reportOn } from '../../src/modules/report.ts';
import { cases, errorsOf, newWorkspace } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';

const KIT = readFileSync(join(cases, 'Kit.ced'), 'utf8');
const POINTED = `import Kit. module Pointed (X : ★) (point : X) {proof : Top}.
Carrier : ★ = X. it : Carrier = point. 𝒌on = X ➔ ★. data Box : ★ = box : X ➔ Box.`;

function check(t, files, includes = []) {
  const root = folderFor(t, { 'Kit.ced': KIT, 'Pointed.ced': POINTED, ...files }).path;
  const workspace = newWorkspace({ includes: includes.map((folder) => join(root, folder)) });
  return reportOn(workspace.checkFile(join(root, Object.keys(files)[0])));
}
const accepts = (t, files, includes?) =>
  t.like(check(t, files, includes), { status: 'ok', diagnostics: [] });
function refuses(t, files, code, message = /./) {
  const errors = errorsOf(check(t, files));
  t.deepEqual(
    errors.map((error) => error.code),
    [code],
  );
  t.regex(errors[0].message, message);
}

test('all the arguments', accepts, {
  'a.ced':
    "import Kit. import Pointed ·B yes -β. e : {it ≃ yes} = β. b : B = μ' (box it) { box x ➔ x }. P : 𝒌on = λ b : B. B.",
});
test('some of the arguments', accepts, {
  'a.ced': 'import Kit. import Pointed ·B. b : Carrier no β = it no -β.',
});
test('none of the arguments', accepts, { 'a.ced': 'import Kit. import Pointed. b : N = it z -β.' });
test('qualified imports of one module', accepts, {
  'a.ced':
    'import Kit. import Pointed as P ·B yes -β. import Pointed as Q ·N z -β. p : Two ·B ·N = two P.it Q.it.',
});
test('public imports pass on their arguments', accepts, {
  'a.ced': 'import Kit. import Via no. e : {it ≃ flip no} = β.',
  'Via.ced': 'import Kit. module Via (b : B). import public Pointed ·B (flip b) -β.',
});
test('and leave open those that the importer does', accepts, {
  'a.ced': 'import Kit. import Via. b : B = it no -β.',
  'Via.ced': 'import Kit. module Via (b : B). import public Pointed ·B b -β.',
});
test("a module's own name reaches its definitions", accepts, {
  'a.ced': 'import Pointed as P. b : Kit.B = Kit.yes.',
});
test('relative and dotted paths', accepts, {
  'x/a.ced': 'import ../Kit. import y/z. import y.z as Z. b : B = Z.c.',
  'x/y/z.ced': 'import ../../Kit. c = yes.',
});
test('a definition may take the name of an import', accepts, {
  'a.ced': 'import Kit. yes : N = z. n : N = yes.',
});
test('beside the file, then -I, then the options, then the library', (t) =>
  accepts(
    t,
    {
      'my project/src/a.ced':
        'import First. import Second. import Prelude. import Base.Bool. e : {first second third ≃ λ x. x} = β.',
      'my project/src/First.ced': 'first = Λ X : ★. λ x : X. x.',
      'extra/First.ced': 'wrong',
      'extra/Second.ced': 'second = Λ X : ★. λ x : X. x.',
      'my project/.cedille/options':
        '-- import-directories = "no".\nimport-directories =\n "none" "lib dir".\nuse-cede-files = false.',
      'my project/lib dir/Second.ced': 'wrong',
      'my project/lib dir/Prelude.ced': 'third = Λ X : ★. λ x : X. x.',
    },
    ['extra'],
  ));

test(
  'a private import is not passed on',
  refuses,
  { 'a.ced': 'import Pointed. b = yes.' },
  'unknown-name',
);
test(
  'an ill-typed argument',
  refuses,
  { 'a.ced': 'import Kit. import Pointed ·B z. b = it.' },
  'type-mismatch',
);
test('an argument too many', refuses, { 'a.ced': 'import Kit β.' }, 'wrong-argument');
test(
  'an argument with the wrong erasure',
  refuses,
  { 'a.ced': 'import Kit. import Pointed ·B -yes.' },
  'wrong-argument',
);
test(
  'an erased parameter cannot come back through an import',
  refuses,
  { 'a.ced': 'import Kit. module a {b : B}. import Pointed ·B b -β. c : B = it.' },
  'erased-variable',
);
test(
  'a missing import lists where it looked, and nothing else is blamed',
  refuses,
  { 'a.ced': 'import No.Such. b = such.' },
  'import-not-found',
  /No\/Such\.ced[^]*ogonek test [^]*library/,
);
test(
  'a cycle lists its path',
  refuses,
  { 'a.ced': 'import b.', 'b.ced': 'import c.', 'c.ced': 'import a.' },
  'import-cycle',
  /a\.ced ➔ .*b\.ced ➔ .*c\.ced ➔ .*a\.ced/,
);
test(
  'a faulty import is an error of its importer',
  refuses,
  { 'a.ced': 'import b.', 'b.ced': 'import c.', 'c.ced': '\nx = nope.' },
  'import-failed',
  /c\.ced:2:5/,
);
test(
  'bytes that are not text',
  refuses,
  { 'a.ced': Buffer.from([0x7f, 0x45, 0, 1, 2, 0xff, 0xfe, 0, 0, 0x80]) },
  'unreadable',
  /text/,
);
test(
  'a second definition of a name',
  refuses,
  { 'a.ced': 'import Kit. a = yes. _ = no. _ = no. a = no.' },
  'duplicate-name',
);
test('a late header', refuses, { 'a.ced': 'import Kit. a = yes. module a.' }, 'misplaced-header');

test('a proof that rests on a hole in an import is not ok', (t) => {
  t.is(
    check(t, {
      'a.ced': 'import Kit. import b. v : Void = lie.',
      'b.ced': 'import Kit. lie : Void = ●.',
    }).status,
    'holes',
  );
});

test('a refresh forgets what changed, and what imports it', (t) => {
  const root = folderFor(t, {
    'a.ced': 'import Kit. import b. c : B = b.',
    'b.ced': 'import Kit. b = yes.',
    'Kit.ced': KIT,
  }).path;
  const workspace = newWorkspace();
  const load = (name) => workspace.checkFile(join(root, name));
  const [kit, before] = [load('Kit.ced'), load('a.ced').status];
  writeFileSync(join(root, 'b.ced'), 'import Kit. b = z.');
  workspace.refresh();
  t.deepEqual([before, load('a.ced').status, load('Kit.ced') === kit], ['ok', 'error', true]);
});
