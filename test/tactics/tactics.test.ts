import test from 'ava';
import { bodyOf, codeOf, prover, runAll, start, typesOf } from '../support/interpreter.ts';

const prove = prover([
  ':import Church.Nat',
  ':import Data.Nat.Order',
  'double : Nat ➔ Nat = λ n. add n n.',
  'Either : ★ ➔ ★ ➔ ★ = λ A B : ★. ∀ X : ★. (A ➔ X) ➔ (B ➔ X) ➔ X.',
  'data Void : ★ = .',
  'data Pair (A : ★) : ★ = | both : A ➔ A ➔ Pair.',
]);

const leaves = (...steps: [string, ...string[]]) => typesOf(prove(...steps));
const term = (...steps: [string, ...string[]]) => bodyOf(prove(...steps));
const code = (...steps: [string, ...string[]]) => codeOf(prove(...steps));
const context = (...steps: [string, ...string[]]) =>
  prove(...steps)
    .goals[0].context.filter(({ hidden }) => !hidden)
    .map(({ name, type }) => `${name} : ${type}`);

test('intros takes the names of the type, invents the rest, and hides nothing', (t) => {
  t.deepEqual(context('Π n : Nat. Nat ➔ List Nat ➔ Π zero : Bool. n ≠ n', 'intros'), [
    'n : Nat',
    'm : Nat',
    'xs : List ·Nat',
    'zero2 : Bool',
    'h : {n ≃ n}',
  ]);
  t.deepEqual(leaves('Nat ➔ cNat', 'intros'), ['cNat']);
  t.deepEqual(leaves('Nat ➔ Empty', 'intros', 'intros'), ['Empty']);
  t.is(code('Nat ➔ Nat', 'intro a b'), 'not-a-function');
});

test('a given name may not hide what the goal still speaks of', (t) => {
  t.is(code('Π m n : Nat. m ≃ n', 'intro n n'), 'name-in-use');
  t.is(code('Π n : Nat. n ≃ zero', 'intro zero'), 'name-in-use');
  t.is(code('Π m n : Nat. m ≃ n', 'intros', 'induction n as m'), 'name-in-use');
  t.is(code('Π n : Nat. n ≃ n', 'intros', 'have n : Bool'), 'name-in-use');
  t.deepEqual(context('Π n : Nat. n ≃ n', 'intros', 'induction n as n'), [
    'n : Nat',
    'ih : {n ≃ n}',
  ]);
});

test('the words of tactics are names everywhere else', (t) => {
  const it = start([
    'left = zero.',
    'auto : Nat ➔ Nat = suc.',
    'at : Π n : Nat. add n 0 ≃ n = addZero.',
    'induction = indNat.',
    ':prove split : Π using generalizing try : Nat. add (auto using) left ≃ suc using',
    'intro using generalizing try',
    'induction using using induction generalizing generalizing as repeat refl',
    'rewrite at at 1 ; (try (refl))',
  ]);
  t.is(runAll(it, ['rewrite at 1 ; refl']).proved.name, 'split');
  t.regex(it.run('rewrit at').text, /Did you mean rewrite/);
  t.regex(it.run('intro ;').text, /expected a tactic/);
});

test('exact takes a whole term, and refine keeps the names of holes', (t) => {
  t.is(code('Nat', 'exact suc ?'), 'open-hole');
  t.deepEqual(
    prove('Nat', 'refine add ?a ●').goals.map(({ name }) => name),
    ['?a', '?1'],
  );
});

test('apply infers types, terms and motives, and computes to find a match', (t) => {
  t.is(term('Π n : Nat. add (suc n) 0 ≃ suc n', 'intros', 'apply addZero'), 'λ n. addZero (suc n)');
  t.is(term('Π n : Nat. double n ≃ add n n', 'intros', 'apply addComm'), 'λ n. addComm n n');
  t.deepEqual(leaves('Π n : Nat. Leq (add 1 n) 3', 'intros', 'apply sucLeqSuc'), ['n ≤ 2']);
  t.deepEqual(leaves('Π n : Nat. add n 0 ≃ n', 'apply indNat').at(-1), '{0 + 0 ≃ 0}');
  t.deepEqual(leaves('Π a b : Nat. a ≃ b', 'intros', 'apply trans'), [
    'Nat',
    '{a ≃ ?1}',
    '{?1 ≃ b}',
  ]);
  t.is(term('∀ A B : ★. (ι x : A. B) ➔ B', 'intro A B x', 'apply x'), 'Λ A. Λ B. λ x. x.2');
  t.is(code('Bool', 'apply addComm'), 'type-mismatch');
  t.is(code('Nat ➔ Bool', 'intro n', 'apply n'), 'type-mismatch');
});

