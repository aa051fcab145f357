import test from 'ava';
import { andUndo, codeOf, prover, runAll, start } from '../support/interpreter.ts';

const DEFINITIONS = [
  'double : Nat ➔ Nat | 0 ➔ 0 | suc n ➔ suc (suc (double n)).',
  'data Rose = node Nat Forest with Forest = bare | grow Rose Forest.',
  'size : Rose ➔ Nat | node _ f ➔ suc (sizes f) with sizes : Forest ➔ Nat | bare ➔ 0 | grow r f ➔ size r + sizes f.',
  'flat : Rose ➔ List Nat | node n f ➔ n :: flats f with flats : Forest ➔ List Nat | bare ➔ [] | grow r f ➔ flat r ++ flats f.',
  'data Even : Nat ➔ ★ = none : Even 0 | even (n : Nat) (Odd n) : Even (suc n) with Odd : Nat ➔ ★ = odd (n : Nat) (Even n) : Odd (suc n).',
];
const interpreter = start(DEFINITIONS);
const after = (...lines) =>
  andUndo(interpreter, () => {
    runAll(interpreter, lines.slice(0, -1));
    return interpreter.run(lines.at(-1));
  });

const DOUBLE = 'it : Π n : Nat. double n ≃ n + n | 0 ➔ β | suc n ➔ ?.';
const MUTUAL =
  'one : Π r : Rose. length (flat r) ≃ size r | node n f ➔ ? with all : Π f : Forest. length (flats f) ≃ sizes f | bare ➔ β | grow r f ➔ ?.';

for (const tactic of ['simp [it]', 'simp [*]', 'auto']) {
  test(`${tactic} cites a proof by clauses on a part`, (t) => {
    t.regex(after(DOUBLE, tactic).proved.source, /\(it n\)/);
  });
}

for (const tactic of ['simp [one, all]', 'simp [*]', 'auto']) {
  test(`${tactic} cites the other proof of a mutual pair`, (t) => {
    t.regex(after(MUTUAL, tactic, tactic).proved.source, /\(one r\)/);
  });
}

test('simp does not prove a clause by the clause itself', (t) => {
  t.is(codeOf(after('it : Π n : Nat. n + 0 ≃ n | n ➔ ?.', 'simp only [it]')), 'no-progress');
  t.is(codeOf(after('it : Π n : Nat. Even n | n ➔ ?.', 'simp [*]')), 'no-progress');
});

test('a long proof of a clause that ends far right starts on a new line', (t) => {
  const { source } = after(MUTUAL, 'auto', 'auto').proved;
  t.regex(source, /grow r f ➔\n {4}ρ \(lengthAppend \(flat r\) \(flats f\)\)/);
});

test('auto keeps a value whole whose type recurs through a mutual one', (t) => {
  const statement = 'Π k : Nat. (Even k ➔ Odd k ➔ Empty) ➔ Odd k ➔ Even k ➔ Empty';
  t.truthy(prover(DEFINITIONS)(statement, 'auto').proved);
});

test('no hint is listed twice', (t) => {
  const tactics = andUndo(interpreter, () => {
    runAll(interpreter, ['data Box = box Nat.', ':prove it (Q : ★) (f : Box ➔ Q) (u : Box) : Q']);
    return interpreter.hints().map(({ tactic }) => tactic);
  });
  t.true(tactics.includes('cases u'));
  t.deepEqual(tactics, [...new Set(tactics)]);
});
