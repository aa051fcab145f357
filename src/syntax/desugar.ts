// Tuples, lists and operators as the applications that they stand for.

import { NOTATION } from './notation.ts';
import { BUILT_IN, isBuiltIn, nest, sumsIn } from './operators.ts';
import type { Expr, ExprOf, Fixity, Span } from './tree.ts';
import { mapChildren } from './walk.ts';

function call(name: string, args: readonly Expr[], { start, end }: Span): Expr {
  return args.reduce<Expr>(
    (fn, argument) => ({ kind: 'apply', start, end, fn, mode: 'plain', argument }),
    { kind: 'name', start, end, text: name },
  );
}

export function expandSequence({ kind, items, start, end }: ExprOf<'tuple' | 'list'>): Expr {
  const [name, last, before] =
    kind === 'tuple'
      ? [NOTATION.pair, items.at(-1)!, items.slice(0, -1)]
      : [NOTATION.cons, call(NOTATION.nil, [], { start, end }), items];
  return before.reduceRight(
    (rest, item, i) => call(name, [item, rest], { start: i === 0 ? start : item.start, end }),
    last,
  );
}

/** The declared operators, by symbol, for those who read a text without elaborating it. */
export type Operators = ReadonlyMap<string, { readonly fixity: Fixity; readonly name: string }>;

class Unreadable extends Error {}

const unreadable = (): never => {
  throw new Unreadable();
};

/**
 * The likeliest reading of the outermost notation, by its shape alone, with names for operators.
 * What is no such notation, or has no reading, is returned as it is.
 */
export function desugar(expr: Expr, known: Operators, isTerm: boolean): Expr {
  if (expr.kind === 'tuple' || expr.kind === 'list') return expandSequence(expr);
  if (expr.kind !== 'chain') return expr;
  const isRelation = ({ text }: { text: string }): boolean =>
    isBuiltIn(text) || (known.get(text)?.fixity.level ?? Infinity) <= BUILT_IN['≃'].level;
  const hasSides = expr.operators.some((each) => each.text !== '×' && isRelation(each));
  const sortOf = (operand: Expr): 'term' | 'type' => {
    if (operand.kind === 'infix' || operand.kind === 'binder') return isTerm ? 'term' : 'type';
    return isTerm || hasSides ? 'term' : 'type';
  };
  try {
    const sums = sumsIn(expr, sortOf, isRelation, unreadable);
    const fixities = expr.operators.map((symbol) => {
      if (isBuiltIn(symbol.text) || sums.has(symbol)) return undefined;
      return known.get(symbol.text)?.fixity ?? (symbol.text === '+' ? undefined : unreadable());
    });
    const named = (part: Expr): Expr => {
      if (expr.operands.includes(part)) return part;
      return part.kind === 'name'
        ? { ...part, text: known.get(part.text)!.name }
        : mapChildren(part, named);
    };
    return named(nest(expr, fixities, unreadable));
  } catch (error) {
    if (error instanceof Unreadable) return expr;
    throw error;
  }
}
