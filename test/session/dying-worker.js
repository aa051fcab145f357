// The real worker, except that certain lines end it or hang it.

import { getEventListeners } from 'node:events';
import { parentPort } from 'node:worker_threads';
import '../../dist/worker.cjs';

while (parentPort.listenerCount('message') === 0) await Promise.resolve();
const [answer] = getEventListeners(parentPort, 'message');
parentPort.removeAllListeners('message').on('message', (request) => {
  const [line] = request.args;
  if (line === 'exit') process.exit(1);
  if (line === 'throw') throw new Error('broken\n    at somewhere');
  while (line === 'hang');
  answer(request);
});
