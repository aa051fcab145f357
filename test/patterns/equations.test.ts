// The compiler is given other clauses than were written, or its output is tampered with.

import { fileURLToPath } from 'node:url';
import test from 'ava';
import { apps, termsOf } from '../../src/core/build.ts';
import { Context } from '../../src/elaborate/context.ts';
import { ClauseScope } from '../../src/elaborate/patterns/clause.ts';
import { alternative, matcherFor } from '../../src/elaborate/patterns/compile.ts';
import { checkMatch } from '../../src/elaborate/patterns/equations.ts';
import { bindersOf, resolveClauses } from '../../src/elaborate/patterns/resolve.ts';
import { WellFoundedRecursion } from '../../src/elaborate/patterns/well-founded.ts';
import { withBudget } from '../../src/kernel/budget.ts';
import { Rejection } from '../../src/kernel/context.ts';
import { Head } from '../../src/kernel/value.ts';
import { reportOn } from '../../src/modules/report.ts';
import { parseDeclarations } from '../../src/syntax/parse.ts';
import { newWorkspace } from '../support/checking.ts';

const path = fileURLToPath(new URL('scratch.ced', import.meta.url));
const workspace = newWorkspace();
const moduleOf = (text) => workspace.checkText(path, `import Prelude. import Church.Nat.\n${text}`);
const { scope } = moduleOf('').context;

/** Checks the matcher of the `compiled` patterns against the `written` ones. */
function checkAgainst(written: string[], compiled: string[]) {
  const outer = new Context(scope);
  const rowsOf = (rows) => {
    const { clauses } = (parseDeclarations(`f : T | ${rows.join(' ➔ b | ')} ➔ b.`)[0] as any).body;
    return resolveClauses(outer, clauses, clauses[0].patterns.length);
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

for (const [fault, written, compiled] of [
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

function refusedWith(t, prototype, method, faulty, text) {
  t.deepEqual(reportOn(moduleOf(text)).diagnostics, []);
  const original = prototype[method];
  prototype[method] = faulty(original);
  t.teardown(() => (prototype[method] = original));
  const { diagnostics } = reportOn(moduleOf(text.replace(/\bf\b/g, 'g')));
  t.like(diagnostics, [{ code: 'kernel', severity: 'error' }]);
  t.regex(diagnostics[0].message, /not compiled as it is written/);
}

test.serial('a clause whose variables change places is refused', (t) => {
  const faulty = (original) =>
    function (this: any, body) {
      this.kept.reverse();
      return original.call(this, body);
    };
  const text = 'f : Nat ➔ Nat ➔ Nat | m, n ➔ m.';
  refusedWith(t, ClauseScope.prototype, 'erasureOf', faulty, text);
});

test.serial('a well-typed recursion that runs another body is refused', (t) => {
  // Each function is defined, and typed, as the other.
  const faulty = (original) =>
    function (this: any, member, ...rest) {
      const other = this.recursion.members.find((each) => each !== member);
      if (this.proofs.size < 2 || this.levels.length > 0 || this.isInducting)
        return original.call(this, member, ...rest);
      return original.call(this, other, termsOf(member.args));
    };
  const { induct } = WellFoundedRecursion.prototype as any;
  t.teardown(() => Object.assign(WellFoundedRecursion.prototype, { induct }));
  Object.assign(WellFoundedRecursion.prototype, {
    induct(this: any) {
      this.isInducting = true;
      induct.call(this);
      this.isInducting = false;
      if (this.recursion.members[0].name.text !== 'g') return;
      const proofs = [...this.proofs.values()].reverse();
      this.proofs = new Map(this.recursion.members.map((each, i) => [each, proofs[i]]));
    },
  });
  const text =
    'f : Nat ➔ Bool | 0 ➔ true | suc n ➔ h n with h : Nat ➔ Bool | 0 ➔ false | suc n ➔ f n.';
  refusedWith(t, WellFoundedRecursion.prototype, 'goal', faulty, text);
});
