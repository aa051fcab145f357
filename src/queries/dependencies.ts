// What the definitions of a module and of its imports make use of.

import { applicationOf } from '../core/applications.ts';
import { childrenOf, headsIn } from '../core/inspect.ts';
import { classifierOf, termOf } from '../core/quote.ts';
import { instantiate } from '../core/substitute.ts';
import type { Definition, Entry } from '../elaborate/scope.ts';
import { spend } from '../kernel/budget.ts';
import { isGlobal } from '../kernel/definitions.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { importsOf, withImports } from '../modules/imports.ts';
import { type Checked, type Module, notWaiting } from '../modules/module.ts';

export interface Origin {
  readonly module: Module;
  readonly declaration: Checked;
}

export class Dependencies {
  private readonly modules = new Map<string, Module>();
  private readonly origins = new Map<Definition, Origin>();
  private readonly definitions = new Map<Head, Definition>();
  private readonly needs = new Map<Definition, ReadonlySet<Head>>();

  /** Of the library, it knows only what has been checked so far. */
  constructor(root: Module) {
    for (const module of withImports(root)) {
      this.modules.set(module.path, module);
      for (const declaration of notWaiting(module.declarations)) {
        for (const [, { definition }] of declaration.outcome.bindings) {
          this.origins.set(definition, { module, declaration });
          if (definition.head) this.definitions.set(definition.head, definition);
        }
      }
    }
  }

  /** The declarations that are not checked in full, nearest first. */
  faultsUnder(root: Entry): Origin[] {
    const reached = new Map<Checked, Origin>();
    const reach = (origin: Origin | undefined): void => {
      // A kind counts as proved even when it mentions something unfinished.
      if (
        origin &&
        (!origin.declaration.outcome.proved || origin.declaration.syntax.kind === 'kind')
      )
        reached.set(origin.declaration, origin);
    };
    const reachEntry = ({ definition, args }: Entry): void => {
      const given = args.flatMap((arg) => headsIn(arg)).map((head) => this.definitions.get(head));
      for (const each of [definition, ...given]) reach(each && this.origins.get(each));
      // An import whose arguments are unfinished binds its names to stand-ins of its own.
      const module = this.origins.has(definition) ? undefined : this.modules.get(definition.path);
      if (!module) return;
      for (const declaration of importsOf(module))
        if (declaration.outcome.imported) reach({ module, declaration });
    };
    reachEntry(root);
    for (const { module, declaration } of reached.values()) {
      const header = module.declarations.find(({ syntax }) => syntax.kind === 'module');
      const isAbove = ({ start }: Checked): boolean => start < declaration.start;
      const lookups = [...declaration.outcome.lookups.values()];
      if (header && isAbove(header)) {
        reach({ module, declaration: header });
        lookups.push(...header.outcome.lookups.values());
      }
      for (const entry of lookups) if (entry) reachEntry(entry);
      if (!declaration.context.scope.incomplete || !lookups.includes(undefined)) continue;
      // A name that was not found may have been meant to come from any of these.
      for (const other of module.declarations)
        if (other.outcome.incomplete && isAbove(other))
          reached.set(other, { module, declaration: other });
    }
    return [...reached.values()];
  }

  /** Those of the entry's own module that no import has supplied, and those that its arguments use. */
  parametersUnder({ definition, args }: Entry): Head[] {
    const needed = this.neededBy(definition);
    const terms = definition.parameters.flatMap((parameter, i) =>
      needed.has(parameter) ? [args[i] ?? parameter.term] : [],
    );
    return [...this.variablesIn(terms)].sort((a, b) => a.order - b.order);
  }

  /** Every definition takes all the parameters of its module. These are the ones that it uses. */
  private neededBy(definition: Definition): ReadonlySet<Head> {
    const { head, kind, parameters } = definition;
    let needed = this.needs.get(definition);
    if (!needed) {
      const open = (term: Term | undefined): Term | undefined =>
        parameters.reduce(
          (inner, { term }) =>
            inner && 'body' in inner ? instantiate(inner.body, term) : undefined,
          term,
        );
      const parts = kind
        ? [kind.body, ...kind.parameters.map(classifierOf)]
        : [open(head?.definition && termOf(head.definition)), open(head && classifierOf(head))];
      // A hole may be filled with any of them.
      const isKnown = parameters.length > 0 && parts.every((part) => part !== undefined);
      needed = isKnown ? this.variablesIn(parts as Term[]) : new Set(parameters);
      this.needs.set(definition, needed);
    }
    return needed;
  }

  /** The variables that `terms` use, with those that the types of these mention. */
  private variablesIn(terms: readonly Term[]): Set<Head> {
    const variables = new Set<Head>();
    const visited = new Set(terms);
    for (const term of visited) {
      spend(1);
      const { fn, args } = applicationOf(term);
      const definition = fn.tag === 'ref' ? this.definitions.get(fn.head) : undefined;
      const isUsed = (_: Term, i: number): boolean => {
        const parameter = definition?.parameters[i];
        return !parameter || this.neededBy(definition).has(parameter);
      };
      for (const part of [...childrenOf(fn), ...args.filter(isUsed)]) visited.add(part);
      if (fn.tag !== 'ref' || isGlobal(fn.head) || variables.has(fn.head)) continue;
      variables.add(fn.head);
      visited.add(classifierOf(fn.head));
    }
    return variables;
  }
}
