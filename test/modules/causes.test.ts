// What is said of a declaration that is not proved.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Rejection } from '../../src/kernel/context.ts';
import { star } from '../../src/kernel/term.ts';
import { reportOn } from '../../src/modules/report.ts';
import { Workspace } from '../../src/modules/workspace.ts';
import { accepts, cases, library, newWorkspace } from '../support/checking.ts';

const shared = newWorkspace();
const check = (text, workspace = shared) =>
  reportOn(workspace.checkText(join(cases, 'scratch.ced'), text));
const messageOf = (name, text) =>
  check(text).diagnostics.find(({ definition }) => definition === name).message;

test('what is unfinished is blamed, and never a pattern variable', (t) => {
  const text = 'import Prelude. lie : Nat = ●. h : Nat ➔ Nat | n ➔ lie.';
  for (const start of ['', 'import Nowhere. '])
    t.is(
      messageOf('h', start + text),
      'h is not checked in full: it rests on lie, which is unfinished.',
    );
});

test('after a failed import, the name that was needed is blamed', (t) => {
  const text = 'import Prelude. import Nowhere. h : Nat ➔ Nat | n ➔ gone n.';
  t.regex(messageOf('h', text), /rests on gone, which is not in scope/);
});

test('what is inferred around an unfinished definition is not handed to the kernel to refuse', (t) => {
  const stream = readFileSync(join(library, 'Data/Stream.ced'), 'utf8');
  const report = check(stream.replace(/^(stake ◂.*)\n.*$/m, '$1 = ●.'));
  t.is(report.status, 'holes');
  t.true(report.diagnostics.some(({ definition }) => definition === 'lengthStake'));
});

/** The kernel refuses the last declaration of the user's file, once that has been elaborated. */
class Refusing extends Workspace {
  servicesFor(path) {
    const services = super.servicesFor(path);
    const refusing = (work) => () => {
      const result = work();
      if (result?.[0]?.name === 'refused') throw new Rejection('the classifiers differ', star);
      return result;
    };
    return {
      ...services,
      metered: (work, generated) => services.metered(refusing(work), generated),
    };
  }
}

test("the kernel's refusal is an error that says so, whatever else the definition mentions", (t) => {
  const workspace = new Refusing({ includes: [], library });
  for (const body of ['| n ➔ n', '= λ n. lie']) {
    const report = check(`import Prelude. lie : Nat = ●. refused : Nat ➔ Nat ${body}.`, workspace);
    t.is(report.status, 'error');
    t.like(report.diagnostics, [{ severity: 'error', code: 'kernel', definition: 'refused' }]);
    t.is(report.diagnostics.length, 1);
  }
});

test('sides that are the same as written are equal, with no normal form', (t) => {
  const loop = '(λ x. x x) (λ x. x x)';
  accepts(
    t,
    `same : {${loop} ≃ ${loop}} = β.
     again : {(λ y. y y) (λ z. z z) ≃ ${loop}} = same.
     under : {λ f. f (${loop}) ≃ λ g. g (${loop})} = β.`,
  );
});
