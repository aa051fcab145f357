// Loading a CommonJS bundle through V8's code cache, which saves parsing and compiling it. Node 20
// has no cache of its own. The build leaves one beside the bundle; under any other Node or
// processor, the first run leaves one in the user's cache folder.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { cacheFolder } from './paths.ts';
import { readSealed, writeSealed } from './store.ts';

export class CachedBundle<Exports> {
  /** V8 compares only the source's length and does not test the code, so this seals the cache. */
  private readonly checksum: number;
  private readonly source: Buffer;

  /** V8 compiles a function at its first call, so `warmUp` must call all that is worth keeping. */
  constructor(
    private readonly path: string,
    private readonly warmUp: (exports: Exports) => void,
  ) {
    this.source = readFileSync(path);
    this.checksum = crc32(this.source);
  }

  /** The tag stands for V8's version, its present flags and the processor's features. */
  private get cacheName(): string {
    return `${basename(this.path)}-${process.version}-${process.arch}-${cachedDataVersionTag()}`;
  }

  load(): Exports {
    const shipped = this.read(dirname(this.path));
    const folder = shipped ? undefined : cacheFolder();
    const code = folder === undefined ? shipped : this.read(folder);
    return folder === undefined || code ? this.run(this.compile(code)) : this.loadAndSave(folder);
  }

  /**
   * A cache that cannot be written costs only time, so that is no error. V8 refuses one that was
   * made under other flags, so there is a second for threads that start after `changeFlags`.
   */
  loadAndSave(folder: string, changeFlags?: (exports: Exports) => void): Exports {
    const script = this.compile(undefined);
    const exports = this.run(script);
    const save = (): void =>
      writeSealed(join(folder, this.cacheName), script.createCachedData(), this.checksum);
    this.warmUp(exports);
    save();
    changeFlags?.(exports);
    if (changeFlags) save();
    return exports;
  }

  private read(folder: string): Buffer | undefined {
    return readSealed(join(folder, this.cacheName), this.checksum);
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
