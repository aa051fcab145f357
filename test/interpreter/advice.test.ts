import test from 'ava';
import { codeOf, prover, runAll, start, typesOf } from '../support/interpreter.ts';

const prove = prover();
const GOAL = 'Π n : Nat. ∀ m : Nat. n ≃ m ➔ add n m ≃ add m n';

for (const [line, advice] of [
  ['rw [h]', /^rw is not a tactic. Use `rewrite E`/],
  ['simpl ; reflexivity', /Use `refl`/],
  ['rcases h with ⟨a, b⟩', /Use `obtain PATTERN = E`/],
  ['obtain ⟨a, b⟩ := h', /`\(x, y\)` or `\(p \| q\)`/],
  ['simp addComm', /`simp \[a, b\]`/],
  ['cases e : n', /`cases E eqn H`/],
  ['injection h with e', /`injection h as e`/],
  ['generalize n', /`generalize E as X`/],
  ['first | refl | simp', /`first \[T \| U\]`/],
  ['simpel', /Did you mean simpl/],
  ['theorem x : Nat', /`:prove NAME : TYPE`/],
  [':check add', /Use `:type E`/],
  ['#check add', /start with a colon/],
  ['rewrite [h]', /one equation at a time/],
  ['rewrite h, addComm', /one equation at a time/],
  ['rewrite addComm at h', /after `in`/],
  ['simp at h', /after `in`/],
  ['induction n with k ih', /`induction n as k ih`/],
  ['induction m', /bind it with `Π`/],
  ['exact addComm _ _', /A hole is written `\?`/],
  [':prove x : Pi (k : Nat). k == k', /no brackets/],
  [':prove x : Pi k : Nat. k = k', /`≃` or `==`/],
  [':prove x : ∃ k, k == 0', /`∃ x : A. B`/],
  ['have e := sym h', /`have h = E`/],
  ['exact fun x => x', /`λ x. t`/],
  [':prove x : 0 == 1 -> False', /the false one is `Empty`/],
  [':prove x : forall A : Type. A -> A', /the kind `★`/],
  ['exact /\\X. (h', /after `h`$/],
  [':prove x : 1 < 2', /`Less m n`/],
  [':eval true && false', /`and` and `or`/],
  [':eval n =? 1', /`eqNat m n`/],
  [':eval n - 1', /To subtract, use `∸`/],
  ['f : Nat -> Nat -> Nat | a b -> a.', /a is not in scope\. .* commas between them/],
  ['f : Nat -> Nat | succ a -> a.', /Did you mean suc\?$/],
  [':eval n.pred', /`field x` for `x.field`/],
  ['structure Point where', /`data Point = /],
  [':split n', /as in `f : Nat ➔ Nat \| n ➔ \?.`/],
  ['f : Bool -> Bool -> Bool | true b -> b.', /matched as true\. .* commas/],
  ['f : Nat -> Nat -> Nat | 0 m -> m.', /commas between them/],
  ['f : List Nat -> Nat | cons (suc a b) c -> a.', /matched as suc _\.$/],
  ['exact ad', /Did you mean add\?/],
  ['apply addZero', /particular arguments/],
]) {
  test(`says what to write for ${line}`, (t) => {
    const reply = prove(GOAL, 'intro n m h', line);
    t.false(reply.ok);
    t.regex(reply.text, advice);
  });
}

test('a tactic may end in a full stop, and ← is <-', (t) => {
  const reply = prove(GOAL, 'intro n m h.', 'rewrite ← h.');
  t.deepEqual(typesOf(reply), ['{n + n ≃ n + n}']);
});

test('a name that is defined below the goal is said to be so', (t) => {
  const interpreter = start(['first : Nat = ●.', 'second : Nat = suc first.']);
  const reply = interpreter.run(':eval second');
  t.is(codeOf(reply), 'unknown-name');
  t.regex(reply.text, /second is defined below this goal/);
});

test('a name that a failed import may hold is not called unfinished', (t) => {
  const { diagnostics } = start().restore({ text: 'import Nowhere.\na = b.\n', savedText: '' });
  t.regex(diagnostics[1].message, /rests on b, which is not in scope, perhaps because an import/);
});

test('hints leave out lemmas whose types would have to be guessed', (t) => {
  const interpreter = start();
  runAll(interpreter, [':prove it : Π n : Nat. suc n ≠ zero', 'intro n e']);
  const tactics = interpreter.hints().map(({ tactic }) => tactic);
  t.true(tactics.includes('eapply sucNotZero'));
  t.notRegex(tactics.join(), /nilNotCons/);
});

test('no summary in the help ends in a full stop', (t) => {
  const { commands, tactics } = start();
  t.deepEqual(
    [...commands, ...tactics].filter(({ summary }) => summary.endsWith('.')),
    [],
  );
});
