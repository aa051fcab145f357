import test from 'ava';
import fc from 'fast-check';
import {
  emptyEditor,
  killTo,
  motions,
  moveTo,
  symbolsFor,
  transpose,
  type,
  verticalMove,
  withText,
} from '../../src/ui/editor.ts';
import { highlight, highlightChanges, highlightProse } from '../../src/ui/highlight.ts';
import { lineWidth, wrap } from '../../src/ui/text.ts';

const typed = (text) => [...text].reduce(type, emptyEditor).text;
const plain = (line) => line.map(({ text }) => text).join('');

test('backslash words turn into symbols, and ASCII lambdas stay', (t) => {
  t.is(typed('\\forall X : \\star. X \\to X'), '∀ X : ★. X ➔ X');
  t.is(typed('f \\dotA \\beta'), 'f ·A β');
  t.is(typed('\\pi\\_1 \\epsilon e \\epsilonl e'), 'π₁ ε e εl e');
  t.is(typed('\\x. \\a. \\top. /\\X. x'), '\\x. \\a. \\top. /\\X. x');
  t.is(typed(':load a\\to\\b.ced'), ':load a\\to\\b.ced');
});

test('Tab knows shortcuts and the starts of words', (t) => {
  t.deepEqual(
    ['\\l', '\\a', '\\r', '\\.', '\\for'].map((word) => symbolsFor(word)[0].symbol),
    [...'λ∀➔·∀'],
  );
});

test('edits keep astral characters whole', (t) => {
  const editor = withText(emptyEditor, 'a𝒌');
  t.is(killTo(editor, motions.left(editor)).killed, '𝒌');
  t.is(transpose(editor).text, '𝒌a');
  t.is(verticalMove(moveTo(withText(editor, '𝒌𝒌\nab'), 6), -1).cursor, 2);
  t.is(verticalMove(editor, 1), undefined);
});

test('only the tokens that changed are marked', (t) => {
  const line = highlightChanges('{suc (add k zero) ≃ suc k}', '{suc (mul j zero)\n ≃ suc k}');
  t.is(plain(line.filter(({ style }) => style === 'changed')), 'mul j');
});

test('a row of carets becomes a mark on the line above', (t) => {
  const line = highlightProse('Use `refl`.\n  expected  𝒌 A\n              ^');
  t.is(plain(line), 'Use refl.\n  expected  𝒌 A');
  t.is(plain(line.filter(({ style }) => style === 'fault')), 'A');
});

test('a term breaks outside brackets, and prose outside quoted code', (t) => {
  t.deepEqual(wrap(highlight('P zero ➔ (Π n : Nat. P n)'), 20, 'code').map(plain), [
    'P zero ➔',
    '    (Π n : Nat. P n)',
  ]);
  t.deepEqual(wrap(highlightProse('Now type this: `intro X x`'), 22, 'prose').map(plain), [
    'Now type this:',
    'intro X x',
  ]);
});

test('wrapped text fits, and loses nothing but spaces', (t) => {
  const text = fc.string({
    unit: fc.constantFrom(...'ab  \n(λ➔𝒌漢-{'),
    maxLength: 200,
    size: 'max',
  });
  const holds = (source, width) => {
    const lines = wrap(highlight(source), width, width % 2 ? 'code' : 'prose');
    const kept = lines.map(plain).join('').replace(/\s/g, '') === source.replace(/\s/g, '');
    return kept && lines.every((line) => lineWidth(line) <= width);
  };
  t.notThrows(() =>
    fc.assert(fc.property(text, fc.integer({ min: 4, max: 40 }), holds), { seed: 1, numRuns: 500 }),
  );
});
