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
