// Applying the eliminator of a type in core terms, whether it was declared or derived by hand.

import { applicationOf, headOf, lastArguments } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import type { Variants } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { memo } from '../../core/memo.ts';
import { classifierOf, families, lambdas } from '../../core/quote.ts';
import { memberOf } from '../../core/roles.ts';
import { abstract, declare, substitute } from '../../core/substitute.ts';
import { openTelescope } from '../../core/telescope.ts';
import { perBudget } from '../../kernel/budget.ts';
import type { Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import {
  type Case,
  fitScheme,
  isStructural,
  type Scheme,
  schemeOf,
} from '../datatypes/eliminators.ts';
import { encodingOf } from '../datatypes/view.ts';
import { Entry } from '../scope.ts';
import { shapeOf } from '../unfolding.ts';
import { fieldsIn } from './variants.ts';

/** One case of an eliminator, with fresh variables. */
export interface Arm {
  readonly constructor: Head;
  /** All that the case binds, in order. */
  readonly binders: readonly Head[];
  /** Those that are no induction hypotheses. */
  readonly variables: readonly Head[];
  /** Those that the constructor takes, in its order. */
  readonly fields: readonly Head[];
  /** The indices of the value that the case is for, and then that value. */
  readonly targets: readonly Term[];
  /** Each with its statement, in which `Elimination.motive` is left abstract. */
  readonly hypotheses: readonly { readonly variable: Head; readonly statement: Term }[];
}

const schemes = perBudget(() => new Map<Head, Scheme>());

export class Elimination {
  readonly constructors: readonly Head[];

  private constructor(
    private readonly eliminator: Term,
    private readonly scheme: Scheme,
    /** The parameters and indices of the type, by the binders that stand for them. */
    private readonly given: ReadonlyMap<Head, Term>,
  ) {
    this.constructors = scheme.cases.map(({ value }) => headOf(value!) ?? headOf(erase(value!))!);
  }

  /** With induction hypotheses if `recursive`, and else perhaps without. */
  static of(context: Context, type: Term, recursive: boolean): Elimination | undefined {
    const former = recursive ? headOf(shapeOf(context, type)) : undefined;
    const member = former && memberOf(former);
    if (member) return Elimination.of(context, member.inFamily(shapeOf(context, type)), true);
    const encoding = encodingOf(context, type, recursive);
    if (!encoding || encoding.kind === 'church') return undefined;
    let eliminator: Term;
    let scheme: Scheme;
    if (encoding.kind === 'declared') {
      const head = recursive ? encoding.datatype.recursor : encoding.datatype.analyser;
      eliminator = head.term;
      scheme = memo(schemes(), head, () => schemeOf(context, classifierOf(head))!);
    } else {
      const { source } = encoding;
      [eliminator, scheme] = [
        source instanceof Entry ? source.typed.term : source.term,
        encoding.scheme,
      ];
      if (!isStructural(scheme)) return undefined;
    }
    const unifier = fitScheme(context, scheme, type);
    const own = new Set([scheme.motive, scheme.subject, ...scheme.cases.map((x) => x.binder)]);
    const others = scheme.binders.filter((binder) => !own.has(binder));
    if (!unifier || others.some(({ term }) => unifier.openIn(term).length > 0)) return undefined;
    const given = new Map(others.map((binder) => [binder, unifier.resolve(binder.term)]));
    return new Elimination(eliminator, scheme, given);
  }

  get motive(): Head {
    return this.scheme.motive;
  }

  get motiveKind(): Term {
    return substitute(classifierOf(this.motive), this.given);
  }

  get indices(): Term[] {
    return this.scheme.targets.slice(0, -1).map((index) => substitute(index, this.given));
  }

  get parameters(): Term[] {
    const { targets } = this.scheme;
    return [...this.given].flatMap(([{ term }, value]) => (targets.includes(term) ? [] : [value]));
  }

  arm(position: number): Arm {
    const { variables: old, hypotheses, value, indices }: Case = this.scheme.cases[position]!;
    const renaming = new Map(this.given);
    const statements: Arm['hypotheses'][number][] = [];
    const binders = old.map((x) => {
      const type = substitute(classifierOf(x), renaming);
      const variable = declare(x.name, type, x.erased);
      if (hypotheses.has(x)) statements.push({ variable, statement: type });
      renaming.set(x, variable.term);
      return variable;
    });
    const variables = binders.filter((_, i) => !hypotheses.has(old[i]!));
    const targets = [...indices, value!].map((target) => substitute(target, renaming));
    const fields = fieldsIn(targets.at(-1)!, variables).map(({ field }) => field);
    const constructor = this.constructors[position]!;
    return { constructor, binders, variables, fields, targets, hypotheses: statements };
  }

  /** `motive` is given variables for the indices and the subject; each branch binds its arm. */
  apply(subject: Term, motive: (targets: Head[]) => Term, branches: readonly Term[]): Term {
    const { binders, cases } = this.scheme;
    const { variables } = openTelescope(this.motiveKind);
    const args = new Map([
      ...this.given,
      [this.motive, families(variables, motive(variables))],
      [this.scheme.subject!, subject],
      ...cases.map(({ binder }, i) => [binder, branches[i]!] as const),
    ]);
    return binders.reduce((fn, x) => core.applyTo(fn, x, args.get(x)!), this.eliminator);
  }

  induct(subject: Term, motive: (value: Term) => Term, branch: (arm: Arm) => Term): Term {
    const branches = this.constructors.map((_, position) => {
      const arm = this.arm(position);
      return lambdas(arm.binders, branch(arm));
    });
    return this.apply(subject, (targets) => motive(targets.at(-1)!.term), branches);
  }

  /** The hypothesis that speaks of `part`, as a proof; `part` may be a call of a field. */
  hypothesisFor({ hypotheses }: Arm, part: Term): Term | undefined {
    const { fn, args } = applicationOf(part);
    for (const { variable, statement } of hypotheses) {
      const { variables, result } = openTelescope(statement);
      const subject = headOf(result) === this.motive && applicationOf(result).args.at(-1);
      if (!subject || headOf(erase(subject)) !== headOf(fn) || variables.length !== args.length)
        continue;
      if (applicationOf(erase(subject)).args.every((arg, i) => arg === variables[i]?.term))
        return core.applyToAll(variable.term, variables, args);
    }
    return undefined;
  }
}

/** What a split needs of an elimination. */
export type Eliminating = Pick<
  Elimination,
  'constructors' | 'indices' | 'parameters' | 'arm' | 'apply'
>;

/** Each datatype that a field is nested in takes an induction of its own. */
export const DEEPEST_NESTING = 6;

/** For each type of parts that an enclosing `μ` binds, the hypothesis about all its values. */
export type Parts = ReadonlyMap<Head, { hypothesis: Head; sort: Variants }>;

export function withPartsOf(arm: Arm, sort: Variants, outer: Parts): Parts {
  const parts = new Map(outer);
  for (const { variable, statement } of arm.hypotheses) {
    const subject = openTelescope(statement).variables.at(-1);
    const former = subject && headOf(classifierOf(subject));
    if (former && arm.variables.includes(former)) parts.set(former, { hypothesis: variable, sort });
  }
  return parts;
}

export function byHypothesis(
  parts: Parts,
  value: Term,
  type: Term,
  sort: Variants,
): Term | undefined {
  const part = parts.get(headOf(type)!);
  if (part?.sort !== sort) return undefined;
  const count = openTelescope(classifierOf(part.hypothesis)).variables.length - 1;
  return core.app(core.erasedApps(part.hypothesis.term, lastArguments(type, count)), value);
}

/** `ρ`, from `{a ≃ b}` and a proof of `guide b`, for a proof of `guide a`. */
export function rewriting(proof: Term, guide: (place: Term) => Term, body: Term): Term {
  const place = new Head('z');
  return core.rho(proof, abstract(erase(guide(place.term)), place), body);
}

/** For a Church encoding: that Kleene's destructor rebuilds `value` as it was. */
export function rebuildsSame(context: Context, variants: Variants, value: Term, type: Term): Term {
  const { rebuild } = variants.kleene!;
  const elimination = Elimination.of(context, type, true)!;
  const claim = (whole: Term): Term => core.equation(rebuild(erase(whole)), erase(whole));
  return elimination.induct(value, claim, (arm) => {
    const whole = erase(arm.targets.at(-1)!);
    const parts = arm.fields.filter(({ term }) => elimination.hypothesisFor(arm, term));
    return parts.reduceRight((proof, part, i) => {
      const later = parts.slice(i + 1).map((x) => [x, rebuild(x.term)] as const);
      const guide = (place: Term): Term =>
        core.equation(substitute(whole, new Map([[part, place], ...later])), whole);
      return rewriting(elimination.hypothesisFor(arm, part.term)!, guide, proof);
    }, core.beta());
  });
}
