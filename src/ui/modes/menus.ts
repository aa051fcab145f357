// The lists that open above the input line: completions, hints, errors and the history.

import { type Completions, complete } from '../../session/completion.ts';
import type { App } from '../app.ts';
import { submit } from '../commands.ts';
import { replaceTo, symbolsFor, withText, wordAtCursor } from '../editor.ts';
import { editOutside } from '../outside.ts';
import { briefly, problemsOf } from '../panes/proof.ts';
import type { MenuItem } from '../state.ts';
import { type Binding, type Keymap, closing } from './keymap.ts';
import { scrollingKeys } from './scrolling.ts';

const MOST_COMPLETIONS = 300;

function step(app: App, by: -1 | 1): void {
  const { mode } = app.state;
  if (!('items' in mode) || mode.items.length === 0) return;
  const index =
    mode.index < 0 && by < 0
      ? mode.items.length - 1
      : (mode.index + by + mode.items.length) % mode.items.length;
  app.setMode({ ...mode, index });
  if (mode.kind === 'completion')
    app.edit((editor) => replaceTo(editor, mode.start, mode.insertions[index]!));
}

function choosing(...nextKeys: string[]): Binding[] {
  return [
    {
      keys: [...nextKeys, 'down', 'ctrl+n'],
      summary: 'Next',
      label: 'next',
      run: (app) => step(app, 1),
    },
    {
      keys: ['up', 'ctrl+p', 'shift+tab'],
      summary: 'Previous',
      label: 'previous',
      run: (app) => step(app, -1),
    },
  ];
}

function chosen({ state: { mode } }: App): MenuItem | undefined {
  return 'items' in mode ? mode.items[mode.index] : undefined;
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
    if (first.detail.startsWith(':')) app.tell(`\`${first.text}\` ${first.detail}`);
    return app.edit((editor) =>
      replaceTo(editor, start, first.text + (first.takesMore ? ' ' : '')),
    );
  }
  const common = [...first.text];
  while (!texts.every((text) => text.startsWith(common.join('')))) common.pop();
  if (common.length > 0) app.edit((editor) => replaceTo(editor, start, common.join('')));
  const items = candidates.slice(0, MOST_COMPLETIONS);
  app.setMode({ kind: 'completion', items, index: -1, start, insertions: texts });
}

export const completionKeymap: Keymap = {
  bindings: [
    ...choosing('tab'),
    {
      keys: ['enter'],
      summary: 'Take it',
      label: 'take',
      when: (app) => chosen(app) !== undefined,
      run: (app) => app.setMode(),
    },
    closing(),
  ],
};

export async function openHints(app: App): Promise<void> {
  const hints = app.session.view.goals.length === 0 ? [] : await app.session.engine.ask('hints');
  if (hints.length === 0) return void (await app.run(':hint'));
  const items = hints.map(({ tactic, leaves }, i) => ({
    text: `${i < 9 ? i + 1 : ' '} ${tactic}`,
    detail: leaves.length === 0 ? 'closes the goal' : `⊢ ${leaves.join('  and  ')}`,
  }));
  app.setMode({ kind: 'hints', items, index: 0 });
}

function runHint(app: App, item: MenuItem | undefined): void | Promise<void> {
  if (!item) return;
  app.setMode();
  app.world.history.add(item.text.slice(2));
  return submit(app, item.text.slice(2));
}

export const hintsKeymap: Keymap = {
  bindings: [
    {
      keys: ['enter'],
      summary: 'Run the hint',
      label: 'run',
      run: (app) => runHint(app, chosen(app)),
    },
    {
      keys: [...'123456789'],
      summary: 'Run the hint with that number',
      run: (app, { name }) =>
        runHint(
          app,
          'items' in app.state.mode ? app.state.mode.items[Number(name) - 1] : undefined,
        ),
    },
    ...choosing(),
    {
      keys: ['tab'],
      summary: 'Put it on the input line',
      label: 'edit',
      run(app) {
        app.edit((editor) => withText(editor, chosen(app)!.text.slice(2)));
        app.setMode();
      },
    },
    closing('close', 'ctrl+g'),
  ],
};

export function openProblems(app: App): void {
  const items = problemsOf(app.session.view).map(({ line, column, message }) => ({
    text: `${line}:${column}`,
    detail: briefly(message),
  }));
  if (items.length === 0) app.tell('The document has no errors.');
  else app.setMode({ kind: 'problems', items, index: 0 });
}

export const problemsKeymap: Keymap = {
  bindings: [
    {
      keys: ['enter'],
      summary: 'Open the editor there',
      label: 'edit there',
      run(app) {
        const { mode, view } = app.state;
        const place = mode.kind === 'problems' ? problemsOf(view)[mode.index] : undefined;
        app.setMode();
        return app.enqueue('editing', () => editOutside(app, place));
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
  const items = app.world.history
    .search(query)
    .slice(0, 100)
    .map((text) => ({ text, detail: '' }));
  app.setMode({ kind: 'search', query, items, index: 0 });
}

export function openSearch(app: App): void {
  search(app, () => '');
}

function takeFound(app: App): void {
  const item = chosen(app);
  if (item) app.edit((editor) => withText(editor, item.text));
  app.setMode();
}

/** The keys that edit the text of a search or a filter. */
export function queryKeys(
  change: (app: App, change: (query: string) => string) => void,
): Binding[] {
  return [
    {
      keys: ['backspace'],
      summary: 'Delete a character',
      run: (app) => change(app, (query) => query.replace(/.$/u, '')),
    },
    { keys: ['ctrl+u', 'ctrl+w'], summary: 'Clear the text', run: (app) => change(app, () => '') },
  ];
}

export const searchKeymap: Keymap = {
  bindings: [
    {
      keys: ['enter'],
      summary: 'Run it',
      label: 'run',
      run(app) {
        const item = chosen(app);
        takeFound(app);
        return item && app.world.dispatch(app, { name: 'enter' });
      },
    },
    {
      keys: ['tab', 'left', 'right', 'ctrl+a', 'ctrl+e', 'home', 'end'],
      summary: 'Edit it',
      label: 'edit',
      run: takeFound,
    },
    ...choosing('ctrl+r'),
    ...queryKeys(search),
    closing('close', 'ctrl+g'),
  ],
  text: (app, text) => search(app, (query) => query + text),
};
