// The well-founded relation behind one measure: a value is above those of its fields that some call
// descends to. It relates untyped terms, each tagged with its datatype, so indices play no part and
// one relation serves functions on different datatypes.

import * as core from '../../core/build.ts';
import type { Variants } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { classifierOf, families, lambdas, quantify } from '../../core/quote.ts';
import { declare, typeApps } from '../../core/substitute.ts';
import { instantiateTelescope } from '../../core/telescope.ts';
import { star, type Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { variables } from './destructor.ts';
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
import { type Call, measurable } from './recursion.ts';
import { declaredTypeOf, type Descent, descentOf, type Measure } from './termination.ts';
import { auxiliary, type Link, type Ranking } from './well-founded.ts';

/** From a constructor of one sort to a field of another. */
interface Edge {
  readonly from: Variants;
  readonly index: number;
  readonly field: number;
  /** The types of the arguments that the field is given. */
  readonly domains: readonly Term[];
  readonly to: Variants;
}

/** The induction principles in scope do not reach some field. */
export class Inaccessible extends Error {}

const NONE = core.lam('n', core.lam('s', core.bound(1)));
const some = (term: Term): Term => core.lam('n', core.lam('s', core.app(core.bound(0), term)));
const unwrapped = (option: Term): Term => core.apps(option, [core.identity, core.identity]);

class ChildRelation {
  private readonly edges: Edge[] = [];
  private readonly sorts: Variants[];
  /** Of kind `Top ➔ Top ➔ ★`. */
  readonly term: Term;

  /** `paths` are the descents of the calls, each with the sort that it ends in. */
  constructor(
    private readonly context: Context,
    roots: readonly Variants[],
    paths: readonly (readonly [readonly Descent[], Variants])[],
    define: (kind: Term, body: Term) => Term,
  ) {
    for (const [steps, last] of paths)
      for (const [i, step] of steps.entries()) {
        const to = steps[i + 1]?.whole.variants ?? last;
        if (this.edgeFor(step, to) < 0) this.edges.push(newEdge(step, to));
      }
    this.sorts = [...new Set([...roots, ...this.edges.map(({ to }) => to)])];
    const [child, parent, result] = [
      declare('z', core.TOP),
      declare('t', core.TOP),
      declare('X', star),
    ];
    const body = this.edges.reduceRight((rest, edge) => {
      const args = edge.domains.map((domain) => declare('a', domain));
      const found = core.equation(this.probe(edge, parent.term, args), some(child.term));
      return core.arrow(quantify(args, core.arrow(found, result.term, true)), rest);
    }, result.term);
    const kind = core.arrow(core.TOP, core.arrow(core.TOP, star));
    this.term = define(kind, families([child, parent], quantify([result], body)));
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
        edge.domains.length === args.length,
    );
  }

  /** Computes to the child along `edge`, if the parent has one. */
  private probe({ from, index, field, to }: Edge, parent: Term, args: readonly Head[]): Term {
    const value = new Head('v');
    const found = from.analyse(value.term, (i, fields) =>
      i === index
        ? some(erase(this.tagged(to, core.apps(fields[field]!, core.termsOf(args)))))
        : NONE,
    );
    return core.apps(
      parent,
      this.sorts.map((sort) => lambdas([value], sort === from ? found : NONE)),
    );
  }

  /** The parent and the child of one step, and the proof that they are related. */
  related(step: Descent, to: Variants): Link {
    const { whole, field, args } = step;
    const childAt = (part: Term): Term => this.tagged(to, core.apps(part, args));
    const child = childAt(whole.fields[field]!.term);
    const guide = (part: Term): Term => core.equation(some(childAt(part)), some(child));
    const found = atDestructed(this.context, whole, field, guide, core.beta());
    const handlers = variables(this.edges.length, 'k');
    const chosen = core.erasedApp(core.apps(handlers[this.edgeFor(step, to)]!.term, args), found);
    const proof = core.lam('X', lambdas(handlers, chosen), true);
    return { parent: this.tagged(whole.variants, step.parent), child, proof };
  }

  private isAccessible(term: Term): Term {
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
      const handlers = this.edges.map((edge) => {
        const args = edge.domains.map((domain) => declare('a', domain));
        const found = new Head('e', { erased: true });
        if (edge.from !== sort || edge.index !== whole.index)
          return lambdas([...args, found], core.delta(found.term));
        const given = core.termsOf(args);
        const { term, type } = whole.fields[edge.field]!;
        const below = core.apps(term, given);
        const known =
          (edge.to === sort ? elimination.hypothesisFor(arm, below) : undefined) ??
          this.accessibility(below, instantiateTelescope(type(), given), edge.to, inner, depth + 1);
        const guide = (part: Term): Term =>
          this.isAccessible(this.tagged(edge.to, core.apps(part, given)));
        const proof = atDestructed(this.context, whole, edge.field, guide, known);
        const moved = rewriting(
          core.symmetry(found.term),
          (w) => this.isAccessible(unwrapped(w)),
          proof,
        );
        return lambdas([...args, found], moved);
      });
      const cases = core.apps(core.erasedApp(link.term, this.isAccessible(child.term)), handlers);
      const introduction = core.erasedApps(wellFounded('acc'), [
        this.term,
        this.tagged(sort, arm.targets.at(-1)!),
      ]);
      return core.app(introduction, lambdas([child, link], cases));
    };
    return elimination.induct(value, (x) => this.isAccessible(this.tagged(sort, x)), branch);
  }
}

/** The relation in which `calls` descend by `measure`. `module` holds its parameters alone. */
export function structuralRanking(
  module: Context,
  measure: Measure,
  calls: readonly Call[],
): Ranking {
  const pathOf = (call: Call): [Descent[], Variants] => [
    descentOf(module, call, measure)!,
    measure.get(call.callee)!.sort,
  ];
  const roots = [...measure.values()].map(({ sort }) => sort);
  const relation = new ChildRelation(module, roots, calls.map(pathOf), (kind, body) =>
    auxiliary(module, `Child/${calls[0]!.callee.name.text}`, kind, body),
  );
  return {
    relation: relation.term,
    at(member, values) {
      const { sort, position } = measure.get(member)!;
      return relation.tagged(sort, values[position]!);
    },
    accessibility(member) {
      const { sort, position } = measure.get(member)!;
      const x = measurable(member)[position]!;
      return relation.accessibility(x.term, classifierOf(x), sort);
    },
    links(call) {
      const [steps, last] = pathOf(call);
      return steps.map((step, i) => relation.related(step, steps[i + 1]?.whole.variants ?? last));
    },
  };
}

/** The relation is stated outside any function, so the types of a field's arguments must be closed. */
function newEdge(step: Descent, to: Variants): Edge {
  const { whole, field, args } = step;
  let type = declaredTypeOf(step);
  const domains = args.map(() => {
    if (type?.tag !== 'pi' || core.looseOf(type.domain) > 0) throw new Inaccessible();
    const { domain } = type;
    type = type.body;
    return domain;
  });
  return { from: whole.variants, index: whole.index, field, domains, to };
}
