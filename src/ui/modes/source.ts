// The source view: a cursor in a checked file, with its lists and its search.

import { goalName } from '../../protocol/plain.ts';
import type { Page, Position } from '../../protocol/reading.ts';
import { LineIndex } from '../../syntax/lines.ts';
import type { App } from '../app.ts';
import { emptyEditor, type, withText } from '../editor.ts';
import { editExternally } from '../external-editor.ts';
import { clamp } from '../layout.ts';
import { isReading, type Mode, type Reading } from '../state.ts';
import { proofKeys } from './input.ts';
import { type Keymap, type ListedBinding, closing, current, helpOn } from './keymap.ts';
import { choosing, queryKeys } from './menus.ts';
import { scrollingKeys } from './scrolling.ts';
import { adjacent, lineAway, matchFrom, wordAfter, wordBefore } from '../cursor.ts';
import { helpText } from '../../session/help.ts';

/** The facts of the last place stay this long, so that the panes do not blink. */
const STALE_MS = 200;

const readingOf = ({ state }: App): Reading => state.reading!;

/** Without a place, it carries on where it was left, unless the work has moved since. */
export async function openSource(app: App, name = '', module?: string, back?: Mode): Promise<void> {
  const { reading, text, view } = app.state;
  const isSame =
    name === '' && !module && reading?.of.text === text && reading.of.focus === view?.focus;
  const start = isSame ? reading : await app.session.engine.ask('positionOf', name, module);
  if (!start) return void (await app.run(`:source ${name}`));
  await load(app, start, isSame ? reading.trail : []);
  app.setMode({ kind: 'source', back });
  await look(app);
}

async function load(app: App, { path, offset }: Position, trail: Position[]): Promise<void> {
  const { text, view, reading: old } = app.state;
  const source = await app.session.engine.ask('source', path);
  const reading: Reading = {
    ...source,
    lines: new LineIndex(source.text),
    offset: clamp(offset, source.text.length),
    level: 0,
    trail,
    sought: old?.sought ?? '',
    of: { text, focus: view?.focus },
  };
  app.update((draft) =>
    Object.assign(draft, { reading, ...(!isReading(draft.mode) && { message: undefined }) }),
  );
}

async function look(app: App): Promise<Page | undefined> {
  const { path, offset, level } = readingOf(app);
  const reach = app.state.rows * app.state.columns;
  const page = await app.session.engine.page({ path, offset, level, reach });
  app.update(({ reading }) => {
    if (page && reading?.path === path && reading.offset === offset) reading.page = page;
  });
  return page;
}

/** Reads the file again whenever the document has been checked again. */
export function followSource(app: App): void {
  let { view } = app.state;
  app.subscribe(() => {
    const isNew = view !== app.state.view;
    ({ view } = app.state);
    if (!isNew || !isReading(app.state.mode)) return;
    void app.enqueue('reading', async () => {
      await load(app, readingOf(app), readingOf(app).trail);
      await look(app);
    });
  });
}

function moveTo(app: App, offset: number, level = 0): void {
  app.update((draft) => {
    Object.assign(draft.reading!, { offset, level });
    Object.assign(draft, { message: undefined, scroll: {} });
  });
  const moved = readingOf(app);
  void look(app);
  setTimeout(() => {
    if (readingOf(app) === moved && moved.page)
      app.update(({ reading }) => (reading!.page = { enclosing: [], tokens: moved.page!.tokens }));
  }, STALE_MS).unref();
}

const move =
  (motion: (reading: Reading, page: number) => number | undefined, otherwise?: string) =>
  (app: App): void => {
    const offset = motion(readingOf(app), Math.max(1, app.state.rows >> 1));
    if (offset !== undefined) moveTo(app, offset);
    else if (otherwise) app.tell(otherwise);
  };

async function jump(app: App, to: Position, trail?: Position[]): Promise<void> {
  const { path, offset, trail: old } = readingOf(app);
  trail ??= [...old, { path, offset }];
  if (to.path === path) app.update(({ reading }) => (reading!.trail = trail));
  else await load(app, to, trail);
  moveTo(app, to.offset);
}

/** For a key that needs the facts of the present place, which may not have come yet. */
const knowing =
  (act: (app: App, page: Page) => unknown) =>
  async (app: App): Promise<void> => {
    let page: Page | undefined;
    await app.enqueue('reading', async () => (page = await look(app)));
    if (page) await act(app, page);
  };

function define(app: App, { meaning }: Page): void | Promise<void> {
  if (!meaning) return app.tell('No name is under the cursor.');
  const { path, start: offset } = meaning.location;
  return app.enqueue('reading', () => jump(app, { path, offset }));
}

