// Comparing surface trees.

import type { Expr } from './tree.ts';
import { childrenOf, scopedChildren } from './walk.ts';

/** The bound names in scope, each with the numbers of its binders, innermost last. */
class Scope {
  private readonly binders = new Map<string, number[]>();
  private depth = 0;

  enter(names: readonly string[]): void {
    for (const name of names) {
      if (!this.binders.has(name)) this.binders.set(name, []);
      this.binders.get(name)!.push(this.depth++);
    }
  }

  leave(names: readonly string[]): void {
    for (const name of names) this.binders.get(name)!.pop();
    this.depth -= names.length;
  }

  /** A bound name's binder, or a free name itself. */
  resolve(name: string): number | string {
    return name === '_' ? name : (this.binders.get(name)?.at(-1) ?? name);
  }
}

/** All that tells a node from another of its kind, other than its children and bound names. */
function label(expr: Expr, scope: Scope): unknown {
  switch (expr.kind) {
    case 'name':
      return scope.resolve(expr.text);
    case 'hole':
      return expr.block?.text.trim() ?? expr.name;
    case 'numeral':
      return expr.digits;
    case 'binder':
      return expr.symbol;
    case 'infix':
      return expr.operator;
    case 'chain':
      return expr.operators.map(({ text }) => text);
    case 'cases': {
      const outline = (pattern: Expr): unknown => [
        pattern.kind,
        label(pattern, new Scope()),
        childrenOf(pattern).map(outline),
      ];
      return [
        !expr.motive,
        expr.equations?.map(Boolean),
        expr.clauses.map(({ patterns }) => patterns.map(outline)),
      ];
    }
    case 'apply':
      return expr.mode;
    case 'beta':
      return !expr.subject;
    case 'rho':
      return [expr.deep, expr.occurrences];
    case 'epsilon':
      return [expr.side, expr.headOnly];
    case 'theta': {
      const variables = expr.variables?.map(({ text }) => scope.resolve(text));
      return [expr.withEquation, variables, expr.arguments.map(({ mode }) => mode)];
    }
    case 'pair':
      return !expr.proof;
    case 'view':
      return expr.index;
    case 'let':
      return expr.erased;
    case 'opacity':
      return [expr.open, scope.resolve(expr.name.text)];
    case 'match': {
      const patterns = expr.branches.map((b) => [b.label.text, b.fields.map(({ mode }) => mode)]);
      return [!expr.recursion, !expr.witness, patterns];
    }
    default:
      return undefined;
  }
}

/** Equality up to spans and the names of bound variables. */
export function sameTree(a: Expr, b: Expr): boolean {
  const [left, right] = [new Scope(), new Scope()];
  // An explicit stack, so that depth is no concern.
  const pending: (() => boolean)[] = [];
  const compare = (x: Expr, y: Expr): boolean => {
    if (x.kind !== y.kind) return false;
    if (JSON.stringify(label(x, left)) !== JSON.stringify(label(y, right))) return false;
    const [xs, ys] = [scopedChildren(x), scopedChildren(y)];
    if (xs.length !== ys.length) return false;
    xs.forEach(({ child, bound }, index) => {
      const other = ys[index]!;
      pending.push(
        () => {
          left.leave(bound);
          right.leave(other.bound);
          return true;
        },
        () => {
          left.enter(bound);
          right.enter(other.bound);
          return compare(child, other.child);
        },
      );
    });
    return true;
  };
  let same = compare(a, b);
  while (same && pending.length > 0) same = pending.pop()!();
  return same;
}
