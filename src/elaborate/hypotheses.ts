// Which variables of a context matter to its reader. The rest are what an encoding or an earlier
// step left behind: they stay in scope, but goals do not show them.

import { applicationOf, headOf } from '../core/applications.ts';
import { isTypeTerm } from '../core/build.ts';
import { erase } from '../core/erase.ts';
import { childrenOf, codomainOf, headsIn, mentions, someHead } from '../core/inspect.ts';
import { memo } from '../core/memo.ts';
import { classifierOf, quote, termOf } from '../core/quote.ts';
import { substitute, typeApps } from '../core/substitute.ts';
import { openTelescope } from '../core/telescope.ts';
import { evaluate } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import type { Head, Thunk, Value } from '../kernel/value.ts';
import type { Context } from './context.ts';
import { partsIn } from './data/coerce.ts';
import { casesAround, type PlacedCase, variablesAmong } from './datatypes/cases.ts';
import { asShown, type Hole } from './holes.ts';
import { isCleared } from './names.ts';

type Sequent = Pick<Hole, 'context' | 'classifier' | 'erasure'>;

/** The value of a local definition, without its annotation and its parameters. */
function bodyOf({ definition }: Head): Term | undefined {
  let term = definition?.term;
  while (term?.tag === 'chi' || term?.tag === 'lam' || term?.tag === 'erasedLam') term = term.body;
  return term;
}

const callsOf = (variables: readonly Head[], { recursion }: PlacedCase): Head[] =>
  variables.filter((x) => recursion && x.definition && headOf(bodyOf(x)!) === recursion.at(-1));

/** Whether each part that a `μ` brings out has its induction hypothesis, so none needs a call. */
function isServed(variables: readonly Head[], found: PlacedCase): boolean {
  const [family, , fn] = found.recursion!;
  const first = variables.indexOf(fn!) + 1;
  const calls = callsOf(variables, found);
  return variables
    .slice(first, first + (found.fields?.length ?? 0))
    .filter((field) => !field.erased && mentions(classifierOf(field), family!))
    .every((part) => calls.some((call) => mentions(bodyOf(call)!, part)));
}

/** The names that a case binds, as `as` would give them: its fields, then their hypotheses. */
export const namesBoundBy = (context: Context, found: PlacedCase): string[] => [
  ...(found.fields ?? []),
  ...callsOf(context.variables(), found).map(({ name }) => name),
];

/** What `old` became, if the case took it into its motive and bound it again. */
function reboundIn(variables: readonly Head[], old: Head, found: PlacedCase): Head | undefined {
  const { outside, targets = [], fields = [] } = found;
  if (outside.lookupLocal(old.name) !== old || fields.includes(old.name)) return undefined;
  const type = classifierOf(old);
  if (!variablesAmong(targets).some((x) => mentions(type, x))) return undefined;
  const next = variables.slice(outside.variables().length).find((x) => x.name === old.name);
  const isAlike =
    next?.classifier && headOf(codomainOf(classifierOf(next))) === headOf(codomainOf(type));
  return isAlike && !next.definition ? next : undefined;
}

/** The variables that a case has replaced, or a `μ` binds for recursion, or that were cleared. */
function spentVariables(context: Context): Set<Head> {
  const variables = context.variables();
  const spent = new Set<Head>();
  for (const found of casesAround(context)) {
    const rebound = [...spent].flatMap(
      (x) => (x.classifier && reboundIn(variables, x, found)) ?? [],
    );
    const recursion = found.recursion && isServed(variables, found) ? found.recursion : [];
    for (const x of [...rebound, ...variablesAmong(found.targets ?? []), ...recursion])
      spent.add(x);
  }
  for (const x of variables) if (isCleared(x)) spent.add(x);
  return spent;
}

const demandsOf = ({ classifier, erasure }: Sequent): Term[] =>
  [classifier && quote(classifier), erasure].filter((term) => term !== undefined);

