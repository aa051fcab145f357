// `fun_induction` and `fun_cases`: elimination along the definition of a function.

import { applicationOf, headOf } from '../../core/applications.ts';
import { apps, looseOf } from '../../core/build.ts';
import { type Principle, principlesOf } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { mentions, sameTerm, someSubterm, subtermsOf } from '../../core/inspect.ts';
import { classifierOf } from '../../core/quote.ts';
import { modeOf } from '../../core/roles.ts';
import { instantiateTelescope, openTelescope } from '../../core/telescope.ts';
import { isVariable } from '../../elaborate/names.ts';
import { checkClassifier } from '../../elaborate/rules/classifiers.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import type { Term, TermOf } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { notInScope } from '../../meta/names.ts';
import { refuse } from '../../meta/refusal.ts';
import { arityOf } from '../../meta/unfolding/calls.ts';
import { lambdasFor, write, writeType } from '../../meta/write.ts';
import * as build from '../../syntax/build.ts';
import type { Argument, Expr, Name } from '../../syntax/tree.ts';
import { expectNoCapture } from '../capture.ts';
import type { Goal } from '../goal.ts';
import { ownHypotheses } from '../restate.ts';
import type { Call } from '../script.ts';
import { afterIntroducing } from './eliminate.ts';
import { type Motive, motiveFor } from './motive.ts';
import { expectGroups, Namer } from './request.ts';

export const funInduction = (goal: Goal, call: Call): Expr => along(goal, call, 'induct');
export const funCases = (goal: Goal, call: Call): Expr => along(goal, call, 'cases');

type Described = Principle['functions'][number];

/** The first call in `types` that starts as `start` does and has all its arguments, with its type. */
function callIn(
  goal: Goal,
  types: readonly Term[],
  start: Term,
  described: Described,
): Term | undefined {
  const { fn, args: given } = applicationOf(erase(start));
  const kept = openTelescope(classifierOf(described.fn)).variables.slice(
    0,
    described.varies.length,
  );
  const count = Math.min(arityOf(described.fn), kept.filter(({ erased }) => !erased).length);
  for (const part of types.flatMap((type) => [...subtermsOf(type)])) {
    if (looseOf(part) > 0 || headOf(part) !== described.fn) continue;
    const { args } = applicationOf(erase(part));
    if (args.length < count || !given.every((x, i) => args[i] && sameTerm(x, args[i]))) continue;
    if (applicationOf(part).args.length >= described.varies.length) return part;
    return goal.infer(write(goal.context, apps(fn, args))).term;
  }
  return undefined;
}

function along(outer: Goal, call: Call, kind: 'induct' | 'cases'): Expr {
  const subject = call.term!;
  if (call.equation)
    refuse('usage', `${call.name} names its conditions with \`as\`.`, call.equation);
  const start = outer.infer(subject).term;
  const head = headOf(start);
  const derive = head && principlesOf.get(head);
  if (!derive) {
    const state =
      head && isGlobal(head) && !head.definition
        ? 'is unfinished'
        : 'is not defined by clauses, a match or an if. Use `induction` or `cases` on its argument';
    const message = `${outer.show(head?.term ?? start)} ${state}.`;
    refuse('not-a-definition', message, subject);
  }
  const principle =
    derive(kind) ??
    refuse(
      'no-eliminator',
      `No principle could be derived from the definition of ${head!.name}.`,
      subject,
    );
  if (call.using && principle.functions.length === 1)
    refuse('usage', '`using` is for induction along functions that call each other.', call.using);
  const own = principle.functions.find(({ fn }) => fn === head)!;

  const attempt = (goal: Goal): Expr => {
    const isWhole = applicationOf(start).args.length >= own.varies.length;
    const places = [
      goal.type,
      ...(goal.type.tag === 'pi' && mentions(goal.type, own.fn)
        ? []
        : ownHypotheses(goal.context).map(classifierOf)),
    ];
    const found = isWhole ? start : callIn(goal, places, start, own);
    if (found) return eliminate(goal, call, principle, found, kind);
    if (goal.type.tag === 'pi' && mentions(goal.type, own.fn))
      return afterIntroducing(goal, 1, attempt);
    const message = `The goal has no such call of ${own.fn.name}. Give all its arguments.`;
    return refuse('no-progress', message, subject);
  };
  return attempt(outer);
}

