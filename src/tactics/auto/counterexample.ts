// Trying an equation on small values, so that search is not wasted on one that is false.

import type { Context } from '../../elaborate/context.ts';
import { looseOf } from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { mentions } from '../../core/inspect.ts';
import { classifierOf } from '../../core/quote.ts';
import { isGeneratedName } from '../../core/roles.ts';
import { declare, instantiate, substitute } from '../../core/substitute.ts';
import { datatypeOf, isEmptyType } from '../../elaborate/datatypes/view.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import type { Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import { isFalseEquation } from '../../meta/no-confusion.ts';
import { computesAlike } from '../../meta/unfolding/calls.ts';
import { freshNameFor, nameFor } from '../../meta/names.ts';
import type { Effort } from '../../rewriting/effort.ts';
import { claimShapeOf } from '../../rewriting/lemmas.ts';

const VALUES_OF_A_TYPE = 4;
const MOST_TRIALS = 64;

interface Counterexample {
  readonly context: Context;
  readonly values: ReadonlyMap<Head, Term>;
}

/**
 * Values for the variables under which `hypotheses` and the goal's own premises hold by
 * computation and its conclusion is false. Nothing is claimed if a premise cannot be tested.
 */
export function counterexampleTo(
  context: Context,
  hypotheses: readonly Head[],
  goal: Term,
  effort: Effort,
): Counterexample | undefined {
  const variables = [...hypotheses];
  for (goal = claimShapeOf(context, goal); goal.tag === 'pi';) {
    const variable = declare(freshNameFor(context, goal), goal.domain);
    context = context.bind(variable);
    if (!variable.isType) variables.push(variable);
    goal = claimShapeOf(context, instantiate(goal.body, variable.term));
  }
  if (goal.tag !== 'equation' && !isEmptyType(context, goal)) return undefined;

  const types = variables.map((variable) => claimShapeOf(context, classifierOf(variable)));
  const premises = types.filter((type) => type.tag === 'equation');
  const choices: [Head, Term[]][] = [];
  for (const [i, variable] of variables.entries()) {
    if (types[i]!.tag === 'equation' || isArbitrary(context, types[i]!)) continue;
    const values = variable.definition ? [] : valuesOf(context, types[i]!, 3);
    if (values.length === 0) return undefined;
    if ([goal, ...premises].some((claim) => mentions(claim, variable)))
      choices.push([variable, values]);
  }

  const total = choices.reduce((product, [, values]) => product * values.length, 1);
  // Where there are too many to try, a prime stride spreads the trials out.
  const stride = total > MOST_TRIALS ? 37 : 1;
  for (let trial = 0; trial < Math.min(total, MOST_TRIALS); trial++) {
    effort.spend(6);
    let digits = (trial * stride) % total;
    const values = new Map<Head, Term>();
    for (const [variable, options] of choices) {
      values.set(variable, options[digits % options.length]!);
      digits = Math.floor(digits / options.length);
    }
    const at = (term: Term): Term => substitute(erase(term), values);
    const holds = premises.every(({ left, right }) =>
      computesAlike(at(left), at(right), context.opacity),
    );
    if (holds && (goal.tag !== 'equation' || isFalseEquation(context, at(goal))))
      return { context, values };
  }
  return undefined;
}

/** A value of a type variable, or a function into one or into data, can stay a variable. */
function isArbitrary(context: Context, type: Term): boolean {
  if (type.tag === 'ref')
    return !isGlobal(type.head) && !type.head.definition && !isGeneratedName(type.head.name);
  return (
    type.tag === 'pi' &&
    looseOf(type.body) === 0 &&
    (isArbitrary(context, type.body) || valuesOf(context, type.body, 1).length > 0)
  );
}

/** The smallest first. Constructors that take proofs or erased fields are left out. */
function valuesOf(context: Context, type: Term, depth: number): Term[] {
  if (type.tag === 'ref' && isArbitrary(context, type)) {
    const own = context
      .variables()
      .find((x) => !x.isType && x.classifier && classifierOf(x) === type);
    return [own?.term ?? new Head(nameFor('_', type)).term];
  }
  if (datatypeOf(context, type)?.isIndexed) return [];
  const constructors = (datatypeOf(context, type)?.constructors ?? []).toSorted(
    (a, b) => a.fields.length - b.fields.length,
  );
  const values = constructors.flatMap(({ value, fields }) => {
    if (fields.length > 0 && (depth === 0 || fields.some(({ erased }) => erased))) return [];
    const options = fields.map((field) => valuesOf(context, classifierOf(field), depth - 1));
    if (options.some(({ length }) => length === 0)) return [];
    return Array.from({ length: Math.max(1, ...options.map(({ length }) => length)) }, (_, i) =>
      substitute(
        erase(value),
        new Map(fields.map((field, j) => [field, options[j]![i % options[j]!.length]!])),
      ),
    );
  });
  return values.slice(0, VALUES_OF_A_TYPE);
}