test('rewrite matches, computes, picks occurrences and leaves premises', (t) => {
  const goal = 'Π a b : Nat. add (add a 0) (add b 0) ≃ add a 0';
  t.deepEqual(leaves(goal, 'intros', 'rewrite addZero'), ['{a + (b + 0) ≃ a}']);
  t.deepEqual(leaves(goal, 'intros', 'rewrite addZero a at 2'), ['{a + 0 + (b + 0) ≃ a}']);
  t.deepEqual(leaves(goal, 'intros', 'rewrite <- addAssoc'), ['{a + 0 + b + 0 ≃ a + 0}']);
  t.deepEqual(leaves('Π n : Nat. double (suc n) ≃ 0', 'intros', 'rewrite addSuc'), [
    '{suc (suc (n + n)) ≃ zero}',
  ]);
  t.deepEqual(
    leaves(
      '(Π n : Nat. n ≠ 0 ➔ suc (pred n) ≃ n) ➔ Π k : Nat. suc (pred k) ≃ 1',
      'intros',
      'rewrite h',
    ),
    ['k ≠ zero', '{k ≃ 1}'],
  );
  t.deepEqual(leaves('∀ P : Nat ➔ ★. Π n : Nat. P (add n 0)', 'intros', 'rewrite addZero'), [
    'P n',
  ]);
  t.is(code(goal, 'intros', 'rewrite mulComm'), 'nothing-to-rewrite');
  t.is(code(goal, 'intros', 'rewrite a'), 'not-an-equation');
  t.is(code('Π n : Nat. n ≃ 1 ➔ Σ b : Bool. b ≃ b', 'intros', 'rewrite h'), 'nothing-to-rewrite');
});

test('a conditional stays one when its condition is split or rewritten', (t) => {
  const goal = 'Π b : Bool. b ≃ true ➔ ite b 1 2 ≃ 1';
  t.deepEqual(leaves(goal, 'intro b h', 'rewrite h'), ['{ite true 1 2 ≃ 1}']);
  t.is(leaves(goal, 'intro b h', 'cases b')[1], '{ite false 1 2 ≃ 1}');
});

test('induction carries along the hypotheses that depend on the variable', (t) => {
  t.deepEqual(
    context('Π m n : Nat. m ≃ n ➔ n ≃ m', 'intros', 'induction m generalizing n as k ih'),
    ['k : Nat', 'ih : Π n : Nat. {k ≃ n} ➔ {n ≃ k}', 'n : Nat', 'h : {suc k ≃ n}'],
  );
  t.is(code('Π n : Nat. n ≃ n', 'intros', 'induction n generalizing n'), 'bad-motive');
  t.is(code('Π n : Nat. n ≃ n', 'intros', 'cases n as k ih'), 'too-many-names');
  t.is(code('∀ n : Nat. n ≃ n', 'intros', 'induction n'), 'erased-variable');
  t.is(code('Π f : Nat ➔ Nat. f ≃ f', 'intros', 'cases f'), 'no-eliminator');
  t.is(code('Π n : Nat. n ≃ n', 'intros', 'induction n using indBool'), 'type-mismatch');
});

test('cases on a call says what it came to, where that would be lost', (t) => {
  t.is(
    context('Π n : Nat. isZero n ≃ true ➔ n ≃ 0', 'intros', 'cases isZero n').at(-1),
    'eq : {isZero n ≃ true}',
  );
  t.is(
    context('Π m n : Nat. Unit', 'intros', 'cases decEqNat m n as same').at(-1),
    'same : {m ≃ n}',
  );
});

test('the goals of an induction stay what they were, whatever fills the other cases', (t) => {
  t.is(leaves('Π n : Nat. n ≃ add n 0', 'induction n', ':next', 'symmetry')[1], '{0 + 0 ≃ 0}');
  const diagonal = '∀ Q : Nat ➔ Nat ➔ ★. Q 0 0 ➔ Π n : Nat. Q n n';
  t.deepEqual(leaves(diagonal, 'intro Q z n', 'induction n as k', ':next', 'exact z'), [
    'Q (suc k) (suc k)',
  ]);
});

test('constructors are found for encodings, Church encodings and declared types alike', (t) => {
  t.is(term('Bool + Nat', 'right', 'exact 0'), 'in2 0');
  t.is(term('Σ n : Nat. n ≃ 1', 'exists 1', 'refl'), '(1, β)');
  t.is(term('Leq 1 3', 'exists 2', 'refl'), '(2, β)');
  t.is(term('Pair Nat', 'split ; exact 0'), 'both 0 0');
  t.is(term('Either Bool Nat', 'left', 'exact true'), 'Λ X. λ f. λ g. f true');
  t.deepEqual(leaves('Either Bool Nat ➔ Unit', 'intro e', 'cases e'), ['Unit', 'Unit']);
  t.is(code('Nat × Nat', 'left'), 'wrong-shape');
});

test('a forced erasure is shown, passed on to the parts, and enforced at once', (t) => {
  const goal = '∀ A : ★. ι f : A ➔ A ➔ A. A ➔ A ➔ A';
  const steps = ['intro A', 'exists λ x y. x'];
  t.is(prove(goal, ...steps).goals[0].erasure, 'λ x. λ y. x');
  t.is(prove(goal, ...steps, 'intro a b').goals[0].erasure, 'a');
  t.is(code(goal, ...steps, 'intro a b', 'exact b'), 'not-equal');
  t.regex(term(goal, ...steps, 'intro a b', 'assumption'), /λ a\. λ b\. a\]$/);
  t.is(term('ι n : Nat. n ≃ 2', 'exists 2', 'refl'), '[2, β{2}]');
});

