import type { Span, SyntaxProblem } from './tree.ts';

export class SyntaxFailure extends Error {
  readonly problem: SyntaxProblem;

  constructor({ start, end }: Span, message: string, code: SyntaxProblem['code'] = 'syntax') {
    super(message);
    this.problem = { code, message, start, end };
  }
}

/** Past these sizes, text is refused with the code `limit`. */
export const limits = {
  /** Levels of one expression's tree. */
  depth: 50_000,
  /** Tokens of one declaration. */
  tokens: 1_000_000,
  /** UTF-16 units of one file. */
  characters: 64_000_000,
} as const;

export function overLimit(span: Span, what: string, limit: number, unit: string): SyntaxFailure {
  const message = `${what}: the limit is ${limit.toLocaleString('en')} ${unit}`;
  return new SyntaxFailure(span, message, 'limit');
}

export const tooDeep = (span: Span): SyntaxFailure =>
  overLimit(span, 'this is nested too deeply', limits.depth, 'levels');
