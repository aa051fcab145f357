// Every way to write each symbol. The lexer, `--ascii` and the input line all read this table.

export interface Spelling {
  readonly symbol: string;
  readonly meaning: string;
  /** Punctuation or a bare word; `--ascii` prints it, or else the first backslash word. */
  readonly ascii?: string;
  /** Written after a backslash, in files and on the input line. */
  readonly words: readonly string[];
  /** Cedille's keys, for the input line only: in a file, `\l` begins a λ that binds `l`. */
  readonly shortcuts?: readonly string[];
  /** Other characters that are read as this symbol. */
  readonly lookAlikes?: string;
}

// prettier-ignore
const symbols: readonly Spelling[] = [
  { symbol: 'λ', meaning: 'function', ascii: '\\', words: ['lambda'], shortcuts: ['l'] },
  { symbol: 'Λ', meaning: 'erased function', ascii: '/\\', words: ['Lambda'], shortcuts: ['L'] },
  { symbol: '∀', meaning: 'erased product', ascii: 'forall', words: ['forall'], shortcuts: ['a'] },
  { symbol: 'Π', meaning: 'dependent product', ascii: 'Pi', words: ['Pi'], shortcuts: ['P'], lookAlikes: '∏' },
  { symbol: 'ι', meaning: 'dependent intersection', ascii: 'iota', words: ['iota'], shortcuts: ['i'], lookAlikes: '℩' },
  { symbol: 'Σ', meaning: 'dependent pair type', words: ['Sigma'], lookAlikes: '∑' },
  { symbol: '➔', meaning: 'function type', ascii: '->', words: ['to', 'arrow'], shortcuts: ['r', '>'], lookAlikes: '→⟶➝➞➜' },
  { symbol: '➾', meaning: 'erased function type', ascii: '=>', words: ['Arrow'], shortcuts: ['-'], lookAlikes: '⇒⟹⇨' },
  { symbol: '≃', meaning: 'equation', ascii: '==', words: ['simeq'], shortcuts: ['='], lookAlikes: '≅⋍' },
  { symbol: '≠', meaning: 'negated equation', ascii: '!=', words: ['neq'], lookAlikes: '≄' },
  { symbol: '×', meaning: 'pair type', words: ['times'], lookAlikes: '⨯✕' },
  { symbol: '★', meaning: 'the kind of types', ascii: '*', words: ['star'], shortcuts: ['s'], lookAlikes: '⋆∗☆' },
  { symbol: '·', meaning: 'type argument', words: ['dot', 'cdot'], shortcuts: ['.'], lookAlikes: '∙⋅•\u0387' },
  { symbol: '◂', meaning: 'has the classifier', words: ['triangle'], shortcuts: ['f'], lookAlikes: '◀◄◁◃⊲' },
  { symbol: '●', meaning: 'hole', ascii: '?', words: ['hole'], shortcuts: ['h'], lookAlikes: '⬤⚫' },
  { symbol: 'β', meaning: 'reflexivity', words: ['beta'], shortcuts: ['b'] },
  { symbol: 'ρ', meaning: 'rewrite', words: ['rho'], shortcuts: ['R'] },
  { symbol: 'φ', meaning: 'cast', words: ['phi'], shortcuts: ['p', 'F'] },
  { symbol: 'ς', meaning: 'symmetry', words: ['sym', 'varsigma'], shortcuts: ['y'] },
  { symbol: 'δ', meaning: 'contradiction', words: ['delta'], shortcuts: ['d'] },
  { symbol: 'χ', meaning: 'annotation', words: ['chi'], shortcuts: ['x'] },
  { symbol: 'ε', meaning: 'reduce both sides', words: ['epsilon'], shortcuts: ['e'] },
  { symbol: 'εl', meaning: 'reduce the left side', words: ['epsilonl'] },
  { symbol: 'εr', meaning: 'reduce the right side', words: ['epsilonr'] },
  { symbol: 'θ', meaning: 'elimination with a motive', words: ['theta'], shortcuts: ['t'] },
  { symbol: 'μ', meaning: 'recursive match', words: ['mu'], shortcuts: ['m'] },
  { symbol: 'σ', meaning: 'match', words: ['sigma'], shortcuts: ['c'] },
  { symbol: '𝒌', meaning: "begins a kind's name", words: ['kind'], shortcuts: ['k'] },
  { symbol: 'ω', meaning: 'letter', words: ['omega'], shortcuts: ['w'] },
];

/**
 * Each of these spellings begins a λ or is a name, wherever that can be read. Operators are told
 * from prefixes by what stands before them, so the lexer leaves all of them to `phrases.ts`.
 */
// prettier-ignore
const notations: readonly Spelling[] = [
  { symbol: '∧', meaning: 'and', ascii: '/\\', words: ['and', 'wedge', 'land'] },
  { symbol: '∨', meaning: 'or', ascii: '\\/', words: ['or', 'vee', 'lor'] },
  { symbol: '↔', meaning: 'if and only if', words: ['iff', 'leftrightarrow'] },
  { symbol: '¬', meaning: 'not', ascii: '~', words: ['not', 'neg', 'lnot'] },
  { symbol: '∃', meaning: 'there exists', ascii: 'exists', words: ['exists'] },
  { symbol: '≤', meaning: 'at most', ascii: '<=', words: ['le', 'leq'] },
  { symbol: '≥', meaning: 'at least', ascii: '>=', words: ['ge', 'geq'] },
  { symbol: '∸', meaning: 'subtraction that stops at zero', words: ['monus'] },
  { symbol: '∈', meaning: 'operator', words: ['in', 'elem'] },
  { symbol: '⦃', meaning: 'opens an inferred argument', ascii: '{{', words: ['llbrace'] },
  { symbol: '⦄', meaning: 'closes it', ascii: '}}', words: ['rrbrace'] },
];

