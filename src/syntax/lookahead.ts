// FIRST and FOLLOW sets, for a grammar without empty rules.

import type nearley from 'nearley';

/** An item is a rule with a dot in it; the rule's items are numbered from `firstItem`. */
export interface Rule extends nearley.Rule {
  symbols: (string | { readonly type: string })[];
  firstItem: number;
}

/** What is worth doing when the next token has a given type. */
export interface Lookahead {
  /** The rules that can begin with it, by name. */
  readonly predictions: Record<string, Rule[]>;
  /** For each item, whether the token can come after the dot. */
  readonly viable: Uint8Array;
}

/** Computes each type's entry on first use. The type `undefined` stands for any token. */
export function lookaheadTable(
  rules: readonly Rule[],
  starts: readonly string[],
  items: number,
): (type: string | undefined) => Lookahead {
  // Keyed by a rule name, or by `%` and a token type.
  const begunBy = new Map<string, string[]>();
  const precededBy = new Map<string, string[]>([['%end', [...starts]]]);
  const endedBy = new Map<string, string[]>();
  const keys = rules.map((rule) =>
    rule.symbols.map((s) => (typeof s === 'string' ? s : `%${s.type}`)),
  );
  rules.forEach(({ name }, index) => {
    const symbols = keys[index]!;
    link(begunBy, symbols[0]!, name);
    link(endedBy, name, symbols[symbols.length - 1]!);
    for (let i = 1; i < symbols.length; i++) link(precededBy, symbols[i]!, symbols[i - 1]!);
  });

  const compute = (type: string | undefined): Lookahead => {
    const begins = reachable(begunBy, [`%${type ?? ''}`]);
    const follows = reachable(
      endedBy,
      [...begins].flatMap((key) => precededBy.get(key) ?? []),
    );
    const predictions: Record<string, Rule[]> = {};
    const viable = new Uint8Array(items).fill(type === undefined ? 1 : 0);
    rules.forEach((rule, index) => {
      const symbols = keys[index]!;
      for (let dot = 0; dot < symbols.length; dot++) {
        if (begins.has(symbols[dot]!)) viable[rule.firstItem + dot] = 1;
      }
      if (follows.has(rule.name)) viable[rule.firstItem + symbols.length] = 1;
      const predicted = (predictions[rule.name] ??= []);
      if (viable[rule.firstItem]) predicted.push(rule);
    });
    return { predictions, viable };
  };

  const table = new Map<string | undefined, Lookahead>();
  return (type) => {
    let entry = table.get(type);
    if (!entry) table.set(type, (entry = compute(type)));
    return entry;
  };
}

function link(graph: Map<string, string[]>, from: string, to: string): void {
  const targets = graph.get(from);
  if (!targets) graph.set(from, [to]);
  else if (!targets.includes(to)) targets.push(to);
}

function reachable(graph: Map<string, string[]>, roots: readonly string[]): Set<string> {
  const seen = new Set(roots);
  for (const node of seen) graph.get(node)?.forEach((next) => seen.add(next));
  return seen;
}
