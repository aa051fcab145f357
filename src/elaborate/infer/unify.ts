// Unification with backtracking, for tactics. It only guesses: the elaborator checks what it finds.

import { applicationOf, headOf, lastArguments } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { headsIn, mentions, sameTerm, someHead, someSubterm } from '../../core/inspect.ts';
import { asSuccessor } from '../../core/numerals.ts';
import { classifierOf } from '../../core/quote.ts';
import { erasureOf, unfoldsNothing, weakHeadNormal } from '../../core/reduce.ts';
import { isGeneratedName, roleOf } from '../../core/roles.ts';
import { declare, instantiate, mapChildren, variableOf } from '../../core/substitute.ts';
import { convertsWithin } from '../../core/values.ts';
import { spend } from '../../kernel/budget.ts';
import { isFolded } from '../../kernel/convert.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import { isKind, type Term, type TermOf, unannotated } from '../../kernel/term.ts';
import { type Head, nextOrder } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { unlessFaulty } from '../failure.ts';
import { holeOf } from '../holes.ts';
import { hypothesesOf } from '../names.ts';
import { shapeOf, unfolded } from '../unfolding.ts';
import { abstractMotive } from './motive.ts';

const STEPS_TO_COMPARE = 300_000;
const MOST_UNFOLDINGS = 4;

type Pair = readonly [Term, Term];

export class Unifier {
  /** For each unknown, the `order` from which variables are out of its scope. */
  private readonly limits = new Map<Head, number>();
  private readonly solutions = new Map<Head, Term>();
  private readonly trail: (() => void)[] = [];
  private oldest = Infinity;

  /** With `compute`, terms that differ as written are computed, and types of terms must fit. */
  constructor(
    private readonly context: Context,
    private readonly compute?: (term: Term) => Term,
  ) {}

  /** Makes an unknown of an existing variable. */
  open(variable: Head): Head {
    this.limits.set(variable, nextOrder());
    this.oldest = Math.min(this.oldest, variable.order);
    return variable;
  }

  fresh(name: string, classifier: Term, erased = false): Head {
    return this.open(declare(name, classifier, erased));
  }

  /** For `openTelescope`, to open a type with unknowns in place of variables. */
  readonly bind = ({ name, domain, erased }: TermOf<'pi'>): Head =>
    this.fresh(name, domain, erased);

  isOpen(head: Head | undefined): boolean {
    return head !== undefined && this.limits.has(head) && !this.solutions.has(head);
  }

  /** The unknowns that are left in `term`, from left to right. */
  openIn(term: Term): Head[] {
    return headsIn(this.resolve(term), this.oldest).filter((head) => this.isOpen(head));
  }

  resolve(term: Term): Term {
    if (this.solutions.size === 0 || core.newestOf(term) < this.oldest) return term;
    if (term.tag !== 'ref') return mapChildren(term, 0, (child) => this.resolve(child));
    const solution = this.solutions.get(term.head);
    return solution ? this.resolve(solution) : term;
  }

  typeOf(variable: Head): Term {
    return this.resolve(classifierOf(variable));
  }

