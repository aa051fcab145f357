import type { ExprOf } from './tree.ts';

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
