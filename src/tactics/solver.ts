// Solving the equations among hypotheses: by substitution, injectivity and distinct constructors.

import { applicationOf, headOf } from '../core/applications.ts';
import * as core from '../core/build.ts';
import { erase } from '../core/erase.ts';
import { mentions, someHead } from '../core/inspect.ts';
import { literalOf } from '../core/numerals.ts';
import { classifierOf } from '../core/quote.ts';
import { unfoldsVisible, weakHeadNormal } from '../core/reduce.ts';
import { declare, replace } from '../core/substitute.ts';
import type { Context } from '../elaborate/context.ts';
import { type Constructor, datatypeOfConstructor } from '../elaborate/datatypes/view.ts';
import { isVariable } from '../elaborate/names.ts';
import { isFalseEquation } from '../elaborate/patterns/no-confusion.ts';
import { FALSE, refuteCycle } from '../elaborate/patterns/no-cycle.ts';
import { shapeOf } from '../elaborate/unfolding.ts';
import { attempt } from '../kernel/budget.ts';
import { isGlobal } from '../kernel/definitions.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { freshName } from '../meta/names.ts';
import { scaffold } from '../meta/scaffold.ts';
import { namesIn, reversed } from '../meta/trees.ts';
import { computesAlike } from '../meta/unfolding/calls.ts';
import { Unfolder } from '../meta/unfolding/unfolder.ts';
import { write } from '../meta/write.ts';
import { guided } from '../rewriting/congruence.ts';
import { type Equality, Injectivity } from '../rewriting/injectivity.ts';
import { Lemmas } from '../rewriting/lemmas.ts';
import * as build from '../syntax/build.ts';
import { type Expr, nowhere } from '../syntax/tree.ts';
import type { Goal } from './goal.ts';
import { clearing, dependentsOf, type Solution, substituted } from './restate.ts';

const STEPS_TO_A_CONSTRUCTOR = 20_000;

/** What a proof of `type` equates, if that is an equation. */
export function equalityOf(context: Context, expr: Expr, type: Term): Equality | undefined {
  const shape = shapeOf(context, type);
  if (shape.tag !== 'equation') return undefined;
  return { left: erase(shape.left), right: erase(shape.right), proof: () => expr };
}

export const equalityBy = (context: Context, x: Head): Equality | undefined =>
  x.isType ? undefined : equalityOf(context, build.name(x.name), classifierOf(x));

/**
 * Anything, if `proof` equates distinct values, or a value with a part of it. The second takes an
 * induction, which a match with no clause supplies.
 */
export function fromAbsurd(context: Context, proof: Expr, type: Term): Expr | undefined {
  if (isFalseEquation(context, type)) return build.delta(undefined, proof);
  const shape = shapeOf(context, type);
  if (shape.tag !== 'equation') return undefined;
  const isShared = (x: Head): boolean => !isGlobal(x) && mentions(shape.right, x);
  if (!someHead(shape.left, isShared)) return undefined;
  const isCyclic = (claim: Term): boolean =>
    !!refuteCycle(context, declare('e', claim).term, claim);
  if (!isCyclic(shape)) {
    const computed = new Unfolder(context).type(shape);
    if (!isCyclic(computed)) return undefined;
    // A match looks through a bare annotation, at the type that the variable was bound with.
    proof = build.symmetry(build.chi(write(context, computed), proof));
  }
  const match: Expr = { kind: 'cases', ...nowhere, scrutinees: [proof], clauses: [] };
  return build.delta(undefined, build.chi(write(context, FALSE), match));
}

/** The variable that an equation determines: `only` that one, else the newer of two. */
export function solutionOf(goal: Goal, equality: Equality, only?: Head): Solution | undefined {
  const { context } = goal;
  const proof = equality.proof(context);
  const solving = (side: Term, value: Term, proof: Expr): Solution[] => {
    if (side.tag !== 'ref' || !isVariable(side.head)) return [];
    const variable = side.head;
    if (goal.parameters.includes(variable) || (only && only !== variable)) return [];
    const barred = [variable, ...dependentsOf(context, [variable], erase)];
    return someHead(value, (head) => barred.includes(head)) ? [] : [{ variable, value, proof }];
  };
  const among = (left: Term, right: Term): Solution | undefined =>
    [...solving(left, right, proof), ...solving(right, left, reversed(proof))].sort(
      (a, b) => b.variable.order - a.variable.order,
    )[0];
  const unfolder = new Unfolder(context);
  const { left, right } = equality;
  return among(left, right) ?? among(unfolder.term(left), unfolder.term(right));
}

