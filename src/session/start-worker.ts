// The worker's entry point. The build runs it outside a worker, to make what saves time at a start.

import { join } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { CachedBundle } from '../io/code-cache.ts';
import type * as Checker from './checker.ts';

const library = join(__dirname, '../library');
const checker = new CachedBundle<typeof Checker>(
  join(__dirname, 'checker.cjs'),
  ({ listLibrary, warmUp }) => {
    if (isMainThread) listLibrary(library);
    warmUp(library);
  },
);
if (isMainThread) checker.loadAndSave(__dirname);
else void checker.load().serve();
