import ava from 'ava';
import fc from 'fast-check';
import { attempt, OutOfFuel, spend, withBudget } from '../../src/kernel/budget.ts';
import { convertible, convertibleThunks } from '../../src/kernel/convert.ts';
import { withOrders } from '../../src/kernel/definitions.ts';
import { delay, evaluate, force } from '../../src/kernel/evaluate.ts';
import { separable } from '../../src/kernel/separate.ts';
import { extend, Head } from '../../src/kernel/value.ts';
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
  runs,
  shapes,
  terms,
  text,
  v,
} from './oracle.ts';
import { B, defined, inOneBudget, metered, no, yes } from './terms.ts';

const test = (title, body) => ava(title, inOneBudget(body));

test('conversion agrees with a normaliser by substitution', (t) => {
  const seen = { true: 0, false: 0 };
  fc.assert(
    fc.property(terms, terms, terms, (context, s, u) => {
      // A shared context makes the two alike often, and equal sometimes.
      const [a, b] = [app(context, s), app(context, u)];
      const [x, y] = [normalForm(a), normalForm(b)];
      fc.pre(x && y);
      const expected = text(x) === text(y);
      seen[expected]++;
      return converts(a, b) === expected && converts(a, x) && converts(y, b);
    }),
    runs,
  );
  t.true(seen.true > 300 && seen.false > 300);
});

test('comparisons that are cut short leave shared arguments with their meaning', (t) => {
  let interrupted = 0;
  const open = (depth) => shapes.map((shape) => closed(shape, depth));
  fc.assert(
    fc.property(terms, open(1), open(2), fc.array(fc.nat(40)), (first, second, third, budgets) => {
      // Each argument may mention the earlier ones, and none keeps the form it was written in.
      const a = made(first, null);
      const b = made(second, extend(null, a));
      const c = made(third, extend(extend(null, a), b));
      const forms = [first, app(lam(second), first), app(lam(app(lam(third), second)), first)].map(
        normalForm,
      );
      fc.pre(forms.every(Boolean));
      const agrees = (i) => convertibleThunks([a, b, c][i], delay(forms[i]), null);
      for (const [i, steps] of budgets.entries()) {
        const verdict = metered(() => attempt(steps, () => agrees(2 - (i % 3))));
        if (verdict === false) return false;
        if (verdict === undefined) interrupted++;
      }
      return [0, 1, 2].every((i) => metered(() => agrees(i)));
    }),
    { ...runs, numRuns: 1000 },
  );
  t.true(interrupted > 300);
});

test('an argument whose evaluation was cut short in a tail call can be resumed from either end', (t) => {
  const [f, I] = [new Head('f').term, lam(v(0))];
  for (const resumed of [0, 1]) {
    const inner = made(app(I, app(I, app(I, v(0)))), extend(null, f.head.thunk));
    const outer = made(app(I, v(0)), extend(null, inner));
    t.throws(() => metered(() => force(outer), 2), { instanceOf: OutOfFuel });
    t.is(
      metered(() => force([inner, outer][resumed])),
      f.head.value,
    );
  }
});

test('evaluation leaves an argument as it was written', (t) => {
  const I = lam(v(0));
  const source = app(I, v(0));
  const thunkOver = (thunk, written) => (written ? delay : made)(source, extend(null, thunk));
  const innermost = thunkOver(thunkOver(K.head.thunk, false), true);
  const written = [innermost, thunkOver(thunkOver(innermost, false), true)];
  const environments = written.map(({ env }) => env);
  metered(() => force(written[1]));
  t.true(written.every(({ term, env }, i) => term === source && env === environments[i]));
});

test('a function is never a type', (t) => {
  const I = lam(v(0));
  const F = new Head('F', { isType: true }).term;
  for (const [term, type] of [
    [I, { tag: 'star' }],
    [lam(app(F, v(0))), F],
  ]) {
    t.false(converts(term, type));
    t.false(converts(type, term));
  }
});

test('a definition that is closed stays folded inside another', (t) => {
  const shut = definition('shut', lam(v(0)));
  const outer = definition('outer', app(shut, constants[0]));
  t.false(
    metered(() => convertible(evaluate(outer), evaluate(constants[0]), new Set([shut.head]))),
  );
});

test('an opaque definition stays folded inside another', (t) => {
  const outer = definition('outer', app(defined(B, yes, true).term, constants[0]));
  const applied = app(outer, constants[1]);
  t.false(metered(() => convertible(evaluate(applied), evaluate(constants[0]), new Set())));
});

test('δ never separates convertible terms, even once their free variables are chosen', (t) => {
  let separated = 0;
  const instantiated = (term, by) => {
    if (term.tag === 'ref') return term.head.definition ? term : by;
    if (term.tag === 'lam') return lam(instantiated(term.body, by));
    return term.tag === 'app'
      ? app(instantiated(term.fn, by), instantiated(term.argument, by))
      : term;
  };
  const apart = (a, b) => metered(() => separable(delay(a), delay(b), null));
  fc.assert(
    fc.property(terms, terms, terms, (a, b, value) => {
      const forms = [a, b, instantiated(a, value), instantiated(b, value)].map(normalForm);
      fc.pre(forms.every(Boolean));
      if (apart(a, forms[0])) return false;
      if (!apart(a, b)) return true;
      separated++;
      return text(forms[0]) !== text(forms[1]) && text(forms[2]) !== text(forms[3]);
    }),
    runs,
  );
  t.true(separated > 300);
});

test('an equality seen through an opaque definition is not remembered where that is hidden', (t) => {
  const hidden = defined(B, yes, true);
  const [a, b] = [hidden, yes];
  const f = new Head('F', { isType: true }).term;
  const wrap = (head) => evaluate({ tag: 'typeApp', fn: f, argument: head.term });
  const compare = (opacity) => metered(() => convertible(wrap(a), wrap(b), opacity));
  t.deepEqual([new Set(), null, new Set(), new Set([hidden]), new Set()].map(compare), [
    false,
    true,
    false,
    true,
    false,
  ]);
});

test('a trial that runs out leaves the rest of the budget, and a poll can cancel', (t) => {
  const forever = () => {
    for (;;) spend();
  };
  t.is(
    withBudget(1000, () => attempt(100, forever) ?? attempt(100, () => 'done')),
    'done',
  );
  t.throws(() => withBudget(1000, () => attempt(5000, forever)), { instanceOf: OutOfFuel });
  const cancel = () => {
    throw new Error('cancelled');
  };
  t.throws(() => withBudget(Infinity, forever, cancel), { message: 'cancelled' });
});

test('long numerals that are grouped differently are compared to the end', (t) => {
  const ten = definition(
    'ten',
    lam(lam(Array.from({ length: 10 }).reduce((x) => app(v(1), x), v(0)))),
  );
  const product = definition('product', lam(lam(lam(app(v(2), app(v(1), v(0)))))));
  const successor = definition('successor', lam(lam(lam(app(app(v(2), v(1)), app(v(1), v(0)))))));
  const times = (m, n) => app(app(product, m), n);
  const [left, right] = [
    times(ten, times(ten, times(ten, ten))),
    times(times(ten, ten), times(ten, ten)),
  ];
  t.true(converts(left, right));
  t.false(converts(left, app(successor, right)));
});

test('two definitions are not taken for one because they were given one order', (t) => {
  const [a, b] = [yes, no].map((body) => withOrders(no.order, 1, () => defined(B, body)));
  t.is(a.order, b.order);
  t.false(metered(() => convertible(a.value, b.value, null)));
});
