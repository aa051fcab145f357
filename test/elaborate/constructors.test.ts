import test from 'ava';
import { checkType, STAR } from '../../src/elaborate/rules/classifiers.ts';
import { classifierOf } from '../../src/core/quote.ts';
import { show } from '../../src/elaborate/display/display.ts';
import { constructorsOf } from '../../src/elaborate/datatypes/constructors.ts';
import { findEliminator } from '../../src/elaborate/datatypes/eliminators.ts';
import { parseExpr } from '../../src/syntax/parse.ts';
import { newWorkspace } from '../support/checking.ts';

const workspace = newWorkspace();
const { context } = workspace.checkText(
  '/nowhere/main.ced',
  `import Prelude. import Church.Nat. import Data.Vec. import Mendler.
   Count = Nat.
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

test('the eliminator with plain constructors wins over later and more general ones', (t) => {
  const nameFor = (type: string, recursive?: boolean) =>
    workspace.metered(() => findEliminator(context, typeOf(type), recursive)?.name);
  t.is(nameFor('Nat'), 'indNat');
  t.is(nameFor('Nat + Nat', false), 'case');
  t.is(nameFor('FixIndM NF nfimap'), 'induction');
});