test('cast takes an equation, or the typed term', (t) => {
  const goal = '∀ A B : ★. Π a : A. ∀ b : B. b ≃ a ➾ ';
  t.regex(term(`${goal}B`, 'intro A B a b e', 'cast e'), /φ e - b \{a\}$/);
  t.deepEqual(leaves(`${goal}ι x : A. B`, 'intro A B a b e', 'exists a', 'cast b'), ['{b ≃ a}']);
});

test('contradiction uses false equations, empty types and denials', (t) => {
  t.is(term('Π n : Nat. double (suc n) ≃ 0 ➔ Unit', 'intros', 'contradiction'), 'λ n. λ h. δ - h');
  t.is(term('Empty ➔ Nat', 'intro e', 'contradiction'), 'λ e. e');
  t.is(term('Void ➔ Nat', 'intro v', 'contradiction'), "λ v. μ' v { }");
  t.truthy(term('Empty ➾ Nat', 'intro e', 'contradiction'));
  t.regex(term('Π a b : Nat. a ≃ b ➔ b ≠ a ➔ Unit', 'intros', 'contradiction'), /h2 \(ς h\)$/);
  t.deepEqual(leaves('Π n : Nat. n ≠ 0 ➔ Unit', 'intros', 'contradiction h'), ['{n ≃ zero}']);
  t.is(code('Π n : Nat. n ≃ 0 ➔ Unit', 'intros', 'contradiction h'), 'not-a-contradiction');
});

test('a finished term keeps the annotations that it needs or that the user wrote', (t) => {
  t.is(term('add 1 1 ≃ 2', 'unfold add', 'simpl', 'change {2 ≃ 2}', 'refl'), 'β');
  t.is(term('add 1 1 ≃ 2', 'refine χ {2 ≃ 2} - ●', 'refl'), 'χ {2 ≃ 2} - β');
  t.is(
    term('Π n : Nat. add n 0 ≃ n', 'induction n as k ih ; try refl', 'simpl', 'rewrite ih', 'refl'),
    'λ n. indNat (λ k. λ ih. ρ+ ih - β) β n',
  );
});

test('a line of tactics succeeds or fails as a whole', (t) => {
  t.deepEqual(leaves('(Nat × 1 ≃ 1) × (2 ≃ 2 × Bool)', 'repeat split ; try refl'), ['Nat', 'Bool']);
  t.like(prove('1 ≃ 1 × Nat', 'split ; refl'), { ok: false, goals: [{ type: '{1 ≃ 1} × Nat' }] });
  t.like(prove('Nat', 'try refl'), { ok: true, changed: false });
  t.is(code('Π n : Nat. n ≃ 0', 'intro ; try repeat symmetry'), 'limit');
});

test(':explicit shows what was inferred', (t) => {
  const it = start([':prove p : ∀ P : List Nat ➔ ★. P (cons 1 nil)', 'intro P']);
  t.deepEqual(typesOf(it.run(':explicit')), ['P (cons ·Nat 1 (nil ·Nat))']);
  t.deepEqual(typesOf(it.run(':explicit off')), ['P [1]']);
});

test('each hint leaves what it says, and those that close the goal come first', (t) => {
  const it = start([
    ':prove p : Π m n : Nat. add m (suc n) ≃ suc (add m n)',
    'intros',
    'induction m',
  ]);
  const hints = it.hints();
  const lines = hints.map(({ tactic }) => tactic);
  for (const line of ['apply addSuc', 'auto', 'simpl', 'rewrite addComm'])
    t.true(lines.includes(line), line);
  const closes = hints.map(({ leaves }) => leaves.length === 0);
  t.is(closes.lastIndexOf(true) + 1, closes.indexOf(false));
  for (const { tactic, leaves } of hints)
    t.deepEqual(typesOf(it.preview(tactic)).slice(0, -1), leaves);
});

test('lemmas apply to calls on the parts of a datatype with parameters', (t) => {
  const onTrees = prover([
    'data Tr (A : ★) : ★ = | tip : Tr | fork : Tr ➔ A ➔ Tr ➔ Tr.',
    'turn : ∀ A : ★. Tr A ➔ Tr A = Λ A. λ t. μ go. t { tip ➔ tip | fork l x r ➔ fork (go r) x (go l) }.',
    'size : ∀ A : ★. Tr A ➔ Nat = Λ A. λ t. μ go. t { tip ➔ 0 | fork l x r ➔ suc (add (go l) (go r)) }.',
  ]);
  const statement = '∀ A : ★. Π t : Tr A. size (turn t) ≃ size t';
  const step = 'rewrite ih ; rewrite ih2 ; rewrite addComm ; refl';
  t.truthy(onTrees(statement, 'induction t ; simpl', 'refl', step).proved);
  t.truthy(onTrees(statement, 'auto').proved);
});
