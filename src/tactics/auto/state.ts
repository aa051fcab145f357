// The hypotheses at one point of the search, and what has been learnt about them.

import type { Context } from '../../elaborate/context.ts';
import { headOf } from '../../elaborate/core/applications.ts';
import { erase } from '../../elaborate/core/erase.ts';
import { subtermsOf } from '../../elaborate/core/inspect.ts';
import { classifierOf, quote } from '../../elaborate/core/quote.ts';
import { typeApps } from '../../elaborate/core/substitute.ts';
import { spend } from '../../kernel/budget.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import {
  churchScheme,
  type Constructor,
  constructorsOf,
  declaredType,
  findEliminator,
  isRecursive,
} from '../../proof/encodings.ts';
import * as build from '../../syntax/build.ts';
import { hasPart, partType } from '../declared.ts';
import { hypothesesOf } from '../names.ts';
import { viewsOf } from '../write.ts';
import { type Fact, opened, statementOf } from './lemmas.ts';
import type { Shared } from './shared.ts';
import { Theory } from './theory.ts';

const factsByVariable = new WeakMap<Head, Fact[]>();

export class State {
  /** Variables from this `order` on were bound off the main line of the proof. */
  sideSince: number;
  /** How many calls have been split into cases on the way here. */
  calls: number;
  /** The latest first. */
  readonly variables: readonly Head[];
  private knownFacts: Fact[] | undefined;
  private knownTheory: Theory | undefined;
  private readonly memory = new Map<string, unknown>();

  /** `spent` hypotheses have been taken apart or used up; they stay true. */
  constructor(
    private readonly shared: Shared,
    readonly context: Context,
    readonly spent: ReadonlySet<Head> = new Set(),
    readonly inductions = 0,
    private readonly parent?: State,
    readonly isInLemma: boolean = parent?.isInLemma ?? false,
  ) {
    shared.effort.spend(10);
    this.sideSince = parent?.sideSince ?? Infinity;
    this.calls = parent?.calls ?? 0;
    // The function of a μ takes only parts, which the induction hypotheses already cover.
    const isOfMatch = (name: string): boolean =>
      name.includes('/') ||
      (parent !== undefined &&
        !shared.goal.context.lookupLocal(name) &&
        !!context.lookupLocal(`Type/${name}`));
    this.variables = hypothesesOf(context).filter(
      ({ isType, name }) => !isType && !isOfMatch(name),
    );
  }

  next(context: Context, spent: readonly Head[] = [], inductions = this.inductions): State {
    const all = spent.length > 0 ? new Set([...this.spent, ...spent]) : this.spent;
    return new State(this.shared, context, all, inductions, this);
  }

  /** The same hypotheses in an erased position, where all of them may be used. */
  get erased(): State {
    return this.remember('erased', () => this.next(this.context.erased()));
  }

  /** For a lemma: no equation is carried into its induction, and it may not guess another. */
  afresh(): State {
    return this.remember('afresh', () => {
      const equations = this.equations.map(({ variable }) => variable!);
      return new State(
        this.shared,
        this.context,
        new Set([...this.spent, ...equations]),
        0,
        this,
        true,
      );
    });
  }

  get facts(): readonly Fact[] {
    return (this.knownFacts ??= this.variables.flatMap((variable) => {
      let facts = factsByVariable.get(variable);
      if (facts) return facts;
      const whole = {
        expr: build.name(variable.name),
        term: variable.term,
        type: variable.classifier!,
      };
      const views = datatypeOf(this.context, classifierOf(variable))
        ? [whole]
        : [...viewsOf(this.context, whole)];
      facts = views.map(({ expr, type }) => ({ expr, type: quote(type), variable }));
      factsByVariable.set(variable, facts);
      return facts;
    }));
  }

  /** Those that a term here may keep in its erasure. */
  get usableFacts(): Fact[] {
    return this.facts.filter(({ variable }) => this.context.mayUse(variable!));
  }

  private get equations(): Fact[] {
    return this.remember('equations', () => {
      const isEquation = (fact: Fact): boolean =>
        opened(this.context, statementOf(this.context, fact).conclusion).tag === 'equation';
      const isSetAside = ({ variable }: Fact): boolean =>
        this.isInLemma && this.spent.has(variable!);
      return this.facts.filter((fact) => isEquation(fact) && !isSetAside(fact)).reverse();
    });
  }

  get theory(): Theory {
    const { parent, equations } = this;
    const isUnchanged = (other: State): boolean =>
      other.equations.length === equations.length &&
      other.equations.every((fact, i) => fact === equations[i]);
    return (this.knownTheory ??=
      parent && isUnchanged(parent)
        ? parent.theory
        : new Theory(this.shared, this.context, equations));
  }

  remember<T>(key: string, make: () => T): T {
    if (!this.memory.has(key)) this.memory.set(key, make());
    return this.memory.get(key) as T;
  }
}

export interface Datatype {
  readonly constructors: readonly Constructor[];
  readonly isRecursive: boolean;
  readonly isIndexed: boolean;
  /** Whether no constructor has fields, as with Booleans. */
  readonly isEnumeration: boolean;
}

const datatypes = new WeakMap<object, Map<string, Datatype | undefined>>();

export function datatypeOf(context: Context, given: Term): Datatype | undefined {
  const part = partType(context, given);
  const type = part ? typeApps(part.datatype.type.term, part.args) : given;
  if (!headOf(type)?.definition) return undefined;
  const known = datatypes.get(context.scope) ?? new Map<string, Datatype | undefined>();
  datatypes.set(context.scope, known);
  const key = keyOf(type);
  if (known.has(key)) return known.get(key);
  const constructors = constructorsOf(context, type);
  const fields = constructors?.flatMap(({ fields }) => fields.map(classifierOf)) ?? [];
  const scheme = declaredType(context, type)
    ? undefined
    : (findEliminator(context, type)?.scheme ?? churchScheme(context, type));
  const declared = declaredType(context, type)?.datatype;
  const recurs = scheme
    ? isRecursive(scheme)
    : declared?.constructors.some(({ type }) => hasPart(type, declared));
  const datatype = constructors && {
    constructors,
    isRecursive: recurs ?? false,
    isIndexed: (declared?.indexCount ?? 0) > 0,
    isEnumeration: fields.length === 0,
  };
  if (known.size > 2000) known.clear();
  known.set(key, datatype);
  return datatype;
}

/** The same for types that differ only in annotations and bound names. */
export function keyOf(type: Term): string {
  const parts: (string | number)[] = [];
  for (const part of subtermsOf(erase(type))) {
    if (part.tag === 'ref') parts.push(part.head.order);
    else if (part.tag === 'var') parts.push(`#${part.index}`);
    else parts.push(part.tag === 'pi' && part.erased ? 'all' : part.tag);
  }
  spend(4 * parts.length);
  return parts.join(' ');
}
