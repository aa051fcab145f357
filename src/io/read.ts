// The one reader of text files, in whatever encoding people saved them.

import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { type Contents, decodeSource } from './encoding.ts';

/** Room for the longest text that the parser takes, in UTF-16. */
const LARGEST_FILE = 128 * 2 ** 20;
const CHUNK = 2 ** 16;

export class TooLarge extends Error {
  constructor() {
    super(`a file may hold at most ${LARGEST_FILE / 2 ** 20} MiB`);
  }
}

export interface ReadOptions {
  /** Takes a pipe or a device too. Reading one may block, and cannot be repeated. */
  readonly streams?: boolean;
}

/** Throws `TooLarge`, `NotText` or an error of the system. */
export function readText(path: string, { streams }: ReadOptions = {}): Contents {
  const stats = statSync(path);
  if (stats.isDirectory()) throw new Error('it is a folder');
  if (stats.size > LARGEST_FILE) throw new TooLarge();
  if (stats.isFile()) return decodeSource(readFileSync(path));
  if (!streams) throw new Error('it is not a file');
  return decodeSource(readStream(path));
}

export function readTextIfAny(path: string): string | undefined {
  try {
    return readText(path).text;
  } catch {
    return undefined;
  }
}

function readStream(path: string): Buffer {
  const stream = openSync(path, 'r');
  try {
    const buffer = Buffer.allocUnsafe(CHUNK);
    const chunks: Buffer[] = [];
    for (let size = 0, length; (length = readSync(stream, buffer)) > 0;) {
      if ((size += length) > LARGEST_FILE) throw new TooLarge();
      chunks.push(Buffer.from(buffer.subarray(0, length)));
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(stream);
  }
}
