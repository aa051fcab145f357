import test from 'ava';
import { runAll, start } from '../support/interpreter.ts';

const clauses = {
  'b ➔ -- note\n      ?': 'true ➔ -- note\n      ●',
  'b {- one {- two -} -} ➔ {- $& -} ?': 'true ➔ {- one {- two -} -} {- $& -} ●',
  '(-- one -}\n    b) -- two\n    ➔ ?': 'true ➔ -- one -}\n    -- two\n    ●',
};

for (const [clause, first] of Object.entries(clauses)) {
  test(`:split keeps the comments of ${JSON.stringify(clause)}`, (t) => {
    const it = start([`f : Bool ➔ Bool\n  | ${clause}.`, ':split b']);
    t.true(it.snapshot().text.includes(`| ${first}\n  | false ➔ ●.`), it.snapshot().text);
    t.is(runAll(it, ['exact false', 'exact true']).proved?.name, 'f');
    t.true(it.snapshot().text.includes(first.replace('●', 'false')));
  });
}

test(':split keeps a comment when the first case is left out', (t) => {
  const it = start(['f : Bool ➔ Bool\n  | true ➔ true\n  | b ➔ {- note -} ?.', ':split b']);
  t.regex(it.snapshot().text, /\| false ➔ \{- note -\} ●\./);
});

const TYPES = [
  'data Light = red | amber | green.',
  'data Pos : Nat ➔ ★ = pos {n : Nat} : Pos (suc n).',
];

/** The definition, what is split, and the clauses afterwards. */
const exact = [
  ['Π b : Bool. {b ≃ true} ➔ Nat | b, e ➔ ?', 'b', '| true, e ➔ ●'],
  ['Π n : Nat. Pos n ➔ Nat | n, p ➔ ?', 'n', '| suc n, p ➔ ●'],
  ['Light ➔ Nat | l ➔ ? | green ➔ 0', 'l', '| red ➔ ● | amber ➔ ● | green ➔ 0'],
  ['Nat ➔ Nat | n ➔ ? | 1 ➔ 5', 'n', '| 1 ➔ 5 | 0 ➔ ● | suc n ➔ ●'],
  ['Bool ➔ Nat | b ➔ ? | true ➔ 0 | false ➔ 1', 'b', '| true ➔ 0 | false ➔ 1'],
  ['Bool ➔ Nat | true ➔ 0 | false ➔ 1 | b ➔ ?', 'b', '| true ➔ 0 | false ➔ 1'],
  ['Nat ➔ Bool ➔ Nat | 0, b ➔ ? | _, _ ➔ 1', 'b', '| 0, true ➔ ● | 0, false ➔ ● | _, _ ➔ 1'],
  ['Pos 0 ➔ Empty | p ➔ ?', 'p', '| p ➔ match p { }'],
  ['Empty ➔ Nat | e ➔ ?', 'e', '| e ➔ match e { }'],
  ['Π n : Nat. Pos n ➔ Nat | 0, p ➔ ? | suc n, p ➔ n', 'p', '| suc n, p ➔ n'],
] as const;

for (const [definition, subject, after] of exact) {
  test(`:split writes the missing and possible clauses of ${definition}`, (t) => {
    const it = start([...TYPES, `f : ${definition}.`]);
    const reply = runAll(it, [`:split ${subject}`]);
    const text = it.snapshot().text.replace(/\s+/g, ' ').trim();
    t.is(text.slice(text.indexOf('|', text.indexOf('f : '))), `${after}.`);
    t.deepEqual(reply.diagnostics, []);
  });
}
