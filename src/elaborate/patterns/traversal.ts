// Recursion through a function that walks a container, as in `map size children`.
//
// Such a function is polymorphic in the elements. So in the proof it is used at the type of those
// elements that are known to be smaller, which costs nothing, and its own definition plays no part.

import { applicationOf, spineOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { mentions } from '../../core/inspect.ts';
import { annotate, classifierOf, lambdas } from '../../core/quote.ts';
import { instantiate, replace, substitute } from '../../core/substitute.ts';
import { prefixesOf } from '../../core/telescope.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import type { Frame } from './recursion.ts';

/** The variable that a traversal gives each element of its container to. */
export interface Element {
  readonly variable: Head;
  readonly type: Term;
  readonly container: Term;
  /** The container's type, for a type of elements. */
  readonly containerOf: (type: Term) => Term;
  /** What is known where the traversal is called. */
  readonly frame: Frame;
  /** The same element, at the type that it is `narrowed` to once a call relies on it. */
  readonly knowing: Head;
  narrowed?: { readonly type: Term; readonly container: Term; readonly claim: Term };
}

/** Visits the arguments of a traversal whose function `holdsCall`. Nothing if `term` is not one. */
export function mapTraversal(
  term: Term,
  frame: Frame,
  holdsCall: (term: Term) => boolean,
  visit: (term: Term, frame: Frame) => Term,
): Term | undefined {
  const { fn, args } = spineOf(term);
  if (fn.tag !== 'ref' || !isGlobal(fn.head) || fn.head.isType) return undefined;
  if (!args.some(({ erased, argument }) => !erased && holdsCall(argument))) return undefined;
  const { variables = [], result } = [...prefixesOf(classifierOf(fn.head))][args.length] ?? {};
  const given = new Map(variables.map((x, i) => [x, args[i]!.argument]));
  const usersOf = (x: Head, among = variables): Head[] =>
    among.filter((each) => mentions(classifierOf(each), x));

  for (const parameter of variables.filter(({ isType }) => isType)) {
    const users = usersOf(parameter);
    const action = users.find((x) => classifierOf(x).tag === 'pi' && holdsCall(given.get(x)!));
    const box = users.find((x) => applicationOf(classifierOf(x)).args.includes(parameter.term));
    if (!action || !box || users.length > 2 || usersOf(action)[0] || usersOf(box)[0]) continue;
    if ([parameter, action, box].some((x) => mentions(result!, x))) continue;
    const prefixes = [...prefixesOf(classifierOf(action))];
    const own = prefixes.find((each) => !mentions(each.result, parameter))?.variables ?? [];
    const [variable] = usersOf(parameter, own);
    if (!variable || variable !== own.at(-1) || classifierOf(variable) !== parameter.term) continue;

    const element: Element = {
      variable,
      type: given.get(parameter)!,
      container: given.get(box)!,
      containerOf: (type) => substitute(classifierOf(box), new Map(given).set(parameter, type)),
      frame,
      knowing: new Head(variable.name),
    };
    const body = own.reduce((applied, x, i) => {
      if (applied.tag === 'chi' && applied.body.tag === 'lam') applied = applied.body;
      if (applied.tag === 'lam') return instantiate(applied.body, x.term);
      const type = evaluate(substitute(prefixes[i]!.result, given));
      return core.applyTo(annotate(applied, type), x, x.term);
    }, given.get(action)!);
    const visited = new Map(
      variables.map((x) => [x, x === action ? body : visit(given.get(x)!, frame)]),
    );
    const inner = visit(body, { ...frame, elements: [element, ...(frame.elements ?? [])] });
    const { narrowed, knowing } = element;
    const plain = narrowed ? core.view(knowing.term, 1) : knowing.term;
    visited.set(action, lambdas(own.with(-1, knowing), replace(inner, variable, plain)));
    if (narrowed) visited.set(parameter, narrowed.type).set(box, narrowed.container);
    return variables.reduce<Term>((applied, x) => core.applyTo(applied, x, visited.get(x)!), fn);
  }
  return undefined;
}
