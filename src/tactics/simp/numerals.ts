// Computing with large numerals by their digits, through the lemmas of `Data.Nat.Numerals`.

import { applicationOf, headOf } from '../../core/applications.ts';
import { app, apps } from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { LARGEST_UNARY, literalOf } from '../../core/numerals.ts';
import { classifierOf } from '../../core/quote.ts';
import { mapChildren } from '../../core/substitute.ts';
import type { Context } from '../../elaborate/context.ts';
import { isLarge, naturalsIn } from '../../elaborate/naturals.ts';
import { unfolded } from '../../elaborate/unfolding.ts';
import type { Term } from '../../kernel/term.ts';
import { apparentValue, calculation, headNamed, operationOf } from '../../meta/arithmetic.ts';
import { reversed } from '../../meta/trees.ts';
import { write } from '../../meta/write.ts';
import { statementOf } from '../../rewriting/lemmas.ts';
import type { Rule } from '../../rewriting/rewriter.ts';
import { instanceOf } from '../../rewriting/rules.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';

const MODULE = 'Data.Nat.Numerals';

/** A lemma, and its arguments. Each `β` is a test that runs on the digits. */
type Citation = readonly [lemma: string, ...args: (bigint | 'β' | Expr)[]];

const cite = ([lemma, ...args]: Citation): Expr =>
  args.reduce<Expr>(
    (fn, x) => {
      if (x === 'β') return build.apply(fn, build.beta());
      return build.apply(fn, typeof x === 'bigint' ? build.numeral(x) : x);
    },
    build.name(`${MODULE}.${lemma}`),
  );

/** A module of the user's may have that name, and come first. */
function isAvailable({ scope }: Context, lemma: string): boolean {
  const [home, found] = ['SameDigits', lemma].map(
    (x) => scope.lookup(`${MODULE}.${x}`)?.origin.path,
  );
  return home !== undefined && home === found;
}

function citationFor(name: string, m: bigint, n: bigint, result: bigint | Expr): Citation {
  switch (name) {
    case 'suc':
    case 'pred':
      return [`${name}Digits`, m, result, 'β'];
    case 'sub':
      return m > n ? ['subDigits', m, n, result, 'β'] : ['subToZero', m, n, 'β'];
    case 'min':
    case 'max':
      return [name + (result === m ? 'Left' : 'Right'), m, n, 'β'];
    case 'div':
    case 'mod':
      return n > 0n ? [`${name}Digits`, m, n, m / n, m % n, 'β', 'β'] : [`${name}ByZero`, m];
    case 'gcd':
      return m > 0n ? ['gcdRound', m, n, n / m, n % m, 'β', 'β'] : ['gcdOfZero', n];
    default:
      return [`${name}Digits`, m, n, result, 'β'];
  }
}

const rule = (from: Term, to: Term, proof: Rule['proof']): Rule[] => [
  { variables: [], from, to, proof, use: 'always', cost: 1 },
];

/** The rewrite of an operation on numerals to its result, or for `gcd` to its next round. */
export function calculating(context: Context, term: Term): Rule[] {
  const found = calculation(context, term);
  if (!found) return [];
  const { name, operands, result } = found;
  const [m, n] = operands as [bigint, bigint];
  if (!isAvailable(context, citationFor(name, m, n, BigInt(result))[0])) return [];
  const naturals = naturalsIn(context)!;
  const isRound = name === 'gcd' && m > 0n;
  const to = isRound
    ? apps(headOf(term)!.term, [naturals.write(n % m), naturals.write(m)])
    : found.term();
  return rule(term, to, (at) =>
    cite(citationFor(name, m, n, typeof result === 'bigint' ? result : write(at, to))),
  );
}

/** `term` with its long runs of successors as large numerals. */
export function withFoldedNumerals(context: Context, term: Term): Term {
  const value = literalOf(term) ? 0n : (apparentValue(term) ?? 0n);
  const naturals = value > LARGEST_UNARY ? naturalsIn(context) : undefined;
  if (naturals?.read(term) === value) return naturals.write(value);
  return mapChildren(term, 0, (part) => withFoldedNumerals(context, part));
}

