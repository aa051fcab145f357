import test from 'ava';
import { accepts, checkWithKit, refuses } from '../support/checking.ts';

const NUM = `data Num : ★ = o : Num | up : Num ➔ Num. sum : Num ➔ Num ➔ Num = λ m n. μ go. m { o ➔ n | up k ➔ up (go k) }. `;
const SEQ = 'data Seq (A : ★) : ★ = end : Seq | more : A ➔ Seq ➔ Seq. ';

test('no constructors', accepts, "data None : ★ = . f : None ➔ Void = λ x. μ' x { }.");
test(
  'term parameters, relevant and erased',
  accepts,
  "data At (b : B) {n : N} : ★ = at : {b ≃ n} ➔ At. f : At no z ➔ {no ≃ z} = λ x. μ' x { at e ➔ e }. a = f (at no -z β).",
);
test(
  'type indices',
  accepts,
  `data Code : ★ ➔ ★ = bit : B ➔ Code ·B | both : ∀ X Y : ★. Code ·X ➔ Code ·Y ➔ Code ·(Two ·X ·Y).
  run : ∀ X : ★. Code ·X ➔ X = Λ X. λ c. μ go. c { bit b ➔ b | both ·X ·Y l r ➔ two (go l) (go r) }.
  e : {run (both (bit yes) (bit no)) ≃ two yes no} = β.`,
);
test(
  'indices that depend on each other',
  accepts,
  "data Has : Π X : ★. X ➔ ★ = has : Has ·B yes. f : ∀ X : ★. ∀ x : X. Has ·X x ➔ {x ≃ yes} = Λ X x. λ h. μ' h { has ➔ β }.",
);
test(
  'infinite branching',
  accepts,
  `${NUM} data Ord : ★ = base : Ord | limit : (Num ➔ Ord) ➔ Ord.
  depth : Ord ➔ Num = λ x. μ go. x { base ➔ o | limit f ➔ up (go (f o)) }. e : {depth (limit (λ _. base)) ≃ up o} = β.`,
);
test(
  'a non-strictly-positive occurrence',
  accepts,
  'data P : ★ = p : ((P ➔ B) ➔ B) ➔ P. f : P ➔ B = λ x. μ go. x { p k ➔ k go }.',
);
test(
  'fields that mention recursive fields',
  accepts,
  'data U : ★ = leaf : U | fork : Π l : U. Π r : U. ({l ≃ r} ➔ Void) ➔ U.',
);
test(
  'an occurrence in an intersection',
  accepts,
  'data U : ★ = leaf : U | same : (ι u : U. {u ≃ u}) ➔ U.',
);
test(
  'an occurrence nested in a datatype',
  accepts,
  `${NUM} ${SEQ} data Rose : ★ = rose : Seq ·Rose ➔ Rose.
  size : Rose ➔ Num = λ t. μ go. t { rose ts ➔ up (μ each. ts { end ➔ o | more t ts ➔ sum (go t) (each ts) }) }.
  e : {size (rose (more (rose end) end)) ≃ up (up o)} = β.`,
);
test(
  'an occurrence nested in an explicit encoding',
  accepts,
  'import Data.List. data Rose : ★ = rose : List ·Rose ➔ Rose.',
);
test(
  'course-of-values recursion',
  accepts,
  `${NUM}
  down : ∀ R : ★. Is/Num ·R ➾ R ➔ R = Λ R w. λ n. σ<w> n { o ➔ n | up k ➔ k }.
  half : Num ➔ Num = λ n. μ go. n { o ➔ o | up k ➔ μ' k { o ➔ o | up j ➔ up (go (down -isType/go k)) } }.
  e : {half (up (up (up o))) ≃ up o} = β. c : {to/Num ≃ id} = β. d = down -is/Num o.`,
);
test(
  'a part serves as a whole',
  accepts,
  `${NUM} f : Num ➔ Num = λ n. μ go. n { o ➔ o | up k ➔ sum k (go k) }.`,
);
test(
  'matches in equations, with the cases in any order',
  accepts,
  `${NUM} e : {sum ≃ λ m n. μ f. m { up k ➔ up (f k) | o ➔ n }} = β.`,
);
test(
  'like-shaped constructors are convertible',
  accepts,
  `${NUM} data Other : ★ = nought : Other | next : Top ➾ Other ➔ Other. e : {sum (next nought) o ≃ up o} = β.`,
);
test(
  'ρ+ sees a match that is applied further',
  accepts,
  `${NUM} e : Π n : Num. Π f : Top. {sum n o ≃ f} ➔ {(λ x. x f) (sum n (id o)) ≃ f f} = λ n f e. ρ+ e - β.`,
);
test(
  'a match after a rewrite',
  accepts,
  `${NUM} t : ∀ P : Num ➔ ★. (Π n : Num. P n) ➔ Π m : Num. Π v : ι n : Num. {m ≃ n}. P m
  = Λ P. λ all m v. [n = v.1] - [e : {m ≃ n} = v.2] - ρ e - μ' n { o ➔ all o | up k ➔ all (up k) }.`,
);

