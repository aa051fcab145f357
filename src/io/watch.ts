// The one watcher. It polls paths, which unlike watching files outlives editors that save by renaming.

import { setTimeout as pause } from 'node:timers/promises';
import { statIfAny } from './paths.ts';

const POLL_MS = 200;

export class Watcher {
  private readonly watched = new Map<string, { look: () => string; seen: string | undefined }>();

  /** A file that was written after the time `since` counts as changed already. */
  addFile(path: string, since = Infinity): void {
    if (this.watched.has(path)) return;
    const look = (): string => stampOf(path);
    const seen = look();
    const written = statIfAny(path)?.ctimeMs ?? 0;
    const isFresh = written >= since && written <= Date.now();
    this.watched.set(path, { look, seen: isFresh ? undefined : seen });
  }

  /** Anything else that can be looked at, such as which files a folder has. */
  add(name: string, look: () => string): void {
    this.watched.set(name, { look, seen: look() });
  }

  clear(): void {
    this.watched.clear();
  }

  /** Waits for a change, and tells what changed. Coming and going are changes too. */
  async next(): Promise<string[]> {
    const changed: string[] = [];
    while (changed.length === 0) {
      await pause(POLL_MS);
      for (const [name, entry] of this.watched) {
        const now = entry.look();
        if (now !== entry.seen) changed.push(name);
        entry.seen = now;
      }
    }
    return changed;
  }
}

export function stampOf(path: string): string {
  const stats = statIfAny(path);
  return stats ? [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join() : '';
}
