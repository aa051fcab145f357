// Where terms are only scope-checked: equations, `β{…}`, the braces of `φ`, and guides.

import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { implicitsAfter } from '../../core/implicit.ts';
import { lambdas } from '../../core/quote.ts';
import { abstract, declare, replace, typeApps } from '../../core/substitute.ts';
import { spend } from '../../kernel/budget.ts';
import { isKind, star, type Term } from '../../kernel/term.ts';
import { Head, Thunk } from '../../kernel/value.ts';
import { expandSequence } from '../../syntax/desugar.ts';
import type { Argument, Expr, ExprOf, Guide } from '../../syntax/tree.ts';
import { flatten, isWildcard, withoutBraces } from '../../syntax/walk.ts';
import { type Context, LetVariable } from '../context.ts';
import { untypedMatch } from '../data/branches.ts';
import { fail, Failure, unlessFaulty } from '../failure.ts';
import { makeHole } from '../holes.ts';
import { firstLeftOut, withBraces } from '../implicit.ts';
import { withWordsAsNames } from '../keywords.ts';
import { reference, resolve } from '../names.ts';
import { binaryNumeral, expandNotation, expandNumeral, markNumeral } from '../notation.ts';
import { untypedCases } from '../patterns/match.ts';
import { isKindExpr } from '../shapes.ts';
import { nestChain, sortOf, wrongSort } from '../sorts.ts';
import { checkKind, inferringArguments, STAR } from './classifiers.ts';
import { warnOfSubtraction } from './sides.ts';
import { check, infer } from './terms.ts';

/** The erasure of a term. What erasure removes is still checked for unknown names. */
export function untyped(context: Context, expr: Expr): Term {
  if (context.job.recorder?.isNew(expr))
    return context.job.recorder.record(untyped, 'term', context, expr, undefined);
  spend();
  switch (expr.kind) {
    case 'name':
      return inferred(context, expr) ?? erase(reference(context, expr, 'term').term);
    case 'hole':
      return makeHole(context, expr, undefined, false);
    case 'numeral':
      return (
        binaryNumeral(context, expr)?.term ??
        markNumeral(untyped(context, expandNumeral(expr, context)), expr)
      );
    case 'apply': {
      const whole = withBraces(context, expr);
      const { head, args } = flatten(whole);
      const term = inferred(context, whole) ?? untypedApplication(context, head, args);
      for (let call: Expr = expr; call.kind === 'apply'; call = call.fn)
        if (call.mode === 'erased') warnOfSubtraction(context, call);
      return term;
    }
    case 'chain':
      return untyped(context, nestChain(context, expr, 'term'));
    case 'tuple':
    case 'list':
      return untyped(context, expandSequence(expr));
    case 'theta':
      for (const name of expr.variables ?? []) resolve(context, name);
      return untypedApplication(context, expr.head, expr.arguments);
    case 'binder':
      return lambdaChain(context, expr);
    case 'let':
      return untypedLet(context, expr);
    case 'beta':
      checkScopeOnly(context, expr.subject);
      return expr.witness ? untyped(context, expr.witness) : core.identity;
    case 'rho':
      checkScopeOnly(context, expr.proof);
      if (expr.guide) untypedGuide(context, expr.guide);
      return untyped(context, expr.body);
    case 'phi':
      checkScopeOnly(context, expr.proof, expr.typed);
      return untyped(context, expr.erasure);
    case 'delta':
      checkScopeOnly(context, expr.type, expr.proof);
      return core.identity;
    case 'chi':
      checkScopeOnly(context, expr.type);
      return untyped(context, expr.body);
    case 'pair':
      checkScopeOnly(context, expr.second, expr.proof);
      if (expr.guide) untypedGuide(context, expr.guide);
      return untyped(context, expr.first);
    case 'symmetry':
    case 'epsilon':
      return untyped(context, expr.proof);
    case 'view':
      return untyped(context, expr.pair);
    case 'opacity':
      resolve(context, expr.name);
      return untyped(context, expr.body);
    case 'cases': {
      checkScopeOnly(context, expr.motive);
      const other = withWordsAsNames(context, expr);
      return other ? untyped(context, other) : untypedCases(context, expr);
    }
    case 'match':
      checkScopeOnly(context, expr.witness, expr.motive);
      return untypedMatch(context, expr);
    default:
      return wrongSort(context, expr, 'term');
  }
}

/** A call that leaves out an argument which it keeps has to be typed, if only to find that. */
function inferred(context: Context, call: Expr): Term | undefined {
  const name = firstLeftOut(context, call);
  if (!name) return undefined;
  const found = typedIfPossible(context, () => infer(context, call));
  if (found && !implicitsAfter(found.term).at(-1)) return erase(found.term);
  const [what, how] =
    name === '_'
      ? [name, 'Write it out']
      : [`implicit argument ${name}`, 'Give it as ⦃…⦄ or {{…}}'];
  return fail('cannot-infer', call, `This has no type from which to infer the ${what}. ${how}.`);
}

function typedIfPossible<T>(context: Context, work: () => T): T | undefined {
  const { holes } = context.job;
  const before = holes.length;
  const found = unlessFaulty(work);
  if (!found) holes.length = before;
  return found;
}

/** Where a call in a side does not tell its implicit arguments, what is around it may. */
export function untypedEquation(context: Context, left: Expr, right: Expr): Term {
  const before = context.job.holes.length;
  try {
    return core.equation(untyped(context, left), untyped(context, right));
  } catch (error) {
    if (!(error instanceof Failure) || error.code !== 'cannot-infer') throw error;
    context.job.holes.length = before;
    const sides = (first: Expr, second: Expr): Term[] | undefined =>
      typedIfPossible(context, () => {
        const { term, type } = infer(context, first);
        return [term, check(context, second, type)].map(erase);
      });
    const [a, b] = sides(left, right) ?? sides(right, left)?.reverse() ?? [];
    if (a && b) return core.equation(a, b);
    throw error;
  }
}

