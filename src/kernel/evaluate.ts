// Call-by-need, glued evaluation. Types are walked as they are written; terms run on a machine.
//
// Evaluation relies on these, which typing establishes before it evaluates anything:
// - Every loose index of a term is in its environment, and no erasure mentions an erased variable.
// - Types are well kinded, so walking them ends. Only terms diverge, and each call is paid for.
// - A definition mentions only earlier ones, so no thunk is needed for its own value.

import { currentBudget, perBudget, spend } from './budget.ts';
import { Code, compile } from './compile.ts';
import { absent, build, interpret } from './execute.ts';
import { type Term, type TermOf, unannotated } from './term.ts';
import type { Env, Value } from './value.ts';
import { Closure, extend, lookup, Neutral, Thunk } from './value.ts';

const INDIRECTION = new Code({ fn: 0, args: [], repeated: [], steps: 0 });
const APPLICATION = new Code({ fn: 1, args: [0], repeated: [], steps: 1 });

const suspend = (code: Code, env: Env): Thunk => new Thunk(absent.term, env, true, code);

const thunkCopies = perBudget(() => new Map<Thunk, Thunk>());
const neutralCopies = perBudget(() => new Map<Neutral, Neutral>());

/** Every update goes through this or `ownNeutral`: of what another budget made, to our copy. */
export function ownThunk(thunk: Thunk): Thunk {
  if (thunk.budget === currentBudget()) return thunk;
  let copy = thunkCopies().get(thunk);
  if (!copy) {
    thunkCopies().set(thunk, (copy = new Thunk(thunk.term, thunk.env, true, thunk.code)));
    copy.value = thunk.value;
  }
  return copy;
}

function ownNeutral(neutral: Neutral): Neutral {
  if (neutral.budget === currentBudget()) return neutral;
  let copy = neutralCopies().get(neutral);
  if (!copy)
    neutralCopies().set(neutral, (copy = new Neutral(neutral.head, neutral.fn, neutral.argument)));
  return copy;
}

export function delay(term: Term, env: Env = null): Thunk {
  if (term.tag === 'var') return lookup(env, term.index)!;
  if (term.tag === 'ref') return term.head.thunk;
  return new Thunk(term, env);
}

/** Evaluates up to the first definition in head position, which stays folded. */
export function evaluate(term: Term, env: Env = null): Value {
  const { tag } = term;
  if (tag === 'var' || tag === 'ref') return force(delay(term, env));
  if (tag === 'typeApp') return apply(evaluate(term.fn, env), delay(term.argument, env));
  if (tag === 'pi' || tag === 'star' || tag === 'family' || tag === 'iota' || tag === 'equation')
    return new Closure(term, env);
  return run(new Thunk(term, env), [], false);
}

export function force(thunk: Thunk): Value {
  if (thunk.value) return thunk.value;
  const own = ownThunk(thunk);
  return (own.value ??= own.code ? run(own, [], false) : evaluate(own.term, own.env));
}

export function apply(fn: Value, argument: Thunk): Value {
  spend();
  if (fn instanceof Neutral) return new Neutral(fn.head, fn, argument);
  if (fn.code) return run(suspend(fn.code, fn.env), [argument], false);
  if (fn.term.tag !== 'family') throw new TypeError('a type that is no function was applied');
  return bodyOf(fn as Binder, argument);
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
  return (ownNeutral(folded).unfolded ??= folded.fn
    ? apply(unfold(folded.fn), folded.argument!)
    : evaluate(term, env));
}

/** Unfolds a term until its head is opaque or undefined, without building the folded steps between. */
export const reduce = (folded: Neutral): Value => run(reducedOf(folded), [], true);

/** The same for a thunk, which does not keep the result: a long chain would then stay alive. */
export function reduceUnshared(thunk: Thunk): Value {
  const { value, term, env, code } = ownThunk(thunk);
  return value ?? run(new Thunk(term, env, false, code), [], true);
}

