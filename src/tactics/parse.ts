// Parsing a line of tactics, with grammar/commands.ne.

import { closest, distance } from 'fastest-levenshtein';
import { unlessThrown } from '../elaborate/failure.ts';
import { UnknownWord } from '../meta/refusal.ts';
import { parseWith } from '../syntax/driver.ts';
import { Grammar } from '../syntax/earley.ts';
import { SyntaxFailure } from '../syntax/failure.ts';
import type { Token } from '../syntax/lexer.ts';
import { operandEnds } from '../syntax/phrases.ts';
import rules from './commands.generated.ts';
import type { Call, Script } from './script.ts';
import { tacticNamed, tactics } from './table.ts';

const grammar = new Grammar(rules, ['Script']);

const shapes = new Map<string, string>([
  ...tactics.map(({ name, shape }) => [name, shape] as const),
  ['try', 'combinator'],
  ['repeat', 'combinator'],
  ['first', 'choice'],
]);

const descriptions = {
  ...Object.fromEntries([...shapes.values()].map((shape) => [shape, 'a tactic'])),
  within: '`in`',
};

/** A word that was read as a keyword within the call that begins at the token `at`. */
interface Clause {
  readonly token: Token;
  readonly at: number;
  readonly failure?: SyntaxFailure;
}

/** Throws `SyntaxFailure` or `Refusal`. */
export const parseScript = (line: string): Script => read(line, []);

/** Reads `line` with the words of `names` as names, and any others that it fails with as keywords. */
function read(line: string, names: readonly Clause[]): Script {
  let place = new Place([]);
  let clauses: Clause[] = [];
  const keywords = (token: Token, before: readonly Token[]): string | undefined => {
    // The line is read afresh for each guess at what its words are.
    if (place.tokens !== before) [place, clauses] = [new Place(before), []];
    place.advance();
    if (place.call.length === 0) return shapes.get(token.text) ?? unknownTactic(token);
    if (place.depth > 0 || names.some((name) => name.token.index === token.index)) return undefined;
    const type = clauseAt(token, place.call, line);
    if (type) clauses.push({ token, at: place.call[0]!.index });
    return type;
  };
  const reread = (clause: Clause): Script | undefined =>
    unlessThrown(isSyntaxFailure, () => read(line, [...names, clause]));

  let script: Script;
  try {
    script = parseWith<Script>({ grammar, start: 'Script', keywords, descriptions }, line);
  } catch (failure) {
    if (!(failure instanceof SyntaxFailure)) throw failure;
    const suspect = clauses.findLast(({ token }) => token.start <= failure.problem.start);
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
const AROUND_CALLS = new Set(['(', '[', 'combinator', 'choice']);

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

function unknownTactic(token: Token): never {
  const near = closest(token.text, [...shapes.keys()]);
  const isNear = distance(token.text, near) <= 2 || token.text.startsWith(near.slice(0, 3));
  const advice = isNear ? `Did you mean ${near}?` : '`:help tactics` lists them.';
  throw new UnknownWord(token.text, 'tactic', advice, token);
}
