// Undoes what typesetting and word processors do to text, before the lexer sees it.

/** A stretch of a source text, ready for the lexer. */
export interface CleanText {
  readonly text: string;
  /** Where the stretch begins in `text`; it runs to the end. */
  readonly from: number;
  /** For each offset in `text`, the source's span of that character. Absent if they agree. */
  readonly origin?: { readonly starts: Uint32Array; readonly ends: Uint32Array };
}

const replacements: readonly (readonly [pattern: string, clean: string | undefined])[] = [
  // Soft hyphen, zero-width characters, direction marks, variation selectors, byte order mark.
  ['[\\u00ad\\u200b-\\u200f\\u2060-\\u2064\\ufe00-\\ufe0f\\ufeff]', ''],
  ['[\\u0085\\u00a0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000]', ' '],
  ['[\\u2010-\\u2013\\u2212]', '-'],
  ['\\u2014', '--'],
  ['[\\u00b4\\u02b9\\u02bc\\u2018\\u2019\\u2032]', "'"],
  ['\\u2033', "''"],
  ['\\u2034', "'''"],
  // TeX's asterisk, which like `*` is the operator after an operand, and else ★.
  ['\\u2217', '*'],
  ['\\u2236', ':'],
  ['\\u2223', '|'],
  ['\\u223c', '~'],
  ['\\u27e8', '<'],
  ['\\u27e9', '>'],
  ['\\u2206', 'Δ'],
  // TeX sets ≠ as a stroke and an equals sign.
  ['=\\u0338|\\u0338=', '≠'],
  // The rest have a compatibility form: the micro sign, Greek variants, ligatures, full-width
  // forms, and the mathematical alphabets other than the 𝒌 of kinds.
  [
    '[\\u00b5\\u03d0\\u03d1\\u03d5\\u03f1\\u03f5\\u210e\\u2126\\ufb00-\\ufb06\\uff01-\\uff5e]',
    undefined,
  ],
  ['\\ud835(?!\\udc8c)[\\udc00-\\udfff]', undefined],
];

const unclean = new RegExp(replacements.map(([pattern]) => `(${pattern})`).join('|'), 'g');
// One character class is much quicker to search for.
const suspect =
  /[\u0085-\u00b5\u02b9-\u0338\u03d0-\u03f5\u1680\u2000-\u2064\u210e\u2126\u2206\u2212\u2217\u2223\u2236\u223c\u27e8\u27e9\u3000\ud835\ufb00-\uff5e]/;

export function clean(source: string, from: number, to: number): CleanText {
  const stretch = source.slice(from, to);
  if (!suspect.test(stretch) || stretch.search(unclean) < 0) {
    return { text: source.slice(0, to), from };
  }
  // No replacement is more than three times as long as what it replaces.
  const starts = new Uint32Array(3 * stretch.length + 1);
  const ends = new Uint32Array(starts.length);
  let length = 0;
  let copied = 0;
  const copyUpTo = (offset: number): void => {
    for (; copied < offset; copied++) {
      starts[length] = from + copied;
      ends[length++] = from + copied + 1;
    }
  };
  const text = stretch.replace(unclean, (found: string, ...rest: unknown[]) => {
    const replacement = replacements[rest.indexOf(found)]![1] ?? found.normalize('NFKC');
    copyUpTo(rest[replacements.length] as number);
    starts.fill(from + copied, length, length + replacement.length);
    copied += found.length;
    ends.fill(from + copied, length, (length += replacement.length));
    return replacement;
  });
  copyUpTo(stretch.length);
  starts[length] = to;
  return { text, from: 0, origin: { starts, ends } };
}
