// `induction` and `cases`.

import { headOf } from '../../core/applications.ts';
import { erase } from '../../core/erase.ts';
import { mentions } from '../../core/inspect.ts';
import { classifierOf, quote } from '../../core/quote.ts';
import { declare, instantiate } from '../../core/substitute.ts';
import {
  asRuleInduction,
  churchScheme,
  findRuleInduction,
  fitScheme,
  isRecursive,
  type Scheme,
  schemeOf,
} from '../../elaborate/datatypes/eliminators.ts';
import { splitBy } from '../../elaborate/datatypes/split.ts';
import { encodingOf } from '../../elaborate/datatypes/view.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import { freshNameFor } from '../../meta/names.ts';
import { Refusal, refuse } from '../../meta/refusal.ts';
import { splitting } from '../../meta/scaffold.ts';
import { type Detail, DETAILS, lambdaFor, viewsOf, writeCall } from '../../meta/write.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import { expectNoCapture } from '../capture.ts';
import type { Goal } from '../goal.ts';
import type { Call } from '../script.ts';
import { byMatch } from './declared.ts';
import { motiveFor } from './motive.ts';
import { expectGroups, Namer, type Request, type Subject } from './request.ts';
import { writeCases, writeEliminator, type WrittenCase } from './write.ts';

export const induction = (goal: Goal, call: Call): Expr => eliminate(goal, call, true);
export const cases = (goal: Goal, call: Call): Expr => eliminate(goal, call, false);

function eliminate(outer: Goal, call: Call, recursive: boolean): Expr {
  const subject = call.term!;
  const { groups, names = groups?.flat() ?? [], equation } = call;
  const cases: { fields: number; most: number }[] = [];
  const namesFor: Request['namesFor'] = ({ length }, i, count) => {
    // Where groups are missing, all the cases are seen first, to tell which have none.
    const given = groups!.map((group) => group.length);
    const lacksSome = given.length < count;
    cases[i] = { fields: length, most: recursive ? 2 * length : length };
    if (lacksSome && i < count - 1) return [];
    expectGroups(
      call,
      count,
      lacksSome ? { kind: 'groups', given, cases: cases.slice(0, count) } : undefined,
    );
    return groups![i]!;
  };
  const reserved = groups?.flat().map(({ text }) => text) ?? [];
  const request = { ...call, subject, recursive, reserved, namesFor: groups && namesFor };
  try {
    return withSubjectIntroduced(outer, subject, (goal) => {
      const term = goal.first(eliminations(goal, request));
      expectNoCapture(goal.check(term), equation ? [...names, equation] : names);
      return term;
    });
  } catch (error) {
    // In `as k eqn H`, `eqn` is a name if the cases have room for it.
    const isCrowded = error instanceof Refusal && error.code === 'too-many-names';
    if (!isCrowded || equation || groups || names.at(-2)?.text !== 'eqn') throw error;
    const clause = { names: names.slice(0, -2), equation: names.at(-1)! };
    return eliminate(outer, { ...call, ...clause }, recursive);
  }
}

export const withSubjectIntroduced = (
  goal: Goal,
  subject: Expr,
  then: (goal: Goal) => Expr,
): Expr => afterIntroducing(goal, binderCount(goal, subject), then);

/** How many variables must be introduced before a name that the goal still binds is in scope. */
function binderCount({ context, type }: Goal, subject: Expr): number {
  if (subject.kind !== 'name' || context.lookupLocal(subject.text)) return 0;
  for (let count = 1; type.tag === 'pi'; type = type.body, count++) {
    if (type.name === subject.text) return count;
  }
  return 0;
}

export function afterIntroducing(goal: Goal, count: number, then: (goal: Goal) => Expr): Expr {
  const { context, type } = goal;
  if (count === 0 || type.tag !== 'pi') return then(goal);
  const name = count === 1 ? type.name : freshNameFor(context, type);
  const variable = declare(name, type.domain, type.erased);
  const inner = goal.within(context.bind(variable), instantiate(type.body, variable.term));
  return lambdaFor(type, name, afterIntroducing(inner, count - 1, then));
}

