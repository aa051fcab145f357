// Walking and rebuilding surface trees.

import type { Argument, Declaration, Expr, ExprOf, Guide, Parameter, Span } from './tree.ts';

/** The function at the left end of an application, and its arguments in order. */
export function flatten(expr: Expr): { head: Expr; args: Argument[] } {
  const args: Argument[] = [];
  for (; expr.kind === 'apply'; expr = expr.fn)
    args.push({ mode: expr.mode, value: expr.argument });
  return { head: expr, args: args.reverse() };
}

export const isWildcard = (expr: Expr): boolean => expr.kind === 'name' && expr.text === '_';

export const withoutBraces = (expr: Expr): Expr => (expr.kind === 'given' ? expr.value : expr);

/** Called with a child, and the names that its parent binds in it. */
type Visitor = (child: Expr, bound: readonly string[]) => Expr;

const none: readonly string[] = [];

/** The names that `μ f.` binds in its branches. */
export const recursionNames = (f: string): string[] => [`Type/${f}`, `isType/${f}`, f];

/** The names that a pattern may bind. Only the scope can tell which of them are constructors. */
export function namesInPattern(pattern: Expr): string[] {
  if (pattern.kind === 'name') return [pattern.text];
  const { head, args } = flatten(pattern);
  return (head === pattern ? childrenOf(head) : args.map(({ value }) => value)).flatMap(
    namesInPattern,
  );
}

/** A copy with each child replaced. Children are visited in the order in which they are written. */
export function mapChildren(expr: Expr, f: Visitor): Expr {
  const map = (child: Expr): Expr => f(child, none);
  const maybe = (child: Expr | undefined): Expr | undefined => child && f(child, none);
  const mapGuide = (guide: Guide | undefined): Guide | undefined =>
    guide && { name: guide.name, type: f(guide.type, [guide.name.text]) };
  switch (expr.kind) {
    case 'name':
    case 'star':
    case 'hole':
    case 'numeral':
      return expr;
    case 'binder':
      return { ...expr, classifier: maybe(expr.classifier), body: f(expr.body, [expr.name.text]) };
    case 'infix':
      return { ...expr, left: map(expr.left), right: map(expr.right) };
    case 'chain':
      return { ...expr, operands: expr.operands.map(map) };
    case 'tuple':
    case 'list':
      return { ...expr, items: expr.items.map(map) };
    case 'cases':
      return {
        ...expr,
        scrutinees: expr.scrutinees.map(map),
        motive: maybe(expr.motive),
        clauses: expr.clauses.map((clause) => ({
          ...clause,
          body: f(clause.body, [
            ...clause.patterns.flatMap(namesInPattern),
            ...(expr.equations ?? []).flatMap((each) => each?.name.text ?? []),
          ]),
        })),
      };
    case 'apply':
      return { ...expr, fn: map(expr.fn), argument: map(expr.argument) };
    case 'beta':
      return { ...expr, subject: maybe(expr.subject), witness: maybe(expr.witness) };
    case 'rho':
      return { ...expr, proof: map(expr.proof), guide: mapGuide(expr.guide), body: map(expr.body) };
    case 'phi':
      return {
        ...expr,
        proof: map(expr.proof),
        typed: map(expr.typed),
        erasure: map(expr.erasure),
      };
    case 'symmetry':
    case 'epsilon':
      return { ...expr, proof: map(expr.proof) };
    case 'delta':
      return { ...expr, type: maybe(expr.type), proof: map(expr.proof) };
    case 'chi':
      return { ...expr, type: maybe(expr.type), body: map(expr.body) };
    case 'theta':
      return {
        ...expr,
        head: map(expr.head),
        arguments: expr.arguments.map(({ mode, value }) => ({ mode, value: map(value) })),
      };
    case 'pair':
      return {
        ...expr,
        first: map(expr.first),
        second: map(expr.second),
        proof: maybe(expr.proof),
        guide: mapGuide(expr.guide),
      };
    case 'given':
      return { ...expr, value: map(expr.value) };
    case 'view':
      return { ...expr, pair: map(expr.pair) };
    case 'let':
      return {
        ...expr,
        classifier: maybe(expr.classifier),
        value: map(expr.value),
        body: f(expr.body, [expr.name.text]),
      };
    case 'opacity':
      return { ...expr, body: map(expr.body) };
    case 'match': {
      const recursion = expr.recursion ? recursionNames(expr.recursion.text) : none;
      return {
        ...expr,
        witness: maybe(expr.witness),
        scrutinee: map(expr.scrutinee),
        motive: maybe(expr.motive),
        branches: expr.branches.map((branch) => ({
          ...branch,
          body: f(branch.body, [...recursion, ...branch.fields.map(({ name }) => name.text)]),
        })),
      };
    }
  }
}

