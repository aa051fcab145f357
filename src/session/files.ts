// Text files in whatever encoding people saved them.

import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { destination, replace } from '../proof/atomic.ts';
import { type Encoding, decodeSource, encodeSource } from '../syntax/encoding.ts';

export function readText(path: string): { text: string; encoding: Encoding } {
  if (!statSync(path).isFile()) throw new Error('not a file');
  return decodeSource(readFileSync(path));
}

export function readTextIfAny(path: string): string | undefined {
  try {
    return readText(path).text;
  } catch {
    return undefined;
  }
}

export function writeText(path: string, text: string, encoding: Encoding = 'utf-8'): void {
  const bytes = encodeSource(text, encoding);
  // A pipe or a device is written to: renaming would put a file in its place.
  if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(path, bytes);
  else replace(destination(path), bytes);
}
