// `induction` and `cases`, for encodings and for declared datatypes.

import type { Context } from '../elaborate/context.ts';
import { erase } from '../elaborate/core/erase.ts';
import { classifierOf, quote } from '../elaborate/core/quote.ts';
import { applicationOf } from '../elaborate/core/reduce.ts';
import type { Datatype } from '../elaborate/core/roles.ts';
import {
  declare,
  instantiate,
  mentions,
  substitute,
  typeApps,
} from '../elaborate/core/substitute.ts';
import { partsIn } from '../elaborate/data/coerce.ts';
import { isGlobal } from '../kernel/definitions.ts';
import { evaluate } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import {
  churchScheme,
  declaredType,
  findEliminator,
  fitScheme,
  type Scheme,
  schemeOf,
} from '../proof/encodings.ts';
import { refuse } from '../proof/refusal.ts';
import { scaffold } from '../proof/tidy.ts';
import { headOf } from '../proof/unify.ts';
import * as build from '../syntax/build.ts';
import { type Branch, type Expr, type Name, nowhere } from '../syntax/tree.ts';
import { type Abstraction, motiveFor } from './motive.ts';
import { expectNoCapture, freshName, nameFor } from './names.ts';
import type { Call } from './script.ts';
import type { Goal } from './tactic.ts';
import { DETAILS, modeOf, viewsOf, write, writeCall } from './write.ts';

export interface Request extends Pick<Abstraction, 'generalizing' | 'remembers' | 'spent'> {
  readonly subject: Expr;
  /** Whether the cases get induction hypotheses. */
  readonly recursive: boolean;
  /** Whether the motive is written even where it could be inferred. */
  readonly explicit?: boolean;
  readonly using?: Expr | undefined;
  readonly names?: readonly Name[] | undefined;
}

interface Subject {
  readonly expr: Expr;
  readonly term: Term;
  readonly type: Term;
}

export const induction = (goal: Goal, call: Call): Expr => eliminate(goal, call, true);
export const cases = (goal: Goal, call: Call): Expr => eliminate(goal, call, false);

function eliminate(goal: Goal, call: Call, recursive: boolean): Expr {
  const subject = call.term!;
  const leading = binderCount(goal, subject);
  if (leading > 0)
    return afterIntroducing(goal, leading, (inner) => eliminate(inner, call, recursive));
  const term = goal.first(eliminations(goal, { ...call, subject, recursive }));
  expectNoCapture(goal.check(term), call.names ?? []);
  return term;
}

/** How many variables must be introduced before a name that the goal still binds is in scope. */
function binderCount({ context, type }: Goal, subject: Expr): number {
  if (subject.kind !== 'name' || context.lookupLocal(subject.text)) return 0;
  for (let count = 1; type.tag === 'pi'; type = type.body, count++) {
    if (type.name === subject.text) return count;
  }
  return 0;
}

function afterIntroducing(goal: Goal, count: number, then: (goal: Goal) => Expr): Expr {
  const { context, type } = goal;
  if (count === 0 || type.tag !== 'pi') return then(goal);
  const name = count === 1 ? type.name : freshName(context, nameFor(type.name, type.domain));
  const variable = declare(name, type.domain, type.erased);
  const inner = goal.within(context.bind(variable), instantiate(type.body, variable.term));
  return build.binder(
    type.erased ? 'Λ' : 'λ',
    name,
    undefined,
    afterIntroducing(inner, count - 1, then),
  );
}

