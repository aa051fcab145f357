// Runs Nearley over a list of tokens, pruning its work by one token of lookahead.

import nearley from 'nearley';
import type { Token } from './lexer.ts';
import { type Lookahead, lookaheadTable, type Rule } from './lookahead.ts';

/** The default export of a compiled grammar. */
export type CompiledGrammar = readonly {
  readonly name: string;
  readonly symbols: Rule['symbols'];
  readonly postprocess?: Rule['postprocess'];
}[];

// The parts of Nearley's chart that its type declarations leave out.
interface State {
  readonly rule: Rule;
  readonly dot: number;
  readonly reference: number;
  nextState(child: State): State;
}

interface Column {
  readonly states: State[];
  readonly scannable: State[];
  complete: (this: Column, left: State, right: State) => void;
}

type Chart = nearley.Parser & { readonly table: Column[] };

/** A token type that could have come next, in a rule that began at the token `from`. */
export interface Expectation {
  readonly type: string;
  readonly from: number;
}

/** Every parse of the tokens, or the index of the first token that cannot be read. */
export type Outcome<T> = { readonly parses: T[] } | { readonly stuckAt: number };

// The run in progress. Actions are called by Nearley, which gives them no way to carry it.
let tokens: readonly Token[] = [];
let consumed = 0;
let viable: Uint8Array;

export const startOfToken = (index: number): number => tokens[index]!.start;
export const endOfToken = (index: number): number => tokens[index]!.end;
export const hasToken = (type: string): boolean => tokens.some((token) => token.type === type);
/** Where the rule that is being completed ends. */
export const endOfRule = (): number => tokens[consumed - 1]!.end;

/** Nearley does not export its column class, so the pruning is installed through an instance. */
function pruneCompletions(column: Column): void {
  (Object.getPrototypeOf(column) as Column).complete = function (left, right): void {
    if (viable[left.rule.firstItem + left.dot + 1]) this.states.push(left.nextState(right));
  };
}

const stuck = new Error('no rule accepts this token');

class QuietParser extends nearley.Parser {
  /** Nearley's own report takes seconds on deep input. */
  reportError(): never {
    throw stuck;
  }
}

export class Grammar {
  private readonly grammar: nearley.Grammar;
  private readonly lookahead: (type: string | undefined) => Lookahead;
  private readonly lexer: nearley.Lexer;
  /** The type assumed to follow the last token; undefined prunes nothing. */
  private ending: string | undefined;

  /** `starts` are the rules that a parse may begin with. */
  constructor(compiled: CompiledGrammar, starts: readonly string[]) {
    let items = 0;
    const rules = compiled.map(({ name, symbols, postprocess }) => {
      const rule = new nearley.Rule(name, [...symbols], postprocess) as Rule;
      rule.firstItem = items;
      items += symbols.length + 1;
      return rule;
    });
    this.grammar = new nearley.Grammar(rules);
    this.lookahead = lookaheadTable(rules, starts, items);
    this.lexer = {
      reset: (): void => undefined,
      save: (): nearley.LexerState => this,
      formatError: (): string => '',
      next: (): nearley.Token | undefined => {
        if (consumed === tokens.length) return undefined;
        const token = tokens[consumed++];
        this.lookAhead();
        return token as unknown as nearley.Token;
      },
    };
    pruneCompletions((new nearley.Parser(this.grammar) as Chart).table[0]!);
  }

  parse<T>(start: string, input: readonly Token[]): Outcome<T> {
    try {
      const parses = this.run(start, input, 'end').results as T[];
      return parses.length > 0 ? { parses } : { stuckAt: input.length };
    } catch (error) {
      if (error === stuck) return { stuckAt: consumed - 1 };
      throw error;
    }
  }

  /** What may follow `input`, which must be the beginning of a `start`. */
  expectations(start: string, input: readonly Token[]): Expectation[] {
    const chart = this.run(start, input, undefined);
    const expected = chart.table[input.length]!.scannable.map(({ rule, dot, reference }) => ({
      type: (rule.symbols[dot] as { type: string }).type,
      from: reference,
    }));
    return chart.results.length > 0 ? [...expected, { type: 'end', from: 0 }] : expected;
  }

  private run(start: string, input: readonly Token[], ending: string | undefined): Chart {
    tokens = input;
    consumed = 0;
    this.ending = ending;
    this.grammar.start = start;
    this.lookAhead();
    // Dropping old columns takes time, and saves memory only on long input.
    const options = { lexer: this.lexer, keepHistory: input.length < 1000 };
    return new QuietParser(this.grammar, options).feed('') as unknown as Chart;
  }

  private lookAhead(): void {
    const next = this.lookahead(consumed < tokens.length ? tokens[consumed]!.type : this.ending);
    this.grammar.byName = next.predictions;
    viable = next.viable;
  }
}
