// Other ways to take an argument apart, read as the `match` that recursion can see through: a `μ'`,
// an eliminator whose hypotheses go unused, as `cases` writes them, and a match on a tuple.

import { classifierOf } from '../../core/quote.ts';
import type { Expr, ExprOf } from '../../syntax/tree.ts';
import { flatten, usesOf, withChildren } from '../../syntax/walk.ts';
import type { Context } from '../context.ts';
import { clausesOf } from '../data/branches.ts';
import { schemeOf } from '../datatypes/eliminators.ts';
import { armsOfCall, splitBy } from '../datatypes/split.ts';

/** Only what holds a call of one of the `functions` is changed. */
export function asMatches(context: Context, expr: Expr, functions: readonly string[]): Expr {
  if (!functions.some((name) => usesOf(expr, name) > 0)) return expr;
  const inner = withChildren(expr, (child) => asMatches(context, child, functions));
  if (inner.kind === 'cases') return spread(inner);
  if (inner.kind === 'match') return (inner.recursion ?? inner.witness) ? inner : clausesOf(inner);

  const { head, args } = flatten(inner);
  const eliminator = head.kind === 'name' && context.lookupGlobal(head.text)?.definition.head;
  const scheme = eliminator && !eliminator.isType && schemeOf(context, classifierOf(eliminator));
  const split = scheme && splitBy(context, scheme);
  const found = split && armsOfCall(split, args);
  if (!found || found.handed[0]) return inner;
  const { start, end } = inner;
  const clauses = found.arms.map(({ pattern, body }) => ({
    patterns: [pattern],
    body,
    start,
    end,
  }));
  const motive = args.findLast(({ mode, value }) => mode === 'type' && value.kind === 'binder');
  return { kind: 'cases', scrutinees: [found.subject], motive: motive?.value, clauses, start, end };
}

/** `match (a, b)` as `match a, b`, unless a clause names the whole. */
function spread(match: ExprOf<'cases'>): Expr {
  const at = match.scrutinees.findIndex(({ kind }) => kind === 'tuple');
  const tuple = match.scrutinees[at];
  if (tuple?.kind !== 'tuple' || match.motive) return match;
  const clauses = match.clauses.flatMap((clause) => {
    const whole = clause.patterns[at]!;
    const isWild = whole.kind === 'name' && whole.text === '_';
    const parts = isWild ? tuple.items.map(() => whole) : whole.kind === 'tuple' ? whole.items : [];
    const patterns = clause.patterns.toSpliced(at, 1, ...parts);
    return parts.length === tuple.items.length ? { ...clause, patterns } : [];
  });
  if (clauses.length < match.clauses.length) return match;
  return spread({
    ...match,
    scrutinees: match.scrutinees.toSpliced(at, 1, ...tuple.items),
    clauses,
  });
}
