// Loading a CommonJS bundle through V8's code cache, which saves parsing and compiling it. Node 20
// has no cache of its own. The build leaves one beside the bundle; under any other Node or
// processor, the first run leaves one in the user's cache folder.

import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { userFolder } from './paths.ts';

const CHECKSUM_BYTES = 4;

export class CachedBundle<Exports> {
  private readonly source: Buffer;
  private readonly cacheName: string;

  /** V8 compiles a function at its first call, so `warmUp` must call all that is worth keeping. */
  constructor(
    private readonly path: string,
    private readonly warmUp: (exports: Exports) => void,
  ) {
    this.source = fs.readFileSync(path);
    // The tag stands for V8's version, its flags and the processor's features.
    this.cacheName = `${basename(path)}-${process.version}-${process.arch}-${cachedDataVersionTag()}`;
  }

  load(): Exports {
    const shipped = this.read(dirname(this.path));
    const folder = shipped ? undefined : userCacheFolder();
    const code = folder === undefined ? shipped : this.read(folder);
    return folder === undefined || code ? this.run(this.compile(code)) : this.loadAndSave(folder);
  }

  /** A cache that cannot be written costs only time, so that is no error. */
  loadAndSave(folder: string): Exports {
    const script = this.compile(undefined);
    const exports = this.run(script);
    this.warmUp(exports);
    const code = script.createCachedData();
    const checksum = Buffer.alloc(CHECKSUM_BYTES);
    checksum.writeUInt32LE(this.checksumOf(code));
    const copy = join(folder, `${Math.random().toString(36).slice(2)}.tmp`);
    try {
      fs.writeFileSync(copy, Buffer.concat([code, checksum]), { flag: 'wx' });
      fs.renameSync(copy, join(folder, this.cacheName));
    } catch {
      if (fs.existsSync(copy)) fs.rmSync(copy);
    }
    return exports;
  }

  private read(folder: string): Buffer | undefined {
    let file: Buffer;
    try {
      file = fs.readFileSync(join(folder, this.cacheName));
    } catch {
      return undefined;
    }
    const code = file.subarray(0, -CHECKSUM_BYTES);
    const isIntact = code.length > 0 && file.readUInt32LE(code.length) === this.checksumOf(code);
    return isIntact ? code : undefined;
  }

  /** V8 compares only the source's length and does not test the code, so this covers both. */
  private checksumOf(code: Buffer): number {
    return crc32(code, crc32(this.source));
  }

  private compile(cachedData: Buffer | undefined): Script {
    const wrapped = `(function (require, module) {${this.source.toString()}\n})`;
    return new Script(wrapped, { filename: this.path, cachedData });
  }

  private run(script: Script): Exports {
    const module = { exports: {} as Exports };
    const body = script.runInThisContext() as (require: NodeJS.Require, module: object) => void;
    body(createRequire(this.path), module);
    return module.exports;
  }
}

/** Nothing if it cannot be written, or is another's, as under `sudo`: code is run from it. */
function userCacheFolder(): string | undefined {
  const folder = userFolder('XDG_CACHE_HOME', '.cache');
  if (folder === undefined) return undefined;
  try {
    let existing = folder;
    while (!fs.existsSync(existing) && existing !== dirname(existing)) existing = dirname(existing);
    if (process.getuid && fs.statSync(existing).uid !== process.getuid()) return undefined;
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.accessSync(folder, fs.constants.W_OK);
    return folder;
  } catch {
    return undefined;
  }
}
