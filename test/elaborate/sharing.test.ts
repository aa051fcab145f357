// Inferred types that would outgrow their text. The budgets are far below their sizes in full.

import test from 'ava';
import { reportOn } from '../../src/modules/report.ts';
import { newWorkspace } from '../support/checking.ts';

const workspace = newWorkspace({ fuel: 400_000 });

const OPENING = `import Prelude. import Data.Vec.
dup : ∀ A : ★. A ➔ A × A = Λ A. λ a. pair a a.
first : ∀ A : ★. A ➔ A ➔ A = Λ A. λ a b. a.
`;
const report = (source, style?) =>
  reportOn(workspace.checkText('sharing.ced', OPENING + source), undefined, style);

const nested = (times, fn, core) => `${`${fn} (`.repeat(times)}${core}${')'.repeat(times)}`;
const lets = (times, value) =>
  Array.from({ length: times }, (_, i) => `[x${i + 1} = ${value(`x${i}`)}] -`).join(' ');
const pairs = lets(40, (x) => `dup ${x}`);
const wide = (core) => nested(40, 'dup', core);

const accepted = {
  'a chain of pairs': `t = [x0 = unit] - ${pairs} x40.`,
  'one under binders': `t = Λ A : ★. λ x0 : A. ${pairs} x40. u = dup (t true).`,
  'one in a module with parameters': `module M (A : ★) (x0 : A). t = ${pairs} x40.`,
  'one made by a variable': `t = Λ F : ★ ➔ ★ ➔ ★. λ f : ∀ A : ★. A ➔ F A A. ${nested(40, 'f', 'unit')}.`,
  'one of dependent pairs': `t = [x0 = unit] - ${lets(40, (x) => `pair ${x} ${x}`)} x40.`,
  'one taken apart again': `t = ${wide('true')}. u : Bool = ${nested(20, 'fst (snd', 't')}${')'.repeat(20)}.`,
  'two that are built apart': `t = first (${wide('unit')}) (${wide('unit')}).`,
  'two under binders': `t = Λ A : ★. λ a : A. first (${wide('a')}) (${wide('a')}).`,
  'an index that doubles': `t = λ n : Nat. λ x0 : Vec Nat n. ${lets(40, (x) => `vappend ${x} ${x}`)} x40.`,
  'a local definition that doubles': `t = λ x0 : Nat. ${lets(40, (x) => `add ${x} ${x}`)} addZero x40.`,
  'a vector': `t = ${nested(300, 'vcons true', 'vnil')}.`,
  'a vector of a given length': `t : Vec Bool 300 = ${nested(300, 'vcons true', 'vnil')}.`,
};
for (const [name, source] of Object.entries(accepted)) {
  test(`checks ${name}`, (t) => {
    const header = /^module [^.]*\./.exec(source)?.[0] ?? '';
    const text = `${header} ${OPENING}${source.slice(header.length)}`;
    t.deepEqual(workspace.checkText('sharing.ced', text).problems, []);
  });
}

const refused = {
  'chains that differ at the bottom': `t = first (${wide('unit')}) (${wide('true')}).`,
  'a chain for another type': `t = ${wide('unit')}. u : Nat = t.`,
  'a vector of another length': `t = ${nested(250, 'vcons true', 'vnil')}. u : Vec Bool 251 = t.`,
};
for (const [name, source] of Object.entries(refused)) {
  test(`refuses ${name}`, (t) => {
    t.deepEqual(
      report(source).diagnostics.map(({ code }) => code),
      ['type-mismatch'],
    );
  });
}

test('an argument that cannot be inferred is not tried twice at each level around it', (t) => {
  const { diagnostics } = report(`t = ${nested(30, 'dup', 'λ x. x')}.`);
  t.deepEqual(
    diagnostics.map(({ code }) => code),
    ['cannot-infer'],
  );
});

test('a large type is shown, and rewritten in, as it was written', (t) => {
  const sum = (last) => nested(50, 'first a', `first a ${last}`);
  const source = (hole) =>
    `t : Π a b c : Nat. b ≃ c ➔ 100 ≃ ${sum('c')} ➔ ${sum('b')} ≃ 100 = λ a b c e f. sym ${hole}.`;
  t.is(report(source('?')).goals[0].type, `{100 ≃ ${sum('b')}}`);
  t.deepEqual(report(source('(ρ e - f)')).diagnostics, []);
});

test('a type that is too large to show is cut short', (t) => {
  t.regex(report(`t = first (${wide('unit')}) ?.`).goals[0].type, /…/);
});
