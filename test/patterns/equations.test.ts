// The compiler is given other clauses than were written, or its output is tampered with.

import { fileURLToPath } from 'node:url';
import test from 'ava';
import { apps, termsOf } from '../../src/core/build.ts';
import { rootContext } from '../../src/elaborate/rules/reread.ts';
import { DefinitionGroup } from '../../src/elaborate/declarations.ts';
import { ClauseScope } from '../../src/elaborate/patterns/clause.ts';
import { alternative, matcherFor } from '../../src/elaborate/patterns/compile.ts';
import { checkMatch } from '../../src/elaborate/patterns/equations.ts';
import { bindersOf } from '../../src/core/case-tree.ts';
import { resolveClauses } from '../../src/elaborate/patterns/resolve.ts';
import { variantsOfConstructor } from '../../src/elaborate/patterns/variants.ts';
import { WellFoundedRecursion } from '../../src/elaborate/patterns/well-founded.ts';
import { withBudget } from '../../src/kernel/budget.ts';
import { Rejection } from '../../src/kernel/context.ts';
import { Head } from '../../src/kernel/value.ts';
import { parseDeclarations } from '../../src/syntax/parse.ts';
import type { DeclarationOf, ExprOf } from '../../src/syntax/tree.ts';
import { newWorkspace } from '../support/checking.ts';

const path = fileURLToPath(new URL('scratch.ced', import.meta.url));
const { scope } = newWorkspace().checkText(path, 'import Prelude. import Church.Nat.').context;
const parsed = (text) => parseDeclarations(text)[0] as DeclarationOf<'definition'>;

/** Checks the matcher of the `compiled` patterns against the `written` ones. */
function checkAgainst(written: string[], compiled: string[]) {
  const outer = rootContext(scope);
  const rowsOf = (rows) => {
    const { clauses } = parsed(`f : T | ${rows.join(' ➔ b | ')} ➔ b.`).body as ExprOf<'cases'>;
    return resolveClauses(outer, { clauses }, clauses[0].patterns.length);
  };
  withBudget(1e7, () => {
    const clauses = rowsOf(written).map((patterns) => {
      const kept = bindersOf(patterns).map(({ text }) => new Head(text));
      const context = kept.reduce((inner, x) => inner.bind(x), outer);
      return { patterns, kept, context, body: apps(new Head('b').term, termsOf(kept)) };
    });
    const values = clauses[0].patterns.map(() => new Head('s').term);
    const alternatives = clauses.map(({ kept, body }) => alternative(kept, body));
    const matcher = matcherFor(rowsOf(compiled), values.length);
    checkMatch(outer, apps(matcher.term, [...values, ...alternatives]), values, clauses);
  });
}

/** Clause `i` asks that the scrutinees `2i` and `2i + 1` be true, so all of them overlap. */
const pairs = Array.from({ length: 9 }, (_, i) =>
  Array.from({ length: 16 }, (_, j) => (j >> 1 === i ? 'true' : '_')).join(', '),
);

for (const [fault, written, compiled] of [
  ['goes wrong in a shared subtree', pairs, pairs.with(7, pairs[7].replace('true', 'false'))],
  ['swaps two clauses', ['true', 'false'], ['false', 'true']],
  ['reads a constant as a wildcard', ['suc 0', '_'], ['suc _', '_']],
  ['hands over another field', ['(x, _)'], ['(_, x)']],
  ['lets a later clause win an overlap', ['0, _', '_, 0', '_, _'], ['0, suc _', '_, 0', '_, _']],
  ['misses one instance of the last clause', ['3', '_'], ['3', '0']],
  ['stops short in a Church numeral', ['csuc (csuc n)', '_'], ['csuc n', '_']],
] as [string, string[], string[]][]) {
  test.serial(`a matcher that ${fault} is refused`, (t) => {
    t.notThrows(() => checkAgainst(written, written));
    t.notThrows(() => checkAgainst(compiled, compiled));
    t.throws(() => checkAgainst(written, compiled), { instanceOf: Rejection });
  });
}

test.serial('a destructor that swaps two constructors is refused', (t) => {
  const text = 'import Prelude. data Coin = heads | tails.';
  const context = rootContext(newWorkspace().checkText(path, text).context.scope);
  const check = () =>
    new DefinitionGroup(
      context,
      parsed('f = λ c : Coin. match c { | heads ➔ 0 | tails ➔ 1 }.'),
    ).check();
  withBudget(1e7, () => {
    const variants = variantsOfConstructor(context, context.scope.lookup('heads').definition.head);
    const { analyse } = variants;
    Object.assign(variants, { analyse: (x, branch) => analyse(x, (i) => branch(1 - i, [])) });
    t.throws(check, { instanceOf: Rejection, message: /the pattern heads was not compiled/ });
  });
});

/** The definition checks, until `fault` is run after each call of the compiler's `method`. */
function refusedWith(t, prototype, method, fault, text) {
  const check = () =>
    withBudget(1e7, () => new DefinitionGroup(rootContext(scope), parsed(text)).check());
  t.truthy(check());
  const original = prototype[method];
  t.teardown(() => (prototype[method] = original));
  prototype[method] = function (...args) {
    const result = original.apply(this, args);
    fault(this);
    return result;
  };
  t.throws(check, { instanceOf: Rejection, message: /not compiled as it is written/ });
}

test.serial('a clause whose variables change places is refused', (t) => {
  const text = 'f : Nat ➔ Nat ➔ Nat | m, n ➔ m.';
  refusedWith(t, ClauseScope.prototype, 'erasureOf', ({ kept }) => kept.reverse(), text);
});

test.serial('mutual functions that are well typed, but defined as each other, are refused', (t) => {
  const swap = (compiler) => {
    const { proofs, goal, recursion } = compiler;
    const other = (member) => recursion.members.find((each) => each !== member);
    compiler.proofs = new Map(recursion.members.map((each) => [each, proofs.get(other(each))]));
    compiler.goal = (member) => goal.call(compiler, other(member), termsOf(member.args));
  };
  const text =
    'f : Nat ➔ Bool | 0 ➔ true | suc n ➔ g n with g : Nat ➔ Bool | 0 ➔ false | suc n ➔ f n.';
  refusedWith(t, WellFoundedRecursion.prototype, 'induct', swap, text);
});
