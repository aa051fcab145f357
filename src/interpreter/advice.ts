// What to tell someone whose refused line would have worked in Lean or Coq.

import { type Refusal, UnknownWord } from '../meta/refusal.ts';
import type { ErrorCode } from '../protocol/protocol.ts';

const WORDS: readonly (readonly [words: string, advice: string])[] = [
  ['rw rwa erw', 'Use `rewrite E`, or `rewrite <- E`.'],
  ['rfl reflexivity', 'Use `refl`.'],
  ['dsimp cbn cbv compute', 'Use `simpl` to compute, or `simp` to use lemmas too.'],
  ['simp_all simpa autorewrite norm_num', 'Use `simp [*]`, or `simp [LEMMAS] in H`.'],
  ['lia nia linarith', 'Use `omega`.'],
  ['ring_nf ring_simplify ac_rfl', 'Use `ring`.'],
  ['trivial easy tauto decide aesop eauto congruence congr f_equal', 'Try `auto`.'],
  ['econstructor', 'Use `constructor`, or `eapply` with the name of one.'],
  ['eassumption', 'Use `assumption`, which also determines what `eapply` set aside.'],
  ['eexists', 'Use `eapply pair`.'],
  ['destruct case match', 'Use `cases X as NAMES`, or `obtain PATTERN = X`.'],
  ['rcases', 'Use `obtain PATTERN = E`, as in `obtain (x, (p | q)) = h`.'],
  ['rintro', 'Use `intro`, which takes patterns: `intro (x, (p | q))`.'],
  ['inv invert inversion_clear', 'Use `inversion H`.'],
  ['injections', 'Use `injection H`, or `inversion H` to substitute too.'],
  ['subst_vars substs', 'Use `subst`.'],
  ['trans calc etransitivity', 'Use `transitivity E`.'],
  ['remember set', 'Use `generalize E as X eqn H`.'],
  ['all_goals', '`T ; U` runs U on every goal that T makes.'],
  ['exfalso absurd discriminate', 'Use `contradiction`, or `contradiction E`.'],
  ['use', 'Use `exists E`.'],
  ['symm', 'Use `symmetry`.'],
  ['show', 'Use `change T`.'],
  ['assert pose suffices replace', 'Use `have NAME : T`, or `have NAME = E`.'],
  ['sorry admit Admitted', 'A goal may stay open: `:next` moves on, and `:save` keeps the hole.'],
  ['Qed done', 'A proof ends when its last goal is closed.'],
  ['funext ext', 'CDLE has no function extensionality.'],
  ['theorem lemma example Theorem Lemma', 'Start a proof with `:prove NAME : TYPE`.'],
  ['structure Record', 'A record is written `data Point = point (x y : Nat).`'],
  ['def Definition Fixpoint', 'A definition is written `NAME : TYPE = TERM.`'],
  ['inductive Inductive', 'A datatype is written `data T : ★ = | a : T | b : T ➔ T.`'],
  [':check :t Check', 'Use `:type E`.'],
  [':print :i :doc Print', 'Use `:info NAME`.'],
  [':reduce :normalize Compute', 'Use `:eval E`.'],
  [':q :exit quit exit', 'Use `:quit`.'],
  [':w :write', 'Use `:save`.'],
  [':l :open', 'Use `:load FILE`.'],
  [':r', 'Use `:reload`.'],
  [':h :? help', 'Use `:help`.'],
  ['undo', 'Use `:undo`.'],
];

const counterparts = new Map(
  WORDS.flatMap(([words, advice]) => words.split(' ').map((word) => [word, advice] as const)),
);

const CONNECTIVES =
  'A conjunction is written `A ∧ B` or `A /\\ B`, and a disjunction `A ∨ B` or `A \\/ B`.';

/** By the name that is not in scope. */
const NAMES: readonly (readonly [name: RegExp, advice: string])[] = [
  [/^if$/, 'Write `if b then x else y`, with both branches, and in parentheses as an argument.'],
  [/^(?:True|False|[⊤⊥])$/, 'The true proposition is `Unit`, and the false one is `Empty`.'],
  [/^(?:Prop|Type|Set)$/, 'Types and propositions have the kind `★`, or `*`.'],
  [/^(?:&&|\|\|)$/, 'The Boolean functions are `and` and `or`.'],
  [
    /^[<>≥]$|^>=$/,
    '`Data.Nat.Order` has the types `m ≤ n` and `Less m n`, and the test `leq m n`.',
  ],
  [/^\p{Ll}[^./]*\.\p{Ll}[^./]*$/u, 'A projection is a function: write `field x` for `x.field`.'],
];

