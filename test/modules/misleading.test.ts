import { join } from 'node:path';
import test from 'ava';
import { reportOn } from '../../src/modules/report.ts';
import { start } from '../support/interpreter.ts';
import { cases, newWorkspace } from '../support/checking.ts';

const workspace = newWorkspace();

/** The warnings about `text`, which must be accepted, each with the text that it marks. */
function warningsOf(t, text) {
  const module = workspace.checkText(join(cases, 'scratch.ced'), `import Prelude.\n${text}`);
  t.is(module.status, 'ok', JSON.stringify(reportOn(module).diagnostics));
  return module.problems.map((each) => ({
    ...each,
    marked: module.text.slice(each.start, each.end),
  }));
}

const misleading = {
  'misleading-notation': [
    ['suc : Nat ➔ Nat = λ n. n.\nodd : 2 ≃ 3 = β.', '2', /1 is the same as 0/],
    ['suc : Bool ➔ Bool = not.\nzero = true.\nx : Bool = 4.', '4', /2 is the same as 0/],
    ['next = suc.\nsuc : Nat ➔ Nat = λ n. next (next n).\nx = 1.', '1', /earlier suc/],
    ['one = 1.\nzero : Nat = one.\nx = 0.', '0', /earlier zero/],
    ['T : ★ = Π suc : Nat ➔ Nat. 2 ≃ 3.', '2', /suc is a variable/],
    ['x : Nat = [suc : Nat ➔ Nat = λ n. n] - 7.', '7', /same as 0/],
    ['Empty : ★ = Unit.\nx : 1 ≠ 1 = λ _. unit.', '1 ≠ 1', /an empty type/],
    ['opaque Empty : ★ = ∀ X : ★. X ➔ X.\nT : ★ = 1 ≠ 1.', '1 ≠ 1', /an empty type/],
    ['data Empty : ★ = | oops : Empty.\nT : ★ = 1 ≠ 1.', '1 ≠ 1', /an empty type/],
    ['T : ★ = ∀ Empty : ★. 1 ≠ 1.', '1 ≠ 1', /an empty type/],
    ['Product : ★ ➔ ★ ➔ ★ = Sum.\nT : ★ = Nat × Empty.', 'Nat × Empty', /pairs/],
    ['Product : ★ ➔ ★ ➔ ★ = λ A B : ★. A × A.\nT : ★ = Nat × Empty.', 'Nat × Empty', /pairs/],
    ['Sum : ★ ➔ ★ ➔ ★ = λ A B : ★. Unit.\nT : ★ = Empty + Empty.', 'Empty + Empty', /choice/],
    [
      'data Sum (A : ★) (B : ★) : ★ = | l : A ➔ Sum | r : B ➔ Sum | neither : Sum.\nT : ★ = Nat + Nat.',
      'Nat + Nat',
      /choice/,
    ],
    [
      'Sigma : Π A : ★. (A ➔ ★) ➔ ★ = λ A : ★. λ B : A ➔ ★. A.\nT : ★ = Σ n : Nat. Empty.',
      'Σ n : Nat. Empty',
      /dependent pairs/,
    ],
  ],
  'misleading-name': [
    ['\u0430dd : Nat = zero.', '\u0430dd', /looks like add.*Cyrillic \(U\+0430\)/],
    ['f : Nat ➔ Nat = λ f\u03bfo. f\u03bfo.', 'f\u03bfo', /mixes scripts.*Greek/],
    ['add-\u0441 = zero.', 'add-\u0441', /mixes scripts/],
    ['f : Nat ➔ Nat ➔ Nat = λ x. λ \u0445. x.', '\u0445', /looks like x/],
    ['αdd = zero.', 'αdd', /looks like add/],
  ],
  'direction-override': [
    ['x = zero. -- \u202e so \u202c', '\u202e', /U\+202E/],
    ['x = {- \u2067 -} zero.', '\u2067', /U\+2067/],
  ],
};

for (const [code, samples] of Object.entries(misleading)) {
  for (const [text, marked, message] of samples) {
    test(`${code}: ${JSON.stringify(text)}`, (t) => {
      const warnings = warningsOf(t, text);
      t.like(warnings, [{ severity: 'warning', code, marked }]);
      t.is(warnings.length, 1);
      t.regex(warnings[0].message, message);
    });
  }
}

for (const text of [
  'T : ★ = Σ n : Nat. (n ≠ 0) × (Nat + Bool).',
  'data N : ★ = | zero : N | suc : N ➔ N.\nx : N = 3.',
  'N : ★ = ∀ X : ★. X ➔ (X ➔ X) ➔ X.\nzero : N = Λ X. λ z s. z.\nsuc : N ➔ N = λ n. Λ X. λ z s. s (n z s).\nx = 3.',
  'next = suc.\nsuc : Nat ➔ Nat = λ n. next n.\nx = 3.',
  'data Empty : ★ = .\nT : ★ = 1 ≠ 2.',
  'Empty : ★ = {true ≃ false}.\nT : ★ = 1 ≠ 2.',
  'data Sum (A : ★) (B : ★) : ★ = | r : B ➔ Sum | l : A ➔ Sum.\nT : ★ = Nat + Nat.',
  'data Sigma (A : ★) (B : A ➔ ★) : ★ = | both : Π a : A. B a ➔ Sigma.\nT : ★ = Σ n : Nat. n ≃ n.',
  'Product : ★ ➔ ★ ➔ ★ = λ A B : ★. ∀ X : ★. (A ➔ B ➔ X) ➔ X.\nT : ★ = Nat × Nat.',
  'suc : Nat ➔ Nat = λ n. n.\nEmpty : ★ = Unit.',
  `f : ${'Nat ➔ '.repeat(9)}Nat = λ αs νF Δx π₁ η-law βη ℕs α a. αs.`,
  'сумма = zero.\nсумма-list = сумма.\nlist長 = zero. -- aдd',
]) {
  test(`no warning: ${JSON.stringify(text)}`, (t) => t.deepEqual(warningsOf(t, text), []));
}

test('a line that is typed in draws the same warnings', (t) => {
  const interpreter = start(['suc : Nat ➔ Nat = λ n. n.']);
  t.regex(interpreter.run(':prove odd : 2 ≃ 3').text, /warning: Numerals/);
  t.regex(interpreter.run('\u0430dd = zero.').text, /Defined.*\nwarning: .*looks like add/);
});
