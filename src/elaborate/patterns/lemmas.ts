// The few definitions that the proofs behind every match and every recursion are made of. They are
// ordinary CDLE, checked by the kernel when they are first needed.

import * as core from '../../core/build.ts';
import { quote } from '../../core/quote.ts';
import { typeApps } from '../../core/substitute.ts';
import { define } from '../../kernel/definitions.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import { parseDeclarations } from '../../syntax/parse.ts';
import type { DeclarationOf } from '../../syntax/tree.ts';
import { checkClassifier, inferKind } from '../rules/classifiers.ts';
import { rootContext } from '../rules/reread.ts';
import { elaborate } from '../rules/terms.ts';
import { Entry, Scope } from '../scope.ts';
import { unbilled } from '../scoped.ts';

/**
 * `Has T t` says that the untyped `t` can be given the type `T`. Its proofs cost nothing. `Knowing A P`
 * is the subtype of `A` where `P` holds, for proofs of `Has`. It rests on the algebra `λ a b u. u`,
 * which takes any value of a datatype to just what those proofs erase to.
 */
const TYPING = `
Top = {λ x. x ≃ λ x. x}.
Has = λ T : ★. λ t : Top. ι f : (Π u : Top. {u ≃ t} ➾ T). {f ≃ λ u. u}.
has : ∀ T : ★. ∀ t : T. Has ·T β{t} = Λ T t. [λ u. Λ e. φ (ς e) - t {u}, β].
afresh : ∀ T : ★. ∀ t : Top. Has ·T t ➾ Has ·T t = Λ T t h. φ h.2 - h {λ u. u}.
typed : ∀ T : ★. Π t : Top. Has ·T t ➾ T
  = Λ T. λ t. Λ h. φ (ρ h.2 @ f. {f t ≃ t} - β) - (h.1 t -β) {t}.
unchanged : Π t : Top. {typed t ≃ t} = λ t. β.
Probe = ι k : Top. {k ≃ λ a b u. u}.
Granted = λ P : ★. ∀ T : ★. ∀ t : Top. (P ➔ Has ·T t) ➾ Has ·T t.
Knowing = λ A : ★. λ P : A ➔ ★. ι r : A. Probe ➔ Granted ·(P r).
knowing : ∀ A : ★. ∀ P : A ➔ ★. Π r : A. {r (λ a b u. u) ≃ λ u. u} ➾ P r ➾ Knowing ·A ·P
  = Λ A P. λ r. Λ e p. [r, λ k. φ (χ {λ u. u ≃ r k} - ρ k.2 @ z. {λ u. u ≃ r z} - ς e) -
      (χ (Granted ·(P r)) - Λ T t h. φ (h p).2 - (h p) {λ u. u}) {r k}].
known : ∀ A : ★. ∀ P : A ➔ ★. Π s : Knowing ·A ·P. Granted ·(P s.1)
  = Λ A P. λ s. s.2 [β{λ a b u. u}, β{λ a b u. u}].`;

/**
 * With `C z t` for "z is a child of t": `Acc C t` says that no chain of children from `t` goes on
 * for ever, and `Below C P t` that `P` holds all the way down from the children of `t`. `Measured`
 * makes such a `C` of a typed relation.
 */
