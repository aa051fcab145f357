// Tactics add annotations, as scaffolding, to keep goals readable and steps reliable. Once a term
// has no holes, each one that it checks without is removed. What the user wrote is left alone.

import type { Context } from '../elaborate/context.ts';
import { unlessThrown } from '../elaborate/failure.ts';
import { check as checkTerm } from '../elaborate/rules/terms.ts';
import { type Checkpoint, Tails } from '../elaborate/tails.ts';
import { attempt } from '../kernel/budget.ts';
import { Rejection } from '../kernel/context.ts';
import { isMisfit } from '../meta/refusal.ts';
import { allSettled, isBuilt, isScaffold } from '../meta/scaffold.ts';
import { sizeOf } from '../meta/trees.ts';
import { sameTree } from '../syntax/same-tree.ts';
import type { Expr, Span } from '../syntax/tree.ts';
import { childrenOf, mapChildren } from '../syntax/walk.ts';
import { withPatterns } from './patterns.ts';
import { plainerForms, polished, withoutInferable, withoutUnused } from './plainer.ts';

const STEPS_FOR_A_TRIAL = 500_000;
/** The nodes that trials may check, and so many more for each of the term's own. */
const EFFORT = 12_000;
const EFFORT_FOR_A_NODE = 15;

/** Throws if the term will not do. It may give the context whose job has the term's tails. */
type Check = (tree: Expr) => Context | undefined;

function passes(work: () => void): boolean {
  const isFault = (error: unknown): boolean => isMisfit(error) || error instanceof Rejection;
  return unlessThrown(isFault, () => attempt(STEPS_FOR_A_TRIAL, () => (work(), true))) ?? false;
}

/** For a term that is to become part of a larger one, which is tidied again. */
export const tidy = (tree: Expr, check: (tree: Expr) => unknown): Expr =>
  allSettled(new Tidier((other) => void check(other), plainerForms).run(tree));

/** For a term that goes into the text for good. */
export function finished(tree: Expr, check: Check, isProof: boolean): Expr {
  const formsOf = (expr: Expr): Expr[] => [...withPatterns(expr, isProof), ...plainerForms(expr)];
  const tidied = new Tidier(check, formsOf).run(tree);
  // A tail is tried without the kernel, which may yet refuse the whole.
  const accepted = [polished(tidied), tidied].find(
    (each) => sameTree(each, tree) || passes(() => check(each)),
  );
  return accepted ?? tidy(tree, check);
}

/** Whether a candidate will do in some place. */
type Judge = (candidate: Expr) => boolean;

class Tidier {
  private effort = 0;
  private readonly checkpoints = new Map<Span, Checkpoint | undefined>();

  constructor(
    private readonly check: Check,
    private readonly formsOf: (expr: Expr) => Expr[],
  ) {}

  run(tree: Expr): Expr {
    const hasWork = (expr: Expr): boolean =>
      isScaffold(expr) || this.formsOf(expr).length > 0 || childrenOf(expr).some(hasWork);
    if (!hasWork(tree)) return tree;
    this.effort = EFFORT + EFFORT_FOR_A_NODE * sizeOf(tree);
    const whole = this.judgeBy(this.check);
    const given = tree;
    for (const without of [withoutUnused, withoutInferable]) {
      const smaller = without(tree);
      if (sizeOf(smaller) < sizeOf(tree) && whole(smaller)) tree = smaller;
    }
    // A large term is worth a check that only finds its tails.
    if (tree === given && sizeOf(tree) > 100) whole(tree);
    return this.tidied(tree, whole);
  }

  private judgeBy(check: Check): Judge {
    return (candidate) => {
      if (this.effort <= 0) return false;
      this.effort -= sizeOf(candidate);
      let job: Context['job'] | undefined;
      if (!passes(() => (job = check(candidate)?.job))) return false;
      const warnings = [...(job?.warnings.values() ?? [])];
      if (warnings.some(({ code, span }) => code === 'unreachable' && isBuilt(span))) return false;
      for (const [tail, found] of job?.tails?.reached ?? []) this.checkpoints.set(tail, found);
      return true;
    };
  }

  /** A change within a tail needs only that tail checked again. */
  private judgeAt({ context, type }: Checkpoint): Judge {
    return this.judgeBy((candidate) => {
      const own = context.restart();
      own.job.isSilent = true;
      own.job.tails = new Tails(candidate);
      checkTerm(own, candidate, type);
      return own;
    });
  }

  /** Outermost first. */
  private tidied(expr: Expr, outer: Judge, isApplied = false): Expr {
    const checkpoint = this.checkpoints.get(expr);
    const judge = checkpoint ? this.judgeAt(checkpoint) : outer;
    // A function with only some of its arguments is no analysis, and needs its motive.
    const forms = (form: Expr): Expr[] =>
      isApplied
        ? plainerForms(form).filter((each) => each.kind !== 'match' || each.motive)
        : this.formsOf(form);
    for (let next: Expr | undefined = expr; next; next = forms(expr).find(judge)) expr = next;

    const children = childrenOf(expr);
    const rebuilt = (parts: readonly Expr[], i = 0): Expr => mapChildren(expr, () => parts[i++]!);
    children.forEach((child, i) => {
      const inPlace: Judge = (candidate) => judge(rebuilt(children.with(i, candidate)));
      children[i] = this.tidied(child, inPlace, expr.kind === 'apply' && i === 0);
    });
    return rebuilt(children);
  }
}
