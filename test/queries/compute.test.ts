import test from 'ava';
import { codeOf, start } from '../support/interpreter.ts';

const OMEGA = '(λ x. x x) (λ x. x x)';
const GROWING = '(λ x. x x x) (λ x. x x x)';

const library = start(
  ['Church.Nat', 'Data.Vec', 'Data.Tree', 'Data.ITree', 'Data.UTree'].map((m) => `:import ${m}`),
);

const answers = (t, interpreter, table: Record<string, string>) => {
  for (const [line, text] of Object.entries(table)) t.is(interpreter.run(line).text, text, line);
};

test(':type and :erase', (t) => {
  answers(t, library, {
    ':type add 1': 'Nat ➔ Nat',
    ':type List': '★ ➔ ★',
    ':erase Λ X : ★. λ x : X. id ·X x': 'λ x. id x',
    ':erase id': 'λ x. x',
    ':erase elimId': 'λ x. subst x\nwhich reduces to λ x. x',
  });
  t.is(library.run(':erase elimId').value, 'λ x. subst x');
});

test(':eval folds values back through their types', (t) => {
  answers(t, library, {
    ':eval mul 7 13': '91',
    ':eval mul 200 200': '40000',
    ':eval pred 1': '0',
    ':eval reverse (map suc (cons 1 (cons 2 nil)))': '[3; 2]',
    ':eval tail (cons 0 nil)': '[]',
    ':eval pair (not true) (in2 ·Nat ·Unit unit)': '(false, in2 unit)',
    ':eval predK (toChurch 3)': 'csuc (csuc czero)',
    ':eval vreplicate 2 true': 'vcons true (vcons true vnil)',
    ':eval mirror (branch (branch tip 1 tip) 2 tip)': 'branch tip 2 (branch tip 1 tip)',
    ':eval inode (λ n. in2 (projR (in1 unit)))': 'inode (λ n. in2 iempty)',
    ':eval leaf (not true)': 'leaf false',
    ':eval addZero 3': 'β',
    ':raw 1':
      'λ alg. alg (λ x. x alg) (λ i. λ j. j (λ alg. alg (λ x. x alg) (λ i. λ j. i (λ x. x))))',
  });
});

test(':eval shows functions by names and matches', (t) => {
  answers(t, library, {
    ':eval add 2': 'λ n. suc (suc n)',
    ':eval suc': 'suc',
    ':eval add': 'λ m. λ n. foldNat suc n m',
    ':eval mirror': 'λ t. μ rec. t { | tip ➔ tip | branch l x r ➔ branch (rec r) x (rec l) }',
  });
});

test(':eval runs a term whose type cannot be inferred, but not an ill-typed one', (t) => {
  answers(t, library, {
    ':eval length nil': '0',
    ':eval reverse nil': '[]',
    ':eval (λ x. suc x) 2': '3',
    ':eval (λ x. x x) (λ y. y)': 'λ y. y',
  });
  t.is(codeOf(library.run(':eval add true 1')), 'type-mismatch');
});

test(":eval folds the user's own encodings, with or without an eliminator", (t) => {
  const own = start([
    'CList : ★ ➔ ★ = λ A : ★. ∀ X : ★. X ➔ (A ➔ X ➔ X) ➔ X.',
    'cnil : ∀ A : ★. CList A = Λ A X. λ n c. n.',
    'ccons : ∀ A : ★. A ➔ CList A ➔ CList A = Λ A. λ x xs. Λ X. λ n c. c x (xs n c).',
    'twice : ∀ A : ★. CList A ➔ CList A = Λ A. λ xs. xs xs (ccons ·A).',
    ':import Mendler ·(LF Bool) (lfimap ·Bool)',
    'Bits : ★ = FixIndM.',
    'end : Bits = inFixIndM (in1 unit).',
    'bit : Bits ➔ Bool ➔ Bits = λ rest b. inFixIndM (in2 (pair b rest)).',
    'one : Bits = bit end true.',
    'data Colour : ★ = | red : Colour | green : Colour.',
    'Point : ★ = Nat × Nat.',
    'origin : Point = pair 0 0.',
  ]);
  answers(t, own, {
    ':eval twice (ccons 5 cnil)': 'ccons 5 (ccons 5 cnil)',
    ':eval bit one (not true)': 'bit (bit end true) false',
    ':eval ite false red green': 'green',
    ':eval origin': '(0, 0)',
  });
});

