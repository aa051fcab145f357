// `omega`: linear arithmetic over the natural numbers. The goal is taken apart as far as that needs
// no choice; then it is denied, and the denial refuted.

import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { headsIn, usesBound } from '../../core/inspect.ts';
import { classifierOf, quote } from '../../core/quote.ts';
import { declare, instantiate, typeApp } from '../../core/substitute.ts';
import type { Context } from '../../elaborate/context.ts';
import { show } from '../../elaborate/display/display.ts';
import { isClaim, readableHypotheses } from '../../elaborate/hypotheses.ts';
import { hypothesesOf } from '../../elaborate/names.ts';
import { attempt } from '../../kernel/budget.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { freshName, freshNameFor } from '../../meta/names.ts';
import { refuse, unlessMisfit } from '../../meta/refusal.ts';
import { lambdaFor } from '../../meta/write.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import type { Goal } from '../goal.ts';
import { failureOf } from './counterexample.ts';
import { Expressions } from './expressions.ts';
import { type Assumption, exposed, type Formula, Formulas, isUnderstood } from './formulas.ts';
import { demandArithmetic, erased, hasArithmetic } from './library.ts';
import * as poly from './polynomial.ts';
import { Refuter } from './refutation.ts';

/** Each product has three cases, so they come last, and the search among them is cut short. */
const STEPS_FOR_PRODUCTS = 500_000;

export function omega({ context, type }: Goal): Expr {
  demandArithmetic(context, 'omega');
  return proofOf(context, type);
}

/** For other tactics. Nothing if it fails, or if its part of the library is not imported. */
export const byOmega = (context: Context, type: Term): Expr | undefined =>
  hasArithmetic(context) ? unlessMisfit(() => proofOf(context, type)) : undefined;

/** Introduces what `claim` quantifies over, and has `prove` do the rest. */
export function underBinders(
  context: Context,
  claim: Term,
  prove: (context: Context, rest: Term) => Expr,
): Expr {
  const type = exposed(new Expressions(context), claim);
  if (type.tag !== 'pi') return prove(context, claim);
  const variable = declare(freshNameFor(context, type), type.domain, type.erased);
  const body = underBinders(context.bind(variable), instantiate(type.body, variable.term), prove);
  return lambdaFor(variable, variable.name, body);
}

const proofOf = (outer: Context, claim: Term): Expr =>
  underBinders(outer, claim, (context, type) => {
    const formulas = new Formulas(context);
    const { library } = formulas;
    const { name, args } = formulas.callOf(exposed(formulas, type), { Sigma: 2, Sum: 2 });
    const [first, second] = args as [Term, Term];
    if (name === 'Sigma' && second.tag === 'family' && !usesBound(second.body)) {
      const parts = [first, typeApp(second, core.identity)];
      return library.cite('bothParts', ...parts.map((part) => proofOf(context, part)));
    }
    const formula = formulas.formula(type);
    const denial = (): Expr => refutation(context, type, true);
    if (formula.kind === 'equivalent')
      return library.cite('backward', formula.proof(), ofEquation(formulas, formula.inner));
    if (formula.kind === 'equal') return ofEquation(formulas, formula);
    const test = testOf(formulas, formula);
    if (test && formula.kind !== 'false') return library.cite('byDecision', test, erased(denial()));
    if (formula.kind === 'leq') return byDifference(formulas, formula, type);
    for (const [i, part] of (name === 'Sum' ? args : []).entries()) {
      const proof = unlessMisfit(() => proofOf(context, part));
      if (proof) return library.cite(`in${i + 1}`, proof);
    }
    return library.cite('byRefutation', erased(refutation(context, type, false)));

    function ofEquation(formulas: Formulas, equation: Formula): Expr {
      if (equation.kind !== 'equal') return refuse('no-proof', 'omega cannot read this goal.');
      const { left, right } = equation;
      const sides = [left, right].map(({ term }) => erased(formulas.written(term)));
      const proof = refutation(context, core.equation(left.term, right.term), true, type);
      return library.cite('byEquality', ...sides, erased(proof));
    }
  });

/** A program that decides the formula. Nothing if it is no arithmetic, or would use what is erased. */
function testOf(formulas: Formulas, formula: Formula): Expr | undefined {
  const { library, context } = formulas;
  const from = (lemma: string, ...parts: (Expr | undefined)[]): Expr | undefined =>
    parts.every((part) => part !== undefined) ? library.cite(lemma, ...parts) : undefined;
  switch (formula.kind) {
    case 'leq':
    case 'equal': {
      const sides = [formula.left, formula.right].map(({ term }) =>
        isUsable(context, term) ? formulas.written(term) : undefined,
      );
      return from(formula.kind === 'leq' ? 'decideLeq' : 'decEqNat', ...sides);
    }
    case 'equivalent':
      return from('decideEquivalent', formula.proof(), testOf(formulas, formula.inner));
    case 'false':
      return from('decideEmpty');
    case 'unknown':
      return undefined;
    default: {
      const lemma = { and: 'decideBoth', or: 'decideEither', implies: 'decideImplies' }[
        formula.kind
      ];
      return from(lemma, testOf(formulas, formula.left), testOf(formulas, formula.right));
    }
  }
}

