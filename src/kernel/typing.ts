// The bidirectional rules of "Syntax and Semantics of Cedille" (Stump and Jenkins), one a case.

import { spend } from './budget.ts';
import { type Context, demand, Rejection } from './context.ts';
import { convertible, convertibleThunks, whnf } from './convert.ts';
import { bodyOf, delay, domainOf, evaluate, sidesOf } from './evaluate.ts';
import { separable } from './separate.ts';
import { isKind, star, type Term, type TermOf } from './term.ts';
import { checkScope } from './untyped.ts';
import type { Canonical, Value } from './value.ts';
import { Closure, extend, Head, is, isKindValue, Thunk } from './value.ts';

const STAR = evaluate(star);

/** Checks a kind, or a type of kind ★. */
export function checkClassifier(context: Context, classifier: Term): void {
  if (isKind(classifier)) checkKind(context, classifier);
  else checkType(context, classifier, STAR);
}

/** Checks a type against its kind or a term against its type, where erasure removes it. */
export function checkErased(context: Context, subject: Term, classifier: Value): void {
  if (isKindValue(classifier)) checkType(context, subject, classifier);
  else if (context.inGuide) checkScope(context.erased(), subject);
  else checkTerm(context.erased(), subject, classifier);
}

/**
 * A rewrite may put an untyped term into a type, so a guide is kinded with its terms untyped.
 * That makes it normalise, with its variable in term positions only; and one of its instances
 * must be convertible with a type that is kinded in full.
 */
export function checkGuide(context: Context, guide: Term): void {
  checkType(context.forGuide(), guide, STAR);
}

function checkKind(context: Context, kind: Term): void {
  for (; kind.tag === 'pi'; kind = kind.body) {
    demand(!kind.erased, 'a kind has no erased quantifier', kind);
    context = under(context, kind);
  }
}

function under(context: Context, binder: TermOf<'pi' | 'iota' | 'family'>): Context {
  checkClassifier(context, binder.domain);
  const classifier = evaluate(binder.domain, context.env);
  return context.bind(new Head(binder.name, { classifier, isType: isKindValue(classifier) }));
}

function checkType(context: Context, type: Term, kind: Value): void {
  if (type.tag !== 'family') return agreeKinds(context, inferKind(context, type), kind, type);
  const pi = expect('pi', kind, type);
  const inner = under(context, type);
  agreeKinds(context, evaluate(type.domain, context.env), domainOf(pi), type);
  checkType(inner, type.body, bodyOf(pi, inner.env!.thunk));
}

function inferKind(context: Context, type: Term): Value {
  spend();
  switch (type.tag) {
    case 'var':
    case 'ref': {
      const head = context.resolve(type);
      demand(head.isType, `${head.name} is a term, not a type`, type);
      return head.classifier!;
    }
    case 'pi':
    case 'iota': {
      const overTypesAllowed = type.tag === 'pi' && type.erased;
      demand(overTypesAllowed || !isKind(type.domain), 'only ∀ ranges over types', type);
      checkType(under(context, type), type.body, STAR);
      return STAR;
    }
    case 'equation':
      checkScope(context.erased(), type.left);
      checkScope(context.erased(), type.right);
      return STAR;
    case 'typeApp': {
      const pi = expect('pi', inferKind(context, type.fn), type);
      checkErased(context, type.argument, domainOf(pi));
      return bodyOf(pi, delay(type.argument, context.env));
    }
    default:
      throw new Rejection('this is not a type with a kind of its own', type);
  }
}

export function checkTerm(context: Context, term: Term, type: Value): void {
  spend();
  const { env } = context;
  switch (term.tag) {
    case 'lam':
    case 'erasedLam': {
      const pi = expect('pi', type, term);
      const { erased, domain } = pi.term;
      demand(erased === (term.tag === 'erasedLam'), 'λ goes with Π, and Λ with ∀', term);
      const traits = { classifier: domainOf(pi), isType: isKind(domain), erased };
      const bound = new Head(term.name, traits);
      return checkTerm(context.bind(bound), term.body, bodyOf(pi, bound.thunk));
    }
    case 'pair': {
      const iota = expect('iota', type, term);
      checkTerm(context, term.first, domainOf(iota));
      const first = delay(term.first, env);
      checkTerm(context.erased(), term.second, bodyOf(iota, first));
      return equate(first, delay(term.second, env), term);
    }
    case 'beta':
      checkScope(context, term.witness);
      return equate(...sidesOf(expect('equation', type, term)), term);
    case 'symmetry': {
      const [left, right] = sidesOf(expect('equation', type, term));
      return checkTerm(context, term.proof, equation(right, left));
    }
    case 'rho': {
      const [before, after] = rewrite(context, term);
      agree(before, type, term);
      return checkTerm(context, term.body, after);
    }
    case 'phi':
      checkTerm(context.erased(), term.typed, type);
      return checkCast(context, term);
    case 'delta': {
      const sides = inferSides(context.erased(), term.proof);
      return demand(separable(...sides, null), 'the sides cannot be told apart', term);
    }
    case 'let':
      return checkTerm(define(context, term), term.body, type);
    default:
      return agree(inferType(context, term), type, term);
  }
}

