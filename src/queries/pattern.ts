// Type patterns. They are matched against types as written, so no module has to be checked.

import { expandNotation } from '../elaborate/notation.ts';
import { spend } from '../kernel/budget.ts';
import { desugar, type Operators } from '../syntax/desugar.ts';
import { NOTATION } from '../syntax/notation.ts';
import type { Expr } from '../syntax/tree.ts';
import { childrenOf } from '../syntax/walk.ts';

/** A type with its notation spelt out, and without the arguments that its equations erase. */
interface Tree {
  /** A name, an operator, or another form's kind in parentheses. */
  readonly label: string;
  readonly children: readonly Tree[];
  /** For a binder, and for a leaf that it binds: one object for each variable. */
  readonly variable?: object | undefined;
}

const ANY = '_';
/** A larger numeral matches only itself. */
const LARGEST_SPELT = 100;

const node = (label: string, ...children: Tree[]): Tree => ({ label, children });

export function treeOf(
  written: Expr,
  operators: Operators,
  bound: ReadonlyMap<string, object> = new Map(),
  isErased = false,
  isTerm = isErased,
): Tree {
  spend();
  const expr = expandNotation(desugar(written, operators, isTerm));
  const child = (part: Expr, erases = isErased, asTerm = erases): Tree =>
    treeOf(part, operators, bound, erases, asTerm);
  switch (expr.kind) {
    case 'name': {
      const variable = expr.text === ANY ? undefined : bound.get(expr.text);
      return { ...node(variable ? '' : expr.text.replace(/^.*\.(?=.)/, '')), variable };
    }
    case 'hole':
      return node(expr.name === undefined ? ANY : `?${expr.name}`);
    case 'numeral': {
      if (Number(expr.digits) > LARGEST_SPELT) return node(expr.digits);
      let tree = node(NOTATION.zero);
      for (let i = 0; i < Number(expr.digits); i++)
        tree = node('apply', node(NOTATION.successor), tree);
      return tree;
    }
    case 'apply':
      if (isErased && expr.mode !== 'plain') return child(expr.fn);
      return node('apply', child(expr.fn), child(expr.argument, isErased, expr.mode !== 'type'));
    case 'infix': {
      const erases = isErased || expr.operator === '≃';
      const label = { '➔': 'Π', '➾': '∀' }[expr.operator as string] ?? expr.operator;
      return node(label, child(expr.left, erases), child(expr.right, erases));
    }
    case 'binder': {
      const variable = {};
      const body = treeOf(
        expr.body,
        operators,
        new Map(bound).set(expr.name.text, variable),
        isErased,
      );
      const domain = expr.classifier && expr.symbol !== 'λ' ? [child(expr.classifier)] : [];
      return { ...node(expr.symbol, ...domain, body), variable };
    }
    case 'view':
      if (isErased) return child(expr.pair);
  }
  return node(`(${expr.kind})`, ...childrenOf(expr).map((part) => child(part)));
}

/** The names in a pattern that it does not bind. */
export function namesIn({ label, children, variable }: Tree): string[] {
  if (children.length > 0) return children.flatMap(namesIn);
  return variable || label === ANY || label.startsWith('(') ? [] : [label];
}

/**
 * How well a pattern fits some part of a type; lower is better. The whole type is best, then its
 * conclusion, then any other part. `isVariable` names stand for anything, the same each time.
 */
export function fit(
  pattern: Tree,
  type: Tree,
  isVariable: (name: string) => boolean,
): number | undefined {
  const forms = [pattern];
  if (pattern.label === '≃') forms.push(node('≃', ...pattern.children.toReversed()));
  let best = Infinity;
  const visit = (part: Tree, rank: number): void => {
    const turned = forms.findIndex((form) => matches(form, part, isVariable));
    if (turned >= 0) best = Math.min(best, 2 * rank + turned);
    const isFunction = part.label === 'Π' || part.label === '∀';
    part.children.forEach((child, i) => {
      const isResult = isFunction && i === 1;
      visit(child, Math.max(rank, !isResult ? 2 : part.label === 'Π' ? 1 : 0));
    });
  };
  visit(type, 0);
  return best === Infinity ? undefined : best;
}

function matches(pattern: Tree, type: Tree, isVariable: (name: string) => boolean): boolean {
  const values = new Map<string, Tree>();
  const partners = new Map<object, object | undefined>();
  const match = (ours: Tree, theirs: Tree, isPattern: boolean): boolean => {
    spend();
    const { label, children, variable } = ours;
    if (children.length === 0 && variable) {
      const meant = partners.has(variable) ? partners.get(variable) : variable;
      return theirs.children.length === 0 && theirs.variable === meant && meant !== undefined;
    }
    if (isPattern && children.length === 0) {
      if (label === ANY) return true;
      if (isVariable(label)) {
        const earlier = values.get(label);
        if (!earlier) values.set(label, theirs);
        return !earlier || match(earlier, theirs, false);
      }
    }
    if (label !== theirs.label || children.length !== theirs.children.length) return false;
    if (variable) partners.set(variable, theirs.variable);
    return children.every((child, i) => match(child, theirs.children[i]!, isPattern));
  };
  return match(pattern, type, true);
}
