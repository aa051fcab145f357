// Compiled code, interpreted and generated: what it computes, what that costs, and what it keeps.

import ava from 'ava';
import fc from 'fast-check';
import { attempt, OutOfFuel, stepsSpent, withBudget } from '../../src/kernel/budget.ts';
import { compile } from '../../src/kernel/compile.ts';
import { convertible, convertibleThunks, whnf } from '../../src/kernel/convert.ts';
import { apply, delay, evaluate, force } from '../../src/kernel/evaluate.ts';
import { absent, HOT } from '../../src/kernel/execute.ts';
import { extend, Head, Thunk } from '../../src/kernel/value.ts';
import {
  app,
  closed,
  constants,
  converts,
  definition,
  K,
  lam,
  made,
  normalForm,
} from './oracle.ts';
import { runs, shapes, shift, terms, text, v } from './oracle.ts';
import * as named from './terms.ts';

const { inOneBudget, metered } = named;
const test = (title, body) => ava(title, inOneBudget(body));
const [a, b] = constants;
const I = lam(v(0));
const omega = app(lam(app(v(0), v(0))), lam(app(v(0), v(0))));
const apps = (...parts) => parts.reduce(app);
const nest = (length, wrap, core) => Array.from({ length }).reduce(wrap, core);
const numeral = (n) => lam(lam(nest(n, (x) => app(v(1), x), v(0))));

function cost(work, steps = 1e6) {
  return metered(() => {
    const before = stepsSpent();
    work();
    return stepsSpent() - before;
  }, steps);
}

function codesIn({ code }) {
  if (!code) return [];
  const { fn, args } = code.call;
  const own = [];
  for (let each = code; each; each = each.body) own.push(each);
  return [...own, ...[fn, ...args].flatMap(codesIn)];
}

/** The same term, whose code will be generated when it has run once. */
function hot(term) {
  const whole = app(lam(term), a);
  for (const code of codesIn(metered(() => compile(whole.fn)))) code.runs = HOT - 1;
  return whole;
}
const isGenerated = (term) => codesIn(compile(term.fn)).filter((code) => code.generated).length;

/** Stands where erasure removes, and fails whoever reads it. */
const unread = new Proxy(
  {},
  {
    get: () => {
      throw new Error('an erased part was read');
    },
  },
);

const ANNOTATIONS = [
  (t) => ({ tag: 'erasedApp', fn: t, argument: unread }),
  (t) => ({ tag: 'pair', first: t, second: unread }),
  (t) => ({ tag: 'view', pair: t, index: 2 }),
  (t) => ({ tag: 'beta', witness: t }),
  (t) => ({ tag: 'rho', proof: unread, guide: unread, body: t }),
  (t) => ({ tag: 'phi', proof: unread, typed: unread, erasure: t }),
  (t) => ({ tag: 'symmetry', proof: t }),
  (t) => ({ tag: 'chi', type: unread, body: t }),
];
const ERASED_BINDERS = [
  (body) => ({ tag: 'erasedLam', body }),
  (body) => ({ tag: 'let', erased: true, classifier: unread, value: unread, body }),
];

/** A term that erases to `term`, but for redexes that become `let`. */
function annotated(term, choose) {
  const choice = choose();
  if (choice < 8) return ANNOTATIONS[choice](annotated(term, choose));
  if (choice < 14) return ERASED_BINDERS[choice % 2](annotated(shift(term, 1), choose));
  if (term.tag === 'lam') return lam(annotated(term.body, choose));
  if (term.tag !== 'app') return term;
  const value = annotated(term.argument, choose);
  if (term.fn.tag !== 'lam' || choice % 2) return app(annotated(term.fn, choose), value);
  return {
    tag: 'let',
    erased: false,
    classifier: unread,
    value,
    body: annotated(term.fn.body, choose),
  };
}

test('annotated terms compute as their erasures do, and no erased part is read', (t) => {
  fc.assert(
    fc.property(terms, terms, fc.array(fc.nat(30), { minLength: 40 }), (s, u, choices) => {
      const form = normalForm(app(s, u));
      fc.pre(form);
      let next = 0;
      const choose = () => choices[next++] ?? 30;
      return converts(annotated(app(s, u), choose), form);
    }),
    { ...runs, numRuns: 1500 },
  );
  t.pass();
});

