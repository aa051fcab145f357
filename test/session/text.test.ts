import test from 'ava';
import fc from 'fast-check';
import { isUnfinishedDefinition, splitEntries } from '../../src/protocol/entries.ts';
import { merge } from '../../src/session/merge.ts';
import { parseRecording, rewriteExpectations } from '../../src/session/recording.ts';

test('a definition is unfinished until the full stop that ends it', (t) => {
  for (const text of [
    'f : Nat',
    'f : ∀ X : ★.',
    'f : T = λ x.',
    'f : T = \\x.',
    'f : T = \\acc.',
    'f = (λ x.',
    'data D : ★ =',
    'f : forall X : *.',
    'f (n : Nat) : (Π m : Nat. P m)',
  ])
    t.true(isUnfinishedDefinition(text), text);
  for (const text of [
    'f : T = λ x. x.',
    'f = λ x. x.1. -- why',
    'f : T = \\x. \\beta.',
    "f = λ x. μ' x { | a ➔ b }.",
    'intro x',
    'have h : T',
    ':prove f : T',
    'exact x == y',
    'exact (λ x : Nat. x)',
    'change {forall x : Nat. P x}',
    'refine {h : T = e} - ●',
  ])
    t.false(isUnfinishedDefinition(text), text);
});

test('pasted text splits into definitions, commands and tactics', (t) => {
  const text = '-- a comment\nf : T\n= λ x.\nx.\n\n:prove g : A\n  ➔ B\nintro x\nexact x';
  t.deepEqual(splitEntries(text), [
    'f : T\n= λ x.\nx.',
    ':prove g : A\n  ➔ B',
    'intro x',
    'exact x',
  ]);
  t.deepEqual(splitEntries('intro x\n  exact x', ['intro', 'exact']), ['intro x', 'exact x']);
});

test('changes to different lines merge, and changes to one line do not', (t) => {
  t.is(merge('a\nb\nc\n', 'a\nB\nc\n', 'top\na\nb\nc\nend\n'), 'top\na\nB\nc\nend\n');
  t.is(merge('a\r\nb', 'A\r\nb', 'a\r\nB'), 'A\r\nB');
  t.is(merge('a\n', 'a\nmine\n', 'a\ntheirs\n'), 'a\ntheirs\nmine\n');
  t.is(merge('a\nb\n', 'a\nX\n', 'a\nX\n'), 'a\nX\n');
  t.is(merge('a\nb\n', 'a\nX\n', 'a\nY\n'), undefined);
  t.is(merge('a\nb\nc\n', 'a\nX\nc\n', 'a\nc\n'), undefined);
});

test('merging with an unchanged side gives the other side', (t) => {
  const text = fc.array(fc.constantFrom('a', 'b', 'c', '')).map((lines) => lines.join('\n'));
  const holds = (base, other) =>
    merge(base, other, base) === other && merge(base, base, other) === other;
  t.notThrows(() => fc.assert(fc.property(text, text, holds), { seed: 1 }));
});

test('a recording has settings, steps, continued lines and expectations', (t) => {
  const { includes, fuel, steps } = parseRecording(
    'ogonek-session 1\ninclude my lib\nfuel 9\n# why\n> f : T\n|   = ●.\n?1 : A\n   ➔ B\n\n> refl\nerror not-equal\n',
  );
  t.deepEqual([includes, fuel], [['my lib'], 9]);
  t.like(steps, [
    { input: 'f : T\n  = ●.', line: 5, expected: [{ kind: 'goal', name: '?1', text: 'A ➔ B' }] },
    { input: 'refl', line: 10, expected: [{ kind: 'error', text: 'not-equal' }] },
  ]);
});

test('a faulty recording is refused at its line', (t) => {
  t.like(
    t.throws(() => parseRecording('')),
    { line: 1 },
  );
  t.throws(() => parseRecording('ogonek-session 2\n'), { message: /version 2/ });
  t.like(
    t.throws(() => parseRecording('ogonek-session 1\n> refl\nprovd x\n')),
    { line: 3 },
  );
  t.like(
    t.throws(() => parseRecording('ogonek-session 1\nproved x\n')),
    { line: 2 },
  );
});

test('rewriting expectations keeps comments and line ends', (t) => {
  const text = 'ogonek-session 1\r\n> a\r\n?1 : X\r\n# kept\r\n> b';
  const [a, b] = parseRecording(text).steps;
  const changes = new Map([
    [a, []],
    [b, [{ kind: 'proved', text: 'f' }]],
  ]);
  t.is(rewriteExpectations(text, changes), 'ogonek-session 1\r\n> a\r\n# kept\r\n> b\r\nproved f');
});

test('a pasted step of several lines is one entry, with its comments', (t) => {
  const text = '  case zero {\n    -- why\n    refl\n  }\n  calc a\n    ≃ b\n  simp\n{\n:undo';
  t.deepEqual(splitEntries(text, ['refl', 'simp']), [
    'case zero {\n  -- why\n  refl\n}',
    'calc a\n  ≃ b',
    'simp',
    '{',
    ':undo',
  ]);
});