test(
  'like-shaped types are not',
  refuses,
  `${NUM} data Other : ★ = a : Other | b : Other ➔ Other. x : Num = a.`,
  'type-mismatch',
);
test(
  'an occurrence under an unknown operator',
  refuses,
  'data D (F : ★ ➔ ★) : ★ = d : F ·D ➔ D.',
  'negative-occurrence',
);
test(
  'a negative occurrence through a definition',
  refuses,
  'Not : ★ ➔ ★ = λ X : ★. X ➔ B. data D : ★ = d : Not ·D ➔ D.',
  'negative-occurrence',
);
test(
  'a negative occurrence through a datatype',
  refuses,
  'data Not (X : ★) : ★ = not : (X ➔ B) ➔ Not. data D : ★ = d : Not ·D ➔ D.',
  'negative-occurrence',
);
test(
  'a constructor of another type',
  refuses,
  'data D : ★ = d : D ➔ B.',
  'bad-constructor',
  'D ➔ B',
);
test('a datatype in its own index', refuses, 'data D : ★ ➔ ★ = d : D ·(D ·B).', 'bad-constructor');
test('two constructors of one name', refuses, 'data D : ★ = d : D | d : D.', 'duplicate-name');
test(
  'a repeated case',
  refuses,
  `${NUM} f : Num = μ' o { o ➔ o | o ➔ o | up k ➔ k }.`,
  'bad-pattern',
);
test(
  'a pattern of the wrong length',
  refuses,
  `${NUM} f : Num = μ' o { o ➔ o | up ➔ o }.`,
  'bad-pattern',
  'up',
);
test(
  "another type's constructor",
  refuses,
  `${NUM} ${SEQ} f : Num = μ' o { end ➔ o | up k ➔ k }.`,
  'bad-pattern',
  'end',
);
test(
  'a match on an encoding',
  refuses,
  `${NUM} f : Num = μ' z { o ➔ o | up k ➔ k }.`,
  'not-a-datatype',
  'z',
);
test(
  'a match with nothing to give its type',
  refuses,
  `${NUM} f = μ' o { o ➔ o | up k ➔ k }.`,
  'cannot-infer',
);
test(
  'recursion on a rebuilt value',
  refuses,
  `${NUM} f : Num ➔ Void = λ n. μ go. n { o ➔ go o | up k ➔ go k }.`,
  'not-a-part',
  'o',
);
test(
  'the witness of a recursion is erased',
  refuses,
  `${NUM} f : Num ➔ Top = λ n. μ go. n { o ➔ β{isType/go} | up k ➔ β }.`,
  'erased-variable',
);
test(
  'a faulty declaration causes no further errors',
  refuses,
  "data D : ★ = d : (D ➔ B) ➔ D. f : D ➔ B = λ x. μ' x { d k ➔ k x }.",
  'negative-occurrence',
);

test('goals show constructors and matches', (t) => {
  const { goals } = checkWithKit(
    `${NUM} t : Π n : Num. {sum n o ≃ n} = λ n. μ ih. n { o ➔ ● | up k ➔ εl ● }.`,
  );
  t.deepEqual(
    goals.map(({ type }) => type),
    ['{sum o o ≃ o}', '{up (μ go. k { | o ➔ o | up k ➔ up (go k) }) ≃ up k}'],
  );
  t.deepEqual(
    goals[1].context.map(({ name, type }) => `${name} : ${type}`),
    [
      'n : Num',
      'Type/ih : ★',
      'isType/ih : Is/Num ·Type/ih',
      'ih : Π x : Type/ih. {sum x o ≃ x}',
      'k : Type/ih',
    ],
  );
});
test(
  'a part tells the parameters of a function on wholes',
  accepts,
  `${NUM} ${SEQ} len : ∀ A : ★. Seq ·A ➔ Num = Λ A. λ s. μ go. s { end ➔ o | more x r ➔ up (go r) }.
  f : Seq ·B ➔ Num = λ s. μ go. s { end ➔ o | more x r ➔ sum (len r) (go r) }.`,
);
test(
  'a part tells the indices of a function on wholes',
  accepts,
  `${NUM} data Row (A : ★) : Num ➔ ★ = none : Row o | next : ∀ n : Num. A ➔ Row n ➔ Row (up n).
  any : ∀ A : ★. ∀ n : Num. Row ·A n ➔ Num = Λ A n. λ _. o.
  f : ∀ n : Num. Row ·B n ➔ Num = Λ n. λ s. μ go. s { none ➔ o | next -k x r ➔ any r }.`,
);
