// The lemmas in scope, indexed by their conclusions.

import { headOf } from '../core/applications.ts';
import { writtenBodyOf } from '../core/case-tree.ts';
import { erase } from '../core/erase.ts';
import { codomainOf, headsIn, mentions } from '../core/inspect.ts';
import { memo } from '../core/memo.ts';
import { classifierOf, quote, termOf } from '../core/quote.ts';
import { openTelescope } from '../core/telescope.ts';
import type { Context } from '../elaborate/context.ts';
import { resultOf } from '../elaborate/datatypes/makers.ts';
import type { Entry, Scope } from '../elaborate/scope.ts';
import { scoped } from '../elaborate/scoped.ts';
import { ENDING_IN, EQUATION } from '../elaborate/summary.ts';
import { shapeOf } from '../elaborate/unfolding.ts';
import { isGlobal, isProved } from '../kernel/definitions.ts';
import type { Term } from '../kernel/term.ts';
import { Closure, type Head } from '../kernel/value.ts';
import { writeGlobal } from '../meta/write.ts';
import * as build from '../syntax/build.ts';
import type { Expr } from '../syntax/tree.ts';

/** Something that is known: a hypothesis, a view of one, or a definition. */
export interface Fact {
  readonly expr: Expr;
  readonly type: Term;
  /** The hypothesis that it is, or is a view of. */
  readonly variable?: Head;
}

interface Statement {
  readonly variables: readonly Head[];
  /** Those of the variables that nothing after them mentions. */
  readonly premises: readonly Head[];
  readonly conclusion: Term;
}

/** No fact outlives the opacity under which it was made. */
const statements = new WeakMap<Fact, Statement>();

export function statementOf(context: Context, fact: Fact): Statement {
  let statement = statements.get(fact);
  if (statement) return statement;
  const { variables, result: conclusion } = openTelescope(fact.type, {
    expose: (rest) => claimShapeOf(context, rest),
  });
  const premises = premisesAmong(variables, [...variables.map(classifierOf), conclusion]);
  statements.set(fact, (statement = { variables, premises, conclusion }));
  return statement;
}

/** The term variables that none of `types` mentions. */
export const premisesAmong = (variables: readonly Head[], types: readonly Term[]): Head[] =>
  variables.filter((x) => !x.isType && !types.some((type) => mentions(type, x)));

/** Unfolds a name for a function type or an equation, but not one for an encoded datatype. */
export function claimShapeOf(context: Context, type: Term): Term {
  const shape = shapeOf(context, type);
  const isEncoding = shape.tag === 'pi' && shape.domain.tag === 'star' && endsInOwnVariable(shape);
  return shape.tag === 'equation' || (shape.tag === 'pi' && !isEncoding) ? shape : type;
}

function endsInOwnVariable(type: Term): boolean {
  let depth = -1;
  for (; type.tag === 'pi'; type = type.body) depth++;
  return type.tag === 'var' && type.index === depth;
}

/** The term definitions that `term` mentions. */
export const symbolsOf = (term: Term): Set<Head> =>
  new Set(headsIn(term).filter((head) => isGlobal(head) && !head.isType));

interface Lemma {
  readonly name: string;
  readonly entry: Entry;
  fact?: Fact;
}

const sides = new WeakMap<Head, Set<Head>[]>();

const MOST_EQUATIONS = 300;
const MOST_WITH_ONE_CONCLUSION = 60;

/** `resultOf`, without reading back a type that is already a closed term. */
function conclusionOf(head: Head): Term {
  const { classifier } = head;
  return classifier instanceof Closure && !classifier.env
    ? codomainOf(classifier.term)
    : resultOf(head);
}

/** Only proved lemmas count: a proof that rests on an open one would not be finished. */
function lemmasEndingIn(scope: Scope, former: Head | 'equation'): Lemma[] {
  const seen = new Set<Head>();
  const label = former === 'equation' ? EQUATION : former.name;
  return scope.entries(ENDING_IN, label).flatMap(({ name, entry }) => {
    const { head } = entry.definition;
    if (!head || head.isType || !isProved(head) || seen.has(head)) return [];
    seen.add(head);
    const conclusion = conclusionOf(head);
    const own = conclusion.tag === 'equation' ? 'equation' : headOf(conclusion);
    return own === former ? [{ name, entry }] : [];
  });
}

const indexIn = scoped(() => new Map<Head | 'equation', Lemma[]>());

export class Lemmas {
  private readonly index: Map<Head | 'equation', Lemma[]>;

  constructor(private readonly context: Context) {
    this.index = indexIn(context);
  }

  private endingIn(former: Head | 'equation'): Lemma[] {
    return memo(this.index, former, () => lemmasEndingIn(this.context.scope, former));
  }

  /** Those whose conclusions are applications of the type `former`. */
  concluding(former: Head): Fact[] {
    return this.factsOf(this.endingIn(former).slice(-MOST_WITH_ONE_CONCLUSION));
  }

  /** The equations with a side that is made of `symbols` alone, and what those bring in. */
  equationsAbout(symbols: Set<Head>): Fact[] {
    const chosen = new Set<Lemma>();
    for (let round = 0; round < 2; round++) {
      const known = new Set(symbols);
      for (const lemma of this.endingIn('equation')) {
        const both = sidesOf(lemma.entry.definition.head!);
        const isAbout = (side: Set<Head>): boolean =>
          side.size > 0 && [...side].every((head) => known.has(head));
        if (!both.some(isAbout) && both.some(({ size }) => size > 0)) continue;
        chosen.add(lemma);
        if (both.every(({ size }) => size > 0))
          for (const head of both.flatMap((side) => [...side])) symbols.add(head);
      }
    }
    return this.factsOf([...chosen].slice(-MOST_EQUATIONS));
  }

  /** The functions that equations in scope are about. */
  subjects(): Set<Head> {
    const lemmas = this.endingIn('equation').slice(0, MOST_EQUATIONS);
    return new Set(
      lemmas.flatMap(({ entry }) => sidesOf(entry.definition.head!).flatMap((side) => [...side])),
    );
  }

  private factsOf(lemmas: readonly Lemma[]): Fact[] {
    const { context } = this;
    return lemmas.map((lemma) => {
      const { name, entry } = lemma;
      const fact = (lemma.fact ??= { expr: build.name(name), type: quote(entry.typed.type) });
      // The index outlives this goal, so a name that only this goal needs is not kept there.
      return context.lookupLocal(name) ? { ...fact, expr: writeGlobal(context, name) } : fact;
    });
  }
}

function sidesOf(lemma: Head): Set<Head>[] {
  let both = sides.get(lemma);
  if (both) return both;
  const equation = conclusionOf(lemma);
  both =
    equation.tag === 'equation'
      ? [equation.left, equation.right].map((side) => symbolsOf(side))
      : [];
  sides.set(lemma, both);
  return both;
}

/** The definitions in `types`, and those in scope that they are defined by. */
export function vocabularyOf({ scope }: Context, types: readonly Term[]): Set<Head> {
  const found = new Set<Head>();
  let level = types;
  for (let depth = 0; depth < 5; depth++) {
    const next: Term[] = [];
    for (const term of level) {
      for (const head of headsIn(term)) {
        if (!isGlobal(head) || found.has(head) || scope.namesOf(head).length === 0) continue;
        found.add(head);
        if (head.definition) next.push(writtenBodyOf(head) ?? erase(termOf(head.definition)));
      }
    }
    level = next;
  }
  return found;
}
