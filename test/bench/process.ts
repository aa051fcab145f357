// Timing whole processes.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

/** GNU time reports peak memory; without it only time is measured. */
const TIME = '/usr/bin/time';
const hasTime = existsSync(TIME) && spawnSync(TIME, ['-f', '%M', 'true']).status === 0;

export const LIMIT_SECONDS = 45;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const isInstalled = (program) => spawnSync(program, ['--version']).status === 0;

function runOnce({ command, input, mayFail }, cwd) {
  const wrapped = hasTime
    ? [TIME, '-f', '%M', 'timeout', String(LIMIT_SECONDS), ...command]
    : command;
  const start = performance.now();
  const { status, signal, stdout, stderr } = spawnSync(wrapped[0], wrapped.slice(1), {
    cwd,
    input,
    encoding: 'utf8',
    timeout: (LIMIT_SECONDS + 1) * 1000,
  });
  const seconds = (performance.now() - start) / 1000;
  if (status === 124 || signal) return { failure: 'time' };
  if (status !== 0 && !mayFail) {
    console.error(`${command.join(' ')} failed:\n${stdout}${stderr}`.slice(0, 500));
    return { failure: 'error' };
  }
  return { seconds, megabytes: hasTime ? Number(stderr.trim().split('\n').at(-1)) / 1024 : NaN };
}

const hasFailed = ({ failure }) => failure !== undefined;

/**
 * Median seconds and peak megabytes for each job, or its `failure`: 'time' or 'error'.
 * The jobs take turns, so that a change in the machine's speed falls on all of them alike.
 */
export function measure(jobs, cwd) {
  const results = new Map(jobs.map((job) => [job, []]));
  const rounds = Math.max(...jobs.map(({ runs }) => runs));
  for (let round = 0; round < rounds; round++) {
    for (const [job, done] of results) {
      // A job with fewer runs spreads them over the rounds.
      if (done.length * rounds > round * job.runs || done.some(hasFailed)) continue;
      job.before?.();
      done.push(runOnce(job, cwd));
    }
  }
  const summary = (done) => ({
    seconds: median(done.map(({ seconds }) => seconds)),
    megabytes: Math.max(...done.map(({ megabytes }) => megabytes)),
  });
  return new Map([...results].map(([job, done]) => [job, done.find(hasFailed) ?? summary(done)]));
}
