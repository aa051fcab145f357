// What a clause knows from those above it. After `| 0 ➔ …`, the clause `| n ➔ …` is reached only
// where `n ≃ suc k`. A measure's goals may need that, so it is a hidden hypothesis: a disjunction,
// with one case for each leaf of the case tree that comes to the clause.

import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { classifierOf, lambdas, quantify } from '../../core/quote.ts';
import { declare, substitute } from '../../core/substitute.ts';
import { openTelescope, variables } from '../../core/telescope.ts';
import { star, type Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import type { ClauseScope } from './clause.ts';
import type { Refinement } from './refinement.ts';

/** The name of the result type, which tells such a disjunction from any that a user writes. */
const MARK = 'OneOf/';

export interface Overlap {
  readonly variable: Head;
  readonly proofAt: (leaf: Refinement) => Term;
}

/** What one leaf adds to the clause's variables, each with its value there. */
function caseAt({ variables, refinement }: ClauseScope, leaf: Refinement): Map<Head, Term> {
  const renaming = new Map<Head, Term>();
  const values = variables.flatMap((x) => {
    const value = leaf.valueOf(refinement.variables.get(x)!);
    const same = value && leaf.flexible(value);
    if (same && !renaming.has(same)) renaming.set(same, x.term);
    else if (value && value.tag !== 'beta' && !x.isType) return [[x, erase(value)] as const];
    return [];
  });
  const added = new Map<Head, Term>();
  for (const [x, origin] of values.length > 0 ? leaf.variables : []) {
    if (typeof origin !== 'string' || renaming.has(x)) continue;
    const field = declare(x.name === '_' ? 'x' : x.name, substitute(classifierOf(x), renaming));
    renaming.set(x, field.term);
    added.set(field, x.term);
  }
  for (const [x, value] of values)
    added.set(declare('h', core.equation(x.term, substitute(value, renaming))), core.beta());
  return added;
}

/** Nothing if the clause takes all that it matches. */
export function overlapOf(scope: ClauseScope, leaves: readonly Refinement[]): Overlap | undefined {
  const cases = leaves.map((leaf) => caseAt(scope, leaf));
  if (cases.length === 0 || cases.some(({ size }) => size === 0)) return undefined;
  const result = declare(MARK, star);
  const handlers = cases.map((each) => declare('k', quantify([...each.keys()], result.term)));
  const type = quantify([result, ...handlers], result.term);
  const proofAt = (leaf: Refinement): Term => {
    const [i, chosen] = [leaves.indexOf(leaf), variables(cases.length, 'k')];
    return lambdas([result, ...chosen], core.applyToValues(chosen[i]!.term, cases[i]!));
  };
  return { variable: declare('_', type, true), proofAt };
}

/** The type of each case's handler, if `type` is that of such a hypothesis. */
export function alternativesIn(type: Term): Term[] | undefined {
  if (type.tag !== 'pi' || type.name !== MARK) return undefined;
  return openTelescope(type).variables.slice(1).map(classifierOf);
}
