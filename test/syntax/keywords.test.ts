// A keyword takes no name from anyone. The words are read off the grammars and tables, so that a
// new one is tested as soon as it exists.

import { readFileSync, readdirSync } from 'node:fs';
import test from 'ava';
import { parseDeclarations, parseExpr } from '../../src/syntax/parse.ts';
import { contextual } from '../../src/syntax/phrases.ts';
import { tactics } from '../../src/tactics/table.ts';
import { andUndo, bodyOf, codeOf, runAll, start, typesOf } from '../support/interpreter.ts';

/** Cedille reserves these, and so has every release. The list must not grow. */
const RESERVED = ['module', 'import', 'public', 'as', 'data', 'opaque', 'open', 'close'];

const grammars = new URL('../../grammar/', import.meta.url);
const terminals = readdirSync(grammars).flatMap((file) => {
  const rules = readFileSync(new URL(file, grammars), 'utf8').replace(/^#.*|\{%[^]*?%\}/gm, '');
  return [...rules.matchAll(/["%]([a-z]+)\b/g)].map(([, word]) => word);
});
const words = [
  ...new Set([...terminals, ...contextual, ...tactics.map(({ name }) => name)]),
  ...['try', 'repeat', 'first'],
  // Cedille reserves μ' too. Here it is a name only in a declaration that has no μ' match.
].filter((word) => !RESERVED.includes(word) && word !== "μ'");

const it = start([
  'data B : ★ = | t : B | f : B.',
  'both : Nat ➔ Nat ➔ Nat = λ a. λ b. a.',
  'three : Nat ➔ Nat ➔ Nat ➔ Nat = λ a. λ b. λ c. a.',
]);

/** `§` stands for the word. Each list ends with a line that leaves no goal. */
const USES = {
  'a function': [
    '§ : B ➔ B = λ n. n.',
    "x : B ➔ B = λ n. § (μ' § n { | t ➔ § t | f ➔ § f }).",
    'y (n : B) : B = match (§ n) { | t ➔ § t | f ➔ § (§ f) }.',
    ':prove p : § t ≃ t',
    'unfold §',
    'refl',
  ],
  'a function with parameters': ['§ (n : B) : B = n.', ':eval § t'],
  'a constructor': [
    'data D : ★ = | § : B ➔ D | other : D.',
    'x : D ➔ B | § b ➔ b | other ➔ t.',
    "y : D ➔ D = λ d. μ' d { | § b ➔ § b | other ➔ other }.",
  ],
  'a type': ['§ : ★ = B.', 'x : § ➔ § = λ n : §. n.'],
  'a bound variable': [
    'x : Π § : Nat. {both § § ≃ §} = λ §. β.',
    'y : Nat = [§ = zero] - both § §.',
  ],
  'an argument of a tactic': [
    ':prove p : Π m n : Nat. add m n ≃ add n m',
    'intro § out',
    'apply addComm § out',
    ':prove q : Π m n : Nat. add m n ≃ add n m',
    'intro § out; rewrite addComm § out; refl',
    ':prove r : Π § out : Nat. add § (suc out) ≃ add (suc out) §',
    'intro § out; try apply addComm § (suc out)',
    ':prove s : Π m n : Nat. add n m ≃ add m n',
    'intro § out; exact addComm out §',
  ],
  'a subject': [
    ':prove p : Nat ➔ Nat ➔ Nat',
    'intro § out; cases both § out; exact §',
    ':prove q : Nat ➔ Nat ➔ Nat',
    'intro § out; cases three out § out as k; exact §',
    ':prove r : Π m n k : Nat. k ≃ k',
    'intro § out k; induction k generalizing § out; intros; refl',
    ':prove s : Π n : Nat. n ≃ n',
    'intro §; induction § as § ih; refl',
  ],
  'a hypothesis': [
    ':prove p : Π m n : Nat. m ≃ n ➔ n ≃ m',
    'intro m n §; symmetry in §; have § = §; exact §',
  ],
};

test('the words are found', (t) => {
  for (const word of [
    'in',
    'eqn',
    'match',
    'with',
    'using',
    'only',
    'simp',
    'infixl',
    'if',
    'then',
    'else',
    'private',
    'exists',
  ])
    t.true(words.includes(word), word);
});

for (const [use, lines] of Object.entries(USES)) {
  test(`every keyword can name ${use}`, (t) => {
    const faults = words.flatMap((word) =>
      andUndo(it, () => {
        let reply;
        for (const line of lines.map((each) => each.replaceAll('§', word))) {
          reply = it.run(line);
          if (!reply.ok) return [`${line}\n${reply.text}`];
        }
        return reply.goals.length > 0 ? [`${word} leaves a goal`] : [];
      }),
    );
    t.deepEqual(faults, []);
  });
}

test('a clause still works beside a variable of its name', (t) => {
  const after = (...lines) =>
    andUndo(it, () => {
      runAll(it, [':prove p : Π in eqn at using n : Nat. add n at ≃ in ➔ add n at ≃ in']);
      runAll(it, ['intro in eqn at using n h', ...lines.slice(0, -1)]);
      return it.run(lines.at(-1));
    });
  t.is(after('rewrite addComm n at in h').goals[0].context.at(-1).type, '{at + n ≃ in}');
  t.deepEqual(typesOf(after('rewrite addComm at 1')), ['{at + n ≃ in}']);
  t.is(
    after('cases n eqn e').goals[0].context.find(({ name }) => name === 'e').type,
    '{n ≃ suc m}',
  );
  t.regex(bodyOf(after('symmetry in h; symmetry; exact h')), /λ in/);
});

test('a faulty clause is a syntax error where its word names nothing', (t) => {
  const reply = andUndo(it, () => {
    runAll(it, [':prove p : Nat ➔ Nat', 'intro n']);
    return it.run('cases n eqn e (e)');
  });
  t.is(codeOf(reply), 'syntax');
});

test("`match` before a μ' is a function", (t) => {
  t.like(parseExpr("match μ' n { | t ➔ t }"), {
    fn: { text: 'match' },
    argument: { kind: 'match' },
  });
  t.not(parseDeclarations('x = match σ n { | t ➔ t }.')[0].kind, 'unparsed');
});

test('an induction hypothesis and a restated one have their values, which are not shown', (t) => {
  const reply = andUndo(it, () =>
    runAll(it, [
      'data N : ★ = | Z : N | S : N ➔ N.',
      ':prove p : N ➔ N',
      'intro n; have q = Z; have q = S Z; induction n as k ih; [exact Z | ]',
    ]),
  );
  const [q, ih] = ['q', 'ih'].map((x) => reply.goals[0].context.find(({ name }) => name === x));
  t.like([q, ih], [{ value: 'S Z' }, { value: 'rec k' }]);
  t.notRegex(reply.text, /rec k/);
});

test('a text that had a reading before the words and symbols of definitions keeps it', (t) => {
  const lines = [
    'a (if : Nat ➔ Nat ➔ Nat ➔ Nat ➔ Nat ➔ Nat) (then else : Nat) : Nat = if 1 then 2 else 3.',
    "a' : a (λ _ x _ _ _. x) 7 8 ≃ 7 = β.",
    'b (g : Nat ➔ Nat ➔ B) (eqn h : Nat) : B = match g eqn h { | t ➔ f | f ➔ t }.',
    'infixl 6 ∧ = add.',
    'c : 1 ∧ 2 ≃ 3 = β.',
    'd : Nat = χ Nat - (χ ((Nat ➔ Nat) ➔ Nat) - λ g. g 0) \\and. and.',
    'e : {0 ≃ 0} = β{{x = 0} - λ y. y}.',
  ];
  t.true(andUndo(it, () => runAll(it, lines)).ok);
});
