import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { printExpr } from '../../src/print/print.ts';
import { parseDeclarations, parseExpr, SyntaxFailure } from '../../src/syntax/parse.ts';
import { toAscii } from '../../src/syntax/spellings.ts';
import type { Expr } from '../../src/syntax/tree.ts';
import { childrenOf } from '../../src/syntax/walk.ts';
import { mutations, runs, shape, soups, trees } from './arbitraries.ts';

const texts = trees.map((tree) => printExpr(tree));

function tryParse(text: string) {
  try {
    return parseExpr(text);
  } catch (error) {
    // A second parse is thrown as a plain Error.
    if (error instanceof SyntaxFailure) return undefined;
    throw error;
  }
}

test('printing and then parsing is the identity, at any width and in ASCII', (t) => {
  const property = fc.property(trees, fc.integer({ min: 10, max: 120 }), (tree, width) => {
    const text = printExpr(tree, { width });
    assert.deepEqual(shape(parseExpr(text)), shape(tree), text);
    assert.match(toAscii(text), /^\p{ASCII}*$/u);
    assert.deepEqual(shape(parseExpr(toAscii(text))), shape(tree), toAscii(text));
  });
  t.notThrows(() => fc.assert(property, runs(500)));
});

test('any input has at most one parse, which survives printing', (t) => {
  const property = fc.property(fc.oneof(soups, mutations(texts)), (text) => {
    const tree = tryParse(text);
    if (tree) assert.deepEqual(shape(parseExpr(printExpr(tree))), shape(tree), text);
  });
  t.notThrows(() => fc.assert(property, runs(1500)));
});

test('the span of each subtree is text that parses to it', (t) => {
  const check = (text: string, tree: Expr) => {
    assert.deepEqual(shape(parseExpr(text, tree.start, tree.end)), shape(tree), text);
    // The `Empty` of a negation is not written.
    for (const child of tree.isNegation ? [tree.left] : childrenOf(tree)) check(text, child);
  };
  const property = fc.property(texts, (text) => check(text, parseExpr(text)));
  t.notThrows(() => fc.assert(property, runs(150)));
});

test('any text becomes declarations that lie in order within it', (t) => {
  const files = fc
    .array(texts, { maxLength: 3 })
    .map((all) => all.map((e) => `a : T = ${e}.\n`).join(''));
  const property = fc.property(
    fc.oneof(soups, mutations(files), fc.string({ unit: 'binary' })),
    (text) => {
      let offset = 0;
      for (const declaration of parseDeclarations(text)) {
        assert.ok(offset <= declaration.start && declaration.start < declaration.end);
        offset = declaration.end;
        if (declaration.kind !== 'unparsed') continue;
        const { start, end, message } = declaration.problem;
        assert.ok(declaration.start <= start && start < end && end <= text.length, message);
        assert.doesNotMatch(message, /undefined|expected (?:an argument|,)/);
      }
      assert.ok(offset <= text.length);
    },
  );
  t.notThrows(() => fc.assert(property, runs(1500)));
});

test('a fault in one definition leaves its neighbours whole', (t) => {
  const faulty = mutations(texts.map((body) => `b : T = ${body}.`.replaceAll('\n', '\n  ')));
  const property = fc.property(faulty, (middle) => {
    // Without its `=`, a definition rightly runs on; an open comment rightly hides the rest.
    fc.pre(middle.startsWith('b : T =') && !/\{[-−]/.test(middle));
    const all = parseDeclarations(`a = x.\n${middle}\nc : T = y.\nd = z.`);
    const names = all.map((each) => (each.kind === 'definition' ? each.name.text : ''));
    assert.deepEqual([names[0], ...names.slice(-2)], ['a', 'c', 'd']);
  });
  t.notThrows(() => fc.assert(property, runs(500)));
});
