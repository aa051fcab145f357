import { fileURLToPath } from 'node:url';
import test from 'ava';
import fc from 'fast-check';
import { reportOn } from '../../src/modules/report.ts';
import { newWorkspace } from '../support/checking.ts';
import { codeOf, runAll, start, typesOf } from '../support/interpreter.ts';
import { runs } from '../syntax/arbitraries.ts';

const workspace = newWorkspace();
const beside = (name: string) => fileURLToPath(new URL(name, import.meta.url));
const checked = (text: string) =>
  reportOn(workspace.checkText(beside('scratch.ced'), `import Prelude. import Data.Vec.\n${text}`));

for (const name of ['Functions.ced', 'Church.ced', 'Structural.ced', 'Measure.ced']) {
  test(`${name} checks`, (t) => {
    const { status, diagnostics } = reportOn(workspace.checkFile(beside(name)));
    t.deepEqual({ status, diagnostics }, { status: 'ok', diagnostics: [] });
  });
}

const faults = [
  ['f : Nat ➔ Nat | 0 ➔ 0 | suc (suc n) ➔ n.', 'missing-case', undefined, /for:\n {2}1$/],
  [
    'f : List Nat ➔ Bool ➔ Nat | [], _ ➔ 0 | [x], true ➔ x.',
    'missing-case',
    undefined,
    /_ :: _ :: _, _\n {2}\[_\], false/,
  ],
  ['f : Nat ➔ Nat | 0 ➔ 0 | suc n ➔ f n + f (suc n).', 'not-decreasing', 'f (suc n)'],
  ['f : Nat ➔ Empty | 0 ➔ f 0 | suc n ➔ f n.', 'not-decreasing', 'f 0'],
  ['f : Nat ➔ Nat | 0 ➔ 0 | suc n ➔ length (map f [n]).', 'not-decreasing', 'f'],
  ['f : Nat ➔ 0 ≃ 1 | n ➔ ρ (f n) - ●.', 'not-decreasing', 'f n'],
  ['f : Nat ➔ Nat | n ➔ g n with g : Nat ➔ Nat | n ➔ f n.', 'not-decreasing', 'g n'],
  [
    'f : Nat ➔ Nat ➔ Nat | suc a, b ➔ f a (suc b) | a, suc b ➔ f (suc a) b | _, _ ➔ 0.',
    'not-decreasing',
    'f (suc a) b',
    /no one order/,
  ],
  ['f : Nat ➔ Nat | n ➔ 0 | 0 ➔ 1.', 'unreachable', '0'],
  [
    'f : ∀ n : Nat. Vec Nat (suc n) ➔ Nat | vnil ➔ 0 | vcons x _ ➔ x.',
    'unreachable',
    'vnil',
    /types rule it out/,
  ],
  ['f : Nat ➔ Nat | suc ➔ 0.', 'bad-pattern', 'suc'],
  ['f : Nat ➔ Nat | true ➔ 0.', 'bad-pattern', 'true'],
  ['f : Nat ➔ Nat | add a b ➔ 0.', 'bad-pattern', 'add'],
  ['f : Nat ➔ Nat ➔ Nat | n, n ➔ 0.', 'bad-pattern', 'n'],
  ['f : Nat ➔ Nat ➔ Nat | 0, m ➔ 0 | n ➔ 0.', 'bad-pattern', 'n'],
  ['f : Nat ➔ Nat | m, n ➔ 0.', 'bad-pattern', 'n'],
  ['f : (Nat ➔ Nat) ➔ Nat | 0 ➔ 0.', 'not-a-datatype', '0'],
  ['f : ∀ n : Nat. Vec Nat n ➔ Nat | vnil ➔ 0 | vcons -k _ _ ➔ k.', 'erased-variable', 'k'],
  ['f : ∀ n : Nat. Vec Nat n ➔ Nat | vnil ➔ n | _ ➔ 0.', 'erased-variable', 'n'],
  ['f {n : Nat} : Nat = match n { | 0 ➔ 0 | _ ➔ 1 }.', 'erased-variable', 'n'],
  [
    'T : Nat ➔ ★ | 0 ➔ Unit | suc n ➔ T n.',
    'wrong-sort',
    undefined,
    /no large elimination[^]*`data`/,
  ],
  [
    'T (b : Bool) : ★ = match b { | true ➔ Nat | false ➔ Bool }.',
    'wrong-sort',
    undefined,
    /no large elimination/,
  ],
  ['data N = z | s N. zero : N = z. f : N ➔ Nat | s 0 ➔ 1 | _ ➔ 1.', 'bad-pattern', '0'],
  ['data N = zero Bool | z. f : N ➔ Bool | 0 ➔ true.', 'bad-pattern', '0'],
  ['suc : Nat ➔ Nat = λ n. n. f : Nat ➔ Nat | 1 ➔ 0 | _ ➔ 0.', 'bad-pattern', '1'],
  ['nil : Nat = 0. f : List Nat ➔ Nat | [] ➔ 0.', 'bad-pattern', '[]', /nil is not a constructor/],
  ['nil : Nat = 0. f : List Nat ➔ Nat | [x] ➔ x | _ ➔ 0.', 'bad-pattern', '[x]'],
  ['nil : Nat = 0. _ : {match 1 { | [] ➔ 0 } ≃ 0} = β.', 'bad-pattern', '[]'],
  ['pair : Nat = 0. f : Nat × Nat ➔ Nat | (a, b) ➔ a.', 'bad-pattern', '(a, b)'],
  ['infixr 5 ⊕ = add. f : Nat ➔ Nat | a ⊕ b ➔ a.', 'bad-pattern', '⊕'],
  [
    'zero : Bool = true. f : Nat ➔ Nat | suc n ➔ n | zero ➔ zero.',
    'misleading-name',
    'zero',
    /matches anything/,
  ],
  [
    'true : Nat = 0. f : List Bool ➔ Nat | [true] ➔ 0 | _ ➔ 1.',
    'misleading-name',
    'true',
    /Write \S+\.true/,
  ],
  [
    'true : Nat = 0. _ : {match false { | false ➔ 0 | true ➔ 1 } ≃ 0} = β.',
    'misleading-name',
    'true',
  ],
  ['f : List Nat ➔ Nat | 0 :: xs ➔ f [] | _ :: xs ➔ f xs | _ ➔ 0.', 'not-decreasing'],
  ['f : List (List Nat) ➔ Nat | [] :: xs ➔ f [] | _ ➔ 0.', 'not-decreasing', 'f []'],
  ['data U : ★ = nat with El : U ➔ ★ = foo : El nat.', 'unknown-name', 'U', /not supported/],
  ['data El : U ➔ ★ = foo : El nat with U = nat.', 'unknown-name', 'U', /not supported/],
  ['data A = a (B ➔ Nat) with B = b A.', 'negative-occurrence'],
  ['data A = a : B with B = b.', 'bad-constructor', 'B'],
  ['f : List Nat = [1, 2].', 'type-mismatch', '[1, 2]', /semicolons/],
  ['f (a b : Nat) : a ≃ b + a + b ≃ a = ●.', 'syntax', '+', /braces/],
  ['infix 6 ⊕ = add. f : Nat = 1 ⊕ 2 + 3.', 'syntax', '+', /do not group/],
  ['f : Nat = 1 ⊗ 2.', 'unknown-name', '⊗'],
  ['f (l : List Nat) : length l ≃ add l = ●.', 'untyped-side', 'l'],
  ['f (l : List Nat) : length l ≃ l = ●.', 'untyped-side', 'l'],
] as const;

