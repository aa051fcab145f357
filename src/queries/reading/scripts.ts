// The part of the tree of spans that lies in `by` blocks. What a tactic writes keeps little of what
// was typed, so each argument is elaborated by itself, in the goal that its tactic met.

import { quote } from '../../core/quote.ts';
import { openTelescope } from '../../core/telescope.ts';
import type { Context } from '../../elaborate/context.ts';
import { unlessThrown } from '../../elaborate/failure.ts';
import type { Hole } from '../../elaborate/holes.ts';
import { SpanRecorder } from '../../elaborate/recorder.ts';
import { checkKind, inferKind } from '../../elaborate/rules/classifiers.ts';
import { elaborate } from '../../elaborate/rules/terms.ts';
import { sortOf } from '../../elaborate/sorts.ts';
import type { Value } from '../../kernel/value.ts';
import { asRefusal } from '../../meta/refusal.ts';
import { DEFAULT_FUEL } from '../../modules/limits.ts';
import type { Checked, Module, Outcome } from '../../modules/module.ts';
import type { Workspace } from '../../modules/workspace.ts';
import type { Block, Expr, Name, Span } from '../../syntax/tree.ts';
import { type BlocksRun, runOf } from '../../tactics/blocks.ts';
import { parseStep } from '../../tactics/parse.ts';
import type { Subgoals } from '../../tactics/run.ts';
import { patternNames, type Call, type Step } from '../../tactics/script.ts';
import type { GoalId } from '../../tactics/state.ts';
import type { Happening } from '../../tactics/steps.ts';
import { tacticNamed } from '../../tactics/table.ts';
import { type Binders, Builder, SpanNode } from './spans.ts';

const trees = new WeakMap<Outcome, SpanNode>();

/** Built when it is first asked for, and kept while the declaration's outcome is. */
export function spansOf(workspace: Workspace, module: Module, checked: Checked): SpanNode {
  if (!trees.has(checked.outcome)) {
    const context = checked.context.restart();
    const recorder = (context.job.recorder = new SpanRecorder());
    const { holes } = workspace.draftWithoutBlocks(module, checked, context).outcome;
    context.job.recorder = undefined;
    const run = holes.some(({ span }) => span.block) && runOf(workspace, module, checked);
    const builder = new ScriptBuilder(checked, recorder, workspace, run || undefined);
    trees.set(
      checked.outcome,
      workspace.metered(() => builder.build(), Math.max(workspace.fuel, DEFAULT_FUEL)),
    );
  }
  return trees.get(checked.outcome)!;
}

/** Nothing if `work` has a fault or meets a limit, as the text of a failed step may. */
export function unlessRefused<T>(workspace: Workspace, work: () => T): T | undefined {
  return unlessThrown(
    (error) => !!asRefusal(workspace, error),
    () => workspace.metered(work),
  );
}

/** Each is brought up to date with the holes that had been filled by then. */
export const holesIn = (workspace: Workspace, { state, goals }: Subgoals): Hole[] =>
  goals.map((id) => (unlessRefused(workspace, () => state.refreshed(id)) ?? state).holeOf(id));

class ScriptBuilder extends Builder {
  /** By kind and start. What follows a `;` may run many times. */
  private readonly events = new Map<string, Happening[]>();
  private readonly bindersAt = new Map<GoalId, Binders>();

  constructor(
    checked: Checked,
    recorder: SpanRecorder,
    private readonly workspace: Workspace,
    private readonly run: BlocksRun | undefined,
  ) {
    super(checked, recorder);
    for (const event of run?.log ?? []) {
      if (!('after' in event || 'block' in event)) continue;
      const { start } = 'call' in event ? event.call : 'step' in event ? event.step : event.block;
      const key = `${event.kind} ${start}`;
      this.events.set(key, [...(this.events.get(key) ?? []), event]);
    }
  }

  private eventsAt<K extends Happening['kind']>(
    kind: K,
    { start }: Span,
  ): (Happening & { kind: K })[] {
    return (this.events.get(`${kind} ${start}`) ?? []) as (Happening & { kind: K })[];
  }

