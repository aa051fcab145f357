// `ogonek lsp`: the language server, with the worker as its checker.

import type { Checker } from '../lsp/scheduler.ts';
import { serve } from '../lsp/server.ts';
import type { WorkerFailure } from '../session/client.ts';
import type { Invocation } from './program.ts';

/** The server ends the process itself. */
export function runServer({ client, settings }: Invocation): Promise<never> {
  const checker: Checker = {
    ask: (question) => client.call('lsp', settings, question).catch((x: WorkerFailure) => x),
    cancel: () => client.cancel(true),
  };
  serve(checker, process.stdin, process.stdout);
  return new Promise(() => undefined);
}
