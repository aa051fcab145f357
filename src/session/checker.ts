// What the worker's bundle offers to `start-worker.ts`.

import { writeListing } from '../modules/listing.ts';
import { modulesUnder } from '../modules/locate.ts';
import { reportOn } from '../modules/report.ts';
import { Workspace } from '../modules/workspace.ts';
import { checkBlocks } from '../tactics/blocks.ts';

export const serve = (): Promise<unknown> => import('./worker.ts');

export function listLibrary(folder: string): void {
  const workspace = new Workspace({ includes: [], checkBlocks, library: folder });
  const { library } = workspace.searchPath;
  const modules = modulesUnder(library).map(({ path }) => workspace.checkFile(path));
  for (const module of modules) workspace.metered(() => writeListing(library, module));
}

/** Runs the code that most checks need. */
export function warmUp(library: string): void {
  const workspace = new Workspace({ includes: [], checkBlocks, library });
  reportOn(workspace.checkText('Warm.ced', 'import Data.Vec. used = lengthVecToList.'));
}
