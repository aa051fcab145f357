// The worker's entry point. The main thread loads the checker by it too, and so does the build, to
// make what saves time at a start.

import { join } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { CachedBundle } from '../io/code-cache.ts';
import type * as Checker from './checker.ts';

const library = join(__dirname, '../library');
const path = join(__dirname, 'checker.cjs');

export const load = (): typeof Checker =>
  new CachedBundle<typeof Checker>(path, ({ warmUp }) => warmUp(library)).load();

if (!isMainThread) void load().serve();
else if (require.main === module)
  new CachedBundle<typeof Checker>(path, ({ listLibrary, warmUp }) => {
    listLibrary(library);
    warmUp(library);
  }).loadAndSave(__dirname, ({ favourShortRuns }) => favourShortRuns());
