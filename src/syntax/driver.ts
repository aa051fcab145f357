// From text to a tree, for any grammar that includes the language's expressions.

import { columnOf } from './blocks.ts';
import { clean, type CleanText } from './clean.ts';
import { detached } from './difference.ts';
import type { Grammar } from './earley.ts';
import { type Descriptions, explain } from './explain.ts';
import { limits, overLimit, SyntaxFailure, tooDeep } from './failure.ts';
import { Scanner, type Token } from './lexer.ts';
import { type Keywords, type Phrase, readPhrase } from './phrases.ts';
import type { Span } from './tree.ts';

export interface Syntax {
  readonly grammar: Grammar;
  readonly start: string;
  readonly keywords?: Keywords;
  readonly descriptions?: Descriptions;
}

export interface Failed {
  readonly phrase: Phrase;
  /** The index of the first token that could not be read. */
  readonly stuckAt: number;
  /** Set when the fault is something other than an unexpected token. */
  readonly failure?: SyntaxFailure | undefined;
}

export type Attempt<T> = { readonly value: T } | Failed;

/**
 * Parses `text` from `from` to `to` as one `syntax.start`. Throws `SyntaxFailure`. If `text` is an
 * excerpt, `shift` takes its offsets to those of the whole.
 */
export function parseWith<T>(
  syntax: Syntax,
  text: string,
  from = 0,
  to = text.length,
  shift = 0,
): T {
  const driver = new Driver(text, from, to, shift);
  const attempt = driver.attempt<T>(syntax, false);
  if ('value' in attempt) return attempt.value;
  throw attempt.failure ?? driver.diagnose(syntax, attempt.phrase.tokens, attempt.stuckAt);
}

/** Tokens have offsets in the cleaned text; trees and failures have offsets in the source. */
export class Driver {
  readonly scanner: Scanner;
  private readonly source: string;
  private readonly to: number;
  private readonly origin: CleanText['origin'];
  private lastFailed = false;

  constructor(
    source: string,
    from: number,
    to: number,
    private readonly shift = 0,
  ) {
    if (to - from > limits.characters) {
      const span = { start: from, end: from };
      throw overLimit(span, 'this text is too long', limits.characters, 'characters');
    }
    const cleaned = clean(source, from, to);
    this.scanner = new Scanner(cleaned.text, cleaned.from, (offset) => {
      const { start, end } = this.locate({ start: offset, end: offset + 2 });
      return source.slice(start - shift, end - shift) === cleaned.text.slice(offset, offset + 2);
    });
    this.source = source;
    this.to = to;
    this.origin = cleaned.origin;
  }

  /** Parses one declaration, or else all that is left. Of failed readings, the longest is kept. */
  attempt<T>(syntax: Syntax, declaration: boolean): Attempt<T> {
    const { position } = this.scanner;
    let best: Failed | undefined;
    let guesses = 0;
    for (let reversed = 0; reversed <= guesses; reversed++) {
      if ((reversed & ~guesses) !== 0) continue;
      this.scanner.position = position;
      const attempt = this.read<T>(syntax, declaration, reversed);
      // Another reading that merely stops short of the fault explains nothing.
      if ('value' in attempt && best && this.scanner.position < reach(best)) continue;
      this.lastFailed = !('value' in attempt);
      if ('value' in attempt || attempt.failure) return attempt;
      if (!best || reach(attempt) > reach(best)) best = attempt;
      guesses |= attempt.phrase.guesses;
    }
    return best!;
  }

  private read<T>(syntax: Syntax, declaration: boolean, reversed: number): Attempt<T> {
    const { position } = this.scanner;
    const { keywords } = syntax;
    // After a fault, read ahead by stages: a text with no full stops would be read to its end
    // once for each error.
    for (let length = this.lastFailed ? 64 : Infinity; ; length *= 8) {
      this.scanner.position = position;
      const phrase = readPhrase(this.scanner, { declaration, reversed, length, keywords });
      if (phrase.failure) {
        const { message, code } = phrase.failure.problem;
        const failure = new SyntaxFailure(this.locate(phrase.failure.problem), message, code);
        return { phrase, stuckAt: phrase.tokens.length - 1, failure };
      }
      const attempt = this.parsePhrase<T>(syntax, phrase);
      if (phrase.tokens.length < length) return attempt;
      if ('stuckAt' in attempt && attempt.stuckAt < length - 1) return attempt;
    }
  }

