import { join } from 'node:path';
import test from 'ava';
import { sectionsOf } from '../../src/queries/reading/outline.ts';
import { Reader } from '../../src/queries/reading/reader.ts';
import { tokensOf } from '../../src/queries/reading/tokens.ts';
import { cases, library, newWorkspace } from '../support/checking.ts';
import { codeOf, start } from '../support/interpreter.ts';

const workspace = newWorkspace();
const path = join(cases, 'scratch.ced');
const IMPORTS = 'import Prelude.\n';

/** What the reader has at the `‸` of `marked`. */
function read(marked: string, level = 0) {
  const text = IMPORTS + marked.replace('‸', '');
  const offset = IMPORTS.length + marked.indexOf('‸');
  const module = workspace.checkText(path, text);
  const reader = new Reader(workspace, module);
  const facts = reader.at(offset, {}, level);
  const source = ({ start, end }) => text.slice(start, end);
  return {
    ...facts,
    module,
    source,
    types: [facts.goals, facts.after].map((goals) => goals?.map(({ type }) => type)),
    uses: () =>
      reader
        .usesAt(offset)
        .reduceRight(
          (s, { start, end }) => `${s.slice(0, start)}«${s.slice(start, end)}»${s.slice(end)}`,
          text,
        )
        .slice(IMPORTS.length),
  };
}

const both = (steps: string) => `p (A B : ★) : A ➔ B ➔ A × B = by {\n${steps}\n}.`;

const GOALS = [
  ['before a step', '  ‸intro a b\n  exact (a, b)', [['A ➔ B ➔ A × B'], ['A × B']]],
  ['after a `;`', '  intro a b ; ‸split ; assumption', [['A × B'], ['A', 'B']]],
  ['of a tactic that runs twice', '  intro a b ; split ; ‸assumption', [['A', 'B'], []]],
  ['between steps', '  intro a b ; split\n‸  exact a\n  exact b', [['A', 'B'], undefined]],
  ['in braces', '  intro a b ; split\n  { exact a }\n  { ‸exact b }', [['B'], []]],
  ['at the end of a finished block', '  intro a b ; exact (a, b) ‸', [[], undefined]],
  ['at the end of an unfinished one', '  intro a b ‸', [['A × B'], undefined]],
  ['at a step that fails', '  intro a b\n  ‸exact a\n  refl', [['A × B'], undefined]],
  ['at one that does not parse', '  intro a b\n  ‸exact (', [['A × B'], undefined]],
  ['at one that waits', '  intro a b\n  exact a\n  ‸refl', [undefined, undefined]],
  ['in a block within a step', '  intro a b\n  exact (a, by { ‸exact b })', [['B'], []]],
] as const;

for (const [title, steps, types] of GOALS)
  test(`the goals ${title}`, (t) => t.deepEqual(read(both(steps)).types, types));

test('a hole, a failed step and the end of a block lead to their open goals', (t) => {
  const found = read('a : Nat = ●.\nb : Bool = ‸●.');
  t.like(found, { open: 1, types: [['Bool'], undefined] });
  t.is(found.goals![0]!.name, '?2');
  t.is(read(both('  intro a b\n  exact ‸a')).open, 0);
  t.is(read(both('  intro a b ‸')).open, 0);
  t.is(read(both('  ‸intro a b')).open, undefined);
});

const TYPES = [
  [both('  intro ‸a b\n  exact (a, b)'), 'A'],
  [both('  intro a b\n  exact ‸(a, b)'), 'A × B'],
  [both('  intro a b\n  exact ‸b'), 'B'],
  ['p (n : Nat) : n + 0 ≃ n = by {\n  induction n\n  case suc k ‸ih { }\n}.', '{k + 0 ≃ k}'],
  ['p (n : Nat) : n ≃ n = by { have h : ‸Nat = 0 }.', '★'],
  ['p (n : Nat) : n + 0 ≃ n = by { calc ‸n + 0 ≃ n }.', 'Nat'],
];

for (const [marked, type] of TYPES)
  test(`type in ${JSON.stringify(marked)}`, (t) => t.is(read(marked).expression?.type, type));

