// The copies through which files are written, and clearing those that a killed process left.

import { lstatSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** Earlier releases put no process in the name. */
const COPY = /^\.ogonek-(?:(\d+)-)?[a-z\d]+\.tmp$/;
/** No write takes this long, so a process that still has the number is another one. */
const LONGEST_WRITE_MS = 600_000;

const swept = new Set<string>();

export const copyIn = (folder: string): string =>
  join(folder, `.ogonek-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);

/** Looks at each folder once, and never fails: no work waits on it. */
export function sweep(folder: string): void {
  if (swept.has(folder)) return;
  swept.add(folder);
  quietly(() => {
    for (const name of readdirSync(folder)) {
      const [isCopy, pid] = COPY.exec(name) ?? [];
      if (isCopy) quietly(() => removeIfAbandoned(join(folder, name), pid));
    }
  });
}

function removeIfAbandoned(copy: string, pid: string | undefined): void {
  const isOld = Date.now() - lstatSync(copy).mtimeMs > LONGEST_WRITE_MS;
  if (isOld || (pid !== undefined && hasEnded(Number(pid)))) rmSync(copy);
}

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

export function quietly(work: () => void): void {
  try {
    work();
  } catch {
    // What cannot be tidied stays.
  }
}
