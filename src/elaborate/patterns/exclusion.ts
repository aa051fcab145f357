// That the clauses above one do not apply. After `| 0 ➔ …`, the clause `| n ➔ …` knows `n ≠ 0`.

import * as core from '../../core/build.ts';
import { fieldAt, type Occurrence, type Pattern, scrutineeAt } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { classifierOf, lambdas, quantify } from '../../core/quote.ts';
import { declare, substitute } from '../../core/substitute.ts';
import { openTelescope, supportOf } from '../../core/telescope.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { NOTATION } from '../../syntax/notation.ts';
import type { Context } from '../context.ts';
import { constructorsOf, isEmptyType } from '../datatypes/view.ts';
import type { ClauseScope } from './clause.ts';
import { isFalseEquation } from './no-confusion.ts';
import type { Overlap } from './overlap.ts';
import type { Refinement } from './refinement.ts';
import { fieldsIn } from './variants.ts';

const TRUE = core.lam('x', core.lam('y', core.bound(1)));
/** What the hidden form ends in. `δ` then gives a proof of anything, and keeps nothing of it. */
const ABSURD = core.equation(TRUE, core.lam('x', core.identity));

/** What `theirs` asks where `ours` asks nothing. Nothing if no value matches both. */
function demands(
  ours: readonly Pattern[],
  theirs: readonly Pattern[],
  place: (position: number) => Occurrence,
): [Occurrence, Pattern][] | undefined {
  const parts = theirs.map((other, i): [Occurrence, Pattern][] | undefined => {
    const own = ours[i]!;
    if (other.kind === 'variable') return [];
    if (own.kind === 'variable') return [[place(i), other]];
    if (own.index !== other.index) return undefined;
    return demands(own.fields, other.fields, (field) => fieldAt(place(i), own.index, field));
  });
  return parts.every((each) => each !== undefined) ? parts.flat() : undefined;
}

/** The pattern as a term of `type`, over variables that are added to `bound`. */
function valueOf(context: Context, pattern: Pattern, type: Term, bound: Head[], name = 'x'): Term {
  if (pattern.kind === 'variable') {
    bound.push(declare(pattern.name.startsWith('_') ? name : pattern.name, type, true));
    return bound.at(-1)!.term;
  }
  const made = pattern.variants.constructors[pattern.index]!.head;
  const { value, fields } = constructorsOf(context, type)!.find(({ head }) => head === made)!;
  const values = new Map<Head, Term>();
  fieldsIn(value, fields).forEach(({ field }, i) => {
    const own = substitute(classifierOf(field), values);
    const name = field.name === '_' ? 'x' : field.name;
    values.set(field, valueOf(context, pattern.fields[i]!, own, bound, name));
  });
  return substitute(value, values);
}

/** A hidden hypothesis, unless the clauses do not overlap. `leaves` are those that come to ours. */
export function exclusionOf(
  { context, refinement }: ClauseScope,
  ours: readonly Pattern[],
  theirs: readonly Pattern[],
  leaves: readonly Refinement[],
): Overlap | undefined {
  const asked = demands(ours, theirs, scrutineeAt) ?? [];
  const all: Head[] = [];
  const values = asked.map(([at, pattern]) =>
    erase(valueOf(context, pattern, refinement.known.get(at)!.type, all)),
  );
  const equationsIn = (here: Refinement): Term[] =>
    asked.map(([at], i) => core.equation(erase(here.valueOf(at)!), values[i]!));
  const equations = equationsIn(refinement).map((type) => declare('_', type));
  const binders = [...supportOf(equations, all), ...equations];
  const refuted = (leaf: Refinement): Head | undefined =>
    equations[equationsIn(leaf).findIndex((type) => isFalseEquation(context, type))];
  if (!leaves.every(refuted)) return undefined;
  return {
    variable: declare('_', quantify(binders, ABSURD), true),
    proofAt: (leaf) => lambdas(binders, core.delta(refuted(leaf)!.term)),
  };
}

/** Such a hypothesis as a denial, which is not erased, and its proof. */
export function asDenial(context: Context, hidden: Term, type: Term): [Term, Term] | undefined {
  const { variables, result } = openTelescope(type);
  if (result.tag !== 'equation' || result.left !== TRUE) return undefined;
  const empty = context.scope.lookup(NOTATION['≠']);
  const isUsable = empty?.definition.head?.isType && isEmptyType(context, empty.typed.term);
  const conclusion = isUsable ? empty.typed.term : core.FALSEHOOD;
  const use = core.applyAs(hidden, variables);
  return [quantify(variables, conclusion), lambdas(variables, core.delta(use))];
}
