import test from 'ava';
import { Folder } from '../support/folder.ts';
import { applied, Editor, within } from './editor.ts';

const BASE = `import Prelude.
data Colour = red | green.
-- Twice as much.
double (n : Nat) : Nat = add n n.
both (m n : Nat) : Nat = add m n.
infixl 6 ⊕ = both.
`;
const CLOSED = 'import Base as B.\nfour : Nat = B.double 2.\n'.replace(/^/, 'import Prelude.\n');
const MAIN = `import Prelude.
import Base.
𝒌pred = Nat ➔ ★. {- 𝒌𝒌 -} six : Nat = double (1 ⊕ 2).
flip : Colour ➔ Colour | red ➔ green | green ➔ red.
twice (c : Colour) : flip (flip c) ≃ c = by {
  cases c
  case red { refl }
  case green { refl }
}.
plusZero (n : Nat) : add n zero ≃ n = by {
  induction n as [k ih |]
  simp [ih]
  refl
}.
`;

const folder = new Folder({ 'Base.ced': BASE, 'Closed.ced': CLOSED, 'Main.ced': MAIN });
const editor = await new Editor(folder.path).start();
await editor.open('Main.ced', MAIN);
test.after.always(async () => {
  await editor.stop();
  folder.remove();
});

const hover = async (name, place) => (await editor.ask('hover', name, place))?.contents.value;
const summary = (text, diagnostics) =>
  diagnostics.map(({ severity, code, range }) => [severity, code, within(text, range)]);

for (const [ends, newline] of [
  ['LF', '\n'],
  ['CRLF', '\r\n'],
]) {
  test.serial(`places count UTF-16 units, with ${ends}`, async (t) => {
    const name = `${ends}.ced`;
    const text =
      `import Prelude.\n{- 𝒌\n𝒌 -} 𝒌p = Nat ➔ ★. x : Nat = suc zer.\ny : Bool = ?.\n`.replaceAll(
        '\n',
        newline,
      );
    const diagnostics = await editor.open(name, text);
    t.deepEqual(summary(text, diagnostics), [
      [1, 'unknown-name', 'zer'],
      [3, 'goal', '?'],
    ]);
    t.is(diagnostics[1].message, '?1 : Bool');
    t.is((await editor.replace(name, 'zer', 'zero')).length, 1);
    t.regex(await hover(name, 'suc ‸zero'), /zero : Nat/);

    const { data } = await editor.ask('semanticTokens/full', name);
    const { tokenTypes } = editor.capabilities.semanticTokensProvider.legend;
    const lines = editor.texts.get(name).split(newline);
    const tokens = [];
    for (let i = 0, line = 0, at = 0; i < data.length; i += 5) {
      [line, at] = [line + data[i], (data[i] === 0 ? at : 0) + data[i + 1]];
      tokens.push(`${tokenTypes[data[i + 3]]} ${lines[line].slice(at, at + data[i + 2])}`);
    }
    t.deepEqual(tokens.slice(0, 6), [
      'keyword import',
      'namespace Prelude',
      'comment {- 𝒌',
      'comment 𝒌 -}',
      'type 𝒌p',
      'type Nat',
    ]);
    t.is(tokens.at(-1), 'decorator ?');
  });
}

