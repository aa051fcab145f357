import { readFileSync } from 'node:fs';
import test from 'ava';
import { runAll, start } from '../support/interpreter.ts';

test("the manual's own datatype checks, and gets its induction principle", (t) => {
  const page = readFileSync(new URL('../../docs/library.md', import.meta.url), 'utf8');
  const section = page.slice(page.indexOf('## A datatype of your own'));
  const [, datatype, , constructors, , proof] = section
    .split('```\n')
    .map((block) => block.trim().split('\n'));
  t.is(datatype.length, 5);
  t.is(runAll(start(), [...datatype, ...constructors, ...proof]).proved?.name, 'indShape');
});

test("a stream's tail takes constant time, as the manual's table says", (t) => {
  const page = readFileSync(new URL('../../docs/paper.md', import.meta.url), 'utf8');
  const interpreter = start([':import Data.Stream']);
  const rows = [...page.matchAll(/^\| +`(stail .*?)` +\|(.*)\|$/gm)];
  const costs = rows.map(([, call, cells]) => {
    const { text, cost } = interpreter.run(`:cost ${call.replace('1000', '(mul 10 100)')}`);
    t.deepEqual(cells.match(/\d+/g), text.match(/\d[\d,]*/g)!.slice(2, 4), call);
    return cost!;
  });
  t.is(costs.length, 4);
  for (const [near, far] of [costs.slice(0, 2), costs.slice(2)]) {
    t.is(far.steps, near.steps);
    t.true(far.size > 10 * near.size);
  }
});

test('streams and histomorphisms compute', (t) => {
  const interpreter = start([':import Data.Stream', ':import Data.Nat.Strong']);
  t.is(
    interpreter.run(':eval stake 4 (smapHead pred (smap fib (siterate suc 3)))').text,
    '[1; 3; 5; 8]',
  );
});