/** The variables that have a name and are not `spent`, and those that they or `roots` need. */
function inPlay(
  variables: readonly Head[],
  spent: ReadonlySet<Head>,
  roots: readonly Term[],
  termsOf: (variable: Head) => readonly Term[],
): Set<Head> {
  const names = new Set(['_']);
  const isOwn = (x: Head): boolean => !names.has(x.name) && !!names.add(x.name) && !spent.has(x);
  const found = new Set(variables.toReversed().filter(isOwn));
  const oldest = variables.find((x) => !found.has(x))?.order;
  if (oldest === undefined) return found;
  const locals = new Set(variables);
  const need = (term: Term): void => {
    for (const head of headsIn(term, oldest)) if (locals.has(head)) found.add(head);
  };
  roots.forEach(need);
  for (const x of found) termsOf(x).forEach(need);
  return found;
}

/** The variables whose names a new one must not take, since something still speaks of them. */
export const variablesInPlay = (place: Sequent): Set<Head> =>
  inPlay(place.context.variables(), spentVariables(place.context), demandsOf(place), (x) =>
    x.classifier ? [classifierOf(x)] : [],
  );

export interface Hypothesis {
  readonly variable: Head;
  readonly type: Value | undefined;
  readonly value: Thunk | undefined;
  /** Whether the value is a proof, a recursive call or a restatement, which a reader has no use for. */
  readonly isProof?: boolean;
  readonly isHidden?: boolean;
}

/** Every variable, as the elaborator has it. */
export const explicitHypotheses = (context: Context): Hypothesis[] =>
  context.variables().map((x) => ({ variable: x, type: x.classifier, value: x.definition }));

/** Whether a type has an equation or a term in it, other than the arguments of a module. */
export function speaksOfTerms(context: Context, type: Term): boolean {
  if (type.tag === 'equation') return true;
  if (type.tag !== 'typeApp') return childrenOf(type).some((part) => speaksOfTerms(context, part));
  const { fn, args } = applicationOf(type);
  const names = fn.tag === 'ref' ? context.scope.namesOf(fn.head) : [];
  const own = args.slice(Math.max(0, ...names.map(({ entry }) => entry.args.length)));
  return own.some((argument) => !isTypeTerm(argument) || speaksOfTerms(context, argument));
}

/** Whether the type makes a claim about terms, so that what has it is a proof. */
export function isClaim(context: Context, type: Term): boolean {
  const { variables, result } = openTelescope(type);
  return [result, ...variables.map(classifierOf)].some((part) => speaksOfTerms(context, part));
}

const proofs = new WeakMap<Head, boolean>();

function isProof(context: Context, variable: Head): boolean {
  if (variable.isType || !variable.classifier) return false;
  return memo(proofs, variable, () => isClaim(context, classifierOf(variable)));
}

/** Every variable, as a reader is to see it. */
export function readableHypotheses(place: Sequent): Hypothesis[] {
  const { context } = place;
  const variables = context.variables();
  const spent = spentVariables(context);
  const cases = casesAround(context);
  const calls = new Set(cases.flatMap((found) => callsOf(variables, found)));
  const demands = demandsOf(place).map(asShown);

  const wholes = new Map<Head, Term>();
  const parts = cases.some(({ recursion }) => recursion) ? partsIn(context) : [];
  for (const { family, datatype, args } of parts) {
    if (family.tag !== 'ref' || !spent.has(family.head)) continue;
    if (!demands.some((term) => mentions(term, family.head)))
      wholes.set(family.head, typeApps(datatype.type.term, args));
  }
  const isPart = (head: Head): boolean => wholes.has(head);
  const oldest = Math.min(...[...wholes.keys()].map(({ order }) => order));
  const hasParts = (type: Term): boolean =>
    someHead(type, isPart, oldest) && someHead(erase(type), isPart, oldest);

  const names = new Set<string>();
  const all = new Map<Head, Hypothesis>();
  for (const variable of variables) {
    const { classifier, definition } = variable;
    const type = classifier && wholes.size > 0 && !spent.has(variable) && quote(classifier);
    const isDerived = names.has(variable.name) || calls.has(variable);
    names.add(variable.name);
    all.set(variable, {
      variable,
      type: type && hasParts(type) ? evaluate(substitute(type, wholes)) : classifier,
      value: definition,
      isProof: definition && (isDerived || isProof(context, variable)),
    });
  }
  const shown = inPlay(variables, spent, demands, (x) => {
    const { type, value, isProof } = all.get(x)!;
    return [...(type ? [quote(type)] : []), ...(value && !isProof ? [termOf(value)] : [])].map(
      erase,
    );
  });
  return [...all.values()].map((each) => ({ ...each, isHidden: !shown.has(each.variable) }));
}
