// Parsing a line of tactics, with grammar/commands.ne.

import { closest, distance } from 'fastest-levenshtein';
import { unlessThrown } from '../elaborate/failure.ts';
import { respelling, UnknownWord } from '../meta/refusal.ts';
import { shiftOf, sourceIn } from '../syntax/blocks.ts';
import { parseWith } from '../syntax/driver.ts';
import { Grammar } from '../syntax/earley.ts';
import { SyntaxFailure } from '../syntax/failure.ts';
import type { Token } from '../syntax/lexer.ts';
import { operandEnds } from '../syntax/phrases.ts';
import { shifted, type Block, type Span } from '../syntax/tree.ts';
import rules from './commands.generated.ts';
import type { Call, Step } from './script.ts';
import { tacticNamed, tactics } from './table.ts';

let grammar: Grammar | undefined;

const shapes = new Map<string, string>([
  ...tactics.map(({ name, shape }) => [name, shape] as const),
  ['try', 'combinator'],
  ['repeat', 'combinator'],
  ['first', 'choice'],
  ['all', 'all'],
  ['case', 'case'],
]);

const descriptions = {
  ...Object.fromEntries([...shapes.values()].map((shape) => [shape, 'a tactic'])),
  within: '`in`',
  block: '`{`',
};

/** A word that was read as a keyword within the call that begins at the token `at`. */
interface Clause {
  readonly token: Token;
  readonly at: number;
  readonly failure?: SyntaxFailure;
}

/** Where a step is written. `shift` takes offsets in `text` to those that its tree is to have. */
interface Source extends Span {
  readonly text: string;
  readonly shift: number;
}

/** Throws `SyntaxFailure` or `Refusal`. */
export const parseScript = (line: string): Step =>
  read({ text: withoutStop(line), start: 0, end: withoutStop(line).length, shift: 0 }, []);

export function parseStep(block: Block, step: Span): Step {
  const shift = shiftOf(block);
  const start = step.start - shift;
  const end = start + withoutStop(sourceIn(block, step)).length;
  return read({ text: block.text.slice(0, end), start, end, shift }, []);
}

/** Those who come from Coq end each step with one. */
export const withoutStop = (line: string): string => line.replace(/\.\s*$/, '');

/** Reads the words of `names` as names, and any others that it fails with as keywords. */
function read(source: Source, names: readonly Clause[]): Step {
  const { text: line, start, end, shift } = source;
  let place = new Place([]);
  let clauses: Clause[] = [];
  const keywords = (token: Token, before: readonly Token[]): string | undefined => {
    // The line is read afresh for each guess at what its words are.
    if (place.tokens !== before) [place, clauses] = [new Place(before), []];
    place.advance();
    const word = place.call[0]?.type;
    if (token.type === '{') return !word || word === 'case' ? 'block' : undefined;
    if (!word) return shapes.get(token.text) ?? unknownTactic(token, shift);
    if (place.depth > 0 || names.some((name) => name.token.index === token.index)) return undefined;
    const type = clauseAt(token, place.call, line);
    if (type) clauses.push({ token, at: place.call[0]!.index });
    return type;
  };
  const reread = (clause: Clause): Step | undefined =>
    unlessThrown(isSyntaxFailure, () => read(source, [...names, clause]));

  let script: Step;
  try {
    grammar ??= new Grammar(rules, ['Step']);
    script = parseWith<Step>(
      { grammar, start: 'Step', keywords, descriptions },
      line,
      start,
      end,
      shift,
    );
  } catch (failure) {
    if (!(failure instanceof SyntaxFailure)) throw failure;
    const suspect = clauses.findLast(({ token }) => token.start + shift <= failure.problem.start);
    const other = suspect && reread({ ...suspect, failure });
    if (other) return other;
    throw failure;
  }
  for (const call of callsIn(script)) {
    const own = [...names.filter(({ failure }) => failure), ...clauses].filter(
      ({ at }) => at === call.at,
    );
    call.contested = own.map((clause) => ({
      word: clause.token.text,
      failure: clause.failure,
      asName: () => callsIn(reread(clause)).find(({ at }) => at === call.at),
    }));
  }
  return script;
}

