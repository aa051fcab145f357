// A listed declaration, which is parsed and checked when something first needs it. Nothing may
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
import type { Listed, ListedDefinitions, Listing } from './listing.ts';
import type { Checked, Outcome } from './module.ts';

/** Far more definitions than the arguments of an import take. */
const ORDERS_FOR_AN_IMPORT = 256;

/** How many late checks may be inside one another, each waiting for a definition that it needs. */
const DEEPEST = 24;

type Source = Pick<Listing, 'text' | 'found'>;

/** Nothing if it has to be checked now, or is an import that has failed. */
export function deferDeclaration(
  services: Services,
  source: Source,
  listed: Listed,
  context: Context,
): Checked | undefined {
  if ('bindings' in listed) return new Deferred(services, source, listed, context);
  if (!('kind' in listed)) return undefined;
  const placed = { syntax: listed, start: listed.start, end: listed.end, offset: 0, context };
  const hasArguments = listed.kind === 'import' && listed.arguments.length > 0;
  const bare = hasArguments ? { ...listed, arguments: [] } : listed;
  const outcome = checkDeclaration(services, context, bare);
  const { imported } = outcome;
  if (!outcome.proved || outcome.problems.length > 0) return undefined;
  if (!hasArguments || !imported) return { ...placed, outcome };

  // The arguments are checked when one of the names that they instantiate is needed.
  const nothing = { key: '', bindings: [], orders: ORDERS_FOR_AN_IMPORT };
  const late = new LateCheck(
    { ...services, load: () => imported },
    context,
    [() => listed],
    nothing,
  );
  const view: View = ({ summary }, name) =>
    new DeferredEntry(summary!, () => late.outcome.names!.find(name)!);
  const names = new Import(imported, prefixOf(listed), view);
  return { ...placed, outcome: Object.assign(late, { imported, names }) };
}

export class Deferred implements Checked {
  readonly start: number;
  readonly end: number;
  readonly offset = 0;
  readonly uses: readonly string[];
  readonly outcome: LateCheck;
  private readonly text: string;
  private parsed: Declaration | undefined = undefined;

  constructor(
    services: Services,
    source: Source,
    listed: ListedDefinitions,
    readonly context: Context,
  ) {
    ({ start: this.start, end: this.end, uses: this.uses } = listed);
    this.text = source.text;
    const forms = [(): Declaration => this.syntax];
    // The kernel checks the terms that the blocks found once, so their tactics need not run.
    if (listed.found !== undefined)
      forms.unshift(() => JSON.parse(source.found()[listed.found!]!) as Declaration);
    this.outcome = new LateCheck(services, context, forms, listed);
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
  readonly isListed = true;
  readonly bindings: Outcome['bindings'];
  /** Those that are under way, outermost first. */
  private static readonly active: LateCheck[] = [];
  private readonly firstOrder: number;
  private result: Outcome | undefined = undefined;

  /** The first of the `forms` that checks is taken. */
  constructor(
    private readonly services: Services,
    private readonly context: Context,
    private readonly forms: readonly (() => Declaration)[],
    private readonly listed: Pick<ListedDefinitions, 'key' | 'bindings' | 'orders'>,
  ) {
    this.firstOrder = reserveOrders(listed.orders);
    const [{ path }, { key }, orderBound] = [services, listed, this.firstOrder + listed.orders];
    this.bindings = listed.bindings.map(([name, summary], i) => [
      name,
      new DeferredEntry({ ...summary, path, key, orderBound }, () => this.outcome.bindings[i]![1]),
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

  /** A chain of any length is checked from its far end, so that it takes no more stack than in a file. */
  get outcome(): Outcome {
    if (this.result) return this.result;
    const { active } = LateCheck;
    if (active.length === DEEPEST) throw new Needed([...active.slice(1), this]);
    if (active.length > 0) return this.checkInside();
    for (const needed: LateCheck[] = [this]; needed.length > 0;) {
      try {
        needed.at(-1)!.checkInside();
        needed.pop();
      } catch (error) {
        if (!(error instanceof Needed)) throw error;
        needed.push(...error.chain);
      }
    }
    return this.result!;
  }

  private checkInside(): Outcome {
    LateCheck.active.push(this);
    try {
      return (this.result ??= this.check());
    } finally {
      LateCheck.active.pop();
    }
  }

  /** A cancellation or a full stack is for the caller to report, and the next one tries again. */
  private check(): Outcome {
    const { services, context } = this;
    const explain: Services['explain'] = (error, at) => {
      if (error instanceof RangeError) throw error;
      return services.explain(error, at);
    };
    let reason = 'It defines other names.';
    for (const form of this.forms) {
      const work = (): Outcome =>
        checkDeclaration({ ...services, explain }, context.restart(), form());
      const outcome = withOrders(this.firstOrder, this.listed.orders, () => withOwnCaches(work));
      const isAsListed = this.bindings.every(([name], i) => outcome.bindings[i]?.[0] === name);
      if (outcome.proved && isAsListed) return outcome;
      reason = outcome.problems[0]?.message ?? reason;
    }
    const lead = `${services.path} does not check as it did when it was listed; try --no-cache.`;
    throw new Stale(`${lead} ${reason}`);
  }
}

/** Unwinds the late checks that are inside one another, so that the innermost can go first. */
class Needed extends Error {
  constructor(readonly chain: readonly LateCheck[]) {
    super();
  }
}

/** A listing has said what is not so. */
export class Stale extends Error {}