const reducedOf = (folded: Neutral): Thunk =>
  folded.fn ? (ownNeutral(folded).reduced ??= reducedApplication(folded)) : folded.head.definition!;

const reducedApplication = ({ fn, argument }: Neutral): Thunk =>
  suspend(APPLICATION, extend(extend(null, reducedOf(fn!)), argument!));

/** A thunk under evaluation. The arguments of what waits for it start at `floor`. */
type Update = { readonly thunk: Thunk; readonly floor: number; readonly rest: Update } | null;

/**
 * A lazy Krivine machine, with its own stacks so that no term can overflow the real one.
 * It applies `thunk` to `args`, whose first is on top. Only those above `floor` are within reach.
 *
 * The budget may stop it at any call, so it keeps two invariants:
 * - A thunk is overwritten only by something equal to it, and never marked as under evaluation.
 *   Whatever an interrupted run leaves behind can be run again.
 * - A thunk's value is the same with `unfolding` and without, up to definitions that are not opaque.
 *   So nothing that it stores reveals an opaque one.
 */
function run(thunk: Thunk, args: Thunk[], unfolding: boolean): Value {
  let updates = null as Update;
  let floor = 0;

  for (;;) {
    if (thunk.value === undefined) thunk = ownThunk(thunk);
    let { code, env, value } = thunk;
    if (code === undefined) {
      if (value === undefined) {
        updates = { thunk, floor, rest: updates };
        floor = args.length;
        thunk = unwind(thunk.term, env, args);
        continue;
      }
      if (value instanceof Neutral) {
        if (unfolding && value.head.definition && !value.head.opaque) thunk = reducedOf(value);
        else {
          while (args.length > floor) value = new Neutral(value.head, value, args.pop());
          if (updates === null) return value;
          ({ thunk, floor, rest: updates } = updates);
          if (thunk.code) overwrite(thunk, undefined, null);
          thunk.value = value;
        }
        continue;
      }
      ({ code, env } = value);
      if (!code) throw new TypeError('a type stands where a term must');
    }

    // What only one place refers to is never asked for again, so its result need not be kept.
    if (thunk.shared) {
      if (code.arity > 0) for (let each = env; each; each = each.rest) each.thunk.shared = true;
      else if (args.length === floor && updates?.thunk.code) takeOver(updates.thunk, thunk);
      else {
        updates = { thunk, floor, rest: updates };
        floor = args.length;
      }
    }

    if (args.length - floor >= code.arity) {
      spend(code.call.steps);
      thunk = code.generated ? code.generated(env, args) : interpret(code, env, args);
      continue;
    }
    // Too few arguments: a partial application, whose environment gains them as parameters.
    for (; args.length > floor; code = code.body!) env = extend(env, args.pop()!);
    if (updates === null) return new Closure(code.lambda!, env, code);
    ({ thunk, floor, rest: updates } = updates);
    if (thunk.code) overwrite(thunk, code, env);
    else thunk.value = new Closure(code.lambda!, env, code);
  }
}

/** Pushes the arguments of a written term and returns its head. Only that is compiled yet. */
function unwind(term: Term, env: Env, args: Thunk[]): Thunk {
  for (term = unannotated(term); term.tag === 'app'; term = unannotated(term.fn)) {
    spend();
    args.push(delay(term.argument, env));
  }
  if (term.tag === 'var' || term.tag === 'ref') return delay(term, env);
  const template = compile(term);
  spend(template.captures.length);
  return build(template, env);
}

/**
 * `top` has come down to `next`, with no argument between, so the two are equal. Sharing one
 * computation keeps tail calls in constant space. `top` is overwritten first, so no cycle forms.
 */
function takeOver(top: Thunk, next: Thunk): void {
  overwrite(top, next.code, next.env);
  overwrite(next, INDIRECTION, extend(null, top));
}

function overwrite(thunk: Thunk, code: Code | undefined, env: Env): void {
  thunk.code = code;
  thunk.env = env;
}