const isSyntaxFailure = (error: unknown): boolean => error instanceof SyntaxFailure;

function callsIn(part: unknown): Call[] {
  if (typeof part !== 'object' || part === null) return [];
  if ('kind' in part && part.kind === 'call') return [part as Call];
  return Object.values(part).flatMap(callsIn);
}

const OPENERS = new Set(['(', '[', '{', '{^', 'equation', 'witness', 'let']);
const CLOSERS = new Set([')', ']', '}', '^}', 'in']);
const AROUND_CALLS = new Set(['(', '[', 'combinator', 'choice', 'all']);

/** Where reading has got to. Brackets, bars and semicolons join tactics, but occur in terms too. */
class Place {
  /** The tokens of the present tactic so far. */
  call: Token[] = [];
  /** How many brackets are open within it. */
  depth = 0;
  private read = 0;

  constructor(readonly tokens: readonly Token[]) {}

  advance(): void {
    for (; this.read < this.tokens.length; this.read++) {
      const token = this.tokens[this.read]!;
      const { type } = token;
      if (this.depth === 0 && (type === ';' || type === '|')) this.call = [];
      else if (this.call.length > 0 || !AROUND_CALLS.has(type)) {
        this.call.push(token);
        if (OPENERS.has(type)) this.depth++;
        else if (CLOSERS.has(type) && this.depth > 0) this.depth--;
      }
    }
  }
}

const END = String.raw`\s*(?:$|[;)|\]]|--)`;
const NUMBERS_FOLLOW = new RegExp(String.raw`^(?:\s+\d+)+(?:${END}|\s+in\s)`);
const NAME_FOLLOWS = /^\s+[\p{L}\\]/u;

/** These words are names except after a whole argument of a tactic that has such a clause. */
function clauseAt({ text, end }: Token, call: readonly Token[], line: string): string | undefined {
  const [word, last] = [call[0]!, call.at(-1)!];
  const has = (...types: string[]): boolean => call.some(({ type }) => types.includes(type));
  const isAfterArgument = call.length > 1 && !['using', '<-', '-', '·'].includes(last.type);
  const isSubject = word.type === 'takesSubject';
  const when = (holds: boolean): string | undefined => (holds ? text : undefined);
  switch (text) {
    case 'using':
    case 'generalizing':
      return when(isSubject && isAfterArgument && !has(text, 'generalizing', 'as'));
    case 'at':
      return when(
        word.type === 'takesEquation' && isAfterArgument && NUMBERS_FOLLOW.test(line.slice(end)),
      );
    case 'by':
      return when(word.type === 'takesChain' && /^\s*\{/.test(line.slice(end)));
    case 'only':
      return when(word.type === 'takesLemmas' && call.length === 1);
    case 'eqn': {
      const hasPlace = isSubject ? !has('as') || last.type === ']' : has('as');
      const isTaken = (isSubject || word.type === 'takesNaming') && hasPlace && !has('eqn');
      return when(isTaken && operandEnds.has(last.type) && NAME_FOLLOWS.test(line.slice(end)));
    }
    case 'in': {
      const needsNoMore = ['takesNothing', 'takesLemmas'].includes(word.type);
      const isTaken = tacticNamed(word.text)?.restate !== undefined && !has('within');
      const hasPlace =
        needsNoMore || (operandEnds.has(last.type) && NAME_FOLLOWS.test(line.slice(end)));
      return isTaken && hasPlace ? 'within' : undefined;
    }
    default:
      return undefined;
  }
}

function unknownTactic(token: Token, shift: number): never {
  const near = closest(token.text, [...shapes.keys()]);
  const isNear = distance(token.text, near) <= 2 || token.text.startsWith(near.slice(0, 3));
  const advice = isNear ? `Did you mean ${near}?` : '`:help tactics` lists them.';
  const remedy = respelling(token.text, [near]);
  throw new UnknownWord(token.text, 'tactic', advice, shifted(token, shift), remedy);
}
