// From a core term to text, and back to the same term.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import * as core from '../../src/core/build.ts';
import { erase } from '../../src/core/erase.ts';
import { sameTerm } from '../../src/core/inspect.ts';
import { abstract, declare, typeApp } from '../../src/core/substitute.ts';
import { show } from '../../src/elaborate/display/display.ts';
import { markNumeral } from '../../src/elaborate/notation.ts';
import { displayClassifier } from '../../src/elaborate/display/legible.ts';
import { checkClassifier } from '../../src/elaborate/rules/classifiers.ts';
import { withBudget } from '../../src/kernel/budget.ts';
import { star } from '../../src/kernel/term.ts';
import { write } from '../../src/meta/write.ts';
import { printExpr } from '../../src/print/print.ts';
import { abridged } from '../../src/queries/abridge.ts';
import { parseExpr } from '../../src/syntax/parse.ts';
import { toAscii } from '../../src/syntax/spellings.ts';
import { cases, newWorkspace } from '../support/checking.ts';
import { runs } from '../syntax/arbitraries.ts';

const workspace = newWorkspace();
const contextAfter = (text: string) => {
  const module = workspace.checkText(join(cases, 'scratch.ced'), text);
  assert.equal(module.status, 'ok', module.problems[0]?.message);
  return module.context;
};

const IMPORTS = 'import Prelude. import Data.Nat.Order.';
const scopes = {
  'the library': IMPORTS,
  'qualified imports': 'import Prelude as P. import Data.Nat.Order as O.',
  'imports both plain and qualified': `${IMPORTS} import Prelude as P.`,
  'operators of low levels': `${IMPORTS} infixr 3 && = Product. infixr 2 || = Sum.
    infixl 1 $ = mul. infix 5 <: = Leq. infixl 2 ^^ = append.`,
  'a + that groups otherwise': `${IMPORTS} infixr 3 + = mul. infixl 8 ⊕ = add.`,
  'a + for a relation': `${IMPORTS} infix 4 + = Leq.`,
  'definitions that hide the notation': `${IMPORTS} zero = unit. add = unit. nil = unit.
    pair = unit. Empty = Unit. Sum = Unit. Sigma = Unit.`,
  'definitions that hide the rest of it': `${IMPORTS} suc = unit. cons = unit. Product = Unit.`,
};

const library = contextAfter(IMPORTS).scope;
const global = (name: string) => library.lookup(name)!.typed.term;
const call = (name: string, ...args) => core.apps(erase(global(name)), args);
const family = (name: string, ...args) => args.reduce((fn, x) => typeApp(fn, x), global(name));
const numeral = (value: number) => (value === 0 ? call('zero') : call('suc', numeral(value - 1)));

const NAMES = "x x' _ zero suc add mul nil cons pair Empty Sum Product Sigma Leq Nat".split(' ');
const name = fc.constantFrom(...NAMES);
const small = fc.nat(3);

/** Each arbitrary gives a function from the variables in scope, innermost first, to a term. */
const variable = (isFit, otherwise: string) =>
  small.map((i) => (variables) => variables.filter(isFit)[i]?.term ?? global(otherwise));
const node = (build, ...parts) =>
  fc.tuple(...parts).map((made) => (variables) => build(...made.map((part) => part(variables))));
const binder = (domain, body, build) =>
  fc.tuple(name, body).map(([text, inside]) => (variables) => {
    const bound = declare(text, domain);
    return build(text, abstract(inside([bound, ...variables]), bound));
  });
const either = (...forms) => fc.oneof({ maxDepth: 3 }, ...forms);

const NAT = global('Nat');
const { type: types } = fc.letrec((tie) => {
  const [number, term, type] = [tie('number'), tie('term'), tie('type')];
  const binary = (names: string, apply, part) =>
    names.split(' ').map((each) => node((a, b) => apply(each, a, b), part, part));
  const numberVariable = variable(({ isType }) => !isType, 'zero');
  return {
    number: either(
      numberVariable,
      small.map((value) => () => numeral(value)),
      small.map((value) => () => markNumeral(numeral(value), { value })),
      node((n) => call('suc', n), number),
      ...binary('add add mul', call, number),
    ),
    term: either(
      numberVariable,
      number,
      fc.constantFrom('nil', 'cons', 'suc', 'add').map((each) => () => call(each)),
      node((item) => call('cons', item, call('nil')), term),
      node(core.app, term, term),
      binder(NAT, term, core.lam),
      ...binary('add cons append pair', call, term),
    ),
    type: either(
      fc.oneof(
        variable(({ isType }) => isType, 'Empty'),
        ...binary('Leq Leq', family, number),
      ),
      node(core.equation, term, term),
      node((a, b) => core.arrow(core.equation(a, b), global('Empty')), term, term),
      node((a, b) => core.arrow(a, b), type, type),
      binder(NAT, type, (x, body) => core.pi(false, x, NAT, body)),
      binder(star, type, (x, body) => core.pi(true, x, star, body)),
      binder(NAT, type, (x, body) => family('Sigma', NAT, core.binder('family', x, NAT, body))),
      ...binary('Sum Sum Product', family, type),
    ),
  };
});

