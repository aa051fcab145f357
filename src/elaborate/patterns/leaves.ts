// The proof of a function's principle. It follows the function's own matches, and at each leaf
// appeals to a case, which is stated from what is known there.
//
// Beside the hypotheses goes a hidden equation between the call and what is left of its erased body.
// Each match takes that one step on, so at a leaf it unfolds the call.

import { applicationOf, spineOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { bindersOf } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { mentions, sameTerm, subtermsOf } from '../../core/inspect.ts';
import {
  annotate,
  annotatedFor,
  classifierOf,
  lambdas,
  provedInGeneral,
  quantify,
  type Typed,
} from '../../core/quote.ts';
import { applyReducing } from '../../core/reduce.ts';
import { declare, mapChildren, replace, substitute, typeApp } from '../../core/substitute.ts';
import { convertsWithin } from '../../core/values.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term, TermOf } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import * as build from '../../syntax/build.ts';
import type { Expr, ExprOf } from '../../syntax/tree.ts';
import * as walk from '../../syntax/walk.ts';
import type { Context } from '../context.ts';
import { caseNameOf } from '../datatypes/cases.ts';
import { unlessFaulty } from '../failure.ts';
import { withWordsAsNames } from '../keywords.ts';
import { localDefinition } from '../rules/let.ts';
import { check, infer } from '../rules/terms.ts';
import { matcherFor } from './compile.ts';
import { rewriting } from './elimination.ts';
import { asDenial, exclusionOf } from './exclusion.ts';
import type { Opened } from './functions.ts';
import { inlined } from './guards.ts';
import { type ClauseProver, matchOn } from './match.ts';
import { Recursion } from './recursion.ts';
import type { Refinement } from './refinement.ts';
import { resolveClauses } from './resolve.ts';

type Cases = ExprOf<'cases'>;

/** One function, and the proof about it. */
export interface Subject {
  readonly head: Head;
  readonly written: Opened;
  /** The erased body, over the arguments. */
  readonly erasure: Term;
  /** The proof, as a function of the arguments that vary. */
  readonly variable: Head;
  readonly args: readonly Head[];
  /** The motive, at those arguments and the call. */
  readonly result: Term;
}

/** What the walk is told, and what it tells. */
export interface Plan {
  readonly subjects: readonly Subject[];
  readonly parameterCount: number;
  /** Which calls get a hypothesis. */
  readonly calls: 'all' | 'outside binders' | 'none';
  readonly unfolds: boolean;
  /** The variable for the next case. */
  readonly caseFor: (type: Term, name: string | undefined) => Head;
  readonly noteChange: (argument: Head) => void;
}

const UNFOLDING = 'unfolding/';
const HYPOTHESIS = 'ih/';
const STEPS_TO_COMPARE = 200_000;

/** Hears of each application, with the variables that are bound around it. */
class Listener extends Recursion {
  readonly heard: [Context, Term][] = [];

  override called(context: Context, term: Term): Term {
    this.heard.push([context, term]);
    return term;
  }
}

const withPart = (whole: Term, part: Term, by: Term): Term =>
  whole === part ? by : mapChildren(whole, 0, (child) => withPart(child, part, by));

const valuesIn = (goal: Term): Term[] => applicationOf(goal).args.slice(0, -1);

export class Leaves {
  /** Of the arguments and the patterns' variables, as they are met. A case binds them in this order. */
  private names: readonly string[];
  private made = 0;

  constructor(
    private readonly plan: Plan,
    private readonly subject: Subject,
  ) {
    this.names = subject.args.map(({ name }) => name);
  }

  prove(context: Context): Term {
    const { written, result, erasure } = this.subject;
    const claim = core.equation(erase(applicationOf(result).args.at(-1)!), erasure);
    const { body, scrutinees } = written;
    const matched = scrutinees.map(({ term, classifier }) => ({ term, type: classifier! }));
    return this.assuming(context, declare(UNFOLDING, claim, true), core.beta(), result, (inner) =>
      walk.isClauses(body)
        ? this.match(inner, body, matched, result, (clause) => clause)
        : this.follow(inner, body, result),
    );
  }

  /** By a `λ`, since a match puts a local definition in, where it would bind a variable again. */
  private assuming(context: Context, x: Head, value: Term, goal: Term, rest: Rest): Term {
    return provedInGeneral(new Map([[x, value]]), goal, rest(context.bind(x)));
  }

  private follow(context: Context, expr: Expr, goal: Term): Term {
    const other = expr.kind === 'cases' && withWordsAsNames(context, expr);
    if (other) return this.follow(context, other, goal);
    if (expr.kind === 'chi') return this.follow(context, expr.body, goal);
    const match = expr.kind === 'cases' ? expr : this.matchAroundCall(expr, expr);
    if (match) {
      const around = (clause: Expr): Expr => walk.replaceNodes(expr, new Map([[match, clause]]));
      const scrutinees = (at: Context): Typed[] => match.scrutinees.map((each) => infer(at, each));
      return this.withCalls(context, goal, scrutinees, (inner, matched) =>
        this.match(inner, match, matched, goal, around),
      );
    }
    if (expr.kind === 'let')
      return this.withCalls(
        context,
        goal,
        (at) => localDefinition(at, expr),
        (inner, { variable, value }) =>
          replace(this.follow(inner.bind(variable), expr.body, goal), variable, value),
      );
    const { written, args } = this.subject;
    const values = valuesIn(goal);
    const type = evaluate(substitute(written.result, new Map(args.map((x, i) => [x, values[i]!]))));
    const body = (at: Context): Term | undefined =>
      unlessFaulty(() => annotate(check(at.erased(), expr, type), type));
    return this.withCalls(context, goal, body, (inner, term) => this.leaf(inner, term, goal));
  }

  /** A match within a leaf is followed too if it decides a call, unless it would capture a name. */
  private matchAroundCall(whole: Expr, expr: Expr): Cases | undefined {
    if (expr.kind === 'cases') {
      const rest = walk.replaceNodes(whole, new Map([[expr, build.hole()]]));
      const names = expr.clauses.flatMap(({ patterns }) => patterns.flatMap(walk.namesInPattern));
      const calls = ({ body }: Cases['clauses'][number]): boolean =>
        this.plan.subjects.some(({ head }) => walk.usesOf(body, head.name) > 0);
      const isFree = (name: string): boolean => walk.usesOf(rest, name) === 0;
      if (expr.clauses.some(calls) && names.every(isFree)) return expr;
    }
    let found: Cases | undefined;
    walk.mapChildren(expr, (child, bound) => {
      if (bound.length === 0) found ??= this.matchAroundCall(whole, child);
      return child;
    });
    return found;
  }

  /** Elaborates a part of the body, and goes on with a hypothesis for each call in it. */
  private withCalls<T>(
    context: Context,
    goal: Term,
    elaborate: (context: Context) => T,
    rest: (context: Context, found: T) => Term,
  ): Term {
    const listener = new Listener([], new Set(), false);
    const found = elaborate(context.inRecursion(listener, undefined));
    const from = (at: Context, i: number): Term => {
      if (i === listener.heard.length || this.plan.calls === 'none') return rest(at, found);
      const [type, proof] = this.hypothesisFor(context, goal, ...listener.heard[i]!) ?? [];
      const isKnown = (x: Head): boolean => sameTerm(erase(classifierOf(x)), erase(type!));
      if (!type || at.ownVariables().some(isKnown)) return from(at, i + 1);
      const x = declare(`${HYPOTHESIS}${this.made++}`, type);
      return this.assuming(at, x, proof!, goal, (inner) => from(inner, i + 1));
    };
    return from(context, 0);
  }

  /** Its type and its proof, if `term` is a recursive call. It lies in `place`, within `context`. */
  private hypothesisFor(
    context: Context,
    goal: Term,
    place: Context,
    term: Term,
  ): [Term, Term] | undefined {
    const { subjects, parameterCount, calls, noteChange } = this.plan;
    const { fn, args } = spineOf(term);
    const callee = subjects.find(({ head }) => head.term === fn);
    if (!callee || args.length < parameterCount + callee.written.args.length) return undefined;
    const [given, now] = [new Map<Head, Term>(), valuesIn(goal)];
    for (const [i, x] of callee.written.args.entries()) {
      const argument = inlined(place, args[parameterCount + i]!.argument);
      const same = now[this.subject.args.indexOf(x)] ?? x.term;
      if (!sameTerm(erase(argument), erase(same))) noteChange(x);
      if (callee.args.includes(x)) given.set(x, annotatedFor(x, argument, given));
    }
    const claim = substitute(callee.result, given);
    const outside = context.variables();
    const bound = place.variables().reduceRight<Head[]>((later, x) => {
      const isNeeded = [claim, ...later.map(classifierOf)].some((each) => mentions(each, x));
      return isNeeded && !outside.includes(x) ? [x, ...later] : later;
    }, []);
    if (bound.length > 0 && calls !== 'all') return undefined;
    const call = core.applyToValues(callee.variable.term, given);
    const marked = context.recursion?.called(context.bind(...bound), call) ?? call;
    return [quantify(bound, claim), lambdas(bound, marked)];
  }

  /** `around` gives what is left of the body once a clause is chosen. */
  private match(
    context: Context,
    expr: Cases,
    scrutinees: readonly Typed[],
    goal: Term,
    around: (body: Expr) => Expr,
  ): Term {
    const rows = resolveClauses(context, expr, scrutinees.length);
    const own = walk.isClauses(expr) ? this.subject.written.scrutinees : [];
    for (const [i, x] of own.entries())
      if (rows.some((row) => row[i]!.kind !== 'variable')) this.plan.noteChange(x);
    // An argument that does not vary is only named by the clauses.
    const fixed = own.map((x) => !this.subject.args.includes(x));
    const varying = <T>(columns: readonly T[]): T[] => columns.filter((_, i) => !fixed[i]);
    // A wildcard gets a name, since a proof may need what the program does not.
    const named = (pattern: Expr): Expr =>
      pattern.kind === 'name' && pattern.text === '_'
        ? build.name(`_${this.made++}`)
        : walk.mapChildren(pattern, named);
    const clauses = expr.clauses.map(({ start, end, patterns }) => ({
      start,
      end,
      patterns: varying(patterns).map(named),
      body: build.beta(),
    }));
    const match = { ...expr, clauses, motive: undefined };
    const patterns = resolveClauses(context, match, varying(scrutinees).length);

    const before = context.lookupLocal(UNFOLDING)!;
    const claim = classifierOf(before) as TermOf<'equation'>;
    const matcher = matcherFor(rows, scrutinees.length);
    const site = [...subtermsOf(claim.right)].find((part) => {
      const { fn, args } = applicationOf(part);
      if (fn !== matcher.term || core.looseOf(part) > 0 || !this.plan.unfolds) return false;
      return scrutinees.every(({ term }, i) =>
        convertsWithin(STEPS_TO_COMPARE, args[i]!, term, null),
      );
    });
    const parts = site ? applicationOf(site).args : [];
    const claimWith = (term: Term): Term =>
      core.equation(claim.left, site ? withPart(claim.right, site, term) : claim.right);

    const { names } = this;
    const prover: ClauseProver = ({ index, scope, known, goal, leaves, conditions }) => {
      const aliases = rows[index]!.flatMap((pattern, i) => {
        if (!fixed[i] || pattern.kind !== 'variable') return [];
        const { classifier, thunk } = own[i]!;
        return new Head(pattern.name, { classifier, definition: thunk });
      });
      const inner = known.bind(...aliases);
      const values = bindersOf(rows[index]!).flatMap(({ text, mode }) =>
        mode === 'plain' ? inner.lookupLocal(text)!.term : [],
      );
      const handed = parts.slice(scrutinees.length + rows.length);
      const chosen = parts[scrutinees.length + index] ?? core.identity;
      const next = applyReducing(chosen, [...(values[0] ? values : [core.identity]), ...handed]);
      const stepped = erase(scope.refinement.refined(inlined(inner, claimWith(next))));
      const proofAt = (leaf: Refinement): Term => {
        const args = [...parts];
        const stated = (): Term => leaf.refined(claimWith(core.apps(matcher.term, args)));
        return scrutinees.reduce((proof, _, i) => {
          const condition = conditions[i];
          if (!condition || !site) return proof;
          const guide = (place: Term): Term => ((args[i] = place), stated());
          const result = rewriting(core.symmetry(leaf.valueOf(condition)!), guide, proof);
          args[i] = erase((classifierOf(condition) as TermOf<'equation'>).right);
          return result;
        }, leaf.valueOf(before)!);
      };
      const earlier = patterns.slice(0, index);
      const facts = [
        ...earlier.flatMap((row) => exclusionOf(scope, patterns[index]!, row, leaves) ?? []),
        { variable: declare(UNFOLDING, stepped, true), proofAt },
      ];
      const stale = inner.variables().filter(({ name }) => name === UNFOLDING);
      const within = inner.without(new Set(stale)).bind(...facts.map(({ variable }) => variable));
      this.names = [...names, ...bindersOf(patterns[index]!).map(({ text }) => text)];
      const term = this.follow(within, around(expr.clauses[index]!.body), goal);
      return {
        term: substitute(term, new Map(aliases.map((x) => [x, x.definition!.term]))),
        facts,
      };
    };
    context.recursion?.unfolding?.expect(match);
    return matchOn(context, match, varying(scrutinees), goal, varying(own), prover).term;
  }

  private leaf(context: Context, body: Term | undefined, goal: Term): Term {
    const values = valuesIn(goal).map((value) => erase(inlined(context, value)));
    values.forEach((value, i) => {
      const x = value.tag === 'ref' && context.ownVariables().find(({ term }) => term === value);
      const isOwn = x && values.every((other, j) => j === i || !mentions(other, x));
      if (!isOwn) this.plan.noteChange(this.subject.args[i]!);
    });
    const unfolding = context.lookupLocal(UNFOLDING)!;
    const { right } = classifierOf(unfolding) as TermOf<'equation'>;
    const at = (result: Term): Term => typeApp((goal as TermOf<'typeApp'>).fn, result);
    const unfolds = body && convertsWithin(STEPS_TO_COMPARE, right, body, null);
    const conclusion = inlined(context, unfolds ? at(body) : goal);

    const shown = this.knownIn(context, unfolding);
    const [binders, copies] = [new Map<Head, Term>(), new Map<Head, Term>()];
    const closed = (term: Term): Term => {
      for (const x of context.ownVariables()) if (!copies.has(x) && mentions(term, x)) bind(x);
      return substitute(term, copies);
    };
    const bind = (x: Head): void => {
      const [name, type, proof] = shown.get(x) ?? ['_', classifierOf(x), x.term];
      const copy = declare(name, closed(inlined(context, type)), x.erased && proof === x.term);
      copies.set(x, copy.term);
      binders.set(copy, proof);
    };
    for (const x of shown.keys()) closed(x.term);
    const stated = closed(conclusion);
    const premise = this.plan.caseFor(quantify([...binders.keys()], stated), caseNameOf(context));
    const proof = core.applyToValues(premise.term, binders);
    return unfolds ? rewriting(unfolding.term, at, proof) : proof;
  }

  /** What a case is given: the variables, then the conditions, then the hypotheses. */
  private knownIn(context: Context, unfolding: Head): Map<Head, Given> {
    const own = context
      .ownVariables()
      .filter((x) => !x.definition && x !== unfolding && !context.recursion?.selves.has(x));
    const place = ({ name }: Head): number =>
      name.startsWith(HYPOTHESIS)
        ? 1e6 + Number(name.slice(HYPOTHESIS.length))
        : name !== '_' && this.names.includes(name)
          ? this.names.lastIndexOf(name)
          : 1e5;
    const given = (x: Head): Given | undefined => {
      const type = classifierOf(x);
      if (x.name.startsWith(HYPOTHESIS)) return ['ih', ...aboutPattern(x, own)];
      if (x.name !== '_') return [x.name.startsWith('_') ? '_' : x.name, type, x.term];
      if (own.some((y) => y.name !== '_' && sameTerm(type, classifierOf(y)))) return undefined;
      // What a match has learnt is erased, and a case gets it in a form that is not.
      if (type.tag === 'equation')
        return ['h', type, rewriting(x.term, (z) => core.equation(z, type.right), core.beta())];
      const denial = asDenial(context, x.term, type);
      return denial && ['h', ...denial];
    };
    const sorted = own.toSorted((a, b) => place(a) - place(b));
    return new Map(
      sorted.map((x) => [x, given(x)] as const).filter((each): each is [Head, Given] => !!each[1]),
    );
  }
}

type Given = readonly [name: string, type: Term, proof: Term];

/** The hypothesis for a call whose result was matched speaks of the pattern, as the goal does. */
function aboutPattern(hypothesis: Head, known: readonly Head[]): [Term, Term] {
  const type = classifierOf(hypothesis);
  for (const x of known) {
    const condition = classifierOf(x);
    if (x.name !== '_' || type.tag !== 'typeApp' || condition.tag !== 'equation') continue;
    const at = (result: Term): Term => typeApp(type.fn, result);
    if (sameTerm(erase(condition.left), erase(type.argument)))
      return [at(condition.right), rewriting(core.symmetry(x.term), at, hypothesis.term)];
  }
  return [type, hypothesis.term];
}

type Rest = (context: Context) => Term;
