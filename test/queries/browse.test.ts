import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { codeOf, start } from '../support/interpreter.ts';
import { folderFor } from '../support/folder.ts';

const prelude = start();
const textOf = (line, interpreter = prelude) => interpreter.run(line).text;
const found = (query, interpreter = prelude) =>
  [...textOf(`:search ${query}`, interpreter).matchAll(/^ {2}(\S+) : /gm)].map(([, name]) => name);

const FILES = {
  'Twice.ced': `-- Doubling.

import Prelude.

-- Adds a number to itself.
twice : Nat ➔ Nat = λ n. add n n.
four = twice 2.
_ : twice 1 ≃ 2 = β.
`,
  'Broken.ced': 'fine : ★ = ∀ X : ★. X.\nfaulty = nope.\nunread : (',
  'Main.ced': 'import Prelude. import Twice as T.\n{- Eight. -}\neight : Nat = T.twice T.four.\n',
};

function inFolder(t) {
  const { path } = folderFor(t, FILES);
  return { path, own: start([':load Main.ced'], { directory: path }) };
}

test(':browse lists modules, a folder, or the definitions that a module exports', (t) => {
  t.regex(textOf(':browse'), /^\* Data\.Nat +Natural numbers/m);
  t.regex(textOf(':browse'), /^ {2}Data\.UTree +Unbalanced/m);
  t.notRegex(textOf(':browse Data'), /^. Base/m);
  t.regex(textOf(':browse Data.Nat'), /^ {2}pred : Nat ➔ Nat$/m);
  t.regex(textOf(':browse Mendler'), /:import Mendler ·F imap.*foldM :.*lambek2 :/s);
  t.regex(textOf(':browse Data.Vec'), /vnil : ∀ A : ★\. Vec ·A zero/);
  t.is(codeOf(prelude.run(':browse List')), 'import-not-found');
  t.regex(textOf(':browse List'), /Did you mean Data\.List\?/);
});

test(':search finds by name, then by comment, and says what to import', (t) => {
  t.is(found('add')[0], 'add');
  t.deepEqual(found('comm add'), ['addComm', 'addLeftComm', 'addRightComm', 'addAddAddComm']);
  t.deepEqual(found('commutative').slice(0, 4), ['andComm', 'orComm', 'addComm', 'mulComm']);
  t.regex(textOf(':search iempty'), /^Data\.ITree +\(:import Data\.ITree\)\n {2}iempty : ITree/);
  t.regex(textOf(':search predSuc'), /in scope/);
  t.is(textOf(':search zzz'), 'Nothing matches.');
});

test(':search finds by type pattern', (t) => {
  t.deepEqual(found('{add _ zero ≃ _}'), ['addZero']);
  t.deepEqual(found('_ == add _ 0'), ['addZero']);
  t.deepEqual(found('{add m n ≃ add n m}'), ['addComm']);
  t.deepEqual(found('{?f a b ≃ ?f b a}'), [
    'andComm',
    'orComm',
    'addComm',
    'mulComm',
    'minComm',
    'maxComm',
    'gcdComm',
  ]);
  t.deepEqual(found('{mul _ (suc zero) ≃ _}'), ['mulOne']);
  t.deepEqual(found('List ·_ -> Nat'), ['length']);
  t.deepEqual(found('∀ Y : ★. Y ➔ Y'), ['id']);
  t.deepEqual(found('{zero ≃ suc _} ➔ Empty'), ['zeroNotSuc']);
  t.deepEqual(found('{reverse (reverse _) ≃ _}'), ['reverseReverse']);
  t.deepEqual(found('{vappend _ vnil ≃ _}'), ['vappendVnil']);
  t.deepEqual(found('Product cNat cNat'), ['zCase', 'sCase']);
  t.deepEqual(found('{suc β ≃ _}'), []);
  t.is(codeOf(prelude.run(':search {add _')), 'syntax');
});