const isUsable = (context: Context, term: Term): boolean =>
  headsIn(erase(term)).every((head) => context.mayUse(head));

/** A proof of `m ≤ n` is their difference, which may be known although they are erased. */
function byDifference(
  formulas: Formulas,
  { left, right }: Formula & { kind: 'leq' | 'equal' },
  type: Term,
): Expr {
  const { context, library } = formulas;
  const difference = formulas.termOf(
    poly.positivePart(poly.minus(right.polynomial, left.polynomial)),
  );
  const claim = core.equation(formulas.call('add', left.term, difference), right.term);
  const proof = isUsable(context, difference) && unlessMisfit(() => proofOf(context, claim));
  if (proof) {
    const sides = [left, right].map(({ term }) => erased(formulas.written(term)));
    return library.cite('leqByDifference', ...sides, formulas.written(difference), proof);
  }
  const absurd = unlessMisfit(() => refutation(context, type, false));
  if (absurd) return library.cite('byRefutation', erased(absurd));
  refutation(context, type, true);
  const message =
    'This is true, but its proof is the difference of its sides, and that is erased here:';
  return refuse('erased-variable', `${message}\n  ${show(context, type)}`);
}

/**
 * A proof of `Empty` from the hypotheses: a function of the denial of `claim`, if that `isDenied`.
 * A refusal speaks of `shown`.
 */
function refutation(outer: Context, claim: Term, isDenied: boolean, shown = claim): Expr {
  const name = freshName(outer, 'denial');
  const { context, hypotheses, around } = withWitnesses(outer.erased(), name);
  const formulas = new Formulas(context);
  const goal = formulas.formula(claim);
  const known: Assumption[] = hypotheses.map(({ type, proof }) => ({
    formula: formulas.formula(type),
    isTrue: true,
    proof: () => proof,
  }));
  const denial = isDenied ? [{ formula: goal, isTrue: false, proof: () => build.name(name) }] : [];
  const linear = [...denial, ...known, ...formulas.definitions()];
  let outcome = new Refuter(formulas).refute(linear);
  if ('model' in outcome) {
    const unread = hypotheses.filter((_, i) => !isUnderstood(known[i]!.formula));
    const unnamed = context.variables().filter((x) => x.name === '_' && x.classifier);
    const types = [...asShown(outer, unread), ...unnamed.map(classifierOf)];
    const unused = types.filter((type) => isClaim(context, type));
    const failure = failureOf(formulas, goal, shown, outcome.model, unused);
    const withProducts = attempt(STEPS_FOR_PRODUCTS, () => {
      const products = formulas.products();
      return products.length > 0 && new Refuter(formulas).refute([...linear, ...products]);
    });
    if (!withProducts) throw failure;
    if ('model' in withProducts) throw failureOf(formulas, goal, shown, withProducts.model, unused);
    outcome = withProducts;
  }
  const proof = around(formulas.withAtoms(outcome.write()));
  return isDenied ? build.lambda(name, proof) : proof;
}

/** The hypotheses that `parts` come from, as a goal shows them, if it does. */
function asShown(context: Context, parts: Hypotheses['hypotheses']): Term[] {
  const variables = new Set(parts.map(({ variable }) => variable));
  return readableHypotheses({ context, classifier: undefined })
    .filter(({ variable, isHidden }) => variables.has(variable) && !isHidden)
    .map(({ type }) => quote(type!))
    .reverse();
}

interface Part {
  readonly type: Term;
  readonly proof: Expr;
}

interface Hypotheses {
  readonly context: Context;
  readonly hypotheses: readonly (Part & { readonly variable: Head })[];
  readonly around: (refutation: Expr) => Expr;
}

/** The hypotheses, with a variable for each thing that one says to exist. */
function withWitnesses(outer: Context, reserved: string): Hypotheses {
  const expressions = new Expressions(outer);
  let context = outer;
  let around = (body: Expr): Expr => body;
  const opened = (type: Term, proof: Expr): Part[] => {
    const { name, args } = expressions.callOf(exposed(expressions, type), { Sigma: 2 });
    const [domain, family] = args as [Term, Term];
    if (!name || family.tag !== 'family') return [{ type, proof }];
    if (!usesBound(family.body)) {
      const part = (lemma: string): Expr => expressions.library.cite(lemma, proof);
      const right = typeApp(family, core.identity);
      return [...opened(domain, part('leftConjunct')), ...opened(right, part('rightConjunct'))];
    }
    const witness = declare(freshName(context, family.name, [reserved]), domain);
    const rest = typeApp(family, witness.term);
    const evidence = declare(freshName(context, 'h', [witness.name]), rest);
    const before = around;
    context = context.bind(witness, evidence);
    around = (body) => {
      const next = build.lambda(witness.name, build.lambda(evidence.name, body));
      return before(expressions.library.cite('withWitness', proof, next));
    };
    return opened(rest, build.name(evidence.name));
  };
  const hypotheses = hypothesesOf(outer)
    .filter(({ isType }) => !isType)
    .flatMap((x) =>
      opened(classifierOf(x), build.name(x.name)).map((part) => ({ ...part, variable: x })),
    );
  return { context, hypotheses, around };
}
