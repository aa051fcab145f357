// The well-founded relation behind one measure: a value is above those of its fields that some call
// descends to. It relates untyped terms, each tagged with its datatype, so indices play no part and
// one relation serves functions on different datatypes.

import * as core from '../../core/build.ts';
import type { Variants } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { someHead } from '../../core/inspect.ts';
import { classifierOf, families, lambdas, quantify } from '../../core/quote.ts';
import { declare, substitute, typeApps } from '../../core/substitute.ts';
import { instantiateTelescope, openTelescope, supportOf, variables } from '../../core/telescope.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { star, type Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import type { Descent } from './descent.ts';
import {
  type Arm,
  byHypothesis,
  DEEPEST_NESTING,
  Elimination,
  type Parts,
  rewriting,
  withPartsOf,
} from './elimination.ts';
import { wellFounded } from './lemmas.ts';
import { atDestructed, constructedIn } from './no-confusion.ts';
import type { Link } from './well-founded.ts';

/** From a constructor of one sort to a field of another. */
interface Edge {
  readonly from: Variants;
  readonly index: number;
  readonly field: number;
  /** The arguments that the field is given. */
  readonly args: readonly Head[];
  /** The earlier fields that the types of those mention, each with its place among the kept ones. */
  readonly siblings: readonly (readonly [Head, number])[];
  readonly to: Variants;
}

/** The induction principles in scope do not reach some field. */
export class Inaccessible extends Error {}

const NONE = core.lam('n', core.lam('s', core.bound(1)));
const some = (term: Term): Term => core.lam('n', core.lam('s', core.app(core.bound(0), term)));
const unwrapped = (option: Term): Term => core.apps(option, [core.identity, core.identity]);

const calledOn = (fn: Term, { args }: Edge, values?: readonly Term[]): Term =>
  core.applyToAll(fn, args, values);

export class ChildRelation {
  private readonly edges: Edge[] = [];
  private readonly sorts: Variants[];
  /** Of kind `Top ➔ Top ➔ ★`. */
  readonly term: Term;

  constructor(
    private readonly context: Context,
    roots: readonly Variants[],
    steps: readonly (readonly [Descent, to: Variants])[],
    define: (kind: Term, body: Term) => Term,
  ) {
    for (const [step, to] of steps)
      if (this.edgeFor(step, to) < 0) this.edges.push(newEdge(context, step, to));
    this.sorts = [...new Set([...roots, ...this.edges.map(({ to }) => to)])];
    const [child, parent, result] = [
      declare('z', core.TOP),
      declare('t', core.TOP),
      declare('X', star),
    ];
    const body = this.edges.reduceRight((rest, edge) => {
      const handler = edge.siblings.reduceRight(
        (inner, [x, field]) => {
          const found = unwrapped(this.probe(edge, parent.term, (fields) => fields[field]!));
          return core.arrow(core.equation(x.term, found), inner, true);
        },
        this.handler(edge, parent.term, child.term, result.term),
      );
      return core.arrow(
        quantify(
          edge.siblings.map(([x]) => x),
          handler,
        ),
        rest,
      );
    }, result.term);
    const kind = core.arrow(core.TOP, core.arrow(core.TOP, star));
    this.term = define(kind, families([child, parent], quantify([result], body)));
  }

  /** That `result` follows if `child` is what the edge's field of `parent` gives for some arguments. */
  private handler(edge: Edge, parent: Term, child: Term, result: Term): Term {
    const found = this.probe(edge, parent, (fields) =>
      erase(this.tagged(edge.to, calledOn(fields[edge.field]!, edge))),
    );
    return quantify(edge.args, core.arrow(core.equation(found, some(child)), result, true));
  }

  /** A value as the relation sees it. It is of type `Top`. */
  tagged(sort: Variants, value: Term): Term {
    const handlers = variables(this.sorts.length, 'k');
    return core.beta(
      lambdas(handlers, core.app(handlers[this.sorts.indexOf(sort)]!.term, erase(value))),
    );
  }

  private edgeFor({ whole, field, args }: Descent, to: Variants): number {
    return this.edges.findIndex(
      (edge) =>
        edge.from === whole.variants &&
        edge.to === to &&
        edge.index === whole.index &&
        edge.field === field &&
        edge.args.length === args.length,
    );
  }

  /** Computes to some `part`, if the parent has the edge's constructor. */
  private probe({ from, index }: Edge, parent: Term, part: (fields: Term[]) => Term): Term {
    const value = new Head('v');
    const found = from.analyse(value.term, (i, fields) =>
      i === index ? some(part(fields)) : NONE,
    );
    return core.apps(
      parent,
      this.sorts.map((sort) => lambdas([value], sort === from ? found : NONE)),
    );
  }

