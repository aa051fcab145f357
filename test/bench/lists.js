// Seven definitions and ten proofs by induction, for ogonek (ced), Coq (v) and Lean (lean).

/** Each @ becomes the number of the copy. */
const DEVELOPMENT = {
  ced: `data N@ = z@ | s@ N@.
data L@ = e@ | c@ N@ L@.
plus@ : N@ ➔ N@ ➔ N@ | z@, n ➔ n | s@ m, n ➔ s@ (plus@ m n).
app@ : L@ ➔ L@ ➔ L@ | e@, ys ➔ ys | c@ x xs, ys ➔ c@ x (app@ xs ys).
rev@ : L@ ➔ L@ | e@ ➔ e@ | c@ x xs ➔ app@ (rev@ xs) (c@ x e@).
len@ : L@ ➔ N@ | e@ ➔ z@ | c@ x xs ➔ s@ (len@ xs).
data Le@ : N@ ➔ N@ ➔ ★ = lz@ (n : N@) : Le@ z@ n | ls@ (m n : N@) (Le@ m n) : Le@ (s@ m) (s@ n).
plusZ@ (n : N@) : plus@ n z@ ≃ n = by {
  induction n ; simp [*]
}.
plusS@ (m n : N@) : plus@ m (s@ n) ≃ s@ (plus@ m n) = by {
  induction m ; simp [*]
}.
plusC@ (m n : N@) : plus@ m n ≃ plus@ n m = by {
  induction m ; simp [plusZ@, plusS@, *]
}.
appE@ (xs : L@) : app@ xs e@ ≃ xs = by {
  induction xs ; simp [*]
}.
appA@ (xs ys zs : L@) : app@ (app@ xs ys) zs ≃ app@ xs (app@ ys zs) = by {
  induction xs ; simp [*]
}.
lenApp@ (xs ys : L@) : len@ (app@ xs ys) ≃ plus@ (len@ xs) (len@ ys) = by {
  induction xs ; simp [*]
}.
revApp@ (xs ys : L@) : rev@ (app@ xs ys) ≃ app@ (rev@ ys) (rev@ xs) = by {
  induction xs ; simp [appE@, appA@, *]
}.
revRev@ (xs : L@) : rev@ (rev@ xs) ≃ xs = by {
  induction xs ; simp [revApp@, *]
}.
leRefl@ (n : N@) : Le@ n n = by {
  induction n ; constructor ; assumption
}.
leTrans@ (a b d : N@) (h : Le@ a b) (g : Le@ b d) : Le@ a d = by {
  induction h generalizing d as [n | m n p ih]
  constructor
  inversion g ; constructor ; apply ih ; assumption
}.
`,
  v: `Inductive N@ := z@ | s@ (n : N@).
Inductive L@ := e@ | c@ (x : N@) (xs : L@).
Fixpoint plus@ m n := match m with z@ => n | s@ m => s@ (plus@ m n) end.
Fixpoint app@ xs ys := match xs with e@ => ys | c@ x xs => c@ x (app@ xs ys) end.
Fixpoint rev@ xs := match xs with e@ => e@ | c@ x xs => app@ (rev@ xs) (c@ x e@) end.
Fixpoint len@ xs := match xs with e@ => z@ | c@ x xs => s@ (len@ xs) end.
Inductive Le@ : N@ -> N@ -> Prop := lz@ n : Le@ z@ n | ls@ m n : Le@ m n -> Le@ (s@ m) (s@ n).
Lemma plusZ@ n : plus@ n z@ = n. Proof. induction n; simpl; congruence. Qed.
Lemma plusS@ m n : plus@ m (s@ n) = s@ (plus@ m n). Proof. induction m; simpl; congruence. Qed.
Lemma plusC@ m n : plus@ m n = plus@ n m. Proof. induction m; simpl; rewrite ?plusZ@, ?plusS@; congruence. Qed.
Lemma appE@ xs : app@ xs e@ = xs. Proof. induction xs; simpl; congruence. Qed.
Lemma appA@ xs ys zs : app@ (app@ xs ys) zs = app@ xs (app@ ys zs). Proof. induction xs; simpl; congruence. Qed.
Lemma lenApp@ xs ys : len@ (app@ xs ys) = plus@ (len@ xs) (len@ ys). Proof. induction xs; simpl; congruence. Qed.
Lemma revApp@ xs ys : rev@ (app@ xs ys) = app@ (rev@ ys) (rev@ xs). Proof. induction xs; simpl; rewrite ?IHxs, ?appE@, ?appA@; reflexivity. Qed.
Lemma revRev@ xs : rev@ (rev@ xs) = xs. Proof. induction xs; simpl; rewrite ?revApp@; simpl; congruence. Qed.
Lemma leRefl@ n : Le@ n n. Proof. induction n; constructor; assumption. Qed.
Lemma leTrans@ a b d (h : Le@ a b) (g : Le@ b d) : Le@ a d.
Proof. revert d g; induction h; intros d g. constructor. inversion g; constructor; apply IHh; assumption. Qed.
`,
  lean: `inductive N@ | z | s (n : N@)
inductive L@ | e | c (x : N@) (xs : L@)
def plus@ : N@ → N@ → N@ | .z, n => n | .s m, n => .s (plus@ m n)
def app@ : L@ → L@ → L@ | .e, ys => ys | .c x xs, ys => .c x (app@ xs ys)
def rev@ : L@ → L@ | .e => .e | .c x xs => app@ (rev@ xs) (.c x .e)
def len@ : L@ → N@ | .e => .z | .c _ xs => .s (len@ xs)
inductive Le@ : N@ → N@ → Prop | lz n : Le@ .z n | ls m n : Le@ m n → Le@ (.s m) (.s n)
theorem plusZ@ (n) : plus@ n .z = n := by induction n <;> simp [plus@, *]
theorem plusS@ (m n) : plus@ m (.s n) = .s (plus@ m n) := by induction m <;> simp [plus@, *]
theorem plusC@ (m n) : plus@ m n = plus@ n m := by induction m <;> simp [plus@, plusZ@, plusS@, *]
theorem appE@ (xs) : app@ xs .e = xs := by induction xs <;> simp [app@, *]
theorem appA@ (xs ys zs) : app@ (app@ xs ys) zs = app@ xs (app@ ys zs) := by induction xs <;> simp [app@, *]
theorem lenApp@ (xs ys) : len@ (app@ xs ys) = plus@ (len@ xs) (len@ ys) := by induction xs <;> simp [app@, len@, plus@, *]
theorem revApp@ (xs ys) : rev@ (app@ xs ys) = app@ (rev@ ys) (rev@ xs) := by induction xs <;> simp [app@, rev@, appE@, appA@, *]
theorem revRev@ (xs) : rev@ (rev@ xs) = xs := by induction xs <;> simp [app@, rev@, revApp@, *]
theorem leRefl@ (n) : Le@ n n := by induction n <;> constructor <;> assumption
theorem leTrans@ (a b d) (h : Le@ a b) (g : Le@ b d) : Le@ a d := by
  induction h generalizing d with
  | lz n => constructor
  | ls m n p ih => cases g; constructor; apply ih; assumption
`,
};

export const lists = (copies, language) =>
  (language === 'ced' ? 'import Prelude.\n' : '') +
  Array.from({ length: copies }, (_, i) => DEVELOPMENT[language].replaceAll('@', i)).join('');
