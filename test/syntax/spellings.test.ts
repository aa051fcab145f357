import { readFileSync } from 'node:fs';
import test from 'ava';
import { Scanner } from '../../src/syntax/lexer.ts';
import { backslashWords, shortcuts, spellings, toAscii } from '../../src/syntax/spellings.ts';

const typeOf = (text: string) => new Scanner(text, 0).next().type;

test('each backslash word and look-alike is read as its symbol', (t) => {
  for (const { symbol, words, lookAlikes = '', meaning } of spellings) {
    if (meaning === 'subscript') continue;
    for (const word of words) t.is(typeOf(`\\${word}`), typeOf(symbol), word);
    for (const other of lookAlikes) t.is(typeOf(other), symbol, other);
  }
});

test('no word or shortcut has two meanings', (t) => {
  const all = spellings.flatMap(({ words, shortcuts = [] }) => [...words, ...shortcuts]);
  t.is(new Set(all).size, all.length);
  t.is(backslashWords.get('sym'), 'ς');
  t.is(shortcuts.get('r'), '➔');
});

for (const [text, ascii] of [
  [
    '∀ X : ★. Π x : X. ι y : X. {x ≃ y} ➔ X ➾ X',
    'forall X : *. Pi x : X. iota y : X. {x == y} -> X => X',
  ],
  ['Λ X. λ x. λ beta. f ·X ●', String.raw`/\X. \x. \ beta. f \dot X ?`],
  ['ρ ς (π₁ x₂) - β', String.raw`\rho \sym (\pi\_1 x\_2) - \beta`],
  ['𝒌a M.α café', String.raw`\{kind}a M.\{alpha} caf\{e9}`],
]) {
  test(`${text} in ASCII`, (t) => t.is(toAscii(text), ascii));
}

test('the manual lists each spelling of each symbol', (t) => {
  const manual = readFileSync(new URL('../../docs/syntax.md', import.meta.url), 'utf8');
  for (const { symbol, meaning, words, shortcuts = [], lookAlikes = '' } of spellings) {
    if (meaning === 'letter' || meaning === 'subscript') continue;
    const row = manual
      .split('\n')
      .find((line) => line.includes(`| ${meaning} `) && line.startsWith(`| \`${symbol}\` `));
    const all = [...[...words, ...shortcuts].map((word) => `\\${word}`), ...lookAlikes];
    for (const each of all) t.true(row.includes(`\`${each}\``), each);
  }
});
