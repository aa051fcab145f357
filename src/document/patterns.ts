// The case analyses that tactics wrote, as `match`, which needs no motive, nests its patterns and
// solves the equations of indices itself.

import { type Arm, type Arms, armsOfCall, underBinders } from '../elaborate/datatypes/split.ts';
import { isBuilt, isScaffold, scaffold, splitOf } from '../meta/scaffold.ts';
import { isRecursive, sizeOf, usesOf } from '../meta/trees.ts';
import * as build from '../syntax/build.ts';
import { type Expr, nowhere } from '../syntax/tree.ts';
import { flatten, mapChildren, namesInPattern } from '../syntax/walk.ts';

interface Analysis extends Arms {
  /** Whether it is a `match` in all but name already. */
  readonly isPlain: boolean;
}

/** Up to this size, the subject at the end of an eliminator's call is still in sight. */
const SMALL = 30;

/**
 * Best first. `match` erases otherwise than an eliminator does, and later proofs may unfold a
 * program; so in what is no proof, only nested tuples change.
 */
export function withPatterns(expr: Expr, isProof: boolean): Expr[] {
  const found = analysisOf(expr);
  const flat = found && armsOf(found);
  if (!flat) return [];
  const deep = flat.flatMap(merged);
  const isNested = deep.length !== flat.length || deep.some((arm, i) => arm !== flat[i]);
  const isTuple = deep.length === 1 && deep[0]!.pattern.kind === 'tuple';
  const choices = [
    ...(isNested && (isProof || isTuple) ? [deep] : []),
    ...(isProof && !found.isPlain ? [flat] : []),
  ];
  return choices.map((arms) => ({
    kind: 'cases',
    scrutinees: [found.subject],
    clauses: arms.map(({ pattern, body }) => ({ patterns: [pattern], body, ...nowhere })),
    ...nowhere,
  }));
}

/** Nothing unless a tactic wrote it, and it uses no induction hypothesis. */
function analysisOf(expr: Expr): Analysis | undefined {
  const { head, args } = flatten(expr);
  if (head.kind === 'match' && isScaffold(head) && !isRecursive(head)) {
    const arms = head.branches.map(({ label, fields, body }) => {
      const parts = fields.map(({ mode, name }) => ({ mode, value: build.name(name.text) }));
      return { pattern: build.applyAll(build.name(label.text), parts), body };
    });
    return { subject: head.scrutinee, arms, handed: args, isPlain: args.length === 0 };
  }
  const split = splitOf(head);
  const found = split && armsOfCall(split, args);
  return found && { ...found, isPlain: found.handed.length === 0 && sizeOf(expr) <= SMALL };
}

/** The arms without what they bind again, and without those that the indices rule out. */
function armsOf({ arms, handed }: Analysis): Arm[] | undefined {
  const kept: Arm[] = [];
  for (const arm of arms) {
    const bound = underBinders(arm.body, handed.length);
    if (!bound) return undefined;
    const isBoundAgain = (name: string, i: number): boolean => {
      const { value } = handed[i]!;
      return value.kind === 'name' && value.text === name;
    };
    const equations = new Set(bound.names.filter((name, i) => !isBoundAgain(name, i)));
    const body = withoutEquations(bound.body, equations);
    if (body === undefined) return undefined;
    if (body !== IMPOSSIBLE) kept.push(body === arm.body ? arm : { ...arm, body });
  }
  return kept;
}

const IMPOSSIBLE = build.hole();

/** `body` without its first steps that solve `equations`. Nothing if it uses one after that. */
function withoutEquations(body: Expr, equations: ReadonlySet<string>): Expr | undefined {
  const isDerived = (expr: Expr): boolean => [...equations].some((name) => usesOf(expr, name) > 0);
  const bare = (expr: Expr): Expr => {
    const isStep = expr.kind === 'rho' ? isDerived(expr.proof) : expr.kind === 'chi';
    return isStep && 'body' in expr && isScaffold(expr) ? bare(expr.body) : expr;
  };
  if (!isDerived(body)) return body;
  const rest = bare(body);
  if (rest !== body) return withoutEquations(rest, equations);
  if (body.kind === 'delta') return IMPOSSIBLE;
  if (body.kind !== 'let' || !isScaffold(body)) {
    const unrewritten = withoutRewrites(body, [...equations]);
    return isDerived(unrewritten) ? undefined : unrewritten;
  }

  const { text } = body.name;
  const value = bare(body.value);
  if (isDerived(value) || (value.kind === 'beta' && value !== body.value))
    return withoutEquations(body.body, new Set([...equations, text]));
  const inner = withoutEquations(body.body, new Set([...equations].filter((x) => x !== text)));
  if (!inner || inner === IMPOSSIBLE || (value.kind === 'name' && value.text === text))
    return inner;
  return scaffold(
    build.local(text, value === body.value ? body.classifier : undefined, value, inner),
  );
}

/** Without the `ρ`s that tactics made from `equations`, wherever they are. */
function withoutRewrites(expr: Expr, equations: readonly string[]): Expr {
  const isDue = expr.kind === 'rho' && isBuilt(expr);
  if (isDue && equations.some((name) => usesOf(expr.proof, name) > 0))
    return withoutRewrites(expr.body, equations);
  return mapChildren(expr, (child, bound) =>
    withoutRewrites(
      child,
      equations.filter((name) => !bound.includes(name)),
    ),
  );
}

/** So that a long pattern is not written out again for each case of one of its fields. */
const MOST_REPEATED = 3;

/** If the arm goes straight on to take a field apart, the arms of both at once. */
function merged(arm: Arm): Arm[] {
  const inner = analysisOf(arm.body);
  const field = inner?.subject.kind === 'name' ? inner.subject.text : undefined;
  const names = namesInPattern(arm.pattern).filter((name) => name !== field);
  const isField = arm.pattern.kind !== 'name' && namesInPattern(arm.pattern).includes(field!);
  const arms = isField && armsOf(inner!);
  if (!arms || arms.length === 0 || (arms.length > 1 && names.length > MOST_REPEATED)) return [arm];
  const needsField = ({ pattern, body }: Arm): boolean =>
    !namesInPattern(pattern).includes(field!) && usesOf(body, field!) > 0;
  if (arms.some(needsField)) return [arm];
  return arms.flatMap(({ pattern, body }) =>
    merged({ pattern: nested(arm.pattern, field!, pattern), body }),
  );
}

/** `outer` with `inner` for its variable `field`. What `inner` hides loses its name. */
function nested(outer: Expr, field: string, inner: Expr): Expr {
  if (outer.kind === 'name') {
    if (outer.text === field) return inner;
    return inner.kind !== 'name' && namesInPattern(inner).includes(outer.text)
      ? build.name('_')
      : outer;
  }
  const result = mapChildren(outer, (part) => nested(part, field, inner));
  const last = result.kind === 'tuple' && result.items.at(-1);
  if (!last || last.kind !== 'tuple') return result;
  return build.sequence('tuple', [...result.items.slice(0, -1), ...last.items]);
}