  protected block(block: Block, parent: SpanNode, binders: Binders): void {
    const node = this.add('block', block, parent);
    const endings = this.eventsAt('ending', block);
    const left = (goals: readonly GoalId[]): Subgoals => {
      const { state } = this.run!;
      return { state, goals: goals.filter((id) => state.isOpen(id)) };
    };
    const hasFailed = endings.length === 0 || endings.some(({ failed }) => failed);
    node.after = hasFailed ? undefined : endings.map(({ goals }) => left(goals));
    for (const span of block.steps) {
      const step = this.add('step', span, node);
      this.passing(step, this.eventsAt('step', span));
      for (const { failed, goals } of endings)
        if (failed?.step.start === span.start)
          step.before = [left(failed.goal ? [failed.goal, ...goals] : [])];
      binders = this.entering(step, binders);
      const parsed = unlessRefused(this.workspace, () => parseStep(block, span));
      binders = this.script(parsed, step, binders);
    }
  }

  private passing(node: SpanNode, events: readonly { before: Subgoals; after: Subgoals }[]): void {
    if (events.length === 0) return;
    node.before = events.map(({ before }) => before);
    node.after = events.map(({ after }) => after);
  }

  /** Takes on the context of the node's first goal. Without one, names go by the text above. */
  private entering(node: SpanNode, binders: Binders): Binders {
    const { state, goals: [id] = [] } = node.before?.[0] ?? {};
    if (!state || !id) return binders;
    node.context = holesIn(this.workspace, { state, goals: [id] })[0]!.context;
    return this.bindersAt.get(id) ?? binders;
  }

  /** Gives the binders for what follows it. */
  private script(part: Step | undefined, step: SpanNode, binders: Binders): Binders {
    if (!part) return binders;
    switch (part.kind) {
      case 'call':
        return this.call(part, step, binders);
      case 'block':
        this.block(part.block, step, binders);
        return binders;
      case 'case':
        this.case(part, step, binders);
        return binders;
      case 'then':
        return this.script(part.second, step, this.script(part.first, step, binders));
      case 'branches':
      case 'first': {
        if (part.kind === 'branches') binders = this.script(part.first, step, binders);
        const options = part.kind === 'first' ? part.options : part.each;
        return options.map((each) => this.script(each, step, binders))[0];
      }
      default:
        return this.script(part.body, step, binders);
    }
  }

  private case(
    { label, names, block }: Step & { kind: 'case' },
    step: SpanNode,
    binders: Binders,
  ): void {
    for (const { 0: text, index } of label.text.matchAll(/[^.]+/g)) {
      const start = label.start + index;
      const end = label.text.includes('.') ? start + text.length : label.end;
      this.name(this.add('pattern', { start, end }, step), text, undefined);
    }
    const id = step.before?.[0]?.goals.find((each) => !step.after?.[0]!.goals.includes(each));
    const outer = (id && this.bindersAt.get(id)) ?? binders;
    // The goal that it works on is shown first.
    step.before = step.before?.map(({ state, goals }) => ({
      state,
      goals: goals.toSorted((a, b) => Number(b === id) - Number(a === id)),
    }));
    const inner = names.reduce<Binders>((x, name) => this.bind(name, step, x), outer);
    this.block(block, step, inner);
    const inside = step.children.at(-1)!;
    const [first] = inside.children[0]?.before ?? inside.after ?? [];
    const context = first && holesIn(this.workspace, first)[0]?.context;
    if (context) this.settle(inner, context);
  }

  private call(call: Call, step: SpanNode, outer: Binders): Binders {
    const node = this.add('tactic', call, step);
    const events = this.eventsAt('call', call);
    this.passing(node, events);
    const binders = this.entering(node, outer);
    const [met] = events[0] ? holesIn(this.workspace, events[0].before) : [];
    const { used, bound } = argumentsOf(call);
    for (const expr of used) {
      const isFilling = call.name === 'exact' || call.name === 'refine';
      const subject = met && this.introduced(expr, node, met);
      const { context } = subject?.node ?? node;
      if (step.before) this.record(context, expr, isFilling ? met?.classifier : undefined);
      this.visit(expr, node, subject ? { ...subject, outer: binders } : binders);
    }
    const own = bound.map((name) => this.bind(name, node, undefined));
    node.children.sort((a, b) => a.start - b.start);
    for (const { before, after } of events) this.passOn(node, own, before, after, outer);
    const next = events.flatMap(({ after }) => after.goals)[0];
    if (next) return this.bindersAt.get(next);
    return own.reduce<Binders>((x, binder) => ({ ...binder, outer: x }), binders);
  }

