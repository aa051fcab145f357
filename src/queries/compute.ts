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
import { headNamed, operationOf, truthValue } from '../meta/arithmetic.ts';
import { refuse } from '../meta/refusal.ts';
import { arityOf } from '../meta/unfolding/calls.ts';
import { Unfolder } from '../meta/unfolding/unfolder.ts';
import { isInside } from '../modules/locate.ts';
import { abridged, label, Numerals } from './abridge.ts';
import type { Answer, Command, CommandCall } from './command.ts';
import { measure } from './cost.ts';
import { erasedBody, smallNormalForm } from './erasure.ts';
import { ValueFolder } from './fold.ts';
import { type Arithmetic, Machine } from './machine.ts';
import { showSteps } from './steps.ts';
import { classifierFrom, programFrom, type Subject, subjectOf } from './subject.ts';

/** `:steps` needs the normal form only to learn which definitions to leave folded. */
const FUEL_FOR_CONSTRUCTORS = 500_000;

const FUEL_FOR_THE_ENCODING = 200_000;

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
  const folded = folder.fold(valueOf(context, erasure, call), type);
  const named = folder.showsEncoding ? computedByName(context, erasure) : undefined;
  return answer(context, named ?? folded, call);
});

/** Operations evaluate their operands, which need not end, so the encoding has a turn before and after. */
function valueOf(context: Context, erasure: Term, { proof }: CommandCall): Term {
  const encoded = (): Term => normalForm(context, erasure);
  const arithmetic = arithmeticIn(context, proof.workspace.searchPath.library);
  if (!arithmetic) return encoded();
  const machine = new Machine(unfoldsVisible(context.opacity), 'need', arithmetic);
  return (
    attempt(Math.min(FUEL_FOR_THE_ENCODING, stepsLeft() >> 2), encoded) ??
    attempt(Math.floor(stepsLeft() * 0.75), () => machine.normalise(erasure)) ??
    encoded()
  );
}

/** Only the bundled library's own definitions are taken to be what their names say. */
function arithmeticIn(context: Context, library: string): Arithmetic | undefined {
  const isBundled = (name: string): boolean =>
    isInside(library, context.scope.lookup(name)?.definition.path ?? '');
  const [zero, suc] = ['zero', 'suc'].map((name) => headNamed(context, `Data.Nat.${name}`));
  const numerals = Numerals.in(context);
  if (!zero || !suc || numerals?.zero !== zero.term || numerals.suc !== suc.term) return undefined;
  if (!['Data.Nat.suc', 'Base.Bool.true'].every(isBundled)) return undefined;
  const truths = [false, true].map((holds) => truthValue(context, holds)!);
  return {
    zero,
    suc,
    operationOf(head) {
      const operation = operationOf(context, head);
      return operation && isBundled(`${operation.module}.${head.name}`) ? operation : undefined;
    },
    truthValue: (holds) => truths[Number(holds)]!,
    numeral: (value) => label(String(value)),
  };
}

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
