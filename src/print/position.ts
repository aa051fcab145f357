// Where an expression needs parentheses.

import { precedence } from '../syntax/operators.ts';
import type { Expr } from '../syntax/tree.ts';

/** How tightly a form binds. Between `expression` and `application` lie the operators. */
export const levels = {
  expression: 0,
  /** Only the scope can rank a chain's operators, so it counts as loose as any of them could be. */
  chain: precedence['➔'] + 1,
  operand: 5,
  application: 6,
  /** Also `ς e` and `ε e`: what stands after ρ or φ. */
  proof: 7,
  /** Also `β`. */
  argument: 8,
  atom: 9,
} as const;

export interface Position {
  readonly level: number;
  /** Nothing of the enclosing expression follows, so a binder may reach to the right. */
  readonly last: boolean;
  /** A brace follows, which a final `β` would take for its own. */
  readonly beforeBrace?: boolean;
  /** In ρ's guide, which the first `-` ends. */
  readonly inGuide?: boolean;
  /** Directly in braces, which the first `≠` would split. */
  readonly inBraces?: boolean;
}

export const anywhere: Position = { level: levels.expression, last: true };

export const at = (level: number): Position => ({ level, last: level === levels.expression });

export function needsParentheses(expr: Expr, position: Position): boolean {
  const { level } = position;
  switch (expr.kind) {
    case 'star':
      // In ASCII, a star after an operand is an operator.
      return level >= levels.argument;
    case 'name':
    case 'given':
    case 'tuple':
    case 'list':
    case 'numeral':
    case 'pair':
    case 'view':
      return false;
    case 'hole':
      return !!expr.block && (!position.last || position.beforeBrace === true);
    case 'beta':
      return level > levels.argument || (!expr.witness && position.beforeBrace === true);
    case 'symmetry':
    case 'epsilon':
      return level > levels.proof || level === levels.application;
    case 'match':
      return level >= levels.application;
    case 'cases':
      return expr.form ? !position.last : level >= levels.application;
    case 'chain':
      return (
        level > levels.chain ||
        (position.inBraces === true && expr.operators.some(({ text }) => text === '≠'))
      );
    case 'apply':
      return level > levels.application || (position.inGuide === true && hasErasedArgument(expr));
    case 'infix':
      if (expr.operator === '≃') return false;
      if (expr.isNegation) return level > levels.operand;
      return (
        level > precedence[expr.operator] || (expr.operator === '≠' && position.inBraces === true)
      );
    case 'theta':
      return !position.last || position.inGuide === true;
    default:
      return !position.last;
  }
}

function hasErasedArgument(expr: Expr): boolean {
  for (let head = expr; head.kind === 'apply'; head = head.fn) {
    if (head.mode === 'erased') return true;
  }
  return false;
}
