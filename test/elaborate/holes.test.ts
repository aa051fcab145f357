import test from 'ava';
import { checkWithKit, errorsOf, refuses } from '../support/checking.ts';

function goalsOf(t, text) {
  const report = checkWithKit(text);
  t.deepEqual(errorsOf(report), []);
  t.is(report.status, 'holes');
  return report.goals;
}

test('a goal has its type and its context, erased variables marked', (t) => {
  t.deepEqual(goalsOf(t, 'f : ∀ X : ★. X ➾ X ➔ X = Λ Y. Λ a. λ b. [c = b] - ●.'), [
    {
      name: '?1',
      definition: 'f',
      type: 'Y',
      context: [
        { name: 'Y', type: '★', erased: true },
        { name: 'a', type: 'Y', erased: true },
        { name: 'b', type: 'Y', erased: false },
        { name: 'c', type: 'Y', erased: false, value: 'b' },
      ],
    },
  ]);
});

test('goals are numbered in the order of the text, and one may mention another', (t) => {
  const goals = goalsOf(
    t,
    'f : (Π b : B. {b ≃ yes} ➔ N) ➔ N = λ k. k ? ?. g : N = s ?rest. T : ★ = ●.',
  );
  t.deepEqual(
    goals.map(({ name, type }) => `${name} : ${type}`),
    ['?1 : B', '?2 : {?1 ≃ yes}', '?rest : N', '?3 : ★'],
  );
});

test('an equation that is stuck on a hole waits for it', (t) => {
  const [goal] = goalsOf(t, 'f : (Π b : B. {flip b ≃ no} ➔ N) ➔ N = λ k. k ● β.');
  t.is(goal.conditions.length, 1);
});

test(
  'one that is false whatever fills the hole does not',
  refuses,
  'f : {two ● yes ≃ two yes no} = β.',
  'not-equal',
);

test('the second half of a pair has a forced erasure, and so have its parts', (t) => {
  const erasures = (body) =>
    goalsOf(t, `f : N ➔ ι n : N. N = λ n. [s n, ${body}].`).map((goal) => goal.erasure);
  t.deepEqual(erasures('●'), ['s n']);
  t.deepEqual(erasures('Λ X. λ g. λ a. g ●'), ['n g a']);
});

test(
  'a step that cannot meet it is refused',
  refuses,
  'f : N ➔ ι n : N. N = λ n. [s n, Λ X. λ g. λ a. g (g ●)].',
  'not-equal',
);

test('shadowed variables and captured names are told apart', (t) => {
  const [goal] = goalsOf(
    t,
    'F : B ➔ ★ = λ a : B. Π b : B. {a ≃ b}. f : Π b : B. B ➔ Π c : B. {b ≃ c} = λ c. λ b. ●. g : Π a : B. B ➔ {a ≃ a} = λ b. λ b. ●.',
  );
  t.is(goal.type, "Π c' : B. {c ≃ c'}");
  t.is(checkWithKit('g : Π a : B. B ➔ {a ≃ a} = λ b. λ b. ●.').goals[0].type, "{b' ≃ b'}");
});

test('inferred arguments and the casts of rewriting are hidden', (t) => {
  const [goal] = goalsOf(
    t,
    'f : ∀ P : B ➔ B ➔ ★. Π a : B. {a ≃ yes} ➔ P (id no) a = Λ P. λ a e. ρ e - ●.',
  );
  t.is(goal.type, 'P (id no) yes');
});

test('what rests on a hole or a fault is unfinished, and causes no further error', (t) => {
  for (const body of ['●', 'z z z z', 'nope', ') (']) {
    const report = checkWithKit(
      `b : B = ${body}.\nc : B = flip b.\ne : {b ≃ yes} = β.\nfine : B = yes.`,
    );
    t.true(errorsOf(report).every(({ definition }) => definition === 'b'));
    t.deepEqual(
      report.diagnostics
        .filter(({ code }) => code === 'unfinished')
        .map(({ definition }) => definition),
      ['c', 'e'],
    );
  }
});

test('a hole among the arguments of an import leaves its names unfinished', (t) => {
  const goals = goalsOf(t, 'import Base.Id. import Mendler ·(λ X : ★. X) ●. T : ★ = FixIndM.');
  t.is(goals.length, 1);
});

test('a term whose type is unfinished takes type arguments of any kind', (t) => {
  t.is(goalsOf(t, 'T : ★ = ●. f : T ➔ B = λ x. x ·Two -yes no.').length, 1);
});

test('a type argument that an unfinished type hides is no error', (t) => {
  t.is(goalsOf(t, 'T : ★ = ●. f : T = two (λ x. x) β.').length, 1);
});

test('a faulty type causes no further error', (t) => {
  const report = checkWithKit(
    'T : ★ = nope.\nU : nope = B.\nf : T = λ x. x x.\ng : U = yes.\nh = (f yes).1.\nbad : B = z z.',
  );
  t.deepEqual(
    errorsOf(report).map(({ definition }) => definition),
    ['T', 'U', 'bad'],
  );
});

const typesOf = (t, text) => goalsOf(t, text).map(({ type }) => type);

test('a hole is a goal while it leaves an inferred argument open', (t) => {
  const prelude = 'import Prelude. ';
  t.deepEqual(typesOf(t, `${prelude}e : Π n : Nat. n ≃ n = λ n. trans ● ●.`), [
    '{n ≃ ●}',
    '{● ≃ n}',
  ]);
  t.is(typesOf(t, `${prelude}n : Nat = fst (pair ● ●).`)[0], 'Nat');
  t.deepEqual(typesOf(t, `${prelude}n : Nat = length (append nil ●).`), ['List ·●']);
  t.deepEqual(typesOf(t, `${prelude}n = pair ● 1.`), ['●']);
});

test('an argument with holes waits for what the other arguments can tell it', (t) => {
  const text = 'import Prelude. n : Nat = length (cons (pair ● ●) (cons (pair 1 true) nil)).';
  t.deepEqual(typesOf(t, text), ['Nat', 'Bool']);
});

test(
  'without a hole, an open argument is still an error',
  refuses,
  'import Prelude. n : Nat = length nil.',
  'cannot-infer',
);

test('a hole is a goal where a kind is due', (t) => {
  for (const text of [
    'K : ● = N.',
    'K : B ➔ ● = λ b : B. N.',
    'K : ★ ➔ ● = λ X. X.',
    'K : Π X : ★. ● = λ X. X.',
    'f : ∀ X : ●. X ➔ X = Λ X. λ x. x.',
    'n : N = [K : ● = N] - z.',
    'data D : ● = d : D.',
    '𝒌k = ●.',
  ])
    t.deepEqual(typesOf(t, text), ['kind'], text);
});

test('the holes past the point where elaboration must stop are goals of unknown type', (t) => {
  t.deepEqual(typesOf(t, 'f : ∀ X : ●. X ➔ X = ●.'), ['kind', '●']);
  t.deepEqual(typesOf(t, 'f : ● = Λ X. ●.'), ['★', '●']);
});
