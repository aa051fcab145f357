// The oracle: normal-order reduction by substitution, which shares nothing with the kernel.

import fc from 'fast-check';
import { compile } from '../../src/kernel/compile.ts';
import { convertible } from '../../src/kernel/convert.ts';
import { evaluate } from '../../src/kernel/evaluate.ts';
import { build } from '../../src/kernel/execute.ts';
import { Head, Thunk } from '../../src/kernel/value.ts';
import { metered } from './terms.ts';

export const v = (index) => ({ tag: 'var', index });
export const lam = (body) => ({ tag: 'lam', name: 'x', body });
export const app = (fn, argument) => ({ tag: 'app', fn, argument });

function mapVariables(term, visit, depth = 0) {
  if (term.tag === 'var') return term.index < depth ? term : visit(term.index - depth, depth);
  if (term.tag === 'lam') return lam(mapVariables(term.body, visit, depth + 1));
  if (term.tag === 'ref') return term;
  return app(mapVariables(term.fn, visit, depth), mapVariables(term.argument, visit, depth));
}
export const shift = (term, by) => mapVariables(term, (index, depth) => v(index + depth + by));
const substitute = (body, value) =>
  mapVariables(body, (index, depth) => (index === 0 ? shift(value, depth) : v(index + depth - 1)));
const size = (t) =>
  t.tag === 'lam' ? 1 + size(t.body) : t.tag === 'app' ? size(t.fn) + size(t.argument) : 1;

function step(term) {
  if (term.tag === 'ref') return term.head.definition?.term;
  if (term.tag === 'var') return undefined;
  if (term.tag === 'lam') {
    const body = step(term.body);
    if (body) return lam(body);
    const { fn, argument } = term.body;
    if (!fn || argument.index !== 0) return undefined;
    let used = false;
    mapVariables(fn, (index) => ((used ||= index === 0), fn));
    return used ? undefined : shift(fn, -1);
  }
  if (term.fn.tag === 'lam') return substitute(term.fn.body, term.argument);
  const fn = step(term.fn);
  if (fn) return app(fn, term.argument);
  const argument = step(term.argument);
  return argument && app(term.fn, argument);
}

export function normalForm(term) {
  for (let steps = 0; steps < 200 && size(term) < 400; steps++) {
    const next = step(term);
    if (!next) return term;
    term = next;
  }
  return undefined;
}
export const text = (t) =>
  t.tag === 'lam'
    ? `(λ ${text(t.body)})`
    : t.tag === 'app'
      ? `(${text(t.fn)} ${text(t.argument)})`
      : `${t.index ?? t.head.name}`;

export const definition = (name, term) =>
  new Head(name, { definition: new Thunk(term, null) }).term;
export const K = definition('K', lam(lam(v(1))));
export const constants = [
  new Head('a').term,
  new Head('b').term,
  K,
  definition('twice', lam(lam(app(v(1), app(v(1), v(0)))))),
  definition('KK', app(K, K)),
  definition('self', lam(app(v(0), v(0)))),
];

export const shapes = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 6, depthSize: 'medium' },
    fc.nat(20),
    fc.tuple(tie('term')),
    fc.tuple(tie('term'), tie('term')),
  ),
})).term;
export function closed(shape, depth = 0) {
  if (!Array.isArray(shape))
    return depth > 0 && shape > 5 ? v(shape % depth) : constants[shape % constants.length];
  return shape.length === 1
    ? lam(closed(shape[0], depth + 1))
    : app(closed(shape[0], depth), closed(shape[1], depth));
}
export const terms = shapes.map((shape) => closed(shape));
export const runs = { seed: 20, numRuns: 3000 };
export const converts = (a, b) => metered(() => convertible(evaluate(a), evaluate(b), null));

/** A thunk such as the machine makes: compiled, and overwritten by its result. */
export function made(term, env) {
  const thunk = metered(() => build(compile(term), env));
  thunk.shared = true;
  return thunk;
}
