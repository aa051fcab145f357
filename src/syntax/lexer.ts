import moo from 'moo';
import { detached } from './difference.ts';
import { backslashWords, notationWords, spellings, unescapeName } from './spellings.ts';
import type { Block, Span } from './tree.ts';

export interface Token {
  /** A symbol in its usual spelling, a keyword, or a class such as `name`; `end` ends the text. */
  type: string;
  /** In its usual spelling. */
  text: string;
  start: number;
  end: number;
  /** Its place among the tokens that are parsed together. */
  index: number;
  /** For a `block`, which is one token. */
  block?: Block;
}

// Explicit ranges, since Unicode property classes take milliseconds to compile: Latin, Greek,
// Cyrillic, the double-struck capitals, kana, Han and Hangul.
const letter = 'a-zA-Zα-ωΑ-ΩÀ-ÖØ-öø-ɏΆΈ-ΐΪ-ΰϊ-ώЀ-ӿḀ-ỿℂℍℕℙℚℝℤℓぁ-ゖァ-ヺ一-鿿가-힣';
const escape = String.raw`\\\{\w+\}`;
// A hyphen belongs to a name unless it begins `->`.
const rest = String.raw`(?:[\u0300-\u036f${letter}0-9₀-₉~#_'!]|-(?!>)|\\_\d|${escape})*`;
const segment = `(?:[${letter}]|𝒌|${escape})${rest}`;
const pattern = (source: string): RegExp => new RegExp(source, 'u');

const symbolOf = new Map<string, string>([['←', '<-']]);
for (const { symbol, ascii, lookAlikes = '' } of spellings) {
  if (!pattern(`^${segment}|[₀-₉]`).test(symbol)) symbolOf.set(symbol, symbol);
  if (ascii && /^\W+$/.test(ascii) && symbol !== '●') symbolOf.set(ascii, symbol);
  for (const lookAlike of lookAlikes) symbolOf.set(lookAlike, symbol);
}