function checkScopeOnly(context: Context, ...parts: (Expr | undefined)[]): void {
  for (const part of parts) if (part) untypedArgument(context.erased(), part);
}

function untypedArgument(context: Context, expr: Expr): Term {
  const sort = sortOf(context, expr);
  return sort === 'type' || sort === 'kind' ? untypedType(context, expr) : untyped(context, expr);
}

function untypedApplication(context: Context, head: Expr, args: readonly Argument[]): Term {
  const isPart = head.kind === 'name' && firstLeftOut(context, head);
  let term = isPart ? erase(reference(context, head, 'term').term) : untyped(context, head);
  for (const { mode, value: argument } of args) {
    const value = withoutBraces(argument);
    if (isWildcard(value)) continue;
    if (mode === 'type') untypedType(context.erased(), value);
    else if (mode === 'erased' || sortOf(context, value) === 'type') checkScopeOnly(context, value);
    else term = core.app(term, untyped(context, value));
  }
  return term;
}

function lambdaChain(context: Context, expr: Expr): Term {
  const relevant: Head[] = [];
  for (; expr.kind === 'binder'; expr = expr.body) {
    const { symbol, name, classifier } = expr;
    if (symbol !== 'λ' && symbol !== 'Λ') return wrongSort(context, expr, 'term');
    const erased = symbol === 'Λ';
    const domain = classifier && untypedType(context.erased(), classifier);
    if (domain && isKind(domain) && !erased) lambdaOverType(expr);
    const variable = domain ? declare(name.text, domain, erased) : unsorted(name.text, erased);
    if (!erased) relevant.push(variable);
    context = context.bind(variable);
  }
  return lambdas(relevant, untyped(context, expr));
}

export function lambdaOverType({ name }: ExprOf<'binder'>): never {
  return fail('wrong-sort', name, `In a term, λ cannot bind a type. Write Λ ${name.text}.`);
}

/** A variable with no classifier. If it is erased, nothing says whether it is a term or a type. */
export const unsorted = (name: string, erased: boolean): Head => new Head(name, { erased });

function untypedLet(context: Context, expr: ExprOf<'let'>): Term {
  const { name, classifier } = expr;
  checkScopeOnly(context, classifier);
  if (expr.erased || (classifier && isKindExpr(classifier))) {
    checkScopeOnly(context, expr.value);
    return untyped(context.bind(unsorted(name.text, true)), expr.body);
  }
  const [deferring, deferred] = context.deferring();
  const value = untyped(deferring, expr.value);
  const variable = new LetVariable(
    name.text,
    { definition: new Thunk(value, null, true) },
    deferred,
  );
  const body = untyped(context.bind(variable), expr.body);
  return deferred.used
    ? core.letIn(false, name.text, undefined, value, abstract(body, variable))
    : body;
}

/** A guide's type, in which the returned variable is free. */
export function untypedGuide(context: Context, guide: Guide): { variable: Head; type: Term } {
  const variable = new Head(guide.name.text);
  return { variable, type: untypedType(context.bind(variable).erased(), guide.type) };
}

/** A type or kind, not kinded, with its terms erased. The context must be an erased one. */
function untypedType(context: Context, written: Expr): Term {
  if (context.job.recorder?.isNew(written))
    return context.job.recorder.record(untypedType, 'type', context, written, undefined);
  const expr = expandNotation(written, context);
  switch (expr.kind) {
    case 'star':
      return star;
    case 'hole':
      return makeHole(context, expr, STAR, true);
    case 'name': {
      if (isKindExpr(expr)) return checkKind(context, expr);
      const local = context.lookupLocal(expr.text);
      if (local?.erased && !local.classifier) return local.term;
      return reference(context, expr, 'type').term;
    }
    case 'apply': {
      if (isKindExpr(expr)) return checkKind(context, expr);
      const { head, args } = flatten(expr);
      const fn = untypedType(context, head);
      const isKinded = head.kind === 'name' && !context.lookupLocal(head.text);
      const whole = isKinded && inferringArguments(context, expr, reference(context, head, 'type'));
      if (whole) return erase(whole.term);
      const part = ({ mode, value }: Argument): Term =>
        (mode === 'type' ? untypedType : untypedArgument)(context, value);
      return typeApps(fn, args.map(part));
    }
    case 'infix': {
      if (expr.operator === '≃') return untypedEquation(context, expr.left, expr.right);
      const [left, right] = [untypedType(context, expr.left), untypedType(context, expr.right)];
      return core.arrow(left, right, expr.operator === '➾');
    }
    case 'binder': {
      const { symbol, name, classifier } = expr;
      if (symbol === 'Λ') return wrongSort(context, expr, 'type');
      if (!classifier) return fail('cannot-infer', name, `${name.text} needs a classifier here.`);
      const domain = untypedType(context, classifier);
      const variable = declare(name.text, domain);
      const body = abstract(untypedType(context.bind(variable), expr.body), variable);
      if (symbol === 'Π' || symbol === '∀') return core.pi(symbol === '∀', name.text, domain, body);
      return core.binder(symbol === 'ι' ? 'iota' : 'family', name.text, domain, body);
    }
    case 'let': {
      const { name, classifier } = expr;
      const variable = classifier
        ? declare(name.text, untypedType(context, classifier))
        : new Head(name.text);
      const value = untypedArgument(context, expr.value);
      return replace(untypedType(context.bind(variable), expr.body), variable, value);
    }
    default:
      return wrongSort(context, expr, 'type');
  }
}
