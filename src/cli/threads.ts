// Which thread checks which file.

import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { isSameFile, statIfAny } from '../io/paths.ts';
import type { CheckReport, ReportStyle } from '../session/checking.ts';
import { Client, WorkerFailure } from '../session/client.ts';
import type * as Start from '../session/start-worker.ts';
import type { Invocation } from './program.ts';

/** A worker can run out of memory and be replaced. A longer file might do that to the process. */
const SMALL_FILE_BYTES = 2_000_000;

/** Each helper starts cold, and checks for itself the imports that its files use. */
const MS_FOR_A_HELPER = 1000;
const DEFAULT_JOBS = 4;

export class Threads {
  private readonly style: ReportStyle;
  private readonly claims: Int32Array;
  private readonly helpers = new Map<Client, Promise<Map<string, CheckReport> | undefined>>();
  private readonly started = performance.now();
  private here: ((path: string) => CheckReport) | undefined;

  /** Unless `isFree`, all is left to the invocation's worker, for what is to be asked of it next. */
  constructor(
    private readonly call: Invocation,
    private readonly files: readonly string[],
    private readonly isFree: boolean,
    private readonly onProgress: (path: string) => void,
  ) {
    const { client, options } = call;
    const { json, strict, against } = options;
    this.style = { width: json ? Infinity : 92, json, strict, against };
    this.claims = new Int32Array(new SharedArrayBuffer(4 * files.length));
    client.onProgress = (path) => this.progress(path);
    // What can be read only once must not be begun here. Nor may a large budget, or a submission, fill this heap.
    const isSmall = (path: string): boolean => {
      const stats = statIfAny(path);
      return !!stats?.isFile() && stats.size < SMALL_FILE_BYTES;
    };
    if (isFree && !options.fuel && !against && files.every(isSmall))
      this.here = this.onMainThread();
  }

  /** To be asked of each file in turn. */
  async report(index: number): Promise<CheckReport> {
    const path = this.files[index]!;
    if (Atomics.exchange(this.claims, index, 1) !== 0) {
      for (const helped of this.helpers.values()) {
        const report = (await helped)?.get(path);
        if (report) return report;
      }
    }
    try {
      if (this.here) return this.here(path);
    } catch {
      // The stack here is too shallow, or there is a fault that the worker will report.
      this.here = undefined;
    }
    return this.onWorker(path);
  }

  close(): void {
    for (const client of this.helpers.keys()) client.close();
  }

  private onMainThread(): (path: string) => CheckReport {
    const { client, settings, output } = this.call;
    const start = createRequire(client.script)(fileURLToPath(client.script)) as typeof Start;
    const { Checking, withShallowStack } = start.load();
    const isCancelled = (): boolean => (output.spin(), false);
    const onProgress = (path: string): void => this.progress(path);
    const checking = new Checking({ ...settings, isCancelled, onProgress });
    return (path) => withShallowStack(() => checking.check(path, this.style));
  }

  /** A file that stops the checker is an error of that file, and the others are still checked. */
  private async onWorker(path: string): Promise<CheckReport> {
    try {
      return await this.call.client.call('check', this.call.settings, path, this.style);
    } catch (failure) {
      if (!(failure instanceof WorkerFailure)) throw failure;
      const { code, message } = failure;
      const place = { line: 1, column: 1, endLine: 1, endColumn: 1 };
      const diagnostics = [{ severity: 'error' as const, code, message, ...place }];
      return { path, status: 'error', diagnostics, goals: [], definitions: [] };
    }
  }

  /** The longer a run has lasted, the longer it is likely to go on. */
  private progress(path: string): void {
    const { client, settings, options } = this.call;
    const { files, claims, helpers } = this;
    this.onProgress(path);
    const jobs = options.jobs ?? Math.min(availableParallelism(), DEFAULT_JOBS);
    const isDue = performance.now() - this.started > MS_FOR_A_HELPER * (1 + helpers.size / 2);
    if (!this.isFree || !isDue || helpers.size + 1 >= jobs) return;
    const hasImports = helpers.size === 0 && settings.cache && !isSameFile(path, files.at(-1)!);
    if (!claims.includes(0) && !hasImports) return;
    const helper = new Client(client.script);
    // What a helper has lost is checked in the ordinary way.
    const helped = helper.call('help', settings, files, claims, this.style).catch(() => undefined);
    helpers.set(helper, helped);
  }
}
