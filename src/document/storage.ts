// Reading documents, and writing them so that nothing is ever lost.

import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Contents } from '../io/encoding.ts';
import { isSameFile } from '../io/paths.ts';
import { TooLarge } from '../io/read.ts';
import { reason } from '../io/reason.ts';
import { writeText } from '../io/write.ts';
import { readSource } from '../syntax/source.ts';
import type { Document } from './document.ts';
import { Refusal, refuse } from '../meta/refusal.ts';

/** Nothing if there is no such file. */
export function read(path: string): Contents | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false }) && readSource(path);
  } catch (error) {
    const code = error instanceof TooLarge ? 'limit' : 'unreadable';
    return refuse(code, `${basename(path)} cannot be read: ${reason(error)}.`);
  }
}

/** Refuses to replace any text but that which the document was loaded from. */
export function write({ path: own, text, savedText, encoding }: Document, path: string): void {
  const name = basename(path);
  try {
    const onDisk = read(path);
    if (onDisk?.text === text) return;
    const isOwn = own !== undefined && isSameFile(own, path);
    if (onDisk && isOwn && onDisk.text !== savedText) {
      const choices = '`:save FILE` keeps yours in another file; `:reload` takes the one on disk.';
      refuse('conflict', `${name} has changed on disk, so it was not saved. ${choices}`);
    }
    if (onDisk && !isOwn && onDisk.text !== '') {
      refuse('conflict', `${name} already holds something else. Choose another name.`);
    }
    writeText(path, text, { encoding: isOwn && onDisk?.text ? onDisk.encoding : encoding });
  } catch (error) {
    if (error instanceof Refusal) throw error;
    refuse('file', `${name} cannot be written: ${reason(error)}.`);
  }
}
