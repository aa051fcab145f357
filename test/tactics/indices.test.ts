import test from 'ava';
import { codeOf, prover, typesOf } from '../support/interpreter.ts';

const prove = prover([
  ':import Data.Vec',
  'data Same : Nat ➔ Nat ➔ ★ = same (n : Nat) : Same n n.',
  'data Differ : Bool ➔ Bool ➔ ★ = differ : Differ true false.',
  'data Upto (n : Nat) : Nat ➔ ★ = here : Upto n | next (m : Nat) (Upto m) : Upto (suc m).',
  'data Diag : Nat × Nat ➔ ★ = start : Diag (0, 0) | step (a b : Nat) (Diag (a, b)) : Diag (suc a, suc b).',
  'data Ev : Nat ➔ ★ = ev0 : Ev 0 | evSS (n : Nat) (Ev n) : Ev (suc (suc n)).',
  'data T = leaf | node T T.',
  'data Ok : T ➔ ★ = okLeaf : Ok leaf | okLeft {a b : T} (Ok a) : Ok (node a b).',
  'data Seq (A : ★) = stop | go A Seq.',
  'data Fine (A : ★) : Seq A ➔ ★ = fineStop : Fine stop | fineGo {x : A} {s : Seq A} : Π u : Unit. Fine (go x s).',
  'data Rose = rose (List Rose).',
  'data Tree = tree Forest with Forest = none | more Tree Forest.',
  'Small : ★ = ι n : Nat. {pred n ≃ 0}.',
  'Leafy : ★ = ι t : T. {t ≃ leaf}.',
]);

type Steps = [string, ...string[]];
function proves(title: string, ...steps: Steps) {
  test(title, (t) => {
    const reply = prove(...steps);
    t.truthy(reply.proved, reply.text);
  });
}

for (const statement of [
  'Π n : Nat. n ≃ suc n',
  'Π n : Nat. suc (suc (suc n)) ≃ n',
  'Π n : Nat. suc n ≃ suc (suc n)',
  '∀ n : Nat. n ≃ suc n',
  'Π n : Nat. n ≃ 2 + n',
  'Π f : Nat ➔ Nat. Π n : Nat. f n ≃ suc (f n)',
  'Π xs : List Nat. length xs ≃ length (1 :: xs)',
  '∀ A : ★. Π x y : A. Π xs : List A. xs ≃ x :: y :: xs',
  'Π a b : T. a ≃ node b (node a a)',
  '∀ n : Nat. Π v : Vec Nat n. v ≃ vcons 1 v',
  'Π r s : Rose. r ≃ rose (s :: r :: nil)',
  'Π x : Tree. x ≃ tree (more x none)',
]) {
  const claim = `${statement} ➔ Empty`;
  proves(`contradiction refutes ${statement}`, claim, 'intros', 'contradiction');
}

test('an equation that only looks cyclic is not refuted', (t) => {
  for (const equation of ['n ≃ suc (pred n)', 'n ≃ suc m', 'suc n ≃ suc n', 'n ≃ m + n'])
    t.is(
      codeOf(prove(`Π m n : Nat. ${equation} ➔ Empty`, 'intros', 'contradiction')),
      'not-a-contradiction',
    );
});

proves(
  'inversion drops a cyclic case',
  'Π n : Nat. Same n (suc n) ➔ Empty',
  'intro n h',
  'inversion h',
);
proves(
  'a cycle may show only after a substitution',
  'Π m n : Nat. (m, n) ≃ (suc n, suc m) ➔ Empty',
  'intro m n h',
  'inversion h',
);
proves(
  'a cyclic case needs no clause',
  'Π n : Nat. Same (suc n) n ➔ Empty',
  'exact λ n h. match h {}',
);
proves(
  'a cyclic case may still have a clause',
  'Π n : Nat. Same (suc n) n ➔ Nat',
  'exact λ n h. match h { | same _ ➔ 0 }',
);
proves(
  'a part is on no cycle',
  'Π t : T. Π u : T. t ≃ node u leaf ➔ u ≃ t ➔ Empty',
  'induction t as [ | a b iha ihb] ; intro u e f',
  'contradiction',
  'injection e as p q ; subst p ; contradiction',
);
proves(
  'a cyclic proof may be any term',
  '(Π k : Nat. k ≃ suc k) ➔ Nat ➔ Empty',
  'intro f n',
  'contradiction (f n)',
);

