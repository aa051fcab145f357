import test from 'ava';
import { reportOn } from '../../src/modules/report.ts';
import { formatGoal } from '../../src/protocol/plain.ts';
import { library, newWorkspace } from '../support/checking.ts';
import { andUndo, codeOf, prover, runAll, start } from '../support/interpreter.ts';

const SETUP = [
  'data N : ★ = | z : N | s : N ➔ N.',
  'data Le : N ➔ N ➔ ★ = | lz : Π n : N. Le z n | ls : Π m n : N. Le m n ➔ Le (s m) (s n).',
  'data Rose : ★ = | node : (Nat ➔ Rose) ➔ Rose | leaf : Rose.',
];
const TRANSITIVE = 'Π a b c : N. Le a b ➔ Le b c ➔ Le a c';
const prove = prover(SETUP);
const linesOf = ({ goals, focus }) => formatGoal(goals[focus]).trim().split(/\n */);
const shown = (statement, ...lines) => linesOf(prove(statement, ...lines));

test('an induction shows its parts and hypotheses, and nothing of the encoding', (t) => {
  t.deepEqual(shown(TRANSITIVE, 'intro a b c h g', 'induction h as n m n h ih', ':goal ls'), [
    'case ls',
    'c m n : N',
    'h : Le m n',
    'ih : Le n c ➔ Le m c',
    'g : Le (s n) c',
    '?2 : Le (s m) c',
  ]);
  t.deepEqual(shown('Π r : Rose. r ≃ r', 'induction r'), [
    'case node',
    'f : Nat ➔ Rose',
    'ih : Π n : Nat. {f n ≃ f n}',
    '?1 : {node f ≃ node f}',
  ]);
});

test('the same goes for the eliminators of encoded types', (t) => {
  const statement = 'Π xs : List Nat. Π p : Nat × Nat. length xs ≃ fst p';
  t.deepEqual(shown(statement, 'intros', 'cases p as a b', 'induction xs as x xs ih', 'cases a'), [
    'case cons.suc',
    'b x : Nat',
    'xs : List ·Nat',
    'n : Nat',
    'ih : {length xs ≃ suc n}',
    '?1 : {length (x :: xs) ≃ suc n}',
  ]);
});

test('a replaced variable stays while something speaks of it', (t) => {
  t.deepEqual(shown('Π n : N. n ≃ z ➔ N', "refine λ n e. μ' n { | z ➔ ● | s k ➔ z }"), [
    'case z',
    'n : N',
    'e : {n ≃ z}',
    '?1 : N',
  ]);
});

test('a replaced hypothesis does not come back when a later case generalises it', (t) => {
  const lines = shown('Π a b : N. Le (s a) b ➔ Le a b', 'intro a b h', 'cases h', 'cases a');
  t.deepEqual(lines, ['case lz.z', 'n : N', 'eq : {s z ≃ z}', '?1 : Le z n']);
});

test('a recursion is shown while a part has no hypothesis', (t) => {
  const reply = prove('N ➔ N', 'refine λ n. μ f. n { | z ➔ ● | s k ➔ ● }');
  const names = reply.goals.map(({ context }) =>
    context.filter((x) => !x.hidden).map((x) => x.name),
  );
  t.deepEqual(names, [[], ['Type/f', 'isType/f', 'f', 'k']]);
});

test('hidden names are in the data, still work, are free again, and :explicit shows them', (t) => {
  const steps = ['intro a b c h g', 'cases h'];
  const [{ context }] = prove(TRANSITIVE, ...steps).goals;
  t.deepEqual(
    context.filter(({ hidden }) => hidden).map(({ name }) => name),
    ['a', 'b', 'h', "g'"],
  );
  t.is(prove(TRANSITIVE, ...steps, ':type h').text, 'Le a b');
  t.is(codeOf(prove(TRANSITIVE, steps[0], 'cases h as a a b')), 'ok');
  t.is(codeOf(prove(TRANSITIVE, steps[0], 'cases h as c')), 'name-in-use');

  const it = start([...SETUP, ':prove p : Π n : N. n ≃ n', 'induction n as k ih', ':next']);
  t.like(linesOf(it.run(':explicit')).slice(-3), ['k : Type/rec']);
  t.regex(it.run(':goals').text, /\n {2}n : N\n[^]*\n {2}ih : .* = rec k\n/);
});

test('a proof is not shown beside its claim, but a value is', (t) => {
  const lines = shown('Nat', 'have n : Nat = 2', 'have e : n ≃ 2 = β');
  t.deepEqual(lines, ['n : Nat = 2', 'e : {n ≃ 2}', '?1 : Nat']);
});

test(':goal takes the name of a case, or a part of one', (t) => {
  const it = start([':prove p : Π a b : Bool. a ≃ b', 'intros', 'cases a ; cases b']);
  const after = (name) => it.run(`:goal ${name}`).goals[it.view().focus].case;
  t.is(after('false.true'), 'false.true');
  t.is(after('false'), 'false.false');
  t.is(after('true.false'), 'true.false');
  t.regex(it.run(':goal nil').text, /\?1 \(true\.true\)/);
});

test('after each step, the goals are those of the text checked afresh', (t) => {
  const it = start(SETUP);
  const workspace = newWorkspace();
  const expectFresh = (line) => {
    runAll(it, [line]);
    const module = workspace.checkText(`${library}/Fresh.ced`, it.snapshot().text);
    const { goals, definition } = it.view();
    t.deepEqual(goals, reportOn(module, '', { width: 100 }).goals, line);
    const marks = definition.holes.map(({ start, end }) => definition.source.slice(start, end));
    t.deepEqual(marks, Array(goals.length).fill('●'), line);
  };
  const scripts = [
    [TRANSITIVE, 'intro a b c h g', 'induction h generalizing c', ':next', 'cases g', ':prev'],
    ['Π n : Nat. n + 0 ≃ n', 'induction n as k ih', 'simpl', 'rewrite ih', ':undo', 'symmetry'],
    [
      'Π n : Nat. Σ k : Nat. k ≃ n',
      'cases n',
      'split',
      'exact suc m',
      ':undo',
      ':next',
      'symmetry',
    ],
  ];
  const common = ['have x : Nat', ':next', 'have e : x ≃ 1 = β', ':prev', 'exact 1', ':undo'];
  for (const [statement, ...lines] of scripts)
    andUndo(it, () => [`:prove p : ${statement}`, ...lines, ...common].forEach(expectFresh));
});

test('a step checks again only the case that it is in', (t) => {
  const workspace = newWorkspace();
  const path = `${library}/Fresh.ced`;
  const text = (step) =>
    `import Prelude.\np : Π n : Nat. n ≃ n = λ n. indNat (λ k ih. ${step}) ● n.`;
  const first = workspace.checkText(path, text('ς ●'), workspace.checkText(path, text('●')));
  const second = workspace.checkText(path, text('ς (ς ●)'), first);
  t.is(second.goals[1].hole, first.goals[1].hole);
  t.is(second.text[second.goals[1].start], '●');
  t.is(workspace.checkText(path, text('ς (ς n)'), second).status, 'error');
});
