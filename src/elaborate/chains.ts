// Nesting a chain of operators, which waits for the scope since a file is parsed without its imports.

import { variableFor } from '../core/values.ts';
import { bodyOf } from '../kernel/evaluate.ts';
import { is } from '../kernel/value.ts';
import { isBuiltIn, nest, sumsIn } from '../syntax/operators.ts';
import { usualOperators } from '../syntax/spellings.ts';
import type { Expr, ExprOf, Fixity, Name } from '../syntax/tree.ts';
import type { Context } from './context.ts';
import { fail } from './failure.ts';
import { resolve, type Sort, sortOf } from './names.ts';
import type { Entry } from './scope.ts';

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
  const joinsTypes = ({ text }: Name): boolean =>
    text === '×' || takesTwoTypes(context.scope.lookup(text)?.meaning);
  const sums =
    hasPlus && sort !== 'term' ? sumsIn(chain, sortOfPart, makesType, ambiguous, joinsTypes) : null;
  const fixities = chain.operators.map((symbol): Fixity | undefined => {
    if (isBuiltIn(symbol.text) || sums?.has(symbol)) return undefined;
    const operator = context.lookupGlobal(symbol.text)?.definition.operator;
    // With no operator on terms, a `+` can only be the sum, whose complaint is the clearer.
    if (!operator && symbol.text !== '+') resolve(context, symbol, adviceOn(symbol));
    return operator?.fixity;
  });
  return nest(chain, fixities, clash);
}

function adviceOn({ text }: Name): string {
  const usual = usualOperators.get(text);
  return usual ? ` Did you mean ${usual}?` : '';
}

function takesTwoTypes(entry: Entry | undefined): boolean {
  if (!entry?.definition.head?.isType) return false;
  const kind = entry.typed.type;
  if (!is(kind, 'pi')) return false;
  const first = variableFor(kind);
  const rest = bodyOf(kind, first.thunk);
  return first.isType && is(rest, 'pi') && variableFor(rest).isType;
}

function ambiguous(plus: Name): never {
  const message =
    'Either this + or a later one could be the sum of two types. Put each equation in braces, and each other relation in parentheses.';
  return fail('syntax', plus, message);
}

function clash(first: Name, second: Name): never {
  const problem =
    first.text === second.text
      ? `${first.text} does not chain`
      : `${first.text} and ${second.text} have the same level, and do not group together`;
  return fail('syntax', second, `${problem}; add parentheses.`);
}
