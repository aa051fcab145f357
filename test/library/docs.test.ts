import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { definitionHelp } from '../../src/session/help.ts';
import { newWorkspace } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';
import { runAll, start } from '../support/interpreter.ts';

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

test("the README's first lines prove what it says", (t) => {
  const [first, second] = [...read('README.md').matchAll(/^\n```\n([^]*?)\n```$/gm)].map(
    ([, lines]) => lines.split('\n'),
  );
  const folder = folderFor(t, {});
  const interpreter = start([], { directory: folder.path });
  t.regex(runAll(interpreter, first.slice(0, -1)).proved!.source, /^doubleAdd .* = by \{/);
  t.regex(interpreter.run(':term doubleAdd').text, /indNat/);
  t.is(runAll(interpreter, [first.at(-1)!, ...second]).proved?.name, 'myIndNat');
  t.is(newWorkspace().checkFile(join(folder.path, 'First.ced')).status, 'ok');
});

test('the definitions and commands of the comparison with other systems work', (t) => {
  const table = read('docs/coming-from.md').split(/^## /m)[1];
  const lines = [...table.matchAll(/`([^`]*)` +\|$/gm)].map(([, x]) => x.replaceAll('\\|', '|'));
  t.true(lines.length > 15);
  t.notThrows(() => start(lines));
});

test('the examples in the help on definitions check', (t) => {
  const examples = definitionHelp.entries.map(({ details }) => details!);
  t.like(runAll(start(), examples), { goals: [], diagnostics: [] });
});

test("the manual's own datatype checks, and gets its induction principle", (t) => {
  const page = read('docs/library.md');
  const section = page.slice(page.indexOf('## A datatype of your own'));
  const [, datatype, , constructors, , proof] = section
    .split('```\n')
    .map((block) => block.trim().split('\n'));
  t.is(datatype.length, 5);
  t.is(runAll(start(), [...datatype, ...constructors, ...proof]).proved?.name, 'indShape');
});

test("a stream's tail takes constant time, as the manual's table says", (t) => {
  const page = read('docs/paper.md');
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

test('lists are cut, filtered, zipped and sorted', (t) => {
  const modules = ['Option', 'Nat.Order', 'List.Take', 'List.Filter', 'List.Zip', 'List.Sort'];
  const interpreter = start(modules.map((name) => `:import Data.${name}`));
  const answers = {
    'sort leq [3; 1; 2; 1]': '[1; 1; 2; 3]',
    'filter (leq 2) [3; 1; 2]': '[3; 2]',
    'zip (take 2 [1; 2; 3]) (drop 1 [4; 5; 6; 7])': '[(1, 5); (2, 6)]',
    'mapOption suc (nth [4; 5] 1)': 'some 6',
    'nth [4; 5] 2': 'none',
  };
  for (const [call, answer] of Object.entries(answers))
    t.is(interpreter.run(`:eval ${call}`).text, answer);
  const proof = [
    ':prove whole (n : Nat) (xs : List Nat) : length (sort leq (take n xs ++ drop n xs)) ≃ length xs',
    'simp',
  ];
  t.is(runAll(interpreter, proof).proved?.name, 'whole');
});

test('maps are looked up, and claims are decided', (t) => {
  const interpreter = start([
    ':import Data.Nat.Order',
    ':import Data.Decidable',
    'import Data.Map ·Nat decEqNat.',
    'ages : Map Nat = update 1 4 (update 2 5 (update 1 6 emptyMap)).',
  ]);
  const answers = {
    'lookup 1 ages': 'some 4',
    'lookup 1 (remove 1 ages)': 'none',
    'lookup 2 (union (mapValues suc ages) ages)': 'some 6',
    'decide (decEqList decEqNat [1; 2] [1; 3])': 'false',
    'decide (decMember decEqNat 2 (keys ages))': 'true',
    'decide (decExistsBelow (λ k. decEqNat (k * k) 9) 4)': 'true',
    'decide (decAllBelow (λ k. decLeq (k * k) 8) 4)': 'false',
  };
  for (const [call, answer] of Object.entries(answers))
    t.is(interpreter.run(`:eval ${call}`).text, answer, call);
  const proof = [
    ':prove kept (j k : Nat) (m : Map Nat) (h : j ≠ k) : lookup j (update k 0 (remove j m)) ≃ none',
    'simp [h]',
  ];
  t.is(runAll(interpreter, proof).proved?.name, 'kept');
});

test("the manual's family of codes refines a type", (t) => {
  const page = read('docs/definitions.md');
  const block = page.slice(page.indexOf('### Types that depend on values')).split('```\n')[1];
  const text = `import Prelude.\n${block}six : total (pairCode natCode natCode) (2, 4) ≃ 6 = β.`;
  t.is(newWorkspace().checkText('main.ced', text).status, 'ok');
});
