// A folder of entries that may be lost at any time. Whatever goes wrong with it is a miss.

import * as fs from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { quietly } from './leftovers.ts';

const CHECKSUM_BYTES = 4;
const BLOCK_BYTES = 4096;

/** Has a byte for each block that was written, so that no run need look at the whole folder. */
const LEDGER = 'ledger';

const blocksOf = (bytes: number): number => Math.ceil(bytes / BLOCK_BYTES);

/** Nothing if it is missing or damaged, or was written with another `seed`. */
export function readSealed(path: string, seed = 0): Buffer | undefined {
  let file: Buffer;
  try {
    file = fs.readFileSync(path);
  } catch {
    return undefined;
  }
  const content = file.subarray(0, -CHECKSUM_BYTES);
  const isIntact = content.length > 0 && file.readUInt32LE(content.length) === crc32(content, seed);
  return isIntact ? content : undefined;
}

/** Another run sees the old file or the new one, never a part. */
export function writeSealed(path: string, content: Buffer, seed = 0): void {
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(crc32(content, seed));
  const copy = `${path}.${Math.random().toString(36).slice(2)}.tmp`;
  try {
    fs.writeFileSync(copy, Buffer.concat([content, checksum]), { flag: 'wx' });
    fs.renameSync(copy, path);
  } catch {
    quietly(() => fs.rmSync(copy));
  }
}

export class Store {
  /** What was written with another `seed` is not read. */
  constructor(
    private readonly folder: string,
    private readonly seed: number,
    private readonly mostBytes = 256e6,
  ) {}

  read(name: string): Buffer | undefined {
    return readSealed(join(this.folder, name), this.seed);
  }

  write(name: string, content: Buffer): void {
    if (content.length > this.mostBytes / 2) return;
    const ledger = join(this.folder, LEDGER);
    quietly(() => {
      if (!fs.existsSync(ledger)) fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      fs.appendFileSync(ledger, Buffer.alloc(blocksOf(content.length + CHECKSUM_BYTES)));
      writeSealed(join(this.folder, name), content, this.seed);
      if (fs.statSync(ledger).size * BLOCK_BYTES > this.mostBytes) this.prune(ledger);
    });
  }

  /** Keeps the newest entries, up to half of the bound. */
  private prune(ledger: string): void {
    const entries = fs.readdirSync(this.folder).flatMap((name) => {
      const path = join(this.folder, name);
      const stats = path === ledger ? undefined : fs.statSync(path, { throwIfNoEntry: false });
      return stats ? [{ path, age: -stats.mtimeMs, blocks: blocksOf(stats.size) }] : [];
    });
    let kept = 0;
    for (const { path, blocks } of entries.sort((a, b) => a.age - b.age)) {
      if ((kept + blocks) * BLOCK_BYTES <= this.mostBytes / 2) kept += blocks;
      else quietly(() => fs.rmSync(path));
    }
    fs.truncateSync(ledger, kept);
  }
}
