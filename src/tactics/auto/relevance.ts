// Hypotheses to do without. One that is of no use can still draw off all the effort of a search.

import type { Context } from '../../elaborate/context.ts';
import { headOf } from '../../core/applications.ts';
import { codomainOf, headsIn, mentions } from '../../core/inspect.ts';
import { classifierOf, termOf } from '../../core/quote.ts';
import { isGeneratedName } from '../../core/roles.ts';
import { declare, instantiate } from '../../core/substitute.ts';
import { datatypeOf } from '../../elaborate/datatypes/view.ts';
import { hypothesesOf } from '../../elaborate/names.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import type { Expr } from '../../syntax/tree.ts';
import type { Goal } from '../goal.ts';
import { recursiveFunctionsOf } from '../recursive-calls.ts';
import { freshNameFor } from '../../meta/names.ts';
import { lambdaFor } from '../../meta/write.ts';
import { claimShapeOf } from '../../rewriting/lemmas.ts';

/** The goal with its premises as hypotheses, and the binders to put around its proof. */
export function introduced(
  goal: Goal,
  which: 'all' | 'types' = 'all',
): { inner: Goal; around: (body: Expr) => Expr } {
  const pi = claimShapeOf(goal.context, goal.type);
  if (pi.tag !== 'pi' || goal.erasure || (which === 'types' && !takesType(pi)))
    return { inner: goal, around: (body) => body };
  const variable = declare(freshNameFor(goal.context, pi), pi.domain, pi.erased);
  const { inner, around } = introduced(
    goal.within(goal.context.bind(variable), instantiate(pi.body, variable.term)),
    which,
  );
  return { inner, around: (body) => lambdaFor(pi, variable.name, around(body)) };
}

const takesType = (type: Term): boolean =>
  type.tag === 'pi' && (isKind(type.domain) || takesType(type.body));

/**
 * The function of a μ takes only parts, so it adds nothing once each has its induction hypothesis.
 * Nor does a function in its own clauses, since `withRecursiveCalls` has made the calls that it may.
 */
export function spentRecursions(context: Context): Head[] {
  const variables = hypothesesOf(context).filter((x) => !x.isType && !isGeneratedName(x.name));
  const calls = variables.flatMap(({ definition }) => (definition ? [termOf(definition)] : []));
  return variables.filter((recursion) => {
    if (recursiveFunctionsOf(context).includes(recursion)) return true;
    const family = context.lookupLocal(`Type/${recursion.name}`);
    const isCovered = (x: Head): boolean =>
      x === recursion ||
      headOf(codomainOf(classifierOf(x))) !== family ||
      calls.some((call) => mentions(call, recursion) && mentions(call, x));
    return family !== undefined && variables.every(isCovered);
  });
}

/**
 * Sets of hypotheses to leave out, the likeliest to be useless first: those that share no variable
 * with the goal, all of them, each group that shares variables, and each one alone.
 */
export function omissions({ context, type, erasure }: Goal): Head[][] {
  const spent = spentRecursions(context);
  const variables = hypothesesOf(context).filter(
    (x) => !isGeneratedName(x.name) && !spent.includes(x),
  );
  const variablesIn = (terms: readonly (Term | undefined)[]): Head[] =>
    terms.flatMap((term) => (term ? headsIn(term) : [])).filter((x) => variables.includes(x));
  const needed = variablesIn([type, erasure]);
  const uses = new Map(variables.map((x) => [x, variablesIn([classifierOf(x)])]));
  // The value of a definition matters only where something speaks of it.
  for (const x of variables) {
    const isSpokenOf = needed.includes(x) || variables.some((y) => mentions(classifierOf(y), x));
    if (x.definition && isSpokenOf) uses.get(x)!.push(...variablesIn([termOf(x.definition)]));
  }
  const usersOf = (x: Head): Head[] => variables.filter((y) => uses.get(y)!.includes(x));
  const premises = variables.filter(
    (x) => !x.isType && !needed.includes(x) && usersOf(x).length === 0,
  );

  const linkedTo = (start: readonly Head[]): Set<Head> => {
    const linked = new Set(start);
    for (const x of linked) for (const y of [...uses.get(x)!, ...usersOf(x)]) linked.add(y);
    return linked;
  };
  /** With the variables that only these speak of. Users come first, being later. */
  const withTheirVariables = (chosen: readonly Head[]): Head[] => {
    const all = new Set(chosen);
    for (const x of variables) {
      const users = usersOf(x);
      if (!needed.includes(x) && users.length > 0 && users.every((y) => all.has(y))) all.add(x);
    }
    return [...all];
  };
  /** A number or a Boolean that nothing mentions is never taken apart. */
  const isIdle = (x: Head): boolean => {
    const datatype = datatypeOf(context, classifierOf(x));
    return !!datatype && !datatype.isIndexed && (datatype.isRecursive || datatype.isEnumeration);
  };
  // What holds for all values can be used without end.
  const isGeneral = (x: Head): boolean => claimShapeOf(context, classifierOf(x)).tag === 'pi';
  const suspects = premises
    .filter((x) => !isIdle(x))
    .sort((a, b) => Number(isGeneral(b)) - Number(isGeneral(a)) || a.order - b.order);

  const related = linkedTo(needed);
  const unrelated = premises.filter((x) => !related.has(x));
  const groups = [
    unrelated.every(isIdle) ? [] : unrelated,
    premises,
    ...suspects.map((x) => linkedTo([x])).map((group) => premises.filter((x) => group.has(x))),
    ...suspects.map((x) => [x]),
  ].filter(({ length }) => length > 0);
  const distinct = new Map(groups.map((group) => [group.map(({ order }) => order).join(), group]));
  return [...distinct.values()].map(withTheirVariables);
}