test('generated code agrees with a normaliser by substitution', (t) => {
  const seen = { generated: 0, true: 0, false: 0 };
  fc.assert(
    fc.property(terms, terms, terms, (context, s, u) => {
      const [x, y] = [normalForm(app(context, s)), normalForm(app(context, u))];
      fc.pre(x && y);
      const expected = text(x) === text(y);
      const term = hot(app(context, s));
      const right = converts(term, x) && converts(term, y) === expected && converts(term, x);
      seen[expected]++;
      seen.generated += isGenerated(term);
      return right;
    }),
    { ...runs, numRuns: 1000 },
  );
  t.true(seen.generated > 2000 && seen.true > 100 && seen.false > 100);
});

test('no name reaches generated code', (t) => {
  const name = 'chosen by the user';
  const term = hot({ tag: 'lam', name, body: app(new Head(name).term, lam(v(1))) });
  converts(term, a);
  const sources = codesIn(compile(term.fn)).flatMap(({ generated }) => generated ?? []);
  t.not(sources.length, 0);
  for (const source of sources)
    t.regex(
      String(source),
      /^(\W|[cx]\d+|env|stack|const|pop|push|new|thunk|rest|shared|true|false|null|return)+$/,
    );
});

test('hot code stays interpreted where code may not be generated', (t) => {
  const term = hot(apps(numeral(3), I, b));
  const original = Function;
  globalThis.Function = function () {
    throw new EvalError();
  };
  try {
    t.true(converts(term, b));
  } finally {
    globalThis.Function = original;
  }
  t.is(isGenerated(term), 0);
});

test('an erased variable in an unchecked erasure is no other variable', (t) => {
  const erasedLam = (body) => ({ tag: 'erasedLam', body });
  const term = hot(apps(lam(erasedLam(lam(app(v(1), lam(v(2)))))), a, b));
  for (let i = 0; i < 3; i++) t.true(converts(term, app(absent.term, lam(absent.term))));
  t.true(converts(lam(app(a, erasedLam(app(v(0), b)))), lam(app(a, app(absent.term, b)))));
});

test('an argument is evaluated at most once, however it is passed on', (t) => {
  const SLOW = 300;
  const slow = nest(SLOW, (x) => app(I, x), K);
  metered(() => compile(slow));
  let used = 0;
  fc.assert(
    fc.property(shapes, terms, fc.boolean(), (shape, other, isHot) => {
      const context = lam(closed([[shape, 6 * 7], 6 * 7], 1));
      const form = normalForm(apps(context, K, other));
      fc.pre(form);
      const [quick, slower] = [app(I, K), slow].map((argument) => {
        const whole = apps(context, argument, other);
        const term = isHot ? hot(whole) : app(lam(whole), a);
        converts(term, form);
        return cost(() => convertible(evaluate(term), evaluate(form), null));
      });
      if (slower - quick > SLOW / 2) used++;
      return slower - quick < SLOW * 1.5;
    }),
    { ...runs, numRuns: 600 },
  );
  t.true(used > 100);
});

test('what a shared function captures is shared, and so are the arguments of a variable', (t) => {
  const slow = nest(1000, (x) => app(I, x), I);
  metered(() => compile(slow));
  const twice = lam(app(v(0), app(v(0), a)));
  const throughFunction = app(lam(app(twice, app(lam(lam(app(v(1), v(0)))), slow))), a);
  t.true(cost(() => evaluate(throughFunction)) < 1100);
  const stuck = metered(() => evaluate(app(lam(app(b, app(lam(lam(app(v(1), v(0)))), slow))), a)));
  const use = () => evaluate(app(v(0), a), extend(null, stuck.argument));
  t.true(cost(() => [use(), use()]) < 1100);
});

test('a closure keeps only what it mentions', (t) => {
  const { env } = metered(() => evaluate(apps(lam(lam(app(I, lam(v(2))))), a, b)));
  t.deepEqual([env.thunk === a.head.thunk, env.rest], [true, null]);
});

test('a part that a term shares is compiled once, and compiling is paid for', (t) => {
  const shared = lam(nest(60, (x) => apps(v(0), x, x), v(0)));
  t.true(cost(() => evaluate(shared)) < 1000);
  t.throws(() => metered(() => evaluate(lam(nest(200, (x) => app(a, x), a))), 100), {
    instanceOf: OutOfFuel,
  });
});

test('a written argument is compiled only if it is needed', (t) => {
  t.is(
    metered(() => whnf(evaluate(apps(K, a, app(unread, unread))), null)),
    a.head.value,
  );
});

