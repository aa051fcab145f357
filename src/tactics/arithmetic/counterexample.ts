// What a model of the denied goal tells the user.

import { show } from '../../elaborate/display/display.ts';
import type { Term } from '../../kernel/term.ts';
import { Refusal } from '../../meta/refusal.ts';
import { type Formula, type Formulas, isUnderstood } from './formulas.ts';
import { type Model, type Monomial, ONE } from './polynomial.ts';

/** Nothing was left out of account, so no other tactic can prove the goal either. */
export class Counterexample extends Refusal {
  constructor(readonly reason: string) {
    super('no-proof', `omega found no proof, because ${reason}`);
  }
}

/** `unused` are the hypotheses that were not understood in full. */
export function failureOf(
  formulas: Formulas,
  goal: Formula,
  claim: Term,
  model: Model,
  unused: readonly Term[],
): Refusal {
  const { context, atoms } = formulas;
  const termOf = (x: Monomial): Term | undefined => formulas.booleanIn(x) ?? atoms[Number(x)];
  const orderOf = (x: Monomial): number => {
    const term = termOf(x);
    return term?.tag === 'ref' && !term.head.definition ? term.head.order : NO_VARIABLE;
  };
  const nameOf = (x: Monomial): string =>
    formulas.booleanIn(x) ? show(context, termOf(x)!) : formulas.show(x);
  const free = [...formulas.monomials]
    .filter((x) => x !== ONE && !formulas.defined.has(Number(x)))
    .sort((a, b) => orderOf(a) - orderOf(b));
  const values = free.map((x) => {
    const value = model.get(x) ?? 0n;
    return `${nameOf(x)} = ${formulas.booleanIn(x) ? value > 0n : value}`;
  });
  const when = values.length > 0 ? ` for ${values.join(', ')}` : '';
  const opaque = free.filter((x) => orderOf(x) === NO_VARIABLE).map(nameOf);
  if (isUnderstood(goal) && opaque.length + unused.length === 0)
    return new Counterexample(`the goal is false${when}:\n  ${show(context, claim)}`);

  const listed = (heading: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)] : [];
  const lines = [
    `omega found no proof of\n  ${show(context, claim)}`,
    isUnderstood(goal)
      ? `By all that it knows, the goal may be false${when}.`
      : 'That is not linear arithmetic, and it found no contradiction in the hypotheses.',
    ...listed('It took these terms as atoms:', opaque),
    ...listed(
      'It could not use all of these hypotheses:',
      unused.map((type) => show(context, type)),
    ),
  ];
  return new Refusal('no-proof', lines.join('\n'));
}

const NO_VARIABLE = Number.MAX_SAFE_INTEGER;
