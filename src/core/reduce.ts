// Reduction by substitution on erased terms. It is slower than the kernel's, but its results can
// be read and rewritten in. Nothing rests on it: the kernel converts the same terms again.

import { perBudget, spend } from '../kernel/budget.ts';
import { convertible, isFolded, type Opacity } from '../kernel/convert.ts';
import { evaluate } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import { Head } from '../kernel/value.ts';
import { type Application, applicationOf, spineOf } from './applications.ts';
import { app, apps, bound, identity, lam } from './build.ts';
import {
  asConstructed,
  type Constructed,
  functions,
  hasClauses,
  matchers,
  type Progress,
  type Recognise,
  stepClauses,
  stepMatch,
  type Variants,
} from './case-tree.ts';
import { erase } from './erase.ts';
import { mentions } from './inspect.ts';
import { asSuccessor, literals } from './numerals.ts';
import { termOf } from './quote.ts';
import { type Datatype, keptParameterCount, roleOf } from './roles.ts';
import { abstract, instantiate, mapOpened, variableOf } from './substitute.ts';

/** Says which definitions may be unfolded. */
export type Unfolds = (head: Head) => boolean;

export const unfoldsNothing: Unfolds = () => false;

export const unfoldsVisible =
  (opacity: Opacity): Unfolds =>
  (head) =>
    isFolded(head.value, opacity);

const erasures = perBudget(() => new WeakMap<Head, Term>());

/** The erased body of a defined head. */
export function erasureOf(head: Head): Term {
  let erasure = erasures().get(head);
  if (!erasure) erasures().set(head, (erasure = erase(termOf(head.definition!))));
  return erasure;
}

/**
 * Reduces to a `λ` or to a head that stays. Constructors stay, and so do matches on other terms.
 */
export function weakHeadNormal(term: Term, unfolds: Unfolds): Application {
  const stack: Term[] = [];
  for (;;) {
    spend(2);
    if (term.tag === 'app') {
      stack.push(term.argument);
      term = term.fn;
    } else if (term.tag === 'let') term = instantiate(term.body, term.value);
    else if (term.tag === 'lam' && stack.length > 0) term = instantiate(term.body, stack.pop()!);
    else {
      const next = term.tag === 'ref' ? stepAtHead(term.head, stack, unfolds) : undefined;
      if (!next) return { fn: term, args: stack.reverse() };
      term = next;
    }
  }
}

/** `stack` holds the arguments, the first on top; those that a step uses are taken off. */
export function stepAtHead(head: Head, stack: Term[], unfolds: Unfolds): Term | undefined {
  const role = roleOf(head.term);
  if (role?.kind === 'constructor') return undefined;
  if (literals.has(head)) {
    const successor = unfolds(head) ? asSuccessor(head.term) : head.term;
    return successor === head.term ? undefined : successor;
  }
  if (hasClauses(head)) {
    if (functions.has(head) && !unfolds(head)) return undefined;
    const recognise: Recognise = (value, variants) => constructedAs(value, variants, unfolds);
    const result = stepByClauses(head, stack.toReversed(), recognise)?.result;
    if (result) stack.length = 0;
    return result;
  }
  if (role?.kind !== 'match') return head.definition && unfolds(head) ? erasureOf(head) : undefined;

  const count = role.datatype.constructors.length;
  if (stack.length <= count) return undefined;
  const scrutinee = weakHeadNormal(stack.at(-1)!, unfolds);
  const chosen = constructorOf(scrutinee, role.datatype);
  if (!chosen) {
    stack[stack.length - 1] = apps(scrutinee.fn, scrutinee.args);
    return undefined;
  }
  const branches = stack
    .splice(-count - 1)
    .reverse()
    .slice(1);
  const branch = branches[chosen.index]!;
  if (!role.recursive) return apps(branch, chosen.fields);
  return apps(app(branch, lam('x', apps(app(head.term, bound(0)), branches))), chosen.fields);
}

/** One step of an erased call, if `head` is a matcher or a function by clauses. */
export function stepByClauses(
  head: Head,
  args: readonly Term[],
  recognise: Recognise,
): Progress | undefined {
  const contract = (term: Term): Term => {
    const { fn, args } = applicationOf(term);
    return applyReducing(fn, args);
  };
  const [matcher, clauses] = [matchers.get(head), functions.get(head)];
  if (clauses) return stepClauses(clauses, args, recognise, contract);
  const progress = matcher && stepMatch(matcher, args, recognise);
  return progress?.result ? { result: contract(progress.result) } : progress;
}

/** Which constructor an erased value computes to. */
export function constructedAs(
  value: Term,
  variants: Variants,
  unfolds: Unfolds,
): Constructed | undefined {
  if (variants.numeral) return asConstructed(value, variants);
  const isOwn = (head: Head): boolean => variants.constructors.some((each) => each.head === head);
  const { fn, args } = weakHeadNormal(value, (head) => !isOwn(head) && unfolds(head));
  if (fn.tag !== 'lam') return asConstructed(apps(fn, args), variants);
  // The value came out of a fold with no constructor left to see, so the case analysis is run.
  const marks = variants.constructors.map(() => new Head('case').term);
  const analysed = variants.analyse(fn, (index, fields) => apps(marks[index]!, fields));
  const found = weakHeadNormal(analysed, unfolds);
  const index = marks.indexOf(found.fn);
  return index < 0 ? undefined : { index, fields: found.args };
}

