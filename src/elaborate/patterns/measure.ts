// Recursion by a measure. Each call is marked, as it is elaborated, with the goal that it decreases
// the measure. A goal is closed over what is known at the call, so its proof is a lemma by itself.

import { applicationOf, headOf, spineOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { mentions, sameTerm, someHead } from '../../core/inspect.ts';
import {
  annotate,
  annotatedFor,
  classifierOf,
  quote,
  termOf,
  type Typed,
} from '../../core/quote.ts';
import { declare, mapChildren, substitute } from '../../core/substitute.ts';
import { instantiateTelescope } from '../../core/telescope.ts';
import { convertsWithin } from '../../core/values.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term, TermOf } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import type { Expr, MeasureSyntax, Span } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { caseNameOf } from '../datatypes/cases.ts';
import { showType } from '../expect.ts';
import { Abandoned, fail } from '../failure.ts';
import { type Hole, holeOf, isUnknown, makeHole, restsOnPendingType } from '../holes.ts';
import { isClaim } from '../hypotheses.ts';
import { unusedName } from '../names.ts';
import { applyArguments } from '../rules/application.ts';
import { checkClassifier } from '../rules/classifiers.ts';
import { infer } from '../rules/terms.ts';
import { shapeOf } from '../unfolding.ts';
import { STEPS_TO_COMPARE } from './descent.ts';
import { alternativesIn } from './overlap.ts';
import { measurable, type Member, Recursion } from './recursion.ts';
import { instantiated } from './refinement.ts';

/** A type of measures, with its well-founded relation and the proof that it is one. */
interface Ordering {
  readonly type: Term;
  readonly relation: Term;
  readonly proof: Term;
}

/** What the mark of a call stands for. */
export interface Decrease {
  /** What is known at the call, as variables that the mark is applied to. */
  readonly variables: readonly Head[];
  readonly after: Term;
  readonly before: Term;
  readonly name: string | undefined;
}

function libraryTerm(context: Context, name: string, at: Span): Typed {
  const entry = context.lookupGlobal(`Data.Nat.Measure.${name}`);
  if (entry?.definition.head) return entry.typed;
  return fail('bad-measure', at, 'A measure needs the order of numbers: import Data.Nat.Arith.');
}

function orderingOf(context: Context, type: Term, at: Span): Ordering | undefined {
  const read = (proof: Term, statement: Term): Ordering | undefined => {
    const [own, relation] = applicationOf(statement).args as [Term, Term];
    const fits = convertsWithin(STEPS_TO_COMPARE, own, type, context.opacity);
    return fits ? { type: own, relation, proof } : undefined;
  };
  const less = libraryTerm(context, 'measureByLess', at);
  const plain = read(less.term, quote(less.type));
  if (plain) return plain;
  const second = applicationOf(type).args[1];
  const isFamily = second?.tag === 'family' && core.looseOf(second.body) === 0;
  const rest = second && orderingOf(context, isFamily ? second.body : second, at);
  if (!rest) return undefined;
  const pair = libraryTerm(context, 'measureByPair', at);
  return read(
    core.app(core.erasedApps(pair.term, [rest.type, rest.relation]), rest.proof),
    instantiateTelescope(quote(pair.type), [rest.type, rest.relation, rest.proof]),
  );
}

/** `fn` at the member's arguments. Its λs leave no redex, and its tuples need no annotation. */
function measureOf(module: Context, member: Member, fn: Expr): Typed {
  const args = measurable(member);
  let context = module.bind(...member.args).erased();
  const names = new Map<Head, Term>();
  for (; fn.kind === 'binder' && fn.symbol === 'λ' && names.size < args.length; fn = fn.body) {
    const type = fn.classifier && checkClassifier(context, fn.classifier);
    const x = args[names.size]!;
    if (type && !convertsWithin(STEPS_TO_COMPARE, substitute(type, names), classifierOf(x), null))
      fail(
        'bad-measure',
        fn.classifier!,
        `This argument has type ${showType(context, x.classifier!)}.`,
      );
    const variable = new Head(fn.name.text, { classifier: x.classifier, definition: x.thunk });
    names.set(variable, x.term);
    context = context.bind(variable);
  }
  if (fn.kind === 'binder' && fn.symbol === 'λ')
    fail('bad-measure', fn.name, `${member.name.text} has no argument left for this variable.`);
  let found = infer(context, fn);
  for (const x of args.slice(names.size)) {
    if (shapeOf(context, quote(found.type)).tag !== 'pi') break;
    const variable = new Head('argument/', { classifier: x.classifier, definition: x.thunk });
    names.set(variable, x.term);
    const value = { kind: 'name', text: variable.name, start: fn.start, end: fn.end } as const;
    found = applyArguments(context.bind(variable), fn, found, [{ mode: 'plain', value }]);
  }
  return {
    term: substitute(found.term, names),
    type: evaluate(substitute(quote(found.type), names)),
  };
}

export class MeasuredRecursion extends Recursion {
  override readonly isMeasured = true;
  readonly ordering: Ordering;
  private readonly measures = new Map<Member, Term>();
  readonly decreases = new Map<Head, Decrease>();
  /** The hole of each block, which is there even if a body has a fault. */
  readonly blocks = new Map<Expr, Hole>();

  /** `module` holds the module's parameters and nothing else. */
  constructor(
    module: Context,
    members: readonly Member[],
    readonly written: ReadonlyMap<Member, MeasureSyntax>,
  ) {
    super(members, new Set(), true);
    for (const { proofs } of new Set(written.values()))
      if (proofs.kind === 'hole') {
        const hole = holeOf(headOf(makeHole(module, proofs, evaluate(core.TOP), false))!)!;
        this.blocks.set(proofs, Object.assign(hole, { decreases: 0 }));
      }
    let first: Ordering | undefined;
    for (const [member, { fn }] of written) {
      const { term, type } = measureOf(module, member.original ?? member, fn);
      const ordering = orderingOf(module, quote(type), fn);
      if (!ordering && restsOnPendingType(quote(type))) throw new Abandoned();
      first ??= ordering;
      if (!ordering || !sameTerm(ordering.proof, first!.proof)) {
        const wanted = ordering
          ? showType(module, evaluate(first!.type))
          : 'a Nat or a tuple of them';
        const found = showType(module.bind(...member.args), type);
        const message = `A measure takes the arguments of ${member.name.text} to ${wanted}, and this gives\n  ${found}`;
        fail('bad-measure', fn, message);
      }
      this.measures.set(member, term);
    }
    this.ordering = first!;
  }

  measureOf(member: Member): Term {
    return this.measures.get(member)!;
  }

  override tracked(member: Member): Term[] {
    return [...super.tracked(member), this.measureOf(member)];
  }

  protected override isGuard(match: Span): boolean {
    return this.unfolding!.isEntered(match);
  }

  override called(context: Context, term: Term): Term {
    const { fn, args } = spineOf(term);
    const callee = this.members.find(({ variable }) => variable.term === fn);
    if (!callee || args.length < callee.args.length) return term;
    if (args.length > callee.args.length) {
      const { fn: inner } = term as TermOf<'app'>;
      return mapChildren(term, 0, (part) => (part === inner ? this.called(context, part) : part));
    }
    const given = new Map<Head, Term>();
    callee.args.forEach((x, i) => given.set(x, annotatedFor(x, args[i]!.argument, given)));
    const mark = new Head('decrease');
    const values = this.note(context, mark, substitute(this.measureOf(callee), given));
    const reason = instantiated(mark.term, [...values.keys()], [...values.values()]);
    return core.phi(core.beta(reason), term, erase(term), true);
  }

  protected override reasonIn(term: TermOf<'phi'>): Term | undefined {
    const reason = term.proof.tag === 'beta' ? term.proof.witness : undefined;
    return reason && this.decreases.has(headOf(reason)!) ? reason : undefined;
  }

  /** Gives each variable of the mark's goal its value here. Nothing is known of a call's result. */
  private note(context: Context, mark: Head, measure: Term): Map<Head, Term> {
    const [copies, values] = [new Map<Head, Term>(), new Map<Head, Term>()];
    const lost = new Set(this.members.map(({ variable }) => variable));
    const isLost = (term: Term): boolean => someHead(term, (x) => lost.has(x) || isUnknown(x));
    const own = context.ownVariables().filter((x) => !lost.has(x));
    let named = context;
    const added = (name: string, type: Term, value: Term): Term => {
      const isOwn = context.lookupLocal(name)?.term === value;
      const variable = declare(isOwn ? name : unusedName(named, name), type);
      named = named.bind(variable);
      values.set(variable, value);
      return variable.term;
    };
    const before = this.frameOf(context.evidence!, classifierOf(context.evidence!))!.values.at(-1)!;
    const stated = [before, measure, ...own.filter((x) => x.classifier).map(classifierOf)];
    for (const x of own) {
      const type = x.classifier && substitute(classifierOf(x), copies);
      const value = x.definition && substitute(termOf(x.definition), copies);
      const isFact = type && !x.isType && (!!alternativesIn(type) || isClaim(context, type));
      if (!type || isLost(type)) lost.add(x);
      else if (value && !isLost(value) && !isFact)
        copies.set(x, x.isType ? value : annotate(value, evaluate(type)));
      else if (x.name !== '_') copies.set(x, added(x.name, type, x.term));
      else if (stated.some((each) => mentions(each, x))) copies.set(x, added('x', type, x.term));
      else if (isFact) copies.set(x, added('h', type, x.term));
    }
    const general = (term: Term): Term => {
      if (!this.occursIn(term)) return substitute(term, copies);
      const isCall = term.tag === 'phi' && this.reasonIn(term) && core.looseOf(term) === 0;
      if (!isCall) return mapChildren(term, 0, general);
      const { fn, args } = applicationOf(term.typed);
      return added('r', general(instantiateTelescope(classifierOf(headOf(fn)!), args)), term);
    };
    const [after, name] = [general(measure), caseNameOf(context)];
    this.decreases.set(mark, {
      variables: [...values.keys()],
      after,
      before: general(before),
      name,
    });
    return values;
  }
}