/** Takes constructors off both sides of equations. */
export class Decomposer {
  private readonly constructors = new Map<Head, Constructor | undefined>();
  private readonly unfolder: Unfolder;
  private readonly byProjection: Injectivity;

  constructor(private readonly context: Context) {
    this.unfolder = new Unfolder(context);
    this.byProjection = new Injectivity(context, []);
  }

  /** The constructor that both sides compute to, with the equation in that form. */
  exposed({ left, right, proof }: Equality): (Equality & { shared: Constructor }) | undefined {
    [left, right] = [this.constructorForm(left), this.constructorForm(right)];
    const shared = headOf(left) === headOf(right) && this.constructorNamed(headOf(left));
    return shared ? { left, right, proof, shared } : undefined;
  }

  /** An equation for each relevant field; nothing if the constructor is not seen to be injective. */
  fieldsOf(whole: Equality & { shared: Constructor }): Equality[] | undefined {
    const [ours, theirs] = [applicationOf(whole.left).args, applicationOf(whole.right).args];
    const first = ours.length - whole.shared.fields.filter(({ erased }) => !erased).length;
    if (first < 0 || ours.length !== theirs.length) return undefined;
    const by = (injectivity: Injectivity): Equality[] | undefined => {
      const found = injectivity.fieldsOf(whole);
      const fields = ours.slice(first).map((left, i): Equality | undefined => {
        const right = theirs[first + i]!;
        if (left === right) return { left, right, proof: () => build.beta() };
        return found.find((each) => each.left === left && each.right === right);
      });
      return fields.every((field) => field !== undefined) ? fields : undefined;
    };
    const { context } = this;
    const lemmas = (): Injectivity =>
      new Injectivity(context, new Lemmas(context).equationsAbout(new Set([whole.shared.head])));
    return by(this.byProjection) ?? by(lemmas());
  }

  private constructorNamed(head: Head | undefined): Constructor | undefined {
    if (head && !this.constructors.has(head)) {
      const siblings = datatypeOfConstructor(this.context, head)?.constructors;
      this.constructors.set(
        head,
        siblings?.find((each) => each.head === head),
      );
    }
    return head && this.constructors.get(head);
  }

  private constructorForm(term: Term): Term {
    if (this.constructorNamed(headOf(term))) return term;
    let computed = this.unfolder.term(term);
    // Computing leaves `1000 + x` as it is.
    const { fn, args } = applicationOf(computed);
    if (args.some(literalOf)) computed = this.unfolder.step(fn, args, true) ?? computed;
    const isVisible = unfoldsVisible(this.context.opacity);
    const normal = attempt(STEPS_TO_A_CONSTRUCTOR, () =>
      weakHeadNormal(computed, (head) => isVisible(head) && !this.constructorNamed(head)),
    );
    return normal ? core.apps(normal.fn, normal.args) : computed;
  }
}

/** `[name : left ≃ right = proof] - body` */
export function lemma(context: Context, name: string, equality: Equality, body: Expr): Expr {
  const proof = equality.proof(context);
  const type = write(context, core.equation(equality.left, equality.right));
  return scaffold(build.local(name, type, proof.kind === 'chi' ? proof.body : proof, body));
}

/**
 * First-order unification, with proofs. Each equation that follows from another is a lemma with a
 * name, since a proof may be needed for many hypotheses.
 */
export class EquationSolver {
  readonly solutions: Solution[] = [];
  /** The proof of the goal, if an absurd equation follows. */
  absurdity: Expr | undefined;
  private goal: Goal;
  private readonly lemmas: { variable: Head; context: Context; equality: Equality }[] = [];
  private readonly unsolved: Head[] = [];
  private readonly decomposer: Decomposer;