const USES = [
  both('  intro «a» b\n  split ; [exact «‸a» | exact b]'),
  'p (A : ★) : A ➔ A ➔ A = by {\n  intro «‸a»\n  clear «a»\n  intro a\n  exact a\n}.',
  'p (A : ★) (h : A + A) : A = by {\n  cases h as [x | «x»]\n  exact x\n  exact «‸x»\n}.',
  'p (A : ★) : A + A ➔ A = by {\n  intro («x» | x)\n  exact «‸x»\n  exact x\n}.',
  'p (A : ★) («a» : A) : A = by {\n  have a : A = «‸a»\n  exact a\n}.',
  'p (A : ★) : A ➔ A = by {\n  refine λ «x». ?\n  exact «‸x»\n}.',
  'p (A : ★) (a : A) : A = by {\n  rename a «b»\n  exact «‸b»\n}.',
  'p (n : Nat) : Nat = by {\n  cases n\n  case suc «k» { exact «‸k» }\n  exact 0\n}.',
  both('  intro «a» b\n  exact b\n  exact «‸a»'),
  'f : Nat + Nat ➔ Nat | in1 «n» | in2 «n» ➔ «‸n».',
  'p (b : Bool) : b ≃ b = match b eqn «h» { | true ➔ [g = «‸h»] - β | false ➔ [g = «h»] - β }.',
  '«size» (n : Nat) : Nat = n.\n@[measure «‸size»]\nf (n : Nat) : Nat = 0.',
  '«f» : Nat = 0.\np : «f» ≃ 0 = by { unfold «‸f» ; simp [«f»] }.',
  'a = «‸add» 1 2.\nb = 1 «+» 2.\nc = λ add : Nat. add.',
];

for (const marked of USES)
  test(`uses in ${JSON.stringify(marked)}`, (t) =>
    t.is(read(marked.replace(/[«»]/g, '')).uses(), marked.replace('‸', '')));

test('a name leads to the library, to a definition with its comment, and to a header', (t) => {
  const { meaning } = read('n = 1 ‸+ 2.');
  t.like(meaning, { name: 'add', location: { path: join(library, 'Data', 'Nat.ced'), column: 1 } });
  t.like(read('-- One.\nf = 1.\ng = ‸f.').meaning, { doc: 'One.', location: { line: 3 } });
  t.like(read('module M (X : ★).\nT = ‸X.').meaning, { location: { line: 2, column: 11 } });
  t.like(read('import ‸Data.List.').meaning, { kind: 'module', location: { line: 1 } });
});

test('a name that a tactic invented leads to that tactic', (t) => {
  const { meaning, source } = read('p (A : ★) : Π a : A. A = by {\n  intro\n  exact ‸a\n}.');
  t.deepEqual([meaning!.kind, source(meaning!.location)], ['invented', 'intro']);
});

test('widening goes out through the terms to the declaration, with their erasures', (t) => {
  const marked = 'f : ∀ X : ★. X ➔ X = Λ X. λ x. ‸x.';
  const { enclosing, source, expression } = read(marked, 2);
  t.deepEqual(enclosing.map(source), ['x', 'λ x. x', 'Λ X. λ x. x', marked.replace('‸', '')]);
  t.like(expression, { type: '∀ X : ★. X ➔ X', erasure: 'λ x. x' });
});

test('the outline has statements, members and verdicts', (t) => {
  const { module } = read('data D = c | d Nat.\nf (n : Nat) :\n  Nat = ●.\ng : Nat = true.‸');
  t.like(sectionsOf(module), [
    { name: 'Prelude', kind: 'import' },
    { name: 'D', kind: 'data', members: [{ name: 'c', kind: 'constructor' }, { name: 'd' }] },
    { name: 'f', detail: '(n : Nat) : Nat', status: 'holes' },
    { name: 'g', status: 'error' },
  ]);
});

test('a token is classed by what it means where it stands', (t) => {
  const { module, source } = read('{- a\nb -} p (refl : Nat) : Nat = by { exact suc refl + 1 }.‸');
  const classed = (from = 0) => tokensOf(module, from).map((x) => `${source(x)}:${x.class}`);
  const own =
    '{- a\nb -}:comment p:function refl:variable Nat:type Nat:type by:keyword exact:tactic ' +
    'suc:function refl:variable +:operator 1:number';
  t.is(classed().join(' '), `import:keyword Prelude:module ${own}`);
  t.is(classed(IMPORTS.length + 6).join(' '), own);
});

test(':at counts code points, and :source prints a declaration', (t) => {
  const interpreter = start();
  const text = 'import Prelude.\r\n{- 𝒌 -} f (n : Nat) : Nat = suc n.\r\ng : Nat = ●.\r\n';
  interpreter.restore({ text, savedText: text });
  const says = (line: string) => interpreter.run(line).text;
  t.is(says(':at 2:33'), 'n : Nat\n  bound at 2:12');
  t.regex(says(':at 2:29'), /^suc : Nat ➔ Nat\n {2}defined at Data.Nat\.ced:\d+:\d+/);
  t.is(says(':at 3:11'), '● : Nat\n\n?1 : Nat');
  t.is(says(':source f'), 'f (n : Nat) : Nat = suc n.');
  t.is(says(':source'), 'g : Nat = ●.');
  t.regex(says(':source add'), /^add ◂/);
  t.deepEqual(
    [':at', ':at 0:1', ':at 4', ':at 1:99', ':source nope'].map((x) => codeOf(interpreter.run(x))),
    ['usage', 'usage', 'usage', 'ok', 'unknown-name'],
  );
});
