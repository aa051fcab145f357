// `ogonek check`

import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { WorkerFailure } from '../session/client.ts';
import { readTextIfAny } from '../session/files.ts';
import { formatGoal } from '../session/plain.ts';
import { count } from '../session/replies.ts';
import type { CheckReport } from '../session/worker.ts';
import { shown } from '../ui/look.ts';
import { span } from '../ui/text.ts';
import { diagnosticLines } from './diagnostics.ts';
import { EXIT, type ExitCode, type Output, UsageError } from './output.ts';
import { expand } from './paths.ts';
import type { Invocation } from './program.ts';

const POLL_MS = 200;

export async function check(call: Invocation, paths: string[]): Promise<ExitCode> {
  const files = expand(paths, '.ced');
  return call.options.watch ? watch(call, paths) : checkOnce(call, files);
}

async function checkOnce(call: Invocation, files: string[]): Promise<ExitCode> {
  const { options, output } = call;
  const reports: CheckReport[] = [];
  for (const [i, path] of files.entries()) {
    const activity = `checking ${path}${files.length > 1 ? ` (${i + 1} of ${files.length})` : ''}`;
    output.progress(activity);
    call.client.onProgress = (now) =>
      output.progress(
        basename(now) === basename(path) ? activity : `${activity}: ${basename(now)}`,
      );
    const report = await checkFile(call, path);
    reports.push(report);
    // A reader may close the pipe at any moment, and the code must be right even then.
    if (report.status === 'error') process.exitCode = EXIT.error;
    if (!options.json) printReport(output, report);
  }
  output.endProgress();
  if (options.json) output.json({ files: reports });
  else printSummary(output, reports);
  if (reports.some(({ status }) => status === 'error')) return EXIT.error;
  return reports.some(({ status }) => status === 'holes') ? EXIT.holes : EXIT.ok;
}

/** A file that stops the checker is an error of that file, and the others are still checked. */
async function checkFile(
  { client, settings, options }: Invocation,
  path: string,
): Promise<CheckReport> {
  try {
    return await client.call('check', settings, path, options.json ? Infinity : 92);
  } catch (failure) {
    if (!(failure instanceof WorkerFailure)) throw failure;
    const { code, message } = failure;
    const place = { line: 1, column: 1, endLine: 1, endColumn: 1 };
    return {
      path,
      status: 'error',
      diagnostics: [{ severity: 'error', code, message, ...place }],
      goals: [],
    };
  }
}

function printReport(output: Output, { path, diagnostics, goals }: CheckReport): void {
  const { look } = output;
  const source = diagnostics.length > 0 ? (readTextIfAny(path) ?? '').split(/\r\n|\r|\n/) : [];
  for (const diagnostic of diagnostics)
    output.lines(diagnosticLines(path, source, diagnostic, look));
  for (const goal of goals) {
    output.lines([
      [
        span(`${shown(path, look)}:${goal.line}:${goal.column}: `, 'strong'),
        span('open goal', 'accent'),
        span(` in ${shown(goal.definition, look)}`),
      ],
    ]);
    output.text(`${formatGoal(goal).replace(/^/gm, '  ')}\n`);
  }
}

function printSummary(output: Output, reports: CheckReport[]): void {
  const errors = reports
    .flatMap(({ diagnostics }) => diagnostics)
    .filter(({ severity }) => severity === 'error').length;
  const goals = reports.flatMap((report) => report.goals).length;
  const unfinished = reports.some(({ status }) => status === 'holes');
  const faults = [
    errors > 0 && count(errors, 'error'),
    goals > 0 && count(goals, 'open goal'),
  ].filter(Boolean);
  const verdict = faults.join(', ') || (unfinished ? 'unfinished' : 'ok');
  const style = errors > 0 ? 'error' : unfinished ? 'accent' : 'success';
  output.lines([[span(`Checked ${count(reports.length, 'file')}: `), span(verdict, style)]]);
}

async function watch(call: Invocation, paths: string[]): Promise<never> {
  const { client, options, output } = call;
  const present = (): string[] => paths.flatMap(filesIfAny);
  for (;;) {
    if (process.stdout.isTTY && !options.json) process.stdout.write('\x1b[H\x1b[2J');
    const [files, started] = [present(), Date.now()];
    const stamps = new Map(files.map((file) => [file, stamp(file)]));
    await checkOnce(call, [...new Set(files)]);
    // An import that changed during the check was perhaps read too early.
    for (const file of await client.call('endCheck')) {
      const time = stamp(file);
      if (!stamps.has(file)) stamps.set(file, time >= started && time <= Date.now() ? -1 : time);
    }
    if (!options.json) output.text('Watching for changes. Ctrl-C stops.');
    const isUnchanged = (): boolean =>
      present().join() === files.join() &&
      [...stamps].every(([file, time]) => stamp(file) === time);
    do await pause(POLL_MS);
    while (isUnchanged());
  }
}

/** An editor that saves by renaming leaves the path empty for a moment. */
function filesIfAny(path: string): string[] {
  try {
    return expand([path], '.ced');
  } catch (error) {
    if (error instanceof UsageError) return [];
    throw error;
  }
}

function stamp(file: string): number {
  return statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0;
}
