// Call-by-need, glued evaluation. Types are walked as they are written; terms run on a machine.

import { attempt, spend, stepsLeft, stepsSpent, withBudget } from './budget.ts';
import { Code, compile } from './compile.ts';
import { absent, build, interpret } from './execute.ts';
import { type Term, type TermOf, unannotated } from './term.ts';
import type { Env, Head, Value } from './value.ts';
import { Closure, extend, lookup, Neutral, Thunk } from './value.ts';

const INDIRECTION = new Code({ fn: 0, args: [], repeated: [], steps: 0 });
const APPLICATION = new Code({ fn: 1, args: [0], repeated: [], steps: 1 });

const suspend = (code: Code, env: Env): Thunk => new Thunk(absent.term, env, true, code);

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

export const force = (thunk: Thunk): Value =>
  (thunk.value ??= thunk.code ? run(thunk, [], false) : evaluate(thunk.term, thunk.env));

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
  return (folded.unfolded ??= folded.fn
    ? apply(unfold(folded.fn), folded.argument!)
    : evaluate(term, env));
}

/** A reduction this long may leave much behind. */
const LONG = 300_000;
const restarted = new WeakSet<Head>();

/**
 * Unfolds a term until its head is opaque or undefined, without building the folded steps between.
 * Remembered unfoldings keep a long reduction alive, so a definition's first starts again from the
 * `origin` of `folded` and remembers none. It has its own budget, or what is wanted twice pays twice.
 */
export function reduce(folded: Neutral, origin: Value | undefined): Value {
  const remembering = (): Value => run(reducedOf(folded), [], true);
  if (!(origin instanceof Neutral) || restarted.has(origin.head)) return remembering();
  const result = attempt(LONG, remembering);
  if (result) return result;
  restarted.add(origin.head);
  const { term, env } = origin.head.definition!;
  const args: Thunk[] = [];
  for (let part = origin; part.fn; part = part.fn) args.push(part.argument!);
  return withBudget(stepsSpent() + stepsLeft(), () => run(unwind(term, env, args), args, true));
}

/** The same for a thunk, which does not keep the result: a long chain would then stay alive. */
export const reduceUnshared = ({ value, term, env, code }: Thunk): Value =>
  value ?? run(new Thunk(term, env, false, code), [], true);

const reducedOf = (folded: Neutral): Thunk =>
  folded.fn ? (folded.reduced ??= reducedApplication(folded)) : folded.head.definition!;

const reducedApplication = ({ fn, argument }: Neutral): Thunk =>
  suspend(APPLICATION, extend(extend(null, reducedOf(fn!)), argument!));

/** A thunk under evaluation. The arguments of what waits for it start at `floor`. */
type Update = { readonly thunk: Thunk; readonly floor: number; readonly rest: Update } | null;

/**
 * A lazy Krivine machine, with its own stacks so that no term can overflow the real one.
 * It applies `thunk` to `args`, whose first is on top. Only those above `floor` are within reach.
 */
function run(thunk: Thunk, args: Thunk[], unfolding: boolean): Value {
  let updates = null as Update;
  let floor = 0;

  for (;;) {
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

/** `top` has come down to `next`. Sharing one computation keeps tail calls in constant space. */
function takeOver(top: Thunk, next: Thunk): void {
  overwrite(top, next.code, next.env);
  overwrite(next, INDIRECTION, extend(null, top));
}

function overwrite(thunk: Thunk, code: Code | undefined, env: Env): void {
  thunk.code = code;
  thunk.env = env;
}