  /** The binder of a variable that the goal still quantifies, as `induction` may be given one. */
  private introduced(expr: Expr, node: SpanNode, { classifier, context }: Hole): Binders {
    if (expr.kind !== 'name' || !classifier) return undefined;
    const { text } = expr;
    if (context.lookupLocal(text) ?? context.scope.lookup(text)) return undefined;
    const opened = unlessRefused(this.workspace, () => openTelescope(quote(classifier)));
    const count = (opened?.variables.findIndex(({ name }) => name === text) ?? -1) + 1;
    if (count === 0) return undefined;
    const binder = inventedBy(node, text);
    const variables = opened!.variables.slice(0, count);
    Object.assign(binder, { context: context.bind(...variables), target: binder });
    this.refer(binder, variables.at(-1));
    return { text, node: binder, outer: undefined };
  }

  private record(outer: Context, expr: Expr, expected: Value | undefined): void {
    const context = outer.restart().erased();
    context.job.recorder = this.recorder;
    unlessRefused(this.workspace, () => {
      const sort = sortOf(context, expr) ?? 'term';
      if (sort === 'term') elaborate(context, expr, expected);
      else (sort === 'kind' ? checkKind : inferKind)(context, expr);
    });
    context.job.recorder = undefined;
  }

  /** Gives each goal that a tactic made its binders. Of those with one name, each serves one goal. */
  private passOn(
    node: SpanNode,
    own: readonly NonNullable<Binders>[],
    before: Subgoals,
    after: Subgoals,
    outer: Binders,
  ): void {
    const start = this.bindersAt.get(before.goals[0]!) ?? outer;
    const variablesOf = ({ context }: Hole): string[] =>
      context.variables().map(({ name }) => name);
    const old = new Set(variablesOf(before.state.holeOf(before.goals[0]!)));
    const served = new Map<string, number>();
    // Such as those of `refine λ x. ?`.
    const inTerms = node.references().filter(({ role }) => role === 'binder');
    holesIn(this.workspace, after).forEach((hole, i) => {
      let binders = start;
      for (const text of new Set(variablesOf(hole))) {
        const given = own.filter((binder) => binder.text === text).map(({ node }) => node);
        if (given.length === 0 && old.has(text)) continue;
        const turn = served.get(text) ?? 0;
        served.set(text, turn + 1);
        const binder =
          given[Math.min(turn, given.length - 1)] ??
          inTerms.find(({ syntax }) => (syntax as Name).text === text) ??
          inventedBy(node, text);
        if (!binder.term) this.refer(binder, hole.context.lookupLocal(text));
        if (binder.target !== binder)
          Object.assign(binder, { context: hole.context, target: binder });
        binders = { text, node: binder, outer: binders };
      }
      this.bindersAt.set(after.goals[i]!, binders);
    });
  }
}

/** It stands at the tactic's word, and is no part of the tree. */
function inventedBy({ start, syntax, context }: SpanNode, text: string): SpanNode {
  const name: Name = { text, start, end: start + (syntax as Call).name.length };
  return new SpanNode('tactic', name, undefined, context);
}

function argumentsOf(call: Call): { used: Expr[]; bound: Name[] } {
  const { names = [], hypotheses = [], generalizing = [], links = [], lemmas = [] } = call;
  const areUses = /Names$|Definitions$/.test(tacticNamed(call.name)!.shape);
  const uses = call.name === 'rename' ? 1 : areUses ? names.length : 0;
  const operators = links.map((link) => ('operator' in link ? link.operator : undefined));
  const used = [
    ...[call.type, call.term, call.using, ...lemmas.map(({ term }) => term)],
    ...links.map((link) => ('proof' in link ? link.proof : link.operand)),
    ...[...names.slice(0, uses), ...hypotheses, ...generalizing, ...operators].map(
      (name) => name && ({ ...name, kind: 'name' } as const),
    ),
  ];
  const bound = [
    ...names.slice(uses),
    ...(call.groups ?? []).flat(),
    ...(call.patterns ?? []).flatMap(patternNames),
    ...(call.equation ? [call.equation] : []),
  ];
  return {
    used: used.filter((expr) => expr !== undefined),
    bound: bound.filter(({ text }) => text !== '_'),
  };
}
