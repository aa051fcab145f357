// Parsing a line of tactics, with grammar/commands.ne.

import { closest, distance } from 'fastest-levenshtein';
import { UnknownWord } from '../meta/refusal.ts';
import { parseWith } from '../syntax/driver.ts';
import { Grammar } from '../syntax/earley.ts';
import type { Token } from '../syntax/lexer.ts';
import rules from './commands.generated.ts';
import type { Script } from './script.ts';
import { tactics } from './table.ts';

const grammar = new Grammar(rules, ['Script']);

const shapes = new Map<string, string>([
  ...tactics.map(({ name, shape }) => [name, shape] as const),
  ['try', 'combinator'],
  ['repeat', 'combinator'],
]);

const descriptions = Object.fromEntries([...shapes.values()].map((shape) => [shape, 'a tactic']));

/** Throws `SyntaxFailure` or `Refusal`. */
export function parseScript(line: string): Script {
  const keywords = (token: Token, before: readonly Token[]): string | undefined => {
    const call = before.slice(before.findLastIndex(({ type }) => type === ';') + 1);
    const word = call.findIndex(({ type }) => type !== '(' && type !== 'combinator');
    if (word < 0) return shapes.get(token.text) ?? unknownTactic(token);
    return startsClause(token, call.slice(word), line) ? token.text : undefined;
  };
  return parseWith<Script>({ grammar, start: 'Script', keywords, descriptions }, line);
}

/** `using`, `generalizing` and `at` are names except after a whole argument, outside brackets. */
function startsClause({ text, end }: Token, call: readonly Token[], line: string): boolean {
  if (text !== 'using' && text !== 'generalizing' && text !== 'at') return false;
  const count = (...types: string[]): number => call.filter((t) => types.includes(t.type)).length;
  const awaitsArgument = call.length === 1 || ['using', '<-', '-', '·'].includes(call.at(-1)!.type);
  if (awaitsArgument || count('(', '[') !== count(')', ']')) return false;
  if (text === 'at') {
    return (
      call[0]!.type === 'takesEquation' && /^(?:\s+\d+)+\s*(?:$|[;)]|--)/.test(line.slice(end))
    );
  }
  return call[0]!.type === 'takesSubject' && count(text, 'generalizing', 'as') === 0;
}

function unknownTactic(token: Token): never {
  const near = closest(token.text, [...shapes.keys()]);
  const isNear = distance(token.text, near) <= 2 || token.text.startsWith(near.slice(0, 3));
  const advice = isNear ? `Did you mean ${near}?` : '`:help tactics` lists them.';
  throw new UnknownWord(token.text, 'tactic', advice, token);
}
