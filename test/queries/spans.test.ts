import { join } from 'node:path';
import test from 'ava';
import { erase } from '../../src/core/erase.ts';
import { show } from '../../src/elaborate/display/display.ts';
import { showType } from '../../src/elaborate/expect.ts';
import { spansOf } from '../../src/queries/reading/scripts.ts';
import { SpanNode } from '../../src/queries/reading/spans.ts';
import { cases, library, newWorkspace } from '../support/checking.ts';

const workspace = newWorkspace();
const path = join(cases, 'scratch.ced');

/** What the tree has at the `‸` of `marked`. */
function at(marked: string, imports = 'import Data.Nat. import Data.List. import Base.Sigma.\n') {
  const text = imports + marked.replace('‸', '');
  const offset = imports.length + marked.indexOf('‸');
  const module = workspace.checkText(path, text);
  const declaration = module.declarations.find(({ end }) => offset < end)!;
  const root = spansOf(workspace, module, declaration);
  const describe = (node) => ({
    node,
    root,
    module,
    text: text.slice(node.start + declaration.offset, node.end + declaration.offset),
    type: node.type && workspace.metered(() => showType(node.context, node.type)),
    erasure: node.term && workspace.metered(() => show(node.context, erase(node.term))),
    parent: () => describe(node.parent),
    /** The text with each reference to the node's target in brackets. */
    uses: () =>
      root
        .references(node.target)
        .map(({ start, end }) => [start + declaration.offset, end + declaration.offset])
        .reduceRight((s, [a, b]) => `${s.slice(0, a)}«${s.slice(a, b)}»${s.slice(b)}`, text)
        .slice(imports.length),
  });
  return describe(root.at(offset - declaration.offset));
}

const TYPES = [
  ['f : Nat ➔ Nat = λ n. suc ‸n.', 'n', 'Nat'],
  ['f : Nat ➔ Nat = λ ‸n. suc n.', 'n', 'Nat'],
  ['‸f : Nat ➔ Nat = λ n. suc n.', 'f', 'Nat ➔ Nat'],
  ['f : ∀ X : ★. X ➔ X = Λ X. ‸λ x. x.', 'λ x. x', 'X ➔ X'],
  ['f : Nat ➔ List ·Nat ➔ Nat = λ ‸x. λ x. 0.', 'x', 'Nat'],
  ['T = ∀ X : ★. ‸Π x : X. X.', 'Π x : X. X', '★'],
  ['T = ‸List ·Nat.', 'List', '★ ➔ ★'],
  ['f (a ‸b : Nat) : Nat = a.', 'b', 'Nat'],
  ['f (‸a b : Nat) : Nat = a.', 'a', 'Nat'],
  ['f = [‸x = 3] - x.', 'x', 'Nat'],
  ['e : Π n : Nat. {‸n ≃ n} = λ n. β.', 'n', 'Nat'],
  ['f : List ·Nat ➔ Nat | nil ➔ 0 | cons x ‸xs ➔ f xs.', 'xs', 'List ·Nat'],
  ['f : List ·Nat ➔ Nat | nil ➔ 0 | cons x‸ xs ➔ f xs.', 'cons x xs', 'List ·Nat'],
  ['f : List ·Nat ➔ Nat | [‸_] ➔ 0 | _ ➔ 1.', '_', 'Nat'],
  ['f (n : Nat) : Nat = match n { | 0 ➔ n | suc k ➔ ‸k }.', 'k', 'Nat'],
  ['data N = z | s N. f (n : N) : N = μ r. n { | z ➔ n | s ‸k ➔ r k }.', 'k', 'Type/r'],
  ['l = [1; ‸2; 3].', '2', 'Nat'],
  ['l : List ·Nat = [1; 2‸; 3].', '[1; 2; 3]', 'List ·Nat'],
  ['n = 1 + 2‸ * 3.', '2 * 3', 'Nat'],
  ['n = 1 ‸+ 2 * 3.', '+', 'Nat ➔ Nat ➔ Nat'],
  ['T = Σ ‸n : Nat. {n ≃ 0}.', 'n', 'Nat'],
  ['𝒌k (X : ★) = ‸X ➔ ★.', 'X', '★'],
  ['data D (A : ★) : ★ = | ‸c : A ➔ D.', 'c', '∀ A : ★. A ➔ D ·A'],
  ['data D : ★ = | c (‸n : Nat) | d.', 'n', 'Nat'],
  ['module M (‸n : Nat).', 'n', 'Nat'],
  ['infixl 6 +++ = ‸add.', 'add', 'Nat ➔ Nat ➔ Nat'],
];

for (const [marked, text, type] of TYPES)
  test(`type in ${marked}`, (t) => t.like(at(marked), { text, type }));

