// `if c then a else b` and `match e eqn h` are applications where those words are in scope. A file is
// parsed without its scope, so it is here that they are put together again.

import { apply } from '../syntax/build.ts';
import type { Expr, ExprOf, Name, Word } from '../syntax/tree.ts';
import type { Context } from './context.ts';

/** The other reading of `expr`, if it has one. */
export function withWordsAsNames(context: Context, expr: ExprOf<'cases'>): Expr | undefined {
  const isBound = ({ text }: Name): boolean =>
    !!(context.lookupLocal(text) ?? context.lookupGlobal(text));
  const { words, equations, scrutinees, clauses } = expr;
  if (words?.every(isBound)) {
    const parts = [scrutinees[0]!, ...clauses.map(({ body }) => body)];
    return words.reduce<Expr | undefined>(
      (before, word, i) => joined(before, word, parts[i]!),
      undefined,
    );
  }
  if (!equations?.every((each) => !each || (isBound(each.word) && isBound(each.name))))
    return undefined;
  const whole = scrutinees.map((scrutinee, i) => {
    const each = equations[i];
    return each ? joined(scrutinee, each.word, { kind: 'name', ...each.name }) : scrutinee;
  });
  return { ...expr, scrutinees: whole, equations: undefined };
}

/** The text `before word after`. A part that does not reach the word is in parentheses. */
function joined(before: Expr | undefined, word: Word, after: Expr): Expr {
  const span = { start: (before ?? word).start, end: after.end };
  if (before?.kind === 'chain' && before.end === word.previousEnd) {
    const last = joined(before.operands.at(-1), word, after);
    const { operands, operators } =
      last.kind === 'chain' ? last : { operands: [last], operators: [] };
    return {
      kind: 'chain',
      ...span,
      operands: [...before.operands.slice(0, -1), ...operands],
      operators: [...before.operators, ...operators],
    };
  }
  if (after.start === word.nextStart && after.kind === 'apply')
    return { ...after, ...span, fn: joined(before, word, after.fn) };
  if (after.start === word.nextStart && after.kind === 'chain')
    return {
      ...after,
      ...span,
      operands: after.operands.with(0, joined(before, word, after.operands[0]!)),
    };
  const name: Expr = { kind: 'name', ...word };
  return { ...apply(before ? { ...apply(before, name), ...span } : name, after), ...span };
}
