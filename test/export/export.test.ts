import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import fc from 'fast-check';
import { exportFiles } from '../../src/export/export.ts';
import { Rejection } from '../../src/kernel/context.ts';
import { filesUnder } from '../../src/io/walk.ts';
import { ogonek } from '../cli/run.ts';
import * as k from '../kernel/terms.ts';
import { cases, library } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';
import { confirmed, exportHead, refuted, workspace } from './confirm.ts';

const released = fileURLToPath(new URL('../released', import.meta.url));

function exportText(t, files) {
  const folder = folderFor(t, files);
  return exportFiles(workspace, [join(folder.path, 'Main.ced')]);
}

test('the library, the released files and the cases', (t) => {
  const files = [library, released, join(cases, 'accept')].flatMap((folder) =>
    filesUnder(folder, '.ced'),
  );
  const { text, definitions, omitted } = exportFiles(workspace, files);
  t.deepEqual(omitted, []);
  t.true(definitions.some(({ name, as }) => name === 'addComm' && as === 'addComm'));
  confirmed(t, text);
});

test('each kind of recursion', (t) => {
  const files = ['Structural', 'Measure'].map((name) => join(released, `../patterns/${name}.ced`));
  const { text, omitted } = exportFiles(workspace, files);
  t.deepEqual(omitted, []);
  confirmed(t, text);
});

test('a statement stands under its source, and cannot be altered', (t) => {
  const { text } = exportText(t, {
    'Main.ced': `module Main (A : ★).
same : Π f : A ➔ A.\r  Π a b : A. (a ≃ b ➔ f a ≃ f b) = λ f. λ a. λ b. λ e. ρ e - β.`,
  });
  const lines = [
    '-- module Main (A : ★).',
    '-- same : Π f : A ➔ A.',
    '--   Π a b : A. (a ≃ b ➔ f a ≃ f b)',
    'same = (λ it : ∀ A : ★. Π f : (Π _ : A. A). Π a : A. Π b : A. Π _ : {a ≃ b}. {f a ≃ f b}. it)',
  ];
  t.true(text.includes(`Main.ced:2\n${lines.join('\n')}\n`), text);
  confirmed(t, text);
  refuted(t, text.replace('{f a ≃ f b}. it', '{f a ≃ b}. it'), 'same');
});

test('names are spelled in ASCII, and kept apart', (t) => {
  const { text, definitions } = exportText(t, {
    'Other.ced': 'T : ★ = ∀ X : ★. X ➔ X.\nid : T = Λ X. λ x. x.\nunused : T = id.',
    'Main.ced': `import Other as O.
id : O.T = O.id.
α₁ : O.T = id.
alpha1 : O.T ➔ O.T ➔ O.T = λ id. λ x-. α₁ ·O.T id.
_ : O.T ➔ O.T = λ Other-id. O.id ·O.T Other-id.
data ℕ : ★ = z : ℕ.`,
  });
  t.deepEqual(definitions.map(({ as }) => as).slice(0, 4), [
    'id',
    'alpha1',
    'Main-alpha1',
    'anonymous',
  ]);
  t.regex(text, /^Other-id = /m);
  t.notRegex(text, /unused/);
  confirmed(t, text);
});

// Core terms, since the kernel accepts more than the elaborator makes.

const { all, app, arrow, at, B, beta, chi, eq, erased, family, I, lam, Lam, pi, rho, star } = k;
const Pred = arrow(B, star);

function expresses(title, type, body) {
  test(title, (t) => {
    const { text, reason } = exportHead(k.defined(type, body));
    t.is(reason, undefined);
    confirmed(t, text);
  });
}

/** Under `a b : B`, `e : a ≃ b` and `P : B ➔ ★`. */
const given = (type, body) => [
  pi('a', B, pi('b', B, pi('e', eq('a', 'b'), all('P', Pred, type)))),
  lam('a', lam('b', lam('e', Lam('P', body)))),
];

const OverP = (index) => arrow(at('P', index), star);
const dependent = (index) => pi('p', at('P', index), arrow(at('Q', 'p'), at('Q', 'p')));
expresses(
  'a λ under a ρ that leaves its domain ill kinded',
  ...given(
    all('Q', OverP('a'), dependent('a')),
    Lam('Q', rho('e', 'x', dependent('x'), lam('p', lam('q', 'q')))),
  ),
);