test('copying a few variables costs nothing, and copying many costs more than one step', (t) => {
  const copying = (count) => {
    const variables = Array.from({ length: count }, (_, i) => v(i + 2));
    const wide = nest(count, lam, lam(app(v(0), lam(apps(...variables)))));
    const fn = metered(() => evaluate(apps(wide, ...variables.map(() => a))));
    return cost(() => apply(fn, b.head.thunk));
  };
  t.is(copying(12), copying(1));
  t.true(copying(400) > 50);
});

test('a loop in generated code runs out of fuel', (t) => {
  t.throws(() => metered(() => evaluate(omega), HOT * 10), { instanceOf: OutOfFuel });
  t.truthy(compile(omega.argument).code.generated);
});

test('recursion by self-application needs no stack, in tail position or not', (t) => {
  const { app, lam, build } = named;
  const zero = lam('z', lam('s', 'z'));
  const successor = lam('n', lam('z', lam('s', app('s', 'n'))));
  const ten = { term: numeral(10) };
  const large = app({ term: numeral(5) }, ten, successor, zero);
  const recursive = (base, step) => {
    const W = lam('w', lam('n', app('n', lam('w', base), lam('m', lam('w', step)), 'w')));
    return build(app(W, W, large));
  };
  const [yes, no] = [lam('t', lam('f', 't')), lam('t', lam('f', 'f'))];
  const call = app('w', 'w', 'm');
  const check = (term) =>
    metered(() => convertible(evaluate(term), evaluate(build(yes)), null), 3e6);
  t.true(check(recursive(yes, call)));
  t.true(check(recursive(yes, app(lam('p', app('p', app('p', no, no), yes)), call))));
});

/** How many thunks and values `root` keeps alive. */
function retained(root) {
  const seen = new Set([root]);
  for (const each of seen) {
    for (const key of [
      'value',
      'env',
      'thunk',
      'rest',
      'fn',
      'argument',
      'unfolded',
      'reduced',
      'definition',
    ])
      if (each[key]) seen.add(each[key]);
  }
  return seen.size;
}

/** The conjunction of the leaves of a full tree, all true. */
function treeFold(depth) {
  const both = definition('both', nest(4, lam, apps(v(3), apps(v(2), v(1), v(0)), v(0))));
  const half = apps(v(2), v(1), v(0));
  const fork = definition('fork', nest(3, lam, apps(v(1), half, { ...half })));
  return definition('fold', apps(definition('depth', numeral(depth)), fork, lam(I), both, K));
}

test('a reduction leaves nothing on a definition that another budget made', (t) => {
  const fold = treeFold(12);
  const before = retained(fold.head);
  t.true(withBudget(1e6, () => convertible(evaluate(fold), evaluate(K), null)));
  t.is(retained(fold.head), before);
});

test('a comparison costs the same after other budgets have run it, whole or in part', (t) => {
  fc.assert(
    fc.property(terms, terms, fc.nat(40), (s, u, cut) => {
      const form = normalForm(app(s, u));
      fc.pre(form);
      const sides = [made(app(definition('s', s), u), null), delay(form)];
      const compare = () => convertibleThunks(...sides, null);
      const steps = () => withBudget(1e7, () => cost(() => t.true(compare())));
      const first = steps();
      withBudget(1e7, () => attempt(cut, compare));
      return steps() === first;
    }),
    { ...runs, numRuns: 300 },
  );
});

test('a thunk that only one place refers to is not updated', (t) => {
  const once = made(app(I, K), null);
  once.shared = false;
  const { code } = once;
  metered(() => evaluate(app(v(0), a), extend(null, once)));
  t.true(once.code === code && once.value === undefined);
});

test('equal functions are not entered, and a function is not its partial application', (t) => {
  const diverging = lam(app(omega, v(1)));
  const at = (head) => metered(() => evaluate(diverging, extend(null, head.thunk)));
  const compare = (x, y) =>
    metered(() => attempt(1000, () => convertible(at(x.head), at(y.head), null)));
  t.deepEqual([compare(a, a), compare(a, b)], [true, undefined]);
  // One λ, compiled alone and under another: the same environment means two things.
  const inner = lam(apps(v(0), v(1), v(2)));
  const under = apps(lam(lam(inner)), a, b);
  const alone = metered(() => evaluate(inner, extend(extend(null, b.head.thunk), a.head.thunk)));
  t.false(metered(() => convertible(evaluate(under), alone, null)));
});

const slowly = (term) => apps(numeral(5), numeral(7), lam(app(I, v(0))), term);
const compared = (x, y, opacity = null) => metered(() => convertibleThunks(x, y, opacity));