const lexer = moo.compile({
  // Moo looks single characters up in a table, so these must begin no longer token.
  punctuation: Array.from('()[]}:,@|+;>⦃⦄'),
  word: pattern(`${segment}(?:[./]${segment})*`),
  view: /\.\d+/u,
  number: /\d+/u,
  hole: pattern(`\\?(?:\\?(?=[${letter}]))?${rest}`),
  backslashWord: pattern(String.raw`\\[a-zA-Z]${rest}`),
  symbol: pattern([...symbolOf.keys()].map((s) => s.replace(/[\\*]/g, '\\$&')).join('|')),
  operator: /\{\^|\^\}|<-|[{.=<_-]/u,
  stray: { match: /[^]/u, lineBreaks: true },
}) as moo.Lexer & { index: number };

const path = new RegExp(
  String.raw`(?:\.\.?/)*(?:${segment}|\d)(?:/(?:\.\./)*${rest}|\.${segment})*`,
  'uy',
);
const asciiOperator = /(?:[*+<>=:&%$^~|!]|\/(?!\\)|-(?!-))+/y;
/** These have a use in the language, also before a `*` or a bar that follows with no space. */
const reservedSymbols = /^(?:[-+|]|:=|!=|<-|(?:[:=]|[-=]>|==)(?:\*.*)?|=\|.*)$/;
/** What is left of such a symbol's ASCII spelling is its code point, as in `\{2295}`. */
const escapedSymbol = /^\\\{([\da-f]{2,5})\}$/;
const isOperatorSymbol = (text: string): boolean =>
  /^(?!\p{ASCII})[\p{Sm}\p{So}]$/u.test(text) && !symbolOf.has(text);
const ORDER_SYMBOLS = new Map([
  ['<=', '≤'],
  ['>=', '≥'],
]);
const notation = /\\([a-z]+)(?![\w'])|\/\\|\\\/|[~¬∃]/y;
const SIGNS: Readonly<Record<string, string>> = { '/\\': '∧', '\\/': '∨', '~': '¬' };
const commentBracket = /\{-|-\}/g;
const lineEnd = /[\n\r]/g;

/** The words that are never names. */
const keywords = new Map<string, string>([
  ...'module import public as data opaque open close λ Λ Π ι β ρ φ ς δ χ θ μ'
    .split(' ')
    .map((word) => [word, word] as const),
  ...['ε', 'ε-', 'εl', 'εl-', 'εr', 'εr-'].map((word) => [word, 'ε'] as const),
]);

/** Symbols that can stand before a full stop; any other `\word.` is a λ that binds `word`. */
const standsAlone = pattern(`^(?![λΛΠιρφςδχθμε])(?:[★●]|${segment})`);

function typeOfWord(text: string): string {
  const keyword = keywords.get(text);
  if (keyword !== undefined) return keyword;
  if (text.includes('.') || text.includes('/')) return 'qualified';
  return text.startsWith('𝒌') ? 'kindName' : 'name';
}

/** The tokens of a text, without its spaces and comments. Set `position` to read from elsewhere. */
export class Scanner {
  readonly text: string;
  position: number;
  private readonly verbatim: (offset: number) => boolean;

  /** `verbatim` says whether the two characters at an offset were typed so, not cleaned up. */
  constructor(text: string, position: number, verbatim: (offset: number) => boolean = () => true) {
    this.verbatim = verbatim;
    this.text = text;
    this.position = position;
  }

  next(): Token {
    if (!this.skipSpace()) {
      const token = this.take('unclosedComment', '{-', 2);
      this.position = this.text.length;
      return token;
    }
    lexer.reset(this.text);
    lexer.index = this.position;
    const found = lexer.next();
    if (!found) return this.take('end', '', 0);
    const { type, text } = found;
    switch (type) {
      case 'word':
        return this.word(text, text.length);
      case 'punctuation':
      case 'operator':
        return this.take(text === '_' ? 'name' : text, text, text.length);
      case 'symbol': {
        const symbol = symbolOf.get(text)!;
        return this.take(symbol, symbol, text.length);
      }
      case 'hole':
        return this.take('●', unescapeName(text), text.length);
      case 'backslashWord':
        return this.backslashWord(text);
      default:
        return this.take(type!, text, text.length);
    }
  }

  /** For looking ahead: the type of the next token, where `::` is not taken for a colon. */
  nextType(): string {
    const token = this.next();
    const mayBeOperator = token.type === ':' || token.type === '=';
    return ((mayBeOperator && this.asOperator(token)) || token).type;
  }

  /** The next token where a module's path may stand. */
  nextPath(): Token {
    const token = this.next();
    if (token.type === 'public' || token.type === 'unclosedComment') return token;
    path.lastIndex = token.start;
    const text = path.exec(this.text)?.[0];
    if (text === undefined || keywords.has(text)) return token;
    this.position = token.start;
    return this.take('path', unescapeName(text), text.length);
  }

  /** The operator that begins where `token` does, if one does. Reading goes on after it. */
  asOperator(token: Token): Token | undefined {
    if (token.type === '^}') return undefined;
    let symbol: string | undefined;
    let length = token.end - token.start;
    if (token.type === 'stray') {
      const code = escapedSymbol.exec(token.text)?.[1];
      symbol = code ? String.fromCodePoint(parseInt(code, 16)) : token.text;
    }
    if (symbol === undefined || !isOperatorSymbol(symbol)) {
      asciiOperator.lastIndex = token.start;
      symbol = asciiOperator.exec(this.text)?.[0];
      if (symbol === undefined || reservedSymbols.test(symbol)) return undefined;
      length = symbol.length;
    }
    this.position = token.start;
    return this.take('infix', ORDER_SYMBOLS.get(symbol) ?? symbol, length);
  }

  /** The symbol of `notations` that is spelt from where `token` begins. Reading goes on after it. */
  asNotation(token: Token): Token | undefined {
    notation.lastIndex = token.start;
    const [text, word] = notation.exec(this.text) ?? [];
    const symbol = word ? notationWords.get(word) : text && (SIGNS[text] ?? text);
    if (!symbol) return undefined;
    this.position = token.start;
    return this.take(symbol, symbol, text!.length);
  }

  /** Whether `brace` begins a `{{` that a `}}` closes, which no text of Cedille's has. */
  isDoubled(brace: Token): boolean {
    if (brace.type !== '{' || this.text[brace.end] !== '{') return false;
    const ahead = new Scanner(this.text, brace.end);
    for (let depth = 0; ;) {
      const { type, end } = ahead.next();
      if (type === '{') depth++;
      if (type === 'end' || (type === '}' && --depth === 0)) return this.text[end] === '}';
    }
  }

  /** The brace and its twin, as `symbol`. */
  doubled({ start }: Token, symbol: string): Token {
    this.position = start;
    return this.take(symbol, symbol, 2);
  }

  /** Reads the first `length` units of a token as a word, and goes on after them. */
  cut(token: Token, length: number): Token {
    this.position = token.start;
    return this.word(this.text.slice(token.start, token.start + length), length);
  }

  private take(type: string, text: string, length: number): Token {
    const start = this.position;
    return { type, text: detached(text), start, end: (this.position += length), index: 0 };
  }

  private word(written: string, length: number): Token {
    if (!written.includes('\\')) return this.take(typeOfWord(written), written, length);
    const text = unescapeName(written);
    return this.take(text.includes('\\') ? 'stray' : typeOfWord(text), text, length);
  }

  private backslashWord(text: string): Token {
    const word = /[a-zA-Z]+/.exec(text)![0];
    const symbol = backslashWords.get(word);
    const tail = text.slice(1 + word.length);
    const binds =
      symbol === undefined ||
      notationWords.has(word) ||
      /^[\d_]/.test(tail) ||
      (this.text[this.position + text.length] === '.' && !standsAlone.test(symbol));
    if (binds) return this.take('λ', 'λ', 1);
    if (symbolOf.has(symbol)) return this.take(symbol, symbol, 1 + word.length);
    return this.word(symbol + tail, text.length);
  }

  /** False at a comment that never closes. */
  private skipSpace(): boolean {
    const { text } = this;
    while (this.position < text.length) {
      const code = text.charCodeAt(this.position);
      if (code === 32 || (code >= 9 && code <= 13)) {
        this.position++;
      } else if (code === 45 && text.startsWith('--', this.position)) {
        lineEnd.lastIndex = this.position;
        this.position = lineEnd.exec(text)?.index ?? text.length;
      } else if (code === 123 && text.startsWith('{-', this.position)) {
        if (!this.skipBlockComment()) return false;
      } else {
        break;
      }
    }
    return true;
  }

  private skipBlockComment(): boolean {
    // In a comment that Cedille would read, a dash beside a brace is only prose.
    const strict = this.verbatim(this.position);
    commentBracket.lastIndex = this.position + 2;
    for (let depth = 1; depth > 0;) {
      const bracket = commentBracket.exec(this.text);
      if (!bracket) return false;
      if (!strict || this.verbatim(bracket.index)) depth += bracket[0] === '{-' ? 1 : -1;
    }
    this.position = commentBracket.lastIndex;
    return true;
  }
}

/** The comments of a text, each with the space after it, which ends a line comment. */
export function commentsIn(source: string): string {
  const scanner = new Scanner(source, 0);
  let comments = '';
  while (scanner.position < source.length) {
    const { position } = scanner;
    comments += source.slice(position, scanner.next().start).trimStart();
  }
  return comments;
}

export function* tokensIn(text: string, { start, end }: Span): Generator<Token> {
  const scanner = new Scanner(text, start);
  for (
    let token = scanner.next();
    token.type !== 'end' && token.start < end;
    token = scanner.next()
  )
    yield token;
}
