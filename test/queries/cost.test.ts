import { readFileSync } from 'node:fs';
import test from 'ava';
import { start } from '../support/interpreter.ts';

const interpreter = start([':import Church.Nat']);
const cost = (term) => interpreter.run(`:cost ${term}`).cost!;

const SIZES = [10, 100, 1000];
const numeral = (n) => `(mul 10 ${n / 10})`;
const mendler = SIZES.map((n) => cost(`pred ${numeral(n)}`));
const kleene = SIZES.map((n) => cost(`predK (toChurch ${numeral(n)})`));

/** The growth for each unit of `n`, from 10 to 100 and from 100 to 1,000. */
const slopes = ([a, b, c]) => [(b - a) / 90, (c - b) / 900];

function isLinear(t, figures) {
  const [first, second] = slopes(figures);
  t.true(first >= 1);
  t.is(second, first);
}

test('the Mendler predecessor takes constant time', (t) => {
  t.deepEqual(slopes(mendler.map(({ headSteps }) => headSteps)), [0, 0]);
  t.deepEqual(slopes(mendler.map(({ steps }) => steps)), [0, 0]);
});

test("Kleene's predecessor takes linear time", (t) => {
  isLinear(
    t,
    kleene.map(({ headSteps }) => headSteps),
  );
  isLinear(
    t,
    kleene.map(({ steps }) => steps),
  );
});

test('a Mendler numeral takes linear space', (t) => {
  isLinear(
    t,
    SIZES.map((n) => cost(numeral(n)).size),
  );
});

test('tail takes constant time', (t) => {
  const list = (n) => `(foldNat (cons unit) (nil ·Unit) ${n})`;
  t.is(cost(`tail ${list(100)}`).steps, cost(`tail ${list(2)}`).steps);
});

test('the table in the manual is what :cost says', (t) => {
  const page = readFileSync(new URL('../../docs/paper.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| +`(pred.*?)` +\|(.*)\|$/gm)];
  t.is(rows.length, 6);
  for (const [, call, cells] of rows) {
    const { text } = interpreter.run(`:cost ${call.replace('1000', numeral(1000))}`);
    const [head, lazyHead, all, lazyAll, size] = text.match(/\d[\d,]*/g)!;
    t.deepEqual(cells.match(/\d[\d,]*/g), [head, all, lazyHead, lazyAll, size], call);
  }
});

test('only the outer call is counted', (t) => {
  t.deepEqual(cost('(λ x. x) ((λ y. y) (λ z. z))'), { headSteps: 1, steps: 1, size: 2 });
  t.deepEqual(cost('λ f. f ((λ y. y) f)'), { headSteps: 0, steps: 1, size: 4 });
});

test('call by need stands in where call by value does not end', (t) => {
  const limited = start([], { fuel: 200_000 });
  const reply = limited.run(':cost (λ x y. y) ((λ x. x x) (λ x. x x))');
  t.deepEqual(reply.cost, { headSteps: 1, steps: 1, size: 2 });
  t.regex(reply.text, /no end/);
});
