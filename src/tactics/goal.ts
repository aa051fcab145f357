// A goal as tactics see it: its type, and ways to try terms in it.

import { lambdas, quantify, quote } from '../core/quote.ts';
import { type Demand, trial, type Trial } from '../document/trial.ts';
import type { Context } from '../elaborate/context.ts';
import { Display, show } from '../elaborate/display/display.ts';
import { Failure, unlessFaulty, unlessUninferable } from '../elaborate/failure.ts';
import { type Hole, isSetAside } from '../elaborate/holes.ts';
import { infer } from '../elaborate/rules/terms.ts';
import { whnf } from '../kernel/convert.ts';
import { evaluate } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { isMisfit, Refusal, refuse, unlessMisfit } from '../meta/refusal.ts';
import { scaffold } from '../meta/scaffold.ts';
import { replaceNodes } from '../meta/trees.ts';
import { write, writeType } from '../meta/write.ts';
import * as build from '../syntax/build.ts';
import type { Expr } from '../syntax/tree.ts';
import { holesOf } from '../syntax/walk.ts';
import { demandOf, type GoalId, type ProofState } from './state.ts';

export class Goal {
  readonly context: Context;
  /** The term that a tactic settles on is usually the last that it tried. */
  private latest: { readonly term: Expr; readonly trial: Trial } | undefined;

  /** `id` is the goal of `state` that this one is, or lies within. */
  private constructor(
    readonly state: ProofState,
    readonly id: GoalId,
    private readonly demand: Demand,
  ) {
    this.context = demand.context.restart();
  }

  static of(state: ProofState, id: GoalId): Goal {
    return new Goal(state, id, demandOf(state.holeOf(id), state.draft));
  }

  /** The goal of a hole that is not yet one of the state's. */
  at(hole: Hole): Goal {
    return new Goal(this.state, this.id, demandOf(hole, this.state.draft));
  }

  /** A goal on the way to this one. */
  within(context: Context, type: Term): Goal {
    const demand = { context, classifier: evaluate(type), isType: false };
    return new Goal(this.state, this.id, demand);
  }

  get type(): Term {
    const { classifier } = this.demand;
    if (classifier) return quote(classifier);
    return refuse('wrong-sort', 'This hole stands for an untyped term. Fill it with `exact`.');
  }

  /** The type with the definitions at its head unfolded. */
  get shape(): Term {
    return quote(whnf(evaluate(this.type), this.context.opacity));
  }

  /** Those of the module, which the names that it defines are applied to unseen. */
  get parameters(): Head[] {
    return this.state.draft.context.variables();
  }

  /** What the filling must erase to. */
  get erasure(): Term | undefined {
    return this.demand.erasure;
  }

  show(term: Term = this.type): string {
    return show(this.context, term);
  }

  /** A term that the user gave, and its type. It may mention erased variables. */
  infer(expr: Expr): { term: Term; type: Term } {
    const context = this.context.restart().erased();
    const { term, type } = infer(context, expr);
    return { term, type: quote(type) };
  }

  /** A lemma that is to be matched, as a function of each inferred argument that it leaves open. */
  generalized(expr: Expr): Expr {
    const isOpen = (): boolean => !unlessUninferable(() => this.infer(expr));
    if (expr.kind === 'name' || !unlessFaulty(isOpen)) return expr;
    const context = this.context.restart().erased();
    const open: Head[] = (context.job.leftOpen = []);
    const { term, type } = infer(context, expr);
    const stated = writeType(this.context, quantify(open, quote(type)));
    return scaffold(build.chi(stated, write(this.context, lambdas(open, term))));
  }

  /** Throws if `term` does not fit. */
  try(term: Expr): Trial {
    if (this.latest?.term !== term) this.latest = { term, trial: trial(this.demand, term) };
    return this.latest.trial;
  }

  /** The holes that `term` would leave. Throws if it does not fit. */
  check(term: Expr): readonly Hole[] {
    return this.try(term).holes;
  }

  /** The goals that `term` would leave, except those within its part `given`. */
  after(term: Expr, given?: Expr): Goal[] {
    return this.holesAfter(term, given).map((hole) => this.at(hole));
  }

  /** `term`, with what `next` makes of each of those goals. */
  continuing(
    term: Expr,
    next: (goal: Goal, i: number, count: number) => Expr | undefined,
    given?: Expr,
  ): Expr {
    const holes = this.holesAfter(term, given);
    const parts = holes.flatMap((hole, i) => {
      const part = next(this.at(hole), i, holes.length);
      return part ? [[hole.span, part] as const] : [];
    });
    return replaceNodes(term, new Map(parts));
  }

  private holesAfter(term: Expr, given?: Expr): Hole[] {
    const own = given ? holesOf(given) : [];
    return this.check(term).filter((hole) => !isSetAside(hole) && !own.includes(hole.span));
  }

  accepts(term: Expr): boolean {
    return unlessMisfit(() => this.check(term)) !== undefined;
  }

  /**
   * The first candidate that fits. If none does, the fault is that of the first, or `otherwise`.
   */
  first(candidates: Iterable<Expr>, otherwise?: () => never): Expr {
    let fault: unknown;
    for (const candidate of candidates) {
      try {
        this.check(candidate);
        return candidate;
      } catch (error) {
        if (!isMisfit(error)) throw error;
        fault ??= error;
      }
    }
    if (fault === undefined) otherwise?.();
    throw this.aboutHiddenVariable(fault) ?? fault;
  }

  /** A variable that is shadowed or unnamed is shown under a name that no term can use. */
  private aboutHiddenVariable(fault: unknown): Refusal | undefined {
    if (!(fault instanceof Failure) || fault.unknownName === undefined) return undefined;
    const display = new Display(this.context);
    const hidden = this.context.variables().find((x) => display.nameOf(x) === fault.unknownName);
    if (!hidden) return undefined;
    const cause = hidden.name === '_' ? 'is bound as _' : `a later ${hidden.name} hides`;
    const message =
      `${fault.unknownName} only shows a variable that ${cause}, so no term can mention it. ` +
      'Give it a name of its own where it is bound.';
    return new Refusal(fault.code, message, fault.span);
  }
}

/** For the end of a refusal, when the goal may only be hidden under binders. */
export const adviceToIntroduce = ({ type }: Goal): string =>
  type.tag === 'pi' ? '\nIntroduce its variables first, with `intros`.' : '';
