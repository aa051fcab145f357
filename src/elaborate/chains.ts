// Nesting a chain of operators, which waits for the scope since a file is parsed without its imports.

import { isBuiltIn, nest, sumsIn } from '../syntax/operators.ts';
import type { Expr, ExprOf, Fixity, Name } from '../syntax/tree.ts';
import type { Context } from './context.ts';
import { fail } from './failure.ts';
import { resolve, type Sort, sortOf } from './names.ts';

/** `sort` is the one that is due, if that is known. `bound` has the sorts of further variables. */
export function nestChain(
  context: Context,
  chain: ExprOf<'chain'>,
  sort?: Sort,
  bound?: ReadonlyMap<string, Sort>,
): Expr {
  const sortOfPart = (part: Expr): 'term' | 'type' | undefined => {
    const found = sortOf(context, part, bound);
    return found === 'kind' ? 'type' : found;
  };
  const makesType = (symbol: Name): boolean =>
    isBuiltIn(symbol.text) || sortOfPart({ kind: 'name', ...symbol }) === 'type';
  const hasPlus = chain.operators.some(({ text }) => text === '+');
  const sums = hasPlus && sort !== 'term' ? sumsIn(chain, sortOfPart, makesType, ambiguous) : null;
  const fixities = chain.operators.map((symbol): Fixity | undefined => {
    if (isBuiltIn(symbol.text) || sums?.has(symbol)) return undefined;
    const operator = context.lookupGlobal(symbol.text)?.definition.operator;
    // With no operator on terms, a `+` can only be the sum, whose complaint is the clearer.
    if (!operator && symbol.text !== '+') resolve(context, symbol);
    return operator?.fixity;
  });
  return nest(chain, fixities, clash);
}

function ambiguous(plus: Name): never {
  const message =
    'Either this + or a later one could be the sum of two types. Put braces round each equation.';
  return fail('syntax', plus, message);
}

function clash(first: Name, second: Name): never {
  const problem =
    first.text === second.text
      ? `${first.text} does not chain`
      : `${first.text} and ${second.text} have the same level, and do not group together`;
  return fail('syntax', second, `${problem}; add parentheses.`);
}
