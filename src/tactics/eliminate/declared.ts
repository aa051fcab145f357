// `induction` and `cases` on declared datatypes, as μ and μ'.

import { headOf } from '../../core/applications.ts';
import { mentions } from '../../core/inspect.ts';
import { classifierOf } from '../../core/quote.ts';
import type { Datatype } from '../../core/roles.ts';
import { declare, substitute, typeApps } from '../../core/substitute.ts';
import { instantiateTelescope, openTelescope } from '../../core/telescope.ts';
import type { Context } from '../../elaborate/context.ts';
import { datatypeOf, type Declared } from '../../elaborate/datatypes/view.ts';
import type { Head } from '../../kernel/value.ts';
import { freshName, freshNameFor, notInScope } from '../../meta/names.ts';
import { scaffold } from '../../meta/scaffold.ts';
import { argumentFor, lambdaFor, write, writeType } from '../../meta/write.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import type { Goal } from '../goal.ts';
import { motiveFor } from './motive.ts';
import { Namer, type Request, type Subject } from './request.ts';
import { writeMatch, type WrittenCase } from './write.ts';

export function* byMatch(
  goal: Goal,
  request: Request,
  subject: Subject,
  { datatype, args, witness }: Declared,
): Generator<Expr> {
  const { context } = goal;
  const count = datatype.parameters.length;
  const signature = instantiateTelescope(classifierOf(datatype.analyser), args.slice(0, count));
  const kind = signature.tag === 'pi' ? signature.domain : signature;
  const recursive = request.recursive && !!datatypeOf(context, subject.type)?.isRecursive;
  const motive = motiveFor(context, goal.type, {
    ...request,
    recursive,
    kind,
    targets: [...args.slice(count), subject.term],
    value: subject.term,
  });

  const given = [...(request.names ?? []).map(({ text }) => text), ...(request.reserved ?? [])];
  const recursion = recursive ? freshName(context, 'rec', given) : undefined;
  const reserved = [...(request.reserved ?? []), ...(recursion ? [recursion] : [])];
  const namer = new Namer(context, { ...request, reserved }, subject, datatype.constructors.length);
  const cases = datatype.constructors.map(({ head, type: declared }): WrittenCase => {
    const type = substitute(declared, new Map(datatype.parameters.map((x, i) => [x, args[i]!])));
    namer.startCase(openTelescope(type).variables);
    const { variables } = openTelescope(type, {
      bind({ name, domain, erased }) {
        const isPart = headOf(domain) === datatype.self;
        return declare(namer.next(name, isPart ? subject.type : domain), domain, erased);
      },
    });
    const lemmas = variables.flatMap((field) => {
      const value =
        recursion &&
        !field.erased &&
        hypothesisFor(context, datatype, recursion, field, namer.unavailable);
      return value ? [{ name: namer.next('ih'), value }] : [];
    });
    const body = lemmas.reduceRight(
      (inner, { name, value }) => scaffold(build.local(name, undefined, value, inner)),
      namer.endCase(motive),
    );
    if (context.scope.namesOf(head).length === 0)
      notInScope(context, head, 'A case is needed for', request.subject);
    return { names: variables.map(({ name }) => name), body };
  });
  namer.finish();

  // μ takes a whole value, so a part is first cast to one.
  const whole =
    witness && recursion ? write(context, typeApps(datatype.type.term, args)) : undefined;
  const scrutinee = whole ? build.chi(whole, subject.expr) : subject.expr;
  const match = (motive?: Expr): Expr =>
    scaffold(writeMatch(context, datatype, { scrutinee, recursion, motive }, cases));
  if (motive.isPlain && !request.explicit) yield match();
  yield build.applyAll(match(writeType(context, motive.term)), motive.args);
  yield build.applyAll(match(write(context, motive.term, true)), motive.args);
}

/** The recursive call on a field that is a part, or a function that yields parts. */
function hypothesisFor(
  context: Context,
  datatype: Datatype,
  recursion: string,
  field: Head,
  taken: readonly string[],
): Expr | undefined {
  const { variables, result } = openTelescope(classifierOf(field), {
    bind(pi, earlier) {
      const name = freshNameFor(context, pi, [...taken, ...earlier.map((x) => x.name)]);
      return declare(name, pi.domain, pi.erased);
    },
  });
  if (headOf(result) !== datatype.self) return undefined;
  if (variables.some((x) => mentions(classifierOf(x), datatype.self))) return undefined;
  const part = build.applyAll(build.name(field.name), variables.map(argumentFor));
  return variables.reduceRight(
    (inner, x) => lambdaFor(x, x.name, inner, write(context, classifierOf(x))),
    build.apply(build.name(recursion), part),
  );
}
