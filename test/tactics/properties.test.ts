import test from 'ava';
import fc from 'fast-check';
import { reportOn } from '../../src/modules/report.ts';
import { andUndo, codeOf, runAll, start } from '../support/interpreter.ts';
import { newWorkspace } from '../support/checking.ts';

const STATEMENTS = [
  'Π m n : Nat. add m (suc n) ≃ suc (add n m)',
  'Π m n : Nat. suc m ≃ suc n ➔ n ≠ m ➔ Empty',
  '∀ A : ★. Π xs ys : List A. length (append xs ys) ≃ add (length ys) (length xs)',
  '∀ A B : ★. A × (A + B) ➔ B + A',
  '∀ P : Nat ➔ ★. P 0 ➔ (∀ n : Nat. P n ➔ P (suc n)) ➔ Π n : Nat. P (add n 0)',
  'Π b : Bool. Σ n : Nat. ite b n 1 ≃ 1',
  'Π n : Nat. ι m : Nat. pred (suc m) ≃ n',
  '∀ A : ★. ∀ n : Nat. Π v : Vec A (suc n). vmap id v ≃ v',
  'Π m n : Nat. Ev (suc (suc m)) ➔ m + 0 ≃ n ➔ Ev n',
  'Π a b c : Nat. a ≤ b ➔ (Π k : Nat. k ≤ b ➔ k ≤ c) ➔ Σ d : Nat. a ≤ d × d ≃ c',
  'Π x y : Nat. Π xs : List Nat. x :: xs ++ [] ≃ [y] ➔ (x ≃ 0 + Ev y) ➔ length xs ≃ x * 0',
];

const TACTICS = [
  ...'intro|intros|intros|assumption|refl|symmetry|simpl|split|left|right|contradiction'.split('|'),
  ...'exact|apply|rewrite|rewrite <-|induction|induction|cases|cases|exists|cast|intro'
    .split('|')
    .map((word) => `${word} @`),
  ...[
    'induction @ generalizing @',
    'cases @ as @',
    'rewrite @ at 1',
    'have @ : Nat',
    'refine @ ●',
    'contradiction @',
  ],
  ...[
    'rewrite addComm',
    'rewrite addZero',
    'apply trans',
    'apply suc',
    'unfold add',
    'exact 0',
    ':next',
  ],
  ...'simp|simp [*]|subst|constructor|eapply pair|eapply leqTrans|transitivity 0'.split('|'),
  ...'subst|injection|inversion|inversion|revert|clear|eapply|simp in|simpl in|symmetry in'
    .split('|')
    .map((word) => `${word} @`),
  ...[
    'rewrite @ in @',
    'rewrite addZero in @',
    'apply @ in @',
    'unfold add in @',
    'specialize @ @',
    'simp only [<- @, @]',
    'generalize @ as g eqn ge',
    'cases @ eqn ce',
    'inversion @ as @',
    'induction @ as [@ | ]',
    'obtain (p, q) = @',
    'obtain (p | q) = @',
    'revert @ ; intro (p, @)',
    'first [refl | subst @ | clear @]',
    'cases @ ; [simp | ]',
  ],
];

const word = fc.record({
  tactic: fc.constantFrom(...TACTICS),
  picks: fc.array(fc.nat(12), { minLength: 2, maxLength: 2 }),
});
const line = fc.record({ first: word, then: fc.option(word, { freq: 2 }), isTried: fc.boolean() });

test('a random step fails and changes nothing, or leaves a document that checks and can be undone', (t) => {
  const it = start([
    ':import Data.Vec',
    ':import Data.Nat.Order',
    'data Ev : Nat ➔ ★ = | ev0 : Ev 0 | evSS : Π n : Nat. Ev n ➔ Ev (suc (suc n)).',
  ]);
  const workspace = newWorkspace();
  const state = () => ({ ...it.snapshot(), view: it.view() });
  let steps = 0;
  const worked = new Set();

  const spelled = ({ tactic, picks }) => {
    const { goals, focus } = it.view();
    const names = [
      ...(goals[focus]?.context
        .filter(({ hidden }) => !hidden)
        .map(({ name }) => name)
        .reverse() ?? []),
      'zero',
    ];
    let i = 0;
    return tactic.replaceAll('@', () => names[picks[i++] % names.length]);
  };

  const run = (text: string) => {
    const before = state();
    const reply = it.run(text);
    t.false(
      ['internal', 'kernel'].includes(codeOf(reply)),
      `${text}\n${reply.text}\n${before.text}`,
    );
    if (reply.ok && reply.changed) for (const word of text.split(' ')) worked.add(word);
    if (!reply.ok || !reply.changed) return t.deepEqual(state(), before, text);
    if (text === ':next') return;
    steps++;
    const after = state();
    const afresh = reportOn(workspace.checkText('fresh.ced', after.text));
    t.not(afresh.status, 'error', `${text}\n${after.text}`);
    const isGoal = ({ name }) => !name.startsWith('??');
    t.is(afresh.goals.filter(isGoal).length, reply.goals.filter(isGoal).length);
    t.is(afresh.goals.length > 0, reply.goals.length > 0);
    t.is(afresh.status === 'ok', reply.proved !== undefined, after.text);
    runAll(it, [':undo']);
    t.deepEqual(state(), before, text);
    runAll(it, [':redo']);
    t.deepEqual(state(), after, text);
  };

  fc.assert(
    fc.property(
      fc.constantFrom(...STATEMENTS),
      fc.array(line, { minLength: 10, maxLength: 20 }),
      (statement, lines) =>
        andUndo(it, () => {
          runAll(it, [`:prove random : ${statement}`, 'intros']);
          for (const { first, then, isTried } of lines) {
            const second = then && ` ; ${isTried ? 'try ' : ''}${spelled(then)}`;
            run(spelled(first) + (second ?? ''));
          }
        }),
    ),
    { seed: 5, numRuns: 66, endOnFailure: true },
  );
  t.true(steps > 100);
  const recent =
    'simp subst injection inversion revert clear eapply obtain generalize constructor in';
  t.deepEqual(
    recent.split(' ').filter((word) => !worked.has(word)),
    [],
  );
});
