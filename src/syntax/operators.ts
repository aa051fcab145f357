// The precedence of operators, and the nesting of a chain of them (Dijkstra's shunting yard).

import * as build from './build.ts';
import { type Expr, type ExprOf, type Fixity, type Name, nowhere, type Span } from './tree.ts';

export type Operator = ExprOf<'infix'>['operator'];

/** Higher binds tighter. Equations do not chain; the other operators group to the right. */
export const precedence: Readonly<Record<Operator, number>> = {
  '➔': 1,
  '➾': 1,
  '+': 2,
  '×': 3,
  '≃': 4,
  '≠': 4,
};

/** Those that stand in a chain beside declared ones. Arrows are looser than any. */
export const BUILT_IN = {
  '+': { level: precedence['+'], associativity: 'right' },
  '×': { level: precedence['×'], associativity: 'right' },
  '≃': { level: precedence['≃'], associativity: 'none' },
  '≠': { level: precedence['≠'], associativity: 'none' },
} as const satisfies Record<string, Fixity>;

/** A `+` may be either. */
export const isBuiltIn = (symbol: string): symbol is '×' | '≃' | '≠' =>
  symbol === '×' || symbol === '≃' || symbol === '≠';

/** Operators that join types wherever no other has their symbol. */
export const CONNECTIVES: ReadonlyMap<string, Fixity> = new Map([
  ['∧', { level: 3, associativity: 'right' }],
  ['∨', { level: 2, associativity: 'right' }],
  ['↔', { level: 1, associativity: 'none' }],
  ['<->', { level: 1, associativity: 'none' }],
]);

const isConjoining = ({ text }: Name): boolean => text === '×' || CONNECTIVES.has(text);

export const isNegation = (expr: Expr): expr is ExprOf<'infix'> & { isNegation: true } =>
  expr.kind === 'infix' && expr.isNegation === true;

export const FIXITY_WORDS = new Map<string, Fixity['associativity']>([
  ['infixl', 'left'],
  ['infixr', 'right'],
  ['infix', 'none'],
]);

/** As it is declared: `infixl 6`. */
export function fixityText({ level, associativity }: Fixity): string {
  const [word] = [...FIXITY_WORDS].find(([, each]) => each === associativity)!;
  return `${word} ${level}`;
}

/** Of two neighbours, whether the first takes the operand between them; nothing if they clash. */
function bindsFirst(first: Fixity, second: Fixity): boolean | undefined {
  if (first.level !== second.level) return first.level > second.level;
  if (first.associativity !== second.associativity || first.associativity === 'none')
    return undefined;
  return first.associativity === 'left';
}

export type Chain = Pick<ExprOf<'chain'>, 'operands' | 'operators' | 'extents'>;

/**
 * An operator with no fixity among `declared` is the built-in one. A declared one is applied as a
 * name, which is its symbol. No term can be negated, so `¬` reaches over operators on terms.
 */
export function nest(
  { operands, operators, extents = operands }: Chain,
  declared: readonly (Fixity | undefined)[],
  clash: (first: Name, second: Name) => never,
  joinsTypes = isConjoining,
): Expr {
  const fixityAt = (i: number): Fixity =>
    declared[i] ?? BUILT_IN[operators[i]!.text as keyof typeof BUILT_IN];
  const done: { expr: Expr; extent: Span }[] = [];
  const waiting: number[] = [];
  const reduce = (): void => {
    const [right, left, i] = [done.pop()!, done.pop()!, waiting.pop()!];
    const extent = { start: left.extent.start, end: right.extent.end };
    const symbol = operators[i]!;
    const braceless = symbol.text === '≃' || symbol.text === '≠' || undefined;
    const join = (first: Expr, start: number): Expr => {
      const span = { start, end: extent.end };
      const isBare = isNegation(first) && first.start === start;
      if (isBare && fixityAt(i) !== BUILT_IN['+'] && !joinsTypes(symbol))
        return { ...first, ...span, left: join(first.left, first.left.start) };
      const expr = declared[i]
        ? build.apply({ ...build.apply({ kind: 'name', ...symbol }, first), ...span }, right.expr)
        : { ...build.infix(symbol.text as Operator, first, right.expr), braceless };
      return { ...expr, ...span };
    };
    done.push({ expr: join(left.expr, extent.start), extent });
  };
  operands.forEach((expr, i) => {
    done.push({ expr, extent: extents[i]! });
    while (waiting.length > 0) {
      const before = waiting.at(-1)!;
      const isDue = i === operators.length || bindsFirst(fixityAt(before), fixityAt(i));
      if (isDue === undefined) clash(operators[before]!, operators[i]!);
      if (!isDue) break;
      reduce();
    }
    waiting.push(i);
  });
  return done[0]!.expr;
}

