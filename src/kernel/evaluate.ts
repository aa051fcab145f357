// Call-by-need evaluation of erasures. Annotations are stepped over, never looked at.

import { spend } from './budget.ts';
import { type Annotation, identity, type Term, type TermOf } from './term.ts';
import { Closure, type Env, extend, Head, lookup, Neutral, Thunk, type Value } from './value.ts';

/** Stands for a `Λ`-bound variable, which no checked erasure mentions. */
const absent = new Head('_').thunk;

const innermost: Term = { tag: 'var', index: 0 };
const application: Term = { tag: 'app', fn: { tag: 'var', index: 1 }, argument: innermost };

export function delay(term: Term, env: Env = null, written = true): Thunk {
  if (term.tag === 'var') return lookup(env, term.index)!;
  if (term.tag === 'ref') return term.head.thunk;
  return new Thunk(term, env, written);
}

/** Evaluates up to the first definition in head position, which stays folded. */
export function evaluate(term: Term, env: Env = null): Value {
  if (term.tag === 'var' || term.tag === 'ref') return force(delay(term, env));
  if (term.tag === 'pi' || term.tag === 'star') return new Closure(term, env);
  return run(term, env, [], false);
}

export const force = (thunk: Thunk): Value =>
  thunk.value ?? run(innermost, extend(null, thunk), [], false);

export function apply(fn: Value, argument: Thunk): Value {
  spend();
  if (fn instanceof Neutral) return new Neutral(fn.head, fn, argument);
  return run(fn.term, fn.env, [argument], false);
}

export type Binder = Closure<TermOf<'pi' | 'iota' | 'family'>>;

export const domainOf = ({ term, env }: Binder): Value => evaluate(term.domain, env);

export const bodyOf = ({ term, env }: Binder, argument: Thunk): Value =>
  evaluate(term.body, extend(env, argument));

export const sidesOf = ({ term, env }: Closure<TermOf<'equation'>>): [Thunk, Thunk] => [
  delay(term.left, env),
  delay(term.right, env),
];

/** Replaces a defined head by its definition. */
export function unfold(folded: Neutral): Value {
  spend();
  const { term, env } = folded.head.definition!;
  return (folded.unfolded ??= folded.fn
    ? apply(unfold(folded.fn), folded.argument!)
    : evaluate(term, env));
}

/** Unfolds until the head is opaque or undefined, without building the folded steps between. */
export const reduce = (folded: Neutral): Value =>
  run(innermost, extend(null, reducedOf(folded)), [], true);

/** The same for a thunk, which does not keep the result: a long chain would then stay alive. */
export const reduceUnshared = ({ value, term, env }: Thunk): Value =>
  value ?? run(term, env, [], true);

const isTransparent = (head: Head): boolean => head.definition !== undefined && !head.opaque;

function reducedOf(folded: Neutral): Thunk {
  if (!folded.fn) return folded.head.definition!;
  if (folded.reduced) return folded.reduced;
  const parts = extend(extend(null, reducedOf(folded.fn)), folded.argument!);
  return (folded.reduced = new Thunk(application, parts, false));
}

/**
 * A Krivine machine, with its own stacks so that no term can overflow the real one.
 * `waiting` holds the thunks under evaluation; `floors`, how many arguments lay below each.
 */
function run(term: Term, env: Env, args: Thunk[], unfolding: boolean): Value {
  const waiting: Thunk[] = [];
  const floors: number[] = [];
  let floor = 0;

  machine: for (;;) {
    let value: Value | undefined;
    let thunk: Thunk | undefined;
    switch (term.tag) {
      case 'app':
      case 'typeApp':
        spend();
        args.push(delay(term.argument, env, term.tag === 'typeApp'));
        term = term.fn;
        continue;
      case 'var':
        thunk = lookup(env, term.index)!;
        break;
      case 'lam':
      case 'family':
        if (args.length > floor) {
          env = extend(env, args.pop()!);
          term = term.body;
          continue;
        }
        value = new Closure(term, env);
        break;
      case 'ref':
        value = term.head.value;
        break;
      case 'erasedLam':
        env = extend(env, absent);
        term = term.body;
        continue;
      case 'let':
        spend();
        env = extend(env, term.erased ? absent : delay(term.value, env, false));
        term = term.body;
        continue;
      case 'pi':
      case 'iota':
      case 'equation':
      case 'star':
        value = new Closure(term, env);
        break;
      default:
        term = erasureStep(term);
        continue;
    }

    for (;;) {
      if (thunk !== undefined) {
        value = thunk.value;
        if (value === undefined) {
          ({ term, env } = thunk);
          const top = args.length === floor ? waiting.at(-1) : undefined;
          if (top && !top.written && !thunk.written) takeOver(top, thunk);
          else {
            waiting.push(thunk);
            floors.push(floor);
            floor = args.length;
          }
          continue machine;
        }
        thunk = undefined;
      }
      if (unfolding && value instanceof Neutral && isTransparent(value.head)) {
        thunk = reducedOf(value);
      } else if (args.length > floor) {
        if (value instanceof Neutral) value = new Neutral(value.head, value, args.pop());
        else if (value!.term.tag === 'lam' || value!.term.tag === 'family') {
          env = extend(value!.env, args.pop()!);
          term = value!.term.body;
          continue machine;
        } else throw new TypeError('a type that is no function was applied');
      } else {
        const finished = waiting.pop();
        if (finished === undefined) return value!;
        finished.value = value;
        if (!finished.written) finished.env = null;
        floor = floors.pop()!;
      }
    }
  }
}

/** `top` has come down to `next`. Sharing one computation keeps tail calls in constant space. */
function takeOver(top: Thunk, next: Thunk): void {
  const toTop = extend(null, top);
  top.term = next.term;
  top.env = next.env;
  next.term = innermost;
  next.env = toTop;
}

/** The part of an annotated term that its erasure comes from. */
export function erasureStep(term: TermOf<Annotation>): Term {
  switch (term.tag) {
    case 'erasedApp':
      return term.fn;
    case 'pair':
      return term.first;
    case 'view':
      return term.pair;
    case 'beta':
      return term.witness;
    case 'rho':
    case 'chi':
      return term.body;
    case 'phi':
      return term.erasure;
    case 'symmetry':
      return term.proof;
    case 'delta':
      return identity;
  }
}
