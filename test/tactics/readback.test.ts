import test from 'ava';
import fc from 'fast-check';
import { andUndo, codeOf, prover, runAll, start, typesOf } from '../support/interpreter.ts';
import { folderFor } from '../support/folder.ts';

const CAST = '∀ R : ★. ∀ c : Id R Nat. Π r : R.';

const MATCH = 'μ f. a { | z ➔ elimId -c r | s k ➔ suc (f k) }';

const SHARED = `
data Coin : ★ = | heads : Coin | tails : Coin.
data Chain : ★ = | end : Chain | link : Nat ➔ Chain ➔ Chain.
turn : Coin ➔ Coin = λ c. μ' c { | heads ➔ tails | tails ➔ heads }.
total : Chain ➔ Nat = λ c. μ go. c { | end ➔ 0 | link n rest ➔ add n (go rest) }.
`;

const FILES = {
  'Shift.ced': `import Prelude.
module Shift (A : ★) (by : Nat) {a : A}.
shift : Nat ➔ Nat = λ n. add by n.
Shifted : Nat ➔ ★ = λ n : Nat. {shift n ≃ by}.
data Box : ★ = | box : A ➔ Box.
unbox : Box ➔ A = λ b. μ' b { | box x ➔ x }.
`,
  'Plain.ced': `import Prelude.
import Data.Vec.
import Shift ·Nat 2 -0.
${SHARED}
base : Nat = 1.
twice : Nat = add base base.
`,
  'Scaled.ced': `import Prelude.
import Data.Vec.
module Scaled (base : Nat).
import Shift ·Nat base -base.
${SHARED}
twice : Nat = add base base.
`,
};

const STATEMENTS = [
  'Π m n : Nat. add 2 (mul m n) ≃ pred (add n 0)',
  'Π m n : Nat. base ≃ m ➔ add (shift twice) 0 ≃ shift n',
  'Π m n : Nat. base ≃ 0 ➔ Shifted (add twice m)',
  'Π m n : Nat. m ≠ n ➔ (Σ k : Nat. add k 0 ≃ m) × (Nat + Bool)',
  'Π b : Box. Π n : Nat. add (unbox b) 0 ≃ unbox (box n)',
  'Π x : Coin. Π y : Chain. turn (turn x) ≃ x ➔ add (total y) 0 ≃ total (link 1 y)',
  'Π y : Chain. Π n : Nat. ∀ P : Nat ➔ ★. P (add (total y) 0)',
  `${CAST} Π n : Nat. add (add 1 (elimId -c r)) 0 ≃ add n (elimId -c r)`,
  `${CAST} Π n : Nat. ∀ P : Nat ➔ ★. P n ➔ P (add (add n (elimId -c r)) 0)`,
  `${CAST} Π xs : List R. ∀ P : List Nat ➔ ★. P (append (map (λ x. elimId -c x) xs) nil)`,
  'Π n : Nat. Π xs : List Nat. ∀ P : Nat ➔ ★. P (add (length (append xs nil)) n)',
  'Π n : Nat. ∀ Q : Π m : Nat. Vec Nat m ➔ ★. Π v : Vec Nat (add n 0). Q (add n 0) v',
];

/** Names that the statements, their notation or the tactics' own terms need for something else. */
const HOSTILE =
  'suc zero add pred elimId Nat Empty Sigma Sum pair nil cons indNat shift twice total link heads go rec x'.split(
    ' ',
  );

const TACTICS = [
  ...'simpl|simpl|symmetry|split|left|induction @|induction @|cases @|rewrite @|rewrite <- @'.split(
    '|',
  ),
  ...'addZero|addZero|addComm|<- addSuc|appendNil'.split('|').map((lemma) => `rewrite ${lemma}`),
  ...'add|shift|twice|Shifted|total|turn|unbox'.split('|').map((name) => `unfold ${name}`),
  'apply addComm',
];

/** What the elaborator says of a term that is badly written, as against one that does not apply. */
const MISWRITTEN = ['unknown-name', 'wrong-argument', 'wrong-sort', 'syntax', 'kernel'];

const step = fc.record({ tactic: fc.constantFrom(...TACTICS), pick: fc.nat(12) });
const names = fc.shuffledSubarray(HOSTILE, { minLength: 6 });

