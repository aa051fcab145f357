import test from 'ava';
import { bodyOf, codeOf, runAll, start, typesOf } from '../support/interpreter.ts';

const withText = (text: string) => {
  const interpreter = start();
  interpreter.restore({ text, savedText: text });
  return interpreter;
};

test('a refused step changes nothing, and is placed in the line', (t) => {
  const it = start([':prove keep : ∀ A : ★. A ➾ A ➔ A', 'intro A hidden shown']);
  const before = it.view();
  const reply = it.run('exact id hidden');
  t.like(reply.diagnostics[0], { code: 'erased-variable', column: 10, endColumn: 16 });
  t.false(reply.changed);
  t.deepEqual(it.view(), before);
  t.deepEqual(
    before.goals[0].context.map(({ erased }) => erased),
    [true, true, false],
  );
});

test('undo and redo walk the steps, and moving the focus is not one', (t) => {
  const it = start([':prove p : Nat × Bool', 'split', ':next', 'exact true']);
  t.deepEqual(typesOf(it.run(':undo')), ['Nat', 'Bool']);
  t.is(it.view().focus, 1);
  t.deepEqual(typesOf(it.run(':undo')), ['Nat × Bool']);
  t.deepEqual(typesOf(runAll(it, [':redo', ':redo'])), ['Nat']);
  t.is(codeOf(it.run(':redo')), 'no-history');
  runAll(it, [':undo', 'exact false']);
  t.is(codeOf(it.run(':redo')), 'no-history');
});

test('a preview answers as the step would, and leaves no trace', (t) => {
  const it = start([':prove p : Σ n : Nat. n ≃ 2', 'split', ':next']);
  const before = it.view();
  const preview = it.preview('refl');
  it.preview(':prove q : Nat');
  it.width++;
  t.deepEqual(it.view(), before);
  t.deepEqual(it.run('refl'), preview);
  t.is(it.preview(':save x.ced'), undefined);
});

test('filling a hole updates the goals that depend on it', (t) => {
  const it = start([':prove p : Σ n : Nat. add n n ≃ 4', 'split']);
  t.deepEqual(typesOf(it.view()), ['Nat', '{?1 + ?1 ≃ 4}']);
  t.deepEqual(typesOf(it.run('exact 2')), ['{2 + 2 ≃ 4}']);
  t.is(bodyOf(it.run('refl')), '(2, β)');
});

test('the focus goes to the first new goal, else to the next open one', (t) => {
  const it = withText('import Prelude.\na : Nat = ●.\nb : Nat × Bool = ?two.\nc : Unit = ●.\n');
  t.deepEqual(
    it.view().goals.map(({ name }) => name),
    ['?1', '?two', '?2'],
  );
  t.is(runAll(it, [':goal two', 'split']).focus, 1);
  t.is(it.run('exact 0').focus, 1);
  t.is(runAll(it, [':goal c', 'exact unit']).focus, 0);
  t.is(it.run(':prev').focus, 1);
  t.is(codeOf(it.run(':goal 9')), 'no-goal');
});

test('an error that was there before blocks nothing, and a new one elsewhere does', (t) => {
  const it = withText(
    'import Prelude.\nbad : Nat = true.\ntwo : Nat = ●.\nsure : {two ≃ 2} = β.\n',
  );
  const reply = it.run('exact 3');
  t.is(codeOf(reply), 'not-equal');
  t.regex(reply.text, /would break sure/);
  t.is(it.run('exact 2').proved.name, 'two');
});

test('a proof that rests on a hole or an error is not reported as proved', (t) => {
  const it = withText('import Prelude.\nlie : Empty = ●.\nbad : Empty = unit.\n');
  for (const source of ['lie', 'bad']) {
    const reply = runAll(it, [`:prove ${source}2 : true ≃ false`, `exact absurd ${source}`]);
    t.is(reply.proved, undefined);
    t.regex(reply.text, /unfinished/);
  }
  t.is(codeOf(runAll(it, [':prove third : true ≃ false']) && it.run('auto')), 'no-proof');
});

