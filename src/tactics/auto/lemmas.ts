// The lemmas in scope, indexed by their conclusions.

import type { Context } from '../../elaborate/context.ts';
import { erase } from '../../elaborate/core/erase.ts';
import { classifierOf, quote, termOf } from '../../elaborate/core/quote.ts';
import { declare, instantiate, mentions, someHead } from '../../elaborate/core/substitute.ts';
import type { Entry, Scope } from '../../elaborate/scope.ts';
import { isGlobal, isProved } from '../../kernel/definitions.ts';
import type { Term } from '../../kernel/term.ts';
import { Closure, type Head } from '../../kernel/value.ts';
import { headOf, shapeOf } from '../../proof/unify.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';

/** Something that is known: a hypothesis, a view of one, or a definition. */
export interface Fact {
  readonly expr: Expr;
  readonly type: Term;
  /** The hypothesis that it is, or is a view of. */
  readonly variable?: Head;
}

export interface Statement {
  readonly variables: readonly Head[];
  /** Those of the variables that nothing after them mentions. */
  readonly premises: readonly Head[];
  readonly conclusion: Term;
}

const statements = new WeakMap<Fact, Statement>();

export function statementOf(context: Context, fact: Fact): Statement {
  let statement = statements.get(fact);
  if (statement) return statement;
  const variables: Head[] = [];
  let conclusion = fact.type;
  for (let pi = opened(context, conclusion); pi.tag === 'pi'; pi = opened(context, conclusion)) {
    variables.push(declare(pi.name, pi.domain, pi.erased));
    conclusion = instantiate(pi.body, variables.at(-1)!.term);
  }
  const later = [...variables.map(classifierOf), conclusion];
  const premises = variables.filter((x) => !x.isType && !later.some((type) => mentions(type, x)));
  statements.set(fact, (statement = { variables, premises, conclusion }));
  return statement;
}

/** Unfolds a name for a function type or an equation, but not one for an encoded datatype. */
export function opened(context: Context, type: Term): Term {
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
export function symbolsOf(term: Term, found = new Set<Head>()): Set<Head> {
  someHead(term, (head) => (isGlobal(head) && !head.isType && found.add(head), false));
  return found;
}

interface Lemma {
  readonly name: string;
  readonly entry: Entry;
}

const facts = new WeakMap<Entry, Map<string, Fact>>();
const sides = new WeakMap<Head, Set<Head>[]>();
const indexes = new WeakMap<Scope, Map<Head | 'equation', Lemma[]>>();

const MOST_EQUATIONS = 300;
const MOST_WITH_ONE_CONCLUSION = 60;

function conclusionOf(head: Head): Term {
  const { classifier } = head;
  let type =
    classifier instanceof Closure && !classifier.env
      ? (classifier.term as Term)
      : classifierOf(head);
  while (type.tag === 'pi') type = type.body;
  return type;
}

/** Only proved lemmas count: a proof that rests on an open one would not be finished. */
export class Lemmas {
  private readonly index: Map<Head | 'equation', Lemma[]>;

  constructor(private readonly context: Context) {
    const { scope } = context;
    this.index = indexes.get(scope) ?? new Map();
    if (indexes.has(scope)) return;
    const seen = new Set<Head>();
    for (const lemma of scope.entries()) {
      const { head } = lemma.entry.definition;
      if (!head || head.isType || !isProved(head) || seen.has(head)) continue;
      seen.add(head);
      const conclusion = conclusionOf(head);
      const key = conclusion.tag === 'equation' ? 'equation' : headOf(conclusion);
      if (key && !this.index.get(key)?.push(lemma)) this.index.set(key, [lemma]);
    }
    indexes.set(scope, this.index);
  }

  /** Those whose conclusions are applications of the type `former`. */
  concluding(former: Head): Fact[] {
    return this.factsOf((this.index.get(former) ?? []).slice(-MOST_WITH_ONE_CONCLUSION));
  }

  /** The equations with a side that is made of `symbols` alone, and what those bring in. */
  equationsAbout(symbols: Set<Head>): Fact[] {
    const chosen = new Set<Lemma>();
    for (let round = 0; round < 2; round++) {
      const known = new Set(symbols);
      for (const lemma of this.index.get('equation') ?? []) {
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
    const lemmas = (this.index.get('equation') ?? []).slice(0, MOST_EQUATIONS);
    return new Set(
      lemmas.flatMap(({ entry }) => sidesOf(entry.definition.head!).flatMap((side) => [...side])),
    );
  }

  private factsOf(lemmas: readonly Lemma[]): Fact[] {
    return lemmas
      .filter(({ name }) => !this.context.lookupLocal(name))
      .map(({ name, entry }) => {
        const byName = facts.get(entry) ?? new Map<string, Fact>();
        facts.set(entry, byName);
        if (!byName.has(name))
          byName.set(name, { expr: build.name(name), type: quote(entry.typed.type) });
        return byName.get(name)!;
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
      someHead(term, (head) => {
        if (!isGlobal(head) || found.has(head) || scope.namesOf(head).length === 0) return false;
        found.add(head);
        if (head.definition) next.push(erase(termOf(head.definition)));
        return false;
      });
    }
    level = next;
  }
  return found;
}
