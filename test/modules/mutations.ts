import fc from 'fast-check';

const PIECES = [
  '●',
  'β',
  '-',
  '·',
  '(',
  ')',
  '.',
  'λ x.',
  'Λ x.',
  'ς',
  '.1',
  '.2',
  '★',
  '{-',
  '-}',
  '--',
  '\n',
  '➔',
  '➾',
  'δ -',
  '_',
];

/** Edits, each of which deletes, replaces, swaps or inserts a word. */
export const edits = fc.array(fc.tuple(fc.nat(5), fc.nat(1e6), fc.nat(1e6)), {
  minLength: 1,
  maxLength: 2,
});

export function mutate(text, chosen) {
  const words = text.match(/--[^\n]*|\s+|[\p{L}\p{N}'_/]+|./gsu);
  const places = words.flatMap((word, i) => (/^(\s|--)/.test(word) ? [] : [i]));
  const names = places.filter((i) => /^[a-z]/i.test(words[i]));
  for (const [how, a, b] of chosen) {
    const [anywhere, name] = [places[a % places.length], a % names.length];
    // A name from nearby is likely to be in scope, so that the mutant gets as far as typing.
    const near = names[Math.max(0, name - 1 - (b % 12))];
    if (how === 0) words[anywhere] = '';
    else if (how === 1) words[anywhere] += ` ${PIECES[b % PIECES.length]} `;
    else if (how === 2) words[names[name]] = '●';
    else if (how === 3) [words[names[name]], words[near]] = [words[near], words[names[name]]];
    else words[names[name]] = words[near];
  }
  return words.join('');
}
