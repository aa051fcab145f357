import test from 'ava';
import { parseScript } from '../../src/tactics/parse.ts';
import { bodyOf, codeOf, prover, runAll, start, typesOf } from '../support/interpreter.ts';

const SETUP = [
  ':import Church.Nat',
  ':import Data.Nat.Order',
  ':import Data.Vec',
  ':import Data.Even',
  'data Ev : Nat ➔ ★ = | ev0 : Ev 0 | evSS : Π n : Nat. Ev n ➔ Ev (suc (suc n)).',
  'data Tm = leaf Nat | node Tm Tm.',
  'data Size : Tm ➔ Nat ➔ ★ = | one : Π k : Nat. Size (leaf k) 1 | both : Π l r : Tm. Π i j : Nat. Size l i ➔ Size r j ➔ Size (node l r) (i + j).',
  'Either : ★ ➔ ★ ➔ ★ = λ A B : ★. ∀ X : ★. (A ➔ X) ➔ (B ➔ X) ➔ X.',
  'CEv : Nat ➔ ★ = λ n : Nat. ∀ P : Nat ➔ ★. P 0 ➔ (∀ k : Nat. P k ➔ P (suc (suc k))) ➔ P n.',
  'double : Nat ➔ Nat = λ n. n + n.',
];
const prove = prover(SETUP);

type Steps = [string, ...string[]];
const leaves = (...steps: Steps) => typesOf(prove(...steps));
const code = (...steps: Steps) => codeOf(prove(...steps));
const proves = (...steps: Steps) => prove(...steps).proved !== undefined;

/** The hypotheses that the first goal shows, and then the goal. */
function sequent(...steps: Steps) {
  const reply = prove(...steps);
  if (!reply.ok) return reply.text;
  const { context, type } = reply.goals[0];
  const shown = context.filter(({ hidden }) => !hidden).map((x) => `${x.name} : ${x.type}`);
  return `${shown.join(', ')} ⊢ ${type}`;
}

test('a hypothesis is restated under its own name', (t) => {
  const after = (step) => sequent('Π n : Nat. double 1 + 0 ≃ n ➔ Empty', 'intro n h', step);
  t.is(after('symmetry in h'), 'n : Nat, h : {n ≃ double 1 + 0} ⊢ Empty');
  t.is(after('rewrite addZero in h'), 'n : Nat, h : {double 1 ≃ n} ⊢ Empty');
  t.is(after('unfold double in h ; simpl in h'), 'n : Nat, h : {2 ≃ n} ⊢ Empty');
  t.is(after('simp [double] in h'), 'n : Nat, h : {2 ≃ n} ⊢ Empty');
  t.regex(after('rewrite mulOne in h'), /Nothing in h matches/);
  t.regex(after('simpl in add'), /add is not a variable/);
  t.is(
    sequent('Π n : Nat. n + 0 ≃ n + 0 ➔ Unit', 'intro n h', 'rewrite addZero in h at 2'),
    'n : Nat, h : {n + 0 ≃ n} ⊢ Unit',
  );
});

