// Decides the role of each token that has several, from the constructs that are open around it.
// Cedille settles these by having three grammars, for terms, types and kinds; settling them here
// lets one grammar serve, without ambiguity. Nothing is rejected here: that is the grammar's job.

import { mayBeEquation, readBlock } from './blocks.ts';
import { limits, overLimit, SyntaxFailure, tooDeep } from './failure.ts';
import type { Scanner, Token } from './lexer.ts';
import { FIXITY_WORDS } from './operators.ts';
import {
  beginsDeclaration,
  bindsNames,
  definesName,
  endOfNames,
  leadsToBrace,
  leadsToDeclaration,
  leadsToEquals,
  leadsToThen,
  patternTypes,
  signOfDefinition,
  type Reader,
} from './signs.ts';

/**
 * Guesses that the tokens nearby cannot confirm. If a parse fails, they are tried the other way,
 * lowest first. A new keyword gives way before an old one, so that no text changes its meaning.
 */
const Guess = {
  IfIsKeyword: 1,
  LetTakesPattern: 2,
  ExistsIsKeyword: 4,
  LetIsKeyword: 8,
  SigmaIsKeyword: 16,
  MatchIsKeyword: 32,
  MuPrimeIsKeyword: 64,
  /** The `A.B` of `Π x : A.B` is one name. */
  DotQualifies: 128,
  /** `by {a ≃ b}` applies a variable to an equation. */
  ByIsName: 256,
  /** `A \and B.` applies `A` to a λ. */
  BackslashBinds: 512,
};

/** Gives a name the type of a command's keyword, or a brace that of a block; or leaves it. */
export type Keywords = (token: Token, before: readonly Token[]) => string | undefined;

export interface Reading {
  /** Stop after the full stop that ends a declaration. */
  readonly declaration: boolean;
  /** The guesses to make the other way. */
  readonly reversed: number;
  /** Stop after this many tokens at most. */
  readonly length: number;
  readonly keywords?: Keywords | undefined;
}

export interface Phrase {
  readonly tokens: Token[];
  readonly guesses: number;
  /** The index of the first `=` that is inside nothing. */
  readonly equals: number | undefined;
  readonly failure: SyntaxFailure | undefined;
}

/** What an open construct waits for; a token is a brace that may turn out to hold an equation. */
type Frame =
  | ')'
  | ']'
  | '}'
  | '⦄'
  | '>'
  | 'names'
  | '.'
  | 'dash'
  | 'in'
  | 'erasure'
  | 'cases'
  | 'then'
  | 'else'
  | Token;

const quantifiers = new Map([
  ['forall', '∀'],
  ['Pi', 'Π'],
  ['iota', 'ι'],
  ['Σ', 'Σ'],
]);
/** The words that are keywords in some places, and names in all others. */
export const contextual = new Set([
  ...quantifiers.keys(),
  ...FIXITY_WORDS.keys(),
  ...[
    'let',
    'in',
    'σ',
    "μ'",
    'match',
    'with',
    'by',
    'if',
    'then',
    'else',
    'eqn',
    'exists',
    'private',
  ],
]);
export const operandEnds = new Set(
  'name qualified kindName number view ★ ● β ) ] } ^} ⦄ block'.split(' '),
);

export function readPhrase(scanner: Scanner, reading: Reading): Phrase {
  return new PhraseReader(scanner, reading).read();
}

class PhraseReader {
  private readonly scanner: Scanner;
  private readonly reading: Reading;
  private readonly tokens: Token[] = [];
  private readonly frames: Frame[] = [];
  private top: Frame | undefined = undefined;
  private previous = '';
  private guesses = 0;
  private equals: number | undefined = undefined;
  private hasClauses = false;
  private isAttributeOpen = false;
  /** For each open `<`, whether it follows a β; and the index of the last `>` that closed one. */
  private readonly angles: boolean[] = [];
  private betaEnd: number | undefined = undefined;

  constructor(scanner: Scanner, reading: Reading) {
    this.scanner = scanner;
    this.reading = reading;
  }

  read(): Phrase {
    const { tokens } = this;
    let failure: SyntaxFailure | undefined;
    for (let token = this.next(); token.type !== 'end'; token = this.next()) {
      token.index = tokens.length;
      const stop = token.type === '.' && this.top !== '.' && this.top !== 'names';
      if (token.type === '{' && this.atBlock(token)) failure = this.takeBlock(token);
      else this.assignRole(token);
      tokens.push(token);
      this.previous = token.type;
      if ((stop && this.reading.declaration) || tokens.length === this.reading.length) break;
      // No level of nesting opens more than two frames.
      if (this.frames.length > 2 * limits.depth) failure = tooDeep(token);
      if (tokens.length > limits.tokens) {
        failure = overLimit(token, 'this declaration is too long', limits.tokens, 'tokens');
      }
      if (failure) break;
    }
    return { tokens, guesses: this.guesses, equals: this.equals, failure };
  }

