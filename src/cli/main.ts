#!/usr/bin/env node
// The entry point. It starts the worker before loading anything else, so that the two overlap.

import { Client } from '../session/client.ts';

const client = new Client(new URL('./worker.js', import.meta.url));
const { main } = await import('./program.ts');
await main(client, process.argv.slice(2));
