import { Folder } from '../support/folder.ts';
import { Screen } from '../ui/terminal.ts';

/**
 * Milliseconds from starting `ogonek` in an 80×24 pseudo-terminal until the screen is drawn and
 * takes keys. With `ready`, until the checker has answered too.
 */
export async function firstFrame({ ready = false } = {}): Promise<number> {
  const folder = new Folder();
  const start = performance.now();
  const screen = new Screen(folder);
  try {
    await screen.see('Welcome', 'F1 help', ready ? 'no goals' : 'ogonek');
    return performance.now() - start;
  } finally {
    await screen.kill();
    folder.remove();
  }
}
