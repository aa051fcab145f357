// A goal as tactics see it: its type, and ways to try terms in it.

import type { Context } from '../elaborate/context.ts';
import { quote } from '../core/quote.ts';
import { Display, show } from '../elaborate/display/display.ts';
import { Failure } from '../elaborate/failure.ts';
import { type Hole, isSetAside } from '../elaborate/holes.ts';
import { infer } from '../elaborate/rules/terms.ts';
import { whnf } from '../kernel/convert.ts';
import { evaluate } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { replaceNodes } from '../meta/trees.ts';
import type { OpenGoal } from '../modules/module.ts';
import { isMisfit, Refusal, refuse, unlessMisfit } from '../meta/refusal.ts';
import { type Demand, leavingNoTrace, trial } from '../document/trial.ts';
import type { Expr } from '../syntax/tree.ts';

export class Goal {
  readonly context: Context;
  /** The term that a tactic settles on is usually the last that it tried. */
  private latest: { readonly term: Expr; readonly holes: Hole[] } | undefined;

  /** `origin` is the hole of the document that this goal is, or lies within. */
  private constructor(
    readonly origin: OpenGoal,
    private readonly demand: Demand,
  ) {
    this.context = demand.context.restart();
  }

  static of(open: OpenGoal): Goal {
    const { classifier, erasure, head } = open.hole;
    return new Goal(open, { context: open.context, classifier, erasure, isType: head.isType });
  }

  /** A goal on the way to this one. */
  within(context: Context, type: Term): Goal {
    return new Goal(this.origin, { context, classifier: evaluate(type), isType: false });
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
    return this.origin.declaration.context.variables();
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
    const { term, type } = leavingNoTrace(this.origin, () => infer(context, expr));
    return { term, type: quote(type) };
  }

  /** The holes that `term` would leave. Throws if it does not fit. */
  check(term: Expr): Hole[] {
    if (this.latest?.term !== term)
      this.latest = { term, holes: leavingNoTrace(this.origin, () => trial(this.demand, term)) };
    return this.latest.holes;
  }

  /** The goals that `term` would leave. */
  after(term: Expr): Goal[] {
    return this.holesAfter(term).map((hole) => {
      const { context, classifier, erasure, head } = hole;
      return new Goal(this.origin, { context, classifier, erasure, isType: head.isType });
    });
  }

  /** `term`, with what `next` makes of each goal that it leaves. */
  continuing(term: Expr, next: (goal: Goal, i: number, count: number) => Expr | undefined): Expr {
    const holes = this.holesAfter(term);
    const parts = this.after(term).flatMap((goal, i) => {
      const part = next(goal, i, holes.length);
      return part ? [[holes[i]!.span, part] as const] : [];
    });
    return replaceNodes(term, new Map(parts));
  }

  private holesAfter(term: Expr): Hole[] {
    return this.check(term).filter((hole) => !isSetAside(hole));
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