/** Ways to take the subject apart, plainest first, with a hole for each case. */
export function* eliminations(goal: Goal, request: Request): Generator<Expr> {
  const { context } = goal;
  const subject = { expr: request.subject, ...goal.infer(request.subject) };
  if (request.using) {
    const { term, type } = goal.infer(request.using);
    for (const view of viewsOf(context, { expr: request.using, term, type: evaluate(type) })) {
      const scheme = schemeOf(context, quote(view.type));
      if (!scheme?.targets.length) continue;
      const fitting =
        (fitScheme(context, scheme, subject.type) ? scheme : asRuleInduction(scheme)) ?? scheme;
      return yield* byScheme(goal, request, subject, view.expr, fitting);
    }
    const message = 'This is no eliminator: its type does not end in a motive applied to a value.';
    refuse('no-eliminator', `${message}\n  ${goal.show(type)}`, request.using);
  }

  const views = [...viewsOf(context, { ...subject, type: evaluate(subject.type) })].map(
    (view, i): Subject => (i === 0 ? subject : { ...view, type: quote(view.type) }),
  );
  for (const view of views) {
    const found = encodingOf(context, view.type, request.recursive);
    if (found?.kind === 'declared') return yield* byMatch(goal, request, view, found);
    const eliminator =
      (request.byRules && findRuleInduction(context, view.type)) ||
      (found?.kind === 'eliminator' && found);
    if (eliminator) {
      const fn = splitting(
        writeEliminator(context, eliminator),
        splitBy(context, eliminator.scheme),
      );
      return yield* byScheme(goal, request, view, fn, eliminator.scheme);
    }
    const scheme = schemeOf(context, view.type);
    if (scheme && !scheme.subject && scheme.targets.length > 0)
      return yield* byScheme(goal, request, subject, view.expr, scheme);
  }
  // A fold proves nothing about the value that it is given.
  const whole = headOf(erase(subject.term));
  for (const view of request.recursive && whole && mentions(goal.type, whole) ? [] : views) {
    const scheme = churchScheme(context, view.type);
    if (scheme?.targets.length === 0)
      return yield* byScheme(goal, request, subject, view.expr, scheme);
  }
  const shown = goal.show(subject.type);
  const message =
    `Nothing in scope takes apart a value of type\n  ${shown}\n` +
    'That needs a definition whose type ends like `Π x : T. P x`, for every P. Import or prove one.';
  refuse('no-eliminator', message, request.subject);
}

function* byScheme(
  goal: Goal,
  request: Request,
  subject: Subject,
  fn: Expr,
  scheme: Scheme,
): Generator<Expr> {
  const { context } = goal;
  const unifier = fitScheme(context, scheme, subject.type);
  if (!unifier || (scheme.subject && !unifier.unify(scheme.subject.term, subject.term))) {
    const rows = `  takes  ${goal.show(classifierOf(scheme.subject!))}\n  given  ${goal.show(subject.type)}`;
    refuse('type-mismatch', `The eliminator is for another type.\n${rows}`, request.using);
  }
  const targets = scheme.targets.map((target) => unifier.resolve(target));
  const isByRules = !!scheme.subject && erase(scheme.targets.at(-1)!) !== scheme.subject.term;
  const motive = motiveFor(context, goal.type, {
    ...request,
    recursive: request.recursive && isRecursive(scheme),
    kind: unifier.typeOf(scheme.motive),
    targets,
    value: subject.term,
    spent: (x) => request.spent?.(x) || (isByRules && x.term === subject.term),
  });

  const namer = new Namer(context, request, subject, scheme.cases.length);
  const cases = scheme.cases.map(({ variables, hypotheses }): WrittenCase => {
    namer.startCase(variables.filter((x) => !hypotheses.has(x)));
    const names = variables.map((x) => {
      if (!hypotheses.has(x)) return namer.next(x.name, unifier.typeOf(x));
      return request.recursive ? namer.next('ih') : '_';
    });
    return { names, body: namer.endCase(motive) };
  });
  namer.finish();
  const supplied = writeCases(scheme, cases);
  if (scheme.subject) supplied.set(scheme.subject, subject.expr);

  const call = (detail: Detail): Expr =>
    build.applyAll(
      writeCall(context, unifier, fn, scheme.binders, detail, (x) => supplied.get(x)),
      motive.args,
    );
  unifier.unify(scheme.motive.term, motive.term);
  for (const detail of DETAILS.slice(motive.isPlain && !request.explicit ? 0 : 2))
    yield call(detail);
}