export function scopedChildren(expr: Expr): { child: Expr; bound: readonly string[] }[] {
  const children: { child: Expr; bound: readonly string[] }[] = [];
  mapChildren(expr, (child, bound) => {
    children.push({ child, bound });
    return child;
  });
  return children;
}

/** In the order in which they are written. */
export function childrenOf(expr: Expr): Expr[] {
  // The commonest forms are spared the copy that `mapChildren` makes.
  switch (expr.kind) {
    case 'name':
    case 'hole':
      return [];
    case 'chain':
      return [...expr.operands];
    case 'match': {
      const heads = [expr.witness, expr.scrutinee, expr.motive].filter((each) => !!each);
      return [...heads, ...expr.branches.map(({ body }) => body)];
    }
    case 'apply':
      return [expr.fn, expr.argument];
    case 'infix':
      return [expr.left, expr.right];
    case 'binder':
      return expr.classifier ? [expr.classifier, expr.body] : [expr.body];
    case 'let':
      return expr.classifier ? [expr.classifier, expr.value, expr.body] : [expr.value, expr.body];
    default:
      return scopedChildren(expr).map(({ child }) => child);
  }
}

/** Like `mapChildren`, but gives `expr` itself if no child changes. */
export function withChildren(expr: Expr, f: (child: Expr) => Expr): Expr {
  const before = childrenOf(expr);
  const after = before.map((child) => f(child));
  let next = 0;
  return after.every((x, i) => x === before[i]) ? expr : mapChildren(expr, () => after[next++]!);
}

/** Puts other trees in place of these very nodes, wherever they occur. */
export const replaceNodes = (root: Expr, replacements: ReadonlyMap<Span, Expr>): Expr =>
  replacements.get(root) ?? withChildren(root, (child) => replaceNodes(child, replacements));

/** The declaration with other trees in place of these very nodes. */
export function replacedIn<T extends Declaration>(root: T, trees: ReadonlyMap<Span, Expr>): T {
  const copy = (node: unknown): unknown => {
    if (typeof node !== 'object' || node === null) return node;
    if (trees.has(node as Span)) return trees.get(node as Span);
    const parts = Object.entries(node).map(([key, part]) => [key, part, copy(part)] as const);
    if (parts.every(([, before, after]) => before === after)) return node;
    if (Array.isArray(node)) return parts.map(([, , after]) => after);
    return Object.fromEntries(parts.map(([key, , after]) => [key, after]));
  };
  const result = copy(root) as T;
  if (result.kind !== 'definition' || result.hasMatch) return result;
  return { ...result, hasMatch: [...trees.values()].some(containsMatch) };
}

/** How often `name` occurs free. */
export function usesOf(expr: Expr, name: string): number {
  if (expr.kind === 'name') return Number(expr.text === name);
  let count = 0;
  mapChildren(expr, (child, bound) => {
    if (!bound.includes(name)) count += usesOf(child, name);
    return child;
  });
  return count;
}

export const containsMatch = (expr: Expr): boolean =>
  expr.kind === 'cases' || childrenOf(expr).some(containsMatch);

/** Whether the body of a definition is a list of clauses. */
export const isClauses = (body: Expr): body is ExprOf<'cases'> & { scrutinees: [] } =>
  body.kind === 'cases' && body.scrutinees.length === 0;

/** The outermost expressions of a declaration, in the order in which they are written. */
export function expressionsOf(syntax: Declaration): Expr[] {
  // The names of a group share one classifier.
  const classifiers = (group: readonly Parameter[]): Expr[] => [
    ...new Set(group.map(({ classifier }) => classifier)),
  ];
  const parameters = 'parameters' in syntax ? classifiers(syntax.parameters) : [];
  switch (syntax.kind) {
    case 'definition':
      return [syntax, ...syntax.others].flatMap(({ measure, parameters, classifier, body }) => [
        ...(measure ? [measure.fn, measure.proofs] : []),
        ...classifiers(parameters),
        ...(classifier ? [classifier] : []),
        ...(isClauses(body) ? childrenOf(body) : [body]),
      ]);
    case 'import':
      return syntax.arguments.map(({ value }) => value);
    case 'kind':
      return [...parameters, syntax.body];
    case 'data':
      return parameters.concat(
        [syntax, ...syntax.others].flatMap(({ classifier, constructors }) => [
          classifier,
          ...constructors.flatMap(({ fields, type }) => classifiers(fields).concat(type ?? [])),
        ]),
      );
    default:
      return parameters;
  }
}

/** In the order in which they are written; a hole in a shared classifier comes once. */
export function holesOf(expr: Expr): ExprOf<'hole'>[] {
  const holes = new Set<ExprOf<'hole'>>();
  const pending = [expr];
  while (pending.length > 0) {
    const next = pending.pop()!;
    if (next.kind === 'hole') holes.add(next);
    for (const child of childrenOf(next).reverse()) pending.push(child);
  }
  return [...holes];
}
