// Proofs whose steps are timed once they have grown long or wide.

export interface Workload {
  readonly source: string;
  readonly setup: readonly string[];
  readonly timed: string;
}

/** Each `have` uses the one before. */
export function haves(count: number): Workload {
  const lines = Array.from({ length: count }, (_, i) => {
    return `have h${i + 1} : add n zero ≃ n = ${i === 0 ? 'addZero n' : `h${i}`}`;
  });
  return {
    source: 'import Prelude.\nlong : Π n : Nat. add n zero ≃ n =\n  ●.\n',
    setup: ['intro n', ...lines.slice(0, -1)],
    timed: lines.at(-1)!,
  };
}

/** The same steps in a clause. */
export const havesInClause = (count: number): Workload => {
  const { setup, timed } = haves(count);
  return {
    source: 'import Prelude.\nlong : Π n : Nat. add n zero ≃ n\n  | suc n ➔ ●\n  | 0 ➔ ●.\n',
    setup: setup.slice(1),
    timed,
  };
};

/** An equation of about `nodes` nodes between two lists, with one rewrite to do in each element. */
export function simplification(nodes: number): Workload {
  const list = (item: string): string =>
    `[${Array(Math.round(nodes / 6))
      .fill(item)
      .join('; ')}]`;
  return {
    source: `import Prelude.\nwide : Π n : Nat. ${list('n + 0')} ≃ ${list('n')} =\n  ●.\n`,
    setup: ['intro n'],
    timed: 'simp',
  };
}

const IMPERATIVE = `import Prelude.
State : ★ = Nat ➔ Nat.
data Com : ★ =
  | skip : Com
  | assign : (State ➔ State) ➔ Com
  | seq : Com ➔ Com ➔ Com
  | branch : (State ➔ Bool) ➔ Com ➔ Com ➔ Com
  | while : (State ➔ Bool) ➔ Com ➔ Com.
data Eval : Com ➔ State ➔ State ➔ ★ =
  | eSkip : Π s : State. Eval skip s s
  | eAssign : Π f : State ➔ State. Π s : State. Eval (assign f) s (f s)
  | eSeq : Π c d : Com. Π s t u : State. Eval c s t ➔ Eval d t u ➔ Eval (seq c d) s u
  | eThen : Π b : State ➔ Bool. Π c d : Com. Π s t : State.
      b s ≃ true ➔ Eval c s t ➔ Eval (branch b c d) s t
  | eElse : Π b : State ➔ Bool. Π c d : Com. Π s t : State.
      b s ≃ false ➔ Eval d s t ➔ Eval (branch b c d) s t
  | eStop : Π b : State ➔ Bool. Π c : Com. Π s : State. b s ≃ false ➔ Eval (while b c) s s
  | eLoop : Π b : State ➔ Bool. Π c : Com. Π s t u : State.
      b s ≃ true ➔ Eval c s t ➔ Eval (while b c) t u ➔ Eval (while b c) s u.
deterministic : Π c : Com. Π s t u : State. Eval c s t ➔ Eval c s u ➔ t ≃ u =
  ●.
`;

/** Two derivations in the big-step semantics of a while language, which makes 49 goals. */
export const rulesProof = (then = ''): Workload => ({
  source: IMPERATIVE,
  setup: ['intro c s t u h g'],
  timed: `induction h generalizing u ; cases g${then}`,
});
