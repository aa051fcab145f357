// What the worker's bundle offers to `start-worker.ts`.

import { reportOn } from '../modules/report.ts';
import { Workspace } from '../modules/workspace.ts';

export const serve = (): Promise<unknown> => import('./worker.ts');

/** Runs the code that most checks need. */
export function warmUp(library: string): void {
  const workspace = new Workspace({ includes: [], library });
  reportOn(workspace.checkText('Warm.ced', 'import Data.Vec. used = lengthVecToList.'));
}
