// A file's verdict, and the steps that lead to it, are the same whatever was checked before.

import { join } from 'node:path';
import test from 'ava';
import { findEliminator } from '../../src/elaborate/datatypes/eliminators.ts';
import { stepsSpent } from '../../src/kernel/budget.ts';
import { reportOn } from '../../src/modules/report.ts';
import { Workspace } from '../../src/modules/workspace.ts';
import { library, newWorkspace } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';

/** Notes the steps of each piece of work, under the file that it is for. */
class Counting extends Workspace {
  steps = new Map();

  servicesFor(path) {
    const services = super.servicesFor(path);
    const steps = [];
    this.steps.set(path, steps);
    const counted = (work) => () => {
      const before = stepsSpent();
      try {
        return work();
      } finally {
        steps.push(stepsSpent() - before);
      }
    };
    return {
      ...services,
      metered: (work, generated) => services.metered(counted(work), generated),
    };
  }
}

function run(paths, options) {
  const workspace = new Counting({ includes: [], library, ...options });
  return new Map(
    paths.map((path) => {
      const report = reportOn(workspace.checkFile(path));
      return [path, { report, steps: [...workspace.steps.get(path)] }];
    }),
  );
}

/** Checks the files alone, together and in reverse, and gives their reports. */
function independent(t, files, options = {}) {
  const folder = folderFor(t, files);
  const paths = Object.keys(files).map((name) => join(folder.path, name));
  const alone = new Map(paths.flatMap((path) => [...run([path], options)]));
  for (const order of [paths, paths.toReversed()])
    for (const [path, outcome] of run(order, options)) t.deepEqual(outcome, alone.get(path), path);
  return [...alone.values()].map(({ report }) => report);
}

const statuses = (reports) => reports.map(({ status }) => status);

const DEFINITIONS = `Top : ★ = {λ x. x ≃ λ x. x}.
ten : Top = β{λ s z. s (s (s (s (s (s (s (s (s (s z)))))))))}.
mul : Top = β{λ m n s. m (n s)}.
not : Top = β{λ b t f. b f t}.
tt : Top = β{λ t f. t}.
k : Top = β{mul ten (mul ten ten)}.
even : Top = β{λ n. n not tt}.
a : Top = β{λ n. even (mul (mul k n) (λ s z. s (s (s (s z)))))}.
b : Top = β{λ n. even (mul (mul k n) (λ s z. s (s (s (s z)))))}.
c : Top = β{λ n. even (mul (mul k n) (λ s z. s (s (s (s z)))))}.
shared : Top = β{a ten}.`;

test('long reductions of imported definitions cost each file the same', (t) => {
  const A = 'import Defs. thm : {λ p. p (a ten) (b ten) (c ten) ≃ λ p. p tt tt tt} = β.';
  const files = { 'A.ced': A, 'B.ced': A, 'Defs.ced': DEFINITIONS };
  t.deepEqual(statuses(independent(t, files)), ['ok', 'ok', 'ok']);
  t.deepEqual(statuses(independent(t, files, { fuel: 100_000 })), ['error', 'error', 'ok']);
});

test('neither a file nor a declaration gains by what another has computed', (t) => {
  const A = 'import Defs. one : {shared ≃ tt} = β. two : {shared ≃ tt} = β.';
  const files = { 'A.ced': A, 'B.ced': A, 'Defs.ced': DEFINITIONS };
  const [first] = independent(t, files, { fuel: 20_000 });
  t.deepEqual(
    first.diagnostics.map(({ code }) => code),
    ['out-of-fuel', 'out-of-fuel'],
  );
});

test('the first file to need the library, a matcher or a lemma pays no more', (t) => {
  const A = `import Prelude.
half : Nat ➔ Nat | 0 ➔ 0 | 1 ➔ 0 | suc (suc n) ➔ suc (half n).
sum : List Nat ➔ Nat | [] ➔ 0 | x :: xs ➔ add x (sum xs).
six : {sum [1; half 4; 3] ≃ 6} = β.
comm : Π n : Nat. {mul n 2 ≃ mul 2 n} = λ n. mulComm n 2.
unproved : Π n : Nat. {half (add n n) ≃ n} = λ n. ●.`;
  t.deepEqual(statuses(independent(t, { 'A.ced': A, 'B.ced': A })), ['holes', 'holes']);
});

test('the earliest eliminator is the same whichever import was loaded first', (t) => {
  const principle = (name) =>
    `import Bit. ${name} : ∀ P : Bit ➔ ★. P on ➔ P off ➔ Π b : Bit. P b = ●.`;
  const folder = folderFor(t, {
    'A.ced': 'import Bit. import X. import Y.',
    'X.ced': principle('x'),
    'Y.ced': principle('y'),
    'Bit.ced': 'Bit : ★ = ∀ X : ★. X ➔ X ➔ X. on : Bit = Λ X. λ a b. a. off : Bit = Λ X. λ a b. b.',
  });
  const workspace = newWorkspace();
  workspace.checkFile(join(folder.path, 'Y.ced'));
  const { context } = workspace.checkFile(join(folder.path, 'A.ced'));
  const bit = context.scope.lookup('Bit').typed.term;
  t.is(workspace.metered(() => findEliminator(context, bit)).name, 'x');
});

test('each file of a cycle is reported as it is alone', (t) => {
  const reports = independent(t, {
    'A.ced': 'import B. T : ★ = U.',
    'B.ced': 'import A. U : ★ = ∀ X : ★. X. wrong : U = missing.',
    'C.ced': 'import B.',
  });
  t.deepEqual(statuses(reports), ['error', 'error', 'error']);
});
