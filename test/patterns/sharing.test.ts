// Matches whose cases far outnumber their clauses. Each budget is far below what the cases would take.

import test from 'ava';
import fc from 'fast-check';
import { newWorkspace } from '../support/checking.ts';

const range = (length, make) => Array.from({ length }, (_, i) => make(i));
const problemsOf = (text, workspace) =>
  workspace.checkText('sharing.ced', `import Prelude. import Church.Nat.\n${text}`).problems;
const workspace = newWorkspace({ fuel: 5_000_000 });

// Unshared, the tree of these clauses has over 30,000 leaves.
const PAIRS = 14;
const columns = (make, separator = ' ') => range(2 * PAIRS, make).join(separator);
const arrows = (type) => columns(() => `${type} ➔`);
const clauses = (first, second, body, lead = '') =>
  range(PAIRS, (i) => {
    const patterns = columns((j) => (j === 2 * i ? first : j === 2 * i + 1 ? second : '_'), ', ');
    return `| ${lead}${patterns} ➔ ${body}`;
  }).join('\n');
const otherwise = (body) => `| ${columns(() => '_', ', ')} ➔ ${body}`;
const names = (prefix, separator?) => columns((i) => prefix + i, separator);

for (const [name, text] of Object.entries({
  constants: `f : ${arrows('Bool')} Nat ${clauses('true', 'true', 1)} ${otherwise(0)}.
    first : Π ${names('b')} : Bool. f true true ${names('b').slice('b0 b1'.length)} ≃ 1 = λ ${names('_').replace(/\d/g, '')}. β.`,
  fields: `f : ${arrows('Nat')} Nat ${clauses('suc x', 'suc y', 'x + y')} ${otherwise(0)}.`,
  'Church numerals': `f : ${arrows('cNat')} cNat ${clauses('csuc x', 'csuc _', 'x')} ${otherwise('czero')}.`,
  'a recursion': `f : Nat ➔ ${arrows('Bool')} Nat
    ${clauses('true', 'true', `f m ${columns(() => 'true')}`, 'suc m, ')} | _, ${otherwise(0).slice(1)}.`,
  'a dependent goal': `f (P : ${arrows('Bool')} ★) (${names('b')} : Bool) (h : P ${names('b')}) : P ${names('b')} =
    match ${names('b', ', ')} { ${clauses('true', 'true', 'h')} ${otherwise('h')} }.`,
  indices: `data V : Nat ➔ ★ = stop : V 0 | step (k : Nat) : V (suc k).
    f (${names('n')} : Nat) ${columns((i) => `(v${i} : V n${i})`)} : Nat =
    match ${names('v', ', ')} { ${clauses('step k', 'stop', 'k')} ${otherwise('n0')} }.`,
})) {
  test(`overlapping clauses share their cases, with ${name}`, (t) => {
    t.deepEqual(problemsOf(text, workspace), []);
  });
}

test('16,000 missing cases are reported, and not listed', (t) => {
  const [problem] = problemsOf(
    `f : ${arrows('Bool')} Nat ${clauses('true', 'true', 1)}.`,
    newWorkspace(),
  );
  t.is(problem.code, 'missing-case');
  t.regex(problem.message, /and at least 992 more$/);
});

test('equality on sixty constructors', (t) => {
  const text = `data E = ${range(60, (i) => `c${i}`).join(' | ')}.
    same : E ➔ E ➔ Bool ${range(60, (i) => `| c${i}, c${i} ➔ true`).join(' ')} | _, _ ➔ false.
    yes : same c41 c41 ≃ true = β. no : same c41 c7 ≃ false = β.`;
  t.deepEqual(problemsOf(text, newWorkspace({ fuel: 1_500_000 })), []);
});

test('a large match runs its first clause that fits', (t) => {
  const WIDTH = 7;
  const pattern = fc.constantFrom('_', '_', '_', '_', '0', '1', 'suc _', 'suc (suc _)');
  const fits = (pattern, n) =>
    ({ _: true, 0: n === 0, 1: n === 1, 'suc _': n > 0, 'suc (suc _)': n > 1 })[pattern];
  const row = (element) => fc.array(element, { minLength: WIDTH, maxLength: WIDTH });
  const some = (element) => fc.array(row(element), { minLength: 8, maxLength: 8 });
  const plenty = newWorkspace();
  const property = fc.property(some(pattern), some(fc.nat(2)), (written, inputs) => {
    const rows = [...written, Array(WIDTH).fill('_')];
    const tests = inputs.map((input, i) => {
      const first = rows.findIndex((each) => each.every((p, j) => fits(p, input[j])));
      return `t${i} : f ${input.join(' ')} ≃ ${first} = β.`;
    });
    const text = `f : ${'Nat ➔ '.repeat(WIDTH)}Nat ${rows.map((each, i) => `| ${each.join(', ')} ➔ ${i}`).join(' ')}.`;
    const errors = problemsOf([text, ...tests].join('\n'), plenty).filter(
      ({ code }) => code !== 'unreachable',
    );
    t.deepEqual(errors, []);
  });
  fc.assert(property, { seed: 27, numRuns: 8 });
});
