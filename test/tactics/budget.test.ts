import test from 'ava';
import { bodyOf, codeOf, prover, start } from '../support/interpreter.ts';

const HUGE = [
  'pow2 : Nat ➔ Nat | 0 ➔ 1 | suc n ➔ pow2 n + pow2 n.',
  'data T = leaf | node T T.',
  'full : Nat ➔ T | 0 ➔ leaf | suc n ➔ node (full n) (full n).',
  'flip : T ➔ T | leaf ➔ leaf | node a b ➔ node (flip b) (flip a).',
];
const COMMUTES = 'Π x : Nat. x + pow2 32 ≃ pow2 32 + x';
const prove = prover(HUGE);

test('auto leaves a closed term with a huge value folded', (t) => {
  t.is(bodyOf(prove(COMMUTES, 'intro x', 'auto')), 'λ x. ς (addComm (pow2 32) x)');
  const flipped = prove('Π t : T. flip (flip (node t (full 40))) ≃ node t (full 40)', 'auto');
  t.regex(bodyOf(flipped)!, /lemma1 \(full 40\)/);
});

test('auto gives up on a huge value, and shows it as it was written', (t) => {
  const reply = prove('Π x : Nat. x * pow2 32 ≃ pow2 33', 'auto');
  t.is(codeOf(reply), 'no-proof');
  t.notRegex(reply.text, /pow2 29/);
});

test('auto compares large terms in polynomial time', (t) => {
  t.regex(codeOf(prove('pow2 32 ≃ pow2 31 * 2', 'auto')), /^(?:ok|no-proof)$/);
});

test('hints about a huge value together cost less than one budget', (t) => {
  // Work asks whether it is cancelled every 4,096 steps.
  let polls = 0;
  const it = start([...HUGE, `:prove it : ${COMMUTES}`, 'intro x'], {
    isCancelled: () => ++polls < 0,
  });
  polls = 0;
  t.like(
    it.hints().find(({ tactic }) => tactic === 'apply addComm'),
    { leaves: [] },
  );
  t.true(polls * 4096 < 30_000_000, `${polls} polls`);
});
