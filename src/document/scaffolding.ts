// The annotations that tactics have written into an unfinished definition. They spell out goals
// that have passed, so the screen folds them away.

import type { Checked } from '../modules/module.ts';
import { shifted, type Expr, holds, type Span } from '../syntax/tree.ts';
import { childrenOf, expressionsOf } from '../syntax/walk.ts';
import type { Document } from './document.ts';

const LONGEST_KEPT = 12;

function annotationOf(expr: Expr): Expr | undefined {
  if (expr.kind === 'chi') return expr.type;
  if (expr.kind === 'apply') return expr.mode === 'type' ? expr.argument : undefined;
  return 'guide' in expr ? expr.guide?.type : 'motive' in expr ? expr.motive : undefined;
}

/** Placed in the document, and none within another. */
export function scaffoldingIn({ fillings }: Document, { syntax, offset }: Checked): Span[] {
  const found: Span[] = [];
  const visit = (expr: Expr): void => {
    const annotation = annotationOf(expr);
    const span = annotation && shifted(annotation, offset);
    const isFolded =
      span && span.end - span.start > LONGEST_KEPT && fillings.some((each) => holds(each, span));
    if (isFolded) found.push(span);
    for (const child of childrenOf(expr)) if (!isFolded || child !== annotation) visit(child);
  };
  if (fillings.length > 0) expressionsOf(syntax).forEach(visit);
  return found;
}