/** What `goal` says of `call`, as a family over the arguments that vary and the result. */
function motiveAt(
  goal: Goal,
  kind: Term,
  call: Term,
  described: Described,
  asked: readonly Name[],
  recursive: boolean,
): Motive {
  const { args } = applicationOf(call);
  let value = call;
  for (let extra = args.length - described.varies.length; extra > 0; extra--)
    value = (value as TermOf<'app'>).fn;
  const varying = args.filter((_, i) => described.varies[i]);
  const fixed = args.filter((_, i) => described.varies[i] === false);
  // A hypothesis should hold for any further argument, and for any part of one that is no variable.
  const loose = recursive ? [...varying, ...args.slice(described.varies.length)] : [];
  const isLoose = (x: Head): boolean => !x.isType && loose.some((each) => mentions(each, x));
  // What speaks of the call is unfolded with it.
  const isAbout = (x: Head): boolean =>
    someSubterm(erase(classifierOf(x)), (part) => sameTerm(part, erase(value)));
  const moves = (x: Head): boolean =>
    !varying.some((each) => erase(each) === x.term) &&
    ![kind, ...fixed].some((each) => mentions(each, x)) &&
    ((isLoose(x) && isVariable(x)) || isAbout(x));
  const moved = ownHypotheses(goal.context)
    .filter(moves)
    .map(({ name }) => build.identifier(name));
  const [targets, generalizing] = [
    [...varying, value],
    [...asked, ...moved],
  ];
  return motiveFor(goal.context, goal.type, {
    kind,
    targets,
    value,
    recursive,
    generalizing,
    remembers: false,
  });
}

/** The motive for another function of the group, from what `using` says of it, or else the goal. */
function otherMotive(goal: Goal, call: Call, kind: Term, other: Described): Motive {
  const claims = call.using?.kind === 'tuple' ? call.using.items : call.using ? [call.using] : [];
  for (const claim of claims) {
    const { variables, result } = openTelescope(checkClassifier(goal.context.erased(), claim));
    const inner = goal.within(goal.context.bind(...variables), result);
    const found = callIn(inner, [result], other.fn.term, other);
    const rest = variables.filter((x) => found && !applicationOf(found).args.includes(x.term));
    const asked = rest.map(({ name }) => build.identifier(name));
    if (found) return motiveAt(inner, kind, found, other, asked, true);
  }
  const found = callIn(goal, [goal.type], other.fn.term, other);
  if (found) return motiveAt(goal, kind, found, other, call.generalizing ?? [], true);
  const { name } = other.fn;
  const message = `The induction goes through ${name} too. Say what holds of that, as in: using Π x : T. … ${name} x …`;
  return refuse('bad-motive', message, call.using ?? call.term);
}

function eliminate(goal: Goal, call: Call, principle: Principle, found: Term, kind: string): Expr {
  const { context } = goal;
  const { head, functions, cases } = principle;
  const position = functions.findIndex(({ fn }) => fn === headOf(found));
  const { fn, varies } = functions[position]!;
  const named = context.scope.namesOf(fn)[0];
  const name =
    named?.name ??
    context.scope.fullNameOf(fn) ??
    notInScope(context, fn, 'This needs', call.term!);
  const { args } = applicationOf(found);
  const fixed = args.filter((_, i) => varies[i] === false);
  const varying = args.filter((_, i) => varies[i]);
  const { variables } = openTelescope(instantiateTelescope(classifierOf(head), fixed));
  const motives = functions.map((each, i) => {
    const family = classifierOf(variables[i]!);
    return i === position
      ? motiveAt(goal, family, found, each, call.generalizing ?? [], kind === 'induct')
      : otherMotive(goal, call, family, each);
  });

  const { groups, names = groups?.flat() ?? [] } = call;
  if (groups) expectGroups(call, cases.length);
  const reserved = groups?.flat().map(({ text }) => text) ?? [];
  const request = { subject: call.term!, recursive: true, names: call.names, reserved };
  // A variable that the cases replace leaves its name to them.
  const replaced = context
    .variables()
    .filter((x) => varying.includes(x.term) && !fixed.some((each) => mentions(each, x)));
  const namer = new Namer(
    context.without(new Set(replaced)),
    { ...request, namesFor: groups && ((_, i) => groups[i]!) },
    { expr: build.hole(), term: found, type: goal.type },
    cases.length,
  );
  const proofs = variables.slice(motives.length, motives.length + cases.length).map((premise) => {
    const { variables: bound, result } = openTelescope(classifierOf(premise));
    namer.startCase(bound);
    const given = bound.map((x) => namer.next(x.name, classifierOf(x)));
    const body = namer.endCase(motives[variables.indexOf(headOf(result)!)]!);
    return lambdasFor(bound, body, given);
  });
  namer.finish();

  const binders = openTelescope(classifierOf(head)).variables;
  function* candidates(): Generator<Expr> {
    for (const explicit of [false, true]) {
      const written = (term: Term): Expr => write(context, term, explicit);
      const values = [
        ...fixed.map(written),
        ...motives.map(({ term }) => (explicit ? written(term) : writeType(context, term))),
        ...proofs,
        ...varying.map(written),
      ];
      const all = values.map((value, i): Argument => ({ mode: modeOf(binders[i]!), value }));
      const given = all.slice(named?.entry.args.length ?? 0);
      yield build.applyAll(build.name(`${kind}/${name}`), [...given, ...motives[position]!.args]);
    }
  }
  const term = goal.first(candidates());
  expectNoCapture(goal.check(term), names);
  return term;
}
