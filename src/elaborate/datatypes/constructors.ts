// The constructors of a type: declared, read off its eliminator, or found for a Church encoding.

import type { Context } from '../context.ts';
import { headOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { termsOf } from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { codomainOf } from '../../core/inspect.ts';
import { classifierOf, lambdas, quote } from '../../core/quote.ts';
import { declare, instantiate, openArguments, replace } from '../../core/substitute.ts';
import type { Scope } from '../scope.ts';
import { attempt } from '../../kernel/budget.ts';
import { convertible } from '../../kernel/convert.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import {
  churchScheme,
  declaredType,
  findEliminator,
  fitScheme,
  isStructural,
} from './eliminators.ts';

export interface Constructor {
  readonly head: Head;
  /** The constructor applied to its fields, and to whatever else it takes. */
  readonly value: Term;
  /** In order; their types mention one another. A field's `erased` says whether it is. */
  readonly fields: readonly Head[];
}

/** Nothing if the type is no datatype, as far as the definitions in scope tell. */
export function constructorsOf(context: Context, type: Term): Constructor[] | undefined {
  const declared = declaredType(context, type);
  if (declared) {
    const { parameters, constructors } = declared.datatype;
    return constructors.map(({ head, fields }) => {
      const given = declared.args.slice(0, parameters.length);
      return withFields(head, given, fields.length);
    });
  }
  const scheme = findEliminator(context, type)?.scheme;
  if (!scheme) return churchConstructors(context, type);
  if (!isStructural(scheme)) return undefined;
  const unifier = fitScheme(context, scheme, type)!;
  return scheme.cases.map(({ variables, hypotheses, value }) => {
    const fields = variables.filter((x) => !hypotheses.has(x));
    const renamed = fields.map((old) => {
      const field = declare(old.name, unifier.typeOf(old), old.erased);
      unifier.unify(unifier.open(old).term, field.term);
      return field;
    });
    return { head: headOf(erase(value!))!, value: unifier.resolve(value!), fields: renamed };
  });
}

/** `head` applied to `given`, and then to `count` new variables. */
function withFields(head: Head, given: readonly Term[], count: number): Constructor {
  let [value, type] = [head.term, classifierOf(head)];
  const fields: Head[] = [];
  for (let i = 0; i < given.length + count && type.tag === 'pi'; i++) {
    if (i >= given.length) fields.push(declare(type.name, type.domain, type.erased));
    const argument = given[i] ?? fields.at(-1)!.term;
    value = type.erased
      ? core.erasedApp(value, argument, i < given.length)
      : core.app(value, argument);
    type = instantiate(type.body, argument);
  }
  return { head, value, fields };
}

const STEPS_TO_RECOGNISE = 10_000;

/** The definitions in scope that compute as the constructors of a Church encoding must. */
function churchConstructors(context: Context, type: Term): Constructor[] | undefined {
  const scheme = churchScheme(context, type);
  const former = headOf(type);
  if (!scheme || !former) return undefined;
  const handlers = scheme.cases.map(({ binder }) => binder);
  const makers = makersOf(context.scope, former);
  const found = scheme.cases.map(({ binder, variables, hypotheses }) => {
    const fields = variables.map((x) =>
      declare(x.name, replace(classifierOf(x), scheme.motive, type), x.erased),
    );
    const kept = fields.filter(({ erased }) => !erased);
    const passed = kept.map((field) => {
      const isPart = hypotheses.has(variables[fields.indexOf(field)]!);
      return core.apps(field.term, isPart ? termsOf(handlers) : []);
    });
    const meaning = evaluate(lambdas(handlers, core.apps(binder.term, passed)));
    const valueOf = (head: Head): Term => core.apps(head.term, termsOf(kept));
    const head = makers.find((maker) =>
      attempt(STEPS_TO_RECOGNISE, () =>
        convertible(evaluate(valueOf(maker)), meaning, context.opacity),
      ),
    );
    return head && { head, value: valueOf(head), fields };
  });
  return found.every((each) => each !== undefined) ? found : undefined;
}

/** The definitions whose types, as written, end in `former`; the earliest first. */
export const makersOf = (scope: Scope, former: Head): Head[] =>
  scope.terms().filter((head) => head.order > former.order && headOf(resultOf(head)) === former);

/** What is left of a definition's type after the arguments that it writes out. */
export const resultOf = (head: Head): Term => codomainOf(classifierOf(head));

/**
 * The same as it is seen here, with a new variable for each argument that its module leaves open.
 */
export function resultTypeOf({ scope }: Context, head: Head): Term {
  return openArguments(quote(scope.namesOf(head)[0]?.entry.typed.type ?? head.classifier!)).result;
}

/** Whether `head` is one of the constructors that the eliminator of its result type names. */
export function isConstructor(context: Context, head: Head): boolean {
  if (!isGlobal(head) || head.isType) return false;
  return (
    constructorsOf(context, resultTypeOf(context, head))?.some((each) => each.head === head) ??
    false
  );
}
