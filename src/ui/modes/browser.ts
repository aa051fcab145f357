// The library browser.

import type { ModuleListing, TypedName } from '../../protocol/protocol.ts';
import type { App } from '../app.ts';
import { adjacent } from '../cursor.ts';
import { insert, withText } from '../editor.ts';
import { clamp } from '../layout.ts';
import type { BrowserRow, ModeOf } from '../state.ts';
import { type Keymap, closing, current } from './keymap.ts';
import { queryKeys } from './menus.ts';
import { scrollingKeys } from './scrolling.ts';
import { openSource } from './source.ts';

type Browser = ModeOf<'browser'>;

/** A held key passes over many rows; only the one it stops on is worth describing. */
const DESCRIBE_DELAY_MS = 15;

const browserOf = current<'browser'>;

export async function openBrowser(app: App, module: string): Promise<void> {
  const catalogue = await app.session.engine.ask('catalogue');
  const rows = rowsWhere(catalogue, () => true);
  const exact = rows.findIndex((row) => row.module.name === module);
  const index =
    exact >= 0
      ? exact
      : rows.findIndex((row) => row.definition && row.module.name.startsWith(module));
  if (index < 0) return void (await app.run(`:browse ${module}`));
  select(app, { kind: 'browser', catalogue, query: '', rows, index }, index);
}

/** The definitions that pass `test`, under their modules. With no name, it is asked of a module. */
function rowsWhere(
  catalogue: readonly ModuleListing[],
  test: (module: string, definition?: TypedName) => boolean,
): BrowserRow[] {
  return catalogue.flatMap((module) => {
    const found = module.definitions.filter((definition) => test(module.name, definition));
    if (found.length === 0 && !test(module.name)) return [];
    return [{ module }, ...found.map((definition) => ({ module, definition }))];
  });
}

/** By words in names; failing that by a pattern, as `:search` does; failing that by words in types. */
async function filtered(app: App, query: string): Promise<[rows: BrowserRow[], best: number]> {
  const { catalogue } = browserOf(app);
  const words = query.toLowerCase().split(/\s+/);
  const byWords = (withTypes: boolean): BrowserRow[] =>
    rowsWhere(catalogue, (module, { name, type } = { name: '', type: '' }) => {
      const text = `${module}.${name} ${withTypes ? type : ''}`.toLowerCase();
      return words.every((word) => text.includes(word));
    });
  const named = byWords(false);
  const hits =
    named.length > 0 ? [] : await app.session.engine.ask('matching', query).catch(() => []);
  if (hits[0]) {
    const found = new Set(hits.map(({ module, name }) => `${module} ${name}`));
    const rows = rowsWhere(catalogue, (module, each) => found.has(`${module} ${each?.name ?? ''}`));
    const { module, name } = hits[0];
    return [
      rows,
      rows.findIndex((row) => row.module.name === module && row.definition?.name === name),
    ];
  }
  const rows = named.length > 0 ? named : byWords(true);
  const wanted = query.trim().toLowerCase();
  const names = rows.map(({ module, definition }) => (definition ?? module).name);
  const best = [
    names.indexOf(query.trim()),
    names.findIndex((name) => name.toLowerCase().startsWith(wanted)),
    rows.findIndex(({ definition }) => definition),
  ].find((index) => index >= 0);
  return [rows, best ?? 0];
}

function select(app: App, browser: Browser, wanted: number): void {
  const index = clamp(wanted, browser.rows.length - 1);
  const row = browser.rows[index];
  app.setMode({ ...browser, index, description: undefined });
  const isStillChosen = (): boolean =>
    app.state.mode.kind === 'browser' && browserOf(app).rows[browserOf(app).index] === row;
  setTimeout(async () => {
    if (!row?.definition || !isStillChosen()) return;
    const description = await app.session.engine
      .ask('describe', row.module.name, row.definition.name)
      .catch(() => undefined);
    if (isStillChosen()) app.setMode({ ...browserOf(app), description });
  }, DESCRIBE_DELAY_MS);
}

async function filter(app: App, change: (query: string) => string): Promise<void> {
  const query = change(browserOf(app).query);
  const [rows, best] = await filtered(app, query);
  if (app.state.mode.kind === 'browser') select(app, { ...browserOf(app), query, rows }, best);
}

function moveBy(by: number): (app: App) => void {
  return (app) => select(app, browserOf(app), browserOf(app).index + by);
}

function toModule(by: -1 | 1): (app: App) => void {
  return (app) => {
    const { rows, index } = browserOf(app);
    const heads = rows.flatMap(({ definition }, i) => (definition ? [] : [i]));
    select(app, browserOf(app), adjacent(heads, index, by) ?? index);
  };
}

function importModule(app: App): void | Promise<void> {
  const module = browserOf(app).rows[browserOf(app).index]?.module;
  if (!module) return;
  app.setMode();
  if (module.parameters === '')
    return module.imported
      ? app.tell(`\`${module.name}\` is already imported.`)
      : app.submit(`:import ${module.name}`);
  app.tell(`\`${module.name}\` takes ${module.parameters}. Give any of them, then press Enter.`);
  app.edit((editor) => ({
    ...withText(editor, `:import ${module.name} `),
    killed: editor.text || editor.killed,
  }));
}

function insertName(app: App): void | Promise<void> {
  const { module, definition } = browserOf(app).rows[browserOf(app).index] ?? {};
  if (!module || !definition) return importModule(app);
  app.setMode();
  app.edit((editor) => {
    const needsSpace = /[^\s(·{[-]$/.test(editor.text.slice(0, editor.cursor));
    return insert(editor, `${needsSpace ? ' ' : ''}${definition.name}`);
  });
  const advice = module.imported ? '' : `\nIt needs \`:import ${module.name}\`.`;
  app.tell(`\`${definition.name}\` : ${definition.type}${advice}`);
}

function showSource(app: App): void | Promise<void> {
  const { module, definition } = browserOf(app).rows[browserOf(app).index] ?? {};
  if (module)
    return app.enqueue('reading', () =>
      openSource(app, definition?.name, module.name, app.state.mode),
    );
}

export const browserKeymap: Keymap = {
  bindings: [
    { keys: ['enter'], label: 'insert name', run: insertName },
    { keys: ['tab'], label: 'import module', run: importModule },
    { keys: ['f3', 'alt+s'], label: 'source', run: showSource },
    closing('close', 'ctrl+o'),
    { keys: ['down', 'ctrl+n'], label: 'next', run: moveBy(1) },
    { keys: ['up', 'ctrl+p'], run: moveBy(-1) },
    { keys: ['right'], label: 'next module', run: toModule(1) },
    { keys: ['left'], run: toModule(-1) },
    { keys: ['home'], run: moveBy(-Infinity) },
    { keys: ['end'], run: moveBy(Infinity) },
    ...scrollingKeys,
    ...queryKeys(filter),
  ],
  text: (app, text) => filter(app, (query) => query + text.replaceAll('\n', ' ')),
};
