// Congruence: a chain of rewrites as a proof. Each `ρ` gets a guide, so that it rewrites one place.

import { equation } from '../core/build.ts';
import type { Context } from '../elaborate/context.ts';
import type { Term } from '../kernel/term.ts';
import { Head } from '../kernel/value.ts';
import { freshName } from '../meta/names.ts';
import { scaffold } from '../meta/scaffold.ts';
import { reversed } from '../meta/trees.ts';
import { write } from '../meta/write.ts';
import * as build from '../syntax/build.ts';
import type { Expr } from '../syntax/tree.ts';
import { endOf, type Join } from './chains.ts';
import type { Frame, Link } from './rewriter.ts';

export function guided(context: Context, proof: Expr, frame: Frame, body: Expr): Expr {
  const hole = new Head(freshName(context, 'x'));
  const guide = build.guide(hole.name, write(context.bind(hole), frame(hole.term)));
  return scaffold(build.rho(proof, body, { guide }));
}

/** A proof about where the chain starts, from `body`, which is about where it ends. */
export function along(context: Context, chain: readonly Link[], frame: Frame, body: Expr): Expr {
  return chain.reduceRight(
    (inner, step) => guided(context, step.proof(context), (x) => frame(step.frame(x)), inner),
    body,
  );
}

/** A proof about where the chain ends, from `body`, which is about where it starts. */
export function against(context: Context, chain: readonly Link[], frame: Frame, body: Expr): Expr {
  return chain.reduce(
    (inner, step) =>
      guided(context, reversed(step.proof(context)), (x) => frame(step.frame(x)), inner),
    body,
  );
}

export function equationBy(
  context: Context,
  left: Term,
  right: Term,
  join: Join,
  last: Expr,
): Expr {
  const middle = endOf(left, join.left);
  // Equations that the right side uses backwards read better as further steps of the left side.
  const isBackwards = (step: Link): boolean => step.proof(context).kind === 'symmetry';
  const rest =
    last.kind === 'beta' && join.right.every(isBackwards)
      ? against(context, join.right, (x) => equation(x, right), last)
      : along(context, join.right, (x) => equation(middle, x), last);
  return along(context, join.left, (x) => equation(x, right), rest);
}

/** The proof with its equation stated, as it must be where no type is expected. */
export const stated = (context: Context, left: Term, right: Term, proof: Expr): Expr =>
  scaffold(build.chi(write(context, equation(left, right)), proof));
