// The components, each drawn by Ink in this process.

/** @jsxRuntime automatic */

import test from 'ava';
import chalk from 'chalk';
import { renderToString } from 'ink';
import { Browser } from '../../src/ui/components/Browser.tsx';
import { Footer, StatusBar } from '../../src/ui/components/Bars.tsx';
import { Column, LayoutProvider } from '../../src/ui/components/Column.tsx';
import { DefinitionPane, ProblemsPane } from '../../src/ui/components/Document.tsx';
import { GoalPane, OthersPane, PreviewPane } from '../../src/ui/components/Goals.tsx';
import { Menu } from '../../src/ui/components/Menu.tsx';
import { ReplyPane } from '../../src/ui/components/Messages.tsx';
import { Pane } from '../../src/ui/components/Pane.tsx';
import { FormatContext, Row } from '../../src/ui/components/Row.tsx';
import { Screen } from '../../src/ui/components/Screen.tsx';
import { emptyEditor, withText } from '../../src/ui/editor.ts';
import * as cells from '../../src/ui/ink/cells.ts';
import measureText from '../../src/ui/ink/measure.ts';
import { span } from '../../src/ui/text.ts';

chalk.level = 0;

const look = { styled: true, colour: true, ascii: false };
const blank = {
  look,
  columns: 40,
  rows: 10,
  mode: { kind: 'input' },
  editor: emptyEditor,
  scroll: {},
};

/** The rows of `element` in a column of its own, with each long rule shortened. */
function draw(element, { width = 40, height = 10, state = {}, ...style } = {}) {
  const tree = (
    <FormatContext value={{ ...look, ...style, width }}>
      <LayoutProvider state={{ ...blank, ...state }}>
        <Column width={width} height={height}>
          {element}
        </Column>
      </LayoutProvider>
    </FormatContext>
  );
  return rowsOf(renderToString(tree, { columns: width }).trimEnd());
}
const rowsOf = (frame) => frame.replace(/─{2,}/g, '──').split('\n');

const goal = (name, type, context = {}) => ({
  name,
  type,
  definition: 'it',
  context: Object.entries(context).map(([name, type]) => ({ name, type })),
});
const viewOf = (...goals) => ({ goals, focus: 0, diagnostics: [] });
const replyOf = (more) => ({ ok: true, text: '', changed: true, ...viewOf(), ...more });
const problem = (severity, line, message) => ({
  severity,
  message,
  line,
  column: 1,
  endLine: line,
  endColumn: 4,
});
const numbered = (length) => Array.from({ length }, (_, i) => [span(`line ${i}`)]);

test('a row is styled as the look allows, and cut to its width', (t) => {
  const row = <Row line={[span('bad', 'error')]} />;
  chalk.level = 1;
  const drawn = [{}, { colour: false }, { styled: false }].map((style) => draw(row, style)[0]);
  chalk.level = 0;
  t.deepEqual(drawn, ['\x1b[1m\x1b[31mbad\x1b[39m\x1b[22m', '\x1b[1mbad\x1b[22m', 'bad']);
  t.deepEqual(draw(<Row line={[span('漢字漢字')]} />, { width: 6 }), ['漢字…']);
  t.deepEqual(draw(<Row line={[span('abcdefgh')]} />, { width: 6, ascii: true }), ['abc...']);
});

test('a pane shows its anchor until it is scrolled, and counts what it hides', (t) => {
  const pane = <Pane name="goal" title="T" lines={numbered(9)} anchor={{ from: 5, to: 5 }} />;
  t.deepEqual(draw(pane, { height: 3 }), ['─ T ── ↑4 ↓3 PgUp/PgDn ─', 'line 4', 'line 5']);
  const scrolled = draw(pane, { height: 3, state: { scroll: { goal: 99 } } });
  t.deepEqual(scrolled, ['─ T ── ↑7 PgUp/PgDn ─', 'line 7', 'line 8']);
});

test('panes share a column in order of need, and a chosen one comes first', (t) => {
  const panes = ['definition', 'goal'].map((name) => (
    <Pane key={name} name={name} title={name} lines={numbered(9)} />
  ));
  const titles = (options) => draw(panes, options).filter((row) => row.startsWith('─'));
  t.deepEqual(titles(), ['─ definition ── ↓7 ─', '─ goal ── ↓3 PgUp/PgDn ─']);
  t.deepEqual(titles({ height: 3 }), ['─ goal ── ↓8 PgUp/PgDn ─']);
  t.deepEqual(titles({ state: { chosenPane: 'definition' } }), ['─ definition ──']);
});

test('the goal marks new and altered hypotheses, and the others follow it in a ring', (t) => {
  const goals = [goal('1', 'A'), goal('2', 'B', { a: 'A', b: 'B', c: 'C' }), goal('3', 'C')];
  const view = { ...viewOf(...goals), focus: 1 };
  t.deepEqual(draw(<GoalPane view={view} before={goal('1', 'B', { a: 'A', b: 'X' })} />), [
    '─ Goal ?2 (2 of 3) ──',
    '   a : A',
    ' ~ b : B',
    ' + c : C',
    ' ⊢ B',
  ]);
  t.deepEqual(draw(<OthersPane view={view} />), ['─ 2 other goals ──', ' ?3 : C', ' ?1 : A']);
});