  /** The parent and the child of one step, and the proof that they are related. */
  related(step: Descent, to: Variants): Link {
    const { whole, field, args } = step;
    const edge = this.edges[this.edgeFor(step, to)]!;
    const childAt = (part: Term): Term => this.tagged(to, calledOn(part, edge, args));
    const child = childAt(whole.fields[field]!.term);
    const guide = (part: Term): Term => core.equation(some(childAt(part)), some(child));
    const found = atDestructed(this.context, whole, field, guide, core.beta());
    const handlers = variables(this.edges.length, 'k');
    const siblings = edge.siblings.map(([, i]) => whole.fields[i]!.term);
    const handler = core.apps(handlers[this.edges.indexOf(edge)]!.term, siblings);
    const same = core.erasedApps(
      handler,
      siblings.map(() => core.beta()),
    );
    const chosen = core.erasedApp(calledOn(same, edge, args), found);
    const proof = core.lam('X', lambdas(handlers, chosen), true);
    return { parent: this.tagged(whole.variants, step.parent), child, proof };
  }

  isAccessible(term: Term): Term {
    return typeApps(wellFounded('Acc'), [this.term, term]);
  }

  /** By induction on `value`. `parts` has the hypothesis for each type of parts that a `μ` binds. */
  accessibility(
    value: Term,
    type: Term,
    sort: Variants,
    parts: Parts = new Map(),
    depth = 0,
  ): Term {
    const known = byHypothesis(parts, value, type, sort);
    if (known) return known;
    const elimination = depth < DEEPEST_NESTING && Elimination.of(this.context, type, true);
    if (!elimination || elimination.constructors.length !== sort.constructors.length)
      throw new Inaccessible();

    const branch = (arm: Arm): Term => {
      const inner = withPartsOf(arm, sort, parts);
      const whole = constructedIn(arm, sort, elimination);
      if (!whole) throw new Inaccessible();
      const [child, link] = [declare('z', core.TOP, true), new Head('c')];
      const parent = this.tagged(sort, arm.targets.at(-1)!);
      const handlers = this.edges.map((edge) => {
        const same = edge.siblings.map(() => new Head('e', { erased: true }));
        const leading = [...edge.siblings.map(([x]) => x), ...same];
        const found = new Head('e', { erased: true });
        if (edge.from !== sort || edge.index !== whole.index)
          return lambdas([...leading, ...edge.args, found], core.delta(found.term));
        const { term, type } = whole.fields[edge.field]!;
        const below = calledOn(term, edge);
        const belowType = instantiateTelescope(type(), core.termsOf(edge.args));
        const known =
          (edge.to === sort ? elimination.hypothesisFor(arm, below) : undefined) ??
          this.accessibility(below, belowType, edge.to, inner, depth + 1);
        const guide = (part: Term): Term =>
          this.isAccessible(this.tagged(edge.to, calledOn(part, edge)));
        const proof = atDestructed(this.context, whole, edge.field, guide, known);
        const moved = rewriting(
          core.symmetry(found.term),
          (w) => this.isAccessible(unwrapped(w)),
          proof,
        );
        // The arguments come at types that speak of the siblings, which equal the arm's own fields.
        const goal = this.handler(edge, parent, child.term, this.isAccessible(child.term));
        const own = edge.siblings.map(([x, i]) => [x, whole.fields[i]!.term] as const);
        const transported = own.reduceRight(
          (rest, [x], i) =>
            rewriting(
              same[i]!.term,
              (z) => substitute(goal, new Map([...own.slice(0, i), [x, z]])),
              rest,
            ),
          lambdas([...edge.args, found], moved),
        );
        return lambdas(leading, transported);
      });
      const cases = core.apps(core.erasedApp(link.term, this.isAccessible(child.term)), handlers);
      const introduction = core.erasedApps(wellFounded('acc'), [this.term, parent]);
      return core.app(introduction, lambdas([child, link], cases));
    };
    return elimination.induct(value, (x) => this.isAccessible(this.tagged(sort, x)), branch);
  }
}

/** The relation is untyped and lies outside the function, so a field's domains may mention no more. */
function newEdge(context: Context, { whole, field, args: given }: Descent, to: Variants): Edge {
  const edge = { from: whole.variants, index: whole.index, field, args: [], siblings: [], to };
  if (given.length === 0) return edge;
  const { head } = whole.variants.constructors[whole.index]!;
  const fields = openTelescope(
    instantiateTelescope(classifierOf(head), whole.parameters!),
  ).variables;
  const kept = fields.filter(({ erased }) => !erased);
  const args = openTelescope(classifierOf(kept[field]!)).variables.slice(0, given.length);
  const siblings = supportOf(args, kept);
  const known = [...context.variables(), ...siblings, ...args];
  const isStray = (x: Head): boolean => !isGlobal(x) && !known.includes(x);
  if (
    args.length < given.length ||
    [...siblings, ...args].some((x) => someHead(classifierOf(x), isStray))
  )
    throw new Inaccessible(
      "\nThe field's domain may mention only fields that are not erased, and erased parameters that no call changes.",
    );
  return { ...edge, args, siblings: siblings.map((x) => [x, kept.indexOf(x)]) };
}
