// The ways in which a printed chain of operators may nest. A `+` is a sum of types or an addition,
// and a recording has no scope to say which: `a ≤ b + c` is `Leq a (add b c)` or `Sum (Leq a b) c`.

import { unlessThrown } from '../elaborate/failure.ts';
import type { Operators } from '../syntax/desugar.ts';
import { BUILT_IN, isBuiltIn, nest } from '../syntax/operators.ts';
import type { Expr, ExprOf, Fixity } from '../syntax/tree.ts';

/** What may stand in a place. A whole answer, and the body of its `λ`, may be either. */
export type Sort = 'term' | 'type' | 'either';

const MOST_READINGS = 64;

class Clash extends Error {}

/** A declared operator becomes a name, which is its symbol. Nothing if one is unknown. */
export function readingsOf(chain: ExprOf<'chain'>, sort: Sort, known: Operators): Expr[] {
  const symbols = chain.operators.map(({ text }) => text);
  if (symbols.some((each) => each !== '+' && !isBuiltIn(each) && !known.has(each))) return [];
  const fixities = symbols.map((each) => known.get(each)?.fixity);
  const choices = sort === 'type' && symbols.includes('+') ? [] : [fixities];
  if (sort !== 'term' && symbols.includes('+')) choices.push(...asTypes(chain, fixities));
  const clash = (): never => {
    throw new Clash();
  };
  return choices.flatMap(
    (choice) =>
      unlessThrown(
        (error) => error instanceof Clash,
        () => nest(chain, choice, clash),
      ) ?? [],
  );
}

type Fixities = (Fixity | undefined)[];

/** Each choice of sums that leaves between them one operand, or one relation between terms. */
function asTypes({ operands, operators }: ExprOf<'chain'>, declared: Fixities): Fixities[] {
  const found: Fixities[] = [];
  const levelAt = (i: number): number => declared[i]?.level ?? BUILT_IN['≃'].level;
  const isType = (from: number, to: number): boolean => {
    if (from < to) return operators.slice(from, to).some(({ text }) => text !== '+');
    const operand = operands[from]!;
    // Sums nest to the right, so such parentheses are those of an addition.
    const isAddition =
      operand.kind === 'chain' && operand.operators.every(({ text }) => text === '+');
    return operand.kind !== 'numeral' && !(isAddition && from === operators.length && hasRelation);
  };
  const hasRelation = operators.some(({ text }) => text !== '+' && text !== '×');

  const extend = (chosen: Fixities, from: number, isRelated: boolean): void => {
    const i = chosen.length;
    const symbol = operators[i]?.text;
    if (found.length === MOST_READINGS) return;
    if (symbol === undefined) {
      if (isType(from, i)) found.push(chosen);
    } else if (symbol === '+') {
      if (declared[i]) extend([...chosen, declared[i]], from, isRelated);
      if (isType(from, i)) extend([...chosen, undefined], i + 1, false);
    } else if (symbol === '×' || levelAt(i) < BUILT_IN['≃'].level) {
      if (symbol !== '×' || isType(from, i)) extend([...chosen, declared[i]], i + 1, false);
    } else {
      const relates = levelAt(i) === BUILT_IN['≃'].level;
      if (!relates || !isRelated) extend([...chosen, declared[i]], from, isRelated || relates);
    }
  };
  extend([], 0, false);
  return found;
}