test('numerals mean the zero and suc in scope', (t) => {
  const own = start([
    'data N : ★ = | zero : N | suc : N ➔ N.',
    'double : N ➔ N = λ n. μ rec. n { | zero ➔ zero | suc k ➔ suc (suc (rec k)) }.',
  ]);
  t.is(own.run(':eval double 21').text, '42');
  t.notRegex(own.run(':eval length (cons true nil)').text, /^\d+$/);
});

test("queries see the focused goal's variables, erased ones too", (t) => {
  const goal = start([
    ':import Data.Tree',
    ':prove t : ∀ A : ★. Π f : A ➔ Nat. Π x : A. Π xs : List A. ∀ n : Nat. Π t : Tree A. Nat',
    'intros',
  ]);
  answers(t, goal, {
    ':type f x': 'Nat',
    ':eval add (suc n) 3': 'suc (n + 3)',
    ':eval pred (suc n)': 'n',
    ':eval map f (cons x xs)': 'f x :: map f xs',
    ':eval mirror (branch t x tip)': 'branch tip x (mirror t)',
    ":eval μ' t { | tip ➔ 1 | branch l y r ➔ add 1 1 }": "μ' t { | tip ➔ 1 | branch l y r ➔ 2 }",
    ':info n': 'n : Nat\n  A local variable, erased.',
  });
  const reply = goal.run(':type suc ●');
  t.false(reply.changed);
  t.is(reply.goals.length, 1);
});

test('an opaque definition stays shut', (t) => {
  t.is(start(['opaque k : Nat = 2.']).run(':eval add 1 k').text, 'suc k');
});

test(':steps shows each step with its rule, and stops at constructors', (t) => {
  answers(t, library, {
    ':steps (λ x. x) (id 1)': '    (λ x. x) (id 1)\nβ   id 1\nid  1\nDone in 2 steps.',
  });
  t.regex(library.run(':steps size tip').text, /\nmatch +zero\nDone in 2 steps/);
  t.regex(library.run(':steps mul 3 3').text, /\n… \d+ more steps …\n\S+ +9\nDone/);
});

test('a term with no normal form ends every query', (t) => {
  const limited = start([], { fuel: 200_000 });
  for (const term of [OMEGA, GROWING, `λ y. y (${GROWING})`]) {
    for (const query of [':eval', ':raw', ':cost']) {
      t.is(codeOf(limited.run(`${query} ${term}`)), 'out-of-fuel', query);
    }
  }
  t.regex(limited.run(`:steps ${OMEGA}`).text, /no normal form/);
  t.regex(limited.run(`:steps ${GROWING}`).text, /No end after/);
  t.is(limited.run(`:eval (λ x y. y) (${OMEGA})`).text, 'λ y. y');
});

test('a query can be cancelled', (t) => {
  let polls = Infinity;
  const interpreter = start([':type zero'], { isCancelled: () => polls-- <= 0 });
  for (const query of [':eval', ':raw', ':cost', ':steps']) {
    polls = 3;
    t.is(codeOf(interpreter.run(`${query} ${GROWING}`)), 'cancelled');
  }
  polls = 3;
  t.is(codeOf(interpreter.run(':search add')), 'cancelled');
});

test('a huge answer is cut, and is no value', (t) => {
  for (const line of [
    ':eval foldNat (cons 7) (nil ·Nat) (mul 70 70)',
    ':eval foldNat (λ t. branch t unit t) (tip ·Unit) 60',
    ':raw mul 70 70',
  ]) {
    const { text, value } = library.run(line);
    t.regex(text, /….*too long/s, line);
    t.true(text.length < 8000);
    t.is(value, undefined);
  }
});

test('bad input is refused at its place', (t) => {
  const placed = (line) => [codeOf(library.run(line)), library.run(line).diagnostics[0].column];
  t.deepEqual(placed(':eval add 1 nope'), ['unknown-name', 13]);
  t.deepEqual(placed(':cost Nat'), ['wrong-sort', 7]);
  t.deepEqual(placed(':type ★'), ['wrong-sort', 7]);
  t.is(codeOf(library.run(':eval')), 'usage');
  t.is(codeOf(library.run(':steps (')), 'syntax');
});
