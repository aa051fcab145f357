// `rewrite`: a `ρ`, with the equation's arguments found by matching.

import { headOf } from '../core/applications.ts';
import { isTypeTerm, looseOf } from '../core/build.ts';
import { erase } from '../core/erase.ts';
import { childrenOf, headsIn, subtermsOf } from '../core/inspect.ts';
import { classifierOf } from '../core/quote.ts';
import { mapOpened } from '../core/substitute.ts';
import { openTelescope } from '../core/telescope.ts';
import type { Context } from '../elaborate/context.ts';
import { constructorsOf } from '../elaborate/datatypes/view.ts';
import { Unifier } from '../elaborate/infer/unify.ts';
import { NoOccurrence } from '../elaborate/rules/rho.ts';
import { shapeOf, unfolded } from '../elaborate/unfolding.ts';
import { isKind, type Term, type TermOf } from '../kernel/term.ts';
import { type Head, nextOrder } from '../kernel/value.ts';
import { isMisfit, refuse, unlessMisfit } from '../meta/refusal.ts';
import { scaffold } from '../meta/scaffold.ts';
import { reversed } from '../meta/trees.ts';
import { Unfolder } from '../meta/unfolding/unfolder.ts';
import { DETAILS, writeCall } from '../meta/write.ts';
import * as build from '../syntax/build.ts';
import type { Expr } from '../syntax/tree.ts';
import { isEquivalence, rewrittenBy } from './equivalences.ts';
import type { Goal } from './goal.ts';
import { solvePremises } from './premises.ts';
import { restatement } from './restate.ts';
import type { Call } from './script.ts';
import { openableIn, restatements, unfold, unfoldIn } from './simplify.ts';

/** The equation that `type` ends in, with an unknown for each of its variables and premises. */
function openEquation(
  context: Context,
  unifier: Unifier,
  type: Term,
): { unknowns: Head[]; equation: TermOf<'equation'> } | undefined {
  const expose = (rest: Term): Term => shapeOf(context, rest);
  const { variables: unknowns, result } = openTelescope(type, { expose, bind: unifier.bind });
  const equation = expose(result);
  return equation.tag === 'equation' ? { unknowns, equation } : undefined;
}

/** The erased terms in a type, and their parts, that mention none of its bound variables. */
function termsIn(type: Term): Term[] {
  if (isKind(type)) return [];
  if (type.tag === 'var') return [];
  if (isTypeTerm(type)) return childrenOf(type).flatMap(termsIn);
  return [...subtermsOf(erase(type))].filter((part) => looseOf(part) === 0);
}

/** The type with names for claims unfolded, as far as a datatype. */
function meaningOf(context: Context, type: Term): Term {
  const next = unfolded(context, type);
  const isEncoding =
    next && headOf(next) === undefined && next.tag !== 'equation' && constructorsOf(context, type);
  return next && !isEncoding && new Unfolder(context).canWrite(next)
    ? meaningOf(context, next)
    : type;
}

const MOST_INSTANCES = 12;

export const rewriteIn = (goal: Goal, hypothesis: Head, call: Call): Expr =>
  rewriting(goal, call, hypothesis);

export const rewrite = (goal: Goal, call: Call): Expr => rewriting(goal, call, undefined);

/** The ways to rewrite with `proof`, after restating the type as `form` if that is given. */
function* steps(
  goal: Goal,
  { occurrences }: Call,
  hypothesis: Head | undefined,
  proof: Expr,
  form: Term | undefined,
): Generator<Expr> {
  if (!hypothesis) {
    const step = scaffold(build.rho(proof, build.hole(), { occurrences }));
    return yield* form ? restatements(goal, form, step) : [step];
  }
  // Where its type is inferred, a `ρ` rewrites that of its body from right to left.
  const name = build.name(hypothesis.name);
  for (const old of form ? restatements(goal, form, name) : [name])
    yield restatement(hypothesis, undefined, build.rho(reversed(proof), old, { occurrences }));
}

