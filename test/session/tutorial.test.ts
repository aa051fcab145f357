import { readFileSync } from 'node:fs';
import test from 'ava';
import { parseCourse } from '../../src/session/course.ts';
import { jsonLines, ogonek } from '../cli/run.ts';
import { folderFor } from '../support/folder.ts';

const lessons = parseCourse(readFileSync('courses/tutorial.course', 'utf8'));
const solution = (lesson) => lesson['>'].map(({ text }) => text);
const lessonOf = (name) => lessons.find((each) => each.name === name);

const outcomes = (replies) =>
  replies.flatMap(({ ok, text, proved }) => (ok ? (proved?.name ?? []) : text));

async function take(args, lines, cwd?) {
  const input = lines.join('\n');
  const { code, stdout } = await ogonek(['tutorial', ...args, '--json'], { input, cwd });
  return { code, replies: jsonLines(stdout) };
}

test('released lessons keep their numbers', (t) => {
  const names = `myId myCompose myKeep mySwap myFour myCong myApart myAddZero myBoth myIndNat
    myDouble myAppendNil myOdd myLength`.split(/\s+/);
  t.deepEqual(
    lessons.slice(0, 14).map(({ name }) => name),
    names,
  );
});

test('the first part ends by itself, with nothing open', async (t) => {
  const { code, replies } = await take([], lessons.slice(0, 10).flatMap(solution));
  t.like(replies.at(-1), { proved: { name: 'myIndNat' }, goals: [] });
  t.is(code, 0);
});

test('each solution leads to the next lesson, and the last to a constant cost', async (t) => {
  const lines = lessons
    .flatMap((x) => [...solution(x), ...x.done.map(() => ':lesson')])
    .slice(0, -1);
  const costs = [10, 500].flatMap((n) => [`:cost pred ${n}`, `:cost predK (toChurch ${n})`]);
  const { code, replies } = await take([], [...lines, ...costs]);
  t.deepEqual(
    replies.filter(({ ok }) => !ok),
    [],
  );
  const exercises = lessons.flatMap(({ name }) => name ?? []);
  t.deepEqual(
    outcomes(replies).filter((name) => exercises.includes(name)),
    exercises,
  );
  for (const { title } of lessons.slice(1))
    t.true(
      replies.some(({ text }) => text.includes(`${title}. `)),
      title,
    );
  const [pred, kleene, largePred, largeKleene] = replies.slice(-4).map(({ cost }) => cost.steps);
  t.is(pred, largePred);
  t.true(largeKleene > 40 * kleene);
  t.is(code, 0);
});

