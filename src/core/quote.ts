// Reading types back from values, as they were written.

import { delay, evaluate } from '../kernel/evaluate.ts';
import { star, type Term } from '../kernel/term.ts';
import { Closure, type Env, Head, lookup, type Thunk, type Value } from '../kernel/value.ts';
import { expanded, referenceTo } from './abbreviations.ts';
import * as core from './build.ts';
import { abstract, abstractAll, declare, mapLoose, substitute, typeApp } from './substitute.ts';

/** A metavariable: an argument that is yet to be found. It is solved by giving it a definition. */
class Meta extends Head {}

export const newMeta = (name: string, classifier: Value, isType: boolean): Head =>
  new Meta(name, { classifier, isType });

export const isMeta = (head: Head): boolean => head instanceof Meta;

export function solve(meta: Head, solution: Term): void {
  meta.definition = delay(solution);
}

/** A type or kind, with definitions left folded, and solved metas and abbreviations replaced. */
export const quote = (type: Value): Term => expanded(quoteShared(type));

/** The source of an argument of a type, or of a side of an equation. */
export const termOf = (thunk: Thunk): Term => expanded(sharedTermOf(thunk));

/** Like `quote`, but abbreviations stay: for inference and the kernel, not to be read. */
export function quoteShared(type: Value): Term {
  if (type instanceof Closure) return close(type.term, type.env);
  if (type.fn) return typeApp(quoteShared(type.fn), sharedTermOf(type.argument!));
  return sharedTermOf(type.head.thunk);
}

export function sharedTermOf({ term, env }: Thunk): Term {
  if (term.tag !== 'ref') return close(term, env);
  const { head } = term;
  if (!head.definition) return term;
  return isMeta(head) ? sharedTermOf(head.definition) : referenceTo(head);
}

function close(term: Term, env: Env): Term {
  if (env === null) return term;
  const known: Term[] = [];
  return mapLoose(term, (index) => (known[index] ??= sharedTermOf(lookup(env, index)!)));
}

export const classifierOf = (head: Head): Term => quote(head.classifier!);

export interface Typed {
  readonly term: Term;
  readonly type: Value;
}

/** The term in a form that may be substituted anywhere, even at the head of an application. */
export function annotate(term: Term, type: Value): Term {
  return core.isInferable(term) ? term : core.chi(quoteShared(type), term, true);
}

/** `value`, fit to be put for `variable`, whose type may mention those that are `given` already. */
export function annotatedFor(variable: Head, value: Term, given: ReadonlyMap<Head, Term>): Term {
  const type = evaluate(substitute(classifierOf(variable), given));
  return variable.isType ? value : annotate(value, type);
}

export const typed = (term: Term, type: Term): Typed => ({ term, type: evaluate(type) });

/** `bind` puts one binder around `body`; `domain` gives that variable's classifier there. */
export function bindAll(
  variables: readonly Head[],
  body: Term,
  bind: (variable: Head, body: Term, domain: () => Term, position: number) => Term,
): Term {
  return variables.reduceRight(
    (inner, x, i) => bind(x, inner, () => abstractAll(classifierOf(x), variables, i), i),
    abstractAll(body, variables, variables.length),
  );
}

/** `Π` or `∀` over each variable, as it is erased or not. A kind always takes `Π`. */
export const quantify = (variables: readonly Head[], body: Term, isKind = false): Term =>
  bindAll(variables, body, (x, inner, domain) =>
    core.pi(x.erased && !isKind, x.name, domain(), inner),
  );

export const lambdas = (variables: readonly Head[], body: Term): Term =>
  bindAll(variables, body, (x, inner) => core.lam(x.name, inner, x.erased));

export const families = (variables: readonly Head[], body: Term): Term =>
  bindAll(variables, body, (x, inner, domain) => core.binder('family', x.name, domain(), inner));

export const intersection = (variable: Head, body: Term): Term =>
  core.binder('iota', variable.name, classifierOf(variable), abstract(body, variable));

/** `proof` of `claim`, checked for any values of some variables, and then used at these `values`. */
export function provedInGeneral(values: ReadonlyMap<Head, Term>, claim: Term, proof: Term): Term {
  const variables = [...values.keys()];
  const lemma = core.chi(quantify(variables, claim), lambdas(variables, proof));
  return core.applyToValues(lemma, values);
}

/** `∀ X. (A ➔ B ➔ X) ➔ X`, which needs no import. */
export function conjunction(types: readonly Term[]): Term {
  const result = declare('X', star);
  return quantify([result], core.arrow(core.arrows(types, result.term), result.term));
}
