// Reading documents, and writing them so that nothing is ever lost.

import * as fs from 'node:fs';
import { basename } from 'node:path';
import { decodeSource, encodeSource, type Encoding, NotText } from '../syntax/encoding.ts';
import { limits } from '../syntax/failure.ts';
import { destination, replace } from './atomic.ts';
import type { Document } from './document.ts';
import { reason } from './reason.ts';
import { Refusal, refuse } from './refusal.ts';

interface Contents {
  readonly text: string;
  readonly encoding: Encoding;
}

/** Nothing if there is no such file. */
export function read(path: string): Contents | undefined {
  const name = basename(path);
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (!stats.isFile()) refuse('unreadable', `${name} is not a file.`);
    if (stats.size > 2 * limits.characters) refuse('limit', `${name} is too large to open.`);
    return decodeSource(fs.readFileSync(path));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const why = error instanceof NotText ? error.message : reason(error);
    return refuse('unreadable', `${name} cannot be read: ${why}.`);
  }
}

/** Refuses to replace any text but that which the document was loaded from. */
export function write({ path: own, text, savedText, encoding }: Document, path: string): void {
  const name = basename(path);
  try {
    const target = destination(path);
    const onDisk = read(target);
    if (onDisk?.text === text) return;
    const isOwn = own !== undefined && destination(own) === target;
    if (onDisk && isOwn && onDisk.text !== savedText) {
      const choices = '`:save FILE` keeps yours in another file; `:reload` takes the one on disk.';
      refuse('conflict', `${name} has changed on disk, so it was not saved. ${choices}`);
    }
    if (onDisk && !isOwn && onDisk.text !== '') {
      refuse('conflict', `${name} already holds something else. Choose another name.`);
    }
    replace(target, encodeSource(text, isOwn && onDisk?.text ? onDisk.encoding : encoding));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    refuse('file', `${name} cannot be written: ${reason(error)}.`);
  }
}