const USES = [
  'f : Nat ➔ Nat ➔ Nat = λ «x». λ y. add «‸x» ((λ x : Nat. x) «x»).',
  'f (‸«n» : Nat) : Nat = match «n» { | 0 ➔ «n» | suc n ➔ n }.',
  'f : Nat ➔ Nat | 0 ➔ 0 | suc «n» ➔ [n = «‸n»] - n.',
  '«f» : Nat ➔ Nat | 0 ➔ 0 | suc n ➔ «‸f» n.',
  '«e» : Nat ➔ Nat | 0 ➔ 0 | suc n ➔ o n with o : Nat ➔ Nat | 0 ➔ 1 | suc n ➔ «‸e» n.',
  'f : Nat ➔ Nat | «‸suc» n ➔ «suc» n | zero ➔ zero.',
  'f (n : Nat) : Nat = μ «r». n { | zero ➔ n | suc k ➔ «‸r» (χ «Type/r» - k) }.',
  'f (a : Nat) (e : {a ≃ 0}) : {a ≃ 0} = ρ e @ «a». {«‸a» ≃ 0} - β.',
  "f (n : Nat) : Nat = μ' n { | suc «‸zero» ➔ «zero» | suc k ➔ k | «zero» ➔ n }.",
  'n = «add» 1 (2 «‸+» 3).',
  'data «D» (A : ★) : ★ = | c : A ➔ «‸D» ➔ «D».',
  'data R : ★ = | mk («n» : Nat) (e : {«‸n» ≃ 0}).',
  'f : Nat ➔ Nat = λ «n». add (missing «n») ((λ n. n) «‸n»).',
  '«f» : Nat ➔ Nat | 0 ➔ ★ | suc n ➔ «‸f» n.',
];

for (const marked of USES)
  test(`uses in ${marked}`, (t) =>
    t.is(at(marked.replace(/[«»]/g, '')).uses(), marked.replace('‸', '')));

test('a name leads to its binder, or to a definition and its file', (t) => {
  const { target } = at('f : Nat ➔ Nat = λ n. ‸n.').node;
  t.true(target instanceof SpanNode && target.role === 'binder');
  t.like(at('n = 1 ‸+ 2.').node.target, { name: 'add', path: join(library, 'Data', 'Nat.ced') });
  t.like(at('a = 0. b = ‸a.').node.target, { name: 'a', path });
});

test("a module's parameter is one target in all its declarations", (t) => {
  const { node, module } = at('module M (X : ★). T = ‸X.', '');
  t.is(spansOf(workspace, module, module.declarations[0]).references(node.target).length, 1);
});

test('the arguments of an import have nodes', (t) => {
  const { text, type } = at('import Mendler ·(λ X : ★. ‸X).', '');
  t.deepEqual([text, type], ['X', '★']);
});

test('a node has its context, its parent and its erasure', (t) => {
  const found = at('f : ∀ X : ★. X ➔ List ·X = Λ X. λ x. cons ·X ‸x (nil ·X).');
  t.deepEqual(
    found.node.context.variables().map(({ name }) => name),
    ['X', 'x'],
  );
  t.like(found.parent(), { text: 'cons ·X x (nil ·X)', erasure: '[x]', type: 'List ·X' });
});

test('an error leaves the types before it, and the type that was due', (t) => {
  t.like(at('f : Nat ➔ Nat = λ n. add ‸n missing.'), { type: 'Nat', erasure: 'n' });
  t.like(at('f : Nat ➔ Nat = λ n. add n ‸missing.'), { type: 'Nat', erasure: undefined });
  t.like(at('f : ‸Nat = ) (.'), { text: 'Nat', type: '★' });
});

test('a tree outlives an edit elsewhere', (t) => {
  const before = workspace.checkText(path, 'A = ∀ X : ★. X.\nB = ∀ Y : ★. Y.\nC = B.\n');
  const after = workspace.checkText(path, before.text.replaceAll('X', 'Long'), before);
  const [old, now] = [before, after].map((each) => spansOf(workspace, each, each.declarations[2]));
  t.true(old === now);
});

test('in real files nodes nest, every name is resolved and every expression is elaborated', (t) => {
  const files = [
    'Data/List.ced',
    'Data/Vec.ced',
    '../test/patterns/Functions.ced',
    '../test/cases/Kit.ced',
  ];
  for (const file of files) {
    const module = workspace.checkFile(join(library, file));
    for (const declaration of module.declarations) {
      const faults = [];
      const visit = (node) => {
        const text = module.text.slice(
          node.start + declaration.offset,
          node.end + declaration.offset,
        );
        const isClauses = node.syntax.scrutinees?.length === 0;
        if (node.role === 'expression' && !isClauses && !node.term) faults.push(`term ${text}`);
        if (node.role === 'binder' && !node.target) faults.push(`binder ${text}`);
        if (node.syntax.kind === 'name' && text !== '_' && !node.target)
          faults.push(`name ${text}`);
        let end = node.start;
        for (const child of node.children) {
          if (child.start < end || child.end > node.end) faults.push(`nesting ${text}`);
          end = child.end;
          visit(child);
        }
      };
      visit(spansOf(workspace, module, declaration));
      t.deepEqual(faults, [], file);
    }
  }
});
