// The recursive calls of a group of functions, and what is known of the arguments at each.
//
// While the bodies are elaborated, each function is a variable of its own type. A hidden hypothesis,
// the evidence, speaks of the arguments, and every match refines it like any other. So at a call its
// type tells what the arguments have been matched with.
//
// At run time `f` is `W W`, and each call is `w w`, where `w` is handed through the match that makes
// the call smaller. A match that is stuck keeps `w` a variable, so open terms have normal forms.

import { applicationOf, headOf, spineOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { someHead } from '../../core/inspect.ts';
import { classifierOf, families, lambdas } from '../../core/quote.ts';
import {
  abstract,
  declare,
  instantiate,
  mapChildren,
  mapLoose,
  substitute,
  typeApps,
  variableOf,
} from '../../core/substitute.ts';
import { variables } from '../../core/telescope.ts';
import { delay } from '../../kernel/evaluate.ts';
import { star, type Term, type TermOf } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import type { Clause, Expr, Name, Span } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { isUnknown } from '../holes.ts';
import { Unfolding } from './guards.ts';
import { type Element, mapTraversal } from './traversal.ts';

/** One function of the group. */
export interface Member {
  readonly name: Name;
  readonly variable: Head;
  /** Its parameters, and what its clauses or its leading λs bind. */
  readonly args: readonly Head[];
  readonly result: Term;
  /** Its body. */
  readonly written: Expr;
  /** For a function's principle: that function, whose arguments a measure is written for. */
  readonly original?: Member;
}

/** The arguments that recursion could be on. */
export const measurable = ({ args }: Member): Head[] => args.filter(({ erased }) => !erased);

/** To order the calls, one function may be taken for several. */
export const isCopyOf =
  (member: Member) =>
  (other: Member): boolean =>
    other.variable === member.variable;

/** What is known under some matches. */
export interface Frame {
  readonly caller: Member;
  readonly evidence: Term;
  /** What each term that is `tracked` has been matched with. */
  readonly values: readonly Term[];
  readonly site?: Site | undefined;
  readonly outer?: Frame;
  readonly elements?: readonly Element[] | undefined;
}

interface Site {
  readonly match: Span;
  readonly clause: Clause;
}

export interface Call {
  readonly callee: Member;
  /** As written: there may be fewer than the callee has `args`. */
  readonly args: readonly Term[];
  readonly frame: Frame;
  readonly term: Term;
  /** For a function by measure: its mark, applied to what is known there. */
  readonly reason?: Term | undefined;
}

export class Recursion {
  readonly knot = new Head('self');
  /** The predicates that evidence is stated with. They get their meaning once an order is found. */
  readonly predicates = new Map<Head, { readonly member: Member; readonly site?: Site }>();
  /** What each function is at run time. */
  readonly selves: ReadonlyMap<Head, Term>;
  /** Only where the functions are to have equations. */
  readonly unfolding: Unfolding | undefined;
  readonly isMeasured: boolean = false;

  /** `guards` holds where each match starts that `w` is to be handed through. */
  constructor(
    readonly members: readonly Member[],
    private readonly guards: ReadonlySet<number>,
    hasEquations: boolean,
  ) {
    this.unfolding = hasEquations ? new Unfolding(this.knot) : undefined;
    const applied = core.app(this.knot.term, this.knot.term);
    const choices = variables(members.length, 'f');
    const chosen = (i: number): Term => core.app(applied, lambdas(choices, choices[i]!.term));
    this.selves = new Map(
      members.map(({ variable }, i) => [variable, members[1] ? chosen(i) : applied]),
    );
  }

  /** An erased term with `w w` for each function. */
  untied(erasure: Term): Term {
    return substitute(erasure, this.selves);
  }

  occursIn(term: Term): boolean {
    const oldest = Math.min(this.knot.order, this.members[0]!.variable.order);
    return someHead(term, (head) => head === this.knot || this.selves.has(head), oldest);
  }

  /** What the evidence speaks of: the measurable arguments, and then any measure. */
  tracked(member: Member): Term[] {
    return core.termsOf(measurable(member));
  }

  /** To be given each application that is elaborated. */
  called(_: Context, term: Term): Term {
    return term;
  }

  protected reasonIn(_: TermOf<'phi'>): Term | undefined {
    return undefined;
  }

  protected isGuard(match: Span): boolean {
    return this.guards.has(match.start);
  }

  guardFor(
    match: Span,
    clauses: readonly Term[],
  ): { knot: Term; around: (erasure: Term) => Term } | undefined {
    if (!this.isGuard(match) || !clauses.some((each) => this.occursIn(each))) return undefined;
    return {
      knot: this.knot.term,
      around: (erasure) => lambdas([this.knot], this.untied(erasure)),
    };
  }

  private predicateFor(member: Member, site?: Site): Term {
    const predicate = declare(
      'Below',
      this.tracked(member).reduce((kind) => core.arrow(core.TOP, kind), star),
    );
    this.predicates.set(predicate, site ? { member, site } : { member });
    return predicate.term;
  }

  evidenceFor(member: Member): Head {
    const values = this.tracked(member).map((term) => core.beta(term));
    return declare('_', typeApps(this.predicateFor(member), values), true);
  }

  /** What to put for the predicates, so that evidence for `values` has the type `meaning`. */
  meanings(meaning: (values: Term[], member: Member) => Term): Map<Head, Term> {
    return new Map(
      [...this.predicates].map(([predicate, { member }]) => {
        const values = this.tracked(member).map(() => declare('x', core.TOP));
        return [predicate, families(values, meaning(core.termsOf(values), member))];
      }),
    );
  }

  /** Where no call needs the evidence, anything will do for it. */
  withoutEvidence(term: Term, evidence: Head): Term {
    const trivial = core.chi(core.TOP, core.beta());
    return substitute(term, this.meanings(() => core.TOP).set(evidence, trivial));
  }

  /** `proof`, under a local definition by which the calls in it will find their evidence. */
  marked(evidence: Head, match: Span, clause: Clause, proof: Term): Term {
    const { fn, args } = applicationOf(classifierOf(evidence));
    const { member } = this.predicates.get(headOf(fn)!)!;
    const type = typeApps(this.predicateFor(member, { match, clause }), args);
    return core.letIn(true, 'below', type, evidence.term, proof);
  }

  frameOf(evidence: Head, type: Term, outer?: Frame): Frame | undefined {
    const predicate = headOf(type);
    const found = predicate && this.predicates.get(predicate);
    if (!found) return undefined;
    const values = applicationOf(type).args.map((each) => (each as TermOf<'beta'>).witness);
    const frame = { caller: found.member, evidence: evidence.term, values, site: found.site };
    return outer ? { ...frame, outer, elements: outer.elements } : frame;
  }

  /** Visits the calls that are typed, inner ones first. Those in untyped terms need no reason. */
  mapCalls(term: Term, frame: Frame, onCall: (call: Call) => Term): Term {
    const visit = (part: Term): Term => this.mapCalls(part, frame, onCall);
    if (term.tag === 'equation' || term.tag === 'beta' || !this.occursIn(term)) return term;
    const reason = term.tag === 'phi' ? this.reasonIn(term) : undefined;
    if (term.tag === 'phi' && !reason)
      return core.phi(visit(term.proof), visit(term.typed), term.erasure, term.inferred);
    if (term.tag === 'rho') return core.rho(visit(term.proof), term.guide, visit(term.body));
    const { fn, args: given } = spineOf(term.tag === 'phi' ? term.typed : term);
    // A hole is applied to every variable that it could use.
    if (fn.tag === 'ref' && isUnknown(fn.head)) return term;
    const callee = this.members.find(({ variable }) => variable.term === fn);
    if (callee && given.length <= callee.args.length) {
      const args = given.map(({ argument }) => visit(argument));
      return onCall({ callee, args, frame, term, reason: reason && visit(reason) });
    }
    const traversal = mapTraversal(
      term,
      frame,
      (part) => this.occursIn(part),
      (part, inner) => this.mapCalls(part, inner, onCall),
    );
    if (traversal) return traversal;
    // A proof of coverage has long chains of these, which one pass opens.
    const chain: Head[] = [];
    for (; term.tag === 'lam' || term.tag === 'erasedLam'; term = term.body)
      chain.push(new Head(term.name, { erased: term.tag === 'erasedLam' }));
    if (chain.length > 0)
      return lambdas(chain, visit(mapLoose(term, (index) => chain.at(-1 - index)!.term)));
    return mapChildren(term, 0, (child, depth) => {
      if (depth === 0) return visit(child);
      const x =
        term.tag === 'let'
          ? new Head(term.name, { definition: delay(term.value) })
          : variableOf(term);
      const type = term.tag === 'let' ? term.classifier : term.tag === 'pi' && term.domain;
      const inner = (type && this.frameOf(x, type, frame)) || frame;
      return abstract(this.mapCalls(instantiate(child, x.term), inner, onCall), x);
    });
  }
}
