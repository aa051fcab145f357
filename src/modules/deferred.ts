// A library declaration that is parsed and checked when something first needs it. Nothing may
// depend on when that is: its definitions take orders that were set aside as its module was loaded,
// and it runs on a budget and caches of its own.

import type { Context } from '../elaborate/context.ts';
import { DeferredEntry } from '../elaborate/scope.ts';
import { withOwnCaches } from '../elaborate/scoped.ts';
import { withOrders } from '../kernel/definitions.ts';
import { reserveOrders } from '../kernel/value.ts';
import { parseDeclarations } from '../syntax/parse.ts';
import type { Declaration } from '../syntax/tree.ts';
import { checkDeclaration, type Services } from './declare.ts';
import { Import, prefixOf, type View } from './exports.ts';
import type { Listed, ListedDefinitions } from './listing.ts';
import type { Checked, Outcome } from './module.ts';

/** Far more definitions than the encoding of a datatype takes. */
const ORDERS_FOR_EACH = 256;

/** Nothing if it is an import of a module that is no longer as the build had it. */
export function deferDeclaration(
  services: Services,
  text: string,
  listed: Listed,
  context: Context,
): Checked | undefined {
  if ('bindings' in listed) return new Deferred(services, text, listed, context);
  const placed = { syntax: listed, start: listed.start, end: listed.end, offset: 0, context };
  const hasArguments = listed.kind === 'import' && listed.arguments.length > 0;
  const bare = hasArguments ? { ...listed, arguments: [] } : listed;
  const outcome = checkDeclaration(services, context, bare);
  const { imported } = outcome;
  if (!outcome.proved || (imported && !imported.isDeferred)) return undefined;
  if (!hasArguments || !imported) return { ...placed, outcome };

  // The arguments are checked when one of the names that they instantiate is needed.
  const late = new LateCheck({ ...services, load: () => imported }, context, () => listed, []);
  const view: View = ({ summary }, name) =>
    new DeferredEntry(summary!, () => late.outcome.names!.find(name)!);
  const names = new Import(imported, prefixOf(listed), view);
  return { ...placed, outcome: Object.assign(late, { imported, names }) };
}

class Deferred implements Checked {
  readonly start: number;
  readonly end: number;
  readonly offset = 0;
  readonly uses: readonly string[];
  readonly outcome: LateCheck;
  private parsed: Declaration | undefined = undefined;

  constructor(
    services: Services,
    private readonly text: string,
    { start, end, bindings, uses }: ListedDefinitions,
    readonly context: Context,
  ) {
    [this.start, this.end, this.uses] = [start, end, uses];
    this.outcome = new LateCheck(services, context, () => this.syntax, bindings);
  }

  get waits(): boolean {
    return !this.outcome.isDone;
  }

  get syntax(): Declaration {
    return (this.parsed ??= parseDeclarations(this.text, this.start, this.end)[0]!);
  }
}

class LateCheck implements Outcome {
  readonly problems = [];
  readonly holes = [];
  readonly bindings: Outcome['bindings'];
  private readonly firstOrder = reserveOrders(ORDERS_FOR_EACH);
  private result: Outcome | undefined = undefined;

  constructor(
    private readonly services: Services,
    private readonly context: Context,
    private readonly syntax: () => Declaration,
    listed: ListedDefinitions['bindings'],
  ) {
    const home = { path: services.path, orderBound: this.firstOrder + ORDERS_FOR_EACH };
    this.bindings = listed.map(([name, summary], i) => [
      name,
      new DeferredEntry({ ...summary, ...home }, () => this.outcome.bindings[i]![1]),
    ]);
  }

  get isDone(): boolean {
    return this.result !== undefined;
  }

  get lookups(): Outcome['lookups'] {
    return this.outcome.lookups;
  }

  get proved(): boolean {
    return this.outcome.proved;
  }

  get outcome(): Outcome {
    return (this.result ??= this.check());
  }

  /** A cancellation or a full stack is for the caller to report, and the next one tries again. */
  private check(): Outcome {
    const { services, context } = this;
    const explain: Services['explain'] = (error, at) => {
      if (error instanceof RangeError) throw error;
      return services.explain(error, at);
    };
    const work = (): Outcome =>
      checkDeclaration({ ...services, explain }, context.restart(), this.syntax());
    const outcome = withOrders(this.firstOrder, ORDERS_FOR_EACH, () => withOwnCaches(work));
    const isAsListed = this.bindings.every(([name], i) => outcome.bindings[i]?.[0] === name);
    if (outcome.proved && isAsListed) return outcome;
    const reason = outcome.problems[0]?.message ?? 'It defines other names.';
    throw new Error(`${services.path} does not check as it did when ogonek was built. ${reason}`);
  }
}
