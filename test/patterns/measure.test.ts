import { fileURLToPath } from 'node:url';
import test from 'ava';
import fc from 'fast-check';
import { reportOn } from '../../src/modules/report.ts';
import { newWorkspace } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';
import { runAll, start, typesOf } from '../support/interpreter.ts';

const workspace = newWorkspace();
const scratch = fileURLToPath(new URL('scratch.ced', import.meta.url));
const checked = (text: string) =>
  reportOn(workspace.checkText(scratch, `import Data.Nat.Arith.\n${text}`));

const HALVING = 'f (n : Nat) : Nat = if leq n 1 then 0 else f (n / 2).';
const faults = [
  [
    `@[measure λ n. true] ${HALVING}`,
    'bad-measure',
    /a Nat or a tuple of them, and this gives\n {2}Bool/,
  ],
  [`@[measure λ n m. n] ${HALVING}`, 'bad-measure', /no argument left/],
  [`@[measure λ n : Bool. 0] ${HALVING}`, 'bad-measure', /has type Nat/],
  [
    '@[measure λ n. n] f (n : Nat) : Nat = length (map f [n]).',
    'not-decreasing',
    /all its arguments/,
  ],
  [HALVING, 'not-decreasing', /@\[measure λ n\. n\]/],
  [
    'f : Nat ➔ Nat ➔ Nat | m, 0 ➔ m | m, suc n ➔ f (suc n) (m % suc n).',
    'not-decreasing',
    /λ x1 x2\. x2\]/,
  ],
  [
    'f (i n : Nat) : Nat = if leq n i then 0 else f (i + 1) n.',
    'not-decreasing',
    /λ i n\. n ∸ i\]/,
  ],
  ['f : Nat ➔ Nat ➔ Nat | 0, b ➔ b | suc a, b ➔ f b (suc a).', 'not-decreasing', /might not end/],
  [
    'f : Nat × Nat ➔ Nat | (suc a, b) ➔ f (a, suc b) | (a, suc b) ➔ f (suc a, b) | _ ➔ 0.',
    'not-decreasing',
    /no one order/,
  ],
  [
    'data R = r (List R). f : R ➔ List Nat | r ts ➔ map (λ t. length (f t)) (r ts :: ts).',
    'not-decreasing',
    /f t/,
  ],
  [
    'data A : Nat ➔ ★ = a {n : Nat} (∀ m : Nat. m < n ➔ A m) : A n. f : ∀ n : Nat. A n ➔ n < n ➔ Nat | a g, h ➔ f (g -n h) h.',
    'not-decreasing',
    /not erased/,
  ],
] as const;

for (const [text, code, message] of faults)
  test(`${code}: ${text}`, (t) => {
    const { diagnostics } = checked(text);
    t.deepEqual(
      diagnostics.map((each) => each.code),
      [code],
    );
    t.regex(diagnostics[0]!.message, message);
  });

test('a wrong measure leaves a goal, and the function does not compute', (t) => {
  const { status, diagnostics } = checked(
    '@[measure λ n. n] f (n : Nat) : Nat = f (suc n).\nruns : f 0 ≃ 1 = β.',
  );
  t.not(status, 'ok');
  t.deepEqual(
    diagnostics.map(({ code }) => code),
    ['unfinished'],
  );
});

test("a call's goal has the conditions of its branch, and steps are written into the measure", (t) => {
  const interpreter = start([':import Data.Nat.Arith']);
  const open = runAll(interpreter, [
    'step : Nat ➔ Nat | 0 ➔ 0 | suc n ➔ suc (step n).',
    '@[measure λ n. n] f (n : Nat) : Nat = if leq n 1 then 0 else f (n ∸ step n).',
  ]);
  t.deepEqual(typesOf(open), ['n ∸ step n < n']);
  const { proved } = runAll(interpreter, ['cases n ; simp ; omega']);
  t.regex(proved!.source, /^@\[measure λ n\. n by \{\s+cases n ; simp ; omega\s+\}\] f /);
});

