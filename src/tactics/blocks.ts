// Checking a declaration that has `by` blocks. It is elaborated with a hole for each, the steps fill
// those holes in memory, and what results is checked as if it had been written.

import { someHead } from '../core/inspect.ts';
import { classifierOf } from '../core/quote.ts';
import { type Hole, isPlaceholder } from '../elaborate/holes.ts';
import { isGlobal, isProved } from '../kernel/definitions.ts';
import { type Head, Neutral } from '../kernel/value.ts';
import { type Refusal, unlessMisfit } from '../meta/refusal.ts';
import { isBuilt, spelledOut } from '../meta/scaffold.ts';
import type { BlockTask } from '../modules/declare.ts';
import { Draft } from '../modules/draft.ts';
import {
  type Checked,
  isError,
  type Module,
  nameOf,
  type Outcome,
  type Problem,
  type Scripted,
  type Spot,
} from '../modules/module.ts';
import type { Workspace } from '../modules/workspace.ts';
import * as build from '../syntax/build.ts';
import { type Declaration, type Expr, holds, type Span } from '../syntax/tree.ts';
import { holesOf, replacedIn, withChildren } from '../syntax/walk.ts';
import type { Note } from './run.ts';
import { type Memo, SavedSteps } from './saved-steps.ts';
import { type GoalId, ProofState } from './state.ts';
import type { Ending, Happening } from './steps.ts';

/** The blocks of a declaration once they have run. */
export class BlocksRun {
  readonly state: ProofState;
  readonly log: readonly (Note | Happening)[];
  /** The holes of `syntax`, in order, and the goal that each was at the start. */
  private readonly ids: Map<GoalId, GoalId>;
  private readonly start: ProofState;
  private readonly memo: Memo;
  /** All of the declaration but its blocks. */
  private readonly outline: string;

  /** Where only steps have changed since an `earlier` run, those before them are not run again. */
  constructor(workspace: Workspace, draft: Draft, syntax: Declaration, earlier?: BlocksRun) {
    this.outline = JSON.stringify(syntax, (key, value: unknown) =>
      key === 'block' || key === 'start' || key === 'end' ? !!value : value,
    );
    const isResumed =
      earlier?.outline === this.outline &&
      earlier.start.draft.outcome.problems.length === 0 &&
      earlier.start.draft.context.scope.hasSameNames(draft.context.scope);
    this.start = isResumed
      ? earlier.start
      : ProofState.of(draft, new Map(draft.outcome.holes.map((hole) => [hole, hole.span])));
    this.start.draft.context = draft.context;
    const ids = holesOf(this.start.draft.tree);
    this.ids = new Map(holesOf(draft.tree).map((node, i) => [node, ids[i]!]));

    const steps = new SavedSteps(workspace, earlier?.memo);
    let state = this.start;
    const isMeasure = (id: GoalId): boolean =>
      state.isOpen(id) && state.holeOf(id).decreases !== undefined;
    for (const [{ block }, id] of this.ids)
      if (block && state.isOpen(id) && !isMeasure(id)) state = steps.block(state, id, block);
    // The other blocks may have made calls.
    for (const [{ block }, id] of this.ids)
      if (isMeasure(id)) state = steps.decreasing(state, id, block!);
    const refreshed = (at: ProofState, id: GoalId): ProofState =>
      unlessMisfit(() => workspace.metered(() => at.refreshed(id))) ?? at;
    this.state = [...state.holes.values()].reduce(refreshed, state);
    [this.log, this.memo] = [steps.log, steps.memo];
  }

  /** The term that each block has built. */
  terms(): Map<GoalId, Expr> {
    const blocks = [...this.ids].filter(([node]) => node.block);
    return new Map(blocks.map(([node, id]) => [node, withoutBlocks(this.state.instantiated(id))]));
  }

  /** The hole of the text that a goal lies within. */
  nodeAround(id: GoalId): GoalId {
    const isAround = (start: GoalId): boolean =>
      holesOf(this.state.instantiated(start)).includes(id);
    return [...this.ids].find(([, start]) => isAround(start))![0];
  }
}

/** A block that has made no progress is a hole like any other. */
const withoutBlocks = (expr: Expr): Expr =>
  expr.kind === 'hole' && expr.block ? build.hole() : withChildren(expr, withoutBlocks);

/** A finished declaration keeps no run, but for what its latest steps have to tell. */
export interface ScriptedRun extends Scripted {
  readonly run?: BlocksRun;
  /** By where each step starts. One that has changed nothing has no entry. */
  readonly notes?: ReadonlyMap<number, readonly Note[]>;
}

export function checkBlocks(workspace: Workspace, task: BlockTask): Outcome {
  const { context, syntax, outcome, check } = task;
  const earlier: ScriptedRun | undefined = task.earlier?.script;
  const untyped = workspace.metered(() => untypedBlock(outcome));
  if (untyped) {
    const message = 'Nothing here says what this block is to prove. Write χ T - by { … }.';
    const problem = problemOf(syntax, { code: 'cannot-infer', message, span: untyped.span });
    return {
      ...outcome,
      holes: [],
      checkpoints: undefined,
      problems: [...outcome.problems, problem],
    };
  }
  const draft = new Draft(context, syntax, outcome, check);
  const run = new BlocksRun(workspace, draft, syntax, earlier?.run);
  const endings = run.log.filter((event) => event.kind === 'ending');
  const holes = [...run.state.holes.keys()];
  const notes = task.earlier && { notes: notesIn(run.log) };
  const failed = new Map(
    endings.flatMap(({ block, failed }) =>
      failed ? [[failed.step.start, { block, ...failed }]] : [],
    ),
  );
  const written = (): Outcome => checkWritten(task, run.terms());
  if (holes.length === 0 && failed.size === 0)
    return { ...written(), script: { spots: new Map(), failures: [], ...notes } };

  const failures = [...failed.values()];
  const isPremature = workspace.metered(() => speaksOfUnfinished(outcome));
  const problems = failures.map(({ step, refusal }) =>
    problemOfStep(syntax, step, refusal, isPremature),
  );
  const { spots, places } = spotsOf(run, endings);
  const script: ScriptedRun = { spots, failures, run, ...notes };
  // A block may be part of the statement.
  const isStated = outcome.bindings.every(([, entry]) => entry.definition.head);
  const stated = isStated || failures.length > 0 ? outcome : written();
  return {
    ...run.state.draft.outcome,
    bindings: stated.bindings,
    problems: [...outcome.problems, ...problems],
    checkpoints: undefined,
    holes,
    places,
    script,
  };
}

