// The premises of a lemma that is being matched.

import { classifierOf } from '../core/quote.ts';
import type { Context } from '../elaborate/context.ts';
import type { Unifier } from '../elaborate/infer/unify.ts';
import { hypothesesOf } from '../elaborate/names.ts';
import type { Head } from '../kernel/value.ts';

/**
 * A variable that the matched side lacks may be told by a hypothesis that proves a premise.
 * If `isEager`, any premise is looked for.
 */
export function solvePremises(
  context: Context,
  unifier: Unifier,
  unknowns: readonly Head[],
  isEager = false,
): void {
  for (const unknown of unknowns) {
    const premise = unifier.typeOf(unknown);
    const isTelling = isEager || unifier.openIn(premise).some(({ isType }) => !isType);
    if (!unifier.isOpen(unknown) || !isTelling) continue;
    const proof = hypothesesOf(context).find(
      (x) => !x.isType && unifier.unify(premise, classifierOf(x)),
    );
    if (proof) unifier.unify(unknown.term, proof.term);
  }
}