/** Ways to take the subject apart, plainest first, with a hole for each case. */
export function* eliminations(goal: Goal, request: Request): Generator<Expr> {
  const { context } = goal;
  const subject = { expr: request.subject, ...goal.infer(request.subject) };
  if (request.using) {
    const { term, type } = goal.infer(request.using);
    for (const view of viewsOf(context, { expr: request.using, term, type: evaluate(type) })) {
      const scheme = schemeOf(context, quote(view.type));
      if (scheme?.targets.length) return yield* byScheme(goal, request, subject, view.expr, scheme);
    }
    const message = 'This is no eliminator: its type does not end in a motive applied to a value.';
    refuse('no-eliminator', `${message}\n  ${goal.show(type)}`, request.using);
  }

  const declared = declaredType(context, subject.type) ?? partType(context, subject.type);
  if (declared) return yield* byMatch(goal, request, subject, declared);
  const found = findEliminator(context, subject.type, request.recursive);
  if (found) return yield* byScheme(goal, request, subject, build.name(found.name), found.scheme);

  const views = [...viewsOf(context, { ...subject, type: evaluate(subject.type) })];
  for (const isDependent of [true, false]) {
    for (const view of views) {
      const type = quote(view.type);
      const scheme = isDependent ? schemeOf(context, type) : churchScheme(context, type);
      const fits = scheme && !scheme.subject && scheme.targets.length > 0 === isDependent;
      if (
        fits &&
        (isDependent ||
          !mentions(goal.type, headOf(erase(subject.term)) ?? scheme.motive) ||
          !request.recursive)
      ) {
        return yield* byScheme(goal, request, subject, view.expr, scheme);
      }
    }
  }
  const shown = goal.show(subject.type);
  const message =
    `Nothing in scope takes apart a value of type\n  ${shown}\n` +
    'That needs a definition whose type ends like `Π x : T. P x`, for every P. Import or prove one.';
  refuse('no-eliminator', message, request.subject);
}

/** Hands out the user's names from left to right, and invents the rest. */
class Namer {
  private used = 0;
  /** The names bound so far in the present case. */
  taken: string[] = [];
  private readonly given: readonly Name[];

  constructor(
    private readonly context: Context,
    { names = [] }: Request,
    private readonly subject: Subject,
  ) {
    this.given = names;
  }

  next(wanted: string, type?: Term): string {
    const reserved = [...this.taken, ...this.given.map(({ text }) => text)];
    const name =
      this.given[this.used++]?.text ??
      freshName(this.context, type ? this.suited(wanted, type) : wanted, reserved);
    this.taken.push(name);
    return name;
  }

  private suited(wanted: string, type: Term): string {
    const { expr } = this.subject;
    const isAlike = headOf(type) === headOf(this.subject.type) || headOf(type)?.name.includes('/');
    return wanted === '_' && isAlike && expr.kind === 'name' ? expr.text : nameFor(wanted, type);
  }

  finish(): void {
    const extra = this.given[this.used];
    if (!extra) return;
    const count = `${this.used} variable${this.used === 1 ? '' : 's'}`;
    refuse(
      'too-many-names',
      `The cases have ${count} in all, so ${extra.text} names nothing.`,
      extra,
    );
  }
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
  const motive = motiveFor(context, goal.type, {
    ...request,
    kind: unifier.typeOf(scheme.motive),
    targets,
  });
  const supplied = new Map<Head, Expr>(scheme.subject && [[scheme.subject, subject.expr]]);

  const namer = new Namer(context, request, subject);
  for (const { binder, variables, hypotheses } of scheme.cases) {
    namer.taken = [];
    const names = variables.map((x) => {
      if (!hypotheses.has(x)) return namer.next(x.name, unifier.typeOf(x));
      return request.recursive ? namer.next('ih') : '_';
    });
    const body = variables.reduceRight(
      (inner, x, i) => build.binder(x.erased ? 'Λ' : 'λ', names[i]!, undefined, inner),
      motive.inCase(build.hole(), namer.taken),
    );
    supplied.set(binder, body);
  }
  namer.finish();

  const call = (detail: (typeof DETAILS)[number]): Expr =>
    build.applyAll(
      writeCall(context, unifier, fn, scheme.binders, detail, (x) => supplied.get(x)),
      motive.args,
    );
  if (motive.isPlain && !request.explicit) yield* [call('none'), call('terms')];
  unifier.unify(scheme.motive.term, motive.term);
  yield* [call('types'), call('all')];
}

interface Declared {
  readonly datatype: Datatype;
  readonly args: readonly Term[];
  /** For a part of a value that is being matched: the evidence that it is one. */
  readonly witness?: Term;
}

export function partType(context: Context, type: Term): Declared | undefined {
  const { fn, args } = applicationOf(type);
  if (fn.tag !== 'ref' || isGlobal(fn.head)) return undefined;
  const part = partsIn(context).find(({ family }) => family === fn);
  return part && { datatype: part.datatype, args: [...part.args, ...args], witness: part.witness };
}