const letters = `αalpha γgamma ζzeta ηeta κkappa νnu ξxi πpi τtau υupsilon ψpsi
  ΓGamma ΔDelta ΘTheta ΞXi ΦPhi ΨPsi ΩOmega`;

export const spellings: readonly Spelling[] = [
  ...symbols,
  ...letters.split(/\s+/).map((s) => ({ symbol: s[0]!, meaning: 'letter', words: [s.slice(1)] })),
  ...Array.from('₀₁₂₃₄₅₆₇₈₉', (symbol, digit) => ({
    symbol,
    meaning: 'subscript',
    words: [`_${String(digit)}`],
  })),
];

const wordsOf = (table: readonly Spelling[]): ReadonlyMap<string, string> =>
  new Map(table.flatMap(({ symbol, words }) => words.map((word) => [word, symbol] as const)));

/** From a backslash word, without its backslash, to the symbol. */
export const backslashWords = wordsOf([...spellings, ...notations]);
export const notationWords = wordsOf(notations);

/** The same for Cedille's shortcuts. */
export const shortcuts: ReadonlyMap<string, string> = new Map(
  spellings.flatMap(({ symbol, shortcuts = [] }) => shortcuts.map((key) => [key, symbol] as const)),
);

/**
 * Other ways to write the library's operators. They are only advised on, since a file may declare
 * such a symbol itself.
 */
export const usualOperators: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '≤': '⩽ ≦ =< \\leqslant',
    '≥': '⩾ ≧ \\geqslant',
    '≠': '\\ne',
    '*': '✱ ✖ \\ast',
    '::': '∷',
    '++': '⧺',
  }).flatMap(([usual, others]) => others.split(' ').map((other) => [other, usual] as const)),
);

const bySymbol = new Map(
  [...spellings, ...notations].map((spelling) => [spelling.symbol, spelling]),
);

/** Undoes the escapes that `toAscii` writes inside names: `\_1`, `\{alpha}` and `\{e9}`. */
export function unescapeName(text: string): string {
  return text.replace(/\\(_\d)|\\\{(\w+)\}/g, (escape, subscript?: string, word?: string) => {
    const known = backslashWords.get(subscript ?? word!);
    if (known && !notationWords.has(word!)) return known;
    const point = /^[\da-f]{2,5}$/.test(word!) ? String.fromCodePoint(parseInt(word!, 16)) : '';
    return /^(?!\p{ASCII})[\p{L}\p{M}]$/u.test(point) ? point : escape;
  });
}

function escapeCharacter(character: string): string {
  const word = bySymbol.get(character)?.words[0] ?? character.codePointAt(0)!.toString(16);
  return word.startsWith('_') ? `\\${word}` : `\\{${word}}`;
}

/** A name, or a letter that is a symbol by itself. */
function wordToAscii(word: string): string {
  const [, head = '', tail = ''] = /^(ε[lr]|.)(['₀-₉-]*)$/u.exec(word) ?? [];
  const spelling = bySymbol.get(head);
  if (!spelling) return word.replace(/\P{ASCII}/gu, escapeCharacter);
  if (tail === '' && spelling.ascii) return spelling.ascii;
  return `\\${spelling.words[0]!}${tail.replace(/[₀-₉]/g, escapeCharacter)}`;
}

// prettier-ignore
const typography: Readonly<Record<string, string>> = {
  '…': '...', '‘': "'", '’': "'", '“': '"', '”': '"', '–': '-', '—': '--', '←': '<-', '→': '->',
  '⊢': '|-', '◂': ':',
};

/** Text in ASCII alone. What the printer wrote still parses to the same tree. */
export function toAscii(text: string): string {
  // `\x.` reads better than `\ x.`, but `\beta.` would be β.
  const tightened = text.replace(
    /(?<![\p{L}\d./?'_~#!₀-₉-])([λΛ]) (?=([a-zA-Z]+|_))/gu,
    (found, binder: string, name: string) =>
      backslashWords.has(name) ? found : bySymbol.get(binder)!.ascii!,
  );
  // `/\ exists k : A.` would be a Λ of two variables.
  return replaceSymbols(tightened.replace(/(?<=∧\s+)∃/g, '\\exists'));
}

function replaceSymbols(text: string): string {
  return text.replace(
    /([\p{L}][\p{L}\p{M}\d₀-₉'~#_!-]*)|\P{ASCII}/gu,
    (found: string, word: string | undefined, offset: number) => {
      if (word !== undefined && /^\p{ASCII}*$/u.test(word)) return word;
      const spelling = bySymbol.get(found);
      if (word === undefined && (!spelling || found in typography)) {
        return typography[found] ?? escapeCharacter(found);
      }
      const before = text[offset - 1] ?? ' ';
      const after = text.slice(offset + found.length, offset + found.length + 2);
      // In a qualified name, a bare backslash word would end the name.
      if (word !== undefined && (/[./?]/.test(before) || /^[./]\p{L}/u.test(after))) {
        return word.replace(/\P{ASCII}/gu, escapeCharacter);
      }
      const ascii =
        word === undefined ? (spelling!.ascii ?? `\\${spelling!.words[0]!}`) : wordToAscii(word);
      return /[a-z]$/.test(ascii) && /^[\p{L}\d_]/u.test(after) ? `${ascii} ` : ascii;
    },
  );
}
