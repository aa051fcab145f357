import test from 'ava';
import { printExpr } from '../../src/print/print.ts';
import { limits } from '../../src/syntax/failure.ts';
import { parseDeclarations, parseExpr, SyntaxFailure } from '../../src/syntax/parse.ts';
import { sameTree } from '../../src/syntax/same-tree.ts';

/** Each declaration by its name; a faulty one by the names it would have defined. */
const outline = (text: string) =>
  parseDeclarations(text)
    .map((d) =>
      d.kind === 'unparsed' ? `(${d.names.map((n) => n.text)})` : (d.name ?? d.path).text,
    )
    .join(' ');

// The place of the error is between « and ».
for (const [marked, message] of [
  ['a = «b»', 'expected a full stop after `b`'],
  ['a = f «b»\nc = d.', 'expected a full stop after `b`'],
  ['a = «.»', 'expected an expression, but found `.`'],
  ['a =\n  (b c«.»', 'expected `)` to close the `(` at 2:3, but found `.`'],
  ['a : ∀ X «★». X = b.', 'expected a name or `:`, but found `★`'],
  ['a = ρ e«.»', 'expected `-` or `@`, but found `.`'],
  ['a : {x y«}» = β.', 'expected `≃`, but found `}`'],
  ['a : {x = y} «=» β.', /an equation is written with `≃`/],
  ['a : x ≃ y «≃» z = b.', /equations do not chain/],
  ['a = «$».', 'expected an expression, but found `$` (U+0024)'],
  ['a = «\x1b»[0m.', 'expected an expression, but found the character U+001B'],
  ['a = ﬁ «\u202e» b.', /the character U\+202E/],
  ['a = λ «as». x.', /`as` is reserved/],
  ['a = λ «_x». y.', /cannot begin with `_`/],
  ['a = λx. x«.»', /put a space after λ/],
  ['a : forall X : *«,» X = b.', /end with a full stop/],
  ['a = f «ρ» e - t.', /needs parentheses/],
  ['a = εl «ρ» e - β.', /`ρ`; here it needs parentheses$/],
  ['a = ς «χ» T - e.', /`χ`; here it needs parentheses$/],
  ['import «.»', /the name of a module/],
  ['«a.b» = c.', /cannot contain/],
  ['«)»', /expected a definition/],
  ['a = b «{-» c.\nd = e.', /no closing `-}`/],
]) {
  test(`explains ${JSON.stringify(marked)}`, (t) => {
    const text = marked.replace(/[«»]/g, '');
    const { problem } = parseDeclarations(text).find(({ kind }) => kind === 'unparsed');
    t.like(problem, { code: 'syntax', start: marked.indexOf('«'), end: marked.indexOf('»') - 1 });
    t.falsy(problem.tolerated);
    if (typeof message === 'string') t.is(problem.message, message);
    else t.regex(problem.message, message);
  });
}

for (const [text, expected] of [
  ['a = b\nc : T = d.\ne = f', '(a) c (e)'],
  ['a = b c : T = d.', '(a) c'],
  ['a = (b.\nc = d].\ne = f.', '(a) (c) e'],
  ['a = [\nb = c.', '(a) b'],
  ['a = λ x.\nb : T = c.', '(a) b'],
  ['a = f Λ\nb : T = c.\nd = e.', '(a) b d'],
  ['a = (b ≠ c ≠ d)\ne : T = f.', '(a) e'],
  ['a = ι x : M.A. ∀ y : B. P = x.\nb = c.', '(a) b'],
  ['a.b : ∀ X : ★. X = c.\nd = e.', '() d'],
  ['a = b. $ c = d.', 'a () c'],
  ['a : ∀ X ★. X = λ x.\n  [y = x] - y.\nb = c.', '(a) b'],
  ['a : X. X = λ x. x.\nb = c.', '(a) b'],
  ['  a = (b\n  c = d.', '(a) c'],
  ['opaque a = .\nopaque b = c.', '(a) b'],
  ['data N : ★ = | z : N | s ➔ N.\nb = c.', '(N,z,s) b'],
  ['import A\nimport B.', '() B'],
]) {
  test(`resumes in ${JSON.stringify(text)}`, (t) => t.is(outline(text), expected));
}

test('a faulty body keeps its classifier', (t) => {
  const [{ claim }] = parseDeclarations('a (A : ★) : [X = A] - X ➔ X = λ x. (x.');
  t.is(claim.parameters.length, 1);
  t.is(printExpr(claim.classifier), '[X = A] - X ➔ X');
});

test('a faulty import or header may have bound any name', (t) => {
  const binds = (text: string) => parseDeclarations(text)[0].bindsUnknownNames;
  t.deepEqual(['import A (.', 'module M (x).', 'imprt A.', 'f x = x.'].map(binds), [
    true,
    true,
    true,
    false,
  ]);
});

test('an unclosed comment after the last declaration is tolerated, as in Cedille', (t) => {
  const [first, comment, ...others] = parseDeclarations('a = b.\n{- c = d.');
  t.is(first.kind, 'definition');
  t.like(comment.problem, { start: 7, end: 9, tolerated: true });
  t.deepEqual(others, []);
});

test('a file with no full stops gets one error for each definition', (t) => {
  const declarations = parseDeclarations('a : T = λ x. f x\n'.repeat(2000));
  t.is(declarations.filter(({ claim }) => claim).length, 2000);
});

test('parseExpr throws the problem', (t) => {
  const { problem } = t.throws(() => parseExpr('f (x'), { instanceOf: SyntaxFailure });
  t.like(problem, { code: 'syntax', start: 3, end: 4 });
  t.throws(() => parseExpr(' '), { message: 'expected an expression' });
});

const nests = {
  applications: (n: number) => `${'f ('.repeat(n)}f x${')'.repeat(n)}`,
  arguments: (n: number) => `f${' x'.repeat(n)}`,
  lambdas: (n: number) => `${'λ x. '.repeat(n)}x`,
  arrows: (n: number) => `${'{a ≃ b} ➔ '.repeat(n)}A`,
  products: (n: number) => `${'A × '.repeat(n)}A`,
  rewrites: (n: number) => `${'ρ e - '.repeat(n)}β`,
  pairs: (n: number) => `${'[a, '.repeat(n)}b${']'.repeat(n)}`,
  matches: (n: number) => `${"μ' n { | c ➔ ".repeat(n)}x${' }'.repeat(n)}`,
};

for (const [form, nest] of Object.entries(nests)) {
  test(`${form} nest 10,000 deep on an ordinary stack`, (t) => {
    const text = nest(10_000);
    const tree = parseExpr(text);
    t.true(printExpr(tree, { width: Infinity }) === text);
    const laidOut = printExpr(tree);
    t.true(laidOut.length < 20 * text.length);
    t.true(sameTree(parseExpr(laidOut), tree));
  });
}

for (const [what, body] of Object.entries({
  'a deep tree': nests.lambdas(limits.depth + 1),
  'deep brackets': '('.repeat(3 * limits.depth),
  'a long declaration': nests.arguments(limits.tokens),
  'a huge count': `ρ<${'9'.repeat(20)}> e - x`,
})) {
  test(`${what} is refused as a limit, and parsing goes on`, (t) => {
    const [refused, next] = parseDeclarations(`a = ${body}.\nb = c.`);
    t.is(refused.problem.code, 'limit');
    t.is(next.name.text, 'b');
  });
}

test('a huge text is refused as a limit', (t) => {
  t.is(parseDeclarations(' '.repeat(limits.characters + 1))[0].problem.code, 'limit');
});
