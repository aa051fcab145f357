// A proof in progress, in memory: the terms that its holes have been given, and the holes left.
//
// A step elaborates its own term and no other. That is enough while the goals are independent. Where
// they are not, the term that made them is elaborated again with what has been filled in since: at
// once if something in it was let pass, and otherwise when a goal that speaks of a filled hole is next
// looked at. None of this is trusted, since the finished term is checked as a whole.

import { headsIn } from '../core/inspect.ts';
import { classifierOf, quote, termOf } from '../core/quote.ts';
import { type Demand, isVague, sturdily, trial, type Trial } from '../document/trial.ts';
import { type Hole, holeOf, isSetAside, shownHoles } from '../elaborate/holes.ts';
import { namesIn } from '../meta/trees.ts';
import { braced } from '../meta/write.ts';
import type { Draft } from '../modules/draft.ts';
import type { Expr, ExprOf, Span } from '../syntax/tree.ts';
import { holesOf, mapChildren, withChildren } from '../syntax/walk.ts';

/** A goal is known by its hole's node in the tree, which stays when that is elaborated again. */
export type GoalId = ExprOf<'hole'>;

/** The first has no goal, and its term is the draft's. */
interface Assignment {
  readonly goal: Open | undefined;
  readonly term: Expr;
  readonly before: Assignment | undefined;
  /** How many assignments it lies within. */
  readonly depth: number;
}

/** The holes that one elaboration of an assignment left. */
interface Elaboration {
  readonly of: Assignment;
  readonly ids: ReadonlyMap<Hole, GoalId>;
  /** The order of the oldest variable that it can have bound. */
  readonly since: number;
}

/** A hole that a goal speaks of. */
interface Need {
  readonly hole: Hole;
  readonly from: Elaboration;
}

class Open {
  private found: readonly Need[] | undefined = undefined;

  constructor(
    readonly id: GoalId,
    readonly hole: Hole,
    readonly from: Elaboration,
    /** What must be elaborated again to tell whether a filling fits. */
    readonly guard: Assignment | undefined,
  ) {}

  /** Outermost first. */
  get needs(): readonly Need[] {
    return (this.found ??= [...(this.from.of.goal?.needs ?? []), ...this.neededSiblings()]);
  }

  private neededSiblings(): Need[] {
    const { from, hole } = this;
    if (from.ids.size < 2) return [];
    const own = hole.context.variables().filter(({ order }) => order >= from.since);
    const terms = [
      hole.classifier && quote(hole.classifier),
      hole.erasure,
      ...own.flatMap((x) => [
        x.classifier && classifierOf(x),
        x.definition && termOf(x.definition),
      ]),
    ];
    const holes = terms.flatMap((term) => (term ? headsIn(term, from.since) : [])).map(holeOf);
    return [...new Set(holes)].flatMap((each) =>
      each && each !== hole && from.ids.has(each) ? { hole: each, from } : [],
    );
  }
}

/** Up to this many goals are sought one by one, which is quicker than making a set. */
const FEW = 100;

export class ProofState {
  private constructor(
    readonly draft: Draft,
    private readonly root: Assignment,
    private readonly latest: Assignment,
    /** In the order of the tree. */
    private readonly open: readonly Open[],
    /** The nodes that have been goals, in this state or in any other with the same root. */
    private readonly seen: WeakSet<GoalId>,
    // A step works these two out from the last, so that it looks at no other goal among thousands.
    private readonly ids: readonly GoalId[] = open.map(({ id }) => id),
    readonly hasSetAside = open.some(({ hole }) => isSetAside(hole)),
  ) {}

  /** `ids` gives each hole of the draft, in order, its node in `tree`. */
  static of(draft: Draft, ids: ReadonlyMap<Hole, GoalId>, tree: Expr = draft.tree): ProofState {
    const root = { goal: undefined, term: tree, before: undefined, depth: 0 };
    const open = opened({ of: root, ids, since: 0 }, draft.outcome.isProvisional);
    return new ProofState(draft, root, root, open, new WeakSet());
  }

  /** Those that are set aside too. */
  get holes(): Map<Hole, GoalId> {
    return new Map(this.open.map(({ hole, id }) => [hole, id]));
  }

  get goals(): GoalId[] {
    const { holes } = this;
    return shownHoles([...holes.keys()]).map((hole) => holes.get(hole)!);
  }

  shownAmong(ids: readonly GoalId[]): GoalId[] {
    if (ids.length === 0) return [];
    const shown = this.hasSetAside ? this.goals : this.ids;
    const many = ids.length > FEW && new Set(shown);
    return [...new Set(ids)].filter((id) => (many ? many.has(id) : shown.includes(id)));
  }

  isOpen(id: GoalId): boolean {
    return this.ids.includes(id);
  }

  /** Whether no hole has been filled since `earlier`. */
  isAt(earlier: ProofState): boolean {
    return this.latest === earlier.latest;
  }

  /** It may be out of date, unless this state is `refreshed` for it. */
  holeOf(id: GoalId): Hole {
    return this.find(id).hole;
  }