test('a lemma or an import that is added during a proof can be used in it', (t) => {
  const it = start([':prove main : Π n : Nat. add n 0 ≃ n', 'intro n']);
  runAll(it, [':prove helper : Π n : Nat. add n 0 ≃ n', 'exact addZero']);
  runAll(it, [':import Data.Nat.Order', 'alias = helper']);
  t.is(runAll(it, ['have le = leqRefl n', 'exact alias n']).proved.name, 'main');
  t.regex(
    it.snapshot().text,
    /^import Prelude\.\nimport Data\.Nat\.Order\.\n\nhelper[^]*alias[^]*main/,
  );
});

test('a new definition never changes what an earlier statement means', (t) => {
  const it = start([':prove main : add 1 1 ≃ 2', 'add : Nat ➔ Nat ➔ Nat = λ m n. m.']);
  t.is(it.run('refl').proved.name, 'main');
  t.regex(it.snapshot().text, /main[^]*\nadd :/);
});

test('a faulty definition or statement is refused at its place', (t) => {
  const it = start();
  t.like(it.run('  x : Nat = suc true.').diagnostics[0], { code: 'type-mismatch', column: 17 });
  t.like(it.run(':prove x : Nat -> Natt').diagnostics[0], { code: 'unknown-name', column: 19 });
  t.like(it.run(':import Nowhere').diagnostics[0], { code: 'import-not-found', column: 9 });
  t.is(codeOf(it.run('x : Nat = (zero')), 'syntax');
  t.is(codeOf(runAll(it, ['x = zero']) && it.run(':prove x : Nat')), 'duplicate-name');
  t.is(codeOf(it.run('refl')), 'no-goal');
  t.regex(it.run(':proove y : Nat').text, /Did you mean :prove/);
});

test('abort drops the unfinished definition, and undo brings it back', (t) => {
  const it = start(['one = 1']);
  const { text } = it.snapshot();
  runAll(it, [':prove p : Nat ➔ Nat', 'intro n', ':abort']);
  t.is(it.snapshot().text, text);
  t.is(runAll(it, [':undo', ':term']).text, 'p : Nat ➔ Nat =\n  λ n. ●.');
});

test('holes for types, in statements and in equations can be filled', (t) => {
  const it = withText('import Prelude.\nF : ★ ➔ ★ = ●.\nx : ● = zero.\ne : {pred ● ≃ 0} = β.\n');
  runAll(it, ['intro X', 'exact X × X', 'exact Nat', 'exact suc zero']);
  t.is(
    it.snapshot().text,
    'import Prelude.\nF : ★ ➔ ★ = λ X : ★. X × X.\nx : Nat = zero.\ne : {pred (suc zero) ≃ 0} = β.\n',
  );
});

test('a cancelled step is refused and changes nothing', (t) => {
  let isCancelled = false;
  const it = start([':prove p : Π n : Nat. add n n ≃ mul 2 n'], { isCancelled: () => isCancelled });
  const before = it.snapshot();
  isCancelled = true;
  for (const line of ['auto', 'try auto', ':hint']) t.is(codeOf(it.run(line)), 'cancelled');
  isCancelled = false;
  t.deepEqual(it.snapshot(), before);
  t.truthy(it.run('auto').proved);
});

test('a filling that starts on a new line leaves no space at the end of the line before', (t) => {
  const long = '{add (add a b) c ≃ add a (add b c)}';
  const interpreter = start([`both : Π a b c : Nat. ${long} × ${long} = ●.`]);
  for (const line of ['intro a b c', 'split', 'apply addAssoc', 'apply addAssoc']) {
    runAll(interpreter, [line]);
    t.notRegex(interpreter.snapshot().text, / $|=\S/m);
  }
});
