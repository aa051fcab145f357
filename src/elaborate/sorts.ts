// Whether an expression is a term, a type or a kind, and how a chain of operators nests. Each depends
// on the other, and both wait for the scope, since a file is parsed without its imports.

import { variableFor } from '../core/values.ts';
import { bodyOf } from '../kernel/evaluate.ts';
import { is } from '../kernel/value.ts';
import { CONNECTIVES, isBuiltIn, isNegation, nest, sumsIn } from '../syntax/operators.ts';
import { usualOperators } from '../syntax/spellings.ts';
import type { Argument, Expr, ExprOf, Fixity, Name } from '../syntax/tree.ts';
import type { Context } from './context.ts';
import { fail } from './failure.ts';
import { resolve, type Sort, sortOfMeaning } from './names.ts';
import type { Entry } from './scope.ts';
import { isKindExpr } from './shapes.ts';

/** Read off the shape and the leftmost name. A hole could be of any sort. */
export function sortOf(
  context: Context,
  expr: Expr,
  outer: ReadonlyMap<string, Sort> = new Map(),
): Sort | undefined {
  if (isKindExpr(expr)) return 'kind';
  const bound = new Map(outer);
  for (;;) {
    if (expr.kind === 'apply') expr = expr.fn;
    else if (expr.kind === 'given') expr = expr.value;
    else if (expr.kind === 'chain') {
      const isOpen = expr.operands.every(({ kind }) => kind === 'hole');
      if (isOpen && expr.operators.every(({ text }) => text === '+')) return undefined;
      expr = nestChain(context, expr, undefined, bound);
    } else if (expr.kind === 'let' || (expr.kind === 'binder' && expr.symbol === 'λ')) {
      bound.set(expr.name.text, expr.classifier && isKindExpr(expr.classifier) ? 'type' : 'term');
      expr = expr.body;
    } else break;
  }
  switch (expr.kind) {
    case 'name':
      if (expr.text === '_') return undefined;
      return bound.get(expr.text) ?? sortOfMeaning(resolve(context, expr));
    case 'binder':
      return expr.symbol === 'Λ' ? 'term' : 'type';
    case 'infix':
    case 'star':
      return 'type';
    case 'hole':
      return undefined;
    default:
      return 'term';
  }
}

/** How many of `args` survive erasure. */
export const countKept = (context: Context, args: readonly Argument[]): number =>
  args.filter(({ mode, value }) => mode === 'plain' && sortOf(context, value) !== 'type').length;

export function wrongSort(context: Context, expr: Expr, expected: Sort): never {
  if (expr.kind === 'given')
    fail('wrong-argument', expr, 'These braces give an implicit argument, and none is due here.');
  const actual = sortOf(context, expr);
  const found = actual && actual !== expected ? `This is a ${actual}, but a` : 'A';
  const isProduct = expected === 'term' && expr.kind === 'infix' && expr.operator === '×';
  const advice = isProduct ? ' × makes a type of pairs; multiplication is *.' : '';
  return fail('wrong-sort', expr, `${found} ${expected} is expected here.${advice}`);
}

/** `sort` is the one that is due, if that is known. `bound` has the sorts of further variables. */
export function nestChain(
  context: Context,
  chain: ExprOf<'chain'>,
  sort?: Sort,
  bound?: ReadonlyMap<string, Sort>,
): Expr {
  const sortOfPart = (part: Expr): 'term' | 'type' | undefined => {
    while (isNegation(part)) part = part.left;
    const found = sortOf(context, part, bound);
    return found === 'kind' ? 'type' : found;
  };
  const makesType = (symbol: Name): boolean =>
    isBuiltIn(symbol.text) || sortOfPart({ kind: 'name', ...symbol }) === 'type';
  const hasPlus = chain.operators.some(({ text }) => text === '+');
  const isConnective = (text: string): boolean =>
    CONNECTIVES.has(text) && !context.lookupGlobal(text);
  const joinsTypes = ({ text }: Name): boolean =>
    text === '×' || isConnective(text) || takesTwoTypes(context.scope.lookup(text)?.meaning);
  const sums =
    hasPlus && sort !== 'term' ? sumsIn(chain, sortOfPart, makesType, ambiguous, joinsTypes) : null;
  const fixities = chain.operators.map((symbol): Fixity | undefined => {
    if (isBuiltIn(symbol.text) || sums?.has(symbol)) return undefined;
    if (isConnective(symbol.text)) return CONNECTIVES.get(symbol.text);
    const operator = context.lookupGlobal(symbol.text)?.definition.operator;
    // With no operator on terms, a `+` can only be the sum, whose complaint is the clearer.
    if (!operator && symbol.text !== '+') resolve(context, symbol, adviceOn(symbol));
    return operator?.fixity;
  });
  return nest(chain, fixities, clash, joinsTypes);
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