function* byMatch(
  goal: Goal,
  request: Request,
  subject: Subject,
  { datatype, args, witness }: Declared,
): Generator<Expr> {
  const { context } = goal;
  const count = datatype.parameters.length;
  let signature = classifierOf(datatype.analyser);
  for (const argument of args.slice(0, count)) {
    if (signature.tag === 'pi') signature = instantiate(signature.body, argument);
  }
  const kind = signature.tag === 'pi' ? signature.domain : signature;
  const motive = motiveFor(context, goal.type, {
    ...request,
    kind,
    targets: [...args.slice(count), subject.term],
  });

  const given = (request.names ?? []).map(({ text }) => text);
  const recurses =
    request.recursive && datatype.constructors.some(({ type }) => hasPart(type, datatype));
  const recursion = recurses ? freshName(context, 'rec', given) : undefined;
  const namer = new Namer(context, request, subject);
  const branches = datatype.constructors.map(({ head, type: declared, fields: modes }): Branch => {
    let type = substitute(declared, new Map(datatype.parameters.map((x, i) => [x, args[i]!])));
    namer.taken = recursion ? [recursion] : [];
    const variables: Head[] = [];
    for (; type.tag === 'pi'; type = instantiate(type.body, variables.at(-1)!.term)) {
      const isPart = headOf(type.domain) === datatype.self;
      const name = isPart
        ? namer.next(type.name, subject.type)
        : namer.next(type.name, type.domain);
      variables.push(declare(name, type.domain, type.erased));
    }
    const lemmas = variables.flatMap((field) => {
      const value =
        recursion &&
        !field.erased &&
        hypothesisFor(context, datatype, recursion, field, namer.taken);
      return value ? [{ name: namer.next('ih'), value }] : [];
    });
    const body = lemmas.reduceRight(
      (inner, { name, value }) => scaffold(build.local(name, undefined, value, inner)),
      motive.inCase(build.hole(), namer.taken),
    );
    const fields = variables.map(({ name }, i) => ({
      mode: modes[i]!,
      name: build.identifier(name),
    }));
    const label = context.scope.namesOf(head)[0]?.name ?? head.name;
    return { label: build.identifier(label), fields, body, ...nowhere };
  });
  namer.finish();

  // μ takes a whole value, so a part is first cast to one.
  const whole =
    witness && recursion ? write(context, typeApps(datatype.type.term, args)) : undefined;
  const scrutinee = whole ? build.chi(whole, subject.expr) : subject.expr;
  const match = (motive?: Expr): Expr => {
    const name = recursion === undefined ? undefined : build.identifier(recursion);
    return scaffold({ kind: 'match', recursion: name, scrutinee, motive, branches, ...nowhere });
  };
  if (motive.isPlain && !request.explicit) yield match();
  for (const explicit of [false, true]) {
    yield build.applyAll(match(write(context, motive.term, explicit)), motive.args);
  }
}

export function hasPart(type: Term, datatype: Datatype): boolean {
  return (
    type.tag === 'pi' && (mentions(type.domain, datatype.self) || hasPart(type.body, datatype))
  );
}

/** The recursive call on a field that is a part, or a function that yields parts. */
function hypothesisFor(
  context: Context,
  datatype: Datatype,
  recursion: string,
  field: Head,
  taken: readonly string[],
): Expr | undefined {
  const variables: Head[] = [];
  let type = classifierOf(field);
  for (; type.tag === 'pi'; type = instantiate(type.body, variables.at(-1)!.term)) {
    if (mentions(type.domain, datatype.self)) return undefined;
    const name = freshName(context, nameFor(type.name, type.domain), [
      ...taken,
      ...variables.map((x) => x.name),
    ]);
    variables.push(declare(name, type.domain, type.erased));
  }
  if (headOf(type) !== datatype.self) return undefined;
  const part = build.applyAll(
    build.name(field.name),
    variables.map((x) => ({ mode: modeOf(x), value: build.name(x.name) })),
  );
  return variables.reduceRight(
    (inner, x) =>
      build.binder(x.erased ? 'Λ' : 'λ', x.name, write(context, classifierOf(x)), inner),
    build.apply(build.name(recursion), part),
  );
}