  /** The next token, cut short where the longest match would swallow a binder's full stop. */
  private next(): Token {
    const { scanner, top, previous } = this;
    if (previous === 'import' || previous === 'public') return scanner.nextPath();
    const token = scanner.next();
    if (scanner.isDoubled(token) && this.atImplicit(token)) return scanner.doubled(token, '⦃');
    if (top === '⦄' && scanner.text.startsWith('}}', token.start))
      return scanner.doubled(token, top);
    const isName = token.type === 'name' || token.type === 'qualified';
    const operator =
      !isName && (this.notation(token) ?? (this.mayBeOperator(token) && scanner.asOperator(token)));
    if (operator) return operator;
    if (top === '>' && isName && scanner.text.startsWith('->', token.end)) {
      // In `β<x->`, Cedille reads the name `x-`.
      return scanner.cut(token, token.end - token.start + 1);
    } else if (token.type === 'qualified' || token.type === 'view') {
      const dot = scanner.text.slice(token.start, token.end).indexOf('.');
      if (dot >= 0 && (top === 'names' || (top === '.' && !this.guess(Guess.DotQualifies)))) {
        return dot > 0 ? scanner.cut(token, dot) : { ...scanner.cut(token, 1), type: '.' };
      }
    } else if (
      top === 'names' &&
      token.text === '_' &&
      /[a-z]/i.test(scanner.text[token.end] ?? '')
    ) {
      // Cedille reads `_x` as two tokens, which here would silently bind two variables.
      return { ...token, type: 'underscored', end: scanner.next().end };
    }
    return token;
  }

  /** The operator, prefix or bracket that `token` is, or begins a spelling of. */
  private notation(token: Token): Token | undefined {
    const { scanner } = this;
    if (this.top === 'names' || !['λ', 'Λ', 'stray'].includes(token.type)) return undefined;
    const { position } = scanner;
    const found = scanner.asNotation(token);
    if (!found) return undefined;
    const end = scanner.position;
    scanner.position = position;
    const isPrefix = found.type === '¬' || found.type === '∃';
    const isBracket = found.type === '⦃' || found.type === '⦄';
    if (!isBracket && isPrefix === this.afterOperand()) return undefined;
    const mayBind = token.type !== 'stray' && this.peek((next) => endOfNames(next, '.', ':'));
    if (mayBind && this.guess(Guess.BackslashBinds)) return undefined;
    scanner.position = end;
    return isPrefix || isBracket ? found : { ...found, type: 'infix' };
  }

  /** After the first brace of `{{`. Where one brace is due, the second may begin an equation. */
  private atImplicit(brace: Token): boolean {
    if (!this.afterOperand() || this.atBlock(brace)) return false;
    const isBraceDue = this.afterBeta() || this.top === 'erasure' || this.top === ']';
    return !isBraceDue || !this.peek((next) => next() === '{' && mayBeEquation(this.scanner));
  }

  private atBlock(brace: Token): boolean {
    const isAfterBy = this.previous === 'by' || this.previous === 'decreasing';
    return isAfterBy || this.reading.keywords?.(brace, this.tokens) === 'block';
  }

  /** Makes `brace` the token of its whole block. */
  private takeBlock(brace: Token): SyntaxFailure | undefined {
    const { scanner } = this;
    const isDeclaration = (token: Token): boolean => {
      const { position } = scanner;
      const found = this.reading.declaration && beginsDeclaration(scanner, token);
      scanner.position = position;
      return !!found;
    };
    const found = readBlock(scanner, brace, isDeclaration);
    if (!found) return new SyntaxFailure(brace, 'this block is never closed; end it with `}`');
    Object.assign(brace, {
      type: 'block',
      end: found.end,
      block: { ...found, start: brace.start },
    });
    return undefined;
  }

  private mayBeOperator({ type, end }: Token): boolean {
    if (this.top === 'names' || !this.afterOperand()) return false;
    if (type === '<' && this.previous === 'β') return this.scanner.text[end] === '=';
    return type !== '>' || this.top !== '>';
  }