  parsePhrase<T>({ grammar, start }: Syntax, phrase: Phrase): Attempt<T> {
    const tokens = this.inSource(phrase.tokens);
    try {
      const outcome = grammar.parse<T>(start, tokens);
      if ('stuckAt' in outcome) return { phrase, stuckAt: outcome.stuckAt };
      if (outcome.parses.length > 1) throw new Error(`the grammar of ${start} is ambiguous`);
      const value = outcome.parses[0]!;
      // No token adds more than one level.
      if (phrase.tokens.length > limits.depth) checkDepth(value);
      return { value };
    } catch (failure) {
      if (!(failure instanceof SyntaxFailure)) throw failure;
      const stuckAt = tokens.findLastIndex(({ start }) => start <= failure.problem.start);
      return { phrase, stuckAt, failure };
    }
  }

  diagnose(syntax: Syntax, tokens: readonly Token[], stuckAt: number): SyntaxFailure {
    const located = this.inSource(tokens.slice(0, stuckAt + 1));
    const before = located.slice(0, stuckAt);
    const found = located[stuckAt];
    try {
      const expectations = syntax.grammar.expectations(syntax.start, before);
      const { descriptions } = syntax;
      const { source, shift } = this;
      const inText = (x: Token): Token => ({ ...x, start: x.start - shift, end: x.end - shift });
      const read = { before: before.map(inText), found: found && inText(found) };
      const message = explain({
        source,
        isExcerpt: shift !== 0,
        ...read,
        expectations,
        descriptions,
      });
      const end = this.to + shift;
      return new SyntaxFailure(found ?? before.at(-1) ?? { start: end, end }, message);
    } catch (failure) {
      if (failure instanceof SyntaxFailure) return failure;
      throw failure;
    }
  }

  locate({ start, end }: Span): Span {
    const { origin, shift } = this;
    if (origin) [start, end] = [origin.starts[start]!, origin.ends[end - 1]!];
    return { start: start + shift, end: end + shift };
  }

  private inSource(tokens: readonly Token[]): readonly Token[] {
    const isAsRead = !this.origin && this.shift === 0;
    return tokens.map((token) => {
      if (isAsRead && !token.block) return token;
      const span = this.locate(token);
      if (!token.block) return { ...token, ...span };
      const [start, end] = [span.start - this.shift, span.end - this.shift];
      const text = detached(
        ' '.repeat(columnOf(this.source, start)) + this.source.slice(start, end),
      );
      const steps = token.block.steps.map((step) => this.locate(step));
      return { ...token, ...span, block: { ...span, steps, text } };
    });
  }
}

const reach = ({ phrase, stuckAt }: Failed): number =>
  phrase.tokens[stuckAt]?.start ?? phrase.tokens.at(-1)?.end ?? 0;

/** Works on any tree that a grammar builds; only its expressions count as levels. */
function checkDepth(root: unknown): void {
  // Binders that share a classifier would otherwise have it visited once each.
  const seen = new Set<object>();
  const pending: [node: unknown, depth: number][] = [[root, 0]];
  while (pending.length > 0) {
    const [node, above] = pending.pop()!;
    if (typeof node !== 'object' || node === null || seen.has(node)) continue;
    seen.add(node);
    const depth = 'kind' in node ? above + 1 : above;
    if (depth > limits.depth)
      throw tooDeep({ start: (node as Span).start, end: (node as Span).start + 1 });
    for (const child of Object.values(node)) {
      if (typeof child === 'object') pending.push([child, depth]);
    }
  }
}
