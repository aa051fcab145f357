// Telling whether a process still runs. Its number is not enough, since numbers are used again.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

export interface ProcessIdentity {
  readonly pid: number;
  /** When it started, in whatever form the system tells it. */
  readonly start: string;
}

/** Nothing if there is no such process, or the system does not tell. */
export function identify(pid: number | 'self'): ProcessIdentity | undefined {
  try {
    if (process.platform === 'linux') return fromProc(pid);
    return process.platform === 'win32' ? undefined : fromPs(pid === 'self' ? process.pid : pid);
  } catch {
    return undefined;
  }
}

export const isRunning = ({ pid, start }: ProcessIdentity): boolean =>
  identify(pid)?.start === start;

function fromProc(pid: number | 'self'): ProcessIdentity | undefined {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  // In proc(5) the state is field 3 and the start is field 22. Field 2 may hold spaces.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  if (fields[0] === 'Z') return undefined;
  const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
  return { pid: parseInt(stat), start: `${boot} ${fields[22 - 3]}` };
}

function fromPs(pid: number): ProcessIdentity | undefined {
  const start = execFileSync('ps', ['-o', 'lstart=', '-p', String(pid)], {
    encoding: 'utf8',
    stdio: 'pipe',
    env: { ...process.env, LC_ALL: 'C', TZ: 'UTC' },
  }).trim();
  return start === '' ? undefined : { pid, start };
}
