// A persistent list of definitions and imports, with lookup by name in constant time. All versions
// share one index, which is rerooted to whichever is asked (Baker's shallow binding). A version
// that nothing refers to any more is garbage.

interface Importable<Value> {
  lookup(name: string): Value | undefined;
}

interface Own<Value> {
  readonly name: string;
  readonly value: Value;
  readonly position: number;
  /** The earlier definition of the same name. */
  readonly shadows: Own<Value> | undefined;
}

interface Imported<Names> {
  readonly names: Names;
  readonly position: number;
}

type Link<Value, Names> = (Own<Value> | Imported<Names>) & {
  readonly before: Link<Value, Names> | undefined;
  /** What each fold came to, if one has ended here. */
  folded?: Map<string, unknown>;
};

/** One list, and so all of its prefixes, indexed. */
class Index<Value, Names> {
  readonly byName = new Map<string, Own<Value>>();
  readonly imports: Imported<Names>[] = [];
  readonly links: Link<Value, Names>[] = [];

  /** Makes the list that ends in `last` a prefix of the indexed one, at the cost of their difference. */
  reroot(last: Link<Value, Names> | undefined): void {
    if (!last || this.links[last.position] === last) return;
    const missing: Link<Value, Names>[] = [];
    let link: typeof last | undefined = last;
    for (; link && this.links[link.position] !== link; link = link.before) missing.push(link);
    while (this.links.length > missing.at(-1)!.position) this.pop();
    while (missing.length > 0) this.push(missing.pop()!);
  }

  private push(link: Link<Value, Names>): void {
    this.links.push(link);
    if ('name' in link) this.byName.set(link.name, link);
    else this.imports.push(link);
  }

  private pop(): void {
    const link = this.links.pop()!;
    if (!('name' in link)) this.imports.pop();
    else if (link.shadows) this.byName.set(link.name, link.shadows);
    else this.byName.delete(link.name);
  }
}

export class Bindings<Value, Names extends Importable<Value>> {
  private constructor(
    private readonly index: Index<Value, Names>,
    private readonly last: Link<Value, Names> | undefined,
  ) {}

  static empty<Value, Names extends Importable<Value>>(): Bindings<Value, Names> {
    return new Bindings(new Index<Value, Names>(), undefined);
  }

  private get length(): number {
    return this.last ? this.last.position + 1 : 0;
  }

  with(name: string, value: Value): Bindings<Value, Names> {
    const shadows = this.definitionOf(name);
    return new Bindings(this.index, {
      name,
      value,
      shadows,
      position: this.length,
      before: this.last,
    });
  }

  withImport(names: Names): Bindings<Value, Names> {
    return new Bindings(this.index, { names, position: this.length, before: this.last });
  }

  /** The latest meaning of `name`, whether defined or imported. */
  find(name: string): Value | undefined {
    const own = this.definitionOf(name);
    const { imports } = this.index;
    for (let i = imports.length - 1; i >= 0; i--) {
      const { names, position } = imports[i]!;
      if (own && own.position > position) break;
      const imported = position < this.length && names.lookup(name);
      if (imported) return imported;
    }
    return own?.value;
  }

  own(name: string): Value | undefined {
    return this.definitionOf(name)?.value;
  }

  /** The definitions that come after that of `name`, or with none, all of them. */
  *ownAfter(name: string | undefined): Generator<Own<Value>> {
    const from = name === undefined ? 0 : this.definitionOf(name)!.position + 1;
    for (let i = from; i < this.length; i++) {
      this.index.reroot(this.last);
      const link = this.index.links[i]!;
      if ('name' in link) yield link;
    }
  }

  /** Latest first. */
  imports(): Names[] {
    this.index.reroot(this.last);
    const mine = this.index.imports.filter(({ position }) => position < this.length);
    return mine.map(({ names }) => names).reverse();
  }

  /**
   * Folds the list from its start, or from where the fold of that `key` last ended. `step` also
   * gets the list before the link.
   */
  fold<T>(
    key: string,
    step: (sum: T | undefined, link: Link<Value, Names>, before: this) => T | undefined,
  ): T | undefined {
    const rest: Link<Value, Names>[] = [];
    let known = this.last;
    for (; known && !known.folded?.has(key); known = known.before) rest.push(known);
    const sum = rest.reduceRight(
      (sum, link) => step(sum, link, new Bindings(this.index, link.before) as this),
      known?.folded!.get(key) as T | undefined,
    );
    if (rest[0]) (rest[0].folded ??= new Map()).set(key, sum);
    return sum;
  }

  private definitionOf(name: string): Own<Value> | undefined {
    this.index.reroot(this.last);
    let own = this.index.byName.get(name);
    while (own && own.position >= this.length) own = own.shadows;
    return own;
  }
}
