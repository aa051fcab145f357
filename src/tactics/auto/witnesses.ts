// Guesses for a term that unification does not determine.

import { applicationOf, headOf } from '../../core/applications.ts';
import { app, identity, termsOf } from '../../core/build.ts';
import { codomainOf, someHead } from '../../core/inspect.ts';
import { classifierOf } from '../../core/quote.ts';
import type { Context } from '../../elaborate/context.ts';
import { datatypeOf, partType } from '../../elaborate/datatypes/view.ts';
import { hypothesesOf } from '../../elaborate/names.ts';
import { ENDING_IN, labelOf } from '../../elaborate/summary.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import type { Term, TermOf } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { arityOf, parametersOf } from '../../meta/unfolding/calls.ts';
import { outermostTerms } from './splits.ts';
import { keyOf, type Problem, type State } from './state.ts';

const LARGEST_NUMERAL = 12;

/** Erased terms of the unknown's type: those at hand, then more and more made from them. */
export function witnessesFor(
  problem: Problem,
  state: State,
  unknown: Head,
  goal: Term,
  depth: number,
): Term[] {
  const { unifier, terms } = problem;
  const context = unknown.erased ? state.context.erased() : state.context;
  if (unknown.isType) {
    const kind = keyOf(unifier.typeOf(unknown));
    return hypothesesOf(context)
      .filter((x) => x.isType && keyOf(classifierOf(x)) === kind)
      .map(({ term }) => term);
  }
  const isAvailable = (term: Term): boolean =>
    unifier.openIn(term).length === 0 &&
    !someHead(term, (x) => !isGlobal(x) && (!context.mayUse(x) || state.spent.has(x)));
  const hasType = (term: Term, type: Term): boolean =>
    problem.remember(`${keyOf(term)} : ${keyOf(type)}`, () => {
      problem.effort.spend(15);
      const { mark } = unifier;
      const found = unifier.guessType(term);
      const whole = found && partType(context, found)?.datatype.type;
      const fits =
        found !== undefined && (whole ? whole === headOf(type) : unifier.unify(type, found));
      unifier.undo(mark);
      return fits;
    });

  const parts = new Set(state.variables.map(({ term }) => terms.share(term)));
  const functions = new Set<Head>();
  const collect = (term: Term): void => {
    const { fn, args } = applicationOf(term);
    if (fn.tag === 'ref' && args.length > 0 && args.length === arityOf(fn.head))
      functions.add(fn.head);
    if (isAvailable(term)) parts.add(terms.normal(term));
    args.forEach(collect);
  };

  for (const claim of state.claims(goal)) outermostTerms(context, claim).forEach(collect);
  for (const variable of state.variables) if (arityOf(variable) > 0) functions.add(variable);
  problem.effort.spend(40 + 8 * parts.size);

  const pools = new Map<string, Term[]>();
  const atHand = (type: Term): Term[] => {
    const key = keyOf(type);
    if (!pools.has(key)) {
      const constants = (datatypeOf(context, type)?.constructors ?? []).filter(
        ({ head }) => arityOf(head) === 0,
      );
      const found = [...parts].filter((part) => isAvailable(part) && hasType(part, type));
      pools.set(key, [...found, ...constants.map(({ head }) => head.term)]);
    }
    return pools.get(key)!;
  };
  const calls = (head: Head, domains: readonly Term[], most: number): Term[] =>
    domains.reduce(
      (made, domain) =>
        made.flatMap((fn) =>
          atHand(domain)
            .slice(0, most)
            .map((x) => app(fn, x)),
        ),
      [head.term],
    );

  const type = unifier.typeOf(unknown);
  const found = [...atHand(type)];
  for (const { head, fields } of datatypeOf(context, type)?.constructors ?? []) {
    const domains = fields.filter(({ erased }) => !erased).map(classifierOf);
    if (domains.length === 0 || domains.length > 3) continue;
    const made = calls(head, domains, domains.length === 1 ? 8 : 3);
    found.push(...made);
    if (keyOf(domains.at(-1)!) !== keyOf(type)) continue;
    for (let term of made) {
      const { fn } = term as TermOf<'app'>;
      const isClosed = !someHead(term, (x) => !isGlobal(x));
      for (let i = isClosed ? LARGEST_NUMERAL / domains.length : depth; i > 0; i--)
        found.push((term = app(fn, term)));
    }
  }
  if (type.tag === 'pi' && !type.erased) found.push(...functionsOfType(context, type));
  for (const head of depth > 0 ? functions : []) {
    if (arityOf(head) > 2 || !isAvailable(head.term)) continue;
    const domains = parametersOf(head).map((x) =>
      isGlobal(headOf(classifierOf(x)) ?? x) || !isGlobal(head) ? classifierOf(x) : type,
    );
    found.push(
      ...calls(
        head,
        domains.map((domain) => (headOf(domain) === headOf(type) ? type : domain)),
        2 + depth,
      ).filter((call) => hasType(call, type)),
    );
  }
  return [...new Set(found.map((term) => terms.normal(term)))];
}

const MOST_FUNCTIONS = 12;

function functionsOfType({ scope }: Context, type: TermOf<'pi'>): Term[] {
  const key = keyOf(type);
  const named = scope.terms(ENDING_IN, labelOf(codomainOf(type))).filter((head) => {
    const own = classifierOf(head);
    return own.tag === 'pi' && headOf(own.domain) === headOf(type.domain) && keyOf(own) === key;
  });
  return [
    ...(keyOf(type.domain) === keyOf(type.body) ? [identity] : []),
    ...termsOf(named.slice(0, MOST_FUNCTIONS)),
  ];
}