/** Which case of `datatype` a value is. Constructors of like-shaped types count as its own. */
export function constructorOf(
  { fn, args }: Application,
  datatype: Datatype,
): { index: number; fields: Term[] } | undefined {
  const role = roleOf(fn);
  if (role?.kind !== 'constructor') return undefined;
  const fields = args.slice(keptParameterCount(role.datatype));
  const fits =
    role.datatype.constructors.length === datatype.constructors.length &&
    datatype.constructors[role.index]!.arity === fields.length;
  return fits ? { index: role.index, fields } : undefined;
}

/** Cedille's head normal form: η-contracted, with β-redexes reduced in the arguments too. */
export function headNormal(term: Term, unfolds: Unfolds): Term {
  const { fn, args } = weakHeadNormal(term, unfolds);
  if (fn.tag !== 'lam') {
    return mapMatch({ fn, args }, tidy) ?? apps(fn, args.map(tidy));
  }
  const variable = variableOf(fn);
  const body = headNormal(instantiate(fn.body, variable.term), unfolds);
  const contracts =
    body.tag === 'app' &&
    body.argument === variable.term &&
    !mentions(body.fn, variable) &&
    !isBareMatch(body);
  return contracts ? body.fn : lam(fn.name, abstract(body, variable));
}

/** ρ+ normalises each level of a term in turn, and would otherwise redo all that lies below. */
const tidied = perBudget(() => new WeakSet<Term>());

function tidy(argument: Term): Term {
  if (argument.tag === 'ref' || tidied().has(argument)) return argument;
  const result = headNormal(argument, unfoldsNothing);
  tidied().add(result);
  return result;
}

/** A match whose last argument is one of its own parts. */
function isBareMatch(term: Term): boolean {
  const { fn, args } = spineOf(term);
  const role = roleOf(fn);
  return role?.kind === 'match' && args.length <= role.datatype.constructors.length + 1;
}

/**
 * If this is a match: visits its scrutinee, its branches under their patterns, and any arguments.
 */
function mapMatch({ fn, args }: Application, visit: (part: Term) => Term): Term | undefined {
  const role = roleOf(fn);
  if (role?.kind !== 'match') return undefined;
  if (args.length > role.datatype.constructors.length + 1) {
    return app(visit(apps(fn, args.slice(0, -1))), visit(args.at(-1)!));
  }
  const under = (binders: number, part: Term): Term => {
    if (binders === 0 || part.tag !== 'lam') return visit(part);
    const variable = variableOf(part);
    const opened = instantiate(part.body, variable.term);
    const body = under(binders - 1, opened);
    return body === opened ? part : lam(part.name, abstract(body, variable));
  };
  const parts = args.map((part, i) => {
    const constructor = role.datatype.constructors[i - 1];
    return under(constructor ? constructor.arity + Number(role.recursive) : 0, part);
  });
  return apps(fn, parts);
}

/** Visits the parts of an erased term as the user sees them: a match has no applications. */
export const mapParts = (term: Term, visit: (part: Term) => Term): Term =>
  mapMatch(applicationOf(term), visit) ?? mapOpened(term, visit);

/** Replaces the definition at the head by its body, and does nothing more. */
export function unfoldHead(term: Term, unfolds: Unfolds): Term {
  const { fn, args } = applicationOf(term);
  if (fn.tag !== 'ref' || !fn.head.definition || !unfolds(fn.head) || roleOf(fn)) return term;
  if (!matchers.has(fn.head) && !functions.get(fn.head)?.knot)
    return apps(erasureOf(fn.head), args);
  return stepByClauses(fn.head, args, asConstructed)?.result ?? term;
}

/**
 * Whether `term` is `f a` for a name `f` that erases to the identity, as a conditional may. To keep
 * `if b x y` from turning into `true x y`, the occurrence of `b` is then taken to be the inner one.
 */
export function passesOn(term: Term, opacity: Opacity): boolean {
  if (term.tag !== 'app' || erase(term.fn).tag !== 'ref') return false;
  return convertible(evaluate(term.fn), evaluate(identity), opacity);
}

/** Reduces every β-redex and `let`, and unfolds nothing. */
export function betaNormal(term: Term): Term {
  const { fn, args } = applicationOf(term);
  if (fn.tag === 'let') return betaNormal(apps(instantiate(fn.body, fn.value), args));
  if (fn.tag === 'lam' && args[0])
    return betaNormal(apps(instantiate(fn.body, args[0]), args.slice(1)));
  return mapOpened(term, betaNormal);
}

/** `fn` applied, with the arguments put in for the `λ`s that it starts with. */
export function applyReducing(fn: Term, args: readonly Term[]): Term {
  let own = 0;
  for (let body = fn; body.tag === 'lam'; body = body.body) own++;
  return args.reduce(
    (term, argument, i) =>
      i < own && term.tag === 'lam' ? instantiate(term.body, argument) : app(term, argument),
    fn,
  );
}