/** `left symbol right`, as flat as it can be and still nest this way. */
export function joined(left: Expr, symbol: string, fixity: Fixity, right: Expr): Expr {
  const chain = flatChain(left, symbol, fixity, right);
  const needsScope = chain.operators.some(({ text }) => !isBuiltIn(text));
  return needsScope ? chain : build.infix(symbol as Operator, left, right);
}

/** Of the chains that were built, each `+` that is not the sum of types. */
const additions = new WeakSet<Name>();

function flatChain(left: Expr, symbol: string, fixity: Fixity, right: Expr): ExprOf<'chain'> {
  const operator = build.identifier(symbol);
  const isSum = fixity === BUILT_IN['+'];
  if (symbol === '+' && !isSum) additions.add(operator);
  const partsOf = (side: Expr, isTighter: (inner: Fixity) => boolean): Chain => {
    const inner =
      side.kind === 'infix' && (side.operator === '×' || side.operator === '≠')
        ? flatChain(side.left, side.operator, BUILT_IN[side.operator], side.right)
        : side;
    // In `a ≤ b + c + d ≤ e`, nothing would say which `+` is the sum.
    const isSpread =
      inner.kind === 'chain' &&
      inner.fixity &&
      isTighter(inner.fixity) &&
      !(isSum && inner.operators.some((each) => additions.has(each)));
    return isSpread ? inner : { operands: [side], operators: [] };
  };
  const before = partsOf(left, (inner) => bindsFirst(inner, fixity) === true);
  const after = partsOf(right, (inner) => bindsFirst(fixity, inner) === false);
  const operands = [...before.operands, ...after.operands];
  const operators = [...before.operators, operator, ...after.operators];
  return { kind: 'chain', ...nowhere, operands, operators, fixity };
}

/**
 * Which `+` of a chain are sums of types: all, if that is well sorted, and else those that stand
 * beside a type or alone between two relations. A hole has no sort of its own. An operator that
 * `makesType` is a relation between terms, unless it `joinsTypes`.
 */
export function sumsIn(
  { operands, operators }: Chain,
  sortOf: (operand: Expr) => 'term' | 'type' | undefined,
  makesType: (symbol: Name) => boolean,
  ambiguous: (plus: Name) => never,
  joinsTypes = isConjoining,
): Set<Name> {
  const pluses = operators.filter(({ text }) => text === '+');
  const isRelation = operators.map((each) => each.text !== '+' && makesType(each));
  const sorts = operands.map(sortOf);
  const isBoundary = operators.map((each) => each.text === '+' || joinsTypes(each));
  const isLoneType = (i: number): boolean => sorts[i] !== 'term' && (isBoundary[i] ?? true);
  // Whether each stretch between boundaries is a type.
  const segments = [isLoneType(0)];
  isBoundary.forEach((ends, i) => {
    segments.push(ends ? isLoneType(i + 1) : segments.pop()! || isRelation[i]!);
  });
  if (segments.every(Boolean)) return new Set(pluses);

  const sums = new Set<Name>();
  let undecided: Name[] | undefined;
  operators.forEach((symbol, i) => {
    if (symbol.text !== '+' && isBoundary[i]) undecided = undefined;
    else if (isRelation[i]) {
      if (undecided && undecided.length > 1) ambiguous(undecided[0]!);
      if (undecided?.[0]) sums.add(undecided[0]);
      undecided = [];
    } else if (symbol.text === '+' && (sorts[i] === 'type' || sorts[i + 1] === 'type')) {
      sums.add(symbol);
      undecided = undefined;
    } else if (symbol.text === '+') undecided?.push(symbol);
  });
  return sums;
}
