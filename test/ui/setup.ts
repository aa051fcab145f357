import test from 'ava';
import { Folder } from '../support/folder.ts';
import { Screen } from './terminal.ts';

/** Declares the test at both sizes. `start` runs the program in `folder`; `open` also awaits it. */
export function screenTest(title, files, body) {
  for (const [columns, rows] of [
    [80, 24],
    [160, 50],
  ]) {
    test.serial(`${title} (${columns}×${rows})`, async (t) => {
      const folder = new Folder(files);
      const screens = [];
      const start = (args = [], env = {}) => {
        screens.push(new Screen(folder, args, { columns, rows, env }));
        return screens.at(-1);
      };
      // Until the first frame, control keys would go to the terminal's own line editing.
      const open = async (args = [], env = {}) => {
        const screen = start(args, env);
        await screen.see('ogonek');
        return screen;
      };
      try {
        await body(t, { start, open, folder, columns, rows });
      } finally {
        await Promise.all(screens.map((screen) => screen.kill()));
        folder.remove();
      }
    });
  }
}