const printers = {
  goal: show,
  answer: (context, type) => abridged(context, type, { width: 60, room: Infinity }).text,
  tactic: (context, type) => toAscii(printExpr(write(context, type))),
};

for (const [title, text] of Object.entries(scopes)) {
  test(`what is printed reads back as the same term, among ${title}`, (t) => {
    const outer = contextAfter(text);
    // A variable that is hidden or has no name is shown under a name that is not in scope.
    const locals = fc.uniqueArray(
      name.filter((each) => each !== '_'),
      { maxLength: 2 },
    );
    const property = fc.property(locals, types, (names, build) => {
      withBudget(Infinity, () => {
        const variables = names.map((each) => declare(each, NAT));
        const context = variables.reduce((inner, each) => inner.bind(each), outer.restart());
        const type = build(variables);
        for (const print of Object.values(printers)) {
          const printed = print(context, type);
          let again;
          try {
            again = checkClassifier(context.restart().erased(), parseExpr(printed));
          } catch (error) {
            assert.fail(`${printed}\n${error.message}`);
          }
          assert.ok(sameTerm(erase(again), erase(type)), `${printed}\n${show(context, again)}`);
        }
      });
    });
    t.notThrows(() => fc.assert(property, runs(150)));
  });
}

const INFERRED = `${IMPORTS}
  data Even : Nat ➔ ★ = none : Even 0 | more ⦃n : Nat⦄ (Even n) : Even (suc (suc n)).
  data In (A : ★) (x : A) : List A ➔ ★ = here ⦃xs : List A⦄ : In (x :: xs).
  infix 4 ∈ = In.
  Short (A : ★) (xs : List A) : ★ = length xs ≤ 1.
  indexOf ⦃n : Nat⦄ (e : Even n) : Nat = n.
  untold ⦃n : Nat⦄ (m : Nat) : Nat = n.`;

const spelt = (form: (...parts: string[]) => string, ...parts) =>
  fc.tuple(...parts).map((texts) => `(${form(...texts)})`);
const { claim: claims } = fc.letrec((tie) => {
  const [claim, number, even] = [tie('claim'), tie('number'), tie('even')];
  const list = either(
    fc.constant('(nil ·Nat)'),
    spelt((n) => `[${n}]`, number),
  );
  return {
    even: either(
      fc.constant('none'),
      spelt((e) => `more ${e}`, even),
    ),
    number: either(
      fc.constantFrom('0', '2'),
      spelt((e) => `indexOf ${e}`, even),
      spelt((n, m) => `untold ⦃${n}⦄ ${m}`, number, number),
      spelt((a, b, c) => `χ Nat - if leq ${a} 1 then ${b} else ${c}`, number, number, number),
    ),
    claim: either(
      fc.oneof(
        spelt((a, b) => `${a} ≃ ${b}`, number, number),
        spelt((n, xs) => `In Nat ${n} ${xs}`, number, list),
        spelt((xs) => `Short Nat ${xs}`, list),
      ),
      spelt((a) => `¬ ${a}`, claim),
      spelt((a) => `∃ k : Nat. ${a}`, claim),
      ...[...'∧∨↔➔×+'].map((symbol) => spelt((a, b) => `${a} ${symbol} ${b}`, claim, claim)),
    ),
  };
});

test('connectives, conditionals and inferred arguments read back as the same term', (t) => {
  const context = contextAfter(INFERRED);
  const read = (text) => checkClassifier(context.restart().erased(), parseExpr(text));
  const symbolsOf = (text) =>
    printExpr(parseExpr(text.replaceAll('\\exists', '∃'))).match(/[∧∨↔¬∃×]/g);
  const property = fc.property(claims, (claim) => {
    withBudget(Infinity, () => {
      const type = read(claim);
      const goal = printExpr(displayClassifier(context, type));
      for (const printed of [goal, toAscii(goal), printers.tactic(context, type)]) {
        assert.ok(sameTerm(erase(read(printed)), erase(type)), printed);
        assert.deepEqual(symbolsOf(printed), symbolsOf(claim), printed);
      }
    });
  });
  t.notThrows(() => fc.assert(property, runs(60)));
});
