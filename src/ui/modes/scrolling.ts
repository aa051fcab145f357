import type { App } from '../app.ts';
import { layOut } from '../layout.ts';
import type { Binding } from './keymap.ts';

export function scroll(app: App, by: (page: number) => number): void {
  const { scrolling } = layOut(app.state);
  if (!scrolling) return;
  const { pane, offset, height } = scrolling;
  const next = Math.max(
    0,
    Math.min(offset + by(Math.max(1, height - 1)), pane.lines.length - height),
  );
  app.update((draft) => (draft.scroll[pane.name] = next));
}

/** After the last pane that does not fit comes the whole screen again. */
function chooseNextPane(app: App): void {
  const { scrollable } = layOut({ ...app.state, chosenPane: undefined });
  const next =
    scrollable[scrollable.findIndex(({ pane }) => pane.name === app.state.chosenPane) + 1];
  app.update((draft) => (draft.chosenPane = next?.pane.name));
}

export const scrollingKeys: Binding[] = [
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
