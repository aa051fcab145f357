// `ring`: identities of polynomials.

import { erase } from '../../core/erase.ts';
import type { Context } from '../../elaborate/context.ts';
import { show } from '../../elaborate/display/display.ts';
import { shapeOf } from '../../elaborate/unfolding.ts';
import type { Term } from '../../kernel/term.ts';
import { refuse } from '../../meta/refusal.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import type { Goal } from '../goal.ts';
import { Expressions } from './expressions.ts';
import { demandArithmetic, erased } from './library.ts';
import { underBinders } from './omega.ts';
import { factorsOf, minus, type Monomial, type Polynomial } from './polynomial.ts';

export function ring({ context, type }: Goal): Expr {
  demandArithmetic(context, 'ring');
  return underBinders(context, type, identity);
}

function identity(context: Context, type: Term): Expr {
  const expressions = new Expressions(context.erased());
  const shape = shapeOf(context, type);
  const sides = shape.tag === 'equation' ? [shape.left, shape.right] : [];
  const [left, right] = sides.map((side) => expressions.read(erase(side)));
  if (!left || !right)
    refuse(
      'not-an-equation',
      `ring proves an equation of numbers, and this is not one:\n  ${show(context, type)}`,
    );
  if (minus(left.polynomial, right.polynomial).size > 0) {
    const [a, b] = [left, right].map(({ polynomial }) => shown(expressions, polynomial));
    refuse(
      'no-proof',
      `ring found that the sides have different normal forms.\n  left   ${a}\n  right  ${b}`,
    );
  }
  const args = [expressions.values, left.form(), right.form(), build.beta(), build.beta()];
  return expressions.withAtoms(expressions.library.cite('eqByForms', ...args.map(erased)));
}

/** The highest degree first. */
function shown(expressions: Expressions, polynomial: Polynomial): string {
  const compare = (a: Monomial, b: Monomial): number =>
    factorsOf(b).length - factorsOf(a).length || a.localeCompare(b, 'en', { numeric: true });
  const terms = [...polynomial].sort(([a], [b]) => compare(a, b));
  return terms.map(([monomial, k]) => expressions.show(monomial, k)).join(' + ') || '0';
}
