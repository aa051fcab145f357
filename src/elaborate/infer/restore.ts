// Giving an erased term back what it needs to be typed: erased arguments, views and casts.
// The sides of equations are erased, and so is all that is computed or rewritten, yet a part of one
// may be put where terms are typed. Like unification, this only guesses.

import { headOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { codomainOf, sameTerm, usesBound } from '../../core/inspect.ts';
import { classifierOf, quote } from '../../core/quote.ts';
import { unfoldsNothing, weakHeadNormal } from '../../core/reduce.ts';
import { type Role, roleOf } from '../../core/roles.ts';
import { abstract, declare, instantiate, substitute, typeApps } from '../../core/substitute.ts';
import { openTelescope } from '../../core/telescope.ts';
import { convertsWithin } from '../../core/values.ts';
import { attempt, spend } from '../../kernel/budget.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import { isKind, type Term, type TermOf } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { withWholes } from '../data/coerce.ts';
import { hypothesesOf } from '../names.ts';
import type { Search } from '../scope.ts';
import { unbilled } from '../scoped.ts';
import { ENDING_IN, labelOf } from '../summary.ts';
import { shapeOf, unfolded } from '../unfolding.ts';
import { Unifier } from './unify.ts';

const STEPS_TO_RESTORE = 150_000;
const STEPS_TO_TELL_A_CAST = 2_000;
const LONGEST_SPINE = 32;
/** How many facts deep an erased argument is looked for. */
const DEEPEST_EVIDENCE = 2;

interface RestoreOptions {
  /** The variables of `type` that stand for anything. What they leave open stays open. */
  readonly unknowns?: readonly Head[];
  readonly accepts: (term: Term) => boolean;
}

/** The first accepted term of `type` whose erasure converts with that of `term`. */
export function restore(
  context: Context,
  term: Term,
  type: Term,
  { unknowns = [], accepts }: RestoreOptions,
): Term | undefined {
  const first = (casts: number): Term | undefined => {
    const restorer = new Restorer(context, unknowns, casts);
    for (const found of restorer.whole(erase(term), type)) if (accepts(found)) return found;
    return undefined;
  };
  return attempt(STEPS_TO_RESTORE, () => first(0)) ?? attempt(STEPS_TO_RESTORE, () => first(1));
}

/** An application under construction. Its arguments are unknowns until they are supplied. */
interface Spine {
  readonly term: Term;
  readonly type: Term;
  /** Each argument, with its erasure if it keeps one. */
  readonly slots: readonly { readonly unknown: Head; readonly erasure?: Term }[];
}

class Restorer {
  private readonly unifier: Unifier;
  private readonly known = new Map<string | undefined, Head[]>();

  /** `casts` is how many may be put around any one part. */
  constructor(
    private readonly outer: Context,
    private readonly unknowns: readonly Head[],
    private readonly casts: number,
  ) {
    this.unifier = new Unifier(outer);
    for (const unknown of unknowns) this.unifier.open(unknown);
  }

  *whole(erased: Term, type: Term): Generator<Term> {
    const { unifier } = this;
    for (const term of this.typed(this.outer, erased, type, this.casts)) {
      if (this.unknowns.length > 0) {
        yield unifier.resolve(term);
        continue;
      }
      // Any type will do where nothing asks for one, as in `length nil`.
      const { mark } = unifier;
      for (const open of unifier.openIn(term))
        if (classifierOf(open).tag === 'star') unifier.unify(open.term, core.TOP);
      if (unifier.openIn(term).length === 0) yield unifier.resolve(term);
      unifier.undo(mark);
    }
  }

  private *typed(context: Context, erased: Term, type: Term, casts: number): Generator<Term> {
    spend(20);
    const { fn, args } = weakHeadNormal(erased, unfoldsNothing);
    const role = roleOf(fn);
    if (fn.tag === 'lam') yield* this.lambda(context, fn, type);
    else if (role?.kind === 'match') yield* this.match(context, fn, role, args, type);
    else if (fn.tag === 'ref' && fn.head.classifier) {
      yield* this.applied(context, fn.head, args, type, (argument, domain) =>
        this.typed(context, argument, domain, this.casts),
      );
    }
    const shape = shapeOf(context, this.unifier.resolve(type));
    if (shape.tag === 'equation') yield core.beta(erased);
    if (casts > 0) yield* this.cast(context, erased, type, casts - 1);
  }

  /** Computing drops a function that returns its argument, and erasure drops a `φ`. */
  private *cast(context: Context, erased: Term, type: Term, casts: number): Generator<Term> {
    const typed = (term: Term, wanted: Term): Iterable<Term> =>
      this.typed(context, term, wanted, casts);
    for (const cast of this.facts(context).filter(isCast))
      yield* this.applied(context, cast, [erased], type, typed);
    for (const { proof, left, right } of equationsIn(context)) {
      if (!sameTerm(erase(right), erased)) continue;
      for (const term of typed(erase(left), type)) yield core.phi(proof, term, erased);
    }
  }

  private *lambda(context: Context, lambda: TermOf<'lam'>, type: Term): Generator<Term> {
    const { unifier } = this;
    const pi = shapeOf(context, unifier.resolve(type));
    if (pi.tag !== 'pi') return yield lambda;
    const variable = declare(pi.erased ? pi.name : lambda.name, pi.domain, pi.erased);
    const inner = pi.erased ? lambda : instantiate(lambda.body, variable.term);
    const result = instantiate(pi.body, variable.term);
    for (const body of this.typed(context.bind(variable), inner, result, this.casts))
      yield core.lam(variable.name, abstract(unifier.resolve(body), variable), pi.erased);
  }

  /** Each branch is taken to have the type of the whole. The elaborator infers the motive. */
  private *match(
    context: Context,
    eliminator: Term,
    { datatype, recursive }: Extract<Role, { kind: 'match' }>,
    [scrutinee, ...rest]: readonly Term[],
    type: Term,
  ): Generator<Term> {
    if (!scrutinee) return;
    const { parameters, constructors, self } = datatype;
    const args = core.termsOf(openTelescope(classifierOf(datatype.type), this.unifier).variables);
    const whole = typeApps(datatype.type.term, args);
    const known = new Map(parameters.map((x, i) => [x, args[i]!]));
    known.set(self, typeApps(datatype.type.term, args.slice(0, parameters.length)));
    const yielding = (declared: Term): Term =>
      declared.tag === 'pi'
        ? core.rebound(declared, declared.domain, yielding(declared.body))
        : type;
    const restored = (branch: Term, i: number): Term => {
      // An erased match has no binders for erased fields, nor a type for further arguments.
      if (rest.length > constructors.length) return branch;
      if (constructors[i]!.fields.some((mode) => mode !== 'plain')) return branch;
      const own = yielding(substitute(constructors[i]!.type, known));
      const wanted = recursive ? core.arrow(core.arrow(whole, type), own) : own;
      const [found] = this.typed(context, branch, wanted, this.casts);
      return found ?? branch;
    };
    for (const term of this.typed(context, scrutinee, whole, this.casts))
      yield core.apps(eliminator, [term, ...rest.map(restored)]);
  }

  private *applied(
    context: Context,
    head: Head,
    args: readonly Term[],
    type: Term,
    typed: (erasure: Term, domain: Term) => Iterable<Term>,
  ): Generator<Term> {
    const { unifier } = this;
    const start = { term: head.term, type: classifierOf(head), slots: [] };
    for (const spine of this.spines(context, start, args, 0)) {
      const { mark } = unifier;
      if (this.fits(context, spine.type, type)) {
        const kept = spine.slots.filter(({ erasure }) => erasure);
        const dropped = spine.slots.filter(({ unknown }) => unknown.erased && !unknown.isType);
        const supply = ({ unknown, erasure }: Spine['slots'][number]): Iterable<Term> =>
          erasure
            ? typed(erasure, classifierOf(unknown))
            : this.evidence(context, classifierOf(unknown), DEEPEST_EVIDENCE);
        for (const given of this.each([...kept, ...dropped], supply))
          yield withArguments(spine.term, given);
      }
      unifier.undo(mark);
    }
  }

  /** A part of a datatype serves as a whole. */
  private fits(context: Context, found: Term, wanted: Term): boolean {
    const { unifier } = this;
    if (unifier.unify(found, wanted)) return true;
    return unifier.unify(quote(withWholes(context, evaluate(unifier.resolve(found)))), wanted);
  }

  /** Each way to supply all of `slots`. One that unification has solved needs nothing. */
  private *each(
    [slot, ...rest]: Spine['slots'],
    supply: (slot: Spine['slots'][number]) => Iterable<Term>,
    given: ReadonlyMap<Term, Term> = new Map(),
  ): Generator<ReadonlyMap<Term, Term>> {
    if (!slot) return yield given;
    const { unifier } = this;
    const { unknown, erasure } = slot;
    if (!erasure && !unifier.isOpen(unknown)) return yield* this.each(rest, supply, given);
    for (const term of supply(slot)) {
      const { mark } = unifier;
      if (unifier.isOpen(unknown)) unifier.unify(unknown.term, term);
      yield* this.each(rest, supply, new Map(given).set(unknown.term, term));
      unifier.undo(mark);
    }
  }

  /** Each way to give `spine` the arguments `args`, with erased ones and views among them. */
  private *spines(
    context: Context,
    spine: Spine,
    args: readonly Term[],
    length: number,
  ): Generator<Spine> {
    if (args.length === 0) yield spine;
    if (length > LONGEST_SPINE) return;
    const shape = shapeOf(context, spine.type);
    if (shape.tag === 'iota') {
      const halves = [shape.domain, instantiate(shape.body, core.view(spine.term, 1))];
      for (const index of [1, 2] as const) {
        const viewed = { ...spine, term: core.view(spine.term, index), type: halves[index - 1]! };
        yield* this.spines(context, viewed, args, length + 1);
      }
    }
    if (shape.tag !== 'pi' || (!shape.erased && args.length === 0)) return;
    const next = this.extended(spine, shape, shape.erased ? undefined : args[0]);
    yield* this.spines(context, next, args.slice(shape.erased ? 0 : 1), length + 1);
  }

  private extended({ term, slots }: Spine, pi: TermOf<'pi'>, erasure?: Term): Spine {
    const unknown = this.unifier.fresh(pi.name, pi.domain, pi.erased);
    const isInferable = unknown.isType || usesBound(pi.body);
    return {
      term: pi.erased
        ? core.erasedApp(term, unknown.term, isInferable)
        : core.app(term, unknown.term),
      type: instantiate(pi.body, erasure ?? unknown.term),
      slots: [...slots, { unknown, erasure }],
    };
  }

  /** Any terms of `type`: in an erased argument, one is as good as another. */
  private *evidence(context: Context, type: Term, depth: number): Generator<Term> {
    const { unifier } = this;
    const wanted = unifier.resolve(type);
    const shape = shapeOf(context, wanted);
    const { mark } = unifier;
    if (shape.tag === 'equation' && unifier.unify(shape.left, shape.right)) yield core.beta();
    unifier.undo(mark);
    for (const { proof, left, right } of shape.tag === 'equation' ? equationsIn(context) : []) {
      if (unifier.unify(core.equation(left, right), shape)) yield proof;
      unifier.undo(mark);
    }

    const locals = context.variables();
    const mayHelp = (head: Head): boolean =>
      locals.includes(head) ||
      [classifierOf(head), unfolded(context, classifierOf(head))].some(
        (form) => form && isAlike(codomainOf(form), wanted),
      );
    const facts = this.facts(context, labelOf(wanted)).filter(mayHelp);
    for (const head of facts) {
      if (unifier.unify(classifierOf(head), wanted)) yield head.term;
      unifier.undo(mark);
    }
    for (const head of depth > 0 ? facts : []) {
      let spine: Spine = { term: head.term, type: classifierOf(head), slots: [] };
      // Only a name for a function type is looked into, and not the encoding of its result.
      for (let pi = shapeOf(context, spine.type); pi.tag === 'pi'; pi = spine.type) {
        spend(20);
        spine = this.extended(spine, pi);
        if (unifier.isOpen(headOf(spine.type)) || !unifier.unify(spine.type, wanted)) continue;
        const premises = spine.slots.filter(({ unknown }) => !unknown.isType);
        const supply = ({ unknown }: Spine['slots'][number]): Iterable<Term> =>
          this.evidence(context, classifierOf(unknown), depth - 1);
        for (const given of this.each(premises, supply)) yield withArguments(spine.term, given);
        unifier.undo(mark);
      }
    }
  }

  /** The named terms that may end in `label`, or without one be casts; the latest first. */
  private facts(context: Context, label?: string): Head[] {
    if (!this.known.has(label))
      this.known.set(
        label,
        context.scope.terms(label === undefined ? CASTS : ENDING_IN, label).reverse(),
      );
    return [...hypothesesOf(context).filter(({ isType }) => !isType), ...this.known.get(label)!];
  }
}

/** The hypotheses that are equations, read both ways. */
function* equationsIn(context: Context): Generator<{ proof: Term; left: Term; right: Term }> {
  for (const hypothesis of hypothesesOf(context)) {
    const claim = shapeOf(context, classifierOf(hypothesis));
    if (claim.tag !== 'equation') continue;
    yield { proof: hypothesis.term, left: claim.left, right: claim.right };
    yield { proof: core.symmetry(hypothesis.term), left: claim.right, right: claim.left };
  }
}

const isAlike = (a: Term, b: Term): boolean => a.tag === b.tag && headOf(a) === headOf(b);

/** A spine with the arguments that were searched for, which the elaborator could not infer. */
function withArguments(term: Term, given: ReadonlyMap<Term, Term>): Term {
  if (term.tag === 'view') return core.view(withArguments(term.pair, given), term.index);
  if (term.tag !== 'app' && term.tag !== 'erasedApp') return term;
  const [fn, found] = [withArguments(term.fn, given), given.get(term.argument)];
  if (term.tag === 'app') return core.app(fn, found ?? term.argument);
  return core.erasedApp(fn, found ?? term.argument, !found, term.ofType);
}

const CASTS: Search = {
  kind: 'casts',
  listed: ({ statement }) => statement?.isCast,
  defined: ({ head }) => head?.isType === false && isCast(head),
};

const castVerdicts = new WeakMap<Head, boolean>();

/** Whether `head` is a function of one relevant argument, which erases to the identity. */
export function isCast(head: Head): boolean {
  let verdict = castVerdicts.get(head);
  if (verdict === undefined) {
    let type = unbilled(() => classifierOf(head));
    while (type.tag === 'pi' && (type.erased || isKind(type.domain))) type = type.body;
    verdict =
      type.tag === 'pi' &&
      type.body.tag !== 'pi' &&
      unbilled(() => convertsWithin(STEPS_TO_TELL_A_CAST, head.term, core.identity, null));
    castVerdicts.set(head, verdict);
  }
  return verdict;
}