test('what needs the old type of a restated hypothesis keeps it, under a primed name', (t) => {
  const statement = (claim) =>
    `Π n : Nat. Π h : ${claim}. ∀ Q : ${claim} ➔ Nat ➔ ★. Q h (n + 0) ➔ Q h n`;
  const [equation, intro] = [statement('{n + 0 ≃ 0}'), 'intro n h Q q'];
  t.regex(sequent(equation, intro, 'simp in h q'), /h' : .*, h : {n ≃ 0}, q : Q h' n ⊢ Q h' n$/);
  t.true(proves(equation, intro, 'simp in h', 'simp in q', 'assumption'));
  t.true(proves(equation, intro, 'symmetry in h', 'revert q', 'simp'));
  t.true(proves(statement('(Π k : Nat. k ≃ n)'), intro, 'specialize h 0', 'simp in q', 'exact q'));
  t.true(proves(statement('Vec Nat (n + 0)'), intro, 'rewrite addZero in h q', 'exact q'));
});

test('a rule that is among its targets serves the others as it stood', (t) => {
  const statement = 'Π f : Nat ➔ Nat. Π b c : Nat. f 0 ≃ b ➔ f 0 ≃ c ➔ b ≃ c';
  for (const line of ['rewrite h in h g', 'rewrite h in g h', 'simp [h] in h g'])
    t.true(proves(statement, 'intro f b c h g', line, 'exact g'), line);
  t.true(proves(statement, 'intro f b c h g', 'rewrite <- (ς h) in h g', 'exact g'));
});

test('what spoke of a restated variable speaks of the new one', (t) => {
  const statement = 'Π n : Nat. Π v : Vec Nat (n + 0). vmap id v ≃ v ➔ v ≃ vmap id v';
  const steps = ['intro n v h', 'rewrite addZero in v'];
  t.is(
    sequent(statement, ...steps),
    'n : Nat, v : Vec ·Nat n, h : {vmap id v ≃ v} ⊢ {v ≃ vmap id v}',
  );
  t.is(code(statement, ...steps, 'rewrite mulOne'), 'nothing-to-rewrite');
  t.true(proves(statement, ...steps, 'auto'));
  t.true(proves(statement, ...steps, 'cases v ; symmetry ; exact h'));
});

test('apply in reasons forward, and specialize takes an instance', (t) => {
  const statement = '∀ A B C : ★. (A ➔ B ➔ C) ➔ B ➔ C';
  t.deepEqual(leaves(statement, 'intro A B C f b', 'apply f in b'), ['A', 'C']);
  t.is(code(statement, 'intro A B C f b', 'apply f in f'), 'type-mismatch');
  t.is(sequent('(Π k : Nat. k ≃ 0) ➔ Empty', 'intro h', 'specialize h 1'), 'h : {1 ≃ 0} ⊢ Empty');
  t.is(code('Nat', 'specialize add 1'), 'unknown-name');
});

test('a cleared hypothesis is not shown or chosen, and its name is free', (t) => {
  t.is(sequent('∀ A : ★. Nat ➔ Nat', 'intro A n', 'clear n A'), ' ⊢ Nat');
  t.is(code('Nat ➔ Nat', 'intro n ; clear n', 'assumption'), 'no-assumption');
  t.is(sequent('Nat ➔ Nat ➔ Nat', 'intro n ; clear n', 'intro'), 'n : Nat ⊢ Nat');
  t.is(code('Π n : Nat. n ≃ n', 'intro n', 'clear n'), 'name-in-use');
  t.is(code('Π n : Nat. Ev n ➔ Unit', 'intro n h', 'clear n'), 'name-in-use');
  t.is(sequent('Π n : Nat. Ev n ➔ Unit', 'intro n h', 'clear n h'), ' ⊢ Unit');
  t.is(bodyOf(prove('Nat ➔ Nat', 'intro n ; clear n', 'exact 0')), 'λ n. 0');
});

test('revert takes along what depends on a variable, and keeps it erased', (t) => {
  t.is(
    sequent('∀ n : Nat. Π m : Nat. Ev n ➔ n ≃ m', 'intro n m h', 'revert n'),
    'm : Nat ⊢ ∀ n : Nat. Ev n ➔ {n ≃ m}',
  );
  t.true(
    proves('Π m n : Nat. m + n ≃ n + m', 'intros ; revert n ; induction m', 'simp [*]', 'simp'),
  );
});

test('generalize and cases keep an equation', (t) => {
  const statement = 'Π n : Nat. double n ≃ suc (double n)';
  t.is(
    sequent(statement, 'intro n', 'generalize double n as k eqn e'),
    'n : Nat, k : Nat, e : {double n ≃ k} ⊢ {k ≃ suc k}',
  );
  t.is(code(statement, 'intro n', 'generalize suc (double n) as n'), 'name-in-use');
  for (const step of ['eqn e as k', 'as k eqn e', 'as [k | ] eqn e'])
    t.regex(sequent(statement, 'intro n', `cases double n ${step}`), /e : {double n ≃ suc k}/);
});

test('subst replaces the newer variable unless it is told which', (t) => {
  const after = (step) => sequent('Π a b : Nat. a ≃ b ➔ Ev b ➔ Ev a', 'intro a b e h', step);
  t.is(after('subst e'), 'a : Nat, h : Ev a ⊢ Ev a');
  t.is(after('subst'), 'a : Nat, h : Ev a ⊢ Ev a');
  t.is(after('subst a'), 'b : Nat, h : Ev b ⊢ Ev b');
  t.is(code('Π a : Nat. a ≃ suc a ➔ Empty', 'intro a e', 'subst a'), 'wrong-shape');
  t.true(proves('∀ a b : Nat. a ≃ b ➾ Vec Nat a ➔ Vec Nat b', 'intro a b e v ; subst ; exact v'));
});

test('injection works on declared, Mendler and computed constructors', (t) => {
  const after = (equation) =>
    sequent(`Π a b : Nat. ${equation} ➔ Empty`, 'intro a b h', 'injection h').slice(18, -8);
  t.is(after('node (leaf a) (leaf 1) ≃ node (leaf b) (leaf 1)').split(', ').length, 2);
  t.is(after('[a] ≃ [b]'), 'e : {a ≃ b}, e2 : {[] ≃ []}');
  t.is(after('1 + a ≃ suc b'), 'e : {a ≃ b}');
  t.true(proves('Π a : cNat. csuc a ≃ czero ➔ Empty', 'intro a h ; injection h'));
  t.is(code('Π a b : Nat. a ≃ suc b ➔ Empty', 'intro a b h', 'injection h'), 'wrong-shape');
  t.is(code('Π a : Nat. suc a ≃ 1 ➔ Empty', 'intro a h', 'injection h as p q'), 'too-many-names');
  t.true(
    proves('Π a b : Nat. (a, b) ≃ (1, 2) ➔ b ≃ 2', 'intro a b h ; injection h as h g', 'exact g'),
  );
});

test('inversion drops impossible cases in every encoding', (t) => {
  for (const family of ['Ev', 'Even', 'CEv'])
    t.true(proves(`${family} 1 ➔ Empty`, 'intro h ; inversion h'), family);
  for (const family of ['Ev', 'Even']) {
    t.is(
      sequent(`Π n : Nat. ${family} (2 + n) ➔ Unit`, 'intro n h', 'inversion h as g'),
      `n : Nat, g : ${family} n ⊢ Unit`,
    );
    t.true(proves(`${family} 4`, 'repeat constructor'), family);
  }
});

test('inversion keeps the older names, and the equations that it cannot solve', (t) => {
  const statement = 'Π a b : Tm. Size (node a b) 2 ➔ Unit';
  t.is(
    sequent(statement, 'intro a b h', 'inversion h as [i j p q]'),
    'a : Tm, b : Tm, i : Nat, j : Nat, eq2 : {2 ≃ i + j}, p : Size a i, q : Size b j ⊢ Unit',
  );
  t.is(code(statement, 'intro a b h', 'inversion h as i j p q r'), 'too-many-names');
  t.is(code(statement, 'intro a b h', 'inversion h as [ | | ]'), 'wrong-count');
  t.is(
    sequent('Π a b : Nat. (suc a, a + b) ≃ (1, b + a) ➔ Ev a', 'intro a b h', 'inversion h'),
    'b : Nat, h : {0 + b ≃ b + 0} ⊢ Ev 0',
  );
});

test('inversion replaces a value that the goal speaks of', (t) => {
  t.is(
    sequent('Π v : Vec Nat 1. v ≃ v', 'intro v', 'inversion v as x r ; inversion r'),
    'x : Nat ⊢ {vcons x vnil ≃ vcons x vnil}',
  );
});

test('patterns take pairs, sums and intersections apart', (t) => {
  t.is(
    sequent('(Σ n : Nat. Ev n × (n ≃ 0 + Empty)) ➔ Nat ➔ Unit', 'intro (n, e, (z | _)) k'),
    'n : Nat, e : Ev n, z : {n ≃ zero}, k : Nat ⊢ Unit',
  );
  t.is(leaves('Unit + Bool + Nat ➔ Unit', 'intro (a | b | c)').length, 3);
  t.true(proves('Either Nat (Nat × Bool) ➔ Nat', 'intro (a | (a, b)) ; exact a'));
  t.true(proves('(ι x : Nat. x ≃ x) ➔ Nat', 'intro p', 'obtain (x, q) = p ; exact x'));
  t.is(code('Nat × Nat ➔ Nat', 'intro (a | b)'), 'bad-pattern');
  t.is(code('Nat + Nat ➔ Nat', 'intro (a, b)'), 'bad-pattern');
  t.is(code('Π n : Nat. Nat × Nat ➔ n ≃ n', 'intro n (n, b)'), 'name-in-use');
});

test('a hole or a block in what is taken apart is no case', (t) => {
  const statement = 'Π f : 1 ≃ 1 ➔ Nat × Ev 2 × Bool. Bool';
  t.true(proves(statement, 'intro f', 'obtain (n, e, b) = f (by { refl })', 'exact b'));
  t.deepEqual(leaves(statement, 'intro f', 'obtain (n, e, b) = f ? ; try exact b'), ['{1 ≃ 1}']);
  t.true(proves('(1 ≃ 1 ➔ Ev 1) ➔ Empty', 'intro f', 'inversion f (by { refl })'));
  t.true(proves('(1 ≃ 1 ➔ Even 1) ➔ Empty', 'intro f', 'inversion f (by { refl })'));
});

test('names may be given case by case', (t) => {
  const after = (step) => sequent('Π t : Tm. t ≃ t', 'intro t', step);
  t.is(
    after('induction t as [k | l _ ihl] ; [refl | ]').split(' ⊢')[0].split(', ')[2],
    'ihl : {l ≃ l}',
  );
  t.regex(after('cases t as [k]'), /2 cases, and this has 1 group/);
  t.regex(after('cases t as [k j | ]'), /This case has 1 variable, so j/);
});

test('constructor takes the first that fits, and a base case before a step', (t) => {
  t.is(bodyOf(prove('Nat', 'constructor')), 'zero');
  t.is(bodyOf(prove('cNat', 'constructor')), 'czero');
  t.deepEqual(leaves('Ev 2', 'constructor'), ['Ev zero']);
  t.is(code('Ev 1', 'constructor'), 'type-mismatch');
  t.is(code('Nat ➔ Nat', 'constructor'), 'wrong-shape');
});

test('what eapply sets aside is filled by a later step, or is a goal at the end', (t) => {
  const chain = ['Π a b c d : Nat. a ≤ b ➔ b ≤ c ➔ c ≤ d ➔ a ≤ d', 'intro a b c d p q r'] as Steps;
  t.deepEqual(leaves(...chain, 'eapply leqTrans', 'eapply leqTrans'), [
    'a ≤ ??b2',
    '??b2 ≤ ??b',
    '??b ≤ d',
  ]);
  t.true(proves(...chain, 'eapply leqTrans ; [eapply leqTrans | ] ; assumption'));
  t.is(code(...chain, 'clear p ; eapply leqTrans', 'assumption'), 'no-assumption');
  t.is(bodyOf(prove('Σ n : Nat. n ≃ 3', 'eapply pair ; refl')), 'pair 3 β');
  t.true(proves(...chain, 'eapply leqTrans ; [clear r ; exact p | eapply leqTrans ; auto]'));
  t.deepEqual(leaves('Σ n : Nat. n ≃ n', 'eapply pair ; refl'), ['Nat']);
  t.true(proves('Σ n : Nat. Ev (suc n)', 'eapply pair ; eapply evSS ; constructor'));
  t.true(proves('Σ n : Nat. n + n ≃ 4', 'eapply pair ; change {2 + 2 ≃ 4} ; refl'));
});

test('simp discharges premises, closes trivial goals and names its lemmas', (t) => {
  const statement =
    '∀ P : Nat ➔ ★. Π f : Nat ➔ Nat. (Π n : Nat. P n ➔ f n ≃ n) ➔ Π a : Nat. P a ➔ f (a + 0) ≃ a × P (f a) × 0 ≠ 1';
  t.deepEqual(leaves(statement, 'intro P f h a p', 'simp [h]'), ['{f a ≃ a} × P (f a) × 0 ≠ 1']);
  t.regex(prove(statement, 'intro P f h a p', 'simp [h, p]').text, /simp used addZero, h, p\./);
  t.true(proves('Π xs : List Nat. reverse (reverse (xs ++ [])) ≃ xs', 'simp'));
  t.is(code('Π n : Nat. n + 0 ≃ n', 'intro n', 'simp only'), 'no-progress');
  t.is(code('Π n : Nat. Ev n', 'intro n', 'simp'), 'no-progress');
  t.is(code('Bool', 'simp'), 'no-progress');
  t.true(proves('Π n : Nat. n + 1 ≃ 0 ➔ Empty', 'intro n h ; simp in h'));
});

test('simp uses a hypothesis before associativity can hide it, and meets a forced erasure', (t) => {
  t.true(proves('Π a b c : Nat. a + b ≃ 0 ➔ a + b + c ≃ c', 'intros ; simp [*]'));
  t.true(proves('Π n : Nat. ι x : Nat. x ≃ n + 0', 'intro n ; exists n ; simp'));
});

test('a function is no hypothesis in its own clauses', (t) => {
  const it = start(['z (k : Nat) (e : k ≃ 0) : Π n : Nat. n + k ≃ n | zero ➔ e | suc n ➔ ●.']);
  t.truthy(runAll(it, ['simp [*]']).proved);
});

test('simp ends whatever its lemmas are', (t) => {
  t.true(proves('Π a b c : Nat. c + (b + a) ≃ (a + b) + c', 'simp [addComm]'));
  t.true(proves('Π a b : Nat. a ≃ b ➔ b ≃ a ➔ suc a ≃ suc b', 'intros ; simp [*]'));
  t.is(code('Π n : Nat. n ≃ suc n ➔ n ≃ 0', 'intro n h', 'simp [h]'), 'no-progress');
  const growing =
    'Π f g : Nat ➔ Nat. (Π n : Nat. f n ≃ g (suc n)) ➔ (Π n : Nat. g n ≃ f n) ➔ f 0 ≃ 1';
  t.is(code(growing, 'intros', 'simp [*]'), 'limit');
});

test('the proof that simp writes grows in step with the goal', (t) => {
  const sizeFor = (length) => {
    const list = (item) => `[${Array.from({ length }, () => item).join('; ')}]`;
    const reply = prove(`Π n : Nat. ${list('n + 0')} ≃ ${list('n')}`, 'intro n ; simp');
    return bodyOf(reply).length;
  };
  t.true(sizeFor(80) < 2.5 * sizeFor(40));
});

test('a mark counts once its lemma is proved', (t) => {
  const it = start(['opaque f : Nat ➔ Nat = λ n. n.', '@[simp] same : Π n : Nat. f n ≃ n = ●.']);
  runAll(it, [':prove use : f 1 ≃ 1']);
  t.is(codeOf(it.run('simp')), 'no-progress');
  runAll(it, [':goal same', 'exact open f - λ n. β']);
  t.regex(it.run('simp').text, /Proved use[^]*simp used same/);
});

test('brackets run one tactic on each goal, or the first that works', (t) => {
  t.deepEqual(leaves('Nat × List Nat × Bool', 'repeat split ; [exact 0 | exact [1; 2] | ]'), [
    'Bool',
  ]);
  t.is(code('Nat × Nat', 'split ; [exact 0]'), 'wrong-count');
  t.deepEqual(leaves('Nat + Bool', 'first [refl | right | left]'), ['Bool']);
  t.is(code('Nat', 'first [split | refl]'), 'not-an-equation');
});

test('the new words are names wherever they were', (t) => {
  const words = 'simp subst first only eqn in clear revert obtain constructor';
  const statement = `Π ${words} : Nat. Π f : Nat ➔ Nat ➔ Nat. Nat`;
  t.is(bodyOf(prove(statement, `intro ${words} f`, 'exact f in only')).endsWith('f in only'), true);
  t.true(proves(statement, `intro ${words} f`, 'apply let x = eqn in f x ; exact first'));
  t.regex(sequent('Π t : Tm. t ≃ t', 'cases t as k eqn r ; [refl | ]'), /eqn : Tm, r : Tm/);
  t.is(parseScript('cases f eqn').term.kind, 'apply');
});

test('hints know the new tactics, and offer nothing internal or useless', (t) => {
  const it = start(SETUP);
  const hintsAfter = (statement, step) => {
    runAll(it, [`:prove it : ${statement}`, step]);
    const hints = it.hints().map(({ tactic }) => tactic);
    runAll(it, [':abort']);
    return hints;
  };
  const many = hintsAfter(
    'Π a b c : Nat. Ev (suc a) ➔ suc a ≃ suc b ➔ c ≃ b + 0 ➔ Unit + Ev c ➔ a + 0 ≤ c',
    'intro a b c h e g s',
  );
  for (const line of [
    'simp',
    'inversion h',
    'injection e',
    'subst g',
    'simp in g',
    'eapply leqTrans',
  ])
    t.true(many.includes(line), line);
  t.true(many.some((line) => /^obtain \(\w+ \| \w+\) = s$/.test(line)));
  t.false(many.includes('simp in h'));

  const splits = (hints) => hints.filter((line) => /^(?:induction|cases) /.test(line));
  t.deepEqual(splits(hintsAfter('Π m n k : Nat. Π b : Bool. m + n ≃ k', 'intros')), [
    'induction m',
  ]);
  t.notRegex(hintsAfter('Π t : Tm. Size t 0', 'induction t ; [ | ]').join(), /rec/);
  t.notRegex(hintsAfter('Unit ➔ Even 1', 'intro u').join(), /split|evenZero|Fix/);
});
