import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { headsIn } from '../../src/core/inspect.ts';
import { termOf } from '../../src/core/quote.ts';
import { reportOn } from '../../src/modules/report.ts';
import { cases, newWorkspace } from '../support/checking.ts';

const workspace = newWorkspace();
const path = join(cases, 'scratch.ced');
const check = (text, previous?) => workspace.checkText(path, text, previous);

/** With what each definition was elaborated to mention, which shows the eliminator that it got. */
const summary = (module) => ({
  ...reportOn(module),
  mentions: module.declarations.flatMap(({ outcome }) =>
    outcome.bindings.map(([name, { definition }]) => {
      const body = definition.head?.definition;
      const heads = body ? workspace.metered(() => headsIn(termOf(body))) : [];
      return [name, definition.isSimp, outcome.proved, ...heads.map((head) => head.name)].join(' ');
    }),
  ),
});

const rechecked = (module, previous) =>
  module.declarations
    .filter(({ outcome }) => !previous.declarations.some((old) => old.outcome === outcome))
    .map(({ syntax }) => syntax.name.text);

const principle = (name) =>
  `${name} : ∀ P : B ➔ ★. P tt ➔ P ff ➔ Π b : B. P b = Λ P. λ t f b. b.2 ·(λ c : cB. ∀ x : B. {x ≃ c} ➾ P x) (Λ x e. ρ e - t) (Λ x e. ρ e - f) -b -β.`;

const BOOLEANS = `cB : ★ = ∀ X : ★. X ➔ X ➔ X.
ct : cB = Λ X. λ t f. t.
cf : cB = Λ X. λ t f. f.
B : ★ = ι b : cB. ∀ P : cB ➔ ★. P ct ➔ P cf ➔ P b.
tt : B = [ct, Λ P. λ t f. t].
ff : B = [cf, Λ P. λ t f. f].
`;

const NEGATION = 'neg : B ➔ B | tt ➔ ff | ff ➔ tt.';

const LINES = [
  principle('indB'),
  principle('casesB'),
  NEGATION,
  'both : B ➔ B ➔ B | tt, b ➔ b | ff, _ ➔ ff.',
  'infixl 6 && = both.',
  'use : neg ff ≃ tt = β.',
  'twice : Π b : B. both tt b ≃ neg (neg b) = λ b. ●.',
  'wrong : both tt ff ≃ tt = β.',
  'typo : B = negg tt.',
  'yes : B = tt.',
  'partial : B ➔ B | yes ➔ ff | ff ➔ ●.',
  'import Nat.',
  'add : B = tt && ff.',
  'two : Nat = 2.',
  '@[simp] negNeg (b : B) : neg (neg b) ≃ b = by { cases b ; refl }.',
  'bySimp (b : B) : neg (neg (neg b)) ≃ neg b = by { simp }.',
  'byAuto (b : B) : b ≃ neg (neg b) = by { auto }.',
];

const EDITS = {
  delete: (lines, i) => lines.toSpliced(i, 1),
  insert: (lines, i, j) => lines.toSpliced(i, 0, LINES[j % LINES.length]),
  move: (lines, i, j) => lines.toSpliced(i, 1).toSpliced(j % lines.length, 0, lines[i]),
  rename: (lines, i) => lines.with(i, lines[i].replace(/^(\w+) :/, '$1g :')),
  mark: (lines, i) =>
    lines.with(
      i,
      lines[i].replace(/^(@\[simp\] )?/, (x) => (x ? '' : '@[simp] ')),
    ),
  touch: (lines, i) => lines.with(i, lines[i].replace(' = ', '  = ')),
  reopen: (lines, i) => lines.with(i, lines[i].replace(/ = .*/, ' = ●.')),
};

test('after any edits, the open document agrees with a fresh check', (t) => {
  const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(), fc.nat());
  fc.assert(
    fc.property(fc.array(edit, { minLength: 3, maxLength: 8 }), (edits) => {
      let lines = LINES;
      let module = check(BOOLEANS + lines.join('\n'));
      for (const [kind, i, j] of edits) {
        lines = EDITS[kind](lines, i % lines.length, j);
        module = check(BOOLEANS + lines.join('\n'), module);
        if (JSON.stringify(summary(module)) !== JSON.stringify(summary(check(module.text)))) {
          t.deepEqual(summary(module), summary(check(module.text)), module.text);
          return;
        }
      }
    }),
    { seed: 1, numRuns: 40 },
  );
  t.pass();
});

