import test from 'ava';
import { printDeclaration, printExpr, printMarked } from '../../src/print/print.ts';
import { printable } from '../../src/print/safe.ts';
import { parseDeclarations, parseExpr } from '../../src/syntax/parse.ts';

for (const text of [
  '∀ X : ★. (X ➔ X) ➾ X ➔ X',
  'λ x. Λ y : A. f ·(F ·A) -e (g x) (λ z. z) (ς e) β{t} [a, b].1',
  '{λ x. x ≃ λ y. y} ➔ a ≠ b',
  'A × (B + C) + Σ x : A. B',
  'A × (Σ x : A. B) ➔ C',
  'ρ+<1 3> ς (e x) @ y. P y - χ (P x) - δ - φ e - f x {u}',
  "μ' n @(λ x : N. P x) { | zero ➔ ?a | suc -e m ➔ ● }",
  "μ' f {(A ➔ B) ≃ μ' (x ➔ y) { }} { }",
  '{x : T = t} - open f - θ<x> e -a (εl- b)',
]) {
  test(`prints ${text}`, (t) => t.is(printExpr(parseExpr(text)), text));
}

for (const lines of [
  [
    'induction : ∀ P : Nat ➔ ★. P zero ➔',
    '    (Π n : Nat. P n ➔ P (suc n)) ➔',
    '    Π n : Nat. P n =',
    '  Λ P. λ base. λ step. λ n.',
    '    eliminate ·P base',
    '      (λ m. λ hypothesis.',
    '         ρ (lemma m) -',
    '         ρ ς hypothesis -',
    '         step m hypothesis)',
    '      n.',
  ],
  [
    'length : List ➔ Nat =',
    '  λ xs.',
    '    μ go. xs {',
    '    | nil ➔ zero',
    '    | cons head tail ➔',
    '        suc (go tail and more)',
    '    }.',
  ],
  [
    'nested =',
    '  ρ (ρ firstEquation -',
    '     ρ secondEquation -',
    '     lastProof) -',
    '  ρ outerEquation -',
    '  β.',
  ],
  [
    'clinging =',
    '  indNat (λ m. λ hypothesis.',
    '      step m (lemma m) hypothesis)',
    '    base n.',
  ],
  ['last =', '  in2 (function firstArgument', '    secondArgument thirdArgument).'],
  ['data Tree (A : ★) : ★ =', '  | leaf : Tree', '  | node : Tree ➔ A ➔ Tree ➔ Tree.'],
]) {
  test(`lays out ${lines[0]}`, (t) => {
    const [declaration] = parseDeclarations(lines.join(' '));
    t.is(printDeclaration(declaration, { width: 40 }), lines.join('\n'));
  });
}

test('later lines keep the indentation given', (t) => {
  const text = printExpr(parseExpr('{first argument ≃ second argument}'), { width: 30, indent: 4 });
  t.is(text, '{first argument\n      ≃ second argument}');
});

test('a level asks for parentheses', (t) => {
  t.is(printExpr(parseExpr('f x'), { level: 'argument' }), '(f x)');
  t.is(printExpr(parseExpr('f x'), { level: 'application' }), 'f x');
});

test('a subtree is marked by identity', (t) => {
  const tree = parseExpr('λ a. λ b. f (g x) (g x) ➔ C');
  const marked = (part) => {
    const { text, start, end } = printMarked(tree, part);
    return `${text.slice(0, start)}«${text.slice(start, end)}»${text.slice(end)}`;
  };
  const { left } = tree.body.body;
  t.is(marked(tree.body), 'λ a. «λ b. f (g x) (g x) ➔ C»');
  t.is(marked(left.fn), 'λ a. λ b. «f (g x)» (g x) ➔ C');
  t.is(marked(left.argument), 'λ a. λ b. f (g x) («g x») ➔ C');
});

test('control characters become visible, one for one', (t) => {
  t.is(printable('a\x1b[2J\r\x7f\x9b\u202e\tλ\n'), 'a␛[2J␍␡�� λ\n');
});