test('lessons that stand alone can be taken in any order, and again', async (t) => {
  const order = [...lessons.slice(0, 16).reverse(), ...[0, 10, 11, 12].map((i) => lessons[i])];
  const { replies } = await take(
    [],
    order.flatMap((x) => [`:lesson ${x.number}`, ...solution(x)]),
  );
  t.deepEqual(
    outcomes(replies).map((name) => name.replace(/'+$/, '')),
    order.map(({ name }) => name),
  );
});

test('a lesson that was skipped keeps its name', async (t) => {
  const { replies } = await take([], [':lesson', ':lesson 1', ...solution(lessons[0])]);
  t.deepEqual(outcomes(replies), ['myId']);
});

test("the library's versions of what is built are out of reach", async (t) => {
  const names = ['indNat', 'Data.Nat.indNat', 'Base.Id.elimId', 'Church.Nat.csuc', 'inFixM'];
  const { replies } = await take(
    [`${lessonOf('csuc').number}`],
    names.map((x) => `:type ${x}`),
  );
  t.deepEqual(
    replies.map(({ diagnostics }) => diagnostics[0].code),
    names.map(() => 'unknown-name'),
  );
});

const COURSE = `ogonek-course 1
# A comment.
lesson Alone
say One
  sentence.
exercise :prove alone : Unit
> exact unit

part Counting
  import Data.Nat.

lesson Two
given one : Nat = 1.
exercise :prove two : Nat
> exact suc one
test two ≃ 2

lesson Four
exercise four : Nat
  = two + ●.
> exact two

lesson Broken
mend
  import Data.Nat.

  three : Nat = succ 2.
> :fix
test three ≃ 3
`;

const takeOwn = (t, args, lines) =>
  take(['my.course', ...args], lines, folderFor(t, { 'my.course': COURSE }).path);

test("a teacher's course is run, and a definition must pass its tests", async (t) => {
  const lines = ['exact unit', 'exact one', 'exact 1 + 1', 'exact 2', ':fix'];
  const { replies } = await takeOwn(t, [], lines);
  t.like(replies[1], { ok: false, goals: [{ definition: 'two' }] });
  t.regex(replies[1].text, /also asks for `two ≃ 2`/);
  t.deepEqual(outcomes(replies.toSpliced(1, 1)), ['alone', 'two', 'four', 'three']);
  t.regex(replies[4].text, /last lesson/);
});

test("the reader's own answers carry on, and solutions stand in for skipped ones", async (t) => {
  const own = await takeOwn(t, ['2'], ['exact 1 + 1', ':lesson 1', ':lesson 3', ':source two']);
  t.regex(own.replies.at(-1).text, /1 \+ 1/);
  const skipped = await takeOwn(t, ['3'], [':source two']);
  t.regex(skipped.replies[0].text, /suc one/);
});

test('a lesson that is taken again is tested under its new name', async (t) => {
  const { replies } = await takeOwn(t, ['3'], [':lesson 2', 'exact one', 'exact two']);
  t.regex(replies[1].text, /`two' ≃ 2`/);
  t.is(replies[2].proved.name, "two'");
});

test('undo goes back into the document of an earlier lesson', async (t) => {
  const lines = ['exact two', ':undo', ':undo', ':solution', 'exact 2', ':fix'];
  const { code, replies } = await takeOwn(t, ['3'], lines);
  t.regex(replies[3].text, /^exact two/);
  t.deepEqual(outcomes(replies), ['four', 'four', 'three']);
  t.is(code, 0);
});

test('a lesson whose statement was undone is not skipped', async (t) => {
  const { replies } = await takeOwn(t, ['2'], ['exact 2', ':undo', ':lesson']);
  t.like(replies[2], { goals: [{ definition: 'four' }] });
});

test('the course in the manual works', async (t) => {
  const [course] = /^ogonek-course 1$[^]*?(?=^```)/m.exec(readFileSync('docs/teaching.md', 'utf8'));
  const cwd = folderFor(t, { 'my.course': course }).path;
  t.like(await ogonek(['tutorial', 'my.course', '--check'], { cwd }), {
    code: 0,
    stdout: 'Every solution works.\n',
  });
});

test('a fault in the format is told with its line', (t) => {
  const faults = [
    ['ogonek-course 1', 'ogonek-course 2', 1, /starts with/],
    ['say One', 'sya One', 4, /Expected part, lesson/],
    ['lesson Alone', 'lesson', 3, /Nothing follows/],
    ['lesson Two\n', '', 12, /belongs under/],
    ['> exact unit\n', '', 3, /a solution/],
    ['exercise :prove two : Nat\n', '', 12, /one `exercise`/],
    ['exercise four', 'exercise two', 18, /line 12 defines two/],
    ['lesson Broken', 'lesson Counting', 23, /Line 9 has this title/],
    [/lesson[^]*/, '', 1, /no lesson/],
  ];
  for (const [from, to, line, message] of faults) {
    const error = t.throws(() => parseCourse(COURSE.replace(from, to)), { message });
    t.is(error.line, line, `${message}`);
  }
});

test('a course that does not check is told with its file and line', async (t) => {
  const faults = [
    ['say One', 'sya One', 2, /4: Expected/],
    ['Data.Nat.\n\nlesson Two', 'Data.Nta.\n\nlesson Two', 1, /9: .*Data.Nta/],
    ['one : Nat', 'one : Nta', 1, /13: Nta is not in scope/],
    ['> exact suc one', '> exact one', 1, /12: .*two ≃ 2/],
    ['> exact two', '> refine suc ?', 1, /18: The solution does not finish/],
    ['succ 2', 'suc 2', 1, /23: Nothing here needs mending/],
  ];
  for (const [from, to, exit, message] of faults) {
    const cwd = folderFor(t, { 'my.course': COURSE.replace(from, to) }).path;
    const { code, stdout, stderr } = await ogonek(['tutorial', 'my.course', '--check'], { cwd });
    t.regex(stdout + stderr, new RegExp(`^error: my.course:${message.source}`));
    t.is(code, exit);
  }
});