function inferType(context: Context, term: Term): Value {
  spend();
  switch (term.tag) {
    case 'var':
    case 'ref':
      return context.use(term).classifier!;
    case 'app':
    case 'erasedApp': {
      const pi = expect('pi', inferType(context, term.fn), term);
      const { erased } = pi.term;
      demand(erased === (term.tag === 'erasedApp'), 'only ∀ takes an erased argument', term);
      (erased ? checkErased : checkTerm)(context, term.argument, domainOf(pi));
      return bodyOf(pi, delay(term.argument, context.env));
    }
    case 'view': {
      const iota = expect('iota', inferType(context, term.pair), term);
      return term.index === 1 ? domainOf(iota) : bodyOf(iota, delay(term.pair, context.env));
    }
    case 'symmetry': {
      const [left, right] = inferSides(context, term.proof);
      return equation(right, left);
    }
    case 'rho': {
      const [before, after] = rewrite(context, term);
      agree(inferType(context, term.body), after, term);
      return before;
    }
    case 'phi': {
      const type = inferType(context.erased(), term.typed);
      checkCast(context, term);
      return type;
    }
    case 'chi': {
      checkType(context, term.type, STAR);
      const type = evaluate(term.type, context.env);
      checkTerm(context, term.body, type);
      return type;
    }
    case 'let':
      return inferType(define(context, term), term.body);
    default:
      throw new Rejection('this is not a term with a type of its own', term);
  }
}

/** The guide at the equation's left side, and at its right side. */
function rewrite(context: Context, { proof, guide }: TermOf<'rho'>): [Value, Value] {
  const [left, right] = inferSides(context.erased(), proof);
  checkGuide(context.bind(new Head('x')), guide);
  return [evaluate(guide, extend(context.env, left)), evaluate(guide, extend(context.env, right))];
}

function checkCast(context: Context, { proof, typed, erasure }: TermOf<'phi'>): void {
  checkScope(context, erasure);
  const claim = equation(delay(typed, context.env), delay(erasure, context.env));
  checkTerm(context.erased(), proof, claim);
}

function define(context: Context, term: TermOf<'let'>): Context {
  const { name, erased, value, classifier: declared } = term;
  const isType = declared !== undefined && isKind(declared);
  demand(erased || !isType, 'a type is defined by an erased let', term);
  let classifier: Value;
  if (declared === undefined) classifier = inferType(erased ? context.erased() : context, value);
  else {
    checkClassifier(context, declared);
    classifier = evaluate(declared, context.env);
    (erased ? checkErased : checkTerm)(context, value, classifier);
  }
  const definition = new Thunk(value, context.env);
  return context.bind(new Head(name, { classifier, isType, erased, definition }));
}

const inferSides = (context: Context, proof: Term): [Thunk, Thunk] =>
  sidesOf(expect('equation', inferType(context, proof), proof));

const variable = (index: number): Term => ({ tag: 'var', index });
const EQUATION: Canonical = { tag: 'equation', left: variable(1), right: variable(0) };

export const equation = (left: Thunk, right: Thunk): Value =>
  new Closure(EQUATION, extend(extend(null, left), right));

function expect<K extends Canonical['tag']>(
  tag: K,
  classifier: Value,
  term: Term,
): Closure<Extract<Canonical, { tag: K }>> {
  const shape = whnf(classifier, null);
  demand(is(shape, tag), `the classifier is not of the form "${tag}"`, term);
  return shape;
}

function agree(found: Value, expected: Value, term: Term): void {
  demand(convertible(found, expected, null), 'the classifiers differ', term);
}

/** In a guide, kinds need only agree on which arguments are types, and of what kinds. */
function agreeKinds(context: Context, found: Value, expected: Value, term: Term): void {
  if (!context.inGuide) return agree(found, expected, term);
  const [a, b] = [found, expected].map((each) => (isKindValue(each) ? outline(each.term) : ''));
  demand(a === b, 'the classifiers differ', term);
}

function outline(kind: Term): string {
  if (kind.tag !== 'pi') return '★';
  return `(${isKind(kind.domain) ? outline(kind.domain) : ''})${outline(kind.body)}`;
}

function equate(left: Thunk, right: Thunk, term: Term): void {
  demand(convertibleThunks(left, right, null), 'the erasures differ', term);
}