/** Unless a plain hole may yet tell. */
function untypedBlock({ holes }: Outcome): Hole | undefined {
  if (holes.some(({ span }) => !span.block)) return undefined;
  return holes.find(
    ({ classifier }) => classifier instanceof Neutral && isPlaceholder(classifier.head),
  );
}

function checkWritten({ context, syntax, check }: BlockTask, terms: Map<GoalId, Expr>): Outcome {
  const isFaulty = ({ problems }: Outcome): boolean => problems.some(isError);
  const checked = (form: (term: Expr) => Expr): Outcome => {
    const forms = new Map([...terms].map(([node, term]) => [node, form(term)]));
    return check(context.restart(), replacedIn(syntax, forms));
  };
  let outcome = checked((term) => term);
  if (isFaulty(outcome)) outcome = [checked(spelledOut)].find((each) => !isFaulty(each)) ?? outcome;
  // What tactics wrote has no place, and nobody to be warned of it.
  const [{ start, end }] = [...terms.keys()] as [GoalId];
  const problems = outcome.problems.flatMap((problem) =>
    !isBuilt(problem) ? problem : isError(problem) ? { ...problem, start, end } : [],
  );
  const places = new Map(outcome.holes.map((hole) => [hole, { start, end }]));
  return { ...outcome, problems, places, checkpoints: undefined };
}

function speaksOfUnfinished({ bindings }: Outcome): boolean {
  const isUnfinished = (head: Head): boolean => isGlobal(head) && !isProved(head);
  const heads = bindings.flatMap(([, entry]) => entry.definition.head ?? []);
  return heads.some((head) => someHead(classifierOf(head), isUnfinished));
}

function problemOf(
  syntax: Declaration,
  { code, message, span }: Pick<Refusal, 'code' | 'message' | 'span'>,
): Problem {
  const { start, end } = span;
  return { severity: 'error', code, message, start, end, definition: nameOf(syntax) };
}

/** A step that may work once a function of the statement is finished is no error yet. */
function problemOfStep(
  syntax: Declaration,
  step: Span,
  refusal: Refusal,
  isPremature: boolean,
): Problem {
  const { code, message } = refusal;
  const span =
    refusal.span.start < refusal.span.end && holds(step, refusal.span) ? refusal.span : step;
  // A remedy speaks of the text that was blamed.
  const remedy =
    span === refusal.span || refusal.remedy?.kind === 'delete' ? refusal.remedy : undefined;
  const problem = {
    ...problemOf(syntax, { code, message, span }),
    isOfStep: true,
    ...(remedy && { remedy }),
  };
  const isSurelyWrong = code === 'syntax' || code === 'unknown-name' || remedy?.kind === 'groups';
  if (!isPremature || isSurelyWrong) return problem;
  const lead = 'This step waits, since the statement rests on something unfinished.';
  return { ...problem, severity: 'warning', code: 'unfinished', message: `${lead}\n${message}` };
}

function spotsOf(
  run: BlocksRun,
  endings: readonly Ending[],
): { spots: Map<Hole, Spot>; places: Map<Hole, Span> } {
  const holes = new Map([...run.state.holes].map(([hole, id]) => [id, hole]));
  const spots = new Map<Hole, Spot>();
  for (const { block, goals, failed } of endings) {
    const siblings = goals.flatMap((id) => holes.get(id) ?? []);
    for (const hole of siblings) spots.set(hole, { block, siblings });
    const held = failed?.goal && holes.get(failed.goal);
    if (held) spots.set(held, { block, siblings, failed: failed.step });
  }
  const places = new Map<Hole, Span>();
  for (const [id, hole] of holes) {
    const node = spots.has(hole) ? undefined : run.nodeAround(id);
    // It is set aside.
    if (node?.block) spots.set(hole, { block: node.block, siblings: [hole] });
    const spot = spots.get(hole);
    places.set(
      hole,
      spot ? (spot.failed ?? { start: spot.block.end - 1, end: spot.block.end }) : node!,
    );
  }
  return { spots, places };
}

function notesIn(log: BlocksRun['log']): Map<number, Note[]> {
  const isNote = (event: Note | Happening): event is Note =>
    event.kind === 'used' || event.kind === 'lemma';
  return new Map(
    log.flatMap((event, i) =>
      event.kind === 'step' && !event.after.state.isAt(event.before.state)
        ? [[event.step.start, log.slice(i - event.length, i).filter(isNote)]]
        : [],
    ),
  );
}

/** The run of a declaration's blocks, which for a finished one is made again. */
export function runOf(workspace: Workspace, module: Module, declaration: Checked): BlocksRun {
  const script: ScriptedRun | undefined = declaration.outcome.script;
  return (
    script?.run ??
    new BlocksRun(workspace, workspace.draftWithoutBlocks(module, declaration), declaration.syntax)
  );
}