test('a preview gives the verdict, and only what would change', (t) => {
  const view = viewOf(goal('1', 'A ➔ A', { A: '★' }));
  const preview = (reply) => draw(<PreviewPane view={view} reply={replyOf(reply)} />);
  t.deepEqual(preview({ goals: [goal('1', 'A', { A: '★', a: 'A' })] }), [
    '─ Preview: leaves 1 goal ──',
    ' + a : A',
    ' ⊢ A',
  ]);
  t.deepEqual(preview({}), ['─ Preview: closes the goal ──']);
  t.deepEqual(preview({ ok: false, text: 'No.' }), ['─ Preview: would be refused ──', ' No.']);
});

test('the definition names its holes, and errors are listed before warnings', (t) => {
  const holes = [
    { start: 7, end: 8, goal: 0 },
    { start: 9, end: 10, goal: 1 },
  ];
  const view = {
    ...viewOf(goal('1', 'A'), goal('2', 'A')),
    definition: { name: 'it', source: 'it = f ● ●.', holes },
    diagnostics: [problem('warning', 1, 'Odd.'), problem('error', 2, 'Bad\n ^^^\nname.')],
  };
  t.deepEqual(draw(<DefinitionPane view={view} />), ['─ it ──', ' it = f ⟦?1⟧ ?2.']);
  t.deepEqual(draw(<ProblemsPane view={view} />), [
    '─ 1 error, 1 warning (F8 or :errors) ──',
    ' 2:1 Bad name.',
    ' 1:1 Odd.',
  ]);
});

test('a refusal quotes the line, and an answer with no text takes no room', (t) => {
  const reply = replyOf({ ok: false, text: 'No.', diagnostics: [problem('error', 1, 'No.')] });
  t.deepEqual(draw(<ReplyPane input="foo x" reply={reply} />), [
    '─ ✗ Refused ──',
    ' foo x',
    ' No.',
  ]);
  t.deepEqual(draw(<ReplyPane input="intro" reply={replyOf()} />), ['']);
});

test('a menu aligns its notes, and follows the chosen row', (t) => {
  const hints = [
    { tactic: 'refl', leaves: [] },
    { tactic: 'split', leaves: ['A', 'B'] },
  ];
  t.deepEqual(draw(<Menu mode={{ kind: 'hints', items: hints, index: 0 }} />), [
    '─ Hints ──',
    '▸ 1 refl  closes the goal',
    '  2 split ⊢ A  and  B',
  ]);
  const titleOf = (mode) => draw(<Menu mode={{ kind: 'hints', index: 0, ...mode }} />)[0];
  t.regex(titleOf({ items: hints.slice(1), rest: Promise.resolve() }), /Hints: trying more/);
  t.regex(titleOf({ items: hints.toReversed() }), /Hints: refl closes the goal/);
  const history = { kind: 'search', items: [...'abcdef'], index: 3 };
  t.deepEqual(draw(<Menu mode={history} />, { height: 3 }), ['─ History ── ↑3 ↓1 ─', '▸ d', '  e']);
});

test('the browser puts the description below, or beside if there is room', (t) => {
  const module = { name: 'M', parameters: '', imported: false };
  const rows = [{ module }, { module, definition: { name: 'f', type: 'A' } }];
  const browser = <Browser mode={{ rows, index: 1, description: { erasure: 'x' } }} height={6} />;
  t.deepEqual(draw(browser), [
    '─ Modules, *…│─ 1 definition ──',
    '▸ M          │  module M',
    '             │▸ f : A',
    '─ M (not imported) ──',
    ' f : A',
    ' erases to x',
  ]);
  t.regex(draw(browser, { width: 120 })[1], /^▸ M +│ {2}module M +│ f : A$/);
});

test('the bars show as much as fits', (t) => {
  const state = { ...blank, view: viewOf(), busy: { activity: 'checking', ticks: 0 } };
  t.deepEqual(draw(<StatusBar state={state} />), [' ogonek │ no file │ no goals ⠋ checking']);
  const keys = ['help', 'complete', 'undo'].map((label, i) => ({ key: `F${i}`, label }));
  t.deepEqual(draw(<Footer keys={keys} />, { width: 17 }), [' F0 help  F2 undo']);
});

test('a long input takes rows from the panes, and places the cursor', (t) => {
  let cursor;
  const state = {
    ...blank,
    view: viewOf(goal('1', 'A')),
    editor: withText(emptyEditor, 'x'.repeat(40)),
  };
  const screen = <Screen state={state} keys={[]} onCursor={(at) => void (cursor = at)} />;
  const rows = rowsOf(renderToString(screen, { columns: 40 }));
  t.deepEqual(rows.slice(6), ['──', `❯ ${'x'.repeat(37)}`, '  xxx', '']);
  t.deepEqual(cursor, { row: 8, column: 5 });
});

test('the stand-ins for Ink cut a row into its cells, and lose nothing', (t) => {
  const row = 'a\x1b[1m\x1b[31m漢e\u0301\x1b[39m𝒌\x1b[22m';
  const cut = cells.styledCharsFromTokens(cells.tokenize(row));
  t.deepEqual(
    cut.map(({ value }) => cells.default(value)),
    [1, 2, 1, 1],
  );
  t.is(cells.styledCharsToString(cut), row);
  t.deepEqual(measureText(`${row}\nab`), { width: 5, height: 2 });
});