for (const [text, code, marked, message] of faults) {
  test(`${code}: ${text}`, (t) => {
    const { diagnostics } = checked(text);
    t.deepEqual(
      diagnostics.map((each) => each.code),
      [code],
    );
    const [{ column, endColumn, message: found }] = diagnostics;
    if (marked) t.is([...text].slice(column - 1, endColumn - 1).join(''), marked);
    if (message) t.regex(found, message);
  });
}

test('a constructor that is in scope only under a prefix is not a variable in silence', (t) => {
  const text = 'import Base.Bool as B. f : B.Bool ➔ B.Bool | true ➔ B.false.';
  const { diagnostics } = reportOn(workspace.checkText(beside('scratch.ced'), text));
  t.like(diagnostics, [{ code: 'misleading-name', severity: 'warning' }]);
  t.regex(diagnostics[0].message, /Write B\.true/);
});

test('operators are nested by their levels, and printed with no more parentheses than it takes', (t) => {
  const statements = [
    '{a + b * c + a ≃ (a + b) * (c + a)}',
    '{a + (b + c) ≃ length (a :: [b] ++ [c; a])}',
    '(a + b ≠ c) + {a ≃ b} × Σ k : Nat. {k ≃ fst (a, b, c)}',
    '{match a, b { | 0, _ ➔ [] | suc (suc k), 1 ➔ [(k, c)] | _, n ➔ [] } ≃ []}',
  ];
  const { goals } = checked(statements.map((each) => `_ (a b c : Nat) : ${each} = ●.`).join('\n'));
  t.deepEqual(typesOf({ goals }), statements);
});