proves(
  'a repeated index keeps both values',
  'Π b : Bool. Differ b b ➔ Empty',
  'intro b h',
  'cases h ; contradiction',
);
proves(
  'so it does under induction',
  'Π b : Bool. Differ b b ➔ Empty',
  'intro b h',
  'induction h ; contradiction',
);
proves(
  'an index may hold another',
  'Π n : Nat. Same n (suc n) ➔ Empty',
  'intro n h',
  'cases h ; contradiction',
);
proves(
  'an index may be a parameter too',
  'Π n : Nat. Upto n n ➔ Unit + (Σ m : Nat. n ≃ suc m)',
  'intro n h',
  'cases h as m u',
  'left ; exact unit',
  'right ; exists m ; rewrite <- nEq ; refl',
);

proves(
  'the variables of a compound index can be generalized',
  'Π m n : Nat. Diag (m, n) ➔ m ≃ n',
  'intro m n h',
  'induction h generalizing m n as a b d ih',
  'inversion eq ; refl',
  'inversion eq ; apply cong suc ; apply ih ; refl',
);
proves(
  'what depends on them moves too',
  '∀ n : Nat. Ev (suc n) ➔ Ev n ➔ Empty',
  'intro n h g',
  'induction h generalizing n as k e ih',
  'contradiction',
  'inversion eq ; inversion g as j d ; exact ih -j β d',
);
proves(
  'induction on a call keeps its equation for all values',
  'Π xs : List Nat. length xs ≃ length xs',
  'intro xs',
  'induction (length xs) generalizing xs eqn e as k ih ; refl',
);

test('induction refuses an equation that its hypothesis could not meet', (t) => {
  for (const step of ['induction n eqn e', 'induction (n + n) eqn e'])
    t.is(codeOf(prove('Π n : Nat. n + 0 ≃ n', 'intro n', step)), 'bad-motive');
  t.true(prove('Π b : Bool. b ≃ b', 'intro b', 'induction b eqn e').ok);
});

proves(
  'cases keeps what a local definition stood for',
  '∀ P : Bool ➔ ★. P true ➔ P true',
  'intro P p',
  'have y = true',
  'change P y',
  'cases y ; first [exact p | contradiction]',
);
proves(
  'a local definition follows the variable that it speaks of',
  'Π b : Bool. not (not b) ≃ b',
  'intro b',
  'have c = not b',
  'have d = not c',
  'change d ≃ b',
  'cases b ; refl',
);
proves(
  'it follows an induction too',
  'Π n : Nat. n + 0 ≃ n',
  'intro n',
  'have m = n + 0',
  'change m ≃ n',
  'induction n as k ih',
  'simpl ; rewrite ih ; refl',
  'refl',
);

test('a subset has the cases of its carrier', (t) => {
  t.deepEqual(typesOf(prove('Π q : Small. q ≃ 0', 'cases q as k')), [
    '{suc k ≃ zero}',
    '{zero ≃ zero}',
  ]);
  t.deepEqual(typesOf(prove('Π q : Leafy. q ≃ leaf', 'cases q as a b')), [
    '{leaf ≃ leaf}',
    '{node a b ≃ leaf}',
  ]);
});
proves(
  'the cases of a subset keep its property',
  'Π q : Leafy. q ≃ leaf',
  'cases q as a b',
  'refl',
  'rewrite <- qEq ; exact q.2',
);

proves(
  'an erased argument may be a part',
  'Π t : T. Ok t',
  'induction t as [ | a b iha ihb]',
  'constructor',
  'exact okLeft iha',
);
proves(
  'or a part of a polymorphic type',
  '∀ A : ★. Π s : Seq A. Fine A s',
  'induction s',
  'constructor',
  'exact fineGo unit',
);

test('inversion refuses a name that hides a variable of its equations', (t) => {
  const steps = ['Π a b : Nat. Ev (suc (suc a)) ➔ a ≃ b', 'intro a b h'] as const;
  t.is(codeOf(prove(...steps, 'inversion h as a')), 'name-in-use');
  t.deepEqual(typesOf(prove(...steps, 'inversion h as h')), ['{a ≃ b}']);
});

test('omega names no hypothesis that the goal hides', (t) => {
  const { text } = prove('Π n : Nat. Ev n ➔ n ≃ 0', 'intro n h ; induction h ; omega');
  t.regex(text, /could not use all of these hypotheses:\s+Ev \w+$/m);
  t.notRegex(text, /Type\//);
});