const WELL_FOUNDEDNESS = `
Top = {λ x. x ≃ λ x. x}.
Acc = λ C : Top ➔ Top ➔ ★. λ t : Top.
  ∀ Q : Top ➔ ★. (∀ y : Top. (∀ z : Top. C z y ➔ Q z) ➔ Q y) ➔ Q t.
acc : ∀ C : Top ➔ Top ➔ ★. ∀ t : Top. (∀ z : Top. C z t ➔ Acc ·C z) ➔ Acc ·C t
  = Λ C t. λ h. Λ Q. λ s. s -t (Λ z. λ c. h -z c ·Q s).
Below = λ C : Top ➔ Top ➔ ★. λ P : Top ➔ ★. λ t : Top. ∀ X : ★.
  (∀ S : Top ➔ ★. (∀ y z : Top. S y ➔ C z y ➔ S z) ➔ (∀ z : Top. S z ➔ P z) ➔
    (∀ z : Top. C z t ➔ S z) ➔ X) ➔ X.
down : ∀ C : Top ➔ Top ➔ ★. ∀ P : Top ➔ ★. ∀ t z : Top. Below ·C ·P t ➔ C z t ➔ Below ·C ·P z
  = Λ C P t z. λ b c. Λ X. λ k.
    b ·X (Λ S. λ closed holds children. k ·S closed holds (Λ x. closed -z -x (children -z c))).
here : ∀ C : Top ➔ Top ➔ ★. ∀ P : Top ➔ ★. ∀ t z : Top. Below ·C ·P t ➔ C z t ➔ P z
  = Λ C P t z. λ b c. b ·(P z) (Λ S. λ closed holds children. holds -z (children -z c)).
strong : ∀ C : Top ➔ Top ➔ ★. ∀ P : Top ➔ ★. (∀ y : Top. Below ·C ·P y ➔ P y) ➔
    ∀ t : Top. Acc ·C t ➔ P t
  = Λ C P. λ step. Λ t. λ a.
    step -t (a ·(Below ·C ·P) (Λ y. λ h. Λ X. λ k. k ·(Below ·C ·P) (down ·C ·P) step h)).
Measured = λ A : ★. λ R : A ➔ A ➔ ★. λ z t : Top.
  ∀ X : ★. (Π a b : A. {z ≃ a} ➾ {t ≃ b} ➾ R a b ➔ X) ➔ X.
measured : ∀ A : ★. ∀ R : A ➔ A ➔ ★. Π a b : A. R a b ➔ Measured ·A ·R β{a} β{b}
  = Λ A R. λ a b r. Λ X. λ k. k a b -β -β r.
founded : ∀ A : ★. ∀ R : A ➔ A ➔ ★.
    (∀ P : A ➔ ★. (Π x : A. (Π y : A. R y x ➔ P y) ➔ P x) ➔ Π x : A. P x) ➔
    Π x : A. Acc ·(Measured ·A ·R) β{x}
  = Λ A R. λ induction. induction ·(λ x : A. Acc ·(Measured ·A ·R) β{x}) (λ x below.
    acc ·(Measured ·A ·R) -β{x} (Λ z. λ c. c ·(Acc ·(Measured ·A ·R) z) (λ a b. Λ ez et. λ r.
      ρ ez @ w. Acc ·(Measured ·A ·R) w - below a (ρ et @ w. R a w - r)))).`;

function development<Name extends string>(text: string): (name: Name) => Term {
  let scope: Scope | undefined;
  const add = (before: Scope, { name, classifier, body }: DeclarationOf<'definition'>): Scope => {
    const context = rootContext(before);
    const stated = classifier && evaluate(checkClassifier(context, classifier));
    const { term, type } = stated ? elaborate(context, body, stated) : inferKind(context, body);
    const head = define(name.text, quote(type), term, false);
    return before.with(
      head.name,
      new Entry({ name: head.name, path: '', parameters: [], head }, []),
    );
  };
  return (name) => {
    scope ??= unbilled(() =>
      (parseDeclarations(text) as DeclarationOf<'definition'>[]).reduce(add, Scope.empty()),
    );
    return scope.lookup(name)!.typed.term;
  };
}

export const typing = development<
  'Has' | 'has' | 'afresh' | 'typed' | 'unchanged' | 'Knowing' | 'knowing' | 'known'
>(TYPING);

export const wellFounded = development<
  'Acc' | 'acc' | 'Below' | 'down' | 'here' | 'strong' | 'Measured' | 'measured' | 'founded'
>(WELL_FOUNDEDNESS);

/** That `erasure` can be given `type`. */
export interface Judgement {
  readonly type: Term;
  readonly erasure: Term;
}

export const statementOf = ({ type, erasure }: Judgement): Term =>
  typeApps(typing('Has'), [type, core.beta(erasure)]);

/** Proves the judgement about whatever `term` erases to. It may use every variable in scope. */
export const byTerm = (type: Term, term: Term): Term =>
  core.erasedApp(core.erasedApp(typing('has'), type, false, true), term, false, false);

/** The same proof, in a position where it may use the erased variables that are in scope. */
export const afresh = ({ type, erasure }: Judgement, proof: Term): Term =>
  core.erasedApps(core.erasedApp(typing('afresh'), type, false, true), [core.beta(erasure), proof]);

/** The term that a judgement is about. Goals show its erasure, and nothing of the proof. */
export function termOfJudgement({ type, erasure }: Judgement, proof: Term): Term {
  const term = core.beta(erasure);
  const typed = core.app(core.erasedApp(typing('typed'), type, false, true), term);
  return core.phi(core.app(typing('unchanged'), term), core.erasedApp(typed, proof), erasure, true);
}