/** Leaves for the goal, and with `isReplacing` offers its failed step for editing. */
async function work(app: App, page: Page, isReplacing = false): Promise<void> {
  const goal = app.state.view?.goals[page.open ?? -1];
  if (isReplacing && !goal?.failed) return app.tell('No step has failed here. Tab goes to one.');
  if (!goal && page.meaning) return define(app, page);
  if (!goal) return app.tell('No goal is open here. Tab goes to one, and `e` opens the editor.');
  app.setMode();
  // Holes may share a name, and each `:goal` goes on to the next of them.
  await app.enqueue('checking', async () => {
    for (let turns = app.session.view.goals.length; turns > 0; turns--)
      if (app.session.view.focus === page.open || !(await app.run(`:goal ${goalName(goal)}`)).ok)
        break;
  });
  if (isReplacing) app.edit((editor) => withText(editor, `:instead ${goal.failed!.step}`));
}

const widen = (by: -1 | 1): ListedBinding['run'] =>
  knowing((app, { enclosing }) => {
    const { offset, level } = readingOf(app);
    moveTo(app, offset, clamp(level + by, enclosing.length - 1));
  });

const list = (title: string, query: 'outline' | 'uses') => (app: App) =>
  app.enqueue('reading', async () => {
    const { path, offset } = readingOf(app);
    const all = await app.session.engine.ask(query, path, offset);
    if (all.length === 0) return app.tell(`There is nothing to list here.`);
    const index = Math.max(
      0,
      all.findLastIndex((x) => x.path === path && x.offset <= offset),
    );
    app.setMode({ kind: 'places', title, all, items: all, index, query: '', back: app.state.mode });
  });

const toMark = (by: -1 | 1): ListedBinding['run'] =>
  move(({ marks, offset }) => {
    const starts = marks.map(({ start }) => start).sort((a, b) => a - b);
    return adjacent(starts, offset, by) ?? starts.at(by > 0 ? 0 : -1);
  }, 'This file has no error and no open goal.');

const toTactic = (by: -1 | 1): ListedBinding['run'] =>
  knowing((app, { tokens }) => {
    const starts = tokens.flatMap((token) => (token.class === 'tactic' ? token.start : []));
    move((at) => adjacent(starts, at.offset, by) ?? lineAway(at, by))(app);
  });

const toMatch = (by: -1 | 1): ListedBinding['run'] =>
  move(({ text, sought, offset }) => matchFrom(text, sought, offset + by, by), 'Nothing matches.');

const isDocument = (app: App): boolean => readingOf(app).isDocument;
const isOnGoal = (app: App): boolean => readingOf(app).page?.open !== undefined;

const sourceKeys: ListedBinding[] = [
  { ...closing('close', 'q', 'f3', 'alt+s'), summary: 'Close the view' },
  {
    keys: ['?', 'f1'],
    summary: 'These keys',
    label: 'keys',
    run: (app) =>
      app.setMode({ kind: 'help', text: helpText([sourceHelp], 'reading')!, back: app.state.mode }),
  },
  { keys: ['down', 'j', 'ctrl+n'], summary: 'Next line', run: move((at) => lineAway(at, 1)) },
  { keys: ['up', 'k', 'ctrl+p'], summary: 'Previous line', run: move((at) => lineAway(at, -1)) },
  { keys: ['right', 'l'], summary: 'Next word or symbol', run: move(wordAfter) },
  { keys: ['left', 'h'], summary: 'Previous word or symbol', run: move(wordBefore) },
  { keys: ['pagedown'], summary: 'Down half a screen', run: move(lineAway) },
  { keys: ['pageup'], summary: 'Up half a screen', run: move((at, page) => lineAway(at, -page)) },
  { keys: ['home', 'g'], summary: 'First line', run: move((at) => lineAway(at, -Infinity)) },
  { keys: ['end', 'G'], summary: 'Last line', run: move((at) => lineAway(at, Infinity)) },
  {
    keys: ['enter'],
    summary: 'Work on the open goal, or else go to the definition',
    label: 'work here',
    when: isOnGoal,
    run: knowing(work),
  },
  {
    keys: ['r'],
    summary: 'Replace the step that has failed',
    label: 'replace step',
    when: (app) => !!app.state.view?.goals[readingOf(app).page?.open ?? -1]?.failed,
    run: knowing((app, page) => work(app, page, true)),
  },
  { keys: [' '], summary: 'Next tactic', label: 'step', run: toTactic(1) },
  { keys: ['p'], summary: 'Previous tactic', run: toTactic(-1) },
  {
    keys: ['b', 'backspace'],
    summary: 'Back to before the last jump',
    label: 'back',
    when: (app) => readingOf(app).trail.length > 0,
    run: (app) => jump(app, readingOf(app).trail.at(-1)!, readingOf(app).trail.slice(0, -1)),
  },
  { keys: ['d'], summary: 'Go to the definition', label: 'definition', run: knowing(define) },
  { keys: ['o'], summary: 'Outline', label: 'outline', run: list('Outline', 'outline') },
  { keys: ['u'], summary: 'List the uses of the name', label: 'uses', run: list('Uses', 'uses') },
  {
    keys: ['/'],
    summary: 'Search',
    label: 'search',
    run: (app) =>
      app.setMode({ kind: 'find', query: '', from: readingOf(app).offset, back: app.state.mode }),
  },
  { keys: ['n'], summary: 'Next match', run: toMatch(1) },
  { keys: ['N'], summary: 'Previous match', run: toMatch(-1) },
  { keys: ['+', 'w'], summary: 'Widen to the enclosing term', label: 'widen', run: widen(1) },
  { keys: ['-', 'W'], summary: 'Narrow again', run: widen(-1) },
  { keys: ['tab', 'f8'], summary: 'Next error or open goal', label: 'next mark', run: toMark(1) },
  { keys: ['shift+tab'], summary: 'Previous error or open goal', run: toMark(-1) },
  { keys: ['f'], summary: 'Run :fix', when: isDocument, run: (app) => app.submit(':fix') },
  {
    keys: ['e'],
    summary: 'Open the editor here',
    label: 'edit',
    when: isDocument,
    run: (app) =>
      app.enqueue('editing', () =>
        editExternally(app, readingOf(app).lines.locate(readingOf(app).offset)),
      ),
  },
  {
    keys: [':'],
    summary: 'Close the view and start a command',
    run(app, key) {
      app.setMode();
      return app.services.dispatch(app, key);
    },
  },
  ...proofKeys.filter(({ keys }) => /^ctrl\+[zxsdl]$/.test(keys[0]!)),
  ...scrollingKeys.filter(({ keys }) => !keys[0]!.startsWith('page')),
];

