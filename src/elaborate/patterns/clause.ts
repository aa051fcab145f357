// The context of one clause: the variables that its patterns leave, under the user's names.

import * as core from '../../core/build.ts';
import { bindersOf, type Pattern } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { mentions } from '../../core/inspect.ts';
import { classifierOf, termOf } from '../../core/quote.ts';
import { abstract, declare, substitute } from '../../core/substitute.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import { Head, Thunk } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import type { Origin, Refinement } from './refinement.ts';

interface Naming {
  readonly name: string;
  readonly origin: Origin;
  readonly erased: boolean;
}

function caseNameOf(patterns: readonly Pattern[]): string | undefined {
  const names = patterns.flatMap((pattern) =>
    pattern.kind === 'constructor' ? pattern.variants.constructors[pattern.index]!.head.name : [],
  );
  return names.join('.') || undefined;
}

export class ClauseScope {
  readonly context: Context;
  /** What the clause is proved for, in general. */
  readonly variables: readonly Head[];
  readonly refinement: Refinement;
  /** The variables of the patterns that survive erasure. */
  readonly kept: readonly Head[];
  /** The copy of the outer context's evidence for recursion, if it needed one. */
  readonly evidence: Head | undefined;
  private readonly named = new Map<Origin, Head>();
  /** Names for what has become more than a variable, or a variable that has a name already. */
  private readonly aliases: Head[] = [];

  /**
   * `refined` are the variables from outside that are bound again; those that are `unnamed` lose
   * their names to the patterns.
   */
  constructor(
    outer: Context,
    narrowed: Refinement,
    patterns: readonly Pattern[],
    refined: ReadonlySet<Head>,
    unnamed: readonly Head[],
    goal: Term | undefined,
  ) {
    const binders = bindersOf(patterns);
    const taken = new Set(binders.map(({ text }) => text));
    const keepsName = (x: Head): boolean =>
      outer.lookupLocal(x.name) === x && !taken.has(x.name) && !unnamed.includes(x);
    const namings: Naming[] = [
      ...binders.map(({ text, occurrence, mode }) => ({
        name: text,
        origin: occurrence,
        erased: mode !== 'plain',
      })),
      ...[...refined]
        .filter(keepsName)
        .sort((a, b) => a.order - b.order)
        .map((x) => ({ name: x.name, origin: x, erased: !outer.mayUse(x) })),
    ];

    const local = narrowed.local(refined);
    const stated = [
      goal && narrowed.refined(goal),
      ...local.filter((x) => narrowed.variables.get(x) !== outer.evidence).map(classifierOf),
    ];
    const name = caseNameOf(patterns);
    const rest = (name ? outer.within({ name }) : outer).without(refined);
    const copy = (x: Head, type: Term): Head => {
      const naming = namings.find(({ origin }) => narrowed.valueOf(origin) === x.term);
      if (naming) {
        this.named.set(naming.origin, declare(naming.name, type, naming.erased));
        return this.named.get(naming.origin)!;
      }
      // What a goal can show needs a name, or no tactic could write it.
      if (!stated.some((each) => each && mentions(each, x))) return declare('_', type, true);
      let name = x.name === '_' ? 'x' : x.name;
      const isTaken = (): boolean =>
        taken.has(name) || namings.some((each) => each.name === name) || !!rest.lookupLocal(name);
      while (isTaken() || outer.scope.lookup(name)) name += "'";
      taken.add(name);
      return declare(name, type, true);
    };
    const { refinement, copies } = narrowed.substituted(new Map(), local, [], copy);
    for (const { name, origin, erased } of namings) {
      if (this.named.has(origin)) continue;
      const { term, type } = refinement.known.get(origin)!;
      const [classifier, isType] = [evaluate(type), isKind(type)];
      const definition = new Thunk(term, null, true);
      this.aliases.push(
        new Head(name, { classifier, isType, erased: erased || isType, definition }),
      );
      this.named.set(origin, this.aliases.at(-1)!);
    }

    this.variables = copies;
    this.refinement = refinement;
    this.kept = binders.flatMap((x) => (x.mode === 'plain' ? this.named.get(x.occurrence)! : []));
    this.evidence = copies.find((x) => refinement.variables.get(x) === outer.evidence);
    const visible = [...copies.filter((x) => x !== this.evidence), ...this.aliases];
    const inner = rest.bind(...visible);
    this.context = this.evidence ? inner.inRecursion(outer.recursion!, this.evidence) : inner;
  }

  /** At run time nothing is bound again: a name from outside the match means what it did there. */
  erasureOf(body: Term): Term {
    const outside = [...this.named].flatMap(([origin, x]) =>
      typeof origin === 'string' ? [] : [[x, origin.term] as const],
    );
    return substitute(erase(body), new Map(outside));
  }

  withAliases(proof: Term): Term {
    return this.aliases.reduceRight(
      (body, x) =>
        core.letIn(true, x.name, classifierOf(x), termOf(x.definition!), abstract(body, x)),
      proof,
    );
  }
}
