// A goal and its hypotheses as plain data, with their terms printed.

import { equation, isTypeTerm } from '../core/build.ts';
import { headsIn } from '../core/inspect.ts';
import { quote, termOf } from '../core/quote.ts';
import type { Context } from '../elaborate/context.ts';
import { caseNameOf } from '../elaborate/datatypes/cases.ts';
import { Display } from '../elaborate/display/display.ts';
import { displayClassifier } from '../elaborate/display/legible.ts';
import { unlessThrown } from '../elaborate/failure.ts';
import { type Condition, isUnknown } from '../elaborate/holes.ts';
import { explicitHypotheses, readableHypotheses } from '../elaborate/hypotheses.ts';
import type { Scope } from '../elaborate/scope.ts';
import { OutOfFuel, withBudget } from '../kernel/budget.ts';
import { isGlobal } from '../kernel/definitions.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { printExpr } from '../print/print.ts';
import type { Expr } from '../syntax/tree.ts';
import { isOverflow } from './limits.ts';
import { nameOf, type OpenGoal } from './module.ts';

export interface Hypothesis {
  name: string;
  type: string;
  erased: boolean;
  /** For a local definition. */
  value?: string;
  /** The value is a proof, a recursive call or a restatement, which the faces leave out. */
  proof?: true;
  /** The faces leave it out. */
  hidden?: true;
}

export interface Goal {
  name: string;
  definition: string;
  /** The constructors of the cases that it lies in, outermost first, as in `cons.zero`. */
  case?: string;
  type: string;
  context: Hypothesis[];
  /** The type without the annotations that it shows only so that it can be typed back. */
  brief?: string;
  /** What any filling must erase to. */
  erasure?: string;
  /** Equations that will have to hold once the hole is filled. */
  conditions?: string[];
  /** The step of a block that has failed on it, why, and its repair if `:fix` would make that next. */
  failed?: { step: string; message: string; repair?: string; waits?: true };
}

export interface GoalStyle {
  readonly width?: number;
  /** Show inferred type arguments and casts, and every variable as it is. */
  readonly explicit?: boolean;
  readonly isZeroNumeral?: boolean;
}

/** Shared subterms can make a type too large to write out. */
const STEPS_TO_SHOW = 2_000_000;

function unlessTooLarge<T>(work: () => T): T | undefined {
  const isLimit = (error: unknown): boolean => error instanceof OutOfFuel || isOverflow(error);
  return unlessThrown(isLimit, () => withBudget(STEPS_TO_SHOW, work));
}

function printed(
  context: Context,
  style: GoalStyle,
  term: () => Term,
  isClassifier = false,
): string {
  const { width = Infinity, explicit = false, isZeroNumeral = false } = style;
  const tree = (): Expr =>
    isClassifier && !explicit
      ? displayClassifier(context, term(), isZeroNumeral)
      : new Display(context, { explicit, isZeroNumeral }).expr(term());
  return unlessTooLarge(() => printExpr(tree(), { width })) ?? '(too large to show)';
}

export const labelOf = ({ hole, context }: OpenGoal): string => `?${context.labelOf(hole) ?? ''}`;

const describeType = (
  { hole, context }: Pick<OpenGoal, 'hole' | 'context'>,
  style: GoalStyle = {},
): string =>
  hole.classifier ? printed(context, style, () => quote(hole.classifier!), true) : UNTYPED;

/** As `describeGoal` has it, where a hypothesis may decide how `zero` is shown. */
export function goalTypeOf(open: OpenGoal): string {
  const type = describeType(open);
  return type.includes('zero') ? describeGoal(open).type : type;
}

interface Printed {
  /** The variables and holes whose names it shows. */
  readonly locals: readonly Head[];
  readonly scope: Scope;
  readonly key: string;
  readonly entry: Hypothesis;
}

/** Goals share most of their variables, with one another and with the goals before a step. */
const printings = [new WeakMap<Head, Printed>(), new WeakMap<Head, Printed>()] as const;

function describeContext({ hole, context }: OpenGoal, style: GoalStyle): Hypothesis[] {
  const { scope } = context;
  const printedHypotheses = printings[style.isZeroNumeral ? 1 : 0];
  const hypotheses =
    (!style.explicit && unlessTooLarge(() => readableHypotheses({ ...hole, context }))) ||
    explicitHypotheses(context);
  const display = new Display(context);
  const shownName = (head: Head): string | undefined =>
    isUnknown(head) ? head.hole && context.labelOf(head.hole) : display.nameOf(head);
  const hiding = hypotheses.map(({ variable }) => variable.name).filter((x) => scope.lookup(x));
  const setting = `${style.width} ${style.explicit} ${hiding.join(' ')}`;

  return hypotheses.map(({ variable, type, value, isProof, isHidden }) => {
    const keyOf = (locals: readonly Head[]): string =>
      `${setting} ${type === variable.classifier} ${!value} ${isHidden} ${locals.map(shownName).join(' ')}`;
    const known = printedHypotheses.get(variable);
    if (known?.scope === scope && known.key === keyOf(known.locals)) return known.entry;
    const entry: Hypothesis = {
      name: display.nameOf(variable),
      type: type ? printed(context, style, () => quote(type), !isHidden) : UNTYPED,
      erased: variable.erased,
      ...(value && { value: printed(context, style, () => termOf(value)) }),
      ...(isProof && { proof: true }),
      ...(isHidden && { hidden: true }),
    };
    const locals = unlessTooLarge(() =>
      [variable.term, type && quote(type), value && termOf(value)]
        .flatMap((term) => (term ? headsIn(term) : []))
        .filter((head) => !isGlobal(head)),
    );
    if (locals) printedHypotheses.set(variable, { locals, scope, key: keyOf(locals), entry });
    return entry;
  });
}

/** Whether it has both `zero` and a numeral. One with no numeral keeps the name that was written. */
function mixesZeros({ type, context }: Goal): boolean {
  const texts = [type, ...context.flatMap((x) => (x.hidden ? [] : [x.type, x.value ?? '']))];
  return [/\bzero\b/, /(?:^|[\s([{])\d/].every((word) => texts.some((text) => word.test(text)));
}

export function describeGoal(open: OpenGoal, style: GoalStyle = {}): Goal {
  const { hole, context, declaration } = open;
  const { classifier, erasure, conditions } = hole;
  const shown = (term: () => Term): string => printed(context, style, term);
  const caseName = unlessTooLarge(() => caseNameOf(context));
  const goal: Goal = {
    name: labelOf(open),
    definition: nameOf(declaration.syntax) ?? '',
    ...(caseName !== undefined && { case: caseName }),
    type: describeType(open, style),
    context: describeContext(open, style),
  };
  if (!style.isZeroNumeral && mixesZeros(goal))
    return describeGoal(open, { ...style, isZeroNumeral: true });
  const brief = classifier && shown(() => quote(classifier));
  if (brief && brief !== goal.type) goal.brief = brief;
  if (erasure) goal.erasure = shown(() => erasure);
  if (conditions.length > 0) {
    const describe = ({ left, right }: Condition): string =>
      isTypeTerm(left)
        ? `${shown(() => left)} = ${shown(() => right)}`
        : shown(() => equation(left, right));
    goal.conditions = [...new Set(conditions.map(describe))];
  }
  return goal;
}

/** Stands for the type of a term that needs none. */
const UNTYPED = '_';
