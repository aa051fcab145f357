// The queries about an expression. Each runs on one budget of fuel.

import { applicationOf } from '../core/applications.ts';
import { hasClauses } from '../core/case-tree.ts';
import { quote } from '../core/quote.ts';
import { unfoldsVisible } from '../core/reduce.ts';
import { roleOf } from '../core/roles.ts';
import type { Context } from '../elaborate/context.ts';
import { inferKind } from '../elaborate/rules/classifiers.ts';
import { infer } from '../elaborate/rules/terms.ts';
import { untyped } from '../elaborate/rules/untyped.ts';
import { wrongSort } from '../elaborate/sorts.ts';
import { shapeOf } from '../elaborate/unfolding.ts';
import { attempt, stepsLeft } from '../kernel/budget.ts';
import type { Term } from '../kernel/term.ts';
import { refuse } from '../meta/refusal.ts';
import { arityOf } from '../meta/unfolding/calls.ts';
import { Unfolder } from '../meta/unfolding/unfolder.ts';
import { abridged } from './abridge.ts';
import type { Answer, Command, CommandCall } from './command.ts';
import { measure } from './cost.ts';
import { erasedBody, smallNormalForm } from './erasure.ts';
import { ValueFolder } from './fold.ts';
import { Machine } from './machine.ts';
import { showSteps } from './steps.ts';
import { classifierFrom, programFrom, type Subject, subjectOf } from './subject.ts';

/** `:steps` needs the normal form only to learn which definitions to leave folded. */
const FUEL_FOR_CONSTRUCTORS = 500_000;

const query =
  (work: (subject: Subject, call: CommandCall) => Answer): Command['run'] =>
  (call) =>
    call.proof.workspace.metered(() => work(subjectOf(call), call));

const termQuery: typeof query = (work) =>
  query((subject, call) =>
    subject.sort === 'term'
      ? work(subject, call)
      : wrongSort(subject.context, subject.expr, 'term'),
  );

/** What is cut short would not parse, so it is no value for a recording. */
function answer(context: Context, term: Term, { width, explicit }: CommandCall): Answer {
  const { text, isWhole } = abridged(context, term, { width, explicit });
  return isWhole ? { text, value: text } : { text: `${text}\nThis is too long to show in full.` };
}

const normalForm = ({ opacity }: Context, term: Term): Term =>
  new Machine(unfoldsVisible(opacity)).normalise(term);

export const showType = query(({ context, expr, sort }, call) => {
  if (sort === 'kind') refuse('wrong-sort', 'This is a kind, and a kind has no classifier.', expr);
  const { type } = (sort === 'type' ? inferKind : infer)(context, expr);
  return answer(context, quote(type), call);
});

export const showErasure = termQuery(({ context, expr }, call) => {
  const erasure = untyped(context, expr);
  const body = expr.kind === 'name' ? erasedBody(erasure) : undefined;
  const shown = answer(context, body ?? erasure, call);
  const normal = body && smallNormalForm(context, body);
  if (!normal) return shown;
  return {
    ...shown,
    text: `${shown.text}\nwhich reduces to ${answer(context, normal, call).text}`,
  };
});

export const showValue = query((subject, call) => {
  const { context, sort } = subject;
  if (sort !== 'term') return answer(context, shapeOf(context, classifierFrom(subject)), call);
  const { erasure, type } = programFrom(subject);
  const folder = new ValueFolder(context);
  const folded = folder.fold(normalForm(context, erasure), type);
  const named = folder.showsEncoding ? computedByName(context, erasure) : undefined;
  return answer(context, named ?? folded, call);
});

/** What `simpl` would make of a term: calls that wait for a variable keep their names. */
function computedByName(context: Context, erasure: Term): Term | undefined {
  const { fn, args } = applicationOf(erasure);
  const isPlain = fn.tag === 'ref' && !roleOf(fn) && !hasClauses(fn.head);
  const isPartial = isPlain && args.length < arityOf(fn.head);
  const start = isPartial && unfoldsVisible(context.opacity)(fn.head) && erasedBody(erasure);
  return attempt(Math.floor(stepsLeft() / 2), () =>
    new Unfolder(context, 'open').term(start || erasure),
  );
}

export const showNormalForm = termQuery(({ context, expr }, call) =>
  answer(context, normalForm(context, untyped(context, expr)), call),
);

export const showReduction = termQuery((subject, { width }) => {
  const { context } = subject;
  const { erasure, type } = programFrom(subject);
  const folder = new ValueFolder(context);
  attempt(Math.min(FUEL_FOR_CONSTRUCTORS, Math.floor(stepsLeft() / 2)), () =>
    folder.fold(normalForm(context, erasure), type),
  );
  return { text: showSteps(context, erasure, folder.used, width) };
});

export const showCost = termQuery((subject) =>
  measure(subject.context, programFrom(subject).erasure),
);