/** The first that fits is given. A code of `undefined` stands for any. */
const HABITS: readonly (readonly [code: ErrorCode | undefined, line: RegExp, advice: string])[] = [
  ['syntax', /^\s*#/, 'Commands start with a colon: `:type E`, `:eval E`, `:info NAME`.'],
  [
    'syntax',
    /(?:[Π∀λ]|\b(?:Pi|forall))\s*[({][^(){}]*:/,
    'A binder has no brackets: `Π m n : Nat. …`.',
  ],
  ['syntax', /^\s*:prove\s.*\s=\s/, 'An equation is written with `≃` or `==`.'],
  [
    undefined,
    /\b(?:rewrite|simpl?|unfold|apply|symmetry)\b[^;]*\s(?:at\s+[^\s\d]|in\s+(?:\*|[^;]*,))/,
    'Name the hypotheses after `in`, as in `simp in h1 h2`.',
  ],
  [
    'syntax',
    /\bsimp\s+(?:only\s+)?(?!(?:in|only)\b)[\p{L}*]/u,
    'Lemmas go in brackets: `simp [a, b]`.',
  ],
  [
    'syntax',
    /\b(?:obtain|intros?)\s[^;=]*[[⟨]/,
    'A pattern is written `(x, y)` or `(p | q)`, as in `obtain (x, (p | q)) = h`.',
  ],
  ['syntax', /\bcases\s+\S+\s*:|\beqn\s*:/, 'To keep the equation, write `cases E eqn H`.'],
  [
    undefined,
    /\bgeneralize\s(?![^;]*\sas\s)/,
    'Write `generalize E as X`, or `revert X` for a variable.',
  ],
  [undefined, /\b(?:injection|inversion)\s[^;]*\swith\b/, 'Names follow `as`: `injection h as e`.'],
  ['syntax', /\bfirst\s*\|/, 'The choices go in brackets: `first [T | U]`.'],
  [
    undefined,
    /\brewrite\s*(?:\[|[^;[]*,)/,
    'Give one equation at a time, with no brackets: `rewrite a ; rewrite <- b`.',
  ],
  [
    undefined,
    /\b(?:induction|cases)\s[^;]*\s(?:with\b|as\s*[⟨(])/,
    'Name the variables in a row, `induction n as k ih`, or by case, `as [k ih | ]`.',
  ],
  [
    'erased-variable',
    /^\s*(?:induction|cases|inversion|obtain)\s/,
    'To take a variable apart, bind it with `Π` (`Pi`), not `∀`; or with `➔`, not `➾`. Declare a field in parentheses, not braces.',
  ],
  [
    'syntax',
    /(?:[.:>➔(]\s*|∃)(?:(?:Sigma|exists)\s|(?<=∃))[\p{L}\s]+[:,]/u,
    'An existential is written `∃ x : A. B`, or `exists x : A. B`.',
  ],
  // Before names and a full stop, `/\` is a `Λ`.
  ['syntax', /\\\/|\/\\(?![\p{L}\d_'\s]+\.\s*\S)/u, CONNECTIVES],
  ['syntax', /\s<?=\?/, '`Data.Nat.Order` has the tests `eqNat m n` and `leq m n`.'],
  ['not-a-function', /\s-\s/, 'To subtract, use `∸` of `Data.Nat.Arith`.'],
  ['syntax', /:=/, 'A value follows `=`, as in `have h = E`.'],
  [undefined, /\bfun\s.*(?:=>|↦)/, 'A function is written `λ x. t`, or `\\x. t`.'],
  ['syntax', /<;>/, '`T ; U` runs U on every goal that T makes.'],
  [
    undefined,
    /^\s*(?:exact|apply|refine)\b.*[\s(]_(?:[\s)]|$)/,
    'A hole is written `?`, as in `refine f ? x`.',
  ],
];

/** Why `line` was refused, with what to write instead if that is known. */
export function withAdvice(line: string, refusal: Refusal): string {
  const { code, message } = refusal;
  if (refusal instanceof UnknownWord) {
    const counterpart = counterparts.get(refusal.word);
    return counterpart ? `${refusal.complaint} ${counterpart}` : message;
  }
  // The patterns backtrack, and nobody types a line this long.
  if (line.length > 500) return message;
  const blamed = line.slice(refusal.span.start, refusal.span.end);
  const known = code === 'unknown-name' && NAMES.find(([name]) => name.test(blamed));
  if (known) return `${message}\n${known[1]}`;
  const habit = HABITS.find(([only = code, pattern]) => only === code && pattern.test(line));
  return habit ? `${message}\n${habit[2]}` : message;
}
