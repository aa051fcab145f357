// Giving an erased term back what it needs to be typed: erased arguments, views and casts.
// The sides of equations are erased, and so is all that is computed or rewritten, yet a part of one
// may be put where terms are typed. Like unification, this only guesses.

import { headOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { codomainOf, sameTerm } from '../../core/inspect.ts';
import { memo } from '../../core/memo.ts';
import { classifierOf, quote } from '../../core/quote.ts';
import { unfoldsNothing, weakHeadNormal } from '../../core/reduce.ts';
import { type Role, roleOf } from '../../core/roles.ts';
import { abstract, declare, instantiate, shift, typeApps } from '../../core/substitute.ts';
import { openTelescope } from '../../core/telescope.ts';
import { convertsWithin } from '../../core/values.ts';
import { attempt, spend } from '../../kernel/budget.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import { isKind, type Term, type TermOf } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { withWholes } from '../data/coerce.ts';
import { declaredAt } from '../data/telescope.ts';
import { hypothesesOf } from '../names.ts';
import { Search } from '../scope.ts';
import { unbilled } from '../scoped.ts';
import { ENDING_IN, labelOf } from '../summary.ts';
import { shapeOf, unfolded } from '../unfolding.ts';
import { extended, type Skeleton, skeletons, type Slot, slotsOf, supplies } from './skeleton.ts';
import { Unifier } from './unify.ts';

const STEPS_TO_RESTORE = 150_000;
const STEPS_TO_TELL_A_CAST = 2_000;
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
    const { parameters, constructors } = datatype;
    const args = core.termsOf(openTelescope(classifierOf(datatype.type), this.unifier).variables);
    const whole = typeApps(datatype.type.term, args);
    const family = typeApps(datatype.type.term, args.slice(0, parameters.length));
    const yielding = (declared: Term): Term =>
      declared.tag === 'pi'
        ? core.rebound(declared, declared.domain, yielding(declared.body))
        : type;
    const restored = (branch: Term, i: number): Term => {
      // An erased match has no binders for erased fields, nor a type for further arguments.
      if (rest.length > constructors.length) return branch;
      if (constructors[i]!.fields.some((mode) => mode !== 'plain')) return branch;
      const own = yielding(declaredAt(datatype, args, family, constructors[i]!.type));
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
    for (const skeleton of skeletons(context, unifier, skeletonOf(head), args)) {
      const { mark } = unifier;
      if (this.fits(context, skeleton.type, type)) {
        const kept = slotsOf(skeleton).filter(({ erasure }) => erasure);
        const dropped = slotsOf(skeleton).filter(
          ({ unknown }) => unknown.erased && !unknown.isType,
        );
        yield* this.completed(head, skeleton, [...kept, ...dropped], (domain, erasure) =>
          erasure ? typed(erasure, domain) : this.evidence(context, domain, DEEPEST_EVIDENCE),
        );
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

  /** `head` with each way to supply `slots`. One that unification has solved needs nothing. */
  private *completed(
    head: Head,
    { steps }: Skeleton,
    slots: readonly Slot[],
    termsOf: (type: Term, erasure: Term | undefined) => Iterable<Term>,
  ): Generator<Term> {
    const { unifier } = this;
    function* supply({ unknown, erasure }: Slot): Generator<Term | undefined> {
      if (!erasure && !unifier.isOpen(unknown)) return yield undefined;
      for (const term of termsOf(classifierOf(unknown), erasure)) {
        const { mark } = unifier;
        if (unifier.isOpen(unknown)) unifier.unify(unknown.term, term);
        yield term;
        unifier.undo(mark);
      }
    }
    for (const given of supplies(slots, supply)) {
      yield steps.reduce((fn: Term, step) => {
        if (typeof step === 'number') return core.view(fn, step);
        // What had to be searched for, the elaborator could not infer.
        const found = given.get(step.unknown);
        const argument = found ?? step.unknown.term;
        return step.unknown.erased ? core.erasedApp(fn, argument, !found) : core.app(fn, argument);
      }, head.term);
    }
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
      let call = skeletonOf(head);
      // Only a name for a function type is looked into, and not the encoding of its result.
      for (let pi = shapeOf(context, call.type); pi.tag === 'pi'; pi = call.type) {
        spend(20);
        call = extended(unifier, call, pi);
        if (unifier.isOpen(headOf(call.type)) || !unifier.unify(call.type, wanted)) continue;
        const premises = slotsOf(call).filter(({ unknown }) => !unknown.isType);
        yield* this.completed(head, call, premises, (premise) =>
          this.evidence(context, premise, depth - 1),
        );
        unifier.undo(mark);
      }
    }
  }

  /** The named terms that may end in `label`, or without one be casts; the latest first. */
  private facts(context: Context, label?: string): Head[] {
    const globals = memo(this.known, label, () =>
      context.scope.terms(label === undefined ? CASTS : ENDING_IN, label).reverse(),
    );
    return [...hypothesesOf(context).filter(({ isType }) => !isType), ...globals];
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

const skeletonOf = (head: Head): Skeleton => ({
  term: head.term,
  type: classifierOf(head),
  steps: [],
});

const CASTS = new Search(
  'casts',
  ({ statement }) => statement?.isCast,
  ({ head }) => head?.isType === false && isCast(head),
);

const castVerdicts = new WeakMap<Head, boolean>();

/** Whether `head` is a function from one type to another, which erases to the identity. */
export function isCast(head: Head): boolean {
  let verdict = castVerdicts.get(head);
  if (verdict === undefined) {
    let rest = unbilled(() => classifierOf(head));
    while (rest.tag === 'pi' && (rest.erased || isKind(rest.domain))) rest = rest.body;
    const type = rest;
    verdict =
      type.tag === 'pi' &&
      type.body.tag !== 'pi' &&
      unbilled(
        () =>
          !sameTerm(shift(type.domain, 1), type.body) &&
          convertsWithin(STEPS_TO_TELL_A_CAST, head.term, core.identity, null),
      );
    castVerdicts.set(head, verdict);
  }
  return verdict;
}