  get mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    while (this.trail.length > mark) this.trail.pop()!();
  }

  /** Solves nothing unless it succeeds. */
  unify(a: Term, b: Term): boolean {
    return this.tentatively(() => this.unifyResolved(this.resolve(a), this.resolve(b)));
  }

  private tentatively(work: () => boolean): boolean {
    const { mark } = this;
    if (work()) return true;
    this.undo(mark);
    return false;
  }

  private hasUnknown(term: Term): boolean {
    return someHead(term, (head) => this.limits.has(head), this.oldest);
  }

  private unifyResolved(a: Term, b: Term, unfoldings = 0): boolean {
    spend();
    if (a === b) return true;
    const isType = core.isTypeTerm(a) || isKind(a);
    if (isType !== (core.isTypeTerm(b) || isKind(b))) return false;
    if (!this.hasUnknown(a) && !this.hasUnknown(b)) {
      // The elaborator decides what a hole may stand for.
      const isHole = (term: Term): boolean => !!headOf(term) && !!holeOf(headOf(term)!);
      return convertsWithin(STEPS_TO_COMPARE, a, b, this.context.opacity) || isHole(a) || isHole(b);
    }
    if (b.tag === 'ref' && this.isOpen(b.head)) {
      if (a.tag !== 'ref' || !this.isOpen(a.head) || a.head.order < b.head.order) [a, b] = [b, a];
    }
    if (a.tag === 'ref' && this.isOpen(a.head)) return this.assign(a.head, b);
    return isType ? this.types(a, b) : this.terms(a, b, unfoldings);
  }

  private types(a: Term, b: Term): boolean {
    const [left, right] = [headOf(a), headOf(b)];
    if (this.isOpen(left)) return this.family(a, b);
    if (this.isOpen(right)) return this.family(b, a);
    if (left && left === right) return this.parts(a, b);
    const laterFirst = (left?.order ?? -1) >= (right?.order ?? -1) ? [0, 1] : [1, 0];
    for (const side of laterFirst) {
      const next = unfolded(this.context, side === 0 ? a : b);
      if (next) return side === 0 ? this.unifyResolved(next, b) : this.unifyResolved(a, next);
    }
    return !left && !right && this.parts(a, b);
  }

  private parts(a: Term, b: Term): boolean {
    if (a.tag === 'typeApp' && b.tag === 'typeApp')
      return this.both([a.fn, b.fn], [a.argument, b.argument]);
    if (a.tag === 'equation' && b.tag === 'equation')
      return this.both([a.left, b.left], [a.right, b.right]);
    if (a.tag !== b.tag || !('domain' in a && 'domain' in b)) return false;
    if (a.tag === 'pi' && b.tag === 'pi' && a.erased !== b.erased) return false;
    if (!this.unify(a.domain, b.domain)) return false;
    const { term } = variableOf(b);
    return this.unify(instantiate(a.body, term), instantiate(b.body, term));
  }

  /** `?P (?f x)` tells little until `?P` is known, so it may wait for a later pair that has `?P`. */
  private both(first: Pair, second: Pair): boolean {
    if (this.tentatively(() => this.unify(...first) && this.unify(...second))) return true;
    const bare = second.map(headOf).filter((head) => this.isOpen(head));
    const isApplied = (part: Term): boolean => 'fn' in part && bare.includes(headOf(part));
    const waits = bare.length > 0 && first.some((side) => someSubterm(side, isApplied));
    return waits && this.unify(...second) && this.unify(...first);
  }

  /** `?P x…` against a type: part by part if that is all there is to it, else by abstraction. */
  private family(flexible: Term, other: Term): boolean {
    const { args } = applicationOf(flexible);
    const last = erase(args.at(-1)!);
    const isEta = other.tag === 'typeApp' && !(last.tag === 'ref' && mentions(other.fn, last.head));
    if (isEta && this.tentatively(() => this.parts(flexible, other))) return true;
    if (args.some((argument) => this.hasUnknown(argument))) return false;
    const family = headOf(flexible)!;
    const kind = evaluate(this.typeOf(family));
    const found = unlessFaulty(() => abstractMotive(this.context, kind, args, other));
    return !!found?.fits && this.assign(family, found.motive);
  }

  private terms(a: Term, b: Term, unfoldings: number): boolean {
    const [s, t] = [withoutAnnotations(a), withoutAnnotations(b)];
    if (s !== a || t !== b) return this.unifyResolved(s, t, unfoldings);
    const [m, n] = [b.tag === 'app' ? asSuccessor(a) : a, a.tag === 'app' ? asSuccessor(b) : b];
    if ((m !== a || n !== b) && headOf(m) === headOf(n)) return this.spines(m, n);
    if (a.tag === 'lam' && b.tag === 'lam') {
      const { term } = variableOf(a);
      return this.unifyResolved(instantiate(a.body, term), instantiate(b.body, term));
    }
    const [left, right] = [headOf(erase(a)), headOf(erase(b))];
    const alike = left === right || this.isOpen(left) || this.isOpen(right);
    if (alike && this.tentatively(() => this.spines(a, b))) return true;
    if (!this.compute || unfoldings > MOST_UNFOLDINGS) return false;

    const [x, y] = [erase(a), erase(b)];
    const [u, v] = [this.compute(x), this.compute(y)];
    if (u !== x || v !== y) return this.unifyResolved(u, v, unfoldings + 1);
    if (alike) return false;
    const later = (left?.order ?? -1) > (right?.order ?? -1);
    const next = this.definitionOf(later ? x : y);
    return (
      !!next &&
      (later
        ? this.unifyResolved(next, y, unfoldings + 1)
        : this.unifyResolved(x, next, unfoldings + 1))
    );
  }

  private spines(a: Term, b: Term): boolean {
    [a, b] = [withoutAnnotations(a), withoutAnnotations(b)];
    if (a.tag !== 'app' || b.tag !== 'app') {
      const isUnknown = (term: Term): boolean => term.tag === 'ref' && this.isOpen(term.head);
      return a === b || ((isUnknown(a) || isUnknown(b)) && this.unify(a, b));
    }
    return this.spines(a.fn, b.fn) && this.unify(a.argument, b.argument);
  }

  /** One unfolding, unless that leaves a `λ` or a variable at the head, as an encoding would. */
  private definitionOf(term: Term): Term | undefined {
    const { fn, args } = applicationOf(term);
    if (fn.tag !== 'ref' || roleOf(fn) || !isFolded(fn.head.value, this.context.opacity))
      return undefined;
    const next = weakHeadNormal(core.apps(erasureOf(fn.head), args), unfoldsNothing);
    const isNamed = next.fn.tag === 'ref' && (isGlobal(next.fn.head) || next.args.length === 0);
    return isNamed ? core.apps(next.fn, next.args) : undefined;
  }

  private assign(unknown: Head, solution: Term): boolean {
    const limit = this.limits.get(unknown)!;
    const isBarred = (head: Head): boolean => {
      if (head === unknown) return true;
      const own = this.limits.get(head);
      if (own === undefined) return head.order >= limit && !isGlobal(head);
      if (own > limit) {
        this.limits.set(head, limit);
        this.trail.push(() => this.limits.set(head, own));
      }
      return false;
    };
    if (someHead(solution, isBarred, Math.min(limit, this.oldest))) return false;
    this.solutions.set(unknown, solution);
    this.trail.push(() => this.solutions.delete(unknown));
    if (unknown.isType || !unknown.classifier) return true;
    // The solution's type can tell what nothing else does, as `xs` tells `A` in `length xs`.
    const wanted = this.typeOf(unknown);
    const found =
      this.compute || this.hasUnknown(wanted) ? this.guessType(erase(solution)) : undefined;
    return (
      !found ||
      this.mayServe(found, wanted) ||
      !this.compute ||
      this.mayBeCast(erase(solution), found, wanted)
    );
  }

  /** An erased term has lost its views, and the casts from parts of a datatype. */
  private mayServe(found: Term, wanted: Term, views = 2): boolean {
    if (this.unify(wanted, found) || isGeneratedName(headOf(found)?.name ?? '')) return true;
    const iota = shapeOf(this.context, found);
    if (iota.tag !== 'iota' || views === 0) return false;
    const halves = [iota.domain, instantiate(iota.body, variableOf(iota).term)];
    return halves.some((half) => this.mayServe(half, wanted, views - 1));
  }

  /** Whether a hypothesis may give `term` the type wanted: `Id found wanted`, or an equation. */
  private mayBeCast(term: Term, found: Term, wanted: Term): boolean {
    if (found.tag !== 'ref' || isGlobal(found.head)) return false;
    return hypothesesOf(this.context)
      .map(classifierOf)
      .some((claim) => {
        if (claim.tag === 'equation')
          return [claim.left, claim.right].some((side) => sameTerm(erase(side), term));
        const [from, to] = lastArguments(claim, 2);
        return from === found && to !== undefined && this.unify(wanted, to);
      });
  }

  /** The likely type of an erased term. It may hold new unknowns. */
  guessType(term: Term): Term | undefined {
    const { fn, args } = applicationOf(term);
    if (fn.tag !== 'ref' || !fn.head.classifier || roleOf(fn)?.kind === 'match') return undefined;
    let type = this.typeOf(fn.head);
    for (let used = 0; ;) {
      const pi = used < args.length ? shapeOf(this.context, this.resolve(type)) : type;
      if (pi.tag !== 'pi') return used < args.length ? undefined : this.resolve(type);
      if (!pi.erased && used === args.length) return this.resolve(type);
      const argument = pi.erased ? this.fresh(pi.name, pi.domain, true).term : args[used++]!;
      const domain = this.resolve(pi.domain);
      const found = !pi.erased && this.hasUnknown(domain) && this.guessType(argument);
      if (found) this.unify(domain, found);
      type = instantiate(pi.body, argument);
    }
  }
}

/** The term without the annotations around it. */
function withoutAnnotations(term: Term): Term {
  term = unannotated(term);
  if (term.tag === 'erasedLam') return withoutAnnotations(erase(term));
  return term.tag === 'let' ? withoutAnnotations(instantiate(term.body, term.value)) : term;
}
