import test from 'ava';
import { codeOf, start } from '../support/interpreter.ts';

const scheme = 'TF ◂ ★ ➔ ★ = NF.';
const interpreter = start([scheme, 'import Mendler ·TF.']);

for (const [name, line] of [
  ['FixIndM', 'S ◂ ★ = FixIndM.'],
  ['FixIndM', 's ◂ TF FixIndM ➔ Nat = λ x. 0.'],
  ['inFixIndM', 's = inFixIndM (in1 unit).'],
  ['inFixIndM', ':type λ x : TF Nat. inFixIndM x'],
  ['outFixIndM', 's ◂ Nat ➔ TF Nat = outFixIndM.'],
  ['induction', 's ◂ Nat ➔ Nat = λ n. induction (Λ R c. λ ih v. zero) n.'],
]) {
  test(`${line} names the missing argument and the import`, (t) => {
    const reply = interpreter.run(line);
    t.false(reply.ok);
    t.is(
      reply.diagnostics[0].message,
      `${name} lacks the module argument imap.\n  imap : IdMapping ·TF\n` +
        `Give it after ${name}, or in the import:\n  import Mendler ·TF imap.`,
    );
  });
}

test('every missing argument is named, and the qualifier is kept', (t) => {
  const reply = start(['import Mendler as M.']).run('S ◂ ★ = M.FixIndM.');
  t.is(codeOf(reply), 'kind-mismatch');
  t.regex(reply.diagnostics[0].message, /arguments F and imap\.[^]*import Mendler as M ·F imap\.$/);
});

test('other faults of such a name keep their own messages', (t) => {
  for (const line of ['s = inFixIndM lfimap (in1 unit).', 's = inFixIndM nfimap true.']) {
    t.regex(interpreter.run(line).diagnostics[0].message, /^This has the wrong type/, line);
  }
});
