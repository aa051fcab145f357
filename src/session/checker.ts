// What the checker's bundle offers to `start-worker.ts`.

import { reportOn } from '../modules/report.ts';
import { Workspace } from '../modules/workspace.ts';
import { checkBlocks } from '../tactics/blocks.ts';

export { withShallowStack } from '../modules/limits.ts';
export { Checking, favourShortRuns } from './checking.ts';

export const serve = (): Promise<unknown> => import('./worker.ts');

export function listLibrary(folder: string): void {
  new Workspace({ includes: [], checkBlocks, library: folder }).listLibrary();
}

/** Runs the code that most checks need. */
export function warmUp(library: string): void {
  const workspace = new Workspace({ includes: [], checkBlocks, library });
  reportOn(workspace.checkText('Warm.ced', 'import Data.Vec. used = lengthVecToList.'));
}