for (const file of ['Plain.ced', 'Scaled.ced']) {
  test(`in ${file}, each goal of random steps among hostile names reads back`, (t) => {
    const it = start([`:load ${file}`], { directory: folderFor(t, FILES).path });
    const goal = () => it.view().goals[it.view().focus];
    const seen = new Set();

    const expectToReadBack = (trail) => {
      const { type, context } = goal();
      const hypotheses = context.map((x) => (x.hidden ? '' : `Λ _ : ${x.type}. `)).join('');
      for (const line of [`change ${type}`, `:type ${hypotheses}Data.Nat.zero`]) {
        const reply = andUndo(it, () => it.run(line));
        if (!reply.ok) throw new Error([...trail, line, reply.text].join('\n'));
      }
      seen.add(type);
    };

    const run = (statement, hostile, steps) => {
      const trail = [`:prove random : ${statement}`];
      runAll(it, trail);
      // `intro` would refuse these names.
      for (const name of hostile) {
        const line = ['λ', 'Λ'].map((x) => `refine ${x} ${name}. ●`).find((x) => it.run(x).ok);
        if (line) trail.push(line);
        if (!/^[Π∀]|[➔➾]/.test(goal().type)) break;
      }
      expectToReadBack(trail);
      for (const { tactic, pick } of steps) {
        const { context } = goal();
        const terms = context.filter(({ type, hidden }) => !hidden && !type.endsWith('★'));
        const line = tactic.replace('@', terms[pick % terms.length].name);
        const reply = it.run(line);
        trail.push(line);
        const isHidden = context.some(({ name }) => line === `unfold ${name}`);
        if (MISWRITTEN.includes(codeOf(reply)) && !isHidden)
          throw new Error([...trail, reply.text].join('\n'));
        if (reply.proved) return;
        if (reply.changed) expectToReadBack(trail);
      }
    };

    fc.assert(
      fc.property(
        fc.constantFrom(...STATEMENTS),
        names,
        fc.array(step, { minLength: 6, maxLength: 10 }),
        (...drawn) => andUndo(it, () => run(...drawn)),
      ),
      { seed: 11, numRuns: 20 },
    );
    t.true(seen.size > 30);
  });
}

const attempt = prover([
  'data N : ★ = | z : N | s : N ➔ N.',
  'guard : Π n : Nat. {n ≃ 1} ➾ Nat = λ n. Λ e. add n n.',
]);

test('an instance gets back its erased arguments and its casts', (t) => {
  const statements = [
    `${CAST} add (elimId -c r) 0 ≃ r`,
    `${CAST} add r 0 ≃ r`,
    `${CAST} Π xs : List R. add (length (map (λ x. elimId -c x) xs)) 0 ≃ length (map (λ x. x) xs)`,
    `${CAST} Π v : NF R. Π f : NF Nat ➔ Nat. add (f (elimId -(nfimap -c) v)) 0 ≃ f v`,
    '∀ R S : ★. Id S Nat ➾ Id R Nat ➾ Id R Bool ➾ Π r : R. add (elimId r) 0 ≃ r',
    `${CAST} Π a : N. add (${MATCH}) 0 ≃ ${MATCH}`,
    '∀ R : ★. Π r : R. Π n : Nat. Π e : {n ≃ r}. add (φ e - n {r}) 0 ≃ r',
    'Π n : Nat. ∀ e : {1 ≃ n}. add (guard n -(ς e)) 0 ≃ guard n',
    'Π x : (ι y : Nat. Bool). add (pred x.1) 0 ≃ pred x',
    'Π n : Nat. add (length nil) 0 ≃ length nil',
  ];
  for (const statement of statements) {
    for (const tactic of ['rewrite addZero ; refl', 'apply addZero', 'auto']) {
      const reply = attempt(statement, 'intros', tactic);
      t.truthy(reply.proved, `${statement}\n${tactic}\n${reply.text}`);
    }
  }
});

test('where terms are typed, a goal keeps its casts', (t) => {
  const after = (argument, tactic) =>
    typesOf(attempt(`${CAST} ∀ P : Nat ➔ ★. P (${argument})`, 'intros', tactic));
  t.deepEqual(after('add (elimId -c r) 0', 'rewrite addZero'), ['P (elimId -c r)']);
  t.deepEqual(after('add 1 (elimId -c r)', 'simpl'), ['P (suc (elimId -c r))']);
});

test('a numeral is spelt out where it would mean something else', (t) => {
  t.deepEqual(typesOf(attempt('Π n : Nat. n ≃ 1', 'refine λ zero. ●')), [
    '{zero ≃ suc Data.Nat.zero}',
  ]);
});

test('tactics reach the lemmas and constructors that variables hide', (t) => {
  const hiding = (name, statement, tactic) =>
    attempt(`Π m n : Nat. ${statement}`, `refine λ ${name}. λ n. ●`, tactic).proved?.source ?? '';
  t.regex(hiding('addComm', 'add m n ≃ add n m', 'auto'), /Lemmas\.addComm/);
  t.regex(hiding('pair', 'Nat × Nat', 'split ; exact n'), /Sigma\.pair/);
  t.regex(hiding('in1', 'Nat + Empty', 'auto'), /Sum\.in1/);
});

test('a definition of a module without a header is reached through Main', (t) => {
  const reply = prover(['one : Nat = 1.'])('Π n : Nat. n ≃ one', 'refine λ one. ●');
  t.deepEqual(typesOf(reply), ['{one ≃ Main.one}']);
});

test('a shadowed variable is not shown as a definition, and a step that needs it says why', (t) => {
  const shadowing = prover(["n' : Nat = 1."]);
  const lines = ['Π m n : Nat. add 1 m ≃ n', 'refine λ n. λ n. ●'] as const;
  t.deepEqual(typesOf(shadowing(...lines)), ["{1 + n'' ≃ n}"]);
  t.regex(shadowing(...lines, 'simpl').text, /a later n hides/);
});