const both = (index) => k.iota('p', at('P', index), at('P', index));
expresses(
  'a pair under a ρ',
  ...given(arrow(at('P', 'b'), both('a')), lam('p', rho('e', 'x', both('x'), k.pair('p', 'p')))),
);

const continued = (index) => arrow(arrow(at('P', index), at('P', 'a')), B);
expresses(
  'a λ as the argument of a rewritten function',
  ...given(arrow(continued('b'), B), lam('f', app(rho('e', 'x', continued('x'), 'f'), I))),
);

const everywhere = (index) => all('Q', OverP(index), pi('p', at('P', index), at('Q', 'p')));
expresses(
  'a ρ that changes the kind of a type variable',
  ...given(
    arrow(everywhere('b'), everywhere('a')),
    lam('f', rho('e', 'x', everywhere('x'), Lam('Q', erased('f', 'Q')))),
  ),
);
expresses(
  'a family as the argument of a rewritten function',
  ...given(
    arrow(everywhere('b'), arrow(at('P', 'a'), B)),
    lam('f', erased(rho('e', 'x', everywhere('x'), 'f'), family('p', at('P', 'a'), B))),
  ),
);

test('a ρ that changes the kind of an argument of a type variable is refused', (t) => {
  const higher = (index) =>
    all('F', arrow(OverP(index), star), all('Q', OverP(index), at('F', 'Q')));
  const [type, body] = given(
    arrow(higher('b'), higher('a')),
    lam('f', rho('e', 'x', higher('x'), Lam('F', Lam('Q', erased('f', 'F', 'Q'))))),
  );
  const head = k.defined(type, body);
  t.regex(exportHead(head).reason, /^a ρ changes the kind/);
  t.regex(exportHead(k.defined(type, head)).reason, /^it rests on d, where a ρ changes/);
});

expresses(
  'a witness whose annotations mean nothing',
  k.Top,
  beta(Lam('X', chi('nowhere', erased(k.letIn('T', star, 'nowhere', k.yes, true), 'nowhere')))),
);
expresses(
  'local types, and a φ to an untyped term',
  B,
  k.letIn(
    'F',
    arrow(star, star),
    family('X', star, arrow('X', 'X')),
    k.phi(beta(), app(chi(at('F', B), I), k.yes), app(lam('x', app('x', 'x')), lam('_', k.yes))),
    true,
  ),
);
expresses(
  'δ erases to the identity, whatever its proof erases to',
  pi('e', eq(k.yes, k.no), k.iota('v', k.Void, k.Top)),
  lam('e', k.pair(k.delta('e'), beta())),
);

test('δ takes every equation that the kernel separates', (t) => {
  const names = fc.constantFrom('f', 'g', 'h');
  const { normal } = fc.letrec((tie) => ({
    normal: fc
      .tuple(
        fc.array(names, { maxLength: 2 }),
        fc.oneof({ weight: 5, arbitrary: names }, { weight: 1, arbitrary: fc.constant('v') }),
        fc.oneof({ maxDepth: 2 }, fc.constant([]), fc.array(tie('normal'), { maxLength: 2 })),
      )
      .map(([xs, head, args]) => xs.reduceRight((body, x) => lam(x, body), app(head, ...args))),
  }));
  // The sides differ only below a path, on which one variable may be the head more than once.
  const path = fc.array(fc.tuple(names, fc.array(normal, { maxLength: 1 })), { maxLength: 3 });
  const samples = fc.sample(fc.tuple(path, normal, normal), { seed: 1, numRuns: 40 });
  const heads = samples.flatMap(([steps, ...ends]) => {
    const [left, right] = ends.map((end) => {
      const body = steps.reduce((inner, [head, rest]) => app(head, inner, ...rest), end);
      return lam('f', lam('g', lam('h', body)));
    });
    try {
      return k.defined(pi('v', B, arrow(eq(left, right), B)), lam('v', lam('e', k.delta('e'))));
    } catch (error) {
      if (error instanceof Rejection) return [];
      throw error;
    }
  });
  t.true(heads.length >= 20);
  confirmed(t, exportHead(k.defined(star, eq(app(I, ...heads), I))).text);
});

