// `ogonek check`

import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { readTextIfAny } from '../io/read.ts';
import { Watcher } from '../io/watch.ts';
import { plural } from '../print/words.ts';
import { formatGoal } from '../protocol/plain.ts';
import type { CheckReport } from '../session/checking.ts';
import { shown } from '../ui/look.ts';
import { span } from '../ui/text.ts';
import { diagnosticLines } from './diagnostics.ts';
import { filesAmong, submissionsUnder } from './files.ts';
import { EXIT, type ExitCode, type Output, UsageError } from './output.ts';
import type { Invocation } from './program.ts';
import { Threads } from './threads.ts';

export async function check(call: Invocation, paths: string[]): Promise<ExitCode> {
  const { against } = call.options;
  const files =
    against === undefined ? filesAmong(paths, '.ced') : await submissions(call, against, paths);
  return call.options.watch ? watch(call, paths) : checkOnce(call, files);
}

/** A path that cannot be read is among them, and so gets an error of its own. */
async function submissions(call: Invocation, against: string, paths: string[]): Promise<string[]> {
  if (filesAmong([against], '.ced')[0] !== against)
    throw new UsageError(`--against ${against}: the specification is one file`);
  const plain = { ...call, options: { ...call.options, against: undefined, strict: false } };
  const report = await new Threads(plain, [against], true, () => undefined).report(0);
  if (report.status === 'error') {
    if (!call.options.json) printReport(call.output, { ...report, goals: [] });
    throw new UsageError(`--against ${against}: the specification has errors`);
  }
  return [...new Set(paths.flatMap((path) => submissionsUnder(path, against)))];
}

async function checkOnce(call: Invocation, files: string[]): Promise<ExitCode> {
  const { options, output } = call;
  const reports = await checkEach(call, files, !options.watch);
  const { code, verdict } = judge(reports, options.strict === true);
  const style = code === EXIT.ok ? 'success' : code === EXIT.holes ? 'accent' : 'error';
  if (options.json) output.json({ files: reports });
  else output.lines([[span(`Checked ${plural(reports.length, 'file')}: `), span(verdict, style)]]);
  return code;
}

/** Prints what is wrong with each file, unless the output is JSON. See `Threads` for `isFree`. */
export async function checkEach(
  call: Invocation,
  files: string[],
  isFree = false,
): Promise<CheckReport[]> {
  const { options, output } = call;
  const reports: CheckReport[] = [];
  const showProgress = (now: string): void => {
    const path = files[reports.length]!;
    const share = files.length > 1 ? ` (${reports.length + 1} of ${files.length})` : '';
    const inner = basename(now) === basename(path) ? '' : `: ${basename(now)}`;
    output.progress(`checking ${path}${share}${inner}`);
  };
  const threads = new Threads(call, files, isFree, showProgress);
  for (const [i, path] of files.entries()) {
    showProgress(path);
    const report = await threads.report(i);
    reports.push(report);
    if (!options.json) printReport(output, report);
    if (!options.json && options.against !== undefined) printGrade(output, report);
  }
  threads.close();
  output.endProgress();
  return reports;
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

function printGrade(output: Output, { path, definitions = [] }: CheckReport): void {
  const asked = definitions.filter(({ specified }) => specified);
  const lacking = asked.filter(({ status }) => status !== 'ok').map(({ name }) => name);
  const tally = `${asked.length - lacking.length} of ${asked.length} as specified`;
  const verdict = asked.length === 0 ? 'not graded' : tally;
  output.text(`${path}: ${verdict}${lacking.length > 0 ? `; not ${lacking.join(', ')}` : ''}`);
}

export function judge(
  reports: CheckReport[],
  strict: boolean,
): { code: ExitCode; verdict: string } {
  const diagnostics = reports.flatMap((report) => report.diagnostics);
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = strict ? diagnostics.length - errors : 0;
  const goals = reports.flatMap((report) => report.goals).length;
  const unfinished = reports.some(({ status }) => status === 'holes');
  const faults = [
    errors > 0 && plural(errors, 'error'),
    warnings > 0 && plural(warnings, 'warning'),
    goals > 0 && plural(goals, 'open goal'),
  ].filter(Boolean);
  return {
    code: errors + warnings > 0 ? EXIT.error : unfinished ? EXIT.holes : EXIT.ok,
    verdict: faults.join(', ') || (unfinished ? 'unfinished' : 'ok'),
  };
}

async function watch(call: Invocation, paths: string[]): Promise<never> {
  const { client, options, output } = call;
  for (;;) {
    if (process.stdout.isTTY && !options.json) process.stdout.write('\x1b[H\x1b[2J');
    const [watcher, started] = [new Watcher(), Date.now()];
    watcher.add('', () => paths.flatMap(filesIfAny).join());
    // A path that has gone is checked all the same, so that it is reported as an error.
    const files = paths.flatMap((path) => (existsSync(path) ? filesIfAny(path) : [path]));
    for (const file of files) watcher.addFile(file);
    // With no file left, a folder is reported likewise.
    await checkOnce(call, [...new Set(files.length > 0 ? files : paths)]);
    // An import that changed during the check was perhaps read too early.
    for (const file of await client.call('endCheck')) watcher.addFile(file, started);
    if (!options.json) output.text('Watching for changes. Ctrl-C stops.');
    await watcher.next();
  }
}

function filesIfAny(path: string): string[] {
  try {
    return filesAmong([path], '.ced');
  } catch (error) {
    if (error instanceof UsageError) return [];
    throw error;
  }
}
