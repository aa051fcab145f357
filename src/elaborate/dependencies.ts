// What a declaration asked of its scope. While the answers stay the same, so does its outcome.

import type { Head } from '../kernel/value.ts';
import type { Scope } from './scope.ts';

/** A kind of question. Its answer depends on the scope and the argument alone, and costs no steps. */
export interface Query<Argument extends string | Head = string | Head, Answer = unknown> {
  readonly kind: string;
  ask(scope: Scope, argument: Argument): Answer;
  /** For answers that can be equal without being one object. */
  same?(recorded: Answer, now: Answer): boolean;
}

export interface Dependency {
  readonly query: Query;
  readonly argument: string | Head;
  readonly answer: unknown;
}

export const holdsIn = (scope: Scope, { query, argument, answer }: Dependency): boolean => {
  const now = query.ask(scope, argument);
  return now === answer || !!query.same?.(answer, now);
};

/** Takes down each query once, until it is closed. Goals keep their scopes, and go on asking. */
export class Recorder {
  private asked: Map<Query, Set<string | Head>> | undefined = new Map();
  private dependencies: Dependency[] = [];

  constructor(private readonly scope: Scope) {}

  get isOpen(): boolean {
    return this.asked !== undefined;
  }

  note(query: Query, argument: string | Head): void {
    if (!this.asked) return;
    let known = this.asked.get(query);
    if (known?.has(argument)) return;
    if (!known) this.asked.set(query, (known = new Set()));
    known.add(argument);
    this.dependencies.push({ query, argument, answer: query.ask(this.scope, argument) });
  }

  close(): Dependency[] {
    const { dependencies } = this;
    [this.asked, this.dependencies] = [undefined, []];
    return dependencies;
  }
}