test('inferred parts stay shared', (t) => {
  const pairs = Array.from({ length: 30 }, (_, i) => `[x${i + 1} = dup x${i}] -`).join(' ');
  const { text, omitted } = exportText(t, {
    'Main.ced': `Two : ★ ➔ ★ ➔ ★ = λ A : ★. λ B : ★. ∀ X : ★. (A ➔ B ➔ X) ➔ X.
dup : ∀ A : ★. A ➔ Two ·A ·A = Λ A. λ a. Λ X. λ k. k a a.
big = Λ A : ★. λ x0 : A. ${pairs} x30.`,
  });
  t.deepEqual(omitted, []);
  t.true(text.length < 30_000, `${text.length}`);
  confirmed(t, text);
});

test('shared parts stay shared', (t) => {
  const chain = (link) => Array.from({ length: 40 }, (_, i) => link(i + 1, i)).join('\n');
  const { text, omitted } = exportText(t, {
    'Main.ced': `terms : ∀ A : ★. ∀ u : A. (∀ v : A. A ➔ A ➔ A) ➔ A ➔ A = Λ A. Λ u. λ f. λ x0.
${chain((i, j) => `[x${i} = f -u x${j} x${j}] -`)} x40.
pure : Π x0 : {λ x. x ≃ λ x. x}. {x0 ≃ x0} = λ x0. β{${chain((i, j) => `[x${i} = x${j} x${j}] -`)} x40}.
types : ∀ F : ★ ➔ ★ ➔ ★. ∀ T0 : ★. T0 ➔ T0 = Λ F. Λ T0. λ t.
${chain((i, j) => `[T${i} : ★ = F ·T${j} ·T${j}] -`)} (λ u : T40 ➔ T40. t) (λ x. x).`,
  });
  t.deepEqual(omitted, []);
  t.true(text.length < 20_000, `${text.length}`);
  confirmed(t, text);
});

const UNIT = 'U : ★ = ∀ X : ★. X ➔ X.\nu : U = Λ X. λ x. x.\n';

test('the command writes one file, and says what it holds', async (t) => {
  const folder = folderFor(t, { 'a/Unit.ced': UNIT, 'a/Use.ced': 'import Unit.\nv = u.' });
  const run = await ogonek(['export', 'a', '-o', 'all.cdle'], { cwd: folder.path });
  t.like(run, { code: 0, stdout: 'Exported 3 definitions to all.cdle: ok\n' });
  t.deepEqual(readdirSync(folder.path).sort(), ['a', 'all.cdle']);
  confirmed(t, folder.read('all.cdle'));
});

test('what is unfinished or faulty is named, and the rest is written', async (t) => {
  const folder = folderFor(t, {
    'Holes.ced': `${UNIT}hole : U = ?.\nuser : U = hole.`,
    'Errors.ced': `${UNIT}bad : U = U.`,
  });
  const options = { cwd: folder.path };
  const holes = await ogonek(['export', 'Holes.ced', '-o', 'holes.cdle'], options);
  t.is(holes.code, 3);
  t.regex(holes.stdout, /^Holes.ced:3:1: hole is left out: it has a hole\.$/m);
  t.regex(
    holes.stdout,
    /^Holes.ced:4:1: user is left out: it rests on hole, which is unfinished\.$/m,
  );
  t.regex(folder.read('holes.cdle'), /^-- Holes.ced:3: hole is left out/m);
  confirmed(t, folder.read('holes.cdle'));

  const errors = await ogonek(['export', '--json', 'Errors.ced', '-o', 'errors.cdle'], options);
  t.is(errors.code, 1);
  t.like(JSON.parse(errors.stdout), {
    definitions: [{ name: 'U' }, { name: 'u', as: 'u', path: 'Errors.ced', line: 2 }],
    omitted: [{ name: 'bad', cause: 'error', line: 3 }],
  });
});

test('an export never replaces a source, and a failed write is an error', async (t) => {
  const folder = folderFor(t, { 'Unit.ced': UNIT, 'Use.ced': 'import Unit.\nv = u.' });
  const to = (file) => ogonek(['export', 'Use.ced', '-o', file], { cwd: folder.path });
  t.is((await to('Unit.ced')).code, 2);
  t.is(folder.read('Unit.ced'), UNIT);
  const failed = await to('missing/out.cdle');
  t.like(failed, { code: 1, stdout: '' });
  t.regex(failed.stderr, /missing\/out.cdle was not written/);
  t.false(existsSync(join(folder.path, 'missing')));
});
