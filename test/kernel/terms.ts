// Core terms written with names, without the parser or the elaborator.

import { attempt, currentBudget, OutOfFuel, withBudget } from '../../src/kernel/budget.ts';
import { define } from '../../src/kernel/definitions.ts';

/** A string is a bound variable; a function takes the names in scope, innermost first. */
export const build = (source, names = []) =>
  typeof source === 'string'
    ? { tag: 'var', index: names.includes(source) ? names.indexOf(source) : names.length }
    : typeof source === 'function'
      ? source(names)
      : source.term;

const node =
  (tag, fixed, parts, name?, scoped = {}) =>
  (names) => {
    const built = (entries, scope) =>
      Object.fromEntries(
        Object.entries(entries).map(([key, part]) => [key, part && build(part, scope)]),
      );
    return { tag, ...fixed, ...built(parts, names), ...built(scoped, [name, ...names]) };
  };
const applying =
  (tag) =>
  (fn, ...args) =>
    args.reduce((f, argument) => node(tag, {}, { fn: f, argument }), fn);

export const star = node('star', {}, {});
export const pi = (name, domain, body) =>
  node('pi', { name, erased: false }, { domain }, name, { body });
export const all = (name, domain, body) =>
  node('pi', { name, erased: true }, { domain }, name, { body });
export const arrow = (domain, body) => pi('_', domain, body);
export const iota = (name, domain, body) => node('iota', { name }, { domain }, name, { body });
export const family = (name, domain, body) => node('family', { name }, { domain }, name, { body });
export const eq = (left, right) => node('equation', {}, { left, right });
export const lam = (name, body) => node('lam', { name }, {}, name, { body });
export const Lam = (name, body) => node('erasedLam', { name }, {}, name, { body });
export const app = applying('app');
export const erased = applying('erasedApp');
export const at = applying('typeApp');
export const pair = (first, second) => node('pair', {}, { first, second });
export const view = (of, index) => node('view', { index }, { pair: of });
export const I = lam('x', 'x');
export const beta = (witness = I) => node('beta', {}, { witness });
export const rho = (proof, name, guide, body) => node('rho', {}, { proof, body }, name, { guide });
export const phi = (proof, typed, erasure) => node('phi', {}, { proof, typed, erasure });
export const sym = (proof) => node('symmetry', {}, { proof });
export const delta = (proof) => node('delta', {}, { proof });
export const chi = (type, body) => node('chi', {}, { type, body });
export const letIn = (name, classifier, value, body, isErased = false) =>
  node('let', { name, erased: isErased }, { classifier, value }, name, { body });

/** Under `inOneBudget` it takes a part of that, so each piece of work sees what the last one left. */
export function metered(work, steps = 1e6) {
  if (currentBudget() === 0) return withBudget(steps, work);
  const done = attempt(steps, () => [work()]);
  if (!done) throw new OutOfFuel();
  return done[0];
}

export const inOneBudget = (body) => (t) => withBudget(Infinity, () => body(t));

export const defined = (type, body, opaque = false) =>
  metered(() => define('d', build(type), build(body), opaque));

export const Void = defined(star, all('X', star, 'X'));
export const Top = defined(star, eq(I, I));
export const B = defined(star, all('X', star, arrow('X', arrow('X', 'X'))));
export const yes = defined(B, Lam('X', lam('a', lam('b', 'a'))));
export const no = defined(B, Lam('X', lam('a', lam('b', 'b'))));
export const omega = app(lam('x', app('x', 'x')), lam('x', app('x', 'x')));

export const inferred = (term) => letIn('q', undefined, term, 'q');
