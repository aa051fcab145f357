// Rewriting with a `↔`. No rule of the logic exchanges equivalent types, so the claim around the
// place is taken apart and built again.

import { headOf, lastArguments } from '../core/applications.ts';
import { isTypeTerm } from '../core/build.ts';
import { codomainOf, sameTerm, usesBound } from '../core/inspect.ts';
import { classifierOf } from '../core/quote.ts';
import { modeOf } from '../core/roles.ts';
import { declare, instantiate, mapOpened, substitute } from '../core/substitute.ts';
import { openTelescope } from '../core/telescope.ts';
import { connectiveOf } from '../elaborate/connectives.ts';
import type { Context } from '../elaborate/context.ts';
import { constructorsOf } from '../elaborate/datatypes/view.ts';
import { Unifier } from '../elaborate/infer/unify.ts';
import { isKind, type Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { freshName, nameFor } from '../meta/names.ts';
import { scaffold } from '../meta/scaffold.ts';
import { lambdaFor, write, writeCall, writeType } from '../meta/write.ts';
import * as build from '../syntax/build.ts';
import { NOTATION } from '../syntax/notation.ts';
import { type Expr, nowhere } from '../syntax/tree.ts';
import type { Goal } from './goal.ts';
import { solvePremises } from './premises.ts';
import { restatement } from './restate.ts';

export interface Equivalence {
  readonly expr: Expr;
  readonly type: Term;
  readonly isReversed?: boolean | undefined;
}

export const isEquivalence = ({ type }: Pick<Equivalence, 'type'>): boolean =>
  connectiveOf(headOf(codomainOf(type))) === '↔';

/** With an unknown for each of its variables and premises. */
function opened(
  context: Context,
  { type }: Equivalence,
): { unifier: Unifier; variables: Head[]; sides: Term[] } {
  const unifier = new Unifier(context);
  const { variables, result } = openTelescope(type, { bind: unifier.bind });
  return { unifier, variables, sides: lastArguments(result, 2) };
}

const BUILT_OF_CLAIMS: readonly string[] = [NOTATION['×'], NOTATION['+'], NOTATION.Σ];

/** `type` with what `step` makes of its outermost claims. */
function mapClaims(type: Term, step: (claim: Term) => Term | undefined): Term {
  if (isKind(type) || !isTypeTerm(type)) return type;
  const visit = (part: Term): Term => mapClaims(part, step);
  const head = headOf(type);
  const next = type.tag === 'family' ? undefined : step(type);
  if (next) return next;
  // What later claims speak of keeps its type.
  if (type.tag === 'family' || (type.tag === 'pi' && (type.erased || usesBound(type.body))))
    return mapOpened(type, (part) => (part === type.domain ? part : visit(part)));
  if (type.tag === 'pi') return mapOpened(type, visit);
  if (type.tag !== 'typeApp' || !head) return type;
  if (!connectiveOf(head) && !BUILT_OF_CLAIMS.includes(head.name)) return type;
  const isDependent = connectiveOf(head) === '∃' || head.name === NOTATION.Σ;
  const first = (fn: Term): Term =>
    isDependent
      ? fn
      : mapOpened(fn, (x) => (fn.tag === 'typeApp' && x === fn.argument ? visit(x) : x));
  return mapOpened(type, (part) => (part === type.fn ? first(part) : visit(part)));
}

/** From `proof` of `from`, one of `to`, which differs by instances of `lemma`. */
function carried(context: Context, lemma: Equivalence, from: Term, to: Term, proof: Expr): Expr {
  if (sameTerm(from, to)) return proof;
  const bind = (name: string, type: Term, erased = false): Head => {
    const variable = declare(freshName(context, nameFor(name, type)), type, erased);
    context = context.bind(variable);
    return variable;
  };
  const named = ({ name }: Head): Expr => build.name(name);
  for (const side of [0, 1]) {
    const { unifier, variables, sides } = opened(context, lemma);
    if (!unifier.unify(sides[side]!, from) || !unifier.unify(sides[1 - side]!, to)) continue;
    solvePremises(context, unifier, variables, true);
    const instance = writeCall(context, unifier, lemma.expr, variables, 'all');
    const implication = build.name(freshName(context, 'f'));
    const parts = [implication, build.name('_')];
    const pattern = build.sequence('tuple', side === 0 ? parts : parts.reverse());
    return build.cases(instance, pattern, build.apply(implication, proof));
  }
  if (from.tag === 'pi' && to.tag === 'pi') {
    const x = bind(to.name, to.domain, to.erased);
    const argument = carried(context, lemma, to.domain, from.domain, named(x));
    const [before, after] = [from, to].map(({ body }) => instantiate(body, x.term));
    const call = build.apply(proof, argument, modeOf(x));
    const y = bind('h', before!);
    const rest = carried(context, lemma, before!, after!, named(y));
    return lambdaFor(x, x.name, scaffold(build.local(y.name, undefined, call, rest)));
  }
  const targets = constructorsOf(context, to)!;
  const outer = context;
  const clauses = constructorsOf(context, from)!.map(({ head, fields }, i) => {
    context = outer;
    const renaming = new Map<Head, Term>();
    const bound = fields.map((field, j) => {
      const x = bind('_', substitute(classifierOf(field), renaming));
      renaming.set(field, x.term).set(targets[i]!.fields[j]!, x.term);
      return x;
    });
    const parts = bound.map((x, j) => {
      const wanted = substitute(classifierOf(targets[i]!.fields[j]!), renaming);
      return carried(context, lemma, classifierOf(x), wanted, named(x));
    });
    const made = (args: Expr[]): Expr => build.call(write(outer, head.term), args);
    return { ...nowhere, patterns: [made(bound.map(named))], body: made(parts) };
  });
  return { kind: 'cases', ...nowhere, scrutinees: [proof], clauses };
}

/**
 * The step that rewrites the goal or the hypothesis, and the claim that it leaves. `rewrite` takes
 * the first instance, and leaves its premises as goals; `simp` takes all whose premises are known.
 */
export function rewrittenBy(
  { context, type: goal }: Goal,
  lemma: Equivalence,
  hypothesis: Head | undefined,
  instances: 'first' | 'all',
): { term: Expr; claim: Term } | undefined {
  const before = hypothesis ? classifierOf(hypothesis) : goal;
  let first: [Term, Term] | undefined;
  const claim = mapClaims(before, (part) => {
    if (first && instances === 'first') return sameTerm(part, first[0]) ? first[1] : undefined;
    const { unifier, variables, sides } = opened(context, lemma);
    const [source, target] = lemma.isReversed ? sides.reverse() : sides;
    const isAlike = unifier.isOpen(headOf(source!)) || headOf(source!) === headOf(part);
    if (!isAlike || !unifier.unify(source!, part)) return undefined;
    solvePremises(context, unifier, variables, true);
    const needed = instances === 'all' ? variables.map(({ term }) => term) : [target!];
    if (needed.some((each) => unifier.openIn(each).length > 0)) return undefined;
    first = [part, unifier.resolve(target!)];
    return first[1];
  });
  if (sameTerm(claim, before)) return undefined;
  const stated = writeType(context, claim);
  if (hypothesis) {
    const proof = carried(context, lemma, before, claim, build.name(hypothesis.name));
    return { term: restatement(hypothesis, stated, proof), claim };
  }
  const x = declare(freshName(context, 'h'), claim);
  const proof = carried(context.bind(x), lemma, claim, before, build.name(x.name));
  return { term: scaffold(build.local(x.name, stated, build.hole(), proof)), claim };
}
