// Laying out a term where a hole stood.

import { lineEndOf } from '../io/encoding.ts';
import { refuse } from '../meta/refusal.ts';
import { printExpr, printReplacement } from '../print/print.ts';
import { lineStart } from '../syntax/lines.ts';
import { parseDeclarations } from '../syntax/parse.ts';
import type { Expr, Span } from '../syntax/tree.ts';
import { expressionsOf, holesOf, isClauses } from '../syntax/walk.ts';

/** One column is kept for the full stop. */
const WIDTH = 99;
/** A body that starts further right than this, and needs several lines, starts on a new one. */
const LATEST_START = 30;
/** The same for any other part. */
const LATEST_INNER_START = 60;

/** The edit that puts `tree` in place of `span`, which lies within the `declaration` of `text`. */
export function placed(
  text: string,
  declaration: Span,
  span: Span,
  tree: Expr,
): Span & { text: string } {
  const from = lineStart(text, declaration.start);
  const before = text.slice(from, span.start);
  // A term on a line of its own took the spaces before it, and gives one back if it stays.
  const gap = isLineEnd(text[span.start]) ? ' ' : '';
  const own = `${before}${gap}●${text.slice(span.end, declaration.end)}`;
  // What follows shows whether a name at the end would fuse with the next declaration.
  const source = own + text.slice(declaration.end, declaration.end + 2);
  const syntax = parseDeclarations(source, declaration.start - from, own.length)[0]!;
  const isHere = (hole: Span): boolean => hole.start === before.length + gap.length;
  const root = expressionsOf(syntax).find((each) => holesOf(each).some(isHere));
  if (!root) refuse('syntax', 'The definition around this hole has a syntax error.');
  const hole = holesOf(root).find(isHere)!;

  const shown = printReplacement(source, root, hole, tree, { width: WIDTH });
  const lead = source.slice(lineStart(source, hole.start), hole.start);
  const isBody = syntax.kind === 'definition' && syntax.body === hole;
  const members = syntax.kind === 'definition' ? [syntax, ...syntax.others] : [];
  const isClause = members.some(
    ({ body }) => isClauses(body) && body.clauses.some((clause) => clause.body === hole),
  );
  const cramped = shown.includes('\n') || lead.length + shown.length > WIDTH;
  let result = gap + shown;
  const isLate = shown.includes('\n') && lead.trim().length > LATEST_INNER_START;
  if (
    isBody || isClause
      ? cramped && lead.trim().length > LATEST_START
      : isLate && syntax.kind !== 'import'
  ) {
    const indent = isBody ? 2 : lead.length - lead.trimStart().length + 4;
    const page = { width: WIDTH, indent, column: indent };
    result = `\n${' '.repeat(indent)}${printReplacement(source, root, hole, tree, page)}`;
  } else if (syntax.kind === 'import' && root === hole && !source.startsWith(')', hole.end)) {
    result = printExpr(tree, { width: Infinity, level: 'argument' });
  }
  const start = isLineEnd(result[0]) ? from + before.trimEnd().length : span.start;
  return { start, end: span.end, text: result.replaceAll('\n', lineEndOf(text)) };
}

const isLineEnd = (character: string | undefined): boolean =>
  character === '\n' || character === '\r';