  /** `tree`, or else the whole draft, with each filled hole replaced by its term. */
  instantiated(tree: Expr = this.root.term): Expr {
    const terms = new Map<Span, Expr>();
    for (let each = this.latest; each.goal; each = each.before!) terms.set(each.goal.id, each.term);
    const visit = (expr: Expr): Expr =>
      terms.has(expr) ? visit(terms.get(expr)!) : withChildren(expr, visit);
    return visit(tree);
  }

  /** The same proof, in which the goal speaks of no hole that has been filled. */
  refreshed(id: GoalId): ProofState {
    const stale = this.find(id).needs.find(({ hole, from }) => !this.isOpen(from.ids.get(hole)!));
    return stale ? this.elaboratedAgain(stale.from.of).refreshed(id) : this;
  }

  /**
   * Fills a goal, and gives the holes of the term. `attempt` tries a term in that goal. Throws if it
   * does not fit there, or in the term around it.
   */
  assigned(
    id: GoalId,
    term: Expr,
    attempt: (term: Expr) => Trial,
  ): { state: ProofState; made: GoalId[] } {
    const goal = this.find(id);
    term = braced(goal.hole.context, term);
    // A term that the user wrote may be given to many goals, or have one hole for many binders.
    if (!attempt(term).holes.every(({ span }) => !this.seen.has(span) && this.seen.add(span)))
      term = withOwnHoles(term);
    const { holes, isProvisional, since } = attempt(term);
    const latest = { goal, term, before: this.latest, depth: depthOf(goal) + 1 };
    const ids = new Map(holes.map((hole) => [hole, hole.span]));
    const made = opened({ of: latest, ids, since }, isProvisional);
    const at = this.ids.indexOf(id);
    const open = this.open.toSpliced(at, 1, ...made);
    const left = this.ids.toSpliced(at, 1, ...ids.values());
    const isPlain = !left.includes(id) && !this.hasSetAside && !holes.some(isSetAside);
    const others = isPlain ? open : open.filter((each) => each.id !== id);
    const known: [GoalId[]?, boolean?] = isPlain ? [left, false] : [];
    const state = new ProofState(this.draft, this.root, latest, others, this.seen, ...known);
    const doubts = [
      goal.guard,
      isProvisional ? goal.needs[0]?.from.of : undefined,
      callsItself(goal.hole, term) ? this.root : undefined,
    ].filter((each) => each !== undefined);
    const [outermost] = doubts.sort((a, b) => a.depth - b.depth);
    return { state: outermost ? state.elaboratedAgain(outermost) : state, made: [...ids.values()] };
  }

  /** Fills several holes at once, with terms that may fit only together. */
  assignedAll(terms: ReadonlyMap<GoalId, Expr>): ProofState {
    let { latest } = this;
    for (const [id, term] of terms) {
      const goal = this.find(id);
      latest = {
        goal,
        term: braced(goal.hole.context, term),
        before: latest,
        depth: depthOf(goal) + 1,
      };
    }
    const state = new ProofState(this.draft, this.root, latest, this.open, this.seen);
    return state.elaboratedAgain(this.root);
  }

  private find(id: GoalId): Open {
    return this.open[this.ids.indexOf(id)]!;
  }

  private elaboratedAgain(assignment: Assignment): ProofState {
    const { goal } = assignment;
    const tree = this.instantiated(assignment.term);
    const { holes, isProvisional, since } = sturdily(
      tree,
      (each) =>
        goal
          ? trial(demandOf(goal.hole, this.draft), each)
          : { ...this.draft.check(each), since: 0 },
      (result) => result.holes.some(isVague),
    );
    const nodes = holesOf(tree);
    const ids = new Map(
      nodes.flatMap((node) => holes.filter(({ span }) => span === node).map((x) => [x, node])),
    );
    const again = opened({ of: assignment, ids, since }, isProvisional);
    // The holes of one term stand together.
    const isWithin = ({ id }: Open): boolean => !goal || nodes.some((node) => node === id);
    const at = Math.max(this.open.findIndex(isWithin), 0);
    const open = this.open.filter((each) => !isWithin(each)).toSpliced(at, 0, ...again);
    return new ProofState(this.draft, this.root, this.latest, open, this.seen);
  }
}

const depthOf = (goal: Open): number => goal.from.of.depth;

function opened(from: Elaboration, isProvisional = false): Open[] {
  const holes = [...from.ids.keys()];
  const guard = isProvisional || holes.some(({ head }) => head.isType) ? from.of : undefined;
  return holes.map((hole) => new Open(from.ids.get(hole)!, hole, from, guard));
}

export function demandOf({ context, classifier, erasure, head }: Hole, draft: Draft): Demand {
  const { scope, job } = draft.context;
  return {
    context: context.restart(scope, job.holeNumbers),
    classifier,
    erasure,
    isType: head.isType,
  };
}

/** Only the whole definition can tell whether a recursive call decreases. */
function callsItself({ context: { recursion } }: Hole, term: Expr): boolean {
  const names = recursion && namesIn(term);
  return !!recursion?.members.some(({ name }) => names!.has(name.text));
}

const withOwnHoles = (expr: Expr): Expr =>
  expr.kind === 'hole' ? { ...expr } : mapChildren(expr, withOwnHoles);