test("a module's function opens at the arguments that it was imported with", (t) => {
  const { path } = folderFor(t, {
    'Steps.ced': `import Data.Nat.Arith.
module Steps (next : Nat ➔ Nat) (less : Π a : Nat. 0 < a ➔ next a < a).
@[measure λ a. a by { apply less ; omega }]
steps (a : Nat) : Nat = if eqNat a 0 then 0 else suc (steps (next a)).`,
    'Main.ced': `import Data.Nat.Arith.
less (a : Nat) (h : 0 < a) : a ∸ 1 < a = by { omega }.
import Steps as S (λ n. n ∸ 1) less.
runs : S.steps 3 ≃ 3 = β.
stops (a : Nat) (h : eqNat a 0 ≃ true) : S.steps a ≃ 0 = by { simp [S.steps, h] }.`,
  });
  t.is(reportOn(workspace.checkFile(`${path}/Main.ced`)).status, 'ok');
});

/** A body over `m` and `n`, as text and as what it should compute. */
interface Body {
  text: string;
  run: (m: number, n: number, f: (m: number, n: number) => number) => number;
}

const monus = (a: number, b: number) => Math.max(a - b, 0);
const small = fc.integer({ min: 1, max: 3 });
const leaf = fc.constantFrom<Body>(
  { text: 'm', run: (m) => m },
  { text: 'n', run: (_, n) => n },
  { text: '1', run: () => 1 },
);

/** Under a test that makes it positive, one argument shrinks. The first pays for any second. */
const guarded = (inner: fc.Arbitrary<Body>, isLexicographic: boolean) =>
  fc
    .tuple(fc.boolean(), fc.constantFrom('∸', '/', 'match'), small, inner, leaf)
    .map(([isFirst, how, k, otherwise, extra]): Body => {
      const x = isFirst ? 'm' : 'n';
      const smaller = { '∸': `(${x} ∸ ${k})`, '/': `(${x} / ${k + 1})`, match: 'p' }[how];
      const second = isLexicographic ? `(n + ${extra.text} % 2)` : 'n';
      const call = `${extra.text} + f ${isFirst ? `${smaller} ${second}` : `m ${smaller}`}`;
      return {
        text:
          how === 'match'
            ? `(match ${x} { | 0 ➔ ${otherwise.text} | suc p ➔ ${call} })`
            : `(if leq ${k} ${x} then ${call} else ${otherwise.text})`,
        run(m, n, f) {
          const [value, more] = [isFirst ? m : n, extra.run(m, n, f)];
          if (value < (how === 'match' ? 1 : k)) return otherwise.run(m, n, f);
          const next =
            how === '/' ? Math.floor(value / (k + 1)) : monus(value, how === '∸' ? k : 1);
          return more + (isFirst ? f(next, isLexicographic ? n + (more % 2) : n) : f(m, next));
        },
      };
    });

const functions = fc.boolean().chain((isLexicographic) => {
  const once = guarded(leaf, isLexicographic);
  const sum = fc.tuple(once, once).map(([a, b]): Body => ({
    text: `${a.text} + ${b.text}`,
    run: (...args) => a.run(...args) + b.run(...args),
  }));
  const measure = isLexicographic ? '(m, n)' : 'm + n';
  return fc.record({
    measure: fc.constant(measure),
    body: fc.oneof(guarded(once, isLexicographic), sum),
  });
});

test('a function by measure computes as TypeScript does', (t) => {
  const inputs = fc.array(fc.tuple(fc.nat(3), fc.nat(3)), { minLength: 3, maxLength: 3 });
  const property = fc.property(functions, inputs, ({ measure, body }, pairs) => {
    const f = (m: number, n: number): number => body.run(m, n, f);
    const claims = pairs.map(([m, n], i) => `runs${i} : f ${m} ${n} ≃ ${f(m, n)} = β.`);
    const text = [`@[measure λ m n. ${measure}] f (m n : Nat) : Nat = ${body.text}.`, ...claims];
    const { status, diagnostics } = checked(text.join('\n'));
    t.deepEqual({ status, diagnostics }, { status: 'ok', diagnostics: [] }, text.join('\n'));
  });
  fc.assert(property, { seed: 7, numRuns: 12 });
});