  private assignRole(token: Token): void {
    const { top } = this;
    if (token.type === 'name') {
      if (top === 'names') return;
      const keyword = this.reading.keywords?.(token, this.tokens);
      if (keyword !== undefined) token.type = keyword;
      else if (contextual.has(token.text)) token.type = this.roleOfWord(token.text);
      else return;
    }
    switch (token.type) {
      case '(':
        this.open(')');
        break;
      case '⦃':
        this.open('⦄');
        break;
      case '{^':
        this.open('}');
        break;
      case '[':
        if (top === undefined) this.isAttributeOpen = this.previous === '@';
        if (this.atDefinition()) this.open('dash');
        this.open(']');
        break;
      case '{':
        this.openBrace(token);
        break;
      case '<':
        this.angles.push(this.previous === 'β');
        this.open('>');
        break;
      case '>':
        if (this.angles.pop()) this.betaEnd = token.index;
        this.close();
        break;
      case ')':
      case ']':
      case '}':
      case '^}':
      case '⦄':
      case 'in':
      case 'else':
        this.close();
        break;
      case 'if':
        this.open('then');
        break;
      case 'then':
        this.top = 'else';
        break;
      case 'μ':
        this.open('cases');
        this.open('names');
        break;
      case 'σ':
      case 'match':
        this.open('cases');
        break;
      case 'λ':
      case 'Λ':
      case 'Π':
      case '∀':
      case 'ι':
      case 'Σ':
      case '∃':
        this.open('names');
        break;
      case '@':
        if (top !== 'cases' && !this.peek((next) => next() === '[')) this.open('names');
        break;
      case ':':
        if (top === 'names') this.top = '.';
        break;
      case '.':
        if (top === 'names' || top === '.') this.close();
        break;
      case 'φ':
        this.open('erasure');
        this.open('dash');
        break;
      case 'ρ':
      case 'χ':
      case 'δ':
      case 'open':
      case 'close':
        this.open('dash');
        break;
      case '-':
        if (top !== 'dash') break;
        token.type = 'dash';
        this.close();
        break;
      case 'let':
      case 'letPattern':
        this.open('in');
        break;
      case '≃':
      case '≠':
        if (typeof top !== 'object') break;
        top.type = 'equation';
        this.top = '}';
        token.type = 'relation';
        break;
      case '=':
        if (top === undefined) this.equals ??= token.index;
        break;
      case '|':
        this.hasClauses ||= top === undefined;
        break;
    }
  }

  private roleOfWord(word: string): string {
    if (word === 'σ') return this.guess(Guess.SigmaIsKeyword) ? 'σ' : 'name';
    if (word === "μ'") return this.guess(Guess.MuPrimeIsKeyword) ? 'σ' : 'name';
    const afterOperand = this.afterOperand();
    if (word === 'in' || word === 'then' || word === 'else')
      return afterOperand && this.top === word ? word : 'name';
    if (word === 'eqn') return afterOperand && this.atEquationName() ? 'remember' : 'name';
    if (word === 'private') return this.atStart() && this.peek(leadsToDeclaration) ? word : 'name';
    if (word === 'with') return this.atFurtherDefinition() ? 'with' : 'name';
    if (word === 'by' && afterOperand && this.inAttribute())
      return this.peek((next) => next() === '{') ? 'decreasing' : 'name';
    if (afterOperand) return 'name';
    const isFirst = this.atStart();
    if (word === 'if')
      return this.peek(() => leadsToThen(this.scanner)) && this.guess(Guess.IfIsKeyword)
        ? word
        : 'name';
    if (word === 'exists') return this.atExists() ? '∃' : 'name';
    if (word === 'by') return this.atSteps() ? word : 'name';
    if (word === 'match')
      return !isFirst && this.peek(leadsToBrace) && this.guess(Guess.MatchIsKeyword)
        ? word
        : 'name';
    if (FIXITY_WORDS.has(word))
      return isFirst && this.peek((next) => next() === 'number') ? 'fixity' : 'name';
    if (word === 'let') {
      if (this.atDefinition()) return this.guess(Guess.LetIsKeyword) ? 'let' : 'name';
      const atPattern = this.peek(() => leadsToEquals(this.scanner));
      return atPattern && this.guess(Guess.LetTakesPattern) ? 'letPattern' : 'name';
    }
    return this.peek(bindsNames) ? quantifiers.get(word)! : 'name';
  }

  /** Whether the one bracket that is open is that of `@[`. */
  private inAttribute(): boolean {
    return this.top === ']' && this.frames.length === 0 && this.isAttributeOpen;
  }

  /** Whether only modifiers of a declaration have been read. */
  private atStart(): boolean {
    const { tokens, previous } = this;
    if (!this.reading.declaration || this.top !== undefined) return false;
    const isPrefixed = previous === 'private' || (previous === ']' && tokens[0]!.type === '@');
    return tokens.length === 0 || (isPrefixed && this.equals === undefined && !this.hasClauses);
  }

