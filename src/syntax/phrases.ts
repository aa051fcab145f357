// Decides the role of each token that has several, from the constructs that are open around it.
// Cedille settles these by having three grammars, for terms, types and kinds; settling them here
// lets one grammar serve, without ambiguity. Nothing is rejected here: that is the grammar's job.

import { limits, overLimit, type SyntaxFailure, tooDeep } from './failure.ts';
import type { Scanner, Token } from './lexer.ts';

/** Guesses that the tokens nearby cannot confirm. If a parse fails, they are tried the other way. */
const Guess = {
  LetIsKeyword: 1,
  SigmaIsKeyword: 2,
  MuPrimeIsKeyword: 4,
  /** The `A.B` of `Π x : A.B` is one name. */
  DotQualifies: 8,
};

/** Gives a name another type, such as that of a command's keyword, or leaves it (undefined). */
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
type Frame = ')' | ']' | '}' | '>' | 'names' | '.' | 'dash' | 'in' | 'erasure' | 'cases' | Token;

const quantifiers = new Map([
  ['forall', '∀'],
  ['Pi', 'Π'],
  ['iota', 'ι'],
  ['Σ', 'Σ'],
]);
const contextual = new Set([...quantifiers.keys(), 'let', 'in', 'σ', "μ'"]);
export const operandEnds = new Set('name qualified kindName number view ★ ● β ) ] } ^}'.split(' '));
const fieldTypes = new Set(['name', 'qualified', '-', '·']);

export const definesName = (type: string): boolean => type === ':' || type === '=' || type === '◂';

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
      this.assignRole(token);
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
    const isName = token.type === 'name' || token.type === 'qualified';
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
      case '{^':
        this.open('}');
        break;
      case '[':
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
      case 'in':
        this.close();
        break;
      case 'μ':
        this.open('cases');
        this.open('names');
        break;
      case 'σ':
        this.open('cases');
        break;
      case 'λ':
      case 'Λ':
      case 'Π':
      case '∀':
      case 'ι':
      case 'Σ':
        this.open('names');
        break;
      case '@':
        if (top !== 'cases') this.open('names');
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
    }
  }

  private roleOfWord(word: string): string {
    if (word === 'σ') return this.guess(Guess.SigmaIsKeyword) ? 'σ' : 'name';
    if (word === "μ'") return this.guess(Guess.MuPrimeIsKeyword) ? 'σ' : 'name';
    const afterOperand = this.afterOperand();
    if (word === 'in') return afterOperand && this.top === 'in' ? 'in' : 'name';
    if (afterOperand) return 'name';
    if (word === 'let') {
      return this.atDefinition() && this.guess(Guess.LetIsKeyword) ? 'let' : 'name';
    }
    const binds = this.peek((next) => {
      if (next() !== 'name') return false;
      let type = next();
      while (type === 'name') type = next();
      return type === ':';
    });
    return binds ? quantifiers.get(word)! : 'name';
  }

  private openBrace(token: Token): void {
    const { top } = this;
    if (this.atDefinition()) {
      // A module's parameter follows a name or another parameter; a let does not.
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

  private atCases(): boolean {
    return this.peek((next) => {
      let type = next();
      if (type === '}') return true;
      if (type === '|') type = next();
      while (fieldTypes.has(type)) type = next();
      return type === '➔';
    });
  }

  private peek(test: (next: () => string) => boolean): boolean {
    const { scanner } = this;
    const { position } = scanner;
    const result = test(() => scanner.next().type);
    scanner.position = position;
    return result;
  }
}
