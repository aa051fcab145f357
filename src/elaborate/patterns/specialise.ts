// Splitting a variable, and specialisation by unification (Goguen, McBride and McKinna): the
// equations between indices are solved by substitution, injectivity and conflict. Each step gives
// the next refinement at once, and its part of the proof only when that is asked for.

import { applicationOf, headOf, spineOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { fieldAt, type Occurrence } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { mentions } from '../../core/inspect.ts';
import { annotate, classifierOf, lambdas } from '../../core/quote.ts';
import { abstract, declare, mapChildren, substitute } from '../../core/substitute.ts';
import { convertsWithin } from '../../core/values.ts';
import type { Term, TermOf } from '../../kernel/term.ts';
import { checkErased } from '../../kernel/typing.ts';
import type { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { kernelAccepts } from '../infer/matcher.ts';
import type { Eliminating, Elimination } from './elimination.ts';
import { afresh, type Judgement, statementOf } from './lemmas.ts';
import {
  constructed,
  type Constructed,
  injected,
  isFalseEquation,
  projected,
} from './no-confusion.ts';
import { forAll, generalised, instantiated, type Refinement } from './refinement.ts';

/** What is to be proved, as it reads under a refinement. */
export type Goal = (refinement: Refinement) => Judgement;

export interface Specialised {
  /** Nothing if the case cannot arise. */
  readonly refinement: Refinement | undefined;
  /** The proof before the step, from the one after it if there is any. */
  readonly prove: (goal: Goal, rest: Term | undefined) => Term;
}

/** Indices that take longer to compare are left as an equation. */
const STEPS_TO_COMPARE = 100_000;

const followedBy = (first: Specialised, second: Specialised): Specialised => ({
  refinement: second.refinement,
  prove: (goal, rest) => first.prove(goal, second.prove(goal, rest)),
});

const bound = (variables: readonly Head[]): Head[] => variables.filter((x) => !x.definition);

export class Split<E extends Eliminating = Elimination> {
  private readonly targets: readonly Term[];
  /** For each index and the subject, the variable that the motive abstracts; else an equation. */
  private readonly direct: readonly (Head | undefined)[];
  private readonly dependents: readonly Head[];

  constructor(
    private readonly context: Context,
    private readonly before: Refinement,
    private readonly occurrence: Occurrence,
    readonly elimination: E,
  ) {
    this.targets = [...elimination.indices, before.valueOf(occurrence)!];
    const { parameters } = elimination;
    const variables = this.targets.map((target) => before.flexible(target));
    const free = variables.map((x, i) => {
      const held = x && variables.indexOf(x) === i ? [x, ...before.dependents([x])] : undefined;
      const isFixed = held?.some((y) => parameters.some((parameter) => mentions(parameter, y)));
      return isFixed === false ? x : undefined;
    });
    // Types have no equations, so an index that is a type is refined only if it is a variable.
    this.direct = free.every(Boolean) ? free : free.map((x) => (x?.isType ? x : undefined));
    this.dependents = before.dependents(this.direct.filter((x) => x !== undefined));
  }

  get constructors(): readonly Head[] {
    return this.elimination.constructors;
  }

  private at(before: Refinement, targets: readonly Term[]): [Refinement, Head[], Head[]] {
    const values = new Map(this.direct.flatMap((x, i) => (x ? [[x, targets[i]!] as const] : [])));
    const { refinement, copies } = before.substituted(values, this.dependents);
    bound(this.dependents).forEach((x, i) => values.set(x, copies[i]!.term));
    const equations = this.equated().map((i) =>
      declare('_', core.equation(substitute(this.targets[i]!, values), targets[i]!), true),
    );
    return [refinement, copies, equations];
  }

  private equated(): number[] {
    return this.targets.flatMap((target, i) =>
      this.direct[i] || core.isTypeTerm(target) ? [] : i,
    );
  }

  /** The case at `position` of the eliminator, which is for the constructor `index` of its variants. */
  branch(position: number, index: number): Specialised {
    const { occurrence } = this;
    const arm = this.elimination.arm(position);
    const fields = arm.variables.map((x, i) => {
      const field = arm.fields.indexOf(x);
      return [x, fieldAt(occurrence, index, field < 0 ? -1 - i : field)] as const;
    });
    const [narrowed, copies, equations] = this.at(this.before.with(fields), arm.targets);
    const added = equations.map((e, i) => [e, `${occurrence}/${index}=${i}`] as const);
    const refinement = narrowed.with(added, [...narrowed.equations, ...added.map(([, at]) => at)]);
    const prove: Specialised['prove'] = (_, rest) =>
      lambdas(arm.binders, generalised([...copies, ...equations], rest!));
    return followedBy({ refinement, prove }, solve(this.context, refinement));
  }

  prove(goal: Goal, branches: readonly Term[]): Term {
    const motive = (targets: Head[]): Term => {
      const [refinement, copies, equations] = this.at(this.before, core.termsOf(targets));
      return forAll([...copies, ...equations], statementOf(goal(refinement)));
    };
    const applied = this.elimination.apply(this.targets.at(-1)!, motive, branches);
    const reflexivity = this.equated().map(() => core.beta());
    const proof = core.erasedApps(instantiated(applied, bound(this.dependents)), reflexivity);
    return afresh(goal(this.before), proof);
  }
}

function solve(context: Context, refinement: Refinement): Specialised {
  for (const at of refinement.equations) {
    const step = stepOn(context, refinement, at);
    if (step) return step.refinement ? followedBy(step, solve(context, step.refinement)) : step;
  }
  return { refinement, prove: (_, rest) => rest! };
}

function stepOn(context: Context, before: Refinement, at: Occurrence): Specialised | undefined {
  const { term: proof, type } = before.known.get(at)!;
  const { left, right } = type as TermOf<'equation'>;
  if (convertsWithin(STEPS_TO_COMPARE, left, right, context.opacity))
    return { refinement: before.settled(at, false), prove: (_, rest) => rest! };
  return (
    substitution(context, before, at, right, left, core.symmetry(proof)) ??
    substitution(context, before, at, left, right, proof) ??
    injection(context, before, at) ??
    (isFalseEquation(context, type)
      ? { refinement: undefined, prove: () => core.delta(proof) }
      : undefined)
  );
}

/** `proof` is of `{side ≃ value}`. */
function substitution(
  context: Context,
  before: Refinement,
  at: Occurrence,
  side: Term,
  value: Term,
  proof: Term,
): Specialised | undefined {
  // An index such as `0 + n` is a variable too, once it is computed.
  const x = [side, ...applicationOf(side).args]
    .map((part) => before.flexible(part))
    .find(
      (each) => each && !each.isType && convertsWithin(STEPS_TO_COMPARE, side, each.term, null),
    );
  if (!x) return undefined;
  const equation = headOf(before.valueOf(at)!)!;
  const dependents = before.dependents([x], [equation]);
  if ([x, ...dependents].some((y) => mentions(value, y))) return undefined;
  // An index that stayed unsolved may leave the value at another type, and then it is cast.
  const type = x.classifier!;
  const fits = kernelAccepts(context, value, (kernel) => checkErased(kernel, value, type));
  const typed = fits ? annotate(value, type) : core.phi(proof, x.term, erase(value), true);
  const { refinement, copies } = before
    .settled(at, !fits)
    .substituted(new Map([[x, typed]]), dependents, fits ? [] : [x]);
  const prove: Specialised['prove'] = (goal, rest) => {
    const same = before.substituted(new Map(), dependents);
    const general = forAll(same.copies, statementOf(goal(same.refinement)));
    const rewritten = core.rho(proof, abstract(erase(general), x), generalised(copies, rest!));
    if (copies.length === 0) return rewritten;
    return instantiated(core.chi(general, rewritten), bound(dependents));
  };
  return { refinement, prove };
}

/**
 * A call that computes to the constructor of `like`, as `suc m + n` does. Its fields must read well,
 * so they are sought among its parts, and among the same call on a field of an argument.
 */
function computedLike(context: Context, call: Term, like: Constructed): Constructed | undefined {
  const { fn, args } = spineOf(call);
  const withArgument = (position: number, term: Term): Term =>
    args.reduce<Term>(
      (applied, { node }, i) =>
        mapChildren(node, 0, (child) =>
          child === node.fn ? applied : i === position ? term : child,
        ),
      fn,
    );
  const candidates = args.flatMap(({ argument, erased }, i) => {
    const fields = erased
      ? []
      : (constructed(context, argument)?.fields ?? []).map(({ term }) => term);
    return erased ? [] : [argument, ...fields, ...fields.map((field) => withArgument(i, field))];
  });
  const fields = like.fields.map((_, field) => {
    const projection = projected(like, field, erase(call));
    return candidates.find((each) => convertsWithin(STEPS_TO_COMPARE, projection, each, null));
  });
  if (like.variants.kleene || fields.length === 0 || fields.includes(undefined)) return undefined;
  return { ...like, fields: like.fields.map(({ type }, i) => ({ term: fields[i]!, type })) };
}

function injection(context: Context, before: Refinement, at: Occurrence): Specialised | undefined {
  const { term: proof, type } = before.known.get(at)!;
  const { left, right } = type as TermOf<'equation'>;
  const theirs = constructed(context, right);
  const ours = theirs && (constructed(context, left) ?? computedLike(context, left, theirs));
  if (!ours || ours.variants !== theirs?.variants || ours.index !== theirs.index) return undefined;
  const parts = ours.fields.map(({ term: a }, field) => {
    const b = theirs.fields[field]!.term;
    const prove = (): Term => injected(context, proof, left, ours, theirs, field);
    return { variable: declare('_', core.equation(a, b), true), at: `${at}.${field}`, prove };
  });
  const equations = before.equations.flatMap((each) =>
    each === at ? parts.map((p) => p.at) : each,
  );
  return {
    refinement: before.with(
      parts.map(({ variable, at }) => [variable, at]),
      equations,
    ),
    prove: (_, rest) =>
      parts.reduceRight(
        (body, { variable, prove }) =>
          core.letIn(true, 'e', classifierOf(variable), prove(), abstract(body, variable)),
        rest!,
      ),
  };
}
