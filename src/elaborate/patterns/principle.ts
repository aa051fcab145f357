// `induct/f` and `cases/f`, which prove `P args (f args)` from one case for each leaf of `f`.
//
// Each is derived when it is first named, as one more function by clauses: it has the matches of `f`
// and its calls, and so it ends for the same reason. The kernel checks it like any other.

import * as core from '../../core/build.ts';
import { functions, type Principle, principles, principlesOf } from '../../core/case-tree.ts';
import { mentions, sameTerm } from '../../core/inspect.ts';
import { once } from '../../core/memo.ts';
import { classifierOf, quantify } from '../../core/quote.ts';
import { applyReducing, betaNormal, erasureOf } from '../../core/reduce.ts';
import { declare, substitute, typeApps } from '../../core/substitute.ts';
import { instantiateTelescope, openTelescope, prefixesOf } from '../../core/telescope.ts';
import { Rejection } from '../../kernel/context.ts';
import { star, type Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { nowhere } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { Failure, unlessThrown } from '../failure.ts';
import { isClaim } from '../hypotheses.ts';
import { Unifier } from '../infer/unify.ts';
import { Entry } from '../scope.ts';
import { unbilled, withOwnCaches } from '../scoped.ts';
import { Decreasing } from './decrease.ts';
import {
  checkBodies,
  defineStructurally,
  opened,
  type Opened,
  rereadBodies,
  type Stated,
} from './functions.ts';
import { Leaves, type Plan, type Subject } from './leaves.ts';
import { MeasuredRecursion } from './measure.ts';
import { measurable } from './recursion.ts';
import { WellFoundedRecursion } from './well-founded.ts';

type Manner = Pick<Plan, 'calls' | 'unfolds'>;

/** `module` holds the module's parameters. Unless `recurs`, the name in a body is an earlier one. */
export function offerPrinciples(
  module: Context,
  stated: readonly Stated[],
  heads: readonly Head[],
  recurs: boolean,
): void {
  const outside = module.restart();
  const derive = (members: readonly number[], calls: readonly Plan['calls'][]): Principle[] => {
    const parameters = outside.variables();
    const scope = (recurs ? heads.slice(0, stated.length) : []).reduce((before, head) => {
      const definition = { name: head.name, path: '', parameters, head };
      return before.with(head.name, new Entry(definition, core.termsOf(parameters)));
    }, outside.scope);
    const group = new Map(members.map((i) => [heads[i]!, stated[i]!]));
    // A Church encoding does not compute on open values, and a call under a λ may be no smaller.
    for (const manner of calls.flatMap((calls) =>
      [true, false].map((unfolds) => ({ calls, unfolds })),
    )) {
      const isFault = (error: unknown): boolean =>
        error instanceof Failure || error instanceof Rejection;
      const found = unlessThrown(isFault, () =>
        new Derivation(outside.restart(scope), group, manner).result(),
      );
      if (found) return found;
    }
    return [];
  };
  const lazily = (...args: Parameters<typeof derive>): (() => Principle[]) =>
    once(() => unbilled(() => withOwnCaches(() => derive(...args))));
  const inductions = lazily([...stated.keys()], ['all', 'outside binders']);
  stated.forEach((_, i) => {
    const analyses = lazily([i], ['none']);
    principlesOf.set(heads[i]!, (kind) => (kind === 'induct' ? inductions()[i] : analyses()[0]));
  });
}

/** Mutual functions get the same variables for the parameters that they all start with. */
function sharing(first: Stated, other: Stated): Stated {
  const prefix = ({ parameters }: Stated, count: number): Term =>
    quantify(parameters.slice(0, count), star);
  const shared = first.parameters.filter(
    ({ name }, i) =>
      other.parameters[i]?.name === name && sameTerm(prefix(first, i + 1), prefix(other, i + 1)),
  );
  const rest = instantiateTelescope(
    quantify(other.parameters, other.classifier),
    core.termsOf(shared),
  );
  const { variables, result } = [...prefixesOf(rest)][other.parameters.length - shared.length]!;
  return { ...other, parameters: [...shared, ...variables], classifier: result };
}

interface Sketch {
  readonly context: Context;
  readonly plan: Plan;
  readonly cases: ReadonlyMap<Head, string>;
  readonly changed: ReadonlySet<Head>;
}

class Derivation {
  private readonly written: ReadonlyMap<Head, Opened>;

  constructor(
    private readonly module: Context,
    private readonly group: ReadonlyMap<Head, Stated>,
    private readonly manner: Manner,
  ) {
    const [first] = group.values();
    this.written = new Map(
      [...group].map(([head, each]) => {
        const member = opened(module, sharing(first!, each));
        return [head, { ...member, body: rereadBodies.get(head) ?? member.body }];
      }),
    );
  }

  /** An argument that no match refines and no call changes stays outside the motive. */
  result(): Principle[] {
    const general = this.sketch([]);
    const all = [...this.written.values()];
    const fixed: Head[] = [];
    for (const x of all[0]!.args) {
      const isCommon = all.every(({ args }) => args.includes(x)) && !general.changed.has(x);
      if (isCommon && all[0]!.args.every((y) => fixed.includes(y) || !mentions(classifierOf(x), y)))
        fixed.push(x);
    }
    const { context, plan, cases } = fixed.length > 0 ? this.sketch(fixed) : general;
    const [premises, module] = [[...cases.keys()], context.bind(...cases.keys()).asHeader()];
    const prefix = plan.calls === 'none' ? 'cases' : 'induct';
    let used = 0;
    const again = { ...plan, caseFor: (): Head => premises[used++ % premises.length]! };
    const members = plan.subjects.map((subject): Opened => ({
      ...subject.written,
      ...subject,
      name: { ...nowhere, text: `${prefix}/${subject.head.name}` },
      written: subject.written.written,
      original: subject.written,
      elaborate: (inner) => new Leaves(again, subject).prove(inner),
    }));
    const heads =
      (prefix === 'induct' && this.byMeasure(module, members)) ||
      defineStructurally(module, members, false)!;
    const outer = this.module.variables().map(() => false);
    const described = [...this.written].map(([fn, { args }]) => ({
      fn,
      varies: [...outer, ...args.map((x) => !fixed.includes(x))],
    }));
    return heads.map((head) => {
      principles.set(head, { head, functions: described, cases: [...cases.values()] });
      return principles.get(head)!;
    });
  }

  /** States the cases, and finds which arguments change. Nothing is checked yet. */
  private sketch(fixed: readonly Head[]): Sketch {
    const parameters = this.module.variables();
    const motives: Head[] = [];
    const subjects = [...this.written].map(([head, written]): Subject => {
      const args = written.args.filter((x) => !fixed.includes(x));
      const call = [...parameters, ...written.args].reduce(
        (fn, x) => core.applyLike(x, fn, x.term, !parameters.includes(x)),
        head.term,
      );
      motives.push(
        declare('P', quantify([...args, declare('result', written.result)], star, true)),
      );
      const result = typeApps(motives.at(-1)!.term, [...core.termsOf(args), call]);
      const variable = declare(`proof/${head.name}`, quantify(args, result));
      const kept = [...parameters.filter(({ erased }) => !erased), ...measurable(written)];
      return { head, written, args, result, variable, erasure: erasedBodyOf(head, kept) };
    });
    const [cases, changed] = [new Map<Head, string>(), new Set<Head>()];
    const plan: Plan = {
      ...this.manner,
      subjects,
      parameterCount: parameters.length,
      noteChange: (x) => changed.add(x),
      caseFor(type, name) {
        const variable = declare(`case${cases.size + 1}`, type);
        cases.set(variable, name ? `${variable.name}.${name}` : variable.name);
        return variable;
      },
    };
    const context = this.module.bind(...fixed, ...motives).asHeader();
    for (const subject of subjects) {
      const inner = context.restart().bind(...subject.args);
      inner.job.provisional = true;
      new Leaves(plan, subject).prove(inner);
    }
    return { context, plan, cases, changed };
  }

  /** The calls decrease by the lemmas that were proved for the functions themselves. */
  private byMeasure(module: Context, members: readonly Opened[]): Head[] | undefined {
    const measures = [...this.group.values()].map(({ binding }) => binding.measure);
    const lemmas = [...this.group.keys()].flatMap(
      (head) => functions.get(head)?.byMeasure?.decreases ?? [],
    );
    if (lemmas.length === 0) return undefined;
    const written = new Map(members.map((x, i) => [x, measures[i] ?? measures.find(Boolean)!]));
    const recursion = new MeasuredRecursion(module.restart(), members, written);
    const { bodies, calls } = checkBodies(module, recursion, members);
    const decreasing = new Decreasing(module, recursion, calls, (context, goal) => {
      for (const lemma of lemmas) {
        const proof = instanceOf(context, lemma, goal);
        if (proof) return proof;
      }
      throw new Failure('not-decreasing', nowhere, 'No lemma shows that this call is smaller.');
    });
    const { ranking } = decreasing.defineLemmas();
    return new WellFoundedRecursion(module, recursion, bodies, decreasing).define([ranking], false);
  }
}

/** A guard hands on the recursion itself, so this converts with the call. */
function erasedBodyOf(head: Head, args: readonly Head[]): Term {
  const clauses = functions.get(head);
  if (!clauses?.knot) return betaNormal(applyReducing(erasureOf(head), core.termsOf(args)));
  const { parameters, body, knot } = clauses;
  const tied = substitute(body, new Map([[knot.variable, knot.value]]));
  return betaNormal(substitute(tied, new Map(parameters.map((x, i) => [x, args[i]!.term]))));
}

/** `lemma` applied to what is in the context, so as to prove `goal`. */
function instanceOf(context: Context, lemma: Head, goal: Term): Term | undefined {
  const unifier = new Unifier(context);
  const { variables, result } = openTelescope(classifierOf(lemma), { bind: unifier.bind });
  const known = context.variables().map((x) => [x.term, classifierOf(x)] as const);
  const fill = ([x, ...rest]: readonly Head[]): boolean => {
    if (!x || !unifier.isOpen(x)) return !x || fill(rest);
    const { mark } = unifier;
    return known.some(([term, type]) => {
      unifier.undo(mark);
      return unifier.unify(classifierOf(x), type) && unifier.unify(x.term, term) && fill(rest);
    });
  };
  // The claims determine the variables that they speak of.
  const rank = (x: Head): number => Number(!isClaim(context, classifierOf(x)));
  if (
    !unifier.unify(result, goal) ||
    !fill(variables.toReversed().sort((a, b) => rank(a) - rank(b)))
  )
    return undefined;
  return variables.reduce((fn, x) => core.applyTo(fn, x, unifier.resolve(x.term)), lemma.term);
}