test(':info tells all about a name, imported or not', (t) => {
  const text = textOf(':info pred');
  t.regex(text, /^pred : Nat ➔ Nat\n {2}The predecessor/);
  t.regex(text, /pred ◂ Nat ➔ Nat = λ n\./);
  t.regex(text, /^module +Data\.Nat$/m);
  t.regex(text, /^erasure +λ n\. case/m);
  t.regex(text, /^uses .*outFixIndM/m);
  t.regex(text, /^used by .*predSuc/m);
  t.regex(textOf(':info predK'), /^import +:import Church\.Nat$/m);
  t.regex(textOf(':info Mendler.induction'), /^module +Mendler\.Induction/m);
  t.regex(textOf(':info Data.List'), /indList/);
  t.regex(textOf(':info lenght'), /Did you mean length/);
  t.is(codeOf(prelude.run(':info add 1')), 'usage');
});

test(':info shows a name with the arguments of its import', (t) => {
  const text = textOf(':info inFixIndM', start([':import Mendler ·NF nfimap']));
  t.regex(text, /^inFixIndM : NF ·FixIndM ➔ FixIndM/);
  t.regex(text, /^normal +λ x\. λ alg\. alg \(λ x\. x alg\) x$/m);
});

test(":info shows a datatype's encoding only on request", (t) => {
  t.notRegex(textOf(':info vcons'), /alg/);
  t.regex(textOf(':info Vec encoding'), /F\/Vec =.*vcons =\s+λ .*alg/s);
  t.is(codeOf(prelude.run(':info add encoding')), 'not-a-datatype');
});

test("all of it works on the user's modules, faulty ones too", (t) => {
  const { own } = inFolder(t);
  t.regex(textOf(':browse', own), /^\* Main\n {2}Broken\n\* Twice +Doubling\.\n/);
  t.regex(textOf(':browse Twice', own), /four : Nat$/);
  t.regex(textOf(':browse Broken', own), /fine : ★\n {2}faulty : _/);
  t.regex(textOf(':info faulty', own), /unfinished/);
  t.regex(textOf(':info T.twice', own), /Adds a number.*Twice\.ced:6.*used by +eight, four$/s);
  t.regex(textOf(':info eight', own), /Eight\./);
  t.true(found('Nat ➔ Nat', own).includes('twice'));
});

test('a change on disk shows at once', (t) => {
  const { path, own } = inFolder(t);
  t.regex(textOf(':info fine', own), /∀ X : ★\. X/);
  writeFileSync(join(path, 'Broken.ced'), 'fine : ★ = ∀ Y : ★. Y ➔ Y.');
  t.regex(textOf(':info fine', own), /Y ➔ Y/);
  t.deepEqual(found('faulty', own), []);
});

test("the browser's data", (t) => {
  const { own } = inFolder(t);
  t.deepEqual(own.moduleNames().slice(0, 3), ['Broken', 'Twice', 'Base']);
  const catalogue = own.catalogue();
  t.deepEqual(catalogue[0].definitions, [{ name: 'eight', type: 'Nat' }]);
  t.like(
    catalogue.find(({ name }) => name === 'Mendler.Fix'),
    { parameters: '(F : ★ ➔ ★)', imported: false },
  );
  t.deepEqual(own.describe('Twice', 'twice'), {
    type: 'Nat ➔ Nat',
    doc: 'Adds a number to itself.',
    source: 'twice : Nat ➔ Nat = λ n. add n n.',
    erasure: 'λ n. n + n',
  });
  for (const module of catalogue) {
    for (const { name } of module.definitions) t.truthy(own.describe(module.name, name), name);
  }
  t.is(own.describe('Twice', 'thrice'), undefined);
});

test('a module that was browsed and then edited is imported as it now is', (t) => {
  const { path, own } = inFolder(t);
  writeFileSync(join(path, 'Late.ced'), 'import Prelude. late = 1.');
  t.regex(textOf(':browse Late', own), /late : Nat/);
  writeFileSync(join(path, 'Late.ced'), 'import Prelude. late = 2.');
  own.run(':import Late');
  t.is(textOf(':eval late', own), '2');
});
