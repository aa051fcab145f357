// Definitions that may call themselves: those by clauses, those with a `match`, and mutual ones.

import { applicationOf, headOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { functions, matcherOf, writtenBodyOf } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { markImplicit } from '../../core/implicit.ts';
import { classifierOf, lambdas, quantify, quote } from '../../core/quote.ts';
import { erasureOf } from '../../core/reduce.ts';
import { declare, instantiate, substitute } from '../../core/substitute.ts';
import { convertsWithin, variableFor } from '../../core/values.ts';
import { whnf } from '../../kernel/convert.ts';
import { define } from '../../kernel/definitions.ts';
import { bodyOf, evaluate } from '../../kernel/evaluate.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import { Head, is } from '../../kernel/value.ts';
import { usesName } from '../../syntax/blocks.ts';
import type { Binding, DeclarationOf, Expr } from '../../syntax/tree.ts';
import { childrenOf, isClauses } from '../../syntax/walk.ts';
import { type Context, isComplete } from '../context.ts';
import { showType } from '../expect.ts';
import { Abandoned, fail, Failure } from '../failure.ts';
import { isStuck } from '../holes.ts';
import { implicitsAmong } from '../implicit.ts';
import { largeElimination } from '../rules/classifiers.ts';
import { bindLambda, check } from '../rules/terms.ts';
import { isLambda } from '../shapes.ts';
import { Inaccessible } from './accessibility.ts';
import { asMatches } from './as-matches.ts';
import { Decreasing } from './decrease.ts';
import { guardOf, STEPS_TO_COMPARE } from './descent.ts';
import { matchOn } from './match.ts';
import { MeasuredRecursion } from './measure.ts';
import { notDecreasing } from './not-decreasing.ts';
import { type Call, measurable, type Member, Recursion } from './recursion.ts';
import { structuralRanking } from './structural.ts';
import { findOrder } from './termination.ts';
import { auxiliary, type Body, WellFoundedRecursion } from './well-founded.ts';

/** A definition whose parameters and classifier have been checked. */
export interface Stated {
  readonly binding: Binding;
  readonly parameters: readonly Head[];
  readonly classifier: Term;
}

export interface Opened extends Member {
  /** What its clauses match. */
  readonly scrutinees: readonly Head[];
  /** Under its leading λs. */
  readonly body: Expr;
  /** For a derived function, which has no body of its own. */
  readonly elaborate?: (context: Context) => Term;
}

/** For a function that was compiled from another form of its body. */
export const rereadBodies = new WeakMap<Head, Expr>();

/** Only new forms are recursive, since in Cedille a definition's own name means an imported one. */
export function mayRecur(syntax: DeclarationOf<'definition'>): boolean {
  const { name, body, others, hasMatch, measure } = syntax;
  const callsItself = (expr: Expr): boolean =>
    expr.kind === 'hole' && expr.block
      ? usesName(expr.block, name.text)
      : expr.kind === 'name'
        ? expr.text === name.text
        : childrenOf(expr).some(callsItself);
  return !!measure || others.length > 0 || isClauses(body) || (hasMatch && callsItself(body));
}

/** The kernel's definitions, unless something is still open. `module` holds its parameters alone. */
export function defineFunctions(
  module: Context,
  stated: readonly Stated[],
  opaque: boolean,
): Head[] | undefined {
  const members = stated.map((each) => opened(module, each));
  const measures = stated.map(({ binding }) => binding.measure);
  const shared = measures.find(Boolean);
  if (!shared) return defineSeeingMore(module, members, opaque);

  const written = new Map(members.map((member, i) => [member, measures[i] ?? shared]));
  const recursion = new MeasuredRecursion(module, members, written);
  const { bodies, calls } = checkBodies(module, recursion, members);
  const decreasing = new Decreasing(module, recursion, calls);
  if (!isComplete(module)) return undefined;
  module.job.at = members[0]!.name;
  const plain = definePlainly(module, recursion, bodies, opaque);
  if (plain) return plain;
  const { ranking, lemmas } = decreasing.defineLemmas();
  const typing = new WellFoundedRecursion(module, recursion, bodies, decreasing);
  const heads = typing.define([ranking], opaque);
  heads.forEach((head, i) => {
    const decreases = [...lemmas.keys()].filter((lemma) => lemmas.get(lemma) === members[i]);
    functions.set(head, { ...functions.get(head)!, byMeasure: { decreases } });
  });
  const marks = [...recursion.decreases.keys()];
  return [
    ...heads,
    ...defineEquations(module, recursion, bodies, typing.knot, heads, marks),
    ...lemmas.keys(),
  ];
}

export const equationName = (name: string): string => `equation/${name}`;

/** For each of `heads`, the theorem that a call is its body. The `marks` of calls mean nothing there. */
function defineEquations(
  module: Context,
  recursion: Recursion,
  bodies: ReadonlyMap<Head, Body>,
  knot: Term,
  heads: readonly Head[],
  marks: readonly Head[] = [],
): Head[] {
  const { members } = recursion;
  const meanings = new Map([
    [recursion.knot, knot],
    ...members.map(
      ({ variable }, i) => [variable, core.applyToAll(heads[i]!.term, module.variables())] as const,
    ),
    ...marks.map((mark) => [mark, core.identity] as const),
  ]);
  return members.map((member, i) => {
    const { name, variable, args } = member;
    const { evidence, equation: proof = core.beta() } = bodies.get(variable)!;
    const call = core.apps(erase(meanings.get(variable)!), core.termsOf(measurable(member)));
    const defined = auxiliary(
      module,
      equationName(name.text),
      quantify(args, core.equation(call, writtenBodyOf(heads[i]!)!)),
      lambdas(args, substitute(recursion.withoutEvidence(proof, evidence), meanings)),
    );
    const equation = headOf(defined)!;
    functions.set(heads[i]!, { ...functions.get(heads[i]!)!, equation });
    return equation;
  });
}

/** A `match` erases otherwise than what it stands in for, so the bodies come first as they are. */
function defineSeeingMore(
  module: Context,
  members: readonly Opened[],
  opaque: boolean,
): Head[] | undefined {
  const { holes, tails } = module.job;
  const { length } = holes;
  try {
    return defineStructurally(module, members, opaque, true);
  } catch (error) {
    if (!(error instanceof Failure) || error.code !== 'not-decreasing') throw error;
    const names = members.map(({ name }) => name.text);
    const others = members.map((each) => ({ ...each, body: asMatches(module, each.body, names) }));
    if (others.every(({ body }, i) => body === members[i]!.body)) throw error;
    holes.length = length;
    tails?.reached.clear();
    const heads = defineStructurally(module, others, opaque, true);
    if (heads) others.forEach(({ body }, i) => rereadBodies.set(heads[i]!, body));
    return heads;
  }
}

export function defineStructurally(
  module: Context,
  members: readonly Opened[],
  opaque: boolean,
  isWritten = false,
): Head[] | undefined {
  // Which inner matches guard a call is known only once the calls have been seen.
  const guards = new Set(members.map(({ body }) => body.start));
  for (let hasTests = false; ; hasTests = isWritten && !opaque) {
    const recursion = new Recursion(members, guards, hasTests);
    const { bodies, calls } = checkBodies(module, recursion, members);
    const order = findOrder(module, members, calls);
    if (!isComplete(module)) return undefined;
    module.job.at = members[0]!.name;
    const plain = definePlainly(module, recursion, bodies, opaque);
    if (plain) return plain;

    const known = guards.size;
    const descending = order.measures.map((_, i) => order.calls.filter(({ level }) => level === i));
    order.measures.forEach((measure, i) => {
      for (const call of descending[i]!) {
        const guard = guardOf(module, call, measure);
        if (guard) guards.add(guard.start);
      }
    });
    if (guards.size > known) continue;
    try {
      const uniform = module.bind(...uniformArguments(module, members, calls));
      const typing = new WellFoundedRecursion(uniform, recursion, bodies, order);
      const rankings = order.measures.map((each, i) =>
        structuralRanking(uniform, each, descending[i]!),
      );
      const heads = typing.define(rankings, opaque);
      if (!recursion.unfolding?.isComplete) return heads;
      return [...heads, ...defineEquations(module, recursion, bodies, typing.knot, heads)];
    } catch (error) {
      if (!(error instanceof Inaccessible)) throw error;
      const problem = 'No induction principle in scope reaches the part that is recursed on here';
      return notDecreasing(module, descending[0]![0]!, problem, error.message);
    }
  }
}

/** The leading erased arguments that every call passes on, which a relation may then mention. */
function uniformArguments(
  module: Context,
  [member, other]: readonly Member[],
  calls: readonly Call[],
): Head[] {
  const isPassed = (x: Head, i: number): boolean =>
    x.erased &&
    calls.every(
      ({ args }) => args[i] && convertsWithin(STEPS_TO_COMPARE, args[i], x.term, module.opacity),
    );
  const end = member!.args.findIndex((x, i) => !isPassed(x, i));
  return other ? [] : member!.args.slice(0, end);
}

/** Binds the arguments that the clauses match, or that the body's first λs take. */
export function opened(module: Context, { binding, parameters, classifier }: Stated): Opened {
  if (isKind(classifier)) largeElimination(binding.body);
  const [args, scrutinees] = [[...parameters], [] as Head[]];
  let [type, body] = [evaluate(classifier), binding.body];
  if (isClauses(body)) {
    const { clauses } = body;
    const { patterns } = clauses[0]!;
    const bindsErased = clauses.some(({ body }) => isLambda(body) && body.symbol === 'Λ');
    for (;;) {
      const isDone = scrutinees.length === patterns.length;
      const pi = isDone ? type : whnf(type, module.opacity);
      if (isDone && (bindsErased || !is(pi, 'pi') || !pi.term.erased || pi.term.name === '_'))
        break;
      if (isStuck(pi)) throw new Abandoned();
      if (!is(pi, 'pi')) {
        const context = module.bind(...args);
        const message = `There is no argument left for this pattern: what remains is\n  ${showType(context, type)}`;
        fail('bad-pattern', patterns[scrutinees.length]!, message);
      }
      args.push(variableFor(pi));
      if (!pi.term.erased) scrutinees.push(args.at(-1)!);
      type = bodyOf(pi, args.at(-1)!.thunk);
    }
  }
  for (; isLambda(body); body = body.body) {
    const [variable, rest] = bindLambda(module.bind(...args), body, type);
    args.push(variable);
    type = rest;
  }
  const variable = declare(binding.name.text, quantify(parameters, classifier));
  markImplicit(variable, implicitsAmong(binding.parameters));
  return {
    name: binding.name,
    variable,
    args,
    result: quote(type),
    scrutinees,
    written: binding.body,
    body,
  };
}

export function checkBodies(
  module: Context,
  recursion: Recursion,
  members: readonly Opened[],
): { bodies: Map<Head, Body>; calls: Call[] } {
  for (const { body } of members) recursion.unfolding?.expect(body);
  const bodies = new Map(
    members.map((each) => [each.variable, checkBody(module, recursion, each)]),
  );
  const calls: Call[] = [];
  for (const { term, evidence } of bodies.values()) {
    const frame = recursion.frameOf(evidence, classifierOf(evidence))!;
    recursion.mapCalls(term, frame, (call) => (calls.push(call), call.term));
  }
  return { bodies, calls };
}

function checkBody(module: Context, recursion: Recursion, member: Opened): Body {
  const { args, scrutinees, body, result } = member;
  const evidence = recursion.evidenceFor(member);
  const context = module
    .bind(...recursion.members.map(({ variable }) => variable), ...args)
    .inRecursion(recursion, evidence);
  module.job.tails?.pass(context, member.written, undefined);
  if (member.elaborate) return { term: member.elaborate(context), evidence };
  const matched = scrutinees.map(({ term, classifier }) => ({ term, type: classifier! }));
  const term = isClauses(body)
    ? matchOn(context, body, matched, result, scrutinees).term
    : check(context, body, evaluate(result));
  return { term, evidence, equation: recursion.unfolding?.proofAt(context, body, term) };
}

/** Nothing if there is a call. */
function definePlainly(
  module: Context,
  recursion: Recursion,
  bodies: ReadonlyMap<Head, Body>,
  opaque: boolean,
): Head[] | undefined {
  if ([...bodies.values()].some(({ term }) => recursion.occursIn(term))) return undefined;
  return recursion.members.map(({ name, variable, args, result }) => {
    const { term, evidence } = bodies.get(variable)!;
    const all = [...module.variables(), ...args];
    const body = lambdas(all, recursion.withoutEvidence(term, evidence));
    return noteClauses(define(name.text, quantify(all, result), body, opaque));
  });
}

/** Lets a definition whose whole body is a match compute by its clauses. */
export function noteClauses(head: Head): Head {
  const parameters: Head[] = [];
  let body = erasureOf(head);
  while (body.tag === 'lam') {
    parameters.push(new Head(body.name));
    body = instantiate(body.body, parameters.at(-1)!.term);
  }
  if (matcherOf(applicationOf(body).fn)) functions.set(head, { parameters, body });
  return head;
}