test('clauses rest on an induction principle that they never name', (t) => {
  const before = check(`${BOOLEANS}${principle('indB')}\n${NEGATION}\n`);
  const codes = ({ problems }) => problems.map(({ code }) => code);
  t.deepEqual(codes(before), []);
  t.deepEqual(codes(check(`${BOOLEANS}${NEGATION}\n`, before)), ['unreachable']);
});

test('a search is made again only by an edit that changes its answer', (t) => {
  const version = (added) => `${BOOLEANS}${principle('indB')}\n${added}\n${NEGATION}\n`;
  const before = check(version('fact : tt ≃ tt = β.'));
  const after = (added) => rechecked(check(version(added), before), before);
  t.deepEqual(after('fact : ff ≃ ff = β.'), ['fact']);
  t.deepEqual(after(''), []);
  t.deepEqual(after(principle('casesB')), ['casesB', 'neg']);
});

test('a block rests on the marked lemmas, and on no other proof', (t) => {
  const version = (mark, other) => `import Prelude.
same : Nat ➔ Nat | 0 ➔ 0 | suc n ➔ suc (same n).
${mark}sameId (n : Nat) : same n ≃ n = by { induction n ; simp [*] }.
other : 1 ≃ 1 = by { ${other} }.
twice (n : Nat) : same (same n) ≃ n = by { simp }.
`;
  const before = check(version('@[simp] ', 'refl'));
  t.is(before.status, 'ok');
  t.deepEqual(rechecked(check(version('@[simp] ', 'exact β'), before), before), ['other']);
  t.is(check(version('', 'refl'), before).status, 'error');
});

test('what is asked of a goal later is no dependency', (t) => {
  const { declarations, goals } = check('import Kit.\nlater : N = ●.\n');
  const asked = () => declarations[1].dependencies.map(({ argument }) => argument);
  goals[0].hole.context.scope.lookup('other');
  t.true(asked().includes('N'));
  t.false(asked().includes('other'));
});

test('an edit that leaves a definition open leaves the later scopes as they were', (t) => {
  const version = (body) => `import Kit.\na : N = ${body}.\nb : N = s a.\nc : N = z.\n`;
  const before = check(version('●'));
  const after = check(version('[x = z] - ●'), before);
  t.is(after.declarations[3].context, before.declarations[3].context);
  t.is(after.context.scope, before.context.scope);
});

const UNFINISHED = [
  'f : Nat ➔ Nat ➔ Nat = λ n m. ●.',
  'f : Nat ➔ Nat ➔ Nat | 0, n ➔ ● | suc m, n ➔ ●.',
  'f (n : Nat) : Nat ➔ Nat | 0 ➔ ● | 1 ➔ n | suc (suc m) ➔ ●.',
  'f : Π n m : Nat. add n m ≃ add n m | 0, m ➔ ● | suc n, m ➔ ●.',
];
const FILLINGS = [
  ...['n', 'm', 'β', 'suc ●', 'add ● ●', 'true', 'f m n', 'f n m', 'nowhere', 'ρ addZero n - ●'],
  ...['[m : Nat = ●] - ●', '[k = n] - ●', 'χ Nat - ●', 'match n { | 0 ➔ ● | suc m ➔ ● }'],
];

/** Whether some hole outlived the edit, as only the shortcut has it. */
const wasResumed = (module, previous) =>
  module.goals.some(({ hole }) => previous.goals.some((old) => old.hole === hole));

test('checking only the tail that a step changed gives what checking afresh does', (t) => {
  const steps = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...FILLINGS)), { minLength: 6 });
  const resumed = new Set();
  fc.assert(
    fc.property(fc.constantFrom(...UNFINISHED), steps, (source, chosen) => {
      let module = check(`import Prelude.\n${source}\ng : Nat = 1.\n`);
      for (const [i, filling] of chosen) {
        if (module.goals.length === 0) break;
        const { start, end } = module.goals[i % module.goals.length];
        const next = check(
          `${module.text.slice(0, start)}(${filling})${module.text.slice(end)}`,
          module,
        );
        t.deepEqual(summary(next), summary(check(next.text)), next.text);
        if (wasResumed(next, module)) resumed.add(source);
        if (next.status !== 'error') module = next;
      }
    }),
    { seed: 2, numRuns: 60 },
  );
  t.is(resumed.size, UNFINISHED.length);
});

test('a step in a clause checks only its tail', (t) => {
  const version = (body) => `import Prelude.\nf : Nat ➔ Nat\n  | 0 ➔ ●\n  | suc n ➔ ${body}.\n`;
  const before = check(version('[a = n] - ●'), check(version('●')));
  const after = check(version('[a = n] - [b = a] - ●'), before);
  t.is(after.goals[0].hole, before.goals[0].hole);
  t.deepEqual(summary(after), summary(check(after.text)));
});
