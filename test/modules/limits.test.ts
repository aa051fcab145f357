import { join } from 'node:path';
import test from 'ava';
import { MAX_DEPTH, spend, TooDeep } from '../../src/kernel/budget.ts';
import { asFailure, Cancelled, metered } from '../../src/modules/limits.ts';
import { cases, checkWithKit, errorsOf, newWorkspace } from '../support/checking.ts';

const workspace = newWorkspace({ fuel: 100_000 });
const uses = {
  conversion: (term) => `bad : {${term} ≃ yes} = β.`,
  ρ: (term) => `bad : Π b : B. {b ≃ yes} ➔ {b ≃ ${term}} = λ b e. ρ e - β.`,
  'ρ+': (term) => `bad : Π b : B. {b ≃ yes} ➔ {b ≃ two (${term})} = λ b e. ρ+ e - β.`,
  δ: (term) => `bad : {${term} ≃ yes} ➔ Void = λ e. δ - e.`,
  ε: (term) => `bad : {${term} ≃ yes} = ε ●.`,
};

for (const term of ['(λ x. x x) (λ x. x x)', '(λ x. x x x) (λ x. x x x)']) {
  for (const [name, use] of Object.entries(uses)) {
    test(`${term} in ${name} runs out of fuel, and the file goes on`, (t) => {
      const errors = errorsOf(checkWithKit(`${use(term)}\nworse : B = z z.`, workspace));
      t.deepEqual(
        errors.map(({ definition }) => definition),
        ['bad', 'worse'],
      );
      t.like(errors[0], { code: 'out-of-fuel', line: 2 });
      t.regex(errors[0].message, /--fuel/);
    });
  }
}

test('a term with no normal form can be shown in a goal and in an error', (t) => {
  const loop = '(λ x. x x) (λ x. x x)';
  t.is(checkWithKit(`g : {${loop} ≃ yes} = ●.`, workspace).goals[0].type, `{${loop} ≃ yes}`);
  const [error] = errorsOf(checkWithKit(`g : {no ≃ ${loop}} ➔ {yes ≃ yes} = λ e. e.`, workspace));
  t.is(error.code, 'type-mismatch');
});

test('work can be cancelled, and the workspace carries on', (t) => {
  let polls = 0;
  const cancellable = newWorkspace({ fuel: Infinity, isCancelled: () => ++polls === 100 });
  t.throws(() => checkWithKit(uses.conversion('(λ x. x x) (λ x. x x)'), cancellable), {
    instanceOf: Cancelled,
  });
  t.is(cancellable.checkFile(join(cases, 'accept/cast.ced')).status, 'ok');
});

function reported(work, fuel = 1000) {
  try {
    return metered(fuel, undefined, work);
  } catch (error) {
    return asFailure(error, { start: 0, end: 0 }, fuel);
  }
}

test('a limit that no budget moves is named, and --fuel is not advised', (t) => {
  const recurse = () => 1 + recurse();
  const tooDeep = () => {
    throw new TooDeep();
  };
  for (const [work, expectedCode, expected] of [
    [tooDeep, 'out-of-fuel', `${MAX_DEPTH.toLocaleString('en')} arguments deep`],
    [recurse, 'limit', 'stack'],
    [() => 'x'.repeat(2 ** 30), 'limit', 'too large'],
  ]) {
    const { code, message } = reported(work);
    t.is(code, expectedCode);
    t.true(message.includes(expected), message);
    t.notRegex(message, /fuel|steps\./);
  }
});

test.serial('running out of memory is not blamed on steps', (t) => {
  const { memoryUsage } = process;
  t.teardown(() => (process.memoryUsage = memoryUsage));
  let heapUsed = 0;
  process.memoryUsage = () => ({ heapUsed: (heapUsed += 400e6) });
  const { code, message } = reported(() => {
    for (;;) spend(1000);
  }, 10e6);
  t.is(code, 'out-of-fuel');
  t.regex(message, /700 MB of memory[^]*--fuel above 30,000,000/);
});
