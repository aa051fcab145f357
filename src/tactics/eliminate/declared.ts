// `induction` and `cases` on declared datatypes, as μ and μ'.

import type { Context } from '../../elaborate/context.ts';
import { applicationOf, headOf } from '../../core/applications.ts';
import { mentions } from '../../core/inspect.ts';
import { classifierOf } from '../../core/quote.ts';
import { type Datatype, modeOf } from '../../core/roles.ts';
import { declare, instantiate, substitute, typeApps } from '../../core/substitute.ts';
import { partsIn } from '../../elaborate/data/coerce.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { scaffold } from '../../document/tidy.ts';
import * as build from '../../syntax/build.ts';
import { type Branch, type Expr, nowhere } from '../../syntax/tree.ts';
import type { Goal } from '../goal.ts';
import { freshName, freshNameFor, notInScope } from '../../document/names.ts';
import { lambdaFor, write, writeType } from '../../document/write.ts';
import { motiveFor } from './motive.ts';
import { Namer, type Request, type Subject } from './request.ts';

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

export function* byMatch(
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
    request.recursive &&
    datatype.constructors.some(({ type }) => isRecursiveConstructor(type, datatype));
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
    const label =
      context.scope.namesOf(head)[0]?.name ??
      notInScope(context, head, 'A case is needed for', request.subject);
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
  yield build.applyAll(match(writeType(context, motive.term)), motive.args);
  yield build.applyAll(match(write(context, motive.term, true)), motive.args);
}

export function isRecursiveConstructor(type: Term, datatype: Datatype): boolean {
  return (
    type.tag === 'pi' &&
    (mentions(type.domain, datatype.self) || isRecursiveConstructor(type.body, datatype))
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
    const name = freshNameFor(context, type, [...taken, ...variables.map((x) => x.name)]);
    variables.push(declare(name, type.domain, type.erased));
  }
  if (headOf(type) !== datatype.self) return undefined;
  const part = build.applyAll(
    build.name(field.name),
    variables.map((x) => ({ mode: modeOf(x), value: build.name(x.name) })),
  );
  return variables.reduceRight(
    (inner, x) => lambdaFor(x, x.name, inner, write(context, classifierOf(x))),
    build.apply(build.name(recursion), part),
  );
}
