import test from 'ava';
import { lessons } from '../../src/session/tutorial.ts';
import { jsonLines, ogonek } from '../cli/run.ts';

const outcomes = (replies) =>
  replies.flatMap(({ ok, text, proved }) => (ok ? (proved?.name ?? []) : text));

const solutions = (part) => part.flatMap(({ solution }) => solution);

test('the first part ends by itself, with nothing open', async (t) => {
  const input = solutions(lessons.slice(0, 10)).join('\n');
  const { code, stdout } = await ogonek(['tutorial', '--json'], { input });
  t.like(jsonLines(stdout).at(-1), { proved: { name: 'myIndNat' }, goals: [] });
  t.is(code, 0);
});

test('the solutions, one after another, finish the course', async (t) => {
  const [first, second] = [lessons.slice(0, 10), lessons.slice(10)];
  const input = [...solutions(first), ':lesson', ...solutions(second)].join('\n');
  const { code, stdout } = await ogonek(['tutorial', '--json'], { input });
  t.deepEqual(
    outcomes(jsonLines(stdout)),
    lessons.map(({ name }) => name),
  );
  t.is(code, 0);
});

test('lessons can be taken in any order, and again', async (t) => {
  const order = [...lessons.keys()].reverse().concat(0, 10, 11, 12);
  const input = order.flatMap((i) => [`:lesson ${i + 1}`, ...lessons[i].solution]).join('\n');
  const { stdout } = await ogonek(['tutorial', '--json'], { input });
  const proved = outcomes(jsonLines(stdout)).map((name) => name.replace(/'+$/, ''));
  t.deepEqual(
    proved,
    order.map((i) => lessons[i].name),
  );
});

test('a lesson that was skipped keeps its name', async (t) => {
  const input = [':lesson', ':lesson 1', ...lessons[0].solution].join('\n');
  const { stdout } = await ogonek(['tutorial', '--json'], { input });
  t.deepEqual(outcomes(jsonLines(stdout)), [lessons[0].name]);
});
