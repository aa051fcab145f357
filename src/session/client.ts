// The main thread's end of the worker: one call at a time, each of which can be cancelled.

import { Worker } from 'node:worker_threads';
import type { Hint } from '../protocol/protocol.ts';
import type { Calls, Message, Request } from './worker.ts';

/** How long cancelled work may take to notice, before its worker is stopped by force. */
const PATIENCE_MS = 3000;

const resourceLimits = {
  stackSizeMb: 256,
  maxYoungGenerationSizeMb: 96,
  maxOldGenerationSizeMb: 4096,
};

/** A call that got no answer. If `fatal`, the worker is gone, and the next call starts another. */
export class WorkerFailure extends Error {
  constructor(
    readonly code: 'limit' | 'cancelled' | 'internal',
    message: string,
    readonly fatal: boolean,
  ) {
    super(message);
  }
}

type Result<K extends keyof Calls> = Awaited<ReturnType<Calls[K]>>;

interface Pending {
  resolve(value: unknown): void;
  reject(failure: WorkerFailure): void;
  deadline?: NodeJS.Timeout;
}

export class Client {
  onProgress: ((activity: string) => void) | undefined;
  onHint: ((hint: Hint) => void) | undefined;
  private worker: Worker | undefined;
  private pending: Pending | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly cancelled = new Int32Array(new SharedArrayBuffer(4));
  private unanswered = 0;

  constructor(readonly script: URL) {}

  /** Starts the worker ahead of the first call, so that it loads while the caller does. */
  start(): void {
    this.spawn();
  }

  /** If no other call is waiting, it is under way before this returns. */
  call<K extends keyof Calls>(name: K, ...args: Parameters<Calls[K]>): Promise<Result<K>> {
    const send = (): Promise<unknown> => this.send({ name, args });
    const answer = this.unanswered++ === 0 ? send() : this.queue.then(send);
    this.queue = answer.catch(() => undefined).finally(() => this.unanswered--);
    return answer as Promise<Result<K>>;
  }

  /** Asks the running call to end. With `insist`, a worker that does not listen is stopped. */
  cancel(insist: boolean): void {
    if (!this.pending) return;
    Atomics.store(this.cancelled, 0, 1);
    if (!insist) return;
    const stop = (): void => this.lose(new WorkerFailure('cancelled', 'Cancelled.', true));
    this.pending.deadline ??= setTimeout(stop, PATIENCE_MS);
  }

  close(): void {
    this.lose(new WorkerFailure('cancelled', 'Cancelled.', true));
  }

  private send(request: Request): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const worker = this.worker ?? this.spawn();
      this.pending = { resolve, reject };
      Atomics.store(this.cancelled, 0, 0);
      worker.ref();
      worker.postMessage(request);
    });
  }

  private spawn(): Worker {
    const worker = new Worker(this.script, { workerData: this.cancelled, resourceLimits });
    const died = (error?: NodeJS.ErrnoException): void => {
      if (this.worker === worker) this.lose(causeOfDeath(error));
    };
    worker.on('message', (message: Message) => this.worker === worker && this.receive(message));
    worker.on('error', died);
    worker.on('exit', () => died());
    worker.unref();
    return (this.worker = worker);
  }

  private receive(message: Message): void {
    if (message.kind === 'progress') this.onProgress?.(message.activity);
    else if (message.kind === 'hint') this.onHint?.(message.hint);
    else if (message.kind === 'answer') this.settle()?.resolve(message.value);
    else this.settle()?.reject(new WorkerFailure(message.code, message.message, false));
  }

  private settle(): Pending | undefined {
    const { pending } = this;
    this.pending = undefined;
    clearTimeout(pending?.deadline);
    this.worker?.unref();
    return pending;
  }

  private lose(failure: WorkerFailure): void {
    void this.worker?.terminate();
    this.worker = undefined;
    this.settle()?.reject(failure);
  }
}

function causeOfDeath(error: NodeJS.ErrnoException | undefined): WorkerFailure {
  if (error?.code === 'ERR_WORKER_OUT_OF_MEMORY')
    return new WorkerFailure('limit', 'The checker ran out of memory.', true);
  const reason = error ? `: ${error.message.split('\n')[0]}` : '.';
  return new WorkerFailure('internal', `The checker stopped unexpectedly${reason}`, true);
}
