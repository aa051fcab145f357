// The main thread. It starts the worker before loading anything else, so that the two overlap.

import { Client } from '../session/client.ts';

const client = new Client(new URL('./worker.cjs', import.meta.url));
// `check` needs a worker only for long or deep input.
if (process.argv[2] !== 'check') client.start();
void import('./program.ts').then(({ main }) => main(client, process.argv.slice(2)));