  private atExists(): boolean {
    return this.peek(bindsNames) && this.guess(Guess.ExistsIsKeyword);
  }

  /** After `eqn`: whether it is in a `match`, and one name is all that is left of the subject. */
  private atEquationName(): boolean {
    const opener = this.tokens.findLast(({ type }) => type === 'match');
    if (this.top !== 'cases' || !opener) return false;
    const isLast = this.peek((next) => next() === 'name' && /^[,{]$/.test(next()));
    return isLast && this.guess(Guess.IfIsKeyword);
  }

  /** After `by`: whether a block follows. Where a brace could follow a name, `by` stays one. */
  private atSteps(): boolean {
    const { top, tokens, scanner } = this;
    if (top === 'cases' || top === 'erasure') return false;
    const inBody =
      (this.equals !== undefined || this.hasClauses) &&
      !tokens.slice(0, 2).some(({ type }) => type === 'data');
    const atName = this.reading.declaration && top === undefined;
    if (atName && (!inBody || this.previous === 'with')) return false;
    return this.peek((next) => {
      if (next() !== '{') return false;
      // The second half of a pair may be followed by a proof in braces.
      const isBound = tokens.some(({ type, text }) => type === 'name' && text === 'by');
      if (top === ']' && (isBound || !this.peek(() => /^(?:name|[{}])$/.test(next()))))
        return false;
      return !mayBeEquation(scanner) || !this.guess(Guess.ByIsName);
    });
  }

  /** After a `with`: whether it follows a whole definition, and another begins. */
  private atFurtherDefinition(): boolean {
    const hasBody = this.equals !== undefined || this.hasClauses;
    if (!this.reading.declaration || this.top !== undefined || !hasBody) return false;
    if (this.peek((next) => next() === '@' && next() === '[')) return true;
    return this.peek((next) => next() === 'name' && signOfDefinition(next) !== undefined);
  }

  private openBrace(token: Token): void {
    const { top } = this;
    if (this.atDefinition() || (top === undefined && this.atGroup())) {
      // A parameter follows a name or another parameter; a let does not.
      if (!this.afterOperand()) this.open('dash');
      this.open('}');
    } else if (top === 'cases' && this.afterOperand() && this.atCases()) {
      this.top = '}';
    } else {
      const awaited = top === 'erasure' || top === 'cases' || top === ']';
      if (this.afterBeta()) token.type = 'witness';
      else if (!awaited || !this.afterOperand()) token.type = 'equation';
      this.open(token);
    }
  }

  private afterBeta(): boolean {
    return this.previous === 'β' || this.betaEnd === this.tokens.length - 1;
  }

  private afterOperand(): boolean {
    return operandEnds.has(this.previous) || this.afterBeta();
  }

  private open(frame: Frame): void {
    if (this.top !== undefined) this.frames.push(this.top);
    this.top = frame;
  }

  private close(): void {
    const closed = this.top;
    this.top = this.frames.pop();
    // A brace that held no equation was the last part of its φ.
    if (typeof closed === 'object' && closed.type === '{' && this.top === 'erasure') this.close();
  }

  private guess(guess: number): boolean {
    this.guesses |= guess;
    return (this.reading.reversed & guess) === 0;
  }

  private atDefinition(): boolean {
    return this.peek((next) => next() === 'name' && definesName(next()));
  }

  /** After a brace: whether parameters follow, and not a quantifier that is spelt as a name. */
  private atGroup(): boolean {
    const isQuantifier = (word: string): boolean =>
      quantifiers.has(word) || (word === 'exists' && !this.afterOperand());
    return this.peek(bindsNames) && this.peek(() => !isQuantifier(this.scanner.next().text));
  }

  private atCases(): boolean {
    const { scanner } = this;
    return this.peek(() => {
      let token = scanner.next();
      if (token.type === '}' || (token.type === '|' && !this.afterBeta())) return true;
      if (token.type === '|') token = scanner.next();
      let [depth, braces] = [0, 0];
      const isInPatterns = ({ type }: Token): boolean =>
        patternTypes.has(type) || type === '|' || (type === '}' && braces-- > 0);
      for (; ; token = scanner.next()) {
        if (scanner.isDoubled(token)) braces += scanner.doubled(token, '{{').text.length;
        else if (!isInPatterns(scanner.asOperator(token) ?? token)) break;
        if (token.type === '(' || token.type === '[') depth++;
        else if (token.type === ')' || token.type === ']') depth--;
      }
      return token.type === '➔' && depth === 0;
    });
  }

  private peek(test: (next: Reader) => boolean): boolean {
    const { scanner } = this;
    const { position } = scanner;
    const result = test(() => scanner.nextType());
    scanner.position = position;
    return result;
  }
}
