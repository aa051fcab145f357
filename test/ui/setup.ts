import test from 'ava';
import { Folder, Screen } from './terminal.ts';

/** Declares the test at both sizes. `open` starts the program in `folder`. */
export function screenTest(title, files, body) {
  for (const [columns, rows] of [
    [80, 24],
    [160, 50],
  ]) {
    test.serial(`${title} (${columns}×${rows})`, async (t) => {
      const folder = new Folder(files);
      const screens = [];
      const open = (args = [], env = {}) => {
        screens.push(new Screen(folder, args, { columns, rows, env }));
        return screens.at(-1);
      };
      try {
        await body(t, { open, folder, columns, rows });
      } finally {
        await Promise.all(screens.map((screen) => screen.kill()));
        folder.remove();
      }
    });
  }
}