  constructor(
    goal: Goal,
    private readonly equations: readonly Head[],
  ) {
    this.goal = goal;
    this.decomposer = new Decomposer(goal.context);
    const pending = [...equations];
    const clash = pending.find((x) => isFalseEquation(goal.context, classifierOf(x)));
    this.absurdity = clash && build.delta(undefined, build.name(clash.name));
    while (!this.absurdity && pending.length > 0) pending.unshift(...this.step(pending.shift()!));
  }

  /** The goal, with the solutions applied and what is `spent` cleared; or its proof. */
  term(spent: readonly Head[]): Expr {
    const { goal, solutions, unsolved, equations, absurdity } = this;
    if (absurdity) return this.withLemmas(absurdity);
    const derived = this.lemmas.map(({ variable }) => variable);
    const used = [...equations, ...derived].filter((x) => !unsolved.includes(x));
    const substitution = substituted(goal, solutions, [...spent, ...used]);
    const next = goal.after(substitution)[0]!.context;

    // What is left of the equations takes over their names.
    const free = equations.filter((x) => used.includes(x)).map(({ name }) => name);
    const taken: string[] = [];
    const left = unsolved.filter((x) => derived.includes(x));
    while (taken.length < left.length) taken.push(free.shift() ?? freshName(next, 'eq', taken));
    const renamed = (body: Expr): Expr =>
      left.reduceRight(
        (inner, x, i) => scaffold(build.local(taken[i]!, undefined, build.name(x.name), inner)),
        body,
      );
    const kept = namesIn(this.withLemmas(renamed(substitution)));
    const gone = [...spent, ...solutions.map(({ variable }) => variable), ...used]
      .filter((x) => !taken.includes(x.name) && (!derived.includes(x) || kept.has(x.name)))
      .concat(left.map(({ name }) => next.lookupLocal(name)!));
    const rest = renamed(clearing(next, [...new Set(gone)]));
    return this.withLemmas(goal.continuing(substitution, () => rest));
  }

  /** Only those that are used. */
  private withLemmas(body: Expr): Expr {
    const needed = namesIn(body);
    return this.lemmas.reduceRight((inner, { variable, context, equality }) => {
      if (!needed.has(variable.name)) return inner;
      namesIn(equality.proof(context), needed);
      return lemma(context, variable.name, equality, inner);
    }, body);
  }

  /** The equations to look at in place of this one. */
  private step(equation: Head): Head[] {
    const { context } = this.goal;
    const equality = equalityBy(context, equation)!;
    const type = core.equation(equality.left, equality.right);
    if (this.solutions.some(({ variable }) => mentions(type, variable)))
      return [this.derive(this.updated(equality))];
    if (computesAlike(equality.left, equality.right, context.opacity)) return [];
    this.absurdity = fromAbsurd(context, build.name(equation.name), type);
    if (this.absurdity) return [];
    const solution = solutionOf(this.goal, equality);
    if (solution) {
      this.solutions.push(solution);
      return this.unsolved.splice(0);
    }
    const whole = this.decomposer.exposed(equality);
    const fields = whole && this.decomposer.fieldsOf(whole);
    if (!fields) this.unsolved.push(equation);
    return fields?.map((field) => this.derive(field)) ?? [];
  }

  private updated(equality: Equality): Equality {
    return this.solutions.reduce((old, { variable, value, proof: by }) => {
      const type = core.equation(old.left, old.right);
      if (!mentions(type, variable)) return old;
      const [left, right] = [
        replace(old.left, variable, value),
        replace(old.right, variable, value),
      ];
      const frame = (x: Term): Term => replace(type, variable, x);
      return { left, right, proof: (at) => guided(at, reversed(by), frame, old.proof(at)) };
    }, equality);
  }

  private derive(equality: Equality): Head {
    const { context, type } = this.goal;
    const variable = declare(freshName(context, 'e'), core.equation(equality.left, equality.right));
    this.lemmas.push({ variable, context, equality });
    this.goal = this.goal.within(context.bind(variable), type);
    return variable;
  }
}
