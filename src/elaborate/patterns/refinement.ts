// What is known in one branch of a match: each variable's value, and the equations that are left.

import * as core from '../../core/build.ts';
import type { Occurrence } from '../../core/case-tree.ts';
import { someHead } from '../../core/inspect.ts';
import { bindAll, classifierOf, termOf } from '../../core/quote.ts';
import { declare, substitute } from '../../core/substitute.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';

/** A variable from outside the match, or an occurrence or an equation within it. */
export type Origin = Head | Occurrence;

export interface Known {
  readonly term: Term;
  readonly type: Term;
}

export class Refinement {
  constructor(
    /** In an order in which they can be bound, each with where it came from. */
    readonly variables: ReadonlyMap<Head, Origin>,
    /** A variable from outside that is not here is as it was. */
    readonly known: ReadonlyMap<Origin, Known>,
    readonly equations: readonly Occurrence[] = [],
  ) {}

  valueOf(origin: Origin): Term | undefined {
    return this.known.get(origin)?.term ?? (typeof origin === 'string' ? undefined : origin.term);
  }

  /** The variables that the match binds: its own, and those from outside that are `refined`. */
  local(refined: ReadonlySet<Head>): Head[] {
    return [...this.variables].flatMap(([x, at]) =>
      typeof at === 'string' || refined.has(at) ? x : [],
    );
  }

  /** What some of its variables are in a finer case. An equation that has no trace there was solved. */
  valuesIn(finer: Refinement, variables: readonly Head[]): Term[] {
    return variables.map((x) => finer.valueOf(this.variables.get(x)!) ?? core.beta());
  }

  /** A term or type from outside the match, as it reads here. */
  refined(term: Term): Term {
    const values = new Map<Head, Term>();
    for (const [origin, value] of this.known)
      if (typeof origin !== 'string') values.set(origin, value.term);
    return substitute(term, values);
  }

  /** The variable that `term` is, if a case may give it a value. */
  flexible(term: Term): Head | undefined {
    while (term.tag === 'chi') term = term.body;
    if (term.tag !== 'ref' || !this.variables.has(term.head)) return undefined;
    const { definition } = term.head;
    return definition ? this.flexible(termOf(definition)) : term.head;
  }

  with(added: readonly (readonly [Head, Occurrence])[], equations = this.equations): Refinement {
    const values = added.map(([x, at]) => [at, { term: x.term, type: classifierOf(x) }] as const);
    const known = new Map([...this.known, ...values]);
    return new Refinement(new Map([...this.variables, ...added]), known, equations);
  }

  /** The equation at `solved` needs no more work, and from here on holds by `β`. */
  settled(solved: Occurrence, keep: boolean): Refinement {
    const { term, type } = this.known.get(solved)!;
    const variables = new Map([...this.variables].filter(([x]) => keep || x.term !== term));
    const known = new Map(this.known).set(solved, { term: core.beta(), type });
    return new Refinement(
      variables,
      known,
      this.equations.filter((each) => each !== solved),
    );
  }

  /** The variables whose types or definitions rest on `roots`, other than those that are `spared`. */
  dependents(roots: readonly Head[], spared: readonly Head[] = []): Head[] {
    const affected = new Set(roots);
    const oldest = Math.min(...roots.map(({ order }) => order));
    const isAffected = (term: Term): boolean => someHead(term, (x) => affected.has(x), oldest);
    return [...this.variables.keys()].filter((x) => {
      if (affected.has(x) || spared.includes(x) || !x.classifier) return false;
      if (!isAffected(classifierOf(x)) && !(x.definition && isAffected(termOf(x.definition))))
        return false;
      affected.add(x);
      return true;
    });
  }

  /**
   * Gives variables their values. Each of `dependents` is bound again at its new type, as one of
   * `copies`, unless it is a local definition, which is put in. Those in `staying` remain in scope.
   */
  substituted(
    values: ReadonlyMap<Head, Term>,
    dependents: readonly Head[],
    staying: readonly Head[] = [],
    copy = (x: Head, type: Term): Head => declare(x.name, type, true),
  ): { refinement: Refinement; copies: Head[] } {
    const substitution = new Map(values);
    const copies = new Map<Head, Origin>();
    const known = new Map(this.known);
    for (const x of [...values.keys(), ...dependents]) {
      const origin = this.variables.get(x)!;
      if (!known.has(origin)) known.set(origin, { term: x.term, type: classifierOf(x) });
    }
    for (const x of dependents) {
      const fresh = x.definition ? undefined : copy(x, substitute(classifierOf(x), substitution));
      substitution.set(x, fresh?.term ?? substitute(termOf(x.definition!), substitution));
      if (fresh) copies.set(fresh, this.variables.get(x)!);
    }
    for (const [origin, { term, type }] of known)
      known.set(origin, {
        term: substitute(term, substitution),
        type: substitute(type, substitution),
      });
    const kept = [...this.variables].filter(([x]) => !substitution.has(x) || staying.includes(x));
    const refinement = new Refinement(new Map([...kept, ...copies]), known, this.equations);
    return { refinement, copies: [...copies.keys()] };
  }
}

/** `∀` over each variable, be it erased or not: only proofs of judgements are made with these. */
export const forAll = (variables: readonly Head[], body: Term): Term =>
  bindAll(variables, body, (x, inner, domain) => core.pi(true, x.name, domain(), inner));

export const generalised = (variables: readonly Head[], body: Term): Term =>
  bindAll(variables, body, (x, inner) => core.lam(x.name, inner, true));

export const instantiated = (
  proof: Term,
  variables: readonly Head[],
  values?: readonly Term[],
): Term =>
  variables.reduce((fn, x, i) => core.erasedApp(fn, values?.[i] ?? x.term, false, x.isType), proof);
