import test from 'ava';
import { withBudget } from '../../src/kernel/budget.ts';
import { type Certificate, solve, type Sum } from '../../src/tactics/arithmetic/inequalities.ts';
import * as poly from '../../src/tactics/arithmetic/polynomial.ts';
import { randomFrom } from '../../src/tactics/auto/induction/testing.ts';
import { problemsIn } from '../support/checking.ts';

const totalOf = (sum: Sum) => poly.combination([...sum].map(([{ claim }, k]) => [claim, k]));
const isAbsurd = (p: poly.Polynomial) => p.has(poly.ONE) && [...p.values()].every((k) => k < 0n);

function isSound(sum: Sum, known: unknown[]): boolean {
  return [...sum].every(([fact, k]) => {
    const { cut, claim } = fact;
    if (k <= 0n || !cut) return k > 0n && known.includes(fact);
    const denied = poly.plus(totalOf(cut.sum), poly.complement(claim), cut.divisor);
    return isSound(cut.sum, known) && isAbsurd(denied);
  });
}

const refutes = (certificate: Certificate, known: unknown[]): boolean =>
  'sum' in certificate
    ? isAbsurd(totalOf(certificate.sum)) && isSound(certificate.sum, known)
    : certificate.cases.every(([fact, rest]) => refutes(rest, [...known, fact]));

test('every system of inequalities gets a model or a certificate', (t) => {
  const random = randomFrom(1);
  const around = (reach: number) => BigInt(random(2 * reach + 1) - reach);
  const counts = { models: 0, sums: 0, splits: 0 };
  withBudget(Infinity, () => {
    for (let i = 0; i < 1500; i++) {
      const variables = Array.from({ length: 1 + random(4) }, (_, x) => poly.variable(`${x}`));
      const facts = Array.from({ length: 1 + random(4) }).flatMap(() => {
        const terms = variables.map((x) => [x, around(12)] as const);
        const claim = poly.plus(poly.combination(terms), poly.constant(around(30)));
        const opposite = poly.minus(poly.constant(BigInt(random(4))), claim);
        return random(3) === 0 ? [{ claim }, { claim: opposite }] : [{ claim }];
      });
      const answer = solve(facts);
      const claims = [...variables, ...facts.map(({ claim }) => claim)];
      if ('model' in answer) t.true(claims.every((p) => poly.valueIn(answer.model, p) >= 0n));
      else t.true(refutes(answer, facts));
      counts['model' in answer ? 'models' : 'sum' in answer ? 'sums' : 'splits']++;
    }
  });
  t.true(Object.values(counts).every((count) => count >= 10));
});

type Values = Record<string, number>;
type Phrase<T> = [text: string, meaning: (values: Values) => T];

const BOUND = 5;

test('omega agrees with brute force', (t) => {
  const random = randomFrom(2);
  const pick = <T>(...items: T[]) => items[random(items.length)]!;
  const term = (depth: number): Phrase<number> => {
    const [k, x] = [random(7), pick('a', 'b', 'c')];
    if (depth === 0) return random(4) === 0 ? [`${k}`, () => k] : [x, (v) => v[x]!];
    const [[s, f], [u, g]] = [term(depth - 1), term(random(depth))];
    return pick<Phrase<number>>(
      [`(${s} + ${u})`, (v) => f(v) + g(v)],
      [`(${k} * ${s})`, (v) => k * f(v)],
      [`(${s} ∸ ${u})`, (v) => Math.max(f(v) - g(v), 0)],
      [`(${s} / ${k})`, (v) => k && Math.floor(f(v) / k)],
      [`(${s} % ${k})`, (v) => (k ? f(v) % k : f(v))],
      [`(min ${s} ${u})`, (v) => Math.min(f(v), g(v))],
      [`(max ${s} ${u})`, (v) => Math.max(f(v), g(v))],
      [`(pred ${s})`, (v) => Math.max(f(v) - 1, 0)],
    );
  };
  const formula = (depth: number): Phrase<boolean> => {
    if (depth === 0) {
      const [[s, f], [u, g]] = [term(random(3)), term(random(3))];
      return pick<Phrase<boolean>>(
        [`(${s} ≤ ${u})`, (v) => f(v) <= g(v)],
        [`(${s} < ${u})`, (v) => f(v) < g(v)],
        [`(${s} ≃ ${u})`, (v) => f(v) === g(v)],
        [`(${s} ≠ ${u})`, (v) => f(v) !== g(v)],
        [`(leq ${s} ${u} ≃ false)`, (v) => f(v) > g(v)],
        [`(eqNat ${s} ${u} ≃ true)`, (v) => f(v) === g(v)],
      );
    }
    const [[s, p], [u, q]] = [formula(depth - 1), formula(random(depth))];
    return pick<Phrase<boolean>>(
      [`(${s} ∧ ${u})`, (v) => p(v) && q(v)],
      [`(${s} ∨ ${u})`, (v) => p(v) || q(v)],
      [`(${s} ➔ ${u})`, (v) => !p(v) || q(v)],
      [`(${s} ↔ ${u})`, (v) => p(v) === q(v)],
      [`(¬ ${s})`, (v) => !p(v)],
    );
  };
  const range = [...Array(BOUND).keys()];
  const points = range.flatMap((a) => range.flatMap((b) => range.map((c) => ({ a, b, c }))));
  const claims: Phrase<boolean>[] = [];
  while (claims.length < Number(process.env.OMEGA_CLAIMS ?? 60)) {
    const [[s, p], [u, q]] = [formula(random(3)), formula(random(2))];
    const holds = (v: Values) => !p(v) || q(v);
    // Most claims are false, so every other one is chosen to be true.
    if (points.every(holds) === (claims.length % 2 === 0)) claims.push([`${s} ➔ ${u}`, holds]);
  }
  const bounds = `a < ${BOUND} ➔ b < ${BOUND} ➔ c < ${BOUND}`;
  const lines = claims.map(
    ([text], i) => `claim${i} (a b c : Nat) : ${bounds} ➔ ${text} = by { omega }.`,
  );
  const problems = problemsIn(['import Data.Nat.Arith.', ...lines].join('\n'));
  for (const [i, [text, holds]] of claims.entries()) {
    const message = problems.find(({ definition }) => definition === `claim${i}`)?.message;
    const found = /is false for a = (\d), b = (\d), c = (\d):/.exec(message ?? '');
    const [a, b, c] = found?.slice(1).map(Number) ?? [];
    if (i % 2 === 0) t.is(message, undefined, text);
    else t.true(!!found && !holds({ a: a!, b: b!, c: c! }), `${text}\n${message}`);
  }
});
