// A name that the user gives must hide nothing that the goal speaks of.

import { someHead } from '../core/inspect.ts';
import { classifierOf, quote } from '../core/quote.ts';
import type { Hole } from '../elaborate/holes.ts';
import { variablesInPlay } from '../elaborate/hypotheses.ts';
import type { Head } from '../kernel/value.ts';
import { refuse } from '../meta/refusal.ts';
import type { Name } from '../syntax/tree.ts';

/** Refuses a given name if it hides something that one of the new goals still speaks of. */
export function expectNoCapture(holes: readonly Hole[], names: readonly Name[]): void {
  for (const hole of names.length > 0 ? holes : []) {
    const { context, classifier } = hole;
    const inPlay = [...variablesInPlay(hole)];
    const types = inPlay.flatMap((variable) =>
      variable.classifier ? [classifierOf(variable)] : [],
    );
    if (classifier) types.push(quote(classifier));
    for (const name of names) {
      const holder = context.lookupLocal(name.text);
      if (!holder) continue;
      const global = context.scope.lookup(name.text)?.definition.head;
      const isHidden = (head: Head): boolean => head !== holder && head.name === name.text;
      const hidesGlobal = global && types.some((type) => someHead(type, (head) => head === global));
      if (hidesGlobal || inPlay.some(isHidden)) {
        const message = `The goal still speaks of another ${name.text}, which this would hide.`;
        refuse('name-in-use', `${message} Choose another name.`, name);
      }
    }
  }
}