function rewriting(goal: Goal, call: Call, hypothesis: Head | undefined, mayOpen = true): Expr {
  const { context } = goal;
  const lemma = goal.generalized(call.term!);
  const { type } = goal.infer(lemma);
  if (isEquivalence({ type })) {
    const equivalence = { expr: lemma, type, isReversed: call.reversed };
    const step = rewrittenBy(goal, equivalence, hypothesis, 'first');
    const message = `Nothing in ${hypothesis?.name ?? 'the goal'} matches the ${call.reversed ? 'right' : 'left'} side of`;
    if (!step) refuse('nothing-to-rewrite', `${message}\n  ${goal.show(type)}`, lemma);
    return goal.first([step.term]);
  }
  const [shown, open] = [new Unfolder(context), new Unfolder(context, 'open')];
  const unifiers = [new Unifier(context), shown.unifier()];

  let fault: unknown;
  let pattern: Term | undefined;
  const tryOut = (candidates: Iterable<Expr>): Expr | undefined => {
    try {
      return goal.first(candidates);
    } catch (error) {
      if (!isMisfit(error)) throw error;
      // Another form of the goal may have the term, so "nothing to rewrite" is not worth keeping.
      if (!(error instanceof NoOccurrence)) fault ??= error;
      return undefined;
    }
  };

  const written = hypothesis ? classifierOf(hypothesis) : goal.type;
  const meant = meaningOf(context, written);
  const forms = [
    () => written,
    () => meant,
    () => shown.type(written),
    () => shown.type(meant),
    () => open.type(meant),
  ];
  for (const unifier of unifiers) {
    const opened = openEquation(context, unifier, type);
    if (!opened) {
      return refuse(
        'not-an-equation',
        `This does not prove an equation. Its type is\n  ${goal.show(type)}`,
        lemma,
      );
    }
    const { unknowns, equation } = opened;
    const source = (pattern = erase(call.reversed ? equation.right : equation.left));
    const rewrites = function* (form: Term, stage: number): Generator<Expr> {
      for (const detail of unknowns.length > 0 ? DETAILS : DETAILS.slice(0, 1)) {
        const instance = writeCall(context, unifier, lemma, unknowns, detail);
        const proof = call.reversed ? reversed(instance) : instance;
        yield* steps(goal, call, hypothesis, proof, stage < 2 ? undefined : form);
      }
    };
    const isGround = unifier.openIn(source).length === 0;
    const seen = new Set<Term>();
    for (const [stage, formOf] of forms.entries()) {
      const form = formOf();
      if (seen.has(form)) continue;
      seen.add(form);
      let instances = 0;
      for (const part of isGround ? [source] : termsIn(form)) {
        const { mark } = unifier;
        const isCall = part.tag !== 'ref' || source.tag === 'ref';
        if (isCall && unifier.unify(source, part)) {
          solvePremises(context, unifier, unknowns);
          const found = tryOut(rewrites(form, stage));
          if (found) return found;
          if (++instances > MOST_INSTANCES && !unifier.isOpen(headOf(source))) break;
        }
        unifier.undo(mark);
      }
    }
    if (isGround) break;
  }
  if (fault !== undefined) throw fault;
  for (const name of mayOpen ? openableIn(goal, written) : []) {
    const found = unlessMisfit(() => {
      const names = [name];
      const open = hypothesis ? unfoldIn(goal, hypothesis, { names }) : unfold(goal, { names });
      return goal.continuing(open, (next) =>
        rewriting(next, call, hypothesis && next.context.lookupLocal(hypothesis.name), false),
      );
    });
    if (found) return found;
  }
  const where = hypothesis?.name ?? 'the goal';
  const remedy = hypothesis ? `Specialize ${where} to` : 'Introduce';
  const advice = written.tag === 'pi' ? `\n${remedy} the variables that it must match first.` : '';
  const bound = matchUnderBinder(context, meant, type, call.reversed);
  const message = bound
    ? `${goal.show(pattern)} matches only ${goal.show(bound.part)}, where ${bound.name} is bound inside ${where}. ` +
      'A rewrite cannot speak of such a variable:'
    : `Nothing in ${where} matches ${goal.show(pattern)}, even after computing:`;
  return refuse('nothing-to-rewrite', `${message}\n  ${goal.show(written)}${advice}`, lemma);
}

/** A part of `goal` that the equation would rewrite, were the variable `name` not bound there. */
function matchUnderBinder(
  context: Context,
  goal: Term,
  lemma: Term,
  isReversed = false,
): { part: Term; name: string } | undefined {
  const firstBound = nextOrder();
  let found: ReturnType<typeof matchUnderBinder>;
  const visit = (part: Term): Term => {
    const bound = part.tag === 'app' && !found ? headsIn(part, firstBound) : [];
    const [innermost] = bound.sort((a, b) => b.order - a.order);
    if (innermost) {
      const unifier = new Unifier(context);
      const { left, right } = openEquation(context, unifier, lemma)!.equation;
      if (unifier.unify(erase(isReversed ? right : left), part))
        found = { part, name: innermost.name };
    }
    return found ? part : mapOpened(part, visit);
  };
  visit(erase(goal));
  return found;
}