test.serial('hover gives types, documentation, tactics and the goals around a step', async (t) => {
  t.is(await hover('Main.ced', 'dou‸ble'), '```cedille\ndouble : Nat ➔ Nat\n```\n\nTwice as much.');
  const step = await hover('Main.ced', '‸simp [ih]');
  t.regex(step, /^`simp[^]*ih : [^]*-- Afterwards\nNo goals/);
  t.regex(await hover('Main.ced', '‸induction'), /n : Nat[^]*Afterwards\ncase suc[^]*case zero/);
  t.is(await editor.ask('hover', 'Main.ced', 'Prelude.‸\n'), null);
  t.regex((await editor.ask('ogonek/goals', 'Main.ced', '  ‸refl\n')).text, /^case zero/);
});

test.serial('definitions are found in other files and in the library', async (t) => {
  for (const place of ['‸double', 'double‸']) {
    const { uri, range } = await editor.ask('definition', 'Main.ced', place);
    t.deepEqual(
      [uri, within(BASE, range), range.start.line],
      [editor.uri('Base.ced'), 'double', 3],
    );
  }
  t.regex((await editor.ask('definition', 'Main.ced', '‸add n')).uri, /library\/Data\/Nat.*\.ced$/);
  t.is((await editor.ask('definition', 'Main.ced', '[‸ih]')).range.start.line, 10);
});

test.serial('references reach files that are not open, and uses of an operator', async (t) => {
  const found = async (place, includeDeclaration) =>
    (await editor.ask('references', 'Main.ced', place, { context: { includeDeclaration } })).map(
      ({ uri, range }) => `${uri.split('/').at(-1)}:${range.start.line + 1}`,
    );
  t.deepEqual(await found('‸double', true), ['Main.ced:3', 'Base.ced:4', 'Closed.ced:3']);
  t.deepEqual(await found('‸⊕', false), ['Main.ced:3', 'Base.ced:6']);
  t.is((await editor.ask('documentHighlight', 'Main.ced', '‸flip :')).length, 3);
});

test.serial('a rename reaches qualified names, patterns, cases and hypotheses', async (t) => {
  const originals = { 'Base.ced': BASE, 'Closed.ced': CLOSED, 'Main.ced': MAIN };
  for (const [place, old] of [
    ['‸double', 'double'],
    ['case ‸red', 'red'],
    ['[‸ih]', 'ih'],
  ]) {
    const { changes } = await editor.ask('rename', 'Main.ced', place, { newName: 'fresh' });
    for (const [name, text] of Object.entries(originals))
      t.is(
        applied(text, changes[editor.uri(name)] ?? []),
        text.replace(new RegExp(`\\b${old}\\b`, 'g'), 'fresh'),
      );
  }
});

test.serial('a rename that would change a meaning is refused', async (t) => {
  await editor.open(
    'Capture.ced',
    'import Prelude.\nf (a b : Nat) : Nat = add a 1.\ng : Nat = f 1 2.\n',
  );
  const refusal = async (place, newName) =>
    (await editor.ask('rename', 'Capture.ced', place, { newName })).message;
  t.regex(await refusal('(‸a b', 'b'), /Capture.ced:2: b would mean something else/);
  t.regex(await refusal('a ‸b', 'a'), /a would mean something else/);
  t.regex(await refusal('‸f (', 'g'), /already defined/);
  t.regex(await refusal('‸f (', 'λ'), /cannot become λ/);
  t.regex(await refusal('‸f (', 'a b'), /one word/);
  t.regex(await refusal('‸add', 'plus'), /belongs to the library/);
  t.regex((await editor.ask('prepareRename', 'Main.ced', '‸⊕')).message, /stands for both/);
  editor.close('Capture.ced');
});

test.serial('symbols of a document and of the workspace', async (t) => {
  const symbols = await editor.ask('documentSymbol', 'Main.ced');
  t.deepEqual(symbols.map(({ name }) => name).slice(2), [
    '𝒌pred',
    'six',
    'flip',
    'twice',
    'plusZero',
  ]);
  const { result } = await editor.request('workspace/symbol', { query: 'GREE' });
  t.deepEqual(
    result.map(({ name, location }) => [name, location.uri]),
    [['green', editor.uri('Base.ced')]],
  );
});

test.serial('completion of names, hypotheses, tactics, modules and backslash words', async (t) => {
  const name = 'untitled:one';
  await editor.open(
    name,
    `import Prelude.
import Data.Ve.
f (number : Nat) : Nat = suc numb.
g (n : Nat) : n ≃ n ➔ n ≃ n = by {
  intro hypo
  exact hy
}.
h (n : Nat) : n ≃ n ➔ n ≃ n = by {
  intro hypo
  exact 
}.
i : Nat = by { constr }.
-- 𝒌 \\fora`,
  );
  const offered = (place) => editor.ask('completion', name, place);
  const labels = async (place) => (await offered(place)).map(({ label }) => label);
  t.true((await labels('Data.Ve‸')).includes('Data.Vec'));
  t.deepEqual(
    (await offered('suc numb‸')).map(({ label, detail }) => [label, detail]),
    [['number', 'Nat']],
  );
  t.deepEqual(await labels('exact hy‸'), ['hypo']);
  t.deepEqual((await labels('exact ‸\n')).slice(0, 2), ['hypo', 'n']);
  t.deepEqual(await labels('constr‸'), ['constructor']);
  const [{ textEdit }] = await offered('\\fora‸');
  t.true(applied(editor.texts.get(name), [textEdit]).endsWith('-- 𝒌 ∀'));
});

test.serial('code actions repair, split and close goals', async (t) => {
  const name = 'Actions.ced';
  await editor.open(
    name,
    `import Prelude.
not2 : Bool ➔ Bool
  | true ➔ false.
half : Nat ➔ Nat
  | n ➔ ?.
same (n : Nat) : n ≃ n = by {
}.
broken (n : Nat) : add zero n ≃ n = by {
  exact unit
}.
`.replaceAll('\n', '\r\n'),
  );
  const take = async (place, title) => {
    const actions = await editor.ask('codeAction', name, place);
    const action = actions.find((each) => each.title === title);
    t.truthy(action, JSON.stringify(actions.map((each) => each.title)));
    return editor.edit(name, action.edit.changes[editor.uri(name)]);
  };
  t.deepEqual(await editor.ask('codeAction', name, '‸}', { context: { triggerKind: 2 } }), []);
  await take('‸exact unit', 'Replace the step by `refl`');
  await take('‸}', 'Close the goal by `refl`');
  await take('‸| n', 'Split n');
  const left = await take('‸| true', 'Add a clause for `false`');
  t.deepEqual(
    left.map(({ code }) => code),
    ['goal', 'goal', 'goal'],
  );
  t.regex(editor.texts.get(name), /\| suc n ➔ ●\.\r\n.*by \{\r\n {2}refl\r\n\}/);
  t.notRegex(editor.texts.get(name), /[^\r]\n/);
});
