// Where a block ends, and where each of its steps begins: one to a line, and a line that is indented
// deeper than its step, or lies within a bracket, carries it on.

import { Scanner, type Token } from './lexer.ts';
import { lineStart } from './lines.ts';
import type { Block, Span } from './tree.ts';

const CLOSER_OF = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
  ['{^', '^}'],
]);

/**
 * Reads on from `brace` to its partner. Nothing if the text ends first, or a line further left than
 * the steps begins what `isDeclaration`.
 */
export function readBlock(
  scanner: Scanner,
  brace: Token,
  isDeclaration: (token: Token) => boolean,
): { end: number; steps: Span[] } | undefined {
  const steps: { start: number; end: number }[] = [];
  const awaited = ['}'];
  let column = Infinity;
  for (let last = brace; ;) {
    const token = scanner.next();
    if (token.type === 'end' || token.type === 'unclosedComment') return undefined;
    const depth = awaited.length;
    if (CLOSER_OF.has(token.type)) awaited.push(CLOSER_OF.get(token.type)!);
    // A bracket that is left open is a fault of its step alone.
    else if (token.type === '}') awaited.length = awaited.lastIndexOf('}');
    else if (token.type === awaited.at(-1)) awaited.pop();
    if (awaited.length === 0) return { end: token.end, steps };

    const startsLine = /[\r\n]/.test(scanner.text.slice(last.end, token.start));
    const own = startsLine || last === brace ? columnOf(scanner.text, token.start) : Infinity;
    if (own === 0 && (column > 0 || last.type === '.') && isDeclaration(token)) return undefined;
    if (depth === 1 && own < Infinity && own <= column) {
      steps.push({ start: token.start, end: token.end });
      column = own;
    } else steps.at(-1)!.end = token.end;
    last = token;
  }
}

export const columnOf = (text: string, offset: number): number => offset - lineStart(text, offset);

/** What to take from an offset in the document to have it in the block's own text. */
export const shiftOf = ({ end, text }: Block): number => end - text.length;

export const sourceIn = (block: Block, { start, end }: Span): string =>
  block.text.slice(start - shiftOf(block), end - shiftOf(block));

export function usesName({ text }: Block, name: string): boolean {
  const scanner = new Scanner(text, 0);
  for (let token = scanner.next(); token.type !== 'end'; token = scanner.next())
    if (token.text === name) return true;
  return false;
}

/** The tactics whose own syntax has a bare `≃`. */
const TAKE_EQUATIONS = ['have', 'change', 'calc'];

/** After `by {`: whether this could be an equation, which a variable called `by` is applied to. */
export function mayBeEquation(scanner: Scanner): boolean {
  for (let depth = 0, token = scanner.next(); token.type !== 'end'; token = scanner.next()) {
    if (CLOSER_OF.has(token.type)) depth++;
    else if (/^(?:[)\]}]|\^\})$/.test(token.type) && depth-- === 0) break;
    else if (depth === 0 && TAKE_EQUATIONS.includes(token.text)) break;
    else if (depth === 0 && (token.type === '≃' || token.type === '≠')) return true;
  }
  return false;
}
