import type { App } from '../app.ts';
import { clamp, layOut } from '../layout.ts';
import type { ListedBinding } from './keymap.ts';

export function scroll(app: App, by: (page: number) => number): void {
  const { scrolling } = layOut(app.measurePanes(), app.state);
  if (!scrolling) return;
  const { name, offset, height, length } = scrolling;
  const next = clamp(offset + by(Math.max(1, height - 1)), length - height);
  app.update((draft) => (draft.scroll[name] = next));
}

/** After the last pane that does not fit comes the whole screen again. */
function chooseNextPane(app: App): void {
  const { scrollable } = layOut(app.measurePanes(), { ...app.state, chosenPane: undefined });
  const next = scrollable[scrollable.findIndex(({ name }) => name === app.state.chosenPane) + 1];
  app.update((draft) => (draft.chosenPane = next?.name));
}

export const scrollingKeys: ListedBinding[] = [
  { keys: ['pageup'], summary: 'Scroll up a page', run: (app) => scroll(app, (page) => -page) },
  { keys: ['pagedown'], summary: 'Scroll down a page', run: (app) => scroll(app, (page) => page) },
  { keys: ['shift+up'], summary: 'Scroll up a line', run: (app) => scroll(app, () => -1) },
  { keys: ['shift+down'], summary: 'Scroll down a line', run: (app) => scroll(app, () => 1) },
  {
    keys: ['ctrl+v', 'f6'],
    summary: 'Enlarge each pane that does not fit, in turn',
    run: chooseNextPane,
  },
];
