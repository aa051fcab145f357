import test from 'ava';
import fc from 'fast-check';
import { reportOn } from '../../src/modules/report.ts';
import { andUndo, runAll, start } from '../support/interpreter.ts';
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
];

const word = fc.record({
  tactic: fc.constantFrom(...TACTICS),
  picks: fc.array(fc.nat(12), { minLength: 2, maxLength: 2 }),
});
const line = fc.record({ first: word, then: fc.option(word, { freq: 2 }), isTried: fc.boolean() });

test('a random step fails and changes nothing, or leaves a document that checks and can be undone', (t) => {
  const it = start([':import Data.Vec']);
  const workspace = newWorkspace();
  const state = () => ({ ...it.snapshot(), view: it.view() });
  let steps = 0;

  const spelled = ({ tactic, picks }) => {
    const { goals, focus } = it.view();
    const names = [...(goals[focus]?.context.map(({ name }) => name).reverse() ?? []), 'zero'];
    let i = 0;
    return tactic.replaceAll('@', () => names[picks[i++] % names.length]);
  };

  const run = (text: string) => {
    const before = state();
    const reply = it.run(text);
    if (!reply.ok || !reply.changed) return t.deepEqual(state(), before, text);
    if (text === ':next') return;
    steps++;
    const after = state();
    const afresh = reportOn(workspace.checkText('fresh.ced', after.text));
    t.not(afresh.status, 'error', `${text}\n${after.text}`);
    t.is(afresh.goals.length, reply.goals.length);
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
    { seed: 5, numRuns: 60 },
  );
  t.true(steps > 100);
});
