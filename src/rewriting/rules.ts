// Equations as rules for rewriting.

import { headOf } from '../core/applications.ts';
import { apps, termsOf } from '../core/build.ts';
import { mentions } from '../core/inspect.ts';
import { classifierOf } from '../core/quote.ts';
import { isGeneratedName } from '../core/roles.ts';
import { declare, substitute } from '../core/substitute.ts';
import type { Context } from '../elaborate/context.ts';
import { Unifier } from '../elaborate/infer/unify.ts';
import { isGlobal } from '../kernel/definitions.ts';
import type { Term } from '../kernel/term.ts';
import { Head } from '../kernel/value.ts';
import type { Bindings } from '../meta/match.ts';
import { reversed } from '../meta/trees.ts';
import { writeCall } from '../meta/write.ts';
import * as build from '../syntax/build.ts';
import type { Expr } from '../syntax/tree.ts';
import type { TermBank } from './bank.ts';
import { Chains } from './chains.ts';
import { equationBy, stated } from './congruence.ts';
import { claimShapeOf, type Fact, statementOf } from './lemmas.ts';
import type { Premises, Rewrite, Rule } from './rewriter.ts';

export const HYPOTHESIS_COST = 1;
const LEMMA_COST = 2;

/** `fact` applied to the terms that its variables were matched with. */
export function instanceOf(
  context: Context,
  fact: Fact,
  bindings: Bindings,
  given?: Premises,
): Expr {
  const { variables } = statementOf(context, fact);
  const unifier = new Unifier(context);
  const renaming = new Map<Head, Term>();
  const unknowns = variables.map((variable) => {
    const unknown = declare(
      variable.name,
      substitute(classifierOf(variable), renaming),
      variable.erased,
    );
    renaming.set(variable, unknown.term);
    return unifier.open(unknown);
  });
  variables.forEach((variable, i) => {
    const value = bindings.get(variable);
    if (value) unifier.unify(unknowns[i]!.term, value);
  });
  const supplied = (unknown: Head): Expr | undefined =>
    given?.get(variables[unknowns.indexOf(unknown)]!);
  return writeCall(context, unifier, fact.expr, unknowns, 'types', supplied);
}

/** Matching is untyped, so it may give a variable a term of another type. */
export function isWellTyped(
  context: Context,
  { unfolder }: TermBank,
  fact: Fact,
  bindings: Bindings,
): boolean {
  const { variables } = statementOf(context, fact);
  const unifier = new Unifier(context, (term) => unfolder.term(term));
  for (const variable of variables) unifier.open(variable);
  return [...bindings].every(([x, value]) => {
    const [wanted, found] = [unifier.typeOf(x), unifier.guessType(value)].map(
      (type) => type && headOf(type),
    );
    // A part serves as a whole value, but as nothing abstract, such as a part of another value.
    const isAbstract = wanted && !isGlobal(wanted) && !wanted.definition && !unifier.isOpen(wanted);
    if (isAbstract && found && isGeneratedName(found.name) && found !== wanted) return false;
    return unifier.unify(x.term, value);
  });
}

/** From left to right, and from right to left: each if matching one side determines the other. */
export function rulesOf(context: Context, terms: TermBank, fact: Fact): (Rule | undefined)[] {
  const statement = statementOf(context, fact);
  const equation = claimShapeOf(context, statement.conclusion);
  if (equation.tag !== 'equation') return [];
  const [left, right] = terms.sidesOf(equation);
  if (left === right) return [];
  const rule = (from: Term, to: Term, turn: (proof: Expr) => Expr): Rule | undefined => {
    const variables = statement.variables.filter((x) => !x.isType && mentions(from, x));
    // An index need not be matched, if it can be read off the type of what is.
    const isTold = (x: Head): boolean =>
      x.isType ||
      variables.includes(x) ||
      (!mentions(to, x) &&
        (statement.premises.includes(x) || variables.some((y) => mentions(classifierOf(y), x))));
    if (variables.includes(headOf(from)!) || !statement.variables.every(isTold)) return undefined;
    const proof: Rule['proof'] = (at, ...instance) => turn(instanceOf(at, fact, ...instance));
    const cost = fact.variable ? HYPOTHESIS_COST : LEMMA_COST;
    return { variables, from, to, proof, fact, cost, use: 'ordered' };
  };
  return [rule(left, right, (proof) => proof), rule(right, left, reversed)];
}

/** Both directions of an equation that has no premise. */
export const plainRulesOf = (context: Context, terms: TermBank, fact: Fact): Rule[] =>
  statementOf(context, fact).premises.length > 0
    ? []
    : rulesOf(context, terms, fact).filter((rule) => rule !== undefined);

/**
 * For each operation that the rules make commutative and associative, `a (b c) ≃ b (a c)`.
 * With it, ordered rewriting sorts the operands.
 */
export function sortingRules(terms: TermBank, rules: readonly Rule[]): Rule[] {
  const variables = ['a', 'b', 'c'].map((name) => new Head(name));
  const [a, b, c] = termsOf(variables) as [Term, Term, Term];

  const commutative = rules.filter(({ from, to }) => {
    const [ours, theirs] = [terms.argsOf(from), terms.argsOf(to)];
    const isSwap = ours.length === 2 && ours[0] === theirs[1] && ours[1] === theirs[0];
    return isSwap && terms.headOf(from) === terms.headOf(to) && terms.size(from) === 3;
  });
  return [...new Set(commutative.map(({ from }) => terms.headOf(from)))].flatMap(
    (operation): Rule[] => {
      const nested = (x: Term, y: Term): Term =>
        terms.normal(apps(operation, [x, apps(operation, [y, c])]));
      const [from, to] = [nested(a, b), nested(b, a)];
      const own = rules.filter(
        (rule) => terms.headOf(rule.from) === operation && terms.headOf(rule.to) === operation,
      );
      const join = new Chains(terms, own).connect(from, to, 60);
      if (!join || join.left.length + join.right.length < 2) return [];
      const proof = (context: Context, bindings: Bindings): Expr => {
        const at = (term: Term): Term => substitute(term, bindings);
        const instantiated = (step: Rewrite): Rewrite => ({
          ...step,
          after: at(step.after),
          frame: (x) => at(step.frame(x)),
          proof: (where) => step.proof(where, at),
        });
        const steps = { left: join.left.map(instantiated), right: join.right.map(instantiated) };
        const [left, right] = [at(from), at(to)];
        return stated(context, left, right, equationBy(context, left, right, steps, build.beta()));
      };
      return [{ variables, from, to, proof, cost: 3 * LEMMA_COST, use: 'ordered' }];
    },
  );
}