export const sourceHelp = helpOn('reading', 'In the source view', sourceKeys);

export const sourceKeymap: Keymap = {
  bindings: [
    ...sourceKeys,
    // The footer offers these by what is known, and a key may come before that.
    {
      keys: ['enter', 'r'],
      run: (app, { name }) => knowing((_, page) => work(app, page, name === 'r'))(app),
    },
  ],
  text() {},
};

function filter(app: App, change: (query: string) => string): void {
  const mode = current<'places'>(app);
  const query = change(mode.query);
  const has = (text: string): boolean => matchFrom(text, query, 0, 1) !== undefined;
  const items = mode.all.filter(({ label, term }) => query === '' || has(`${label} ${term}`));
  const starting = items.findIndex(({ label }) => label.startsWith(query));
  const index =
    starting >= 0
      ? starting
      : Math.max(
          0,
          items.findIndex(({ label }) => has(label)),
        );
  app.setMode({ ...mode, query, items, index });
}

export const placesKeymap: Keymap = {
  bindings: [
    {
      keys: ['enter'],
      label: 'go there',
      run(app) {
        const { items, index, back } = current<'places'>(app);
        app.setMode(back);
        return items[index] && jump(app, items[index]);
      },
    },
    ...choosing('tab'),
    ...queryKeys(filter),
    closing(),
  ],
  text: (app, text) => filter(app, (query) => query + text),
};

function find(app: App, change: (query: string) => string): void {
  const mode = current<'find'>(app);
  const query = change(mode.query);
  const found = matchFrom(readingOf(app).text, query, mode.from, 1);
  app.setMode({ ...mode, query });
  app.update(({ reading }) => (reading!.sought = query));
  moveTo(app, found ?? mode.from);
  if (query !== '' && found === undefined) app.tell('Nothing matches.');
}

function endSearch(app: App, isKept: boolean): Promise<void> {
  const { from, back } = current<'find'>(app);
  const { path, offset, trail } = readingOf(app);
  app.setMode(back);
  return jump(
    app,
    { path, offset: isKept ? offset : from },
    isKept ? [...trail, { path, offset: from }] : trail,
  );
}

export const findKeymap: Keymap = {
  bindings: [
    { keys: ['enter'], label: 'stay here', run: (app) => endSearch(app, true) },
    { keys: ['down', 'ctrl+n'], label: 'next', run: toMatch(1) },
    { keys: ['up', 'ctrl+p'], label: 'previous', run: toMatch(-1) },
    { keys: ['escape', 'ctrl+c'], label: 'go back', run: (app) => endSearch(app, false) },
    ...queryKeys(find),
  ],
  text: (app, text) => find(app, (query) => type(withText(emptyEditor, query), text).text),
};