test('goals step by clauses, and never show what they are compiled to', (t) => {
  const it = start([
    'half : Nat ➔ Nat | suc (suc n) ➔ suc (half n) | _ ➔ 0.',
    'sign (n : Nat) : Nat = match n { | 0 ➔ 0 | _ ➔ 1 }.',
    ':prove p (n : Nat) : half (2 + suc n) ≃ sign n',
  ]);
  t.deepEqual(typesOf(it.run('simpl')), ['{suc (half (suc n)) ≃ sign n}']);
  t.is(codeOf(it.run('unfold half')), 'no-progress');
  t.deepEqual(typesOf(it.run('unfold sign')), [
    '{suc (half (suc n)) ≃ match n { | 0 ➔ 0 | _ ➔ 1 }}',
  ]);
  t.is(it.run(':eval half (4 + n)').value, 'suc (suc (half n))');
  t.is(it.run(':eval half').value, 'half');
  t.regex(it.run(':steps half 4').text, /^half +suc \(half /m);
  t.notRegex(it.run(':info half').text, /clauses\/|self/);
  t.regex(it.run(':info half encoding').text, /clauses\/half =/);
});

test(':split leaves out the cases that the types or the clauses above have taken', (t) => {
  const it = start([
    ':import Data.Vec',
    'f : ∀ n : Nat. Vec Nat (suc n) ➔ List Nat ➔ Nat\n  | _, [] ➔ 0\n  | v, l ➔ ●.',
  ]);
  runAll(it, [':split l as y ys', ':split v', ':split y']);
  t.regex(
    it.snapshot().text,
    /\| _, \[\] ➔ 0\n {2}\| vcons m v, 0 :: ys ➔ ●\n {2}\| vcons m v, suc y :: ys ➔ ●\./,
  );
  t.is(codeOf(it.run(':split n')), 'unknown-name');
  t.is(codeOf(it.run('exact f (vcons m v) (0 :: ys)')), 'not-decreasing');
});

test('a match takes as many steps at 1,000 as at 10, by value and by need', (t) => {
  const it = start([
    'data N = z | s N.',
    'onNat : Nat ➔ Bool | 0 ➔ false | 1 ➔ false | suc (suc _) ➔ true.',
    'onList : List Nat ➔ Bool | _ :: _ :: _ ➔ true | _ ➔ false.',
    'onData : N ➔ Bool | s (s _) ➔ true | _ ➔ false.',
    'recursive : Nat ➔ Nat ➔ Bool | 0, _ ➔ true | suc m, suc n ➔ recursive m n | _, 0 ➔ false.',
  ]);
  for (const call of [
    (n) => `onNat (mul 10 ${n / 10})`,
    (n) => `onList (foldNat (cons 0) [] (mul 10 ${n / 10}))`,
    (n) => `onData (foldNat s z (mul 10 ${n / 10}))`,
    (n) => `recursive 3 (mul 10 ${n / 10})`,
  ]) {
    const [small, large] = [10, 1000].map((n) => runAll(it, [`:cost ${call(n)}`]).cost!);
    t.deepEqual([large.steps, large.headSteps], [small.steps, small.headSteps], call(10));
  }
});

// Random clauses, against an interpreter that tries them from the top.

/** For each type, the types of each constructor's fields. */
const TYPES = {
  Nat: { zero: [], suc: ['Nat'] },
  Bool: { true: [], false: [] },
  'List Bool': { nil: [], cons: ['Bool', 'List Bool'] },
  'Bool + Nat': { in1: ['Bool'], in2: ['Nat'] },
  T: { tip: [], one: ['Nat'], two: ['T', 'T'] },
};
type Tree = { label: string; parts: Tree[]; type: string };
const DEPTH = 2;

const patternOf = (type: string, depth: number): fc.Arbitrary<Tree> => {
  const open = fc.constantFrom('_', '?').map((label) => ({ label, parts: [], type }));
  if (depth === 0) return open;
  const built = Object.entries<string[]>(TYPES[type]).map(([label, fields]) =>
    fc
      .tuple(...fields.map((field) => patternOf(field, depth - 1)))
      .map((parts) => ({ label, parts, type })),
  );
  return fc.oneof(open, ...built);
};

const product = <T>(choices: T[][]): T[][] =>
  choices.reduce<T[][]>(
    (all, options) => all.flatMap((row) => options.map((each) => [...row, each])),
    [[]],
  );

/** Every value down to the depth that patterns reach, and one way to go on below it. */
const valuesOf = (type: string, depth: number): Tree[] =>
  Object.entries<string[]>(TYPES[type])
    .slice(0, depth > 0 ? undefined : 1)
    .flatMap(([label, fields]) =>
      product(fields.map((field) => valuesOf(field, depth - 1))).map((parts) => ({
        label,
        parts,
        type,
      })),
    );

/** What the variables are bound to, if the pattern matches. */
function matched(patterns: Tree[], values: Tree[]): Tree[] | undefined {
  const found = patterns.map(({ label, parts }, i) => {
    if (label === '_' || label === '?') return label === '?' ? [values[i]] : [];
    return label === values[i].label ? matched(parts, values[i].parts) : undefined;
  });
  return found.includes(undefined) ? undefined : (found as Tree[][]).flat();
}

const written = ({ label, parts }: Tree): string =>
  parts.length === 0 ? label : `(${label} ${parts.map(written).join(' ')})`;

const programs = fc
  .array(fc.constantFrom(...Object.keys(TYPES)), { minLength: 1, maxLength: 2 })
  .chain((types) =>
    fc.record({
      types: fc.constant(types),
      clauses: fc.array(fc.tuple(...types.map((type) => patternOf(type, DEPTH))), {
        minLength: 1,
        maxLength: 7,
      }),
    }),
  );

test('random clauses compute as the first that matches does, and are refused just when none may', (t) => {
  const verdicts = new Set<boolean>();
  const property = fc.property(programs, ({ types, clauses }) => {
    const results = product(types.map((type) => valuesOf(type, DEPTH))).map((values) => ({
      values,
      clause: clauses.findIndex((patterns) => matched(patterns, values)),
    }));
    const answer = (clause: number, bound: string[]) => `β{λ k. k ${clause} ${bound.join(' ')}}`;
    const text = clauses.map((patterns, i) => {
      const names: string[] = [];
      const named = patterns
        .map(written)
        .join(', ')
        .replace(/\?/g, () => `x${names.push(`x${names.length + 1}`)}`);
      return `\n| ${named} ➔ ${answer(i, names)}`;
    });
    const isTotal = results.every(({ clause }) => clause >= 0);
    const claims = results.map(({ values, clause }) => {
      const bound = isTotal && matched(clauses[clause], values)!.map(written);
      return bound
        ? `_ : {f ${values.map(written).join(' ')} ≃ ${answer(clause, bound)}} = β.`
        : '';
    });
    const { diagnostics } = checked(
      `data T = tip | one Nat | two T T. f : ${types.join(' ➔ ')} ➔ {0 ≃ 0}${text.join('')}.\n${claims.join('\n')}`,
    );
    const unreached = clauses.flatMap((_, i) =>
      results.some(({ clause }) => clause === i) ? [] : [`unreachable ${i + 3}`],
    );
    const found = diagnostics.map(({ code, line }) =>
      code === 'unreachable' ? `${code} ${line}` : code,
    );
    verdicts.add(isTotal);
    return found.join() === (isTotal ? unreached.join() : 'missing-case');
  });
  t.notThrows(() => fc.assert(property, runs(60)));
  t.is(verdicts.size, 2);
});

test(':split puts the clauses of a definition on lines of their own', (t) => {
  const it = start(['f : Bool ➔ Nat | b ➔ ●.', ':split b']);
  t.regex(it.snapshot().text, /^f : Bool ➔ Nat\n {2}\| true ➔ ●\n {2}\| false ➔ ●\.$/m);
});
