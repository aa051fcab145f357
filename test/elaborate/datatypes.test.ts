import test from 'ava';
import { openTelescope, prefixesOf } from '../../src/core/telescope.ts';
import {
  constructorsOf,
  datatypeOf,
  datatypeOfConstructor,
} from '../../src/elaborate/datatypes/view.ts';
import { Unifier } from '../../src/elaborate/infer/unify.ts';
import { checkType, STAR } from '../../src/elaborate/rules/classifiers.ts';
import { classifierOf } from '../../src/core/quote.ts';
import { show } from '../../src/elaborate/display/display.ts';
import { findEliminator } from '../../src/elaborate/datatypes/eliminators.ts';
import { unfolded } from '../../src/elaborate/unfolding.ts';
import { projectionOf } from '../../src/rewriting/injectivity.ts';
import { parseExpr } from '../../src/syntax/parse.ts';
import { newWorkspace } from '../support/checking.ts';

const workspace = newWorkspace();
const { context } = workspace.checkText(
  '/nowhere/main.ced',
  `import Prelude. import Church.Nat. import Data.Vec. import Mendler.
   Count = Nat.
   Not = λ A : ★. A ➔ Empty.
   Even : ★ ➔ Nat ➔ ★ = λ A : ★. λ n : Nat. A.
   none : ∀ A : ★. Even A zero = ●.
   more : ∀ A : ★. ∀ n : Nat. Even A n ➔ Even A (suc (suc n)) = ●.
   indEven : ∀ A : ★. ∀ P : Π n : Nat. Even A n ➔ ★. P zero (none ·A) ➔
     (∀ n : Nat. Π e : Even A n. P n e ➔ P (suc (suc n)) (more ·A -n e)) ➔
     ∀ n : Nat. Π e : Even A n. P n e = ●.
   twoStep : ∀ P : Nat ➔ ★. P 0 ➔ P 1 ➔ (Π n : Nat. P n ➔ P (suc (suc n))) ➔ Π n : Nat. P n = ●.`,
);

const typeOf = (text: string) => checkType(context, parseExpr(text), STAR);

const constructors = (type: string) =>
  workspace.metered(() =>
    constructorsOf(context, typeOf(type))?.map(({ head, fields }) =>
      [head.name, ...fields.map((field) => show(context, classifierOf(field)))].join(', '),
    ),
  );

test('constructors are read off the eliminator, with the types of their fields', (t) => {
  t.deepEqual(constructors('Nat'), ['suc, Nat', 'zero']);
  t.deepEqual(constructors('Count'), ['suc, Nat', 'zero']);
  t.deepEqual(constructors('List Bool'), ['cons, Bool, List ·Bool', 'nil']);
  t.deepEqual(constructors('Bool + Unit'), ['in1, Bool', 'in2, Unit']);
  t.deepEqual(constructors('Σ n : Nat. n ≃ 0'), ['pair, Nat, {a ≃ zero}']);
  t.deepEqual(constructors('Empty'), []);
  t.is(constructors('Nat ➔ Nat'), undefined);
});

test('declared datatypes and Church encodings have constructors too', (t) => {
  t.deepEqual(constructors('Vec Bool 2'), ['vnil', 'vcons, Nat, Bool, Vec ·Bool n']);
  t.deepEqual(constructors('cNat'), ['csuc, cNat', 'czero']);
});

const view = (type: string) => workspace.metered(() => datatypeOf(context, typeOf(type)));
const shown = (terms) => terms.map((term) => show(context, term));

test('the view says how a type is encoded, and tells parameters from indices', (t) => {
  const summary = (type) => {
    const { encoding, parameters, indices } = view(type);
    return [encoding.kind, shown(parameters), shown(indices)];
  };
  t.deepEqual(summary('Vec Bool zero'), ['declared', ['Bool'], ['zero']]);
  t.deepEqual(summary('List Bool'), ['eliminator', ['Bool'], []]);
  t.deepEqual(summary('Even Bool zero'), ['eliminator', ['Bool'], ['zero']]);
  t.deepEqual(summary('cNat'), ['church', [], []]);
  t.is(view('Nat ➔ Nat'), undefined);
});

test('constructors have their indices and their recursive fields', (t) => {
  const summary = (type) =>
    view(type).constructors.map(({ fields, recursiveFields, indices }) => [
      ...shown(indices),
      ...recursiveFields.map((field) => fields.indexOf(field)),
    ]);
  t.deepEqual(summary('Vec Bool 2'), [['zero'], ['suc n', 2]]);
  t.deepEqual(summary('Even Bool zero'), [['zero'], ['suc (suc n)', 1]]);
  t.deepEqual(summary('List Nat'), [[1], []]);
  t.deepEqual(summary('cNat'), [[0], []]);
  t.true(view('Bool').isEnumeration && !view('Bool').isRecursive);
});

test('a constructor leads to its datatype, and no other function does', (t) => {
  const siblings = (name) =>
    workspace
      .metered(() => datatypeOfConstructor(context, context.scope.lookup(name).definition.head))
      ?.constructors.map(({ head }) => head.name);
  t.deepEqual(siblings('nil'), ['cons', 'nil']);
  t.deepEqual(siblings('vcons'), ['vnil', 'vcons']);
  t.deepEqual(siblings('czero'), ['csuc', 'czero']);
  t.is(siblings('add'), undefined);
});

test('each relevant field has a projection, in every encoding', (t) => {
  for (const [name, count] of [
    ['cons', 2],
    ['vcons', 2],
    ['pair', 2],
    ['suc', 1],
  ] as const) {
    const { head } = context.scope.lookup(name).definition;
    t.truthy(
      workspace.metered(() => projectionOf(context, head, count, count - 1)),
      name,
    );
  }
  const { head } = context.scope.lookup('add').definition;
  t.falsy(workspace.metered(() => projectionOf(context, head, 2, 0)));
});

test('a telescope opens as written, through definitions, or with unknowns', (t) => {
  workspace.metered(() => {
    const type = typeOf('∀ A : ★. Π x : A. Not (x ≃ x)');
    const { variables, result } = openTelescope(type);
    t.deepEqual(shown([...variables.map(classifierOf), result]), ['★', 'A', 'Not ·{x ≃ x}']);
    t.is(
      openTelescope(type, { expose: (rest) => unfolded(context, rest) ?? rest }).variables.length,
      4,
    );
    t.deepEqual(
      [...prefixesOf(type)].map((each) => each.variables.length),
      [0, 1, 2],
    );

    const unifier = new Unifier(context);
    const opened = openTelescope(type, unifier);
    t.true(unifier.unify(opened.result, typeOf('Not (zero ≃ zero)')));
    t.deepEqual(shown(opened.variables.map((x) => unifier.resolve(x.term))), ['Nat', 'zero']);
  });
});

test('the eliminator with plain constructors wins over later and more general ones', (t) => {
  const nameFor = (type: string, recursive?: boolean) =>
    workspace.metered(() => findEliminator(context, typeOf(type), recursive)?.name);
  t.is(nameFor('Nat'), 'indNat');
  t.is(nameFor('Nat + Nat', false), 'case');
  t.is(nameFor('FixIndM NF nfimap'), 'induction');
});