/** The rewrite that moves a large numeral to the front of a sum or a product, where others join it. */
export function gathering(context: Context, term: Term): Rule[] {
  const { fn, args } = applicationOf(term);
  if (fn.tag !== 'ref' || !['suc', 'add', 'mul'].includes(fn.head.name)) return [];
  const by = (lemma: string, values: Term[], to: Term, isReversed = false): Rule[] => {
    const head = operationOf(context, fn.head) && headNamed(context, `Data.Nat.${lemma}`);
    if (!head) return [];
    return rule(term, to, (at) => {
      const fact = { expr: write(at, head.term), type: classifierOf(head) };
      const { variables } = statementOf(at, fact);
      const proof = instanceOf(at, fact, new Map(variables.map((x, i) => [x, values[i]!])));
      return isReversed ? reversed(proof) : proof;
    });
  };
  const { name } = fn.head;
  const [left, right] = args;
  if (!left || args.length !== (name === 'suc' ? 1 : 2)) return [];
  const inner = applicationOf(right ?? left);
  const [first, rest] = inner.args as [Term, Term];
  const isLed = inner.args.length === 2 && literalOf(first);
  const isSum = isLed && inner.fn === headNamed(context, 'Data.Nat.add')?.term;
  if (!right)
    return isSum
      ? by('Lemmas.sucAdd', inner.args, apps(inner.fn, [app(fn, first), rest]), true)
      : [];

  const op = (a: Term, b: Term): Term => apps(fn, [a, b]);
  const isNumber = apparentValue(left) !== undefined;
  const isScaled = headOf(left) === fn.head && literalOf(applicationOf(left).args[0] ?? left);
  if (!isNumber && (literalOf(right) ?? (isScaled && apparentValue(right))))
    return by(`Lemmas.${name}Comm`, args, op(right, left));
  const three = [left, first, rest];
  if (isLed && inner.fn === fn) {
    if (isNumber) return by(`Lemmas.${name}Assoc`, three, op(op(left, first), rest), true);
    const lemma = name === 'add' ? 'Lemmas.addLeftComm' : 'Operations.mulLeftComm';
    return by(lemma, three, op(first, op(left, rest)));
  }
  return isSum ? by('Lemmas.mulAdd', three, apps(inner.fn, [op(left, first), op(left, rest)])) : [];
}

/** Whether a claim about two numerals holds, and how a lemma about it is cited. */
function comparison(
  context: Context,
  type: Term,
  isEager: boolean,
): { holds: boolean; cited: (lemma: Lemmas) => Citation } | undefined {
  let shape: Term | undefined = type;
  while (shape && shape.tag !== 'equation' && headOf(shape)?.name !== 'Leq')
    shape = unfolded(context, shape);
  if (!shape) return undefined;
  const isEquation = shape.tag === 'equation';
  const sides = (
    shape.tag === 'equation' ? [shape.left, shape.right] : applicationOf(shape).args
  ).map(erase);
  const [m, n] = sides.map(apparentValue);
  if (m === undefined || n === undefined) return undefined;
  if (!isEager && !isLarge(context, m) && !isLarge(context, n)) return undefined;
  // Small equations need no lemma.
  if (
    isEquation
      ? m <= LARGEST_UNARY || n <= LARGEST_UNARY
      : headOf(shape) !== headNamed(context, 'Data.Nat.Order.Leq')
  )
    return undefined;
  if (
    !isAvailable(context, 'spelt') ||
    sides.some((x) => naturalsIn(context)?.read(x) === undefined)
  )
    return undefined;
  const isStrict = !isEquation && m > LARGEST_UNARY && !literalOf(sides[0]!);
  const kind = isEquation ? 0 : isStrict ? 2 : 1;
  return {
    holds: isEquation ? m === n : m <= n,
    cited: (lemmas) => [lemmas[kind], isStrict ? m - 1n : m, n, 'β'],
  };
}

/** For `≃`, `≤` and `<`. */
type Lemmas = readonly [string, string, string];

/** A proof of a true comparison of numerals; of small ones, only if `isEager`. */
export function byDigits(context: Context, type: Term, isEager: boolean): Expr | undefined {
  const found = comparison(context, type, isEager);
  return found?.holds ? cite(found.cited(['spelt', 'atMost', 'below'])) : undefined;
}

/** Anything, from a proof of a false comparison of numerals. */
export function refuterByDigits(
  context: Context,
  type: Term,
  isEager = true,
): ((proof: Expr) => Expr) | undefined {
  const found = comparison(context, type, isEager);
  if (!found || found.holds) return undefined;
  const lemma = cite(found.cited(['notEqual', 'notAtMost', 'notBelow']));
  return (proof) => build.delta(undefined, build.apply(lemma, proof));
}
