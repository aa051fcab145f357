// Timing whole processes.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

/** GNU time reports peak memory; without it only time is measured. */
const TIME = '/usr/bin/time';
const hasTime = existsSync(TIME) && spawnSync(TIME, ['-f', '%M', 'true']).status === 0;

export const LIMIT_SECONDS = 45;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const isInstalled = (program) => spawnSync(program, ['--version']).status === 0;

function runOnce(command, cwd) {
  const wrapped = hasTime
    ? [TIME, '-f', '%M', 'timeout', String(LIMIT_SECONDS), ...command]
    : command;
  const start = performance.now();
  const { status, signal, stdout, stderr } = spawnSync(wrapped[0], wrapped.slice(1), {
    cwd,
    encoding: 'utf8',
    timeout: (LIMIT_SECONDS + 1) * 1000,
  });
  const seconds = (performance.now() - start) / 1000;
  if (status === 124 || signal) return undefined;
  if (status !== 0)
    throw new Error(`${command.join(' ')} failed:\n${stdout}${stderr}`.slice(0, 2000));
  return { seconds, megabytes: hasTime ? Number(stderr.trim().split('\n').at(-1)) / 1024 : NaN };
}

/** Median seconds and peak megabytes; nothing if a run went over the limit. */
export function measure(command, { runs, cwd = undefined, before = () => undefined }) {
  const results = [];
  for (let i = 0; i < runs; i++) {
    before();
    const result = runOnce(command, cwd);
    if (!result) return undefined;
    results.push(result);
  }
  return {
    seconds: median(results.map(({ seconds }) => seconds)),
    megabytes: Math.max(...results.map(({ megabytes }) => megabytes)),
  };
}
