// The lists that open above the input line: completions, hints, errors and the history.

import type { Draft } from 'immer';
import type { Hint } from '../../protocol/protocol.ts';
import { type Completions, complete } from '../../session/completion.ts';
import type { App } from '../app.ts';
import { replaceTo, symbolsFor, withText, wordAtCursor } from '../editor.ts';
import { editExternally } from '../external-editor.ts';
import { problemsOf } from '../problems.ts';
import type { MenuMode, Mode } from '../state.ts';
import { type Binding, type Keymap, closing, current } from './keymap.ts';
import { scrollingKeys } from './scrolling.ts';

const MOST_COMPLETIONS = 300;
const MOST_FOUND = 100;

function step(app: App, by: -1 | 1): void {
  const mode = current<MenuMode['kind']>(app);
  if (mode.items.length === 0) return;
  const index =
    mode.index < 0 && by < 0
      ? mode.items.length - 1
      : (mode.index + by + mode.items.length) % mode.items.length;
  app.setMode({ ...mode, index });
  if (mode.kind === 'completion')
    app.edit((editor) => replaceTo(editor, mode.start, mode.items[index]!.text));
}

export function choosing(...nextKeys: string[]): Binding[] {
  return [
    { keys: [...nextKeys, 'down', 'ctrl+n'], label: 'next', run: (app) => step(app, 1) },
    { keys: ['up', 'ctrl+p', 'shift+tab'], label: 'previous', run: (app) => step(app, -1) },
  ];
}

function chosen<T>({ items, index }: { items: T[]; index: number }): T | undefined {
  return items[index];
}

export function completeAtCursor(app: App): void | Promise<void> {
  const { editor } = app.state;
  const word = wordAtCursor(editor);
  const symbols = word === undefined ? [] : symbolsFor(word);
  if (word && symbols.length > 0) {
    const candidates = symbols.map(({ word, symbol }) => ({ text: symbol, detail: word }));
    return offer(app, { start: editor.cursor - word.length, candidates });
  }
  return app.enqueue('completing', async () =>
    offer(app, await complete(app.session, editor.text.slice(0, editor.cursor))),
  );
}

function offer(app: App, { start, candidates }: Completions): void {
  const [first] = candidates;
  if (!first) return;
  const texts = candidates.map(({ text }) => text);
  if (new Set(texts).size === 1) {
    if (first.type) app.tell(`\`${first.text}\` : ${first.type}`);
    return app.edit((editor) =>
      replaceTo(editor, start, first.text + (first.takesMore ? ' ' : '')),
    );
  }
  const common = [...first.text];
  while (!texts.every((text) => text.startsWith(common.join('')))) common.pop();
  if (common.length > 0) app.edit((editor) => replaceTo(editor, start, common.join('')));
  const items = candidates.slice(0, MOST_COMPLETIONS);
  app.setMode({ kind: 'completion', items, index: -1, start });
}

export const completionKeymap: Keymap = {
  bindings: [
    ...choosing('tab'),
    {
      keys: ['enter'],
      label: 'take',
      when: (app) => current<'completion'>(app).index >= 0,
      run: (app) => app.setMode(),
    },
    closing(),
  ],
};

/** Ends at the first hint, so that keys work. Later ones go below, so that no row changes number. */
export async function openHints(app: App): Promise<void> {
  if (app.session.view.goals.length === 0) return void (await app.run(':hint'));
  const change = (edit: (mode: Draft<Mode & { kind: 'hints' }>) => unknown): void =>
    app.update(({ mode }) => mode.kind === 'hints' && edit(mode));
  let isOpen = false;
  const all = await new Promise<Hint[] | undefined>((resolve, reject) => {
    const rest = app.session.engine
      .hints((hint) => {
        if (isOpen) return change(({ items }) => items.push(hint));
        isOpen = true;
        app.setMode({ kind: 'hints', items: [hint], index: 0, rest });
        resolve(undefined);
      })
      .then(resolve, reject)
      .then(() => change((mode) => (mode.rest = undefined)));
  });
  if (all) await app.run(':hint');
  else if (!isOpen) app.complain('The search for hints was stopped.');
}

function runHint(app: App, index = current<'hints'>(app).index): void | Promise<void> {
  const { items, rest } = current<'hints'>(app);
  const hint = items[index];
  // A number may be typed ahead of its row.
  if (!hint)
    return rest && app.enqueue('trying tactics', () => rest).then(() => runLate(app, index));
  app.setMode();
  app.services.history.add(hint.tactic);
  return app.submit(hint.tactic);
}

const runLate = (app: App, index: number): void | Promise<void> =>
  app.state.mode.kind === 'hints' ? runHint(app, index) : undefined;

export const hintsKeymap: Keymap = {
  bindings: [
    { keys: ['enter'], label: 'run', run: (app) => runHint(app) },
    { keys: [...'123456789'], run: (app, { name }) => runHint(app, Number(name) - 1) },
    ...choosing(),
    {
      keys: ['tab'],
      label: 'edit',
      run(app) {
        app.edit((editor) => withText(editor, chosen(current<'hints'>(app))!.tactic));
        app.setMode();
      },
    },
    closing('close', 'ctrl+g'),
  ],
};

export function openProblems(app: App): void {
  const items = problemsOf(app.session.view);
  if (items.length === 0) app.tell('The document has no errors.');
  else app.setMode({ kind: 'problems', items, index: 0 });
}

export const problemsKeymap: Keymap = {
  bindings: [
    {
      keys: ['enter'],
      label: 'edit there',
      run(app) {
        const place = chosen(current<'problems'>(app));
        app.setMode();
        return app.enqueue('editing', () => editExternally(app, place));
      },
    },
    ...choosing('f8'),
    ...scrollingKeys,
    closing(),
  ],
};

function search(app: App, change: (query: string) => string): void {
  const { mode } = app.state;
  const query = change(mode.kind === 'search' ? mode.query : '');
  const items = app.services.history.search(query).slice(0, MOST_FOUND);
  app.setMode({ kind: 'search', query, items, index: 0 });
}

export function openSearch(app: App): void {
  search(app, () => '');
}

/** Whether there was a line to take. */
function takeFound(app: App): boolean {
  const line = chosen(current<'search'>(app));
  if (line) app.edit((editor) => withText(editor, line));
  app.setMode();
  return line !== undefined;
}

/** The keys that edit the text of a search or a filter. */
export function queryKeys(
  change: (app: App, change: (query: string) => string) => void | Promise<void>,
): Binding[] {
  return [
    { keys: ['backspace'], run: (app) => change(app, (query) => query.replace(/.$/u, '')) },
    { keys: ['ctrl+u', 'ctrl+w'], run: (app) => change(app, () => '') },
  ];
}

export const searchKeymap: Keymap = {
  bindings: [
    {
      keys: ['enter'],
      label: 'run',
      run: (app) => (takeFound(app) ? app.services.dispatch(app, { name: 'enter' }) : undefined),
    },
    {
      keys: ['tab', 'left', 'right', 'ctrl+a', 'ctrl+e', 'home', 'end'],
      label: 'edit',
      run: (app) => void takeFound(app),
    },
    ...choosing('ctrl+r'),
    ...queryKeys(search),
    closing('close', 'ctrl+g'),
  ],
  text: (app, text) => search(app, (query) => query + text),
};