test('closed terms that were dear to compare are compared once', (t) => {
  const term = slowly(a);
  const again = () => cost(() => t.true(convertibleThunks(delay(term), delay(a), null)));
  t.true(again() > 10_000);
  t.is(again(), 0);
  t.false(compared(delay(term), delay(b)));
  t.false(compared(delay(term), delay(b)));
});

test('an equality is not remembered beyond its environment, its opacity or its source', (t) => {
  const open = slowly(v(0));
  const at = (value) => compared(delay(open, extend(null, value.head.thunk)), delay(a));
  t.deepEqual([at(a), at(b)], [true, false]);

  const hidden = new Head('hidden', { definition: delay(a), opaque: true }).term;
  const through = slowly(hidden);
  t.deepEqual(
    [null, new Set()].map((opacity) => compared(delay(through), delay(a), opacity)),
    [true, false],
  );

  const source = app(I, b);
  const forged = new Thunk(source, null);
  forged.value = evaluate(a);
  const other = slowly(a);
  t.true(compared(forged, delay(other)));
  t.false(compared(delay(source), delay(other)));

  // The machine's thunks have no source at all.
  t.true(compared(made(other, null), delay(a)));
  t.false(compared(made(source, null), delay(a)));
});

test('a type is neither run nor applied as a function', (t) => {
  const star = { tag: 'star' };
  t.throws(() => metered(() => evaluate(lam(star))), { instanceOf: TypeError });
  t.throws(() => metered(() => apply(evaluate(star), a.head.thunk)), { instanceOf: TypeError });
  const evaluated = delay(star);
  force(evaluated);
  t.throws(() => metered(() => evaluate(app(v(0), a), extend(null, evaluated))), {
    instanceOf: TypeError,
  });
});

test('a long reduction is paid for once in a budget, however often it is wanted', (t) => {
  const long = () => apps(numeral(6), numeral(8), lam(app(I, v(0))), a);
  const alone = cost(() => evaluate(long()));
  const result = definition('result', app(definition('slow', lam(long())), b));
  const compare = () => convertible(evaluate(result), evaluate(a), null);
  t.true(alone > 500_000);
  t.true(withBudget(alone + 1000, () => compare() && compare() && compare()));
  t.throws(() => withBudget(alone - 1000, compare), { instanceOf: OutOfFuel });
});

test('terms that are the same as written are equal without being run, and no others', (t) => {
  const loop = () => app(lam(app(v(0), v(0))), lam(app(v(0), v(0))));
  const erasedLam = (body) => ({ tag: 'erasedLam', body });
  const letIn = (value, body) => ({ tag: 'let', erased: false, value, body });
  const compare = (x, y) => attempt(1000, () => convertibleThunks(x, y, null));
  const same = (x, y) => compare(delay(x), delay(y));
  const under = (term, value) => delay(term, extend(null, value));
  t.true(same(loop(), loop()));
  t.true(same(lam(erasedLam(app(loop(), v(1)))), lam(app(loop(), v(0)))));
  t.true(same(letIn(loop(), v(0)), letIn(loop(), v(0))));
  t.true(compare(under(app(a, v(0)), delay(loop())), delay(app(a, loop()))));
  t.is(same(app(loop(), a), app(loop(), b)), undefined);
  t.false(same(lam(lam(v(0))), lam(lam(v(1)))));
  t.false(same(letIn(a, v(0)), letIn(b, v(0))));
  const open = app(a, v(0));
  t.false(compare(under(open, delay(a)), under(open, delay(b))));
  t.false(compare(made(app(I, a), null), made(app(I, b), null)));
});

test('generated code evaluates a repeated argument once', (t) => {
  const doubling = lam(apps(v(0), v(0)));
  const term = hot(nest(40, (x) => app(doubling, x), I));
  for (let i = 0; i < 2; i++) t.true(cost(() => evaluate(term)) < 1000);
});

test('a chain of shared thunks in tail position is one computation', (t) => {
  const chain = [made(app(I, omega), null)];
  while (chain.length < 4) chain.unshift(made(app(I, v(0)), extend(null, chain[0])));
  t.throws(() => metered(() => force(chain[0]), 100), { instanceOf: OutOfFuel });
  t.true(chain.slice(1).every(({ env }) => env?.thunk === chain[0]));
});

test('a written argument whose value is a function stays as it was written', (t) => {
  const env = extend(null, a.head.thunk);
  const written = delay(app(I, I), env);
  metered(() => evaluate(app(v(0), b), extend(null, written)));
  t.true(written.env === env && written.value !== undefined);
});
