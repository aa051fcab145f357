// The cases that a place in a term lies in. They are read off the text, so it makes no difference
// whether a tactic or a person wrote it.

import { headOf } from '../../core/applications.ts';
import { isTypeTerm } from '../../core/build.ts';
import { type Principle, principles } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { mentions } from '../../core/inspect.ts';
import { classifierOf, quote } from '../../core/quote.ts';
import { openTelescope } from '../../core/telescope.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import type { Expr } from '../../syntax/tree.ts';
import type { Call, Case, Context, Enclosure } from '../context.ts';
import { unlessFaulty } from '../failure.ts';
import { infer } from '../rules/terms.ts';
import { sortOf } from '../sorts.ts';
import { churchScheme, fitScheme, schemeOf } from './eliminators.ts';
import { datatypeOf } from './view.ts';

/** A case, and the context just outside it. */
export type PlacedCase = Case & { readonly outside: Context };

function caseOf({ outside, part }: Enclosure): Case | undefined {
  if (!('call' in part)) return part;
  const { call, argument } = part;
  call.cases ??= unlessFaulty(() => casesOfCall(outside, call)) ?? new Map();
  return call.cases.get(argument);
}

/** Outermost first. */
export const casesAround = (context: Context): PlacedCase[] =>
  context.enclosures().flatMap((enclosure) => {
    const found = caseOf(enclosure);
    return found ? [{ ...found, outside: enclosure.outside }] : [];
  });

/** As in `cons.zero`. A type's only constructor tells no goals apart, so it counts only alone. */
export function caseNameOf(context: Context): string | undefined {
  const cases = casesAround(context).filter(({ name }) => name !== undefined);
  const telling = cases.filter(({ isOnly }) => !isOnly);
  return telling.length > 0 ? telling.map(({ name }) => name).join('.') : cases.at(-1)?.name;
}

/** The first of the cases' `names` that `wanted` is: as a whole, else its end, else a part of it. */
export function findCase(
  names: readonly (string | undefined)[],
  wanted: string,
): number | undefined {
  const namings = [
    (name = ''): boolean => name === wanted,
    (name = ''): boolean => name.endsWith(`.${wanted}`),
    (name = ''): boolean => `.${name}.`.includes(`.${wanted}.`),
  ];
  return namings.map((fits) => names.findIndex(fits)).find((index) => index >= 0);
}

/** Those among the value that is taken apart and its indices that are local variables. */
export const variablesAmong = (targets: readonly Term[]): Head[] =>
  targets
    .map((target) => (isTypeTerm(target) ? target : erase(target)))
    .flatMap((target) => (target.tag === 'ref' && !isGlobal(target.head) ? [target.head] : []));

const namesBoundAtHead = (expr: Expr): string[] =>
  expr.kind === 'binder' ? [expr.name.text, ...namesBoundAtHead(expr.body)] : [];

/** The cases of a function's principle come after its motives, and before what they replace. */
function casesOfPrinciple(
  context: Context,
  { cases }: Principle,
  { fn, args }: Call,
): Map<Expr, Case> {
  const relevant = openTelescope(quote(fn.type)).variables.filter(({ erased }) => !erased);
  const first = relevant.findLastIndex(({ name }) => name === 'case1');
  const given = args.filter(
    ({ mode, value }) => mode === 'plain' && sortOf(context, value) !== 'type',
  );
  const proofs = given.slice(first, first + cases.length);
  const targets = args
    .slice(args.indexOf(proofs.at(-1)!) + 1)
    .flatMap(({ value }) => (value.kind === 'name' && context.lookupLocal(value.text)?.term) || []);
  return new Map(
    proofs.map(({ value }, i) => {
      const { length } = openTelescope(classifierOf(relevant[first + i]!)).variables;
      return [value, { name: cases[i], targets, fields: namesBoundAtHead(value).slice(0, length) }];
    }),
  );
}

/** The arguments that are cases, if the function is an eliminator, or a value that is its own. */
function casesOfCall(context: Context, { fn, args }: Call): Map<Expr, Case> {
  const principle = principles.get(headOf(fn.term)!);
  if (principle) return casesOfPrinciple(context, principle, { fn, args });
  const type = quote(fn.type);
  const scheme = schemeOf(context, type);
  if (!scheme || scheme.cases.length === 0) return new Map();
  const given = args.filter(
    ({ mode, value }) => mode === 'plain' && sortOf(context, value) !== 'type',
  );
  const relevant = scheme.binders.filter(({ erased }) => !erased);
  const argumentFor = (binder?: Head): Expr | undefined => given[relevant.indexOf(binder!)]?.value;

  let constructors = scheme.cases.map(({ value }) => value && headOf(erase(value)));
  let targets = scheme.targets;
  const subject = argumentFor(scheme.subject);
  if (subject) {
    const found = infer(context.restart().erased(), subject);
    const unifier = fitScheme(context, scheme, quote(found.type));
    const others = targets.filter((target) => !mentions(target, scheme.subject!));
    targets = [...(unifier ? others.map((target) => unifier.resolve(target)) : []), found.term];
  } else if (targets.length === 0) {
    const { result } = openTelescope(type);
    const datatype = churchScheme(context, result) && datatypeOf(context, result);
    constructors = datatype?.constructors.map(({ head }) => head) ?? [];
  }

  const cases = new Map<Expr, Case>();
  scheme.cases.forEach(({ binder, variables }, i) => {
    const [argument, made] = [argumentFor(binder), constructors[i]];
    if (!argument) return;
    cases.set(argument, {
      name: made && isGlobal(made) ? made.name : undefined,
      isOnly: scheme.cases.length === 1,
      targets,
      fields: namesBoundAtHead(argument).slice(0, variables.length),
    });
  });
  return cases;
}
